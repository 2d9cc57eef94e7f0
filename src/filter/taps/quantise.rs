//! Real taps to integers. The scale is a power of two, so that a shift restores the designed gain.

use std::ops::RangeInclusive;

use crate::units::{Bits, ValueRange};

/// Scales that are themselves finite and above zero in an `f64`.
const FRACTION_BITS: RangeInclusive<i32> = -1023..=1000;

/// The most bits after the binary point with which every value still fits `width`.
pub(super) fn fraction_bits(values: &[f64], width: Bits) -> i32 {
    let least = values.iter().copied().fold(0.0, f64::min);
    let most = values.iter().copied().fold(0.0, f64::max);
    if least == most {
        return 0;
    }
    let word = ValueRange::signed(width);
    let fits = |&bits: &i32| {
        scaled(least, bits) >= word.low as f64 && scaled(most, bits) <= word.high as f64
    };
    FRACTION_BITS
        .rev()
        .find(fits)
        .unwrap_or(*FRACTION_BITS.start())
}

pub(super) fn quantise(values: &[f64], fraction_bits: i32) -> Vec<i64> {
    let integer = |&value: &f64| scaled(value, fraction_bits) as i64;
    values.iter().map(integer).collect()
}

fn scaled(value: f64, fraction_bits: i32) -> f64 {
    (value * 2_f64.powi(fraction_bits)).round()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_scale_is_the_largest_that_cannot_overflow() {
        for (values, taps) in [
            ([1.0, -0.25], [1024, -256]),
            ([-1.0, 0.5], [-2048, 1024]),
            ([0.9999, 0.0], [1024, 0]),
            ([0.001, 0.0], [1049, 0]),
            ([6000.5, 4.0], [1500, 1]),
        ] {
            assert_eq!(quantise(&values, fraction_bits(&values, Bits(12))), taps);
        }
    }
}
