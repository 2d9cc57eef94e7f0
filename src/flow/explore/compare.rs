//! Sets the surveyed designs beside each other: which are beaten by none, when their switches are
//! repaid, and which takes the least energy.

use std::iter::{successors, zip};

use itertools::Itertools;

use super::reason::{missed_clock, reasons};
use super::survey::{Survey, SurveyedId, costs};
use crate::cost::RunningCost;
use crate::error::Error;
use crate::flow::build::{
    Fitting, Workshop, is_affordable, is_within_limits, least_of, most_bram, most_dsp,
};
use crate::model::spectral_mask::TapGoal;
use crate::report::build::{CountSource, Figures};
use crate::report::explore::{
    EnergyLeader, ExploreReport, ExploredDesign, PaysFrom, Recommendation,
};
use crate::units::{Joules, Seconds};

const ENERGY_CAVEAT: &str = "Energy is a model, fitted to Möller's Virtex-6 figures; \
                             use it to compare designs, not to size a supply.";

/// Makes a whole command line of the flags that ask for a design.
pub(crate) type BuildCommand<'a> = &'a dyn Fn(&str) -> String;

pub(super) fn compare(
    workshop: &Workshop<'_>,
    survey: &Survey,
    counts: CountSource,
    command: BuildCommand<'_>,
) -> ExploreReport {
    let design = workshop.design;
    let contenders = Contenders { workshop, survey };
    let limits = &design.limits;
    let reference = contenders.reference();
    let without_dsp = survey.best(limits, |figures| figures.dsp == 0);
    let blocks_on_the_part = design.target.device.usable().dsp as u32;
    let designs: Vec<ExploredDesign> = survey
        .designs
        .iter()
        .map(|surveyed| contenders.judge(surveyed, reference))
        .collect();
    let recommendation = survey.recommended.map(|id| {
        let best = &designs[id.index()];
        let points = reasons(design, best, &designs);
        Recommendation {
            design: id.index(),
            figures: best.figures.clone(),
            reason: points.join(" "),
            points,
            command: command(&best.flags),
        }
    });
    let mut notes = survey.notes.clone();
    notes.extend(limits.taps_for.map(same_taps_note));
    notes.push(ENERGY_CAVEAT.to_owned());
    ExploreReport {
        name: design.name.clone(),
        device: design.target.device.part.clone(),
        counts,
        dsp_limit: most_dsp(limits).unwrap_or(blocks_on_the_part),
        dsp_auto: most_dsp(limits).is_none(),
        bram_limit: most_bram(limits),
        max_switch_seconds: design.limits.max_switch_time,
        clock_hertz: design.interface.clock,
        warnings: missed_clock(design, &designs).into_iter().collect(),
        recommendation,
        refusal: survey.refusal.as_ref().map(refusal_in_words),
        best_without_dsp: without_dsp.map(SurveyedId::index),
        best_in_one_clock: reference.map(SurveyedId::index),
        reference: reference.map(SurveyedId::index),
        least_energy: contenders.energy_leaders(),
        designs,
        notes,
    }
}

fn same_taps_note(goal: TapGoal) -> String {
    format!(
        "All designs have the same taps, which were chosen for `{goal}`. Without --taps-for, \
         `build` chooses taps for its own architecture, which may then be smaller."
    )
}

fn refusal_in_words(refusal: &Error) -> String {
    let mut parts = std::iter::once(refusal.cause()).chain(refusal.remedy());
    parts.join("; ")
}

/// The designs that compete.
struct Contenders<'a> {
    workshop: &'a Workshop<'a>,
    survey: &'a Survey,
}

/// From this many samples in each mode, a design takes the least energy.
#[derive(Clone, Copy)]
struct Lead {
    from_samples: f64,
    leader: SurveyedId,
}

