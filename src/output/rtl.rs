//! A filter's RTL, one file for each module.

use crate::hardware::Hardware;
use crate::model::Language;
use crate::netlist::Module;
use crate::netlist::{verilog, vhdl};
use crate::output::folder::Files;

pub(crate) fn extension(language: Language) -> &'static str {
    if language == Language::Vhdl {
        "vhd"
    } else {
        "v"
    }
}

pub(crate) fn rtl_path(module: &Module, language: Language) -> String {
    format!("rtl/{}.{}", module.name, extension(language))
}

pub(crate) fn rtl(hardware: &Hardware, axi: &Module, language: Language, files: &mut Files) {
    let print = if language == Language::Vhdl {
        vhdl
    } else {
        verilog
    };
    files.extend(
        hardware
            .static_sources()
            .chain(hardware.region_netlists())
            .chain([axi])
            .map(|module| (rtl_path(module, language), print(module))),
    );
}
