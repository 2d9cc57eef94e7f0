//! Real taps to integers. The scale is a power of two, so that a shift restores the designed gain.

use crate::bits::signed_range;

/// The most bits after the binary point with which every value still fits `width` bits.
pub(crate) fn fraction_bits(values: impl Iterator<Item = f64>, width: u32) -> i32 {
    let (least, most) = values.fold((0.0_f64, 0.0_f64), |(least, most), value| {
        (least.min(value), most.max(value))
    });
    let (low, high) = signed_range(width);
    let fits = |&bits: &i32| {
        (least * 2_f64.powi(bits)).round() >= low as f64
            && (most * 2_f64.powi(bits)).round() <= high as f64
    };
    if least == most {
        0
    } else {
        (-1023..=1000).rev().find(fits).unwrap_or(-1023)
    }
}

pub(crate) fn quantise(values: &[f64], fraction_bits: i32) -> Vec<i64> {
    values
        .iter()
        .map(|value| (value * 2_f64.powi(fraction_bits)).round() as i64)
        .collect()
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
            assert_eq!(
                quantise(&values, fraction_bits(values.into_iter(), 12)),
                taps
            );
        }
    }
}
