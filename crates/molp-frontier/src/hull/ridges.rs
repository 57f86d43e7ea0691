//! Which facets meet in a ridge, told from bitsets of the generators on them.
//!
//! A new generator cuts the facets into those that it violates and those that it clears. The search
//! starts from the side with fewer. Only the generators on that side matter, so the bitsets are made
//! anew for each cut and stay short however large the hull is.

use std::cmp::Ordering;
use std::ops::Range;

use molp_run::{Halt, Stop, Workers};
use molp_simplex::arithmetic::vectorised;
use molp_simplex::model::bits;

use super::columns::Columns;
use super::facet::HullFacet;

/// About the operations on a facet to start from, beside those that compare it with the others.
const START_WORK: usize = 500;
/// The candidates for a ridge between two looks at the clock. A degenerate facet can have millions.
const CANDIDATES_PER_CHECK: usize = 1024;
/// The sets are transposed if there are this many facets to start from, and this many facets around them.
const WORTH_TRANSPOSING: [usize; 2] = [32, 128];
const UNSEEN: u32 = u32::MAX;

/// What a new generator does to the facets.
pub struct Cut<'c> {
    /// The present facets, and the side of each that it lies on.
    pub present: &'c [u32],
    pub signs: &'c [Ordering],
    /// The sign of those to start from.
    pub side: Ordering,
    /// The fewest generators that a ridge has.
    pub shared: usize,
}

/// The facets around a cut.
#[derive(Default)]
pub struct Neighbourhood {
    /// The generator that each bit stands for, in rising order.
    generators: Vec<u32>,
    words: usize,
    /// The fewest generators that a ridge has.
    shared: u32,
    /// The facets that could share a ridge with one to start from, their numbers of generators, and
    /// their bitsets. Those to start from come first, then those that the new generator lies on, then
    /// those of the opposite side.
    facets: Vec<u32>,
    sizes: Vec<u32>,
    sets: Vec<u64>,
    /// The same by generators, if there are many.
    columns: Option<Columns>,
    starts: usize,
    first_opposite: usize,
    /// Scratch: each facet's slot among the present ones, and for each word of the bitsets in turn,
    /// that of each slot.
    slots: Vec<u32>,
    scattered: Vec<u64>,
}

/// What one thread reuses from one facet to the next.
#[derive(Default)]
pub struct Scratch {
    /// The facets that share enough generators with it, and the same by falling number of those.
    candidates: Vec<Candidate>,
    sorted: Vec<Candidate>,
    ends: Vec<u32>,
    /// The facets that it meets in a ridge, and the complements of their signatures.
    neighbours: Vec<u32>,
    complements: Vec<u64>,
}

#[derive(Clone, Copy, Default)]
struct Candidate {
    facet: u32,
    /// How many of the starting facet's generators it lacks.
    misses: u32,
    /// One word that is a subset of another candidate's if what they share with that facet is.
    signature: u64,
}

impl Neighbourhood {
    /// Gathers the facets around those to start from.
    pub fn gather<F>(
        &mut self,
        facets: &[Option<HullFacet<F>>],
        through: &mut [Vec<u32>],
        Cut { present, signs, side, shared }: Cut<'_>,
        workers: &Workers,
    ) {
        let starts = present.iter().zip(signs).filter(|(_, sign)| **sign == side);
        let mut is_near = vec![false; through.len()];
        for facet in starts.filter_map(|(&number, _)| facets[number as usize].as_ref()) {
            facet.generators.iter().for_each(|&generator| is_near[generator as usize] = true);
        }
        self.generators.clear();
        self.generators
            .extend((0..through.len() as u32).filter(|&generator| is_near[generator as usize]));
        (self.words, self.shared) = (self.generators.len().div_ceil(64).max(1), shared as u32);

        self.scatter(through, &is_near, (present, facets.len()), workers);

        let mut counts = vec![0; present.len()];
        vectorised(
            #[inline(always)]
            || {
                for words in self.scattered.chunks_exact(present.len().max(1)) {
                    counts.iter_mut().zip(words).for_each(|(sum, word)| *sum += word.count_ones());
                }
            },
        );
        let slots = Vec::from_iter((0..present.len()).filter(|&slot| counts[slot] >= self.shared));
        self.facets.clear();
        self.sets.clear();
        for sign in [side, Ordering::Equal, side.reverse()] {
            (self.starts, self.first_opposite) = (self.first_opposite, self.facets.len());
            for &slot in slots.iter().filter(|&&slot| signs[slot] == sign) {
                self.facets.push(present[slot]);
                self.sets.extend((0..self.words).map(|k| self.scattered[k * present.len() + slot]));
            }
        }
        let size =
            |&number: &u32| facets[number as usize].as_ref().map_or(0, |f| f.generators.len());
        self.sizes.clear();
        self.sizes.extend(self.facets.iter().map(|number| size(number) as u32));
        let [starts, facets] = WORTH_TRANSPOSING;
        let are_many = self.starts >= starts && self.facets.len() >= facets;
        self.columns =
            are_many.then(|| Columns::new(&self.sets, self.words, self.generators.len()));
    }

