//! A multiplier as hardware: its Verilog, size and latency.

use std::path::Path;

use crate::device::Family;
use crate::error::{Error, Result};
use crate::hardware::{self, Kcm};
use crate::identifier::identifier;
use crate::input;
use crate::model::Language;
use crate::model::adder_graph::AdderGraph;
use crate::model::multiplier::MultiplierOptions;
use crate::netlist::{self, Module};
use crate::output::rtl::rtl_path;
use crate::units::Bits;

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
    kcm: Kcm,
}

impl CircuitBuilder {
    /// Refuses options that are invalid.
    pub fn new(options: &MultiplierOptions) -> Result<Self> {
        options.check()?;
        let device = input::device::find(&options.device, Path::new(&options.device))?;
        Ok(Self {
            name: identifier(&options.name, "multiplier"),
            input_width: options.input_width(),
            family: device.family,
            kcm: Kcm {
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
        let (module, _) = hardware::multiplier(graph, "", self.input_width.0, self.family, true);
        module.usage(self.family).lut
    }

    pub fn of_graph(&self, graph: &AdderGraph) -> Result<MultiplierCircuit> {
        let (module, latency) =
            hardware::multiplier(graph, &self.name, self.input_width.0, self.family, true);
        self.finish(module, latency)
    }

    /// `constants` is by output, then configuration.
    pub fn of_tables(&self, constants: &[Vec<i64>]) -> Result<KcmCircuit> {
        self.family
            .require_cfglut5()
            .map_err(|error| error.help("use another --method or --device"))?;
        let width = self.input_width.0;
        let (module, latency, load_clocks) =
            hardware::kcm(constants, &self.name, width, self.family, self.kcm);
        let tables_per_output = width.div_ceil(KCM_TABLE_INPUTS) as usize;
        Ok(KcmCircuit {
            circuit: self.finish(module, latency)?,
            adders: constants.len() * (tables_per_output - 1),
            load_clocks,
        })
    }

    fn finish(&self, mut module: Module, latency: u32) -> Result<MultiplierCircuit> {
        module.validate().map_err(Error::internal)?;
        module.summary = vec![format!(
            "A constant multiplier for signed words. Its products follow its inputs by {latency} \
             clocks."
        )];
        let usage = module.usage(self.family);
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
