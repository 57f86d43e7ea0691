//! The result: the upper image, by its vertices, directions and facets.

use std::fmt;
use std::sync::{Arc, OnceLock};

use molp_enum::{Limit, Status};
use molp_run::sort_by;

use crate::faces::FaceBasis;
use crate::options::Engine;
use crate::plans::Plans;

/// The upper image: every vector of objective values that some plan attains or betters.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frontier<N = f64> {
    /// How the run ended. With [`Status::NoVertex`] the image holds a line, and the status gives
    /// its direction in the objectives.
    pub status: Status<N>,
    /// How much it found.
    pub counts: Counts,
    /// The vertices, sorted by `y`.
    pub vertices: Vec<Point<N>>,
    /// The extreme directions, the ordering cone's included, sorted by `y`.
    pub directions: Vec<Direction<N>>,
    /// The facets, if they were asked for. The face at infinity is not among them.
    pub facets: Vec<Facet<N>>,
    /// Each objective's best value among the nondominated points, or `None` if it has no best.
    pub ideal: Vec<Option<N>>,
    /// Each objective's worst value among them, or `None` if it has no worst.
    pub nadir: Vec<Option<N>>,
    /// How far the true image can reach past this one, along the ordering cone's interior vector.
    /// It is 0 for a whole frontier, and `None` if a stopped run has no bound yet.
    pub error_bound: Option<f64>,
    /// The error that the options allowed.
    pub epsilon: f64,
    /// How far it can reach past this one in every objective, as a share of that objective's range.
    /// It is 0 and `None` as `error_bound` is. The ranges are those of [`gap`](crate::Options::gap)
    /// if the options set one, and else those of the points found.
    pub gap: Option<f64>,
    /// Whether the vertices have plans.
    pub has_plans: bool,
    /// The engine that gave this result.
    pub engine: Engine,
    /// The maximal efficient faces, if they were asked for and the frontier is whole.
    pub faces: Option<Vec<EfficientFace<N>>>,
    /// The basis of each of those faces, if `solve` is to list them. A stop leaves only some.
    pub(crate) face_bases: Option<Vec<FaceBasis<N>>>,
}

/// A maximal face of the feasible set on which every plan is efficient.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EfficientFace<N = f64> {
    /// Weights under which just these plans are optimal, with maximised objectives negated.
    pub weights: Vec<N>,
    /// Its dimension in the variables.
    pub dimension: usize,
    /// The limits that all its plans are on, equations aside. Any feasible plan on them all is in it.
    pub tight: Vec<Limit>,
    /// If asked for, each variable's least and greatest value on it. `None` stands for no end.
    pub ranges: Option<Vec<[Option<N>; 2]>>,
}

impl<N> Frontier<N> {
    pub(crate) fn empty(status: Status<N>, engine: Engine) -> Self {
        let (counts, vertices, directions, facets, ideal, nadir) = Default::default();
        Self {
            status,
            counts,
            vertices,
            directions,
            facets,
            ideal,
            nadir,
            error_bound: None,
            epsilon: 0.0,
            gap: None,
            has_plans: true,
            engine,
            faces: None,
            face_bases: None,
        }
    }

    /// A walk's frontier has no error if it is whole, and else no bound on it.
    pub(crate) fn with_bound_if_solved(self) -> Self {
        let bound = matches!(self.status, Status::Solved).then_some(0.0);
        Self { error_bound: bound, gap: bound, ..self }
    }

    /// Adds the vertices that a stopped walk found and this has not. More points keep the bounds.
    pub(crate) fn with_vertices_of(mut self, walked: Self) -> Self
    where
        N: PartialOrd,
    {
        let order = |a: &Point<N>, b: &Point<N>| {
            a.y().partial_cmp(b.y()).unwrap_or(std::cmp::Ordering::Equal)
        };
        self.vertices
            .retain(|own| walked.vertices.binary_search_by(|other| order(other, own)).is_err());
        self.vertices.extend(walked.vertices);
        sort_by(&mut self.vertices, order);
        self
    }
}

/// The size of a frontier.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// The vertices.
    pub vertices: u64,
    /// The extreme directions.
    pub directions: u64,
    /// The facets, if they were asked for.
    pub facets: Option<u64>,
}

/// A vertex of the image, with a plan that attains it.
#[derive(Clone)]
pub struct Point<N = f64> {
    y: Box<[N]>,
    /// The list that holds its plan, and its index there.
    source: Option<(Arc<Plans<N>>, usize)>,
    x: OnceLock<Box<[N]>>,
}

impl<N> Point<N> {
    pub(crate) fn new(y: Vec<N>, source: Option<(Arc<Plans<N>>, usize)>) -> Self {
        Self { y: y.into(), source, x: OnceLock::new() }
    }

    /// The value of each objective in its own sense, constant included.
    pub fn y(&self) -> &[N] {
        &self.y
    }

    /// The value of each variable. It is empty if the run kept no [plans](crate::Options::plans).
    ///
    /// Plans are held as their differences, and this keeps the whole plan from then on. To go
    /// through many plans of a large model, use [`Point::plan`].
    pub fn x(&self) -> &[N] {
        self.x.get_or_init(|| self.plan().into())
    }

    /// The same values, which the point does not keep.
    pub fn plan(&self) -> Vec<N> {
        self.source.as_ref().map(|(plans, index)| plans.get(*index)).unwrap_or_default()
    }

    /// The list that holds its plan.
    pub(crate) fn plans(&self) -> Option<&Arc<Plans<N>>> {
        self.source.as_ref().map(|(plans, _)| plans)
    }
}

impl<N: PartialEq> PartialEq for Point<N> {
    fn eq(&self, other: &Self) -> bool {
        self.y == other.y && self.plan() == other.plan()
    }
}

impl<N: fmt::Debug> fmt::Debug for Point<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Point").field("y", &self.y).field("x", &self.plan()).finish()
    }
}

/// A direction in which the image goes on for ever.
#[derive(Clone, Debug, PartialEq)]
pub struct Direction<N = f64> {
    pub(crate) y: Vec<N>,
    pub(crate) x: Option<Vec<N>>,
}

impl<N> Direction<N> {
    /// The change in each objective. The largest is 1 or -1.
    pub fn y(&self) -> &[N] {
        &self.y
    }

    /// A change in the variables that makes it, and that keeps any plan feasible. A direction of
    /// the ordering cone has none, since it only leads to worse points.
    pub fn x(&self) -> Option<&[N]> {
        self.x.as_deref()
    }
}

/// A side of the image: `normal · y ≥ offset` holds for all its points.
#[derive(Clone, Debug, PartialEq)]
pub struct Facet<N = f64> {
    pub(crate) normal: Vec<N>,
    pub(crate) offset: N,
    pub(crate) duals: Vec<N>,
    pub(crate) vertices: Vec<usize>,
    pub(crate) directions: Vec<usize>,
}

impl<N> Facet<N> {
    /// The factor on each objective's value. Their sizes add up to 1.
    pub fn normal(&self) -> &[N] {
        &self.normal
    }

    /// The least value of `normal · y`.
    pub fn offset(&self) -> &N {
        &self.offset
    }

    /// For each constraint, how fast the least `normal · y` of any plan rises with its bound. It is
    /// empty unless the run was asked for [`duals`](crate::Options::duals) and was not stopped.
    pub fn duals(&self) -> &[N] {
        &self.duals
    }

    /// The indices of the vertices on it, in rising order.
    pub fn vertices(&self) -> &[usize] {
        &self.vertices
    }

    /// The indices of the directions along it, in rising order.
    pub fn directions(&self) -> &[usize] {
        &self.directions
    }
}
