//! A study's rows, and the words that say which of them a figure or a table is about.

use std::collections::HashMap;

use itertools::Itertools;

use crate::model::module_table::Solver;
use crate::report::figure::Series;
use crate::report::study::{Setting, SettingKey, StudiedProblem, StudyRow, percent_above, rows_by};
use crate::units::{counted, listed};

/// A caption lists at most so many groups, or values.
const MOST_LISTED: usize = 4;

pub(super) struct Runs<'a> {
    pub rows: &'a [StudyRow],
    /// In the study's order.
    pub solvers: Vec<Solver>,
    /// The keys in which the settings differ.
    pub swept: Vec<SettingKey>,
    /// If there is only one group, the captions name it and no column need.
    pub has_groups: bool,
    pub caveats: Vec<String>,
    best_values: HashMap<StudiedProblem<'a>, u64>,
}

impl<'a> Runs<'a> {
    pub fn new(rows: &'a [StudyRow], caveats: Vec<String>) -> Self {
        let values = rows
            .iter()
            .filter_map(|row| Some((row.problem(), row.value?)));
        Self {
            rows,
            solvers: rows.iter().map(|row| row.solver).unique().collect(),
            swept: Setting::varying(rows),
            has_groups: !rows.iter().map(|row| &row.group).all_equal(),
            caveats,
            best_values: values.into_grouping_map().min(),
        }
    }

    pub fn by_setting(&self) -> Vec<Vec<&'a StudyRow>> {
        rows_by(self.rows, StudyRow::setting)
    }

    /// The gap that the row, which has a result, would have with another value.
    pub fn gap_with(&self, row: &StudyRow, value: u64) -> f64 {
        percent_above(value, self.best_values[&row.problem()])
    }

    /// One for each solver among the rows. Its name says how often it failed, which a plot may hide.
    pub fn series<Data>(
        &self,
        rows: &[&StudyRow],
        data_of: impl Fn(&[&StudyRow]) -> Data,
    ) -> Vec<Series<Data>> {
        let by_solver = rows.iter().copied().into_group_map_by(|row| row.solver);
        let series = |(look, solver): (usize, &Solver)| {
            let own = by_solver.get(solver)?;
            let name = match own.iter().filter(|row| row.value.is_none()).count() {
                0 => solver.to_string(),
                failed => format!("{solver} ({failed} of {} failed)", own.len()),
            };
            let data = data_of(own);
            Some(Series { name, look, data })
        };
        self.solvers.iter().enumerate().filter_map(series).collect()
    }

    /// Of a table that has all the runs, with a column for each swept key.
    pub fn caption(&self, what: &str) -> String {
        let scope = self.scope(&self.rows.iter().collect_vec(), &self.swept);
        format!("{what} {scope}")
    }

    /// Says what the rows are. They must agree in every key but those that are `apart`.
    pub fn scope(&self, rows: &[&StudyRow], apart: &[SettingKey]) -> String {
        let mut sentences = Vec::new();
        if let Some(first) = rows.first() {
            let setting = first.setting();
            let is_told = |key: &SettingKey| !apart.contains(key) && is_in_force(setting, *key);
            let keys = <SettingKey as strum::VariantArray>::VARIANTS;
            let common = keys.iter().copied().filter(is_told).collect_vec();
            sentences.push(format!("The runs are on {}.", instances_in_words(rows)));
            if !common.is_empty() {
                sentences.push(format!("All have {}.", in_words(setting, &common)));
            }
        }
        let limits = match self.swept.contains(&SettingKey::TimeLimit) {
            true => ", under any time limit",
            false => "",
        };
        sentences.push(format!(
            "A gap is measured from the best that any run found on the same problem{limits}."
        ));
        // Only of a command is it not known why it stopped.
        let with_results = rows.iter().filter(|row| row.value.is_some());
        if !with_results.map(|row| row.stop.is_none()).all_equal() {
            sentences.push("The times of external solvers include starting and reading the input; ours do not.".into());
        }
        sentences.extend(self.caveats.iter().cloned());
        sentences.join(" ")
    }
}

/// A key that asks for nothing goes without saying.
fn is_in_force(setting: Setting<'_>, key: SettingKey) -> bool {
    match key {
        SettingKey::Objective | SettingKey::TimeLimit => true,
        SettingKey::Dsp => setting.dsp > 0,
        SettingKey::MaxRegions => setting.max_regions.is_some(),
        SettingKey::Cyclic => setting.cyclic,
        SettingKey::Shapes => setting.shapes.is_some(),
    }
}

fn instances_in_words(rows: &[&StudyRow]) -> String {
    let instances = rows.iter().map(|row| &row.instance).unique().count();
    let instances = counted(instances, "instance");
    let groups = rows.iter().map(|row| &row.group).unique();
    let groups = groups.map(|group| format!("“{group}”")).collect_vec();
    match groups.len() {
        1 => format!("{instances} of the group {}", groups[0]),
        ..=MOST_LISTED => format!("{instances} of the groups {}", listed(&groups)),
        count => format!("{instances} of {}", counted(count, "group")),
    }
}

/// As `0.1, 0.2 and 0.5`, or `0.1 to 0.9`. They are in order.
pub(super) fn values_in_words(values: &[String]) -> String {
    match values {
        [first, .., last] if values.len() > MOST_LISTED => format!("{first} to {last}"),
        _ => listed(values),
    }
}

/// As `dsp = 10, time_limit = 0.5 s`.
pub(super) fn in_words(setting: Setting<'_>, keys: &[SettingKey]) -> String {
    let pair = |&key: &SettingKey| format!("{key} = {}", setting.text(key));
    keys.iter().map(pair).join(", ")
}

/// As `_dsp-10_time-limit-0p5s`. LaTeX may take a dot for the start of a file's ending.
pub(super) fn in_file_name(setting: Setting<'_>, keys: &[SettingKey]) -> String {
    let pair = |&key: &SettingKey| {
        let mut value = setting.text(key).replace('.', "p");
        value.retain(|letter| letter.is_ascii_alphanumeric());
        format!("_{}-{value}", key.to_string().replace('_', "-"))
    };
    keys.iter().map(pair).collect()
}
