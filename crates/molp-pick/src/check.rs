//! Whether a plan is efficient, weakly efficient, dominated or infeasible, on a model of any size.
//!
//! It is the pick whose goals are the plan's own values. A negative shortfall means that every
//! objective can be better at once.

use molp_enum::{Check, Improvement, Limit, Plan, Verdict};
use molp_model::{Bounds, Number, Problem, Real};
use molp_simplex::model::{Model, Side};

use crate::cost::{Cap, Cost};
use crate::error::{Ending, Error};
use crate::goals::less_shortfall;
use crate::options::Options;
use crate::sequence::{Sequence, with_sum_one};
use crate::setting::Setting;

/// The usual tolerance of other solvers.
pub const SOLVER_TOLERANCE: f64 = 1e-6;
/// Unless a tolerance is given, a continuous model of up to this many cells is judged exactly.
const EXACT_CELLS: usize = 5_000;
/// The most that one term adds to the error of a sum in floats, as a share of the terms' size. It
/// covers a factor that is too small for a float, beside a value that is nearly too large.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// Judges a plan.
///
/// With no [tolerance](Options::tolerance), a small continuous model goes to [`molp_enum::check`],
/// which is exact and allows for rounded decimals, and any other has a tolerance of 1e-6. It gives
/// `None` if it is stopped.
pub fn check(problem: &Problem, plan: &Plan, options: &Options) -> Result<Option<Check>, Error> {
    let (expected, found) = (problem.variables().len(), plan.values().len());
    let is_small = problem.first_integer().is_none() && Model::from(problem).cells() <= EXACT_CELLS;
    let by_fractions = is_small && options.tolerance.is_none_or(|tolerance| tolerance == 0.0);
    let tolerance = if by_fractions { 0.0 } else { options.tolerance.unwrap_or(SOLVER_TOLERANCE) };
    let setting = Setting::new(problem, options, tolerance == 0.0).for_one_sequence();

    let judged = if by_fractions || found != expected {
        let mut check = molp_enum::check(problem, plan)?;
        if !matches!(check.verdict, Verdict::Dominated(_)) {
            return Ok(Some(check));
        }
        let exactly = vec![Number::ZERO; expected];
        judge(&setting, check.x.clone(), &exactly, 0.0).map(|again| {
            check.is_weakly_efficient = again.is_weakly_efficient;
            check
        })
    } else {
        judge(&setting, plan.values().to_vec(), plan.margins(), tolerance)
    };
    match judged {
        Ok(check) => Ok(Some(check)),
        Err(Ending::Stopped) => Ok(None),
        Err(Ending::Failed(error)) => Err(error),
        Err(_) => Err(molp_enum::Error::Numerical.into()),
    }
}

/// A plan's values, with how far each may be from what was meant.
struct Rounded<'a> {
    x: &'a [Number],
    floats: Vec<f64>,
    margins: &'a [Number],
    tolerance: f64,
}

impl Rounded<'_> {
    /// The size of a sum's terms, and at least 1.
    fn size(&self, terms: &[(usize, Number)]) -> f64 {
        1.0 + terms.iter().map(|(j, factor)| (factor.to_f64() * self.floats[*j]).abs()).sum::<f64>()
    }

    /// The error that a sum may have.
    fn error(&self, terms: &[(usize, Number)]) -> Number {
        let margins =
            terms.iter().map(|(j, factor)| factor.to_f64().abs() * self.margins[*j].to_f64());
        (self.tolerance * self.size(terms) + margins.sum::<f64>()).to_number()
    }

    fn sum(&self, terms: &[(usize, Number)]) -> Number {
        terms
            .iter()
            .filter(|(j, _)| !self.x[*j].is_zero())
            .map(|(j, factor)| factor * &self.x[*j])
            .sum()
    }

    /// Whether floats can tell that a sum misses its bounds by no more than its error.
    fn is_clearly_within(&self, terms: &[(usize, Number)], bounds: &Bounds) -> bool {
        let products = terms.iter().map(|(j, factor)| factor.to_f64() * self.floats[*j]);
        let (sum, size) = products.fold((0.0, 1.0), |(sum, size), t| (sum + t, size + t.abs()));
        let room = (self.tolerance - ROUNDING * (terms.len() + 4) as f64) * size;
        [(-1.0, &bounds.lower), (1.0, &bounds.upper)].into_iter().all(|(way, end)| {
            end.as_ref().is_none_or(|end| size.is_finite() && way * (sum - end.to_f64()) <= room)
        })
    }

    fn violations(&self, model: &Model<'_, Number>) -> Vec<(Limit, Number)> {
        let mut broken = Vec::new();
        for (variable, bounds) in model.bounds.iter().enumerate() {
            let own = [(variable, Number::ONE)];
            let terms =
                variable.checked_sub(model.columns()).map_or(&own[..], |row| model.rows[row]);
            if self.is_clearly_within(terms, bounds) {
                continue;
            }
            let value = self.sum(terms);
            for (upper, end) in [(false, &bounds.lower), (true, &bounds.upper)] {
                let Some(end) =
                    end.as_ref().filter(|end| if upper { value > **end } else { value < **end })
                else {
                    continue;
                };
                if (&value - end).abs() > self.error(terms) {
                    broken.push((
                        Limit::of(Side { variable, upper }, model.columns()),
                        value.clone(),
                    ));
                }
            }
        }
        broken
    }
}

