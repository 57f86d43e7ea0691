//! Exact solutions of a sparse system in integers, one digit at a time (Dixon, 1982).
//!
//! Digits are to the base of the prime, and may be negative. A whole solution has finitely many.
//! The digits of a fractional one go on for ever, and give away its denominator.

use dashu_base::{BitTest, DivRem, UnsignedAbs};
use dashu_int::IBig;

use super::modular::{BITS, Lu, PRIME};

/// A quotient of this many bits marks the end of a continued fraction. Each wrong guess raises it.
const LARGE_QUOTIENT_BITS: usize = 40;

/// A system is given up after so many guesses at its denominator. One or two are usual.
const MAX_GUESSES: u64 = 20;

const HALF: i64 = (PRIME / 2) as i64;

/// A digit of a matrix entry.
struct Digit {
    row: u32,
    column: u32,
    place: u32,
    value: i64,
}

/// A square matrix, ready to solve with.
pub struct System {
    digits: Vec<Digit>,
    places: usize,
    lu: Lu,
    /// The digits that the last denominator took, from which the next is first looked for.
    expected: usize,
}

/// `quotient · PRIME + rest`, which holds any sum of products of digits.
#[derive(Clone, Copy, Default)]
struct Sum {
    quotient: i128,
    rest: i128,
}

impl Sum {
    #[inline]
    fn subtract(&mut self, a: i64, b: i64) {
        let product = i128::from(a) * i128::from(b);
        self.quotient -= product >> BITS;
        self.rest -= (product >> BITS) + (product & i128::from(PRIME));
    }

    /// Brings the rest into `0..PRIME`.
    #[inline]
    fn reduce(&mut self) {
        while !(0..i128::from(PRIME)).contains(&self.rest) {
            let times = (self.rest + i128::from(self.rest > 0)) >> BITS;
            (self.quotient, self.rest) =
                (self.quotient + times, self.rest - (times << BITS) + times);
        }
    }
}

fn balanced(residue: u64) -> i64 {
    if residue as i64 > HALF { residue as i64 - PRIME as i64 } else { residue as i64 }
}

fn digits(value: &IBig) -> Vec<i64> {
    let (mut size, mut digits) = (value.unsigned_abs(), Vec::new());
    while !size.is_zero() {
        let rest;
        (size, rest) = size.div_rem(PRIME);
        size += u8::from(balanced(rest) < 0);
        digits.push(if *value < IBig::ZERO { -balanced(rest) } else { balanced(rest) });
    }
    digits
}

/// The number with these digits, the lowest first.
fn assembled(digits: impl DoubleEndedIterator<Item = i128>) -> IBig {
    // The number so far is its words, and `top` beyond them, which has the sign.
    let (mut words, mut top) = (Vec::<u64>::new(), 0_i128);
    for digit in digits.rev() {
        let mut carry = digit;
        for word in &mut words {
            carry += i128::from(*word) * i128::from(PRIME);
            (*word, carry) = (carry as u64, carry >> 64);
        }
        top = top * i128::from(PRIME) + carry;
        if i64::try_from(top).is_err() {
            words.push(top as u64);
            top >>= 64;
        }
    }
    if words.is_empty() {
        return top.into();
    }
    words.push(top as u64);
    IBig::from_le_bytes(Vec::from_iter(words.into_iter().map(u64::to_le_bytes)).as_flattened())
}

impl System {
    /// The matrix of this size with these entries, each with its row and column, unless it is singular.
    pub fn new<'a>(
        size: usize,
        entries: impl Iterator<Item = (usize, usize, &'a IBig)>,
        expected: usize,
    ) -> Option<Self> {
        let (mut all, mut rows) = (Vec::new(), vec![Vec::new(); size]);
        for (row, column, value) in entries {
            let mut push = |place: usize, value: i64| {
                all.push(Digit {
                    row: row as u32,
                    column: column as u32,
                    place: place as u32,
                    value,
                });
                rows[row].extend(
                    (place == 0).then(|| (column as u32, value.rem_euclid(PRIME as i64) as u64)),
                );
            };
            match i64::try_from(value).ok().filter(|value| (-HALF..=HALF).contains(value)) {
                Some(value) => push(0, value),
                None => digits(value)
                    .into_iter()
                    .enumerate()
                    .filter(|(_, d)| *d != 0)
                    .for_each(|(place, d)| push(place, d)),
            }
        }
        all.sort_by_key(|digit| digit.place);
        let places = all.last().map_or(1, |digit| digit.place as usize + 1);
        Some(Self { digits: all, places, lu: Lu::new(rows)?, expected })
    }

