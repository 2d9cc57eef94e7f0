//! `<name>_axi`: the filter as a module for a block design, with byte-padded streams and AXI4-Lite registers.

use std::collections::BTreeMap;

use super::axi_registers::Registers;
use super::axi_streams::Streams;
use super::hardware::Hardware;
use super::schedule::Schedule;
use crate::model::Design;
use crate::netlist::{Direction, Expr, Module, Net};

/// The filter's own ports, each as a wire of the wrapper.
pub(super) struct Core {
    pub clock: Net,
    pub reset: Expr,
    pub pins: BTreeMap<String, Net>,
}

pub(crate) fn axi(design: &Design, schedule: &Schedule, hardware: &Hardware) -> Module {
    let mut module = Module::new(&format!("{}_axi", design.name));
    module.summary = vec![format!(
        "{} for a block design. software/{}.h describes the registers.",
        design.name, design.name
    )];
    let [clock, resetn] = ["aclk", "aresetn"].map(|name| module.input(name, 1));
    let buses = format!(
        "s_axi:s_axis_data:m_axis_data{}",
        if design.filter.reload.is_some() {
            ":s_axis_reload"
        } else {
            ""
        }
    );
    mark_clock(
        &mut module,
        clock,
        &format!("{buses}, ASSOCIATED_RESET aresetn"),
    );

    let (mut inputs, mut pins) = (Vec::new(), BTreeMap::new());
    let passes_through = |name: &str| {
        name == "icap_clk" || name.starts_with("m_axi_") || name.starts_with("s_axis_reload")
    };
    for port in hardware
        .top
        .ports()
        .filter(|port| port.port == Some(Direction::In))
    {
        let (name, width) = (port.name.as_str(), port.net.width);
        let net = match name {
            "aclk" => clock,
            "aresetn" => resetn,
            "s_axis_reload_tdata" => module.input(name, width.next_multiple_of(8)),
            _ if passes_through(name) => module.input(name, width),
            _ => module.declare(&format!("core_{name}"), width),
        };
        inputs.push((name, net.bits(0..width)));
        pins.insert(name.to_owned(), net);
    }
    pins.get("icap_clk")
        .inspect(|&&clock| mark_clock(&mut module, clock, "m_axi"));
    let outputs = module.instantiate(&hardware.top, "core", inputs);
    outputs
        .iter()
        .filter(|output| passes_through(output.0))
        .for_each(|(name, net)| module.output(name, net.expr()));
    pins.extend(outputs);

    let core = Core {
        clock,
        reset: !resetn.expr(),
        pins,
    };
    let registers = Registers::connect(&mut module, design, &core);
    Streams {
        module: &mut module,
        design,
        core: &core,
        latency: hardware.latency,
    }
    .connect(schedule, &registers);
    module
}

/// Tells the block designer which buses a clock belongs to.
fn mark_clock(module: &mut Module, clock: Net, buses: &str) {
    module.annotate(
        clock,
        "X_INTERFACE_INFO",
        format!(
            "xilinx.com:signal:clock:1.0 {} CLK",
            module.signal(clock).name
        ),
    );
    module.annotate(
        clock,
        "X_INTERFACE_PARAMETER",
        format!("ASSOCIATED_BUSIF {buses}"),
    );
}
