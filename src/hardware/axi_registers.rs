//! The wrapper's AXI4-Lite registers. Every access is a whole word, and every response is OKAY.

use super::axi::Core;
use super::sequencer::is_mode;
use crate::bits::unsigned_width;
use crate::model::Design;
use crate::netlist::{Expr, Module, Net, Register};

/// One word each, from address 0.
pub(crate) const REGISTERS: [&str; 6] = ["mode", "status", "control", "dropped", "load", "image"];

pub(super) struct Registers {
    /// Of the samples that are taken now.
    pub mode: Net,
    /// A sample that comes now is dropped.
    pub dropping: Net,
    /// For the streams to drive: one was.
    pub dropped: Net,
}

/// Returns the ready signal of a request that `valid` makes. Its response is valid from the next clock until taken.
fn channel(module: &mut Module, core: &Core, valid: Expr, [request, response]: [&str; 2]) -> Net {
    let taken = module.input(&format!("s_axi_{response}ready"), 1);
    let [ready, responding] =
        [request, response].map(|name| module.declare(&format!("{name}_pending"), 1));
    let register = |next: Expr| Register::new(core.clock, next).reset_by(core.reset.clone());
    module.drive(ready, register(valid & !ready.expr() & !responding.expr()));
    module.drive(
        responding,
        register(ready.expr() | (responding.expr() & !taken.expr())),
    );
    module.output(&format!("s_axi_{request}ready"), ready.expr());
    module.output(&format!("s_axi_{response}valid"), responding.expr());
    module.output(&format!("s_axi_{response}resp"), Expr::constant(0, 2));
    ready
}

impl Registers {
    pub fn connect(module: &mut Module, design: &Design, core: &Core) -> Self {
        let [awaddr, awvalid, data, _, wvalid, araddr, arvalid] = [
            ("awaddr", 5),
            ("awvalid", 1),
            ("wdata", 32),
            ("wstrb", 4),
            ("wvalid", 1),
            ("araddr", 5),
            ("arvalid", 1),
        ]
        .map(|(name, width)| module.input(&format!("s_axi_{name}"), width));
        let writing = channel(module, core, awvalid.expr() & wvalid.expr(), ["aw", "b"]);
        let reading = channel(module, core, arvalid.expr(), ["ar", "r"]);
        module.output("s_axi_wready", writing.expr());
        let [
            mode_written,
            _,
            control_written,
            count_written,
            load_written,
            image_written,
        ] = std::array::from_fn(|word| {
            writing.expr() & awaddr.bits(2..5).equals(Expr::constant(word as i128, 3))
        });
        let register = |next: Expr| Register::new(core.clock, next).reset_by(core.reset.clone());
        let pin = |name: &str| {
            core.pins
                .get(name)
                .map_or(Expr::flag(false), |net| net.expr())
        };

        let (in_range, open) = (
            is_mode(module, data, design.filter.modes.len()),
            pin("s_axis_config_tready"),
        );
        let asks = module.wire("asks", mode_written.clone() & in_range.clone());
        let asked = module.register(
            "asked_mode",
            register(data.bits(0..unsigned_width(design.filter.modes.len() as u64 - 1)))
                .when(asks.expr()),
        );
        let refused = module.register("mode_refused", register(!in_range).when(mode_written));
        let pending = core.pins["s_axis_config_tvalid"];
        module.drive(
            pending,
            register(asks.expr() | (pending.expr() & !open.clone())),
        );
        module.drive_wire(core.pins["s_axis_config_tdata"], asked.expr().widened(16));
        let mode = module.register(
            "mode",
            register(asked.expr()).when(pending.expr() & open.clone()),
        );

        let drops = module.register(
            "drops",
            Register {
                initial: (design.interface.on_switch == crate::model::OnSwitch::Drop).into(),
                ..register(data.bit(0)).when(control_written)
            },
        );
        let dropping = module.wire(
            "dropping",
            drops.expr() & !open.clone() & !core.reset.clone(),
        );
        let [dropped, count] = [("dropped", 1), ("dropped_count", 32)]
            .map(|(name, width)| module.declare(name, width));
        module.drive(
            count,
            register(count.plus(1))
                .when(dropped.expr())
                .reset_by(core.reset.clone() | count_written),
        );

        // A load outlasts a reset, and so does what it needs.
        let kept = |next: Expr| Register::new(core.clock, next);
        if let Some(&done) = core.pins.get("load_done") {
            module.drive(
                done,
                kept((done.expr() | load_written.clone()) & pin("load_request")),
            );
            module.drive(
                core.pins["load_failed"],
                kept(data.bit(0)).when(load_written),
            );
            module.output("irq", pin("load_request") & !done.expr());
        }
        if let Some(&image) = core.pins.get("image_address") {
            module.drive(
                image,
                kept(Expr::concat([data.bits(6..32), Expr::constant(0, 6)])).when(image_written),
            );
        }
        let status = Expr::concat([
            refused.expr(),
            pin("load_request") & !pin("load_done"),
            pin("load_error"),
            pending.expr() | !open,
        ]);
        let words = [
            asked.expr(),
            status,
            drops.expr(),
            count.expr(),
            pin("load_entry"),
            pin("image_address"),
            Expr::flag(false),
            Expr::flag(false),
        ];
        let word = module.wire("read_word", araddr.bits(2..5));
        let read = module.register(
            "read_data",
            kept(Expr::indexed(
                word,
                words.map(|word| word.widened(32)).to_vec(),
            ))
            .when(reading.expr()),
        );
        module.output("s_axi_rdata", read.expr());
        Self {
            mode,
            dropping,
            dropped,
        }
    }
}
