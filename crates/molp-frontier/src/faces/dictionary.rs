//! The slacks of a polyhedron's inequalities, in terms of some that are tight at a vertex.
//!
//! It is no simplex method: it has no cost, and only goes to a vertex that is named. The model's own
//! factorisation would take a pass over the whole model at each vertex of a small factor.

use std::borrow::Cow;
use std::cmp::Ordering;

use molp_run::Halt;
use molp_simplex::arithmetic::{Field, cross_difference};

/// How fast some slacks change, by rising row. None of the rates is zero.
pub type Column<F> = Vec<(usize, F)>;

#[derive(Clone)]
pub struct Dictionary<'p, F: Clone> {
    /// For each column, the row whose slack it raises at a rate of 1.
    pub nonbasic: Vec<usize>,
    pub columns: Vec<Cow<'p, [(usize, F)]>>,
    /// Each row's slack at the vertex.
    pub slacks: Vec<F>,
    pub errors: Errors,
}

/// What the errors of a dictionary's numbers are in proportion to.
#[derive(Clone, Copy)]
pub struct Errors {
    /// That of the slacks and of the rates at the first vertex.
    pub first_slacks: f64,
    pub first_rates: f64,
    /// The largest rate in a pivot's column or in what it added to another, which magnifies those, and
    /// the largest change in a slack.
    pub growth: f64,
    pub reach: f64,
}

/// The tolerance of a sign has twelve digits to spare, and a bound on the worst case may use this many.
const SPARE: f64 = 1e6;

impl Errors {
    /// That of the slacks, for their last digit.
    pub fn slacks(&self) -> f64 {
        self.growth * (self.first_slacks + self.first_rates * self.reach)
    }

    /// That of the slacks and of the rates, for their signs.
    pub fn for_signs(&self) -> [f64; 2] {
        let rates = self.first_rates * self.growth * self.growth;
        [
            (self.first_slacks + self.reach).max(self.slacks() / SPARE),
            (self.first_rates + self.growth).max(rates / SPARE),
        ]
    }
}

/// The largest size of a rate, and at least 1.
pub fn largest_rate<F: Field>(column: &[(usize, F)]) -> f64 {
    column.iter().fold(1.0, |size, (_, rate)| rate.approx().abs().max(size))
}

fn rate<F>(column: &[(usize, F)], row: usize) -> Option<&F> {
    column.binary_search_by_key(&row, |(own, _)| *own).ok().map(|at| &column[at].1)
}

/// `column + factor · other`
pub fn add_multiple<F: Field>(
    column: &[(usize, F)],
    factor: &F,
    other: &[(usize, F)],
) -> Column<F> {
    let (mut sum, mut own) = (Vec::with_capacity(column.len() + other.len()), column);
    for (row, rate) in other {
        let before = own.iter().take_while(|(own, _)| own < row).count();
        sum.extend_from_slice(&own[..before]);
        own = &own[before..];
        let total = match own.split_first().filter(|((own, _), _)| own == row) {
            Some(((_, first), rest)) => {
                own = rest;
                first.add_product(factor, rate)
            }
            None => factor.times(rate),
        };
        sum.extend((!total.is_known_zero()).then_some((*row, total)));
    }
    sum.extend_from_slice(own);
    sum
}

impl<F: Field> Dictionary<'_, F> {
    /// The same, with borrowed columns.
    pub fn borrowed(&self) -> Dictionary<'_, F> {
        let columns = self.columns.iter().map(|column| Cow::Borrowed(&column[..])).collect();
        Dictionary {
            columns,
            nonbasic: self.nonbasic.clone(),
            slacks: self.slacks.clone(),
            ..*self
        }
    }

    /// Pivots to the vertex at which just these rows are tight. Unless it `keeps_columns`, only the
    /// slacks are of use afterwards.
    pub fn move_to(
        &mut self,
        is_tight: impl Fn(usize) -> bool,
        keeps_columns: bool,
    ) -> Result<(), Halt> {
        let mut leaving =
            Vec::from_iter((0..self.columns.len()).filter(|&j| !is_tight(self.nonbasic[j])));
        while let Some(j) = leaving.pop() {
            let tight = self.columns[j].iter().filter(|(row, _)| is_tight(*row));
            let largest = tight.max_by(|a, b| a.1.approx().abs().total_cmp(&b.1.approx().abs()));
            let (row, pivot) = largest.ok_or(Halt::Unsettled)?;
            pivot.sure_sign(self.errors.for_signs()[1])?;
            let (row, inverse) = (*row, pivot.inverse());
            let column = add_multiple(&[], &inverse, &self.columns[j]);
            let size = largest_rate(&column);
            let others =
                if keeps_columns { &Vec::from_iter(0..self.columns.len()) } else { &leaving };
            for &other in others.iter().filter(|&&other| other != j) {
                let Some(factor) = rate(&self.columns[other], row).map(F::negated) else {
                    continue;
                };
                self.errors.growth = self.errors.growth.max(size * factor.approx().abs());
                self.columns[other] = add_multiple(&self.columns[other], &factor, &column).into();
            }
            let step = self.slacks[row].negated();
            for (row, rate) in &column {
                self.slacks[*row] = self.slacks[*row].add_product(&step, rate);
            }
            self.errors.growth = self.errors.growth.max(size);
            self.errors.reach = self.errors.reach.max(size * step.approx().abs());
            (self.nonbasic[j], self.columns[j]) = (row, column.into());
        }
        Ok(())
    }

    /// The rows that become tight first as the slacks change at these rates, whose errors are in
    /// proportion to `size`. There are none on a ray. No tight row may fall.
    pub fn ratio_test(&self, rates: &[(usize, F)], size: f64) -> Result<Vec<usize>, Halt> {
        let (mut rows, mut first) = (Vec::new(), None::<(&F, F)>);
        let slack_size = self.errors.for_signs()[0];
        for (row, rate) in rates {
            if rate.sure_sign(size)?.is_gt() {
                continue;
            }
            let (gap, rate) = (&self.slacks[*row], rate.negated());
            gap.sure_sign(slack_size)?.is_gt().then_some(()).ok_or(Halt::Unsettled)?;
            let order = first.as_ref().map_or(Ok(Ordering::Less), |(least, fastest)| {
                let gap_size = slack_size + gap.approx() + least.approx();
                let ratios = [[gap, &rate], [*least, fastest]];
                let (difference, size) = cross_difference(ratios, [gap_size, size]);
                difference.sure_sign(size)
            })?;
            if order.is_lt() {
                rows.clear();
                first = Some((gap, rate));
            }
            rows.extend(order.is_le().then_some(*row));
        }
        Ok(rows)
    }
}
