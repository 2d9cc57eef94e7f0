//! Seeded damage to every kind of file that users bring. `FUZZ=100000 cargo test fuzz` goes on for longer.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use serde_json::Value;

use crate::support::{MODEWEAVE, Scratch};

const ODD: &str = "0|-1|1|2|63|64|65|1e308|-0|99999999999999999999|2147483648|NaN|0x|é|\u{2212}|\"|'|\\|\n|\r|\t| |,|;|:|#|&a|*a|*|$|[|]|{|}|(|)|<<|/*|=|.|-|void";

fn damaged(sample: &str, random: &mut Xoshiro256PlusPlus) -> String {
    let mut words: Vec<&str> = sample
        .split_inclusive(|c: char| !c.is_alphanumeric() && c != '_')
        .flat_map(|word| {
            let (head, tail) = word.split_at(
                word.trim_end_matches(|c: char| !c.is_alphanumeric() && c != '_')
                    .len(),
            );
            [head, tail]
        })
        .filter(|word| !word.is_empty())
        .collect();
    let odd: Vec<&str> = ODD.split('|').collect();
    for _ in 0..random.random_range(1..4) {
        let at = random.random_range(0..words.len());
        // A word of its own kind often leaves the file valid, and so reaches the later stages.
        let kind = |word: &str| {
            word.chars()
                .next()
                .map(|c| (c.is_numeric(), c.is_alphabetic(), c.is_whitespace()))
        };
        let alike: Vec<&str> = words
            .iter()
            .chain(&odd)
            .copied()
            .filter(|word| kind(word) == kind(words[at]))
            .collect();
        match random.random_range(0..8) {
            0 => words[at] = "",
            1 => words.insert(at, odd.choose(random).unwrap()),
            2 if random.random_bool(0.2) => words.truncate(at + 1),
            _ => words[at] = alike.choose(random).unwrap(),
        }
    }
    words.concat()
}

/// A run ends with an answer, or with a refusal that has a remedy; never with a crash, a hang or a failed internal check.
fn survives(scratch: &Scratch, file: &str, sample: &str, command: &str) {
    let arguments: Vec<&str> = ["60", MODEWEAVE, "--json"]
        .into_iter()
        .chain(command.split(' '))
        .collect();
    scratch.write(file, sample);
    scratch.tool("timeout", &arguments);
    for seed in 0..std::env::var("FUZZ").map_or(40, |runs| runs.parse().unwrap()) {
        let text = damaged(sample, &mut Xoshiro256PlusPlus::seed_from_u64(seed));
        scratch.write(file, &text);
        let ran = scratch.execute("timeout", &arguments);
        let error = serde_json::from_str::<Value>(&ran.stdout).unwrap_or_default()["error"].take();
        let orderly = matches!(ran.code, Some(0..=2))
            && (error.is_null() || error["help"].is_string())
            && !ran.stderr.contains("internal check");
        assert!(
            orderly,
            "{command}, seed {seed}, exit {:?}\n{}\n{text}",
            ran.code, ran.stderr
        );
    }
}

#[test]
fn yaml_files() {
    let scratch = Scratch::new();
    let design = "device: xc7z010\ninput_width: 8\nclock: 100 MHz\nsample_rate: 25 MHz\nlevel: 2\nreuse: 0\ndsp: 1\nchannels: 2\noutput_width: 9\n\
        modes:\n  - {name: a, taps: [1, -3, 5], decimate: 2, shift: 3}\n  - design: {kind: lowpass, taps: 7, cutoff: 0.2, transition: 0.1}\n";
    survives(&scratch, "f.yaml", design, "build f.yaml --out out");
    survives(
        &scratch,
        "f.yaml",
        &scratch.read("examples/floorplan/plan.yaml"),
        "floorplan f.yaml --out out",
    );
    survives(
        &scratch,
        "f.yaml",
        include_str!("../../devices/xc7z010.yaml"),
        "devices f.yaml",
    );
    let study = "instances:\n  - generator: {rows: 3, modes: 4, split: 0.5, max_area: 9, seeds: [1]}\nsolvers: [greedy]\ndsp: [0]\ntime_limit: 1 s\n";
    survives(&scratch, "f.yaml", study, "study f.yaml --out results");
}

