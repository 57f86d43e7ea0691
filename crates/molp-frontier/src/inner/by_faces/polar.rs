//! The facets of a cone one at a time, without its double description.
//!
//! The normals whose products with the generators are nonnegative, and with their centre is 1, make a
//! polytope. Its vertices are the facets. This is a dense dictionary of it in floats. It proves
//! nothing, so it has none of the safeguards of `molp_simplex::dense`, and it can take further rows.

use molp_simplex::arithmetic::vectorised;

use super::generators::{dot, weight};

/// A smaller product or rate counts as 0.
const ZERO: f64 = 1e-9;
/// A smaller entry is what rounding has left of a 0.
const NOISE: f64 = 3e-14;
/// No smaller entry is pivoted on.
const SMALLEST_PIVOT: f64 = 1e-7;
/// The dictionary is worked out again after this many pivots for each dimension.
const PIVOTS_BEFORE_REFRESH: usize = 20;
/// One search gives up after this many pivots for each dimension.
const MAX_PIVOTS: usize = 10;

/// A method that gives `None` has been defeated by rounding, and leaves it of no use.
pub struct Polar {
    generators: Vec<Vec<f64>>,
    centre: Vec<f64>,
    /// The normal, and then its product with each generator.
    values: Vec<f64>,
    /// How those change as each nonbasic product rises from 0, and the row of that product.
    columns: Vec<Vec<f64>>,
    nonbasic: Vec<usize>,
    /// The pivots since it was last worked out.
    pivots: usize,
    pub work: u64,
}

impl Polar {
    /// The dictionary at some facet of the cone of these generators, unless floats find none.
    pub fn new(generators: &[&[f64]]) -> Option<Self> {
        let total: f64 = generators.iter().map(|generator| weight(generator)).sum();
        let mean = |k: usize| generators.iter().map(|g| g[k] * weight(g)).sum::<f64>() / total;
        let centre: Vec<f64> = (0..generators.first()?.len()).map(mean).collect();
        let nonbasic = Vec::from_iter(centre.len()..centre.len() + generators.len());
        let generators = generators.iter().map(|generator| generator.to_vec()).collect();
        let (values, columns) = Default::default();
        let mut polar = Self { generators, centre, values, columns, nonbasic, pivots: 0, work: 0 };
        polar.refresh().map(|()| polar)
    }

    /// The facet's normal, with a largest entry of size 1.
    pub fn normal(&self) -> Vec<f64> {
        let normal = &self.values[..self.centre.len()];
        let largest = normal.iter().fold(0.0, |largest, entry| entry.abs().max(largest));
        let cleared = |entry: f64| if entry.abs() < NOISE { 0.0 } else { entry };
        normal.iter().map(|entry| cleared(entry / largest)).collect()
    }

    /// Adds a generator. If that cuts off the facet, it goes to one through the generator.
    pub fn add(&mut self, generator: &[f64]) -> Option<()> {
        for column in self.columns.iter_mut().chain([&mut self.values]) {
            column.push(dot(column, generator));
        }
        self.generators.push(generator.to_vec());
        self.repair()
    }

    /// Goes to the facet whose product with `target` is greatest, or some way towards it.
    pub fn maximize(&mut self, target: &[f64]) -> Option<()> {
        self.refresh_if_due()?;
        for _ in 0..MAX_PIVOTS * target.len() {
            let Some(column) = self.entering(target) else { break };
            self.pivot(self.leaving(column)?, column);
        }
        Some(())
    }

