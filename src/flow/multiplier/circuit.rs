//! A multiplier as hardware: its Verilog, size and latency.

use std::path::Path;

use crate::device::Family;
use crate::error::Result;
use crate::hardware::{
    KcmStyle, MultiplierHardware, ProductSign, graph_multiplier, kcm_multiplier,
};
use crate::identifier::module_identifier;
use crate::input;
use crate::model::Language;
use crate::model::adder_graph::AdderGraph;
use crate::model::multiplier::MultiplierOptions;
use crate::netlist;
use crate::output::rtl::rtl_path;
use crate::units::{Bits, counted};

/// The bits of the input that address one table of a KCM.
const KCM_TABLE_INPUTS: u32 = 4;

pub(super) struct MultiplierCircuit {
    /// The module's name.
    pub top: String,
    /// Of the Verilog, in the multiplier's folder.
    pub path: String,
    pub verilog: String,
    pub lut: u64,
    pub ff: u64,
    pub latency: u32,
}

pub(super) struct KcmCircuit {
    pub circuit: MultiplierCircuit,
    pub adders: usize,
    pub load_clocks: u32,
}

pub(super) struct CircuitBuilder {
    name: String,
    input_width: Bits,
    family: &'static Family,
    kcm: KcmStyle,
}

impl CircuitBuilder {
    /// Refuses options that are invalid.
    pub fn new(options: &MultiplierOptions) -> Result<Self> {
        options.check()?;
        let device = input::device::find(&options.device, Path::new(&options.device))?;
        Ok(Self {
            name: module_identifier(&options.name, "multiplier"),
            input_width: options.input_width(),
            family: device.family,
            kcm: KcmStyle {
                online: options.online,
                serial: options.serial,
                shadow: options.shadow,
            },
        })
    }

    pub fn lut_inputs(&self) -> u32 {
        self.family.slice.lut_inputs
    }

    /// What [`Self::of_graph`] would report, without checking or printing the netlist.
    pub fn luts(&self, graph: &AdderGraph) -> u64 {
        self.hardware_of(graph).netlist.usage(self.family).lut
    }

    pub fn of_graph(&self, graph: &AdderGraph) -> Result<MultiplierCircuit> {
        self.finish(self.hardware_of(graph))
    }

    fn hardware_of(&self, graph: &AdderGraph) -> MultiplierHardware {
        graph_multiplier(
            graph,
            &self.name,
            self.input_width,
            self.family,
            ProductSign::Right,
        )
    }

    /// `constants` is by output, then configuration.
    pub fn of_tables(&self, constants: &[Vec<i64>]) -> Result<KcmCircuit> {
        self.family
            .require_cfglut5()
            .map_err(|error| error.help("use another --method or --device"))?;
        let hardware = kcm_multiplier(
            constants,
            &self.name,
            self.input_width,
            self.family,
            self.kcm,
        );
        let tables_per_output = self.input_width.0.div_ceil(KCM_TABLE_INPUTS) as usize;
        Ok(KcmCircuit {
            load_clocks: hardware.load_clocks.unwrap_or(0),
            circuit: self.finish(hardware)?,
            adders: constants.len() * (tables_per_output - 1),
        })
    }

    fn finish(&self, hardware: MultiplierHardware) -> Result<MultiplierCircuit> {
        let latency = hardware.latency;
        let usage = hardware.netlist.usage(self.family);
        let mut module = hardware.netlist.pruned();
        netlist::validate([&module])?;
        module.summary = vec![format!(
            "A constant multiplier for signed words. Its products follow its inputs by {}.",
            counted(latency, "clock")
        )];

        Ok(MultiplierCircuit {
            path: rtl_path(&module, Language::Verilog),
            verilog: netlist::verilog(&module),
            top: module.name,
            lut: usage.lut,
            ff: usage.ff,
            latency,
        })
    }
}
