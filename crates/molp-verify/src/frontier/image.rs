//! The true upper image, grown from inside.
//!
//! The hull holds only what plans attain. When a linear program finds nothing beyond any of its
//! facets, it holds all that they attain. Here `y` has its maximised objectives negated.

use std::collections::HashMap;

use dashu_base::Signed;
use dashu_int::IBig;
use molp_model::{Number, Problem};

use super::hull::{
    Hull, Kind, Side, Vector, coordinates, dot, generator, is_at_infinity, is_point,
};
use super::optimizer::{Optimizer, Optimum};
use super::sign::Estimate;
use crate::exact::integers;
use crate::status::Status;
use crate::{Error, Purpose};

pub struct Image<'o, 'a> {
    pub optimizer: &'o mut Optimizer<'a>,
    pub hull: Hull,
    /// For some points, the [slopes](Optimum::slopes) that tell under which weights they are optimal.
    slopes: HashMap<Vector, Vec<Vec<Vector>>>,
}

impl<'o, 'a> Image<'o, 'a> {
    /// The directions of the image, from `start` or else from some feasible point. `None` if no
    /// point is feasible.
    pub fn recession(
        optimizer: &'o mut Optimizer<'a>,
        start: Option<Vector>,
    ) -> Result<Option<Self>, Error> {
        let Some(feasible) = optimizer.feasible_point()? else { return Ok(None) };
        let hull = cone_at(optimizer.problem, start.unwrap_or(feasible));
        let mut image = Self { optimizer, hull, slopes: HashMap::new() };
        for weights in image.optimizer.hinted_weights(Purpose::Direction) {
            let found = image.optima(&[&weights])?.into_iter();
            found.filter(|generator| !is_point(generator)).for_each(|d| image.hull.add(d));
        }
        while let Some(directions) = image.find_beyond(|_, generator| !is_point(generator))? {
            directions.into_iter().for_each(|direction| image.hull.add(direction));
        }
        image.hull.sides.iter_mut().for_each(|side| side.is_tested = false);
        Ok(Some(image))
    }

    /// A line that has a direction of the ordering cone improves every point for ever.
    pub fn status(&self) -> Status {
        let ordering = self.optimizer.problem.order().generators().len();
        match (0..self.hull.generators.len()).find(|&generator| self.hull.is_line(generator)) {
            Some(generator) if generator < ordering => Status::NoEfficientSolution,
            Some(_) => Status::NoVertex,
            None => Status::Solved,
        }
    }

    /// Adds every vertex, and calls `tick` after each point. A result's hints, or else the points that it
    /// `lists`, only choose where to look first.
    pub fn complete(
        &mut self,
        lists: Vec<Vec<Number>>,
        tick: &mut dyn FnMut(&Hull),
    ) -> Result<(), Error> {
        let hinted = self.optimizer.hinted_weights(Purpose::Vertex);
        let in_order = if hinted.is_empty() { weights_in_order(lists) } else { hinted };
        let mut batches = in_order.chunks(self.optimizer.batch());
        loop {
            let points = match batches.next() {
                Some(weights) => {
                    Some(self.optima(&Vec::from_iter(weights.iter().map(Vec::as_slice)))?)
                }
                None => self.find_beyond(|_, _| true)?,
            };
            let Some(points) = points else { return Ok(()) };
            for point in points {
                self.hull.add(point);
                tick(&self.hull);
            }
        }
    }

    /// Tests some facets, unless all have been. Gives the farthest generator beyond each, where
    /// `counts` says so of that normal and generator.
    pub fn find_beyond(
        &mut self,
        counts: impl Fn(&Vector, &Vector) -> bool,
    ) -> Result<Option<Vec<Vector>>, Error> {
        // The newest go first, as their optima lie near the last one.
        let mut normals = Vec::new();
        for index in (0..self.hull.sides.len()).rev() {
            let is_tested = std::mem::replace(&mut self.hull.sides[index].is_tested, true);
            let side = &self.hull.sides[index];
            if !is_tested && !is_at_infinity(&side.normal) && !self.is_known_to_hold(side) {
                normals.push(side.normal.clone());
            }
            if normals.len() == self.optimizer.batch() {
                break;
            }
        }
        let weights: Vec<&[_]> = normals.iter().map(|normal| &normal[..normal.len() - 1]).collect();
        if weights.is_empty() {
            return Ok(None);
        }
        let optima = normals.iter().zip(self.optima(&weights)?);
        let beyond = optima.filter(|(normal, optimum)| {
            dot(normal, optimum).is_negative() && counts(normal, optimum)
        });
        Ok(Some(beyond.map(|(_, optimum)| optimum).collect()))
    }

    /// The optimal point or the improving direction under each of these weights.
    fn optima(&mut self, weights: &[&[IBig]]) -> Result<Vec<Vector>, Error> {
        let mut optima = Vec::new();
        for Optimum { generator, slopes } in self.optimizer.minimize(weights)? {
            if let Some(slopes) = slopes {
                self.slopes.entry(generator.clone()).or_default().push(slopes);
            }
            optima.push(generator);
        }
        Ok(optima)
    }

    /// Whether a point on the side is already proved optimal under its normal.
    fn is_known_to_hold(&self, side: &Side) -> bool {
        let weights = &side.normal[..side.normal.len() - 1];
        let members = side.members.iter().take_while(|_| !self.slopes.is_empty());
        members.filter_map(|&member| self.slopes.get(&self.hull.generators[member])).flatten().any(
            |slopes| {
                slopes.iter().all(|slope| {
                    Estimate::of(weights).sign(&Estimate::of(slope), || dot(weights, slope)).is_ge()
                })
            },
        )
    }
}

/// The ordering cone, with its apex at a point. Its generators come first.
pub fn cone_at(problem: &Problem, apex: Vector) -> Hull {
    let (order, at) = (problem.order(), coordinates(&apex));
    let through_apex = |weights: &Vec<Number>| {
        let level: Number = weights.iter().zip(&at).map(|(weight, y)| weight * y).sum();
        integers(weights.iter().chain([&-level])).0
    };
    let at_infinity = generator(&vec![Number::ZERO; at.len()], Kind::Point);
    let directions =
        order.generators().iter().map(|direction| generator(direction, Kind::Direction));
    let normals = order.weights().iter().map(through_apex).chain([at_infinity]);
    Hull::new(directions.chain([apex]).collect(), normals)
}

/// With two objectives, weights that favour each of these points between the ends, in order. Their
/// optima are few pivots apart.
fn weights_in_order(mut points: Vec<Vec<Number>>) -> Vec<Vector> {
    points.retain(|point| point.len() == 2);
    points.sort_unstable();
    points.dedup();
    let across = |near: &[Vec<Number>]| {
        integers([&near[0][1] - &near[2][1], &near[2][0] - &near[0][0]].iter()).0
    };
    points.windows(3).map(across).collect()
}
