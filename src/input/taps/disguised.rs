//! Whole numbers that stand for others: 65529 for -7, or 0x3f000000 for a half.

use std::ops::RangeInclusive;

use super::numeral::open_sign;
use super::set::{Fault, Tap, values_of};
use super::shape::{Unsigned, peak, roughness, with_sign};
use crate::units::Bits;

/// Smaller numbers leap about by chance.
const NARROWEST: Bits = Bits(8);
/// Unasked, we suspect a sign only where it makes the taps so many times as smooth.
const TELLING: f64 = 3.0;

pub(super) fn unmask(taps: &mut [Tap], stated: Option<Bits>) -> Result<(), Fault> {
    let Some(reals) = as_single_precision(taps) else {
        return unwrap_negatives(taps, stated);
    };
    for (tap, real) in taps.iter_mut().zip(reals) {
        tap.value = real;
        tap.written_real = true;
    }
    Ok(())
}

/// If the taps are words of 32 bits that make sense as IEEE 754. As integers, they would all be
/// close to a half of their range, and none small.
fn as_single_precision(taps: &[Tap]) -> Option<Vec<f64>> {
    const FEWEST: usize = 5;
    const LIKELY: RangeInclusive<f64> = 1e-6..=16.0;
    /// What rounding leaves of a tap that should be zero is smaller.
    const POSSIBLE: RangeInclusive<f64> = 1e-24..=16.0;
    let real = |tap: &Tap| {
        let word = tap.value as i64;
        let bits = u32::try_from(word)
            .or(i32::try_from(word).map(i32::cast_unsigned))
            .ok()?;
        let real = f64::from(f32::from_bits(bits));
        (!tap.written_real && (real == 0.0 || POSSIBLE.contains(&real.abs()))).then_some(real)
    };
    let reals: Vec<f64> = taps.iter().map(real).collect::<Option<_>>()?;
    let likely = reals
        .iter()
        .filter(|real| LIKELY.contains(&real.abs()))
        .count();
    (likely >= FEWEST && 3 * likely > taps.len()).then_some(reals)
}

/// With a `stated` width they get their sign. Without one the user is asked, as where it leaves
/// the taps' own top bit far below the sign.
fn unwrap_negatives(taps: &mut [Tap], stated: Option<Bits>) -> Result<(), Fault> {
    let values = values_of(taps);
    let of_width = |width| Unsigned {
        values: &values,
        width,
    };
    if let Some(width) = stated.filter(|&width| of_width(width).looks_signed()) {
        taps.iter_mut()
            .for_each(|tap| tap.value = with_sign(tap.value, width));
        return Ok(());
    }
    let needed = Bits(u64::BITS - (peak(&values) as u64).leading_zeros());
    // One bit more than they need is how the user says that they are unsigned.
    let is_settled = stated.is_some_and(|width| width <= needed + Bits::ONE);
    match taps.iter().find(|tap| with_sign(tap.value, needed) < 0.0) {
        Some(first) if !is_settled && has_a_telling_sign(&of_width(needed)) => Err(Fault {
            offset: first.offset,
            error: open_sign(first.value, needed),
        }),
        _ => Ok(()),
    }
}

fn has_a_telling_sign(words: &Unsigned<'_>) -> bool {
    let signed = words.signed();
    // A comb of 255, 0, 255 would have no positive tap left.
    let keeps_a_peak = signed.iter().any(|&value| 2.0 * value >= peak(&signed));
    words.width >= NARROWEST
        && words.looks_signed()
        && keeps_a_peak
        && TELLING * roughness(&signed) < roughness(words.values)
}
