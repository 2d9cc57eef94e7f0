//! Module tables from a caller's values.

use std::collections::BTreeSet;

use super::rules::{CheckedRow, ModuleTableBuilder, TableColumn, check_module_count};
use crate::error::{Error, Result};
use crate::model::module_table::{ModeSequence, Problem};

/// One row of a module table, for [`Problem::from_rows`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ModuleRow {
    /// Different for each module.
    pub name: String,
    /// The modes that use it, counted from 1 as in a file, in any order.
    pub modes: Vec<u32>,
    /// In any unit that all the modules share.
    pub area: u32,
    /// The DSP blocks that it needs in place of its area; 0 if it cannot run on them.
    pub dsp: u32,
}

impl ModuleRow {
    /// A module that cannot run on DSP blocks.
    pub fn new(name: impl Into<String>, modes: impl IntoIterator<Item = u32>, area: u32) -> Self {
        Self {
            name: name.into(),
            modes: modes.into_iter().collect(),
            area,
            dsp: 0,
        }
    }

    /// Lets it run on so many DSP blocks instead.
    #[must_use]
    pub fn with_dsp(mut self, blocks: u32) -> Self {
        self.dsp = blocks;
        self
    }

    fn checked(&self) -> Result<CheckedRow> {
        if self.name.trim().is_empty() {
            return Err(TableColumn::Name.missing());
        }
        if self.modes.is_empty() {
            return Err(TableColumn::Modes.missing());
        }
        let modes = self
            .modes
            .iter()
            .map(|&mode| allowed(TableColumn::Modes, mode));
        Ok(CheckedRow {
            name: self.name.clone(),
            modes: modes.collect::<Result<BTreeSet<u32>>>()?,
            area: allowed(TableColumn::Area, self.area)?,
            dsp: allowed(TableColumn::Dsp, self.dsp)?,
        })
    }
}

fn allowed(column: TableColumn, number: u32) -> Result<u32> {
    if column.allows(number) {
        Ok(number)
    } else {
        Err(column.refusal(&number.to_string()))
    }
}

impl Problem {
    /// A module table from values.
    ///
    /// ```
    /// use modeweave::{MapOptions, ModeSequence, ModuleRow, Problem};
    ///
    /// let rows = [
    ///     ModuleRow::new("fft", 1..=2, 900),
    ///     ModuleRow::new("viterbi", [3], 700).with_dsp(4),
    /// ];
    /// let problem = Problem::from_rows(&rows, ModeSequence::Linear)?;
    /// let solved = modeweave::map(&problem, &MapOptions::default())?;
    /// assert_eq!(solved.mapping.area(), 900);
    /// # Ok::<(), modeweave::Error>(())
    /// ```
    ///
    /// # Errors
    /// For whatever would be refused in a file. The cause names the row, counted from 1.
    pub fn from_rows(rows: &[ModuleRow], sequence: ModeSequence) -> Result<Self> {
        check_module_count(rows.len())?;
        let in_row = |number: usize| move |error: Error| error.context(format!("row {number}"));

        let mut checked = Vec::new();
        for (number, row) in (1..).zip(rows) {
            checked.push(row.checked().map_err(in_row(number))?);
        }
        let last_mode = checked.iter().flat_map(|row| row.modes.last()).max();
        let mut builder = ModuleTableBuilder::new(last_mode.copied().unwrap_or(1));
        for (number, row) in (1..).zip(checked) {
            builder.add(row).map_err(in_row(number))?;
        }
        Ok(builder.finish(sequence == ModeSequence::Cyclic))
    }
}
