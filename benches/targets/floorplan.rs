//! Seeded plans on a crowded small die and a large one.

use rand::{RngExt, SeedableRng};

use crate::{Measured, heading, measure, spread};

/// Regions of unequal size that together need `share` of the LUTs; every other one also has DSP blocks or block RAM.
fn plan(device: &str, regions: usize, share: f64, seed: u64) -> String {
    let (part, mut random) = (
        measure(&format!("devices {device}")),
        rand::rngs::Xoshiro256PlusPlus::seed_from_u64(seed),
    );
    let sizes: Vec<f64> = (0..regions)
        .map(|_| random.random_range(0.4..1.6))
        .collect();
    let module = |(index, size): (usize, &f64)| {
        let mut need = |key: &str, chance: f64, scale: f64| {
            if random.random_bool(chance) {
                part.number(key) * share * scale * size / sizes.iter().sum::<f64>()
            } else {
                0.0
            }
        };
        format!(
            "  - {{name: m{index}, lut: {:.0}, dsp: {:.0}, bram: {:.0}}}\n",
            need("/lut", 1.0, 1.0),
            need("/dsp", 0.5, 0.6),
            need("/bram", 0.5, 0.6)
        )
    };
    format!(
        "device: {device}\nslack: 0\nmodules:\n{}",
        sizes.iter().enumerate().map(module).collect::<String>()
    )
}

pub fn run() {
    heading(&[
        "Plan",
        "Placer",
        "Placed",
        "Proven",
        "Above bound, %",
        "Seconds",
    ]);
    for (device, regions, share) in [
        ("xc7z020", 10, 0.7),
        ("xc7vx690t", 30, 0.5),
        ("xc7vx690t", 30, 0.7),
    ] {
        for placer in ["heuristic", "ilp"] {
            let run = |seed: u64| {
                std::fs::write("plan.yaml", plan(device, regions, share, seed)).unwrap();
                measure(&format!("floorplan plan.yaml --placer {placer} --out plan"))
            };
            let runs: Vec<Measured> = (0..if regions > 10 { 3 } else { 8 }).map(run).collect();
            let placed = || runs.iter().filter(|run| run.report["error"].is_null());
            let gaps = spread(
                placed().map(|run| {
                    100.0
                        * (run.number("/floorplan/weighted_bytes")
                            / run.number("/floorplan/lower_bound")
                            - 1.0)
                }),
                2,
            );
            let proven = placed()
                .filter(|run| run.report["floorplan"]["optimal"] == true)
                .count();
            let seconds = spread(runs.iter().map(|run| run.seconds), 2);
            println!(
                "| {regions} regions, {:.0}% of {device} | `{placer}` | {} of {} | {proven} | {gaps} | {seconds} |",
                100.0 * share,
                placed().count(),
                runs.len()
            );
        }
    }
}
