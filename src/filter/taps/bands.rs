//! Low-, high- and band-pass filters with a gain of 1. Frequencies are fractions of the sample rate.

use std::f64::consts::PI;

use pm_remez::{BandSetting, constant, pm_parameters, pm_remez};

use super::{sinc, symmetric};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Band {
    pub from: f64,
    pub to: f64,
    pub passes: bool,
}

#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    strum::Display,
    strum::EnumMessage,
    strum::VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Window {
    #[default]
    Hamming,
    #[strum(to_string = "hann", serialize = "hanning")]
    Hann,
    Blackman,
    Kaiser,
    Rectangular,
}

fn bessel_i0(x: f64) -> f64 {
    let terms = (1..80).scan(1.0, |term, k| {
        *term *= (x / (2.0 * f64::from(k))).powi(2);
        Some(*term)
    });
    1.0 + terms.sum::<f64>()
}

/// The ideal response of `bands`, which must touch, under a window. `beta` is Kaiser's.
pub(crate) fn windowed(taps: usize, bands: &[Band], window: Window, beta: f64) -> Vec<f64> {
    let passing = || bands.iter().filter(|band| band.passes);
    let shape = symmetric(taps, |distance| {
        let x = if taps > 1 {
            2.0 * distance / (taps - 1) as f64
        } else {
            0.0
        };
        let weight = match window {
            Window::Hamming => 0.54 + 0.46 * (PI * x).cos(),
            Window::Hann => 0.5 + 0.5 * (PI * x).cos(),
            Window::Blackman => 0.42 + 0.5 * (PI * x).cos() + 0.08 * (2.0 * PI * x).cos(),
            Window::Kaiser => bessel_i0(beta * (1.0 - x * x).max(0.0).sqrt()) / bessel_i0(beta),
            Window::Rectangular => 1.0,
        };
        let below = |edge: f64| 2.0 * edge * sinc(2.0 * edge * distance);
        weight
            * passing()
                .map(|band| below(band.to) - below(band.from))
                .sum::<f64>()
    });
    let middle = |band: &Band| {
        if band.from == 0.0 {
            0.0
        } else if band.to == 0.5 {
            0.5
        } else {
            f64::midpoint(band.from, band.to)
        }
    };
    let reference = passing().next().map_or(0.0, middle);
    let gain: f64 = symmetric(taps, |distance| (2.0 * PI * reference * distance).cos())
        .iter()
        .zip(&shape)
        .map(|(a, b)| a * b)
        .sum();
    shape.into_iter().map(|tap| tap / gain).collect()
}

/// Parks-McClellan. An error in a stop band counts `stop_weight` times as much.
pub(crate) fn equiripple(
    taps: usize,
    bands: &[Band],
    stop_weight: f64,
) -> Result<Vec<f64>, String> {
    let setting = |band: &Band| {
        BandSetting::with_weight(
            band.from,
            band.to,
            constant(f64::from(band.passes)),
            constant(if band.passes { 1.0 } else { stop_weight }),
        )
    };
    let settings = bands
        .iter()
        .map(setting)
        .collect::<Result<Vec<_>, _>>()
        .map_err(|error| error.to_string())?;
    let design = pm_parameters(taps, &settings)
        .and_then(|parameters| pm_remez(&parameters))
        .map_err(|error| error.to_string())?;
    if design.flatness > 0.05 || design.flatness.is_nan() {
        return Err("the exchange did not converge".into());
    }
    Ok((0..taps)
        .map(|tap| design.impulse_response[tap.min(taps - 1 - tap)])
        .collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::filter::taps::magnitudes;

    fn band(from: f64, to: f64, passes: bool) -> Band {
        Band { from, to, passes }
    }

    /// `scipy.signal.firwin(3, 0.1)`, from SciPy's manual.
    #[test]
    fn a_windowed_low_pass_equals_scipys() {
        let taps = windowed(
            3,
            &[band(0.0, 0.05, true), band(0.05, 0.5, false)],
            Window::Hamming,
            0.0,
        );
        assert!(
            taps.iter()
                .zip([0.067_990_17, 0.864_019_67, 0.067_990_17])
                .all(|(a, b)| (a - b).abs() < 1e-8),
            "{taps:?}"
        );
    }

    #[test]
    fn equiripple_errors_stand_in_the_ratio_of_their_weights() {
        let taps = equiripple(
            41,
            &[
                band(0.0, 0.1, false),
                band(0.15, 0.25, true),
                band(0.3, 0.5, false),
            ],
            10.0,
        )
        .unwrap();
        let response = magnitudes(&taps, 2001);
        let worst = |range: std::ops::RangeInclusive<usize>, level: f64| {
            response[range]
                .iter()
                .map(|gain| (gain - level).abs())
                .fold(0.0, f64::max)
        };
        for stop in [worst(0..=400, 0.0), worst(1200..=2000, 0.0)] {
            assert!((worst(600..=1000, 1.0) / stop - 10.0).abs() < 0.1 && stop < 0.01);
        }
    }
}
