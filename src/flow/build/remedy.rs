//! What to change in a design that was refused. Each change is tried, and named only if some
//! design then fits the part and keeps to the limits.

use itertools::Itertools;
use strum::VariantArray;

use super::change::Change;
use super::preference::{best_of, is_within_limits};
use super::realise::realiser;
use super::scales::Fitting;
use super::sweep::{Purpose, Sweep};
use super::weigh::weigh;
use super::workshop::Workshop;
use crate::device::Device;
use crate::error::{Error, Result};
use crate::input::device;
use crate::model::Limits;
use crate::model::architecture::ArchitectureKind;
use crate::report::build::Figures;
use crate::units::Hertz;

/// Each takes a search of its own, and a refusal should come soon.
const MOST_REMEDIES: usize = 2;
/// How many sample rates with few enough DSP blocks are tried.
const MOST_RATES_TRIED: usize = 3;
/// Each part that is tried has this many times the LUTs of the last.
const PART_GROWTH: f64 = 1.9;
const NO_REMEDY: &str = "no other architecture, limit, sample rate or part of the family was found \
                         to help: use fewer taps, channels or bits, or a part with what is short";

/// `refusal`, with what would help. Whatever is `fitting` breaks the limits.
pub(crate) fn with_remedy(
    workshop: &Workshop<'_>,
    fitting: &[Fitting],
    refusal: Error,
) -> Result<Error> {
    let finder = RemedyFinder { workshop };
    let nearest = best_of(&workshop.design.limits, fitting, |_| true);
    let nearest = nearest.map(|nearest| &fitting[nearest].figures);
    let mut remedies = Vec::new();
    if let Some(nearest) = nearest {
        remedies.extend(finder.first_that_works(finder.looser_limits(nearest))?);
    }
    remedies.extend(finder.first_that_works(finder.wider_searches())?);
    remedies.dedup();
    if remedies.len() < MOST_REMEDIES && nearest.is_none() {
        remedies.extend(finder.first_that_works(finder.larger_parts())?);
    }
    if remedies.len() < MOST_REMEDIES && nearest.is_none() {
        remedies.extend(finder.first_that_works(finder.slower_rates())?);
    }
    if remedies.is_empty() {
        return Ok(refusal.help(NO_REMEDY));
    }
    Ok(refusal.help(remedies.join("; or ")))
}

/// Refuses regions on a part that cannot reconfigure them, with the architectures that work there.
/// It comes after the search, since `partial` is of use on such a part where it needs no region.
pub(super) fn require_regions_possible(workshop: &Workshop<'_>, chosen: &Figures) -> Result<()> {
    let supported = workshop
        .design
        .target
        .device
        .require_partial_reconfiguration();
    let Some(refusal) = supported.err().filter(|_| chosen.regions > 0) else {
        return Ok(());
    };
    let working = RemedyFinder { workshop }.other_architectures()?;
    if working.is_empty() {
        return Err(with_remedy(workshop, &[], refusal)?);
    }
    Err(refusal.help(format!(
        "set `architecture` to auto, or to one that needs none and fits: {}",
        working.join("; ")
    )))
}

struct RemedyFinder<'a> {
    workshop: &'a Workshop<'a>,
}

