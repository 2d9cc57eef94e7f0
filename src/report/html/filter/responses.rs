//! The modes' frequency responses: all in one plot, their pass bands and delays, and each against
//! its mask.

use itertools::{Itertools, chain};
use serde::Serialize;

use super::curves::{Curves, FLOOR_DECIBELS, FrequencyAxis};
use crate::model::spectral_mask::{BandLimit, MaskBand};
use crate::report::build::ModeReport;
use crate::report::figure::DataPoint;
use crate::report::html::plot::{Axis, DataSeries, Mark, half_plot_svg, plot_svg};
use crate::report::html::svg::Colour;
use crate::report::mask::MaskReport;
use crate::units::Decibels;

/// More would make the page slow to open.
const MAX_MASKS: usize = 16;
const GAIN: Axis = Axis::linear("gain, dB");
/// A plot against a mask ends on a line of its grid, at least one below the deepest stop band.
const GRID_DECIBELS: f64 = 20.0;
/// Of a plot of ripple: its height, over what the mask allows.
const RIPPLE_ROOM: f64 = 1.2;

/// What `filter.html` and `masks.html` show of the modes.
#[derive(Serialize)]
pub(super) struct Responses {
    all: String,
    /// Of the modes that have no mask, if there are any.
    pass_bands: Option<String>,
    delays: String,
    /// Some mode's real taps are drawn beside its integers.
    has_ideals: bool,
    masks: Vec<MaskPlots>,
}

#[derive(Serialize)]
struct MaskPlots {
    mode: usize,
    whole: String,
    ripple: String,
}

pub(super) fn responses(modes: &[ModeReport]) -> Responses {
    let axis = FrequencyAxis::for_all(modes);
    let all = modes.iter().map(|mode| Curves::of(mode, axis));
    let all = all.enumerate().collect_vec();
    let unmasked = all.iter().filter(|(_, curves)| curves.mode.mask.is_none());
    let pass_bands = unmasked.flat_map(|(number, curves)| lines(*number, curves.pass_bands()));
    let pass_bands = pass_bands.collect_vec();
    let delays = all
        .iter()
        .flat_map(|(number, curves)| lines(*number, curves.delays()));
    let from_no_delay = corner(DataPoint { x: 0.0, y: 0.0 });
    let masks = modes
        .iter()
        .enumerate()
        .filter_map(|(number, mode)| Some(against_mask(number, mode, mode.mask.as_ref()?)));
    Responses {
        all: plot_svg(
            axis.frequency(),
            GAIN,
            &all.iter().flat_map(with_ideal).collect_vec(),
        ),
        pass_bands: (!pass_bands.is_empty())
            .then(|| half_plot_svg(axis.frequency(), GAIN, &pass_bands)),
        delays: half_plot_svg(
            axis.frequency(),
            axis.delay(),
            &chain!(delays, [from_no_delay]).collect_vec(),
        ),
        has_ideals: modes.iter().any(|mode| mode.ideal.is_some()),
        masks: masks.take(MAX_MASKS).collect(),
    }
}

/// The integer taps as a line, over the real ones as dashes.
fn with_ideal((number, curves): &(usize, Curves<'_>)) -> Vec<DataSeries> {
    let ideal = curves
        .ideal()
        .map(|points| series(*number, Mark::Dashed, points));
    let built = DataSeries {
        name: curves.mode.name.clone(),
        ..series(*number, Mark::Line, curves.whole(FLOOR_DECIBELS))
    };
    chain!(ideal, [built]).collect()
}

fn against_mask(number: usize, mode: &ModeReport, report: &MaskReport) -> MaskPlots {
    let axis = FrequencyAxis::for_all(std::slice::from_ref(mode));
    let curves = Curves::of(mode, axis);
    let zone = |band: &MaskBand, from: f64, to: f64| {
        let corners = [
            (band.from, from),
            (band.to, from),
            (band.to, to),
            (band.from, to),
        ];
        let points = corners.map(|(frequency, level)| curves.point(frequency, level));
        series(number, Mark::Forbidden, points.to_vec())
    };
    let bands = &report.requirement.mask.bands;
    let levels = bands.iter().map(|band| level(band.limit.tolerance()));
    let deepest = levels.fold(0.0, f64::min);
    let floor = (deepest / GRID_DECIBELS - 1.0).floor() * GRID_DECIBELS;

    let mut whole = Vec::new();
    let mut ripple = Vec::new();
    for band in bands {
        let (gain, tolerance) = (band.limit.gain(), band.limit.tolerance());
        whole.push(zone(band, level(gain + tolerance), f64::INFINITY));
        if let BandLimit::Pass { .. } = band.limit {
            whole.push(zone(band, level(gain - tolerance), f64::NEG_INFINITY));
            for limit in [gain - tolerance, gain + tolerance].map(|limit| level(limit / gain)) {
                ripple.push(zone(band, limit, f64::INFINITY.copysign(limit)));
                ripple.push(corner(curves.point(band.from, RIPPLE_ROOM * limit)));
            }
        }
    }
    whole.extend(lines(number, vec![curves.whole(floor)]));
    ripple.extend(lines(number, curves.pass_bands()));
    MaskPlots {
        mode: number,
        whole: half_plot_svg(axis.frequency(), GAIN, &whole),
        ripple: half_plot_svg(axis.frequency(), Axis::linear("ripple, dB"), &ripple),
    }
}

fn level(gain: f64) -> f64 {
    Decibels::of_ratio(gain).0
}

fn lines(number: usize, pieces: Vec<Vec<DataPoint>>) -> impl Iterator<Item = DataSeries> {
    pieces
        .into_iter()
        .map(move |points| series(number, Mark::Line, points))
}

/// Shows nothing, but the axes reach it.
fn corner(point: DataPoint) -> DataSeries {
    series(0, Mark::Dashed, vec![point])
}

fn series(number: usize, mark: Mark, points: Vec<DataPoint>) -> DataSeries {
    DataSeries {
        name: String::new(),
        colour: Colour::nth(number),
        mark,
        points,
    }
}
