//! The checks on a mode's `stages:` as a whole.

use crate::error::{Error, Result, quoted};
use crate::input::yaml::{OrAuto, Whole};
use crate::model::chain::{ChainRates, MAX_CHAIN_FACTOR, MAX_STAGES};
use crate::model::draft::{DraftTaps, ModeDraft, StageDraft};

pub(super) type StageCount = OrAuto<Whole<usize, 1, { MAX_STAGES as i64 }>>;

/// Asks for the mode's mask to be met by its `own` number of stages, or else by the design's `usual`
/// one. That is only for the modes that change the rate, and leave their length open.
pub(super) fn with_stages(
    mut mode: ModeDraft,
    own: Option<StageCount>,
    usual: Option<StageCount>,
) -> Result<ModeDraft> {
    let changes_rate = mode.rate.interpolate.max(mode.rate.decimate) > 1;
    let Some(count) = own.or(usual.filter(|_| changes_rate)) else {
        return Ok(mode);
    };
    let count = count.given().map(Whole::get);
    match &mut mode.taps {
        DraftTaps::FromMask(recipe) if recipe.length.is_none() => recipe.stages = count,
        _ if own.is_none() || count == Some(1) => {}
        _ => {
            let name = quoted(&mode.name);
            let cause = format!(
                "the stages of mode {name} can only be designed from a mask without `taps`"
            );
            return Err(Error::bad_input(cause).help("give it such a `design`, or list its stages"));
        }
    }
    Ok(mode)
}

pub(super) fn rates_of(stages: &[StageDraft]) -> ChainRates {
    ChainRates(stages.iter().map(|stage| stage.filter.rate).collect())
}

/// `stated` are the mode's own `interpolate` and `decimate`, which may only repeat its stages'.
pub(super) fn check_rates(mode: &str, rates: &ChainRates, stated: [Option<u32>; 2]) -> Result<()> {
    let name = quoted(mode);
    let whole = rates.whole();
    let factors = [
        ("interpolate", whole.interpolate),
        ("decimate", whole.decimate),
    ];
    for ((key, factor), stated) in factors.into_iter().zip(stated) {
        if factor > MAX_CHAIN_FACTOR {
            let cause = format!(
                "the stages of mode {name} {key} by more than the limit of {MAX_CHAIN_FACTOR}"
            );
            return Err(Error::bad_input(cause).help("split the chain into two designs"));
        }
        if let Some(stated) = stated.filter(|&stated| stated != factor) {
            let cause =
                format!("mode {name} has `{key}: {stated}`, but its stages {key} by {factor}");
            let remedy = format!("give each stage its own `{key}`, and leave out the mode's");
            return Err(Error::bad_input(cause).help(remedy));
        }
    }
    Ok(())
}
