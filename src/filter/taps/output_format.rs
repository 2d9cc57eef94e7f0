//! The bits that each mode drops from its results, and the width that is left.

use crate::model::Filter;
use crate::model::draft::{FilterDraft, MAX_SHIFT};
use crate::units::{Bits, ValueRange};

/// Sets the shifts and the output's width, as `draft` states them or as the taps call for.
pub(super) fn set_output_format(filter: &mut Filter, draft: &FilterDraft) {
    let common_shift = draft
        .shift
        .unwrap_or_else(|| least_safe_shift(filter, draft));
    for (mode, stated) in filter.modes.iter_mut().zip(&draft.modes) {
        mode.shift = stated.shift.unwrap_or(common_shift);
    }
    filter.output_width = draft
        .output_width
        .unwrap_or_else(|| unsaturated_width(filter));
}

/// The least with which no mode saturates. Modes with a shift of their own do not count.
fn least_safe_shift(filter: &Filter, draft: &FilterDraft) -> Bits {
    let Some(output_width) = draft.output_width else {
        return Bits::ZERO;
    };
    let modes = filter.modes.iter().zip(&draft.modes);
    let range: ValueRange = modes
        .filter(|(_, stated)| stated.shift.is_none())
        .map(|(mode, _)| filter.given_range(mode))
        .fold(ValueRange::ZERO, ValueRange::hull);
    let is_safe = |&shift: &Bits| filter.width_after(range, shift) <= output_width;
    (0..MAX_SHIFT.0)
        .map(Bits)
        .find(is_safe)
        .unwrap_or(MAX_SHIFT)
}

/// Holds every result, with any taps that a reload may bring.
fn unsaturated_width(filter: &Filter) -> Bits {
    let modes = filter.modes.iter();
    let widths = modes.map(|mode| filter.width_after(filter.reachable_range(mode), mode.shift));
    widths.max().unwrap_or(Bits::ONE)
}
