//! A design's output: its shifts and its width.

use crate::error::Result;
use crate::input::yaml::Node;
use crate::model::Filter;
use crate::units::{Bits, ValueRange};

impl Filter {
    pub(super) fn set_output_format(
        &mut self,
        root: &Node<'_>,
        own_shifts: &[Option<u32>],
    ) -> Result<()> {
        let width = root
            .optional("output_width", |width| width.whole(2..=96))?
            .map(Bits);
        let open: Vec<ValueRange> = self
            .modes
            .iter()
            .zip(own_shifts)
            .filter(|mode| mode.1.is_none())
            .map(|mode| self.given_range(mode.0))
            .collect();
        let safe = |&shift: &u32| {
            open.iter().all(|&range| {
                width.is_none_or(|width| self.width_after(range, Bits(shift)) <= width)
            })
        };
        let shift = root
            .optional("shift", |shift| shift.whole(0..=80))?
            .or_else(|| (0..=80).find(safe))
            .unwrap_or(80);
        self.modes
            .iter_mut()
            .zip(own_shifts)
            .for_each(|(mode, own)| mode.shift = Bits(own.unwrap_or(shift)));
        let unsaturated = self
            .modes
            .iter()
            .map(|mode| self.width_after(self.reachable_range(mode), mode.shift))
            .max();
        self.output_width = width.or(unsaturated).unwrap_or(Bits::ONE);
        Ok(())
    }
}
