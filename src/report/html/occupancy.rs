//! A chart of what each region holds in each mode: a row for each region, a column for each mode.

use super::svg::{Anchor, Colour, Svg, SvgPoint, SvgRect, shortened};

// In pixels.
const LABELS_WIDTH: f64 = 130.0;
const HEADING_HEIGHT: f64 = 26.0;
const HEADING_MIDDLE: f64 = 12.0;
const ROW_GAP: f64 = 4.0;
const TALL_BAR_HEIGHT: f64 = 24.0;
const LOW_BAR_HEIGHT: f64 = 8.0;
/// A tenant's name stands in a strip above its bar, so that no edge runs through it.
const NAME_HEIGHT: f64 = 16.0;
const PREFERRED_WIDTH: f64 = 800.0;
/// Narrower columns share a heading.
const LEAST_HEADING_WIDTH: f64 = 30.0;
/// Narrower tenants show their names only on hovering.
const LEAST_NAMED_WIDTH: f64 = 24.0;
const HEADING_CHARACTER_WIDTH: f64 = 7.0;
const NAME_CHARACTER_WIDTH: f64 = 6.5;

const LABEL_CHARACTERS: usize = 18;
/// More rows than this are drawn low.
const MOST_TALL_ROWS: usize = 60;

/// A module in a row.
pub(super) struct Tenant {
    pub name: String,
    /// Shows on hovering.
    pub detail: String,
    /// How much of its region it fills.
    pub share: f64,
}

pub(super) struct OccupancyRow {
    pub label: String,
    pub tenants: Vec<Tenant>,
    /// For each mode, which of `tenants` the row holds.
    pub schedule: Vec<Option<usize>>,
}

/// `legend` says what the `modes` are, if their names do not.
pub(super) fn occupancy_chart(legend: &str, modes: &[String], rows: &[OccupancyRow]) -> String {
    let mut chart = OccupancyChart {
        svg: Svg::default(),
        column_width: (PREFERRED_WIDTH / modes.len() as f64).clamp(6.0, 150.0),
        bar_height: if rows.len() > MOST_TALL_ROWS {
            LOW_BAR_HEIGHT
        } else {
            TALL_BAR_HEIGHT
        },
    };
    let width = chart.column_width * modes.len() as f64;
    let row_height = NAME_HEIGHT + chart.bar_height;
    let row_pitch = row_height + ROW_GAP;
    let top_of_row = |number: usize| HEADING_HEIGHT + number as f64 * row_pitch;

    let corner = SvgPoint::new(LABELS_WIDTH - 8.0, HEADING_MIDDLE);
    chart.svg.label(corner, Anchor::End, legend);
    chart.draw_headings(modes);
    for (number, row) in rows.iter().enumerate() {
        let band = SvgRect {
            x: LABELS_WIDTH,
            y: top_of_row(number),
            width,
            height: row_height,
        };
        chart.draw_row(row, band);
    }
    let right = LABELS_WIDTH + width + 4.0;
    let bottom = top_of_row(rows.len()) + 4.0;
    chart.svg.finish(right, bottom, "Regions by modes")
}

struct OccupancyChart {
    svg: Svg,
    column_width: f64,
    /// Of a tenant that fills its row.
    bar_height: f64,
}

impl OccupancyChart {
    fn draw_headings(&mut self, modes: &[String]) {
        let columns_each = (LEAST_HEADING_WIDTH / self.column_width).ceil();
        let characters = (columns_each * self.column_width / HEADING_CHARACTER_WIDTH) as usize;
        for (column, mode) in modes.iter().enumerate().step_by(columns_each as usize) {
            let middle = LABELS_WIDTH + (column as f64 + 0.5) * self.column_width;
            let heading = shortened(mode, characters);
            self.svg.label(
                SvgPoint::new(middle, HEADING_MIDDLE),
                Anchor::Middle,
                &heading,
            );
        }
    }

    fn draw_row(&mut self, row: &OccupancyRow, band: SvgRect) {
        let beside = SvgPoint::new(band.x - 8.0, band.centre().y);
        let label = shortened(&row.label, LABEL_CHARACTERS);
        self.svg.label(beside, Anchor::End, &label);
        self.svg.rectangle(band, r##"fill="#f2f5f9""##);

        let mut x = band.x;
        for stay in row.schedule.chunk_by(PartialEq::eq) {
            let width = self.column_width * stay.len() as f64;
            if let Some(tenant) = stay[0] {
                let room = SvgRect { x, width, ..band };
                self.draw_tenant(&row.tenants[tenant], Colour::nth(tenant), room);
            }
            x += width;
        }
    }

    /// It stands on the floor of its room, a pixel from each wall.
    fn draw_tenant(&mut self, tenant: &Tenant, colour: Colour, room: SvgRect) {
        let bar = |share: f64| SvgRect {
            x: room.x + 1.0,
            y: room.y + room.height - self.bar_height * share,
            width: room.width - 2.0,
            height: self.bar_height * share,
        };
        for (share, opacity) in [(1.0, 0.12), (tenant.share, 0.6)] {
            let style = format!(r#"fill="{colour}" fill-opacity="{opacity}""#);
            self.svg
                .titled_rectangle(bar(share), &style, &tenant.detail);
        }
        if room.width >= LEAST_NAMED_WIDTH {
            let name = shortened(&tenant.name, (room.width / NAME_CHARACTER_WIDTH) as usize);
            let small = r#"font-size="11""#;
            let above = SvgPoint::new(room.centre().x, room.y + NAME_HEIGHT / 2.0);
            self.svg.styled_label(above, Anchor::Middle, small, &name);
        }
    }
}
