//! A study's runs, and their summary.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Status {
    Ok,
    /// The solver found no mapping within the limits.
    NoMapping,
    Crashed,
    Hung,
}

/// One run: a line of `results.csv`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Row {
    pub instance: String,
    pub group: String,
    pub solver: String,
    pub dsp: u32,
    pub seed: u64,
    pub status: Status,
    pub stop: Option<String>,
    pub area: Option<u64>,
    pub traffic: Option<u64>,
    pub regions: Option<usize>,
    pub lower_bound: Option<u64>,
    pub optimal: Option<bool>,
    pub seconds: Option<f64>,
    /// The objective above the best that any run found on this instance and budget.
    pub gap_percent: Option<f64>,
    pub message: String,
}

/// Means over the runs of one group, budget and solver that gave a mapping.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Summary {
    pub group: String,
    pub dsp: u32,
    pub solver: String,
    pub runs: usize,
    pub failed: usize,
    pub proven: usize,
    pub area: Option<f64>,
    pub traffic: Option<f64>,
    pub lower_bound: Option<f64>,
    pub gap_percent: Option<f64>,
    pub worst_gap_percent: Option<f64>,
    pub seconds: Option<f64>,
    pub worst_seconds: Option<f64>,
}

impl Summary {
    /// In the order of first appearance.
    pub fn of(rows: &[Row]) -> Vec<Self> {
        let (mut order, mut cells) = (BTreeMap::new(), Vec::<Vec<&Row>>::new());
        for row in rows {
            let cell = *order
                .entry((&row.group, row.dsp, &row.solver))
                .or_insert(cells.len());
            cells.resize(order.len(), Vec::new());
            cells[cell].push(row);
        }
        cells.iter().map(|rows| Self::of_cell(rows)).collect()
    }

    fn of_cell(rows: &[&Row]) -> Self {
        let values = |value: fn(&Row) -> Option<f64>| {
            rows.iter()
                .filter_map(|row| value(row))
                .collect::<Vec<f64>>()
        };
        let mean = |value| {
            Some(values(value))
                .filter(|values| !values.is_empty())
                .map(|values| {
                    (1e4 * values.iter().sum::<f64>() / values.len() as f64).round() / 1e4
                })
        };
        let worst = |value| values(value).into_iter().reduce(f64::max);
        Self {
            group: rows[0].group.clone(),
            dsp: rows[0].dsp,
            solver: rows[0].solver.clone(),
            runs: rows.len(),
            failed: rows.iter().filter(|row| row.status != Status::Ok).count(),
            proven: rows.iter().filter(|row| row.optimal == Some(true)).count(),
            area: mean(|row| Some(row.area? as f64)),
            traffic: mean(|row| Some(row.traffic? as f64)),
            lower_bound: mean(|row| Some(row.lower_bound? as f64)),
            gap_percent: mean(|row| row.gap_percent),
            worst_gap_percent: worst(|row| row.gap_percent),
            seconds: mean(|row| row.seconds),
            worst_seconds: worst(|row| row.seconds),
        }
    }
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct StudyReport {
    pub name: String,
    /// In the study, or in this shard of it.
    pub runs: usize,
    /// Made by this call; the others were there already.
    pub ran: usize,
    pub missing: usize,
    pub summary: Vec<Summary>,
    #[serde(skip)]
    pub rows: Vec<Row>,
}
