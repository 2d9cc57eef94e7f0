//! Plain text, CSV and spreadsheets: numbers in rows and columns, perhaps with titles, labels and
//! an index.

mod body;
mod clutter;
mod marks;
mod sets;

pub(super) use marks::decimal_mark;
pub(super) use sets::read;
