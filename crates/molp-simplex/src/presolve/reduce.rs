//! The reductions. Each holds for all nonnegative weights, and is decided in exact arithmetic.

use std::cmp::Ordering;
use std::collections::HashMap;

use molp_model::Number;
use molp_run::{Halt, Stop};

use super::conflict::Conflict;
use super::matrix::{Entry, Matrix, Value};
use super::postsolve::{Definition, Step};
use crate::model::Side;

/// A column is substituted out only if that adds at most this many entries to the matrix.
const MAX_FILL: isize = 2;
/// The pivot of a substitution must be at least this share of the largest entry in its row.
const PIVOT_SHARE: f64 = 1e-2;
/// Rows longer than this are not searched for an implied bound.
const MAX_IMPLYING_ROW: usize = 64;

pub struct Reducer<'a> {
    pub matrix: Matrix<'a>,
    pub steps: Vec<Step>,
    pub definitions: Vec<Definition>,
    /// For each objective, whether a fall in it is an improvement. `None` where neither way is.
    pub falling_is_better: Vec<Option<bool>>,
    pub conflict: Option<Conflict>,
}

impl<'a> Reducer<'a> {
    /// Reduces until no rule applies, or there is a conflict.
    pub fn run(&mut self, stop: &Stop) -> Result<(), Halt> {
        for substitutes in [false, true] {
            let mut looked_at = 0usize;
            while !self.matrix.changed.is_empty() {
                let mut round = std::mem::take(&mut self.matrix.changed);
                round.sort_unstable();
                for variable in round.into_iter().rev().map(|variable| variable as usize) {
                    looked_at += 1;
                    if looked_at.is_multiple_of(256) {
                        stop.check()?;
                    }
                    self.matrix.is_changed[variable] = false;
                    match variable.checked_sub(self.matrix.width) {
                        _ if self.conflict.is_some() => return Ok(()),
                        _ if self.matrix.is_removed[variable] => {}
                        Some(row) => self.reduce_row(row),
                        None => self.reduce_column(variable, substitutes),
                    }
                }
                if self.matrix.changed.is_empty() && self.conflict.is_none() {
                    self.merge_parallel_rows();
                }
            }
            (0..self.matrix.width).for_each(|column| self.matrix.mark(column));
        }
        Ok(())
    }

    fn reduce_row(&mut self, row: usize) {
        let variable = self.matrix.width + row;
        if let [entry] = self.matrix.rows[row][..] {
            let Entry { column, value, .. } = &self.matrix.entries[entry as usize];
            let factor = &Number::ONE / &*value.exact;
            self.transfer_bounds(variable, *column as usize, &factor, &Number::ZERO);
            self.remove_row(row);
            return;
        }
        for upper in [false, true] {
            let Some(bound) = &self.matrix.bounds[variable][usize::from(upper)] else { continue };
            let excess = |greatest| {
                let (target, exact) = ((bound.float, bound.float.abs()), || (*bound.exact).clone());
                let order = self.matrix.compare_activity(row, None, greatest, target, exact);
                order.map(|order| if upper { order } else { order.reverse() })
            };
            match (excess(!upper), excess(upper)) {
                (Some(Ordering::Greater), _) => {
                    self.conflict = Some(Conflict::Activity(Side { variable, upper }));
                    return;
                }
                (Some(Ordering::Equal), _) => {
                    // The row is forcing: it holds only with each column at one of its bounds.
                    while let Some(&entry) = self.matrix.rows[row].last() {
                        let Entry { column, is_negative, .. } = self.matrix.entries[entry as usize];
                        self.fix(Side { variable: column as usize, upper: upper == is_negative });
                    }
                    self.remove_row(row);
                    return;
                }
                (_, Some(Ordering::Less | Ordering::Equal)) => {
                    self.matrix.bounds[variable][usize::from(upper)] = None;
                    self.matrix.mark_with_crossing(variable);
                }
                _ => {}
            }
        }
        if self.matrix.bounds[variable].iter().all(Option::is_none) {
            self.remove_row(row);
        } else if let [first, second] = self.matrix.rows[row][..]
            && self.matrix.is_fixed(variable)
        {
            let [a, b] = [first, second].map(|entry| &self.matrix.entries[entry as usize]);
            let [a_length, b_length] = [a, b].map(|e| self.matrix.columns[e.column as usize].len());
            let ratio = (a.value.float / b.value.float).abs();
            let takes_first = ratio > 1e3 || ratio >= 1e-3 && a_length <= b_length;
            self.substitute(if takes_first { first } else { second }, true);
        }
    }

