//! The page of a study: its summary, and plots with a series for each solver.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::Serialize;
use serde_json::json;

use super::plot::{Axis, DataPoint, DataSeries, Mark, plot_svg};
use super::svg::Colour;
use crate::report::study::{RowFigure, StudyReport, StudyRow, figures, rows_by, time_taken};
use crate::template::render;

const VERSION: &str = env!("CARGO_PKG_VERSION");
const SECONDS: Axis = Axis::logarithmic("seconds");

#[derive(Serialize)]
struct TitledPlot {
    title: &'static str,
    svg: String,
}

pub(crate) fn study_page(report: &StudyReport) -> String {
    let rows = &report.rows;
    let mut plots = vec![
        gap_against_time(rows),
        time_profile(rows),
        performance_profile(rows),
    ];
    if !rows.iter().map(|row| row.dsp).all_equal() {
        plots.push(area_against_dsp(rows));
    }
    let context = json!({"version": VERSION, "report": report, "plots": plots});
    render("study.html", &context)
}

fn gap_against_time(rows: &[StudyRow]) -> TitledPlot {
    let series = each_solver(rows, Mark::Dots, |own| {
        own.iter().copied().filter_map(time_and_gap).collect()
    });
    TitledPlot {
        title: "Gap against time",
        svg: plot_svg(SECONDS, Axis::linear("gap, %"), &series),
    }
}

fn time_and_gap(row: &StudyRow) -> Option<DataPoint> {
    Some(DataPoint {
        x: time_taken(row)?,
        y: row.gap_percent?,
    })
}

fn time_profile(rows: &[StudyRow]) -> TitledPlot {
    TitledPlot {
        title: "Time: runs finished within",
        svg: profile(rows, SECONDS, time_taken),
    }
}

fn performance_profile(rows: &[StudyRow]) -> TitledPlot {
    let factor = Axis::linear("objective / best objective");
    TitledPlot {
        title: "Performance profile: runs within a factor of the best",
        svg: profile(rows, factor, |row| Some(1.0 + row.gap_percent? / 100.0)),
    }
}

fn area_against_dsp(rows: &[StudyRow]) -> TitledPlot {
    let series = each_solver(rows, Mark::Line, mean_area_by_budget);
    TitledPlot {
        title: "Area against DSP budget",
        svg: plot_svg(
            Axis::linear("DSP blocks"),
            Axis::linear("mean area"),
            &series,
        ),
    }
}

fn each_solver(
    rows: &[StudyRow],
    mark: Mark,
    points_of: impl Fn(&[&StudyRow]) -> Vec<DataPoint>,
) -> Vec<DataSeries> {
    let mut series = Vec::new();
    for own in rows_by(rows, |row| row.solver) {
        series.push(DataSeries {
            name: own[0].solver.to_string(),
            colour: Colour::nth(series.len()),
            mark,
            points: points_of(&own),
        });
    }
    series
}

/// The share of each solver's runs whose figure is at most x.
fn profile(rows: &[StudyRow], axis: Axis, figure: RowFigure) -> String {
    let largest = rows.iter().filter_map(figure).fold(0.0, f64::max);
    let series = each_solver(rows, Mark::Line, |own| staircase(own, figure, largest));
    plot_svg(axis, Axis::linear("runs, %"), &series)
}

/// Rises by one run's share at each figure, and goes on level to `end`. A run without the figure
/// keeps it from reaching the top.
fn staircase(runs: &[&StudyRow], figure: RowFigure, end: f64) -> Vec<DataPoint> {
    let point = |x: f64, count: usize| DataPoint {
        x,
        y: 100.0 * count as f64 / runs.len() as f64,
    };
    let mut values = figures(runs, figure);
    values.sort_by(f64::total_cmp);
    let mut points = Vec::new();
    for (below, &value) in values.iter().enumerate() {
        points.push(point(value, below));
        points.push(point(value, below + 1));
    }
    points.push(point(end, values.len()));
    points
}

fn mean_area_by_budget(rows: &[&StudyRow]) -> Vec<DataPoint> {
    let mut areas_by_budget: BTreeMap<u32, Vec<f64>> = BTreeMap::new();
    for row in rows {
        if let Some(area) = row.area {
            areas_by_budget
                .entry(row.dsp)
                .or_default()
                .push(area as f64);
        }
    }
    let mut points = Vec::new();
    for (blocks, areas) in areas_by_budget {
        points.push(DataPoint {
            x: blocks.into(),
            y: areas.iter().sum::<f64>() / areas.len() as f64,
        });
    }
    points
}
