//! Built filters verify bit for bit, and broken ones do not.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use serde_json::Value;

use crate::support::{Scratch, count, items, text};

type Random = rand::rngs::Xoshiro256PlusPlus;

fn verified(scratch: &Scratch, arguments: &str) -> Value {
    let report = scratch.json(&format!("build {arguments} --out out"));
    let ran = scratch.execute(crate::support::MODEWEAVE, &["verify", "out"]);
    assert_eq!(ran.code, Some(0), "{arguments}\n{}{}", ran.stdout, ran.stderr);
    report
}

fn example_verifies(example: &str) {
    let scratch = Scratch::new();
    for (index, (reuse, dsp)) in [0.0, 0.5, 1.0].into_iter().flat_map(|reuse| [0, 10, 20, 50].map(|dsp| (reuse, dsp))).enumerate() {
        let level = ["auto", "1", "3", "2", "4"][index % 5];
        let report = verified(&scratch, &format!("examples/{example}/design.yaml --reuse {reuse} --dsp {dsp} --level {level}"));
        assert!(report["reuse"].as_f64().unwrap() >= reuse && count(&report["static"]["dsp"]) <= dsp);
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
        let (fresh, earlier) = (random_taps(&mut random, bits), bank.choose(&mut random).cloned());
        bank.push(match (random.random_range(0..8), earlier) {
            (0, _) => vec![0; fresh.len()],
            (1, Some(same)) => same,
            (2 | 3, Some(near)) => near.iter().map(|&tap| if random.random_bool(0.3) { tap / 3 } else { tap }).collect(),
            _ => fresh,
        });
    }
    let mut pick = |options: &[&str]| options.choose(&mut random).unwrap().to_string();
    let mut lines = vec![
        format!("device: {}", pick(&["xc7k325t", "xc7k325t", "xc7vx330t", "xczu7ev", "xcku040", "xc6vlx240t", "xc5vlx110t", "xc4vlx100"])),
        format!("input_width: {}\nlevel: {}", pick(&["2", "8", "12", "16", "25", "32"]), pick(&["0", "1", "2", "4", "auto"])),
        format!("reuse: {}\ndsp: {}", pick(&["0", "0", "0.3", "0.7", "1", "auto"]), pick(&["0", "0", "3", "12"])),
        format!("order: {}\ncycle: {}", pick(&["fixed", "free"]), pick(&["true", "false"])),
        format!("solver: {}\nreset_after_reconfig: {}", pick(&["auto", "ilp", "hill"]), pick(&["true", "true", "false"])),
        format!("clock: 240 MHz\n{}", pick(&["", "", "sample_rate: 80 MHz", "sample_rate: 30 MHz"])),
    ];
    if rates {
        lines.push(format!("channels: {}\nrounding: {}", pick(&["1", "2", "3", "4"]), pick(&["convergent", "half-up", "truncate"])));
        lines.push(pick(&["", "output_width: 10", "output_width: 9\nshift: 3", "shift: 2"]));
    }
    lines.push("modes:".into());
    for taps in bank {
        let own = if rates {
            pick(&["", ", decimate: 2", ", decimate: 5", ", interpolate: 2", ", interpolate: 3", ", decimate: 4, shift: 6"])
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
        scratch.write("d.yaml", &format!("device: xc7z010\ninput_width: 8\nreuse: 0\nmodes: {modes}"));
        for architecture in ["partial", "fused", "dsp", "auto"] {
            verified(&scratch, &format!("d.yaml --architecture {architecture}"));
        }
    }
}

#[test]
fn each_corruption_of_the_rtl_is_caught() {
    let scratch = Scratch::new();
    for (file, old, new, finding) in [
        ("rtl/starter_r0_m1.v", "} + {", "} - {", "convolution gives"),
        ("rtl/starter.v", "if (~region0_coupled) region0_decoupled", "if (1'b0) region0_decoupled", "not decoupled"),
        ("rtl/starter_loader.v", "rdata[0], rdata[1]", "rdata[1], rdata[0]", ""),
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
        assert!(text(&result["failure"]).contains(finding), "{new}: {result}");
    }
}

#[test]
fn verilator_agrees_and_finds_the_sources_clean() {
    let scratch = Scratch::new();
    let report = scratch.json("build examples/spectrum-sensor/design.yaml --reuse 0.4 --level 3 --dsp 10 --out out");
    assert_eq!(scratch.json("verify out --simulator verilator")["compared"], scratch.json("verify out")["compared"]);
    for module in items(&report["modules"]).iter().take(4) {
        scratch.tool("verilator", &["--lint-only", "-Wall", &format!("out/{}", text(&module["files"][0]))]);
    }
}

/// A damaged image must not hang the stream, nor let the region's output through.
#[test]
fn a_failed_load_raises_the_error_and_flags_the_samples() {
    let scratch = Scratch::new();
    scratch.json("build examples/starter/design.yaml --out out");
    scratch.edit("out/sim/starter_store.v", "image[4] = 32'h3156574d", "image[4] = 32'h0");
    scratch.write(
        "tb.v",
        "module tb; reg clk = 0, resetn = 0, asks = 0; reg [15:0] mode = 0; wire valid, flagged; wire [21:0] result; always #1 clk = ~clk;
        starter_sim dut(.aclk(clk), .aresetn(resetn), .s_axis_data_tvalid(1'b1), .s_axis_data_tdata(12'd1), .s_axis_config_tvalid(asks),
            .s_axis_config_tdata(mode), .m_axis_data_tvalid(valid), .m_axis_data_tdata(result), .m_axis_data_tuser(flagged));
        task switch(input [15:0] to); begin mode = to; asks = 1; #2 asks = 0; #1000 $display(\"%b%b%b %0d\", dut.load_error, valid, flagged, result); end endtask
        initial begin #4 resetn = 1; switch(1); switch(0); $finish; end endmodule",
    );
    scratch.tool("sh", &["-c", "cd out && iverilog -g2012 -o ../tb -s tb -f sim/files.f ../tb.v"]);
    assert_eq!(scratch.tool("vvp", &["-n", "tb"]), "111 0\n010 721\n");
}
