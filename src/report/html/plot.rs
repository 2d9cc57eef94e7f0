//! Line and scatter plots.

use super::svg::{Svg, colour, shortened};

const LEFT: f64 = 64.0;
const TOP: f64 = 10.0;
const WIDTH: f64 = 690.0;
const HEIGHT: f64 = 280.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Line,
    /// Not in the key.
    Dashed,
    Dots,
    /// Around a dot; not in the key.
    Ring,
}

pub(super) type Points = Vec<(f64, f64)>;

pub(super) struct Series {
    pub name: String,
    pub colour: usize,
    pub mark: Mark,
    pub points: Points,
}

pub(super) struct Axis {
    pub label: &'static str,
    pub logarithmic: bool,
}

pub(super) fn linear(label: &'static str) -> Axis {
    Axis {
        label,
        logarithmic: false,
    }
}

impl Axis {
    fn warp(&self, value: f64) -> f64 {
        if self.logarithmic {
            value.max(1e-5).log10()
        } else {
            value
        }
    }

    /// Round values that span the data, each with its label.
    fn ticks(&self, values: impl Iterator<Item = f64>) -> Vec<(f64, String)> {
        let (low, high) = values
            .map(|value| self.warp(value))
            .fold((f64::MAX, f64::MIN), |(low, high), value| {
                (low.min(value), high.max(value))
            });
        let (low, high) = if low > high {
            (0.0, 1.0)
        } else {
            (low, if high - low < 1e-9 { low + 1.0 } else { high })
        };
        let decade = 10_f64.powf(((high - low) / 7.0).log10().floor());
        let step = if self.logarithmic {
            1.0
        } else {
            [1.0, 2.0, 5.0]
                .into_iter()
                .map(|factor| factor * decade)
                .find(|step| (high - low) / step <= 7.0)
                .unwrap_or(10.0 * decade)
        };
        let label = |at: f64| match self.logarithmic {
            true if at >= 4.0 => format!("1e{at}"),
            true => format!("{:.*}", (-at).max(0.0) as usize, 10_f64.powf(at)),
            false => format!("{at:.*}", (-step.log10().floor()).max(0.0) as usize),
        };
        ((low / step + 1e-9).floor() as i64..=(high / step - 1e-9).ceil() as i64)
            .map(|tick| tick as f64 * step)
            .map(|at| (at, label(at)))
            .collect()
    }
}

pub(super) fn plot(x: &Axis, y: &Axis, series: &[Series]) -> String {
    let points = || series.iter().flat_map(|series| &series.points);
    let (x_ticks, y_ticks) = (
        x.ticks(points().map(|point| point.0)),
        y.ticks(points().map(|point| point.1)),
    );
    let share = |ticks: &[(f64, String)], at: f64| {
        (at - ticks[0].0) / (ticks[ticks.len() - 1].0 - ticks[0].0)
    };
    let (across, down) = (
        |at: f64| LEFT + WIDTH * share(&x_ticks, at),
        |at: f64| TOP + HEIGHT * (1.0 - share(&y_ticks, at)),
    );
    let mut svg = Svg::default();
    for (at, label) in &x_ticks {
        svg.line(
            [(across(*at), TOP), (across(*at), TOP + HEIGHT)],
            "stroke=\"#e1e6ec\"",
        );
        svg.text((across(*at), TOP + HEIGHT + 13.0), "middle", "", label);
    }
    for (at, label) in &y_ticks {
        svg.line(
            [(LEFT, down(*at)), (LEFT + WIDTH, down(*at))],
            "stroke=\"#e1e6ec\"",
        );
        svg.text((LEFT - 6.0, down(*at)), "end", "", label);
    }
    svg.text(
        (LEFT + WIDTH / 2.0, TOP + HEIGHT + 33.0),
        "middle",
        "",
        x.label,
    );
    svg.text(
        (10.0, TOP + HEIGHT / 2.0),
        "middle",
        &format!("transform=\"rotate(-90 10 {})\"", TOP + HEIGHT / 2.0),
        y.label,
    );
    for series in series {
        let (placed, colour) = (
            series
                .points
                .iter()
                .map(|point| (across(x.warp(point.0)), down(y.warp(point.1)))),
            colour(series.colour),
        );
        match series.mark {
            Mark::Line => svg.line(placed, &format!("stroke=\"{colour}\" stroke-width=\"1.6\"")),
            Mark::Dashed => svg.line(
                placed,
                &format!("stroke=\"{colour}\" stroke-width=\"0.8\" stroke-dasharray=\"3 3\""),
            ),
            Mark::Dots => placed.for_each(|point| svg.dot(point, colour)),
            Mark::Ring => placed.for_each(|point| svg.ring(point, colour)),
        }
    }
    for (row, series) in series
        .iter()
        .filter(|series| matches!(series.mark, Mark::Line | Mark::Dots))
        .take(16)
        .enumerate()
    {
        svg.dot(
            (LEFT + WIDTH + 20.0, TOP + 8.0 + 18.0 * row as f64),
            colour(series.colour),
        );
        svg.text(
            (LEFT + WIDTH + 30.0, TOP + 8.0 + 18.0 * row as f64),
            "start",
            "",
            &shortened(&series.name, 20),
        );
    }
    svg.finish(
        LEFT + WIDTH + 180.0,
        TOP + HEIGHT + 44.0,
        &format!("{} against {}", y.label, x.label),
    )
}
