//! The result: nondominated points, and for a mixed model the segments between them.

use molp_enum::Status;
use molp_run::sort_by;

/// Nondominated points, each with a plan.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Front<N = f64> {
    /// How the run ended. An infeasible status names no limits if only integrality is in the way.
    pub status: Status<N>,
    /// How much of the front a solved result holds.
    pub extent: Extent,
    /// The points, sorted by `y`.
    pub points: Vec<Point<N>>,
    /// For a mixed model with two objectives, the stretches on which every point is nondominated.
    pub segments: Vec<Segment<N>>,
    /// The integer programs that this run solved.
    pub programs: u64,
}

/// How much of the front a result holds.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Extent {
    /// All of it.
    Whole,
    /// The vertices of its convex hull.
    Extreme,
    /// Enough points that each other is better than one of them by at most this share of each range.
    Within(f64),
    /// Points that are spread evenly over it.
    Sample,
}

/// Objective values with a plan that attains them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point<N = f64> {
    /// The value of each objective in its own sense, constant included.
    pub y: Vec<N>,
    /// The value of each variable.
    pub x: Vec<N>,
    /// Positive weights that make it optimal, if the model is continuous.
    pub weights: Vec<N>,
    /// Where it lies against the convex hull, if the model is integer and that hull is known.
    pub kind: Option<Kind>,
    /// Whether it is proved nondominated. In a stopped run, some are only feasible.
    pub is_proved: bool,
}

/// Where a nondominated point lies against the convex hull of all that plans attain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// It is a vertex: some positive weights make it the only best point.
    Extreme,
    /// Some positive weights make it best, together with others.
    Supported,
    /// No positive weights make it best.
    Unsupported,
}

impl Kind {
    /// Its name in results, such as `extreme`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Extreme => "extreme",
            Self::Supported => "supported",
            Self::Unsupported => "unsupported",
        }
    }
}

/// The two ends of a stretch along which only continuous variables change.
pub type Segment<N = f64> = [End<N>; 2];

/// One end of a segment.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct End<N = f64> {
    /// The objective values.
    pub y: Vec<N>,
    /// A plan that attains them. Mixing it with the other end's gives the plans between.
    pub x: Vec<N>,
    /// Whether it belongs to the front. An open end is itself dominated.
    pub is_closed: bool,
}

impl<N: PartialOrd> Front<N> {
    /// A result with these points, which it sorts.
    pub fn new(status: Status<N>, extent: Extent, mut points: Vec<Point<N>>) -> Self {
        sort_by(&mut points, |a, b| a.y.partial_cmp(&b.y).unwrap_or(std::cmp::Ordering::Equal));
        Self { status, extent, points, segments: Vec::new(), programs: 0 }
    }
}

impl<N> Point<N> {
    /// A point that is proved nondominated.
    pub fn new(y: Vec<N>, x: Vec<N>, weights: Vec<N>) -> Self {
        Self { y, x, weights, kind: None, is_proved: true }
    }
}
