//! Frequency response.

/// The gain at `points` even steps from 0 to half the sample rate, ends included.
pub(crate) fn magnitudes(taps: &[f64], points: usize) -> Vec<f64> {
    let at = |point: usize| {
        let (sin, cos) = (std::f64::consts::PI * point as f64 / (points - 1) as f64).sin_cos();
        let (real, imaginary) =
            taps.iter().fold((0.0, 0.0), |(real, imaginary), tap| (real * cos - imaginary * sin + tap, real * sin + imaginary * cos));
        f64::hypot(real, imaginary)
    };
    (0..points).map(at).collect()
}
