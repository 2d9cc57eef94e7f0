//! `modeweave multiplier`.

use std::path::{Path, PathBuf};

use clap::{ArgMatches, Args, Command, FromArgMatches};

use super::force::ForceFlag;
use super::keywords::flag_values;
use super::signals;
use super::terminal::{Answer, counted};
use crate::error::Result;
use crate::flow::multiplier::{from_graph_file, from_text};
use crate::model::multiplier::{MultiplierMethod, MultiplierOptions};
use crate::output::folder;
use crate::report::multiplier::{MultiplierReport, method_name};

flag_values!(MultiplierMethod);

const EXAMPLES: &str = r#"Examples:
  modeweave multiplier "1912;1111;1331" --width 16 --out out
  modeweave multiplier "3,21,159" --method rpag
  modeweave multiplier --graph rpag.txt --out out"#;

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// `;` separates configurations, `,` outputs and `:` the inputs of a matrix; or a graph in
    /// PAGSuite's syntax
    #[arg(required_unless_present = "graph", allow_hyphen_values = true)]
    constants: Option<String>,
    /// Take the graph from this file, in PAGSuite's syntax
    #[arg(long, value_name = "FILE", conflicts_with = "constants")]
    graph: Option<PathBuf>,
    /// Write Verilog, and the graph for PAGSuite and Graphviz
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    force: ForceFlag,
    #[command(flatten)]
    options: MultiplierOptions,
}

pub(super) fn run(arguments: &Arguments) -> Result<Answer> {
    let text = arguments.constants.as_deref().unwrap_or_default();
    let multiplier = match &arguments.graph {
        Some(path) => from_graph_file(path, &arguments.options)?,
        None => from_text(text, &arguments.options)?,
    };
    if let Some(folder) = &arguments.out {
        let writer = arguments.force.writer(folder::Command::Multiplier);
        signals::uninterrupted(|| multiplier.write_with(writer, folder))?;
    }
    let report = multiplier.report();
    Ok(Answer::new(
        report,
        &summary(report, arguments.out.as_deref()),
    ))
}

fn summary(report: &MultiplierReport, folder: Option<&Path>) -> Vec<String> {
    let mut lines = vec![parts_line(report), size_line(report)];
    if report.method == Some(MultiplierMethod::Remb)
        && let Some(structures) = report.structures
    {
        lines.push(format!("{}.", counted(structures, "basic structure")));
    }
    if let Some(clocks) = report.load_clocks {
        lines.push(format!("A load takes {}.", counted(clocks, "clock")));
    }
    if let Some(graph) = &report.graph {
        lines.push(format!("\nThe graph, in PAGSuite's syntax:\n{graph}"));
    }
    if let Some(folder) = folder {
        let wrote = |file: &String| format!("\nWrote {}.", folder.join(file).display());
        lines.extend(report.files.iter().map(wrote));
    }
    lines
}

fn parts_line(report: &MultiplierReport) -> String {
    let mut method = method_name(report.method);
    if let Some(search) = report.found_by {
        method += &format!(", by the search `{search}`");
    }
    let adders = counted(report.adders, "adder");
    let muxes = counted(report.muxes, "two-way multiplexer");
    let registers = counted(report.registers, "delay register");
    format!("{method}: {adders}, {muxes} and {registers}.")
}

fn size_line(report: &MultiplierReport) -> String {
    let luts = counted(report.lut, "LUT");
    let flip_flops = counted(report.ff, "flip-flop");
    let latency = counted(report.latency, "clock");
    format!("About {luts} and {flip_flops}, with a latency of {latency}.")
}

// `MultiplierOptions` as flags. A documentation comment here would replace the command's own help.
#[derive(Args)]
#[group(id = "MultiplierOptions")]
struct MultiplierFlags {
    /// Bits of the signed input
    #[arg(long, default_value_t = MultiplierOptions::default().width, value_name = "BITS")]
    width: u32,
    /// How to build it
    #[arg(long, value_enum, default_value_t)]
    method: MultiplierMethod,
    /// Leave the shifts of a fused graph where they are
    #[arg(long)]
    no_shift_reassignment: bool,
    /// PAG fusion by a beam of this width, not by branch and bound
    #[arg(long, value_name = "WIDTH")]
    beam: Option<usize>,
    /// Let a fusion take this many times its usual steps, as a proof for five or more
    /// configurations needs
    #[arg(long, default_value_t = MultiplierOptions::default().effort, value_name = "FACTOR")]
    effort: u32,
    /// Allow adders with three inputs
    #[arg(long)]
    ternary: bool,
    /// KCM: compute the tables from a `constant` port while they load
    #[arg(long)]
    online: bool,
    /// KCM: load all LUTs in one chain
    #[arg(long)]
    serial: bool,
    /// KCM: keep multiplying while a second set of LUTs loads
    #[arg(long)]
    shadow: bool,
    /// The part whose LUTs are counted; Virtex-4's have four inputs
    #[arg(long, default_value_t = MultiplierOptions::default().device, value_name = "PART")]
    device: String,
    /// The module's name
    #[arg(long, default_value_t = MultiplierOptions::default().name)]
    name: String,
    /// Seeds the searches
    #[arg(long, default_value_t = MultiplierOptions::default().seed)]
    seed: u32,
}

/// Converts either way between the two structs, which have the same fields.
macro_rules! convert_options {
    ($from:ty => $to:ty) => {
        impl From<$from> for $to {
            fn from(from: $from) -> Self {
                Self {
                    width: from.width,
                    method: from.method,
                    no_shift_reassignment: from.no_shift_reassignment,
                    beam: from.beam,
                    effort: from.effort,
                    ternary: from.ternary,
                    online: from.online,
                    serial: from.serial,
                    shadow: from.shadow,
                    device: from.device,
                    name: from.name,
                    seed: from.seed,
                }
            }
        }
    };
}
convert_options!(MultiplierFlags => MultiplierOptions);
convert_options!(MultiplierOptions => MultiplierFlags);

impl FromArgMatches for MultiplierOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        MultiplierFlags::from_arg_matches(matches).map(Self::from)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        let mut flags = MultiplierFlags::from(self.clone());
        flags.update_from_arg_matches(matches)?;
        *self = flags.into();
        Ok(())
    }
}

impl Args for MultiplierOptions {
    fn group_id() -> Option<clap::Id> {
        MultiplierFlags::group_id()
    }

    fn augment_args(command: Command) -> Command {
        MultiplierFlags::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        MultiplierFlags::augment_args_for_update(command)
    }
}
