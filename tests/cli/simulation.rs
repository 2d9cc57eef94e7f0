//! Built filters verify bit for bit, and broken ones do not.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use serde_json::Value;

use crate::support::{Scratch, count, items, text};

type Random = rand::rngs::Xoshiro256PlusPlus;

fn verified(scratch: &Scratch, arguments: &str) -> Value {
    let report = scratch.json(&format!("build {arguments} --out out"));
    let ran = scratch.execute(crate::support::MODEWEAVE, &["verify", "out"]);
    assert_eq!(
        ran.code,
        Some(0),
        "{arguments}\n{}{}",
        ran.stdout,
        ran.stderr
    );
    report
}

fn example_verifies(example: &str) {
    let scratch = Scratch::new();
    for (index, (reuse, dsp)) in [0.0, 0.5, 1.0]
        .into_iter()
        .flat_map(|reuse| [0, 10, 20, 50].map(|dsp| (reuse, dsp)))
        .enumerate()
    {
        let level = ["auto", "1", "3", "2", "4"][index % 5];
        let report = verified(
            &scratch,
            &format!("examples/{example}/design.yaml --reuse {reuse} --dsp {dsp} --level {level}"),
        );
        assert!(
            report["reuse"].as_f64().unwrap() >= reuse && count(&report["static"]["dsp"]) <= dsp
        );
        assert!(reuse < 1.0 || items(&report["regions"]).is_empty());
    }
}

#[test]
fn the_starter_verifies() {
    example_verifies("starter");
}

#[test]
fn the_sensor_verifies() {
    example_verifies("spectrum-sensor");
}

#[test]
fn moellers_bank_verifies() {
    example_verifies("moeller");
}

fn random_taps(random: &mut Random, bits: u32) -> Vec<i64> {
    let length = *[1, 2, 5, 8, 13, 21].choose(random).unwrap();
    let tap = |_| match random.random_range(0..8) {
        0 => 0,
        1 => [1, -1].choose(random).unwrap() << random.random_range(0..bits - 1),
        2 => random.random_range(-8..8) * 2,
        3 => -1 << (bits - 1),
        _ => random.random_range(-1 << (bits - 1)..1 << (bits - 1)),
    };
    let mut taps: Vec<i64> = (0..length).map(tap).collect();
    let mirror = *[None, Some(1), Some(1), Some(-1)].choose(random).unwrap();
    for (index, sign) in (0..length / 2).filter_map(|index| Some((index, mirror?))) {
        taps[length - 1 - index] = (sign * taps[index]).min((1 << (bits - 1)) - 1);
    }
    taps
}

/// Modes that are new, all zero, the same as an earlier one, or nearly so.
fn random_design(seed: u64, rates: bool) -> String {
    let mut random = Random::seed_from_u64(seed);
    let bits = *[6, 12, 16, 32].choose(&mut random).unwrap();
    let mut bank: Vec<Vec<i64>> = Vec::new();
    for _ in 0..random.random_range(1..=5) {
        let (fresh, earlier) = (
            random_taps(&mut random, bits),
            bank.choose(&mut random).cloned(),
        );
        bank.push(match (random.random_range(0..8), earlier) {
            (0, _) => vec![0; fresh.len()],
            (1, Some(same)) => same,
            (2 | 3, Some(near)) => near
                .iter()
                .map(|&tap| {
                    if random.random_bool(0.3) {
                        tap / 3
                    } else {
                        tap
                    }
                })
                .collect(),
            _ => fresh,
        });
    }
    let mut pick = |options: &[&str]| options.choose(&mut random).unwrap().to_string();
    let mut lines = vec![
        format!(
            "device: {}",
            pick(&[
                "xc7k325t",
                "xc7k325t",
                "xc7vx330t",
                "xczu7ev",
                "xcku040",
                "xc6vlx240t",
                "xc5vlx110t",
                "xc4vlx100"
            ])
        ),
        format!(
            "input_width: {}\nlevel: {}",
            pick(&["2", "8", "12", "16", "25", "32"]),
            pick(&["0", "1", "2", "4", "auto"])
        ),
        format!(
            "reuse: {}\ndsp: {}",
            pick(&["0", "0", "0.3", "0.7", "1", "auto"]),
            pick(&["0", "0", "3", "12"])
        ),
        format!(
            "order: {}\ncycle: {}",
            pick(&["fixed", "free"]),
            pick(&["true", "false"])
        ),
        format!(
            "solver: {}\nreset_after_reconfig: {}",
            pick(&["auto", "ilp", "hill"]),
            pick(&["true", "true", "false"])
        ),
        format!(
            "clock: 240 MHz\n{}",
            pick(&["", "", "sample_rate: 80 MHz", "sample_rate: 30 MHz"])
        ),
    ];
    if rates {
        lines.push(format!(
            "channels: {}\nrounding: {}",
            pick(&["1", "2", "3", "4"]),
            pick(&["convergent", "half-up", "truncate"])
        ));
        lines.push(pick(&[
            "",
            "output_width: 10",
            "output_width: 9\nshift: 3",
            "shift: 2",
        ]));
    }
    lines.push("modes:".into());
    for taps in bank {
        let own = if rates {
            pick(&[
                "",
                ", decimate: 2",
                ", decimate: 5",
                ", interpolate: 2",
                ", interpolate: 3",
                ", decimate: 4, shift: 6",
            ])
        } else {
            String::new()
        };
        lines.push(format!("  - {{taps: {taps:?}{own}}}"));
    }
    lines.join("\n")
}

