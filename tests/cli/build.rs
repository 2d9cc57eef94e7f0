//! `build`: its report, its refusals, and its care for the output folder.

use std::fs::{self, File};
use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::path::PathBuf;
use std::process::Stdio;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use serde_json::{Value, json};

use crate::scripts::run_flow;
use crate::support::{MODEWEAVE, Scratch, count, items, number, text};

const SENSOR: &str = "examples/spectrum-sensor/design.yaml";
const STARTER: &str = "examples/starter/design.yaml";

fn build(scratch: &Scratch, design: &str, flags: &str) -> Value {
    scratch.json(&format!("build {design} {flags} --out out"))
}

fn luts(report: &Value) -> u64 {
    count(&report["fabric_lut"])
}

fn has_note(report: &Value, start: &str) -> bool {
    let mut notes = items(&report["notes"]).iter();
    notes.any(|note| text(note).starts_with(start))
}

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
        let flags = format!("--device {device} --level 3 --reuse 0");
        let report = build(&scratch, SENSOR, &flags);
        let checked = scratch.json(&format!(
            "check out/constraints/sensor.xdc --device {device}"
        ));
        let regions = items(&report["regions"]);
        assert_clean_and_alike(regions, items(&checked["pblocks"]));

        let switches = items(&report["switches"]);
        assert_eq!(switches.len(), 5 * 4);
        for switch in switches {
            assert_costs_its_regions(switch, regions);
        }
    }
}

fn assert_clean_and_alike(regions: &[Value], pblocks: &[Value]) {
    assert_eq!(regions.len(), pblocks.len());
    for (region, pblock) in regions.iter().zip(pblocks) {
        assert_eq!(region["pblock"], pblock["name"]);
        assert_eq!(region["bitstream_bytes"], pblock["bitstream_bytes"]);
        assert_eq!(pblock["warnings"], json!([]));
    }
}

fn assert_costs_its_regions(switch: &Value, regions: &[Value]) {
    /// 32 bits at 100 MHz.
    const ICAP_BYTES_PER_SECOND: f64 = 400e6;
    let bytes: u64 = regions
        .iter()
        .filter(|region| items(&switch["regions"]).contains(&region["name"]))
        .map(|region| count(&region["bitstream_bytes"]))
        .sum();
    assert!(bytes > 0);
    assert_eq!(switch["bytes"], bytes);
    let moved = number(&switch["seconds"]) * ICAP_BYTES_PER_SECOND;
    assert!((moved - bytes as f64).abs() < 0.01);
}

#[test]
fn equal_modes_switch_without_a_load_wherever_they_stand() {
    let scratch = Scratch::new();
    scratch.write(
        "bank.csv",
        "a,3,19,77,19,3\nb,-5,41,9,41,-5\nc,3,19,77,19,3\n",
    );
    let report = build(&scratch, "bank.csv", "--device zedboard --reuse 0");
    let free: Vec<[&str; 2]> = items(&report["switches"])
        .iter()
        .filter(|switch| switch["bytes"] == 0)
        .map(|switch| [text(&switch["from"]), text(&switch["to"])])
        .collect();
    assert_eq!(free, [["a", "c"], ["c", "a"]]);
}

#[test]
fn real_modes_share_one_scale_and_integers_keep_theirs() {
    let scratch = Scratch::new();
    let design = "device: xc7z010\n\
                  input_width: 8\n\
                  coefficient_width: 8\n\
                  modes: [{taps: [0.5, -0.25]}, {taps: [1.0]}, {taps: [1, 100]}]";
    scratch.write("d.yaml", design);
    let report = build(&scratch, "d.yaml", "");
    assert_eq!(all_taps(&report), json!([[32, -16], [64], [1, 100]]));
}

fn all_taps(report: &Value) -> Value {
    let modes = items(&report["modes"]).iter();
    modes.map(|mode| mode["taps"].clone()).collect()
}

#[test]
fn auto_takes_the_least_fabric_that_switches_in_time() {
    let scratch = Scratch::new();
    let free = build(&scratch, SENSOR, "");
    let smallest = items(&free["candidates"]).iter().map(luts).min().unwrap();
    assert!(luts(&free) <= smallest);

    let hurried = build(&scratch, SENSOR, "--max-switch-time 400us");
    assert!(luts(&free) < luts(&hurried));
    for switch in items(&hurried["switches"]) {
        assert!(number(&switch["seconds"]) <= 400e-6, "{switch}");
    }
}

/// Neither filter fits two blocks, and at this level each is one module.
#[test]
fn a_build_has_one_count_of_luts_however_many_flip_flops_it_has() {
    let scratch = Scratch::new();
    let line = "build examples/starter/design.yaml --architecture dsp --clock 250MHz --out out";
    let report = scratch.json(line);
    assert_eq!(luts(&report), count(&report["static"]["lut"]));
    let summary = scratch.tool("modeweave", &line.split(' ').collect::<Vec<_>>());
    assert!(summary.contains(&format!("Size: {} LUTs", luts(&report))));
}

