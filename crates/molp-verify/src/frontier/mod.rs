//! The proof of a `frontier` result. A whole one is compared with the true image. Of any other,
//! the points must be attained, and the true image must keep within the error bound of their hull.

mod compare;
mod facets;
pub mod hull;
pub mod image;
mod listing;
pub mod optimizer;
mod plans;
pub mod points;
mod sign;

use compare::{Extremes, check_ranges, numbers, tuple};
use hull::{Hull, Kind, Vector, coordinates, generator};
use image::{Image, cone_at};
use listing::{Counts, Listing, costs};
use molp_model::{Number, Problem, Real};
use optimizer::Optimizer;

use crate::listed_number::RELATIVE_TOLERANCE;
use crate::options::ProgressReporter;
use crate::status::{Status, check_conflict, check_improvement};
use crate::verdict::Ending;
use crate::{Claim, Flaw, Options, Part, Proof};

pub fn prove(problem: &Problem, result: &[u8], options: &Options) -> Result<Proof, Ending> {
    let listing = &Listing::read(problem, result)?;
    let listed = listing.vertices();
    let mut optimizer = Optimizer::new(problem, options).with_stored(&listing.hints);
    let mut counts = Counts {
        vertices: listed.len(),
        directions: listing.directions.len(),
        facets: listing.facets.as_ref().map(Vec::len).or(listing.counts.facets.map(|_| 0)),
    };
    let mut points =
        listed.iter().filter(|_| !listing.is_whole()).map(|v| v.generator(problem, Kind::Point));
    let start = points.next();

    // With no bound, a stopped run claims nothing of what it has not found.
    if listing.status == Status::Stopped && listing.error_bound.is_none() {
        plans::check(problem, listing)?;
        check_ranges(problem, listing, listed, &listing.directions)?;
        if let Some(start) = start.filter(|_| listing.facets.is_some()) {
            let steps = listing.directions.iter().filter(|direction| direction.x.is_some());
            let mut hull = cone_at(problem, start);
            steps
                .map(|step| step.generator(problem, Kind::Direction))
                .chain(points)
                .for_each(|g| hull.add(g));
            facets::check(problem, listing, &hull)?;
        }
        return conclude(listing, Claim::Partial, counts);
    }

    let mut image = match Image::recession(&mut optimizer, start)? {
        Some(image) if image.status() == Status::Solved => image,
        other => {
            let truth = other.map(|image| (image.status(), image.hull));
            return conclude(listing, check_status(&optimizer, listing, truth)?, counts);
        }
    };
    if !matches!(listing.status, Status::Solved | Status::Stopped) {
        wrong_status::<()>(Status::Solved)?;
    }
    let mut progress = ProgressReporter::new(options, listing.counts.vertices);
    let mut tick = |hull: &Hull| progress.tick(hull.generators.len().min(listing.counts.vertices));

    let claim = if listing.is_whole() {
        image
            .complete(listed.iter().map(|vertex| costs(problem, &vertex.y)).collect(), &mut tick)?;
        let truth = Extremes::of(problem, &image.hull, listing.is_exact());
        if listing.has_lists() {
            truth.check_vertices(listed)?;
            truth.check_directions(problem, &listing.directions)?;
        } else {
            let facets = counts.facets.map(|_| image.hull.facets().count());
            counts = Counts {
                vertices: truth.vertices.len(),
                directions: truth.directions.len(),
                facets,
            };
        }
        check_ranges(problem, listing, &truth.vertices, &truth.directions)?;
        if listing.has_lists() { Claim::Complete } else { Claim::Counts }
    } else {
        for point in points {
            image.hull.add(point);
            tick(&image.hull);
        }
        let hull = Extremes::of(problem, &image.hull, listing.is_exact());
        hull.check_directions(problem, &listing.directions)?;
        check_bound(problem, listing, &mut image)?;
        check_ranges(problem, listing, listed, &listing.directions)?;
        if listing.status == Status::Solved { Claim::Approximate } else { Claim::Partial }
    };
    plans::check(problem, listing)?;
    facets::check(problem, listing, &image.hull)?;
    conclude(listing, claim, counts)
}

