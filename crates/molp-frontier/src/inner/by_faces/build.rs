//! The hull of each face of the chain in turn, and when to start again with a better chain.

use molp_model::Real;
use molp_run::Halt;
use molp_simplex::arithmetic::Field;

use super::chain::Candidates;
use super::face_solver::FaceSolver;
use super::face_solvers::FaceSolvers;
use super::generators::dot;
use super::waiting::{Waiting, add_new};
use crate::hull::{Added, is_point, is_same};
use crate::image::{Found, Image};
use crate::run::Run;

/// A face is done when this many random facets in a row have nothing beyond them.
const RANDOM_FACETS: usize = 50;
/// A large hull takes one more of those for every this many facets.
const FACETS_PER_RANDOM_FACET: usize = 200;
/// Every facet of a face is tried if there has been a find on it for every this many.
const FACETS_PER_FIND: usize = 150;
/// Vertices are sampled from a hull with this many facets for each generator, each time that it has
/// grown by half, until this many facets in a row give no new one.
const FACETS_BEFORE_SAMPLING: usize = 10;
const MAX_REPEATS: usize = 60;
/// A facet that a waiting generator cuts off takes no solve, and counts as one part in this many.
const SKIPS_PER_REPEAT: usize = 8;
/// Random weights on the whole image get one part in this many of the work.
const SAMPLER_SHARE: u64 = 30;
/// It starts again once the late generators have cost this share of what that would, and this many
/// times more after each new start.
const LATE_SHARE: f64 = 0.5;
const LATE_SHARE_GROWTH: f64 = 1.2;

pub struct ByFaces<'a, F, N> {
    pub(super) run: &'a Run<'a>,
    pub(super) solvers: FaceSolvers<'a, F>,
    /// A solver that stays on the whole image, to find vertices early.
    sampler: FaceSolver<'a, F>,
    pub(super) waiting: Vec<Waiting<F, N>>,
    /// The hull of the solver's face, as far as it is known.
    pub image: Image<'a, F, N>,
    pub(super) earlier_chains: u32,
    pub(super) chain: Chain,
    pub(super) face: Face,
    /// The operations of the searches for large facets, and of the hulls that were given up.
    work: u64,
}

/// The progress since the last start.
#[derive(Default)]
pub(super) struct Chain {
    /// The candidates for the next face, until all are chosen.
    pub candidates: Option<Candidates>,
    /// The points that were known by then, and the operations that the choice took.
    pub known: usize,
    pub work: u64,
    /// The hull's operations on the generators that were found later.
    late_work: u64,
    /// The most operations that one generator has taken.
    most_work: u64,
    /// The hull's facets when vertices were last sampled.
    sampled_at: usize,
}

/// The progress on one face.
#[derive(Default)]
pub(super) struct Face {
    /// The normal that exposes the face that was done before it.
    previous: Vec<f64>,
    finds: usize,
    /// The random facets in a row beyond which nothing was found.
    pub passed: usize,
    /// The facets that are still to be tried, and the number from which on none is listed yet.
    untried: Vec<usize>,
    listed: usize,
}

impl<'a, F: Field, N: Real> ByFaces<'a, F, N> {
    /// Starts anew, with only the directions of an earlier image.
    pub fn new(run: &'a Run<'a>, mut solver: FaceSolver<'a, F>, earlier: &Image<'a, F, N>) -> Self {
        let directions = earlier.generators().filter(|found| !is_point(&found.generator));
        Self {
            run,
            sampler: solver.fork(),
            solvers: FaceSolvers::new(solver, &run.workers),
            waiting: directions.map(Waiting::new).collect(),
            image: Image::empty(run.problem, earlier.units),
            earlier_chains: 0,
            chain: Chain { candidates: Some(Candidates::new(0)), ..Chain::default() },
            face: Face::default(),
            work: 0,
        }
    }

    pub fn work(&self) -> u64 {
        self.work + self.solvers.work() + self.sampler.work() + self.image.hull.work()
    }

    /// The number of points that it has found.
    pub fn point_count(&self) -> usize {
        let waiting = self.waiting.iter().map(|known| &known.found.generator);
        self.image.hull.point_count() + waiting.filter(|generator| is_point(generator)).count()
    }