#[test]
fn integer_taps_on_another_scale_than_real_ones_get_a_note() {
    let scratch = Scratch::new();
    scratch.write("real.txt", "0.25\n0.5\n0.25\n");
    let mut gains = Vec::new();
    for (centre, is_noted) in [(8192, true), (16384, false)] {
        let side = centre / 2;
        scratch.write("whole.txt", &format!("{side}\n{centre}\n{side}\n"));
        let report = scratch.json("build whole.txt real.txt --device xc7z020 --out out");
        assert_eq!(has_note(&report, "Mode `whole` has integer taps"), is_noted);
        gains.push(report["modes"][0]["dc_gain"] == report["modes"][1]["dc_gain"]);
    }
    assert_eq!(gains, [false, true]);
}

#[test]
fn a_dsp_budget_that_goes_unused_costs_no_fabric() {
    let scratch = Scratch::new();
    let without = build(&scratch, STARTER, "--level 3 --dsp 0");
    let with = build(&scratch, STARTER, "--level 3 --dsp 2");
    assert_eq!(with["static"]["dsp"], 0, "this test needs an unused budget");
    assert!(has_note(&with, "The DSP budget goes unused"));
    assert!(luts(&with) <= luts(&without));
}

#[test]
fn a_dsp_budget_never_makes_a_build_miss_its_switch_time() {
    let scratch = Scratch::new();
    let flags = "--reuse auto --input-width 30 --dsp 2 --max-switch-time 1us";
    assert_eq!(build(&scratch, STARTER, flags)["regions"], json!([]));
}

#[test]
fn a_dsp_budget_that_modules_fit_is_spent_and_kept() {
    let scratch = Scratch::new();
    let report = build(&scratch, STARTER, "--dsp 4");
    assert!((1..=4).contains(&count(&report["static"]["dsp"])));
    assert!(!has_note(&report, "The DSP budget goes unused"));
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
        assert!(message.contains(cause), "{message}");
        assert!(!scratch.path("out").exists());
    }
}

#[test]
fn bad_input_exits_2_and_points_at_the_line() {
    let scratch = Scratch::new();
    scratch.write("h.coe", "radix=10;\ncoefdata=1,\n300;");
    for (from_line_4, message) in [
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
        let design = format!("device: xc7z020\ninput_width: 8\nmodes:\n{from_line_4}\n");
        scratch.write("d.yaml", &design);
        let refusal = scratch.refusal(2, "build d.yaml --out out");
        assert!(refusal.starts_with(message), "{refusal}");
    }
}

#[test]
fn a_bad_flag_exits_2_and_is_named() {
    let scratch = Scratch::new();
    let negative = scratch.refusal(2, &format!("build {SENSOR} --level -1 --out out"));
    assert_eq!(negative, "--level: `level` cannot be `-1`");
    let missing = scratch.refusal(2, "build examples/starter/smooth.coe --out out");
    assert_eq!(missing, "--device is missing");
}

/// What `diff` finds between the folders `clean` and `out`.
fn differences(scratch: &Scratch) -> String {
    let ran = scratch.execute("diff", &["-r", "clean", "out"]);
    ran.stdout + &ran.stderr
}

#[test]
fn builds_repeat_exactly_and_leave_other_files_and_earlier_results_alone() {
    let scratch = Scratch::new();
    let flags = "--level 2 --dsp 10";
    scratch.json(&format!("build {SENSOR} {flags} --out clean"));
    build(&scratch, STARTER, "");
    scratch.write("out/rtl/mine.v", "// mine");
    build(&scratch, SENSOR, flags);
    let too_large = format!("build {SENSOR} --device xc7s6 --channels 4 --out out");
    scratch.refusal(1, &too_large);
    assert_eq!(differences(&scratch), "Only in out/rtl: mine.v\n");
}

/// Replacing a folder starts with reading its manifest. With a pipe in the manifest's place, the
/// build stands still inside that step for as long as the test likes.
#[test]
fn a_build_that_is_ended_while_it_writes_finishes_the_folder_first() {
    const MANIFEST: &str = "out/.modeweave-files";
    let scratch = Scratch::new();
    scratch.json(&format!("build {STARTER} --architecture kcm --out clean"));
    build(&scratch, STARTER, "");
    let manifest = scratch.read(MANIFEST);
    fs::remove_file(scratch.path(MANIFEST)).unwrap();
    scratch.tool("mkfifo", &[MANIFEST]);

    let mut command = scratch.command(MODEWEAVE);
    command.args(["build", STARTER, "--architecture", "kcm", "--out", "out"]);
    let mut rebuild = command.stdout(Stdio::null()).spawn().unwrap();
    let mut pipe = open_once_it_is_read(scratch.path(MANIFEST));
    kill(Pid::from_raw(rebuild.id() as i32), Signal::SIGTERM).unwrap();
    // If the signal has ended the reader, the folder's state will say so.
    let _ = pipe.write_all(manifest.as_bytes());
    drop(pipe);

    let status = rebuild.wait().unwrap();
    assert_eq!(status.signal(), Some(Signal::SIGTERM as i32));
    assert_eq!(differences(&scratch), "");
}

