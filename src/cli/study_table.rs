//! A study's summary, for the terminal.

use super::terminal::table;
use crate::report::study::{Setting, SettingKey, StudyReport, StudySummary};
use crate::units::Seconds;

/// A heading, and how to fill the cells under it.
struct Column(&'static str, fn(&StudySummary) -> String);

const COUNTS: &[Column] = &[
    Column("solver", |line| line.solver.to_string()),
    Column("runs", |line| line.runs.to_string()),
    Column("failed", |line| line.failed.to_string()),
    Column("proven", |line| line.proven.to_string()),
];
const OF_MAPPINGS: &[Column] = &[
    Column("area", |line| with_decimals(line.area, 1)),
    Column("traffic", |line| with_decimals(line.traffic, 1)),
];
const OF_FLOORPLANS: &[Column] = &[
    Column("value", |line| with_decimals(line.value, 0)),
    Column("bound", |line| with_decimals(line.lower_bound, 0)),
];
const GAPS_AND_TIMES: &[Column] = &[
    Column("gap %", |line| with_decimals(line.gap_percent, 2)),
    Column("worst %", |line| with_decimals(line.worst_gap_percent, 2)),
    Column("seconds", |line| in_seconds(line.seconds)),
    Column("worst s", |line| in_seconds(line.worst_seconds)),
];

/// It has a column for each key that the study sweeps.
pub(super) fn summary_table(report: &StudyReport) -> String {
    let is_of_plans = report.rows.iter().any(|row| row.shapes.is_some());
    let (always_shown, figures) = if is_of_plans {
        (SettingKey::Objective, OF_FLOORPLANS)
    } else {
        (SettingKey::Dsp, OF_MAPPINGS)
    };
    let mut keys = Setting::varying(&report.rows);
    if !keys.contains(&always_shown) {
        keys.insert(0, always_shown);
    }
    let columns = || COUNTS.iter().chain(figures).chain(GAPS_AND_TIMES);

    let key_names: Vec<String> = keys.iter().map(ToString::to_string).collect();
    let mut header = vec!["group"];
    header.extend(key_names.iter().map(String::as_str));
    header.extend(columns().map(|Column(heading, _)| *heading));
    let cells = |line: &StudySummary| {
        let mut cells = vec![line.group.clone()];
        cells.extend(keys.iter().map(|&key| line.setting().text(key)));
        cells.extend(columns().map(|Column(_, cell)| cell(line)));
        cells
    };
    table(&header, report.summary.iter().map(cells))
}

fn in_seconds(time: Option<Seconds>) -> String {
    with_decimals(time.map(|time| time.0), 4)
}

fn with_decimals(figure: Option<f64>, decimals: usize) -> String {
    figure.map_or("-".into(), |figure| format!("{figure:.decimals$}"))
}
