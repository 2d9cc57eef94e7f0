//! Models of what lies outside a filter in simulation, and the testbench that `verify` plays.

use serde_json::{Value, json};

use crate::hardware::{BURST_WORDS, CFGLUT, ENTRY_WORDS, Hardware, IMAGE_MAGIC};
use crate::model::{Design, Language, Loader};
use crate::netlist::{Direction, Module, Signal};
use crate::output::folder::Files;
use crate::output::rtl::{extension, rtl_path};
use crate::template::render;

const SYNC: u32 = 0xaa99_5566;
const NOOP: u32 = 0x2000_0000;
/// Marks the payload of a clearing bitstream.
const CLEARS: u32 = 0x8000;

/// Each bitstream's region and payload, in the order that the controller counts them.
fn entries(hardware: &Hardware, clearing: bool) -> Vec<(usize, u32)> {
    let modules = || {
        hardware
            .regions
            .iter()
            .enumerate()
            .flat_map(|(region, own)| {
                (0..own.modules.len() as u32).map(move |module| (region, module))
            })
    };
    modules()
        .chain(
            modules()
                .filter(|_| clearing)
                .map(|(region, module)| (region, module | CLEARS)),
        )
        .collect()
}

/// A short stand-in in the real packet format: the frame address names the region, and each word of
/// the payload its module and its own place.
fn model_bitstream(region: usize, payload: u32) -> Vec<u32> {
    let write = |register: u32, words: u32| 0x3000_0000 | register << 13 | words;
    let (frame_address, frame_data, command, desync) = (1, 2, 4, 13);
    let mut words = vec![
        u32::MAX,
        SYNC,
        NOOP,
        write(frame_address, 1),
        region as u32,
        write(frame_data, 20),
    ];
    words.extend((1..=20).rev().map(|left| left << 16 | payload));
    words.extend([write(command, 1), desync]);
    words.resize(2 * BURST_WORDS as usize, NOOP);
    words
}

/// The memory's words, laid out as `pack.tcl` would.
fn model_image(entries: &[(usize, u32)]) -> Vec<u32> {
    let bitstreams: Vec<Vec<u32>> = entries
        .iter()
        .map(|&(region, payload)| model_bitstream(region, payload))
        .collect();
    let table = (bitstreams.len() as u32 * ENTRY_WORDS).next_multiple_of(BURST_WORDS);
    let mut image: Vec<u32> = (0..bitstreams.len() as u32)
        .flat_map(|index| [IMAGE_MAGIC, 4 * (table + index * 2 * BURST_WORDS), 2, 0])
        .collect();
    image.resize(table as usize, 0);
    image.extend(bitstreams.concat().into_iter().map(u32::swap_bytes));
    image
}

fn ports(module: &Module) -> Vec<Value> {
    let port = |port: &Signal| {
        let modelled = ["icap_clk", "image_address", "m_axi_", "load_"]
            .iter()
            .any(|start| port.name.starts_with(start));
        json!({"name": port.name, "width": port.net.width, "scalar": port.is_scalar(), "input": port.port == Some(Direction::In), "modelled": modelled})
    };
    module.ports().map(port).collect()
}

/// Writes `<name>_sim` and `<name>_axi_sim`, each with a list of its files in an order that compiles.
pub(crate) fn simulation(hardware: &Hardware, axi: &Module, design: &Design, files: &mut Files) {
    let (name, family, language) = (
        &hardware.top.name,
        design.target.device.family,
        design.interface.language,
    );
    let loader = (!hardware.regions.is_empty()).then_some(design.interface.loader);
    let startup = family
        .startup
        .as_ref()
        .filter(|_| design.target.toolchain.reset_after_reconfig && loader == Some(Loader::Icap));
    let entries = entries(hardware, family.bitstream.clearing);
    let shared = json!({
        "name": name,
        "loader": loader,
        "icap": family.icap,
        "startup": startup,
        "clearing": family.bitstream.clearing,
        "awaited": startup.is_some() || family.icap.outputs.iter().any(|pin| pin == "PRDONE"),
        "regions": hardware.regions.iter().map(|region| &region.name).collect::<Vec<_>>(),
        "at_power_up": hardware.regions.iter().map(|region| region.at_power_up).collect::<Vec<_>>(),
    });
    let mut model = |file: &str, template: &str, mut context: Value| {
        let path = format!("sim/{file}.{}", extension(language));
        shared
            .as_object()
            .into_iter()
            .flatten()
            .for_each(|(key, value)| context[key] = value.clone());
        files.insert(
            path.clone(),
            render(&format!("sim_{template}.{}", extension(language)), &context),
        );
        path
    };

    let mut list: Vec<String> = hardware
        .static_netlists()
        .chain(hardware.region_netlists())
        .map(|module| rtl_path(module, language))
        .collect();
    list.extend(
        (language == Language::Vhdl && loader.is_some())
            .then(|| model(&format!("{name}_chip"), "chip", json!({}))),
    );
    for (number, region) in hardware.regions.iter().enumerate() {
        let modules: Vec<_> =
            region.modules.iter().map(|module| json!({"name": module.netlist.name, "state": crate::netlist::state(&module.netlist)})).collect();
        let context = json!({"region": region.black_box.name, "number": number, "ports": ports(&region.black_box), "modules": modules});
        list.push(model(
            &format!("{}_model", region.black_box.name),
            "region",
            context,
        ));
    }
    match loader {
        Some(Loader::Icap) => {
            let image: Vec<String> = model_image(&entries)
                .iter()
                .map(|word| format!("{word:08x}"))
                .collect();
            list.extend([
                model(&format!("{name}_store"), "store", json!({"image": image})),
                model(&format!("{name}_port"), "port", json!({})),
            ]);
            list.extend(startup.map(|_| model(&format!("{name}_startup"), "startup", json!({}))));
        }
        Some(Loader::Processor) => list.push(model(
            &format!("{name}_pcap"),
            "pcap",
            json!({"entries": entries}),
        )),
        None => {}
    }
    if hardware
        .static_netlists()
        .flat_map(|module| &module.instances)
        .any(|instance| instance.module == CFGLUT)
    {
        list.push(model(&format!("{name}_cfglut"), "cfglut", json!({})));
    }
    let mut top = |top: &Module, wrapped: bool| {
        model(
            &format!("{}_sim", top.name),
            "top",
            json!({"top": top.name, "ports": ports(top), "wrapped": wrapped}),
        )
    };
    let (plain, wrapped, list) = (top(&hardware.top, false), top(axi, true), list.join("\n"));
    files.insert("sim/files.f".into(), format!("{list}\n{plain}\n"));
    files.insert(
        "sim/axi_files.f".into(),
        format!("{list}\n{}\n{wrapped}\n", rtl_path(axi, language)),
    );
}
