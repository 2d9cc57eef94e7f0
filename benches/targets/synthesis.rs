//! Every architecture under Yosys: beside our estimates, its regions, and a hand-written filter.

use std::fs;
use std::process::Command;

use itertools::Itertools;
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::yosys::{Synthesised, synthesise};
use crate::{MOELLER, SENSOR, heading, measure};

const BASELINE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/baseline_fir.py");
const ARCHITECTURES: [&str; 6] = [
    "partial",
    "fused",
    "remb --sample-rate 25MHz",
    "kcm",
    "da",
    "dsp",
];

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

fn rows(name: &str, design: &str) {
    let build = |architecture: &str| {
        measure(&format!(
            "build {design} --architecture {architecture} --out out"
        ))
    };
    let hand_written = hand_written_luts(&build("dsp").report);
    println!("| {name} | hand-written | | {hand_written} | | | | |");
    for architecture in ARCHITECTURES {
        let cells = CountedFilter::new(&build(architecture).report).cells(hand_written);
        println!("| {name} | `{architecture}` | {cells} |");
    }
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// For the taps and the samples of a build's report.
fn hand_written_luts(report: &Value) -> u64 {
    let line = |mode: &Value| list(&mode["taps"]).iter().join(",") + "\n";
    let bank: String = list(&report["modes"]).iter().map(line).collect();
    fs::write("bank.csv", bank).unwrap();
    let width = report["input_width"].to_string();
    let arguments = [BASELINE, "bank.csv", "--width", &width, "--check"];
    let printed = Command::new("python3").args(arguments).output().unwrap();
    assert!(printed.status.success(), "{printed:?}");
    fs::write("out/fir.v", printed.stdout).unwrap();
    let unit = json!({"top": "fir", "files": ["fir.v"]});
    synthesise(&unit, "-nodsp").luts
}

/// The static part, or one module of a region.
struct CountedUnit {
    estimated_luts: u64,
    yosys: Synthesised,
}

impl CountedUnit {
    fn new(unit: &Value) -> Self {
        Self {
            estimated_luts: unit["lut"].as_u64().unwrap(),
            yosys: synthesise(unit, ""),
        }
    }

    /// The LUTs' places that it takes. A slice has four, with one carry chain and eight flip-flops.
    fn places(&self) -> u64 {
        let counts = self.yosys;
        counts.luts.max(4 * counts.carry4s).max(counts.ffs / 2)
    }
}

struct CountedRegion {
    capacity: u64,
    modules: Vec<CountedUnit>,
}

impl CountedRegion {
    fn new(region: &Value, all_modules: &[Value]) -> Self {
        let modules = all_modules.par_iter();
        let own = modules.filter(|module| module["region"] == region["name"]);
        Self {
            capacity: region["lut"].as_u64().unwrap(),
            modules: own.map(CountedUnit::new).collect(),
        }
    }

    fn most(&self, measure: fn(&CountedUnit) -> u64) -> u64 {
        self.modules.iter().map(measure).max().unwrap_or(0)
    }

    fn percent_full(&self) -> u64 {
        100 * self.most(CountedUnit::places) / self.capacity
    }
}

struct CountedFilter {
    fixed: CountedUnit,
    regions: Vec<CountedRegion>,
}

impl CountedFilter {
    fn new(report: &Value) -> Self {
        let modules = list(&report["modules"]);
        let regions = list(&report["regions"]).par_iter();
        let regions = regions.map(|region| CountedRegion::new(region, modules));
        let (fixed, regions) =
            rayon::join(|| CountedUnit::new(&report["static"]), || regions.collect());
        Self { fixed, regions }
    }

    /// Of the static part, and of each region's largest module.
    fn total(&self, measure: fn(&CountedUnit) -> u64) -> u64 {
        let in_regions = self.regions.iter().map(|region| region.most(measure));
        measure(&self.fixed) + in_regions.sum::<u64>()
    }

    fn cells(&self, hand_written: u64) -> String {
        let estimated = self.total(|unit| unit.estimated_luts);
        let counted = self.total(|unit| unit.yosys.luts);
        let error = 100.0 * (estimated as f64 / counted as f64 - 1.0);
        let cells = [
            estimated.to_string(),
            counted.to_string(),
            format!("{error:+.1}%"),
            share(counted, hand_written),
            self.at_capacity(hand_written).unwrap_or_default(),
            self.longest_path().to_string(),
        ];
        cells.join(" | ")
    }

    /// `None` without regions.
    fn at_capacity(&self, hand_written: u64) -> Option<String> {
        let fullest = self.regions.iter().map(CountedRegion::percent_full).max()?;
        let capacity: u64 = self.regions.iter().map(|region| region.capacity).sum();
        let luts = self.fixed.yosys.luts + capacity;
        let share = share(luts, hand_written);
        Some(format!("{luts} ({share}); fullest {fullest}%"))
    }

    /// In carry chains.
    fn longest_path(&self) -> u32 {
        let modules = self.regions.iter().flat_map(|region| &region.modules);
        let chains = |unit: &CountedUnit| unit.yosys.chains_between_registers;
        modules.map(chains).fold(chains(&self.fixed), u32::max)
    }
}

fn share(luts: u64, whole: u64) -> String {
    format!("{:.1}%", 100.0 * luts as f64 / whole as f64)
}
