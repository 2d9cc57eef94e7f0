//! `taps`: reads a coefficient file, and reports what it holds.

use std::path::Path;

use crate::error::Result;
use crate::input::taps::{Hints, TapSet, read_taps};
use crate::report::taps::TapsReport;

pub(crate) fn taps(path: &Path, hints: Hints) -> Result<TapsReport> {
    let sets = read_taps(path, hints)?.sets;
    let values = |set: &TapSet| set.taps.iter().map(|tap| tap.value.into()).collect();
    Ok(TapsReport {
        sets: sets.iter().map(values).collect(),
        names: sets.into_iter().map(|set| set.name).collect(),
    })
}
