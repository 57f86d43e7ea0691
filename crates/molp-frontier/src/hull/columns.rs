//! For each generator, the facets on it as a bitset. That finds the facets that share many
//! generators with a given one, hundreds of facets to an instruction.

use std::array::from_fn;

use molp_simplex::model::{bits, set_bit};

/// The words in a block: one bit for each of 512 facets.
const WORDS: usize = 8;
type Block = [u64; WORDS];

pub struct Columns {
    /// Block after block, the facets on each generator, and then a column that holds all.
    blocks: Vec<Block>,
    /// The number of facets on each generator.
    sizes: Vec<u32>,
}

impl Columns {
    /// Takes the facets' sets of so many generators, each of which is `words` long.
    pub fn new(sets: &[u64], words: usize, generators: usize) -> Self {
        let count = sets.len().div_ceil(64 * WORDS * words);
        let (mut blocks, mut sizes) =
            (vec![[0; WORDS]; count * (generators + 1)], vec![0; generators]);
        for (sets, block) in sets.chunks(64 * WORDS * words).zip(blocks.chunks_mut(generators + 1))
        {
            for (facet, set) in sets.chunks_exact(words).enumerate() {
                bits(set).for_each(|generator| set_bit(&mut block[generator], facet));
                set_bit(&mut block[generators], facet);
            }
            for (size, column) in sizes.iter_mut().zip(block) {
                *size += column.iter().map(|word| word.count_ones()).sum::<u32>();
            }
        }
        Self { blocks, sizes }
    }

    /// Visits in rising order the facets that lack at most `allowed` of the generators in a set.
    #[inline(always)]
    pub fn visit_near(&self, set: &[u64], allowed: usize, visit: impl FnMut(usize)) {
        // The rarest generators rule out the most facets, and so go first.
        let mut generators: Vec<usize> = bits(set).collect();
        generators.sort_unstable_by_key(|&generator| self.sizes[generator]);
        generators.resize(generators.len().next_multiple_of(2), self.sizes.len());
        match allowed {
            0..8 => self.count_misses::<3>(&generators, allowed, visit),
            8..32 => self.count_misses::<5>(&generators, allowed, visit),
            _ => self.count_misses::<32>(&generators, allowed, visit),
        }
    }

    /// Keeps a binary counter of so many digits for each facet, with one bitset for each digit.
    /// It starts where it overflows after more than `allowed` misses.
    #[inline(always)]
    fn count_misses<const DIGITS: usize>(
        &self,
        generators: &[usize],
        allowed: usize,
        mut visit: impl FnMut(usize),
    ) {
        let start: [u64; DIGITS] = from_fn(|digit| if allowed >> digit & 1 == 0 { !0 } else { 0 });
        let digits = if DIGITS > 8 { 1 + allowed.ilog2() as usize } else { DIGITS };
        let (all, pairs) = (self.sizes.len(), generators.as_chunks::<2>().0);
        for (number, block) in self.blocks.chunks_exact(all + 1).enumerate() {
            let (mut counter, mut near) = (start.map(|word| [word; WORDS]), block[all]);
            for &[first, second] in pairs {
                let (a, b) = (&block[first], &block[second]);
                let mut carry = [0; WORDS];
                for k in 0..WORDS {
                    let (one_miss, lowest) = (a[k] ^ b[k], counter[0][k]);
                    carry[k] = !(a[k] | b[k]) | one_miss & lowest;
                    counter[0][k] = lowest ^ one_miss;
                }
                for digit in &mut counter[1..digits] {
                    for k in 0..WORDS {
                        (digit[k], carry[k]) = (digit[k] ^ carry[k], digit[k] & carry[k]);
                    }
                }
                let mut any = 0;
                for k in 0..WORDS {
                    near[k] &= !carry[k];
                    any |= near[k];
                }
                if any == 0 {
                    break;
                }
            }
            for (k, mut word) in near.into_iter().enumerate() {
                while word != 0 {
                    visit(64 * (WORDS * number + k) + word.trailing_zeros() as usize);
                    word &= word - 1;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use molp_simplex::sparse::next_random;

    use super::*;

    #[test]
    fn it_finds_the_sets_that_a_plain_count_does() {
        let mut state = 1;
        let mut word = || (0..64).fold(0, |w, _| w << 1 | u64::from(next_random(&mut state) < 1.9));
        for words in [1, 3, 7] {
            let sets: Vec<u64> = (0..700 * words).map(|_| word()).collect();
            let columns = Columns::new(&sets, words, 64 * words);
            for (own, allowed) in sets.chunks(words).zip(0..60) {
                let misses = |set: &[u64]| -> u32 {
                    own.iter().zip(set).map(|(own, other)| (own & !other).count_ones()).sum()
                };
                let near = (0..700).filter(|&at| misses(&sets[at * words..]) as usize <= allowed);
                let mut found = Vec::new();
                columns.visit_near(own, allowed, |at| found.push(at));
                assert_eq!(found, Vec::from_iter(near), "{words} words, {allowed} misses");
            }
        }
    }
}
