//! `modeweave explore`.

use super::build::count_source;
use super::terminal::{Answer, progress, table};
use super::{design, signals};
use crate::error::Result;
use crate::flow::explore::explore_with_progress;
use crate::report::explore::{ExploreReport, ExploredDesign};
use crate::units::{grouped, quantity};

const AFTER_HELP: &str = "\
`dsp` and `max_switch_time` are the limits; architecture, level and reuse are swept.

Examples:
  modeweave explore examples/spectrum-sensor/design.yaml --out study
  modeweave explore examples/preamble-detector/design.yaml --max-switch-time 10us --dsp 8 \
--out study";

const HEADER: [&str; 8] = [
    "architecture",
    "LUTs",
    "DSP",
    "switch",
    "stored",
    "a sample",
    "a switch",
    "",
];

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub(super) struct Arguments {
    #[command(flatten)]
    design: design::Arguments,
}

pub(super) fn run(Arguments { design: arguments }: &Arguments) -> Result<Answer> {
    signals::start_workers();
    let design = arguments.design(&[("architecture", "auto")])?;
    let explored = explore_with_progress(
        &design,
        count_source(arguments),
        &|flags| arguments.build_command(flags),
        &progress("Weighing designs"),
    )?;
    signals::uninterrupted(|| explored.write(&arguments.out))?;

    let report = explored.report();
    let page = arguments.out.join("report.html");
    let mut lines = vec![verdict(report), best_of_each(report)];
    lines.extend(energy_lines(report));
    lines.extend(report.notes.iter().map(|note| format!("Note: {note}")));
    lines.push(format!(
        "Wrote {}, with the whole Pareto front.",
        page.display()
    ));
    Ok(Answer {
        success: report.recommendation.is_some(),
        ..Answer::new(report, &lines)
    })
}

fn verdict(report: &ExploreReport) -> String {
    let Some(best) = &report.recommendation else {
        return "Nothing is within the limits; raise `dsp` or `max_switch_time`.\n".into();
    };
    let architecture = best.figures.architecture;
    format!(
        "Build {architecture}. {}\n\n  {}\n",
        best.reason, best.command
    )
}

fn best_of_each(report: &ExploreReport) -> String {
    let designs = report.designs.len();
    let counts = report.counts;
    let table = table(&HEADER, report.by_architecture().map(best_of).map(row));
    format!("The best of each architecture, of {designs} designs; LUTs by {counts}:\n{table}\n")
}

/// The smallest of an architecture's designs, within the limits if any is.
fn best_of(designs: &[ExploredDesign]) -> &ExploredDesign {
    designs
        .iter()
        .filter(|design| design.within_limits)
        .min_by_key(|design| design.figures.fabric_lut)
        .unwrap_or(&designs[0])
}

fn row(design: &ExploredDesign) -> Vec<String> {
    let figures = &design.figures;
    let name = design.flags.trim_start_matches("--architecture ");
    let remark = if design.within_limits {
        ""
    } else {
        "beyond the limits"
    };
    vec![
        name.to_owned(),
        grouped(figures.fabric_lut),
        figures.dsp.to_string(),
        figures.worst_switch_seconds.to_string(),
        quantity(figures.stored_bits as f64, "bit"),
        figures.joules_per_sample.to_string(),
        figures.worst_switch_joules.to_string(),
        remark.to_owned(),
    ]
}

fn energy_lines(report: &ExploreReport) -> Vec<String> {
    let mut lines = Vec::new();
    for leader in &report.least_energy {
        let samples = grouped(leader.from_samples as u64);
        let flags = &report.designs[leader.design].flags;
        lines.push(format!(
            "Least energy from {samples:>11} samples a mode: {flags}"
        ));
    }
    lines
}
