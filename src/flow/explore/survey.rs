//! Weighs the designs that `build` would, and keeps each different one once.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use index_vec::IndexVec;
use itertools::Itertools;
use rayon::prelude::*;

use super::notes::{Fates, Repeat};
use crate::error::{Attempt, Error, Result};
use crate::flow::build::{
    Chosen, Fitting, OnProgress, Purpose, Realiser, Sweep, Workshop, best_of, choose, finish,
    least_of, require_within_limits, time, weigh, with_remedy,
};
use crate::ids::id;
use crate::model::Limits;
use crate::report::build::Figures;

id! {
    /// A design's place in a [`Survey`], and so in the report.
    SurveyedId
}

pub(super) struct Survey {
    /// By architecture, and then by estimated size.
    pub designs: IndexVec<SurveyedId, Fitting>,
    pub recommended: Option<SurveyedId>,
    /// If nothing is recommended: why not, and what would help.
    pub refusal: Option<Error>,
    /// Why any design that the user might expect is missing.
    pub notes: Vec<String>,
}

impl Survey {
    pub fn new(
        workshop: &Workshop<'_>,
        realise: Realiser<'_>,
        progress: OnProgress<'_>,
    ) -> Result<Self> {
        let mut weighed = weigh(Sweep::new(workshop, Purpose::Survey), realise, progress)?;
        if weighed.fitting.is_empty() {
            return Err(with_remedy(workshop, &[], weighed.main_refusal())?);
        }
        let repeats = remove_repeats(&mut weighed.fitting);
        let mut designs = weighed.fitting;
        designs.sort_by_key(|design| (design.figures.architecture, design.figures.fabric_lut));
        time_all(workshop, &mut designs, progress)?;
        let fates = Fates {
            listed: &designs,
            repeats: &repeats,
            refused: &weighed.refused,
        };
        Ok(Self {
            notes: fates.notes(workshop),
            designs: designs.into(),
            recommended: None,
            refusal: None,
        })
    }

    /// Synthesis is slow, so only a few designs get it. They alone stay, if they still fit.
    pub fn recount_the_smallest(
        &mut self,
        limits: &Limits,
        realise: Realiser<'_>,
        progress: OnProgress<'_>,
    ) -> Result<()> {
        let smallest = self.smallest(limits);
        let recount_and_tell = |design: &&Fitting| {
            let outcome = recount(limits, design, realise);
            progress(1, smallest.len() as u64);
            outcome
        };
        let recounted: Vec<Option<Fitting>> = smallest
            .par_iter()
            .with_max_len(1)
            .map(recount_and_tell)
            .collect::<Result<_>>()?;
        self.designs = recounted.into_iter().flatten().collect();
        let note = "Only the best designs of each architecture, by estimate, \
                    were synthesised and are listed.";
        self.notes.push(note.to_owned());
        Ok(())
    }

    /// Of each architecture: its best design, and its best without DSP blocks.
    fn smallest(&self, limits: &Limits) -> Vec<&Fitting> {
        let designs = self.designs.as_raw_slice();
        let mut smallest = Vec::new();
        for own in designs.chunk_by(|a, b| a.figures.architecture == b.figures.architecture) {
            let best = least_of(limits, own, |_| true);
            let without_dsp = least_of(limits, own, |figures| figures.dsp == 0);
            let places = best.into_iter().chain(without_dsp).sorted().dedup();
            smallest.extend(places.map(|place| &own[place]));
        }
        smallest
    }

    /// Picks the best design, and realises it as `build` would. Its figures are then those that
    /// `build` will report. `None` if it is not within the limits.
    pub fn recommend(
        &mut self,
        workshop: &Workshop<'_>,
        realise: Realiser<'_>,
    ) -> Result<Option<Chosen>> {
        let limits = &workshop.design.limits;
        let Some(chosen) = choose(workshop, &mut self.designs.raw, realise)? else {
            let refusal = Error::unmet("by Yosys's counts, no design fits the part");
            return Err(refusal.help("choose a larger part"));
        };
        let best = SurveyedId::new(chosen.place);
        let figures = &chosen.realised.figures;
        self.designs[best].figures = figures.clone();
        if let Err(refusal) = require_within_limits(limits, figures) {
            self.refusal = Some(with_remedy(workshop, &self.designs.raw, refusal)?);
            return Ok(None);
        }
        self.recommended = Some(best);
        Ok(Some(chosen))
    }

