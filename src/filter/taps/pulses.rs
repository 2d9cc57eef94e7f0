//! Pulse shapes, each 1 at its centre.

use std::f64::consts::{LN_2, PI};

use super::{sinc, symmetric};

pub(crate) fn raised_cosine(taps: usize, rolloff: f64, samples_per_symbol: f64) -> Vec<f64> {
    symmetric(taps, |distance| {
        let t = distance / samples_per_symbol;
        // cos(πβt) / (1 − (2βt)²), in a form without its pole.
        sinc(t) * PI / 4.0 * (sinc(rolloff * t + 0.5) + sinc(rolloff * t - 0.5))
    })
}

pub(crate) fn root_raised_cosine(taps: usize, rolloff: f64, samples_per_symbol: f64) -> Vec<f64> {
    let at = |t: f64| {
        let edge =
            |sign: f64| rolloff * sinc(rolloff * t + sign / 4.0) * (PI * (t + sign / 4.0)).cos();
        (1.0 - rolloff) * sinc((1.0 - rolloff) * t) + edge(1.0) + edge(-1.0)
    };
    symmetric(taps, |distance| at(distance / samples_per_symbol) / at(0.0))
}

/// `bt` is the 3 dB bandwidth times the symbol period.
pub(crate) fn gaussian(taps: usize, bt: f64, samples_per_symbol: f64) -> Vec<f64> {
    symmetric(taps, |distance| {
        (-2.0 * (PI * bt * distance / samples_per_symbol).powi(2) / LN_2).exp()
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::filter::taps::magnitudes;

    #[test]
    fn a_root_raised_cosine_with_itself_is_the_raised_cosine_which_has_no_interference() {
        let (root, full) = (
            root_raised_cosine(401, 0.25, 4.0),
            raised_cosine(41, 0.25, 4.0),
        );
        let correlation = |lag: usize| {
            root.iter()
                .zip(&root[lag..])
                .map(|(a, b)| a * b)
                .sum::<f64>()
        };
        for lag in 0..=20 {
            assert!(
                (correlation(lag) / correlation(0) - full[20 + lag]).abs() < 1e-4,
                "lag {lag}"
            );
            assert!(lag % 4 != 0 || (full[20 + lag] - f64::from(lag == 0)).abs() < 1e-12);
        }
    }

    #[test]
    fn a_gaussian_is_3_db_down_at_its_bandwidth() {
        let response = magnitudes(&gaussian(65, 0.3, 8.0), 401);
        assert!((response[30] / response[0] - 0.5_f64.sqrt()).abs() < 1e-6);
    }
}