    /// Those points, but for these.
    pub fn points_beside(&self, others: &[Vec<F>]) -> impl Iterator<Item = Found<F, N>> {
        let waiting = self.waiting.iter().map(|known| known.found.clone());
        self.image.generators().chain(waiting).filter(|Found { generator, .. }| {
            is_point(generator) && !others.iter().any(|other| is_same(other, generator))
        })
    }

    /// Adds all the generators of an earlier image. A direction of the ordering cone is kept even if
    /// others span it, since it tells the dominated faces.
    pub fn include(&mut self, earlier: &Image<'a, F, N>) -> Result<(), Halt> {
        let run = self.run;
        for Found { generator, plan } in earlier.generators() {
            if self.image.hull.generators().iter().any(|known| is_same(known, &generator)) {
                continue;
            }
            let is_ordering = !is_point(&generator) && plan.is_none();
            let added = self.image.add(generator.clone(), plan, &run.workers, &run.stop)?;
            if is_ordering && added == Added::Inside {
                self.image.hull.add_inside(generator, &run.workers)?;
                self.image.push_plan(None);
            }
        }
        Ok(())
    }

    /// The operations that a new start would take to get as far.
    pub(super) fn restart_work(&self) -> u64 {
        self.chain.work + self.image.hull.work() - self.chain.late_work
    }

    /// Does one small part of the work. False once the hull is that of the whole image, but for
    /// vertices that cut off few facets.
    pub fn step(&mut self) -> Result<bool, Halt> {
        let (chain, hull) = (&self.chain, &self.image.hull);
        let share = LATE_SHARE * LATE_SHARE_GROWTH.powf(self.earlier_chains.into());
        let late = self.waiting.iter().filter(|known| known.is_late).count() as u64;
        let late_work = chain.late_work + late * chain.most_work;
        let is_chain_poor = late_work as f64 > share * self.restart_work() as f64;
        let large =
            (FACETS_BEFORE_SAMPLING * hull.generators().len()).max(chain.sampled_at * 3 / 2);
        let has_grown = hull.facet_count() > large && hull.work() > chain.work / 4;

        if chain.candidates.is_some() {
            self.choose_face()?;
        } else if self.sampler.work() < (self.work + hull.work()) / SAMPLER_SHARE {
            let found = self.sampler.random_vertex()?;
            self.keep_if_new(found);
        } else if is_chain_poor || has_grown {
            self.sample_vertices()?;
            if is_chain_poor || self.point_count() > 2 * self.chain.known {
                self.restart();
            }
        } else if let Some(index) = self.next_waiting() {
            self.insert(index)?;
        } else if let normals @ [_, ..] = &self.next_normals()[..] {
            self.look_beyond(normals)?;
        } else {
            let Some(previous) = self.solvers.first.release() else { return Ok(false) };
            self.face = Face { previous, ..Face::default() };
        }
        Ok(true)
    }

    fn choose_face(&mut self) -> Result<(), Halt> {
        let solver_work = self.solvers.first.work();
        let Some(candidates) = &mut self.chain.candidates else { return Ok(()) };
        let normal = candidates.next_face(&mut self.solvers.first, &mut self.waiting)?;
        let search_work = std::mem::take(&mut candidates.work);
        self.chain.work += search_work + self.solvers.first.work() - solver_work;
        self.work += search_work;
        match normal {
            Some(normal) => self.solvers.first.restrict(normal),
            None => {
                (self.chain.candidates, self.chain.known) = (None, self.point_count());
                self.waiting.iter_mut().for_each(|known| known.is_late = false);
            }
        }
        Ok(())
    }

    /// Looks beyond random facets, and leaves what it finds to wait.
    fn sample_vertices(&mut self) -> Result<(), Halt> {
        self.chain.sampled_at = self.image.hull.facet_count();
        let mut repeats = 0;
        while repeats < SKIPS_PER_REPEAT * MAX_REPEATS {
            let mut normals = self.random_normals(self.solvers.batch_size());
            let (drawn, face) = (normals.len(), self.solvers.first.normals());
            let on_face = Vec::from_iter(self.waiting.iter().filter(|known| known.lies_on(face)));
            normals.retain(|normal| !on_face.iter().any(|known| known.is_beyond(normal)));
            repeats += drawn.max(1) + (SKIPS_PER_REPEAT - 1) * normals.len();
            if self.look_beyond(&normals)? {
                repeats = 0;
            }
        }
        Ok(())
    }

