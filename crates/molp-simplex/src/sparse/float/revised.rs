//! One solve: which of the two methods runs, from which basis.

use molp_run::{Halt, Stop};

use super::basis::Basis;
use super::crash::crash;
use super::dual::{Dual, needs_phase_one};
use super::effort::Effort;
use super::primal::{Ending, Primal};
use super::tolerances::{FEASIBILITY, OPTIMALITY};
use crate::model::Side;
use crate::sparse::form::{SparseForm, State};
use crate::sparse::vector::sparse_dot;

/// The perturbation of the bounds in the primal simplex, and the smaller ones to try each time
/// that its optimum violates the true bounds.
const PERTURBATIONS: [f64; 4] = [1e-6, 1e-8, 0.0, 0.0];
/// The share of a point's largest entry that rounding leaves in those that should be zero.
const NOISE: f64 = 1e-15;
/// The primal simplex starts if at most one row in this many is violated at the first basis. It then
/// takes a third to a half of the dual's work on most such models.
const ROWS_PER_VIOLATION: usize = 300;

/// The solver, at the basis where it last stopped.
#[derive(Clone)]
pub struct Revised<'a> {
    pub(super) basis: Basis<'a>,
    primal: Primal,
    pub(super) dual: Dual,
    start: Start,
    /// The last basis's point with the nonbasic variables at their true bounds.
    point: Vec<f64>,
    /// What the weighted costs were multiplied by, to make the largest about 1.
    pub(super) cost_factor: f64,
    effort: Effort,
}

/// What the next solve can start from.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    Cold,
    /// A basis that is not factorised, and may be infeasible.
    Given,
    /// A factorised basis whose bounds have changed.
    Factorised,
    /// A basis that is feasible within the working bounds.
    Feasible,
    /// A basis that is not factorised, at which this bound is known to be out of reach.
    Infeasible(Side),
}

/// What the variables are priced by.
#[derive(Clone, Copy)]
pub enum Aim<'w> {
    /// The objectives under these weights.
    Weights(&'w [f64]),
    /// How far a basic variable is beyond this bound.
    Reach(Side),
}

impl<'a> Revised<'a> {
    /// A solver with no basis yet.
    pub fn new(form: &'a SparseForm<f64>) -> Self {
        let basis = Basis::new(form);
        let (primal, dual) = (Primal::new(&basis), Dual::new(&basis));
        let point = vec![0.0; basis.states.len()];
        let effort = Effort::default();
        Self { basis, primal, dual, start: Start::Cold, point, cost_factor: 1.0, effort }
    }

