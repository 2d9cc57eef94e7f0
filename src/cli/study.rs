//! `modeweave study`.

use std::num::NonZero;
use std::path::PathBuf;

use super::terminal::{Answer, counted, progress, table};
use crate::error::{Error, Result};
use crate::flow;
use crate::input::study::Study;
use crate::report::study::Summary;
use crate::study::{Batch, Shard};

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  modeweave study examples/studies/synthetic.yaml --out results\n  modeweave study study.yaml --out results --shard 2/8\n  modeweave study study.yaml --out results --merge"
)]
pub(super) struct Arguments {
    /// Instances, solvers, DSP budgets and limits
    #[arg(value_name = "STUDY.yaml")]
    file: PathBuf,
    /// The folder for results; a study resumes from what is there
    #[arg(long, short, value_name = "DIR")]
    out: PathBuf,
    /// Make only the I-th of N shares of the runs, counted from 1
    #[arg(long, value_name = "I/N", conflicts_with = "merge")]
    shard: Option<Shard>,
    /// Run nothing: make the tables and plots from the shards' results, in --out and in these folders
    #[arg(long, value_name = "DIR", num_args = 0..)]
    merge: Option<Vec<PathBuf>>,
    /// Runs at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZero<usize>>,
}

pub(super) fn run(arguments: &Arguments) -> Result<Answer> {
    let study = Study::read(&arguments.file)?;
    let others = arguments.merge.clone().unwrap_or_default();
    if let Some(other) = others.iter().find(|other| !other.is_dir()) {
        return Err(
            Error::bad_input(format!("--merge: {} is not a folder", other.display()))
                .help("name the --out folders of the shards"),
        );
    }
    let batch = Batch::prepare(
        &study,
        &arguments.out,
        arguments.shard,
        flow::build::module_table,
    )?;
    let program =
        std::env::current_exe().map_err(|error| Error::io("find", "modeweave".as_ref(), &error))?;
    let workers = arguments
        .jobs
        .or_else(|| std::thread::available_parallelism().ok())
        .map_or(1, NonZero::get);
    let ran = if arguments.merge.is_some() {
        0
    } else {
        batch.run(&program, workers, &progress("Runs"))?
    };
    let (report, out) = (batch.gather(&others, ran)?, arguments.out.display());
    let mut lines = vec![format!(
        "{}: {} of {} done, {ran} of them now.",
        report.name,
        report.runs - report.missing,
        counted(report.runs, "run")
    )];
    if arguments.shard.is_some() {
        lines.push(
            "When every shard is done, run the study with --merge in place of --shard.".into(),
        );
    } else {
        batch.publish(&report)?;
        let header = [
            "group", "dsp", "solver", "runs", "failed", "proven", "area", "traffic", "gap %",
            "worst %", "seconds", "worst s",
        ];
        lines.push(format!(
            "\n{}\n\nWrote {out}/results.csv, summary.csv and report.html.",
            table(&header, report.summary.iter().map(row))
        ));
        lines.extend((report.missing > 0).then(|| {
            "Runs are missing: finish the shards, or run the study without --merge.".into()
        }));
    }
    Ok(Answer {
        success: report.missing == 0,
        ..Answer::new(&report, &lines)
    })
}

fn row(summary: &Summary) -> Vec<String> {
    let figures = [
        (summary.area, 1),
        (summary.traffic, 1),
        (summary.gap_percent, 2),
        (summary.worst_gap_percent, 2),
        (summary.seconds, 3),
        (summary.worst_seconds, 3),
    ];
    let labels = [
        summary.group.clone(),
        summary.dsp.to_string(),
        summary.solver.clone(),
    ];
    let counts = [summary.runs, summary.failed, summary.proven].map(|count| count.to_string());
    labels
        .into_iter()
        .chain(counts)
        .chain(figures.map(|(value, decimals)| {
            value.map_or("-".into(), |value| format!("{value:.decimals$}"))
        }))
        .collect()
}
