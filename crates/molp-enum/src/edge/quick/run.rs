//! One basis's test, as one routine for each width of vector and height of block.

use std::hint::{black_box, select_unpredictable};

use molp_simplex::dense::Dictionary;
use pulp::{Arch, Simd};

use super::blocks::{Blocks, MAX_BLOCK_ROWS};

/// The most registers that a block takes.
const REGISTERS: usize = MAX_BLOCK_ROWS;

/// The value of a padding row: never tight, yet finite so that no product is NaN.
const PADDING: f64 = 1e100;
/// The most pivots for each variable. Only rounding error leads past it.
const MAX_PIVOTS: usize = 8;

#[pulp::with_simd(decide = Arch::new())]
#[inline(always)]
pub fn decide_on<S: Simd>(
    simd: S,
    cone: &mut Blocks,
    dictionary: &Dictionary<'_, f64>,
    wants_weights: bool,
) -> Option<()> {
    let (blocks, height) = cone.find_candidates(dictionary);
    match height {
        8 => Run::<S, 8>::new(simd, cone, blocks).decide(dictionary, wants_weights),
        16 => Run::<S, 16>::new(simd, cone, blocks).decide(dictionary, wants_weights),
        24 => Run::<S, 24>::new(simd, cone, blocks).decide(dictionary, wants_weights),
        _ => Run::<S, MAX_BLOCK_ROWS>::new(simd, cone, blocks).decide(dictionary, wants_weights),
    }
}

/// One basis's test, on blocks of `H` rows.
struct Run<'a, S: Simd, const H: usize> {
    simd: S,
    width: usize,
    cells: &'a mut [[f64; H]],
    open: &'a mut [[f64; H]],
    labels: &'a mut [usize],
    is_efficient: &'a mut [bool],
    /// The number of edges, with or without a row.
    edges: usize,
    candidates: &'a [usize],
    costs: &'a [f64],
    weights: &'a mut [f64],
    corners: Option<&'a mut Vec<usize>>,
    /// Bounds on the squares of every coefficient and of every change of a value so far.
    growth: S::f64s,
    value_growth: S::f64s,
    /// The least distance from zero of any number whose sign a verdict depends on.
    margin: S::f64s,
}

impl<'a, S: Simd, const H: usize> Run<'a, S, H> {
    const VECTORS: usize = H / S::F64_LANES;

    #[inline(always)]
    fn new(simd: S, cone: &'a mut Blocks, blocks: usize) -> Self {
        Self {
            simd,
            width: cone.width,
            cells: &mut cone.cells.as_chunks_mut().0[..blocks * (cone.width + 1)],
            open: &mut cone.open.as_chunks_mut().0[..blocks],
            labels: &mut cone.labels[..cone.width + blocks * H],
            is_efficient: &mut cone.is_efficient,
            edges: cone.edges.len(),
            candidates: &cone.candidates,
            costs: &cone.costs,
            weights: &mut cone.weights,
            corners: cone.corners.as_mut(),
            growth: simd.splat_f64s(1.0),
            value_growth: simd.splat_f64s(1.0),
            margin: simd.splat_f64s(f64::INFINITY),
        }
    }

    #[inline(always)]
    fn decide(mut self, dictionary: &Dictionary<'_, f64>, wants_weights: bool) -> Option<()> {
        let mut pivots = 0..MAX_PIVOTS * self.labels.len();
        self.load();

        while let Some(row) = self.most_violated() {
            pivots.next()?;
            self.pivot::<false>(row, self.steepest(row, -1.0)?);
        }
        self.begin();
        self.note_corner();
        if wants_weights {
            self.find_weights();
        }

        while let Some(target) = self.furthest_open() {
            while self.open[target / H][target % H] < 0.0 {
                pivots.next()?;
                let column = self.steepest(target, 1.0)?;
                let row = self.blocking_row(column)?;
                self.is_efficient[self.labels[self.width + row]] = true;
                self.pivot::<true>(row, column);
                self.note_corner();
            }
        }

        let simd = self.simd;
        let is_decided =
            self.open.as_flattened().iter().fold(true, |all, open| all & (*open == 0.0));
        let [growth, value_growth] =
            [simd.reduce_max_f64s(self.growth), simd.reduce_max_f64s(self.value_growth)];
        let tolerance = dictionary.tableau().tolerance_of_copy(growth.sqrt(), value_growth.sqrt());
        (is_decided && simd.reduce_min_f64s(self.margin) > tolerance).then_some(())
    }

