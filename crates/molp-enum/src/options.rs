//! How a search is run.

use std::fmt;
use std::sync::Arc;

use molp_lp::Backend;

use crate::Checkpoint;
use crate::progress::Progress;
use crate::route::Route;
use molp_run::{Budget, Callback};

/// How an edge is tested for efficiency. The results are the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// A program in the weights alone, on the reduced costs.
    #[default]
    Cone,
    /// System 11 of Kim, Thien and Thuy, decided by Phase I for every edge, in a depth-first
    /// search of the [`EfficientGraph`](crate::EfficientGraph). A run with a checkpoint, a limit on
    /// memory or [`Strategy::Reverse`] makes the same tests in a search that can be saved.
    Paper,
}

/// How the efficient vertices are visited. The results are the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Along every efficient edge, with a table of the bases that have been met. It is the fastest.
    #[default]
    Adjacency,
    /// Down a tree, with no such table. [`count`](crate::count) then needs no more memory for a
    /// billion vertices than for a thousand, and nor does [`reverse::stream`](crate::reverse::stream).
    Reverse,
}

/// Settings for a search. The default runs the cone test on all cores, to the end.
///
/// ```
/// use std::time::Duration;
///
/// let options = molp_enum::Options::new().threads(1).time_limit(Duration::from_secs(60));
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Options {
    pub(crate) strategy: Strategy,
    pub(crate) method: Method,
    pub(crate) backend: Option<Arc<dyn Backend>>,
    pub(crate) unchecked: bool,
    pub(crate) exact: bool,
    pub(crate) sparse: Option<bool>,
    pub(crate) route: Option<Arc<dyn Route>>,
    pub(crate) max_vertices: Option<u64>,
    pub(crate) checkpoint: Option<Checkpoint>,
    pub(crate) budget: Budget,
    pub(crate) on_progress: Option<Callback<Progress>>,
    pub(crate) on_trace: Option<Callback<str>>,
}

impl Options {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses how the vertices are visited.
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// Chooses the edge test.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Puts every edge to this backend, as a linear program of its own.
    ///
    /// molp's own test still decides, unless the backend is [`unchecked`](Self::unchecked). A
    /// backend that fails or differs is given the program in up to seven other orders of its rows
    /// and columns, and then the run ends with [`Error::Backend`](crate::Error::Backend). The
    /// result's [`BackendCounts`](crate::BackendCounts) tell how often that happened.
    pub fn backend(self, backend: Arc<dyn Backend>) -> Self {
        Self { backend: Some(backend), ..self }
    }

    /// Lets the backend alone decide the start and every edge, as in the paper, so that **a wrong
    /// verdict gives a wrong result**. Wrong verdicts are still counted, and a failure is an error.
    ///
    /// Without a [`backend`](Self::backend), molp's simplex is the one. Such a run cannot have a
    /// checkpoint, faces or [`Strategy::Reverse`].
    pub fn unchecked(self, unchecked: bool) -> Self {
        Self { unchecked, ..self }
    }

    /// Gives results in floats, but from decisions in exact arithmetic. To ask for exact results,
    /// ask for [`Number`](molp_model::Number)s, as in [`solve_as`](crate::solve_as).
    pub fn exact(self, exact: bool) -> Self {
        Self { exact, ..self }
    }

    /// Works on sparse factorisations or on a dense dictionary, where the default is to choose by
    /// the model's size and density. The results are the same. [`Method::Paper`], a backend, a
    /// trace and [`Strategy::Reverse`] always take the dictionary.
    pub fn sparse(self, sparse: bool) -> Self {
        Self { sparse: Some(sparse), ..self }
    }

    /// Tries this route first, unless the search resumes a walk, is a reverse search, or has a backend
    /// or a trace. If the route declines, the search walks over the bases.
    pub fn route(self, route: Arc<dyn Route>) -> Self {
        Self { route: Some(route), ..self }
    }

    /// Stops if there are more vertices than this.
    pub fn max_vertices(self, vertices: u64) -> Self {
        Self { max_vertices: Some(vertices), ..self }
    }

    /// Saves progress there, and resumes from there. The limits, the threads, the method and the
    /// backend may differ from those of the run that saved it.
    ///
    /// ```
    /// use molp_enum::{Checkpoint, Options, Status, StopReason};
    ///
    /// let mut model = molp_model::Problem::builder();
    /// let x = model.variable("x", 0..=1);
    /// model.minimize("less", x);
    /// model.maximize("more", x);
    /// let problem = model.build()?;
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("state");
    /// let options = Options::new().checkpoint(Checkpoint::new(path));
    /// let part = molp_enum::solve(&problem, &options.clone().max_vertices(1))?;
    /// assert_eq!(part.status, Status::Stopped(StopReason::VertexLimit));
    /// let whole = molp_enum::solve(&problem, &options)?;
    /// assert_eq!((whole.status, whole.counts.vertices), (Status::Solved, 2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn checkpoint(self, checkpoint: Checkpoint) -> Self {
        Self { checkpoint: Some(checkpoint), ..self }
    }

    molp_run::shared_options!(Progress);

    /// Gives `show` each tableau, direction and verdict as text for people to read. The search
    /// then runs on one thread, in fractions.
    pub fn on_trace(self, show: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { on_trace: Some(Callback::new(show)), ..self }
    }
}

impl Options {
    /// Whether each edge is a linear program of its own.
    pub(crate) fn uses_backend(&self) -> bool {
        self.method != Method::Cone || self.backend.is_some() || self.unchecked
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("strategy", &self.strategy)
            .field("method", &self.method)
            .field("backend", &self.backend.as_ref().map(|backend| backend.name()))
            .field("unchecked", &self.unchecked)
            .field("exact", &self.exact)
            .field("sparse", &self.sparse)
            .field("max_vertices", &self.max_vertices)
            .field("checkpoint", &self.checkpoint)
            .field("budget", &self.budget)
            .finish_non_exhaustive()
    }
}
