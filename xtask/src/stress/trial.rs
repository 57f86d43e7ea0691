//! One problem, solved in every way and compared with exact arithmetic.

use std::sync::Arc;
use std::time::Duration;

use molp_enum::{Solution, Status, StopReason};
use molp_frontier::{ByFaces, Engine, Frontier};
use molp_model::{Number, Problem};
use molp_pick::Hints;
use molp_report::{FrontierReport, Report, SolveReport};
use molp_verify::Verdict;

use super::compare::compare;
use super::compare_frontiers::compare_frontiers;

/// The time after which the exact frontier is given up, and the problem's frontiers are left out.
const REFERENCE_LIMIT: Duration = Duration::from_secs(10);

/// How to try a problem.
#[derive(Clone, Copy, Debug)]
pub struct Trial {
    /// The threads of each run.
    pub threads: usize,
    /// Whether the verifier must prove the default `solve` and the exact frontier.
    pub verify: bool,
    /// The time after which a walk is left out. A degenerate vertex can have too many bases to
    /// visit. With `None`, every walk must finish.
    pub walk_limit: Option<Duration>,
}

/// A trial without a disagreement.
#[derive(Clone, Copy, Debug, Default)]
pub struct Agreement {
    /// The vertices of the frontier.
    pub vertices: u64,
    /// The runs that were compared with an exact result.
    pub compared: u64,
    /// The walks and the exact frontiers that were left out.
    pub left_out: u64,
}

impl Trial {
    /// Compares `frontier` and `solve` with exact arithmetic, and names the first disagreement.
    pub fn run(&self, problem: &Problem) -> Result<Agreement, String> {
        let mut agreement = Agreement::default();
        self.frontiers(problem, &mut agreement).map_err(|fault| format!("frontier, {fault}"))?;
        self.walks(problem, &mut agreement).map_err(|fault| format!("solve, {fault}"))?;
        Ok(agreement)
    }

    fn frontiers(&self, problem: &Problem, agreement: &mut Agreement) -> Result<(), String> {
        let options = molp_frontier::Options::new().threads(self.threads);
        let exact = options.clone().engine(Engine::Inner).facets(true).time_limit(REFERENCE_LIMIT);
        let exact: Frontier<Number> =
            molp_frontier::solve_exact(problem, &exact).map_err(|e| format!("exact: {e}"))?;
        match exact.status {
            Status::Stopped(StopReason::TimeLimit) => {
                agreement.left_out += 1;
                return Ok(());
            }
            Status::Stopped(reason) => return Err(format!("exact: stopped: {reason:?}")),
            _ => {}
        }
        if self.verify {
            prove(problem, &FrontierReport::new(problem, &exact), false)?;
        }
        agreement.vertices = exact.counts.vertices;

        for engine in [None, Some(Engine::Inner), Some(Engine::Walk)] {
            let limit = self.walk_limit.filter(|_| engine == Some(Engine::Walk));
            let options = engine.into_iter().fold(options.clone(), molp_frontier::Options::engine);
            let options = limit.into_iter().fold(options, molp_frontier::Options::time_limit);
            for facets in [false, true] {
                let named = |fault: String| format!("engine {engine:?}, facets {facets}: {fault}");
                let float = molp_frontier::solve(problem, &options.clone().facets(facets))
                    .map_err(|error| named(error.to_string()))?;
                if is_out_of_time(&float.status) {
                    agreement.left_out += 1;
                    break;
                }
                compare_frontiers(problem, &float, &exact).map_err(named)?;
                agreement.compared += 1;
            }
        }
        Ok(())
    }

    /// The reference is the exact walk on a dense dictionary, which has no sparse step.
    fn walks(&self, problem: &Problem, agreement: &mut Agreement) -> Result<(), String> {
        let options = molp_enum::Options::new().threads(self.threads);
        let limited = self.walk_limit.into_iter().fold(options.clone(), |o, t| o.time_limit(t));
        let exact = molp_enum::solve_exact(problem, &limited.clone().sparse(false))
            .map_err(|error| format!("exact: {error}"))?;
        match exact.status {
            Status::Stopped(StopReason::TimeLimit) => {
                agreement.left_out += 1;
                return self.by_faces(problem, limited, None, agreement);
            }
            Status::Stopped(reason) => return Err(format!("exact: stopped: {reason:?}")),
            _ => self.by_faces(problem, limited, Some(&exact), agreement)?,
        }
        for sparse in [false, true] {
            let named = |fault: String| format!("sparse {sparse}: {fault}");
            let options = options.clone().sparse(sparse);
            let float = molp_enum::solve(problem, &options).map_err(|e| named(e.to_string()))?;
            compare(&float, &exact).map_err(named)?;
            agreement.compared += 1;
            if self.verify && !sparse {
                prove(problem, &SolveReport::new(problem, &float), false)?;
            }
        }
        let counts = molp_enum::count(problem, &options).map_err(|e| format!("count: {e}"))?.counts;
        if counts != exact.counts {
            return Err(format!("counted {counts:?}, but exactly {:?}", exact.counts));
        }
        Ok(())
    }

    /// The route by faces, against the exact walk or else its own exact form.
    fn by_faces(
        &self,
        problem: &Problem,
        options: molp_enum::Options,
        walked: Option<&Solution<Number>>,
        agreement: &mut Agreement,
    ) -> Result<(), String> {
        let options = options.route(Arc::new(ByFaces::new().always()));
        let named = |fault: String| format!("by faces: {fault}");
        let float = molp_enum::solve(problem, &options).map_err(|e| named(e.to_string()))?;
        let exact = molp_enum::solve_exact(problem, &options).map_err(|e| named(e.to_string()))?;
        if is_out_of_time(&float.status) || is_out_of_time(&exact.status) {
            agreement.left_out += 1;
            return Ok(());
        }
        [&exact]
            .into_iter()
            .chain(walked)
            .try_for_each(|exact| compare(&float, exact))
            .map_err(named)?;
        agreement.compared += 1;
        if self.verify {
            prove(problem, &SolveReport::new(problem, &float), true).map_err(named)?;
        }
        Ok(())
    }
}

fn is_out_of_time<N>(status: &Status<N>) -> bool {
    status.stop_reason() == Some(StopReason::TimeLimit)
}

fn prove(problem: &Problem, report: &impl Report, has_hints: bool) -> Result<(), String> {
    let options = molp_verify::Options::new().threads(1);
    let options = if has_hints { options.adviser(Hints::default().always()) } else { options };
    let mut json = Vec::new();
    report.write_json(&mut json).map_err(|error| error.to_string())?;
    match molp_verify::verify(problem, &json, &options) {
        Ok(Verdict::Proved(_)) => Ok(()),
        Ok(Verdict::Refuted(flaw)) => Err(format!("verify: {flaw}")),
        Err(error) => Err(format!("verify: {error}")),
    }
}
