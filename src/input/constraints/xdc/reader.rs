//! Stands for Vivado while scripts are followed, and hands each of its commands to what knows it.

use itertools::Itertools;
use strum::VariantNames;

use super::arguments::XdcArguments;
use super::marking::Marking;
use super::properties::settings;
use super::queries;
use super::shaping::{PblockCommand, ShapedPblocks};
use crate::device::SiteRange;
use crate::error::{Place, Result, quoted};
use crate::input::constraints::design::StatedDesign;
use crate::input::constraints::partitions::TOP_CELL;
use crate::input::tcl::effort;
use crate::input::tcl::follow::{
    Call, Follower, GAP, Notes, ScriptFiles, TclValue, Tool, cannot_follow,
};
use crate::input::text::Source;

/// A command within this many edits of a pblock command is taken for a slip of the hand.
const MAX_TYPING_ERRORS: usize = 2;

/// Beside the pblock commands, words that mean nothing but a pblock or a partition.
const TELLING_WORDS: [&str; 6] = [
    "HD.RECONFIGURABLE",
    "SNAPPING_MODE",
    "RESET_AFTER_RECONFIG",
    "CONFIG.ENABLE_DFX",
    "create_pr_configuration",
    "pr_subdivide",
];

/// Returns the notes.
pub(in crate::input::constraints) fn read(
    scripts: Vec<Source>,
    files: ScriptFiles,
    design: &mut StatedDesign,
) -> Result<Vec<String>> {
    let first_creation = scripts.iter().find_map(first_creation);
    let mut notes: Vec<String> = scripts.iter().filter_map(hidden_by_comment).collect();
    let mut vivado = Vivado {
        pblocks: ShapedPblocks::new(&mut design.pblocks),
        marking: Marking::new(&mut design.partitions),
        is_for_ise: &mut design.is_for_ise,
        instance: String::new(),
    };
    let mut follower = Follower::new(&mut vivado, files);
    for script in scripts {
        follower.follow(script)?;
    }
    notes.extend(follower.finish());
    if let Some(place) = first_creation.filter(|_| design.pblocks.is_empty()) {
        notes.push(format!("{place}: this pblock is never made, or is deleted"));
    }
    Ok(notes)
}

/// A note on the first pblock command that a comment swallows, which its writer rarely means.
fn hidden_by_comment(script: &Source) -> Option<String> {
    let is_continued_comment =
        |line: &str| line.trim_start().starts_with('#') && line.ends_with('\\');
    let command_of = |line: &str| {
        line.split_whitespace()
            .next()?
            .parse::<PblockCommand>()
            .ok()
    };
    let mut pairs = script.lines().tuple_windows();
    pairs.find_map(|((_, above), (offset, line))| {
        let command = command_of(line).filter(|_| is_continued_comment(above))?;
        let place = script.place(offset);
        Some(format!(
            "{place}: this `{command}` is part of the comment above, which ends in a backslash"
        ))
    })
}

fn first_creation(script: &Source) -> Option<Place> {
    let creates = |(_, line): &(usize, &str)| line.trim_start().starts_with("create_pblock");
    let (offset, _) = script.lines().find(creates)?;
    Some(script.place(offset))
}

struct Vivado<'a> {
    pblocks: ShapedPblocks<'a>,
    marking: Marking<'a>,
    is_for_ise: &'a mut bool,
    /// What `current_instance` puts before the names of cells: nothing, or a path and a slash.
    instance: String,
}

