//! Every solver on the same instances of the report's generator.

use crate::{Measured, heading, measure, spread};

/// The generator's tables, which a study writes out.
fn instances(folder: &str, generator: &str) -> Vec<String> {
    std::fs::write(
        "study.yaml",
        format!("solvers: greedy\ninstances: [{{generator: {generator}}}]"),
    )
    .unwrap();
    measure(&format!("study study.yaml --out {folder}"));
    let mut paths: Vec<String> = std::fs::read_dir(format!("{folder}/instances"))
        .unwrap()
        .map(|entry| entry.unwrap().path().display().to_string())
        .collect();
    paths.sort();
    paths
}

/// Gaps are from the best result of any solver, and from the best lower bound.
fn compare(title: &str, cases: &[String], solvers: &[&str]) {
    let runs: Vec<Vec<Measured>> = solvers
        .iter()
        .map(|solver| {
            cases
                .iter()
                .map(|case| measure(&format!("map {case} --solver {solver}")))
                .collect()
        })
        .collect();
    let over_solvers = |case: usize, key: &str, pick: fn(f64, f64) -> f64| {
        runs.iter()
            .map(|own| own[case].number(key))
            .fold(f64::NAN, pick)
    };
    heading(&[
        title,
        "Proven",
        "Above best, %",
        "Above bound, %",
        "Seconds",
        "MB",
    ]);
    for (solver, own) in solvers.iter().zip(&runs) {
        let gaps = |key, pick| {
            spread(
                own.iter().enumerate().map(|(case, run)| {
                    100.0 * (run.number("/area") / over_solvers(case, key, pick) - 1.0)
                }),
                2,
            )
        };
        let proven = own
            .iter()
            .filter(|run| run.report["optimal"] == true)
            .count();
        let (seconds, megabytes) = (
            spread(own.iter().map(|run| run.seconds), 3),
            own.iter().map(|run| run.megabytes).fold(0.0, f64::max),
        );
        println!(
            "| `{solver}` | {proven} of {} | {} | {} | {seconds} | {megabytes:.0} |",
            own.len(),
            gaps("/area", f64::min),
            gaps("/lower_bound", f64::max)
        );
    }
}

pub fn run() {
    let small = instances(
        "small",
        "{split: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9], seeds: 3}",
    );
    compare(
        "30 × 20",
        &small,
        &[
            "greedy",
            "hill",
            "search",
            "ilp",
            "auto",
            "ilp-assignment --time-limit 2",
        ],
    );
    let budgeted: Vec<String> = small
        .iter()
        .step_by(5)
        .zip([10, 20, 50].iter().cycle())
        .map(|(table, dsp)| format!("{table} --dsp {dsp}"))
        .collect();
    compare(
        "30 × 20, 10 to 50 DSP blocks",
        &budgeted,
        &[
            "greedy",
            "hill",
            "search",
            "auto --time-limit 5",
            "auto --time-limit 20",
        ],
    );
    compare(
        "300 × 200",
        &instances("large", "{rows: 300, modes: 200, split: [0.3, 0.5, 0.7]}"),
        &["greedy", "hill", "auto --time-limit 5"],
    );
}
