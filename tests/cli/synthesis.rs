//! Yosys takes every module and the static part, within the budgets.

use serde_json::Value;

use crate::support::{Scratch, count, items, text};

/// Writes `stat.json`, and returns the LUTs and DSP blocks.
pub fn synthesise(scratch: &Scratch, unit: &Value) -> (u64, u64) {
    let files: Vec<String> = items(&unit["files"])
        .iter()
        .map(|file| format!("out/{}", text(file)))
        .collect();
    let script = format!(
        "read_verilog {}; synth_xilinx -flatten -noiopad -top {}; check -assert; tee -q -o stat.json stat -json",
        files.join(" "),
        text(&unit["top"])
    );
    scratch.tool("yosys", &["-q", "-p", &script]);
    let stat: Value = serde_json::from_str(&scratch.read("stat.json")).unwrap();
    let cells = stat["design"]["num_cells_by_type"].as_object().unwrap();
    let of = |kinds: &[&str]| {
        cells
            .iter()
            .filter(|cell| kinds.iter().any(|kind| cell.0.starts_with(kind)))
            .map(|cell| count(cell.1))
            .sum()
    };
    (of(&["LUT", "SRL"]), of(&["DSP"]))
}

fn fits(arguments: &str, budget: u64) {
    let scratch = Scratch::new();
    let report = scratch.json(&format!("build {arguments} --dsp {budget} --out out"));
    let (_, blocks) = synthesise(&scratch, &report["static"]);
    assert!(blocks <= budget && blocks > 0, "{blocks} DSP blocks");
    assert!(!items(&report["regions"]).is_empty());
    for module in items(&report["modules"])
        .iter()
        .filter(|module| module["region"].is_string())
    {
        let (luts, blocks) = synthesise(&scratch, module);
        let region = items(&report["regions"])
            .iter()
            .find(|region| region["name"] == module["region"])
            .unwrap();
        assert!(
            blocks == 0 && luts.abs_diff(count(&module["lut"])) <= luts / 4 + 10,
            "{luts} LUTs for {module}"
        );
        scratch.json(&format!(
            "check out/constraints/{}.xdc --device xc7z020 --report {}=stat.json",
            text(&report["name"]),
            text(&region["pblock"])
        ));
    }
}

#[test]
fn the_sensor_synthesises_within_its_regions_and_budget() {
    fits(
        "examples/spectrum-sensor/design.yaml --level 3 --reuse 0.3",
        10,
    );
}

#[test]
fn operands_wider_than_a_dsp_block_keep_the_budget() {
    fits(
        "examples/starter/design.yaml --device xc7z020 --input-width 30 --level 1",
        5,
    );
}

#[test]
fn a_symmetric_iq_decimator_at_a_quarter_of_the_clock_takes_eight_blocks() {
    let scratch = Scratch::new();
    let keys = "device: xc7z020\ninput_width: 16\nchannels: 2\ndecimate: 4\nsample_rate: 25 MHz\narchitecture: dsp";
    scratch.write(
        "d.yaml",
        &format!("{keys}\nmodes: [{{design: {{kind: lowpass, taps: 128, cutoff: 0.11}}}}]"),
    );
    assert_eq!(
        synthesise(&scratch, &scratch.json("build d.yaml --out out")["static"]).1,
        8
    );
}

#[test]
fn with_synth_the_report_has_the_counts_of_yosys() {
    let scratch = Scratch::new();
    let report = scratch.json("build examples/starter/design.yaml --synth --out out");
    for unit in [&report["static"], &report["modules"][1]] {
        assert_eq!(synthesise(&scratch, unit).0, count(&unit["lut"]));
    }
    assert_eq!(report["counts"], "yosys");
}
