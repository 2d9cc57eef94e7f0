//! The cells that are marked as reconfigurable partitions, and the pblocks that hold them.

use std::collections::BTreeMap;

use glob::Pattern;
use itertools::Itertools;

use super::statement::StatementStart;
use crate::error::{Error, Result, quoted};
use crate::input::tcl::effort::{self, Allowance};
use crate::input::tcl::follow::GAP;
use crate::input::tcl::wildcard_match;
use crate::model::constraints::{Constraints, Marks};
use crate::model::pblock::Pblock;
use crate::units::{grouped, listed};

/// The design as a whole, as a cell: a module that is built out of context marks itself.
pub(super) const TOP_CELL: &str = "[current_design]";
const MAX_PARTITIONS: usize = 2000;
/// A step holds one mark against one cell, or is some bytes of a pattern's work.
const MAX_MATCHING_STEPS: usize = 20_000_000;
/// Longer names take more steps.
const BYTES_PER_COMPARISON: usize = 256;

/// What says that a cell is a partition.
#[derive(Clone, Copy, PartialEq, Eq, derive_more::Display)]
pub(super) enum PartitionMark {
    #[display("HD.RECONFIGURABLE")]
    Property,
    #[display("a reconfigurable partition")]
    Partition,
    #[display("{_0}")]
    Other(&'static str),
}

#[derive(Default)]
pub(super) struct Partitions {
    /// By a name or pattern: its first mark, and the words for that with its place.
    marks: BTreeMap<String, (PartitionMark, String)>,
}

impl Partitions {
    /// Returns whether it had no mark yet.
    pub fn mark(
        &mut self,
        cell: &str,
        mark: PartitionMark,
        at: StatementStart<'_>,
    ) -> Result<bool> {
        if self.marks.contains_key(cell) {
            return Ok(false);
        }
        if self.marks.len() == MAX_PARTITIONS {
            let error = at.error(format!(
                "over {MAX_PARTITIONS} cells are marked as partitions"
            ));
            return Err(error.help("mark only the cell at the top of each region"));
        }
        effort::count_place(at.offset);
        let words = format!("{mark} at {}", at.place());
        self.marks.insert(cell.to_owned(), (mark, words));
        Ok(true)
    }

    pub fn unmark(&mut self, cell: &str) {
        self.marks.remove(cell);
    }

