//! The static line buffers of a 2-D filter, which hand every module a column of samples.

use crate::bits::unsigned_width;
use crate::netlist::{Driver, Expr, Memory, Module, Net, Register};

/// Longer lines are cheaper in block RAM.
const LONGEST_IN_LUTS: u32 = 64;

/// `sample` as it was each of `ages` pushes ago, for ages that rise from 0.
pub(super) fn column(
    module: &mut Module,
    clock: Net,
    sample: Net,
    push: Net,
    ages: &[u32],
) -> Vec<Net> {
    let lengths: Vec<u32> = ages.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let (mut column, width) = (vec![sample], sample.width);
    for run in lengths.chunk_by(PartialEq::eq) {
        let (length, lines, newest) = (run[0], run.len() as u32, column[column.len() - 1]);
        if length <= LONGEST_IN_LUTS {
            column.extend((0..lines).scan(newest, |net, _| {
                *net = module.delayed("line", clock, *net, &push.expr(), length);
                Some(*net)
            }));
            continue;
        }
        // Lines of one length share a wide memory. Its output register is the last stage of each.
        let at = module.declare("line_position", unsigned_width(u64::from(length) - 2));
        module.drive(
            at,
            Register::new(clock, at.plus(1))
                .when(push.expr())
                .reset_by(push.expr() & at.is(u64::from(length) - 2)),
        );
        let older = module.declare("older_lines", lines * width);
        let data = Expr::concat([older.bits(0..(lines - 1) * width), newest.expr()]);
        let memory = Memory {
            clock,
            write: push.expr(),
            write_address: at,
            data,
            read_address: at,
            contents: Vec::new(),
            block: true,
        };
        let stored = module.add("lines", older.width, Driver::Memory(memory));
        module.drive_wire(older, stored.expr());
        column.extend(
            (0..lines)
                .map(|line| module.named("line", older.bits(line * width..(line + 1) * width))),
        );
    }
    column
}
