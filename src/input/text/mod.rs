//! Users' files as text and tables, each value with its place. Knows nothing of what they mean.

mod number;
mod source;
mod table;

pub(crate) use number::{Decimal, Unit, parse_number};
pub(crate) use source::{MAX_FILE_BYTES, MAX_WORDS, Source, read_bytes};
pub(crate) use table::{Cell, Table};
