//! Weighs a file's candidates: each on its own evidence, and then those that have none by the
//! company that they keep.

use std::collections::HashSet;

use itertools::Itertools;

use super::candidate::{Candidate, Doubt, Finding};
use super::names::{Naming, is_a_frequency, is_a_measure, speaks_of_taps};
use super::partners::pair_off;
use crate::input::taps::complex::is_complex;
use crate::input::taps::set::values_of;
use crate::input::taps::shape::{
    has_linear_phase, has_sign_or_fraction, is_a_ramp, is_a_steady_curve, is_beyond_chance,
    is_surely_symmetric, never_dies_away, peak,
};

/// What stands around the lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input::taps) enum Setting {
    /// Rows or columns, whose labels are the names of modes and may be anything.
    Table,
    /// Declarations, and nothing else.
    Data,
    /// Code that speaks of filters.
    FilterCode,
    OtherCode,
    /// Code that calls a function to design its taps.
    Designer,
}

pub(in crate::input::taps) fn weigh(candidates: Vec<Candidate>, setting: Setting) -> Vec<Finding> {
    let mut candidates = pair_off(candidates);
    if setting != Setting::Table {
        doubt_lookup_tables(&mut candidates);
    }
    let is_recursive = |one: &Candidate| {
        one.doubt == Some(Doubt::Recursive) || naming_of(one) == Naming::Recursive
    };
    let has_feedback = candidates.iter().any(is_recursive);
    match setting {
        Setting::Table => doubt_measurements(&mut candidates),
        // Beside an IIR filter stand its lengths and gains, as beside a designer its bands.
        _ if has_feedback => judge(&mut candidates, Setting::Designer),
        _ => judge(&mut candidates, setting),
    }
    candidates
        .into_iter()
        .flat_map(Candidate::into_findings)
        .collect()
}

/// The name of a file speaks for all that is in it.
pub(in crate::input::taps) fn doubt_by_file_name(findings: &mut [Finding], stem: &str) {
    if Naming::of(stem) != Naming::Recursive {
        return;
    }
    for finding in findings {
        let set = finding.set.as_ref();
        if !set.is_ok_and(|set| is_surely_symmetric(&set.values())) {
            finding.doubt.get_or_insert(Doubt::Recursive);
        }
    }
}

/// A design that is tuned by an index has a table for each of its constants, and calls them
/// coefficients too. One that could be no filter gives away the others of its length.
fn doubt_lookup_tables(candidates: &mut [Candidate]) {
    let all = candidates.iter().map(Candidate::values);
    let tables = all.filter(|values| is_a_steady_curve(values) && never_dies_away(values));
    let lengths: HashSet<usize> = tables.map(|values| values.len()).collect();
    for candidate in candidates {
        if lengths.contains(&candidate.values().len()) && !is_mostly_symmetric(candidate) {
            candidate.doubt.get_or_insert(Doubt::LookupTable);
        }
    }
}

/// Beside a column of frequencies, every other is a response.
fn doubt_measurements(columns: &mut [Candidate]) {
    let is_titled = |column: &Candidate, kind: fn(&str) -> bool| {
        column.name.as_deref().is_some_and(kind) && !is_mostly_symmetric(column)
    };
    let is_a_response = columns
        .iter()
        .any(|column| is_titled(column, is_a_frequency));
    for column in columns {
        if is_titled(column, is_a_measure) {
            column.doubt.get_or_insert(Doubt::NamedOtherwise);
        } else if is_a_response && !is_mostly_symmetric(column) {
            column.doubt.get_or_insert(Doubt::NoEvidence);
        }
    }
}

enum Evidence {
    /// It is named as taps, or is too long to be symmetric by chance.
    Sure,
    /// It is short and symmetric, or named for a filter.
    Slight,
    Against(Doubt),
}

/// In code that has sure taps, or that designs them, slight evidence is not enough.
fn judge(candidates: &mut [Candidate], setting: Setting) {
    let all = candidates
        .iter()
        .map(|one| evidence_for(one, setting))
        .collect_vec();
    let has_sure = all
        .iter()
        .any(|evidence| matches!(evidence, Evidence::Sure));
    let is_strict = setting == Setting::Designer || (has_sure && setting != Setting::Data);
    for (candidate, evidence) in candidates.iter_mut().zip(all) {
        candidate.doubt = match evidence {
            Evidence::Sure => None,
            Evidence::Slight => is_strict.then_some(Doubt::TooSlight),
            Evidence::Against(doubt) => Some(doubt),
        };
    }
    admit_by_company(candidates, setting);
}

