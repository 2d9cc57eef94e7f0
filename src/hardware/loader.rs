//! Streams one bitstream from memory to the ICAP, on the port's own clock.
//!
//! The image starts with a table, which `vivado/pack.tcl` writes once the real sizes are known: for each
//! bitstream [`IMAGE_MAGIC`], its offset in bytes, its length in bursts, and 0, as little-endian words.

use super::controller::synchronised;
use crate::device::Family;
use crate::netlist::{Expr, Instance, Module, Net, Register};

pub(crate) const IMAGE_MAGIC: u32 = u32::from_le_bytes(*b"MWV1");
pub(crate) const ENTRY_WORDS: u32 = 4;
/// The longest burst that the AXI3 ports of a Zynq take.
pub(crate) const BURST_WORDS: u32 = 16;
/// Clocks for the port to act on the last words before its status is believed.
const PAUSE_BITS: u32 = 4;

#[derive(Clone, Copy)]
enum State {
    Idle,
    Lookup,
    Stream,
    Finish,
}

pub(super) fn loader(
    name: &str,
    family: &Family,
    entry_width: u32,
    awaits_startup: bool,
) -> Module {
    let mut module = Module::new(name);
    module.summary = vec!["Looks a bitstream up in the image at `base`, and streams it from AXI memory to the configuration port.".into()];
    let [clock, request, clears, arready, rvalid, rlast] =
        ["clk", "request", "clears", "arready", "rvalid", "rlast"]
            .map(|name| module.input(name, 1));
    let [entry, base, rdata, rresp] = [
        ("entry", entry_width),
        ("base", 32),
        ("rdata", 32),
        ("rresp", 2),
    ]
    .map(|(name, width)| module.input(name, width));
    let register = |next: Expr| Register::new(clock, next);
    let [
        state,
        beat,
        pause,
        address,
        to_ask,
        to_take,
        asking,
        acknowledged,
        faulty,
    ] = [
        ("state", 2),
        ("beat", 2),
        ("pause", PAUSE_BITS + 1),
        ("address", 32),
        ("to_ask", 22),
        ("to_take", 22),
        ("asking", 1),
        ("acknowledged", 1),
        ("faulty", 1),
    ]
    .map(|(name, width)| module.declare(name, width));
    let during = |phase: State| state.is(phase as u64);

    let request = synchronised(&mut module, clock, request, "request");
    let start = module.wire(
        "start",
        during(State::Idle) & !request.expr().equals(acknowledged.expr()),
    );
    let field = |index: u64| during(State::Lookup) & rvalid.expr() & beat.is(index);
    let asked = module.wire(
        "asked",
        during(State::Stream) & asking.expr() & arready.expr(),
    );
    let word = module.wire("word_arrives", during(State::Stream) & rvalid.expr());
    let bad_read = rvalid.expr() & rresp.bit(1);
    let bad_entry = (field(0) & !rdata.is(IMAGE_MAGIC.into())) | (field(2) & rdata.is(0));
    let found = module.wire("found", field(3) & !faulty.expr() & !bad_read.clone());

    let writing = module.register("writing", register(word.expr()));
    let port_word = module.register(
        "port_word",
        register(port_order(rdata, family.icap.swaps_bits)),
    );
    let (started, port_error) = configuration_port(
        &mut module,
        family,
        clock,
        writing,
        port_word,
        awaits_startup,
    );
    // After a clearing bitstream the region stays shut down until the next one.
    let finish = module.wire(
        "finish",
        during(State::Finish) & pause.bit(PAUSE_BITS) & (started | clears.expr() | faulty.expr()),
    );

    let steps = [
        (start.expr(), State::Lookup),
        (found.expr(), State::Stream),
        (
            field(3) | (word.expr() & rlast.expr() & to_take.is(1)),
            State::Finish,
        ),
        (finish.expr(), State::Idle),
    ];
    module.drive(
        state,
        register(Expr::first_of(
            steps.map(|(when, next)| (when, Expr::constant(next as i128, 2))),
            state.expr(),
        )),
    );
    module.drive(
        beat,
        register(beat.plus(1))
            .when(rvalid.expr())
            .reset_by(start.expr()),
    );
    module.drive(
        pause,
        register(pause.plus(1))
            .when(!pause.bit(PAUSE_BITS))
            .reset_by(!during(State::Finish)),
    );
    let table_offset =
        Expr::concat([entry.expr(), Expr::constant(0, (4 * ENTRY_WORDS).ilog2())]).widened(32);
    let step = during(State::Stream).select(
        Expr::constant((4 * BURST_WORDS).into(), 32),
        during(State::Idle).select(table_offset, rdata.expr()),
    );
    module.drive(
        address,
        register(during(State::Stream).select(address.expr(), base.expr()) + step)
            .when(start.expr() | field(1) | asked.expr()),
    );
    for (count, counted) in [
        (to_ask, asked.expr()),
        (to_take, word.expr() & rlast.expr()),
    ] {
        module.drive(
            count,
            register(during(State::Lookup).select(rdata.bits(0..count.width), count.plus(-1)))
                .when(field(2) | counted),
        );
    }
    let last_ask = arready.expr() & (during(State::Lookup) | to_ask.is(1));
    module.drive(
        asking,
        register(start.expr() | found.expr() | (asking.expr() & !last_ask)),
    );
    module.drive(
        faulty,
        register(faulty.expr() | bad_entry | bad_read | (during(State::Finish) & port_error))
            .reset_by(start.expr()),
    );
    module.drive(acknowledged, register(request.expr()).when(finish.expr()));

    let length = during(State::Lookup).select(
        Expr::constant((ENTRY_WORDS - 1).into(), 8),
        Expr::constant((BURST_WORDS - 1).into(), 8),
    );
    for (name, value) in [
        ("araddr", address.expr()),
        ("arlen", length),
        ("arvalid", asking.expr()),
        ("done", acknowledged.expr()),
        ("fault", faulty.expr()),
    ] {
        module.output(name, value);
    }
    module
}

