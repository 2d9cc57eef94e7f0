//! Pulse shapes, each 1 at its centre. In the formulas, `t` is time in symbols.

use std::f64::consts::{LN_2, PI};

use super::even::{sinc, symmetric};
use crate::model::taps::{CosinePulse, GaussianPulse};

/// sinc(t) · cos(πβt) / (1 − (2βt)²), in a form without its pole.
pub(super) fn raised_cosine(length: usize, pulse: CosinePulse) -> Vec<f64> {
    symmetric(length, |distance| {
        let t = distance / pulse.samples_per_symbol;
        let taper = sinc(pulse.rolloff * t + 0.5) + sinc(pulse.rolloff * t - 0.5);
        sinc(t) * PI / 4.0 * taper
    })
}

pub(super) fn root_raised_cosine(length: usize, pulse: CosinePulse) -> Vec<f64> {
    let peak = root_raised_cosine_at(0.0, pulse.rolloff);
    symmetric(length, |distance| {
        root_raised_cosine_at(distance / pulse.samples_per_symbol, pulse.rolloff) / peak
    })
}

/// The transforms of the spectrum's flat part and of its two edges. This form has no pole.
fn root_raised_cosine_at(t: f64, rolloff: f64) -> f64 {
    let flat = (1.0 - rolloff) * sinc((1.0 - rolloff) * t);
    let edge = |offset: f64| rolloff * sinc(rolloff * t + offset) * (PI * (t + offset)).cos();
    flat + edge(0.25) + edge(-0.25)
}

/// exp(−2 (π · BT · t)² / ln 2).
pub(super) fn gaussian(length: usize, pulse: GaussianPulse) -> Vec<f64> {
    symmetric(length, |distance| {
        let angle = PI * pulse.bandwidth_time * distance / pulse.samples_per_symbol;
        (-2.0 * angle.powi(2) / LN_2).exp()
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::filter::taps::response::magnitudes;

    const PULSE: CosinePulse = CosinePulse {
        rolloff: 0.25,
        samples_per_symbol: 4.0,
    };

    fn autocorrelation(taps: &[f64], lag: usize) -> f64 {
        let pairs = taps.iter().zip(&taps[lag..]);
        pairs.map(|(early, late)| early * late).sum()
    }

    #[test]
    fn a_root_raised_cosine_with_itself_is_the_raised_cosine() {
        let root = root_raised_cosine(401, PULSE);
        let from_centre = &raised_cosine(41, PULSE)[20..];
        for (lag, expected) in from_centre.iter().enumerate() {
            let correlation = autocorrelation(&root, lag) / autocorrelation(&root, 0);
            assert!((correlation - expected).abs() < 1e-4, "lag {lag}");
        }
    }

    #[test]
    fn a_raised_cosine_disturbs_no_other_symbol() {
        let from_centre = &raised_cosine(41, PULSE)[20..];
        for (symbol, tap) in from_centre.iter().step_by(4).enumerate() {
            assert!(
                (tap - f64::from(symbol == 0)).abs() < 1e-12,
                "symbol {symbol}"
            );
        }
    }

    #[test]
    fn a_gaussian_is_3_db_down_at_its_bandwidth() {
        let pulse = GaussianPulse {
            bandwidth_time: 0.3,
            samples_per_symbol: 8.0,
        };
        // The bandwidth is 0.3 / 8 of the sample rate, which is 30 steps of 1 / 800.
        let response = magnitudes(&gaussian(65, pulse), 401);
        assert!((response[30] / response[0] - 0.5_f64.sqrt()).abs() < 1e-6);
    }
}
