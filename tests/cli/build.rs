//! `build`: its report, its refusals, and its care for the output folder.

use crate::support::{MODEWEAVE, Scratch, count, items, text};

const SENSOR: &str = "examples/spectrum-sensor/design.yaml";

#[test]
fn every_part_gets_clean_pblocks_whose_sizes_add_up_to_each_switch() {
    let scratch = Scratch::new();
    for device in [
        "xc7a35t",
        "xc7a100t",
        "xc7k325t",
        "xc7z010",
        "xc7z020",
        "xc7vx330t",
    ] {
        let report = scratch.json(&format!(
            "build {SENSOR} --device {device} --level 3 --reuse 0 --out out"
        ));
        let checked = scratch.json(&format!(
            "check out/constraints/sensor.xdc --device {device}"
        ));
        for (region, pblock) in items(&report["regions"])
            .iter()
            .zip(items(&checked["pblocks"]))
        {
            assert_eq!(
                (
                    &region["pblock"],
                    &region["bitstream_bytes"],
                    items(&pblock["warnings"])
                ),
                (&pblock["name"], &pblock["bitstream_bytes"], &[][..])
            );
        }
        assert_eq!(items(&report["switches"]).len(), 20);
        for switch in items(&report["switches"]) {
            let loaded = items(&report["regions"])
                .iter()
                .filter(|region| items(&switch["regions"]).contains(&region["name"]));
            let bytes: u64 = loaded.map(|region| count(&region["bitstream_bytes"])).sum();
            assert!(bytes > 0 && bytes == count(&switch["bytes"]));
            assert!((switch["seconds"].as_f64().unwrap() * 400e6 - bytes as f64).abs() < 0.01);
        }
    }
}

#[test]
fn equal_modes_switch_without_a_load_wherever_they_stand() {
    let scratch = Scratch::new();
    scratch.write(
        "bank.csv",
        "a,3,19,77,19,3\nb,-5,41,9,41,-5\nc,3,19,77,19,3\n",
    );
    let report = scratch.json("build bank.csv --device zedboard --reuse 0 --out out");
    let free: Vec<String> = items(&report["switches"])
        .iter()
        .filter(|switch| switch["bytes"] == 0)
        .map(|switch| format!("{}{}", text(&switch["from"]), text(&switch["to"])))
        .collect();
    assert_eq!(free, ["ac", "ca"]);
}

#[test]
fn real_modes_share_one_scale_and_integers_keep_theirs() {
    let scratch = Scratch::new();
    scratch.write(
        "d.yaml",
        "device: xc7z010\ninput_width: 8\ncoefficient_width: 8\nmodes: [{taps: [0.5, -0.25]}, {taps: [1.0]}, {taps: [1, 100]}]",
    );
    let report = scratch.json("build d.yaml --out out");
    assert_eq!(
        items(&report["modes"])
            .iter()
            .map(|mode| mode["taps"].to_string())
            .collect::<Vec<_>>(),
        ["[32,-16]", "[64]", "[1,100]"]
    );
}

#[test]
fn auto_takes_the_least_fabric_that_switches_in_time() {
    let scratch = Scratch::new();
    let (free, hurried) = (
        scratch.json(&format!("build {SENSOR} --out out")),
        scratch.json(&format!("build {SENSOR} --max-switch-time 400us --out out")),
    );
    assert!(
        items(&free["candidates"])
            .iter()
            .all(|other| count(&other["fabric_lut"]) >= count(&free["fabric_lut"]))
    );
    assert!(count(&free["fabric_lut"]) < count(&hurried["fabric_lut"]));
    assert!(
        items(&hurried["switches"])
            .iter()
            .all(|switch| switch["seconds"].as_f64().unwrap() <= 400e-6)
    );
}

#[test]
fn a_dsp_budget_that_goes_unused_costs_no_fabric() {
    let scratch = Scratch::new();
    let [without, with] =
        [0, 20].map(|dsp| scratch.json(&format!("build {SENSOR} --dsp {dsp} --out out")));
    assert!(
        count(&with["static"]["dsp"]) > 0
            || count(&with["fabric_lut"]) <= count(&without["fabric_lut"]),
        "{}",
        with["notes"]
    );
}

#[test]
fn what_cannot_fit_exits_1_and_says_by_how_much() {
    let scratch = Scratch::new();
    for (flags, cause) in [
        ("--device xc7s6 --channels 4", "LUTs short"),
        ("--architecture dsp --dsp 50", "3 DSP blocks short"),
        (
            "--reuse 0 --max-switch-time 10us",
            "over the `max_switch_time`",
        ),
    ] {
        let message = scratch.refusal(1, &format!("build {SENSOR} {flags} --out out"));
        assert!(
            message.contains(cause) && !scratch.path("out").exists(),
            "{message}"
        );
    }
}

