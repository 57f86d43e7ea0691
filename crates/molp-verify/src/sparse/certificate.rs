//! What a basis proves: a feasible point, and the weights under which it is optimal.

use std::sync::atomic::{AtomicUsize, Ordering};

use dashu_int::IBig;

use super::lifting::System;
use crate::adviser::Standing;
use crate::exact::{Scaled, sum};

pub struct Certificate {
    /// Each quantity at a feasible point, over a positive denominator.
    pub values: Vec<IBig>,
    pub denominator: IBig,
    /// Whether each quantity is at its lower and at its upper bound there.
    pub is_at: Vec<[bool; 2]>,
    /// Each objective as a sum of multiples of all the quantities, times one positive number.
    multiples: Vec<Vec<IBig>>,
    /// The basic variables, the constraints that are not basic, and the matrix of those.
    columns: Vec<usize>,
    tight: Vec<usize>,
    system: System,
}

impl Certificate {
    /// The certificate of a basis, unless it is singular or infeasible. `digits` is the length of
    /// the last basis's numbers, and only saves time.
    pub fn of(model: &Scaled, basis: &[Standing], digits: &AtomicUsize) -> Option<Self> {
        let (width, height) = (model.columns, model.rows.len());
        let is_basic = |quantity: &usize| basis[*quantity] == Standing::Basic;
        if basis.len() != width + height || (0..basis.len()).filter(is_basic).count() != height {
            return None;
        }
        let bound = |quantity: usize| {
            model.ranges[quantity][usize::from(basis[quantity] == Standing::Upper)].as_ref()
        };
        let columns: Vec<usize> = (0..width).filter(is_basic).collect();
        let tight: Vec<usize> = (0..height).filter(|i| !is_basic(&(width + i))).collect();
        let mut places = vec![None; width];
        columns.iter().enumerate().for_each(|(place, &j)| places[j] = Some(place));
        let entries = tight.iter().enumerate().flat_map(|(row, &i)| {
            let places = &places;
            model.rows[i].iter().filter_map(move |(j, value)| Some((row, places[*j]?, value)))
        });
        let mut system = System::new(tight.len(), entries, digits.load(Ordering::Relaxed))?;

        // The point, times the denominator.
        let resting = |quantity: usize| {
            bound(quantity).filter(|_| !is_basic(&quantity)).cloned().unwrap_or_default()
        };
        let (mut point, mut denominator) = (Vec::from_iter((0..width).map(resting)), IBig::ONE);
        let given: Vec<IBig> =
            tight.iter().map(|&i| resting(width + i) - sum(&model.rows[i], &point)).collect();
        let solution = system.solve(&given, false, &mut denominator)?;
        digits.store(system.expected(), Ordering::Relaxed);
        point.iter_mut().filter(|value| !value.is_zero()).for_each(|value| *value *= &denominator);
        columns.iter().zip(solution).for_each(|(&j, value)| point[j] = value);
        let sums: Vec<IBig> = model.rows.iter().map(|terms| sum(terms, &point)).collect();
        let values = [point, sums].concat();
        let mut is_at = Vec::new();
        for (value, range) in values.iter().zip(&model.ranges) {
            let [low, high] = range
                .each_ref()
                .map(|end| end.as_ref().map(|end| value.cmp(&(end * &denominator))));
            if low.is_some_and(|order| order.is_lt())
                || high.is_some_and(|order| order.is_gt())
                || denominator <= IBig::ZERO
            {
                return None;
            }
            is_at.push([low, high].map(|order| order.is_some_and(|order| order.is_eq())));
        }

        let (mut multiples, own_denominator) = (Vec::<Vec<IBig>>::new(), denominator.clone());
        for terms in &model.costs {
            let (mut given, before) = (vec![IBig::ZERO; tight.len()], denominator.clone());
            terms.iter().for_each(|(j, cost)| {
                places[*j].into_iter().for_each(|place| given[place] = cost.clone())
            });
            let duals = system.solve(&given, true, &mut denominator)?;
            if denominator != before {
                let factor = &denominator / &before;
                (&factor * &before == denominator && factor > IBig::ZERO).then_some(())?;
                multiples.iter_mut().flatten().for_each(|multiple| *multiple *= &factor);
            }
            let mut own = vec![IBig::ZERO; width + height];
            terms.iter().for_each(|(j, cost)| own[*j] = cost * &denominator);
            for (&i, dual) in tight.iter().zip(duals).filter(|(_, dual)| !dual.is_zero()) {
                model.rows[i].iter().for_each(|(j, value)| own[*j] -= value * &dual);
                own[width + i] = dual;
            }
            multiples.push(own);
        }
        let denominator = own_denominator;
        Some(Self { values, denominator, is_at, multiples, columns, tight, system })
    }

    /// The point is optimal under any weights whose product with each of these is not negative, since a
    /// multiple may be positive only at a lower bound, and negative only at an upper one.
    pub fn take_slopes(&mut self) -> Vec<Vec<IBig>> {
        let (mut slopes, mut multiples) = (Vec::new(), std::mem::take(&mut self.multiples));
        for (quantity, [is_low, is_high]) in self.is_at.iter().enumerate() {
            let slope: Vec<IBig> =
                multiples.iter_mut().map(|own| std::mem::take(&mut own[quantity])).collect();
            if !slope.iter().all(IBig::is_zero) {
                slopes.extend((!is_low).then(|| slope.iter().map(|entry| -entry).collect()));
                slopes.extend((!is_high).then_some(slope));
            }
        }
        slopes
    }

    /// If the point is optimal under `weights`, the nonbasic quantities that can move at no cost. The
    /// optimal points are then the feasible ones at which every other nonbasic quantity stays.
    pub fn ties(&self, basis: &[Standing], weights: &[IBig]) -> Option<Vec<usize>> {
        let mut ties = Vec::new();
        for (quantity, &[is_low, is_high]) in self.is_at.iter().enumerate() {
            let terms = self.multiples.iter().zip(weights).map(|(own, w)| w * &own[quantity]);
            let (multiple, is_basic) = (terms.sum::<IBig>(), basis[quantity] == Standing::Basic);
            if multiple.is_zero() {
                ties.extend((!(is_basic || is_low && is_high)).then_some(quantity));
            } else if is_basic || !(if multiple > IBig::ZERO { is_low } else { is_high }) {
                return None;
            }
        }
        Some(ties)
    }

    /// The change in each quantity as one nonbasic quantity rises and the others stay.
    pub fn direction(
        &mut self,
        model: &Scaled,
        basis: &[Standing],
        rising: usize,
    ) -> Option<Vec<IBig>> {
        let mut change = vec![IBig::ZERO; model.columns];
        change.get_mut(rising).into_iter().for_each(|own| *own = IBig::ONE);
        let rest =
            |&i: &usize| u8::from(model.columns + i == rising) - sum(&model.rows[i], &change);
        let (given, mut factor) =
            (Vec::from_iter(self.tight.iter().map(rest)), self.denominator.clone());
        let solution = self.system.solve(&given, false, &mut factor)?;
        change.get_mut(rising).into_iter().for_each(|own| *own = factor.clone());
        self.columns.iter().zip(solution).for_each(|(&j, value)| change[j] = value);
        let sums = Vec::from_iter(model.rows.iter().map(|terms| sum(terms, &change)));
        change.extend(sums);
        let stays = |q: usize| q == rising || basis[q] == Standing::Basic || change[q].is_zero();
        ((0..change.len()).all(stays) && change[rising] > IBig::ZERO).then_some(change)
    }
}