    #[inline(always)]
    fn note_corner(&mut self) {
        if let Some(corners) = &mut self.corners {
            corners.extend_from_slice(&self.labels[..self.width]);
        }
    }

    /// Copies the reduced costs in, at the weights `w = 1`.
    #[inline(always)]
    fn load(&mut self) {
        let (simd, width) = (self.simd, self.width);
        let (zero, stride) = (simd.splat_f64s(0.0), self.costs.len() / width);
        let real_rows = simd.splat_u64s(self.candidates.len() as u64);
        for (b, block) in self.cells.chunks_exact_mut(width + 1).enumerate() {
            let (columns, values) = block.split_at_mut(width);
            for (v, value) in S::as_mut_simd_f64s(&mut values[0]).0.iter_mut().enumerate() {
                let is_real = simd.less_than_u64s(row_numbers::<S, H>(simd, b, v), real_rows);
                *value = simd.select_f64s(is_real, zero, simd.splat_f64s(PADDING));
                for (k, column) in columns.iter_mut().enumerate() {
                    let costs = S::as_simd_f64s(&self.costs[k * stride + b * H..][..H]).0[v];
                    let costs = simd.select_f64s(is_real, costs, zero);
                    S::as_mut_simd_f64s(column).0[v] = costs;
                    *value = simd.add_f64s(*value, costs);
                    self.growth = simd.max_f64s(self.growth, simd.mul_f64s(costs, costs));
                }
            }
        }
        let (columns, rows) = self.labels.split_at_mut(width);
        columns.iter_mut().enumerate().for_each(|(weight, label)| *label = weight);
        rows.fill(usize::MAX);
        rows.iter_mut().zip(self.candidates).for_each(|(label, edge)| *label = width + edge);
    }

    /// At the first feasible corner: the nonbasic edges are efficient, and the basic ones open.
    #[inline(always)]
    fn begin(&mut self) {
        let (simd, width) = (self.simd, self.width);
        let (columns, rows) = self.labels.split_at(width);
        self.is_efficient.fill(false);
        columns.iter().for_each(|&label| self.is_efficient[label] = true);
        for (open, label) in self.open.as_flattened_mut().iter_mut().zip(rows) {
            *open = if label.wrapping_sub(width) < self.edges { -1.0 } else { 0.0 };
        }
        for (block, open) in self.cells.chunks_exact(width + 1).zip(self.open.iter_mut()) {
            for (v, open) in S::as_mut_simd_f64s(open).0.iter_mut().enumerate() {
                let mut lowest = simd.splat_f64s(f64::INFINITY);
                for column in &block[..width] {
                    lowest = simd.min_f64s(lowest, S::as_simd_f64s(column).0[v]);
                }
                rule_out(simd, open, lowest, S::as_simd_f64s(&block[width]).0[v], &mut self.margin);
            }
        }
    }

    /// The row at which `key` is most negative, if it is negative anywhere. The row's number is kept
    /// in the key's lowest bits, so that one reduction finds both.
    #[inline(always)]
    fn least(&self, key: impl Fn(&[[f64; H]], &[f64; H], usize) -> S::f64s) -> Option<usize> {
        let simd = self.simd;
        let mask = (self.open.len() * H).next_power_of_two() as u64 - 1;
        let mut least = simd.splat_f64s(0.0);
        for (b, open) in self.open.iter().enumerate() {
            let block = &self.cells[b * (self.width + 1)..][..self.width + 1];
            for v in 0..Self::VECTORS {
                let bits = simd.and_u64s(
                    simd.transmute_u64s_f64s(key(block, open, v)),
                    simd.splat_u64s(!mask),
                );
                let tagged = simd.or_u64s(bits, row_numbers::<S, H>(simd, b, v));
                least = simd.min_f64s(simd.transmute_f64s_u64s(tagged), least);
            }
        }
        let least = simd.reduce_min_f64s(least);
        let row = (least.to_bits() & mask) as usize;
        (least < -f64::MIN_POSITIVE && row < self.candidates.len()).then_some(row)
    }

