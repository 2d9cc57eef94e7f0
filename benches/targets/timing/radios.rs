//! The examples whose masks or sequences tie them to one sample rate, each at its own clock.

use rayon::prelude::*;

use super::filter::{Built, Effort, TimedFilter};
use super::yardstick::Yardstick;
use crate::{heading, measure};

const EXAMPLES: [&str; 3] = ["zadoff-chu", "lte-receiver", "rfsoc-decimator"];
/// The yardstick knows no other fabric.
const PART: &str = "xc7z020clg400-1";

pub fn run() {
    heading(&["Example", "Asked, MHz", "Estimate", "Yardstick", "Error"]);
    let built = EXAMPLES.map(build);
    let yardstick = Yardstick::new();
    let row = |built: &Built| row(built, &yardstick);
    print!("{}", built.par_iter().map(row).collect::<String>());
}

fn build(example: &str) -> Built {
    let command = format!("build examples/{example}/design.yaml --device {PART} --out {example}");
    let run = measure(&command);
    Built {
        folder: example.to_owned(),
        megahertz: (run.number("/clock_hertz") / 1e6).round() as u32,
        report: run.report,
    }
}

fn row(built: &Built, yardstick: &Yardstick) -> String {
    let timed = TimedFilter::new(built, Effort::OnlyWrapped, yardstick);
    let cells = [
        format!("`{}`", built.folder),
        timed.asked.to_string(),
        format!("{:.0}", timed.estimate),
        format!("{:.0}", timed.slowest()),
        format!("{:+.0}%", 100.0 * timed.error()),
    ];
    format!("| {} |\n", cells.join(" | "))
}
