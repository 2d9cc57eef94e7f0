//! The commands that make pblocks, shape them and give them cells.

use std::collections::BTreeSet;
use std::mem;

use itertools::Itertools;

use super::arguments::{XdcArguments, known, names};
use super::resizing::Resizing;
use crate::error::{Error, Result, quoted};
use crate::input::constraints::partitions::TOP_CELL;
use crate::input::constraints::statement::StatementStart;
use crate::input::tcl::effort;
use crate::input::tcl::follow::{Call, TclValue, cannot_follow};
use crate::input::tcl::wildcard_match;
use crate::model::pblock::Pblock;
use crate::units::grouped;

const OPTIONS_WITH_VALUE: [&str; 6] = ["-add", "-remove", "-from", "-to", "-locs", "-parent"];
/// Of the ranges and cells that all commands together give to pblocks.
const MAX_ENTRIES: usize = 250_000;

#[derive(Clone, Copy, PartialEq, Eq)] //
#[derive(strum::Display, strum::EnumString, strum::VariantNames)]
#[strum(serialize_all = "snake_case")]
pub(super) enum PblockCommand {
    CreatePblock,
    ResizePblock,
    AddCellsToPblock,
    DeletePblocks,
    DeletePblock,
    RemoveCellsFromPblock,
}

/// The pblocks, as the commands so far have left them.
pub(super) struct ShapedPblocks<'a> {
    pub all: &'a mut Vec<Pblock>,
    /// What the latest `get_pblocks` asked for, if it found nothing.
    pub missed: Option<String>,
    /// Those of a design that has been closed since, which the next one may make again.
    of_closed_design: BTreeSet<String>,
    /// The partitions for which PlanAhead has made a pblock unasked.
    pub cells_of_planahead: BTreeSet<String>,
    entries: usize,
}

impl<'a> ShapedPblocks<'a> {
    pub fn new(all: &'a mut Vec<Pblock>) -> Self {
        Self {
            all,
            missed: None,
            of_closed_design: BTreeSet::new(),
            cells_of_planahead: BTreeSet::new(),
            entries: 0,
        }
    }

    /// Returns the command's result, which is the first thing that it names.
    pub fn apply(&mut self, command: PblockCommand, call: &Call) -> Result<TclValue> {
        // Cells do not shape a pblock, so they need not be certain.
        if command != PblockCommand::AddCellsToPblock {
            require_certain(call)?;
        }
        let with_value = match command {
            PblockCommand::AddCellsToPblock => &[][..],
            _ => &OPTIONS_WITH_VALUE,
        };
        let arguments = XdcArguments::new(call, with_value);
        let Some((&first, others)) = arguments.positional.split_first() else {
            let cause = format!("`{command}` names nothing");
            return Err(call.at.error(cause).help("give it a pblock"));
        };
        let others = others.iter().copied();
        match command {
            PblockCommand::CreatePblock => {
                let parent = arguments.value_of("-parent");
                let parent = parent.map(|parent| known(parent, call)).transpose()?;
                self.create(known(first, call)?, call)?.parent = parent.map(str::to_owned);
            }
            PblockCommand::ResizePblock => self.resize(first, &arguments, call)?,
            PblockCommand::AddCellsToPblock => {
                let mut cells = names(others);
                cells.extend(arguments.has("-top").then(|| TOP_CELL.to_owned()));
                self.change(first, call, cells.len(), |own| {
                    own.cells.extend_from_slice(&cells)
                })?;
            }
            PblockCommand::RemoveCellsFromPblock => {
                let cells = BTreeSet::from_iter(names(others));
                let stays = |cell: &String| !cells.contains(cell);
                self.change(first, call, 0, |own| {
                    effort::count_bytes(own.cells.len());
                    own.cells.retain(stays)
                })?;
            }
            PblockCommand::DeletePblocks | PblockCommand::DeletePblock => {
                for &patterns in &arguments.positional {
                    known(patterns, call)?;
                    for pattern in names([patterns]) {
                        if effort::is_spent() {
                            break;
                        }
                        self.all.retain(|own| !wildcard_match(&pattern, &own.name));
                    }
                }
            }
        }
        Ok(first.clone())
    }

