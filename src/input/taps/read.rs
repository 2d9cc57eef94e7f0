//! Hands a coefficient file to the reader of its kind.

use std::path::Path;

use super::evidence::{Finding, doubt_by_file_name};
use super::exports::{fcf, fir_ii, ftr, gnu_radio, octave};
use super::file::TapFile;
use super::hints::Hints;
use super::memory::{intel_hex, mif, words};
use super::set::TapSet;
use super::{coe, grid, mat, npy, program};
use crate::error::{Error, Result};
use crate::input::npy::NPY_MAGIC;
use crate::input::text::Source;

/// Returns `None` for a file that is not of its kind.
type FormatReader = fn(&Source, Hints) -> Result<Option<Vec<TapSet>>>;

/// Formats that have sure marks, and hold nothing but taps.
const FORMATS: [FormatReader; 6] = [
    coe::read,
    fcf::read,
    ftr::read,
    gnu_radio::read,
    mif::read,
    intel_hex::read,
];

pub(in crate::input) fn parse_taps(path: &Path, bytes: &[u8], hints: Hints) -> Result<TapFile> {
    let in_file = |error: Error| error.context(path.display());
    let (source, mut findings) = if bytes.starts_with(NPY_MAGIC) {
        let sets = npy::read(bytes, hints).map_err(in_file)?;
        (Source::new(path, ""), Finding::certain(sets))
    } else if mat::is_mat(bytes) {
        (
            Source::new(path, ""),
            mat::read(bytes, hints).map_err(in_file)?,
        )
    } else {
        let source = Source::decode(path, bytes)?;
        let findings = read_text(&source, hints)?;
        (source, findings)
    };
    doubt_by_file_name(&mut findings, &source.stem());
    TapFile::new(source, findings, hints)
}

fn read_text(source: &Source, hints: Hints) -> Result<Vec<Finding>> {
    source.limit_words()?;
    // A program's variables may be called as a format's keywords are: `ntaps`, or `rx` and `gain`.
    let formats: &[FormatReader] = if program::has_its_extension(source) {
        &[fir_ii::read]
    } else {
        &FORMATS
    };
    for read in formats {
        if let Some(sets) = read(source, hints)? {
            return Ok(Finding::certain(sets));
        }
    }
    for read in [octave::read, program::read] {
        if let Some(findings) = read(source, hints)? {
            return Ok(findings);
        }
    }
    match words::read(source, hints)? {
        Some(sets) => Ok(Finding::certain(sets)),
        None => grid::read(source, hints),
    }
}
