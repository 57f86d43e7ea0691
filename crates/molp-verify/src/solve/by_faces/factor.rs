//! The vertices, edges and rays of the polyhedron that some directions span from a point.
//!
//! Its coordinates are a step along each direction, and then a factor on the point. By polarity its
//! vertices and rays are the sides of the cone that its inequalities span, and its edges their ridges.

use dashu_base::{Signed, UnsignedAbs};
use dashu_int::IBig;
use molp_model::{Number, Problem};

use crate::exact::{Limit, Scaled, as_cost, fraction};
use crate::frontier::hull::{Hull, Vector, dot, is_point, reduced};
use crate::listed_number::ListedNumber;
use crate::sparse::Certificate;
use crate::stop::Stop;

pub struct Factor<'a> {
    pub problem: &'a Problem,
    pub model: &'a Scaled,
    pub at: &'a Certificate,
    /// The quantities that move, in rising order.
    pub quantities: Vec<usize>,
    /// The nonbasic quantity that each direction raises, and the change in every quantity.
    pub directions: Vec<&'a (usize, Vector)>,
}

/// A vertex of a factor.
pub struct Corner {
    /// The variables that the factor moves.
    pub x: Vec<(usize, ListedNumber)>,
    pub change_in_y: Vec<Number>,
    /// The tight limits of its quantities.
    pub tight: Vec<Limit>,
    /// The vertices that an edge leads to.
    pub neighbours: Vec<usize>,
    /// Each ray's direction. For a result that only counts, it is each variable that moves with its entry.
    pub rays: Vec<Vec<Number>>,
}

impl Factor<'_> {
    /// Its vertices, unless it holds a line or the proof is stopped.
    pub fn corners(&self, is_exact: Option<bool>, stop: &Stop) -> Option<Vec<Corner>> {
        let inequalities = self.inequalities();
        let mut hull = self.first_cone(&inequalities)?;
        // Those that are tight at the point go first, since they may leave few dimensions.
        let (tight, others): (Vec<_>, Vec<_>) =
            inequalities.iter().partition(|(_, row)| !is_point(row));
        for (_, row) in tight.into_iter().chain(others) {
            (!stop.has_fired()).then(|| hull.add(row.clone()))?;
        }
        let points =
            Vec::from_iter((0..hull.sides.len()).filter(|&i| is_point(&hull.sides[i].normal)));
        let mut corners = Vec::new();
        for side in points.iter().map(|&i| &hull.sides[i]) {
            (!stop.has_fired()).then_some(())?;
            let mut corner = self.corner(&side.normal, &inequalities, is_exact);
            for (other, _) in hull.ridges(side) {
                match points.binary_search(&other) {
                    Ok(neighbour) => corner.neighbours.push(neighbour),
                    Err(_) => {
                        corner.rays.push(self.ray(&hull.sides[other].normal, is_exact.is_some()))
                    }
                }
            }
            corners.push(corner);
        }
        Some(corners).filter(|corners| !corners.is_empty())
    }

    /// Each limit as a row whose product with the coordinates is not negative.
    fn inequalities(&self) -> Vec<(Limit, Vector)> {
        let limits =
            self.quantities.iter().flat_map(|&q| [false, true].map(|end| Limit::new(q, end)));
        let row = |limit: Limit| {
            let quantity = limit.quantity();
            let bound = self.model.ranges[quantity][usize::from(limit.is_upper())].as_ref()?;
            let gap = &self.at.values[quantity] - bound * &self.at.denominator;
            let rates = self.directions.iter().map(|(_, change)| &change[quantity]);
            Some((limit, reduced(rates.chain([&gap]).map(|entry| limit.inwards(entry)).collect())))
        };
        limits.filter_map(row).collect()
    }

    /// The cone of as many independent inequalities as there are coordinates, if there are that many.
    /// They are those of the nonbasic quantities where those are at a limit.
    fn first_cone(&self, inequalities: &[(Limit, Vector)]) -> Option<Hull> {
        let count = self.directions.len();
        let axis =
            |k: usize| Vec::from_iter((0..=count).map(|other| IBig::from(u8::from(other == k))));
        let (mut normals, mut generators) =
            (Vec::from_iter((0..=count).map(axis)), vec![axis(count)]);
        for (k, (rising, _)) in self.directions.iter().enumerate() {
            let own = inequalities
                .iter()
                .filter(|(limit, row)| limit.quantity() == *rising && !is_point(row));
            let (_, row) =
                own.chain(inequalities).find(|(_, row)| !dot(row, &normals[k]).is_zero())?;
            let mut pivot = std::mem::take(&mut normals[k]);
            if dot(row, &pivot).is_negative() {
                pivot.iter_mut().for_each(|entry| *entry = -&*entry);
            }
            let size = dot(row, &pivot);
            for normal in &mut normals {
                let excess = dot(row, normal);
                if !excess.is_zero() {
                    *normal = reduced(
                        normal.iter().zip(&pivot).map(|(a, b)| a * &size - b * &excess).collect(),
                    );
                }
            }
            normals[k] = pivot;
            generators.push(row.clone());
        }
        Some(Hull::new(generators, normals.into_iter()))
    }

    /// The change in each variable for these steps.
    fn change(&self, steps: &[IBig]) -> Vector {
        let mut change = vec![IBig::ZERO; self.model.columns];
        for &j in self.variables() {
            change[j] =
                self.directions.iter().zip(steps).map(|((_, own), step)| step * &own[j]).sum();
        }
        change
    }

    fn variables(&self) -> &[usize] {
        &self.quantities[..self.quantities.partition_point(|&q| q < self.model.columns)]
    }

    fn corner(
        &self,
        steps: &[IBig],
        inequalities: &[(Limit, Vector)],
        is_exact: Option<bool>,
    ) -> Corner {
        let (change, last) = (self.change(steps), &steps[steps.len() - 1]);
        let denominator = last * &self.at.denominator;
        let divisor = &denominator * &self.model.unit;
        let listed = |(&j, is_exact): (&usize, bool)| {
            (
                j,
                ListedNumber::of(
                    fraction(&(last * &self.at.values[j] + &change[j]), &divisor),
                    is_exact,
                ),
            )
        };
        let losses = self.problem.objectives().iter().zip(self.model.losses(&change, &denominator));
        let tight = inequalities
            .iter()
            .filter(|(_, row)| dot(row, steps).is_zero())
            .map(|(limit, _)| *limit);
        Corner {
            x: self.variables().iter().zip(is_exact.into_iter().cycle()).map(listed).collect(),
            change_in_y: losses.map(|(objective, loss)| as_cost(objective, loss)).collect(),
            tight: tight.collect(),
            neighbours: Vec::new(),
            rays: Vec::new(),
        }
    }

    /// A direction with a largest entry of ±1.
    fn ray(&self, steps: &[IBig], is_listed: bool) -> Vec<Number> {
        let change = self.change(steps);
        let largest =
            change.iter().map(|rate| rate.unsigned_abs()).max().unwrap_or_default().into();
        let entries = change.iter().map(|rate| fraction(rate, &largest));
        if is_listed {
            return entries.collect();
        }
        let moving = (0_i64..).zip(entries).filter(|(_, entry)| !entry.is_zero());
        moving.flat_map(|(j, entry)| [Number::from(j), entry]).collect()
    }
}
