//! The solves that each rule comes to.

use molp_enum::Status;
use molp_lp::certified::Vertex;
use molp_model::{Number, Problem, Real};

use crate::conflict::explain;
use crate::cost::{Cap, Cost};
use crate::error::{Ending, Error};
use crate::goals::Payoff;
use crate::options::Options;
use crate::picked::Pick;
use crate::prices::{Dependence, Stage, prices};
use crate::rates::rates;
use crate::rule::{Level, Method, Rule};
use crate::sequence::Sequence;
use crate::setting::Setting;

/// Picks one efficient plan.
pub fn pick(problem: &Problem, rule: &Rule, options: &Options) -> Result<Pick, Error> {
    let picked: Pick = answer(problem, rule, options)?;
    let is_finite = picked.x.iter().chain(&picked.y).all(|value| value.is_finite());
    if is_finite { Ok(picked) } else { Err(molp_enum::Error::Overflow.into()) }
}

/// Like [`pick`], with every step proved in exact arithmetic and with fractions for results.
pub fn pick_exact(
    problem: &Problem,
    rule: &Rule,
    options: &Options,
) -> Result<Pick<Number>, Error> {
    answer(problem, rule, options)
}

/// The setting of a run, if the problem suits it.
pub(crate) fn setting<'a, N: Real>(
    problem: &'a Problem,
    options: &'a Options,
) -> Result<Setting<'a>, Error> {
    if problem.cone().is_some() {
        return Err(molp_integer::Error::Cone.into());
    } else if N::EXACT && problem.first_integer().is_some() {
        molp_integer::require_exact(problem, options.solver.is_some())?;
    }
    Ok(Setting::new(problem, options, N::EXACT))
}

/// A plan with the solves behind it.
struct Found<'a> {
    sequence: Sequence<'a>,
    /// A sequence with no caps, at the nearest basis that it can have.
    uncapped: Sequence<'a>,
    vertex: Vertex,
    ideal: Vec<Option<Number>>,
    /// The earlier optima that the caps depend on, and how each cap does.
    stages: Vec<Stage>,
    dependences: Vec<Dependence>,
}

fn answer<N: Real>(problem: &Problem, rule: &Rule, options: &Options) -> Result<Pick<N>, Error> {
    let (method, setting) = (rule.method(problem)?, setting::<N>(problem, options)?);
    let found = match &method {
        Method::Levels(levels, _) => by_levels(&setting, levels),
        Method::Goals(goals) => by_goals(&setting, Some(goals)),
        Method::Balanced => by_goals(&setting, None),
    };
    let priced = found.and_then(|found| {
        let prices = prices(&found.sequence, &found.stages, &found.dependences)?;
        Ok((prices, rates(&found.uncapped, &found.vertex.y, &found.ideal)?, found))
    });
    let (prices, rates, Found { sequence, vertex, ideal, .. }) = match priced {
        Ok(priced) => priced,
        Err(Ending::Infeasible(limits)) => {
            let (limits, relaxations) = explain(&setting, limits);
            return Ok(Pick { relaxations, ..Pick::empty(Status::Infeasible(limits), method) });
        }
        Err(ending) => return Ok(Pick::empty(ending.into_status(&setting.stop)?, method)),
    };
    let shown = |values: &[Number]| values.iter().map(N::from_number).collect();
    Ok(Pick {
        x: shown(&vertex.x[..problem.variables().len()]),
        y: shown(&vertex.y[..setting.objectives()]),
        ideal: ideal.iter().map(|best| best.as_ref().map(N::from_number)).collect(),
        weights: shown(&sequence.weights()),
        rates,
        prices,
        ..Pick::empty(Status::Solved, method)
    })
}

