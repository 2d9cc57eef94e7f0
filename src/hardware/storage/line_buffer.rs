//! The static line buffers of a 2-D filter, which hand every module a column of samples.

use itertools::Itertools;

use crate::netlist::{Expr, Memory, MemoryStyle, Module, Net, Register};
use crate::units::Bits;

/// Longer lines are cheaper in block RAM.
const LONGEST_IN_LUTS: u32 = 64;

pub(in crate::hardware) struct LineBuffers<'a> {
    pub module: &'a mut Module,
    pub clock: Net,
    pub push: Net,
    /// Of the signals' names.
    pub prefix: &'a str,
}

impl LineBuffers<'_> {
    /// `sample` as it was each of `ages` pushes ago, for ages that rise from 0.
    pub fn column(&mut self, sample: Net, ages: &[u32]) -> Vec<Net> {
        let mut column = vec![sample];
        let lengths = ages
            .iter()
            .tuple_windows()
            .map(|(newer, older)| older - newer);
        for (lines, length) in lengths.dedup_with_count() {
            if length <= LONGEST_IN_LUTS {
                (0..lines).for_each(|_| self.add_in_luts(&mut column, length));
            } else {
                self.add_in_block_ram(&mut column, length, lines as u32);
            }
        }
        column
    }

    fn row_name(&self, row: usize) -> String {
        format!("{}row{row}_sample", self.prefix)
    }

    fn add_in_luts(&mut self, column: &mut Vec<Net>, length: u32) {
        let row = self.row_name(column.len());
        let name = |depth: u32| {
            if depth == length {
                row.clone()
            } else {
                format!("{row}_early")
            }
        };
        let newer = column[column.len() - 1];
        column.push(
            self.module
                .delayed(name, self.clock, newer, &self.push.expr(), length),
        );
    }

    /// Lines of one length share a wide memory. Its output register is the last place of each.
    fn add_in_block_ram(&mut self, column: &mut Vec<Net>, length: u32, lines: u32) {
        let newer = column[column.len() - 1];
        let name = format!("{}rows_from{}", self.prefix, column.len());
        let last_address = length - 2;
        let address = self
            .module
            .declare(&format!("{name}_address"), Bits::to_count(last_address));
        let counter = Register::new(self.clock, address.plus(1)).when(self.push);
        self.module.drive(
            address,
            counter.reset_by(self.push & address.is(last_address)),
        );

        let rows = self.module.declare(&name, newer.width * lines);
        let memory = Memory {
            clock: self.clock.expr(),
            write: self.push.expr(),
            write_address: address.expr(),
            data: Expr::concat([rows.low(newer.width * (lines - 1)), newer.expr()]),
            read_address: address.expr(),
            contents: Vec::new(),
            style: MemoryStyle::Block,
        };
        self.module.drive(rows, memory);
        for line in 0..lines {
            column.push(
                self.module
                    .named(&self.row_name(column.len()), rows.field(line, newer.width)),
            );
        }
    }
}
