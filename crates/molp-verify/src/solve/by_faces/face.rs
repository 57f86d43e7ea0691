//! The optimal plans under one choice of weights, as a product of polyhedra that share no quantity.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::AtomicUsize;

use dashu_int::IBig;
use molp_model::{Number, Problem};

use super::factor::{Corner, Factor};
use crate::adviser::Hint;
use crate::exact::{Limit, Scaled, as_cost, fraction};
use crate::frontier::hull::{Vector, reduced};
use crate::listed_number::ListedNumber;
use crate::solve::truth::TrueVertex;
use crate::sparse::Certificate;
use crate::stop::Stop;

pub struct Face {
    /// One of its points. It has no `x` if the result only counts.
    x: Vec<ListedNumber>,
    y: Vec<Number>,
    /// The limits that are tight there, of the quantities that no factor moves.
    tight: Vec<Limit>,
    /// The vertices of each factor.
    pub factors: Vec<Vec<Corner>>,
}

impl Face {
    /// The face that a hint stands for, if exact arithmetic bears it out and the face has a vertex.
    /// Its plans are as in a result that `is_exact` or not, and there are none without that.
    pub fn of(
        problem: &Problem,
        model: &Scaled,
        (hint, weights): (&Hint, &[IBig]),
        digits: &AtomicUsize,
        is_exact: Option<bool>,
        stop: &Stop,
    ) -> Option<Self> {
        let Hint::Optimal(basis) = hint else { return None };
        let mut certificate = Certificate::of(model, basis, digits)?;
        let mut directions: Vec<(usize, Vector)> = Vec::new();
        for tie in certificate.ties(basis, weights)? {
            (!stop.has_fired()).then_some(())?;
            directions.push((tie, reduced(certificate.direction(model, basis, tie)?)));
        }

        let (mut factors, mut moves) = (Vec::new(), vec![false; basis.len()]);
        for (quantities, own) in blocks(model, &directions) {
            quantities.iter().for_each(|&quantity| moves[quantity] = true);
            let directions = own.into_iter().map(|k| &directions[k]).collect();
            let factor = Factor { problem, model, at: &certificate, quantities, directions };
            factors.push(factor.corners(is_exact, stop)?);
        }

        let Certificate { values, denominator, is_at, .. } = &certificate;
        let divisor = denominator * &model.unit;
        let listed = |(value, is_exact)| ListedNumber::of(fraction(value, &divisor), is_exact);
        let x = values[..model.columns].iter().zip(is_exact.into_iter().cycle()).map(listed);
        let objectives = problem.objectives().iter().zip(model.losses(values, denominator));
        let limits = (0..moves.len())
            .filter(|&q| !moves[q])
            .flat_map(|q| [false, true].map(|end| Limit::new(q, end)));
        Some(Self {
            x: x.collect(),
            y: objectives.map(|(o, loss)| as_cost(o, loss) + o.constant()).collect(),
            tight: limits
                .filter(|limit| is_at[limit.quantity()][usize::from(limit.is_upper())])
                .collect(),
            factors,
        })
    }

    /// The vertex with this vertex of each factor. Its edges are still to be added.
    pub fn vertex(&self, choice: &[usize]) -> TrueVertex {
        let (mut x, mut y, mut tight) = (self.x.clone(), self.y.clone(), self.tight.clone());
        let mut rays = BTreeSet::new();
        for corner in self.factors.iter().zip(choice).map(|(factor, &own)| &factor[own]) {
            corner.x.iter().for_each(|(j, value)| x[*j] = value.clone());
            y.iter_mut().zip(&corner.change_in_y).for_each(|(y, change)| *y = change + &*y);
            tight.extend(&corner.tight);
            rays.extend(corner.rays.iter().cloned());
        }
        tight.sort();
        TrueVertex { x, y, tight, neighbours: BTreeSet::new(), rays }
    }
}

/// The quantities and the directions of each factor. A constraint with no limit belongs to none.
fn blocks(model: &Scaled, directions: &[(usize, Vector)]) -> Vec<(Vec<usize>, Vec<usize>)> {
    let (mut labels, mut moved) = (Vec::from_iter(0..directions.len()), Vec::new());
    let matters = |&q: &usize| q < model.columns || model.ranges[q].iter().any(Option::is_some);
    for quantity in (0..model.ranges.len()).filter(matters) {
        let mut movers = (0..directions.len()).filter(|&k| !directions[k].1[quantity].is_zero());
        let Some(first) = movers.next() else { continue };
        for other in movers {
            let (old, new) = (labels[other], labels[first]);
            if old != new {
                labels.iter_mut().filter(|label| **label == old).for_each(|label| *label = new);
            }
        }
        moved.push((quantity, first));
    }
    let mut blocks: BTreeMap<usize, (Vec<usize>, Vec<usize>)> = BTreeMap::new();
    moved
        .into_iter()
        .for_each(|(quantity, k)| blocks.entry(labels[k]).or_default().0.push(quantity));
    labels.iter().enumerate().for_each(|(k, label)| blocks.entry(*label).or_default().1.push(k));
    blocks.into_values().collect()
}
