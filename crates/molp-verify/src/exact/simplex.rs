//! The two simplex loops: to a feasible point, and from there to an optimal one.
//!
//! They repeat what `molp-simplex` does, on purpose: a proof must not share a fault with the
//! solvers.

use std::cmp::Ordering;

use dashu_base::{Abs, Signed};
use dashu_int::IBig;

use super::{Basis, Dictionary, Limit};

/// A limit that a move runs into after `gap / rate`.
struct BlockingLimit {
    limit: Limit,
    gap: IBig,
    rate: IBig,
}

impl Dictionary {
    /// Pivots until every quantity is in its range, and tells whether that is possible. Always
    /// taking the first quantity that will do (Bland's rule) cannot cycle.
    pub fn make_feasible(&mut self) -> bool {
        if self.ranges.iter().any(|range| matches!(range, [Some(low), Some(high)] if low > high)) {
            return false;
        }
        while let Some(broken) = self.basic.iter().filter_map(|&q| self.broken_limit(q)).min() {
            let helps = |&k: &usize| self.can_move(broken.quantity(), k, !broken.is_upper());
            match (0..self.nonbasic.len()).filter(helps).min_by_key(|&k| self.nonbasic[k]) {
                _ if self.stop.has_fired() => return false,
                Some(column) => self.exchange(column, broken),
                // The quantity is as far towards its limit as the others allow.
                None => return false,
            }
        }
        true
    }

    fn broken_limit(&self, quantity: usize) -> Option<Limit> {
        let value = self.value(quantity);
        let is_broken = |limit: &Limit| self.gap(*limit, &value).is_some_and(|g| g.is_negative());
        [false, true].map(|is_upper| Limit::new(quantity, is_upper)).into_iter().find(is_broken)
    }

    /// How far a value is inside a limit, if there is such a limit.
    fn gap(&self, limit: Limit, value: &IBig) -> Option<IBig> {
        Some(limit.inwards(&(value - self.bound(limit)? * &self.denominator)))
    }

    /// Minimises a weighted sum of quantities from a feasible basis. It must have a minimum.
    pub fn minimize(&mut self, cost: &[(usize, IBig)]) {
        assert_eq!(self.descend(cost), None, "the cost is bounded");
    }

    /// The same for any sum. If it has no minimum, gives the column along which it falls for ever.
    pub fn descend(&mut self, cost: &[(usize, IBig)]) -> Option<usize> {
        let origin = self.basis();
        loop {
            let slope = |column: usize| {
                let rates = cost.iter().map(|(q, weight)| weight * self.rate(*q, column));
                (self.nonbasic_limit(column).inwards(&rates.sum()), column)
            };
            let steepest = self.movable().map(slope).min();
            let (_, column) =
                steepest.filter(|(slope, _)| slope.is_negative() && !self.stop.has_fired())?;
            match self.ratio_test(column, &origin, |quantity| self.value(quantity)) {
                Some(limit) => self.exchange(column, limit),
                None => return Some(column),
            }
        }
    }

    /// The columns whose quantity has no bound.
    pub fn free_columns(&self) -> Vec<usize> {
        (0..self.nonbasic.len())
            .filter(|&k| self.ranges[self.nonbasic[k]] == [None, None])
            .collect()
    }

    /// The columns that can leave their limit.
    pub fn movable(&self) -> impl Iterator<Item = usize> {
        (0..self.nonbasic.len()).filter(|&column| !self.is_fixed(self.nonbasic[column]))
    }

    /// The first limit that is met on leaving a column's limit, if any is.
    ///
    /// Ties are broken as if the `i`th limit were perturbed by `εⁱ`, for all limits but those of the
    /// feasible basis `origin`. The polyhedron so perturbed has no degenerate vertex.
    pub fn ratio_test(
        &self,
        column: usize,
        origin: &Basis,
        value: impl Fn(usize) -> IBig,
    ) -> Option<Limit> {
        let leaving = self.nonbasic_limit(column);
        let blocks = self.basic.iter().chain([&self.nonbasic[column]]).filter_map(|&quantity| {
            let rate = leaving.inwards(self.rate(quantity, column));
            let limit = Limit::new(quantity, rate.is_positive());
            self.bound(limit).filter(|_| !rate.is_zero())?;
            Some(BlockingLimit { limit, gap: self.gap(limit, &value(quantity))?, rate: rate.abs() })
        });
        let sooner = |a: &BlockingLimit, b: &BlockingLimit| {
            let order = (&a.gap * &b.rate).cmp(&(&b.gap * &a.rate));
            order.then_with(|| self.break_tie(a, b, origin))
        };
        blocks.min_by(sooner).map(|block| block.limit)
    }

    fn break_tie(&self, a: &BlockingLimit, b: &BlockingLimit, origin: &Basis) -> Ordering {
        let mut perturbed = [self.basis(), vec![a.limit, b.limit]].concat();
        perturbed.retain(|limit| origin.binary_search(limit).is_err());
        perturbed.sort_unstable();
        let order = |&limit: &Limit| {
            let [for_a, for_b] = [a, b].map(|block| self.gap_rate(block.limit, limit));
            (for_a * &b.rate).cmp(&(for_b * &a.rate))
        };
        perturbed.iter().map(order).find(|order| order.is_ne()).expect("the limits are independent")
    }

    /// How fast the gap to `limit` grows as `perturbed` is perturbed, times the denominator.
    fn gap_rate(&self, limit: Limit, perturbed: Limit) -> IBig {
        match self.column_of(perturbed.quantity()) {
            _ if limit == perturbed => self.denominator.clone(),
            Some(column) if self.nonbasic_limit(column) == perturbed => {
                -limit.inwards(&perturbed.inwards(self.rate(limit.quantity(), column)))
            }
            _ => IBig::ZERO,
        }
    }
}
