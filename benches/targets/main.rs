//! The figures of `docs/benchmarks.md`: `cargo bench -- [build] [synthesis] [moeller] [map] [floorplan] [multiplier] [profile] [limits]`.
//! Each row is the release binary as a user runs it, timed by GNU `time`.

mod build;
mod floorplan;
mod limits;
mod map;
mod multiplier;
mod profile;
mod synthesis;
mod yosys;

use std::path::Path;
use std::process::Command;

use serde_json::Value;

const SENSOR: &str = "examples/spectrum-sensor/design.yaml";
const MOELLER: &str = "examples/moeller/design.yaml";

struct Measured {
    report: Value,
    seconds: f64,
    megabytes: f64,
}

impl Measured {
    fn number(&self, pointer: &str) -> f64 {
        self.report
            .pointer(pointer)
            .and_then(Value::as_f64)
            .unwrap_or(f64::NAN)
    }
}

/// Runs `modeweave` in the working folder. A refusal is a report without figures.
fn measure(line: &str) -> Measured {
    let started = std::time::Instant::now();
    let mut command = Command::new("time");
    command
        .args([
            "-q",
            "-f%M",
            "-omemory",
            env!("CARGO_BIN_EXE_modeweave"),
            "--json",
        ])
        .args(line.split_whitespace());
    let output = command.output().expect("GNU time is installed");
    let seconds = started.elapsed().as_secs_f64();
    let kilobytes: f64 = std::fs::read_to_string("memory")
        .unwrap()
        .trim()
        .parse()
        .unwrap();
    Measured {
        report: serde_json::from_slice(&output.stdout).unwrap(),
        seconds,
        megabytes: kilobytes / 1024.0,
    }
}

/// As `mean / worst`.
fn spread(values: impl Iterator<Item = f64>, decimals: usize) -> String {
    let values: Vec<f64> = values.collect();
    let (mean, worst) = (
        values.iter().sum::<f64>() / values.len() as f64,
        values.iter().copied().fold(f64::MIN, f64::max),
    );
    format!("{mean:.decimals$} / {worst:.decimals$}")
}

fn heading(columns: &[&str]) {
    println!(
        "\n| {} |\n|{}",
        columns.join(" | "),
        "---|".repeat(columns.len())
    );
}

fn main() {
    let asked: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    let scratch = tempfile::tempdir().unwrap();
    std::env::set_current_dir(scratch.path()).unwrap();
    assert!(
        Command::new("cp")
            .arg("-r")
            .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples"))
            .arg(".")
            .status()
            .unwrap()
            .success()
    );
    let parts: [(&str, fn()); 8] = [
        ("build", build::speed),
        ("synthesis", synthesis::run),
        ("moeller", build::moeller),
        ("map", map::run),
        ("floorplan", floorplan::run),
        ("multiplier", multiplier::run),
        ("profile", profile::run),
        ("limits", limits::run),
    ];
    for (name, run) in parts {
        if asked.is_empty() || asked.iter().any(|word| word == name) {
            run();
        }
    }
}