fn by_levels<'a>(setting: &'a Setting<'a>, levels: &[Level]) -> Result<Found<'a>, Ending> {
    let (mut sequence, mut stages, mut dependences) =
        (Sequence::new(setting), Vec::new(), Vec::new());
    let (mut costs, mut ideal) = (Vec::<Cost>::new(), vec![None; setting.objectives()]);
    let first = levels.first().and_then(|level| {
        let mut used = (0..level.weights.len()).filter(|&k| level.weights[k].is_positive());
        used.next().filter(|_| used.next().is_none())
    });
    let mut note = |vertex: &Vertex| {
        first.into_iter().for_each(|k| _ = ideal[k].get_or_insert(vertex.y[k].clone()))
    };
    for level in levels {
        let cost: Cost = level.weights.iter().cloned().chain([Number::ZERO]).collect();
        costs.push(cost.clone());
        if level.amount.is_positive() || level.share.is_positive() {
            let vertex = sequence.minimize(&std::mem::take(&mut costs), false)?;
            note(&vertex);
            let best = setting.value(&cost, &vertex.y);
            let (by_share, mut rate) = (&level.share * &best.abs(), Number::ONE);
            if by_share > level.amount {
                rate = rate + &by_share / &best;
            }
            // In floats the best may have been rounded down.
            let size: f64 = cost.iter().zip(&vertex.y).map(|(w, y)| (w * y).to_f64().abs()).sum();
            let is_rounded = !setting.is_exact && sequence.states.is_some();
            let rounding =
                if is_rounded { (f64::EPSILON * size).to_number() } else { Number::ZERO };
            let allowance = by_share.max(level.amount.clone());
            dependences
                .push(cost.iter().enumerate().map(|(k, w)| (stages.len(), k, w * &rate)).collect());
            stages.extend(Stage::of(&sequence, Some(cost.clone())));
            let allowance = if allowance.is_zero() { allowance } else { allowance.max(rounding) };
            sequence.caps.push(Cap { cost, most: best + allowance });
        }
    }
    costs.extend(setting.in_order());
    let vertex = sequence.minimize(&costs, true)?;
    note(&vertex);

    let mut last = sequence.afresh();
    for (k, best) in ideal.iter_mut().enumerate().filter(|(_, best)| best.is_none()) {
        *best = match last.minimize(&[setting.axis(k)], false) {
            Ok(vertex) => Some(vertex.y[k].clone()),
            Err(Ending::Unbounded(_)) => None,
            Err(ending) => return Err(ending),
        };
        last = last.afresh();
    }
    let uncapped = if sequence.caps.is_empty() { sequence.afresh() } else { last };
    Ok(Found { sequence, uncapped, vertex, ideal, stages, dependences })
}

/// Without `goals`, each objective's is its best value.
fn by_goals<'a>(
    setting: &'a Setting<'a>,
    goals: Option<&[Option<Number>]>,
) -> Result<Found<'a>, Ending> {
    let payoff = Payoff::new(setting)?;
    let as_cost = |k: usize| match goals {
        Some(goals) => goals[k].as_ref().map(|goal| setting.as_cost(k, goal)),
        None => Some(payoff.ideal[k].clone()),
    };
    let mut sequence = payoff.rows[0].0.afresh();
    let vertex =
        payoff.approach(&mut sequence, &Vec::from_iter((0..setting.objectives()).map(as_cost)))?;

    // A cap moves with its goal, and with its range for each unit of the shortfall.
    let shortfall = &vertex.y[setting.objectives()];
    let dependence = |cap: &Cap| {
        let k = cap.cost.iter().position(Number::is_positive).unwrap_or(0);
        let on_best = Number::from(i32::from(goals.is_none())) - shortfall;
        vec![(k, k, on_best), (payoff.worst[k], k, shortfall.clone())]
    };
    Ok(Found {
        ideal: payoff
            .rows
            .iter()
            .enumerate()
            .map(|(k, (_, best))| Some(best.y[k].clone()))
            .collect(),
        stages: payoff.rows.iter().filter_map(|(sequence, _)| Stage::of(sequence, None)).collect(),
        dependences: sequence.caps.iter().map(dependence).collect(),
        uncapped: payoff.rows[0].0.afresh(),
        sequence,
        vertex,
    })
}