    #[inline(always)]
    fn most_violated(&self) -> Option<usize> {
        self.least(
            #[inline(always)]
            |block, _, v| S::as_simd_f64s(&block[self.width]).0[v],
        )
    }

    /// The open row that looks furthest from being tight. The way to it passes many others.
    #[inline(always)]
    fn furthest_open(&self) -> Option<usize> {
        let (simd, zero) = (self.simd, self.simd.splat_f64s(0.0));
        self.least(
            #[inline(always)]
            |block, open, v| {
                let fall = S::as_simd_f64s(open).0[v];
                let distance = simd.div_f64s(S::as_simd_f64s(&block[self.width]).0[v], fall);
                simd.select_f64s(simd.less_than_f64s(fall, zero), distance, zero)
            },
        )
    }

    /// The ratio test.
    #[inline(always)]
    fn blocking_row(&self, column: usize) -> Option<usize> {
        self.least(
            #[inline(always)]
            |block, _, v| {
                self.simd.div_f64s(
                    S::as_simd_f64s(&block[column]).0[v],
                    S::as_simd_f64s(&block[self.width]).0[v],
                )
            },
        )
    }

    /// The column in which `sign` times the row is most negative.
    #[inline(always)]
    fn steepest(&self, row: usize, sign: f64) -> Option<usize> {
        // The more negative a float, the greater its bits. The column is kept in the lowest ones.
        let mask = u64::from(u32::MAX);
        let flip = sign.to_bits() & 1 << 63;
        let columns = self.cells[row / H * (self.width + 1)..][..self.width].iter().zip(0..);
        let mut best = 0;
        for (cells, j) in columns {
            stay_scalar();
            best = best.max((cells[row % H].to_bits() ^ flip) & !mask | j);
        }
        (f64::from_bits(best & !mask) < 0.0).then_some((best & mask) as usize)
    }