impl Contenders<'_> {
    fn figures(&self, design: SurveyedId) -> &Figures {
        &self.survey.designs[design].figures
    }

    /// Those within the limits on blocks, however slowly they switch.
    fn affordable(&self) -> impl Iterator<Item = SurveyedId> {
        let limits = &self.workshop.design.limits;
        let all = self.survey.designs.indices();
        all.filter(|&design| is_affordable(limits, self.figures(design)))
    }

    /// What one would build without reconfiguring: the best design that switches in a clock.
    fn reference(&self) -> Option<SurveyedId> {
        let limits = &self.workshop.design.limits;
        self.survey.best(limits, |figures| {
            figures.switches_in_a_clock() && is_affordable(limits, figures)
        })
    }

    fn judge(&self, design: &Fitting, reference: Option<SurveyedId>) -> ExploredDesign {
        let figures = &design.figures;
        let mut rivals = self.survey.designs.iter();
        let pays_from = reference.map(|reference| self.pays_from(figures, self.figures(reference)));
        ExploredDesign {
            architecture: design.as_it_came_out(),
            figures: figures.clone(),
            pareto: !rivals.any(|rival| beats(&rival.figures, figures)),
            best_of_its_kind: self.is_best_of_its_kind(figures),
            within_limits: is_within_limits(&self.workshop.design.limits, figures),
            pays_from: pays_from.unwrap_or_default(),
            flags: flags(design, self.workshop.design.limits.taps_for),
        }
    }

    fn is_best_of_its_kind(&self, design: &Figures) -> bool {
        let limits = &self.workshop.design.limits;
        let is_alike = |rival: &Figures| rival.circuit() == design.circuit();
        let best = least_of(limits, &self.survey.designs.raw, is_alike);
        best.is_some_and(|best| costs(self.figures(SurveyedId::new(best))) == costs(design))
    }

    fn pays_from(&self, design: &Figures, reference: &Figures) -> PaysFrom {
        let period = self.sample_period();
        PaysFrom {
            energy: energy(design).break_even(energy(reference)),
            area_time: area_time(design, period).break_even(area_time(reference, period)),
        }
    }

    fn sample_period(&self) -> Seconds {
        let interface = &self.workshop.design.interface;
        let clocks = self.workshop.circuits.clocks_per_sample();
        let samples = f64::from(self.workshop.design.filter.beat.samples);
        match interface.fastest_rate().sample_rate {
            Some(rate) => rate.time_of(1),
            None => interface.clock.time_of(clocks.into()) / samples,
        }
    }

    /// From a single sample in each mode up, each leader until it is overtaken.
    fn energy_leaders(&self) -> Vec<EnergyLeader> {
        let leads = successors(self.first_lead(), |&lead| self.next_lead(lead));
        let reported = |lead: Lead| EnergyLeader {
            from_samples: lead.from_samples,
            design: lead.leader.index(),
        };
        leads.map(reported).collect()
    }

    fn first_lead(&self) -> Option<Lead> {
        let for_one_sample = |&design: &SurveyedId| -> Joules {
            let figures = self.figures(design);
            figures.worst_switch_joules + figures.joules_per_sample
        };
        let cheaper = |a: &_, b: &_| for_one_sample(a).0.total_cmp(&for_one_sample(b).0);
        Some(Lead {
            from_samples: 1.0,
            leader: self.affordable().min_by(cheaper)?,
        })
    }

    /// The first design to overtake; of several at once, the one that then draws away.
    fn next_lead(&self, lead: Lead) -> Option<Lead> {
        let overtaking = self
            .affordable()
            .filter_map(|rival| self.overtaking(rival, lead.leader));
        let per_sample = |lead: &Lead| self.figures(lead.leader).joules_per_sample.0;
        overtaking.min_by(|a, b| {
            let sooner = a.from_samples.total_cmp(&b.from_samples);
            sooner.then(per_sample(a).total_cmp(&per_sample(b)))
        })
    }

    fn overtaking(&self, rival: SurveyedId, leader: SurveyedId) -> Option<Lead> {
        Some(Lead {
            from_samples: energy(self.figures(rival)).break_even(energy(self.figures(leader)))?,
            leader: rival,
        })
    }
}

/// As good in every cost, and better in one.
fn beats(rival: &Figures, design: &Figures) -> bool {
    let rival = costs(rival);
    let design = costs(design);
    rival != design && zip(rival, design).all(|(rival, design)| rival <= design)
}

fn energy(figures: &Figures) -> RunningCost {
    RunningCost {
        per_switch: figures.worst_switch_joules.0,
        per_sample: figures.joules_per_sample.0,
    }
}

/// LUTs times the time that they are held.
fn area_time(figures: &Figures, sample_period: Seconds) -> RunningCost {
    let luts = figures.fabric_lut as f64;
    RunningCost {
        per_switch: luts * figures.worst_switch_seconds.0,
        per_sample: luts * sample_period.0,
    }
}

/// Every key of a design file is also a flag of `build`. Without the `goal`, it would choose other
/// taps for another architecture.
fn flags(design: &Fitting, goal: Option<TapGoal>) -> String {
    let goal = goal.map(|goal| ("taps_for", goal.to_string()));
    let keys = design.design_keys().into_iter().chain(goal);
    keys.map(|(key, value)| format!("--{} {value}", key.replace('_', "-")))
        .join(" ")
}
