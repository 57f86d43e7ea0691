//! The whole optimal face at an optimal basis: the bounds that are tight on all of it, and the
//! directions that span it. It takes only pivots of no length.

use molp_run::{Halt, Stop};

use super::basis::{Certifier, size_of};
use super::minimize::Proof;
use crate::arithmetic::{Field, LAST_DIGIT, cleared, negated_if};
use crate::model::Side;
use crate::sparse::float::Ending;
use crate::sparse::form::State;
use crate::sparse::vector::next_random;

/// The points `point + Σ t · direction` that keep within the bounds.
pub struct OptimalFace<F> {
    /// The bounds that hold with equality on all of it, those of fixed variables aside.
    pub tight: Vec<Side>,
    /// The value of each variable at one of its vertices.
    pub point: Vec<F>,
    /// For each dimension, the bound that it leaves, and the change in each variable that moves.
    pub directions: Vec<(Side, Vec<(usize, F)>)>,
    /// Whether it holds a whole line, so that it has no vertex after all.
    pub has_line: bool,
    /// What the error of the point is in proportion to.
    pub point_size: f64,
    /// How many times its size the error of a direction is in proportion to.
    pub magnification: f64,
}

impl<F: Field> Certifier<'_, F> {
    /// The face that is optimal under `weights`, as the basis is. The face's tight bounds are then
    /// [held](Self::hold).
    pub fn optimal_face(&mut self, weights: &[F], stop: &Stop) -> Result<OptimalFace<F>, Halt> {
        let has_line = !self.enter_free_variables(stop)?.is_empty();
        let rates = self.reduced_costs(weights).values;
        self.held = rates.iter().map(|rate| !rate.is_known_zero()).collect();
        // For each variable that may be at a bound on the whole face, whether that is its upper.
        let mut resting = vec![None; self.states.len()];
        for Side { variable, upper } in
            Vec::from_iter(self.nonbasic_sides()).into_iter().chain(self.tight_sides()?)
        {
            resting[variable] = self.gap(Side { variable, upper }).map(|_| upper);
        }
        self.release_loose(&mut resting, stop)?;

        self.held = resting.iter().map(Option::is_some).collect();
        let mut directions = Vec::new();
        for left in
            Vec::from_iter(self.nonbasic_sides().filter(|side| resting[side.variable].is_none()))
        {
            stop.check()?;
            self.compute_column(left.variable);
            let changes = self.changes(left);
            let pinned =
                changes.iter().filter(|(j, _)| resting[*j].is_some() || self.form.is_fixed[*j]);
            match pinned.max_by(|a, b| a.1.approx().abs().total_cmp(&b.1.approx().abs())) {
                Some(&(variable, _)) => self.exchange(
                    left.variable,
                    Side { variable, upper: resting[variable] == Some(true) },
                )?,
                None => directions.push((left, changes)),
            }
        }
        let tight = resting
            .iter()
            .enumerate()
            .filter_map(|(variable, upper)| Some(Side { variable, upper: (*upper)? }));
        Ok(self.face(tight.collect(), directions, has_line))
    }

    /// The face whose directions leave these bounds, at the basis where [`Self::optimal_face`] ended.
    /// That may have been in another arithmetic.
    #[inline(never)]
    pub fn face_at(&mut self, states: &[State], left: &[Side]) -> Result<OptimalFace<F>, Halt> {
        self.adopt(states)?;
        self.locate();
        let (mut directions, mut moves) = (Vec::new(), vec![false; states.len()]);
        for &side in left {
            self.compute_column(side.variable);
            let changes = self.changes(side);
            changes.iter().for_each(|(j, _)| moves[*j] = true);
            directions.push((side, changes));
        }
        let sides = self.nonbasic_sides().chain(self.tight_sides()?);
        let tight = sides.filter(|side| !moves[side.variable]).collect();
        let mut face = self.face(tight, directions, false);
        if !F::IS_EXACT {
            let mut random = 1;
            let sizes = face
                .directions
                .iter()
                .map(|(_, all)| size_of(all.iter().map(|(_, change)| change)));
            let shares = sizes.map(|size| F::of(&(next_random(&mut random) / size)));
            let shares = Vec::from_iter(shares.enumerate());
            face.magnification = size_of(&self.conditioning_of(&face.step(&shares).0));
            face.point_size += size_of(&self.conditioning());
        }
        Ok(face)
    }

    fn face(
        &self,
        tight: Vec<Side>,
        directions: Vec<(Side, Vec<(usize, F)>)>,
        has_line: bool,
    ) -> OptimalFace<F> {
        let (point, point_size) = (self.point.clone(), self.point_size);
        OptimalFace { tight, point, directions, has_line, point_size, magnification: 1.0 }
    }

    /// The variables that change along the last column's edge.
    fn changes(&self, left: Side) -> Vec<(usize, F)> {
        let basic = self
            .column
            .entries()
            .map(|(slot, entry)| (self.lu.variable(slot), negated_if(entry, !left.upper)));
        basic
            .filter(|(_, change)| !change.is_known_zero())
            .chain([(left.variable, negated_if(&F::ONE, left.upper))])
            .collect()
    }

    /// Unmarks each variable that some point of the face has off its bound. What remains cannot
    /// gain any slack in sum, which is a linear program that stays at this vertex.
    fn release_loose(&mut self, resting: &mut [Option<bool>], stop: &Stop) -> Result<(), Halt> {
        let release = |this: &Self, left: Side, resting: &mut [Option<bool>]| {
            this.changes(left).iter().for_each(|(j, _)| resting[*j] = None);
        };
        let mut is_blocked = false;
        for left in Vec::from_iter(self.nonbasic_sides().filter(|side| !self.held[side.variable])) {
            self.compute_column(left.variable);
            match self.ratio_test(left, &[], None)? {
                Some(end) if end.gap.is_known_zero() => is_blocked = true,
                _ => release(self, left, resting),
            }
        }
        let mut stalled = 0;
        while is_blocked {
            stop.check()?;
            let cost =
                |upper: &Option<bool>| upper.map_or(F::ZERO, |upper| negated_if(&F::ONE, !upper));
            match self.improving_edge(&Vec::from_iter(resting.iter().map(cost)), stalled)? {
                None => is_blocked = false,
                Some((left, Some(end))) if end.gap.is_known_zero() => {
                    stalled += 1;
                    self.exchange(left.variable, end.side)?;
                }
                Some((left, _)) => {
                    stalled = 0;
                    release(self, left, resting);
                }
            }
        }
        Ok(())
    }

    /// The least or greatest value of a column while the held variables stay, if it has one.
    pub fn extreme(
        &mut self,
        column: usize,
        is_greatest: bool,
        stop: &Stop,
    ) -> Result<Option<F>, Halt> {
        let (mut costs, states) = (vec![F::ZERO; self.states.len()], self.states.clone());
        costs[column] = negated_if(&F::ONE, is_greatest);
        match self.minimize_costs(&costs, &states, Ending::Optimal, stop)? {
            Proof::Optimal { point, .. } => Ok(Some(point[column].clone())),
            Proof::Unbounded(_) => Ok(None),
            Proof::Infeasible(_) => Err(Halt::Unsettled),
        }
    }

    /// How far a value of a variable is inside one of its bounds, if it has that bound.
    pub fn slack(&self, Side { variable, upper }: Side, value: &F) -> Option<F> {
        let bound = self.form.bound(variable, State::at(upper))?;
        Some(negated_if(&value.minus(bound), upper))
    }
}

impl<F: Field> OptimalFace<F> {
    /// The change in every variable for these steps along some directions, and what its error is in
    /// proportion to.
    #[inline(never)]
    pub fn step(&self, steps: &[(usize, F)]) -> (Vec<F>, f64) {
        let (mut change, mut size) = (vec![F::ZERO; self.point.len()], 0.0);
        for (index, step) in steps {
            let direction = &self.directions[*index].1;
            direction
                .iter()
                .for_each(|(j, entry)| change[*j] = change[*j].add_product(entry, step));
            size += step.approx().abs() * size_of(direction.iter().map(|(_, entry)| entry));
        }
        (change, size * self.magnification)
    }

    /// The same numbers with each zero cleared of rounding, if all are precise among terms of this size.
    pub fn precise(values: &[F], size: f64) -> Result<Vec<F>, Halt> {
        cleared(values, LAST_DIGIT * size)
    }
}
