//! `modeweave map`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::signals;
use super::terminal::{Answer, counted, standing, table};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::ilp::ModelFormat;
use crate::input::module_table::read_module_table;
use crate::mapping;
use crate::mapping::Options;
use crate::model::module_table::{Objective, Problem, Solver};
use crate::output;
use crate::report;
use crate::units::{grouped, quantity};

super::keywords::flag_values!(
    crate::model::module_table::Objective,
    crate::model::module_table::Solver
);

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  modeweave map modules.csv --dsp 20 --svg chart.svg\n  modeweave map modules.csv --objective traffic --max-regions 8"
)]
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
    /// Also write the ILP, for another solver
    #[arg(long, value_name = "FILE.lp|.mps")]
    write_model: Option<PathBuf>,
    /// Draw the regions × modes chart
    #[arg(long, value_name = "FILE.svg")]
    svg: Option<PathBuf>,
}

pub(super) fn seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    text.trim_end_matches('s')
        .trim()
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("write a number of seconds, like 5 or 0.5")
}

fn write_model(problem: &Problem, solver: Solver, path: &Path) -> Result<()> {
    let format = match path
        .extension()
        .unwrap_or_default()
        .to_ascii_lowercase()
        .to_str()
    {
        Some("lp") => ModelFormat::Lp,
        Some("mps") => ModelFormat::Mps,
        _ => {
            return Err(Error::bad_input(format!(
                "--write-model: the format of {} is unknown",
                path.display()
            ))
            .help("end the name with .lp or .mps"));
        }
    };
    output::folder::write_file(path, &format.write(&mapping::whole_model(problem, solver)?))
}

pub(super) fn run(arguments: &Arguments) -> Result<Answer> {
    let mut problem = read_module_table(&arguments.table, arguments.cyclic)?
        .with_dsp(arguments.dsp)
        .with_objective(arguments.objective);
    problem.max_regions = arguments.max_regions;
    arguments
        .write_model
        .iter()
        .try_for_each(|path| write_model(&problem, arguments.solver, path))?;
    let (budget, started) = (Budget::lasting(arguments.time_limit), Instant::now());
    signals::interrupt_on_ctrl_c(&budget);
    let solved = mapping::map(
        &problem,
        &Options {
            solver: arguments.solver,
            seed: arguments.seed,
            budget,
            ..Options::default()
        },
    )?;
    let elapsed = started.elapsed();
    let seconds = elapsed.as_micros() as f64 / 1e6;
    arguments.svg.iter().try_for_each(|path| {
        output::folder::write_file(
            path,
            &report::html::mapping::mapping_chart(&problem, &solved.mapping),
        )
    })?;

    let report = solved.report().timed(elapsed);
    let names = |names: &[String]| {
        names
            .iter()
            .take(12)
            .cloned()
            .chain((names.len() > 12).then(|| format!("and {} more", names.len() - 12)))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let regions = report.regions.iter().enumerate().map(|(index, region)| {
        vec![
            (index + 1).to_string(),
            grouped(region.area.into()),
            names(&region.modules),
        ]
    });
    let mut lines = vec![table(
        &["region", "area", "modules"],
        regions.chain(
            (!report.dsp.is_empty()).then(|| vec!["DSP".into(), "-".into(), names(&report.dsp)]),
        ),
    )];
    lines.push(format!(
        "\nArea {} in {}, traffic {}; {} took {}.",
        grouped(report.area),
        counted(report.regions.len(), "region"),
        grouped(report.traffic),
        report.solver.to_string(),
        quantity(seconds, "s")
    ));
    lines.push(format!(
        "The {} is {}.",
        report.objective.to_string(),
        standing(report.cost(), report.lower_bound, report.stop)
    ));
    lines.extend(
        (arguments.dsp > 0 && problem.modules.iter().all(|module| module.dsp.is_none()))
            .then(|| "Note: no module has a `dsp` need, so --dsp changed nothing.".into()),
    );
    Ok(Answer::new(&report, &lines))
}
