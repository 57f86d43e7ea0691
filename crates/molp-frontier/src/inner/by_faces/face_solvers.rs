//! One solver for each thread, to look beyond many facets of a face at once.

use molp_model::Real;
use molp_run::{Halt, Workers};
use molp_simplex::arithmetic::Field;

use super::face_solver::FaceSolver;
use super::waiting::{Waiting, add_new};

/// The fewest and the most facets that one thread takes at a time.
const MIN_FACETS_PER_THREAD: usize = 3;
const FACETS_PER_THREAD: usize = 32;
/// A batch seldom has work for more threads.
const MAX_THREADS: usize = 8;

pub struct FaceSolvers<'a, F> {
    /// The solver that decides the face. The others follow it.
    pub first: FaceSolver<'a, F>,
    others: Vec<FaceSolver<'a, F>>,
    workers: &'a Workers,
}

impl<'a, F: Field> FaceSolvers<'a, F> {
    pub fn new(first: FaceSolver<'a, F>, workers: &'a Workers) -> Self {
        Self { first, others: Vec::new(), workers }
    }

    pub fn work(&self) -> u64 {
        self.others.iter().chain([&self.first]).map(FaceSolver::work).sum()
    }

    /// The facets to look beyond at once.
    pub fn batch_size(&self) -> usize {
        FACETS_PER_THREAD * self.workers.size().min(MAX_THREADS)
    }

    /// The vertices beyond these facets. Each thread takes some that stand side by side.
    pub fn vertices_beyond<N: Real>(
        &mut self,
        normals: &[Vec<f64>],
    ) -> Result<Vec<Waiting<F, N>>, Halt> {
        let threads =
            self.workers.size().min(MAX_THREADS).min(normals.len() / MIN_FACETS_PER_THREAD).max(1);
        while self.others.len() + 1 < threads {
            self.others.push(self.first.fork());
        }
        self.others.iter_mut().for_each(|other| other.follow(self.first.normals()));
        let solvers = [&mut self.first].into_iter().chain(&mut self.others);
        let parts = solvers.zip(normals.chunks(normals.len().div_ceil(threads).max(1)));
        let look = |(solver, normals): (&mut FaceSolver<'a, F>, &[Vec<f64>])| {
            let mut all = Vec::<Waiting<F, N>>::new();
            for normal in normals {
                if !all.iter().any(|known| known.is_beyond(normal)) {
                    solver.vertex_beyond(normal)?.map(|found| add_new(&mut all, found));
                }
            }
            Ok(all)
        };
        let found: Result<Vec<_>, Halt> =
            self.workers.map(parts.collect(), look).into_iter().collect();
        Ok(found?.into_iter().flatten().collect())
    }
}
