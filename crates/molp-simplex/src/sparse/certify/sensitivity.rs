//! How a lexicographic optimum moves as bounds do.
//!
//! The basis gives the rates, and a ratio test how far they hold. Where that is no distance at all,
//! dual simplex steps of no length lead to a basis whose rates do hold.

use std::cmp::Ordering;

use molp_run::{Halt, Stop};

use super::basis::Certifier;
use crate::arithmetic::{Field, negated_if};
use crate::model::Side;
use crate::sparse::form::{SparseForm, State};

/// The most dual steps for one change of bounds.
const MAX_PIVOTS: usize = 50;

/// What a change of bounds does, for each unit of it.
pub struct Response<F> {
    /// The change in each scaled objective.
    pub change: Vec<F>,
    /// The units for which that is known to hold. `None` stands for no end.
    pub range: Option<F>,
}

/// A basis that is optimal for some costs in turn.
pub struct Sensitivity<'a, F> {
    basis: Certifier<'a, F>,
    /// Each cost's weights on the scaled objectives.
    order: Vec<Vec<F>>,
    /// Only the bounds of so many variables count.
    variables: usize,
    /// Each objective's reduced costs.
    reduced: Vec<Vec<F>>,
}

/// The sign of a number whose zeros are known.
fn sign<F: Field>(value: &F) -> Ordering {
    match value.is_known_zero() {
        true => Ordering::Equal,
        false => value.sign_beyond(0.0).unwrap_or(Ordering::Equal),
    }
}

impl<'a, F: Field> Sensitivity<'a, F> {
    /// Goes to a basis that is optimal for `order` within the bounds of the first `variables`.
    pub fn new(
        form: &'a SparseForm<F>,
        states: &[State],
        order: Vec<Vec<F>>,
        variables: usize,
        stop: &Stop,
    ) -> Result<Self, Halt> {
        let mut basis = Certifier::new(form);
        basis.adopt_until(states, stop)?;
        basis.locate();
        let mut sensitivity = Self { basis, order, variables, reduced: Vec::new() };
        sensitivity.price();
        Ok(sensitivity)
    }

    /// The operations so far.
    pub fn work(&self) -> u64 {
        self.basis.work()
    }

    fn price(&mut self) {
        let count = self.basis.form.objective_units().len();
        let axis = |k| Vec::from_iter((0..count).map(|i| if i == k { F::ONE } else { F::ZERO }));
        self.reduced = (0..count).map(|k| self.basis.reduced_costs(&axis(k)).values).collect();
        self.basis.work += (count * self.basis.form.size()) as u64;
    }

    /// How fast each cost rises with a nonbasic variable.
    fn slopes(&self, variable: usize) -> impl Iterator<Item = F> {
        let reduced: Vec<F> = self.reduced.iter().map(|all| all[variable].clone()).collect();
        self.order.iter().map(move |weights| F::dot(weights, &reduced))
    }

    /// Whether a bound holds with equality.
    pub fn is_tight(&self, side: Side) -> bool {
        self.basis.gap(side).is_some_and(|gap| gap.is_known_zero())
    }

    /// Whether the optimum improves as a tight bound is relaxed, at this basis.
    pub fn gains(&self, side: Side) -> bool {
        self.basis.states[side.variable] != State::Basic
            && self.slopes(side.variable).map(|slope| sign(&slope)).find(|sign| sign.is_ne())
                == Some(if side.upper { Ordering::Less } else { Ordering::Greater })
    }

    /// Relaxes each of these bounds by its amount. Unless it `is_thorough`, the rates are this
    /// basis's, with a range of 0.
    pub fn respond(
        &mut self,
        shifts: &[(Side, F)],
        is_thorough: bool,
    ) -> Result<Response<F>, Halt> {
        for pivots in 0.. {
            let moves = self.moves(shifts);
            let change = self.reduced.iter().map(|reduced| {
                moves.iter().fold(F::ZERO, |sum, (j, step)| sum.add_product(&reduced[*j], step))
            });
            let change = change.collect();
            if !is_thorough && !moves.is_empty() {
                return Ok(Response { change, range: Some(F::ZERO) });
            }
            let (blocking, range) = self.ratio_test(shifts, &moves).unzip();
            let is_blocked = range.as_ref().is_some_and(F::is_known_zero) && pivots < MAX_PIVOTS;
            match blocking.filter(|_| is_blocked) {
                Some(side) if self.pivot(side, shifts)? => {}
                _ => return Ok(Response { change, range }),
            }
        }
        Err(Halt::Unsettled)
    }

