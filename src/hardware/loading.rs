//! Joins the controller to the top level, with the ICAP loader or the processor's handshake behind it.

use std::collections::BTreeMap;

use super::controller::{RegionTable, controller};
use super::handshake::handshake;
use super::hardware::Region;
use super::loader::loader;
use super::sequencer::{Hold, Sequencer};
use crate::model::{Design, Loader};
use crate::netlist::{Expr, Module, Net};

type Outputs = BTreeMap<String, Net>;

/// `quiet`: no sample is on its way through a region.
pub(super) fn connect(
    top: &mut Module,
    design: &Design,
    sequencer: &Sequencer,
    regions: &[Region],
    quiet: Expr,
) -> (Hold, Vec<Module>) {
    let (device, mut entries) = (&design.target.device, 0);
    let table = |region: &Region| {
        let modules = region.modules.len();
        entries += modules;
        RegionTable {
            wanted: region.wanted.clone(),
            first_entry: entries - modules,
            modules,
            at_power_up: region.at_power_up,
        }
    };
    let tables: Vec<RegionTable> = regions.iter().map(table).collect();
    // Time enough to write the whole die eight times over. Software may take any time.
    let die_seconds = design
        .target
        .port
        .load_time(crate::units::Bytes(
            4 * device.family.words_per_frame * device.total_frames(),
        ))
        .0;
    let timeout_bits = (design.interface.loader == Loader::Icap).then(|| {
        (8.0 * die_seconds * design.interface.clock.0)
            .log2()
            .ceil()
            .clamp(16.0, 40.0) as u32
    });
    let controller = controller(
        &format!("{}_controller", design.name),
        &tables,
        device.family.bitstream.clearing.then_some(entries),
        timeout_bits,
    );

    let [done, fault] = ["loader_finished", "loader_failed"].map(|name| top.declare(name, 1));
    let inputs = vec![
        ("clk", sequencer.clock.expr()),
        ("reset", sequencer.reset.clone()),
        ("switching", sequencer.switching.expr()),
        ("quiet", quiet),
        ("done", done.expr()),
        ("fault", fault.expr()),
        ("mode", sequencer.mode.expr()),
    ];
    let asks = top.instantiate(&controller, "controller", inputs);
    let (loader, answers) = match design.interface.loader {
        Loader::Icap => through_icap(top, design, &asks),
        Loader::Processor => through_processor(top, design, sequencer.clock, &asks),
    };
    top.drive_wire(done, answers["done"].expr());
    top.drive_wire(fault, answers["fault"].expr());
    top.output("load_error", asks["failed"].expr());
    (
        Hold {
            ready: asks["ready"].expr(),
            failed: asks["failed"].expr(),
            ..Hold::default()
        },
        vec![controller, loader],
    )
}

fn through_icap(top: &mut Module, design: &Design, asks: &Outputs) -> (Module, Outputs) {
    let target = &design.target;
    let loader = loader(
        &format!("{}_loader", design.name),
        target.device.family,
        asks["entry"].width,
        target.toolchain.reset_after_reconfig,
    );
    let mut inputs = vec![
        ("clk", top.input("icap_clk", 1).expr()),
        ("base", top.input("image_address", 32).expr()),
    ];
    inputs.extend(["request", "clears", "entry"].map(|name| (name, asks[name].expr())));
    let memory = [
        ("arready", 1),
        ("rvalid", 1),
        ("rlast", 1),
        ("rdata", 32),
        ("rresp", 2),
    ];
    inputs.extend(
        memory.map(|(name, width)| (name, top.input(&format!("m_axi_{name}"), width).expr())),
    );
    let answers = top.instantiate(&loader, "loader", inputs);
    // Incrementing bursts of 4-byte words, and always room for more.
    let fixed = [
        ("arsize", Expr::constant(2, 3)),
        ("arburst", Expr::constant(1, 2)),
        ("rready", Expr::flag(true)),
    ];
    for (name, value) in ["araddr", "arlen", "arvalid"]
        .map(|name| (name, answers[name].expr()))
        .into_iter()
        .chain(fixed)
    {
        top.output(&format!("m_axi_{name}"), value);
    }
    (loader, answers)
}

fn through_processor(
    top: &mut Module,
    design: &Design,
    clock: Net,
    asks: &Outputs,
) -> (Module, Outputs) {
    let handshake = handshake(&format!("{}_handshake", design.name));
    let mut inputs = vec![("clk", clock.expr()), ("request", asks["request"].expr())];
    inputs.extend(["load_done", "load_failed"].map(|name| (name, top.input(name, 1).expr())));
    let answers = top.instantiate(&handshake, "handshake", inputs);
    top.output("load_request", answers["load_request"].expr());
    top.output("load_entry", asks["entry"].expr().widened(16));
    (handshake, answers)
}
