//! How long `verify` takes, with the simulators that it picks and with each of the others.

use std::fs;

use crate::{Measured, heading, measure};

const EXAMPLES: [&str; 10] = [
    "starter",
    "preamble-detector",
    "channel-filter",
    "moeller",
    "spectrum-sensor",
    "cellular",
    "template-matcher",
    "zadoff-chu",
    "lte-receiver",
    "rfsoc-decimator",
];

/// The channel filters of three LTE bandwidths, for I and Q, all in the fabric at once.
const LTE: &str = "\
device: xc7z020
input_width: 16
channels: 2
clock: 122.88 MHz
sample_rate: 30.72 MHz
output_width: 16
architecture: fused
modes:
  - {name: lte20, design: {kind: lowpass, taps: 127, cutoff: 0.31, transition: 0.03}}
  - {name: lte10, decimate: 2, design: {kind: lowpass, taps: 191, cutoff: 0.155, transition: 0.017}}
  - {name: lte5, decimate: 4, design: {kind: lowpass, taps: 255, cutoff: 0.078, transition: 0.012}}
";

pub fn run() {
    heading(&[
        "Seconds / CPU seconds",
        "Clocks",
        "Picks",
        "As picked",
        "Icarus Verilog",
        "Verilator",
        "As VHDL, in GHDL",
    ]);
    for example in EXAMPLES {
        row(example, &format!("examples/{example}/design.yaml"));
    }
    fs::write("lte.yaml", LTE).unwrap();
    row("LTE, 3 modes of up to 255 taps", "lte.yaml");
}

fn row(name: &str, design: &str) {
    measure(&format!("build {design} --out verilog"));
    measure(&format!("build {design} --language vhdl --out vhdl"));
    let picked = verified("verilog");
    let clocks = picked.number("/clocks") + picked.number("/wrapper/clocks");
    let simulator = |pointer: &str| picked.report.pointer(pointer).unwrap().as_str().unwrap();
    let picks = [simulator("/simulator"), simulator("/wrapper/simulator")].join(", ");
    let others = [
        "verilog --simulator icarus",
        "verilog --simulator verilator",
        "vhdl",
    ];
    let others = others
        .map(|arguments| times(&verified(arguments)))
        .join(" | ");
    println!(
        "| {name} | {clocks} | {picks} | {} | {others} |",
        times(&picked)
    );
}

fn verified(arguments: &str) -> Measured {
    let run = measure(&format!("verify {arguments}"));
    assert_eq!(run.report["passed"], true, "{}", run.report);
    run
}

fn times(run: &Measured) -> String {
    format!("{:.1} / {:.1}", run.seconds, run.cpu_seconds)
}
