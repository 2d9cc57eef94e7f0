//! What Yosys makes of a unit: its LUTs, and the carry chains on its longest path.

use std::collections::HashMap;
use std::process::Command;

use serde_json::Value;

#[derive(Clone, Copy, Default)]
pub struct Synthesised {
    /// As logic, shift registers, memory and CFGLUT5s.
    pub luts: u64,
    pub carry4s: u64,
    pub ffs: u64,
    pub chains_between_registers: u32,
}

fn luts_in(kind: &str) -> u64 {
    match kind {
        "RAM32M" | "RAM64M" | "RAM128X1D" | "RAM256X1S" => 4,
        "RAM32X1D" | "RAM64X1D" | "RAM128X1S" => 2,
        _ => ["LUT", "SRL", "CFGLUT", "RAM32X", "RAM64X"]
            .iter()
            .any(|start| kind.starts_with(start))
            .into(),
    }
}

fn kind(cell: &Value) -> &str {
    cell["type"].as_str().unwrap()
}

fn pins<'a>(cell: &'a Value, direction: &'a str) -> impl Iterator<Item = (&'a str, u64)> {
    let own = cell["connections"]
        .as_object()
        .unwrap()
        .iter()
        .filter(move |pin| cell["port_directions"][pin.0] == direction);
    own.flat_map(|(name, bits)| {
        bits.as_array()
            .unwrap()
            .iter()
            .filter_map(move |bit| Some((name.as_str(), bit.as_u64()?)))
    })
}

/// The most carry chains on a path from a register to `bit`.
fn chains(bit: u64, drivers: &HashMap<u64, &Value>, known: &mut HashMap<u64, u32>) -> u32 {
    let Some(&cell) = drivers.get(&bit).filter(|_| !known.contains_key(&bit)) else {
        return known.get(&bit).copied().unwrap_or(0);
    };
    let passes = |pin: &str| match kind(cell) {
        "CFGLUT5" => pin.starts_with('I'),
        other if other.starts_with("SRL") || (other.starts_with("RAM") && luts_in(other) > 0) => {
            pin.starts_with('A') || pin.starts_with("DPRA")
        }
        other => ["LUT", "MUXF", "INV", "CARRY"]
            .iter()
            .any(|start| other.starts_with(start)),
    };
    let is_carry = u32::from(kind(cell) == "CARRY4");
    let through = |(pin, input): (&str, u64)| {
        chains(input, drivers, known) + if pin == "CI" { 0 } else { is_carry }
    };
    let most = pins(cell, "input")
        .filter(|pin| passes(pin.0))
        .map(through)
        .max()
        .unwrap_or(0);
    known.insert(bit, most);
    most
}

/// `unit` has `top`, and `files` within `out`.
pub fn synthesise(unit: &Value, flags: &str) -> Synthesised {
    let (files, top) = (
        unit["files"]
            .as_array()
            .unwrap()
            .iter()
            .filter_map(Value::as_str),
        unit["top"].as_str().unwrap(),
    );
    let files = files.collect::<Vec<_>>().join(" ");
    let script = format!(
        "read_verilog -sv {files}; synth_xilinx -flatten -noiopad {flags} -top {top}; write_json {top}.json"
    );
    assert!(
        Command::new("yosys")
            .args(["-q", "-p", &script])
            .current_dir("out")
            .output()
            .expect("Yosys is installed")
            .status
            .success()
    );
    let netlist: Value =
        serde_json::from_slice(&std::fs::read(format!("out/{top}.json")).unwrap()).unwrap();
    let cells = || {
        netlist["modules"][top]["cells"]
            .as_object()
            .unwrap()
            .values()
    };
    let drivers: HashMap<u64, &Value> = cells()
        .flat_map(|cell| pins(cell, "output").map(move |pin| (pin.1, cell)))
        .collect();
    let (mut known, count) = (HashMap::new(), |start: &str| {
        cells().filter(|cell| kind(cell).starts_with(start)).count() as u64
    });
    Synthesised {
        luts: cells().map(|cell| luts_in(kind(cell))).sum(),
        carry4s: count("CARRY4"),
        ffs: count("FD"),
        chains_between_registers: drivers
            .keys()
            .map(|&bit| chains(bit, &drivers, &mut known))
            .max()
            .unwrap_or(0),
    }
}
