//! When a design that is dear to switch, but cheap to run, begins to pay.

/// What a design costs in use, in any one unit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RunningCost {
    pub per_switch: f64,
    pub per_sample: f64,
}

impl RunningCost {
    /// The samples in a mode from which this costs no more than `rival`; `None` unless its
    /// samples are cheaper.
    pub fn break_even(self, rival: Self) -> Option<f64> {
        let outlay = self.per_switch - rival.per_switch;
        let saving = rival.per_sample - self.per_sample;
        (saving > 0.0).then(|| (outlay / saving).max(0.0).ceil())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cost(per_switch: f64, per_sample: f64) -> RunningCost {
        RunningCost {
            per_switch,
            per_sample,
        }
    }

    #[test]
    fn the_break_even_is_the_first_count_at_which_the_choice_is_no_dearer() {
        let is_no_dearer = |samples: &f64| 100.0 + 2.0 * samples <= 1.0 + 5.0 * samples;
        let first = (0..).map(f64::from).find(is_no_dearer);
        assert_eq!(cost(100.0, 2.0).break_even(cost(1.0, 5.0)), first);
        assert_eq!(cost(0.0, 2.0).break_even(cost(1.0, 5.0)), Some(0.0));
        assert_eq!(cost(0.0, 5.0).break_even(cost(1.0, 2.0)), None);
    }
}
