//! Asks the linear program whether anything lies beyond a facet. Floats propose a basis, and the
//! certifier proves the answer from it, on a model of any size.

use molp_lp::Oracle;
use molp_lp::certified::Proposer;
use molp_model::Real;
use molp_run::{Halt, Stop};
use molp_simplex::arithmetic::{Field, as_floats};
use molp_simplex::sparse::{Certifier, Ending, Proof, State, WholeDuals};

use crate::hull::{Normal, evaluate, is_point};
use crate::image::Found;
use crate::reduced::Fine;

/// A gap below this share of the cost's terms may be rounding noise.
const NOISE: f64 = 1e-12;
/// A gap above this share of them is worth a point that need not be optimal.
pub const CLEAR: f64 = 1e-6;
/// The first such point that is proved optimal all the same. Each later one has twice its number.
const FIRST_SPOT_CHECK: u64 = 8;

/// What lies beyond a facet.
pub struct FacetTest<F, N> {
    /// How far below zero the facet's product with a point of the image can be.
    pub depth: f64,
    /// A point or direction beyond it, unless the facet is close enough.
    pub beyond: Option<Found<F, N>>,
}

/// The plans whose cost under the weights is the level.
pub struct Plane {
    /// The normal's, over the size of the largest.
    pub weights: Vec<f64>,
    scale: f64,
    pub level: f64,
    /// The cost that presolve took out, which the level lacks.
    shift: f64,
}

/// One thread's solver.
pub struct FacetTester<'a, F> {
    fine: &'a Fine<F>,
    pub proposer: Proposer<'a>,
    certifier: Certifier<'a, F>,
    /// A quicker proof for whole normals, if the model allows it. That is found out at the first.
    whole: Option<Option<WholeDuals<'a>>>,
    /// The operations of the tester that it was forked from.
    inherited_work: u64,
    /// The points that floats have found clearly beyond a facet.
    finds: u64,
    /// Whether one of those was far from optimal. Such points would fill the hull, so every later
    /// one is proved.
    pub has_false_optima: bool,
    keeps_plans: bool,
    stop: &'a Stop,
}

impl<'a, F: Field> FacetTester<'a, F> {
    pub fn new(
        fine: &'a Fine<F>,
        proposer: Proposer<'a>,
        keeps_plans: bool,
        stop: &'a Stop,
    ) -> Self {
        Self {
            fine,
            proposer,
            certifier: Certifier::new(&fine.form),
            whole: None,
            inherited_work: 0,
            finds: 0,
            has_false_optima: false,
            keeps_plans,
            stop,
        }
    }

    /// Another tester at the same basis, with this outside solver.
    pub fn fork(&self, outside: Option<Box<dyn Oracle>>) -> Self {
        let new = Self::new(self.fine, self.proposer.fork(outside), self.keeps_plans, self.stop);
        let inherited_work = self.proposer.revised.work();
        Self { has_false_optima: self.has_false_optima, inherited_work, ..new }
    }

    pub fn work(&self) -> u64 {
        self.proposer.revised.work() - self.inherited_work + self.certifier.work()
    }

    pub fn states(&self) -> &[State] {
        self.proposer.revised.states()
    }

    /// The optimal point under `weights` on the scaled objectives, or a direction in which the cost
    /// falls. `None` if the model is infeasible.
    pub fn minimize<N: Real>(&mut self, weights: &[F]) -> Result<Option<Found<F, N>>, Halt> {
        let ending = self.proposer.minimize(&as_floats(weights).0, f64::INFINITY, self.stop)?;
        self.prove(weights, ending)
    }

    /// The point at the solver's basis, if that is feasible.
    pub fn present_point<N: Real>(&mut self) -> Result<Option<Found<F, N>>, Halt> {
        let (fine, keeps_plans) = (self.fine, self.keeps_plans);
        let x = self.certifier.feasible_point(self.proposer.revised.states())?;
        Ok(x.map(|x| found(fine, x, true, keeps_plans)))
    }

    /// A facet's normal in the terms of the solver.
    pub fn plane(&self, normal: &[f64]) -> Plane {
        let (weights, scale) = as_floats(&normal[..normal.len() - 1]);
        let shift: f64 = weights.iter().zip(&self.fine.shift).map(|(a, b)| a * b.approx()).sum();
        Plane { level: -shift - normal[weights.len()] / scale, weights, scale, shift }
    }

