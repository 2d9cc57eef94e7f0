//! The core fills its multipliers' spare clocks with zero taps. If it uses symmetry, they stand at
//! both ends, and so delay its response (PG149, "Coefficient Padding"). At a fractional rate it
//! uses none, but may start at another phase.

use super::streams::has_spare_clocks;
use super::translation::Translation;
use crate::error::{Error, Result};
use crate::filter::taps::CoreTaps;
use crate::model::Rate;
use crate::model::fir_core::FirCore;
use crate::model::taps::MAX_TAPS;
use crate::units::counted;

const WHERE_TO_LOOK: &str = "their number is `coeff_padding` in the header of the core's C model";

/// Whether the design gets those zeros.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Padding {
    Omit,
    Add,
}

pub(super) fn translate(
    core: &FirCore,
    taps: &CoreTaps,
    padding: Padding,
    modes: &mut [Vec<i64>],
    design: &mut Translation,
) -> Result<()> {
    if core.rate.interpolate > 1 && core.rate.decimate > 1 {
        align_phases(core.rate, padding, modes, design);
        return Ok(());
    }
    let effect = if core.rate.decimate > 1 {
        "its response lags the filter's, and it keeps other samples of that response"
    } else {
        "its response lags the filter's"
    };
    match (leading_zeros(core, taps), padding) {
        (Some(0), _) => {}
        (Some(count), Padding::Add) => {
            let zeros = vec![0; count];
            for mode in modes {
                *mode = [&zeros[..], mode, &zeros].concat();
            }
            design.note(format!(
                "The taps have {} at each end, as the core's do.",
                counted(count, "zero")
            ));
        }
        (Some(count), Padding::Omit) => design.note(format!(
            "The core pads its taps with {} at each end, so {effect}. To match it \
             sample for sample, import it with --padded.",
            counted(count, "zero")
        )),
        (None, Padding::Omit) => design.note(format!(
            "The core may pad its taps with zeros at each end ({WHERE_TO_LOOK}). If so, {effect}."
        )),
        (None, Padding::Add) => {
            let cause = "the file does not tell how many zeros the core pads its taps with";
            let remedy = format!("leave out --padded, and add them by hand: {WHERE_TO_LOOK}");
            return Err(Error::bad_input(cause).help(remedy));
        }
    }
    Ok(())
}

/// By PG149, "Fractional Rate Change", the samples of a 5/3 core have 2, 2 and 1 outputs, so it keeps
/// the first of every M results. A 3/5 core's outputs take 2, 2 and 1 samples, so it keeps the last.
fn align_phases(rate: Rate, padding: Padding, modes: &mut [Vec<i64>], design: &mut Translation) {
    if rate.lowers() {
        return;
    }
    let factor = rate.decimate;
    let difference = format!(
        "The core keeps the first of every {factor} results, and the filter keeps the last"
    );
    if padding == Padding::Omit {
        design.note(format!(
            "{difference}. To match it sample for sample, import it with --padded."
        ));
        return;
    }
    let zeros = vec![0; factor as usize - 1];
    for mode in modes {
        *mode = [&zeros[..], mode].concat();
    }
    let zeros = counted(zeros.len(), "zero");
    design.note(format!("{difference}, so the taps start with {zeros}."));
}

/// `None` if the file does not tell.
fn leading_zeros(core: &FirCore, taps: &CoreTaps) -> Option<usize> {
    let keeps_rate = core.rate.interpolate == 1 && core.rate.decimate == 1;
    let is_fully_parallel = keeps_rate && !has_spare_clocks(core);
    if is_fully_parallel || taps.symmetry_in(core.coefficients.structure).is_none() {
        return Some(0);
    }
    let phases = core.rate.decimate as usize;
    let pairs = core.recorded.pairs_per_phase?.checked_mul(phases)?;
    let zeros = pairs.checked_sub(taps.length().div_ceil(2))?;
    (zeros <= MAX_TAPS).then_some(zeros)
}
