//! Regions and their slowest switch, as `build` and `floorplan` both show them.

use super::table::table;
use crate::report::regions::{RegionReport, SwitchReport, cost_alike, slice_ranges};
use crate::units::{Seconds, counted, grouped};

const HEADER: [&str; 6] = ["region", "sites", "slices", "modules", "bytes", "load"];

pub(crate) fn region_lines(regions: &[RegionReport], switches: &[SwitchReport]) -> Vec<String> {
    let mut lines = Vec::new();
    if !regions.is_empty() {
        let table = table(&HEADER, regions.iter().map(region_row));
        lines.push(format!("\n{table}\n"));
    }
    if let Some(switch) = slowest(switches) {
        lines.extend(slowest_switch_lines(switch, switches));
    }
    lines
}

fn region_row(region: &RegionReport) -> Vec<String> {
    let load = &region.cost;
    let about = if load.estimate { "≈" } else { "" };
    let needed = grouped(region.filled_slices);
    let held = grouped(region.capacity.slices);
    vec![
        region.name.clone(),
        slice_ranges(&region.ranges).join("\n"),
        format!("{needed} of {held}"),
        region.modules.len().to_string(),
        format!("{about}{}", load.bitstream_bytes),
        load.seconds.to_string(),
    ]
}

/// The first of the slowest, if any takes time.
fn slowest(switches: &[SwitchReport]) -> Option<&SwitchReport> {
    switches
        .iter()
        .filter(|switch| switch.seconds > Seconds(0.0))
        .min_by(|a, b| b.seconds.0.total_cmp(&a.seconds.0))
}

fn slowest_switch_lines(switch: &SwitchReport, all: &[SwitchReport]) -> Vec<String> {
    let SwitchReport { from, to, .. } = switch;
    let are_alike = cost_alike(all);
    let time = switch.seconds;
    let energy = switch.joules;
    let mut lines = vec![if are_alike {
        format!("Every switch takes {time} and uses about {energy}.")
    } else {
        format!("The slowest switch, from {from} to {to}, takes {time} and uses about {energy}.")
    }];
    if let Some(dropped @ 1..) = switch.dropped_samples {
        let samples = counted(dropped, "sample");
        lines.push(format!(
            "A source that cannot wait loses up to {samples} meanwhile."
        ));
    }
    lines
}
