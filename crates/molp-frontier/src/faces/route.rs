//! The efficient set by way of the frontier, for [`molp_enum::Options::route`].

use molp_enum::{Listing, Route};
use molp_model::{Number, Problem};
use molp_run::{Budget, Callback};
use molp_simplex::model::Model;

use crate::frontier::Frontier;
use crate::options::{FaceDetail, Options};
use crate::{Error, solve, solve_exact};

/// It takes models of at least so many cells, of which at most one in `SPARSE` has a coefficient.
const MIN_CELLS: usize = 2_000;
const SPARSE: usize = 8;
/// With more objectives, or with more than two and a larger frontier, its facets cost more than a walk.
const MAX_OBJECTIVES: usize = 4;
const MAX_FRONTIER: u64 = 20_000;

/// Lists the efficient set face by face, at a cost that follows its vertices and edges rather than
/// its bases. It declines small and dense models, and faces with too many vertices.
///
/// ```
/// # use molp_frontier::molp_model::{Format, Problem};
/// # let text = "Minimize\n cost: 2 x + y\n salt: x + 3 y\nSubject To\n need: x + y >= 1\nEnd";
/// # let problem = Problem::parse(text, Format::Lp)?;
/// let route = std::sync::Arc::new(molp_frontier::ByFaces::new());
/// let solution = molp_enum::solve(&problem, &molp_enum::Options::new().route(route))?;
/// assert_eq!(solution.counts.vertices, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ByFaces {
    takes_any: bool,
    on_face: Option<Callback<usize>>,
}

impl ByFaces {
    /// The route for the models that it suits.
    pub fn new() -> Self {
        Self::default()
    }

    /// The same for a model of any size and density.
    pub fn always(self) -> Self {
        Self { takes_any: true, ..self }
    }

    /// Calls `report` with the dimension of each face, before it lists that face's vertices.
    pub fn on_face(self, report: impl Fn(usize) + Send + Sync + 'static) -> Self {
        Self { on_face: Some(Callback::new(move |dimension| report(*dimension))), ..self }
    }

    fn list<N>(
        &self,
        problem: &Problem,
        budget: &Budget,
        counts_only: bool,
        search: fn(&Problem, &Options) -> Result<Frontier<N>, Error>,
    ) -> Option<Listing<N>> {
        let (model, objectives) = (Model::from(problem), problem.objectives().len());
        let coefficients: usize = model.rows.iter().map(|terms| terms.len()).sum();
        let suits =
            model.cells() >= MIN_CELLS.max(SPARSE * coefficients) && objectives <= MAX_OBJECTIVES;
        if !suits && !self.takes_any || problem.cone().is_some() {
            return None;
        }
        let faces =
            FaceDetail::Vertices(self.on_face.clone().unwrap_or_else(|| Callback::new(|_| {})));
        let max_vertices = (objectives > 2).then_some(MAX_FRONTIER);
        let options = Options {
            faces,
            max_vertices,
            counts_only,
            ..Options::new().plans(false).budget(budget.clone())
        };
        search(problem, &options).ok()?.listing
    }
}

impl Route for ByFaces {
    fn in_floats(
        &self,
        problem: &Problem,
        budget: &Budget,
        counts_only: bool,
    ) -> Option<Listing<f64>> {
        self.list(problem, budget, counts_only, solve)
    }

    fn in_fractions(
        &self,
        problem: &Problem,
        budget: &Budget,
        counts_only: bool,
    ) -> Option<Listing<Number>> {
        self.list(problem, budget, counts_only, solve_exact)
    }
}
