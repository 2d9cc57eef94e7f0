//! The header row of a module table: where it is, and which column is which.

use strum::VariantNames;

use super::rules::TableColumn;
use crate::error::{Result, nearest, quoted};
use crate::input::text::{Cell, Source};

const LAYOUT: &str = "start with the row `name,first,last,area,dsp`, then one module a row";

pub(super) struct TableHeader {
    /// One for each column, including the user's own.
    headings: Vec<String>,
    /// Where it starts in the file.
    pub offset: usize,
}

impl TableHeader {
    /// The first row that names two of our columns, and the rows under it. Any above are a title.
    pub fn find<'t>(source: &Source, rows: &'t [Vec<Cell>]) -> Result<(Self, &'t [Vec<Cell>])> {
        let is_ours = |cell: &&Cell| TableColumn::VARIANTS.contains(&heading(cell).as_str());
        let is_header = |row: &Vec<Cell>| row.iter().filter(is_ours).count() >= 2;
        let Some(position) = rows.iter().position(is_header) else {
            let cause = match rows {
                [] => "the table is empty",
                _ => "the table has no header row with our names for the columns",
            };
            return Err(source.error(0, cause).help(LAYOUT));
        };

        let cells = &rows[position];
        let header = Self {
            headings: cells.iter().map(heading).collect(),
            offset: cells[0].offset,
        };
        header.check_spelling(source, cells)?;
        header.check_completeness(source)?;
        Ok((header, &rows[position + 1..]))
    }

    pub fn width(&self) -> usize {
        self.headings.len()
    }

    pub fn has(&self, column: TableColumn) -> bool {
        self.position(column).is_some()
    }

    /// The row's cell in this column, unless it is empty.
    pub fn cell<'r>(&self, row: &'r [Cell], column: TableColumn) -> Option<&'r Cell> {
        let cell = row.get(self.position(column)?)?;
        (!cell.text.is_empty()).then_some(cell)
    }

    /// Whether the row is this header again, as where two files were joined.
    pub fn is_repeated_by(&self, row: &[Cell]) -> bool {
        row.iter().map(heading).eq(self.headings.iter().cloned())
    }

    fn position(&self, column: TableColumn) -> Option<usize> {
        let name: &str = column.into();
        self.headings.iter().position(|heading| heading == name)
    }

    /// Other columns are the user's own, but a misspelt `dsp` must not pass for one.
    fn check_spelling(&self, source: &Source, cells: &[Cell]) -> Result<()> {
        for (position, (name, cell)) in self.headings.iter().zip(cells).enumerate() {
            let ours = nearest(name, TableColumn::VARIANTS.iter().copied(), 1).concat();
            if *name == ours && self.headings[..position].contains(name) {
                let cause = format!("the column `{name}` is there twice");
                return Err(source.error(cell.offset, cause).help("remove one"));
            }
            let is_near = strsim::damerau_levenshtein(name, &ours) == 1 || name.starts_with("dsp");
            if is_near && !self.headings.contains(&ours) {
                let cause = format!("unknown column {}", quoted(&cell.text));
                let remedy = format!("did you mean `{ours}`?");
                return Err(source.error(cell.offset, cause).help(remedy));
            }
        }
        Ok(())
    }

    fn check_completeness(&self, source: &Source) -> Result<()> {
        use TableColumn::{Area, First, Last, Modes, Name};

        let needed: &[TableColumn] = if self.has(Modes) {
            &[Name, Area]
        } else {
            &[Name, First, Last, Area]
        };
        match needed.iter().find(|&&column| !self.has(column)) {
            Some(column) => {
                let cause = format!("the header has no column `{column}`");
                Err(source.error(self.offset, cause).help(LAYOUT))
            }
            None => Ok(()),
        }
    }
}

/// `# Area (slices)` is `area`.
fn heading(cell: &Cell) -> String {
    let text = cell.text.trim_start_matches(['#', ' ']);
    let without_unit = text.split_once(['(', '[']).map_or(text, |(name, _)| name);
    without_unit.trim().to_lowercase()
}