    /// Looks beyond a facet, which is close enough if its depth is at most `allowed`.
    pub fn test<N: Real>(
        &mut self,
        facet: &Normal<F>,
        allowed: f64,
    ) -> Result<FacetTest<F, N>, Halt> {
        // Neighbouring facets often have one optimal basis.
        if self.is_proved_whole(facet) {
            return Ok(FacetTest { depth: 0.0, beyond: None });
        }
        let Plane { weights: floats, scale, level, shift } =
            self.plane(&Vec::from_iter(facet.floats()));
        let enough = level - allowed / scale - NOISE * level.abs();
        let ending = self.proposer.minimize(&floats, enough, self.stop)?;
        let (cost, size) = self.proposer.revised.cost();
        let (gap, size) = (level - cost, size + level.abs() + shift.abs());

        let is_close = ending == Ending::Optimal && gap <= allowed / scale + NOISE * size;
        if is_close && gap <= CLEAR * size && self.is_proved_whole(facet) {
            return Ok(FacetTest { depth: 0.0, beyond: None });
        }
        let normal = &*facet.entries();
        let (weights, offset) = (&normal[..floats.len()], self.fine.offset(normal));
        if is_close {
            // That nothing lies further out follows from the dual values alone.
            if let Some((bound, size)) =
                self.certifier.lower_bound(weights, &self.proposer.revised)?
            {
                let excess = offset.minus(&bound);
                let depth = excess.approx().max(0.0) * (1.0 + NOISE);
                match excess.sure_sign(size + offset.approx().abs()) {
                    Ok(sign) if sign.is_le() => return Ok(FacetTest { depth: 0.0, beyond: None }),
                    _ if allowed > 0.0 && depth <= allowed => {
                        return Ok(FacetTest { depth, beyond: None });
                    }
                    _ => {}
                }
            }
        } else if ending == Ending::Optimal
            && gap > CLEAR * size
            && allowed == 0.0
            && !self.must_prove_find()
            && let Some(point) = self.present_point()?
            && evaluate(normal, &point.generator)?.1.is_lt()
        {
            // Where no facet is accepted by its depth, a point need only be proved feasible.
            return Ok(FacetTest { depth: gap * scale, beyond: Some(point) });
        }

        let optimum: Found<F, N> = self.prove(weights, ending)?.ok_or(Halt::Unsettled)?;
        let (value, sign) = evaluate(normal, &optimum.generator)?;
        if sign.is_ge() {
            return Ok(FacetTest { depth: 0.0, beyond: None });
        }
        let is_point = is_point(&optimum.generator);
        let depth = if is_point { (-value.approx()).next_up() } else { f64::INFINITY };
        self.has_false_optima |= ending == Ending::Optimal && depth / scale > gap + CLEAR * size;
        Ok(FacetTest { depth, beyond: (depth > allowed).then_some(optimum) })
    }

    fn must_prove_find(&mut self) -> bool {
        self.finds += 1;
        self.has_false_optima || self.finds >= FIRST_SPOT_CHECK && self.finds.is_power_of_two()
    }

    /// Whether the duals of the solver's basis prove that nothing lies beyond a whole normal.
    fn is_proved_whole(&mut self, normal: &Normal<F>) -> bool {
        let (revised, fine) = (&mut self.proposer.revised, self.fine);
        let Normal::Whole(whole, _) = normal else { return false };
        let new = || WholeDuals::new(revised.form(), &fine.form, &fine.shift);
        let Some(prover) = self.whole.get_or_insert_with(new) else { return false };
        let entries = Vec::from_iter(whole.iter().map(|&entry| f64::from(entry)));
        let Some((last, weights)) = entries.split_last() else { return false };
        revised.duals_under(weights).is_some_and(|duals| prover.prove(weights, &duals, -last))
    }

    fn prove<N: Real>(
        &mut self,
        weights: &[F],
        ending: Ending,
    ) -> Result<Option<Found<F, N>>, Halt> {
        let states = self.proposer.revised.states();
        Ok(match self.certifier.minimize(weights, states, ending, self.stop)? {
            Proof::Optimal { point, .. } => Some(found(self.fine, &point, true, self.keeps_plans)),
            Proof::Unbounded(direction) => Some(found(self.fine, &direction, false, true)),
            Proof::Infeasible(_) => None,
        })
    }
}

fn found<F: Field, N: Real>(
    fine: &Fine<F>,
    x: &[F],
    is_point: bool,
    with_plan: bool,
) -> Found<F, N> {
    Found {
        generator: fine.generator(&fine.form.image(x), is_point),
        plan: with_plan.then(|| fine.plan(x, is_point)),
    }
}
