//! Regions and their slowest switch, as `build` and `floorplan` both show them.

use super::phrases::counted;
use super::table::table;
use crate::report::regions::{RegionReport, Switch};
use crate::units::{grouped, quantity};

const HEADER: [&str; 6] = ["region", "slices", "LUTs", "modules", "bytes", "load"];

pub(crate) fn region_lines(regions: &[RegionReport], switches: &[Switch]) -> Vec<String> {
    let mut lines = Vec::new();
    if !regions.is_empty() {
        let table = table(&HEADER, regions.iter().map(region_row));
        lines.push(format!("\n{table}\n"));
    }
    if let Some(switch) = slowest(switches) {
        lines.extend(slowest_switch_lines(switch));
    }
    lines
}

fn region_row(region: &RegionReport) -> Vec<String> {
    let load = &region.load;
    let about = if load.estimate { "≈" } else { "" };
    let needed = grouped(region.need.lut);
    let held = grouped(region.capacity.lut);
    vec![
        region.name.clone(),
        region.ranges[0].clone(),
        format!("{needed} of {held}"),
        region.modules.len().to_string(),
        format!("{about}{}", grouped(load.bitstream_bytes)),
        quantity(load.seconds, "s"),
    ]
}

/// The first of the slowest, if any takes time.
fn slowest(switches: &[Switch]) -> Option<&Switch> {
    switches
        .iter()
        .filter(|switch| switch.seconds > 0.0)
        .min_by(|a, b| b.seconds.total_cmp(&a.seconds))
}

fn slowest_switch_lines(switch: &Switch) -> Vec<String> {
    let Switch { from, to, .. } = switch;
    let time = quantity(switch.seconds, "s");
    let energy = quantity(switch.joules, "J");
    let mut lines = vec![format!(
        "Slowest switch: {time} and about {energy}, from {from} to {to}."
    )];
    if let Some(dropped @ 1..) = switch.dropped_samples {
        let samples = counted(dropped as usize, "sample");
        lines.push(format!(
            "A source that cannot wait loses about {samples} then."
        ));
    }
    lines
}
