//! Whether an efficient set is better listed face by face than by a walk over its bases.

use std::time::Duration;

use molp_enum::StopReason;
use molp_model::{Number, Problem};
use molp_run::Budget;
use molp_simplex::model::Model;

/// A model goes by faces at once if it has at least so many cells, a coefficient in at most one in
/// `SPARSE`, and at most so many objectives.
const MIN_CELLS: usize = 2_000;
const SPARSE: usize = 8;
const FEW_OBJECTIVES: usize = 4;
/// So does any with two objectives and so many cells, since each step of the walk passes over them all.
const MANY_CELLS: usize = 200_000;
/// With more objectives than this, the frontier's facets cost more than any walk.
const MAX_OBJECTIVES: usize = 8;
/// A model with a coefficient in over one cell in this many, and with no equation, is seldom degenerate.
const DENSE: usize = 3;
/// Any other is walked on trial, up to so many vertices, for each of these milliseconds in turn.
const TRIAL_VERTICES: u64 = 30;
const TRIAL_TIMES: [u64; 5] = [20, 100, 500, 2_500, 12_500];
/// A model that has no first basis by then is left to the walk, since each trial starts afresh.
const START_TIME: u64 = 500;
/// The trial is judged once it has met so many bases, by whether it has met so many for each vertex.
const TRIAL_BASES: u64 = 100;
const BASES_PER_VERTEX: u64 = 10;

pub fn suits_faces(problem: &Problem, model: &Model<'_, Number>, budget: &Budget) -> bool {
    let (cells, objectives) = (model.cells(), problem.objectives().len());
    let coefficients = model.coefficients();
    let is_sparse = cells >= MIN_CELLS.max(SPARSE * coefficients);
    if is_sparse && objectives <= FEW_OBJECTIVES || objectives == 2 && cells >= MANY_CELLS {
        return true;
    }
    let mut rows = problem.constraints().iter().map(|row| row.bounds());
    let has_equation = rows.any(|bounds| bounds.lower.is_some() && bounds.lower == bounds.upper);
    objectives <= MAX_OBJECTIVES
        && (has_equation || cells >= DENSE * coefficients)
        && is_walk_wasteful(problem, budget)
}

fn is_walk_wasteful(problem: &Problem, budget: &Budget) -> bool {
    let options =
        molp_enum::Options::new().budget(budget.clone()).threads(1).max_vertices(TRIAL_VERTICES);
    for milliseconds in TRIAL_TIMES {
        let time = Duration::from_millis(milliseconds);
        // The trials leave most of a short limit to the search itself.
        let time = budget.time_limit.map_or(time, |limit| time.min(limit / 10));
        let Ok(trial) = molp_enum::count(problem, &options.clone().time_limit(time)) else { break };
        match trial.status.stop_reason() {
            Some(_) if trial.bases >= TRIAL_BASES => {
                return trial.bases >= BASES_PER_VERTEX * trial.counts.vertices;
            }
            Some(StopReason::TimeLimit) if trial.bases > 0 || milliseconds < START_TIME => {}
            _ => break,
        }
    }
    false
}
