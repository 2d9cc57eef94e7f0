//! CSV.

use serde::Serialize;
use serde_json::Value;

use crate::model::module_table::Problem;

fn write(records: impl Iterator<Item = Vec<String>>) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    records.for_each(|record| {
        writer
            .write_record(record)
            .expect("records of one length, into memory")
    });
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

/// One line for each of `rows`, under their field names. Text that a spreadsheet would run as a formula gets a `'`.
pub(crate) fn csv_of(rows: &[impl Serialize]) -> String {
    let rows: Vec<serde_json::Map<String, Value>> = rows
        .iter()
        .filter_map(|row| serde_json::to_value(row).ok()?.as_object().cloned())
        .collect();
    let cell = |value: &Value| match value {
        Value::Null => String::new(),
        Value::String(text) if text.starts_with(['=', '+', '-', '@', '\t', '\r']) => {
            format!("'{text}")
        }
        Value::String(text) => text.clone(),
        other => other.to_string(),
    };
    write(
        rows.first()
            .map(|row| row.keys().cloned().collect())
            .into_iter()
            .chain(rows.iter().map(|row| row.values().map(cell).collect())),
    )
}

/// For modules that are runs of modes.
pub(crate) fn module_table_csv(problem: &Problem) -> String {
    let row = |module: &crate::model::module_table::Module| {
        vec![
            module.name.clone(),
            (module.first() + 1).to_string(),
            (module.last() + 1).to_string(),
            module.area.to_string(),
            module.dsp.map(|dsp| dsp.to_string()).unwrap_or_default(),
        ]
    };
    write(
        [["name", "first", "last", "area", "dsp"]
            .map(String::from)
            .to_vec()]
        .into_iter()
        .chain(problem.modules.iter().map(row)),
    )
}
