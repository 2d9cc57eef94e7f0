//! What one `resize_pblock` does to a pblock's ranges.

use itertools::Itertools;

use super::arguments::{XdcArguments, known};
use crate::device::SiteRange;
use crate::error::{Result, quoted};
use crate::input::constraints::statement::StatementStart;
use crate::input::tcl::effort;
use crate::input::tcl::follow::{Call, TclValue, cannot_follow};
use crate::model::pblock::{Edit, Pblock};

/// How the names of sites and areas begin that a pblock may hold without naming their kind.
const IMPLIED_KINDS: [&str; 6] = ["SLICE", "DSP", "RAMB", "URAM", "CLOCKREGION", "SLR"];

pub(super) struct Resizing<'a> {
    replaces: bool,
    /// The starts of the names of hard sites, all of which go.
    removed_kinds: Vec<&'a str>,
    pub edits: Vec<Edit>,
}

impl<'a> Resizing<'a> {
    /// Vivado logs a drag as `-add NEW -remove OLD` or `-from OLD -to NEW`, and the pblock is then
    /// NEW: so whatever the order of the options, the removal comes first.
    pub fn new(arguments: &XdcArguments<'a>, call: &Call) -> Result<Self> {
        let mut edits = Vec::new();
        let mut removed_kinds = Vec::new();
        for option in &arguments.options {
            let edit = match (option.name, option.value.and_then(whole_hard_kind)) {
                ("-remove", Some(kind)) => {
                    removed_kinds.push(kind);
                    continue;
                }
                ("-add" | "-to", _) => Edit::Add,
                ("-remove" | "-from", _) => Edit::Remove,
                ("-replace" | "-locs" | "-quiet" | "-verbose", _) => continue,
                (other, _) => {
                    let why = format!("the option {} of resize_pblock", quoted(other));
                    return Err(cannot_follow(&call.at, why));
                }
            };
            let ranges = option.value.map_or(Ok(""), |ranges| known(ranges, call))?;
            edits.extend(site_ranges(ranges, call)?.into_iter().map(edit));
        }
        edits.sort_by_key(Edit::adds);
        Ok(Self {
            replaces: arguments.has("-replace"),
            removed_kinds,
            edits,
        })
    }

    pub fn apply(&self, pblock: &mut Pblock) {
        if self.replaces {
            pblock.edits.clear();
        }
        for kind in &self.removed_kinds {
            if effort::afford(pblock.edits.len()).is_none() {
                return;
            }
            (pblock.edits).retain(|edit| !edit.range().prefix.starts_with(kind));
        }
        pblock.edits.extend_from_slice(&self.edits);
    }
}

/// Of `[get_sites CONFIG_SITE*]` or `[get_sites IOB_X*Y*]`.
fn whole_hard_kind(sites: &TclValue) -> Option<&str> {
    let endings = ["_X*Y*", "_X*", "_*", "*"];
    let kind = endings
        .iter()
        .find_map(|end| sites.outline().strip_suffix(end))?;
    let is_plain = kind.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let may_be_implied = |implied: &&str| implied.starts_with(kind) || kind.starts_with(implied);
    let is_whole_kind = is_plain && !kind.contains("_X");
    (is_whole_kind && !IMPLIED_KINDS.iter().any(may_be_implied)).then_some(kind)
}

/// Spaces, commas and braces part the ranges, but a colon binds its two corners across them.
pub(super) fn site_ranges(list: &str, call: &Call) -> Result<Vec<SiteRange>> {
    let spaced = list.replace(['{', '}', ','], " ");
    let single_spaced = spaced.split_whitespace().join(" ");
    let bound = single_spaced.replace(" :", ":").replace(": ", ":");
    let start = StatementStart::from(&call.at);
    let ranges = bound.split_whitespace();
    ranges.map(|range| start.site_range(range)).collect()
}
