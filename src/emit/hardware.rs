//! A filter's RTL, and the models of what lies outside it in simulation.

use serde_json::json;

use super::template::render;
use super::{Files, verilog};
use crate::arch::{BURST_WORDS, ENTRY_WORDS, Hardware, IMAGE_MAGIC};
use crate::netlist::{Direction, Module};
use crate::spec::Target;

const SYNC: u32 = 0xaa99_5566;
const NOOP: u32 = 0x2000_0000;
/// Marks the payload of a clearing bitstream.
const CLEARS: u32 = 0x8000;

pub(crate) fn rtl_path(module: &Module) -> String {
    format!("rtl/{}.v", module.name)
}

fn region_modules(hardware: &Hardware) -> impl Iterator<Item = &Module> {
    hardware.regions.iter().flat_map(|region| &region.modules).map(|module| &module.netlist)
}

pub(crate) fn rtl(hardware: &Hardware, files: &mut Files) {
    let all = hardware.static_netlists().chain(region_modules(hardware)).chain(hardware.regions.iter().map(|region| &region.black_box));
    files.extend(all.map(|module| (rtl_path(module), verilog::print(module))));
}

/// A short stand-in in the real packet format: the frame address names the region, and each word of
/// the payload its module and its own place.
fn model_bitstream(region: usize, payload: u32) -> Vec<u32> {
    let write = |register: u32, words: u32| 0x3000_0000 | register << 13 | words;
    let (frame_address, frame_data, command, desync) = (1, 2, 4, 13);
    let mut words = vec![u32::MAX, SYNC, NOOP, write(frame_address, 1), region as u32, write(frame_data, 20)];
    words.extend((1..=20).rev().map(|left| left << 16 | payload));
    words.extend([write(command, 1), desync]);
    words.resize(2 * BURST_WORDS as usize, NOOP);
    words
}

/// The memory's words, laid out as `pack.tcl` would.
fn model_image(hardware: &Hardware, clearing: bool) -> Vec<u32> {
    let modules =
        || hardware.regions.iter().enumerate().flat_map(|(region, own)| (0..own.modules.len() as u32).map(move |module| (region, module)));
    let bitstreams: Vec<Vec<u32>> = modules()
        .chain(modules().filter(|_| clearing).map(|(region, module)| (region, module | CLEARS)))
        .map(|(region, payload)| model_bitstream(region, payload))
        .collect();
    let table = (bitstreams.len() as u32 * ENTRY_WORDS).next_multiple_of(BURST_WORDS);
    let mut image: Vec<u32> =
        (0..bitstreams.len() as u32).flat_map(|index| [IMAGE_MAGIC, 4 * (table + index * 2 * BURST_WORDS), 2, 0]).collect();
    image.resize(table as usize, 0);
    image.extend(bitstreams.concat().into_iter().map(u32::swap_bytes));
    image
}

pub(crate) fn simulation(hardware: &Hardware, target: &Target, files: &mut Files) {
    let (name, family) = (&hardware.top.name, target.device.family);
    let ports = |module: &Module| {
        module
            .ports()
            .map(|port| json!({"name": port.name, "width": port.net.width, "input": port.port == Some(Direction::In)}))
            .collect::<Vec<_>>()
    };
    let startup = family.startup.as_ref().filter(|_| target.flow.reset_after_reconfig);
    let mut models: Vec<(String, &str, serde_json::Value)> = Vec::new();
    for region in &hardware.regions {
        let modules: Vec<_> =
            region.modules.iter().map(|module| json!({"name": module.netlist.name, "state": verilog::state(&module.netlist)})).collect();
        models.push((
            format!("{}_model", region.black_box.name),
            "sim_region.v",
            json!({"name": region.black_box.name, "ports": ports(&region.black_box), "modules": modules}),
        ));
    }
    if !hardware.regions.is_empty() {
        let image: Vec<String> = model_image(hardware, family.bitstream.clearing).iter().map(|word| format!("{word:08x}")).collect();
        models.push((format!("{name}_store"), "sim_store.v", json!({"name": name, "image": image})));
        let awaited = startup.is_some() || family.icap.outputs.iter().any(|pin| pin == "PRDONE");
        let at_power_up: Vec<usize> = hardware.regions.iter().map(|region| region.at_power_up).collect();
        models.push((
            format!("{name}_port"),
            "sim_port.v",
            json!({"icap": family.icap, "at_power_up": at_power_up, "clearing": family.bitstream.clearing, "awaited": awaited}),
        ));
        models.extend(startup.map(|startup| (format!("{name}_startup"), "sim_startup.v", json!({"startup": startup}))));
    }
    let regions: Vec<&String> = hardware.regions.iter().map(|region| &region.name).collect();
    models.push((
        format!("{name}_sim"),
        "sim_top.v",
        json!({"name": name, "ports": ports(&hardware.top), "regions": regions, "startup": startup}),
    ));

    let mut list: Vec<String> = hardware.static_netlists().chain(region_modules(hardware)).map(rtl_path).collect();
    for (file, template, context) in models {
        list.push(format!("sim/{file}.v"));
        files.insert(format!("sim/{file}.v"), render(template, &context));
    }
    files.insert("sim/files.f".into(), list.join("\n") + "\n");
}

/// Plays `steps` lines of `script.hex` into `<name>_sim`, and logs to `trace.txt`.
pub(crate) fn testbench(name: &str, input_bits: u32, output_bits: u32, steps: usize, patience: u64) -> String {
    render(
        "testbench.v",
        &json!({"name": name, "input_bits": input_bits, "output_bits": output_bits, "steps": steps, "patience": patience}),
    )
}
