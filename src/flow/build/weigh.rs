//! Maps and places every proposal of a sweep quickly, to learn what each would cost.
//!
//! A proposal that does not fit is set aside with the reason. Any other error ends the weighing: a
//! fault must not pass for a design that is merely too large.

use rayon::prelude::*;

use super::proposal::{Care, Proposal};
use super::realise::Realiser;
use super::sweep::{Batch, Sweep};
use super::workshop::Workshop;
use crate::error::{Attempt, Error, Result};
use crate::model::architecture::ArchitectureKind;
use crate::report::build::Figures;

/// Hears of the steps just done, and of how many there are in all.
pub(crate) type OnProgress<'a> = &'a (dyn Fn(u64, u64) + Sync);

/// What came of a sweep. Both lists are in its order, however the threads ran.
#[derive(Debug, Default)]
pub(crate) struct Weighed {
    pub fitting: Vec<Fitting>,
    pub refused: Vec<Refused>,
}

/// A proposal that fits the part. It may still break the user's limits.
#[derive(Clone, Debug)]
pub(crate) struct Fitting {
    pub proposal: Proposal,
    pub figures: Figures,
}

/// A proposal that cannot be built, or for which the quick placer found no room.
#[derive(Debug)]
pub(crate) struct Refused {
    pub proposal: Proposal,
    pub reason: Error,
}

enum Outcome {
    Fitting(Fitting),
    Refused(Refused),
}

/// Each batch of the sweep is one step of `progress`.
pub(crate) fn weigh(
    workshop: &Workshop<'_>,
    sweep: &Sweep,
    realise: Realiser<'_>,
    progress: OnProgress<'_>,
) -> Result<Weighed> {
    let batches = sweep.batches(workshop);
    let weigh_and_tell = |batch| {
        let outcomes = weigh_batch(workshop, sweep, batch, realise);
        progress(1, batches.len() as u64);
        outcomes
    };
    // Batches are few and take very different times, so each is a task of its own.
    let by_batch: Vec<Vec<Outcome>> = batches
        .par_iter()
        .with_max_len(1)
        .map(weigh_and_tell)
        .collect::<Result<_>>()?;

    let mut weighed = Weighed::default();
    for outcome in by_batch.into_iter().flatten() {
        match outcome {
            Outcome::Fitting(fitting) => weighed.fitting.push(fitting),
            Outcome::Refused(refused) => weighed.refused.push(refused),
        }
    }
    if sweep.architecture.is_none() {
        let fitting = &mut weighed.fitting;
        fitting.retain(|fitting| earns_its_name(workshop, &fitting.figures));
    }
    Ok(weighed)
}

fn weigh_batch(
    workshop: &Workshop<'_>,
    sweep: &Sweep,
    batch: &Batch,
    realise: Realiser<'_>,
) -> Result<Vec<Outcome>> {
    sweep
        .proposals(workshop, batch)?
        .into_par_iter()
        .map(|proposal| weigh_proposal(proposal, realise))
        .collect()
}

/// Only the figures are kept; the netlists of a whole sweep would not fit in memory.
fn weigh_proposal(proposal: Proposal, realise: Realiser<'_>) -> Result<Outcome> {
    Ok(match realise(&proposal, Care::Quick).attempt()? {
        Ok(realised) => Outcome::Fitting(Fitting {
            proposal,
            figures: realised.figures,
        }),
        Err(reason) => Outcome::Refused(Refused { proposal, reason }),
    })
}

/// Beside other architectures, a design must be what its name says: `partial` without regions is
/// `fused`, and `fused` with all its products on DSP blocks is `dsp`.
fn earns_its_name(workshop: &Workshop<'_>, figures: &Figures) -> bool {
    match figures.architecture {
        ArchitectureKind::Partial => figures.regions > 0,
        ArchitectureKind::Fused => figures.dsp == 0 || figures.dsp < workshop.dsp_needed().into(),
        _ => true,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flow::build::testing::{assert_is_the_fault, failing, fault, misfit, with_starter};

    /// Weighs every architecture, and fails `kcm` with `error`.
    fn weigh_failing_kcm(error: fn() -> Error) -> Result<Weighed> {
        let is_kcm = |proposal: &Proposal, _| proposal.architecture.kind() == ArchitectureKind::Kcm;
        with_starter(|workshop| {
            let sweep = Sweep::within(&workshop.design.limits);
            let realise = failing(workshop, is_kcm, error);
            weigh(workshop, &sweep, &realise, &|_, _| {})
        })
    }

    #[test]
    fn a_proposal_that_does_not_fit_is_set_aside_with_the_reason() {
        let weighed = weigh_failing_kcm(misfit).unwrap();
        assert!(!weighed.fitting.is_empty());
        let has_our_reason = |refused: &Refused| refused.reason.cause() == misfit().cause();
        assert!(weighed.refused.iter().any(has_our_reason));
    }

    #[test]
    fn a_fault_in_one_proposal_ends_the_weighing() {
        assert_is_the_fault(weigh_failing_kcm(fault));
    }
}
