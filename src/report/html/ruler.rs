//! An axis: where values lie along it, and its ticks.

use itertools::Itertools;

use crate::report::figure::Scale;

/// Where a logarithmic axis puts smaller values, such as zero.
const LEAST_LOGARITHMIC: f64 = 1e-5;
/// A logarithmic axis that starts at zero has at most so many decades.
const MOST_DECADES_FROM_ZERO: f64 = 4.0;
/// Values that differ by less than this are the same, but for rounding.
const NEGLIGIBLE: f64 = 1e-9;

pub(super) struct Tick {
    /// From 0 at the ruler's start to 1 at its end.
    pub share: f64,
    pub label: String,
}

/// How a value becomes a position, which is what lies evenly along the axis.
#[derive(Clone, Copy)]
enum Warp {
    None,
    Logarithm,
    /// Zero is at 0, ten to the `exponent` at 1, and each further decade one more.
    FromZero {
        exponent: f64,
    },
}

pub(super) struct Ruler {
    warp: Warp,
    /// Ascending positions with their labels; there are at least two.
    ticks: Vec<(f64, String)>,
    /// A position, if it is not the last tick's.
    end: Option<f64>,
}

impl Warp {
    fn of(scale: Scale, values: &[f64]) -> Self {
        match scale {
            Scale::Linear | Scale::Percent => Self::None,
            Scale::Logarithmic => Self::Logarithm,
            Scale::LogarithmicFromZero => {
                let positive = values.iter().filter(|&&value| value > 0.0);
                let exponents = positive.map(|value| value.log10()).minmax();
                let (least, most) = exponents.into_option().unwrap_or_default();
                let exponent = least.floor().max(most.ceil() - MOST_DECADES_FROM_ZERO);
                Self::FromZero { exponent }
            }
        }
    }

    fn position(self, value: f64) -> f64 {
        match self {
            Self::None => value,
            Self::Logarithm => value.max(LEAST_LOGARITHMIC).log10(),
            Self::FromZero { exponent } => {
                let relative = value / 10_f64.powf(exponent);
                relative.min(1.0) + relative.max(1.0).log10()
            }
        }
    }

    /// Of a position that is a multiple of `step`.
    fn label(self, position: f64, step: f64) -> String {
        match self {
            Self::None => format!("{position:.*}", decimals_at(step.log10().floor())),
            Self::Logarithm => power_of_ten(position),
            Self::FromZero { .. } if position == 0.0 => "0".into(),
            Self::FromZero { exponent } => power_of_ten(exponent + position - 1.0),
        }
    }
}

fn decimals_at(exponent: f64) -> usize {
    (-exponent).max(0.0) as usize
}

fn power_of_ten(exponent: f64) -> String {
    if exponent < 4.0 {
        format!("{:.*}", decimals_at(exponent), 10_f64.powf(exponent))
    } else {
        format!("1e{exponent}")
    }
}

/// The least of 1, 2 and 5 times a power of ten that covers `span` in few enough steps.
fn round_step(span: f64, most_steps: f64) -> f64 {
    let decade = 10_f64.powf((span / most_steps).log10().floor());
    [decade, 2.0 * decade, 5.0 * decade]
        .into_iter()
        .find(|step| span / step <= most_steps)
        .unwrap_or(10.0 * decade)
}

impl Ruler {
    /// With ticks at round positions. The finite values span at most `most_steps` of a linear one.
    pub fn spanning(scale: Scale, values: impl Iterator<Item = f64>, most_steps: f64) -> Self {
        let mut values = values.filter(|value| value.is_finite()).collect_vec();
        match scale {
            Scale::Percent => values.extend([0.0, 100.0]),
            Scale::LogarithmicFromZero => values.push(0.0),
            Scale::Linear | Scale::Logarithmic => {}
        }
        let warp = Warp::of(scale, &values);
        let extremes = values.iter().map(|&value| warp.position(value)).minmax();
        let (low, mut high) = extremes.into_option().unwrap_or((0.0, 1.0));
        if high - low < NEGLIGIBLE {
            high = low + 1.0;
        }
        let step = match warp {
            Warp::None => round_step(high - low, most_steps),
            Warp::Logarithm | Warp::FromZero { .. } => 1.0,
        };
        let first = (low / step + NEGLIGIBLE).floor() as i64;
        let last = (high / step - NEGLIGIBLE).ceil() as i64;
        let positions = (first..=last.max(first + 1)).map(|steps| steps as f64 * step);
        let ticks = positions.map(|at| (at, warp.label(at, step))).collect();
        Self {
            warp,
            ticks,
            end: None,
        }
    }

    /// With a tick at each of the values, of which at least two must differ.
    pub fn through(scale: Scale, values: impl Iterator<Item = f64>) -> Self {
        let values = values.sorted_by(f64::total_cmp).dedup().collect_vec();
        let warp = Warp::of(scale, &values);
        let tick = |&value: &f64| (warp.position(value), value.to_string());
        let ticks = values.iter().map(tick).collect();
        Self {
            warp,
            ticks,
            end: None,
        }
    }

    /// Cuts off what lies beyond the largest of its values.
    pub fn ending_at(mut self, largest: f64) -> Self {
        let end = self.warp.position(largest);
        if self.ticks[1].0 <= end {
            self.ticks
                .retain(|(position, _)| *position <= end + NEGLIGIBLE);
            self.end = Some(end);
        }
        self
    }

    /// From 0 at the first tick to 1 at the end.
    pub fn share(&self, value: f64) -> f64 {
        self.share_at(self.warp.position(value))
    }

    fn share_at(&self, position: f64) -> f64 {
        let (first, _) = self.ticks[0];
        let (last, _) = self.ticks[self.ticks.len() - 1];
        let end = self.end.unwrap_or(last);
        (position - first) / (end - first).max(f64::MIN_POSITIVE)
    }

    pub fn ticks(&self) -> impl Iterator<Item = Tick> {
        self.ticks.iter().map(|(position, label)| Tick {
            share: self.share_at(*position),
            label: label.clone(),
        })
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::budget::seeded;

    #[test]
    fn every_value_is_on_the_axis_and_every_label_is_where_its_value_is() {
        let mut random = seeded(3);
        let scales = [
            Scale::Linear,
            Scale::Logarithmic,
            Scale::LogarithmicFromZero,
        ];
        for (scale, count, _) in itertools::iproduct!(scales, 0..4, 0..50) {
            let draw = |_| 10_f64.powf(random.random_range(-4.0..7.0));
            let values = (0..count).map(draw).collect_vec();
            let with_failure = values.iter().copied().chain([f64::INFINITY]);
            let ruler = Ruler::spanning(scale, with_failure, 5.0);
            for &value in &values {
                let share = ruler.share(value);
                assert!((-1e-6..=1.0 + 1e-6).contains(&share), "{values:?}");
            }
            for tick in ruler.ticks() {
                let share = ruler.share(tick.label.parse().unwrap());
                assert!((share - tick.share).abs() < 1e-6, "{values:?}");
            }
        }
    }
}
