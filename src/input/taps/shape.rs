//! What the values of a list say of it.

use itertools::Itertools;

use crate::units::Bits;

/// The relative difference that printing may leave between mirrored taps.
const MIRROR_TOLERANCE: f64 = 1e-9;
/// The share of the largest tap by which rounding may set mirrored taps apart.
const ROUNDING_TOLERANCE: f64 = 1e-3;
/// A shorter list may be symmetric by chance.
const SURELY_SYMMETRIC: usize = 7;
/// Shorter lists rise to their end by chance.
const SHORTEST_HALF: usize = 6;
/// Shorter lists are in order by chance.
const SHORTEST_CURVE: usize = 6;

/// Or antisymmetric. A constant or very short list is no evidence.
pub(super) fn is_symmetric(values: &[f64]) -> bool {
    let mirrors = |(left, right): (&f64, &f64)| {
        (left.abs() - right.abs()).abs() <= MIRROR_TOLERANCE * left.abs()
    };
    values.len() > 2
        && !values.iter().all_equal()
        && values.iter().zip(values.iter().rev()).all(mirrors)
}

/// Symmetric but for rounding and padding, and too varied to be so by chance, as `0 1 1 0` is.
pub(super) fn has_linear_phase(values: &[f64]) -> bool {
    let values = without_padding(values);
    let slack = ROUNDING_TOLERANCE * peak(values);
    let mirrors_with = |sign: f64| {
        let mut pairs = values.iter().zip(values.iter().rev());
        pairs.all(|(left, right)| (left - sign * right).abs() <= slack)
    };
    let sizes = values.iter().map(|value| value.abs());
    let is_varied = !sizes.filter(|&size| size > 0.0).all_equal();
    is_varied && (mirrors_with(1.0) || mirrors_with(-1.0))
}

/// Too long and too varied to be so by chance, as `1 3 1 3 1 3 1` is.
pub(super) fn is_surely_symmetric(values: &[f64]) -> bool {
    has_linear_phase(values) && is_beyond_chance(values)
}

pub(super) fn is_beyond_chance(values: &[f64]) -> bool {
    let sizes = values.iter().map(|value| value.abs().to_bits());
    values.len() >= SURELY_SYMMETRIC && sizes.unique().nth(2).is_some()
}

fn without_padding(values: &[f64]) -> &[f64] {
    let first = values.iter().position(|&value| value != 0.0);
    let last = values.iter().rposition(|&value| value != 0.0);
    first
        .zip(last)
        .map_or(&[], |(first, last)| &values[first..=last])
}

pub(super) fn peak(values: &[f64]) -> f64 {
    values.iter().map(|value| value.abs()).fold(0.0, f64::max)
}

/// Pins, rates, lengths and codes have neither a sign nor a fraction.
pub(super) fn has_sign_or_fraction(values: &[f64]) -> bool {
    values
        .iter()
        .any(|&value| value < 0.0 || value.fract() != 0.0)
}

/// It starts small, swings or swells, and stops at its peak. A ramp is only a test.
pub(super) fn is_like_a_first_half(values: &[f64]) -> bool {
    let values = without_padding(values);
    let [first, between @ .., _, last] = values else {
        return false;
    };
    let swings = values.iter().any(|value| value * last < 0.0);
    let swells = values.is_sorted() && !values.windows(2).map(|pair| pair[1] - pair[0]).all_equal();
    values.len() >= SHORTEST_HALF
        && last.abs() == peak(values)
        && last.abs() > peak(between)
        && is_small(*first, *last)
        && (swings || swells)
}

/// It only rises or only falls, and not by the even steps of a test's ramp.
pub(super) fn is_a_steady_curve(values: &[f64]) -> bool {
    let is_steady = values.is_sorted() || values.iter().rev().is_sorted();
    let mut steps = values.windows(2).map(|pair| pair[1] - pair[0]);
    values.len() >= SHORTEST_CURVE && is_steady && !steps.all_equal()
}

/// Most of its steps are one and the same, as on an axis or in a table of indices.
pub(super) fn is_a_ramp(values: &[f64]) -> bool {
    let steps = values.windows(2).map(|pair| pair[1] - pair[0]);
    let counts = steps.filter(|&step| step != 0.0).counts_by(f64::to_bits);
    let commonest = counts.into_values().max().unwrap_or(0);
    let step_count = values.len().saturating_sub(1);
    let are_over_three_quarters = 4 * commonest > 3 * step_count;
    values.len() > 3 && are_over_three_quarters
}

/// Neither end is small beside the largest value, as one of a filter or of its half is.
pub(super) fn never_dies_away(values: &[f64]) -> bool {
    let mut ends = [values.first(), values.last()].into_iter().flatten();
    ends.all(|end| !is_small(*end, peak(values)))
}

pub(super) fn is_small(value: f64, beside: f64) -> bool {
    4.0 * value.abs() < beside.abs()
}

/// The way that a pen travels up and down, from zero through the values and back to zero.
pub(super) fn roughness(values: &[f64]) -> f64 {
    let path = [0.0].iter().chain(values).chain(&[0.0]);
    path.tuple_windows()
        .map(|(from, to)| (to - from).abs())
        .sum()
}

/// Whether rows that are not symmetric make one smooth, symmetric filter when read down their
/// columns, or up them.
pub(super) fn are_phases(rows: &[Vec<f64>]) -> bool {
    let Ok(length) = rows.iter().map(Vec::len).all_equal_value() else {
        return false;
    };
    let column = |at: usize| rows.iter().map(move |row| row[at]);
    let downwards = (0..length).flat_map(column).collect_vec();
    let upwards = (0..length).flat_map(|at| column(at).rev()).collect_vec();
    let is_the_filter =
        |taps: &[f64]| has_linear_phase(taps) && 2.0 * roughness(taps) < roughness(&rows.concat());
    !rows.iter().all(|row| is_symmetric(row))
        && (is_the_filter(&downwards) || is_the_filter(&upwards))
}

/// Words as unsigned numbers, whose top bit may or may not be a sign.
pub(super) struct Unsigned<'a> {
    pub values: &'a [f64],
    pub width: Bits,
}

impl Unsigned<'_> {
    pub fn signed(&self) -> Vec<f64> {
        let signed = |&value| with_sign(value, self.width);
        self.values.iter().map(signed).collect()
    }

    /// They rise smoothly through the top bit and fall again, which a sign would tear apart.
    pub fn looks_unsigned(&self) -> bool {
        let signed = self.signed();
        signed != self.values && self.is_one_hump() && roughness(self.values) <= roughness(&signed)
    }

    /// They leap between the ends of their range, as small values of either sign do.
    pub fn looks_signed(&self) -> bool {
        let fit = peak(self.values) < range_of(self.width);
        let is_unsigned = self
            .values
            .iter()
            .all(|&value| value >= 0.0 && value.fract() == 0.0);
        fit && is_unsigned
            && !self.is_one_hump()
            && 2.0 * roughness(&self.signed()) < roughness(self.values)
    }

    fn is_one_hump(&self) -> bool {
        roughness(self.values) == 2.0 * peak(self.values)
    }
}

fn range_of(width: Bits) -> f64 {
    2_f64.powi(width.0 as i32)
}

/// A word of two's complement, from its value as an unsigned number.
pub(super) fn with_sign(value: f64, width: Bits) -> f64 {
    let range = range_of(width);
    if value >= range / 2.0 {
        value - range
    } else {
        value
    }
}
