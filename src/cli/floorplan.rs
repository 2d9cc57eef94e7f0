//! `modeweave floorplan`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::check::PortFlags;
use super::force::ForceFlag;
use super::key_flags::KeyFlags;
use super::signals;
use super::terminal::{Answer, counted, region_lines, standing, warning_lines};
use crate::budget::Budget;
use crate::error::Result;
use crate::flow::floorplan::floorplan;
use crate::input::plan::PlanFile;
use crate::input::yaml::Document;
use crate::model::plan::{PlacementObjective, Plan, RegionShapes};
use crate::output::folder::Command;
use crate::report::floorplan::{FloorplanReport, StaticPblockReport};
use crate::report::regions::{PlacementReport, slice_ranges};
use crate::units::grouped;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  modeweave floorplan examples/floorplan/plan.yaml --out out")]
pub(super) struct Arguments {
    /// Modules with their needs, and the configurations that they appear in
    #[arg(value_name = "PLAN.yaml")]
    file: PathBuf,
    /// The folder to write
    #[arg(long, short, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    force: ForceFlag,
    /// Stop searching after this long
    #[arg(long, default_value = "60", value_name = "SECONDS", value_parser = super::map::seconds)]
    time_limit: Duration,
    #[command(flatten, next_help_heading = "Plan keys, which override the file")]
    keys: KeyFlags<PlanFile>,
    #[command(flatten)]
    port: PortFlags,
}

pub(super) fn run(arguments: &Arguments) -> Result<Answer> {
    let mut document = Document::open(&arguments.file)?;
    arguments.keys.apply(&mut document);
    arguments.port.apply(&mut document);
    let plan = Plan::from_document(&document)?;
    let writer = arguments.force.writer(Command::Floorplan);
    writer.check_owner(&arguments.out)?;
    let planned = floorplan(&plan, &Budget::lasting(arguments.time_limit))?;
    signals::uninterrupted(|| planned.write_with(writer, &arguments.out))?;
    let report = planned.report();
    Ok(Answer::new(report, &report_lines(report, &arguments.out)))
}

fn report_lines(report: &FloorplanReport, folder: &Path) -> Vec<String> {
    let mut lines = vec![format!(
        "{} on {}: {} in {}.",
        report.name,
        report.device,
        counted(report.modules.len(), "module"),
        counted(report.regions.len(), "region")
    )];
    lines.extend(region_lines(&report.regions, &report.switches));

    lines.extend(report.static_pblocks.iter().map(static_line));
    lines.push(standing_line(&report.floorplan));
    lines.extend(report.notes.iter().map(|note| format!("Note: {note}")));
    lines.extend(warning_lines(&report.warnings));
    let folder = folder.display();
    lines.push(format!(
        "\nWrote the folder {folder}; see {folder}/report.html."
    ));
    lines
}

fn static_line(pblock: &StaticPblockReport) -> String {
    let sites = slice_ranges(&pblock.ranges).join(" ");
    format!("Static pblock {} is at {sites}.", pblock.name)
}

fn standing_line(placement: &PlacementReport) -> String {
    let value = placement.objective_value();
    let standing = standing(value, placement.objective_bound, placement.stop);
    let among = match placement.shapes {
        RegionShapes::Plain => "Among plain rectangles",
        RegionShapes::Spanning => "Among rectangles",
        _ => "Among all shapes",
    };
    let value = grouped(value);
    match placement.objective {
        PlacementObjective::Bytes => format!("{among}, the size of the bitstreams is {standing}."),
        PlacementObjective::Waste => {
            format!("The waste is {value} slices' worth. {among}, that is {standing}.")
        }
        PlacementObjective::WireLength => {
            format!("The wires are about {value} CLBs long. {among}, that is {standing}.")
        }
    }
}
