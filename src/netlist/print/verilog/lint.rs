//! What tells Verilator's lint that the bits which nothing reads are meant to be so: those that a
//! rounding drops, or a port that all the modules of a region must have.

use index_vec::IndexVec;
use itertools::Itertools;

use super::expressions::VerilogExpressions;
use crate::netlist::expr::Expr;
use crate::netlist::module::Module;
use crate::netlist::net::SignalId;
use crate::netlist::print::text::Text;
use crate::netlist::signal::{Direction, Signal};
use crate::units::Bits;

/// Event-driven simulators must not see this: they would work the whole expression out again for
/// each bit that changes.
pub(super) fn print_unread_bits(module: &Module, text: &mut Text) {
    let unread = unread_bits(module);
    if unread.is_empty() {
        return;
    }
    let listed = unread
        .iter()
        .map(|bits| VerilogExpressions(module).print(bits))
        .join(", ");
    text.blank();
    text.line("`ifdef VERILATOR");
    text.line(format!("wire unused = &{{1'b0, {listed}}};"));
    text.line("`endif");
}

fn unread_bits(module: &Module) -> Vec<Expr> {
    let read_outside = |signal: &Signal| {
        vec![signal.direction == Some(Direction::Out); signal.net.width.0 as usize]
    };
    let mut is_read: IndexVec<SignalId, Vec<bool>> =
        module.signals.iter().map(read_outside).collect();
    let mut mark = |part: &Expr| {
        if let Expr::Slice { net, low, width } = part {
            is_read[net.id][low.0 as usize..][..width.0 as usize].fill(true);
        }
    };
    for read in module.reads() {
        read.visit(&mut mark);
    }

    let mut unread = Vec::new();
    for signal in &module.signals {
        let mut low = Bits::ZERO;
        for run in is_read[signal.net.id].chunk_by(PartialEq::eq) {
            let width = Bits(run.len() as u32);
            if !run[0] {
                unread.push(signal.net.slice(low, width));
            }
            low += width;
        }
    }
    unread
}