    /// Pivots. Once `FEASIBLE`, it also closes every row that can no longer fall.
    #[inline(always)]
    fn pivot<const FEASIBLE: bool>(&mut self, row: usize, column: usize) {
        let (simd, width) = (self.simd, self.width);
        let (pivot_block, lane) = (row / H * (width + 1), row % H);
        let pivot = self.cells[pivot_block + column][lane];
        let scale = -1.0 / pivot;
        let step = simd.splat_f64s(self.cells[pivot_block + width][lane] * scale);
        let squared_step = simd.mul_f64s(step, step);
        let (zero, size) = (simd.splat_f64s(0.0), simd.splat_f64s(pivot.abs()));
        self.margin = simd.min_f64s(self.margin, size);
        self.labels.swap(column, width + row);

        // The pivot's own block comes last, since every block reads its row.
        let mut b = row / H;
        for _ in 0..self.open.len() {
            b = if b + 1 == self.open.len() { 0 } else { b + 1 };
            let start = b * (width + 1);
            let mut entering = [zero; REGISTERS];
            let mut is_own = [simd.less_than_f64s(zero, zero); REGISTERS];
            let mut lowest = [simd.splat_f64s(f64::INFINITY); REGISTERS];
            // A sum of squares bounds the largest, in half the instructions.
            let (mut column_norm, mut row_norm) = (simd.splat_f64s(1.0), zero);
            for (v, cell) in
                S::as_mut_simd_f64s(&mut self.cells[start + column]).0.iter_mut().enumerate()
            {
                entering[v] = std::mem::replace(cell, zero);
                is_own[v] =
                    simd.equal_u64s(row_numbers::<S, H>(simd, b, v), simd.splat_u64s(row as u64));
                column_norm = simd.mul_add_e_f64s(entering[v], entering[v], column_norm);
            }

            let substitute = std::convert::identity(
                #[inline(always)]
                |cells: &mut [f64; H], factor: S::f64s, lowest: &mut [S::f64s]| {
                    for (v, cell) in S::as_mut_simd_f64s(cells).0.iter_mut().enumerate() {
                        *cell = simd.select_f64s(
                            is_own[v],
                            factor,
                            simd.mul_add_e_f64s(entering[v], factor, *cell),
                        );
                        lowest[v] = simd.min_f64s(lowest[v], *cell);
                    }
                },
            );
            let mut values = [simd.splat_f64s(f64::INFINITY); REGISTERS];
            substitute(&mut self.cells[start + width], step, &mut values);
            for j in 0..width {
                let entry = select_unpredictable(
                    j == column,
                    (-1f64).to_bits(),
                    self.cells[pivot_block + j][lane].to_bits(),
                );
                let factor = simd.splat_f64s(f64::from_bits(entry) * scale);
                row_norm = simd.mul_add_e_f64s(factor, factor, row_norm);
                substitute(&mut self.cells[start + j], factor, &mut lowest);
            }

            self.growth = simd.max_f64s(self.growth, simd.mul_f64s(column_norm, row_norm));
            self.value_growth =
                simd.max_f64s(self.value_growth, simd.mul_f64s(column_norm, squared_step));
            if FEASIBLE {
                for (v, open) in S::as_mut_simd_f64s(&mut self.open[b]).0.iter_mut().enumerate() {
                    *open = simd.select_f64s(is_own[v], zero, *open);
                    rule_out(simd, open, lowest[v], values[v], &mut self.margin);
                }
            }
        }
    }

    /// Weights halfway to the nearest limit on the way inwards from the present corner.
    #[inline(always)]
    fn find_weights(&mut self) {
        let width = self.width;
        let line = |row: usize| {
            let block = &self.cells[row / H * (width + 1)..][..width + 1];
            (block[width][row % H], block[..width].iter().map(|cells| cells[row % H]).sum::<f64>())
        };
        let inverse_step = (0..self.candidates.len())
            .map(line)
            .map(|(value, rise)| -rise / value)
            .fold(0.5, f64::max);
        let step = 0.5 / inverse_step;
        self.weights.fill(1.0 + step);
        for (row, &label) in
            self.labels[width..].iter().enumerate().filter(|(_, label)| **label < width)
        {
            let (value, rise) = line(row);
            self.weights[label] = 1.0 + value + rise * step;
        }
    }
}

/// Keeps the compiler from turning a short strided loop into gathers, which are slower.
#[inline(always)]
fn stay_scalar() {
    black_box(());
}

/// The numbers of the rows in one vector of one block.
#[inline(always)]
fn row_numbers<S: Simd, const H: usize>(simd: S, block: usize, vector: usize) -> S::u64s {
    let lanes = S::as_simd_u64s(&[0, 1, 2, 3, 4, 5, 6, 7]).0[0];
    simd.add_u64s(lanes, simd.splat_u64s((block * H + vector * S::F64_LANES) as u64))
}

/// Closes the open rows whose least coefficient is not negative, and notes the margins.
#[inline(always)]
fn rule_out<S: Simd>(
    simd: S,
    open: &mut S::f64s,
    lowest: S::f64s,
    values: S::f64s,
    margin: &mut S::f64s,
) {
    let zero = simd.splat_f64s(0.0);
    let was_open = simd.less_than_f64s(*open, zero);
    let stays =
        simd.less_than_f64s(simd.select_f64s(was_open, lowest, simd.splat_f64s(-1.0)), zero);
    let least = simd.select_f64s(stays, values, simd.min_f64s(lowest, values));
    *margin = simd.min_f64s(*margin, least);
    *open = simd.select_f64s(was_open, simd.min_f64s(lowest, zero), zero);
}
