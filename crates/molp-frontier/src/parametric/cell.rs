//! The cell of a basis: the weights under which it is optimal.
//!
//! Each nonbasic variable keeps the weights on one side of its vector of slopes. The cell is found
//! by cutting planes: floats scan all variables for one that cuts off a corner of the cell so far,
//! and only those few enter a double description.

#![expect(clippy::neg_cmp_op_on_partial_ord, reason = "a NaN must count as a doubt")]

use molp_run::{Halt, Stop, Workers};
use molp_simplex::arithmetic::{Field, vectorised};
use molp_simplex::sparse::Parametric;

use crate::hull::{Added, Hull};

/// Floats whose error exceeds this share of a variable's largest slope are worked out afresh.
const COARSE: f64 = 1e-4;
/// Covers the rounding in a product of floats of size 1.
const ROUNDING: f64 = 1e-14;
/// The margin of a variable that bounds no cell.
const HARMLESS: f64 = -1.0;

/// Each variable's slopes in floats, kept up to date from pivot to pivot.
pub struct Slopes {
    /// For each objective, each variable's slope over the largest of its slopes.
    scaled: Vec<Vec<f64>>,
    /// A bound on the error of those, or `HARMLESS` with slopes of 0.
    margins: Vec<f64>,
    /// The variables that pivots have touched since their slopes were read. `None` stands for all.
    stale: Option<Vec<u32>>,
    is_stale: Vec<bool>,
    values: Vec<f64>,
}

/// A variable's slopes, and a bound on the error of each.
pub fn exact_slopes<F: Field>(simplex: &Parametric<'_, F>, variable: usize) -> (Vec<F>, Vec<f64>) {
    (0..simplex.y().len()).map(|k| simplex.slope(k, variable)).unzip()
}

fn largest(numbers: impl Iterator<Item = f64>) -> f64 {
    numbers.fold(0.0, |size, number| number.abs().max(size))
}

impl Slopes {
    pub fn new(objectives: usize, variables: usize) -> Self {
        let zeros = vec![0.0; variables];
        let (scaled, is_stale) = (vec![zeros.clone(); objectives], vec![false; variables]);
        Self { scaled, margins: zeros.clone(), stale: None, is_stale, values: zeros }
    }

    /// Takes note of the simplex's last step or restart.
    pub fn note<F: Field>(&mut self, simplex: &Parametric<'_, F>) {
        match (simplex.touched(), &mut self.stale) {
            (Some(touched), Some(stale)) => {
                stale.extend(
                    touched
                        .iter()
                        .filter(|&&j| !std::mem::replace(&mut self.is_stale[j as usize], true)),
                );
            }
            _ => self.stale = None,
        }
    }

    fn refresh<F: Field>(&mut self, simplex: &mut Parametric<'_, F>) -> Result<(), Halt> {
        let mut stale =
            self.stale.take().unwrap_or_else(|| (0..self.margins.len() as u32).collect());
        let mut work = stale.len() * 4 * self.scaled.len();
        let estimates: Vec<_> = (0..self.scaled.len()).map(|k| simplex.estimates(k)).collect();
        let unit_error = largest(estimates.iter().map(|(_, error)| *error));
        let (ways, sizes) = (simplex.ways(), simplex.column_sizes());
        for j in stale.drain(..).map(|j| j as usize) {
            self.is_stale[j] = false;
            let (mut least, mut size, mut error) = (f64::INFINITY, 0.0f64, unit_error * sizes[j]);
            for (scaled, (reduced, _)) in self.scaled.iter_mut().zip(&estimates) {
                scaled[j] = ways[j] * reduced[j];
                (least, size) = (least.min(scaled[j]), size.max(scaled[j].abs()));
            }
            let mut is_harmless = ways[j] == 0.0 || least > error;
            if !is_harmless && !(error < COARSE * size) {
                let (slopes, errors) = exact_slopes(simplex, j);
                self.scaled
                    .iter_mut()
                    .zip(&slopes)
                    .for_each(|(scaled, slope)| scaled[j] = slope.approx());
                let is_nonnegative =
                    |(slope, error): (&F, &f64)| slope.sign_beyond(*error).is_ok_and(|s| s.is_ge());
                is_harmless = slopes.iter().zip(&errors).all(is_nonnegative);
                (size, error) =
                    (largest(slopes.iter().map(F::approx)), largest(errors.into_iter()));
                work += 60 * slopes.len();
                if !is_harmless && !(error < COARSE * size) {
                    return Err(Halt::Unsettled);
                }
            }
            let factor = if is_harmless { 0.0 } else { 1.0 / size };
            self.scaled
                .iter_mut()
                .for_each(|scaled| scaled[j] = if is_harmless { 0.0 } else { scaled[j] * factor });
            self.margins[j] = if is_harmless { HARMLESS } else { error * factor + ROUNDING };
        }
        self.stale = Some(stale);
        simplex.add_work(work);
        Ok(())
    }

