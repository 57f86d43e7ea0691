//! One face as a polyhedron in as many coordinates as it has dimensions.
//!
//! A real model's face is mostly a product of small polyhedra that share no inequality. An edge of the
//! product is an edge of one factor, so the work at a factor's vertex serves every vertex above it.

use std::rc::Rc;

use hashbrown::HashMap;
use molp_run::Halt;
use molp_simplex::arithmetic::{Field, negated_if};
use molp_simplex::model::{Side, has_bit, set_bit};
use molp_simplex::sparse::{Certifier, OptimalFace};

use super::dictionary::{Column, Dictionary, Errors, largest_rate};
use super::edges::{Resources, blocks, for_each_direction};

/// The factors' edges and vertices that are kept for reuse. At this many they are all forgotten.
const MAX_REMEMBERED: usize = 1 << 18;

/// A vertex is named by its tight inequalities, as a set of their indices.
pub struct Polyhedron<F: Field> {
    /// The bound of the model that each inequality stands for.
    pub sides: Vec<Side>,
    /// The vertex at which the coordinates are 0.
    pub origin: Vec<u64>,
    factors: Vec<Factor<F>>,
    remembered: usize,
}

/// An edge or a ray at a vertex.
pub struct Edge<F> {
    /// The inequalities that are tight at just one end of it, in rising order.
    pub changed: Vec<usize>,
    /// For a ray, the change in some coordinates along it.
    pub ray: Option<Column<F>>,
}

/// Some coordinates of a vertex, and what their error is in proportion to.
type Place<F> = (Column<F>, f64);

struct Factor<F: Field> {
    /// The coordinate that each column stands for, and the inequality that each row does.
    coordinates: Vec<usize>,
    rows: Vec<usize>,
    at_origin: Dictionary<'static, F>,
    /// The most that any variable changes for a step of 1.
    largest_change: f64,
    edges: HashMap<Vec<u64>, Rc<[Edge<F>]>>,
    places: HashMap<Vec<u64>, Place<F>>,
}

/// The variables that are not constant on a face, in rising order.
pub fn moving<F>(face: &OptimalFace<F>) -> Vec<usize> {
    let mut moving: Vec<usize> =
        face.directions.iter().flat_map(|(_, changes)| changes.iter().map(|(j, _)| *j)).collect();
    moving.sort_unstable();
    moving.dedup();
    moving
}

impl<F: Field> Polyhedron<F> {
    /// That of a face with no line, at whose first vertex the certifier is.
    pub fn new(certifier: &Certifier<'_, F>, face: &OptimalFace<F>) -> Result<Self, Halt> {
        let both = |variable| [false, true].map(|upper| Side { variable, upper });
        let with_slack =
            |side: Side| Some((side, certifier.slack(side, &face.point[side.variable])?));
        let (sides, slacks): (Vec<Side>, Vec<F>) =
            moving(face).into_iter().flat_map(both).filter_map(with_slack).unzip();
        let mut origin = vec![0; sides.len().div_ceil(64).max(1)];
        for (row, slack) in slacks.iter().enumerate() {
            if slack.sure_sign(face.point_size)?.is_eq() {
                set_bit(&mut origin, row);
            }
        }

        let row_of = |side: Side| sides.binary_search(&side).ok();
        let column = |changes: &[(usize, F)]| {
            let rates = changes.iter().flat_map(|(variable, change)| {
                both(*variable).map(|side| Some((row_of(side)?, negated_if(change, side.upper))))
            });
            let mut column = Vec::from_iter(rates.flatten());
            molp_run::sort_by(&mut column, |a, b| a.0.cmp(&b.0));
            column
        };
        let columns = Vec::from_iter(face.directions.iter().map(|(_, changes)| column(changes)));

        let factor = |coordinates: Vec<usize>| {
            let mut rows =
                Vec::from_iter(coordinates.iter().flat_map(|&k| &columns[k]).map(|(row, _)| *row));
            rows.sort_unstable();
            rows.dedup();
            let own = |row: usize| rows.partition_point(|other| *other < row);
            let own_column = |&k: &usize| {
                Vec::from_iter(columns[k].iter().map(|(row, rate)| (own(*row), rate.clone())))
                    .into()
            };
            let left = coordinates.iter().map(|&k| row_of(face.directions[k].0).map(own));
            let changes = coordinates.iter().map(|&k| largest_rate(&face.directions[k].1));
            let largest_change = changes.fold(1.0, f64::max);
            let at_origin = Dictionary {
                nonbasic: left.collect::<Option<_>>().ok_or(Halt::Unsettled)?,
                columns: coordinates.iter().map(own_column).collect(),
                slacks: rows.iter().map(|&row| slacks[row].clone()).collect(),
                errors: Errors {
                    first_slacks: face.point_size,
                    first_rates: face.magnification * largest_change,
                    growth: 1.0,
                    reach: 0.0,
                },
            };
            let (edges, places) = Default::default();
            Ok(Factor { coordinates, rows, at_origin, largest_change, edges, places })
        };
        let factors = blocks(&columns, sides.len(), |_| true).into_iter().map(factor);
        Ok(Self { factors: factors.collect::<Result<_, Halt>>()?, sides, origin, remembered: 0 })
    }