    /// Works out each present facet's set of the near generators, and drops the other facets from
    /// those generators' lists.
    fn scatter(
        &mut self,
        through: &mut [Vec<u32>],
        is_near: &[bool],
        (present, created): (&[u32], usize),
        workers: &Workers,
    ) {
        self.slots.resize(created, UNSEEN);
        present.iter().zip(0..).for_each(|(&number, slot)| self.slots[number as usize] = slot);
        self.scattered.resize(present.len() * self.words, 0);
        let near = through.iter_mut().zip(is_near).filter(|(_, is_near)| **is_near);
        let mut lists = Vec::from_iter(near.map(|(list, _)| list));
        let (slots, incidences) = (&self.slots, lists.iter().map(|list| list.len()).sum());
        let fill = |(lists, words): (&mut [&mut Vec<u32>], &mut [u64])| {
            for (bit, list) in lists.iter_mut().enumerate() {
                list.retain(|&number| {
                    let word = words.get_mut(slots[number as usize] as usize);
                    word.map(|word| *word |= 1 << bit).is_some()
                });
            }
        };
        self.scattered.fill(0);
        let parts = lists.chunks_mut(64).zip(self.scattered.chunks_mut(present.len().max(1)));
        if workers.parts(incidences) > 1 {
            workers.map(parts.collect(), fill);
        } else {
            parts.for_each(fill);
        }
        present.iter().for_each(|&number| self.slots[number as usize] = UNSEEN);
    }

    /// The facets to start from, in parts for the threads.
    pub fn shares(&self, workers: &Workers) -> Vec<Range<usize>> {
        workers.split(self.starts, self.starts * (START_WORK + self.facets.len() / 2))
    }

    /// About the operations in comparing its pairs of facets.
    pub fn work(&self) -> u64 {
        self.starts as u64 * self.facets.len() as u64 / if self.columns.is_some() { 2 } else { 1 }
    }

    /// The number of a facet to start from.
    pub fn start(&self, index: usize) -> usize {
        self.facets[index] as usize
    }

