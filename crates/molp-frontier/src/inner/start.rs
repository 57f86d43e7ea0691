//! The first points of the approximation, and the error that it is allowed.

use std::collections::BinaryHeap;

use molp_enum::{Status, StopReason};
use molp_lp::certified::Proposer;
use molp_model::Real;
use molp_run::Halt;
use molp_simplex::arithmetic::Field;
use molp_simplex::sparse::Ending;

use super::approximation::{Attempt, Inner, Insertion};
use super::facet_test::FacetTester;
use crate::existence::{improving_direction, infeasible};
use crate::hull::is_point;
use crate::image::Image;
use crate::reduced::Reduced;
use crate::run::Run;

/// Leaves room for the rounding in the ranges, which come from floats.
const RANGE_MARGIN: f64 = 1.0 - 1e-6;

impl<'a, F: Field, N: Real> Inner<'a, F, N> {
    /// An approximation that goes on from an image, all of whose facets with some depth are open.
    pub fn new(
        run: &'a Run<'a>,
        reduced: &'a Reduced<'a>,
        proposer: Proposer<'a>,
        image: Image<'a, F, N>,
    ) -> Self {
        let (options, hull) = (run.options, &image.hull);
        let step = image.interior(&run.order).into_iter().map(|entry| entry * options.epsilon);
        let numbers = 0..hull.facets_created();
        let is_open = |&number: &usize| {
            hull.facet(number)
                .is_some_and(|facet| facet.depth > 0.0 && !facet.normal.is_at_infinity())
        };
        let points = hull.point_count() as u64;
        Self {
            run,
            reduced,
            tolerances: Vec::from_iter((options.epsilon > 0.0).then(|| step.collect())),
            ranges: None,
            testers: vec![FacetTester::new(
                reduced.fine(),
                proposer,
                options.keeps_plans(),
                &run.stop,
            )],
            last_tested: None,
            open: numbers
                .filter(|number| points > 0 && is_open(number))
                .map(|n| (0, n))
                .collect::<BinaryHeap<_>>(),
            queued: if points > 0 { hull.facets_created() } else { 0 },
            points,
            bases: Vec::new(),
            outer: Default::default(),
            tests: 0,
            pace: Default::default(),
            insertion: Insertion::AsFound,
            attempt: Attempt::NotBegun,
            earlier_work: 0,
            image,
        }
    }

    /// Finds the first point. Gives the status if there is none.
    pub(super) fn find_first_point(&mut self) -> Result<Option<Status<N>>, Halt> {
        let (run, tester) = (self.run, &mut self.testers[0]);
        let mut weights: Vec<F> = run.order.central_weights().iter().map(F::of).collect();
        if run.problem.cone().is_some() {
            for (weight, unit) in weights.iter_mut().zip(self.image.units) {
                *weight = weight.times(&F::of(&unit.abs().recip()));
            }
        }
        let first = loop {
            match tester.minimize(&weights)? {
                None => return infeasible(run.problem, &run.stop).map(Some),
                Some(found) if is_point(&found.generator) => break found,
                Some(_) => match improving_direction(run.problem, &run.order, &run.stop)? {
                    Some(direction) => return Ok(Some(Status::NoEfficientSolution(direction))),
                    // Any feasible point will do to start from.
                    None => weights.fill(F::ZERO),
                },
            }
        };
        if run.options.max_vertices == Some(0) {
            return Ok(Some(Status::Stopped(StopReason::VertexLimit)));
        }
        let count = weights.len();
        let basis = (run.options.gap > 0.0)
            .then(|| (tester.states().to_vec(), vec![1.0 / count as f64; count]));
        self.add_found(vec![(first, basis)])?;
        // No point lies beyond the facet at infinity, which is a parent like any other.
        let hull = &mut self.image.hull;
        for number in 0..hull.facets_created() {
            if hull.facet(number).is_some_and(|facet| facet.normal.is_at_infinity()) {
                hull.narrow_depth(number, 0.0);
            }
        }
        Ok(None)
    }

    /// Works out each objective's range over the plans that each optimise one objective first, and
    /// from that the error that the gap allows. If an objective has no best, it allows none.
    pub(super) fn find_ranges(&mut self) -> Result<Option<Status<N>>, Halt> {
        let (count, stop) = (self.image.units.len(), &self.run.stop);
        let (mut ends, mut found) = (vec![[f64::INFINITY, f64::NEG_INFINITY]; count], Vec::new());
        let (tester, start) = (&mut self.testers[0], self.bases.iter().flatten().next());
        for first in 0..count {
            start.iter().for_each(|(states, _)| tester.proposer.set_states(states));
            let axis: Vec<f64> = (0..count).map(|k| f64::from(u8::from(k == first))).collect();
            let y = match tester.proposer.minimize(&axis, f64::INFINITY, stop)? {
                Ending::Optimal => {
                    tester.proposer.break_ties((0..count).filter(|&k| k != first), stop)?
                }
                _ => None,
            };
            let Some(y) = y else {
                ends.fill([0.0; 2]);
                break;
            };
            ends.iter_mut().zip(y).for_each(|(ends, y)| *ends = [ends[0].min(y), ends[1].max(y)]);
            if self.run.problem.cone().is_none() {
                found.extend(
                    tester
                        .present_point()?
                        .map(|point| (point, Some((tester.states().to_vec(), axis)))),
                );
            }
        }
        self.set_ranges(ends.iter().map(|[least, greatest]| greatest - least).collect());
        self.add_found(found)
    }

    pub(super) fn set_ranges(&mut self, ranges: Vec<f64>) {
        let step = self.image.step_within(&self.run.order, &ranges);
        self.tolerances
            .push(step.iter().map(|entry| entry * self.run.options.gap * RANGE_MARGIN).collect());
        self.ranges = Some(ranges);
    }
}
