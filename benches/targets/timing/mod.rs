//! Filters at slow and at fast clocks: what `path_delay.py` finds in Yosys's netlists, beside our
//! estimates.
//!
//! `ONLY="starter,sensor dsp"` runs the rows that have all the words of any one item, and
//! `NETLISTS=/path/to/folder` keeps the netlists for the next run.

mod cases;
mod filter;
pub mod radios;
pub mod router;
mod yardstick;

use rayon::prelude::*;

use crate::heading;
use cases::{Case, FAST, FASTEST, SLOW};
use filter::{Built, Effort, TimedFilter};
use yardstick::Yardstick;

pub fn run() {
    // Builds use both cores by themselves, and take little of the time.
    let built: Vec<BuiltCase> = cases::selected().map(BuiltCase::new).collect();
    heading(&[
        "Design",
        "Architecture",
        "Asked, MHz",
        "Estimate",
        "Static",
        "Modules",
        "Wrapper",
        "Loader",
        "LUTs",
        "More LUTs",
        "Slices",
    ]);
    let yardstick = Yardstick::new();
    let in_turn = built.iter().par_bridge();
    let rows: Vec<Row> = in_turn
        .flat_map_iter(|case| case.rows(&yardstick))
        .collect();
    summarise(&rows);
}

struct BuiltCase {
    case: Case,
    /// The slowest first. Empty if the design cannot have this architecture.
    builds: Vec<Built>,
}

struct Row {
    name: String,
    timed: TimedFilter,
    /// As a share of those at the slow clock.
    more_luts: Option<f64>,
}

impl BuiltCase {
    fn new(case: Case) -> Self {
        let builds = case.clocks().map(|clock| Built::new(&case, clock));
        Self {
            builds: builds.collect::<Option<_>>().unwrap_or_default(),
            case,
        }
    }

    /// Prints them too, so that a long run shows what it has.
    fn rows(&self, yardstick: &Yardstick) -> Vec<Row> {
        let Case {
            design,
            architecture,
            ..
        } = self.case;
        let Some(slow) = self.builds.first() else {
            println!("| {design} | `{architecture}` | refused | | | | | | | | |");
            return Vec::new();
        };
        let effort = Effort::for_filter(slow);
        let mut rows: Vec<Row> = Vec::new();
        for built in &self.builds {
            let timed = TimedFilter::new(built, effort, yardstick);
            let more_than = |slow: &Row| timed.luts as f64 / slow.timed.luts as f64 - 1.0;
            rows.push(Row {
                name: format!("{design} `{architecture}` at {} MHz", timed.asked),
                more_luts: rows.first().map(more_than),
                timed,
            });
        }
        let line = |row: &Row| format!("| {design} | `{architecture}` | {} |\n", row.cells());
        print!("{}", rows.iter().map(line).collect::<String>());
        rows
    }
}

impl Row {
    fn cells(&self) -> String {
        let timed = &self.timed;
        let whole =
            |figure: Option<f64>| figure.map_or("-".into(), |figure| format!("{figure:.0}"));
        let cells = [
            timed.asked.to_string(),
            format!("{:.0} ({:+.0}%)", timed.estimate, 100.0 * timed.error()),
            whole(timed.fixed),
            whole(timed.modules),
            whole(timed.wrapper),
            whole(timed.loader),
            timed.luts.to_string(),
            self.more_luts
                .map_or("-".into(), |more| format!("{:+.1}%", 100.0 * more)),
            timed
                .fullness
                .map_or("-".into(), |share| format!("{:.0}%", 100.0 * share)),
        ];
        cells.join(" | ")
    }
}

fn summarise(rows: &[Row]) {
    heading(&["Target", "Rows that meet it", "Worst"]);
    let asked = |clock: u32| rows.iter().filter(move |row| row.timed.asked == clock);
    let fast = || rows.iter().filter(|row| row.timed.asked > SLOW);
    for clock in [FAST, FASTEST] {
        let figures = asked(clock).map(|row| (row, row.timed.slowest()));
        at_least(&format!("{clock} MHz"), clock.into(), figures);
    }
    let loaders = fast().filter_map(|row| Some((row, row.timed.loader?)));
    at_least("The loader at 200 MHz", 200.0, loaders);
    let growth = asked(FAST).filter_map(|row| Some((row, row.more_luts?)));
    at_most("10% more LUTs", 0.10, growth);
    let fullness = rows
        .iter()
        .filter_map(|row| Some((row, row.timed.fullness?)));
    at_most("90% of a region's slices", 0.90, fullness);
    let errors = rows.iter().map(|row| (row, row.timed.error()));
    at_most("An estimate 15% above", 0.15, errors.clone());
    let mean = errors.map(|(_, error)| error.abs()).sum::<f64>() / rows.len() as f64;
    println!("\nThe estimate is {:.1}% off on average.", 100.0 * mean);
}

fn at_least<'a>(target: &str, megahertz: f64, figures: impl Iterator<Item = (&'a Row, f64)>) {
    let margins = figures.map(|(row, figure)| (row, figure - megahertz));
    print_target(target, margins, |margin| {
        format!("{:.0} MHz", megahertz + margin)
    });
}

fn at_most<'a>(target: &str, share: f64, figures: impl Iterator<Item = (&'a Row, f64)>) {
    let margins = figures.map(|(row, figure)| (row, share - figure));
    print_target(target, margins, |margin| {
        format!("{:.1}%", 100.0 * (share - margin))
    });
}

fn print_target<'a>(
    target: &str,
    margins: impl Iterator<Item = (&'a Row, f64)>,
    figure: impl Fn(f64) -> String,
) {
    let margins: Vec<(&Row, f64)> = margins.collect();
    let met = margins.iter().filter(|(_, margin)| *margin >= 0.0).count();
    if let Some((row, margin)) = margins
        .iter()
        .min_by(|one, other| one.1.total_cmp(&other.1))
    {
        let worst = format!("{}: {}", row.name, figure(*margin));
        println!("| {target} | {met} of {} | {worst} |", margins.len());
    }
}
