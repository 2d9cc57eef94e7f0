//! One row of a module table in CSV.

use std::collections::BTreeSet;

use super::header::TableHeader;
use super::rules::{CheckedRow, TableColumn};
use crate::error::{Error, Result};
use crate::input::text::{
    Cell, Decimal, Source, is_row_of_units, is_spreadsheet_error, parse_number,
};

/// A run of modes as it was typed: counted from 1, ends included.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ModeRun {
    first: u32,
    last: u32,
}

impl ModeRun {
    pub fn highest(self) -> u32 {
        self.first.max(self.last)
    }

    fn wraps(self) -> bool {
        self.last < self.first
    }

    /// A run that wraps goes on to the table's last mode, and then from the first.
    fn modes(self, last_mode: u32) -> Vec<u32> {
        if self.wraps() {
            (self.first..=last_mode).chain(1..=self.last).collect()
        } else {
            (self.first..=self.last).collect()
        }
    }
}

pub(super) struct CsvRow<'a> {
    pub source: &'a Source,
    pub header: &'a TableHeader,
    /// At least one.
    pub cells: &'a [Cell],
}

impl CsvRow<'_> {
    /// A name may start with `#` too, but then the row has an area.
    pub fn is_comment(&self) -> bool {
        let has_area = || self.cell(TableColumn::Area).is_some_and(Cell::is_number);
        let first = &self.cells[0].text;
        first.starts_with('#') && !has_area() && !is_spreadsheet_error(first)
    }

    pub fn gives_units(&self) -> bool {
        use TableColumn::{Area, Dsp, First, Last, Modes};
        let cells = [First, Last, Modes, Area, Dsp].map(|column| self.cell(column));
        is_row_of_units(cells.into_iter().flatten().map(|cell| &*cell.text))
    }

    /// The area, if it is a whole number, however large.
    pub fn unchecked_area(&self) -> Option<u32> {
        whole_number(&self.cell(TableColumn::Area)?.text)
    }

    /// From `modes`, or else from `first,last`. Only in a cyclic table may a run wrap.
    pub fn runs(&self, cyclic: bool) -> Result<Vec<ModeRun>> {
        let mut runs = self.listed_runs()?;
        if runs.is_empty() {
            runs.push(self.single_run()?);
        }
        match runs.iter().find(|run| run.wraps()) {
            Some(ModeRun { first, last }) if !cyclic => {
                let cause = format!("`last` ({last}) is before `first` ({first})");
                let remedy = "swap them, or add --cyclic if the run wraps round";
                let listed = self.cell(TableColumn::Modes);
                let cell = listed.or(self.cell(TableColumn::Last));
                let error = Error::bad_input(cause).help(remedy);
                Err(self.blame_cell(cell.unwrap_or(&self.cells[0]), error))
            }
            _ => Ok(runs),
        }
    }

    /// As `1 2 5` or `1-3 7`.
    fn listed_runs(&self) -> Result<Vec<ModeRun>> {
        let Some(cell) = self.cell(TableColumn::Modes) else {
            return Ok(Vec::new());
        };
        let has = |column| self.cell(column).is_some();
        if has(TableColumn::First) || has(TableColumn::Last) {
            let error = Error::bad_input("this row has both `modes` and `first,last`");
            return Err(self.blame_cell(cell, error.help("keep one of them")));
        }
        let words = cell.text.split([' ', ',', ';']);
        let mut runs = Vec::new();
        for word in words.filter(|word| !word.is_empty()) {
            // A dash at the start is a minus sign.
            let ends = word.split_once('-').filter(|(first, _)| !first.is_empty());
            let (first, last) = ends.unwrap_or((word, word));
            runs.push(ModeRun {
                first: self.number_in(cell, first, TableColumn::Modes)?,
                last: self.number_in(cell, last, TableColumn::Modes)?,
            });
        }
        Ok(runs)
    }

    fn single_run(&self) -> Result<ModeRun> {
        if !self.header.has(TableColumn::First) {
            return Err(self.blame(TableColumn::Modes.missing()));
        }
        Ok(ModeRun {
            first: self.number(TableColumn::First)?,
            last: self.number(TableColumn::Last)?,
        })
    }

    /// `runs` are the row's own, and `last_mode` is the whole table's.
    pub fn module(&self, runs: Vec<ModeRun>, last_mode: u32) -> Result<CheckedRow> {
        if let Some(extra) = self.cells.get(self.header.width()) {
            let error = Error::bad_input("this row has more cells than the header")
                .help("separate `modes` with spaces, and put quotes round any other cell that holds the delimiter");
            return Err(self.blame_cell(extra, error));
        }
        let name = self.required_cell(TableColumn::Name)?.text.clone();
        // A long run that is listed many times is expanded once.
        let runs = BTreeSet::from_iter(runs).into_iter();
        let modes = runs.flat_map(|run| run.modes(last_mode)).collect();
        let dsp = match self.cell(TableColumn::Dsp) {
            Some(_) => self.number(TableColumn::Dsp)?,
            None => 0,
        };
        let area = self.number(TableColumn::Area)?;
        Ok(CheckedRow {
            name,
            modes,
            area,
            dsp,
        })
    }

    /// Places the error at the start of the row.
    pub fn blame(&self, error: Error) -> Error {
        self.blame_cell(&self.cells[0], error)
    }

    /// Places the error at the module's name.
    pub fn blame_name(&self, error: Error) -> Error {
        let name = self.cell(TableColumn::Name);
        self.blame_cell(name.unwrap_or(&self.cells[0]), error)
    }

    fn blame_cell(&self, cell: &Cell, error: Error) -> Error {
        error.at(self.source.place(cell.offset))
    }

    fn cell(&self, column: TableColumn) -> Option<&Cell> {
        self.header.cell(self.cells, column)
    }

    fn required_cell(&self, column: TableColumn) -> Result<&Cell> {
        self.cell(column)
            .ok_or_else(|| self.blame(column.missing()))
    }

    fn number(&self, column: TableColumn) -> Result<u32> {
        let cell = self.required_cell(column)?;
        self.number_in(cell, &cell.text, column)
    }

    /// `text` is the cell's, or a part of it.
    fn number_in(&self, cell: &Cell, text: &str, column: TableColumn) -> Result<u32> {
        whole_number(text)
            .filter(|&number| column.allows(number))
            .ok_or_else(|| self.blame_cell(cell, column.refusal(text)))
    }
}

/// With either decimal mark, unless the two give different numbers.
fn whole_number(text: &str) -> Option<u32> {
    let whole_with = |mark| parse_number(text, mark).filter(|value| value.fract() == 0.0);
    let value = match (whole_with(Decimal::Point), whole_with(Decimal::Comma)) {
        (Some(with_point), Some(with_comma)) if with_point != with_comma => return None,
        // `1.500` is more likely a fraction than fifteen hundred.
        (None, Some(_)) if text.contains('.') => return None,
        (with_point, with_comma) => with_point.or(with_comma)?,
    };
    u32::try_from(value as i64).ok()
}