impl Tool for Vivado<'_> {
    fn run(&mut self, call: &Call, notes: &mut Notes) -> Option<Result<TclValue>> {
        if let Ok(command) = call.name.parse::<PblockCommand>() {
            if command != PblockCommand::AddCellsToPblock {
                admit_presumptions(call, notes);
            }
            return Some(self.pblocks.apply(command, call));
        }
        let done = match call.name.as_str() {
            "set_property" | "reset_property" => self.set_properties(call, notes),
            "set_attribute" => self.marking.set_attribute(call, notes),
            // With no implementation on their list, the vendor's scripts run no flow.
            "add_implementation" | "add_config" | "add_module" => Ok(()),
            _ => match self.marking.run(call, notes) {
                Some(cells) => cells.map(|cells| self.after_marking(call, cells)),
                None => return self.answer(call).map(Ok),
            },
        };
        Some(done.map(|()| call.unknown_result()))
    }

    fn matters(&self, script: &str) -> bool {
        effort::count_bytes(script.len());
        let mut words = PblockCommand::VARIANTS.iter().chain(&TELLING_WORDS);
        words.any(|word| script.contains(word))
    }

    fn pass_over(&self, call: &Call, may_be_procedure: bool) -> Result<()> {
        let name = quoted(&call.name);
        if let Some(meant) = misspelt_pblock_command(&call.name) {
            let error = call.at.error(format!("unknown command {name}"));
            return Err(error.help(format!("did you mean `{meant}`?")));
        }
        let is_range = |word: &&str| word.contains(':') && SiteRange::parse(word).is_some();
        let is_pblock = |word: &&str| may_be_procedure && self.pblocks.named(word).is_some();
        let words = call.outlines();
        let mut items = words.iter().flat_map(|word| word.split_whitespace());
        let why = if call.name == "place_pblocks" {
            format!("{name} leaves the ranges to the placer")
        } else if items.any(|item| is_range(&item)) && !call.name.starts_with("get_") {
            format!("{name} is given a range of sites, and what it does is not known")
        } else if let Some(pblock) = words.iter().copied().find(is_pblock) {
            let pblock = quoted(pblock);
            format!(
                "{name} is given the pblock {pblock}, and may be from a file that was not found"
            )
        } else {
            return Ok(());
        };
        Err(cannot_follow(&call.at, why))
    }
}

impl Vivado<'_> {
    /// Vivado takes any start of a command's name, and people leave out the plural.
    fn answer(&mut self, call: &Call) -> Option<TclValue> {
        Some(match call.name.strip_suffix('s').unwrap_or(&call.name) {
            "get_cell" => queries::get_cells(call, &self.instance),
            "get_bd_cell" => queries::get_bd_cells(call),
            "create_bd_cell" => queries::create_bd_cell(call),
            "get_pblock" => queries::get_pblocks(call, &mut self.pblocks),
            "get_property" => queries::get_property(call, &self.pblocks),
            "get_site" | "get_clock_region" | "get_slr" => queries::get_places(call),
            "current_design" => TclValue::outlined(TOP_CELL, "the design's name is not known"),
            "current_instance" => {
                self.enter_instance(call);
                call.unknown_result()
            }
            "close_design" | "close_project" | "open_checkpoint" | "open_run" | "synth_design" => {
                self.pblocks.close_design();
                call.unknown_result()
            }
            _ => return None,
        })
    }

    fn enter_instance(&mut self, call: &Call) {
        let arguments = XdcArguments::new(call, &[]);
        let path = arguments
            .positional
            .first()
            .map_or("", |path| path.outline());
        effort::count_bytes(self.instance.len());
        self.instance = match path {
            "" => String::new(),
            "." => return,
            _ if call.doubt.is_some() || path.contains("..") => format!("{GAP}/"),
            _ if path.starts_with(&self.instance) => format!("{path}/"),
            _ => format!("{}{path}/", self.instance),
        };
    }

    fn set_properties(&mut self, call: &Call, notes: &mut Notes) -> Result<()> {
        for setting in settings(call, &self.pblocks, notes)? {
            if setting.is_of_cells() {
                self.marking.set_property(&setting, notes)?;
            } else {
                admit_presumptions(call, notes);
                setting.apply_to(&mut self.pblocks)?;
            }
        }
        Ok(())
    }

    fn after_marking(&mut self, call: &Call, cells: Vec<String>) {
        if call.name == "link_design" {
            self.pblocks.close_design();
        } else if call.name.ends_with("_reconfig_module") && !cells.is_empty() {
            *self.is_for_ise = true;
            self.pblocks.cells_of_planahead.extend(cells);
        }
    }
}

fn admit_presumptions(call: &Call, notes: &mut Notes) {
    notes.admit_presumptions();
    for presumption in call.arguments.iter().filter_map(TclValue::presumption) {
        notes.add(&call.at, presumption);
    }
}

fn misspelt_pblock_command(name: &str) -> Option<&'static str> {
    let name = name.to_lowercase();
    let commands = PblockCommand::VARIANTS.iter().copied();
    let alike = commands.filter(|command| command.len().abs_diff(name.len()) <= MAX_TYPING_ERRORS);
    let errors = |command: &&str| {
        effort::count_bytes(name.len() * command.len());
        strsim::levenshtein(&name, command)
    };
    // This real command is as near to `create_pblock` as a slip would be.
    let is_slip = |near: &&str| errors(near) <= MAX_TYPING_ERRORS && name != "create_clock";
    alike.min_by_key(errors).filter(is_slip)
}
