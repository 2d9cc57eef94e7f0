//! The frames that a region owns, in the shape in which a bitstream writes them.

use std::collections::BTreeSet;

use super::coordinates::{DieCell, DieColumn, DieRow, Extent, Rect};

/// Neighbouring columns of one row.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RowRun {
    pub row: DieRow,
    pub columns: Extent<DieColumn>,
}

impl RowRun {
    pub fn rect(self) -> Rect {
        Rect {
            columns: self.columns,
            rows: Extent::only(self.row),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Footprint {
    /// From the bottom row up, and from the left in each.
    pub runs: Vec<RowRun>,
}

impl Footprint {
    pub fn of_rect(rect: Rect) -> Self {
        let columns = rect.columns;
        Self {
            runs: rect
                .rows
                .iter()
                .map(|row| RowRun { row, columns })
                .collect(),
        }
    }

    pub fn of_cells(cells: &BTreeSet<DieCell>) -> Self {
        let mut runs: Vec<RowRun> = Vec::new();
        for &DieCell { row, column } in cells {
            match runs.last_mut() {
                Some(run) if run.row == row && run.columns.end == column => run.columns.end += 1,
                _ => runs.push(RowRun {
                    row,
                    columns: Extent::only(column),
                }),
            }
        }
        Self { runs }
    }

    pub fn cells(&self) -> impl Iterator<Item = DieCell> + '_ {
        self.runs.iter().flat_map(|run| run.rect().cells())
    }

    /// The runs, each joined to the one before it if it lies right on top of that one.
    pub fn rects(&self) -> Vec<Rect> {
        let mut rects: Vec<Rect> = Vec::new();
        for run in &self.runs {
            match rects.last_mut() {
                Some(below) if below.columns == run.columns && below.rows.end == run.row => {
                    below.rows.end += 1;
                }
                _ => rects.push(run.rect()),
            }
        }
        rects
    }
}
