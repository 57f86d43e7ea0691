//! The hints that a result carries, and the search for the one that suits some weights.
//!
//! Neighbouring bases differ in few places, so each is stored as its changes to the one before.

use dashu_base::BitTest;
use dashu_int::IBig;
use molp_model::{Number, Problem, Real};
use serde::{Deserialize, Serialize};

use crate::adviser::{Hint, Standing};
use crate::document::check_indices;
use crate::listed_number::ListedNumber;

/// So many hints on each side of some weights, in the order of their keys, are compared with them.
const COMPARED: usize = 32;

/// A hint is not worth a check if some weight differs from its own by more than this share.
const MAX_DISTANCE: f64 = 1e-3;

/// Whole weights are cut to this many bits, so that their sum is a finite float.
const FLOAT_BITS: usize = 900;

/// What a stored hint is to prove.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Purpose {
    /// That some plan attains a vertex of the image.
    Vertex,
    /// That the image goes on for ever in a direction.
    Direction,
    /// That no plan lies beyond a facet.
    Facet,
}

/// Hints for a result to carry. With them its proof needs no [`Adviser`](crate::Adviser).
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(transparent)]
pub struct StoredHints {
    records: Vec<Record>,
    /// The last basis that was added.
    #[serde(skip)]
    last: Vec<Standing>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Record {
    #[serde(rename = "for")]
    purpose: Purpose,
    weights: Vec<f64>,
    /// The variables, and after them the constraints, whose standing changes to each of the three.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    basic: Vec<usize>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    lower: Vec<usize>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    upper: Vec<usize>,
    /// In place of a basis, a direction of the variables.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    ray: Option<Vec<ListedNumber>>,
}

impl Record {
    fn changes(&self) -> impl Iterator<Item = (usize, Standing)> {
        [
            (&self.basic, Standing::Basic),
            (&self.lower, Standing::Lower),
            (&self.upper, Standing::Upper),
        ]
        .into_iter()
        .flat_map(|(list, standing)| list.iter().map(move |&quantity| (quantity, standing)))
    }
}

impl StoredHints {
    /// Adds a hint for these weights, which are on the objectives with the maximised ones negated.
    pub fn push(&mut self, purpose: Purpose, weights: Vec<f64>, hint: Hint) {
        let (basic, lower, upper, ray) = Default::default();
        let mut record = Record { purpose, weights, basic, lower, upper, ray };
        match hint {
            Hint::Optimal(basis) => {
                self.last.resize(basis.len(), Standing::Lower);
                for quantity in (0..basis.len()).filter(|&q| basis[q] != self.last[q]) {
                    match basis[quantity] {
                        Standing::Basic => record.basic.push(quantity),
                        Standing::Lower => record.lower.push(quantity),
                        Standing::Upper => record.upper.push(quantity),
                    }
                }
                self.last = basis;
            }
            Hint::Unbounded(ray) => {
                record.ray = Some(ray.into_iter().map(|x| ListedNumber::of(x, true)).collect());
            }
        }
        self.records.push(record);
    }

    /// The items of a result's list `hints`.
    pub fn records(&self) -> impl Iterator<Item = impl Serialize> {
        self.records.iter()
    }

    /// The weights of those with one purpose.
    pub(crate) fn weights(&self, purpose: Purpose) -> impl Iterator<Item = Vec<Number>> {
        let own = self.records.iter().filter(move |record| record.purpose == purpose);
        own.map(|record| record.weights.iter().map(Real::to_number).collect())
    }