    /// The form that it solves.
    pub fn form(&self) -> &'a SparseForm<f64> {
        self.basis.form
    }

    /// About the operations in one factorisation, which is what [`Self::set_states`] costs.
    pub fn factorisation_work(&self) -> u64 {
        self.basis.lu.factorisation_work()
    }

    /// The basis.
    pub fn states(&self) -> &[State] {
        &self.basis.states
    }

    /// Starts the next solve from this basis, which has as many basic variables as there are rows.
    pub fn set_states(&mut self, states: &[State]) {
        if self.start == Start::Cold || self.basis.states != states {
            self.basis.states.copy_from_slice(states);
            self.start = Start::Given;
        }
    }

    /// Has solves from this basis end at once with the claim that a bound is out of reach.
    pub(crate) fn claim_infeasible(&mut self, side: Side) {
        self.start = Start::Infeasible(side);
    }

    /// What its solves have cost. A solver of much the same model may take that over.
    pub fn effort(&mut self) -> &mut Effort {
        &mut self.effort
    }

    /// Whether there has been a solve, or a basis was given.
    pub fn is_warm(&self) -> bool {
        self.start != Start::Cold
    }

    /// The scaled bounds of each column and row.
    pub fn true_bounds(&self) -> &[[f64; 2]] {
        &self.basis.true_bounds
    }

    /// Gives a column or row new scaled bounds, which may be infinite but must not cross.
    pub fn set_bounds(&mut self, variable: usize, bounds: [f64; 2]) {
        self.basis.true_bounds[variable] = bounds;
        match self.start {
            Start::Feasible => self.start = Start::Factorised,
            Start::Infeasible(_) => self.start = Start::Given,
            _ => {}
        }
    }

    /// The scaled columns and rows at the basis, after [`Ending::Optimal`].
    pub fn point(&self) -> &[f64] {
        &self.point
    }

    /// The cost at that point, and the sum of the sizes of its terms.
    pub fn cost(&self) -> (f64, f64) {
        let terms = self.point.iter().zip(&self.basis.true_costs).map(|(x, cost)| x * cost);
        let (sum, size) = terms.fold((0.0, 0.0), |(sum, size), t| (sum + t, size + t.abs()));
        (sum / self.cost_factor, size / self.cost_factor)
    }

    /// The dual value of each scaled row, after [`Ending::Optimal`].
    pub fn duals(&mut self) -> Vec<f64> {
        self.basis.compute_duals();
        let mut duals = vec![0.0; self.basis.form.height];
        for &(row, dual) in &self.basis.row.factors {
            duals[row as usize] = dual / self.cost_factor;
        }
        duals
    }

    /// The same at this basis under other weights. It has none unless a solve has ended there.
    pub fn duals_under(&mut self, weights: &[f64]) -> Option<Vec<f64>> {
        let Basis { form, lu, full, .. } = &mut self.basis;
        (self.start == Start::Feasible).then_some(())?;
        full.clear();
        for (slot, j) in lu.basic().filter(|(_, j)| *j < form.width) {
            let cost = sparse_dot(form.costs.vector(j), weights);
            if cost != 0.0 {
                full.add(slot, &cost, &1.0);
            }
        }
        lu.btran(full);
        let mut duals = vec![0.0; form.height];
        full.entries().for_each(|(i, dual)| duals[lu.row(i)] = *dual);
        Some(duals)
    }

    /// The nonbasic variables whose reduced cost exceeds this share of the largest cost. Every
    /// optimal point has them at their bounds.
    pub fn priced_variables(&self, share: f64) -> impl Iterator<Item = usize> {
        let basis = &self.basis;
        (0..self.point.len()).filter(move |&j| basis.can_move(j) && basis.reduced[j].abs() > share)
    }

    /// Factorises the basis, and says of each variable whether it furthers an aim by leaving its bound.
    pub(crate) fn improving_variables(&mut self, aim: Aim<'_>) -> Vec<bool> {
        match aim {
            Aim::Weights(weights) => self.set_costs(weights),
            Aim::Reach(Side { variable, upper }) => {
                self.basis.true_costs.fill(0.0);
                self.basis.true_costs[variable] = if upper { 1.0 } else { -1.0 };
            }
        }
        let basis = &mut self.basis;
        basis.bounds.copy_from_slice(&basis.true_bounds);
        basis.costs.copy_from_slice(&basis.true_costs);
        basis.reset_states();
        basis.factorise();
        basis.compute_reduced_costs();
        self.start = Start::Factorised;
        (0..self.point.len()).map(|j| basis.dual_infeasibility(j) > OPTIMALITY).collect()
    }

    /// The operations that all solves have taken. It is the same in every run.
    pub fn work(&self) -> u64 {
        self.basis.total_work()
    }

    /// The pivots that all solves have taken.
    pub fn pivots(&self) -> u64 {
        self.basis.pivots
    }

    /// Minimises the objectives under `weights`.
    ///
    /// It stops as soon as the optimum is known to be at least `enough`, even if the basis then
    /// violates the true bounds.
    pub fn minimize(&mut self, weights: &[f64], enough: f64, stop: &Stop) -> Result<Ending, Halt> {
        self.set_costs(weights);
        match self.start {
            Start::Cold => return self.solve_cold(enough, stop),
            Start::Infeasible(side) => return Ok(Ending::Infeasible(side)),
            _ => {}
        }
        let Some(trial) = self.effort.primal_trial() else {
            return self.iterate(true, u64::MAX, enough, stop);
        };
        let pivots = self.pivots();
        match self.iterate(true, trial, enough, stop) {
            Err(Halt::Unsettled) if self.effort.is_dear(trial, self.pivots() - pivots) => {
                self.solve_by_dual(enough, stop)
            }
            Err(Halt::Unsettled) => self.iterate(true, u64::MAX, enough, stop),
            ending => ending,
        }
    }

    fn solve_cold(&mut self, enough: f64, stop: &Stop) -> Result<Ending, Halt> {
        let (work, pivots) = (self.work(), self.pivots());
        self.prepare(Start::Cold);
        self.start = Start::Factorised;
        let is_primal = self.suits_primal();
        if is_primal {
            // With no costs, the dual simplex only repairs the few rows.
            let costs = std::mem::replace(&mut self.basis.true_costs, vec![0.0; self.point.len()]);
            let repaired = self.iterate(false, u64::MAX, f64::INFINITY, stop);
            self.basis.true_costs = costs;
            if let ending @ Ending::Infeasible(_) = repaired? {
                return Ok(ending);
            }
        }
        let ending = self.iterate(is_primal, u64::MAX, enough, stop)?;
        self.effort.note_cold(self.work() - work, self.pivots() - pivots);
        Ok(ending)
    }

    /// Whether the first basis is nearly feasible, while the dual simplex would need a Phase I.
    fn suits_primal(&mut self) -> bool {
        let basis = &mut self.basis;
        let violated = basis.basics.iter().filter(|basic| basic.infeasibility() > FEASIBILITY);
        violated.count() * ROWS_PER_VIOLATION <= basis.form.height && {
            basis.costs.copy_from_slice(&basis.true_costs);
            basis.compute_reduced_costs();
            needs_phase_one(basis)
        }
    }

    /// Goes on by the dual simplex, from this basis or from none.
    fn solve_by_dual(&mut self, enough: f64, stop: &Stop) -> Result<Ending, Halt> {
        // A caller that has fixed variables relies on their staying out of the basis.
        if self.basis.true_bounds != self.basis.form.float_bounds() {
            return self.iterate(false, u64::MAX, enough, stop);
        }
        let ending = self.iterate(false, self.effort.warm_allowance(), enough, stop);
        self.effort.note_warm(ending.is_ok());
        if ending != Err(Halt::Unsettled) {
            return ending;
        }
        self.basis.states = self.basis.form.slack_basis();
        (self.dual, self.start) = (Dual::new(&self.basis), Start::Cold);
        self.solve_cold(enough, stop)
    }

    /// Pivots to the optimum: by the dual simplex and then the primal, or by that alone if it
    /// `may_skip_dual` and the basis is feasible. It is unsettled once it has done `work`.
    fn iterate(
        &mut self,
        may_skip_dual: bool,
        work: u64,
        enough: f64,
        stop: &Stop,
    ) -> Result<Ending, Halt> {
        self.basis.max_work = self.work().saturating_add(work);
        // A solve that is stopped leaves a basis that may be infeasible.
        let start = std::mem::replace(&mut self.start, Start::Given);
        let mut is_feasible = (start == Start::Feasible || self.prepare(start)) && may_skip_dual;
        for (attempt, perturbation) in PERTURBATIONS.into_iter().enumerate() {
            if !is_feasible {
                let pivots = self.basis.pivots;
                let ending = self.dual.solve(&mut self.basis, stop)?;
                if ending != Ending::Optimal {
                    return Ok(ending);
                }
                if attempt == 0 || self.basis.pivots > pivots + 20 {
                    self.primal.reset_weights(&self.basis);
                }
                // The dual simplex leaves few pivots to do, which a perturbation would undo.
                self.primal.perturb(&mut self.basis, perturbation.min(PERTURBATIONS[1]));
            }
            self.basis.costs.copy_from_slice(&self.basis.true_costs);
            let ending = self.primal.solve(&mut self.basis, stop);
            if ending.is_err() && is_feasible {
                // The next solve goes on with the same factorisation and steepest-edge weights.
                self.start = Start::Feasible;
            }
            let ending = ending?;
            let is_within_bounds = self.find_point();
            if is_within_bounds || ending == Ending::Optimal && self.cost().0 >= enough {
                let is_stale = is_within_bounds && self.primal.is_perturbation_stale(&self.basis);
                if is_stale {
                    self.basis.bounds.copy_from_slice(&self.basis.true_bounds);
                    self.basis.compute_values();
                }
                if is_stale || !is_feasible {
                    self.primal.perturb(&mut self.basis, PERTURBATIONS[0]);
                }
                self.start = Start::Feasible;
                return Ok(ending);
            }
            is_feasible = false;
        }
        Ok(Ending::Unsure)
    }

    pub(super) fn set_costs(&mut self, weights: &[f64]) {
        let costs = &mut self.basis.true_costs;
        self.basis.form.weigh(weights, costs);
        let largest =
            costs.iter().fold(0.0, |size, cost| crate::arithmetic::larger(size, cost.abs()));
        self.cost_factor = if largest.is_normal() { (-largest.log2().round()).exp2() } else { 1.0 };
        if self.cost_factor != 1.0 {
            costs.iter_mut().for_each(|cost| *cost *= self.cost_factor);
        }
    }

    /// Factorises the first basis if need be, and says whether the primal simplex can start there.
    fn prepare(&mut self, start: Start) -> bool {
        let basis = &mut self.basis;
        if start == Start::Cold {
            crash(basis);
        }
        basis.bounds.copy_from_slice(&basis.true_bounds);
        basis.reset_states();
        if start != Start::Factorised {
            basis.factorise();
        }
        basis.compute_values();
        let is_feasible = start != Start::Cold && basis.is_feasible();
        if is_feasible {
            self.primal.reset_weights(basis);
            self.primal.perturb(basis, PERTURBATIONS[0]);
        }
        is_feasible
    }

    /// Solves for the basic variables with the others at their true bounds. False if that violates one.
    fn find_point(&mut self) -> bool {
        let basis = &mut self.basis;
        basis.solve_for_values(true);
        for ((value, &state), &bounds) in
            self.point.iter_mut().zip(&basis.states).zip(&basis.true_bounds)
        {
            *value = Basis::nonbasic_value(state, bounds);
        }
        let mut is_feasible = true;
        for (slot, variable) in basis.lu.basic() {
            let (value, [lower, upper]) = (basis.full.values[slot], basis.true_bounds[variable]);
            is_feasible &= value >= lower - 2.0 * FEASIBILITY && value <= upper + 2.0 * FEASIBILITY;
            self.point[variable] = value;
        }
        is_feasible
    }

    /// Whether the point misses no bound by more than rounding in the terms that make up its value.
    /// An absolute tolerance would overlook a bound that is far smaller than the others.
    pub fn is_nearly_feasible(&self) -> bool {
        let (form, point) = (self.basis.form, &self.point);
        let noise = NOISE * point.iter().fold(0.0, |largest, value| value.abs().max(largest));
        self.basis.true_bounds.iter().zip(point).enumerate().all(|(j, ([lower, upper], value))| {
            let terms = j.checked_sub(form.width).map_or(&[][..], |row| form.rows.vector(row));
            let size: f64 = terms.iter().map(|&(j, entry)| (entry * point[j as usize]).abs()).sum();
            let allowed = noise + FEASIBILITY * (size + value.abs());
            *value >= lower - allowed && *value <= upper + allowed
        })
    }
}
