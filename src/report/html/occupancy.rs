//! A chart of what each region holds in each mode.

use super::svg::{Svg, colour, shortened};

const LABELS: f64 = 130.0;

/// A module in a row: its name, what to say of it on hovering, and how much of the row's height it fills.
pub(super) struct Tenant {
    pub name: String,
    pub detail: String,
    pub share: f64,
}

pub(super) struct Row {
    pub label: String,
    pub tenants: Vec<Tenant>,
    /// For each mode, which tenant.
    pub schedule: Vec<Option<usize>>,
}

pub(super) fn chart(modes: &[String], rows: &[Row]) -> String {
    let (across, tall) = (
        (800.0 / modes.len() as f64).clamp(6.0, 150.0),
        if rows.len() > 60 { 12.0 } else { 26.0 },
    );
    let (mut svg, every) = (Svg::default(), (30.0 / across).ceil() as usize);
    for (index, mode) in modes.iter().enumerate().step_by(every) {
        svg.text(
            (LABELS + (index as f64 + 0.5) * across, 12.0),
            "middle",
            "",
            &shortened(mode, (every as f64 * across / 7.0) as usize),
        );
    }
    for (number, row) in rows.iter().enumerate() {
        let top = 26.0 + number as f64 * (tall + 3.0);
        svg.text(
            (LABELS - 8.0, top + tall / 2.0),
            "end",
            "",
            &shortened(&row.label, 18),
        );
        svg.rect(
            [LABELS, top, across * modes.len() as f64, tall],
            "fill=\"#f2f5f9\"",
            "",
        );
        let mut x = LABELS;
        for run in row.schedule.chunk_by(PartialEq::eq) {
            let width = across * run.len() as f64;
            if let Some(index) = run[0] {
                let tenant = &row.tenants[index];
                let style = format!("fill=\"{}\" fill-opacity=\"0.45\"", colour(index));
                svg.rect(
                    [
                        x + 1.0,
                        top + tall * (1.0 - tenant.share),
                        width - 2.0,
                        tall * tenant.share,
                    ],
                    &style,
                    &tenant.detail,
                );
                if width >= 24.0 {
                    svg.text(
                        (x + width / 2.0, top + tall / 2.0),
                        "middle",
                        "font-size=\"11\"",
                        &shortened(&tenant.name, (width / 6.5) as usize),
                    );
                }
            }
            x += width;
        }
    }
    svg.finish(
        LABELS + across * modes.len() as f64 + 4.0,
        30.0 + rows.len() as f64 * (tall + 3.0),
        "Regions by modes",
    )
}