    /// Draws a neighbouring facet, and says whether it goes there. The chance of that falls by a
    /// factor of e as the sum of the `penalty` for the generators on the facet rises by 1.
    pub fn try_step(
        &mut self,
        random: &mut dyn FnMut() -> f64,
        penalty: impl Fn(&[f64]) -> f64,
    ) -> Option<bool> {
        let first = self.centre.len();
        self.refresh_if_due()?;
        for _ in 0..MAX_PIVOTS * first {
            let column = (random() * self.columns.len() as f64) as usize;
            let (rates, row) = (self.columns.get(column)?, self.leaving(column)?);
            if self.values[row] <= ZERO {
                self.pivot(row, column);
                continue;
            }
            let (step, mut rise) = (-self.values[row] / rates[row], 0.0);
            for ((value, rate), generator) in
                self.values.iter().zip(rates).skip(first).zip(&self.generators)
            {
                let [was_on, is_on] = [*value, value + step * rate].map(|product| product <= ZERO);
                if was_on != is_on {
                    rise += if is_on { penalty(generator) } else { -penalty(generator) };
                }
            }
            let is_taken = random() < (-rise).exp();
            if is_taken {
                self.pivot(row, column);
            }
            return Some(is_taken);
        }
        Some(false)
    }

    fn refresh_if_due(&mut self) -> Option<()> {
        if self.pivots > PIVOTS_BEFORE_REFRESH * self.centre.len() {
            self.refresh()
        } else {
            Some(())
        }
    }

    /// Works out the dictionary from the generators, with nonbasic rows from among the present ones.
    fn refresh(&mut self) -> Option<()> {
        let (dimension, rows) = (self.centre.len(), std::mem::take(&mut self.nonbasic));
        let axis = |k: usize| {
            let own = (0..dimension).map(|other| f64::from(u8::from(other == k)));
            Vec::from_iter(own.chain(self.generators.iter().map(|generator| generator[k])))
        };
        self.columns = (0..dimension).map(axis).collect();
        let size = |&k: &usize| self.centre[k].abs().to_bits();
        let first = (0..dimension).max_by_key(size).filter(|&k| self.centre[k].is_normal())?;
        self.values = self.columns[first].iter().map(|entry| entry / self.centre[first]).collect();
        for (column, share) in self.columns.iter_mut().zip(&self.centre) {
            subtract(column, *share, &self.values);
        }
        // A column with no pivot is normal to all the generators, and is dropped.
        while let Some(column) = self.columns.get(self.nonbasic.len()) {
            let row = rows.iter().copied().max_by_key(|&row| column[row].abs().to_bits());
            match row.filter(|&row| column[row].abs() > SMALLEST_PIVOT) {
                Some(row) => {
                    self.nonbasic.push(row);
                    self.pivot(row, self.nonbasic.len() - 1);
                }
                None => _ = self.columns.swap_remove(self.nonbasic.len()),
            }
        }
        self.pivots = 0;
        self.repair()
    }

    /// Raises each negative product to 0, and keeps the others from falling below.
    fn repair(&mut self) -> Option<()> {
        let dimension = self.centre.len();
        let mut allowed = MAX_PIVOTS * (dimension + self.generators.len());
        loop {
            let rows = (dimension..self.values.len()).filter(|&row| self.values[row] < -ZERO);
            let Some(own) = rows.min_by(|&a, &b| self.values[a].total_cmp(&self.values[b])) else {
                return Some(());
            };
            while self.values[own] < -ZERO {
                allowed = allowed.checked_sub(1)?;
                let column = self.entering(&self.generators[own - dimension])?;
                let step = |row: usize| -self.values[row] / self.columns[column][row];
                let row = self.leaving(column).filter(|&row| step(row) < step(own));
                self.pivot(row.unwrap_or(own), column);
            }
        }
    }

    /// The column along which the product with `target` rises most steeply.
    fn entering(&self, target: &[f64]) -> Option<usize> {
        vectorised(
            #[inline(always)]
            || {
                let (mut best, mut steepest) = (None, ZERO * ZERO);
                for (index, column) in self.columns.iter().enumerate() {
                    let edge = &column[..target.len()];
                    let rate = dot(edge, target);
                    if rate > ZERO && rate * rate > steepest * dot(edge, edge) {
                        (best, steepest) = (Some(index), rate * rate / dot(edge, edge));
                    }
                }
                best
            },
        )
    }

