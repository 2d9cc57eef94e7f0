//! Every solver on the same instances of the report's generator.

use std::fs;

use crate::{Measured, heading, measure, spread};

const SMALL: &str = "{split: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9], seeds: 3}";
const LARGE: &str = "{rows: 300, modes: 200, split: [0.3, 0.5, 0.7]}";

const SMALL_SOLVERS: &[&str] = &[
    "greedy",
    "hill",
    "search",
    "ilp",
    "auto",
    "ilp-assignment --time-limit 2",
];
const DSP_SOLVERS: &[&str] = &[
    "greedy",
    "hill",
    "search",
    "auto --time-limit 5",
    "auto --time-limit 20",
];
const LARGE_SOLVERS: &[&str] = &["greedy", "hill", "auto --time-limit 5"];

pub fn run() {
    let small = generated_tables("small", SMALL);
    compare("30 × 20", &small, SMALL_SOLVERS);
    compare(
        "30 × 20, 10 to 50 DSP blocks",
        &with_dsp_budgets(&small),
        DSP_SOLVERS,
    );
    compare(
        "300 × 200",
        &generated_tables("large", LARGE),
        LARGE_SOLVERS,
    );
}

/// The paths of the generator's tables, which a study writes out.
fn generated_tables(folder: &str, generator: &str) -> Vec<String> {
    let study = format!("solvers: greedy\ninstances: [{{generator: {generator}}}]");
    fs::write("study.yaml", study).unwrap();
    measure(&format!("study study.yaml --out {folder}"));

    let mut paths = Vec::new();
    for entry in fs::read_dir(format!("{folder}/instances")).unwrap() {
        paths.push(entry.unwrap().path().display().to_string());
    }
    paths.sort();
    paths
}

/// Every fifth table, with each budget in turn.
fn with_dsp_budgets(tables: &[String]) -> Vec<String> {
    let budgets = [10, 20, 50].into_iter().cycle();
    let cases = tables.iter().step_by(5).zip(budgets);
    cases
        .map(|(table, blocks)| format!("{table} --dsp {blocks}"))
        .collect()
}

/// One solver's run on each case.
struct SolverRuns<'a> {
    solver: &'a str,
    runs: Vec<Measured>,
}

impl<'a> SolverRuns<'a> {
    fn measure(solver: &'a str, cases: &[String]) -> Self {
        let run = |case| measure(&format!("map {case} --solver {solver}"));
        Self {
            solver,
            runs: cases.iter().map(run).collect(),
        }
    }

    /// How far the areas are above a reference for each case, in percent.
    fn gaps_above(&self, references: &[f64]) -> String {
        let cases = self.runs.iter().zip(references);
        let gaps = cases.map(|(run, reference)| 100.0 * (run.number("/area") / reference - 1.0));
        spread(gaps, 2)
    }

    fn print_row(&self, best_areas: &[f64], best_bounds: &[f64]) {
        let runs = || self.runs.iter();
        let solver = self.solver;
        let proven = runs().filter(|run| run.report["optimal"] == true).count();
        let cases = self.runs.len();
        let above_best = self.gaps_above(best_areas);
        let above_bound = self.gaps_above(best_bounds);
        let seconds = spread(runs().map(|run| run.seconds), 3);
        let megabytes = runs().map(|run| run.megabytes).fold(0.0, f64::max);
        println!(
            "| `{solver}` | {proven} of {cases} | {above_best} | {above_bound} | {seconds} \
             | {megabytes:.0} |"
        );
    }
}

/// Gaps are from the best result of any solver, and from the best lower bound.
fn compare(title: &str, cases: &[String], solvers: &[&str]) {
    let mut results = Vec::new();
    let mut best_areas = vec![f64::NAN; cases.len()];
    let mut best_bounds = vec![f64::NAN; cases.len()];
    for solver in solvers {
        let result = SolverRuns::measure(solver, cases);
        for (case, run) in result.runs.iter().enumerate() {
            best_areas[case] = best_areas[case].min(run.number("/area"));
            best_bounds[case] = best_bounds[case].max(run.number("/lower_bound"));
        }
        results.push(result);
    }

    heading(&[
        title,
        "Proven",
        "Above best, %",
        "Above bound, %",
        "Seconds",
        "MB",
    ]);
    for result in &results {
        result.print_row(&best_areas, &best_bounds);
    }
}
