//! How long `build` and `explore` take.

use crate::{MOELLER, SENSOR, heading, measure};

pub fn speed() {
    let mode = |index: i32| {
        format!(
            "  - design: {{kind: lowpass, taps: 1000, cutoff: {}}}\n",
            0.02 + 0.008 * f64::from(index)
        )
    };
    std::fs::write(
        "large.yaml",
        format!(
            "device: xc7vx690t\ninput_width: 16\nmodes:\n{}",
            (0..50).map(mode).collect::<String>()
        ),
    )
    .unwrap();
    heading(&["Command", "Design", "Seconds", "MB", "Fabric LUTs"]);
    for (command, name, file) in [
        ("build", "Sensor", SENSOR),
        ("build", "Möller's bank", MOELLER),
        ("build", "Cellular", "examples/cellular/design.yaml"),
        (
            "build",
            "Template matcher",
            "examples/template-matcher/design.yaml",
        ),
        ("build", "1,000 taps × 50 modes", "large.yaml"),
        ("explore", "Sensor", SENSOR),
        ("explore", "Möller's bank", MOELLER),
        ("explore", "1,000 taps × 50 modes", "large.yaml"),
    ] {
        let run = measure(&format!("{command} {file} --out {command}"));
        let luts = run.number(if command == "build" {
            "/fabric_lut"
        } else {
            "/recommendation/fabric_lut"
        });
        println!(
            "| `{command}` | {name} | {:.1} | {:.0} | {luts} |",
            run.seconds, run.megabytes
        );
    }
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
    let bank = std::fs::read_to_string("examples/moeller/bank.csv").unwrap();
    for (flags, modes, megahertz) in [
        ("da --table-loaders 8192", 10, 522),
        ("kcm --table-loaders 8192", 10, 488),
        ("fused", 2, 401),
        ("fused", 5, 340),
        ("partial", 10, 387),
        ("dsp", 10, 283),
    ] {
        std::fs::write(
            "bank.csv",
            bank.lines()
                .filter(|line| !line.starts_with('#'))
                .take(modes)
                .collect::<Vec<_>>()
                .join("\n"),
        )
        .unwrap();
        let run = measure(&format!(
            "build bank.csv --device xc6vlx75t --clock {megahertz}MHz --architecture {flags} --out out"
        ));
        let worst = |key: &str| {
            1e9 * run.report["switches"]
                .as_array()
                .unwrap()
                .iter()
                .filter_map(|switch| switch[key].as_f64())
                .fold(0.0, f64::max)
        };
        let [luts, blocks, bits, sample] = [
            "/fabric_lut",
            "/static/dsp",
            "/stored_bits",
            "/joules_per_sample",
        ]
        .map(|key| run.number(key));
        println!(
            "| {flags} | {modes} | {luts} | {blocks} | {:.0} | {:.1} | {:.2} | {:.2} |",
            bits / modes as f64,
            worst("seconds"),
            1e9 * sample,
            worst("joules")
        );
    }
}
