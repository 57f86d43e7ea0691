//! The efficient set by way of the frontier, for [`molp_enum::Options::route`].

use std::time::{Duration, Instant};

use molp_enum::{Listing, Route, StopReason};
use molp_lp::certified::SparseForms;
use molp_model::{Number, Problem, Real};
use molp_run::checkpoint::Decoder;
use molp_run::{Budget, Callback, Halt, Stop, Workers};
use molp_simplex::arithmetic::{BigFloat, DoubleDouble};
use molp_simplex::model::Model;
use molp_simplex::sparse::{Certifier, State};

use super::basis::FaceBasis;
use super::choice::suits_faces;
use super::set::Search;
use super::visited::Visited;
use crate::frontier::Frontier;
use crate::options::{FaceDetail, Options};
use crate::{Error, solve, solve_exact};

/// With more than two objectives and a larger frontier than this, its facets cost more than a walk.
const MAX_FRONTIER: u64 = 20_000;
/// A run that is stopped while it finds the faces lists vertices of those it has for this long.
const LISTING_AFTER_STOP: Duration = Duration::from_millis(200);

type Solver<N> = fn(&Problem, &Options) -> Result<Frontier<N>, Error>;

/// Lists the efficient set face by face, at a cost that follows its vertices and edges rather than
/// its bases. It declines the models that a walk over the bases does better on.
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

    /// The options of the frontier that gives the faces.
    fn options(&self, problem: &Problem, budget: Budget) -> Options {
        let on_face = self.on_face.clone().unwrap_or_else(|| Callback::new(|_| {}));
        Options {
            faces: FaceDetail::Bases(on_face),
            max_vertices: (problem.objectives().len() > 2).then_some(MAX_FRONTIER),
            ..Options::new().counts_only(true).budget(budget)
        }
    }

    fn list<N: Real>(
        &self,
        problem: &Problem,
        listing: &mut Listing<'_, N>,
        mut saved: Option<Decoder>,
        solver: Solver<N>,
    ) -> Result<bool, Error> {
        let (model, mut stop, began) =
            (Model::from(problem), listing.budget().stop(), Instant::now());
        let (mut faces, mut visited, mut early_stop) = (Vec::new(), Visited::default(), None);
        if let Some(from) = &mut saved {
            let (variables, vertices) = (model.bounds.len(), listing.counts().vertices as usize);
            faces = from.list(|from| FaceBasis::restore(from, variables))?;
            visited = Visited::restore(from, 2 * variables, vertices)?;
            let is_whole = from.is_empty();
            from.require(is_whole && visited.faces() <= faces.len())?;
        } else if problem.cone().is_some()
            || !self.takes_any && !suits_faces(problem, &model, listing.budget())
        {
            return Ok(false);
        }

        if faces.is_empty() {
            let Ok(frontier) =
                solver(problem, &self.options(problem, listing.budget().left(began)))
            else {
                return Ok(false);
            };
            early_stop = frontier
                .status
                .stop_reason()
                .filter(|reason| matches!(reason, StopReason::TimeLimit | StopReason::Interrupted));
            faces = frontier.face_bases.unwrap_or_default();
            // The search for the faces saves nothing. If its time runs out twice, the walk takes over.
            let is_repeated = saved.is_some() && early_stop == Some(StopReason::TimeLimit);
            if is_repeated || faces.is_empty() && early_stop.is_none() {
                return Ok(false);
            } else if early_stop.is_some() {
                faces.truncate(if listing.keeps_checkpoint() { 0 } else { usize::MAX });
                stop = Stop::new(Some(LISTING_AFTER_STOP), None);
            }
        }

        let workers = Workers::new(listing.budget().threads.map_or(0, usize::from));
        let forms = SparseForms::new(model);
        let largest =
            |terms: &[(u32, f64)]| terms.iter().fold(1.0, |size, (_, cost)| cost.abs().max(size));
        let largest_costs =
            &Vec::from_iter(forms.float.terms().skip(problem.constraints().len()).map(largest));
        let (model, faces) = (&forms.model, &faces[..]);
        let mut search =
            Search { model, largest_costs, faces, listing, visited, workers, stop, failure: None };
        if saved.is_none() {
            search.save()?;
        }
        match search_faces(&mut search, &forms) {
            Ok(()) => early_stop.into_iter().for_each(|reason| search.listing.stop(reason)),
            Err(Halt::Unsettled) => return Err(Error::Numerical),
            Err(Halt::Stopped) if search.stop.check().is_ok() => {
                search.listing.stop(StopReason::MemoryLimit);
            }
            Err(Halt::Stopped) => search.listing.stop(early_stop.unwrap_or(search.stop.reason())),
        }
        match search.failure.take() {
            Some(failure) => Err(failure),
            None if early_stop.is_some() && !faces.is_empty() => Ok(true),
            None => search.save().map(|()| true),
        }
    }
}

/// Searches each face that is not done, in the first arithmetic that leaves no doubt.
fn search_faces<N: Real>(
    search: &mut Search<'_, '_, N>,
    forms: &SparseForms<'_>,
) -> Result<(), Halt> {
    let mut states = vec![State::Basic; forms.model.bounds.len()];
    let (mut double, mut long, mut exact) = (None, None, None);
    for (index, face) in search.faces.iter().enumerate() {
        face.apply(&mut states);
        let mut ending =
            if index + 1 < search.visited.faces() { Ok(()) } else { Err(Halt::Unsettled) };
        if const { !N::EXACT } && ending == Err(Halt::Unsettled) {
            let certifier =
                double.get_or_insert_with(|| Certifier::new(forms.fine::<DoubleDouble>()));
            ending = search.search_face(certifier, index, &states);
        }
        if const { !N::EXACT } && ending == Err(Halt::Unsettled) {
            let certifier = long.get_or_insert_with(|| Certifier::new(forms.fine::<BigFloat>()));
            ending = search.search_face(certifier, index, &states);
        }
        if ending == Err(Halt::Unsettled) {
            let certifier = exact.get_or_insert_with(|| Certifier::new(forms.fine::<Number>()));
            ending = search.search_face(certifier, index, &states);
        }
        ending?;
    }
    Ok(())
}

impl Route for ByFaces {
    fn in_floats(
        &self,
        problem: &Problem,
        listing: &mut Listing<'_, f64>,
        saved: Option<Decoder>,
    ) -> Result<bool, Error> {
        self.list(problem, listing, saved, solve)
    }

    fn in_fractions(
        &self,
        problem: &Problem,
        listing: &mut Listing<'_, Number>,
        saved: Option<Decoder>,
    ) -> Result<bool, Error> {
        self.list(problem, listing, saved, solve_exact)
    }
}
