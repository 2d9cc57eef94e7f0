//! Lists whose names make a pair: a numerator and its denominator, or a real and an imaginary
//! part. Only a denominator of 1 makes a FIR.

use std::collections::HashSet;

use itertools::Itertools;

use super::candidate::{Candidate, Doubt, iir_error};
use super::names::words_of;
use crate::error::{Error, Result};
use crate::input::taps::complex::from_parts;
use crate::input::taps::recursive::LONGEST_DENOMINATOR;
use crate::input::taps::set::Tap;
use crate::input::taps::shape::is_symmetric;
use crate::input::text::Source;

/// The length of a second-order numerator.
const SECTION: usize = 3;

#[derive(Clone, Copy, PartialEq)]
enum Bond {
    Fraction,
    /// MATLAB and SciPy call a numerator `b` and a denominator `a`. People also call two modes so.
    MaybeFraction,
    Complex,
}

/// The word in a first partner's name, and the one that stands for it in the second's.
const PAIRS: [(&str, &str, Bond); 7] = [
    ("num", "den", Bond::Fraction),
    ("numerator", "denominator", Bond::Fraction),
    ("b", "a", Bond::MaybeFraction),
    ("re", "im", Bond::Complex),
    ("real", "imag", Bond::Complex),
    ("real", "imaginary", Bond::Complex),
    ("real", "img", Bond::Complex),
];

/// Requires a 1, then only zeros.
pub(in crate::input::taps) fn require_fir(source: &Source, denominator: &[Tap]) -> Result<()> {
    match feedback_in(denominator) {
        None => Ok(()),
        Some(tap) => Err(iir_error(source, tap.offset)),
    }
}

fn feedback_in(denominator: &[Tap]) -> Option<&Tap> {
    let (first, others) = denominator.split_first()?;
    let feedback = others.iter().find(|tap| tap.value != 0.0);
    (first.value != 1.0).then_some(first).or(feedback)
}

/// Casts doubt on the parts of IIR filters, drops the denominators that are 1, and adds the filter
/// that a real and an imaginary part make.
pub(super) fn pair_off(mut candidates: Vec<Candidate>) -> Vec<Candidate> {
    let mut is_needless = vec![false; candidates.len()];
    let mut wholes = Vec::new();
    for (first, second, bond) in pairs_among(&candidates) {
        let doubt = if bond == Bond::Complex {
            wholes.push(whole_of(&candidates[first], &candidates[second]));
            Doubt::Part
        } else if bond == Bond::MaybeFraction && !is_denominator(&candidates, first, second) {
            continue;
        } else if let Some(offset) = first_feedback(&candidates[second]) {
            candidates[second].offset = offset;
            Doubt::Recursive
        } else {
            is_needless[second] = true;
            continue;
        };
        candidates[first].doubt = Some(doubt.clone());
        candidates[second].doubt = Some(doubt);
    }
    let marked = candidates.into_iter().zip(is_needless);
    marked
        .filter_map(|(candidate, is_needless)| (!is_needless).then_some(candidate))
        .chain(wholes)
        .collect()
}

/// Its name is what theirs have in common.
fn whole_of(real: &Candidate, imaginary: &Candidate) -> Candidate {
    let words = words_of(real.name.as_deref().unwrap_or(""));
    let name = words
        .iter()
        .filter(|word| !matches!(word.as_str(), "re" | "real"))
        .join("_");
    let mut whole = Candidate {
        name: Some(name).filter(|name| !name.is_empty()),
        context: String::new(),
        fault: real.fault.clone().or_else(|| imaginary.fault.clone()),
        ..real.clone()
    };
    let parts = real.filters.iter().zip_longest(&imaginary.filters);
    let joined = parts.map(|parts| {
        parts
            .both()
            .and_then(|(real, imaginary)| from_parts(real, imaginary))
    });
    match joined.collect() {
        Some(filters) => whole.filters = filters,
        None => {
            let error = Error::bad_input("the real and the imaginary parts differ in number");
            whole.fail(error.help("fill the shorter up with zeros"));
        }
    }
    whole
}

fn first_feedback(denominator: &Candidate) -> Option<usize> {
    let mut sections = denominator.filters.iter();
    sections.find_map(|taps| Some(feedback_in(taps)?.offset))
}

/// A single letter also counts at the end of a short word, as in `lpb`.
fn is_role(word: &str, role: &str) -> bool {
    word == role || (role.len() == 1 && word.len() <= 3 && word.ends_with(role))
}

/// By their positions.
fn pairs_among(candidates: &[Candidate]) -> Vec<(usize, usize, Bond)> {
    let words = |candidate: &Candidate| words_of(candidate.name.as_deref().unwrap_or(""));
    let names = candidates.iter().map(words).collect_vec();
    let positions = names.iter().zip(0_usize..).into_group_map();
    let mut pairs = Vec::new();
    let mut is_paired = HashSet::new();
    for ((first, name), (own, other, bond)) in names.iter().enumerate().cartesian_product(PAIRS) {
        let Some(at) = name.iter().position(|word| is_role(word, own)) else {
            continue;
        };
        let mut partner = name.clone();
        partner[at] = format!("{}{other}", &name[at][..name[at].len() - own.len()]);
        let namesakes = positions.get(&partner).map_or(&[][..], Vec::as_slice);
        let next = namesakes.partition_point(|&position| position < first);
        let around = namesakes.iter().skip(next.saturating_sub(1)).take(2);
        let nearest = around.min_by_key(|position| position.abs_diff(first));
        // Each has one partner, so that no list is gone through many times.
        let free = nearest.filter(|&&second| is_paired.insert(second));
        pairs.extend(free.map(|&second| (first, second, bond)));
    }
    pairs
}

/// A denominator starts with 1, and either follows its numerator or is written as real. One that
/// is scaled, or lacks its 1, is short and lopsided beside a symmetric numerator or a section's.
fn is_denominator(candidates: &[Candidate], b: usize, a: usize) -> bool {
    let numerator = candidates[b].values();
    let values = candidates[a].values();
    let Some(&first) = values.first() else {
        return false;
    };
    let is_real = candidates[a]
        .filters
        .concat()
        .iter()
        .any(|tap| tap.written_real);
    if first == 1.0 && (b < a || is_real) {
        return !is_symmetric(&values);
    }
    let is_scaled = values.len() == numerator.len() && first > 1.0 && first.log2().fract() == 0.0;
    let lacks_its_one = values.len() + 1 == numerator.len();
    (is_scaled || lacks_its_one)
        && values.len() <= LONGEST_DENOMINATOR
        && values.iter().any(|&value| value < 0.0)
        && (is_symmetric(&numerator) || numerator.len() == SECTION)
        && !is_symmetric(&values)
}