    /// The number of its factors. The smallest come first.
    pub fn factors(&self) -> usize {
        self.factors.len()
    }

    /// The edges and rays at a vertex that lie along one factor.
    pub fn edges(
        &mut self,
        vertex: &[u64],
        factor: usize,
        resources: &mut Resources<'_>,
    ) -> Result<Rc<[Edge<F>]>, Halt> {
        let own = &self.factors[factor];
        let tight = own.tight(vertex);
        if let Some(edges) = own.edges.get(&tight) {
            return Ok(Rc::clone(edges));
        }
        let edges: Rc<[_]> = own.find_edges(&tight, resources)?.into();
        if self.make_room(edges.len()) {
            self.factors[factor].edges.insert(tight, Rc::clone(&edges));
        }
        Ok(edges)
    }

    /// A vertex's coordinates that are not 0, and what they add to the error of its variables.
    pub fn place(&mut self, vertex: &[u64]) -> Result<Place<F>, Halt> {
        let (mut steps, mut size) = (Vec::new(), 0.0);
        let mut add = |place: &Place<F>| {
            steps.extend_from_slice(&place.0);
            size = place.1.max(size);
        };
        for factor in 0..self.factors.len() {
            let own = &self.factors[factor];
            let tight = own.tight(vertex);
            if let Some(place) = own.places.get(&tight) {
                add(place);
                continue;
            }
            let place = own.find_place(&tight)?;
            add(&place);
            if self.make_room(1 + place.0.len()) {
                self.factors[factor].places.insert(tight, place);
            }
        }
        Ok((steps, size))
    }

    /// Whether so many more items are worth keeping. If so, it makes room for them.
    fn make_room(&mut self, items: usize) -> bool {
        if self.remembered > MAX_REMEMBERED {
            self.remembered = 0;
            self.factors.iter_mut().for_each(|own| (own.edges, own.places) = Default::default());
        }
        self.remembered += items;
        self.factors.len() > 1
    }
}

impl<F: Field> Factor<F> {
    /// Its rows that are tight at a vertex of the product.
    fn tight(&self, vertex: &[u64]) -> Vec<u64> {
        let mut tight = vec![0; self.rows.len().div_ceil(64)];
        for (own, &row) in self.rows.iter().enumerate() {
            tight[own / 64] |= u64::from(has_bit(vertex, row)) << (own % 64);
        }
        tight
    }

    /// The coordinates that are not 0, given a value for some rows. Each is the slack of one row.
    fn coordinates<'v>(&self, value: impl Fn(usize) -> Option<&'v F>) -> Column<F> {
        let rows = self.coordinates.iter().zip(&self.at_origin.nonbasic);
        let values = rows.filter_map(|(&k, &row)| Some((k, value(row)?.clone())));
        values.filter(|(_, value)| !value.is_known_zero()).collect()
    }

    fn find_place(&self, tight: &[u64]) -> Result<Place<F>, Halt> {
        let mut dictionary = self.at_origin.borrowed();
        dictionary.move_to(|row| has_bit(tight, row), false)?;
        // An error in a step shows in each variable that moves with it.
        let size = dictionary.errors.slacks() * self.largest_change;
        Ok((self.coordinates(|row| Some(&dictionary.slacks[row])), size))
    }

    fn find_edges(
        &self,
        tight: &[u64],
        resources: &mut Resources<'_>,
    ) -> Result<Vec<Edge<F>>, Halt> {
        let (mut dictionary, is_tight) = (self.at_origin.borrowed(), |row| has_bit(tight, row));
        dictionary.move_to(is_tight, true)?;
        let mut edges = Vec::new();
        for_each_direction(&dictionary, is_tight, resources, |rates, size| {
            let mut changed = dictionary.ratio_test(rates, size)?;
            let rate = |row| rates.iter().find(|(own, _)| *own == row).map(|(_, rate)| rate);
            let ray = changed.is_empty().then(|| self.coordinates(rate));
            changed.extend(rates.iter().map(|(row, _)| *row).filter(|&row| is_tight(row)));
            changed.iter_mut().for_each(|row| *row = self.rows[*row]);
            changed.sort_unstable();
            edges.push(Edge { changed, ray });
            Ok(())
        })?;
        Ok(edges)
    }
}