    /// Visits each facet of the opposite side that meets one in a ridge, with the ridge's generators.
    pub fn ridges(
        &self,
        index: usize,
        scratch: &mut Scratch,
        stop: &Stop,
        mut visit: impl FnMut(usize, Vec<u32>),
    ) -> Result<(), Halt> {
        vectorised(
            #[inline(always)]
            || match self.words {
                1 => self.find_neighbours(1, index, scratch, stop),
                2 => self.find_neighbours(2, index, scratch, stop),
                3 => self.find_neighbours(3, index, scratch, stop),
                words => self.find_neighbours(words, index, scratch, stop),
            },
        )?;
        let own = self.set(self.words, index);
        for other in scratch.neighbours.iter().map(|&other| other as usize) {
            if other >= self.first_opposite {
                let ridge = || own.iter().zip(self.set(self.words, other)).map(|(a, b)| a & b);
                let size: u32 = ridge().map(u64::count_ones).sum();
                let mut generators = Vec::with_capacity(size as usize + 1);
                for (word, numbers) in ridge().zip(self.generators.chunks(64)) {
                    generators.extend(bits(&[word]).map(|bit| numbers[bit]));
                }
                visit(self.facets[other] as usize, generators);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn set(&self, words: usize, index: usize) -> &[u64] {
        &self.sets[index * words..][..words]
    }

    /// Lists the facets that share with one what is part of no other's share. The larger
    /// shares go first, so each is compared only with the ridges.
    #[inline(always)]
    fn find_neighbours(
        &self,
        words: usize,
        index: usize,
        scratch: &mut Scratch,
        stop: &Stop,
    ) -> Result<(), Halt> {
        const GROUP: usize = 32;
        self.sort_candidates(words, index, scratch);
        let Scratch { sorted, neighbours, complements, .. } = scratch;
        neighbours.clear();
        complements.clear();
        let own = self.set(words, index);
        'candidates: for (at, &Candidate { facet, misses, signature }) in sorted.iter().enumerate()
        {
            if (at + 1).is_multiple_of(CANDIDATES_PER_CHECK) {
                stop.check()?;
            }
            let set = self.set(words, facet as usize);
            // A facet that shares all its generators but one is a pyramid over a ridge.
            let is_pyramid = self.sizes[facet as usize] + misses == self.sizes[index] + 1;
            let groups = if is_pyramid { &[] } else { complements.as_chunks::<GROUP>().0 };
            for (group, complements) in groups.iter().enumerate() {
                if complements
                    .iter()
                    .fold(true, |none, complement| none & (signature & complement != 0))
                {
                    continue;
                }
                for (complement, &holder) in complements.iter().zip(&neighbours[GROUP * group..]) {
                    let holder = self.set(words, holder as usize);
                    let rest = || (0..words).fold(0, |rest, k| rest | own[k] & set[k] & !holder[k]);
                    if signature & complement == 0 && rest() == 0 {
                        continue 'candidates;
                    }
                }
            }
            complements.resize((neighbours.len() + 1).next_multiple_of(GROUP), !0);
            complements[neighbours.len()] = !signature;
            neighbours.push(facet);
        }
        Ok(())
    }

    /// Finds the facets that share enough generators with one, and sorts them.
    #[inline(always)]
    fn sort_candidates(&self, words: usize, index: usize, scratch: &mut Scratch) {
        let Scratch { candidates, sorted, ends, .. } = scratch;
        let own = self.set(words, index);
        let allowed = own.iter().map(|word| word.count_ones()).sum::<u32>() - self.shared;
        candidates.clear();
        match &self.columns {
            Some(columns) => columns.visit_near(
                own,
                allowed as usize,
                #[inline(always)]
                |other| candidates.push(self.candidate(own, other, allowed)),
            ),
            None => {
                for other in 0..self.facets.len() {
                    let candidate = self.candidate(own, other, allowed);
                    if candidate.misses <= allowed {
                        candidates.push(candidate);
                    }
                }
            }
        }

        ends.clear();
        ends.resize(allowed as usize + 2, 0);
        candidates.iter().for_each(|candidate| ends[candidate.misses as usize + 1] += 1);
        (1..ends.len()).for_each(|misses| ends[misses] += ends[misses - 1]);
        // Only that facet itself has no miss, and it is left out.
        sorted.resize(candidates.len() - 1, Candidate::default());
        for candidate in candidates.iter().filter(|candidate| candidate.misses > 0) {
            let end = &mut ends[candidate.misses as usize];
            sorted[*end as usize - 1] = *candidate;
            *end += 1;
        }
    }

    /// A facet beside the one with the set `own`. The signature folds whichever tends to
    /// be fewer: the generators that it shares, or those that it lacks.
    #[inline(always)]
    fn candidate(&self, own: &[u64], other: usize, allowed: u32) -> Candidate {
        let (mut misses, mut shared, mut lacked) = (0, 0u64, 0u64);
        for (own, set) in own.iter().zip(self.set(own.len(), other)) {
            misses += (own & !set).count_ones();
            (shared, lacked) =
                (shared.rotate_left(23) | own & set, lacked.rotate_left(23) | own & !set);
        }
        let signature = if allowed < self.shared { !lacked } else { shared };
        Candidate { facet: other as u32, misses, signature }
    }
}
