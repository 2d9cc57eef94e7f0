//! The page of a study.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::plot::{Axis, Mark, Points, Series, linear, plot};
use crate::report::study::{Row, StudyReport};
use crate::template::render;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The share of `runs` whose value is at most x, as a staircase that ends at `end`.
fn staircase(mut values: Vec<f64>, runs: usize, end: f64) -> Points {
    values.sort_by(f64::total_cmp);
    let share = |count: usize| 100.0 * count as f64 / runs as f64;
    values
        .iter()
        .enumerate()
        .flat_map(|(below, &value)| [(value, share(below)), (value, share(below + 1))])
        .chain([(end, share(values.len()))])
        .collect()
}

pub(crate) fn study_page(report: &StudyReport) -> String {
    let mut solvers: Vec<(&String, Vec<&Row>)> = Vec::new();
    for row in &report.rows {
        match solvers.iter_mut().find(|solver| *solver.0 == row.solver) {
            Some(solver) => solver.1.push(row),
            None => solvers.push((&row.solver, vec![row])),
        }
    }
    let each_solver = |mark: Mark, points: &dyn Fn(&[&Row]) -> Points| {
        solvers
            .iter()
            .enumerate()
            .map(|(colour, (name, rows))| Series {
                name: (*name).clone(),
                colour,
                mark,
                points: points(rows),
            })
            .collect::<Vec<_>>()
    };
    let profile = |value: &dyn Fn(&Row) -> Option<f64>| {
        let end = report.rows.iter().filter_map(value).fold(0.0, f64::max);
        each_solver(Mark::Line, &|rows| {
            staircase(
                rows.iter().filter_map(|row| value(row)).collect(),
                rows.len(),
                end,
            )
        })
    };
    let mean_areas = |rows: &[&Row]| {
        let mut by_budget: BTreeMap<u32, Vec<f64>> = BTreeMap::new();
        rows.iter()
            .filter_map(|row| Some((row.dsp, row.area?)))
            .for_each(|(dsp, area)| by_budget.entry(dsp).or_default().push(area as f64));
        by_budget
            .into_iter()
            .map(|(dsp, areas)| {
                (
                    f64::from(dsp),
                    areas.iter().sum::<f64>() / areas.len() as f64,
                )
            })
            .collect()
    };
    let (seconds, runs) = (
        Axis {
            label: "seconds",
            logarithmic: true,
        },
        linear("runs, %"),
    );
    let gaps = each_solver(Mark::Dots, &|rows| {
        rows.iter()
            .filter_map(|row| Some((row.seconds?, row.gap_percent?)))
            .collect()
    });
    let mut plots = vec![
        ("Gap against time", plot(&seconds, &linear("gap, %"), &gaps)),
        (
            "Time: runs finished within",
            plot(&seconds, &runs, &profile(&|row| row.seconds)),
        ),
        (
            "Performance profile: runs within a factor of the best",
            plot(
                &linear("objective / best objective"),
                &runs,
                &profile(&|row| Some(1.0 + row.gap_percent? / 100.0)),
            ),
        ),
    ];
    if report.rows.iter().any(|row| row.dsp != report.rows[0].dsp) {
        plots.push((
            "Area against DSP budget",
            plot(
                &linear("DSP blocks"),
                &linear("mean area"),
                &each_solver(Mark::Line, &mean_areas),
            ),
        ));
    }
    let plots: Vec<Value> = plots
        .into_iter()
        .map(|(title, svg)| json!({"title": title, "svg": svg}))
        .collect();
    render(
        "study.html",
        &json!({"version": VERSION, "report": report, "plots": plots}),
    )
}
