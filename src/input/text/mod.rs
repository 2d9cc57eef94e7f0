//! Users' files as text and tables, each value with its place. Knows nothing of what they mean.

mod measure;
mod number;
mod source;
mod table;

pub(crate) use measure::{Measure, Unit};
pub(crate) use number::{Decimal, parse_number};
pub(crate) use source::{MAX_FILE_BYTES, MAX_WORDS, Source, read_bytes};
#[allow(unused_imports)] // SHIM
pub(crate) use table::{Cell, Commas, Table};
