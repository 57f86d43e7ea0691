//! What a `frontier` result says, once it is known to be well formed.

use molp_model::{Number, Problem};
use serde::Deserialize;

use super::hull::{Kind, Vector, coordinates, generator};
use crate::document::{check_indices, check_vector};
use crate::exact::as_cost;
use crate::listed_number::ListedNumber;
use crate::status::{Conflict, Status};
use crate::{Error, StoredHints};

#[derive(Deserialize)]
pub struct Listing {
    pub status: Status,
    pub counts: Counts,
    pub epsilon: Option<f64>,
    pub error_bound: Option<f64>,
    pub gap: Option<f64>,
    pub ideal: Vec<Option<ListedNumber>>,
    pub nadir: Vec<Option<ListedNumber>>,
    vertices: Option<Vec<Item>>,
    #[serde(default)]
    pub directions: Vec<Item>,
    pub facets: Option<Vec<Facet>>,
    pub conflict: Option<Vec<Conflict>>,
    pub direction: Option<Vec<ListedNumber>>,
    pub line: Option<Vec<ListedNumber>>,
    #[serde(default)]
    pub hints: StoredHints,
}

#[derive(Clone, Copy, Deserialize)]
pub struct Counts {
    pub vertices: usize,
    pub directions: usize,
    pub facets: Option<usize>,
}

/// A vertex or a direction. In a result without plans, the `x` that it would have is empty.
#[derive(Deserialize)]
pub struct Item {
    pub y: Vec<ListedNumber>,
    pub x: Option<Vec<ListedNumber>>,
}

#[derive(Deserialize)]
pub struct Facet {
    pub normal: Vec<ListedNumber>,
    pub offset: ListedNumber,
    pub vertices: Vec<usize>,
    pub directions: Vec<usize>,
}

impl Listing {
    /// Reads a result. Every vector then has its right length, and every index is in range.
    pub fn read(problem: &Problem, result: &[u8]) -> Result<Self, Error> {
        let mut listing: Self = serde_json::from_slice(result)?;
        let has_points = matches!(listing.status, Status::Solved | Status::Stopped);
        if has_points && !listing.has_lists() && !listing.is_whole() {
            let why = "it counts a partial or approximate frontier, so it claims nothing";
            return Err(Error::Unsupported(why.into()));
        }
        listing.check_shape(problem).map_err(Error::Malformed)?;
        if listing.lacks_plans() && !listing.is_whole() {
            let why = "it is partial or approximate, and has no plans to show that its points are attained";
            return Err(Error::Unsupported(why.into()));
        } else if listing.lacks_plans() {
            let order = problem.order();
            let is_like = |item: &Item, ray: &[Number]| {
                let mut entries = item.y.iter().zip(ray);
                item.is_along(problem, ray)
                    && entries.all(|(a, b)| a.number().is_zero() == b.is_zero())
            };
            let is_attained =
                |item: &&mut Item| !order.generators().iter().any(|ray| is_like(item, ray));
            let directions = listing.directions.iter_mut().filter(is_attained);
            listing
                .vertices
                .iter_mut()
                .flatten()
                .chain(directions)
                .for_each(|item| item.x = Some(Vec::new()));
        }
        Ok(listing)
    }

    fn lacks_plans(&self) -> bool {
        !self.vertices().is_empty()
            && self.vertices().iter().chain(&self.directions).all(|item| item.x.is_none())
    }

    /// Whether there is more than counts.
    pub fn has_lists(&self) -> bool {
        self.vertices.is_some()
    }

    pub fn vertices(&self) -> &[Item] {
        self.vertices.as_deref().unwrap_or_default()
    }

    /// Whether the numbers are fractions.
    pub fn is_exact(&self) -> bool {
        let y = self.vertices().iter().chain(&self.directions).flat_map(|item| &item.y);
        y.chain(self.ideal.iter().chain(&self.nadir).flatten())
            .next()
            .is_some_and(ListedNumber::is_exact)
    }

    /// Whether it claims to be the frontier itself. Floats under `--epsilon` never do.
    pub fn is_whole(&self) -> bool {
        let has_no_gap = self.epsilon.is_none() || self.is_exact();
        self.status == Status::Solved && self.error_bound == Some(0.0) && has_no_gap
    }

    fn check_shape(&self, problem: &Problem) -> Result<(), String> {
        let (n, p, is_exact) =
            (problem.variables().len(), problem.objectives().len(), self.is_exact());
        if !self.has_lists() && (self.facets.is_some() || !self.directions.is_empty()) {
            return Err("it has `directions` or `facets`, but no `vertices`".into());
        }
        for (list, items) in [("vertices", self.vertices()), ("directions", &self.directions)] {
            for (i, Item { y, x }) in items.iter().enumerate() {
                check_vector(format_args!("{list}[{i}].y"), y, p, is_exact)?;
                match x {
                    Some(x) => check_vector(format_args!("{list}[{i}].x"), x, n, is_exact)?,
                    None if list == "vertices" && !self.lacks_plans() => {
                        return Err(format!("{list}[{i}] has no `x`"));
                    }
                    None => {}
                }
            }
        }
        for (i, facet) in self.facets.iter().flatten().enumerate() {
            let offset = std::slice::from_ref(&facet.offset);
            check_vector(format_args!("facets[{i}].normal"), &facet.normal, p, is_exact)?;
            check_vector(format_args!("facets[{i}].offset"), offset, 1, is_exact)?;
            check_indices("facets", i, &facet.vertices, "vertex", self.vertices().len())?;
            check_indices("facets", i, &facet.directions, "direction", self.directions.len())?;
        }
        self.hints.check_shape(problem)?;
        let mut lengths = vec![("ideal", self.ideal.len(), p), ("nadir", self.nadir.len(), p)];
        lengths.extend(self.direction.iter().map(|step| ("direction", step.len(), n)));
        lengths.extend(self.line.iter().map(|step| ("line", step.len(), p)));
        match lengths.into_iter().find(|(_, found, length)| found != length) {
            Some((key, found, length)) => Err(format!("{key} has {found} numbers, not {length}")),
            None if self.status == Status::Solved && self.error_bound.is_none() => {
                Err("it is solved, but has no `error_bound`".into())
            }
            None => Ok(()),
        }
    }
}

/// Listed values of the objectives, with the maximised ones negated.
pub fn costs(problem: &Problem, y: &[ListedNumber]) -> Vec<Number> {
    problem.objectives().iter().zip(y).map(|(o, value)| as_cost(o, value.number())).collect()
}

impl Item {
    /// Whether this direction is that of `ray`, whose largest entry is ±1.
    pub fn is_along(&self, problem: &Problem, ray: &[Number]) -> bool {
        self.distance(problem, ray) <= self.y[0].tolerance()
    }

    pub fn distance(&self, problem: &Problem, ray: &[Number]) -> Number {
        let listed = coordinates(&self.generator(problem, Kind::Direction));
        listed.iter().zip(ray).map(|(a, b)| (a - b).abs()).max().unwrap_or_default()
    }

    pub fn generator(&self, problem: &Problem, kind: Kind) -> Vector {
        generator(&costs(problem, &self.y), kind)
    }
}
