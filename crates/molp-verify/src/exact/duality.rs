//! Efficiency, by duality. The solvers have their own test, and a proof must not share its faults.
//!
//! A face is efficient exactly when some weights `w ≥ 1` make it optimal. That is so exactly when
//! the weighted sum of the objectives is a sum of multiples of the quantities that are tight on the
//! face: positive ones at lower limits, and negative ones at upper limits.

use std::ops::Range as Span;

use dashu_base::Signed;
use dashu_int::IBig;

use super::{Dictionary, Limit, Range};

impl Dictionary {
    /// A feasible dictionary of weights and of multiples of these limits, if there is one. Each
    /// has the number of its objective or its limit's quantity.
    fn dual(&self, objectives: &Span<usize>, limits: &[Limit]) -> Option<Dictionary> {
        let mut ranges: Vec<Range> = vec![[Some(IBig::ZERO), Some(IBig::ZERO)]; self.ranges.len()];
        ranges[objectives.clone()].fill([Some(IBig::ONE), None]);
        for limit in limits {
            let range = &mut ranges[limit.quantity()];
            range[usize::from(!limit.is_upper())] = None;
            if self.is_fixed(limit.quantity()) {
                *range = [None, None];
            }
        }
        let is_used = |&quantity: &usize| ranges[quantity].iter().any(Option::is_none);
        let used: Vec<usize> = self.basic.iter().copied().filter(is_used).collect();
        let rows = self.nonbasic.iter().enumerate().map(|(column, &quantity)| {
            let cell = |&other: &usize| match self.rate(other, column) {
                rate if objectives.contains(&other) => rate.clone(),
                rate => -rate,
            };
            (quantity, used.iter().map(cell).collect())
        });
        let mut dual = Dictionary::new(ranges, rows, used.clone(), self.denominator.clone());
        dual.stop = self.stop.clone();
        dual.make_feasible().then_some(dual)
    }

    /// Positive weights under which the objectives have a minimum within these limits alone. If
    /// the limits are those of a face, the whole face is optimal.
    pub fn weights(
        &self,
        objectives: &Span<usize>,
        limits: &[Limit],
    ) -> Option<Vec<(usize, IBig)>> {
        let dual = self.dual(objectives, limits)?;
        Some(objectives.clone().map(|objective| (objective, dual.value(objective))).collect())
    }

    /// The columns whose edges are efficient: those whose multiple can be 0. The basis must be
    /// efficient itself.
    pub fn efficient_columns(&self, objectives: &Span<usize>) -> Vec<usize> {
        let mut dual = self.dual(objectives, &self.basis()).expect("the basis is efficient");
        let mut open: Vec<usize> = self.movable().collect();
        let mut efficient = Vec::new();
        loop {
            open.retain(|&column| {
                let quantity = self.nonbasic[column];
                let multiple = dual.value(quantity);
                efficient.extend(multiple.is_zero().then_some(column));
                let shrinks = |k| dual.can_move(quantity, k, multiple.is_negative());
                !multiple.is_zero() && (0..dual.nonbasic.len()).any(shrinks)
            });
            let Some(&column) = open.first() else { return efficient };
            dual.minimize(&[(
                self.nonbasic[column],
                self.nonbasic_limit(column).inwards(&IBig::ONE),
            )]);
        }
    }
}
