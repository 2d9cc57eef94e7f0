//! `modeweave study`.

use std::num::NonZero;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::force::ForceFlag;
use super::study_table::summary_table;
use super::terminal::{Answer, counted, progress};
use crate::error::{Error, Result};
use crate::flow::study::{StudyOptions, merge_study_with, study_with_progress};
use crate::model::study::Study;
use crate::output::folder::Command;
use crate::report::study::{StudyReport, StudyRow};
use crate::study::Shard;
use crate::units::grouped;

const EXAMPLES: &str = "Examples:
  modeweave study examples/studies/synthetic.yaml --out results
  modeweave study study.yaml --out results --shard 2/8
  modeweave study study.yaml --out results --merge";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// Instances, solvers or placers, and the settings to sweep
    #[arg(value_name = "STUDY.yaml")]
    file: PathBuf,
    /// The folder for results; a study resumes from what is there
    #[arg(long, short, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    force: ForceFlag,
    /// Make only the I-th of N shares of the runs, counted from 1
    #[arg(long, value_name = "I/N", conflicts_with = "merge", value_parser = shard)]
    shard: Option<Shard>,
    /// Run nothing: make the tables and plots from the shards' results, in --out and in these
    /// folders
    #[arg(long, value_name = "DIR", num_args = 0..)]
    merge: Option<Vec<PathBuf>>,
    /// Also make anew the runs that crashed or hung, or were invalid, silent or late
    #[arg(long, conflicts_with = "merge")]
    retry: bool,
    /// Runs at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZero<usize>>,
}

fn shard(text: &str) -> Result<Shard, &'static str> {
    let parse =
        |(number, count): (&str, &str)| Shard::new(number.parse().ok()?, count.parse().ok()?);
    let shard = text.split_once('/').and_then(parse);
    shard.ok_or("write I/N with I from 1 to N, like 2/8")
}

pub(super) fn run(arguments: &Arguments) -> Result<Answer> {
    let study = Study::read(&arguments.file)?;
    let writer = arguments.force.writer(Command::Study);
    let report = if let Some(others) = &arguments.merge {
        merge_study_with(&study, &arguments.out, writer, others)?
    } else {
        let options = StudyOptions {
            shard: arguments.shard,
            program: Some(this_program()?),
            workers: arguments.jobs,
            retry: arguments.retry,
        };
        study_with_progress(&study, &arguments.out, writer, &options, &progress("Runs"))?
    };

    let mut lines = vec![headline(&report)];
    if arguments.shard.is_some() {
        let advice = "When every shard is done, run the study with --merge in place of --shard.";
        lines.push(advice.into());
    } else {
        lines.extend(summary_lines(&report, &arguments.out));
    }
    lines.extend(change_lines(&report, arguments.merge.is_some()));
    lines.extend(fault_lines(&report, &arguments.out));
    Ok(Answer {
        success: report.missing == 0,
        ..Answer::new(&report, &lines)
    })
}

fn this_program() -> Result<PathBuf> {
    std::env::current_exe().map_err(|error| Error::io("find", Path::new("modeweave"), &error))
}

fn headline(report: &StudyReport) -> String {
    let name = &report.name;
    let done = grouped(report.rows.len() as u64);
    let runs = counted(report.runs, "run");
    let kept = match report.rows.len().saturating_sub(report.ran) {
        0 => String::new(),
        kept => format!(", with {} kept from before", grouped(kept as u64)),
    };
    format!("{name}: {done} of {runs} done{kept}.")
}

fn change_lines(report: &StudyReport, is_merge: bool) -> impl Iterator<Item = String> {
    let outcome = if is_merge {
        "run the study without --merge to renew them"
    } else {
        "they were made anew"
    };
    let line =
        move |name| format!("The program of `{name}` has changed since its runs; {outcome}.");
    report.changed_commands.iter().map(line)
}

/// One example for each solver and mark.
fn fault_lines(report: &StudyReport, folder: &Path) -> Vec<String> {
    let faults = || report.rows.iter().filter(|row| row.status.is_fault());
    let kind = |row: &StudyRow| (row.solver, row.status);
    let counts = faults().counts_by(kind);
    let mut lines = Vec::new();
    for row in faults().unique_by(|row| kind(row)) {
        let StudyRow {
            solver,
            status,
            instance,
            message,
            ..
        } = row;
        let runs = counted(counts[&kind(row)], "run");
        lines.push(format!(
            "\n`{solver}` has {runs} marked {status}. On `{instance}`: {message}"
        ));
        let log = row.log.as_ref().map(|log| folder.join(log));
        lines.extend(log.map(|log| format!("  See {}.", log.display())));
    }
    if !lines.is_empty() {
        lines.push("\nGive --retry to make the marked runs anew.".into());
    }
    lines
}

fn summary_lines(report: &StudyReport, folder: &Path) -> Vec<String> {
    let folder = folder.display();
    let mut lines = vec![
        String::new(),
        summary_table(report),
        String::new(),
        format!(
            "Wrote {folder}/results.csv, summary.csv and report.html, with its figures and tables in paper/."
        ),
    ];
    if let Some(first) = report.from_earlier_tables.first() {
        let instances = counted(report.from_earlier_tables.len(), "instance");
        lines.push(format!(
            "For {instances}, such as `{first}`, the results are of an earlier version or design; \
             run the study without --merge to renew them."
        ));
    }
    if report.missing > 0 {
        lines.push("Runs are missing: finish the shards, or run the study without --merge.".into());
    }
    lines
}
