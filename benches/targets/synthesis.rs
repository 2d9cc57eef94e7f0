//! Every architecture under Yosys: beside our estimates, its regions, and a hand-written filter.

use std::process::Command;

use rayon::prelude::*;
use serde_json::{Value, json};

use crate::yosys::{Synthesised, synthesise};
use crate::{MOELLER, SENSOR, heading, measure};

const ARCHITECTURES: [&str; 6] = [
    "partial",
    "fused",
    "remb --sample-rate 25MHz",
    "kcm",
    "da",
    "dsp",
];

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// `BASELINE` is a Python program that takes a bank as CSV and `--width`, and prints the Verilog module `fir`.
fn baseline(report: &Value) -> Option<u64> {
    let row = |mode: &Value| {
        list(&mode["taps"])
            .iter()
            .map(Value::to_string)
            .collect::<Vec<_>>()
            .join(",")
            + "\n"
    };
    std::fs::write(
        "bank.csv",
        list(&report["modes"]).iter().map(row).collect::<String>(),
    )
    .unwrap();
    let arguments = [
        &std::env::var("BASELINE").ok()?,
        "bank.csv",
        "--width",
        &report["input_width"].to_string(),
    ];
    std::fs::write(
        "out/fir.v",
        Command::new("python3")
            .args(arguments)
            .output()
            .unwrap()
            .stdout,
    )
    .unwrap();
    Some(synthesise(&json!({"top": "fir", "files": ["fir.v"]}), "-nodsp").luts)
}

fn rows(name: &str, design: &str) {
    let mut hand_written = None;
    for architecture in ARCHITECTURES {
        let report = measure(&format!(
            "build {design} --architecture {architecture} --out out"
        ))
        .report;
        let units: Vec<&Value> = [&report["static"]]
            .into_iter()
            .chain(
                list(&report["modules"])
                    .iter()
                    .filter(|module| module["region"].is_string()),
            )
            .collect();
        let counted: Vec<Synthesised> = units.par_iter().map(|unit| synthesise(unit, "")).collect();
        let in_region = |region: &Value| {
            (1..units.len())
                .filter(|&at| units[at]["region"] == region["name"])
                .collect::<Vec<_>>()
        };
        let total = |luts: &dyn Fn(usize) -> u64| {
            luts(0)
                + list(&report["regions"])
                    .iter()
                    .filter_map(|region| in_region(region).into_iter().map(luts).max())
                    .sum::<u64>()
        };
        let capacity = |region: &Value| region["lut"].as_u64().unwrap();
        let fill = |region: &Value| {
            let places = in_region(region).into_iter().map(|at| {
                counted[at]
                    .luts
                    .max(4 * counted[at].carry4s)
                    .max(counted[at].ffs / 2)
            });
            100 * places.max().unwrap_or(0) / capacity(region)
        };
        let (estimated, luts) = (
            total(&|at| units[at]["lut"].as_u64().unwrap()),
            total(&|at| counted[at].luts),
        );
        hand_written = hand_written.or_else(|| {
            baseline(&report)
                .inspect(|luts| println!("| {name} | hand-written | | {luts} | | | | |"))
        });
        let share = |luts: u64| {
            hand_written.map_or("-".into(), |whole| {
                format!("{:.1}%", 100.0 * luts as f64 / whole as f64)
            })
        };
        let regions = list(&report["regions"])
            .iter()
            .map(fill)
            .max()
            .map(|fullest| {
                let at_capacity =
                    counted[0].luts + list(&report["regions"]).iter().map(capacity).sum::<u64>();
                format!("{at_capacity} ({}); fullest {fullest}%", share(at_capacity))
            });
        println!(
            "| {name} | `{architecture}` | {estimated} | {luts} | {:+.1}% | {} | {} | {} |",
            100.0 * (estimated as f64 / luts as f64 - 1.0),
            share(luts),
            regions.unwrap_or_default(),
            counted
                .iter()
                .map(|unit| unit.chains_between_registers)
                .max()
                .unwrap_or(0)
        );
    }
}

pub fn run() {
    heading(&[
        "Design",
        "Architecture",
        "Estimate",
        "Yosys",
        "Error",
        "Of hand-written",
        "Regions at capacity",
        "Chains",
    ]);
    rows("Sensor", &format!("{SENSOR} --dsp 0"));
    rows("Möller's bank", MOELLER);
}