fn judge(
    setting: &Setting<'_>,
    x: Vec<Number>,
    margins: &[Number],
    tolerance: f64,
) -> Result<Check, Ending> {
    let floats = x.iter().map(Number::to_f64).collect();
    let (problem, plan) = (setting.problem, Rounded { x: &x, floats, margins, tolerance });
    let mut check =
        Check::new(problem, x.clone(), Verdict::Infeasible(plan.violations(&Model::from(problem))));
    check.tolerance = (tolerance > 0.0).then_some(tolerance);
    let is_fractional = |&j: &usize| {
        problem.variables()[j].is_integer()
            && (&x[j] - &x[j].floor()).min(x[j].ceil() - &x[j]) > tolerance.to_number()
    };
    check.fractional = (0..x.len()).filter(is_fractional).collect();
    if check.verdict != Verdict::Infeasible(Vec::new()) || !check.fractional.is_empty() {
        return Ok(check);
    }

    // Each criterion's unit is its error, so a shortfall of 1 is as much as rounding can explain.
    let (mut sequence, mut criteria) = (Sequence::new(setting), Vec::<(Cost, Number)>::new());
    for weights in problem.order().weights().iter().rev() {
        let (cost, sum): (Cost, _) = (
            weights.iter().cloned().chain([Number::ZERO]).collect(),
            problem.weighted_sum(weights),
        );
        let (error, most) = (plan.error(sum.terms()), setting.value(&cost, &check.y));
        let unit = if setting.is_exact { Number::ONE } else { error.clone() };
        sequence.caps.push(Cap { cost: less_shortfall(cost.clone(), &unit), most });
        criteria.push((cost, if setting.is_exact { Number::ZERO } else { error }));
    }
    let shortfall = setting.axis(setting.objectives());
    if let Some(weights) = efficient_by_duals(&mut sequence, &shortfall, &criteria)? {
        check.verdict = Verdict::Efficient(weights);
        return Ok(check);
    }
    let costs: Vec<Cost> =
        [shortfall].into_iter().chain(criteria.iter().map(|(cost, _)| cost.clone())).collect();
    let mut best = match sequence.minimize(&costs, true) {
        Ok(vertex) => vertex,
        Err(Ending::Unbounded(step)) => {
            check.verdict = Verdict::NoEfficientSolution(step);
            return Ok(check);
        }
        // The plan keeps within the tolerance of each limit, but no plan keeps within them all.
        Err(Ending::Infeasible(_)) if tolerance > 0.0 => {
            return judge(setting, x, &vec![Number::ZERO; margins.len()], 0.0);
        }
        Err(ending) => return Err(ending),
    };
    let shortfall = best.y.pop().unwrap_or_default();
    best.x.pop();
    let gains = |(cost, error): &(Cost, Number)| {
        setting.value(cost, &check.y) - setting.value(cost, &best.y) > *error
    };
    if criteria.iter().any(gains) {
        let least = if setting.is_exact { Number::ZERO } else { -Number::ONE };
        check.is_weakly_efficient = Some(shortfall >= least);
        check.verdict = Verdict::Dominated(Improvement::new(
            problem,
            best.x,
            best.y,
            &check.y,
            sequence.weights(),
        ));
    } else {
        check.verdict = Verdict::Efficient(sequence.weights());
    }
    Ok(check)
}

/// Weights that prove a plan efficient within each criterion's error, from the duals of the least
/// shortfall alone. Such a plan is a hair from a vertex, which makes the optimum itself dear to prove.
///
/// The weighted gains of any plan add up to at most the negated bound, and none is negative if that
/// plan is as good in all.
fn efficient_by_duals(
    sequence: &mut Sequence<'_>,
    shortfall: &Cost,
    criteria: &[(Cost, Number)],
) -> Result<Option<Vec<Number>>, Ending> {
    let Some((bound, duals)) = sequence.lower_bound(shortfall, -1.0)? else { return Ok(None) };
    let pairs = || criteria.iter().zip(&duals);
    if !pairs().all(|((_, error), dual)| dual.is_positive() && dual * error >= -&bound) {
        return Ok(None);
    }
    let weight = |k: usize| pairs().map(|((cost, _), dual)| &cost[k] * dual).sum::<Number>();
    Ok(Some(with_sum_one(&Vec::from_iter((0..sequence.setting.objectives()).map(weight)))))
}