    pub fn expected(&self) -> usize {
        self.expected
    }

    /// The solution for `given`, times `denominator`. That is multiplied until the solution is whole.
    pub fn solve(
        &mut self,
        given: &[IBig],
        is_transposed: bool,
        denominator: &mut IBig,
    ) -> Option<Vec<IBig>> {
        let given: Vec<Vec<i64>> = given.iter().map(digits).collect();
        for guess in 0..MAX_GUESSES {
            let factor = digits(denominator);
            let length = given.iter().map(Vec::len).max().unwrap_or(0) + factor.len();
            let (mut solution, mut sums) =
                (Vec::<Vec<i64>>::new(), vec![Sum::default(); given.len()]);
            let mut next_try = if denominator.is_one() {
                (self.expected * 9 / 10).max(length + 2)
            } else {
                length + 3
            };
            loop {
                let is_spent = solution.len() >= length && sums.iter().all(|sum| sum.rest == 0);
                if is_spent
                    && solution
                        .iter()
                        .rev()
                        .take(self.places - 1)
                        .flatten()
                        .all(|digit| *digit == 0)
                {
                    let entry = |j: usize| {
                        assembled(solution.iter().map(|digits: &Vec<i64>| digits[j].into()))
                    };
                    return Some((0..given.len()).map(entry).collect());
                } else if solution.len() >= next_try {
                    next_try += 2 + next_try / 6;
                    if let Some(factor) = common_denominator(&solution, guess) {
                        self.expected =
                            if denominator.is_one() { solution.len() } else { self.expected };
                        *denominator *= factor;
                        break;
                    }
                }
                self.lift((&given, &factor), is_transposed, &mut sums, &mut solution);
            }
        }
        None
    }

    /// Adds the next digit of each entry, for `given` times `factor`. `sums` holds what the digits so far leave over.
    fn lift(
        &self,
        (given, factor): (&[Vec<i64>], &[i64]),
        is_transposed: bool,
        sums: &mut [Sum],
        solution: &mut Vec<Vec<i64>>,
    ) {
        let ends = |digit: &Digit| {
            if is_transposed { [digit.column, digit.row] } else { [digit.row, digit.column] }
                .map(|index| index as usize)
        };
        let (lowest, higher) =
            self.digits.split_at(self.digits.partition_point(|digit| digit.place == 0));
        for digit in higher {
            let ([to, from], earlier) =
                (ends(digit), solution.len().checked_sub(digit.place as usize));
            sums[to].subtract(digit.value, earlier.map_or(0, |earlier| solution[earlier][from]));
        }
        let residue = |(sum, given): (&mut Sum, &Vec<i64>)| {
            for (place, digit) in given.iter().enumerate().take(solution.len() + 1) {
                sum.subtract(-digit, factor.get(solution.len() - place).copied().unwrap_or(0));
            }
            sum.reduce();
            sum.rest as u64
        };
        let (mut residues, mut result) =
            (Vec::from_iter(sums.iter_mut().zip(given).map(residue)), vec![0; given.len()]);
        match is_transposed {
            true => self.lu.solve_transposed(&mut residues, &mut result),
            false => self.lu.solve(&mut residues, &mut result),
        }
        let next: Vec<i64> = result.into_iter().map(balanced).collect();
        for digit in lowest {
            let [to, from] = ends(digit);
            sums[to].subtract(digit.value, next[from]);
        }
        for sum in sums {
            sum.reduce();
            *sum = Sum { quotient: 0, rest: sum.quotient };
        }
        solution.push(next);
    }
}

