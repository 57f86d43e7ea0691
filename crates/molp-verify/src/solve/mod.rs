//! The proof of a `solve` result: find the truth by an exact walk or face by face, then compare.

mod by_faces;
mod compare;
mod faces;
mod listing;
mod pairing;
mod start;
mod truth;
mod walk;

use compare::Comparison;
use listing::Listing;
use molp_model::Problem;
use start::start;
use truth::Truth;
use walk::Walk;

use crate::exact::{Dictionary, Model};
use crate::listed_number::{Index, ListedNumber};
use crate::status::{Status, check_conflict, check_improvement, check_unbounded, wrong};
use crate::verdict::Ending;
use crate::{Claim, Error, Flaw, Options, Part, Proof};

/// How many bases the walk explores beyond those that a result lists. This lets it say just what is
/// wrong with a result that is nearly right, without solving the whole problem for one that is not.
const MAX_UNLISTED_BASES: usize = 500;

pub fn prove(problem: &Problem, result: &[u8], options: &Options) -> Result<Proof, Ending> {
    let listing = &Listing::read(problem, result)?;
    let listed = listing.vertices();
    let lengths = [listed.len(), listing.edges.len(), listing.rays.len()];
    if listing.status == Status::Stopped && listed.is_empty() {
        return Ok(conclude(listing, Claim::Partial, lengths)?);
    }
    let dense = || Model::new(problem, &problem.criteria());
    let (truth, is_whole, model) = match by_faces::truth(problem, listing, options)? {
        Some((truth, is_whole)) => (truth, is_whole, None),
        None => {
            let model = dense()?;
            let origin = match start(&model, listed.first().map(|vertex| &vertex.x[..]), options)? {
                Ok(origin) if matches!(listing.status, Status::Solved | Status::Stopped) => origin,
                Ok(_) => return Ok(wrong(Status::Solved)?),
                Err(truth) => {
                    return Ok(conclude(listing, check_status(&model, listing, truth)?, lengths)?);
                }
            };
            let (truth, is_whole) = by_walk(&model, listing, &origin, options)?;
            (truth, is_whole, Some(model))
        }
    };
    if !listing.has_lists() {
        return Ok(conclude(listing, Claim::Counts, truth.counts())?);
    }
    let matched = Comparison::new(problem, listing, &truth).run(is_whole)?;
    if listing.faces.is_some() {
        faces::check(&model.map_or_else(dense, Ok)?, listing, &truth, &matched)?;
    }
    let claim = if listing.status == Status::Solved { Claim::Complete } else { Claim::Partial };
    Ok(conclude(listing, claim, lengths)?)
}

/// The truth near what the result lists, from an efficient basis, and whether it is all.
fn by_walk(
    model: &Model<'_>,
    listing: &Listing,
    origin: &Dictionary,
    options: &Options,
) -> Result<(Truth, bool), Error> {
    let listed = listing.vertices();
    let index = Index::new(listed.iter().map(|vertex| &vertex.x[..]));
    let mut walk = Walk {
        model,
        options,
        is_exact: listing.is_exact(),
        claimed: listing.counts.map_or(0, |counts| counts.vertices),
        is_listed: &|x: &[ListedNumber]| !listing.has_lists() || index.find(x).next().is_some(),
        // A partial result has unlisted neighbours all round, and none of them is a flaw.
        unlisted: if listing.status == Status::Solved { MAX_UNLISTED_BASES } else { 0 },
    };
    let mut truth = Truth::default();
    let mut is_whole = walk.run(origin, &mut truth);

    // The vertices of a partial result need not be connected, so each piece gets its own walk.
    let mut is_reached = vec![listing.status == Status::Solved; listed.len()];
    let mut marked = 0;
    walk.unlisted = MAX_UNLISTED_BASES;
    for (i, vertex) in listed.iter().enumerate() {
        let reached = truth.vertices[marked..].iter().flat_map(|found| index.find(&found.x));
        reached.for_each(|i| is_reached[i] = true);
        marked = truth.vertices.len();
        if !is_whole && !is_reached[i] {
            let near = start(model, Some(&vertex.x), options)?;
            is_whole = near.is_ok_and(|near| walk.run(&near, &mut truth));
        }
    }
    // A walk that was stopped has seen too little to judge by.
    options.check_stop().map(|()| (truth, is_whole))
}

/// Checks a result of a problem whose true status, `truth`, allows it no efficient vertex.
fn check_status(model: &Model<'_>, listing: &Listing, truth: Status) -> Result<Claim, Flaw> {
    if listing.status != truth {
        return wrong(truth);
    }
    if !listing.vertices().is_empty() {
        return Part::Vertices.flaw("vertices are listed, but there is no efficient vertex");
    }
    match truth {
        Status::Infeasible => {
            listing.conflict.iter().try_for_each(|conflict| check_conflict(model, conflict))?;
            Ok(Claim::Infeasible)
        }
        Status::NoEfficientSolution => {
            listing.direction.iter().try_for_each(|step| check_improvement(model, step))?;
            Ok(Claim::NoEfficientSolution)
        }
        _ => {
            for line in listing.line.iter() {
                [1, -1].into_iter().try_for_each(|way| check_unbounded(model, line, way))?;
            }
            Ok(Claim::NoVertex)
        }
    }
}

/// The proof of a claim about so many vertices, edges and rays, if the result counts the same.
fn conclude(listing: &Listing, claim: Claim, counts: [usize; 3]) -> Result<Proof, Flaw> {
    let claimed = listing.counts.map_or(counts, |c| [c.vertices, c.edges, c.rays]);
    Part::check_counts(["vertices", "edges", "rays"], claimed, counts)?;
    let (faces, [vertices, edges, rays]) = (listing.faces.as_ref().map(Vec::len), counts);
    if vertices == 0 && faces > Some(0) {
        return Part::Faces.flaw("face 0 has no vertex");
    }
    Ok(Proof { claim, vertices, edges, rays, faces, directions: None, facets: None })
}
