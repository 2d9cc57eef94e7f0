//! Tools export a filter as a numerator and a denominator. Only a denominator of 1 makes a FIR.

use super::set::{Tap, TapSet};
use crate::error::{Error, Result};
use crate::input::text::Source;

pub(super) fn iir_error(source: &Source, offset: usize) -> Error {
    source
        .error(offset, "this is an IIR filter: its denominator is not 1")
        .help("only FIR filters are supported; design one, and export that")
}

/// Requires a 1, then only zeros.
pub(super) fn require_fir(source: &Source, denominator: &[Tap]) -> Result<()> {
    for (power, tap) in denominator.iter().enumerate() {
        let expected = if power == 0 { 1.0 } else { 0.0 };
        if tap.value != expected {
            return Err(iir_error(source, tap.offset));
        }
    }
    Ok(())
}

/// Drops the sets that are named as a numerator's denominator, which must be 1.
pub(super) fn without_denominators(source: &Source, sets: &[TapSet]) -> Result<Vec<TapSet>> {
    let mut filters = Vec::new();
    for set in sets {
        if is_named_denominator(set, sets) || is_a_beside_b(set, sets) {
            require_fir(source, &set.taps)?;
        } else {
            filters.push(set.clone());
        }
    }
    Ok(filters)
}

fn is_named_denominator(set: &TapSet, all: &[TapSet]) -> bool {
    let is_numerator = |set: &TapSet| set.is_named("num") || set.is_named("numerator");
    (set.is_named("den") || set.is_named("denominator")) && all.iter().any(is_numerator)
}

/// MATLAB and SciPy call the two `b` and `a`. People also call two modes so, but a denominator
/// starts with 1, and either follows its numerator or is written as real.
fn is_a_beside_b(set: &TapSet, all: &[TapSet]) -> bool {
    let [first, second] = all else {
        return false;
    };
    let starts_with_one = set.taps.first().is_some_and(|tap| tap.value == 1.0);
    let is_real = set.taps.iter().any(|tap| tap.written_real);
    set.is_named("a")
        && starts_with_one
        && (first.is_named("b") || (second.is_named("b") && is_real))
}