    pub fn best(&self, limits: &Limits, eligible: impl Fn(&Figures) -> bool) -> Option<SurveyedId> {
        best_of(limits, &self.designs.raw, eligible).map(SurveyedId::new)
    }
}

fn time_all(
    workshop: &Workshop<'_>,
    designs: &mut [Fitting],
    progress: OnProgress<'_>,
) -> Result<()> {
    let steps = designs.len() as u64;
    designs
        .par_iter_mut()
        .with_max_len(1)
        .try_for_each(|design| {
            time(workshop, design)?;
            progress(1, steps);
            Ok(())
        })
}

/// All that a design costs. Less is better in each.
pub(super) fn costs(figures: &Figures) -> [f64; 7] {
    [
        figures.fabric_lut as f64,
        figures.dsp as f64,
        figures.bram,
        figures.stored_bits as f64,
        figures.worst_switch_seconds.0,
        figures.worst_switch_joules.0,
        figures.joules_per_sample.0,
    ]
}

/// Of the designs that cost the same in every way, the first stays.
fn remove_repeats(designs: &mut Vec<Fitting>) -> Vec<Repeat> {
    let mut first_with_costs = BTreeMap::new();
    let mut repeats = Vec::new();
    designs.retain(|design| {
        let architecture = design.figures.architecture;
        match first_with_costs.entry(costs(&design.figures).map(f64::to_bits)) {
            Entry::Vacant(new) => {
                new.insert(architecture);
                true
            }
            Entry::Occupied(first) => {
                repeats.push(Repeat {
                    architecture,
                    listed_as: *first.get(),
                });
                false
            }
        }
    });
    repeats
}

/// `None` if the design no longer fits.
fn recount(limits: &Limits, design: &Fitting, realise: Realiser<'_>) -> Result<Option<Fitting>> {
    let Ok(realised) = finish(limits, &design.proposal, realise).attempt()? else {
        return Ok(None);
    };
    let mut recounted = design.clone();
    recounted.figures = Figures {
        max_clock_hertz: design.figures.max_clock_hertz,
        meets_clock: design.figures.meets_clock,
        ..realised.figures
    };
    Ok(Some(recounted))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flow::build::testing::{assert_is_the_fault, failing, fault, misfit, with_starter};
    use crate::flow::build::{Care, Proposal, realiser};
    use crate::model::architecture::ArchitectureKind;

    const SILENT: OnProgress<'static> = &|_, _| {};

    fn for_kcm(error: fn() -> Error) -> impl Fn(&Proposal, Care) -> Option<fn() -> Error> {
        move |proposal, _| (proposal.architecture.kind() == ArchitectureKind::Kcm).then_some(error)
    }

    fn lists_kcm(survey: &Survey) -> bool {
        let mut designs = survey.designs.iter();
        designs.any(|design| design.figures.architecture == ArchitectureKind::Kcm)
    }

    #[test]
    fn an_architecture_that_does_not_fit_gets_a_note_and_a_fault_comes_out() {
        with_starter(|workshop| {
            let survey = |error| Survey::new(workshop, &failing(workshop, for_kcm(error)), SILENT);
            let notes = survey(misfit).unwrap().notes;
            assert!(
                notes.contains(&"`kcm` is left out: injected.".to_owned()),
                "{notes:?}"
            );
            assert_is_the_fault(survey(fault));
        });
    }

    #[test]
    fn a_recount_drops_what_no_longer_fits_and_a_fault_comes_out() {
        with_starter(|workshop| {
            let limits = &workshop.design.limits;
            let mut survey = Survey::new(workshop, &realiser(workshop, None), SILENT).unwrap();
            assert!(lists_kcm(&survey));
            let mut recount = |error| {
                survey.recount_the_smallest(limits, &failing(workshop, for_kcm(error)), SILENT)
            };
            assert_is_the_fault(recount(fault));
            recount(misfit).unwrap();
            assert!(!lists_kcm(&survey));
        });
    }
}