    /// The nonbasic variables that follow their bounds, with their steps.
    fn moves(&self, shifts: &[(Side, F)]) -> Vec<(usize, F)> {
        let follows = |(side, amount): &&(Side, F)| {
            let is_alone = shifts.len() == 1 && sign(amount).is_gt();
            match self.basis.form.is_fixed[side.variable] || is_alone {
                true => self.is_tight(*side) && self.gains(*side),
                false => self.basis.states[side.variable] == State::at(side.upper),
            }
        };
        let step = |(side, amount): &(Side, F)| (side.variable, negated_if(amount, !side.upper));
        shifts.iter().filter(follows).map(step).collect()
    }

    /// The first bound of a basic variable that the moves reach, and after how many units.
    fn ratio_test(&mut self, shifts: &[(Side, F)], moves: &[(usize, F)]) -> Option<(Side, F)> {
        let basis = &mut self.basis;
        basis.full.clear();
        for (j, step) in moves {
            basis.lu.add_column(&mut basis.full, basis.form.columns.vector(*j), step);
        }
        if !moves.is_empty() {
            basis.lu.ftran(&mut basis.full);
        }
        basis.work += 4 * basis.full.indices.len() as u64;

        let basis = &self.basis;
        let moving = basis.full.entries().map(|(slot, _)| basis.lu.variable(slot));
        let shifted = shifts.iter().map(|(side, _)| side.variable);
        let variables = moving.chain(shifted.filter(|&j| basis.states[j] == State::Basic));
        let mut first: Option<(Side, F, F, f64)> = None;
        for variable in variables.filter(|&j| j < self.variables) {
            let fall = &basis.full.values[basis.lu.slot(variable)];
            for side in [false, true].map(|upper| Side { variable, upper }) {
                let mut rate = negated_if(fall, side.upper);
                if let Some((_, amount)) = shifts.iter().find(|(own, _)| *own == side) {
                    rate = rate.minus(amount);
                }
                let Some(gap) =
                    Some(side).filter(|_| sign(&rate).is_gt()).and_then(|s| basis.gap(s))
                else {
                    continue;
                };
                let ratio = if gap.is_known_zero() { 0.0 } else { gap.approx() / rate.approx() };
                if first.as_ref().is_none_or(|(other, .., least)| (ratio, side) < (*least, *other))
                {
                    first = Some((side, gap, rate, ratio));
                }
            }
        }
        first.map(|(side, gap, rate, _)| (side, gap.times(&rate.inverse())))
    }

    /// Makes a basic variable nonbasic at the bound where it is, so that the basis stays optimal.
    /// False if no variable can take its place.
    fn pivot(&mut self, leaving: Side, shifts: &[(Side, F)]) -> Result<bool, Halt> {
        let row = self.basis.row(leaving.variable).values;
        let (form, mut best): (_, Option<(usize, Vec<F>)>) = (self.basis.form, None);
        for (j, entry) in row.iter().enumerate().filter(|(_, entry)| !entry.is_known_zero()) {
            // The way that the variable must go in order to open the gap.
            let rises = sign(entry).is_gt() != leaving.upper;
            let can_go = match self.basis.states[j] {
                State::Basic => false,
                _ if form.is_fixed[j] => shifts.iter().any(|(side, _)| {
                    side.variable == j && (rises == side.upper) != self.gains(*side)
                }),
                State::Lower => rises || form.bounds[j].lower.is_none(),
                State::Upper => !rises,
            };
            if can_go {
                let inverse = negated_if(&entry.inverse(), leaving.upper);
                let ratios: Vec<F> = self.slopes(j).map(|slope| slope.times(&inverse)).collect();
                let is_less = |(_, least): &(usize, Vec<F>)| {
                    let mut signs = ratios.iter().zip(least).map(|(a, b)| sign(&a.minus(b)));
                    signs.find(|sign| sign.is_ne()) == Some(Ordering::Less)
                };
                self.basis.work += 200;
                if best.as_ref().is_none_or(is_less) {
                    best = Some((j, ratios));
                }
            }
        }
        let Some((entering, _)) = best else { return Ok(false) };
        self.basis.compute_column(entering);
        self.basis.exchange(entering, leaving)?;
        self.price();
        Ok(true)
    }
}
