//! Numbers as people read them.

use std::fmt::Write;

use molp_model::{Number, Real};

/// The significant digits of a float in a table. The digits before the point are all kept.
const DIGITS: i32 = 6;

/// Sizes outside this range are written with an exponent.
const PLAIN: std::ops::Range<f64> = 1e-4..1e12;

/// Appends an exact number in full, or a float to six significant digits.
pub fn push_number<N: Real>(text: &mut String, value: &N) {
    if N::EXACT {
        _ = write!(text, "{value}");
        return;
    }
    let (value, size) = (value.to_f64(), value.to_f64().abs());
    if size == 0.0 {
        text.push('0');
    } else if PLAIN.contains(&size) {
        text.extend((value < 0.0).then_some('-'));
        push_plain(text, size);
    } else {
        let long = format!("{value:.*e}", DIGITS as usize - 1);
        match long.split_once('e') {
            Some((digits, power)) => {
                text.extend([digits.trim_end_matches('0').trim_end_matches('.'), "e", power]);
            }
            None => *text += &long,
        }
    }
}

/// Works in integers, since a table can hold tens of millions of numbers.
fn push_plain(text: &mut String, size: f64) {
    let (mut scaled, mut decimals) = (size, 0);
    while scaled < 10_f64.powi(DIGITS - 1) {
        (scaled, decimals) = (scaled * 10.0, decimals + 1);
    }
    let mut digits = (scaled + 0.5) as u64;
    while decimals > 0 && digits.is_multiple_of(10) {
        (digits, decimals) = (digits / 10, decimals - 1);
    }
    let (mut backwards, mut length) = ([b'.'; 16], 0);
    for place in 0.. {
        length += usize::from(place == decimals && place > 0);
        backwards[length] = b'0' + (digits % 10) as u8;
        (digits, length) = (digits / 10, length + 1);
        if digits == 0 && place >= decimals {
            break;
        }
    }
    text.extend(backwards[..length].iter().rev().map(|&byte| char::from(byte)));
}

/// The number as [`push_number`] writes it.
pub fn number<N: Real>(value: &N) -> String {
    let mut text = String::new();
    push_number(&mut text, value);
    text
}

/// A change: the number with its sign.
pub fn signed<N: Real>(value: &N) -> String {
    format!("{}{}", if *value > N::default() { "+" } else { "" }, number(value))
}

/// A number from the user's file, unrounded: as a decimal if a short one is equal to it.
pub fn exactly(value: &Number) -> String {
    let float = value.to_f64();
    let is_plain = float == 0.0 || PLAIN.contains(&float.abs());
    let decimal = if is_plain { format!("{float}") } else { format!("{float:e}") };
    if decimal.parse().as_ref() == Ok(value) { decimal } else { value.to_string() }
}

/// A count with its noun, as in "1 edge" and "4,959,358 edges".
pub fn counted(count: u64, one: &str, many: &str) -> String {
    let mut digits = count.to_string();
    for at in (1..digits.len().saturating_sub(2)).rev().step_by(3) {
        digits.insert(at, ',');
    }
    format!("{digits} {}", if count == 1 { one } else { many })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_keep_six_digits_and_never_round_to_zero() {
        let cases = [
            (-0.0, "0"),
            (2.0, "2"),
            (-2.0 / 3.0, "-0.666667"),
            (0.00012345678, "0.000123457"),
            (0.99999999, "1"),
            (100.05, "100.05"),
            (123456789.4, "123456789"),
            (999_999_999_999.9, "1000000000000"),
            (1.5e-9, "1.5e-9"),
            (-1e15, "-1e15"),
            (f64::INFINITY, "inf"),
        ];
        for (value, text) in cases {
            assert_eq!(number(&value), text);
        }
    }

    #[test]
    fn a_limit_is_never_rounded() {
        for text in ["0", "0.1", "1.0000001", "1/3", "-2500", "1e-9"] {
            assert_eq!(exactly(&text.parse().unwrap()), text);
        }
    }

    #[test]
    fn counts_are_grouped_in_thousands() {
        let texts = [0, 1, 999, 1000, 754_618, 4_959_358].map(|n| counted(n, "ray", "rays"));
        let expected = ["0 rays", "1 ray", "999 rays", "1,000 rays", "754,618 rays"];
        assert_eq!((&texts[..5], &*texts[5]), (&expected.map(String::from)[..], "4,959,358 rays"));
    }
}
