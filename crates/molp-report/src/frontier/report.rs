//! A frontier with its problem, ready to be written.

use molp_enum::Status;
use molp_frontier::Frontier;
use molp_model::{Problem, Real};
use molp_verify::StoredHints;

/// The result of [`molp_frontier::solve`], exact or not.
///
/// ```
/// # use molp_report::molp_model::{Format, Problem};
/// # let text = "Minimize\n cost: 2 x + y\n salt: x + 3 y\nSubject To\n need: x + y >= 1\nEnd";
/// # let problem = Problem::parse(text, Format::Lp)?;
/// use molp_report::molp_frontier::{Options, solve};
/// use molp_report::{FrontierReport, Report};
///
/// let frontier = solve(&problem, &Options::new())?;
/// let mut figure = Vec::new();
/// FrontierReport::new(&problem, &frontier).write_svg(&mut figure)?;
/// assert!(figure.starts_with(b"<svg"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct FrontierReport<'a, N = f64> {
    pub(super) problem: &'a Problem,
    pub(super) frontier: &'a Frontier<N>,
    pub(super) has_lists: bool,
    pub(super) hints: Option<&'a StoredHints>,
}

impl<'a, N: Real> FrontierReport<'a, N> {
    /// The report of the frontier of `problem`.
    pub fn new(problem: &'a Problem, frontier: &'a Frontier<N>) -> Self {
        Self { problem, frontier, has_lists: true, hints: None }
    }

    /// The report of the status, the counts and the ideal and nadir points alone. It has no
    /// HTML or SVG form.
    pub fn counts(problem: &'a Problem, frontier: &'a Frontier<N>) -> Self {
        Self { problem, frontier, has_lists: false, hints: None }
    }

    /// The same, with these [hints](crate::frontier_hints) after the lists in JSON and JSON Lines.
    #[must_use]
    pub fn with_hints(self, hints: &'a StoredHints) -> Self {
        Self { hints: Some(hints), ..self }
    }

    /// Whether the run ended with points of the frontier, or could have.
    fn has_points(&self) -> bool {
        matches!(self.frontier.status, Status::Solved | Status::Stopped(_))
    }

    /// Whether the true image may reach past the one that is listed.
    pub(super) fn is_approximate(&self) -> bool {
        self.has_points() && self.frontier.error_bound != Some(0.0)
    }
}
