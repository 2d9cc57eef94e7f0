//! The design that the files on a command line stand for.

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::input::taps::Hints;
use crate::input::yaml::{Document, Value};

/// Coefficient files do not say how wide the samples are.
const ASSUMED_INPUT_WIDTH: i64 = 16;

/// One design file; or coefficient files, as a design with a mode for each of their sets.
pub(crate) fn document_of(files: &[PathBuf], hints: Hints) -> Result<Document> {
    if !files.iter().any(|file| is_design_file(file)) {
        let modes = files.iter().map(|file| mode_of(file, hints));
        let mut document = Document::from_flags();
        document.set("modes", Value::List(modes.collect()));
        document.set("input_width", Value::Integer(ASSUMED_INPUT_WIDTH));
        return Ok(document);
    }
    match files {
        [file] if hints == Hints::default() => Document::open(file),
        _ => Err(Error::bad_input("a design file stands alone")
            .help("name coefficient files, and their `sets` or `width`, under its `modes`")),
    }
}

fn is_design_file(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    extension.eq_ignore_ascii_case("yaml") || extension.eq_ignore_ascii_case("yml")
}

fn mode_of(file: &Path, hints: Hints) -> Value {
    let mut entries = vec![("file", file.display().to_string())];
    entries.extend(hints.as_keys());
    let entry = |(key, text): (&str, String)| (key.to_owned(), Value::Text(text));
    Value::Map(entries.into_iter().map(entry).collect())
}
