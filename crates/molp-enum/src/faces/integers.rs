//! Vectors of integers that stand for directions, so that their length does not matter.

use dashu_base::BitTest;
use dashu_int::IBig;
use dashu_ratio::RBig;
use molp_model::Number;
use molp_model::double_description::difference;

pub type Vector = Vec<IBig>;

/// The dimension of the space that the vectors span.
pub fn rank(mut vectors: Vec<Vector>) -> usize {
    let mut rank = 0;
    while let Some(pivot) = vectors.pop() {
        let Some(j) = pivot.iter().position(|entry| !entry.is_zero()) else { continue };
        for vector in vectors.iter_mut().filter(|vector| !vector[j].is_zero()) {
            *vector = difference(vector, &pivot[j], &pivot, &vector[j]);
        }
        rank += 1;
    }
    rank
}

/// A sum of multiples of vectors with no negative entry, to which each adds about as much.
pub fn balanced_sum(vectors: &[&Vector]) -> Vector {
    let bits = |vector: &Vector| vector.iter().map(BitTest::bit_len).max().unwrap_or(0);
    let longest = vectors.iter().map(|vector| bits(vector)).max().unwrap_or(0);
    let entry =
        |j: usize| vectors.iter().map(|vector| &vector[j] << (longest - bits(vector))).sum();
    (0..vectors.first().map_or(0, |vector| vector.len())).map(entry).collect()
}

/// Each entry's share of their sum, which must not be zero.
pub fn shares(vector: &[IBig]) -> Vec<Number> {
    let sum: IBig = vector.iter().sum();
    let share = |entry: &IBig| RBig::from_parts_signed(entry.clone(), sum.clone());
    vector.iter().map(share).map(Number::from_rational).collect()
}
