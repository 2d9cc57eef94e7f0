//! Numbers that stand in a filter's row or list, and are no taps: its length, its number, its gain.

use super::complex::is_complex;
use super::set::{Fault, Tap, values_of};
use super::shape::{is_small, is_surely_symmetric, peak};

/// At either end of a list.
const MOST_STRAYS: usize = 3;
/// Fewer rows start with 1, 2 by chance.
const FEWEST_NUMBERED: usize = 3;

/// Drops those that the taps beside them prove to be none, and asks about the others.
pub(super) fn without_strays(mut filters: Vec<Vec<Tap>>) -> Result<Vec<Vec<Tap>>, Fault> {
    if filters.iter().any(|taps| is_complex(taps)) {
        return Ok(filters);
    }
    if are_numbered(&filters) {
        filters.iter_mut().for_each(|taps| _ = taps.remove(0));
    }
    for taps in &mut filters {
        if starts_with_its_length(&values_of(taps)) {
            taps.remove(0);
        } else if let Some(stray) = stray_among(&values_of(taps)) {
            let cause =
                "this may be a tap, or a gain or the like: the list is symmetric without it";
            let remedy = "remove it if it is no tap; if it is one, say so with `layout: rows` on \
                          the mode, or --layout";
            return Err(Fault::new(taps[stray].offset, cause, remedy));
        }
    }
    Ok(filters)
}

/// The rows count up from 0 or 1, and then hold reals or a symmetric filter.
fn are_numbered(filters: &[Vec<Tap>]) -> bool {
    let has_number = |(taps, number): (&Vec<Tap>, u32)| match &taps[..] {
        [first, rest @ ..] if first.value == f64::from(number) && !rest.is_empty() => {
            let is_unlike = !first.written_real && rest.iter().all(|tap| tap.written_real);
            is_unlike || is_surely_symmetric(&values_of(rest))
        }
        _ => false,
    };
    let count_from = |first: u32| filters.iter().zip(first..).all(has_number);
    filters.len() >= FEWEST_NUMBERED && (count_from(0) || count_from(1))
}

fn starts_with_its_length(values: &[f64]) -> bool {
    matches!(values, [first, rest @ ..]
        if *first == rest.len() as f64 && is_surely_symmetric(rest) && !is_surely_symmetric(values))
}

/// The place of a number at either end that spoils the symmetry. A filter that is cut off unevenly
/// has such a tap too, but that one is small.
fn stray_among(values: &[f64]) -> Option<usize> {
    if is_surely_symmetric(values) {
        return None;
    }
    let last = values.len().checked_sub(1)?;
    let counts = 1..=MOST_STRAYS.min(last);
    let mut cuts =
        counts.flat_map(|count| [(0, &values[count..]), (last, &values[..=last - count])]);
    let is_stray = |&(end, rest): &(usize, &[f64])| {
        is_surely_symmetric(rest) && !is_small(values[end], peak(rest))
    };
    cuts.find(is_stray).map(|(end, _)| end)
}
