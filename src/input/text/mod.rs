//! Users' files as text and tables, each value with its place. Knows nothing of what they mean.

mod delimiter;
mod marks;
mod measure;
mod number;
mod source;
mod table;
mod xml;

pub(crate) use delimiter::{Commas, detect as detect_delimiter, stated as stated_delimiter};
pub(crate) use marks::{is_row_of_units, is_spreadsheet_error};
pub(crate) use measure::Measure;
pub(crate) use number::{DASHES, Decimal, parse_number};
pub(crate) use source::{MAX_FILE_BYTES, MAX_WORDS, Source, UNDECODED, read_bytes};
pub(crate) use table::{Cell, Table, without_empty_tail};
pub(crate) use xml::limit_namespaces;
