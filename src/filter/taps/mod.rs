//! Filter design, quantisation and frequency response. Knows nothing of hardware.

mod bands;
mod pulses;
mod quantise;
mod response;

pub(crate) use bands::{Band, Window, equiripple, windowed};
pub(crate) use pulses::{gaussian, raised_cosine, root_raised_cosine};
pub(crate) use quantise::{fraction_bits, quantise};
pub(crate) use response::{magnitudes, stop_band_decibels};

fn sinc(x: f64) -> f64 {
    let angle = std::f64::consts::PI * x;
    if x == 0.0 { 1.0 } else { angle.sin() / angle }
}

/// Samples an even function about the filter's centre, so that mirrored taps are equal to the bit.
fn symmetric(taps: usize, at_distance: impl Fn(f64) -> f64) -> Vec<f64> {
    (0..taps)
        .map(|tap| at_distance((tap as f64 - (taps - 1) as f64 / 2.0).abs()))
        .collect()
}
