//! `auto` beside plain PAG fusion on the same constants, and RPAG on multiple constants.
//! `RCM` may name a file of instances, one a line, to use in place of the seeded ones.

use itertools::Itertools;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::yosys::synthesise;
use crate::{Measured, heading, measure, spread};

const INSTANCES: usize = 40;
/// Yosys is slow, so only the first few go through it.
const SYNTHESISED: usize = 3;

struct ComparedMethod {
    label: &'static str,
    flags: &'static str,
}

const METHODS: [ComparedMethod; 2] = [
    ComparedMethod {
        label: "`pag-fusion`, plain",
        flags: "--method pag-fusion --no-shift-reassignment",
    },
    ComparedMethod {
        label: "`auto`",
        flags: "--method auto",
    },
];

pub fn run() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    switched_constants(&mut random);
    multiple_constants(&mut random);
}

/// Of up to 15 bits.
fn random_constants(count: usize, separator: &str, random: &mut Xoshiro256PlusPlus) -> String {
    let mut constants = (0..count).map(|_| random.random_range(1..1 << 15));
    constants.join(separator)
}

fn switched_constants(random: &mut Xoshiro256PlusPlus) {
    heading(&[
        "Configurations",
        "Method",
        "Multiplexers",
        "Adders",
        "Estimated LUTs",
        "Yosys LUTs",
        "Seconds",
    ]);
    for configurations in 2..=8 {
        let instances = instances(configurations, random);
        for method in &METHODS {
            print_means(configurations, method, &instances);
        }
    }
}

fn instances(configurations: usize, random: &mut Xoshiro256PlusPlus) -> Vec<String> {
    let Ok(path) = std::env::var("RCM") else {
        let seeded = |_| random_constants(configurations, ";", random);
        return (0..INSTANCES).map(seeded).collect();
    };
    let text = std::fs::read_to_string(path).expect("RCM is an absolute path");
    text.lines()
        .filter(|line| line.split(';').count() == configurations)
        .map(str::to_owned)
        .collect()
}

fn print_means(configurations: usize, method: &ComparedMethod, instances: &[String]) {
    let ComparedMethod { label, flags } = method;
    let mut runs: Vec<Measured> = Vec::new();
    let mut synthesised_luts = 0;
    for constants in instances {
        let run = measure(&format!("multiplier {constants} {flags} --out out"));
        if runs.len() < SYNTHESISED {
            synthesised_luts += synthesise(&run.report, "").luts;
        }
        runs.push(run);
    }

    let mean = |key| runs.iter().map(|run| run.number(key)).sum::<f64>() / runs.len() as f64;
    let muxes = mean("/muxes");
    let adders = mean("/adders");
    let estimate = mean("/lut");
    let yosys = synthesised_luts / SYNTHESISED as u64;
    let seconds = spread(runs.iter().map(|run| run.seconds), 2);
    println!(
        "| {configurations} | {label} | {muxes:.2} | {adders:.2} | {estimate:.0} | {yosys} | \
         {seconds} |"
    );
}

fn multiple_constants(random: &mut Xoshiro256PlusPlus) {
    heading(&["Constants, by `rpag`", "Adders", "Registers", "Seconds"]);
    for count in [20, 50, 100] {
        let constants = random_constants(count, ",", random);
        let run = measure(&format!("multiplier {constants} --method rpag"));
        let adders = run.number("/adders");
        let registers = run.number("/registers");
        println!("| {count} | {adders} | {registers} | {:.2} |", run.seconds);
    }
}
