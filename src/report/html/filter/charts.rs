//! Charts of modes: what each region holds in them, and their 2-D masks.

use crate::model::Image;
use crate::report::build::ModeReport;
use crate::report::html::occupancy::{Row, Tenant, chart};
use crate::report::html::svg::{Svg, shortened};
use crate::report::regions::RegionReport;

/// `luts` gives a module's size by its name.
pub(super) fn region_chart(
    modes: &[String],
    regions: &[RegionReport],
    prefix: &str,
    luts: impl Fn(&str) -> u64,
) -> String {
    let row = |region: &RegionReport| {
        let tenant = |name: &String| Tenant {
            name: name.strip_prefix(prefix).unwrap_or(name).to_owned(),
            detail: format!("{name}: {} of {} LUTs", luts(name), region.capacity.lut),
            share: (luts(name) as f64 / region.capacity.lut.max(1) as f64).clamp(0.05, 1.0),
        };
        Row {
            label: region.name.clone(),
            tenants: region.modules.iter().map(tenant).collect(),
            schedule: region.schedule.clone(),
        }
    };
    chart(modes, &regions.iter().map(row).collect::<Vec<_>>())
}

/// The first twenty masks, each from black at its lowest tap to white at its highest. Row 0 weighs the newest line.
pub(super) fn masks(modes: &[ModeReport], image: Image) -> String {
    let (mut svg, cell, width) = (
        Svg::default(),
        96.0 / f64::from(image.rows.max(image.columns)),
        image.width as usize,
    );
    for (number, mode) in modes.iter().take(20).enumerate() {
        let (left, top) = (108.0 * (number % 10) as f64, 124.0 * (number / 10) as f64);
        let (low, high) = mode
            .taps
            .iter()
            .fold((0, 1), |(low, high), &tap| (tap.min(low), tap.max(high)));
        for (at, &tap) in mode
            .taps
            .iter()
            .enumerate()
            .filter(|tap| tap.0 % width < image.columns as usize)
        {
            let place = [
                left + cell * (at % width) as f64,
                top + cell * (at / width) as f64,
                cell + 0.3,
                cell + 0.3,
            ];
            svg.rect(
                place,
                &format!(
                    "fill=\"#{0:02x}{0:02x}{0:02x}\"",
                    255 * (tap - low) / (high - low)
                ),
                "",
            );
        }
        svg.text(
            (left + 48.0, top + 108.0),
            "middle",
            "",
            &shortened(&mode.name, 15),
        );
    }
    svg.finish(
        108.0 * modes.len().min(10) as f64,
        124.0 * modes.len().min(20).div_ceil(10) as f64,
        "The masks",
    )
}
