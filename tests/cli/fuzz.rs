//! Seeded damage to every kind of file that users bring. `FUZZ=100000 cargo test fuzz` goes on for
//! longer.

use itertools::Itertools;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use serde_json::Value;

use crate::bitstream::samples;
use crate::import;
use crate::support::{MODEWEAVE, Scratch, text};

const DEFAULT_RUNS: u64 = 40;
/// A run that takes longer has hung.
const TIMEOUT_SECONDS: &str = "60";
/// Words that readers stumble over, parted by `|`.
const ODD_WORDS: &str = "0|-1|1|2|63|64|65|1e308|-0|99999999999999999999|2147483648|NaN|0x|é|\
    \u{2212}|\"|'|\\|\n|\r|\t| |,|;|:|#|&a|*a|*|$|[|]|{|}|(|)|<<|/*|=|.|-|void";

/// Each run of letters, digits and underscores, and each other character.
fn words_of(sample: &str) -> Vec<&str> {
    let is_mark = |c: char| !c.is_alphanumeric() && c != '_';
    let mut words = Vec::new();
    for piece in sample.split_inclusive(is_mark) {
        let (word, mark) = piece.split_at(piece.trim_end_matches(is_mark).len());
        words.extend([word, mark]);
    }
    words.retain(|word| !word.is_empty());
    words
}

#[derive(PartialEq)]
enum WordClass {
    Erased,
    Number,
    Name,
    Space,
    Mark,
}

fn class_of(word: &str) -> WordClass {
    match word.chars().next() {
        None => WordClass::Erased,
        Some(first) if first.is_numeric() => WordClass::Number,
        Some(first) if first.is_alphabetic() => WordClass::Name,
        Some(first) if first.is_whitespace() => WordClass::Space,
        Some(_) => WordClass::Mark,
    }
}

/// With up to three words erased, added or replaced, or cut short.
fn damaged(sample: &str, seed: u64) -> String {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let odd = ODD_WORDS.split('|').collect_vec();
    let mut words = words_of(sample);
    for _ in 0..random.random_range(1..4) {
        let at = random.random_range(0..words.len());
        match random.random_range(0..8) {
            0 => words[at] = "",
            1 => words.insert(at, odd.choose(random).unwrap()),
            2 if random.random_bool(0.2) => words.truncate(at + 1),
            // A word of its own class often leaves the file valid, and so reaches the later stages.
            _ => {
                let known = words.iter().chain(&odd).copied();
                let alike = known.filter(|word| class_of(word) == class_of(words[at]));
                words[at] = alike.collect_vec().choose(random).unwrap();
            }
        }
    }
    words.concat()
}

/// `command` succeeds with `sample` in `file`. After any damage it ends with an answer, or with a
/// refusal that has a remedy; never with a crash, a hang or a failed internal check.
fn survives(scratch: &Scratch, file: &str, sample: &str, command: &str) {
    let damage = |seed| damaged(sample, seed).into_bytes();
    survives_damage(scratch, file, sample.as_bytes(), command, damage);
}

fn survives_damage(
    scratch: &Scratch,
    file: &str,
    sample: &[u8],
    command: &str,
    damage: impl Fn(u64) -> Vec<u8>,
) {
    let mut arguments = vec![TIMEOUT_SECONDS, MODEWEAVE, "--json"];
    arguments.extend(command.split(' '));
    scratch.write_bytes(file, sample);
    scratch.tool("timeout", &arguments);

    let runs = std::env::var("FUZZ").map_or(DEFAULT_RUNS, |runs| runs.parse().unwrap());
    for seed in 0..runs {
        let input = damage(seed);
        scratch.write_bytes(file, &input);
        let input = String::from_utf8_lossy(&input);
        let ran = scratch.execute("timeout", &arguments);
        let answer: Value = serde_json::from_str(&ran.stdout).unwrap_or_default();
        let error = &answer["error"];
        let case = format!(
            "{command}, seed {seed}, exit {:?}\n{}\n{input}",
            ran.code, ran.stderr
        );
        assert!(matches!(ran.code, Some(0..=2)), "{case}");
        assert!(error.is_null() || error["help"].is_string(), "{case}");
        assert!(!ran.stderr.contains("internal check"), "{case}");
    }
}

const DESIGN: &str = "\
device: xc7z010
input_width: 8
clock: 100 MHz
sample_rate: 25 MHz
level: 2
reuse: 0
dsp: 1
channels: 2
output_width: 9
modes:
  - {name: a, taps: [1, -3, 5], decimate: 2, shift: 3}
  - design: {kind: lowpass, taps: 7, cutoff: 0.2, transition: 0.1}
