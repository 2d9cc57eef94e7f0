//! Tables with a line for each group, setting and solver.

use itertools::Itertools;

use super::measure::{Measure, capitalised};
use super::runs::Runs;
use super::table::{Block, Cell, Column, Table};
use crate::report::statistics::{Spread, mean, standard_deviation};
use crate::report::study::{Setting, StudyRow, StudySummary, rows_by};

/// A heading, its decimals, and where its figure is.
type MeanColumn = (&'static str, usize, fn(&StudySummary) -> Option<f64>);

const OF_MAPPINGS: &[MeanColumn] = &[
    ("Area", 1, |line| line.area),
    ("Traffic", 1, |line| line.traffic),
];
const OF_FLOORPLANS: &[MeanColumn] = &[("Value", 1, |line| line.value)];
const OF_BOTH: &[MeanColumn] = &[
    ("Bound", 1, |line| line.lower_bound),
    ("Gap (%)", 2, |line| line.gap_percent),
    ("Worst (%)", 2, |line| line.worst_gap_percent),
    ("Time (s)", 4, |line| Some(line.seconds?.0)),
    ("Worst (s)", 4, |line| Some(line.worst_seconds?.0)),
];

/// What `summary.csv` has.
pub(super) fn means(runs: &Runs<'_>, summary: &[StudySummary]) -> Table {
    let is_of_plans = runs.rows.iter().any(|row| row.shapes.is_some());
    let results = if is_of_plans {
        OF_FLOORPLANS
    } else {
        OF_MAPPINGS
    };
    let figures = || results.iter().chain(OF_BOTH);
    let cells = |line: &StudySummary| {
        let mut cells = vec![Cell::Text(line.solver.to_string())];
        cells.extend([line.runs, line.failed, line.proven].map(Cell::Count));
        cells.extend(figures().map(|(_, decimals, of)| Cell::figure(of(line), *decimals)));
        cells
    };
    let block = |lines: Vec<&StudySummary>| Block {
        labels: labels(runs, &lines[0].group, lines[0].setting()),
        lines: lines.into_iter().map(cells).collect(),
    };
    let blocks = rows_by(summary, |line| (&line.group, line.setting()));

    let what = "Means over the runs that gave a result, so a solver may look better for failing.";
    let headings = figures().map(|(heading, ..)| *heading);
    let headings = ["Proven"].into_iter().chain(headings);
    Table {
        name: "summary".into(),
        title: "Summary".into(),
        blocks: blocks.into_iter().map(block).collect(),
        ..by_solver(runs, what, headings)
    }
}

pub(super) fn spreads(runs: &Runs<'_>, measure: Measure) -> Table {
    let block = |rows: Vec<&StudyRow>| {
        let by_solver = rows_by(rows.iter().copied(), |row| row.solver);
        let cells = |own: &Vec<&StudyRow>| spread_cells(own, measure);
        Block {
            labels: labels(runs, &rows[0].group, rows[0].setting()),
            lines: by_solver.iter().map(cells).collect(),
        }
    };
    let blocks = rows_by(runs.rows, |row| (&row.group, row.setting()));

    let what = format!(
        "The spread of {}. The mean and the sample's standard deviation are of the runs that gave \
         a result; in the rest, a failed run counts as infinite.",
        measure.meaning()
    );
    let headings = ["Mean", "SD", "Min", "Q1", "Median", "Q3", "Max"];
    Table {
        name: format!("spread-of-{measure}"),
        title: format!("Spread of the {measure}"),
        blocks: blocks.into_iter().map(block).collect(),
        ..by_solver(runs, &what, headings.into_iter())
    }
}

fn spread_cells(rows: &[&StudyRow], measure: Measure) -> Vec<Cell> {
    let mut values = rows.iter().map(|row| measure.of(row)).collect_vec();
    let spread = Spread::of(values.iter().copied());
    values.retain(|value| value.is_finite());

    let mut cells = vec![
        Cell::Text(rows[0].solver.to_string()),
        Cell::Count(rows.len()),
        Cell::Count(rows.len() - values.len()),
    ];
    let moments = [mean(&values), standard_deviation(&values)];
    let figures = moments.into_iter().chain(spread.ascending().map(Some));
    cells.extend(figures.map(|figure| Cell::figure(figure, measure.decimals())));
    cells
}

/// It has no lines if every run gave a result.
pub(super) fn failures(runs: &Runs<'_>) -> Table {
    let failed = runs.rows.iter().filter(|row| row.value.is_none());
    let cells = |alike: &Vec<&StudyRow>| {
        vec![
            Cell::Text(alike[0].status.to_string()),
            Cell::Count(alike.len()),
            Cell::Text(alike[0].message.clone()),
        ]
    };
    let block = |own: Vec<&StudyRow>| {
        let by_status = rows_by(own.iter().copied(), |row| row.status);
        Block {
            labels: vec![own[0].solver.to_string()],
            lines: by_status.iter().map(cells).collect(),
        }
    };
    let by_solver = rows_by(failed, |row| row.solver);
    Table {
        name: "failures".into(),
        title: "Runs without a result".into(),
        caption: runs.caption("The runs that gave no result, under any setting."),
        labels: vec!["Solver".into()],
        columns: vec![
            Column::text("Status"),
            Column::figures("Runs"),
            Column::text("First message"),
        ],
        blocks: by_solver.into_iter().map(block).collect(),
    }
}

/// With its caption and its headings, but no name or lines.
fn by_solver<'a>(runs: &Runs<'_>, what: &str, headings: impl Iterator<Item = &'a str>) -> Table {
    let swept = runs.swept.iter().map(|key| capitalised(&key.to_string()));
    let group = runs.has_groups.then(|| "Group".to_owned());
    let mut columns = vec![Column::text("Solver")];
    let headings = ["Runs", "Failed"].into_iter().chain(headings);
    columns.extend(headings.map(Column::figures));
    Table {
        name: String::new(),
        title: String::new(),
        caption: runs.caption(what),
        labels: group.into_iter().chain(swept).collect(),
        columns,
        blocks: Vec::new(),
    }
}

fn labels(runs: &Runs<'_>, group: &str, setting: Setting<'_>) -> Vec<String> {
    let swept = runs.swept.iter().map(|&key| setting.text(key));
    let group = runs.has_groups.then(|| group.to_owned());
    group.into_iter().chain(swept).collect()
}