#[test]
fn seeded_random_banks_verify() {
    let scratch = Scratch::new();
    for seed in 0..60 {
        scratch.write(&format!("seed{seed}.yaml"), &random_design(seed, false));
        verified(&scratch, &format!("seed{seed}.yaml"));
    }
}

#[test]
fn seeded_banks_with_channels_rate_change_and_rounding_verify() {
    let scratch = Scratch::new();
    for seed in 100..150 {
        scratch.write(&format!("seed{seed}.yaml"), &random_design(seed, true));
        verified(&scratch, &format!("seed{seed}.yaml"));
    }
}

/// The seed picks the architecture and the language in turn, so that each pair meets every kind of design.
fn crossed(seeds: std::ops::Range<u64>, design: impl Fn(u64) -> String) {
    let scratch = Scratch::new();
    for seed in seeds {
        let architecture =
            ["kcm", "da", "dsp", "remb", "fused", "partial", "auto"][seed as usize % 7];
        let mut text = design(seed).replace("xc4vlx100", "xc7z100");
        let mut flags = format!(
            "--architecture {architecture} --language {}",
            ["verilog", "vhdl"][seed as usize % 2]
        );
        match architecture {
            "remb" if !text.contains("sample_rate") => flags += " --sample-rate 60MHz",
            "kcm" | "da" => {
                flags += &format!(
                    " --reload {} --table-loaders {}",
                    seed % 3 == 0,
                    ["auto", "2", "5", "100"][seed as usize / 7 % 4]
                )
            }
            "dsp" => flags += &format!(" --dsp 0 --reload {}", seed % 3 > 0),
            "partial" => {
                flags += &format!(
                    " --reuse 0 --loader {}",
                    ["icap", "processor"][seed as usize / 14 % 2]
                )
            }
            _ => {}
        }
        if architecture == "dsp" {
            text = text.replace("xc5vlx110t", "xc7z100");
        }
        scratch.write(&format!("seed{seed}.yaml"), &text);
        verified(&scratch, &format!("seed{seed}.yaml {flags}"));
    }
}

#[test]
fn every_architecture_verifies_in_both_languages() {
    crossed(200..228, |seed| random_design(seed, false));
}

#[test]
fn every_architecture_verifies_with_channels_rate_change_and_rounding() {
    crossed(300..342, |seed| random_design(seed, true));
}

#[test]
fn every_architecture_verifies_with_masks() {
    crossed(400..414, |seed| {
        let mut random = Random::seed_from_u64(seed);
        let mut lines = vec![format!(
            "device: xc7z020\ninput_width: 8\nlevel: 2\nclock: 240 MHz\nimage_width: {}",
            [4, 9, 70][seed as usize % 3]
        )];
        lines.push(
            ["", "channels: 2", "channels: 2\nsample_rate: 60 MHz"]
                .choose(&mut random)
                .unwrap()
                .to_string()
                + "\nmodes:",
        );
        for _ in 0..3 {
            let (rows, columns) = (random.random_range(1..4), random.random_range(1..5));
            let mask: Vec<Vec<i64>> = (0..rows)
                .map(|_| (0..columns).map(|_| random.random_range(-9..9)).collect())
                .collect();
            lines.push(format!(
                "  - {{taps: {mask:?}, decimate: {}}}",
                [1, 1, 2, 5].choose(&mut random).unwrap()
            ));
        }
        lines.join("\n")
    });
}

#[test]
fn a_mask_is_its_rows_a_line_apart() {
    let scratch = Scratch::new();
    scratch.write("sobel.csv", "1,2,1\n0,0,0\n-1,-2,-1\n");
    scratch.write("d.yaml", "device: xc7z020\ninput_width: 8\nimage_width: 4\nmodes: [{file: sobel.csv}, {taps: [[1, 2], [3, 4]]}]");
    let report = verified(&scratch, "d.yaml");
    assert_eq!(
        [0, 1].map(|mode| report["modes"][mode]["taps"].to_string()),
        ["[1,2,1,0,0,0,0,0,-1,-2,-1]", "[1,2,0,0,3,4]"]
    );
}

