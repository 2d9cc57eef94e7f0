//! How long `build` and `explore` take, and our figures beside Möller's.

use std::fs;

use itertools::Itertools;

use crate::{MOELLER, Measured, SENSOR, heading, measure};

const CELLULAR: &str = "examples/cellular/design.yaml";
const MATCHER: &str = "examples/template-matcher/design.yaml";
const LARGE: &str = "large.yaml";
/// Nanoseconds in a second, and nanojoules in a joule.
const NANO: f64 = 1e9;

pub fn speed() {
    fs::write(LARGE, large_bank()).unwrap();
    heading(&["Command", "Design", "Seconds", "MB", "Fabric LUTs"]);
    for (name, file) in [
        ("Sensor", SENSOR),
        ("Möller's bank", MOELLER),
        ("Cellular", CELLULAR),
        ("Template matcher", MATCHER),
        ("1,000 taps × 50 modes", LARGE),
    ] {
        speed_row("build", name, file, "/fabric_lut");
    }
    for (name, file) in [
        ("Sensor", SENSOR),
        ("Möller's bank", MOELLER),
        ("1,000 taps × 50 modes", LARGE),
    ] {
        speed_row("explore", name, file, "/recommendation/fabric_lut");
    }
}

/// Fifty low-pass filters of 1,000 taps.
fn large_bank() -> String {
    let mut design = "device: xc7vx690t\ninput_width: 16\nmodes:\n".to_owned();
    for mode in 0..50 {
        let cutoff = 0.02 + 0.008 * f64::from(mode);
        design += &format!("  - design: {{kind: lowpass, taps: 1000, cutoff: {cutoff}}}\n");
    }
    design
}

/// `luts_pointer` says where the command's report has its LUTs.
fn speed_row(command: &str, name: &str, file: &str, luts_pointer: &str) {
    let run = measure(&format!("{command} {file} --out {command}"));
    let seconds = run.seconds;
    let megabytes = run.megabytes;
    let luts = run.number(luts_pointer);
    println!("| `{command}` | {name} | {seconds:.1} | {megabytes:.0} | {luts} |");
}

/// Our figures for the rows of Möller's Table 6.1, on his part and at his clocks.
pub fn moeller() {
    heading(&[
        "Flags",
        "Modes",
        "LUTs",
        "DSP",
        "Bits a mode",
        "Switch, ns",
        "Sample, nJ",
        "Switch, nJ",
    ]);
    for (architecture, modes, megahertz) in [
        ("da --table-loaders 8192", 10, 522),
        ("kcm --table-loaders 8192", 10, 488),
        ("fused", 2, 401),
        ("fused", 5, 340),
        ("partial", 10, 387),
        ("dsp", 10, 283),
    ] {
        fs::write("bank.csv", first_filters_of_his_bank(modes)).unwrap();
        let flags =
            format!("--device xc6vlx75t --clock {megahertz}MHz --architecture {architecture}");
        let run = measure(&format!("build bank.csv {flags} --out out"));
        println!(
            "| {architecture} | {modes} | {} |",
            moeller_cells(&run, modes)
        );
    }
}

fn first_filters_of_his_bank(count: usize) -> String {
    let bank = fs::read_to_string("examples/moeller/bank.csv").unwrap();
    let filters = bank.lines().filter(|line| !line.starts_with('#'));
    filters.take(count).join("\n")
}

fn moeller_cells(run: &Measured, modes: usize) -> String {
    let cells = [
        run.number("/fabric_lut").to_string(),
        run.number("/static/dsp").to_string(),
        format!("{:.0}", run.number("/stored_bits") / modes as f64),
        format!("{:.1}", NANO * worst_switch(run, "seconds")),
        format!("{:.2}", NANO * run.number("/joules_per_sample")),
        format!("{:.2}", NANO * worst_switch(run, "joules")),
    ];
    cells.join(" | ")
}

fn worst_switch(run: &Measured, key: &str) -> f64 {
    let switches = run.report["switches"].as_array().unwrap();
    let values = switches.iter().filter_map(|switch| switch[key].as_f64());
    values.fold(0.0, f64::max)
}