";

const STUDY: &str = "\
instances:
  - generator: {rows: 3, modes: 4, split: 0.5, max_area: 9, seeds: [1]}
solvers: [greedy]
dsp: [0]
time_limit: 1 s
";

#[test]
fn yaml_files() {
    let scratch = Scratch::new();
    let plan = scratch.read("examples/floorplan/plan.yaml");
    let device = include_str!("../../devices/xc7z010.yaml");
    survives(&scratch, "f.yaml", DESIGN, "build f.yaml --out out");
    survives(&scratch, "f.yaml", &plan, "floorplan f.yaml --out plan");
    survives(&scratch, "f.yaml", device, "devices f.yaml");
    survives(&scratch, "f.yaml", STUDY, "study f.yaml --out results");
}

#[test]
fn mappings() {
    let scratch = Scratch::new();
    let map = "map examples/mapping/modules.csv --dsp 6";
    let mapping = scratch.json(&format!("{map} --solver hill")).to_string();
    survives(
        &scratch,
        "f.json",
        &mapping,
        &format!("{map} --score f.json"),
    );
}

#[test]
fn tables_and_graphs() {
    let scratch = Scratch::new();
    let modules = scratch.read("examples/mapping/modules.csv");
    let taps = scratch.read("examples/starter/smooth.coe");
    let multiplier = scratch.json("multiplier 19;45 --method pag-fusion");
    let graph = text(&multiplier["graph"]);
    survives(&scratch, "f.csv", &modules, "map f.csv --dsp 3");
    survives(&scratch, "f.coe", &taps, "taps f.coe");
    survives(&scratch, "f.txt", graph, "multiplier --graph f.txt");
    scratch.copy_in("tests/fixtures/format-1/built");
    let samples = "# capture\ntime,adc\n0.0,7\n0.5,-8\n1.0,3.0\n";
    survives(
        &scratch,
        "x.csv",
        samples,
        "simulate built -i x.csv -o y.npy",
    );
}

/// A file of each format that has a reader of its own, and of each language.
const TAP_FILES: [(&str, &str); 13] = [
    ("f.csv", "# bank\nlow,high\n1,-1\n2.0,4\n1,-1\n"),
    ("f.mem", "// taps\n@0 fd 14\n14 fd\n"),
    (
        "f.hex",
        ":0100000001FE\n:0100010002FC\n:0100020001FC\n:00000001FF\n",
    ),
    (
        "f.mif",
        "WIDTH=8; DEPTH=4; ADDRESS_RADIX=UNS; DATA_RADIX=HEX;\nCONTENT BEGIN\n0 : 01; [1..2] : 14; 3 : 01;\nEND;\n",
    ),
    (
        "f.fcf",
        "% Coefficient Format: Decimal\n\nNumerator:\n0.25\n0.5\n0.25\n",
    ),
    (
        "f.ftr",
        "TX 3 GAIN 0 INT 2\nRX 3 GAIN -6 DEC 2\n1,2\n5,7\n1,2\n",
    ),
    (
        "f.csv",
        "restype,fir\nfs,8000.0\nntaps,3\ntaps,0.25,0.5,0.25\n",
    ),
    (
        "f.mat",
        "# name: h\n# type: matrix\n# rows: 1\n# columns: 3\n 1 2 1\n",
    ),
    (
        "f.h",
        "#define Q(x) (x << 2)\nconst short taps[3] = {Q(1), (short)0x10, 4};\n",
    ),
    (
        "f.py",
        "import numpy as np\ntaps = np.array([1, 2, 1]) / 2 ** 2\n",
    ),
    ("f.m", "h = [1 2 ...\n 1] * 3; % taps\n"),
    (
        "f.v",
        "module m; wire signed [7:0] h [0:2];\nassign h[0] = -8'sd3; assign h[1] = 8'h14; assign h[2] = -3;\nendmodule\n",
    ),
    (
        "f.vhd",
        "constant taps : t(0 to 2) := (0 => 1, 1 => 16#14#, 2 => 1);\n",
    ),
];

#[test]
fn coefficient_files() {
    let scratch = Scratch::new();
    for (file, sample) in TAP_FILES {
        survives(&scratch, file, sample, &format!("taps {file} --width 8"));
    }
}

