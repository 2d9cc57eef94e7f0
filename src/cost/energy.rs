//! The energy of computing, as a model fitted to Möller's Table 6.1, which is the vendor's
//! estimate for a Virtex-6.

use crate::units::Joules;

/// A line through the origin and his eight filters without DSP blocks gives 0.87 pJ for a slice of
/// four LUTs.
const ENERGY_PER_LUT: Joules = Joules(0.87e-12 / 4.0);
/// What that line leaves of his DSP filter, over its 21 blocks.
const ENERGY_PER_DSP: Joules = Joules(14e-12);
/// His four multiplexed filters take about this share of a sample's energy to switch.
const SWITCH_SHARE: f64 = 0.09;

/// One clock in which this much hardware has new inputs.
pub(crate) fn clock_energy(luts: u64, dsp: u64) -> Joules {
    ENERGY_PER_LUT * luts as f64 + ENERGY_PER_DSP * dsp as f64
}

/// A switch by multiplexers or a ROM's address.
pub(crate) fn multiplexer_energy(luts: u64, dsp: u64) -> Joules {
    clock_energy(luts, dsp) * SWITCH_SHARE
}

#[cfg(test)]
mod tests {
    use super::*;

    const LUTS_PER_SLICE: u64 = 4;

    fn assert_within_a_percent(model: Joules, nanojoules: f64) {
        let ratio = model.0 / (nanojoules * 1e-9);
        assert!((ratio - 1.0).abs() < 0.01, "{model} for {nanojoules} nJ");
    }

    #[test]
    fn a_slice_costs_the_least_squares_fit_to_moellers_filters() {
        let slices = [1071.0, 1108.0, 848.0, 911.0, 968.0, 1590.0, 640.0, 2647.0];
        let nanojoules = [1.26, 1.12, 0.87, 0.98, 0.97, 1.30, 0.82, 1.94];
        let dot = |a: [f64; 8], b: [f64; 8]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let slope = dot(slices, nanojoules) / dot(slices, slices);
        assert_within_a_percent(clock_energy(LUTS_PER_SLICE, 0), slope);
    }

    #[test]
    fn dsp_blocks_make_up_the_rest_of_his_dsp_filter() {
        assert_within_a_percent(clock_energy(525 * LUTS_PER_SLICE, 21), 0.75);
    }

    #[test]
    fn a_switch_costs_the_share_that_it_does_in_his_multiplexed_filters() {
        let switches = 0.03 + 0.08 + 0.08 + 0.17;
        let samples = 0.87 + 0.98 + 0.97 + 1.30;
        assert!((SWITCH_SHARE - switches / samples).abs() < 0.005);
    }
}