/// The denominator of a scrambled sum of the entries, if there are enough digits to tell it.
fn common_denominator(solution: &[Vec<i64>], seed: u64) -> Option<IBig> {
    let factor = |j: usize| {
        i128::from(
            (j as u64 + 1)
                .wrapping_mul(0x9e37_79b9_7f4a_7c15 + 2 * seed)
                .rotate_left(29)
                .wrapping_mul(0xbf58_476d_1ce4_e5b9)
                >> 44,
        ) + 1
    };
    let sum = |digits: &Vec<i64>| {
        digits.iter().enumerate().map(|(j, digit)| factor(j) * i128::from(*digit)).sum()
    };
    let modulus = IBig::from(PRIME).pow(solution.len());
    let residue = (assembled(solution.iter().map(sum)) % &modulus + &modulus) % &modulus;
    // A scrambled sum often lacks a small prime that some entry's denominator has.
    reconstructed_denominator(modulus, residue, LARGE_QUOTIENT_BITS * (1 + seed as usize).pow(2))
        .map(|denominator| denominator * (16 * 27 * 125 * 49 * 11 * 13))
}

/// Runs Euclid's algorithm up to its first large quotient (Monagan, 2004), in Lehmer's way.
fn reconstructed_denominator(modulus: IBig, residue: IBig, large_bits: usize) -> Option<IBig> {
    let (mut rests, mut factors) = ([modulus, residue], [IBig::ZERO, IBig::ONE]);
    while rests[0].bit_len() <= rests[1].bit_len() + large_bits {
        if rests[1].is_zero() {
            return None;
        }
        let shift = rests[0].bit_len().saturating_sub(62);
        let [mut high, mut low] =
            rests.each_ref().map(|rest| i64::try_from(rest >> shift).unwrap_or(0));
        let [mut a, mut b, mut c, mut d] = [1_i64, 0, 0, 1];
        while low + c > 0 && low + d > 0 && (high + a) / (low + c) == (high + b) / (low + d) {
            let quotient = (high + a) / (low + c);
            [a, b, c, d, high, low] =
                [c, d, a - quotient * c, b - quotient * d, low, high - quotient * low];
        }
        let quotient = (b == 0).then(|| &rests[0] / &rests[1]);
        for pair in [&mut rests, &mut factors] {
            let [first, second] = std::mem::take(pair);
            *pair = match &quotient {
                Some(quotient) => [second.clone(), first - quotient * second],
                None => [&first * a + &second * b, first * c + second * d],
            };
        }
    }
    Some((&factors[1]).unsigned_abs().into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn solutions_satisfy_their_systems_whatever_the_size_of_the_numbers() {
        for (size, bits) in [(1, 0), (2, 200), (7, 58), (30, 0), (30, 61), (12, 130)] {
            let entry = |i: usize, j: usize| -> IBig {
                (IBig::from(((i * 7 + j * j * 13 + i * j) % 11) as i32 - 4)
                    << (bits * ((i + j) % 2)))
                    + u8::from(i == j) * 101
            };
            let places = (0..size * size)
                .map(|at| (at / size, at % size))
                .filter(|(i, j)| i == j || (i + 2 * j) % 3 > 0);
            let entries: Vec<_> = places
                .map(|(i, j)| (i, j, entry(i, j)))
                .filter(|entry| !entry.2.is_zero())
                .collect();
            let mut system =
                System::new(size, entries.iter().map(|(i, j, value)| (*i, *j, value)), 0).unwrap();
            let (given, mut denominator) =
                (Vec::from_iter((0..size).map(|i| entry(i + 1, 2) - 3)), IBig::ONE);
            for is_transposed in [false, true] {
                let solution = system.solve(&given, is_transposed, &mut denominator).unwrap();
                let mut rest: Vec<IBig> = given.iter().map(|value| value * &denominator).collect();
                for (i, j, value) in &entries {
                    let (to, from) = if is_transposed { (j, i) } else { (i, j) };
                    rest[*to] -= value * &solution[*from];
                }
                assert!(
                    denominator > IBig::ZERO && rest.iter().all(IBig::is_zero),
                    "{size} {bits}"
                );
            }
        }
    }

    #[test]
    fn a_singular_matrix_is_refused() {
        let entries = [(0, 0, 1), (0, 1, 2), (1, 0, 2), (1, 1, 4)]
            .map(|(i, j, value)| (i, j, IBig::from(value)));
        assert!(System::new(2, entries.iter().map(|(i, j, value)| (*i, *j, value)), 0).is_none());
    }
}
