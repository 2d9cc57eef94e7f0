//! Even functions, which every designed filter samples.

use std::f64::consts::PI;

/// sin(πx) / πx.
pub(super) fn sinc(x: f64) -> f64 {
    let angle = PI * x;
    if x == 0.0 { 1.0 } else { angle.sin() / angle }
}

/// The distance from a filter's centre to its end, in samples.
pub(super) fn half_span(length: usize) -> f64 {
    (length - 1) as f64 / 2.0
}

/// Samples a function of the distance from the filter's centre, so that mirrored taps are equal to
/// the bit.
pub(super) fn symmetric(length: usize, at_distance: impl Fn(f64) -> f64) -> Vec<f64> {
    let centre = half_span(length);
    (0..length)
        .map(|tap| at_distance((tap as f64 - centre).abs()))
        .collect()
}
