//! The double description of a cone: its generators, its facets, and which lie on which.
//!
//! A point `y` is the generator `(y, 1)` and a direction is `(y, 0)`. Whether a generator lies on a
//! facet is decided with no tolerance, so the description is that of the true hull.
//!
//! `molp_model::double_description` is the plain form in integers. This one is for hulls with up to
//! millions of facets, on which the benchmarks with many objectives rest.

mod columns;
mod estimates;
mod facet;
mod normal;
mod ridges;

use std::cmp::Ordering;

use molp_run::{Halt, Stop};
use molp_simplex::arithmetic::Field;

use self::estimates::Estimates;
pub use self::facet::{HullFacet, is_point, is_same};
use self::normal::Generator;
pub use self::normal::{Normal, evaluate};
use self::ridges::{Cut, Neighbourhood, Scratch};
use molp_run::Workers;

/// The product of an estimated normal with a generator has the right sign if it exceeds this share of
/// the generator's size. It bounds rounding, and a closer call is worked out in full.
const ESTIMATE_ERROR: f64 = 4.0 * f32::EPSILON as f64;

pub struct Hull<F> {
    generators: Vec<Vec<F>>,
    /// Every facet there has been. One that was cut off is `None`.
    facets: Vec<Option<HullFacet<F>>>,
    /// The facets through each generator in rising order, cut-off ones too until they are noticed.
    through: Vec<Vec<u32>>,
    /// The present facets, and their normals in floats.
    present: Vec<u32>,
    estimates: Estimates,
    /// The normals that are zero on every generator, until the cone has full dimension.
    equations: Vec<Normal<F>>,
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
        let axis = |k| Normal::axis(dimension, k);
        let (generators, facets, through, present, neighbourhood) = Default::default();
        let (estimates, equations) =
            (Estimates::new(dimension), (0..dimension).map(axis).collect());
        Self { generators, facets, through, present, estimates, equations, neighbourhood, work: 0 }
    }

    /// A cone of full dimension, whose facets are known and still to be [inserted](Self::insert).
    pub fn spanned_by(dimension: usize, generators: Vec<Vec<F>>) -> Self {
        let through = vec![Vec::new(); generators.len()];
        Self { generators, through, equations: Vec::new(), ..Self::new(dimension) }
    }

    /// The cone that the axes span.
    pub fn orthant(dimension: usize) -> Self {
        let axis = |i| (0..dimension).map(|k| if i == k { F::ONE } else { F::ZERO }).collect();
        let mut hull = Self::spanned_by(dimension, (0..dimension).map(axis).collect());
        for k in 0..dimension {
            let generators = (0..dimension as u32).filter(|&other| other as usize != k).collect();
            hull.insert(HullFacet { normal: Normal::axis(dimension, k), generators, depth: 0.0 });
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
        (0..self.estimates.dimension() - 1).map(spread).collect()
    }

    /// How many of these steps in the objectives bring any point still to come inside, if that is known.
    pub fn error_bound(&self, step: &[f64]) -> Option<f64> {
        let open =
            self.facets().filter(|facet| facet.depth != 0.0 && !facet.normal.is_at_infinity());
        let bound = open.map(|facet| facet.depth / facet.reach(step).max(0.0)).fold(0.0, f64::max);
        (bound.is_finite() && self.generators.iter().any(|generator| is_point(generator)))
            .then_some(bound)
    }

    /// The number of generators that are points.
    pub fn point_count(&self) -> usize {
        self.generators.iter().filter(|generator| is_point(generator)).count()
    }

    /// The number of present facets.
    pub fn facet_count(&self) -> usize {
        self.present.len()
    }

    /// The generators that extended the cone, in the order in which they did.
    pub fn generators(&self) -> &[Vec<F>] {
        &self.generators
    }

    /// The number of facets there have been since the dimension last rose. They are numbered in order
    /// of creation.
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

    /// The numbers of the present facets.
    pub fn present(&self) -> &[u32] {
        &self.present
    }

    /// The present ones among these facets, in an order in which neighbours share many generators.
    /// One basis is then often optimal for several in a row.
    pub fn in_test_order(
        &self,
        numbers: impl IntoIterator<Item = usize>,
        workers: &Workers,
    ) -> Vec<usize> {
        let present = numbers.into_iter().filter_map(|n| Some((&self.facet(n)?.generators[..], n)));
        let mut sorted = Vec::from_iter(present);
        let halves = workers.parts(100 * sorted.len()).min(2);
        let size = sorted.len().div_ceil(halves).max(1);
        if halves > 1 {
            sorted.select_nth_unstable(size);
        }
        workers.map(sorted.chunks_mut(size).collect(), <[_]>::sort_unstable);
        sorted.into_iter().map(|(_, number)| number).collect()
    }

    /// The normals that are zero on every generator.
    pub fn equations(&self) -> &[Normal<F>] {
        &self.equations
    }

    /// Gives those to a cone that was [spanned](Self::spanned_by) by too few generators.
    pub fn set_equations(&mut self, equations: Vec<Vec<F>>) {
        self.equations = equations.into_iter().map(|normal| Normal::new(normal).0).collect();
    }

    /// Gives back the memory that only adding a generator needs.
    pub fn free_scratch(&mut self) {
        self.neighbourhood = Neighbourhood::default();
        self.through.iter_mut().for_each(Vec::shrink_to_fit);
    }

    /// Narrows a facet's depth.
    pub fn narrow_depth(&mut self, number: usize, depth: f64) {
        if let Some(facet) = &mut self.facets[number] {
            facet.depth = facet.depth.min(depth);
        }
    }

    /// Whether each generator is extreme.
    pub fn are_extreme(&self, workers: &Workers) -> Vec<bool> {
        let (all, incidences) = (0..self.generators.len(), self.through.iter().map(Vec::len).sum());
        let parts = workers.split(all.len(), incidences);
        workers.map(parts, |part| Vec::from_iter(part.map(|g| self.is_extreme(g)))).concat()
    }

    /// Whether a generator is extreme: no other lies on all the facets that it lies on.
    pub fn is_extreme(&self, generator: usize) -> bool {
        let through = &self.through[generator];
        let facets = through.iter().filter_map(|&number| self.facet(number as usize));
        let Some(smallest) = facets.take(16).min_by_key(|facet| facet.generators.len()) else {
            return false;
        };
        // Both lists are in rising order, and may hold facets that are cut off.
        let lies_on_all = |&other: &u32| {
            let mut others = self.through[other as usize].iter().rev().peekable();
            through.iter().rev().all(|number| {
                while others.next_if(|other| *other > number).is_some() {}
                others.peek() == Some(&number) || self.facet(*number as usize).is_none()
            })
        };
        !smallest.generators.iter().filter(|&&other| other as usize != generator).any(lies_on_all)
    }

    /// Whether a generator lies inside a cone of full dimension.
    pub fn holds(&self, generator: &[F], workers: &Workers) -> Result<bool, Halt> {
        Ok(!self.signs(&Generator::new(generator), workers)?.contains(&Ordering::Less))
    }

    /// Adds a generator. If it is stopped, the hull stays as it was.
    pub fn add(
        &mut self,
        generator: Vec<F>,
        workers: &Workers,
        stop: &Stop,
    ) -> Result<Added, Halt> {
        let new = Generator::new(&generator);
        for index in 0..self.equations.len() {
            let sign = self.equations[index].side(&new)?;
            if sign.is_ne() {
                self.raise_dimension(index, sign, &new);
                return Ok(Added::Outside);
            }
        }

        let signs = self.signs(&new, workers)?;
        if !signs.contains(&Ordering::Less) {
            return Ok(Added::Inside);
        }
        if !signs.contains(&Ordering::Greater) {
            return Ok(Added::Line);
        }
        let created = self.cone_over_horizon(&new, &signs, workers, stop)?;

        let dimension = self.estimates.dimension() as u64;
        self.work += self.present.len() as u64 * (4 + dimension / 2) + 1000;
        self.work +=
            created.len() as u64 * (200 + 8 * dimension * F::COST) + self.neighbourhood.work();
        self.push_generator(generator, &signs);
        self.replace(&signs, created, workers);
        Ok(Added::Outside)
    }

    /// Removes the facets whose sign is negative, and inserts these.
    fn replace(&mut self, signs: &[Ordering], created: Vec<HullFacet<F>>, workers: &Workers) {
        for slot in (0..signs.len()).rev().filter(|&slot| signs[slot].is_lt()) {
            self.facets[self.present.swap_remove(slot) as usize] = None;
            self.estimates.swap_remove(slot);
        }
        // Each thread notes the new facets on some of the generators.
        let first = self.facets.len() as u32;
        let note = |(least, lists): (u32, &mut [Vec<u32>])| {
            for (number, HullFacet { generators, .. }) in (first..).zip(&created) {
                for generator in &generators[generators.partition_point(|g| *g < least)..] {
                    let Some(list) = lists.get_mut((generator - least) as usize) else { break };
                    list.push(number);
                }
            }
        };
        let incidences: usize = created.iter().map(|facet| facet.generators.len()).sum();
        let size = self.through.len().div_ceil(workers.parts(incidences).min(workers.size()));
        workers.map((0..).step_by(size).zip(self.through.chunks_mut(size)).collect(), note);
        created.into_iter().for_each(|facet| self.list(facet));
    }

    /// Lists a generator that lies inside a cone of full dimension, and the facets that it lies on.
    pub fn add_inside(&mut self, generator: Vec<F>, workers: &Workers) -> Result<(), Halt> {
        let signs = self.signs(&Generator::new(&generator), workers)?;
        self.push_generator(generator, &signs);
        Ok(())
    }

    /// Numbers a generator, and notes it on the present facets whose sign is zero.
    fn push_generator(&mut self, generator: Vec<F>, signs: &[Ordering]) {
        let number = self.generators.len() as u32;
        let on = self.present.iter().zip(signs).filter(|(_, sign)| sign.is_eq());
        let mut through: Vec<u32> = on.map(|(facet, _)| *facet).collect();
        through.sort_unstable();
        for &facet in &through {
            self.facets[facet as usize].iter_mut().for_each(|facet| facet.generators.push(number));
        }
        self.generators.push(generator);
        self.through.push(through);
    }

    /// On which side of each present facet a generator lies.
    fn signs(
        &self,
        generator: &Generator<'_, F>,
        workers: &Workers,
    ) -> Result<Vec<Ordering>, Halt> {
        let floats = generator.floats();
        let error = ESTIMATE_ERROR * floats.iter().fold(1.0, |sum, entry| sum + entry.abs());
        let mut signs = vec![Ordering::Greater; self.present.len()];
        let size = signs.len().div_ceil(workers.parts(signs.len() * floats.len() / 4)).max(1);
        let find = |(first, signs): (usize, &mut [Ordering])| {
            let values = self.estimates.products(first..first + signs.len(), &floats);
            for ((sign, value), &number) in signs.iter_mut().zip(values).zip(&self.present[first..])
            {
                *sign = match self.facets.get(number as usize) {
                    _ if value.abs() > error && value.is_finite() => value.total_cmp(&0.0),
                    _ if generator.whole.is_some() && self.estimates.are_whole() => {
                        value.partial_cmp(&0.0).ok_or(Halt::Unsettled)?
                    }
                    Some(Some(facet)) => facet.normal.side(generator)?,
                    _ => Ordering::Less,
                };
            }
            Ok(())
        };
        let parts = (0..).step_by(size).zip(signs.chunks_mut(size));
        workers.map(parts.collect(), find).into_iter().collect::<Result<(), Halt>>()?;
        Ok(signs)
    }

    /// The new facets: one through the generator for each ridge between a facet that it breaks and
    /// one that it clears.
    fn cone_over_horizon(
        &mut self,
        generator: &Generator<'_, F>,
        signs: &[Ordering],
        workers: &Workers,
        stop: &Stop,
    ) -> Result<Vec<HullFacet<F>>, Halt> {
        let shared = self.estimates.dimension().saturating_sub(2 + self.equations.len());
        let balance: i64 = signs.iter().map(|sign| *sign as i64).sum();
        let side = if balance < 0 { Ordering::Greater } else { Ordering::Less };
        let cut = Cut { present: &self.present, signs, side, shared };
        self.neighbourhood.gather(&self.facets, &mut self.through, cut, workers);
        let (facets, neighbourhood, earlier) =
            (&self.facets, &self.neighbourhood, &self.generators);

        let cut = |starts: std::ops::Range<usize>| {
            let (mut created, mut scratch, mut doubt) = (Vec::new(), Scratch::default(), Ok(()));
            for index in starts {
                stop.check()?;
                let Some(own) = &facets[neighbourhood.start(index)] else { continue };
                let own = (own, &own.normal.times(generator));
                neighbourhood.ridges(index, &mut scratch, stop, |other, mut generators| {
                    let Some(other) = &facets[other] else { return };
                    generators.push(earlier.len() as u32);
                    let other = (other, &other.normal.times(generator));
                    let (outer, inner) = if side.is_lt() { (own, other) } else { (other, own) };
                    match HullFacet::between(outer, inner, generator, generators, earlier) {
                        Ok(facet) => created.push(facet),
                        Err(halt) => doubt = Err(halt),
                    }
                })?;
            }
            doubt.map(|()| created)
        };
        let parts = workers.map(neighbourhood.shares(workers), cut);
        Ok(parts.into_iter().collect::<Result<Vec<_>, Halt>>()?.into_iter().flatten().collect())
    }

    /// Adds a generator that breaks an equation, which becomes a facet.
    fn raise_dimension(&mut self, index: usize, sign: Ordering, generator: &Generator<'_, F>) {
        let normal = self.equations.swap_remove(index);
        let normal = if sign.is_lt() { normal.negated() } else { normal };
        let product = normal.times(generator);
        let tilt = |other: &mut Normal<F>| {
            *other = Normal::through(&other.times(generator), &product, generator).0;
        };
        self.equations.iter_mut().for_each(tilt);

        let number = self.generators.len() as u32;
        let mut facets: Vec<HullFacet<F>> = self.facets.drain(..).flatten().collect();
        for facet in &mut facets {
            tilt(&mut facet.normal);
            facet.generators.push(number);
        }
        facets.push(HullFacet { normal, generators: (0..number).collect(), depth: f64::INFINITY });

        self.present.clear();
        self.estimates.clear();
        self.through.iter_mut().for_each(Vec::clear);
        self.generators.push(generator.entries.to_vec());
        self.through.push(Vec::new());
        facets.into_iter().for_each(|facet| self.insert(facet));
    }

    pub fn insert(&mut self, facet: HullFacet<F>) {
        let number = self.facets.len() as u32;
        facet
            .generators
            .iter()
            .for_each(|&generator| self.through[generator as usize].push(number));
        self.list(facet);
    }

    /// Makes present a facet that is noted on its generators.
    fn list(&mut self, facet: HullFacet<F>) {
        self.estimates.push(&facet.normal);
        self.present.push(self.facets.len() as u32);
        self.facets.push(Some(facet));
    }
}
