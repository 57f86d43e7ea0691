//! The double description of a cone: its generators, its facets, and which lie on which.
//!
//! A point `y` is the generator `(y, 1)` and a direction is `(y, 0)`. Whether a generator lies on a
//! facet is decided with no tolerance, so the description is that of the true hull.

mod facet;
mod ridges;

use std::cmp::Ordering;

use molp_run::{Halt, Stop};
use molp_simplex::arithmetic::Field;
use molp_simplex::arithmetic::vectorised;

pub use self::facet::{HullFacet, is_at_infinity, is_point};
use self::ridges::Neighbourhood;
use molp_run::Workers;

/// A float product of a normal with a generator has the right sign if it exceeds this share of the
/// generator's size. It bounds rounding, and a closer call is worked out in full.
const ESTIMATE_ERROR: f64 = 1e-11;

pub struct Hull<F> {
    generators: Vec<Vec<F>>,
    /// Every facet there has been. One that was cut off is `None`.
    facets: Vec<Option<HullFacet<F>>>,
    /// The facets through each generator, cut-off ones too until they are noticed.
    through: Vec<Vec<u32>>,
    /// The present facets, and each coordinate of their normals as floats.
    present: Vec<u32>,
    estimates: Vec<Vec<f64>>,
    /// The normals that are zero on every generator, until the cone has full dimension.
    equations: Vec<Vec<F>>,
    neighbourhood: Neighbourhood,
    /// The operations so far, weighted to count as those of floats do.
    work: u64,
}

/// What adding a generator did.
#[derive(PartialEq)]
pub enum Added {
    /// Nothing, as it was inside.
    Inside,
    /// It extended the cone.
    Outside,
    /// Nothing, as the cone would then hold a line.
    Line,
}

impl<F: Field> Hull<F> {
    /// The cone that holds only the origin.
    pub fn new(dimension: usize) -> Self {
        let axis = |i| (0..dimension).map(|k| if i == k { F::ONE } else { F::ZERO }).collect();
        let (generators, facets, through, present, neighbourhood) = Default::default();
        let (estimates, equations) =
            (vec![Vec::new(); dimension], (0..dimension).map(axis).collect());
        Self { generators, facets, through, present, estimates, equations, neighbourhood, work: 0 }
    }

    /// A cone of full dimension, whose facets are known and still to be [inserted](Self::insert).
    pub fn spanned_by(dimension: usize, generators: Vec<Vec<F>>) -> Self {
        let through = vec![Vec::new(); generators.len()];
        Self { generators, through, equations: Vec::new(), ..Self::new(dimension) }
    }

    /// The cone that the axes span.
    pub fn orthant(dimension: usize) -> Self {
        let axes = Self::new(dimension).equations;
        let mut hull = Self::spanned_by(dimension, axes.clone());
        for (k, normal) in (0..).zip(axes) {
            let generators = (0..dimension as u32).filter(|&other| other != k).collect();
            hull.insert(HullFacet { normal, generators, depth: 0.0 });
        }
        hull
    }

    pub fn work(&self) -> u64 {
        self.work
    }

    /// Each coordinate's spread over the points.
    pub fn ranges(&self) -> Vec<f64> {
        let points = (0..self.generators.len()).filter(|&g| is_point(&self.generators[g]));
        let points: Vec<&Vec<F>> = points.map(|generator| &self.generators[generator]).collect();
        let spread = |k: usize| {
            let values = || points.iter().map(|point| point[k].minus(&points[0][k]).approx());
            values().fold(0.0, f64::max) - values().fold(0.0, f64::min)
        };
        (0..self.estimates.len() - 1).map(spread).collect()
    }

    /// How many of these steps in the objectives bring any point still to come inside, if that is known.
    pub fn error_bound(&self, step: &[f64]) -> Option<f64> {
        let open =
            self.facets().filter(|facet| facet.depth != 0.0 && !is_at_infinity(&facet.normal));
        let bound = open.map(|facet| facet.depth / facet.reach(step).max(0.0)).fold(0.0, f64::max);
        (bound.is_finite() && self.generators.iter().any(|generator| is_point(generator)))
            .then_some(bound)
    }

    /// The number of present facets.
    pub fn facet_count(&self) -> usize {
        self.present.len()
    }

    /// The generators that extended the cone, in the order in which they did.
    pub fn generators(&self) -> &[Vec<F>] {
        &self.generators
    }