/// Memory puts a file's first byte in the lowest lane; the port wants it in the highest.
fn port_order(word: Net, swaps_bits: bool) -> Expr {
    if swaps_bits {
        Expr::concat((0..32).map(|bit| word.bit(bit)))
    } else {
        Expr::concat((0..4).map(|byte| word.bits(8 * byte..8 * byte + 8)))
    }
}

/// Returns "start-up has ended" and "the port saw an error", as far as the family can tell them.
fn configuration_port(
    module: &mut Module,
    family: &Family,
    clock: Net,
    writing: Net,
    word: Net,
    awaits_startup: bool,
) -> (Expr, Expr) {
    let icap = &family.icap;
    let primitive = |kind: &str, name: &str| Instance {
        module: kind.to_owned(),
        name: name.to_owned(),
        ..Instance::default()
    };
    let inputs = vec![
        ("CLK", clock.expr()),
        (&icap.enable, !writing.expr()),
        (&icap.direction, Expr::flag(false)),
        ("I", word.expr()),
    ];
    let outputs = icap
        .outputs
        .iter()
        .map(|pin| (pin.as_str(), 1))
        .chain([("O", 32)]);
    let parameters = icap
        .width_parameter
        .then(|| ("ICAP_WIDTH".into(), "X32".into()))
        .into_iter()
        .collect();
    let pins = module.place(
        Instance {
            parameters,
            ..primitive(&icap.primitive, "icap")
        },
        inputs,
        outputs,
    );
    let pin = |name: &str| pins.get(name).copied();
    let end_of_startup = family
        .startup
        .as_ref()
        .filter(|_| awaits_startup)
        .map(|startup| {
            // The levels at which these pins change nothing.
            let idle = [
                ("CLK", false),
                ("GSR", false),
                ("GTS", false),
                ("KEYCLEARB", true),
                ("PACK", false),
                ("USRCCLKO", false),
                ("USRCCLKTS", true),
                ("USRDONEO", true),
                ("USRDONETS", true),
            ];
            let outputs = ["CFGCLK", "CFGMCLK", "EOS", "PREQ"].map(|pin| (pin, 1));
            module.place(
                primitive(startup, "startup"),
                idle.map(|(pin, level)| (pin, Expr::flag(level))).to_vec(),
                outputs,
            )["EOS"]
        });
    let started = end_of_startup
        .or(pin("PRDONE"))
        .map(|net| synchronised(module, clock, net, "started"));
    (
        started.map_or(Expr::flag(true), Net::expr),
        pin("PRERROR").map_or(Expr::flag(false), Net::expr),
    )
}