    fn reduce_column(&mut self, column: usize, substitutes: bool) {
        let matrix = &self.matrix;
        if matrix.is_fixed(column) {
            self.fix(Side { variable: column, upper: false });
            return;
        }
        for upper in [false, true] {
            let harms = |&entry: &u32| {
                let entry = &matrix.entries[entry as usize];
                self.falling_is_better[entry.row as usize - matrix.height]
                    != Some(upper == entry.is_negative)
            };
            if matrix.costs[column].iter().any(harms) {
                continue;
            }
            // The rows that a move this way can violate.
            let side = |entry: &Entry<'_>| Side {
                variable: matrix.width + entry.row as usize,
                upper: upper != entry.is_negative,
            };
            let is_bounded =
                |side: &Side| matrix.bounds[side.variable][usize::from(side.upper)].is_some();
            let blocking = || matrix.column(column).map(side).filter(is_bounded);
            let own = Side { variable: column, upper };
            let first_two = (blocking().next(), blocking().nth(1));
            match first_two {
                (None, _) if is_bounded(&own) => {
                    self.fix(own);
                    return;
                }
                (Some(side), None) if !matrix.is_fixed(side.variable) && self.is_implied(own) => {
                    self.make_equation(side);
                    return;
                }
                _ => {}
            }
        }
        match self.pivot_for(column, substitutes) {
            Some((entry, true)) => self.substitute(entry, false),
            Some((entry, false)) => self.absorb_slack(entry),
            None => {}
        }
    }

    /// An entry in an equation through which a column can leave the model, and whether the other
    /// bounds imply the column's own.
    fn pivot_for(&self, column: usize, substitutes: bool) -> Option<(u32, bool)> {
        let (matrix, length) = (&self.matrix, self.matrix.columns[column].len());
        if length > 1 && !substitutes {
            return None;
        }
        let row_of = |entry: u32| matrix.entries[entry as usize].row as usize;
        let suits = |&entry: &u32| {
            let (row, size) = (row_of(entry), matrix.entries[entry as usize].value.float.abs());
            let (others, length) = (matrix.rows[row].len() as isize - 1, length as isize);
            others * (length - 1) - others - length <= MAX_FILL
                && matrix.is_fixed(matrix.width + row)
                && (length == 1 && matrix.costs[column].is_empty()
                    || matrix.row(row).all(|other| PIVOT_SHARE * other.value.float.abs() <= size))
        };
        let entries = matrix.columns[column].iter().copied().filter(suits);
        let entry = entries.min_by_key(|&entry| matrix.rows[row_of(entry)].len())?;
        let is_free =
            [false, true].iter().all(|&upper| self.is_implied(Side { variable: column, upper }));
        (is_free || length == 1).then_some((entry, is_free))
    }

    /// Whether a column lacks this bound, or one row and the other columns' bounds imply it.
    fn is_implied(&self, Side { variable, upper }: Side) -> bool {
        let matrix = &self.matrix;
        let Some(bound) = &matrix.bounds[variable][usize::from(upper)] else { return true };
        matrix.column(variable).any(|entry| {
            let (row, row_upper) = (entry.row as usize, upper != entry.is_negative);
            let Some(limit) = &matrix.bounds[matrix.width + row][usize::from(row_upper)] else {
                return false;
            };
            let term = entry.value.float * bound.float;
            let target = (limit.float - term, limit.float.abs() + term.abs());
            let exact = || &*limit.exact - &(&*entry.value.exact * &*bound.exact);
            matrix.rows[row].len() <= MAX_IMPLYING_ROW
                && (matrix.compare_activity(row, Some(entry.column), !row_upper, target, exact))
                    .is_some_and(|order| if row_upper { order.is_ge() } else { order.is_le() })
        })
    }

    fn remove_row(&mut self, row: usize) {
        while let Some(&entry) = self.matrix.rows[row].last() {
            self.matrix.remove(entry);
        }
        self.matrix.is_removed[self.matrix.width + row] = true;
    }

    fn make_equation(&mut self, side: Side) {
        let bounds = &mut self.matrix.bounds[side.variable];
        bounds[usize::from(!side.upper)] = bounds[usize::from(side.upper)].clone();
        self.matrix.mark_with_crossing(side.variable);
        self.steps.push(Step::Equation(side));
    }

    fn fix(&mut self, side: Side) {
        let bound = &self.matrix.bounds[side.variable][usize::from(side.upper)];
        let constant = bound.as_ref().map_or(Number::ZERO, |bound| (*bound.exact).clone());
        self.steps.push(Step::Fixed(side));
        self.eliminate(Definition { column: side.variable, constant, terms: Vec::new() });
    }

    /// Puts a column's definition in its place, in every row and objective.
    fn eliminate(&mut self, definition: Definition) {
        let (matrix, column) = (&mut self.matrix, definition.column);
        while let Some(&index) = matrix.columns[column].last().or(matrix.costs[column].last()) {
            matrix.remove(index);
            let entry = &matrix.entries[index as usize];
            let (row, factor) = (entry.row as usize, entry.value.exact.clone());
            if !definition.constant.is_zero() {
                matrix.add_constant(row, &(&*factor * &definition.constant));
            }
            definition.terms.iter().for_each(|(j, term)| matrix.add(row, *j, &*factor * term));
        }
        matrix.is_removed[column] = true;
        self.definitions.push(definition);
    }

    /// An entry's column in terms of the rest of its equation.
    fn definition(&self, entry: u32) -> Definition {
        let Entry { row, column, value, .. } = &self.matrix.entries[entry as usize];
        let factor = -(&Number::ONE / &*value.exact);
        let others = self.matrix.row(*row as usize).filter(|other| other.column != *column);
        let level = &self.matrix.bounds[self.matrix.width + *row as usize][0];
        Definition {
            column: *column as usize,
            constant: level.as_ref().map_or(Number::ZERO, |level| -(&*level.exact * &factor)),
            terms: others.map(|e| (e.column as usize, &*e.value.exact * &factor)).collect(),
        }
    }

    /// Removes a column and an equation. With `keeps_bounds`, the equation has one other column,
    /// which takes over the bounds.
    fn substitute(&mut self, entry: u32, keeps_bounds: bool) {
        let (row, definition) = (self.matrix.entries[entry as usize].row, self.definition(entry));
        let (row, column) = (row as usize, definition.column);
        self.steps.push(Step::Substituted { row: self.matrix.width + row });
        if let (true, [(other, factor)]) = (keeps_bounds, &definition.terms[..]) {
            self.transfer_bounds(column, *other, &(&Number::ONE / factor), &definition.constant);
        }
        self.remove_row(row);
        self.eliminate(definition);
    }

    /// Removes a column whose only entry is in an equation, which takes over its bounds.
    fn absorb_slack(&mut self, index: u32) {
        let (definition, entry) = (self.definition(index), &self.matrix.entries[index as usize]);
        let (row, column) = (self.matrix.width + entry.row as usize, definition.column);
        let is_reversed = !entry.is_negative;
        self.matrix.bounds[row] = [false, true].map(|upper| {
            let level = self.matrix.bounds[row][0].as_ref()?;
            let bound = self.matrix.bounds[column][usize::from(upper != is_reversed)].as_ref()?;
            Some(Value::owned(&*level.exact - &(&*entry.value.exact * &*bound.exact)))
        });
        self.steps.push(Step::Slack { column, row, is_reversed });
        self.matrix.remove(index);
        self.matrix.mark_with_crossing(row);
        self.eliminate(definition);
    }

    /// Tightens the bounds of `target`, which is `factor · (source - offset)`, by those of `source`.
    fn transfer_bounds(&mut self, source: usize, target: usize, factor: &Number, offset: &Number) {
        for from_upper in [false, true] {
            let Some(bound) = &self.matrix.bounds[source][usize::from(from_upper)] else {
                continue;
            };
            let new = match *factor == Number::ONE && offset.is_zero() {
                true => bound.clone(),
                false => Value::owned((&*bound.exact - offset) * factor),
            };
            let upper = from_upper != factor.is_negative();
            let old = &mut self.matrix.bounds[target][usize::from(upper)];
            let tighter = if upper { Ordering::Less } else { Ordering::Greater };
            if old.as_ref().is_none_or(|old| new.compare(old) == tighter) {
                *old = Some(new);
                self.matrix.mark_with_crossing(target);
                let source = Side { variable: source, upper: from_upper };
                self.steps.push(Step::Bound { target: Side { variable: target, upper }, source });
                self.steps.extend(self.matrix.is_fixed(target).then_some(Step::Met(target)));
            }
        }
        if let [Some(lower), Some(upper)] = &self.matrix.bounds[target]
            && lower.compare(upper).is_gt()
        {
            self.conflict = Some(Conflict::Crossed(target));
        }
    }

    /// Removes each row that is a multiple of another, which takes over its bounds.
    fn merge_parallel_rows(&mut self) {
        let mut first_with: HashMap<u64, usize> = HashMap::new();
        for row in 0..self.matrix.height {
            let matrix = &self.matrix;
            let Some(lead) = matrix.row(row).min_by_key(|entry| entry.column) else { continue };
            let hash = matrix.row(row).fold(0u64, |hash, entry| {
                let ratio = u64::from(((entry.value.float / lead.value.float) as f32).to_bits());
                let mixed =
                    (ratio << 32 | u64::from(entry.column)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
                hash.wrapping_add(mixed ^ mixed >> 29)
            });
            let other = *first_with.entry(hash).or_insert(row);
            if other == row || matrix.rows[other].len() != matrix.rows[row].len() {
                continue;
            }
            let [own, others] = [row, other].map(|row| {
                let mut entries: Vec<_> = matrix.row(row).collect();
                entries.sort_unstable_by_key(|entry| entry.column);
                entries
            });
            let factor = &*others[0].value.exact / &*own[0].value.exact;
            let is_multiple = |(a, b): (&&Entry<'_>, &&Entry<'_>)| {
                a.column == b.column && &*a.value.exact * &factor == *b.value.exact
            };
            if self.conflict.is_none() && own.iter().zip(&others).all(is_multiple) {
                self.transfer_bounds(
                    matrix.width + row,
                    matrix.width + other,
                    &factor,
                    &Number::ZERO,
                );
                self.remove_row(row);
            }
        }
    }
}
