//! Modes whose outputs are on different scales, which no plot of their responses shows.

use crate::error::quoted;
use crate::report::build::ModeReport;
use crate::units::Decibels;

/// Filters that are meant to be equally loud differ by less.
const NOTICEABLE: Decibels = Decibels(3.0);

/// Real taps are scaled to fill their words, and integers beside them stay as they are. The note is
/// on the integer mode that is furthest from every real one.
pub(super) fn level_note(modes: &[ModeReport]) -> Option<String> {
    let is_integer = |mode: &&ModeReport| mode.fraction_bits == 0 && mode.ideal.is_none();
    let audible = modes.iter().filter(|mode| mode.peak_gain > 0.0);
    let (integers, reals): (Vec<_>, Vec<_>) = audible.partition(is_integer);
    let by_size = |a: &Step<'_>, b: &Step<'_>| a.decibels().abs().total_cmp(&b.decibels().abs());
    let to_nearest = |integer| {
        let steps = reals.iter().map(|&real| Step { integer, real });
        steps.min_by(by_size)
    };
    let step = integers
        .into_iter()
        .filter_map(to_nearest)
        .max_by(by_size)?;
    (step.decibels().abs() > NOTICEABLE.0).then(|| step.in_words())
}

struct Step<'a> {
    integer: &'a ModeReport,
    real: &'a ModeReport,
}

impl Step<'_> {
    fn decibels(&self) -> f64 {
        Decibels::of_ratio(self.integer.peak_gain / self.real.peak_gain).0
    }

    fn in_words(&self) -> String {
        let (integer, real) = (quoted(&self.integer.name), quoted(&self.real.name));
        let size = Decibels(self.decibels().abs());
        let side = if self.decibels() > 0.0 {
            "above"
        } else {
            "below"
        };
        format!(
            "Mode {integer} has integer taps, which are never rescaled, and comes out {size} {side} \
             {real}. A mode's own `shift` moves its level by 6 dB a bit."
        )
    }
}
