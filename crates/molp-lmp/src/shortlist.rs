//! The paper's procedure SOLVE: walk over efficient vertices, and keep only the best.

use std::cmp::Ordering;
use std::ops::ControlFlow;

use molp_enum::Sink;
use molp_model::{Number, Real};

use crate::product::Level;
use crate::run::{Failure, Run};
use crate::spot::Spot;
use crate::{Point, SearchError};

/// The relative error allowed for in a factor that the walk gives as a float. It has been refined
/// to the last digit, so this is generous.
const FLOAT_ERROR: f64 = 1e-12;

/// The error allowed for on top, as a share of the terms that may cancel in the factor.
const CANCELLING_ERROR: f64 = 1e-17;

/// A factor with a greater relative error than this is too blurred to be placed in a spot.
const MAX_BLUR: f64 = 1e-5;

/// A lone best vertex whose factors are all this sharp needs no exact arithmetic.
const SHARP: f64 = 2.0 * FLOAT_ERROR;

struct Entry<N> {
    level: Level,
    point: Point<N>,
    is_sharp: bool,
}

/// The vertices that may be the best of those seen. With [`Number`]s, exactly those that are.
pub struct Shortlist<'a, N> {
    run: &'a Run<'a>,
    /// For each factor, the sum of its coefficients' sizes.
    sizes: Vec<f64>,
    entries: Vec<Entry<N>>,
    /// A level that the best vertex does not lie above.
    ceiling: f64,
    is_in_spot: bool,
    is_blurred: bool,
}

impl<'a, N: Real> Shortlist<'a, N> {
    pub fn new(run: &'a Run<'a>) -> Self {
        let size = |terms: &[(usize, Number)]| terms.iter().map(|(_, c)| c.to_f64().abs()).sum();
        let sizes = run.problem.objectives().iter().map(|factor| size(factor.terms())).collect();
        Self {
            run,
            sizes,
            entries: Vec::new(),
            ceiling: f64::INFINITY,
            is_in_spot: false,
            is_blurred: false,
        }
    }

    /// Walks over the efficient vertices that a spot singles out, or else over all.
    pub fn walk(
        &mut self,
        spot: Option<&Spot>,
        options: &molp_enum::Options,
    ) -> Result<(), Failure> {
        let narrowed = spot.map(|spot| spot.problem::<N>(self.run)).transpose()?;
        self.is_in_spot = spot.is_some();
        let summary =
            molp_enum::stream(narrowed.as_ref().unwrap_or(self.run.problem), options, self);
        if let Some(best) =
            self.entries.iter().min_by(|a, b| a.level.high().total_cmp(&b.level.high()))
        {
            self.run.offer(&best.point.convert());
        }
        match summary?.status {
            molp_enum::Status::Solved => Ok(()),
            molp_enum::Status::Stopped(reason) if !self.is_blurred => Err(self.run.stopped(reason)),
            _ => Err(SearchError::Numerical.into()),
        }
    }

    /// A level that the best vertex does not lie above.
    pub fn ceiling(&self) -> f64 {
        self.ceiling
    }

    /// Whether the list is known to hold the best vertices and no other.
    pub fn is_decided(&self) -> bool {
        N::EXACT || matches!(&self.entries[..], [only] if only.is_sharp)
    }

    pub fn into_points(self) -> Vec<Point<N>> {
        let mut points: Vec<Point<N>> = self.entries.into_iter().map(|entry| entry.point).collect();
        points.sort_by(|a, b| (&a.y, &a.x).partial_cmp(&(&b.y, &b.x)).unwrap_or(Ordering::Equal));
        points.dedup();
        points
    }

    fn factors_at(&self, x: &[N]) -> Vec<N> {
        let factors = self.run.problem.objectives().iter().map(|factor| {
            let terms = factor.terms().iter().map(|(j, cost)| x[*j].to_number() * cost);
            N::from_number(&(terms.sum::<Number>() + factor.constant()))
        });
        factors.collect()
    }

    /// The greatest relative error among the factors at a vertex.
    fn blur(&self, x: &[N], y: &[N]) -> f64 {
        if N::EXACT {
            return 0.0;
        }
        let reach = x.iter().map(|value| value.to_f64().abs()).fold(0.0, f64::max);
        let mut worst = 0.0;
        for ((factor, size), y) in self.run.problem.objectives().iter().zip(&self.sizes).zip(y) {
            let y = y.to_f64();
            // A rough bound on the terms usually shows that they need not be added up.
            let mut cancelling = CANCELLING_ERROR * (size * reach / y);
            if cancelling > FLOAT_ERROR {
                let terms = factor.terms().iter().map(|(j, c)| (c.to_f64() * x[*j].to_f64()).abs());
                cancelling = CANCELLING_ERROR * (terms.sum::<f64>() / y);
            }
            if !(y.is_normal() && y > 0.0 && cancelling.is_finite()) {
                return f64::INFINITY;
            }
            worst = cancelling.max(worst);
        }
        FLOAT_ERROR + worst
    }

    fn admit(&mut self, entry: Entry<N>) {
        if entry.level.high() < self.ceiling {
            self.ceiling = entry.level.high();
            self.entries.retain(|kept| kept.level.low() <= self.ceiling);
        }
        if let Some(best) =
            self.entries.first().filter(|best| N::EXACT && best.point.y != entry.point.y)
        {
            let [new, old] = [&entry, best]
                .map(|entry| entry.point.y.iter().map(N::to_number).collect::<Vec<_>>());
            match self.run.product.compare(&new, &old) {
                Ordering::Less => self.entries.clear(),
                Ordering::Equal => {}
                Ordering::Greater => return,
            }
        }
        self.entries.push(entry);
    }
}

impl<N: Real> Sink<N> for Shortlist<'_, N> {
    fn vertex(&mut self, x: &[N], y: &[N], _weights: &[N]) -> ControlFlow<()> {
        let (x, extra) = x.split_at(self.run.problem.variables().len());
        let y = match (self.is_in_spot, N::EXACT) {
            (false, _) => y,
            (true, false) => extra,
            (true, true) => &self.factors_at(x),
        };

        let blur = self.blur(x, y);
        if blur > MAX_BLUR {
            self.is_blurred = true;
            return ControlFlow::Break(());
        }
        let mut level = self.run.product.level(y);
        level.error += 2.0 * blur * y.len() as f64;
        if level.low() <= self.ceiling {
            let point = Point { x: x.into(), y: y.into() };
            self.admit(Entry { level, point, is_sharp: blur <= SHARP });
        }
        self.run.record(|account| {
            account.vertices += 1;
            account.seen = account.seen.min(level.value);
        });
        ControlFlow::Continue(())
    }

    /// Each tie is copied into fractions, and from those into the result.
    fn reserve(&self) -> usize {
        let width = self.run.problem.variables().len() + self.run.problem.objectives().len();
        self.entries.len() * width * (size_of::<Number>() + size_of::<N>())
    }
}