#[test]
fn tables_constraints_and_graphs() {
    let scratch = Scratch::new();
    survives(
        &scratch,
        "f.csv",
        &scratch.read("examples/mapping/modules.csv"),
        "map f.csv --dsp 3",
    );
    survives(
        &scratch,
        "f.coe",
        &scratch.read("examples/starter/smooth.coe"),
        "taps f.coe",
    );
    survives(
        &scratch,
        "f.ucf",
        "INST \"a\" AREA_GROUP = \"p\";\nAREA_GROUP \"p\" RANGE=SLICE_X0Y0:SLICE_X7Y39;\n",
        "check f.ucf --device xc6vlx75t",
    );
    let xdc = "set y [expr 50 - 1]\ncreate_pblock p\nresize_pblock [get_pblocks p] -add \"SLICE_X36Y0:SLICE_X43Y$y\"\nset_property SNAPPING_MODE ON [get_pblocks p]\n";
    survives(&scratch, "f.xdc", xdc, "check f.xdc --device xc7z020");
    scratch.write("p.xdc", xdc);
    for report in [
        "| Site Type | Used | Fixed |\n| Slice LUTs | 120 | 0 |\n| CARRY4 | 9 | 0 |\n",
        r#"{"design": {"num_cells_by_type": {"LUT6": 12, "CARRY4": 3}}}"#,
    ] {
        survives(
            &scratch,
            "f.rpt",
            report,
            "check p.xdc --device xc7z020 --report p=f.rpt",
        );
    }
    survives(
        &scratch,
        "f.txt",
        scratch.json("multiplier 19;45 --method pag-fusion")["graph"]
            .as_str()
            .unwrap(),
        "multiplier --graph f.txt",
    );
}

#[test]
fn kernels_and_traces() {
    let scratch = Scratch::new();
    let (all, traced) = (
        include_str!("kernels.c"),
        "-DTAPS=8 --emit-design d.yaml --outputs y.csv --trace",
    );
    let between =
        |start: &str, end: &str| &all[all.find(start).unwrap()..all.find(end).unwrap_or(all.len())];
    for (start, end) in [
        ("void shift_acc", "int32_t circular"),
        ("int32_t circular", "int16_t transposed"),
        ("int16_t biquad", "typedef struct"),
        ("typedef struct", "uint32_t horner"),
        ("void wide", "int32_t decisions"),
        ("int32_t decisions", "the end"),
    ] {
        survives(
            &scratch,
            "f.c",
            &[between("#define N", "void shift_acc"), between(start, end)].concat(),
            "profile f.c --dsp 2 --out out",
        );
    }
    survives(
        &scratch,
        "f.c",
        &scratch.read("examples/kernels/fir.c"),
        &format!("profile f.c {traced} examples/kernels/fir8-calls.csv"),
    );
    survives(
        &scratch,
        "f.csv",
        &scratch.read("examples/kernels/fir8-calls.csv"),
        &format!("profile examples/kernels/fir.c {traced} f.csv"),
    );
}

#[test]
fn files_past_the_limits_are_refused_before_they_are_read() {
    let scratch = Scratch::new();
    for (command, start, word) in [
        ("taps", "int h[] = {", "1,"),
        ("taps", "radix = 10; coefdata = ", "1 "),
        ("check --device xc7z020", "set a b\n", "$a"),
        ("multiplier --graph", "{{'A',[", "1;"),
        ("build --out out", "", "- "),
    ] {
        scratch.write("f.yaml", &(start.to_owned() + &word.repeat(500_010)));
        assert!(
            scratch
                .refusal(2, &format!("{command} f.yaml"))
                .contains("over 500000 words"),
            "{command}"
        );
    }
}
