//! The energy of computing, as a model fitted to Möller's Table 6.1, which is the vendor's estimate for a Virtex-6.

/// A line through the origin and his eight filters without DSP blocks gives 0.87 pJ for a slice of four LUTs.
const JOULES_PER_LUT: f64 = 0.87e-12 / 4.0;
/// What that line leaves of his DSP filter, over its 21 blocks.
const JOULES_PER_DSP: f64 = 14e-12;
/// His four multiplexed filters take about this share of a sample's energy to switch.
const SWITCH_SHARE: f64 = 0.09;

/// One clock in which this much hardware has new inputs.
pub(crate) fn clock_joules(luts: u64, dsp: u64) -> f64 {
    luts as f64 * JOULES_PER_LUT + dsp as f64 * JOULES_PER_DSP
}

/// A switch by multiplexers or a ROM's address.
pub(crate) fn multiplexer_joules(luts: u64, dsp: u64) -> f64 {
    SWITCH_SHARE * clock_joules(luts, dsp)
}

/// The samples in a mode from which a choice costs less than its rival. Each is (for a switch, for a sample).
pub(crate) fn break_even(choice: (f64, f64), rival: (f64, f64)) -> Option<f64> {
    (choice.1 < rival.1).then(|| {
        ((choice.0 - rival.0) / (rival.1 - choice.1))
            .max(0.0)
            .ceil()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_constants_are_the_fit_to_moellers_table() {
        let filters = [
            (1071.0, 1.26),
            (1108.0, 1.12),
            (848.0, 0.87),
            (911.0, 0.98),
            (968.0, 0.97),
            (1590.0, 1.30),
            (640.0, 0.82),
            (2647.0, 1.94),
        ];
        let sum = |term: fn(&(f64, f64)) -> f64| filters.iter().map(term).sum::<f64>();
        let per_slice =
            1e-9 * sum(|(slices, energy)| slices * energy) / sum(|(slices, _)| slices * slices);
        assert!(
            (clock_joules(4, 0) / per_slice - 1.0).abs() < 0.01,
            "{per_slice}"
        );
        assert!((clock_joules(4 * 525, 21) / 0.75e-9 - 1.0).abs() < 0.01);
        assert!(
            (SWITCH_SHARE - (0.03 + 0.08 + 0.08 + 0.17) / (0.87 + 0.98 + 0.97 + 1.30)).abs()
                < 0.005
        );
    }

    #[test]
    fn the_break_even_is_the_first_count_at_which_the_choice_is_no_dearer() {
        assert_eq!(
            break_even((100.0, 2.0), (1.0, 5.0)),
            (0..)
                .map(f64::from)
                .find(|n| 100.0 + 2.0 * n <= 1.0 + 5.0 * n)
        );
        assert_eq!(
            (
                break_even((0.0, 2.0), (1.0, 5.0)),
                break_even((0.0, 5.0), (1.0, 2.0))
            ),
            (Some(0.0), None)
        );
    }
}