#[test]
fn bad_input_exits_2_and_points_at_the_line() {
    let scratch = Scratch::new();
    scratch.write("h.coe", "radix=10;\ncoefdata=1,\n300;");
    for (more, message) in [
        ("  - {taps: [1]}\nreuze: 0", "d.yaml:5: unknown key `reuze`"),
        (
            "  - {taps: [1]}\nreuse: 2",
            "d.yaml:5: `reuse` cannot be `2`",
        ),
        (
            "  - {taps: [1]}\nclock: 200",
            "d.yaml:5: `clock` cannot be `200`",
        ),
        ("  - {taps: [1, x]}", "d.yaml:4: `taps` cannot be `x`"),
        ("  - {file: gone.coe}", "d.yaml:4: cannot read gone.coe"),
        (
            "  - {file: h.coe}\ncoefficient_width: 8",
            "h.coe:3: tap 300 of mode `h` does not fit",
        ),
        (
            "  - {name: a, taps: [1]}\n  - {name: a, taps: [2]}",
            "d.yaml:5: two modes are named `a`",
        ),
        (
            "  - design: {kind: highpass, taps: 20, cutoff: 0.2}",
            "d.yaml:4: a symmetric filter of even length",
        ),
        ("  - {taps: [1, 2}", "d.yaml:4: not valid YAML"),
    ] {
        scratch.write(
            "d.yaml",
            &format!("device: xc7z020\ninput_width: 8\nmodes:\n{more}\n"),
        );
        let refusal = scratch.refusal(2, "build d.yaml --out out");
        assert!(refusal.starts_with(message), "{refusal}");
    }
    assert_eq!(
        scratch.refusal(2, &format!("build {SENSOR} --level -1 --out out")),
        "--level: `level` cannot be `-1`"
    );
    assert_eq!(
        scratch.refusal(2, "build h.coe --out out"),
        "--device is missing"
    );
}

#[test]
fn builds_repeat_exactly_and_leave_other_files_and_earlier_results_alone() {
    let scratch = Scratch::new();
    let build = |out: &str| scratch.json(&format!("build {SENSOR} --level 2 --dsp 10 --out {out}"));
    build("clean");
    scratch.json("build examples/starter/design.yaml --out out");
    scratch.write("out/rtl/mine.v", "// mine");
    build("out");
    scratch.refusal(
        1,
        &format!("build {SENSOR} --device xc7s6 --channels 4 --out out"),
    );
    let mut killed = scratch
        .command(MODEWEAVE)
        .args(["build", "examples/moeller/design.yaml", "--out", "out"])
        .spawn()
        .unwrap();
    killed.kill().and_then(|()| killed.wait()).unwrap();
    assert_eq!(
        scratch.execute("diff", &["-r", "clean", "out"]).stdout,
        "Only in out/rtl: mine.v\n"
    );
}

#[test]
fn hostile_names_stay_text() {
    let scratch = Scratch::new();
    let names = [
        "<script>\"",
        "module */",
        "Module */",
        "=1+1",
        "a\\\nb'\"\"\"??/",
        "../é [exit 3] $x {",
    ];
    let modes: Vec<_> = names
        .iter()
        .zip(3..)
        .map(|(name, tap)| serde_json::json!({"name": name, "taps": [tap, 5]}))
        .collect();
    for (name, safe, language) in [
        ("../[exit 3] $x", "exit_3_x", "verilog"),
        ("Entity", "filter_Entity", "vhdl"),
        ("aclk", "aclk", "vhdl"),
        ("mode", "mode", "verilog"),
    ] {
        let design = serde_json::json!({"name": name, "device": "xc7z020", "input_width": 8, "reuse": 0, "loader": "processor", "modes": modes});
        scratch.write("d.yaml", &design.to_string());
        let report = scratch.json(&format!("build d.yaml --language {language} --out out"));
        assert_eq!(
            (text(&report["name"]), &report["order"]),
            (safe, &serde_json::json!(names))
        );
        assert!(!scratch.read("out/report.html").contains("<script"));
        scratch.json("verify out");
        if language == "verilog" {
            crate::scripts::run_flow(&scratch, &report, str::to_owned);
        }
        let program = format!(
            "#include <stdio.h>\n#include \"{safe}.c\"\nint main(void) {{ for (int i = 0; i < 6; i++) puts({safe}_mode_names[i]); }}"
        );
        scratch.write("out/software/main.c", &program);
        let in_c = scratch.tool("sh", &["-c", "gcc -std=c99 out/software/main.c && ./a.out"]);
        let in_python =
            scratch.tool("sh", &["-c", &format!("cd out/software && python3 -c 'import {safe}_pynq as d; print(*d.MODES, sep=chr(10))'")]);
        assert_eq!([in_c, in_python], [(); 2].map(|()| names.join("\n") + "\n"));
    }
}
