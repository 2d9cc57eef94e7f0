//! `modeweave map`.

use std::path::PathBuf;
use std::time::Duration;

use super::force::ForceFlag;
use super::front::front_answer;
use super::keywords::flag_values;
use super::signals;
use super::terminal::{Answer, counted, standing, table};
use crate::error::Result;
use crate::flow::front::map_front;
use crate::flow::map::{MapRequest, map_table};
use crate::flow::score::score_mapping;
use crate::model::module_table::{Objective, Solver};
use crate::output::folder::Command;
use crate::report::mapping::{MapReport, ScoreReport};
use crate::report::study::TracePoint;
use crate::units::grouped;

const EXAMPLES: &str = "Examples:
  modeweave map modules.csv --dsp 20 --svg chart.svg
  modeweave map modules.csv --objective traffic --max-regions 8
  modeweave map modules.csv --dsp 20 --score mine.json
  modeweave map modules.csv --front --csv front.csv --svg front.svg";

/// A line of the table names at most this many modules.
const MOST_NAMES: usize = 12;

flag_values!(Objective, Solver);

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// CSV with the columns name,first,last,area and perhaps dsp; `modes` may replace first,last
    #[arg(value_name = "MODULES.csv")]
    table: PathBuf,
    #[arg(long, value_enum, default_value_t)]
    solver: Solver,
    /// DSP blocks that each mode may use
    #[arg(long, default_value_t = 0, value_name = "N")]
    dsp: u32,
    /// At most this many regions
    #[arg(long, value_name = "N")]
    max_regions: Option<usize>,
    #[arg(long, value_enum, default_value_t)]
    objective: Objective,
    /// The last mode leads to the first, and runs may wrap round
    #[arg(long, alias = "cycle")]
    cyclic: bool,
    /// Return the best mapping so far after this long, as Ctrl-C does
    #[arg(long, default_value = "60", value_name = "SECONDS", value_parser = seconds)]
    time_limit: Duration,
    /// Seeds the search
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Also list each improvement of the objective, with its time
    #[arg(long)]
    trace: bool,
    /// Run no solver: validate and score this mapping, given as --json writes one
    #[arg(long, value_name = "MAPPING.json")]
    #[arg(conflicts_with_all = ["solver", "trace", "write_model"])]
    score: Option<PathBuf>,
    /// Find the mappings that trade area against traffic best, in place of one
    #[arg(long, conflicts_with_all = ["objective", "score", "trace", "write_model"])]
    front: bool,
    /// With --front: write each point's area, traffic and number of regions
    #[arg(long, value_name = "FILE.csv", requires = "front")]
    csv: Option<PathBuf>,
    /// Also write the ILP, for another solver
    #[arg(long, value_name = "FILE.lp|.mps")]
    write_model: Option<PathBuf>,
    /// Draw the regions × modes chart, or the front
    #[arg(long, value_name = "FILE.svg")]
    svg: Option<PathBuf>,
    #[command(flatten)]
    force: ForceFlag,
}

/// Parses the value of a `--time-limit`.
pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let number = text.trim_end_matches('s').trim().parse().ok();
    let duration = number.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("write a number of seconds, like 5 or 0.5")
}

pub(super) fn run(arguments: &Arguments) -> Result<Answer> {
    let request = MapRequest {
        table: &arguments.table,
        cyclic: arguments.cyclic,
        dsp: arguments.dsp,
        max_regions: arguments.max_regions,
        objective: arguments.objective,
        solver: arguments.solver,
        seed: arguments.seed,
        time_limit: arguments.time_limit,
        traced: arguments.trace,
        model_file: arguments.write_model.as_deref(),
        chart_file: arguments.svg.as_deref(),
        writer: arguments.force.writer(Command::Map),
    };
    if let Some(mapping) = &arguments.score {
        return Ok(score_answer(&score_mapping(&request, mapping)?));
    }
    if arguments.front {
        let table = arguments.csv.as_deref();
        let report = map_front(&request, table, signals::interrupt_on_ctrl_c)?;
        return Ok(front_answer(&report));
    }
    let outcome = map_table(&request, signals::interrupt_on_ctrl_c)?;

    let report = &outcome.report;
    let time = report.seconds.unwrap_or_default();
    let mut lines = mapping_lines(report, &format!("`{}` took {time}", report.solver));
    if let Some(trace) = &report.trace {
        lines.extend([String::new(), trace_table(trace, report.objective)]);
    }
    if outcome.dsp_was_idle {
        lines.push("Note: No module has a `dsp` need, so --dsp changed nothing.".into());
    }
    Ok(Answer::new(report, &lines))
}

fn score_answer(report: &ScoreReport) -> Answer {
    let mut lines = mapping_lines(&report.mapping, "the mapping is valid");
    lines.extend(report.notes.iter().map(|note| format!("Note: {note}.")));
    Answer::new(report, &lines)
}

/// `remark` ends the sentence of totals.
fn mapping_lines(report: &MapReport, remark: &str) -> Vec<String> {
    let quality = standing(report.cost(), report.lower_bound, report.stop);
    vec![
        region_table(report),
        String::new(),
        format!("{}; {remark}.", totals(report)),
        format!("The {} is {quality}.", report.objective),
    ]
}

fn region_table(report: &MapReport) -> String {
    let mut rows = Vec::new();
    for (number, region) in (1_usize..).zip(&report.regions) {
        let area = grouped(region.area.into());
        rows.push(vec![number.to_string(), area, first_names(&region.modules)]);
    }
    if !report.dsp.is_empty() {
        rows.push(vec!["DSP".into(), "-".into(), first_names(&report.dsp)]);
    }
    table(&["region", "area", "modules"], rows)
}

fn trace_table(trace: &[TracePoint], objective: Objective) -> String {
    let cells = |point: &TracePoint| vec![point.seconds.to_string(), grouped(point.value)];
    table(&["after", &objective.to_string()], trace.iter().map(cells))
}

fn first_names(names: &[String]) -> String {
    match names.split_at(names.len().min(MOST_NAMES)) {
        (all, []) => all.join(" "),
        (first, rest) => format!("{} and {} more", first.join(" "), rest.len()),
    }
}

fn totals(report: &MapReport) -> String {
    let area = grouped(report.area);
    let regions = counted(report.regions.len(), "region");
    let traffic = grouped(report.traffic);
    format!("Area {area} in {regions}, with traffic {traffic}")
}
