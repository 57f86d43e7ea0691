//! Which facets meet in a ridge, told from bitsets of the generators on them.
//!
//! A new generator cuts the facets into those that it violates and those that it clears. The search
//! starts from the side with fewer. Only the generators on that side matter, so the bitsets are made
//! anew for each cut and stay short however large the hull is.

use std::cmp::Ordering;
use std::ops::Range;

use molp_run::{Halt, Stop};
use molp_simplex::arithmetic::vectorised;
use molp_simplex::model::{bits, set_bit};

use super::columns::Columns;
use super::facet::HullFacet;

/// Fewer pairs of facets than this are not worth sharing among threads.
const SHARED_WORK: usize = 30_000;
/// The candidates for a ridge between two looks at the clock. A degenerate facet can have millions.
const CANDIDATES_PER_CHECK: usize = 1024;
/// The sets are transposed if there are this many facets to start from, and this many facets around them.
const WORTH_TRANSPOSING: [usize; 2] = [32, 128];
const UNSEEN: u32 = u32::MAX;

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
    /// Scratch: each facet's slot among the present ones, and a bitset for each slot.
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
    /// Gathers the facets around those whose sign is `side`.
    pub fn gather<F>(
        &mut self,
        facets: &[Option<HullFacet<F>>],
        through: &mut [Vec<u32>],
        present: &[u32],
        signs: &[Ordering],
        side: Ordering,
        shared: usize,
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

        self.slots.resize(facets.len(), UNSEEN);
        present.iter().zip(0..).for_each(|(&number, slot)| self.slots[number as usize] = slot);
        self.scattered.clear();
        self.scattered.resize(present.len() * self.words, 0);
        for (bit, &generator) in self.generators.iter().enumerate() {
            through[generator as usize].retain(|&number| {
                let slot = self.slots[number as usize];
                if slot != UNSEEN {
                    set_bit(&mut self.scattered[slot as usize * self.words..], bit);
                }
                slot != UNSEEN
            });
        }
        present.iter().for_each(|&number| self.slots[number as usize] = UNSEEN);

        let mut slots = Vec::new();
        vectorised(
            #[inline(always)]
            || {
                for (slot, set) in self.scattered.chunks_exact(self.words).enumerate() {
                    if set.iter().map(|word| word.count_ones()).sum::<u32>() >= self.shared {
                        slots.push(slot);
                    }
                }
            },
        );
        self.facets.clear();
        self.sets.clear();
        for sign in [side, Ordering::Equal, side.reverse()] {
            (self.starts, self.first_opposite) = (self.first_opposite, self.facets.len());
            for &slot in slots.iter().filter(|&&slot| signs[slot] == sign) {
                self.facets.push(present[slot]);
                self.sets.extend(&self.scattered[slot * self.words..][..self.words]);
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

    /// The facets to start from, in parts for so many threads.
    pub fn shares(&self, threads: usize) -> Vec<Range<usize>> {
        let parts = if threads > 1 && self.starts * self.facets.len() > SHARED_WORK {
            16 * threads
        } else {
            1
        };
        (0..parts)
            .map(|part| self.starts * part / parts..self.starts * (part + 1) / parts)
            .collect()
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