/// Three integers of 16 bits.
const STORED_VALUES: [u8; 6] = [1, 0, 5, 0, 1, 0];

fn npy_file() -> Vec<u8> {
    let header = "{'descr': '<i2', 'fortran_order': False, 'shape': (3,), }\n";
    let length = [header.len() as u8, 0];
    [
        b"\x93NUMPY\x01\x00",
        &length[..],
        header.as_bytes(),
        &STORED_VALUES,
    ]
    .concat()
}

/// With the row `h`, not compressed.
fn mat_file() -> Vec<u8> {
    let element = |kind: u32, data: &[u8]| {
        let length = data.len() as u32;
        let mut bytes = [&kind.to_le_bytes(), &length.to_le_bytes(), data].concat();
        bytes.resize(bytes.len().next_multiple_of(8), 0);
        bytes
    };
    let class = element(6, &[10, 0, 0, 0, 0, 0, 0, 0]);
    let size = element(5, &[1, 0, 0, 0, 3, 0, 0, 0]);
    let name = element(1, b"h");
    let values = element(3, &STORED_VALUES);
    let matrix = element(14, &[class, size, name, values].concat());
    let header = format!("{:116}\0\0\0\0\0\0\0\0\0\x01IM", "MATLAB 5.0 MAT-file");
    [header.into_bytes(), matrix].concat()
}

#[test]
fn binary_arrays() {
    let scratch = Scratch::new();
    scratch.copy_in("tests/fixtures/format-1/built");
    for (file, sample, command) in [
        ("f.mat", mat_file(), "taps f.mat"),
        ("f.npy", npy_file(), "taps f.npy"),
        ("f.npy", npy_file(), "simulate built -i f.npy -o y.npy"),
    ] {
        let damage = |seed| damaged_bytes(&sample, seed);
        survives_damage(&scratch, file, &sample, command, damage);
    }
}

#[test]
fn vendor_cores() {
    let scratch = Scratch::new();
    let json = scratch.read("examples/fir-compiler/decimator.xci");
    let settings = "CoefficientVector=0.1,-0.4,0.1 Quantization=Quantize_Only BestPrecision=true \
        Filter_Type=Interpolation Interpolation_Rate=2 Number_Channels=2 Data_Width=9 \
        RateSpecification=Input_Sample_Period SamplePeriod=4";
    for sample in [json, import::xml(settings), import::tcl(settings)] {
        survives(&scratch, "f.xci", &sample, "import f.xci --force");
        survives(&scratch, "f.xci", &sample, "taps f.xci");
    }
}

const UCF: &str = r#"INST "a" AREA_GROUP = "p";
AREA_GROUP "p" RANGE=SLICE_X0Y0:SLICE_X7Y39;
"#;

const XDC: &str = r#"set y [expr 50 - 1]
create_pblock p
resize_pblock [get_pblocks p] -add "SLICE_X36Y0:SLICE_X43Y$y"
set_property SNAPPING_MODE ON [get_pblocks p]
"#;

const SCRIPT: &str = r#"proc region {name x} {
  create_pblock $name
  resize_pblock $name -add [format "SLICE_X%dY0:SLICE_X%dY49" $x [expr {$x + 3}]]
}
array set left {a 36 b 40}
foreach name [lsort [array names left]] {
  if {[regexp {^[a-z]$} $name]} { region p_$name $left($name) }
}
"#;

const PARTITIONS: &str = r#"<?xml version="1.0"?>
<Project><Partition Name="/top"><Partition Name="/top/a" Reconfigurable="true"/></Partition></Project>
"#;

const HIERARCHICAL_REPORT: &str = "\
| Instance | Module | Total LUTs | FFs |
| top | (top) | 120 | 30 |
|   p | fir | 50 | 5 |
";

const YOSYS_NETLIST: &str = r#"{"modules": {"m": {"attributes": {"top": 1}, "netnames": {}, "cells": {
"a": {"type": "LUT2", "port_directions": {"O": "output"}, "connections": {"I0": [2], "O": [3]}},
"b": {"type": "FDRE", "connections": {"C": [4], "D": [3], "R": ["0"]}}}}}}"#;

const VIVADO_REPORT: &str = "\
| Site Type | Used | Fixed |
| Slice LUTs | 120 | 0 |
| CARRY4 | 9 | 0 |
";

const YOSYS_REPORT: &str = r#"{"design": {"num_cells_by_type": {"LUT6": 12, "CARRY4": 3}}}"#;

