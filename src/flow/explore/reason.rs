//! Why a design is recommended, in sentences.

use crate::flow::build::{
    Gain, competes, is_affordable, is_within_limits, least_of, most_dsp, unclear_gain,
};
use crate::model::Design;
use crate::model::architecture::ArchitectureKind;
use crate::report::build::Figures;
use crate::report::explore::ExploredDesign;
use crate::units::{counted, listed, percent};

/// Each is a sentence or two.
pub(super) fn reasons(
    design: &Design,
    best: &ExploredDesign,
    all: &[ExploredDesign],
) -> Vec<String> {
    let advice = Advice {
        design,
        best: &best.figures,
        all,
    };
    let mut sentences = vec![advice.rule()];
    sentences.extend(advice.smaller_but_slow());
    sentences.extend(advice.on_reconfiguration());
    sentences.extend(advice.runner_up());
    sentences.extend(advice.with_idle_blocks());
    sentences.extend(advice.beyond_the_limits());
    sentences.extend(repaid(best));
    sentences
}

/// `None` unless some designs are within the limits, and all of those miss the clock.
pub(super) fn missed_clock(design: &Design, all: &[ExploredDesign]) -> Option<String> {
    let within_limits = all.iter().filter(|rival| rival.within_limits);
    let timed = within_limits.filter_map(|rival| Some((rival.figures.max_clock_hertz?, rival)));
    let (highest, fastest) = timed.max_by(|(a, _), (b, _)| a.0.total_cmp(&b.0))?;
    let asked = design.interface.clock.megahertz();
    let flags = &fastest.flags;
    let warning = format!(
        "No design within the limits is expected to meet the clock of {asked} MHz, so the \
         smallest is recommended. The fastest is `{flags}`, at about {highest}."
    );
    fastest.figures.misses_clock().then_some(warning)
}

struct Advice<'a> {
    design: &'a Design,
    best: &'a Figures,
    all: &'a [ExploredDesign],
}

impl Advice<'_> {
    /// Of the designs within the limits, which meet the clock if the best does.
    fn least(&self, eligible: impl Fn(&Figures) -> bool) -> Option<&Figures> {
        let limits = &self.design.limits;
        let is_rival = |rival: &Figures| competes(limits, rival, self.best) && eligible(rival);
        least_of(limits, self.all, is_rival).map(|place| &self.all[place].figures)
    }

    /// The smaller design with regions that the best was preferred to.
    fn declined(&self) -> Option<&Figures> {
        let least = self.least(|_| true)?;
        (least.regions > 0 && self.best.regions == 0).then_some(least)
    }

    fn rule(&self) -> String {
        let limits = &self.design.limits;
        let mut terms = Vec::new();
        if let Some(blocks) = most_dsp(limits) {
            terms.push(format!("at most {}", counted(blocks, "DSP block")));
        }
        terms.extend(
            limits
                .max_switch_time
                .map(|limit| format!("at most {limit} a switch")),
        );
        if self.smaller_but_slow().is_some() {
            terms.push(format!(
                "a clock of {} MHz",
                self.design.interface.clock.megahertz()
            ));
        }
        terms.extend(
            self.declined()
                .map(|_| "no partial reconfiguration".to_owned()),
        );
        let terms = if terms.is_empty() {
            String::new()
        } else {
            format!(" with {}", listed(&terms))
        };
        let measure = match most_dsp(limits) {
            Some(_) => "the least fabric",
            None => "the smallest share of the part",
        };
        let grant = match most_dsp(limits) {
            Some(1..) => " The blocks that you grant count as free.",
            _ => "",
        };
        format!(
            "It takes {measure}{terms}: {}.{grant}",
            self.costs(self.best)
        )
    }

    /// The design that would be preferred if it met the clock.
    fn smaller_but_slow(&self) -> Option<String> {
        let limits = &self.design.limits;
        let is_slow = |rival: &Figures| rival.misses_clock() && is_within_limits(limits, rival);
        let slow = &self.all[least_of(limits, self.all, is_slow)?].figures;
        let is_smaller = Gain::new(limits, slow, self.best).of_part > 0.0;
        let name = slow.circuit();
        let highest = slow.max_clock_hertz?;
        (is_smaller && !self.best.misses_clock())
            .then(|| format!("`{name}` would be smaller, but reaches only about {highest}."))
    }

    fn on_reconfiguration(&self) -> Option<String> {
        let limits = &self.design.limits;
        if self.best.regions == 0 {
            return Some(unclear_gain(limits, self.declined()?, self.best));
        }
        let lost = counted(self.best.dropped_samples, "sample");
        let cost = format!("It loses up to {lost} at a switch, and needs Vivado's DFX flow.");
        let Some(rival) = self.least(|rival| rival.regions == 0) else {
            let cause =
                "Nothing without partial reconfiguration fits the part, the limits and the clock.";
            return Some(format!("{cause} {cost}"));
        };
        let gain = Gain::new(limits, self.best, rival);
        let name = rival.circuit();
        Some(format!(
            "Partial reconfiguration saves {gain}, against `{name}`, the best design without it. \
             {cost}"
        ))
    }

    fn runner_up(&self) -> Option<String> {
        let is_other = |rival: &Figures| rival.circuit() != self.best.circuit();
        let next = self.least(|rival| is_other(rival) && rival.regions == 0)?;
        let costs = self.costs(next);
        Some(format!("Next comes `{}`, with {costs}.", next.circuit()))
    }

    /// Only the user knows whether anything else wants the DSP blocks.
    fn with_idle_blocks(&self) -> Option<String> {
        let on_blocks = self.least(|rival| rival.circuit() == ArchitectureKind::Dsp.to_string())?;
        let are_priced = most_dsp(&self.design.limits).is_none();
        let frees_fabric = on_blocks.share_without_dsp < self.best.share_without_dsp;
        let blocks = on_blocks.dsp;
        let luts = counted(on_blocks.fabric_lut, "LUT");
        (are_priced && frees_fabric).then(|| {
            format!(
                "If DSP blocks would otherwise lie idle, say so with `dsp: {blocks}`: \
                 the `dsp` architecture needs only {luts} beside them."
            )
        })
    }

    /// What the user's own budget of blocks has ruled out, if it would take less of the part.
    fn beyond_the_limits(&self) -> Option<String> {
        let limits = &self.design.limits;
        let all = self.all.iter().map(|design| &design.figures);
        let ruled_out = all.filter(|rival| !is_affordable(limits, rival));
        let rival = ruled_out.min_by(|a, b| a.share.total_cmp(&b.share))?;
        let costs = self.costs(rival);
        let name = rival.circuit();
        (rival.share < self.best.share)
            .then(|| format!("With more blocks than the design allows, `{name}` takes {costs}."))
    }

    fn costs(&self, figures: &Figures) -> String {
        let size = figures.size_in_words();
        let share = percent(figures.share);
        let switch = if self.design.filter.modes.len() == 1 {
            String::new()
        } else if figures.switches_in_a_clock() {
            ", switching in one clock".to_owned()
        } else if figures.regions > 0 {
            format!(", switching in {}", figures.worst_switch_seconds)
        } else {
            let lost = counted(figures.dropped_samples, "sample");
            format!(", switching in {} ({lost})", figures.worst_switch_seconds)
        };
        format!("{size} ({share} of the part){switch}")
    }
}

fn repaid(best: &ExploredDesign) -> Option<String> {
    let samples = best.pays_from.energy.filter(|&samples| samples > 1.0)?;
    let samples = counted(samples as u64, "sample");
    Some(format!(
        "By the energy model, a switch is repaid once a mode has lasted {samples}."
    ))
}