    /// A cell may be marked before or after it joins a pblock, and either may give it by a pattern.
    pub fn apply(&self, pblocks: &mut [Pblock]) -> Result<Marks> {
        let _allowance = Allowance::of_steps(MAX_MATCHING_STEPS);
        let mut marks = Marks::default();
        let mut holders_of_cells: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for (position, pblock) in pblocks.iter().enumerate() {
            for cell in &pblock.cells {
                holders_of_cells.entry(cell).or_default().push(position);
            }
        }
        let mut unmatched = Vec::new();
        for (cell, (mark, words)) in &self.marks {
            let holders = holders(cell, &holders_of_cells);
            if effort::is_spent() {
                return Err(too_many_to_match(words));
            }
            if holders.is_empty() {
                unmatched.push(cell);
                let cell = match is_named(cell) {
                    true => quoted(cell),
                    false => "cells that are not known".to_owned(),
                };
                marks.unmatched.push(format!("{cell} ({words})"));
            }
            marks.has_property |= *mark == PartitionMark::Property && !holders.is_empty();
            for holder in holders {
                let name = pblocks[holder].name.clone();
                marks.by_pblock.entry(name).or_insert(words.clone());
            }
        }
        // A mark that found no pblock may be meant for any whose cells we cannot compare with it.
        for pblock in &*pblocks {
            let hides_cells = !pblock.cells.iter().all(|cell| is_named(cell));
            let may_be_meant = |cell: &&String| hides_cells || !is_named(cell);
            if unmatched.iter().any(may_be_meant) {
                marks.perhaps.insert(pblock.name.clone());
            }
        }
        for pblock in &mut *pblocks {
            pblock.reconfigurable = marks.by_pblock.contains_key(&pblock.name);
        }
        put_within_top(pblocks);
        Ok(marks)
    }
}

/// `mark` has the words for the mark at hand, with its place.
fn too_many_to_match(mark: &str) -> Error {
    let limit = grouped(MAX_MATCHING_STEPS as u64);
    let cause = format!("{mark}: finding the pblocks of the marked cells takes over {limit} steps");
    Error::bad_input(cause).help("mark each cell by the very name that its pblock is given")
}

/// It is a name or a pattern, and not a query that only the netlist answers.
fn is_named(cell: &str) -> bool {
    !cell.starts_with('[') && !cell.contains(GAP)
}

/// The pblocks that name the cell just so; failing those, the ones that a pattern leads to, level by
/// level or at last across levels.
fn holders(marked: &str, holders_of_cells: &BTreeMap<&str, Vec<usize>>) -> Vec<usize> {
    let is_wild = |cell: &str| cell.contains(['*', '?']);
    let exact = holders_of_cells
        .get(marked)
        .filter(|_| !marked.contains(GAP));
    if let Some(exact) = exact.filter(|_| !is_wild(marked) || !is_named(marked)) {
        return exact.clone();
    }
    let holders_by = |fits: fn(&str, &str) -> bool| {
        let is_meant = |cell: &str| is_named(cell) && (fits(marked, cell) || fits(cell, marked));
        let steps_of = |cell: &str| 1 + (marked.len() + cell.len()) / BYTES_PER_COMPARISON;
        let is_afforded = |cell: &str| {
            effort::count_steps(steps_of(cell));
            !effort::is_spent()
        };
        let cells = holders_of_cells
            .iter()
            .take_while(|(cell, _)| is_afforded(cell));
        let meant = cells.filter(|(cell, _)| is_meant(cell));
        meant
            .flat_map(|(_, holders)| holders)
            .copied()
            .collect_vec()
    };
    let ways_to_fit = [is_same, wildcard_match].into_iter();
    let mut found = ways_to_fit.filter(|_| is_named(marked)).map(holders_by);
    found
        .find(|holders| !holders.is_empty())
        .unwrap_or_default()
}

/// A leading `*/` stands for any levels of the hierarchy, or none. Other stars keep to their level,
/// so that `rp*` is not also every cell below `rp`.
fn is_same(pattern: &str, cell: &str) -> bool {
    let below_any = pattern.strip_prefix("*/");
    let mut levels = cell.rsplit('/');
    let mut patterns = below_any.unwrap_or(pattern).rsplit('/');
    let fits = |pattern| {
        levels
            .next()
            .is_some_and(|level| wildcard_match(pattern, level))
    };
    patterns.all(fits) && (below_any.is_some() || levels.next().is_none())
}

/// The pblock of the whole design is the parent of all that have none.
fn put_within_top(pblocks: &mut [Pblock]) {
    let holds_top = |pblock: &&Pblock| pblock.cells.iter().any(|cell| cell == TOP_CELL);
    let Some(top) = pblocks.iter().find(holds_top).map(|top| top.name.clone()) else {
        return;
    };
    for pblock in pblocks.iter_mut().filter(|pblock| pblock.name != top) {
        pblock.parent.get_or_insert(top.clone());
    }
}

/// Marks the pblocks that the user names, by their own names or by those of their cells.
pub(crate) fn mark_by_name(constraints: &mut Constraints, pattern: &str) -> Result<()> {
    let Constraints { pblocks, marks, .. } = constraints;
    let meant = names_meant_by(pattern, pblocks);
    if meant.is_empty() {
        let names = pblocks
            .iter()
            .map(|pblock| pblock.name.clone())
            .collect_vec();
        let cause = format!(
            "--reconfigurable: no pblock or cell is named {}",
            quoted(pattern)
        );
        return Err(Error::bad_input(cause).help(format!("the pblocks are {}", listed(&names))));
    }
    let words = format!("--reconfigurable {}", quoted(pattern));
    marks
        .by_pblock
        .extend(meant.into_iter().map(|name| (name, words.clone())));
    marks.perhaps.clear();
    Ok(())
}

/// A looser fit counts only if there is no close one, as it would take in a region's children.
fn names_meant_by(pattern: &str, pblocks: &[Pblock]) -> Vec<String> {
    let glob = Pattern::new(pattern).ok();
    let fits =
        |name: &str| wildcard_match(pattern, name) || glob.iter().any(|glob| glob.matches(name));
    let fits_closely = |cell: &str| {
        let is_specific = cell.contains(char::is_alphanumeric);
        is_same(pattern, cell) || (is_specific && is_same(cell, pattern))
    };
    let fits_loosely = |cell: &str| fits(cell) || is_same(&format!("*/{pattern}"), cell);
    let names_by = |cell_fits: &dyn Fn(&str) -> bool| {
        let is_meant = |pblock: &&Pblock| {
            fits(&pblock.name)
                || pblock
                    .cells
                    .iter()
                    .any(|cell| is_named(cell) && cell_fits(cell))
        };
        let meant = pblocks.iter().filter(is_meant);
        meant.map(|pblock| pblock.name.clone()).collect_vec()
    };
    let close = names_by(&fits_closely);
    if close.is_empty() {
        names_by(&fits_loosely)
    } else {
        close
    }
}
