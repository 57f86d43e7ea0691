//! Facets of a cone that hold many of its generators, found without its double description.
//!
//! Among the normals whose products with the generators are nonnegative and add up to 1, the one
//! with the greatest product with a single generator tends to have few products that are not 0.

use molp_model::Bounds;
use molp_run::{Halt, Stop};
use molp_simplex::model::{Model, Objective, Scaling};
use molp_simplex::sparse::{Ending, Revised, SparseForm};

use crate::run::Run;

/// A generator of length 1 lies on a normal with entries up to 1 if their product is below this.
const ON_FACET: f64 = 1e-8;
/// A smaller entry of a generator is left out of the linear program.
const NEGLIGIBLE: f64 = 1e-14;
/// Each thread starts its targets from no basis, so more would gain little.
const MAX_THREADS: usize = 4;
/// What a direction counts for beside a point. The points that are known stand for many more.
pub const DIRECTION_WEIGHT: f64 = 0.02;

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub fn with_length_one(mut vector: Vec<f64>) -> Vec<f64> {
    let length = dot(&vector, &vector).sqrt();
    vector.iter_mut().for_each(|entry| *entry /= length);
    vector
}

/// Whether a generator of length 1 lies on a facet, as far as floats can tell.
pub fn lies_on(normal: &[f64], generator: &[f64]) -> bool {
    dot(normal, generator).abs() < ON_FACET
}

pub fn is_point(generator: &[f64]) -> bool {
    generator.last() != Some(&0.0)
}

/// What a generator counts for in the size of a face.
pub fn weight(generator: &[f64]) -> f64 {
    if is_point(generator) { 1.0 } else { DIRECTION_WEIGHT }
}

/// The normal of a facet for each of the `targets`, which are some of the `generators`. Also gives
/// the work that took.
pub fn normals(
    generators: &[&[f64]],
    targets: &[&[f64]],
    Run { workers, stop, .. }: &Run<'_>,
) -> Result<(Vec<Vec<f64>>, u64), Halt> {
    let dimension = generators[0].len();
    let total: f64 = generators.iter().map(|generator| weight(generator)).sum();
    let mean = |k: usize| generators.iter().map(|g| g[k] * weight(g)).sum::<f64>() / total;
    let centre: Vec<f64> = (0..dimension).map(mean).collect();
    // The dual program: the least multiple of the centre that is the target plus a point of the cone.
    let count = generators.len();
    let row = |k: usize| {
        let entries = generators.iter().map(|generator| -generator[k]).chain([centre[k]]);
        Vec::from_iter(entries.enumerate().filter(|(_, entry)| entry.abs() > NEGLIGIBLE))
    };
    let rows: Vec<_> = (0..dimension).map(row).collect();
    let nonnegative = Bounds { lower: Some(0.0), upper: None };
    let multiple = [(count, 1.0)];
    let model = Model {
        bounds: vec![&nonnegative; count + 1 + dimension],
        rows: rows.iter().map(Vec::as_slice).collect(),
        objectives: vec![Objective { terms: &multiple, constant: 0.0, maximised: false }],
    };
    let scaling = Scaling {
        columns: vec![1.0; count + 1],
        rows: vec![1.0; dimension + 1],
        units: vec![1.0; count + dimension + 2],
    };
    let form = SparseForm::new(&model, &scaling);

    let parts = targets.chunks(targets.len().div_ceil(workers.size().min(MAX_THREADS)).max(1));
    let (mut normals, mut work) = (Vec::new(), 0);
    for part in workers.map(parts.collect(), |part| solve_for_each(&form, part, stop)) {
        let (own, own_work) = part?;
        normals.extend(own);
        work += own_work;
    }
    Ok((normals, work))
}

/// The duals of that program with each target in turn as its right-hand side, and the work they took.
fn solve_for_each(
    form: &SparseForm<f64>,
    targets: &[&[f64]],
    stop: &Stop,
) -> Result<(Vec<Vec<f64>>, u64), Halt> {
    let (mut revised, mut normals) = (Revised::new(form), Vec::new());
    for target in targets {
        (form.width()..).zip(*target).for_each(|(row, &entry)| revised.set_bounds(row, [entry; 2]));
        if revised.minimize(&[1.0], f64::INFINITY, stop)? == Ending::Optimal {
            let normal = revised.duals();
            let largest = normal.iter().fold(0.0, |largest, entry| entry.abs().max(largest));
            if largest.is_normal() {
                normals.push(normal.iter().map(|entry| entry / largest).collect());
            }
        }
    }
    Ok((normals, revised.work()))
}