    /// The number of facets there have been. They are numbered in order of creation.
    pub fn facets_created(&self) -> usize {
        self.facets.len()
    }

    /// A facet, unless it has been cut off.
    pub fn facet(&self, number: usize) -> Option<&HullFacet<F>> {
        self.facets[number].as_ref()
    }

    /// The present facets.
    pub fn facets(&self) -> impl Iterator<Item = &HullFacet<F>> {
        self.present.iter().filter_map(|&number| self.facet(number as usize))
    }

    /// Narrows a facet's depth.
    pub fn narrow_depth(&mut self, number: usize, depth: f64) {
        if let Some(facet) = &mut self.facets[number] {
            facet.depth = facet.depth.min(depth);
        }
    }

    /// Whether a generator is extreme: no other lies on all the facets that it lies on.
    pub fn is_extreme(&self, generator: usize) -> bool {
        let mut facets =
            self.through[generator].iter().filter_map(|&number| self.facet(number as usize));
        let Some(first) = facets.next() else { return false };
        let mut shared = first.generators.clone();
        for facet in facets {
            if shared.len() == 1 {
                break;
            }
            shared.retain(|other| facet.generators.binary_search(other).is_ok());
        }
        shared.len() == 1
    }

    /// Whether a generator lies inside a cone of full dimension.
    pub fn holds(&self, generator: &[F]) -> Result<bool, Halt> {
        Ok(!self.signs(generator)?.contains(&Ordering::Less))
    }

    /// Adds a generator. If it is stopped, the hull stays as it was.
    pub fn add(
        &mut self,
        generator: Vec<F>,
        workers: &Workers,
        stop: &Stop,
    ) -> Result<Added, Halt> {
        for index in 0..self.equations.len() {
            let (value, sign) = evaluate(&self.equations[index], &generator)?;
            if sign.is_ne() {
                return self
                    .raise_dimension(index, (value, sign), generator)
                    .map(|()| Added::Outside);
            }
        }

        let signs = self.signs(&generator)?;
        if !signs.contains(&Ordering::Less) {
            return Ok(Added::Inside);
        }
        if !signs.contains(&Ordering::Greater) {
            return Ok(Added::Line);
        }
        let created = self.cone_over_horizon(&generator, &signs, workers, stop)?;

        let dimension = self.estimates.len() as u64;
        self.work += self.present.len() as u64 * (4 + dimension / 2) + 1000;
        self.work +=
            created.len() as u64 * (200 + 8 * dimension * F::COST) + self.neighbourhood.pairs();
        let number = self.generators.len();
        self.generators.push(generator);
        self.through.push(Vec::new());
        for (slot, sign) in signs.iter().enumerate().rev().filter(|(_, sign)| sign.is_le()) {
            let facet = self.present[slot];
            if sign.is_eq() {
                self.facets[facet as usize]
                    .iter_mut()
                    .for_each(|facet| facet.generators.push(number as u32));
                self.through[number].push(facet);
            } else {
                self.facets[facet as usize] = None;
                self.present.swap_remove(slot);
                self.estimates.iter_mut().for_each(|column| _ = column.swap_remove(slot));
            }
        }
        created.into_iter().for_each(|facet| self.insert(facet));
        Ok(Added::Outside)
    }

    /// On which side of each present facet a generator lies.
    fn signs(&self, generator: &[F]) -> Result<Vec<Ordering>, Halt> {
        let mut values = vec![0.0; self.present.len()];
        vectorised(
            #[inline(always)]
            || {
                for (column, entry) in self
                    .estimates
                    .iter()
                    .zip(generator)
                    .filter(|(_, entry)| !entry.is_stored_zero())
                {
                    let entry = entry.approx();
                    values
                        .iter_mut()
                        .zip(column)
                        .for_each(|(value, normal)| *value += normal * entry);
                }
            },
        );
        let error = ESTIMATE_ERROR
            * generator.iter().map(|entry| entry.approx().abs()).fold(1.0, |sum, size| sum + size);
        let mut signs = vec![Ordering::Greater; values.len()];
        for (slot, value) in
            values.iter().enumerate().filter(|(_, value)| !(error..f64::INFINITY).contains(value))
        {
            signs[slot] = match self.facet(self.present[slot] as usize) {
                Some(facet) if !(*value < -error && value.is_finite()) => {
                    evaluate(&facet.normal, generator)?.1
                }
                _ => Ordering::Less,
            };
        }
        Ok(signs)
    }