/// No point of the true image is more than the bound beyond a facet, along the interior vector.
fn check_bound(
    problem: &Problem,
    listing: &Listing,
    image: &mut Image<'_, '_>,
) -> Result<(), Ending> {
    let bound = listing.error_bound.unwrap_or_default();
    if listing.vertices().is_empty() {
        Part::Vertices.flaw::<()>("there is an error bound, but no vertex")?;
    }
    // A run may have ended at its gap instead.
    if listing.status == Status::Solved
        && listing.gap.is_none()
        && bound > listing.epsilon.unwrap_or_default()
    {
        Part::ErrorBound.flaw::<()>(format!("the error bound {bound} is more than `epsilon`"))?;
    }
    // The bound is a float even among fractions.
    let stretch = bound.to_number() * (1.0 + RELATIVE_TOLERANCE).to_number();
    let step: Vec<Number> = problem.order().interior().iter().map(|c| c * &stretch).collect();
    let is_too_far = |normal: &Vector, point: &Vector| {
        let moved: Vec<Number> = coordinates(point).iter().zip(&step).map(|(y, c)| y + c).collect();
        facets::side(normal, &generator(&moved, Kind::Point), listing.is_exact()).is_lt()
    };
    while let Some(points) = image.find_beyond(is_too_far)? {
        if let Some(point) = points.first() {
            let y = tuple(&numbers(problem, &coordinates(point), listing.is_exact()));
            Part::ErrorBound.flaw::<()>(format!(
                "a plan attains {y}, which is not within {bound} of the result"
            ))?;
        }
    }
    Ok(())
}

/// Checks the result of a problem whose image is empty or has no vertex.
fn check_status(
    optimizer: &Optimizer<'_>,
    listing: &Listing,
    image: Option<(Status, Hull)>,
) -> Result<Claim, Ending> {
    let truth = image.as_ref().map_or(Status::Infeasible, |(status, _)| *status);
    if listing.status != truth {
        wrong_status::<()>(truth)?;
    }
    if listing.vertices().len() + listing.directions.len() > 0 {
        Part::Vertices.flaw::<()>("vertices or directions are listed, but there is no frontier")?;
    }
    let Some((_, hull)) = image else {
        if let Some(conflict) = &listing.conflict {
            check_conflict(optimizer.model()?, conflict)?;
        }
        return Ok(Claim::Infeasible);
    };
    if truth == Status::NoEfficientSolution {
        if let Some(step) = &listing.direction {
            check_improvement(optimizer.model()?, step)?;
        }
        return Ok(Claim::NoEfficientSolution);
    }
    if let Some(line) = &listing.line {
        let along = generator(&costs(optimizer.problem, line), Kind::Direction);
        let crosses = |normal| facets::side(normal, &along, line[0].is_exact()).is_ne();
        if along.iter().all(|e| e.is_zero()) || hull.facets().any(|f| crosses(&f.normal)) {
            Part::Status.flaw::<()>("the status is right, but the image does not hold its line")?;
        }
    }
    Ok(Claim::NoVertex)
}

fn wrong_status<T>(truth: Status) -> Result<T, Flaw> {
    match truth {
        Status::Solved => Part::Status.flaw("the status is not right: the frontier has vertices"),
        _ => crate::status::wrong(truth),
    }
}

/// The proof of a claim about so many vertices, directions and facets, if the result counts the
/// same.
fn conclude(listing: &Listing, claim: Claim, counts: Counts) -> Result<Proof, Ending> {
    let all = |c: Counts| [c.vertices, c.directions, c.facets.unwrap_or_default()];
    Part::check_counts(["vertices", "directions", "facets"], all(listing.counts), all(counts))?;
    let Counts { vertices, directions, facets } = counts;
    if vertices == 0 && facets > Some(0) {
        Part::Facets.flaw::<()>("facet 0 has no vertex")?;
    }
    let directions = Some(directions);
    Ok(Proof { claim, vertices, edges: 0, rays: 0, faces: None, directions, facets })
}
