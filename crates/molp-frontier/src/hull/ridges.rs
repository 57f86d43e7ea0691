//! Which facets meet in a ridge, told from bitsets of the generators on them.
//!
//! Only the generators on the facets that are being cut off matter, so the bitsets are made anew
//! for each cut and stay a word or two long however large the hull is.

use std::cmp::Ordering;
use std::ops::Range;

use molp_run::{Halt, Stop};
use molp_simplex::arithmetic::vectorised;
use molp_simplex::model::{bits, set_bit};

use super::facet::HullFacet;

/// Fewer pairs of facets than this are not worth sharing among threads.
const SHARED_WORK: usize = 30_000;
/// The candidates for a ridge between two looks at the clock. A degenerate facet can have millions.
const CANDIDATES_PER_CHECK: usize = 1024;
const UNSEEN: u32 = u32::MAX;

/// The facets around a cut.
#[derive(Default)]
pub struct Neighbourhood {
    /// The generator that each bit stands for, in rising order.
    generators: Vec<u32>,
    words: usize,
    /// The fewest generators that a ridge has.
    shared: u32,
    /// The facets that could share a ridge with a violated one, and their bitsets. The violated ones
    /// come first, then those that the new generator lies on, then those that it clears.
    facets: Vec<u32>,
    sets: Vec<u64>,
    violated: usize,
    first_clear: usize,
    /// Scratch: each facet's slot among the present ones, and a bitset for each slot.
    slots: Vec<u32>,
    scattered: Vec<u64>,
}

impl Neighbourhood {
    /// Gathers the facets around those whose sign is negative.
    pub fn gather<F>(
        &mut self,
        facets: &[Option<HullFacet<F>>],
        through: &mut [Vec<u32>],
        present: &[u32],
        signs: &[Ordering],
        shared: usize,
    ) {
        let violated = present.iter().zip(signs).filter(|(_, sign)| sign.is_lt());
        let mut is_near = vec![false; through.len()];
        for facet in violated.filter_map(|(&number, _)| facets[number as usize].as_ref()) {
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
        for sign in [Ordering::Less, Ordering::Equal, Ordering::Greater] {
            (self.violated, self.first_clear) = (self.first_clear, self.facets.len());
            for &slot in slots.iter().filter(|&&slot| signs[slot] == sign) {
                self.facets.push(present[slot]);
                self.sets.extend(&self.scattered[slot * self.words..][..self.words]);
            }
        }
    }

    /// The violated facets, in parts for so many threads.
    pub fn shares(&self, threads: usize) -> Vec<Range<usize>> {
        let parts = if threads > 1 && self.violated * self.facets.len() > SHARED_WORK {
            4 * threads
        } else {
            1
        };
        (0..parts)
            .map(|part| self.violated * part / parts..self.violated * (part + 1) / parts)
            .collect()
    }

    /// The pairs of facets that are compared.
    pub fn pairs(&self) -> u64 {
        (self.violated * self.facets.len()) as u64
    }

    /// The number of a violated facet.
    pub fn violated(&self, index: usize) -> usize {
        self.facets[index] as usize
    }

    /// Visits each cleared facet that meets a violated one in a ridge, with the ridge's generators.
    pub fn ridges(
        &self,
        index: usize,
        near: &mut Vec<u64>,
        stop: &Stop,
        mut visit: impl FnMut(usize, Vec<u32>),
    ) -> Result<(), Halt> {
        let mut others = Vec::new();
        let found = vectorised(
            #[inline(always)]
            || match self.words {
                1 => self.maximal(1, index, near, &mut others, stop),
                2 => self.maximal(2, index, near, &mut others, stop),
                words => self.maximal(words, index, near, &mut others, stop),
            },
        )?;
        for at in found {
            let ridge = &near[at * self.words..][..self.words];
            let mut generators = Vec::with_capacity(
                ridge.iter().map(|word| word.count_ones() as usize).sum::<usize>() + 1,
            );
            generators.extend(bits(ridge).map(|bit| self.generators[bit]));
            visit(self.facets[others[at]] as usize, generators);
        }
        Ok(())
    }

    /// Lists in `others` the facets that share enough generators with a violated one, and in `near`
    /// what they share. Gives the places there of the cleared ones whose share is part of no other's.
    #[inline(always)]
    fn maximal(
        &self,
        words: usize,
        index: usize,
        near: &mut Vec<u64>,
        others: &mut Vec<usize>,
        stop: &Stop,
    ) -> Result<Vec<usize>, Halt> {
        let own = &self.sets[index * words..][..words];
        near.clear();
        for (other, set) in self.sets.chunks_exact(words).enumerate() {
            let common = || set.iter().zip(own).map(|(a, b)| a & b);
            if common().map(u64::count_ones).sum::<u32>() >= self.shared && other != index {
                near.extend(common());
                others.push(other);
            }
        }

        let mut found = Vec::new();
        for at in others.partition_point(|&other| other < self.first_clear)..others.len() {
            if (at + 1).is_multiple_of(CANDIDATES_PER_CHECK) {
                stop.check()?;
            }
            let ridge = &near[at * words..][..words];
            let mut holders = 0;
            for group in near.chunks(32 * words) {
                for set in group.chunks_exact(words) {
                    holders += usize::from(
                        ridge.iter().zip(set).fold(0, |rest, (a, b)| rest | a & !b) == 0,
                    );
                }
                if holders > 1 {
                    break;
                }
            }
            if holders == 1 {
                found.push(at);
            }
        }
        Ok(found)
    }
}