    /// The new facets: one through the generator for each ridge between a facet that it breaks and
    /// one that it clears.
    fn cone_over_horizon(
        &mut self,
        generator: &[F],
        signs: &[Ordering],
        workers: &Workers,
        stop: &Stop,
    ) -> Result<Vec<HullFacet<F>>, Halt> {
        let shared = self.estimates.len().saturating_sub(2 + self.equations.len());
        self.neighbourhood.gather(&self.facets, &mut self.through, &self.present, signs, shared);
        let (facets, neighbourhood, number) =
            (&self.facets, &self.neighbourhood, self.generators.len() as u32);

        let cut = |violated: std::ops::Range<usize>| {
            let (mut created, mut near) = (Vec::new(), Vec::new());
            for index in violated {
                stop.check()?;
                let Some(outer) = &facets[neighbourhood.violated(index)] else { continue };
                let excess = F::dot(&outer.normal, generator).negated();
                neighbourhood.ridges(index, &mut near, stop, |other, mut generators| {
                    let Some(inner) = &facets[other] else { return };
                    generators.push(number);
                    created.push(between(
                        (outer, &excess),
                        (inner, &F::dot(&inner.normal, generator)),
                        generators,
                    ));
                })?;
            }
            Ok(created)
        };
        let parts = workers.map(neighbourhood.shares(workers.size()), cut);
        Ok(parts.into_iter().collect::<Result<Vec<_>, Halt>>()?.into_iter().flatten().collect())
    }

    /// Adds a generator that breaks an equation, which becomes a facet.
    fn raise_dimension(
        &mut self,
        index: usize,
        (value, sign): (F, Ordering),
        generator: Vec<F>,
    ) -> Result<(), Halt> {
        let mut normal = self.equations.swap_remove(index);
        let value = if sign.is_lt() { value.negated() } else { value };
        if sign.is_lt() {
            normal.iter_mut().for_each(|entry| *entry = entry.negated());
        }
        let tilt = |other: &mut Vec<F>| {
            *other = F::blend((&value, other), (&F::dot(other, &generator).negated(), &normal));
            F::normalise(other);
        };
        self.equations.iter_mut().for_each(tilt);

        let number = self.generators.len() as u32;
        let mut facets: Vec<HullFacet<F>> =
            self.facets.iter_mut().filter_map(Option::take).collect();
        for facet in &mut facets {
            tilt(&mut facet.normal);
            facet.generators.push(number);
        }
        facets.push(HullFacet { normal, generators: (0..number).collect(), depth: f64::INFINITY });

        self.present.clear();
        self.estimates.iter_mut().for_each(Vec::clear);
        self.generators.push(generator);
        self.through.push(Vec::new());
        facets.into_iter().for_each(|facet| self.insert(facet));
        Ok(())
    }

    pub fn insert(&mut self, facet: HullFacet<F>) {
        let number = self.facets.len() as u32;
        facet
            .generators
            .iter()
            .for_each(|&generator| self.through[generator as usize].push(number));
        self.estimates
            .iter_mut()
            .zip(&facet.normal)
            .for_each(|(column, entry)| column.push(entry.approx()));
        self.present.push(number);
        self.facets.push(Some(facet));
    }
}

/// A small entry of a normal may be what is left of a cancellation. Its error is taken to be that of
/// an entry of this size, where the largest is about 1.
const ENTRY_FLOOR: f64 = 1e-8;

/// `normal · generator` and its sign.
pub fn evaluate<F: Field>(normal: &[F], generator: &[F]) -> Result<(F, Ordering), Halt> {
    let value = F::dot(normal, generator);
    let size = |(a, b): (&F, &F)| (a.approx().abs() + ENTRY_FLOOR) * b.approx().abs();
    let size = normal.iter().zip(generator).map(size).sum();
    let sign = value.sure_sign(size)?;
    Ok((value, sign))
}

/// The facet between two that passes through a generator, given how far that is from each.
fn between<F: Field>(
    (outer, excess): (&HullFacet<F>, &F),
    (inner, slack): (&HullFacet<F>, &F),
    generators: Vec<u32>,
) -> HullFacet<F> {
    let normal = F::blend((slack, &outer.normal), (excess, &inner.normal));
    // A point that keeps within both parents' depths keeps within their blend.
    let depth = slack.approx() * outer.depth + excess.approx() * inner.depth;
    HullFacet::new(normal, generators, depth * (1.0 + ESTIMATE_ERROR))
}
