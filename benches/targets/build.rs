//! How long a build takes, and how its estimates compare with Yosys.

use std::process::Command;

use serde_json::Value;

use crate::{heading, measure};

const SENSOR: &str = "examples/spectrum-sensor/design.yaml";
const MOELLER: &str = "examples/moeller/design.yaml";

pub fn speed() {
    let mode = |index: i32| format!("  - design: {{kind: lowpass, taps: 1000, cutoff: {}}}\n", 0.02 + 0.008 * f64::from(index));
    std::fs::write("large.yaml", format!("device: xc7vx690t\ninput_width: 16\nmodes:\n{}", (0..50).map(mode).collect::<String>())).unwrap();
    heading(&["Design", "Seconds", "MB", "Fabric LUTs", "Regions"]);
    for (name, arguments) in [("Sensor", SENSOR), ("Möller's bank", MOELLER), ("1,000 taps × 50 modes", "large.yaml")] {
        let run = measure(&format!("build {arguments} --out out"));
        println!(
            "| {name} | {:.1} | {:.0} | {} | {} |",
            run.seconds,
            run.megabytes,
            run.number("/fabric_lut"),
            run.report["regions"].as_array().map_or(0, Vec::len)
        );
    }
}

pub fn yosys_luts(unit: &Value) -> u64 {
    let files: Vec<&str> = unit["files"].as_array().unwrap().iter().filter_map(Value::as_str).collect();
    let script = format!(
        "read_verilog {}; synth_xilinx -flatten -noiopad -top {}; tee -q -o stat.json stat -json",
        files.join(" "),
        unit["top"].as_str().unwrap()
    );
    assert!(Command::new("yosys").args(["-q", "-p", &script]).current_dir("out").output().expect("Yosys is installed").status.success());
    let stat: Value = serde_json::from_slice(&std::fs::read("out/stat.json").unwrap()).unwrap();
    let cells = stat["design"]["num_cells_by_type"].as_object().unwrap();
    cells.iter().filter(|cell| cell.0.starts_with("LUT") || cell.0.starts_with("SRL")).filter_map(|cell| cell.1.as_u64()).sum()
}

/// The static part, and each region's largest module.
pub fn synthesis() {
    heading(&["Design", "Architecture", "Estimated LUTs", "Yosys LUTs"]);
    for ((name, design), architecture) in [("Sensor", SENSOR), ("Möller's bank", MOELLER)]
        .into_iter()
        .flat_map(|design| ["partial", "fused", "dsp"].map(|kind| (design, kind)))
    {
        let report = measure(&format!("build {design} --architecture {architecture} --out out")).report;
        let total = |luts: fn(&Value) -> u64| {
            let largest = |region: &Value| {
                report["modules"].as_array().unwrap().iter().filter(|module| module["region"] == region["name"]).map(luts).max()
            };
            luts(&report["static"]) + report["regions"].as_array().unwrap().iter().filter_map(largest).sum::<u64>()
        };
        println!("| {name} | {architecture} | {} | {} |", total(|unit| unit["lut"].as_u64().unwrap()), total(yosys_luts));
    }
}
