//! A row of the tableau in floats, computed row-wise from a row of the basis's inverse.

use super::form::SparseForm;
use super::vector::{add_scaled, axpy, list_nonzeros};
use crate::arithmetic::vectorised;

/// A row with at least one entry in this many is kept dense, for vector instructions.
const DENSE_ROW: usize = 5;
/// A product lists its entries as it makes them if it has fewer than one for so many variables.
const SPARSE_PRODUCT: usize = 6;
/// Stands in for a sum that has cancelled, so that its entry is not listed twice.
const CANCELLED: f64 = 1e-100;

/// The matrix by rows. In each row the entries of the variables that can enter the basis come
/// first, and only they are read.
#[derive(Clone)]
pub struct NonbasicRows {
    entries: Vec<(u32, f64)>,
    /// Where each row starts, and where the entries that are read end.
    spans: Vec<[u32; 2]>,
    /// The structural part of each dense row, which has no other entries here. It is read whole.
    dense: Vec<Vec<f64>>,
    width: usize,
}

impl NonbasicRows {
    /// The rows, with no entry to be read.
    pub fn new(form: &SparseForm<f64>) -> Self {
        let (mut entries, mut spans) = (Vec::with_capacity(form.size()), Vec::new());
        let mut dense = vec![Vec::new(); form.height];
        for (i, dense) in dense.iter_mut().enumerate() {
            spans.push([entries.len() as u32; 2]);
            let row = form.rows.vector(i);
            if row.len() * DENSE_ROW > form.width.max(8 * DENSE_ROW) {
                dense.resize(form.width, 0.0);
                add_scaled(dense, &row[..row.len() - 1], &1.0);
            } else {
                entries.extend(row);
            }
        }
        spans.push([entries.len() as u32; 2]);
        Self { entries, spans, dense, width: form.width }
    }

    /// Reads the entries of exactly these variables from now on.
    pub fn partition(&mut self, is_read: impl Fn(usize) -> bool) {
        for i in 0..self.dense.len() {
            let start = self.spans[i][0] as usize;
            let mut end = start;
            for at in start..self.spans[i + 1][0] as usize {
                let is_read = is_read(self.entries[at].0 as usize);
                self.entries.swap(end, if is_read { at } else { end });
                end += usize::from(is_read);
            }
            self.spans[i][1] = end as u32;
        }
    }

    /// Starts to read a variable's entries.
    #[inline]
    pub fn include(&mut self, form: &SparseForm<f64>, variable: usize) {
        for i in form.columns.vector(variable).iter().map(|(i, _)| *i as usize) {
            let unread = self.spans[i][1] as usize..self.spans[i + 1][0] as usize;
            let unread = &mut self.entries[unread];
            if let Some(at) = unread.iter().position(|(j, _)| *j as usize == variable) {
                unread.swap(0, at);
                self.spans[i][1] += 1;
            }
        }
    }

    /// Stops reading them.
    #[inline]
    pub fn exclude(&mut self, form: &SparseForm<f64>, variable: usize) {
        for i in form.columns.vector(variable).iter().map(|(i, _)| *i as usize) {
            let read = &mut self.entries[self.spans[i][0] as usize..self.spans[i][1] as usize];
            if let Some(at) = read.iter().rposition(|(j, _)| *j as usize == variable) {
                read.swap(at, read.len() - 1);
                self.spans[i][1] -= 1;
            }
        }
    }

    #[inline(always)]
    fn row(&self, i: usize) -> &[(u32, f64)] {
        &self.entries[self.spans[i][0] as usize..self.spans[i][1] as usize]
    }

    /// The operations in adding these rows, and whether any of them is dense.
    #[inline(always)]
    pub fn cost(&self, factors: &[(u32, f64)]) -> (usize, bool) {
        factors.iter().fold((0, false), |(cost, any), (i, _)| {
            let dense = self.dense[*i as usize].len();
            (cost + self.row(*i as usize).len() + dense / DENSE_ROW + 2, any || dense > 0)
        })
    }

    /// Adds these multiples of rows to `sums`. A variable that is not read gets a meaningless sum.
    pub fn add(&self, sums: &mut [f64], factors: &[(u32, f64)]) {
        vectorised(
            #[inline(always)]
            || {
                for (i, factor) in factors.iter().map(|(i, factor)| (*i as usize, *factor)) {
                    if self.dense[i].is_empty() {
                        add_scaled(sums, self.row(i), &factor);
                    } else {
                        axpy(sums, &self.dense[i], factor);
                        sums[self.width + i] -= factor;
                    }
                }
            },
        );
    }
}

/// The entry of each variable in one row of `B⁻¹A`.
#[derive(Clone)]
pub struct PivotRow {
    pub values: Vec<f64>,
    /// Where the entries are, if `is_listed`.
    pub indices: Vec<u32>,
    pub is_listed: bool,
    /// The row of the inverse that it is computed from, by the matrix's rows.
    pub factors: Vec<(u32, f64)>,
}

impl PivotRow {
    pub fn new(variables: usize) -> Self {
        let (indices, factors) = Default::default();
        Self { values: vec![0.0; variables], indices, is_listed: true, factors }
    }

    /// Computes the row from its factors, and gives the number of operations.
    pub fn compute(&mut self, rows: &NonbasicRows) -> usize {
        if self.is_listed && self.indices.len() * 8 < self.values.len() {
            self.indices.iter().for_each(|&j| self.values[j as usize] = 0.0);
        } else {
            self.values.fill(0.0);
        }
        self.indices.clear();
        let (cost, has_dense_row) = rows.cost(&self.factors);
        self.is_listed = !has_dense_row && cost * SPARSE_PRODUCT < self.values.len();
        if !self.is_listed {
            rows.add(&mut self.values, &self.factors);
            return cost + self.values.len() / 2;
        }
        self.indices.resize(cost + 1, 0);
        let mut count = 0;
        for &(i, factor) in &self.factors {
            for &(j, entry) in rows.row(i as usize) {
                let value = &mut self.values[j as usize];
                self.indices[count] = j;
                count += usize::from(*value == 0.0);
                let sum = *value + factor * entry;
                *value = if sum == 0.0 { CANCELLED } else { sum };
            }
        }
        self.indices.truncate(count);
        2 * cost
    }

    /// The number of entries.
    pub fn entries(&self) -> usize {
        if self.is_listed {
            return self.indices.len();
        }
        vectorised(
            #[inline(always)]
            || {
                let mut count = 0;
                for entry in &self.values {
                    count += usize::from(*entry != 0.0);
                }
                count
            },
        )
    }

    /// Makes sure that the entries are listed.
    pub fn list(&mut self) {
        if !std::mem::replace(&mut self.is_listed, true) {
            list_nonzeros(&self.values, &mut self.indices);
        }
    }
}