/// Opening a pipe for writing waits until it has a reader.
fn open_once_it_is_read(pipe: PathBuf) -> File {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || sender.send(File::options().write(true).open(pipe)));
    let opened = receiver.recv_timeout(Duration::from_secs(120));
    opened.expect("the build reads its manifest").unwrap()
}

#[test]
fn a_design_and_a_folder_of_format_1_still_open() {
    let scratch = Scratch::new();
    scratch.copy_in("tests/fixtures/format-1");
    assert_eq!(scratch.json("verify format-1/built")["passed"], true);

    let stored: Value = serde_json::from_str(&scratch.read("format-1/built/report.json")).unwrap();
    let rebuilt = scratch.json("build format-1/design.yaml --out format-1/built");
    assert_eq!(all_taps(&rebuilt), all_taps(&stored));
    for key in ["name", "part", "input_width", "output_width", "rounding"] {
        assert_eq!(rebuilt[key], stored[key], "{key}");
    }
    assert_has_every_key_of(&stored, &rebuilt);
}

/// A report may gain keys, but never loses one.
fn assert_has_every_key_of(old: &Value, new: &Value) {
    match old {
        Value::Object(fields) => {
            for (key, old) in fields {
                let new = new.get(key).unwrap_or_else(|| panic!("`{key}` is gone"));
                assert_has_every_key_of(old, new);
            }
        }
        Value::Array(entries) => {
            for (old, new) in entries.iter().zip(items(new)) {
                assert_has_every_key_of(old, new);
            }
        }
        _ => {}
    }
}

/// Each means something in HTML, a comment, a spreadsheet, C, Python or Tcl.
const AWKWARD_MODES: [&str; 6] = [
    "<script>\"",
    "module */",
    "Module */",
    "=1+1",
    "a\\\nb'\"\"\"??/",
    "../é [exit 3] $x {",
];

#[test]
fn hostile_names_stay_text() {
    let scratch = Scratch::new();
    let one_to_a_line = AWKWARD_MODES.join("\n") + "\n";
    for (name, identifier, language) in [
        ("../[exit 3] $x", "exit_3_x", "verilog"),
        ("Entity", "filter_Entity", "vhdl"),
        ("aclk", "filter_aclk", "vhdl"),
        ("mode", "mode", "verilog"),
    ] {
        scratch.write("d.yaml", &awkward_design(name).to_string());
        let report = build(&scratch, "d.yaml", &format!("--language {language}"));
        assert_eq!(report["name"], identifier);
        assert_eq!(report["order"], json!(AWKWARD_MODES));
        assert!(!scratch.read("out/report.html").contains("<script"));
        scratch.json("verify out");
        if language == "verilog" {
            run_flow(&scratch, &report, str::to_owned);
        }
        assert_eq!(modes_in_c(&scratch, identifier), one_to_a_line);
        assert_eq!(modes_in_python(&scratch, identifier), one_to_a_line);
    }
}

fn awkward_design(name: &str) -> Value {
    let modes = AWKWARD_MODES.iter().zip(3..);
    let modes = modes.map(|(name, tap)| json!({"name": name, "taps": [tap, 5]}));
    json!({
        "name": name,
        "device": "xc7z020",
        "input_width": 8,
        "reuse": 0,
        "loader": "processor",
        "modes": modes.collect::<Value>(),
    })
}

/// The names of the modes, as the C driver of the filter `name` has them.
fn modes_in_c(scratch: &Scratch, name: &str) -> String {
    let modes = AWKWARD_MODES.len();
    let program = [
        "#include <stdio.h>".to_owned(),
        format!("#include \"{name}.c\""),
        "int main(void) {".to_owned(),
        format!("    for (int i = 0; i < {modes}; i++) puts({name}_mode_names[i]);"),
        "}".to_owned(),
    ];
    scratch.write("out/software/main.c", &program.join("\n"));
    scratch.tool("sh", &["-c", "gcc -std=c99 out/software/main.c && ./a.out"])
}

fn modes_in_python(scratch: &Scratch, name: &str) -> String {
    let program = format!("import {name}_pynq as driver; print(*driver.MODES, sep=chr(10))");
    let line = format!("cd out/software && python3 -c '{program}'");
    scratch.tool("sh", &["-c", &line])
}
