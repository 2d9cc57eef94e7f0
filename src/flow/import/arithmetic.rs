//! The core's samples, taps and outputs, and what becomes of them on a reset or a reload.

use itertools::Itertools;

use super::translation::Translation;
use crate::error::{Error, Result};
use crate::filter::taps::CoreTaps;
use crate::model::MAX_MODES;
use crate::model::draft::MAX_WIDTH;
use crate::model::fir_core::{CoreKind, FirCore};
use crate::report::import::Effect;
use crate::units::{Bits, counted};

/// Of a design's samples, taps and outputs.
const MIN_WIDTH: Bits = Bits(2);

pub(super) struct Arithmetic<'a> {
    core: &'a FirCore,
    taps: &'a CoreTaps,
}

impl<'a> Arithmetic<'a> {
    pub fn new(core: &'a FirCore, taps: &'a CoreTaps) -> Result<Self> {
        let widths = taps.sets.iter().flatten().map(|&tap| Bits::of_signed(tap));
        if let Some(width) = widths.max().filter(|&width| width > MAX_WIDTH) {
            let cause = format!(
                "cannot honour Coefficient_Width {}: the taps need {width} bits with their sign, \
                 and the limit is {MAX_WIDTH}",
                core.coefficients.format.width
            );
            return Err(Error::unmet(cause).help("narrow the coefficients in Vivado"));
        }
        Ok(Self { core, taps })
    }

    /// The taps of each mode.
    pub fn modes(&self) -> Vec<Vec<i64>> {
        let spacing = match self.core.kind {
            CoreKind::Interpolated { spacing } => spacing as usize,
            CoreKind::Plain | CoreKind::Hilbert => 1,
        };
        let zeros = vec![0; spacing - 1];
        let spread = |set: &Vec<i64>| set.chunks(1).collect_vec().join(&zeros[..]);
        self.taps.sets.iter().take(MAX_MODES).map(spread).collect()
    }

    pub fn translate(&self, design: &mut Translation) {
        let input_width = self.add_input(design);
        let coefficient_width = self.core.coefficients.format.range().width();
        let coefficient_width = coefficient_width.clamp(MIN_WIDTH, MAX_WIDTH);
        design.key(
            "coefficient_width",
            coefficient_width.0,
            "Coefficient_Width, with a sign",
        );
        self.add_output(self.core.data.width.saturating_sub(input_width), design);
        if self.core.reset_clears_samples {
            design.key("history", "clear", "Reset_Data_Vector");
        }
        if self.core.is_reloadable {
            self.add_reload(design);
        }
        self.compare_taps(design);
        self.compare_sets(design);
        if self.core.kind == CoreKind::Hilbert {
            let reason = format!(
                "the filter gives the Q output alone; for I, delay the input by {}",
                counted(self.taps.length() / 2, "sample")
            );
            design.cannot_honour("Filter_Type", "Hilbert", Effect::Outputs, reason);
        }
    }

    fn add_input(&self, design: &mut Translation) -> Bits {
        let data = self.core.data;
        let width = data.width.clamp(MIN_WIDTH, MAX_WIDTH);
        if width < data.width {
            let reason =
                format!("the limit is {MAX_WIDTH}: give the filter each sample's top bits");
            design.cannot_honour("Data_Width", data.width, Effect::Outputs, reason);
        } else if width > data.width {
            let reason = format!("the least is {MIN_WIDTH}: extend each sample");
            design.cannot_honour("Data_Width", data.width, Effect::Interface, reason);
        }
        design.key("input_width", width.0, "Data_Width");
        if !data.is_signed {
            design.key("input_signed", false, "Data_Sign");
        }
        width
    }

    /// `lost` low bits of each sample do not reach the filter.
    fn add_output(&self, lost: Bits, design: &mut Translation) {
        let sum_width = self.sum_width(design).saturating_sub(lost);
        let narrowing = self.core.narrowing;
        let width = narrowing.map_or(sum_width, |narrowing| narrowing.width.min(sum_width));
        if narrowing.is_some_and(|narrowing| narrowing.width > sum_width) {
            design.note(format!(
                "Output_Width is cut to the {sum_width} bits of the full sum."
            ));
        }
        let is_unsigned = !self.core.data.is_signed && !self.core.coefficients.format.is_signed;
        if is_unsigned {
            let reason = "the core's outputs are unsigned, and the filter's have a 0 above them";
            design.cannot_honour("Coefficient_Sign", "Unsigned", Effect::Interface, reason);
        }
        let port_width = (width + Bits(u32::from(is_unsigned))).max(MIN_WIDTH);
        let origin = narrowing.map_or("the core's full precision", |_| "Output_Width");
        design.key("output_width", port_width.0, origin);
        let shift = sum_width - width;
        design.key(
            "shift",
            shift.0,
            &format!("the core's sum has {sum_width} bits"),
        );
        if let Some(narrowing) = narrowing {
            design.key(
                "rounding",
                narrowing.rounding.to_string(),
                "Output_Rounding_Mode",
            );
        }
    }

