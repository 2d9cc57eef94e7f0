//! Picks the weighed proposal to build, and realises it thoroughly.

use std::cmp::Ordering;

use itertools::Itertools;

use super::proposal::{Care, Proposal};
use super::realise::{Realised, Realiser};
use super::weigh::{Fitting, Refused, Weighed};
use crate::error::{Attempt, Error, Result};
use crate::model::Limits;
use crate::model::architecture::ArchitectureKind;
use crate::report::build::Figures;
use crate::units::Seconds;

/// The better design is the lesser: the one that switches in time, or else comes nearer to it; then
/// the one with less fabric, the faster switch, and fewer DSP blocks.
pub(crate) fn by_preference(limits: &Limits, a: &Figures, b: &Figures) -> Ordering {
    let by_time = |a: Seconds, b: Seconds| a.0.total_cmp(&b.0);
    by_time(time_if_late(limits, a), time_if_late(limits, b))
        .then(a.fabric_lut.cmp(&b.fabric_lut))
        .then(by_time(a.worst_switch_seconds, b.worst_switch_seconds))
        .then(a.dsp.cmp(&b.dsp))
}

/// Zero for every design that switches in time.
fn time_if_late(limits: &Limits, figures: &Figures) -> Seconds {
    if limits.allows_switch_time(figures.worst_switch_seconds) {
        Seconds(0.0)
    } else {
        figures.worst_switch_seconds
    }
}

pub(super) fn choose(
    limits: &Limits,
    weighed: &Weighed,
    realise: Realiser<'_>,
) -> Result<Realised> {
    let best = best_on_budget(limits, &weighed.fitting).or_else(|| best(limits, &weighed.fitting));
    let Some(best) = best else {
        return retry_thoroughly(limits, &weighed.refused, realise);
    };
    let realised = finish(limits, &best.proposal, realise)?;
    require_in_time(limits, realised)
}

fn best<'a>(limits: &Limits, all: impl IntoIterator<Item = &'a Fitting>) -> Option<&'a Fitting> {
    let all = all.into_iter();
    all.min_by(|a, b| by_preference(limits, &a.figures, &b.figures))
}

/// A DSP budget that the best cut for it uses is spent, even if that costs fabric. Only
/// `architecture: auto` may decline it.
fn best_on_budget<'a>(limits: &Limits, all: &'a [Fitting]) -> Option<&'a Fitting> {
    let has_budget = |fitting: &&Fitting| fitting.proposal.architecture.dsp_budget() > 0;
    let best = best(limits, all.iter().filter(has_budget))?;
    let must_spend = limits.architecture.is_some() && best.figures.dsp > 0;
    must_spend.then_some(best)
}

/// Realises a proposal as well as we can. The solvers minimise stand-ins for fabric and time, so
/// the quick result can be the better.
pub(crate) fn finish(
    limits: &Limits,
    proposal: &Proposal,
    realise: Realiser<'_>,
) -> Result<Realised> {
    let thorough = realise(proposal, Care::Thorough).attempt()?;
    // With nothing to map or place, care makes no difference.
    if proposal.modules.is_empty() {
        return thorough;
    }
    let Ok(quick) = realise(proposal, Care::Quick).attempt()? else {
        return thorough;
    };
    match thorough {
        Ok(thorough) if by_preference(limits, &thorough.figures, &quick.figures).is_le() => {
            Ok(thorough)
        }
        _ => Ok(quick),
    }
}

/// A crowded die may defeat the quick placer and not the exact one, so one cut of each level gets
/// another try. If none fits, the coarsest says what is short.
fn retry_thoroughly(
    limits: &Limits,
    refused: &[Refused],
    realise: Realiser<'_>,
) -> Result<Realised> {
    let proposals = refused.iter().map(|refused| &refused.proposal);
    let mut first_reason = None;
    for proposal in proposals.dedup_by(|a, b| share_a_level(a, b)) {
        let outcome = realise(proposal, Care::Thorough)
            .and_then(|realised| require_in_time(limits, realised));
        match outcome.attempt()? {
            Ok(realised) => return Ok(realised),
            Err(reason) => first_reason = first_reason.or(Some(reason)),
        }
    }
    Err(first_reason.unwrap_or_else(|| Error::internal("nothing was tried")))
}

fn share_a_level(a: &Proposal, b: &Proposal) -> bool {
    let level = a.architecture.level();
    level.is_some() && level == b.architecture.level()
}

fn require_in_time(limits: &Limits, realised: Realised) -> Result<Realised> {
    let figures = &realised.figures;
    match limits.max_switch_time {
        Some(limit) if figures.worst_switch_seconds > limit => Err(too_slow(figures, limit)),
        _ => Ok(realised),
    }
}

fn too_slow(figures: &Figures, limit: Seconds) -> Error {
    let worst = figures.worst_switch_seconds;
    let over = worst - limit;
    let cause = format!(
        "the slowest switch takes {worst} at best, {over} over the `max_switch_time` of {limit}"
    );
    let remedy = if figures.architecture == ArchitectureKind::Partial {
        "use `reuse: auto` and `level: auto`, give `dsp` blocks, \
         or set `reset_after_reconfig: false` for smaller bitstreams"
    } else {
        "use `architecture: auto` and `table_loaders: auto`, or a faster `clock`"
    };
    Error::unmet(cause).help(remedy)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flow::build::sweep::Sweep;
    use crate::flow::build::testing::{assert_is_the_fault, failing, fault, misfit, with_starter};
    use crate::flow::build::weigh::weigh;
    use crate::flow::build::workshop::Workshop;

    /// What the weighing gives if every proposal fits, or if none does.
    fn weighed(workshop: &Workshop<'_>, any_fits: bool) -> Weighed {
        let sweep = Sweep::within(&workshop.design.limits);
        let realise = failing(workshop, |_, _| !any_fits, misfit);
        weigh(workshop, &sweep, &realise, &|_, _| {}).unwrap()
    }

    /// Chooses among proposals that fit, and fails with `error` at one degree of care.
    fn choose_failing_at(failing_care: Care, error: fn() -> Error) -> Result<Realised> {
        with_starter(|workshop| {
            let any_fits = true;
            let realise = failing(workshop, |_, care| care == failing_care, error);
            choose(
                &workshop.design.limits,
                &weighed(workshop, any_fits),
                &realise,
            )
        })
    }

    /// Chooses among proposals that were all refused, and fails the first with `error`.
    fn retry_failing_the_first(error: fn() -> Error) -> Result<Realised> {
        with_starter(|workshop| {
            let any_fits = false;
            let weighed = weighed(workshop, any_fits);
            let first = weighed.refused[0].proposal.architecture;
            let realise = failing(workshop, |tried, _| tried.architecture == first, error);
            choose(&workshop.design.limits, &weighed, &realise)
        })
    }

    #[test]
    fn the_other_result_stands_in_for_one_that_does_not_fit_but_never_for_a_fault() {
        for care in [Care::Quick, Care::Thorough] {
            assert!(choose_failing_at(care, misfit).is_ok(), "{care:?}");
            assert_is_the_fault(choose_failing_at(care, fault));
        }
    }

    #[test]
    fn a_retry_goes_on_past_what_does_not_fit_but_never_past_a_fault() {
        assert!(retry_failing_the_first(misfit).is_ok());
        assert_is_the_fault(retry_failing_the_first(fault));
    }
}
