//! Guesses the small fractions that floats stand for. The caller must check the guess.

/// A whole number up to `limit` whose product with each value is within `tolerance` of a whole
/// number, from their continued fractions.
pub fn common_denominator(
    values: impl IntoIterator<Item = f64>,
    limit: f64,
    tolerance: f64,
) -> Option<f64> {
    let mut common = 1.0;
    for value in values {
        let scaled = value * common;
        let fraction = scaled - nearest_whole(scaled);
        let (mut earlier, mut last) = ((0.0, 1.0), (1.0, fraction.abs()));
        // Each pair is a denominator, and how far the fraction's multiple by it is from whole.
        while last.1 > tolerance {
            let times = ((earlier.1 + tolerance) / last.1) as i64 as f64;
            (earlier, last) =
                (last, (earlier.0 + times * last.0, (earlier.1 - times * last.1).abs()));
            if last.0 * common > limit {
                return None;
            }
        }
        common *= last.0;
    }
    Some(common)
}

/// The nearest whole number to a value below 2⁵¹. Unlike `f64::round`, it is never a call.
#[inline(always)]
pub fn nearest_whole(value: f64) -> f64 {
    const SHIFT: f64 = (3u64 << 51) as f64;
    (value + SHIFT) - SHIFT
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_least_common_denominator() {
        let guess = |values: &[f64]| common_denominator(values.iter().copied(), 1e4, 1e-9);
        assert_eq!(guess(&[0.0, -3.0, 1.0 / 3.0, -5.0 / 12.0, 22.0 / 7.0]), Some(84.0));
        assert_eq!(guess(&[4095.0 / 9973.0]), Some(9973.0));
        assert_eq!(guess(&[std::f64::consts::PI]), None);
    }
}