fn evidence_for(candidate: &Candidate, setting: Setting) -> Evidence {
    let values = candidate.values();
    let is_symmetric = is_mostly_symmetric(candidate);
    let is_surely_symmetric = is_symmetric && is_beyond_chance(&values);
    let is_data = setting == Setting::Data;
    let is_complex = candidate.filters.iter().any(|taps| is_complex(taps));
    let is_blank = candidate.fault.is_none() && !is_complex && peak(&values) == 0.0;
    match &candidate.doubt {
        Some(Doubt::PassedTo(function)) if is_symmetric && speaks_of_taps(function) => {
            return Evidence::Slight;
        }
        None | Some(Doubt::Unfinished) if is_blank => return Evidence::Against(Doubt::Zeros),
        Some(doubt) => return Evidence::Against(doubt.clone()),
        None => {}
    }
    match naming_of(candidate) {
        Naming::NeverTaps => Evidence::Against(Doubt::NamedOtherwise),
        Naming::Other if is_symmetric && is_data => Evidence::Slight,
        Naming::Other => Evidence::Against(Doubt::NamedOtherwise),
        Naming::Complex if is_complex => Evidence::Slight,
        Naming::Silent | Naming::Filter if is_a_ramp(&values) => {
            Evidence::Against(Doubt::NoEvidence)
        }
        _ if is_surely_symmetric => Evidence::Sure,
        Naming::Property => Evidence::Against(Doubt::NamedOtherwise),
        Naming::Recursive => Evidence::Against(Doubt::Recursive),
        Naming::Complex => Evidence::Against(Doubt::Complex),
        Naming::Taps if values.len() > 1 => Evidence::Sure,
        _ if is_symmetric => Evidence::Slight,
        Naming::Filter if is_data || has_sign_or_fraction(&values) => Evidence::Slight,
        _ => Evidence::Against(Doubt::NoEvidence),
    }
}

fn naming_of(candidate: &Candidate) -> Naming {
    let own = Naming::of(candidate.name.as_deref().unwrap_or(""));
    match (own, Naming::of(&candidate.context)) {
        (Naming::NeverTaps | Naming::Property | Naming::Other, _) => own,
        (_, context @ (Naming::Complex | Naming::Recursive)) => context,
        (Naming::Silent, Naming::Taps) => Naming::Taps,
        _ => own,
    }
}

fn is_mostly_symmetric(candidate: &Candidate) -> bool {
    let is_symmetric = |taps: &&Vec<_>| has_linear_phase(&values_of(taps));
    2 * candidate.filters.iter().filter(is_symmetric).count() > candidate.filters.len()
}

/// A file of nothing but lists was given to us as taps, unless some are named as other things.
/// Beside evident taps there, a list is taken if it is as long as they. In code about filters, a list that
/// is named for one is taken if it has no rival.
fn admit_by_company(candidates: &mut [Candidate], setting: Setting) {
    let evident = candidates.iter().filter(|one| one.doubt.is_none());
    let lengths: HashSet<usize> = evident.map(|one| one.values().len()).collect();
    let is_alone = candidates.len() == 1;
    let is_mixed = candidates
        .iter()
        .any(|one| one.doubt == Some(Doubt::NamedOtherwise));
    let is_plausible = |candidate: &Candidate| {
        let values = candidate.values();
        match setting {
            Setting::Data if values.len() == 1 => is_alone,
            _ if is_a_ramp(&values) && !lengths.is_empty() => false,
            Setting::Data if lengths.contains(&values.len()) => true,
            Setting::Data => !is_mixed && lengths.is_empty(),
            Setting::FilterCode => {
                lengths.is_empty() && values.len() > 2 && naming_of(candidate) == Naming::Filter
            }
            _ => false,
        }
    };
    let open = candidates
        .iter_mut()
        .filter(|one| one.doubt == Some(Doubt::NoEvidence));
    let plausible = open.filter(|one| is_plausible(one)).collect_vec();
    if setting == Setting::Data || plausible.len() == 1 {
        for candidate in plausible {
            candidate.doubt = None;
        }
    }
}
