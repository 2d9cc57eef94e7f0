//! Picks the weighed proposal to build, realises it thoroughly, and times it.

use super::clock::{clock_report, record_clock, time};
use super::preference::{best_of, by_preference_on_a_budget, most_bram, most_dsp};
use super::proposal::{Care, Proposal};
use super::realise::{Realised, Realiser, require_enough_blocks};
use super::scales::Fitting;
use super::workshop::Workshop;
use crate::error::{Attempt, Error, Result};
use crate::hardware::HardwareTiming;
use crate::model::Limits;
use crate::report::build::Figures;
use crate::units::counted;

/// The design to build, with all its netlists.
pub(crate) struct Chosen {
    /// Among those that it was chosen from.
    pub place: usize,
    pub realised: Realised,
    pub timing: HardwareTiming,
}

/// The best of the `designs`, which may still break the limits; `None` if there are none. Where the
/// architecture is open, each that comes to lead is timed, until one keeps its lead.
pub(crate) fn choose(
    workshop: &Workshop<'_>,
    designs: &mut [Fitting],
    realise: Realiser<'_>,
) -> Result<Option<Chosen>> {
    let limits = &workshop.design.limits;
    let clock_decides = limits.architecture.is_none();
    while let Some(place) = best_of(limits, designs, |_| true) {
        let leader = &mut designs[place];
        if clock_decides && leader.figures.meets_clock.is_none() {
            time(workshop, leader)?;
            continue;
        }
        let mut realised = finish(limits, &leader.proposal, realise)?.in_full(workshop)?;
        let asked = workshop.design.interface.clock;
        let timing = realised
            .hardware
            .timing(&workshop.design.target.device, asked);
        let clock = clock_report(&timing.clock, asked);
        record_clock(&mut realised.figures, &clock);
        // A thorough mapping may have other paths than the quick one.
        record_clock(&mut leader.figures, &clock);
        if !clock_decides || best_of(limits, designs, |_| true) == Some(place) {
            return Ok(Some(Chosen {
                place,
                realised,
                timing,
            }));
        }
    }
    Ok(None)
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
    if proposal.modules.len() <= 1 {
        return thorough;
    }
    let Ok(quick) = realise(proposal, Care::Quick).attempt()? else {
        return thorough;
    };
    let is_no_worse = |thorough: &Realised| {
        by_preference_on_a_budget(limits, &thorough.figures, &quick.figures).is_le()
    };
    Ok(thorough.ok().filter(is_no_worse).unwrap_or(quick))
}

/// `figures` are of the design that comes nearest.
pub(crate) fn require_within_limits(limits: &Limits, figures: &Figures) -> Result<()> {
    if let Some(allowed) = most_bram(limits).filter(|&allowed| figures.bram > allowed) {
        let needed = figures.bram;
        let short = counted(needed - allowed, "block RAM");
        return Err(Error::unmet(format!(
            "the filter is {short} short ({needed} needed, `bram` allows {allowed})"
        )));
    }
    let worst = figures.worst_switch_seconds;
    if let Some(limit) = limits.max_switch_time.filter(|&limit| worst > limit) {
        let over = worst - limit;
        return Err(Error::unmet(format!(
            "the slowest switch takes {worst} at best, {over} over the `max_switch_time` of {limit}"
        )));
    }
    require_enough_blocks(figures.dsp, most_dsp(limits))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flow::build::descent::cut_for;
    use crate::flow::build::realise::realiser;
    use crate::flow::build::sweep::{Purpose, Sweep};
    use crate::flow::build::testing::{assert_is_the_fault, failing, fault, misfit, with_starter};
    use crate::flow::build::weigh::weigh;
    use crate::model::architecture::Architecture;

    /// Finishes a cut with regions, and fails with `error` at one degree of care.
    fn finish_failing_at(failing_care: Care, error: fn() -> Error) -> Result<Realised> {
        let architecture = Architecture::Partial {
            level: 3,
            reuse: 0.0,
            dsp: 0,
        };
        with_starter(|workshop| {
            let realise = failing(workshop, |_, care| (care == failing_care).then_some(error));
            let proposal = cut_for(workshop, architecture)?;
            finish(&workshop.design.limits, &proposal, &realise)
        })
    }

    #[test]
    fn a_design_that_misses_the_clock_loses_unless_all_do() {
        with_starter(|workshop| {
            let realise = realiser(workshop, None);
            let sweep = Sweep::new(workshop, Purpose::Trial);
            let mut designs = weigh(sweep, &realise, &|_, _| {}).unwrap().fitting;
            let limits = &workshop.design.limits;
            let smallest = best_of(limits, &designs, |_| true).unwrap();

            designs[smallest].figures.meets_clock = Some(false);
            let chosen = choose(workshop, &mut designs, &realise).unwrap().unwrap();
            assert_ne!(chosen.place, smallest);
            assert_eq!(chosen.realised.figures.meets_clock, Some(true));
            let timed = designs
                .iter()
                .filter(|design| design.figures.max_clock_hertz.is_some());
            assert_eq!(timed.count(), 1);

            for design in &mut designs {
                design.figures.meets_clock = Some(false);
            }
            assert_eq!(best_of(limits, &designs, |_| true), Some(smallest));
        });
    }

    #[test]
    fn the_other_result_stands_in_for_one_that_does_not_fit_but_never_for_a_fault() {
        for care in [Care::Quick, Care::Thorough] {
            assert!(finish_failing_at(care, misfit).is_ok(), "{care:?}");
            assert_is_the_fault(finish_failing_at(care, fault));
        }
    }
}
