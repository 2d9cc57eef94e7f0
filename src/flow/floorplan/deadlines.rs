//! Holds the load times of placed regions against a plan's deadlines.

use itertools::izip;

use crate::error::{Error, quoted};
use crate::flow::regions::switch_reports;
use crate::model::plan::Plan;
use crate::report::regions::RegionReport;
use crate::units::Seconds;

/// A time that is over by no more than this share is in time, but for rounding.
const ROUNDING_ERROR: f64 = 1e-9;

pub(super) struct MissedDeadline {
    /// The load or the switch, in words.
    subject: String,
    time: Seconds,
    deadline: Seconds,
    /// The names of the regions that it waits for.
    pub regions: Vec<String>,
}

impl From<MissedDeadline> for Error {
    fn from(missed: MissedDeadline) -> Self {
        let cause = format!(
            "{} takes {}, over its deadline of {}, loading {}",
            missed.subject,
            missed.time,
            missed.deadline,
            missed.regions.join(", ")
        );
        Self::unmet(cause).help(
            "relax the deadline, shrink those regions, or choose a faster `port`; \
                   on 7-series, `reset_after_reconfig: false` helps too",
        )
    }
}

/// The first, if any is missed. `regions` start with the plan's own, in its order.
pub(super) fn missed_deadline(plan: &Plan, regions: &[RegionReport]) -> Option<MissedDeadline> {
    late_region(plan, regions).or_else(|| late_switch(plan, regions))
}

pub(super) fn earliest(deadlines: impl Iterator<Item = Seconds>) -> Option<Seconds> {
    deadlines.min_by(|a, b| a.0.total_cmp(&b.0))
}

fn is_late(time: Seconds, deadline: Seconds) -> bool {
    time > deadline * (1.0 + ROUNDING_ERROR)
}

fn late_region(plan: &Plan, regions: &[RegionReport]) -> Option<MissedDeadline> {
    for (planned, region) in izip!(&plan.regions, regions) {
        if let Some(deadline) = planned.deadline
            && is_late(region.cost.seconds, deadline)
        {
            return Some(MissedDeadline {
                subject: format!("region {}", quoted(&region.name)),
                time: region.cost.seconds,
                deadline,
                regions: vec![region.name.clone()],
            });
        }
    }
    None
}

fn late_switch(plan: &Plan, regions: &[RegionReport]) -> Option<MissedDeadline> {
    let switches = switch_reports(&plan.configurations.raw, regions);
    for (change, switch) in izip!(plan.changes(), switches) {
        let own = plan.stated(change).filter_map(|stated| stated.deadline);
        if let Some(deadline) = earliest(own.chain(plan.deadline))
            && is_late(switch.seconds, deadline)
        {
            let from = quoted(&switch.from);
            let to = quoted(&switch.to);
            return Some(MissedDeadline {
                subject: format!("the switch from {from} to {to}"),
                time: switch.seconds,
                deadline,
                regions: switch.regions,
            });
        }
    }
    None
}