    /// Of the products that fall to 0 nearly first along a column, the row that falls fastest.
    fn leaving(&self, column: usize) -> Option<usize> {
        let first = self.centre.len();
        let (values, rates) = (&self.values[first..], &self.columns[column][first..]);
        vectorised(
            #[inline(always)]
            || {
                // The bits of positive floats are in their order, and integers take vector instructions.
                let falls = |value: f64, rate: f64| (rate < -SMALLEST_PIVOT) & (value >= -ZERO);
                let step = |(&value, &rate): (&f64, &f64)| {
                    let step = (value.abs() + ZERO / 2.0) / -rate;
                    if falls(value, rate) { step.to_bits() } else { f64::INFINITY.to_bits() }
                };
                let furthest =
                    f64::from_bits(values.iter().zip(rates).map(step).fold(!0, u64::min));
                let speed = |(&value, &rate): (&f64, &f64)| {
                    let is_near = falls(value, rate) & (value <= furthest * -rate);
                    if is_near { (-rate).to_bits() } else { 0 }
                };
                let fastest = values.iter().zip(rates).map(speed).fold(0, u64::max);
                let row = values.iter().zip(rates).position(|row| speed(row) == fastest);
                row.filter(|_| fastest > 0).map(|row| first + row)
            },
        )
    }

    fn pivot(&mut self, row: usize, index: usize) {
        let mut own = std::mem::take(&mut self.columns[index]);
        vectorised(
            #[inline(always)]
            || {
                let inverse = 1.0 / own[row];
                own.iter_mut().for_each(|entry| *entry *= inverse);
                for column in self.columns.iter_mut().chain([&mut self.values]) {
                    let Some(&factor) = column.get(row) else { continue };
                    if factor.abs() > NOISE {
                        subtract(column, factor, &own);
                    }
                    column[row] = 0.0;
                }
            },
        );
        self.work += ((own.len() + 4 * self.centre.len()) * self.columns.len() / 8) as u64;
        (self.columns[index], self.nonbasic[index], self.pivots) = (own, row, self.pivots + 1);
    }
}

#[inline(always)]
fn subtract(column: &mut [f64], factor: f64, other: &[f64]) {
    column.iter_mut().zip(other).for_each(|(entry, other)| *entry -= factor * other);
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use molp_simplex::sparse::next_random;

    use super::super::generators::{lies_on, side, with_length_one};
    use super::*;

    /// The corners of the unit cube, as generators with two further entries that depend on the others.
    fn corners() -> Vec<Vec<f64>> {
        let corner = |n: u32| {
            let [x, y, z] = [0, 1, 2].map(|k| f64::from(n >> k & 1));
            with_length_one(vec![x, y, z, x - y, 0.0, 1.0])
        };
        (0..8).map(corner).collect()
    }

    /// Those on the facet, once none is seen to lie beyond it.
    fn held(polar: &Polar, generators: &[Vec<f64>]) -> Vec<usize> {
        assert!(generators.iter().all(|generator| side(&polar.normal(), generator).is_ge()));
        (0..generators.len()).filter(|&g| lies_on(&polar.normal(), &generators[g])).collect()
    }

    #[test]
    fn a_walk_meets_every_facet_and_nothing_else() {
        let (corners, mut random) = (corners(), 1);
        let simplex = [0, 1, 2, 4].map(|g| &corners[g][..]);
        let mut polar = Polar::new(&simplex).unwrap();
        [3, 5, 6, 7].into_iter().for_each(|g| polar.add(&corners[g]).unwrap());
        let mut met = BTreeSet::new();
        for _ in 0..500 {
            polar.try_step(&mut || next_random(&mut random) - 1.0, |_| 1.0).unwrap();
            met.insert(held(&polar, &corners));
        }
        let facet = |n: usize| Vec::from_iter((0..8).filter(|g| g >> (n / 2) & 1 == n % 2));
        assert_eq!(met, (0..6).map(facet).collect());
    }

    #[test]
    fn the_facet_furthest_from_an_apex_is_the_base() {
        let mut generators = corners()[..4].to_vec();
        generators.push(with_length_one(vec![0.5, 0.5, 1.0, 0.0, 0.0, 1.0]));
        let mut polar = Polar::new(&Vec::from_iter(generators.iter().map(Vec::as_slice))).unwrap();
        polar.maximize(&generators[4]).unwrap();
        assert_eq!(held(&polar, &generators), [0, 1, 2, 3]);
    }
}
