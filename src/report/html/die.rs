//! A picture of the die with its regions.

use std::collections::BTreeSet;
use std::ops::Range;

use super::svg::{Svg, colour, shortened};
use crate::device::{Column, Device};
use crate::report::regions::RegionReport;

const WIDTH: f64 = 900.0;
const MARGIN: f64 = 30.0;
const KEY: [(&str, &str); 7] = [
    ("logic", "#eef1f5"),
    ("logic with SLICEM", "#dde3eb"),
    ("block RAM", "#f3d9c4"),
    ("DSP", "#c9e7d5"),
    ("UltraRAM", "#e3d3ee"),
    ("I/O, clocks, hard blocks", "#b4bcc7"),
    ("kept out", "#6b7480"),
];

/// `avoid` holds each (row, column) that was kept out.
pub(crate) fn die_picture(
    device: &Device,
    regions: &[RegionReport],
    avoid: &BTreeSet<(usize, usize)>,
) -> String {
    let height = (device.whole().rows.len() as f64 * 120.0).min(720.0);
    let (across, up) = (WIDTH / device.width() as f64, height / device.height as f64);
    let area = |columns: &Range<usize>, y: &Range<usize>| {
        let top = y.end.min(device.height);
        [
            MARGIN + columns.start as f64 * across,
            4.0 + height - top as f64 * up,
            columns.len() as f64 * across,
            top.saturating_sub(y.start) as f64 * up,
        ]
    };
    let (mut svg, fill) = (Svg::default(), |kind: usize| {
        format!("fill=\"{}\"", KEY[kind].1)
    });
    for column in 0..device.width() {
        let kind = match device.column(column) {
            Column::Logic => 0,
            Column::Memory => 1,
            Column::Bram => 2,
            Column::Dsp => 3,
            Column::Uram | Column::UramEdge => 4,
            Column::ClockSpine | Column::Fixed => 5,
        };
        svg.rect(
            area(&(column..column + 1), &(0..device.height)),
            &fill(kind),
            "",
        );
    }
    for hole in &device.holes {
        let [x, y, width, tall] = area(&hole.columns, &hole.y);
        svg.rect([x, y, width, tall], &fill(5), &hole.kind);
        if width > 8.0 * hole.kind.len() as f64 && tall > 16.0 {
            svg.text((x + width / 2.0, y + tall / 2.0), "middle", "", &hole.kind);
        }
    }
    for &(row, column) in avoid {
        svg.rect(
            area(&(column..column + 1), &device.y_of(&(row..row + 1))),
            &format!("{} fill-opacity=\"0.6\"", fill(6)),
            "",
        );
    }
    for row in device.whole().rows {
        let [x, y, width, tall] = area(&(0..device.width()), &device.y_of(&(row..row + 1)));
        svg.rect(
            [x, y, width, tall],
            "fill=\"none\" stroke=\"#8892a0\" stroke-width=\"0.6\"",
            "",
        );
        svg.text((x - 5.0, y + tall / 2.0), "end", "", &format!("Y{row}"));
    }
    for (index, region) in regions.iter().enumerate() {
        let mut rects = region.rects.clone();
        rects.dedup_by(|above, below| {
            (above.columns == below.columns && above.rows.start == below.rows.end)
                .then(|| below.rows.end = above.rows.end)
                .is_some()
        });
        for rect in rects {
            let [x, y, width, tall] = area(&rect.columns, &device.y_of(&rect.rows));
            let style = format!(
                "fill=\"{0}\" fill-opacity=\"0.4\" stroke=\"{0}\" stroke-width=\"2\"",
                colour(index)
            );
            svg.rect(
                [x + 1.0, y + 1.0, width - 2.0, tall - 2.0],
                &style,
                &format!("{}: {}", region.name, region.ranges.join(" ")),
            );
            let (centre, upright) = (
                (x + width / 2.0, y + tall / 2.0),
                width < 7.5 * region.name.chars().count() as f64 && tall > width,
            );
            let turn = if upright {
                format!(" transform=\"rotate(-90 {:.1} {:.1})\"", centre.0, centre.1)
            } else {
                String::new()
            };
            svg.text(
                centre,
                "middle",
                &format!("font-weight=\"600\"{turn}"),
                &shortened(
                    &region.name,
                    (if upright { tall } else { width } / 7.0) as usize,
                ),
            );
        }
    }
    let mut x = MARGIN;
    for (kind, (name, _)) in KEY.iter().enumerate().filter(|&(kind, _)| {
        (kind != 4 || device.letters.contains(&'U')) && (kind != 6 || !avoid.is_empty())
    }) {
        svg.rect(
            [x, height + 16.0, 12.0, 12.0],
            &format!("{} stroke=\"#8892a0\" stroke-width=\"0.5\"", fill(kind)),
            "",
        );
        svg.text((x + 17.0, height + 22.0), "start", "", name);
        x += 38.0 + 6.5 * name.len() as f64;
    }
    svg.finish(
        WIDTH + MARGIN + 4.0,
        height + 36.0,
        &format!("Regions on {}", device.part),
    )
}
