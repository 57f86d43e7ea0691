//! A hull with its plans, as a checkpoint holds it.
//!
//! It holds the facets too, since finding them again would cost as much as it did the first time.

use molp_model::Real;
use molp_run::checkpoint::{CheckpointError, Decoder, Encoder};

use crate::checkpoint::Stored;
use crate::hull::{Hull, HullFacet};
use crate::image::Image;

pub fn write_vector<F: Stored>(to: &mut Encoder<'_>, vector: &[F]) {
    to.list(vector, |to, entry| entry.save(to));
}

/// Writes the generators, their plans, and the facets, each with whether it is still to be tested.
pub fn write_image<F: Stored, N: Real>(
    to: &mut Encoder<'_>,
    image: &Image<'_, F, N>,
    is_open: impl Fn(usize, &HullFacet<F>) -> bool,
) {
    let hull = &image.hull;
    to.list(hull.generators(), |to, generator| write_vector(to, generator));
    to.list(0..hull.generators().len(), |to, generator| {
        to.list(image.plan(generator), |to, plan| to.numbers(&plan));
    });
    to.size(hull.facet_count());
    for (number, facet) in (0..hull.facets_created()).filter_map(|n| Some((n, hull.facet(n)?))) {
        to.flag(is_open(number, facet));
        write_vector(to, &facet.normal.entries());
        to.list(&facet.generators, |to, &generator| to.word(generator.into()));
        to.number(&facet.depth);
    }
}

/// Reads vectors whose objectives may have been saved in other units.
pub struct ImageReader<F> {
    /// What each entry of a generator is multiplied by, and each entry of a normal.
    forwards: Vec<F>,
    backwards: Vec<F>,
    variables: usize,
}

impl<F: Stored> ImageReader<F> {
    /// For objectives to be multiplied by these factors, and plans of so many variables.
    pub fn new(factors: &[f64], variables: usize) -> Self {
        let [forwards, backwards] = [1, -1].map(|power| {
            factors.iter().map(|factor| F::of(&factor.powi(power))).chain([F::ONE]).collect()
        });
        Self { forwards, backwards, variables }
    }

    pub fn generator(&self, from: &mut Decoder) -> Result<Vec<F>, CheckpointError> {
        scaled(from, &self.forwards)
    }

    pub fn normal(&self, from: &mut Decoder) -> Result<Vec<F>, CheckpointError> {
        scaled(from, &self.backwards)
    }

    pub fn float_normal(&self, from: &mut Decoder) -> Result<Vec<f64>, CheckpointError> {
        let normal: Vec<f64> = from.numbers()?;
        from.require(normal.len() == self.backwards.len())?;
        Ok(normal.iter().zip(&self.backwards).map(|(entry, unit)| entry * unit.approx()).collect())
    }

    pub fn plan<N: Real>(&self, from: &mut Decoder) -> Result<Option<Vec<N>>, CheckpointError> {
        let plan = from.list(Decoder::numbers)?.pop();
        from.require(plan.as_ref().is_none_or(|plan| plan.len() == self.variables)).map(|()| plan)
    }

    /// Reads what follows the generators into an image. Gives the facets that are still to be tested.
    pub fn image<N: Real>(
        &self,
        from: &mut Decoder,
        generators: Vec<Vec<F>>,
        image: &mut Image<'_, F, N>,
    ) -> Result<Vec<usize>, CheckpointError> {
        let (count, listed) = (generators.len(), from.size()?);
        from.require(listed == count)?;
        image.reset(Hull::spanned_by(self.forwards.len(), generators));
        for _ in 0..count {
            image.push_plan(self.plan(from)?);
        }
        let mut open = Vec::new();
        for number in 0..from.size()? {
            open.extend(from.flag()?.then_some(number));
            let normal = self.normal(from)?;
            let generators = from.list(|from| Ok(from.index(count)? as u32))?;
            image.hull.insert(HullFacet::new(normal, generators, from.number()?));
        }
        Ok(open)
    }
}

fn scaled<F: Stored>(from: &mut Decoder, factors: &[F]) -> Result<Vec<F>, CheckpointError> {
    let vector = from.list(F::restore)?;
    from.require(vector.len() == factors.len())?;
    Ok(vector.iter().zip(factors).map(|(entry, factor)| entry.times(factor)).collect())
}
