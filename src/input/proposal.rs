//! Someone else's mapping, in the JSON that `map` writes. Other keys than these are passed over.

use serde::Deserialize;

use super::text::Source;
use crate::error::{Error, Result};
use crate::model::module_table::Solver;
use crate::model::proposal::Proposal;

/// Holds what `map` writes for the largest table.
pub(crate) const MAX_MAPPING_BYTES: u64 = 16 << 20;
/// The parser's messages quote what it found, however long that is.
const MAX_CAUSE_CHARACTERS: usize = 200;
const FORM: &str = r#"write it as in {"regions": [["a", "b"], ["c"]], "dsp": ["d"]}"#;

/// A solver's answer.
#[derive(Debug, PartialEq)]
pub(crate) enum SolverReply {
    Mapping(Proposal),
    /// Why it has no mapping.
    Refusal(String),
}

#[derive(Deserialize)]
#[serde(expecting = "an object with `regions`")]
struct ReplyKeys {
    regions: Option<Vec<RegionKeys>>,
    dsp: Option<Vec<String>>,
    solver: Option<SolverKey>,
    area: Option<f64>,
    traffic: Option<f64>,
    error: Option<RefusalKeys>,
}

#[derive(Deserialize)]
#[serde(untagged)]
#[serde(expecting = "a region is a list of names in quotes, or an object with one as `modules`")]
enum RegionKeys {
    List(Vec<String>),
    Object { modules: Vec<String> },
}

impl RegionKeys {
    fn modules(self) -> Vec<String> {
        let (Self::List(modules) | Self::Object { modules }) = self;
        modules
    }
}

#[derive(Deserialize)]
#[serde(expecting = "an object with `message`")]
struct RefusalKeys {
    message: String,
}

/// A name that is too long to report is no reason to refuse a mapping.
#[derive(Deserialize)]
#[serde(from = "String")]
struct SolverKey(Option<Solver>);

impl From<String> for SolverKey {
    fn from(name: String) -> Self {
        Self(serde_json::from_value(name.into()).ok())
    }
}

pub(crate) fn read_reply(source: &Source) -> Result<SolverReply> {
    let keys: ReplyKeys =
        serde_json::from_str(&source.text).map_err(|error| unreadable(source, &error))?;
    match (keys.regions, keys.error) {
        (Some(regions), _) => Ok(SolverReply::Mapping(Proposal {
            regions: regions.into_iter().map(RegionKeys::modules).collect(),
            dsp: keys.dsp.unwrap_or_default(),
            solver: keys.solver.and_then(|SolverKey(solver)| solver),
            stated_area: keys.area,
            stated_traffic: keys.traffic,
        })),
        (None, Some(refusal)) => Ok(SolverReply::Refusal(shortened(&refusal.message))),
        (None, None) => Err(source.error(0, "`regions` is missing").help(FORM)),
    }
}

fn unreadable(source: &Source, error: &serde_json::Error) -> Error {
    let line = source.lines().nth(error.line().saturating_sub(1));
    let line_start = line.map_or(source.text.len(), |(offset, _)| offset);
    let offset = line_start + error.column().saturating_sub(1);

    let message = error.to_string();
    let unplaced = message.rsplit_once(" at line ");
    let what = shortened(unplaced.map_or(&message, |(what, _)| what));
    let cause = format!("this is no mapping in JSON: {what}");
    source.error(offset, cause).help(FORM)
}

fn shortened(text: &str) -> String {
    text.chars().take(MAX_CAUSE_CHARACTERS).collect()
}