impl RemedyFinder<'_> {
    fn unchanged(&self) -> Change {
        Change::none(self.workshop.design)
    }

    /// Each that fits without regions, with its size.
    fn other_architectures(&self) -> Result<Vec<String>> {
        let kinds = ArchitectureKind::VARIANTS.iter().copied();
        let mut working = Vec::new();
        for kind in kinds.filter(|&kind| kind != ArchitectureKind::Partial) {
            let mut change = self.unchanged().architecture(Some(kind));
            change.design.limits.reuse = None;
            if let Some(figures) = self.try_out(&change)? {
                working.push(format!("{kind} takes about {}", figures.size_in_words()));
            }
        }
        Ok(working)
    }

    /// The limits that the `nearest` design keeps.
    fn looser_limits(&self, nearest: &Figures) -> Vec<Change> {
        let limits = &self.workshop.design.limits;
        let mut change = self.unchanged();
        if !limits.allows_switch_time(nearest.worst_switch_seconds) {
            change = change.switch_time(nearest.worst_switch_seconds);
        }
        vec![
            change.clone(),
            change.clone().open_dsp(),
            change.open_bram(),
        ]
    }

    /// From those that keep most of what the user chose.
    fn wider_searches(&self) -> Vec<Change> {
        let same_architecture = self.unchanged().open_parameters();
        let any_architecture = self.unchanged().architecture(None).open_parameters();
        let everything = any_architecture.clone().open_dsp();
        vec![
            same_architecture.clone(),
            self.unchanged().open_dsp(),
            self.unchanged().open_bram(),
            same_architecture.open_dsp(),
            self.unchanged().architecture(None),
            any_architecture,
            everything.clone(),
            everything.open_bram(),
        ]
    }

    /// Of the same family and kind, so that all other keys still hold. Cells to keep out of would
    /// mean something else on another die.
    fn larger_parts(&self) -> Vec<Change> {
        let target = &self.workshop.design.target;
        if !target.avoid.is_empty() {
            return Vec::new();
        }
        let is_alike = |part: &Device| {
            part.has_processor() == target.device.has_processor()
                && part.is_stacked() == target.device.is_stacked()
                && (part.can_reconfigure() || !target.device.can_reconfigure())
        };
        let parts = device::all_of(target.device.family).into_iter();
        let mut by_size = parts.filter(is_alike).collect_vec();
        by_size.sort_by_cached_key(|part| part.usable().lut);
        // A die's first part of a size is the usual one, and not that of a card.
        by_size.dedup_by_key(|part| part.usable().lut);
        let mut changes = Vec::new();
        let mut last_luts = target.device.usable().lut;
        for (place, part) in by_size.iter().enumerate() {
            let luts = part.usable().lut;
            let is_largest = place + 1 == by_size.len() && luts > last_luts;
            if is_largest || luts as f64 >= PART_GROWTH * last_luts as f64 {
                changes.push(self.unchanged().part(part));
                last_luts = luts;
            }
        }
        changes
    }

    /// The next lower rate as it is, and then those at which DSP blocks could do it all.
    fn slower_rates(&self) -> Vec<Change> {
        let design = self.workshop.design;
        // At another rate, a mask in hertz would call for other taps, or for none.
        let mut masks = design
            .filter
            .modes
            .iter()
            .flat_map(|mode| &mode.requirement);
        if masks.any(|mask| mask.rate.is_some()) {
            return Vec::new();
        }
        let fastest = design.interface.fastest_rate().clocks_per_sample;
        let samples = f64::from(design.filter.beat.samples);
        let halved = design.interface.clock * samples / (2.0 * f64::from(fastest));
        let rates = round_rates_from(halved);
        let as_it_is = rates
            .first()
            .map(|&rate| self.unchanged().sample_rate(rate));

        let on_dsp = |&rate: &Hertz| {
            let change = self.unchanged().open_dsp().open_bram();
            change
                .architecture(Some(ArchitectureKind::Dsp))
                .sample_rate(rate)
        };
        let blocks = design.target.device.usable().dsp as f64;
        let enough_for_dsp = halved * (2.0 * blocks / f64::from(self.workshop.dsp_needed()));
        let lacks_blocks = f64::from(self.workshop.dsp_needed()) > blocks;
        let could_help = |rate: &&Hertz| lacks_blocks && **rate <= enough_for_dsp;
        let slow_enough = rates.iter().filter(could_help);
        let on_dsp = slow_enough.take(MOST_RATES_TRIED).map(on_dsp);
        as_it_is.into_iter().chain(on_dsp).collect()
    }

    /// In words.
    fn first_that_works(&self, changes: Vec<Change>) -> Result<Option<String>> {
        let real = changes.into_iter().filter(|change| !change.keys.is_empty());
        for change in real.unique_by(|change| change.keys.clone()) {
            if let Some(figures) = self.try_out(&change)? {
                return Ok(Some(change.in_words(&figures)));
            }
        }
        Ok(None)
    }

    fn try_out(&self, change: &Change) -> Result<Option<Figures>> {
        let limits = &change.design.limits;
        if change.alters_hardware {
            Workshop::with(&change.design, |workshop| best_within(workshop, limits))
        } else {
            best_within(self.workshop, limits)
        }
    }
}

fn best_within(workshop: &Workshop<'_>, limits: &Limits) -> Result<Option<Figures>> {
    let mut sweep = Sweep::new(workshop, Purpose::Trial);
    sweep.limits = limits;
    let fitting = weigh(sweep, &realiser(workshop, None), &|_, _| {})?.fitting;
    let best = best_of(limits, &fitting, |figures| {
        is_within_limits(limits, figures)
    });
    let can_reconfigure = workshop.design.target.device.can_reconfigure();
    let best = best.map(|best| fitting[best].figures.clone());
    Ok(best.filter(|best| best.regions == 0 || can_reconfigure))
}

/// 5, 2 and 1 times the powers of ten, from `highest` down to 1 kHz.
fn round_rates_from(highest: Hertz) -> Vec<Hertz> {
    let decades = (3..10).rev().map(|power| 10_f64.powi(power));
    let rates = decades.flat_map(|decade| [5.0, 2.0, 1.0].map(|digit| Hertz(digit * decade)));
    rates.filter(|&rate| rate <= highest).collect()
}
