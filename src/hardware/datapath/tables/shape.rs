//! How a table's address pins are shared between the data and the step.

use crate::hardware::storage::cfglut::CFGLUT_PINS;
use crate::units::Bits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::hardware) enum TableKind {
    Kcm,
    Distributed,
}

/// What the tables must do.
pub(super) struct TableTask {
    pub kind: TableKind,
    pub lanes: usize,
    pub steps: usize,
    pub operand_width: Bits,
    pub tap_width: Bits,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct TableShape {
    /// With 4, a CFGLUT5 holds two bits of a table, the odd one in its upper half.
    pub pins: u32,
    /// The lowest pins take data bits, and the rest the step.
    pub data_pins: u32,
    pub pages: usize,
}

impl TableShape {
    pub fn cheapest(task: &TableTask) -> Self {
        let mut shapes = Vec::new();
        for pins in [CFGLUT_PINS - 1, CFGLUT_PINS] {
            for data_pins in (1..=pins).rev() {
                let steps_per_page = 1 << (pins - data_pins);
                shapes.push(Self {
                    pins,
                    data_pins,
                    pages: task.steps.div_ceil(steps_per_page),
                });
            }
        }
        shapes
            .into_iter()
            .min_by_key(|shape| shape.half_luts(task))
            .expect("there are shapes")
    }

    pub fn step_pins(self) -> u32 {
        self.pins - self.data_pins
    }

    /// Of an entry, in one CFGLUT5.
    pub fn bits_per_lut(self) -> u32 {
        1 << (CFGLUT_PINS - self.pins)
    }

    /// The price of all the tables.
    fn half_luts(self, task: &TableTask) -> usize {
        let data_pins = self.data_pins as usize;
        let operand_bits = task.operand_width.0 as usize;
        let (tables, growth) = match task.kind {
            TableKind::Kcm => (
                task.lanes * operand_bits.div_ceil(data_pins),
                self.data_pins,
            ),
            TableKind::Distributed => (
                task.lanes.div_ceil(data_pins) * operand_bits,
                data_pins.next_power_of_two().ilog2(),
            ),
        };
        let entry_bits = (task.tap_width.0 + growth) as usize;
        let storage = self.pages * 2 / self.bits_per_lut() as usize;
        // A LUT chooses one of four pages, so each LUT leaves three fewer.
        let page_multiplexer = 2 * (self.pages - 1).div_ceil(3);
        let adder = 2;
        tables * entry_bits * (storage + page_multiplexer + adder)
    }
}
