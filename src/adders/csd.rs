//! Canonical signed digits: the fewest powers of two, added or subtracted, that make a number.

use crate::units::Bits;

/// The lowest digit of a value other than 0. A run of ones starts with a subtraction.
pub(super) fn lowest_digit(value: i64) -> i64 {
    let lowest_one = 1 << value.trailing_zeros();
    let starts_run = value & (lowest_one << 1) != 0;
    negated_if(starts_run, lowest_one)
}

/// Lowest first.
pub(super) fn digits(mut value: i64) -> impl Iterator<Item = i64> {
    std::iter::from_fn(move || {
        let digit = (value != 0).then(|| lowest_digit(value))?;
        value -= digit;
        Some(digit)
    })
}

/// The number of digits. A magnitude differs from its triple in one bit for each.
#[inline]
pub(crate) fn weight(value: i64) -> u32 {
    let magnitude = value.unsigned_abs();
    ((3 * magnitude) ^ magnitude).count_ones()
}

#[inline]
pub(super) fn negated_if(negative: bool, value: i64) -> i64 {
    if negative { -value } else { value }
}

/// Up to the highest one; zero has no bits.
#[inline]
pub(super) fn magnitude_width(magnitude: u64) -> Bits {
    Bits(u64::BITS - magnitude.leading_zeros())
}

/// The width of the largest magnitude, and so the highest shift that a digit needs.
pub(super) fn widest_magnitude(values: &[i64]) -> Bits {
    let largest = values.iter().map(|value| value.unsigned_abs()).max();
    magnitude_width(largest.unwrap_or(0))
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn digits_sum_to_the_value_and_are_never_neighbours() {
        for value in -5000..5000 {
            assert_eq!(digits(value).sum::<i64>(), value);
            assert_eq!(digits(value).count(), weight(value) as usize);
            for (lower, higher) in digits(value).tuple_windows() {
                assert!(higher.abs() >= 4 * lower.abs(), "{value}");
            }
        }
    }
}
