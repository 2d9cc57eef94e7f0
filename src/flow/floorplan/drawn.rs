//! The regions that the user placed. They must be as clean as ours.

use std::collections::BTreeMap;

use itertools::{Itertools, izip};

use crate::device::{Footprint, Resources};
use crate::error::{Error, Result, quoted};
use crate::floorplan::{self, Verdict};
use crate::ids::RegionId;
use crate::model::Target;
use crate::model::pblock::Pblock;
use crate::model::plan::Plan;

#[derive(Clone, Debug)]
pub(super) struct DrawnRegion {
    pub capacity: Resources,
    pub footprint: Footprint,
}

pub(super) type DrawnRegions = BTreeMap<RegionId, DrawnRegion>;

pub(super) fn check_drawn_regions(plan: &Plan) -> Result<DrawnRegions> {
    let device = &plan.target.device;
    let reset_after_reconfig = plan.target.toolchain.reset_after_reconfig;
    let mut ids = Vec::new();
    let mut pblocks = Vec::new();
    for (id, region) in plan.regions.iter_enumerated() {
        if !region.ranges.is_empty() {
            let ranges = region.ranges.clone();
            ids.push(id);
            pblocks.push(Pblock::new(
                &region.name,
                ranges,
                device,
                reset_after_reconfig,
            ));
        }
    }
    let mut drawn = DrawnRegions::new();
    for (id, verdict) in izip!(ids, floorplan::check(device, &pblocks)) {
        require_clean(&plan.target, &verdict)?;
        let region = DrawnRegion {
            capacity: verdict.snapped,
            footprint: verdict.footprint,
        };
        drawn.insert(id, region);
    }
    Ok(drawn)
}

fn require_clean(target: &Target, verdict: &Verdict<'_>) -> Result<()> {
    let is_kept_out = |cell| target.avoid.contains(&cell);
    let fault = match verdict.first_finding() {
        Some(finding) => finding,
        None if verdict.footprint.cells().any(is_kept_out) => "it shares frames with a keep-out",
        None => return Ok(()),
    };
    let remedy = if verdict.clean_ranges.is_empty() {
        "move it, or drop `ranges` to have it placed".to_owned()
    } else {
        let ranges = verdict.clean_ranges.iter().join(" ");
        format!("the nearest clean `ranges` are {ranges}")
    };
    let name = quoted(&verdict.pblock.name);
    Err(Error::unmet(format!("region {name}: {fault}")).help(remedy))
}