    /// Has the vertices beyond these facets wait, and says whether any is new.
    fn look_beyond(&mut self, normals: &[Vec<f64>]) -> Result<bool, Halt> {
        let finds = self.face.finds;
        for Waiting { found, .. } in self.solvers.vertices_beyond(normals)? {
            self.face.finds += usize::from(self.keep_if_new(Some(found)));
        }
        Ok(self.face.finds > finds)
    }

    /// Has a generator wait for its turn, and says whether it is new.
    pub fn keep_if_new(&mut self, found: Option<Found<F, N>>) -> bool {
        found.is_some_and(|found| {
            !self.image.hull.generators().iter().any(|known| is_same(known, &found.generator))
                && add_new(&mut self.waiting, found)
        })
    }

    /// Gives up the hull and the chain, and keeps the generators.
    fn restart(&mut self) {
        self.work += self.image.hull.work();
        self.waiting.extend(self.image.generators().map(Waiting::new));
        self.image = Image::empty(self.run.problem, self.image.units);
        while self.solvers.first.release().is_some() {}
        self.earlier_chains += 1;
        let candidates = Some(Candidates::new(self.earlier_chains));
        (self.chain, self.face) = (Chain { candidates, ..Chain::default() }, Face::default());
    }

    /// Of the generators that wait on this face, the point that is furthest from the previous face.
    /// Directions come last, since each can double the facets.
    fn next_waiting(&self) -> Option<usize> {
        let height = |known: &Waiting<F, N>| match known.unit.last() {
            Some(last) if *last > 0.0 => dot(&self.face.previous, &known.unit) / last,
            _ => f64::NEG_INFINITY,
        };
        let on_face = self
            .waiting
            .iter()
            .enumerate()
            .filter(|(_, w)| w.lies_on(self.solvers.first.normals()));
        on_face.max_by(|a, b| height(a.1).total_cmp(&height(b.1))).map(|(index, _)| index)
    }

    fn insert(&mut self, index: usize) -> Result<(), Halt> {
        let (run, before) = (self.run, self.image.hull.work());
        let Found { generator, plan } = self.waiting[index].found.clone();
        if self.image.add(generator, plan, &run.workers, &run.stop)? == Added::Outside {
            self.face.passed = 0;
        }
        let work = self.image.hull.work() - before;
        if self.waiting.remove(index).is_late {
            self.chain.late_work += work;
        }
        self.chain.most_work = self.chain.most_work.max(work);
        Ok(())
    }

    /// The normals of up to so many random facets, in the order for tests.
    fn random_normals(&mut self, count: usize) -> Vec<Vec<f64>> {
        let (hull, solver) = (&self.image.hull, &mut self.solvers.first);
        let drawn = (0..count).map(|_| solver.random_index(hull.facet_count()));
        let mut numbers = hull.in_test_order(
            drawn.filter_map(|index| hull.present().get(index)).map(|&n| n as usize),
            &self.run.workers,
        );
        numbers.dedup();
        let facets = numbers.into_iter().filter_map(|number| hull.facet(number));
        facets.map(|facet| facet.normal.floats().collect()).collect()
    }

    /// The facets to look beyond next. There are none once this face is done.
    fn next_normals(&mut self) -> Vec<Vec<f64>> {
        let (hull, face, size) = (&self.image.hull, &mut self.face, self.solvers.batch_size());
        let count = hull.facet_count();
        let enough = (2 * count).min(RANDOM_FACETS + count / FACETS_PER_RANDOM_FACET);
        if face.listed == 0 && face.passed < enough {
            let size = size.min(enough - face.passed);
            face.passed += size;
            return self.random_normals(size);
        } else if face.finds * FACETS_PER_FIND < count || self.solvers.first.normals().is_empty() {
            return Vec::new();
        }
        let created = hull.facets_created();
        let new = std::mem::replace(&mut face.listed, created)..created;
        face.untried.extend(hull.in_test_order(new, &self.run.workers));
        let untried = std::iter::from_fn(|| face.untried.pop()).filter(|&number| number < created);
        let facets = untried.filter_map(|number| hull.facet(number)).take(size);
        facets.map(|facet| facet.normal.floats().collect()).collect()
    }
}
