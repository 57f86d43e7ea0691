//! The paper's procedure SOLVE: walk over efficient vertices, and keep only the best.

use std::cmp::Ordering;
use std::ops::ControlFlow;

use molp_enum::Sink;
use molp_model::{Number, Real};
use molp_run::sort_by;

use crate::neighbourhood::Neighbourhood;
use crate::product::LogProduct;
use crate::run::{Failure, Run};
use crate::{Point, SearchError};

/// The relative error allowed for in a factor that the walk gives as a float. It has been refined
/// to the last digit, so this is generous.
const FLOAT_ERROR: f64 = 1e-12;

/// The error allowed for on top, as a share of the terms that may cancel in the factor.
const CANCELLING_ERROR: f64 = 1e-17;

/// A factor with a greater relative error than this is too inaccurate to be placed in a
/// neighbourhood.
const MAX_RELATIVE_ERROR: f64 = 1e-5;

/// A lone best vertex whose factors are all this accurate needs no exact arithmetic.
const ACCURATE: f64 = 2.0 * FLOAT_ERROR;

struct Entry<N> {
    log_product: LogProduct,
    point: Point<N>,
    is_accurate: bool,
}

/// The vertices that may be the best of those seen. With [`Number`]s, exactly those that are.
pub struct Candidates<'a, N> {
    run: &'a Run<'a>,
    /// For each factor, the sum of its coefficients' sizes.
    sizes: Vec<f64>,
    entries: Vec<Entry<N>>,
    /// A log product that the best vertex does not lie above.
    upper_bound: f64,
    is_in_neighbourhood: bool,
    is_inaccurate: bool,
}

impl<'a, N: Real> Candidates<'a, N> {
    pub fn new(run: &'a Run<'a>) -> Self {
        let size = |terms: &[(usize, Number)]| terms.iter().map(|(_, c)| c.to_f64().abs()).sum();
        let sizes = run.problem.objectives().iter().map(|factor| size(factor.terms())).collect();
        Self {
            run,
            sizes,
            entries: Vec::new(),
            upper_bound: f64::INFINITY,
            is_in_neighbourhood: false,
            is_inaccurate: false,
        }
    }

    /// Walks over the efficient vertices of a neighbourhood, or else over all.
    pub fn walk(
        &mut self,
        neighbourhood: Option<&Neighbourhood>,
        options: &molp_enum::Options,
    ) -> Result<(), Failure> {
        let narrowed =
            neighbourhood.map(|neighbourhood| neighbourhood.problem::<N>(self.run)).transpose()?;
        self.is_in_neighbourhood = neighbourhood.is_some();
        let summary =
            molp_enum::stream(narrowed.as_ref().unwrap_or(self.run.problem), options, self);
        if let Some(best) =
            self.entries.iter().min_by(|a, b| a.log_product.high().total_cmp(&b.log_product.high()))
        {
            self.run.record_point(&best.point.convert());
        }
        match summary?.status {
            molp_enum::Status::Solved => Ok(()),
            molp_enum::Status::Stopped(reason) if !self.is_inaccurate => {
                Err(self.run.stopped(reason))
            }
            _ => Err(SearchError::Numerical.into()),
        }
    }

    /// A log product that the best vertex does not lie above.
    pub fn upper_bound(&self) -> f64 {
        self.upper_bound
    }

    /// Whether the list is known to hold the best vertices and no other.
    pub fn is_decided(&self) -> bool {
        N::EXACT || matches!(&self.entries[..], [only] if only.is_accurate)
    }

    pub fn into_points(self) -> Vec<Point<N>> {
        let mut points: Vec<Point<N>> = self.entries.into_iter().map(|entry| entry.point).collect();
        sort_by(&mut points, |a, b| {
            (&a.y, &a.x).partial_cmp(&(&b.y, &b.x)).unwrap_or(Ordering::Equal)
        });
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
    fn relative_error(&self, x: &[N], y: &[N]) -> f64 {
        if N::EXACT {
            return 0.0;
        }
        let largest = x.iter().map(|value| value.to_f64().abs()).fold(0.0, f64::max);
        let mut worst = 0.0;
        for ((factor, size), y) in self.run.problem.objectives().iter().zip(&self.sizes).zip(y) {
            let y = y.to_f64();
            // A rough bound on the terms usually shows that they need not be added up.
            let mut cancelling = CANCELLING_ERROR * (size * largest / y);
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

    fn insert(&mut self, entry: Entry<N>) {
        if entry.log_product.high() < self.upper_bound {
            self.upper_bound = entry.log_product.high();
            self.entries.retain(|kept| kept.log_product.low() <= self.upper_bound);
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

impl<N: Real> Sink<N> for Candidates<'_, N> {
    fn vertex(&mut self, x: &[N], y: &[N], _weights: &[N]) -> ControlFlow<()> {
        let (x, extra) = x.split_at(self.run.problem.variables().len());
        let y = match (self.is_in_neighbourhood, N::EXACT) {
            (false, _) => y,
            (true, false) => extra,
            (true, true) => &self.factors_at(x),
        };

        let relative_error = self.relative_error(x, y);
        if relative_error > MAX_RELATIVE_ERROR {
            self.is_inaccurate = true;
            return ControlFlow::Break(());
        }
        let mut log_product = self.run.product.log_product(y);
        log_product.error += 2.0 * relative_error * y.len() as f64;
        if log_product.low() <= self.upper_bound {
            let point = Point { x: x.into(), y: y.into() };
            self.insert(Entry { log_product, point, is_accurate: relative_error <= ACCURATE });
        }
        self.run.record(|state| {
            state.vertices += 1;
            state.seen = state.seen.min(log_product.value);
        });
        ControlFlow::Continue(())
    }

    /// Each tie is copied into fractions, and from those into the result.
    fn reserve(&self) -> usize {
        let width = self.run.problem.variables().len() + self.run.problem.objectives().len();
        self.entries.len() * width * (size_of::<Number>() + size_of::<N>())
    }
}