    /// Each has a weight for each objective, and names only what the problem has.
    pub(crate) fn check_shape(&self, problem: &Problem) -> Result<(), String> {
        let objectives = problem.objectives().len();
        for (i, record) in self.records.iter().enumerate() {
            let found = record.weights.len();
            if found != objectives {
                return Err(format!("hints[{i}].weights has {found} numbers, not {objectives}"));
            }
            for list in [&record.basic, &record.lower, &record.upper] {
                check_indices("hints", i, list, "variable or constraint", quantities(problem))?;
            }
        }
        Ok(())
    }
}

fn quantities(problem: &Problem) -> usize {
    problem.variables().len() + problem.constraints().len()
}

/// Finds hints by their weights.
pub struct Lookup<'a> {
    records: &'a [Record],
    /// The key of each hint's weights, with its index, in order.
    keys: Vec<(f64, usize)>,
    /// The basis after the changes of some first hints, and for each of those what it changed from.
    basis: Vec<Standing>,
    undo: Vec<Vec<(usize, Standing)>>,
}

impl<'a> Lookup<'a> {
    /// `None` if there are no hints. They must have the right [shape](StoredHints::check_shape).
    pub fn new(problem: &Problem, hints: &'a StoredHints) -> Option<Self> {
        let records = Some(&hints.records[..]).filter(|records| !records.is_empty())?;
        let keys = records.iter().map(|record| key(&shares(&record.weights)));
        let mut keys = Vec::from_iter(keys.zip(0..));
        keys.sort_by(|a, b| a.0.total_cmp(&b.0));
        let basis = vec![Standing::Lower; quantities(problem)];
        Some(Self { records, keys, basis, undo: Vec::new() })
    }

    /// The hint whose weights are nearest to these, if it is near. With no weights, any basis serves.
    pub fn hint(&mut self, weights: &[IBig]) -> Option<Hint> {
        let index = match weights.iter().all(IBig::is_zero) {
            true => self.records.iter().position(|record| record.ray.is_none())?,
            false => self.nearest(weights)?,
        };
        if let Some(ray) = &self.records[index].ray {
            return Some(Hint::Unbounded(ray.iter().map(ListedNumber::number).collect()));
        }
        for (quantity, before) in
            self.undo.drain((index + 1).min(self.undo.len())..).flatten().rev()
        {
            self.basis[quantity] = before;
        }
        for record in &self.records[self.undo.len()..=index] {
            let change =
                |(q, standing): (usize, _)| (q, std::mem::replace(&mut self.basis[q], standing));
            self.undo.push(record.changes().map(change).collect());
        }
        Some(Hint::Optimal(self.basis.clone()))
    }

    fn nearest(&self, weights: &[IBig]) -> Option<usize> {
        let excess = weights.iter().map(IBig::bit_len).max()?.saturating_sub(FLOAT_BITS);
        let own = shares(&Vec::from_iter(weights.iter().map(|w| (w >> excess).to_f64().value())));
        let own_key = key(&own);
        let place = self.keys.partition_point(|(key, _)| *key < own_key);
        let near = self.keys[place.saturating_sub(COMPARED)..].iter().take(2 * COMPARED);
        near.map(|&(_, index)| (distance(&own, &shares(&self.records[index].weights)), index))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .and_then(|(distance, index)| (distance <= MAX_DISTANCE).then_some(index))
    }
}

/// The weights, scaled so that their sizes add up to 1.
fn shares(weights: &[f64]) -> Vec<f64> {
    let sum: f64 = weights.iter().map(|weight| weight.abs()).sum();
    weights.iter().map(|weight| weight / sum).collect()
}

/// A number that shares have nearly in common if they are near, whatever the objectives' units.
/// Its irrational factors keep apart the shares of a symmetric model.
fn key(shares: &[f64]) -> f64 {
    let terms = shares.iter().zip(2..).filter(|(share, _)| share.is_normal());
    terms.map(|(share, k)| (share.abs().ln() + share) * f64::from(k).sin()).sum()
}

/// The largest difference in any entry, as a share of that entry.
fn distance(a: &[f64], b: &[f64]) -> f64 {
    let differing = a.iter().zip(b).filter(|(a, b)| a != b);
    differing.map(|(a, b)| ((a - b).abs() / (a.abs() + b.abs())).min(1.0)).fold(0.0, f64::max)
}
