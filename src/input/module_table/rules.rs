//! What every module table must keep to, however it arrives. These errors have no place; a reader
//! of files adds one.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use index_vec::{IndexVec, index_vec};
use strum::{Display, IntoStaticStr, VariantNames};

use crate::error::{Error, Result, quoted};
use crate::ids::{ModeId, ModuleId};
use crate::model::module_table::{Problem, TableModule};

const MAX_MODES: u32 = 2000;
const MAX_MODULES: usize = 200_000;
const MAX_AREA: u32 = 100_000_000;
const MAX_BLOCKS: u32 = 1_000_000;
/// The modules of the busiest mode × the modes: the cells of the searches' grid.
const MAX_CELLS: usize = 4_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, IntoStaticStr, VariantNames)]
#[strum(serialize_all = "lowercase")]
pub(super) enum TableColumn {
    Name,
    First,
    Last,
    Modes,
    Area,
    Dsp,
}

impl TableColumn {
    fn allowed_numbers(self) -> RangeInclusive<u32> {
        match self {
            Self::Name => 0..=u32::MAX,
            Self::First | Self::Last | Self::Modes => 1..=MAX_MODES,
            Self::Area => 0..=MAX_AREA,
            Self::Dsp => 0..=MAX_BLOCKS,
        }
    }

    pub fn allows(self, number: u32) -> bool {
        self.allowed_numbers().contains(&number)
    }

    /// For a value that is not one of the column's numbers.
    pub fn refusal(self, written: &str) -> Error {
        let (least, most) = self.allowed_numbers().into_inner();
        let remedy = format!("write a whole number from {least} to {most}, without separators");
        Error::bad_input(format!("`{self}` cannot be {}", quoted(written))).help(remedy)
    }

    /// For a row that lacks this column's value.
    pub fn missing(self) -> Error {
        let remedy = match self {
            Self::Modes => "list them, like `1 2 5`",
            _ => "fill it in, or remove the row",
        };
        Error::bad_input(format!("this row has no `{self}`")).help(remedy)
    }
}

pub(super) fn check_module_count(count: usize) -> Result<()> {
    let cause = match count {
        0 => "the table is empty".to_owned(),
        1..=MAX_MODULES => return Ok(()),
        _ => format!("the table has {count} modules"),
    };
    Err(Error::bad_input(cause).help(format!("list 1 to {MAX_MODULES} modules under the header")))
}

/// A module whose numbers are all allowed in their columns.
pub(super) struct CheckedRow {
    pub name: String,
    /// Counted from 1.
    pub modes: BTreeSet<u32>,
    pub area: u32,
    /// 0 if it cannot run on DSP blocks.
    pub dsp: u32,
}

/// Gathers the modules, and checks each against those before it.
pub(super) struct ModuleTableBuilder {
    modules: IndexVec<ModuleId, TableModule>,
    names: BTreeSet<String>,
    modules_in_mode: IndexVec<ModeId, usize>,
}

impl ModuleTableBuilder {
    /// `last_mode` is the highest number of any module's modes.
    pub fn new(last_mode: u32) -> Self {
        Self {
            modules: IndexVec::new(),
            names: BTreeSet::new(),
            modules_in_mode: index_vec![0; last_mode as usize],
        }
    }

    pub fn add(&mut self, row: CheckedRow) -> Result<()> {
        if !self.names.insert(row.name.clone()) {
            let cause = format!("duplicate name {}", quoted(&row.name));
            return Err(Error::bad_input(cause).help("give each module one row and its own name"));
        }
        let from_zero = |number: u32| ModeId::from_raw(number - 1);
        let modes: Vec<ModeId> = row.modes.into_iter().map(from_zero).collect();
        for &mode in &modes {
            self.modules_in_mode[mode] += 1;
            if self.modules_in_mode[mode] * self.modules_in_mode.len() > MAX_CELLS {
                let cause = format!("regions × modes would be over {MAX_CELLS}");
                return Err(Error::bad_input(cause).help("split the table"));
            }
        }
        self.modules.push(TableModule {
            name: row.name,
            modes,
            area: row.area,
            dsp: (row.dsp > 0).then_some(row.dsp),
        });
        Ok(())
    }

    pub fn finish(self, cyclic: bool) -> Problem {
        Problem {
            cyclic,
            ..Problem::new(self.modules, self.modules_in_mode.len())
        }
    }
}
