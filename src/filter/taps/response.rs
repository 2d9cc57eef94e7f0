//! Frequency response.

use rustfft::FftPlannerScalar;
use rustfft::num_complex::Complex;

/// The gain at `points` even steps from 0 to half the sample rate, ends included.
pub(crate) fn magnitudes(taps: &[f64], points: usize) -> Vec<f64> {
    // Taps a whole period apart meet these frequencies in the same phase.
    let period = 2 * (points - 1);
    let mut spectrum = vec![Complex::new(0.0, 0.0); period];
    taps.iter()
        .enumerate()
        .for_each(|(at, tap)| spectrum[at % period].re += tap);
    // The scalar form gives the same bits on every processor.
    FftPlannerScalar::new()
        .plan_fft_forward(period)
        .process(&mut spectrum);
    spectrum[..points].iter().map(|gain| gain.norm()).collect()
}

/// How far the highest side lobe of `taps` lies below their peak, in dB. The stop band is that of `like`: all
/// but the lobes that come within 6 dB of its peak. `None` if there is no such band.
pub(crate) fn stop_band_decibels(taps: &[f64], like: &[f64]) -> Option<f64> {
    let points = (8 * like.len()).next_power_of_two().max(1024) + 1;
    let (gains, shape) = (magnitudes(taps, points), magnitudes(like, points));
    let highest = |gains: &mut dyn Iterator<Item = f64>| gains.fold(0.0, f64::max);
    let half = highest(&mut shape.iter().copied()) / 2.0;
    let mut passes: Vec<bool> = shape.iter().map(|&gain| gain >= half).collect();
    for (at, from) in (1..points)
        .map(|at| (at, at - 1))
        .chain((1..points).rev().map(|from| (from - 1, from)))
    {
        passes[at] |= passes[from] && shape[at] <= shape[from];
    }
    let lobe = highest(
        &mut gains
            .iter()
            .zip(&passes)
            .filter(|point| !point.1)
            .map(|point| *point.0),
    );
    (lobe > 0.0).then(|| 20.0 * (highest(&mut gains.iter().copied()) / lobe).log10())
}

#[cfg(test)]
mod tests {
    /// The textbook figure for a rectangular window is 13.26 dB.
    #[test]
    fn a_moving_average_has_its_side_lobe_13_decibels_down() {
        assert!((super::stop_band_decibels(&[1.0; 64], &[1.0; 64]).unwrap() - 13.26).abs() < 0.02);
        assert_eq!(super::stop_band_decibels(&[1.0, 1.0], &[1.0, 1.0]), None);
    }
}
