//! Canonical signed digits: the fewest powers of two, added or subtracted, that make a number.

/// The lowest digit of a value other than 0.
pub(super) fn lowest_digit(value: i64) -> i64 {
    let low = 1 << value.trailing_zeros();
    if value & (low << 1) == 0 { low } else { -low }
}

/// Lowest first.
pub(super) fn digits(mut value: i64) -> impl Iterator<Item = i64> {
    std::iter::from_fn(move || {
        let digit = (value != 0).then(|| lowest_digit(value))?;
        value -= digit;
        Some(digit)
    })
}

/// The number of digits.
pub(crate) fn weight(value: i64) -> u32 {
    let magnitude = value.unsigned_abs();
    ((3 * magnitude) ^ magnitude).count_ones()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_sum_to_the_value_and_are_never_neighbours() {
        for value in -5000..5000 {
            let digits: Vec<i64> = digits(value).collect();
            assert_eq!(
                (digits.iter().sum::<i64>(), digits.len() as u32),
                (value, weight(value))
            );
            assert!(
                digits
                    .windows(2)
                    .all(|pair| pair[1].abs() >= 4 * pair[0].abs()),
                "{value}"
            );
        }
    }
}
