//! The efficient edges and rays with their effect on the objectives, and the faces that they form.

use std::collections::BTreeSet;

use molp_model::double_description::{
    DoubleDescription, ExtremeRay, axis, difference, dot, over_one_denominator,
};
use molp_model::{Number, Problem, Sense};
use molp_run::{Halt, Stop};

use super::integers::{Vector, balanced_sum, rank, shares};
use super::{Face, tied};
use crate::EfficientSet;

/// An efficient edge or ray at a vertex.
#[derive(Clone, Copy)]
enum Incident {
    /// The edge to this vertex.
    Edge(usize),
    /// This ray.
    Ray(usize),
}

pub struct Graph<'a> {
    set: &'a EfficientSet<Number>,
    problem: &'a Problem,
    criteria: usize,
    /// Each vertex's edges and rays, and in what proportion each makes the criteria worse.
    incident: Vec<Vec<(Incident, Vector)>>,
}

impl<'a> Graph<'a> {
    pub fn new(problem: &'a Problem, set: &'a EfficientSet<Number>) -> Self {
        let objectives = problem.objectives();
        let as_costs = |values: &[Number]| {
            let pairs = objectives.iter().zip(values);
            let costs = pairs.map(|(o, y)| if o.sense() == Sense::Min { y.clone() } else { -y });
            over_one_denominator(&problem.criteria_losses(costs.collect()))
        };
        let costs: Vec<_> = set.vertices().map(|vertex| as_costs(vertex.y())).collect();
        let mut incident = vec![Vec::new(); costs.len()];
        for [from, to] in set.edges() {
            let loss = difference(&costs[to].0, &costs[from].1, &costs[from].0, &costs[to].1);
            incident[to].push((Incident::Edge(from), loss.iter().map(|entry| -entry).collect()));
            incident[from].push((Incident::Edge(to), loss));
        }
        for (index, ray) in set.rays().iter().enumerate() {
            let change = |terms: &[(usize, Number)]| {
                terms.iter().map(|(j, value)| value * &ray.direction()[*j]).sum()
            };
            let changes: Vec<Number> = objectives.iter().map(|o| change(o.terms())).collect();
            incident[ray.from()].push((Incident::Ray(index), as_costs(&changes).0));
        }
        Self { set, problem, criteria: problem.criteria().len(), incident }
    }

    /// The maximal faces of which this is the first vertex.
    pub fn faces_from(&self, vertex: usize, stop: &Stop) -> Result<Vec<Face<Number>>, Halt> {
        let incident = &self.incident[vertex];
        let cone = self.extreme_weights(incident, stop)?;
        let mut faces = Vec::new();
        for tied in tied::largest(&cone, incident.len(), stop)? {
            let inner: Vec<Incident> = tied.edges.ones().map(|edge| incident[edge].0).collect();
            if inner.iter().any(|edge| matches!(*edge, Incident::Edge(other) if other < vertex)) {
                continue;
            }
            let extremes: Vec<&Vector> = tied.extremes.ones().map(|i| &cone[i].vector).collect();
            let weights = balanced_sum(&extremes);
            if let Some([vertices, rays]) = self.optimal_with(vertex, &weights) {
                let dimension = self.dimension(vertex, &inner);
                let weights = self.problem.objective_weights(&shares(&weights));
                faces.push(Face { vertices, rays, dimension, weights });
            }
        }
        Ok(faces)
    }

    /// The extreme rays of the cone of weights that make a vertex optimal. Their zeros are its edges, and
    /// then the criteria.
    fn extreme_weights(
        &self,
        incident: &[(Incident, Vector)],
        stop: &Stop,
    ) -> Result<Vec<ExtremeRay>, Halt> {
        let mut cone = DoubleDescription::new(self.criteria, incident.len() + self.criteria);
        for k in 0..self.criteria {
            cone.cut(incident.len() + k, &axis(self.criteria, k), &mut |_| Ok(()))?;
        }
        for (edge, (_, loss)) in incident.iter().enumerate() {
            cone.cut(edge, loss, &mut |_| stop.check())?;
        }
        Ok(cone.rays)
    }

    /// The vertices and rays that the weights make optimal with `first`, if it is the first.
    fn optimal_with(&self, first: usize, weights: &Vector) -> Option<[Vec<usize>; 2]> {
        let (mut vertices, mut rays) = (BTreeSet::from([first]), BTreeSet::new());
        let mut pending = vec![first];
        while let Some(vertex) = pending.pop() {
            for (edge, loss) in &self.incident[vertex] {
                match *edge {
                    Incident::Edge(other) if vertices.contains(&other) => {}
                    _ if !dot(loss, weights).is_zero() => {}
                    Incident::Edge(other) if other < first => return None,
                    Incident::Edge(other) => {
                        vertices.insert(other);
                        pending.push(other);
                    }
                    Incident::Ray(ray) => _ = rays.insert(ray),
                }
            }
        }
        Some([vertices, rays].map(Vec::from_iter))
    }

    /// The dimension of the face that has these edges and rays at the vertex.
    fn dimension(&self, vertex: usize, incident: &[Incident]) -> usize {
        // No edge of a vertex lies in the plane of two others.
        if incident.len() <= 3 {
            return incident.len();
        }
        let point = |index| over_one_denominator(self.set.vertex(index).map_or(&[], |v| v.x()));
        let here = point(vertex);
        let direction = |edge: &Incident| match *edge {
            Incident::Edge(other) => {
                let there = point(other);
                difference(&there.0, &here.1, &here.0, &there.1)
            }
            Incident::Ray(ray) => over_one_denominator(self.set.rays()[ray].direction()).0,
        };
        rank(incident.iter().map(direction).collect())
    }
}
