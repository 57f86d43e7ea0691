//! The efficient set of a sparse model, from its upper image and with no walk over bases.
//!
//! A plan is efficient exactly when it is optimal under the weights of a nondominated face of the image.
//! A hinted basis describes all the plans that are optimal under such weights.

mod face;
mod factor;
mod weights;

use face::Face;
use molp_model::Problem;

use super::listing::Listing;
use super::truth::Truth;
use crate::exact::as_cost;
use crate::frontier::image::Image;
use crate::frontier::optimizer::Optimizer;
use crate::options::ProgressReporter;
use crate::status::Status;
use crate::{Error, Options};

/// How many vertices it finds beyond the number that a result lists, before it has seen enough.
const MAX_UNLISTED: usize = 500;

/// The truth, and whether it is all. `None` if the hints do not give it, or the result is not whole.
pub fn truth(
    problem: &Problem,
    listing: &Listing,
    options: &Options,
) -> Result<Option<(Truth, bool)>, Error> {
    let suits = options.adviser.as_ref().is_some_and(|adviser| adviser.suits_faces(problem));
    if !suits || listing.status != Status::Solved || problem.cone().is_some() {
        return Ok(None);
    }
    let mut optimizer = Optimizer::new(problem, options);
    let image = if optimizer.has_hints() { Image::recession(&mut optimizer, None)? } else { None };
    let Some(mut image) = image.filter(|image| image.status() == Status::Solved) else {
        return Ok(None);
    };
    let listed = listing.vertices().iter().map(|vertex| {
        problem.objectives().iter().zip(&vertex.y).map(|(o, y)| as_cost(o, y.number())).collect()
    });
    let mut progress = ProgressReporter::new(options, listing.counts.map_or(0, |c| c.vertices));
    image.complete(listed.collect(), &mut |_| progress.tick(0))?;

    let is_exact = listing.has_lists().then(|| listing.is_exact());
    let most = is_exact.map_or(usize::MAX, |_| listing.vertices().len() + MAX_UNLISTED);
    let (mut truth, all) = (Truth::default(), weights::of_efficient_faces(&image.hull, options)?);
    for batch in all.chunks(optimizer.batch()) {
        let batch = Vec::from_iter(batch.iter().map(Vec::as_slice));
        for face in optimizer.with_hints(&batch, &|model, hint, weights, digits| {
            Face::of(problem, model, (hint, weights), digits, is_exact, &options.stop)
        })? {
            let Some(face) = face else { return Ok(None) };
            if !add(&face, &mut truth, most, options)? {
                return Ok(Some((truth, false)));
            }
            progress.tick(truth.vertices.len());
        }
    }
    Ok(Some((truth, true)))
}

/// Adds each choice of one vertex from every factor, with its edges and rays. False if it leaves off
/// at more than `most` vertices.
fn add(face: &Face, truth: &mut Truth, most: usize, options: &Options) -> Result<bool, Error> {
    let (mut choice, mut numbers) = (vec![0; face.factors.len()], Vec::new());
    while truth.vertices.len() <= most {
        options.check_stop()?;
        let (number, mut stride) = (truth.add(face.vertex(&choice)), 1);
        for (factor, &own) in face.factors.iter().zip(&choice) {
            for &earlier in factor[own].neighbours.iter().filter(|&&other| other < own) {
                truth.join(number, numbers[numbers.len() - stride * (own - earlier)]);
            }
            stride = stride.saturating_mul(factor.len());
        }
        numbers.push(number);
        let next = (0..choice.len()).find(|&k| choice[k] + 1 < face.factors[k].len());
        let Some(next) = next else { return Ok(true) };
        choice[..next].fill(0);
        choice[next] += 1;
    }
    Ok(false)
}
