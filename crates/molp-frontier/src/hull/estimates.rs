//! The present facets' normals side by side in single precision, to find quickly those that a new
//! generator cuts off.

use std::ops::Range;

use molp_simplex::arithmetic::{Field, vectorised};

use super::normal::Normal;

/// Each normal is padded to a multiple of so many entries, which one instruction takes.
const LANES: usize = 4;

pub struct Estimates {
    dimension: usize,
    entries: Vec<[f32; LANES]>,
    /// Whether every normal so far is whole. Single precision holds such a one exactly.
    are_whole: bool,
}

impl Estimates {
    pub fn new(dimension: usize) -> Self {
        Self { dimension, entries: Vec::new(), are_whole: true }
    }

    pub fn dimension(&self) -> usize {
        self.dimension
    }

    pub fn are_whole(&self) -> bool {
        self.are_whole
    }

    fn stride(&self) -> usize {
        self.dimension.div_ceil(LANES)
    }

    pub fn clear(&mut self) {
        self.entries.clear();
    }

    pub fn push<F: Field>(&mut self, normal: &Normal<F>) {
        let start = self.entries.len();
        self.entries.resize(start + self.stride(), [0.0; LANES]);
        let own = self.entries[start..].as_flattened_mut().iter_mut();
        match normal {
            Normal::Whole(whole, unit) => {
                own.zip(whole).for_each(|(own, n)| *own = *n as f32 * unit)
            }
            Normal::Fine(fine) => {
                own.zip(fine).for_each(|(own, entry)| *own = entry.approx() as f32);
                self.are_whole = false;
            }
        }
    }

    /// Puts the last normal in the place of one.
    pub fn swap_remove(&mut self, slot: usize) {
        let (start, last) = (slot * self.stride(), self.entries.len() - self.stride());
        self.entries.copy_within(last.., start);
        self.entries.truncate(last);
    }

    /// The products of some with a vector, in double precision.
    pub fn products(&self, slots: Range<usize>, vector: &[f64]) -> Vec<f64> {
        let (stride, mut values) = (self.stride(), vec![0.0; slots.len()]);
        let mut padded = vec![[0.0; LANES]; stride];
        padded.as_flattened_mut()[..vector.len()].copy_from_slice(vector);
        let normals = self.entries[slots.start * stride..].chunks_exact(stride);
        vectorised(
            #[inline(always)]
            || {
                for (value, normal) in values.iter_mut().zip(normals) {
                    let mut sums = [0.0; LANES];
                    for (own, other) in normal.iter().zip(&padded) {
                        (0..LANES).for_each(|k| sums[k] += f64::from(own[k]) * other[k]);
                    }
                    *value = (sums[0] + sums[2]) + (sums[1] + sums[3]);
                }
            },
        );
        values
    }
}
