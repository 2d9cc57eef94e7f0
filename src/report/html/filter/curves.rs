//! One mode's response, as points to plot.

use std::iter::repeat;
use std::ops::RangeInclusive;

use itertools::Itertools;
use rustfft::num_complex::Complex;

use crate::filter::taps::{complex_magnitudes, gain_at, group_delay_at, magnitudes};
use crate::model::taps::NYQUIST;
use crate::report::build::ModeReport;
use crate::report::figure::DataPoint;
use crate::report::html::plot::Axis;
use crate::units::{Decibels, Hertz};

/// A zero of the response would be infinitely deep.
pub(super) const FLOOR_DECIBELS: f64 = -120.0;
/// Across a whole response. Each shows the highest gain near it, so no side lobe is lost.
const COLUMNS: usize = 512;
const POINTS_PER_RIPPLE: f64 = 8.0;
/// Over all of a mode's pass bands.
const POINTS_IN_PASS_BANDS: RangeInclusive<usize> = 64..=1024;
/// Without a mask, the pass band is what comes so near the peak.
const PASS_BAND_DEPTH: Decibels = Decibels(1.0);

/// A unit of frequency, with its names for frequency and for delay.
#[derive(Clone, Copy)]
pub(super) struct FrequencyAxis {
    /// `None` for fractions of each mode's own rate.
    unit: Option<Hertz>,
    names: [&'static str; 2],
}

impl FrequencyAxis {
    /// In hertz, if every mode has a rate.
    pub fn for_all(modes: &[ModeReport]) -> Self {
        let rates: Option<Vec<Hertz>> = modes.iter().map(rate_of_taps).collect();
        let highest = rates.map(|rates| rates.iter().fold(0.0, |most, rate| rate.0.max(most)));
        let (unit, names) = match highest.map(|rate| NYQUIST * rate) {
            None => (None, ["frequency / sample rate", "group delay, samples"]),
            Some(1e9..) => (Some(1e9), ["frequency, GHz", "group delay, ns"]),
            Some(1e6..) => (Some(1e6), ["frequency, MHz", "group delay, µs"]),
            Some(1e3..) => (Some(1e3), ["frequency, kHz", "group delay, ms"]),
            Some(_) => (Some(1.0), ["frequency, Hz", "group delay, s"]),
        };
        let unit = unit.map(Hertz);
        Self { unit, names }
    }

    pub fn frequency(self) -> Axis {
        Axis::closed(self.names[0])
    }

    pub fn delay(self) -> Axis {
        Axis::linear(self.names[1])
    }
}

fn rate_of_taps(mode: &ModeReport) -> Option<Hertz> {
    let of_mask = mode.mask.as_ref().and_then(|mask| mask.requirement.rate);
    of_mask.or(mode
        .sample_rate
        .map(|input| input * f64::from(mode.interpolate)))
}

/// A stretch of frequencies, and the gain that counts as 0 dB there.
struct PassBand {
    from: f64,
    to: f64,
    gain: f64,
}

pub(super) struct Curves<'a> {
    pub mode: &'a ModeReport,
    taps: Vec<Complex<f64>>,
    /// Where the response starts: at 0, or for complex taps half the sample rate below.
    lowest: f64,
    /// At even steps, of which each column has as many.
    gains: Vec<f64>,
    /// The middle of a mask's ripple, or else the peak.
    reference: f64,
    /// The rate at which the taps work, in the axis's unit.
    rate: f64,
}

impl<'a> Curves<'a> {
    pub fn of(mode: &'a ModeReport, axis: FrequencyAxis) -> Self {
        let real = mode.taps.iter().map(|&tap| tap as f64).collect_vec();
        let imaginary = mode.imaginary_taps.as_deref();
        let (lowest, gains) = match imaginary.filter(|taps| taps.iter().any(|&tap| tap != 0)) {
            None => (0.0, fine_gains(&real, mode)),
            Some(imaginary) => (-NYQUIST, two_sided_gains(mode, imaginary)),
        };
        let imaginary = imaginary.into_iter().flatten().chain(repeat(&0));
        let complex = |(real, &imaginary): (f64, &i64)| Complex::new(real, imaginary as f64);
        let taps = real.into_iter().zip(imaginary).map(complex).collect();
        let rate = rate_of_taps(mode).zip(axis.unit);
        Self {
            reference: mode
                .mask
                .as_ref()
                .map_or_else(|| peak(&gains), |mask| mask.gain_of_taps),
            rate: rate.map_or(1.0, |(rate, unit)| rate.0 / unit.0),
            mode,
            taps,
            lowest,
            gains,
        }
    }

    /// `frequency` is a fraction of the taps' rate.
    pub fn point(&self, frequency: f64, y: f64) -> DataPoint {
        let x = frequency * self.rate;
        DataPoint { x, y }
    }

    fn frequency(&self, step: usize, steps: usize) -> f64 {
        self.lowest + (NYQUIST - self.lowest) * step as f64 / steps as f64
    }

