//! How a frontier is computed.

use std::sync::Arc;
use std::time::Duration;

use molp_enum::Checkpoint;
use molp_lp::Solver;
use molp_run::{Budget, Callback};

/// The method that finds the frontier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Pivot from each efficient basis to the next. It solves no program for a vertex and builds no
    /// facets, and so wins by orders of magnitude when there are few bases for each vertex.
    Walk,
    /// Grow the hull of the points found, one linear program at a time. It wins where
    /// vertices are few and bases many, and only it can approximate.
    Inner,
}

/// How far a run has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The engine at work.
    pub engine: Engine,
    /// The points found.
    pub found: u64,
    /// The bases or facets that are still to be examined.
    pub pending: u64,
    /// The [gap](crate::Frontier::gap) so far, once there is a bound on it.
    pub gap: Option<f64>,
    /// The time since the run began.
    pub elapsed: Duration,
}

/// What is wanted of the maximal efficient faces.
#[derive(Clone, Debug, Default)]
pub(crate) enum FaceDetail {
    #[default]
    Nothing,
    Limits,
    Ranges,
    /// Their bases, from which their vertices are listed. The function is told each one's dimension.
    Bases(Callback<usize>),
}

/// Settings for a run. The default finds every vertex and direction on all cores.
///
/// ```
/// let options = molp_frontier::Options::new().facets(true).epsilon(0.01);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) engine: Option<Engine>,
    pub(crate) facets: bool,
    pub(crate) duals: bool,
    pub(crate) faces: FaceDetail,
    pub(crate) counts_only: bool,
    pub(crate) epsilon: f64,
    pub(crate) gap: f64,
    pub(crate) omits_plans: bool,
    pub(crate) solver: Option<Arc<dyn Solver>>,
    pub(crate) max_vertices: Option<u64>,
    pub(crate) checkpoint: Option<Checkpoint>,
    pub(crate) budget: Budget,
    pub(crate) on_progress: Option<Callback<Progress>>,
}

impl Options {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses this engine, where the default is to choose and to change over if need be. The walk
    /// still switches to the inner approximation when the feasible set has no vertex to walk on.
    pub fn engine(self, engine: Engine) -> Self {
        Self { engine: Some(engine), ..self }
    }

    /// Lists the facets too.
    pub fn facets(self, facets: bool) -> Self {
        Self { facets, ..self }
    }

    /// Describes the maximal efficient faces too, if the frontier is whole. With `ranges`, each also
    /// has the range of every variable over it.
    pub fn faces(self, ranges: bool) -> Self {
        Self { faces: if ranges { FaceDetail::Ranges } else { FaceDetail::Limits }, ..self }
    }

    pub(crate) fn wants_faces(&self) -> bool {
        !matches!(self.faces, FaceDetail::Nothing)
    }

    /// Whether every vertex must be in the hull.
    pub(crate) fn needs_hull(&self) -> bool {
        self.facets || self.wants_faces()
    }

    /// Gives each listed facet its [`duals`](crate::Facet::duals), for one more linear program each.
    pub fn duals(self, duals: bool) -> Self {
        Self { duals, ..self }
    }

    /// Gives the counts, the ideal point and the nadir point, but no lists.
    pub fn counts_only(self, counts_only: bool) -> Self {
        Self { counts_only, ..self }
    }

    /// Allows the true image to reach this far past the returned one, along the ordering cone's
    /// interior vector. Anything but a positive, finite number allows nothing.
    pub fn epsilon(self, epsilon: f64) -> Self {
        Self { epsilon: if epsilon.is_finite() { epsilon.max(0.0) } else { 0.0 }, ..self }
    }

    /// Allows the true image to be better than the returned one by this share of each objective's
    /// range. That is its spread over the plans that each optimise one objective first, and the
    /// others in their order. If some objective has no best value, the whole frontier is found.
    /// Anything but a positive, finite number allows nothing. With an [`epsilon`](Self::epsilon)
    /// too, the result keeps to both.
    pub fn gap(self, gap: f64) -> Self {
        Self { gap: if gap.is_finite() { gap.max(0.0) } else { 0.0 }, ..self }
    }

    /// Gives each vertex a plan, as by default, or saves their time and memory.
    pub fn plans(self, plans: bool) -> Self {
        Self { omits_plans: !plans, ..self }
    }

    /// Has this solver propose the optimal bases, in place of molp's own simplex. They are certified
    /// all the same. The engine is then the inner approximation, unless another is asked for.
    pub fn solver(self, solver: Arc<dyn Solver>) -> Self {
        Self { solver: Some(solver), ..self }
    }

    pub(crate) fn keeps_plans(&self) -> bool {
        !self.counts_only && !self.omits_plans
    }

    pub(crate) fn is_approximate(&self) -> bool {
        self.epsilon > 0.0 || self.gap > 0.0
    }

    /// Stops if there are more vertices than this.
    pub fn max_vertices(self, vertices: u64) -> Self {
        Self { max_vertices: Some(vertices), ..self }
    }

    /// Saves progress there, and resumes from there. The limits and the threads may differ from
    /// those of the run that saved it.
    pub fn checkpoint(self, checkpoint: Checkpoint) -> Self {
        Self { checkpoint: Some(checkpoint), ..self }
    }

    molp_run::shared_options!(Progress);
}
