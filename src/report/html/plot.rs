//! Line and scatter plots.

use super::ruler::Ruler;
use super::svg::{Anchor, Colour, Svg, SvgPoint, shortened};
use crate::report::figure::{DataPoint, Scale};

// The frame that holds the data, in pixels.
const LEFT: f64 = 64.0;
const TOP: f64 = 10.0;
const WHOLE_CORNER: SvgPoint = SvgPoint::new(LEFT + 690.0, TOP + 280.0);
/// Two such plots fit side by side.
const HALF_CORNER: SvgPoint = SvgPoint::new(LEFT + 430.0, TOP + 190.0);
/// Holds the last label of an axis.
const MARGIN: f64 = 24.0;

const KEY_WIDTH: f64 = 180.0;
const KEY_LINE_HEIGHT: f64 = 18.0;
/// As many as fit beside the frame.
const KEY_LINES: usize = 16;
const KEY_CHARACTERS: usize = 20;
const GRID_STYLE: &str = r##"stroke="#e1e6ec""##;
const FORBIDDEN_STYLE: &str = r##"fill="#c0392b" fill-opacity="0.16""##;

/// The data spans at most this many steps of a linear axis.
const MOST_STEPS: f64 = 7.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Line,
    /// Not in the key.
    Dashed,
    Dots,
    /// Around a dot; not in the key.
    Ring,
    /// The corners of an area, which an infinite one takes to the frame; not in the key.
    Forbidden,
}

pub(super) struct DataSeries {
    pub name: String,
    pub colour: Colour,
    pub mark: Mark,
    pub points: Vec<DataPoint>,
}

#[derive(Clone, Copy)]
pub(super) struct Axis {
    label: &'static str,
    scale: Scale,
    /// There is nothing beyond the data, so it does not run on to a round number.
    ends_with_data: bool,
}

impl Axis {
    pub const fn linear(label: &'static str) -> Self {
        Self {
            label,
            scale: Scale::Linear,
            ends_with_data: false,
        }
    }

    pub const fn closed(label: &'static str) -> Self {
        Self {
            ends_with_data: true,
            ..Self::linear(label)
        }
    }

    pub const fn logarithmic(label: &'static str) -> Self {
        Self {
            scale: Scale::Logarithmic,
            ..Self::linear(label)
        }
    }

    fn ruler(self, values: impl Iterator<Item = f64> + Clone) -> Ruler {
        let ruler = Ruler::spanning(self.scale, values.clone(), MOST_STEPS);
        let largest = values.filter(|value| value.is_finite()).reduce(f64::max);
        match largest.filter(|_| self.ends_with_data) {
            Some(largest) => ruler.ending_at(largest),
            None => ruler,
        }
    }
}

/// The two rulers, which turn data into pixels.
struct PlotFrame {
    x: Ruler,
    y: Ruler,
    /// The lower right one.
    corner: SvgPoint,
}

impl PlotFrame {
    fn pixel(&self, point: DataPoint) -> SvgPoint {
        SvgPoint {
            x: self.pixel_x(self.x.share(point.x)),
            y: self.pixel_y(self.y.share(point.y).clamp(0.0, 1.0)),
        }
    }

    fn draw_grid(&self, svg: &mut Svg) {
        for tick in self.x.ticks() {
            let x = self.pixel_x(tick.share);
            let below = SvgPoint::new(x, self.corner.y + 13.0);
            svg.line([TOP, self.corner.y].map(|y| SvgPoint { x, y }), GRID_STYLE);
            svg.label(below, Anchor::Middle, &tick.label);
        }
        for tick in self.y.ticks() {
            let y = self.pixel_y(tick.share);
            let beside = SvgPoint::new(LEFT - 6.0, y);
            svg.line([LEFT, self.corner.x].map(|x| SvgPoint { x, y }), GRID_STYLE);
            svg.label(beside, Anchor::End, &tick.label);
        }
    }

    fn draw_series(&self, svg: &mut Svg, series: &DataSeries) {
        let pixels = series.points.iter().map(|&point| self.pixel(point));
        let colour = series.colour;
        let stroke = |style: &str| format!(r#"stroke="{colour}" {style}"#);
        match series.mark {
            Mark::Line => svg.line(pixels, &stroke(r#"stroke-width="1.6""#)),
            Mark::Dashed => svg.line(
                pixels,
                &stroke(r#"stroke-width="0.8" stroke-dasharray="3 3""#),
            ),
            Mark::Forbidden => svg.area(pixels, FORBIDDEN_STYLE),
            Mark::Dots => pixels.for_each(|pixel| svg.dot(pixel, colour)),
            Mark::Ring => pixels.for_each(|pixel| svg.ring(pixel, colour)),
        }
    }

    fn pixel_x(&self, share: f64) -> f64 {
        LEFT + (self.corner.x - LEFT) * share
    }

    fn pixel_y(&self, share: f64) -> f64 {
        TOP + (self.corner.y - TOP) * (1.0 - share)
    }

    fn draw_axis_names(&self, svg: &mut Svg, x: Axis, y: Axis) {
        let below = SvgPoint::new(self.pixel_x(0.5), self.corner.y + 33.0);
        svg.label(below, Anchor::Middle, x.label);
        svg.upright_label(SvgPoint::new(10.0, self.pixel_y(0.5)), y.label);
    }
}

fn draw_key(svg: &mut Svg, all_series: &[DataSeries]) {
    let listed = all_series
        .iter()
        .filter(|series| matches!(series.mark, Mark::Line | Mark::Dots));
    for (line, series) in listed.take(KEY_LINES).enumerate() {
        let y = TOP + 8.0 + KEY_LINE_HEIGHT * line as f64;
        let name = shortened(&series.name, KEY_CHARACTERS);
        svg.dot(SvgPoint::new(WHOLE_CORNER.x + 20.0, y), series.colour);
        svg.label(
            SvgPoint::new(WHOLE_CORNER.x + 30.0, y),
            Anchor::Start,
            &name,
        );
    }
}

/// The series over axes that just hold them all, with a key on the right.
pub(super) fn plot_svg(x: Axis, y: Axis, all_series: &[DataSeries]) -> String {
    let mut svg = drawn(x, y, all_series, WHOLE_CORNER);
    draw_key(&mut svg, all_series);
    finished(svg, x, y, WHOLE_CORNER, KEY_WIDTH)
}

/// The same at half the width, and without a key.
pub(super) fn half_plot_svg(x: Axis, y: Axis, all_series: &[DataSeries]) -> String {
    finished(
        drawn(x, y, all_series, HALF_CORNER),
        x,
        y,
        HALF_CORNER,
        MARGIN,
    )
}

fn drawn(x: Axis, y: Axis, all_series: &[DataSeries], corner: SvgPoint) -> Svg {
    let points = || all_series.iter().flat_map(|series| &series.points);
    let frame = PlotFrame {
        x: x.ruler(points().map(|point| point.x)),
        y: y.ruler(points().map(|point| point.y)),
        corner,
    };
    let mut svg = Svg::default();
    frame.draw_grid(&mut svg);
    frame.draw_axis_names(&mut svg, x, y);
    for series in all_series {
        frame.draw_series(&mut svg, series);
    }
    svg
}

fn finished(svg: Svg, x: Axis, y: Axis, corner: SvgPoint, room_beside: f64) -> String {
    let description = format!("{} against {}", y.label, x.label);
    svg.finish(corner.x + room_beside, corner.y + 44.0, &description)
}
