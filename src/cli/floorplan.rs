//! `modeweave floorplan`.

use std::path::PathBuf;
use std::time::Duration;

use super::check::PortFlags;
use super::key_flags::key_flags;
use super::signals;
use super::terminal::{Answer, counted, region_lines, standing};
use crate::budget::Budget;
use crate::error::Result;
use crate::flow;
use crate::input::plan::Plan;
use crate::input::text::Source;
use crate::input::yaml::Document;
use crate::output::folder as emit;

key_flags! {
    #[command(next_help_heading = "Plan keys, which override the file")]
    Keys {
        /// A part, a board, or a device file
        device: "PART",
        /// The share of a region's slices left free for routing [default: 0.2]
        slack: "SHARE",
        /// For every switch, like "2 ms"
        deadline: "TIME",
        /// ilp (default) or heuristic
        placer: "METHOD",
        /// false gives smaller bitstreams on 7-series [default: true]
        reset_after_reconfig: "BOOL",
        /// Your Vivado's version, like 2023.2
        vivado: "VERSION",
    }
}

#[derive(clap::Args)]
#[command(after_help = "Example:\n  modeweave floorplan examples/floorplan/plan.yaml --out out")]
pub(super) struct Arguments {
    /// Modules with their needs, and the configurations that they appear in
    #[arg(value_name = "PLAN.yaml")]
    file: PathBuf,
    /// The folder to write
    #[arg(long, short, value_name = "DIR")]
    out: PathBuf,
    /// Stop the ILP after this long
    #[arg(long, default_value = "60", value_name = "SECONDS", value_parser = super::map::seconds)]
    time_limit: Duration,
    #[command(flatten)]
    keys: Keys,
    #[command(flatten)]
    port: PortFlags,
}

pub(super) fn run(arguments: &Arguments) -> Result<Answer> {
    let mut document = Document::parse(Source::read(&arguments.file)?)?;
    arguments.keys.apply(&mut document);
    arguments.port.apply(&mut document);
    let (report, files) = flow::floorplan::floorplan(
        &Plan::from_document(&document)?,
        &Budget::lasting(arguments.time_limit),
    )?;
    signals::uninterrupted(|| emit::write_folder(&arguments.out, &files))?;
    let mut lines = vec![format!(
        "{} on {}: {} in {}",
        report.name,
        report.device,
        counted(report.modules.len(), "module"),
        counted(report.regions.len(), "region")
    )];
    lines.extend(region_lines(&report.regions, &report.switches));
    lines.push(format!(
        "The placement's bytes are {}.",
        standing(
            report.floorplan.weighted_bytes,
            report.floorplan.lower_bound,
            report.floorplan.stop
        )
    ));
    lines.extend(report.notes.iter().map(|note| format!("Note: {note}")));
    lines.push(format!(
        "\nWrote {0}; see {0}/report.html.",
        arguments.out.display()
    ));
    Ok(Answer::new(&report, &lines))
}
