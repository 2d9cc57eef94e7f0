//! Which of several designs is the best. `build` and `explore` have no rule but this one.
//!
//! A design within the user's limits beats any that is not, and then one that meets the clock beats
//! any that is known to miss it. Then the lower price wins: the shares of the part's LUTs, DSP
//! blocks and block RAM, added up. Where the architecture is open, partial reconfiguration must also
//! be a clear gain.

use std::cmp::Ordering;
use std::fmt;

use crate::model::architecture::ArchitectureKind;
use crate::model::{DspLimit, Limits};
use crate::report::build::Figures;
use crate::units::{Seconds, counted, percent};

/// What a design saves against a rival.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gain {
    /// As a share of the rival's price.
    pub of_rival: f64,
    /// As a share of the part.
    pub of_part: f64,
}

impl Gain {
    /// Partial reconfiguration loses samples and needs a harder flow. It must save this much, by
    /// both measures, to be worth that.
    pub const CLEAR: Self = Self {
        of_rival: 0.25,
        of_part: 0.01,
    };

    pub fn new(limits: &Limits, design: &Figures, rival: &Figures) -> Self {
        let of_part = price(limits, rival) - price(limits, design);
        Self {
            of_rival: of_part / price(limits, rival),
            of_part,
        }
    }

    fn is_clear(self) -> bool {
        self.of_rival >= Self::CLEAR.of_rival && self.of_part >= Self::CLEAR.of_part
    }
}

/// As `25.0% of the filter's size, or 1.0% of the part`.
impl fmt::Display for Gain {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let of_part = percent(self.of_part);
        let of_rival = percent(self.of_rival);
        write!(
            formatter,
            "{of_rival} of the filter's size, or {of_part} of the part"
        )
    }
}

/// Why `chosen` was preferred to the smaller `reconfigured`, in sentences.
pub(crate) fn unclear_gain(limits: &Limits, reconfigured: &Figures, chosen: &Figures) -> String {
    let gain = Gain::new(limits, reconfigured, chosen);
    let lost = counted(reconfigured.dropped_samples, "sample");
    let of_rival = 100.0 * Gain::CLEAR.of_rival;
    let of_part = 100.0 * Gain::CLEAR.of_part;
    format!(
        "Partial reconfiguration would save {gain}, but lose up to {lost} at a switch. \
         To be chosen, it must save {of_rival}% of the filter and {of_part}% of the part."
    )
}

/// The DSP blocks that the filter may use; `None` for as many as the part has.
pub(crate) fn most_dsp(limits: &Limits) -> Option<u32> {
    let is_asked_for = limits.architecture == Some(ArchitectureKind::Dsp);
    match limits.dsp {
        DspLimit::Auto => None,
        DspLimit::Unstated | DspLimit::Blocks(0) if is_asked_for => None,
        DspLimit::Unstated => Some(0),
        DspLimit::Blocks(blocks) => Some(blocks),
    }
}

/// Blocks that the user has counted out for the filter cost nothing.
pub(super) fn price(limits: &Limits, figures: &Figures) -> f64 {
    match limits.dsp {
        DspLimit::Auto => figures.share,
        DspLimit::Unstated | DspLimit::Blocks(_) => figures.share_without_dsp,
    }
}

/// Whether it keeps to `dsp` and `bram`, however slowly it switches.
pub(crate) fn is_affordable(limits: &Limits, figures: &Figures) -> bool {
    let allows_dsp = most_dsp(limits).is_none_or(|most| figures.dsp <= most.into());
    allows_dsp && most_bram(limits).is_none_or(|most| figures.bram <= most)
}

/// In whole blocks; `None` for as many as the part has.
pub(crate) fn most_bram(limits: &Limits) -> Option<f64> {
    limits.half_brams.map(|halves| halves as f64 / 2.0)
}

pub(crate) fn is_within_limits(limits: &Limits, figures: &Figures) -> bool {
    is_affordable(limits, figures) && limits.allows_switch_time(figures.worst_switch_seconds)
}

/// Whether only its price could set the `rival` behind the `best`.
pub(crate) fn competes(limits: &Limits, rival: &Figures, best: &Figures) -> bool {
    is_within_limits(limits, rival) && (best.misses_clock() || !rival.misses_clock())
}

/// The better design is the lesser. Of those that switch too slowly, the nearest miss is the best.
pub(crate) fn by_preference(limits: &Limits, a: &Figures, b: &Figures) -> Ordering {
    let by_time = |a: Seconds, b: Seconds| a.0.total_cmp(&b.0);
    let affordable_first = is_affordable(limits, b).cmp(&is_affordable(limits, a));
    affordable_first
        .then(by_time(time_if_late(limits, a), time_if_late(limits, b)))
        .then(a.misses_clock().cmp(&b.misses_clock()))
        .then(price(limits, a).total_cmp(&price(limits, b)))
        .then(by_time(a.worst_switch_seconds, b.worst_switch_seconds))
        .then(a.dsp.cmp(&b.dsp))
}

/// The same between two ways to spend one budget of DSP blocks. It does not depend on whether the
/// budget was stated, so the flags of an explored design lead `build` to the same choice.
pub(super) fn by_preference_on_a_budget(limits: &Limits, a: &Figures, b: &Figures) -> Ordering {
    let on_a_budget = Limits {
        dsp: DspLimit::Blocks(u32::MAX),
        ..limits.clone()
    };
    by_preference(&on_a_budget, a, b)
}

/// Zero for every design that switches in time.
fn time_if_late(limits: &Limits, figures: &Figures) -> Seconds {
    if limits.allows_switch_time(figures.worst_switch_seconds) {
        Seconds(0.0)
    } else {
        figures.worst_switch_seconds
    }
}

/// The place of the best among the designs that are `eligible`; of equals, the first. It breaks
/// the limits only if all of them do.
pub(crate) fn best_of(
    limits: &Limits,
    designs: &[impl AsRef<Figures>],
    eligible: impl Fn(&Figures) -> bool,
) -> Option<usize> {
    let least = least_of(limits, designs, &eligible)?;
    let figures = designs[least].as_ref();
    if figures.regions == 0 || limits.architecture.is_some() {
        return Some(least);
    }
    let is_rival = |rival: &Figures| rival.regions == 0 && competes(limits, rival, figures);
    let rival = least_of(limits, designs, |rival| eligible(rival) && is_rival(rival));
    let is_nearly_as_good =
        |&rival: &usize| !Gain::new(limits, figures, designs[rival].as_ref()).is_clear();
    rival.filter(is_nearly_as_good).or(Some(least))
}

/// The same with no handicap for partial reconfiguration.
pub(crate) fn least_of(
    limits: &Limits,
    designs: &[impl AsRef<Figures>],
    eligible: impl Fn(&Figures) -> bool,
) -> Option<usize> {
    let all = designs.iter().map(AsRef::as_ref).enumerate();
    all.filter(|(_, figures)| eligible(figures))
        .min_by(|(_, a), (_, b)| by_preference(limits, a, b))
        .map(|(place, _)| place)
}

/// A part that has none of something is never asked for any.
pub(super) fn share(used: u64, on_the_part: u64) -> f64 {
    used as f64 / on_the_part.max(1) as f64
}
