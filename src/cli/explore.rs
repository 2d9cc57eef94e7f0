//! `modeweave explore`.

use super::build::{count_source, weighing_progress};
use super::terminal::{Answer, counted, table, warning_lines};
use super::{design, signals};
use crate::error::Result;
use crate::flow::explore::explore_with_progress;
use crate::output::folder::Command;
use crate::report::build::CountSource;
use crate::report::explore::ExploreReport;
use crate::report::shortlist::{Shortlist, Shortlisted};
use crate::units::{grouped, percent};

const AFTER_HELP: &str = "\
`dsp`, `bram` and `max_switch_time` are the limits; architecture, level and reuse are swept.
A design that meets `clock`, by estimate, beats any that does not.
Without `dsp`, DSP blocks count by their share of the part, as LUTs and block RAM do.

Examples:
  modeweave explore examples/spectrum-sensor/design.yaml --out study
  modeweave explore examples/preamble-detector/design.yaml --max-switch-time 10us --dsp 8 \
--out study";

const SIZE_HEADINGS: [&str; 6] = ["--architecture", "LUTs", "DSP", "BRAM", "share", "clock"];
const SWITCH_HEADINGS: [&str; 2] = ["switch", "lost"];
const LAST_HEADINGS: [&str; 2] = ["energy", ""];

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub(super) struct Arguments {
    #[command(flatten)]
    design: design::Arguments,
}

pub(super) fn run(Arguments { design: arguments }: &Arguments) -> Result<Answer> {
    signals::start_workers();
    let progress = weighing_progress();
    let design = arguments.design(&[("architecture", "auto")])?;
    let writer = arguments.force.writer(Command::Explore);
    writer.check_owner(&arguments.out)?;
    let explored = explore_with_progress(
        &design,
        count_source(arguments),
        &|flags| arguments.build_command(flags),
        &progress,
    )?;
    drop(progress);
    signals::uninterrupted(|| explored.write_with(writer, &arguments.out))?;

    let report = explored.report();
    let page = arguments.out.join("report.html");
    let shortlist = Shortlist::of(report);
    let mut lines = verdict(report);
    lines.extend(shortlist_lines(report, &shortlist));
    lines.extend(energy_lines(report));
    lines.extend(report.notes.iter().map(|note| format!("Note: {note}")));
    lines.extend(warning_lines(&report.warnings));
    lines.push(format!(
        "\nWrote {}, with more designs and their plots.",
        page.display()
    ));
    Ok(Answer {
        success: report.recommendation.is_some(),
        ..Answer::new(report, &lines)
    })
}

fn verdict(report: &ExploreReport) -> Vec<String> {
    let Some(best) = &report.recommendation else {
        let refusal = report.refusal.as_deref().unwrap_or_default();
        return vec![format!("Nothing is within the limits: {refusal}.")];
    };
    let architecture = best.figures.circuit();
    let circuit = best.figures.circuit_in_words();
    let mut lines = vec![
        format!("Build `{architecture}`: {circuit}.\n"),
        format!("  {}\n", best.command),
    ];
    let bullet = |point: &String| format!("- {}", point.replace(". ", ".\n  "));
    lines.extend(best.points.iter().map(bullet));
    lines
}

fn shortlist_lines(report: &ExploreReport, shortlist: &Shortlist<'_>) -> Vec<String> {
    let switch_headings = if shortlist.has_switches {
        &SWITCH_HEADINGS[..]
    } else {
        &[]
    };
    let headings = [&SIZE_HEADINGS, switch_headings, &LAST_HEADINGS].concat();
    let row = |entry| row(entry, shortlist.has_switches);
    let designs = counted(report.designs.len(), "design");
    let mut lines = vec![
        format!("\nThe best of each architecture, among {designs}:\n"),
        table(&headings, shortlist.entries.iter().map(row)),
    ];

    let estimates = match report.counts {
        CountSource::Estimate => "LUTs and clocks are estimates",
        CountSource::Yosys => "LUTs are Yosys's, and clocks are estimates",
    };
    lines.push(format!("\n{estimates}. A region counts with all its LUTs."));
    lines.push("`share` adds up the shares of the part's LUTs, DSP blocks and block RAM.".into());
    lines.push(if shortlist.has_switches {
        "`lost` counts the samples that come during the slowest switch; `energy` is for one sample."
            .into()
    } else {
        "`energy` is for one sample.".into()
    });
    lines.push(String::new());
    lines.extend(shortlist.gaps.iter().map(ToString::to_string));
    lines
}

fn row(entry: &Shortlisted<'_>, has_switches: bool) -> Vec<String> {
    let figures = &entry.design.figures;
    let clock = figures.max_clock_hertz;
    let mut cells = vec![
        entry.design.name().to_owned(),
        grouped(figures.fabric_lut),
        figures.dsp.to_string(),
        figures.bram.to_string(),
        percent(figures.share),
        clock.map_or("-".to_owned(), |clock| clock.to_string()),
    ];
    if has_switches {
        cells.push(figures.worst_switch_seconds.to_string());
        cells.push(grouped(figures.dropped_samples));
    }
    cells.push(figures.joules_per_sample.to_string());
    cells.push(entry.remark.clone());
    cells
}

fn energy_lines(report: &ExploreReport) -> Vec<String> {
    let mut lines = Vec::new();
    for leader in &report.least_energy {
        let name = report.designs[leader.design].name();
        let samples = counted(leader.from_samples as u64, "sample");
        lines.push(if lines.is_empty() {
            format!("Least energy: {name}.")
        } else {
            format!("Least energy if each mode lasts {samples} or more: {name}.")
        });
    }
    lines
}
