//! The linear program in floats, restricted to the last of a chain of nested faces.

use molp_lp::certified::Proposer;
use molp_model::Real;
use molp_run::{Halt, Stop};
use molp_simplex::arithmetic::{Field, as_floats};
use molp_simplex::sparse::{Ending, next_random};

use crate::image::Found;
use crate::inner::facet_test::{CLEAR, FacetTester, Plane};
use crate::reduced::Reduced;
use crate::run::Run;

/// Weights are perturbed by this share of the largest, so that one vertex is their only optimum.
const PERTURBATION: f64 = 1e-4;

pub struct FaceSolver<'a, F> {
    stop: &'a Stop,
    reduced: &'a Reduced<'a>,
    tester: FacetTester<'a, F>,
    /// The normal that exposes each face within the one before it.
    normals: Vec<Vec<f64>>,
    /// The variables that each face holds at a bound, with their own bounds. A face gets its
    /// list at the first solve on it.
    held: Vec<Vec<(usize, [f64; 2])>>,
    /// The extreme weights of the ordering cone, in the hull's units.
    extreme_weights: Vec<Vec<f64>>,
    random: u64,
}

impl<'a, F: Field> FaceSolver<'a, F> {
    /// A solver on the whole image.
    pub fn new(run: &'a Run<'a>, reduced: &'a Reduced<'a>, proposer: Proposer<'a>) -> Self {
        let scaled = |weights: &Vec<molp_model::Number>| {
            let pairs = weights.iter().zip(reduced.units());
            as_floats(&Vec::from_iter(pairs.map(|(w, unit)| w.to_f64() / unit.abs()))).0
        };
        Self {
            stop: &run.stop,
            reduced,
            tester: FacetTester::new(
                reduced.fine(),
                proposer,
                run.options.keeps_plans(),
                &run.stop,
            ),
            normals: Vec::new(),
            held: Vec::new(),
            extreme_weights: run.order.weights.iter().map(scaled).collect(),
            random: 1,
        }
    }

    /// Another solver on the same face, with other random numbers.
    pub fn fork(&mut self) -> Self {
        next_random(&mut self.random);
        Self {
            tester: self.tester.fork(None),
            normals: self.normals.clone(),
            held: self.held.clone(),
            extreme_weights: self.extreme_weights.clone(),
            random: !self.random,
            ..*self
        }
    }

    pub fn work(&self) -> u64 {
        self.tester.work()
    }

    /// The normals of the chain, from the largest face to the smallest.
    pub fn normals(&self) -> &[Vec<f64>] {
        &self.normals
    }

    /// The most that the dimension of the cone over the face can be.
    pub fn dimension(&self) -> usize {
        (self.reduced.units().len() + 1).saturating_sub(self.normals.len())
    }

    /// Goes down to the face of this one that a normal exposes.
    pub fn restrict(&mut self, normal: Vec<f64>) {
        self.normals.push(normal);
    }

    /// Goes up to the face before this one, and gives the normal that exposed this one.
    pub fn release(&mut self) -> Option<Vec<f64>> {
        let normal = self.normals.pop()?;
        for (variable, bounds) in
            self.held.drain(self.normals.len().min(self.held.len())..).flatten()
        {
            self.tester.proposer.set_bounds(variable, bounds);
        }
        Some(normal)
    }

    /// Goes to the face with these normals.
    pub fn follow(&mut self, normals: &[Vec<f64>]) {
        while !normals.starts_with(&self.normals) {
            self.release();
        }
        self.normals.extend_from_slice(&normals[self.normals.len()..]);
    }

    /// A pseudo-random index into a list of this length.
    pub fn random_index(&mut self, length: usize) -> usize {
        (self.random_share() * length as f64) as usize
    }

    /// A pseudo-random number from 0 to below 1.
    pub fn random_share(&mut self) -> f64 {
        next_random(&mut self.random) - 1.0
    }

    /// The vertex of the face that is optimal under random weights.
    pub fn random_vertex<N: Real>(&mut self) -> Result<Option<Found<F, N>>, Halt> {
        let weights = self.random_weights();
        self.vertex(&weights)
    }

    /// A vertex of the face that lies clearly beyond a facet, if floats see one.
    pub fn vertex_beyond<N: Real>(&mut self, normal: &[f64]) -> Result<Option<Found<F, N>>, Halt> {
        let Plane { weights, level, .. } = self.tester.plane(normal);
        if !self.minimize(&weights, level - CLEAR * level.abs())? {
            return Ok(None);
        }
        let (cost, size) = self.tester.proposer.revised.cost();
        if level - cost <= CLEAR * (1.0 + size + level.abs()) {
            return Ok(None);
        }
        let pairs = weights.iter().zip(self.random_weights());
        self.vertex(&Vec::from_iter(pairs.map(|(weight, tilt)| weight + PERTURBATION * tilt)))
    }

    /// The attained point of the face that is furthest inside a facet, in floats. It need not be
    /// efficient.
    pub fn point_furthest_inside(&mut self, normal: &[f64]) -> Result<Option<Vec<f64>>, Halt> {
        let weights = Vec::from_iter(normal[..normal.len() - 1].iter().map(|weight| -weight));
        let is_bounded = self.minimize(&weights, f64::INFINITY)?;
        let y = self.reduced.float.image(self.tester.proposer.revised.point());
        let shifted =
            y.iter().zip(&self.reduced.fine::<F>().shift).map(|(y, shift)| y + shift.approx());
        Ok(is_bounded.then(|| shifted.chain([1.0]).collect()))
    }

    fn vertex<N: Real>(&mut self, weights: &[f64]) -> Result<Option<Found<F, N>>, Halt> {
        if self.minimize(weights, f64::INFINITY)? { self.tester.present_point() } else { Ok(None) }
    }

    /// Whether these weights have an optimum on the face.
    fn minimize(&mut self, weights: &[f64], enough: f64) -> Result<bool, Halt> {
        let (proposer, stop) = (&mut self.tester.proposer, self.stop);
        for normal in &self.normals[self.held.len()..] {
            let ending = proposer.minimize(&normal[..weights.len()], f64::INFINITY, stop)?;
            self.held.push(if ending == Ending::Optimal {
                proposer.hold_priced()
            } else {
                Vec::new()
            });
        }
        Ok(proposer.minimize(weights, enough, stop)? == Ending::Optimal)
    }

    /// Weights inside the dual cone, the largest 1.
    fn random_weights(&mut self) -> Vec<f64> {
        let mut weights = vec![0.0; self.reduced.units().len()];
        for extreme in &self.extreme_weights {
            let share = -(0.999 * (next_random(&mut self.random) - 0.999)).ln();
            weights.iter_mut().zip(extreme).for_each(|(sum, weight)| *sum += share * weight);
        }
        as_floats(&weights).0
    }
}
