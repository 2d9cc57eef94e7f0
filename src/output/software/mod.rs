//! The processor's side of `<name>_axi`: a C driver, a PYNQ script, and recipes for the bitstreams that they load.

use serde_json::json;

use crate::device::Tool;
use crate::hardware::{Hardware, REGISTERS};
use crate::model::{Design, Loader};
use crate::output::folder::Files;
use crate::template::render;

pub(crate) fn software(hardware: &Hardware, design: &Design, files: &mut Files) {
    let (name, family) = (&design.name, design.target.device.family);
    let loader = (!hardware.regions.is_empty()).then_some(design.interface.loader);
    let suffixes = if family.bitstream.clearing {
        &["", "_clear"][..]
    } else {
        &[""]
    };
    let bitstreams: Vec<String> = suffixes
        .iter()
        .flat_map(|suffix| {
            hardware
                .region_netlists()
                .map(move |module| format!("{}_partial{suffix}", module.name))
        })
        .collect();
    let context = json!({
        "name": name,
        "modes": design.filter.modes.iter().map(|mode| &mode.name).collect::<Vec<_>>(),
        "registers": REGISTERS,
        "loader": loader,
        "bitstreams": bitstreams,
    });
    let mut all = vec![
        (format!("{name}.h"), "driver.h"),
        (format!("{name}.c"), "driver.c"),
        (format!("{name}_pynq.py"), "driver.py"),
    ];
    all.extend(
        (loader == Some(Loader::Processor) && family.tool == Tool::Vivado)
            .then(|| ("make_bin.tcl".into(), "make_bin.tcl")),
    );
    files.extend(
        all.into_iter()
            .map(|(file, template)| (format!("software/{file}"), render(template, &context))),
    );
}