#[test]
fn the_radio_examples_verify() {
    let scratch = Scratch::new();
    let cellular = verified(&scratch, "examples/cellular/design.yaml");
    for switch in items(&cellular["switches"]) {
        let equal = ["from", "to"]
            .iter()
            .all(|end| ["lte10", "lte15", "lte20"].contains(&text(&switch[end])));
        assert_eq!(switch["bytes"] == 0, equal, "{switch}");
    }
    assert_eq!(
        verified(&scratch, "examples/channel-filter/design.yaml")["static"]["dsp"],
        1
    );
    verified(&scratch, "examples/preamble-detector/design.yaml");
}

#[test]
fn the_template_matcher_verifies() {
    let scratch = Scratch::new();
    scratch.json("build examples/template-matcher/design.yaml --image-width 24 --out out");
    scratch.json("verify out --simulator verilator");
}

#[test]
fn degenerate_banks_verify_in_every_architecture() {
    let scratch = Scratch::new();
    for modes in [
        "[{taps: [0, 0]}]",
        "[{taps: [-1]}]",
        "[{taps: [5]}, {taps: [-4]}]",
        "[{taps: [0]}, {taps: [0, 0, 7]}, {taps: [1, 1]}]",
        "[{taps: [3, 3]}, {taps: [3, 3, 0]}]",
    ] {
        scratch.write(
            "d.yaml",
            &format!("device: xc7z010\ninput_width: 8\nreuse: 0\nmodes: {modes}"),
        );
        for architecture in [
            "partial",
            "fused",
            "dsp",
            "auto",
            "kcm",
            "da",
            "remb --sample-rate 50MHz",
            "da --reload",
            "dsp --reload --language vhdl",
        ] {
            verified(&scratch, &format!("d.yaml --architecture {architecture}"));
        }
    }
}

#[test]
fn each_corruption_of_the_rtl_is_caught() {
    let scratch = Scratch::new();
    for (file, old, new, finding) in [
        ("rtl/starter_r0_m1.v", "} + {", "} - {", "convolution gives"),
        (
            "rtl/starter.v",
            "if (~region0_coupled) region0_decoupled",
            "if (1'b0) region0_decoupled",
            "not decoupled",
        ),
        (
            "rtl/starter_loader.v",
            "rdata[0], rdata[1]",
            "rdata[1], rdata[0]",
            "",
        ),
        ("rtl/starter_loader.v", "started_synced |", "1'b1 |", ""),
        (
            "rtl/starter_controller.v",
            "        if ((start & next_up0)",
            "        if (reset) held0 <= 2'd1; else if ((start & next_up0)",
            "convolution gives",
        ),
        ("rtl/starter_controller.v", "& quiet", "& quie", "failed"),
        ("report.json", "\"latency\": ", "\"latency\": 1", "was due"),
    ] {
        scratch.json("build examples/starter/design.yaml --out out");
        scratch.edit(&format!("out/{file}"), old, new);
        let result = scratch.exits(1, "verify out");
        assert!(
            text(&result["failure"]).contains(finding),
            "{new}: {result}"
        );
    }
}

#[test]
fn verilator_agrees_and_finds_the_sources_clean() {
    let scratch = Scratch::new();
    let report = scratch.json(
        "build examples/spectrum-sensor/design.yaml --reuse 0.4 --level 3 --dsp 10 --out out",
    );
    assert_eq!(
        scratch.json("verify out --simulator verilator")["compared"],
        scratch.json("verify out")["compared"]
    );
    for module in items(&report["modules"]).iter().take(4) {
        scratch.tool(
            "verilator",
            &[
                "--lint-only",
                "-Wall",
                &format!("out/{}", text(&module["files"][0])),
            ],
        );
    }
}

/// A damaged image must not hang the stream, nor let the region's output through.
#[test]
fn a_failed_load_raises_the_error_and_flags_the_samples() {
    let scratch = Scratch::new();
    scratch.json("build examples/starter/design.yaml --out out");
    scratch.edit(
        "out/sim/starter_store.v",
        "image[4] = 32'h3156574d",
        "image[4] = 32'h0",
    );
    scratch.write(
        "tb.v",
        "module tb; reg clk = 0, resetn = 0, asks = 0; reg [15:0] mode = 0; wire valid, flagged; wire [21:0] result; always #1 clk = ~clk;
        starter_sim dut(.aclk(clk), .aresetn(resetn), .s_axis_data_tvalid(1'b1), .s_axis_data_tdata(12'd1), .s_axis_config_tvalid(asks),
            .s_axis_config_tdata(mode), .m_axis_data_tvalid(valid), .m_axis_data_tdata(result), .m_axis_data_tuser(flagged));
        task switch(input [15:0] to); begin mode = to; asks = 1; #2 asks = 0; #1000 $display(\"%b%b%b %0d\", dut.load_error, valid, flagged, result); end endtask
        initial begin #4 resetn = 1; switch(1); switch(0); $finish; end endmodule",
    );
    scratch.tool(
        "sh",
        &[
            "-c",
            "cd out && iverilog -g2012 -o ../tb -s tb -f sim/files.f ../tb.v",
        ],
    );
    assert_eq!(scratch.tool("vvp", &["-n", "tb"]), "111 0\n010 721\n");
}
