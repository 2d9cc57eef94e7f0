//! Line and scatter plots.

use itertools::Itertools;

use super::svg::{Anchor, Colour, Svg, SvgPoint, shortened};

// The frame that holds the data, in pixels.
const LEFT: f64 = 64.0;
const TOP: f64 = 10.0;
const WIDTH: f64 = 690.0;
const HEIGHT: f64 = 280.0;
const RIGHT: f64 = LEFT + WIDTH;
const BOTTOM: f64 = TOP + HEIGHT;

const KEY_WIDTH: f64 = 180.0;
const KEY_LINE_HEIGHT: f64 = 18.0;
/// As many as fit beside the frame.
const KEY_LINES: usize = 16;
const KEY_CHARACTERS: usize = 20;
const GRID_STYLE: &str = r##"stroke="#e1e6ec""##;

/// The data spans at most this many steps of a linear axis.
const MOST_STEPS: f64 = 7.0;
/// Where a logarithmic axis puts smaller values, such as zero.
const LEAST_LOGARITHMIC: f64 = 1e-5;
/// Values that differ by less than this are the same, but for rounding.
const NEGLIGIBLE: f64 = 1e-9;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Line,
    /// Not in the key.
    Dashed,
    Dots,
    /// Around a dot; not in the key.
    Ring,
}

/// In the units of the axes.
#[derive(Clone, Copy, Debug)]
pub(super) struct DataPoint {
    pub x: f64,
    pub y: f64,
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
    logarithmic: bool,
}

impl Axis {
    pub const fn linear(label: &'static str) -> Self {
        Self {
            label,
            logarithmic: false,
        }
    }

    pub const fn logarithmic(label: &'static str) -> Self {
        Self {
            label,
            logarithmic: true,
        }
    }

    /// A value's position along the axis: itself, or its logarithm.
    fn position(self, value: f64) -> f64 {
        if self.logarithmic {
            value.max(LEAST_LOGARITHMIC).log10()
        } else {
            value
        }
    }
}

/// An axis with ticks at round positions that span the data.
struct Ruler {
    axis: Axis,
    step: f64,
    /// Ascending; there are at least two.
    ticks: Vec<f64>,
}

impl Ruler {
    fn spanning(axis: Axis, values: impl Iterator<Item = f64>) -> Self {
        let positions = values.map(|value| axis.position(value));
        let extremes = positions.filter(|position| !position.is_nan()).minmax();
        let (low, mut high) = extremes.into_option().unwrap_or((0.0, 1.0));
        if high - low < NEGLIGIBLE {
            high = low + 1.0;
        }
        let step = if axis.logarithmic {
            1.0
        } else {
            round_step(high - low)
        };
        let first = (low / step + NEGLIGIBLE).floor() as i64;
        let last = (high / step - NEGLIGIBLE).ceil() as i64;
        let ticks = (first..=last).map(|steps| steps as f64 * step).collect();
        Self { axis, step, ticks }
    }

    /// From 0 at the first tick to 1 at the last.
    fn share(&self, position: f64) -> f64 {
        let first = self.ticks[0];
        let last = self.ticks[self.ticks.len() - 1];
        (position - first) / (last - first)
    }

    fn label(&self, tick: f64) -> String {
        let decimals_at = |exponent: f64| (-exponent).max(0.0) as usize;
        if !self.axis.logarithmic {
            format!("{tick:.*}", decimals_at(self.step.log10().floor()))
        } else if tick < 4.0 {
            format!("{:.*}", decimals_at(tick), 10_f64.powf(tick))
        } else {
            format!("1e{tick}")
        }
    }
}

/// The least of 1, 2 and 5 times a power of ten that covers `span` in few enough steps.
fn round_step(span: f64) -> f64 {
    let decade = 10_f64.powf((span / MOST_STEPS).log10().floor());
    [decade, 2.0 * decade, 5.0 * decade]
        .into_iter()
        .find(|step| span / step <= MOST_STEPS)
        .unwrap_or(10.0 * decade)
}

/// The two rulers, which turn data into pixels.
struct PlotFrame {
    x: Ruler,
    y: Ruler,
}

impl PlotFrame {
    fn pixel_x(&self, position: f64) -> f64 {
        LEFT + WIDTH * self.x.share(position)
    }

    fn pixel_y(&self, position: f64) -> f64 {
        TOP + HEIGHT * (1.0 - self.y.share(position))
    }

    fn pixel(&self, point: DataPoint) -> SvgPoint {
        SvgPoint {
            x: self.pixel_x(self.x.axis.position(point.x)),
            y: self.pixel_y(self.y.axis.position(point.y)),
        }
    }

    fn draw_grid(&self, svg: &mut Svg) {
        for &tick in &self.x.ticks {
            let x = self.pixel_x(tick);
            let below = SvgPoint::new(x, BOTTOM + 13.0);
            svg.line([TOP, BOTTOM].map(|y| SvgPoint { x, y }), GRID_STYLE);
            svg.label(below, Anchor::Middle, &self.x.label(tick));
        }
        for &tick in &self.y.ticks {
            let y = self.pixel_y(tick);
            let beside = SvgPoint::new(LEFT - 6.0, y);
            svg.line([LEFT, RIGHT].map(|x| SvgPoint { x, y }), GRID_STYLE);
            svg.label(beside, Anchor::End, &self.y.label(tick));
        }
    }

    fn draw_axis_names(&self, svg: &mut Svg) {
        let below = SvgPoint::new(LEFT + WIDTH / 2.0, BOTTOM + 33.0);
        svg.label(below, Anchor::Middle, self.x.axis.label);

        let beside = SvgPoint::new(10.0, TOP + HEIGHT / 2.0);
        let upright = format!(r#"transform="rotate(-90 {} {})""#, beside.x, beside.y);
        svg.styled_label(beside, Anchor::Middle, &upright, self.y.axis.label);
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
            Mark::Dots => pixels.for_each(|pixel| svg.dot(pixel, colour)),
            Mark::Ring => pixels.for_each(|pixel| svg.ring(pixel, colour)),
        }
    }
}

fn draw_key(svg: &mut Svg, all_series: &[DataSeries]) {
    let listed = all_series
        .iter()
        .filter(|series| matches!(series.mark, Mark::Line | Mark::Dots));
    for (line, series) in listed.take(KEY_LINES).enumerate() {
        let y = TOP + 8.0 + KEY_LINE_HEIGHT * line as f64;
        let name = shortened(&series.name, KEY_CHARACTERS);
        svg.dot(SvgPoint::new(RIGHT + 20.0, y), series.colour);
        svg.label(SvgPoint::new(RIGHT + 30.0, y), Anchor::Start, &name);
    }
}

/// The series over axes that just hold them all, with a key on the right.
pub(super) fn plot_svg(x: Axis, y: Axis, all_series: &[DataSeries]) -> String {
    let points = || all_series.iter().flat_map(|series| &series.points);
    let frame = PlotFrame {
        x: Ruler::spanning(x, points().map(|point| point.x)),
        y: Ruler::spanning(y, points().map(|point| point.y)),
    };
    let mut svg = Svg::default();
    frame.draw_grid(&mut svg);
    frame.draw_axis_names(&mut svg);
    for series in all_series {
        frame.draw_series(&mut svg, series);
    }
    draw_key(&mut svg, all_series);
    let description = format!("{} against {}", y.label, x.label);
    svg.finish(RIGHT + KEY_WIDTH, BOTTOM + 44.0, &description)
}