    pub fn whole(&self, floor: f64) -> Vec<DataPoint> {
        self.columns(&self.gains, self.reference, floor)
    }

    /// The same for the real taps, if there were any.
    pub fn ideal(&self) -> Option<Vec<DataPoint>> {
        let gains = fine_gains(self.mode.ideal.as_ref()?, self.mode);
        let reference = self.reference * peak(&gains) / peak(&self.gains);
        Some(self.columns(&gains, reference, FLOOR_DECIBELS))
    }

    fn columns(&self, gains: &[f64], reference: f64, floor: f64) -> Vec<DataPoint> {
        let steps = gains.len() - 1;
        let point = |(column, near): (usize, &[f64])| {
            let level = Decibels::of_ratio(peak(near) / reference);
            self.point(self.frequency(column, COLUMNS), level.0.max(floor))
        };
        gains
            .chunks(steps / COLUMNS)
            .enumerate()
            .map(point)
            .collect()
    }

    /// In decibels, a piece for each.
    pub fn pass_bands(&self) -> Vec<Vec<DataPoint>> {
        self.over_pass_bands(|band, frequency| {
            let gain = gain_at(&self.taps, frequency) * other_gain(self.mode, frequency);
            Decibels::of_ratio(gain / band.gain).0
        })
    }

    /// Over the pass bands.
    pub fn delays(&self) -> Vec<Vec<DataPoint>> {
        self.over_pass_bands(|_, frequency| group_delay_at(&self.taps, frequency) / self.rate)
    }

    fn over_pass_bands(&self, y: impl Fn(&PassBand, f64) -> f64) -> Vec<Vec<DataPoint>> {
        let bands = self.find_pass_bands();
        let all: f64 = bands.iter().map(|band| band.to - band.from).sum();
        let wanted = POINTS_PER_RIPPLE * all * self.taps.len() as f64;
        let (fewest, most) = POINTS_IN_PASS_BANDS.into_inner();
        let step = all / (wanted as usize).clamp(fewest, most) as f64;
        let piece = |band: &PassBand| {
            let steps = (((band.to - band.from) / step).ceil() as usize).max(1);
            let frequency =
                |at: usize| band.from + (band.to - band.from) * at as f64 / steps as f64;
            let frequencies = (0..=steps).map(frequency);
            frequencies
                .map(|frequency| self.point(frequency, y(band, frequency)))
                .collect()
        };
        bands.iter().map(piece).collect()
    }

    fn find_pass_bands(&self) -> Vec<PassBand> {
        if let Some(mask) = &self.mode.mask {
            let bands = mask.requirement.mask.bands.iter().map(|band| PassBand {
                from: band.from,
                to: band.to,
                gain: self.reference * band.limit.gain(),
            });
            return bands.filter(|band| band.gain > 0.0).collect();
        }
        let least = self.reference / PASS_BAND_DEPTH.ratio();
        let frequency = |step: usize| self.frequency(step, self.gains.len() - 1);
        let passing = self.gains.iter().positions(|&gain| gain >= least);
        let runs = passing
            .map(|step| (step, step))
            .coalesce(|run, next| match next.0 - run.1 {
                1 => Ok((run.0, next.1)),
                _ => Err((run, next)),
            });
        let band = |(first, last)| PassBand {
            from: frequency(first),
            to: frequency(last),
            gain: self.reference,
        };
        runs.map(band).collect()
    }
}

/// Of the CIC filter that the mode's mask covers too.
fn other_gain(mode: &ModeReport, frequency: f64) -> f64 {
    let mask = mode.mask.as_ref();
    mask.map_or(1.0, |report| report.requirement.mask.other_gain(frequency))
}

/// From 0 to half the sample rate.
fn fine_steps(mode: &ModeReport) -> usize {
    let ripples = NYQUIST * mode.taps.len() as f64;
    let steps = (POINTS_PER_RIPPLE * ripples) as usize;
    steps.next_power_of_two().max(COLUMNS)
}

/// Both ends are at half the sample rate.
fn two_sided_gains(mode: &ModeReport, imaginary: &[i64]) -> Vec<f64> {
    let steps = fine_steps(mode);
    let round = complex_magnitudes(&mode.taps, imaginary, 2 * steps);
    [&round[steps..], &round[..=steps]].concat()
}

fn fine_gains(taps: &[f64], mode: &ModeReport) -> Vec<f64> {
    let steps = fine_steps(mode);
    let gains = magnitudes(taps, steps + 1).into_iter().enumerate();
    let frequency = |step: usize| NYQUIST * step as f64 / steps as f64;
    gains
        .map(|(step, gain)| gain * other_gain(mode, frequency(step)))
        .collect()
}

fn peak(gains: &[f64]) -> f64 {
    gains.iter().copied().fold(f64::MIN_POSITIVE, f64::max)
}
