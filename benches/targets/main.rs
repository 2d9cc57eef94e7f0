//! The figures of `docs/benchmarks.md`. Each row is the release binary as a user runs it, timed by
//! GNU `time`. Name the parts to run, or none for all:
//!
//! ```text
//! cargo bench -- [vendor] [build] [wide] [synthesis] [timing] [radios] [router] [moeller] [masks]
//!                [map] [study] [floorplan] [bitstream] [multiplier] [profile] [simulate] [verify]
//!                [mutation] [limits]
//! ```
//!
//! `MODEWEAVE=/path/to/modeweave` measures another binary.

mod bitstream;
mod build;
mod floorplan;
mod limits;
mod map;
mod masks;
mod multiplier;
mod mutation;
mod profile;
mod simulate;
mod slices;
mod study;
mod synthesis;
mod timing;
mod vendor;
mod verify;
mod wide;
mod yosys;

use std::process::Command;
use std::time::Instant;

use itertools::Itertools;
use serde_json::Value;

const SENSOR: &str = "examples/spectrum-sensor/design.yaml";
const MOELLER: &str = "examples/moeller/design.yaml";

const PARTS: [(&str, fn()); 19] = [
    ("vendor", vendor::run),
    ("build", build::speed),
    ("wide", wide::run),
    ("synthesis", synthesis::run),
    ("timing", timing::run),
    ("radios", timing::radios::run),
    ("router", timing::router::run),
    ("moeller", build::moeller),
    ("masks", masks::run),
    ("map", map::run),
    ("study", study::run),
    ("floorplan", floorplan::run),
    ("bitstream", bitstream::run),
    ("multiplier", multiplier::run),
    ("profile", profile::run),
    ("simulate", simulate::run),
    ("verify", verify::run),
    ("mutation", mutation::run),
    ("limits", limits::run),
];

/// Where `time` leaves a run's peak memory in kilobytes, and its user and system seconds.
const MEMORY_FILE: &str = "memory";

fn main() {
    // Cargo adds flags of its own.
    let words = std::env::args().skip(1);
    let asked: Vec<String> = words.filter(|word| !word.starts_with('-')).collect();

    for (name, run) in PARTS {
        if asked.is_empty() || asked.iter().any(|word| word == name) {
            in_fresh_folder(run);
        }
    }
}

/// modeweave replaces no folder that another of its commands wrote, so parts cannot share one.
fn in_fresh_folder(run: fn()) {
    let scratch = tempfile::tempdir().unwrap();
    std::env::set_current_dir(scratch.path()).unwrap();
    for folder in ["examples", "benches/targets/timing/designs"] {
        let source = format!("{}/{folder}", env!("CARGO_MANIFEST_DIR"));
        let copied = Command::new("cp").args(["-r", &source, "."]).status();
        assert!(copied.unwrap().success());
    }
    run();
}

struct Measured {
    report: Value,
    seconds: f64,
    /// Its own, and those of the programs that it ran.
    cpu_seconds: f64,
    megabytes: f64,
}

impl Measured {
    /// The figure at a JSON pointer, or NaN.
    fn number(&self, pointer: &str) -> f64 {
        let figure = self.report.pointer(pointer).and_then(Value::as_f64);
        figure.unwrap_or(f64::NAN)
    }
}

/// Runs `modeweave` in the working folder. A refusal is a report without figures.
fn measure(line: &str) -> Measured {
    let binary = std::env::var("MODEWEAVE").unwrap_or(env!("CARGO_BIN_EXE_modeweave").into());
    let started = Instant::now();
    let output = Command::new("time")
        .args(["--quiet", "--format=%M %U %S", "--output", MEMORY_FILE])
        .args([&binary, "--json"])
        .args(line.split_whitespace())
        .output()
        .expect("GNU time is installed");
    let seconds = started.elapsed().as_secs_f64();
    let memory = std::fs::read_to_string(MEMORY_FILE).unwrap();
    let figures = memory
        .split_whitespace()
        .map(|figure| figure.parse::<f64>().unwrap());
    let (kilobytes, user, system) = figures.collect_tuple().unwrap();
    Measured {
        report: serde_json::from_slice(&output.stdout).unwrap(),
        seconds,
        cpu_seconds: user + system,
        megabytes: kilobytes / 1024.0,
    }
}

/// As `mean / worst`.
fn spread(values: impl Iterator<Item = f64>, decimals: usize) -> String {
    let values: Vec<f64> = values.collect();
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    let worst = values.into_iter().fold(f64::MIN, f64::max);
    format!("{mean:.decimals$} / {worst:.decimals$}")
}

/// Starts a Markdown table.
fn heading(columns: &[&str]) {
    println!();
    println!("| {} |", columns.join(" | "));
    println!("|{}", "---|".repeat(columns.len()));
}