    pub fn close_design(&mut self) {
        effort::count_steps(self.all.len());
        effort::count_bytes(self.all.iter().map(|own| own.name.len()).sum());
        self.of_closed_design = self.all.iter().map(|own| own.name.clone()).collect();
    }

    pub fn named(&self, name: &str) -> Option<&Pblock> {
        effort::afford(self.all.len())?;
        self.all.iter().find(|own| own.name == name)
    }

    fn create(&mut self, name: &str, call: &Call) -> Result<&mut Pblock> {
        if self.of_closed_design.remove(name) {
            self.all.retain(|own| own.name != name);
        }
        if self.named(name).is_some() {
            let cause = format!("the pblock {} is created twice", quoted(name));
            return Err(call.at.error(cause).help("rename one"));
        }
        let position = self.all.len();
        let pblock = StatementStart::from(&call.at).new_pblock(name, self.all)?;
        self.all.push(pblock);
        Ok(&mut self.all[position])
    }

    fn resize(
        &mut self,
        pblocks: &TclValue,
        arguments: &XdcArguments<'_>,
        call: &Call,
    ) -> Result<()> {
        let resizing = Resizing::new(arguments, call)?;
        if let Some(stray) = arguments.positional.get(1) {
            let cause = format!("{} belongs to no option", quoted(known(stray, call)?));
            let remedy = "put all the ranges of one -add between braces";
            return Err(call.at.error(cause).help(remedy));
        }
        self.adopt_from_planahead(pblocks, call)?;
        self.change(pblocks, call, resizing.edits.len(), |own| {
            resizing.apply(own)
        })
    }

    /// PlanAhead names such a pblock `pblock_`, and the last levels of the cell's name.
    fn adopt_from_planahead(&mut self, name: &TclValue, call: &Call) -> Result<()> {
        let name = known(name, call)?;
        let levels = name.strip_prefix("pblock_").unwrap_or(name);
        let is_meant = |cell: &&String| {
            effort::count_bytes(cell.len());
            cell.replace('/', "_").ends_with(levels)
        };
        let cell = self.cells_of_planahead.iter().find(is_meant).cloned();
        if let Some(cell) = cell.filter(|_| !name.is_empty() && self.named(name).is_none()) {
            self.create(name, call)?.cells.push(cell);
        }
        Ok(())
    }

    /// Changes each pblock of a list of patterns, all of which must match one. Each gains `entries`
    /// ranges or cells.
    pub fn change(
        &mut self,
        patterns: &TclValue,
        call: &Call,
        entries: usize,
        change: impl Fn(&mut Pblock),
    ) -> Result<()> {
        known(patterns, call)?;
        // Each pblock may get a copy of all else that the command is given.
        let given_bytes: usize = call.outlines().into_iter().map(str::len).sum();
        let copied_bytes = given_bytes.saturating_sub(patterns.outline().len());
        let is_quiet = call.outlines().contains(&"-quiet");
        let mut patterns = names([patterns]);
        if patterns.is_empty() {
            patterns.push(mem::take(&mut self.missed).unwrap_or_default());
        }
        for pattern in patterns {
            let is_meant = |own: &&mut Pblock| wildcard_match(&pattern, &own.name);
            let matching = self.all.iter_mut().filter(is_meant).collect_vec();
            if matching.is_empty() && !is_quiet {
                return Err(no_such_pblock(&pattern, call));
            }
            self.entries += matching.len() * entries;
            if self.entries > MAX_ENTRIES {
                let limit = grouped(MAX_ENTRIES as u64);
                let cause = format!("the pblocks are given over {limit} ranges and cells");
                return Err(call.at.error(cause).help("check that the loops end"));
            }
            if effort::afford(matching.len() * copied_bytes).is_none() {
                break;
            }
            matching.into_iter().for_each(&change);
        }
        Ok(())
    }
}

fn no_such_pblock(pattern: &str, call: &Call) -> Error {
    let cause = format!("there is no pblock {}", quoted(pattern));
    let remedy = "check its name, and put its create_pblock, or the file that has it, first";
    call.at.error(cause).help(remedy)
}

pub(super) fn require_certain(call: &Call) -> Result<()> {
    match &call.doubt {
        Some(doubt) => Err(cannot_follow(
            &call.at,
            format!("this pblock depends on {doubt}"),
        )),
        None => Ok(()),
    }
}
