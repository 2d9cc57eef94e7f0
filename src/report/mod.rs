//! Results as plain data. Field names are the JSON keys, and so are a promise.

pub(crate) mod bitstream;
pub(crate) mod build;
pub(crate) mod check;
pub(crate) mod devices;
pub(crate) mod explore;
pub(crate) mod figure;
pub(crate) mod floorplan;
pub(crate) mod front;
pub(crate) mod html;
pub(crate) mod import;
pub(crate) mod mapping;
pub(crate) mod mask;
pub(crate) mod multiplier;
pub(crate) mod paper;
pub(crate) mod profile;
pub(crate) mod regions;
pub(crate) mod shortlist;
pub(crate) mod simulate;
pub(crate) mod stages;
mod statistics;
pub(crate) mod study;
pub(crate) mod taps;
pub(crate) mod timing;

pub(crate) const FORMAT: u32 = 1;

/// A report as one JSON object that starts with its format.
pub(crate) fn to_json(report: &impl serde::Serialize) -> String {
    #[derive(serde::Serialize)]
    struct Versioned<T> {
        format: u32,
        #[serde(flatten)]
        report: T,
    }
    serde_json::to_string_pretty(&Versioned {
        format: FORMAT,
        report,
    })
    .expect("reports are plain data")
        + "\n"
}