#[test]
fn constraints_and_utilisation_reports() {
    let scratch = Scratch::new();
    survives(&scratch, "f.ucf", UCF, "check f.ucf --device xc6vlx75t");
    survives(&scratch, "f.xdc", XDC, "check f.xdc --device xc7z020");
    survives(&scratch, "f.tcl", SCRIPT, "check f.tcl --device xc7z020");

    scratch.write("p.ucf", UCF);
    let with_partitions = "check p.ucf --device xc6vlx75t";
    survives(&scratch, "xpartition.pxml", PARTITIONS, with_partitions);

    scratch.write("p.xdc", XDC);
    let check_fit = "check p.xdc --device xc7z020 --report p=f.rpt";
    for report in [
        VIVADO_REPORT,
        HIERARCHICAL_REPORT,
        YOSYS_REPORT,
        YOSYS_NETLIST,
    ] {
        survives(&scratch, "f.rpt", report, check_fit);
    }
}

/// With up to three bytes changed or erased among the headers at its start and the commands at its
/// end, or cut short.
fn damaged_bytes(sample: &[u8], seed: u64) -> Vec<u8> {
    const COMMAND_BYTES: usize = 200;
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut bytes = sample.to_vec();
    for _ in 0..random.random_range(1..4) {
        let from_an_end = random.random_range(0..COMMAND_BYTES.min(bytes.len()));
        let at = *[from_an_end, bytes.len() - 1 - from_an_end]
            .choose(random)
            .unwrap();
        match random.random_range(0..12) {
            0 => bytes.truncate(at + 1),
            1 if bytes.len() > 1 => drop(bytes.remove(at)),
            2..6 => bytes[at] = random.random(),
            _ => bytes[at] ^= 1 << random.random_range(0..8),
        }
    }
    bytes
}

#[test]
fn bitstreams() {
    let scratch = Scratch::new();
    scratch.write("p.xdc", samples::PAIR_XDC);
    let bit = samples::pair().with_header("top;Version=2023.2", "7z020clg400");
    let check = "check p.xdc --device xc7z020 --bitstream p=f.bit";
    for (sample, command) in [
        (bit, check),
        (samples::on_die_of_vu9p(2).bytes(), "bitstream f.bit"),
    ] {
        let damage = |seed| damaged_bytes(&sample, seed);
        survives_damage(&scratch, "f.bit", &sample, command, damage);
    }
}

/// `kernels.c` in parts of a few functions, each with the definitions that all of them need.
fn kernels() -> Vec<String> {
    let all = include_str!("kernels.c");
    let offset_of = |line: &str| all.find(line).unwrap();
    let definitions = &all[offset_of("#define N")..offset_of("void shift_acc")];
    let between = |start, end| &all[offset_of(start)..offset_of(end)];
    let parts = [
        between("void shift_acc", "int32_t circular"),
        between("int32_t circular", "int16_t transposed"),
        between("int16_t biquad", "typedef struct"),
        between("typedef struct", "uint32_t horner"),
        between("void wide", "int32_t decisions"),
        &all[offset_of("int32_t decisions")..],
    ];
    parts.map(|part| format!("{definitions}{part}")).into()
}

#[test]
fn kernels_and_traces() {
    let scratch = Scratch::new();
    for kernel in kernels() {
        survives(&scratch, "f.c", &kernel, "profile f.c --dsp 2 --out out");
    }

    let hls = scratch.read("examples/kernels/stream-fir.cpp");
    survives(
        &scratch,
        "f.cpp",
        &hls,
        "profile f.cpp --emit-design d.yaml --force",
    );

    let kernel = "examples/kernels/fir.c";
    let trace = "examples/kernels/fir8-calls.csv";
    let profile = |kernel: &str, trace: &str| {
        format!("profile {kernel} -DTAPS=8 --emit-design d.yaml --outputs y.csv --trace {trace}")
    };
    survives(
        &scratch,
        "f.c",
        &scratch.read(kernel),
        &profile("f.c", trace),
    );
    survives(
        &scratch,
        "f.csv",
        &scratch.read(trace),
        &profile(kernel, "f.csv"),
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
        ("import", "{\"ip_inst\": [", "1,"),
    ] {
        scratch.write("f.yaml", &format!("{start}{}", word.repeat(500_010)));
        let refusal = scratch.refusal(2, &format!("{command} f.yaml"));
        assert!(refusal.contains("over 500000 words"), "{command}");
    }
}
