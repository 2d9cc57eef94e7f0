//! `modeweave explore`.

use super::terminal::{Answer, progress, table};
use super::{design, signals};
use crate::error::Result;
use crate::flow;
use crate::report::explore::{ExploreReport, Point};
use crate::units::{grouped, quantity};

#[derive(clap::Args)]
#[command(
    after_help = "`dsp` and `max_switch_time` are the limits; architecture, level and reuse are swept.\n\nExamples:\n  modeweave explore examples/spectrum-sensor/design.yaml --out study\n  modeweave explore examples/preamble-detector/design.yaml --max-switch-time 10us --dsp 8 --out study"
)]
pub(super) struct Arguments {
    #[command(flatten)]
    design: design::Arguments,
}

pub(super) fn run(Arguments { design: arguments }: &Arguments) -> Result<Answer> {
    signals::start_workers();
    let design = arguments.design(&[("architecture", "auto")])?;
    let explored = flow::explore::explore_with_progress(
        &design,
        arguments.synth,
        &|flags| arguments.build_command(flags),
        &progress("Weighing designs"),
    )?;
    signals::uninterrupted(|| explored.write(&arguments.out))?;
    let mut lines = summary(&explored.report);
    lines.push(format!(
        "Wrote {}, with the whole Pareto front.",
        arguments.out.join("report.html").display()
    ));
    Ok(Answer {
        success: explored.report.recommendation.is_some(),
        ..Answer::new(&explored.report, &lines)
    })
}

fn summary(report: &ExploreReport) -> Vec<String> {
    let mut lines = match &report.recommendation {
        Some(best) => vec![format!(
            "Build {}. {}\n\n  {}\n",
            best.figures.architecture.to_string(),
            best.reason,
            best.command
        )],
        None => vec!["Nothing is within the limits; raise `dsp` or `max_switch_time`.\n".into()],
    };
    let row = |own: &[Point]| {
        let point = own
            .iter()
            .filter(|point| point.within_limits)
            .min_by_key(|point| point.figures.fabric_lut)
            .unwrap_or(&own[0]);
        let figures = &point.figures;
        vec![
            point.flags.trim_start_matches("--architecture ").to_owned(),
            grouped(figures.fabric_lut),
            figures.dsp.to_string(),
            quantity(figures.worst_switch_seconds, "s"),
            quantity(figures.stored_bits as f64, "bit"),
            quantity(figures.joules_per_sample, "J"),
            quantity(figures.worst_switch_joules, "J"),
            if point.within_limits {
                ""
            } else {
                "beyond the limits"
            }
            .to_owned(),
        ]
    };
    let rows = report
        .designs
        .chunk_by(|a, b| a.figures.architecture == b.figures.architecture)
        .map(row);
    lines.push(format!(
        "The best of each architecture, of {} designs; LUTs by {}:",
        report.designs.len(),
        report.counts
    ));
    lines.push(
        table(
            &[
                "architecture",
                "LUTs",
                "DSP",
                "switch",
                "stored",
                "a sample",
                "a switch",
                "",
            ],
            rows,
        ) + "\n",
    );
    lines.extend(report.least_energy.iter().map(|stretch| {
        format!(
            "Least energy from {:>11} samples a mode: {}",
            grouped(stretch.from_samples as u64),
            report.designs[stretch.design].flags
        )
    }));
    lines.extend(report.notes.iter().map(|note| format!("Note: {note}")));
    lines
}