    /// Vivado's own figure, where the file has it.
    fn sum_width(&self, design: &mut Translation) -> Bits {
        let computed = self.taps.sum_width(self.core);
        let Some(recorded) = self.core.recorded.sum_width else {
            let stated = self.core.recorded.full_output_width;
            if let Some(stated) = stated.filter(|&stated| stated != computed) {
                design.note(format!(
                    "Output_Width is {stated}, but these coefficients have a full precision of \
                     {computed} bits. Check that they are the ones that the core was made from."
                ));
            }
            return computed;
        };
        if recorded != computed {
            let finding = format!("the coefficients call for {computed} bits");
            self.disagree("C_ACCUM_OP_PATH_WIDTHS", recorded.0, &finding, design);
        }
        recorded
    }

    /// For a figure that Vivado derived from the coefficients, and that ours do not give.
    fn disagree(&self, name: &str, recorded: u32, finding: &str, design: &mut Translation) {
        if self.core.coefficients.are_from_file {
            let reason = format!(
                "{finding}, so their file may not be the one that the core was made from; name \
                 that with --coefficients"
            );
            design.cannot_honour(name, recorded, Effect::Outputs, reason);
        } else {
            design.note(format!(
                "Vivado recorded {name} = {recorded}, but {finding}. Was the file edited?"
            ));
        }
    }

    fn add_reload(&self, design: &mut Translation) {
        let coefficients = &self.core.coefficients;
        let symmetry = self.taps.symmetry_in(coefficients.structure);
        let may_use_it = !self.core.rate.is_fractional();
        if may_use_it && symmetry.is_some_and(|symmetry| self.taps.all_have(symmetry)) {
            design.key(
                "reload",
                "symmetric",
                "Coefficient_Reload, of a symmetric core",
            );
        } else {
            design.key("reload", true, "Coefficient_Reload");
        }
        let reason = "a packet holds all of the current mode's taps in their own order, zeros and \
            mirrors too, with no set number before them, and counts without a config word";
        design.cannot_honour("Coefficient_Reload", true, Effect::Interface, reason);
        if coefficients.format.range().width() > MAX_WIDTH {
            let reason = format!("new taps have at most {MAX_WIDTH} bits, with their sign");
            let width = coefficients.format.width;
            design.cannot_honour("Coefficient_Width", width, Effect::Outputs, reason);
        }
    }

    fn compare_taps(&self, design: &mut Translation) {
        let coefficients = &self.core.coefficients;
        let length = self.taps.length();
        if let Some(recorded) = self.core.recorded.taps
            && recorded as usize != length
        {
            let finding = format!("a set has {}", counted(length, "coefficient"));
            self.disagree("C_NUM_TAPS", recorded, &finding, design);
        }
        if self.taps.clipped > 0 {
            let reason = format!(
                "the core's words clip {}; is this the set that it was made from?",
                counted(self.taps.clipped, "coefficient")
            );
            let width = coefficients.format.width;
            design.cannot_honour("Coefficient_Width", width, Effect::Outputs, reason);
        }
        let relied_on = self.taps.symmetry_in(coefficients.structure);
        if relied_on.is_some_and(|symmetry| !self.taps.all_have(symmetry)) {
            let reason = "the taps lack this symmetry, and the filter takes each as it is";
            design.cannot_honour(
                "Coefficient_Structure",
                "symmetric",
                Effect::Outputs,
                reason,
            );
        }
        if self.taps.ties > 0 {
            design.note(format!(
                "A coefficient midway between two integers is rounded towards zero, as the product \
                 guide says. That concerns {} here; the core's .mif would confirm it.",
                self.taps.ties
            ));
        }
    }

    fn compare_sets(&self, design: &mut Translation) {
        let sets = self.taps.sets.len();
        if sets > MAX_MODES {
            let reason = format!("the design has the first {MAX_MODES}, which is the limit");
            design.cannot_honour("Coefficient_Sets", sets, Effect::Outputs, reason);
        }
        if sets > 1 {
            design.note(
                "The core applies a new set to the samples that it holds. The filter starts afresh \
                 at a switch, so its outputs differ until new samples fill its taps.",
            );
        }
    }
}
