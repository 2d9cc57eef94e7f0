//! `auto` beside plain PAG fusion on the same constants, and RPAG on multiple constants.
//! `RCM` may name a file of instances, one a line, to use in place of the seeded ones.

use rand::{RngExt, SeedableRng};

use crate::yosys::synthesise;
use crate::{Measured, heading, measure, spread};

const INSTANCES: usize = 40;
/// Yosys is slow, so only the first few go through it.
const SYNTHESISED: usize = 3;

pub fn run() {
    let mut random = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(1);
    let mut constants = |count: usize, between: &str| {
        (0..count)
            .map(|_| random.random_range(1..1 << 15).to_string())
            .collect::<Vec<_>>()
            .join(between)
    };
    let given = std::env::var("RCM")
        .map(|path| std::fs::read_to_string(path).expect("RCM is an absolute path"));
    heading(&[
        "Configurations",
        "Method",
        "Multiplexers",
        "Adders",
        "Estimated LUTs",
        "Yosys LUTs",
        "Seconds",
    ]);
    for count in 2..=8 {
        let cases: Vec<String> = match &given {
            Ok(text) => text
                .lines()
                .filter(|line| line.split(';').count() == count)
                .map(str::to_owned)
                .collect(),
            Err(_) => (0..INSTANCES).map(|_| constants(count, ";")).collect(),
        };
        for (name, flags) in [
            ("`pag-fusion`, plain", "pag-fusion --no-shift-reassignment"),
            ("`auto`", "auto"),
        ] {
            let mut synthesised = 0;
            let run = |(index, case): (usize, &String)| {
                let run = measure(&format!("multiplier {case} --method {flags} --out out"));
                synthesised += if index < SYNTHESISED {
                    synthesise(&run.report, "").luts
                } else {
                    0
                };
                run
            };
            let runs: Vec<Measured> = cases.iter().enumerate().map(run).collect();
            let [muxes, adders, luts] = ["/muxes", "/adders", "/lut"]
                .map(|key| runs.iter().map(|run| run.number(key)).sum::<f64>() / runs.len() as f64);
            let seconds = spread(runs.iter().map(|run| run.seconds), 2);
            println!(
                "| {count} | {name} | {muxes:.2} | {adders:.2} | {luts:.0} | {} | {seconds} |",
                synthesised / SYNTHESISED as u64
            );
        }
    }
    heading(&["Constants, by `rpag`", "Adders", "Registers", "Seconds"]);
    for count in [20, 50, 100] {
        let run = measure(&format!(
            "multiplier {} --method rpag",
            constants(count, ",")
        ));
        println!(
            "| {count} | {} | {} | {:.2} |",
            run.number("/adders"),
            run.number("/registers"),
            run.seconds
        );
    }
}