    /// Lists the variables whose product with `weights` may be at most `level`, the least first.
    /// The weights' sizes add up to 1.
    fn below(&mut self, weights: &[f64], level: f64, found: &mut Vec<(f64, usize)>) {
        const BLOCK: usize = 32;
        found.clear();
        vectorised(
            #[inline(always)]
            || {
                self.values
                    .iter_mut()
                    .zip(&self.margins)
                    .for_each(|(value, margin)| *value = -margin);
                for (scaled, weight) in self.scaled.iter().zip(weights).filter(|(_, w)| **w != 0.0)
                {
                    self.values
                        .iter_mut()
                        .zip(scaled)
                        .for_each(|(value, slope)| *value += weight * slope);
                }
                for (block, values) in self.values.chunks(BLOCK).enumerate() {
                    if values.iter().fold(false, |any, value| any | (*value <= level)) {
                        let numbered = values.iter().copied().zip(block * BLOCK..);
                        found.extend(numbered.filter(|(value, _)| *value <= level));
                    }
                }
            },
        );
        if let Some(least) = (0..found.len()).min_by(|&a, &b| found[a].0.total_cmp(&found[b].0)) {
            found.swap(0, least);
        }
    }

    /// A variable whose slopes are a positive multiple of `normal`, if there is any: the steepest.
    pub fn parallel_to<F: Field>(
        &mut self,
        simplex: &mut Parametric<'_, F>,
        normal: &[F],
    ) -> Result<Option<usize>, Halt> {
        self.refresh(simplex)?;
        let floats: Vec<f64> = normal.iter().map(F::approx).collect();
        let size = largest(floats.iter().copied());
        let lead = floats.iter().position(|entry| entry.abs() == size).ok_or(Halt::Unsettled)?;
        let (mut weights, mut near) = (vec![0.0; normal.len()], Vec::new());
        weights[lead] = -floats[lead].signum();
        self.below(&weights, COARSE - 1.0, &mut near);
        simplex.add_work(self.margins.len() / 2 + 4 * near.len());
        let mut steepest = None;
        for (_, j) in near {
            let is_near = |(scaled, entry): (&Vec<f64>, &f64)| {
                (scaled[j] - entry / size).abs() <= 3.0 * COARSE
            };
            if self.scaled.iter().zip(&floats).all(is_near) {
                let (slopes, _) = exact_slopes(simplex, j);
                let cross = |k: usize| {
                    slopes[k].times(&normal[lead]).minus(&slopes[lead].times(&normal[k]))
                };
                let steepness = slopes[lead].approx().abs() / simplex.column_sizes()[j];
                if (0..normal.len()).all(|k| cross(k).is_known_zero())
                    && steepest.is_none_or(|(_, s)| steepness > s)
                {
                    steepest = Some((j, steepness));
                }
                simplex.add_work(100 * normal.len());
            }
        }
        Ok(steepest.map(|(variable, _)| variable))
    }

    /// One variable for each facet of the cell that lies inside the positive weights. `likely` is
    /// one that probably gives a facet. It fails if the cell has no interior.
    pub fn facets<F: Field>(
        &mut self,
        simplex: &mut Parametric<'_, F>,
        likely: Option<usize>,
        stop: &Stop,
    ) -> Result<Vec<usize>, Halt> {
        self.refresh(simplex)?;
        // The cell is the dual of the cone that the slopes and the axes span.
        let (count, workers) = (self.scaled.len(), Workers::new(1));
        let (mut hull, mut variables) = (Hull::<F>::orthant(count), Vec::new());
        let add = |hull: &mut Hull<F>, variables: &mut Vec<usize>, j: usize, mut slopes: Vec<F>| {
            F::normalise(&mut slopes);
            match hull.add(slopes, &workers, stop)? {
                Added::Line => return Err(Halt::Unsettled),
                Added::Outside => variables.push(j),
                Added::Inside => {}
            }
            Ok(())
        };
        if let Some(j) = likely.filter(|&j| self.margins[j] != HARMLESS) {
            add(&mut hull, &mut variables, j, exact_slopes(simplex, j).0)?;
        }

        let (mut next, mut near, mut work) = (0, Vec::new(), 0);
        while next < hull.facets_created() {
            next += 1;
            let Some(corner) = hull.facet(next - 1).map(|facet| facet.normal.entries().to_vec())
            else {
                continue;
            };
            let sum: f64 = corner.iter().map(|weight| weight.approx().abs()).sum();
            let weights: Vec<f64> = corner.iter().map(|weight| weight.approx() / sum).collect();
            self.below(&weights, 0.0, &mut near);
            work += self.margins.len() * (count + 2) / 8 + 4 * near.len();
            for &(_, j) in near.iter().filter(|(_, j)| !variables.contains(j)) {
                let (slopes, errors) = exact_slopes(simplex, j);
                let error = sum
                    * weights.iter().zip(&errors).map(|(w, error)| w.abs() * error).sum::<f64>();
                work += 100 * count;
                if F::dot(&corner, &slopes).sign_beyond(error)?.is_lt() {
                    add(&mut hull, &mut variables, j, slopes)?;
                    if hull.facet(next - 1).is_some() {
                        return Err(Halt::Unsettled);
                    }
                    break;
                }
            }
        }
        simplex.add_work(work + hull.work() as usize);
        let numbered = variables.into_iter().zip(count..);
        Ok(numbered.filter(|(_, generator)| hull.is_extreme(*generator)).map(|(j, _)| j).collect())
    }
}
