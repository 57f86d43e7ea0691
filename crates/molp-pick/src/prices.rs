//! What relaxing each binding limit does to a pick.
//!
//! A cap from a tolerance or a goal depends on earlier optima, which the limit moves too. So each of
//! those responds in turn, and passes its change on to the caps.

use molp_lp::certified::SparseForms;
use molp_model::{Number, Real};
use molp_run::Halt;
use molp_simplex::arithmetic::{BigFloat, DoubleDouble, Field};
use molp_simplex::model::Side;
use molp_simplex::sparse::{Sensitivity, State};

use crate::cost::Cost;
use crate::error::Ending;
use crate::picked::Price;
use crate::sequence::Sequence;

/// Ranges and degenerate rates may take this many operations, or half those of a cold solve.
const MIN_WORK: u64 = 20_000_000;

/// An optimal basis, and the costs for which it is optimal in turn.
#[derive(Clone)]
pub struct Stage {
    states: Vec<State>,
    order: Vec<Cost>,
}

impl Stage {
    /// Where a sequence is, after it has minimised one `last` cost that it does not hold.
    pub fn of(sequence: &Sequence<'_>, last: Option<Cost>) -> Option<Self> {
        Some(Self {
            states: sequence.states.clone()?,
            order: sequence.held_costs().chain(last).collect(),
        })
    }
}

/// A cap's limit as a sum: each term is a stage, an objective there as a cost, and its factor.
pub type Dependence = Vec<(usize, usize, Number)>;

pub fn prices<N: Real>(
    sequence: &Sequence<'_>,
    earlier: &[Stage],
    dependences: &[Dependence],
) -> Result<Vec<Price<N>>, Ending> {
    let Some(last) = Stage::of(sequence, None) else { return Ok(Vec::new()) };
    let stages: Vec<&Stage> = earlier.iter().chain([&last]).collect();
    let found = sequence.with_model(|model| {
        let task = Task { forms: &SparseForms::new(model), sequence, stages: &stages, dependences };
        let mut found = if N::EXACT { Err(Halt::Unsettled) } else { task.run::<DoubleDouble, N>() };
        if !N::EXACT && matches!(found, Err(Halt::Unsettled)) {
            found = task.run::<BigFloat, N>();
        }
        if matches!(found, Err(Halt::Unsettled)) { task.run::<Number, N>() } else { found }
    });
    Ok(found?)
}

struct Task<'t> {
    forms: &'t SparseForms<'t>,
    sequence: &'t Sequence<'t>,
    stages: &'t [&'t Stage],
    dependences: &'t [Dependence],
}

impl Task<'_> {
    fn run<F: Field, N: Real>(&self) -> Result<Vec<Price<N>>, Halt> {
        let (form, bounds) = (self.forms.fine::<F>(), &self.forms.model.bounds);
        let (units, objective_units) = (form.variable_units(), form.objective_units());
        let mut bases = Vec::new();
        for Stage { states, order } in self.stages {
            let mut all = states.clone();
            all.resize(bounds.len(), State::Basic);
            let scaled =
                |cost: &Cost| self.forms.scaled_weights(cost).0.iter().map(F::of).collect();
            bases.push(Sensitivity::new(
                form,
                &all,
                order.iter().map(scaled).collect(),
                states.len(),
                &self.sequence.setting.stop,
            )?);
        }
        let first_cap = bounds.len() - self.dependences.len();
        let scaled = |(cap, terms): (usize, &Dependence)| -> Vec<(usize, usize, F)> {
            let factor = |k: usize| F::of(&(units[first_cap + cap] / objective_units[k].abs()));
            terms
                .iter()
                .map(|(stage, k, weight)| (*stage, *k, F::of(weight).times(&factor(*k))))
                .collect()
        };
        let dependences: Vec<_> = self.dependences.iter().enumerate().map(scaled).collect();

        // The limits that matter most to a user are the last inequalities, so they come first.
        let is_equation = |j: &usize| bounds[*j].lower == bounds[*j].upper;
        let (equations, others): (Vec<usize>, Vec<usize>) =
            (0..first_cap).rev().partition(is_equation);
        let work = |bases: &[Sensitivity<'_, F>]| bases.iter().map(Sensitivity::work).sum::<u64>();
        let allowed =
            MIN_WORK.max(self.sequence.effort.cold_work() / 2) * (F::COST / DoubleDouble::COST);
        let (most_work, mut prices) = (work(&bases) + allowed, Vec::new());
        for variable in others.into_iter().chain(equations) {
            let (last, [lower, upper]) =
                (&bases[bases.len() - 1], [false, true].map(|upper| Side { variable, upper }));
            let side = if last.is_tight(upper) && !(last.is_tight(lower) && last.gains(lower)) {
                upper
            } else {
                lower
            };
            let end = if side.upper { &bounds[variable].upper } else { &bounds[variable].lower };
            let rests_on_zero =
                variable < form.width() && end.as_ref().is_some_and(Number::is_zero);
            let Some(limit) =
                self.sequence.limit(side).filter(|_| last.is_tight(side) && !rests_on_zero)
            else {
                continue;
            };
            self.sequence.setting.stop.check()?;
            let is_thorough = work(&bases) < most_work;
            let (mut changes, mut range) = (Vec::<Vec<F>>::new(), None::<N>);
            for (basis, stage) in bases.iter_mut().zip(self.stages) {
                let mut shifts = vec![(side, F::of(&units[variable]))];
                for (variable, terms) in (first_cap..stage.states.len()).zip(&dependences) {
                    let shift = terms.iter().fold(F::ZERO, |sum, (stage, k, w)| {
                        sum.add_product(&changes[*stage][*k], w)
                    });
                    shifts.extend(
                        (!shift.is_known_zero()).then_some((Side { variable, upper: true }, shift)),
                    );
                }
                let response = basis.respond(&shifts, is_thorough)?;
                let own = response.range.map(|range| range.result::<N>());
                range = range.into_iter().chain(own).reduce(|a, b| if b < a { b } else { a });
                changes.push(response.change);
            }
            let change = changes.pop().unwrap_or_default().into_iter().zip(objective_units);
            let change = change.map(|(change, unit)| change.times(&F::of(&unit.recip())).result());
            prices.push(Price {
                limit,
                change: change.take(self.sequence.setting.objectives()).collect(),
                range,
            });
        }
        prices.sort_by_key(|price| price.limit);
        Ok(prices)
    }
}
