//! A 1,000-tap kernel with a million calls, whose taps change nine times.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::process::Command;
use std::time::Instant;

use itertools::Itertools;

use crate::{heading, measure};

const TRACE: &str = "trace.csv";
const TAPS: usize = 1000;
const TAP_SETS: usize = 10;
const CALLS_PER_SET: i64 = 100_000;

/// What a trace does with a cell that is as in the row above.
#[derive(Clone, Copy)]
enum Repeats {
    LeftBlank,
    WrittenOut,
}

impl Repeats {
    fn title(self) -> &'static str {
        match self {
            Self::LeftBlank => "Repeated cells blank",
            Self::WrittenOut => "Every cell",
        }
    }
}

/// Scattered from -99 to 99, and different in every set.
fn tap(set: usize, position: usize) -> i64 {
    ((position * 37 + set * 11) % 199) as i64 - 99
}

/// Scattered from -30,000 to 30,000.
fn sample(call: i64) -> i64 {
    call * 7919 % 60_001 - 30_000
}

/// Returns its size in bytes.
fn write_trace(repeats: Repeats) -> io::Result<u64> {
    let mut file = BufWriter::new(File::create(TRACE)?);
    let tap_names = (0..TAPS).map(|position| format!("h[{position}]"));
    writeln!(file, "time,{},x", tap_names.format(","))?;
    let blanks = [""; TAPS].join(",");
    for set in 0..TAP_SETS {
        let taps = (0..TAPS).map(|position| tap(set, position)).join(",");
        for call in 0..CALLS_PER_SET {
            let cells = match repeats {
                Repeats::LeftBlank if call > 0 => &blanks,
                _ => &taps,
            };
            writeln!(file, "{call},{cells},{}", sample(call))?;
        }
    }
    file.flush()?;
    Ok(file.get_ref().metadata()?.len())
}

/// The time that merely reading the trace takes.
fn seconds_to_count_lines() -> f64 {
    let started = Instant::now();
    Command::new("wc").args(["-l", TRACE]).output().unwrap();
    started.elapsed().as_secs_f64()
}

pub fn run() {
    heading(&["Trace", "GB", "Flags", "Seconds", "MB", "`wc -l`, seconds"]);
    let command = format!("profile examples/kernels/fir.c -DTAPS={TAPS} --trace {TRACE}");
    for repeats in [Repeats::LeftBlank, Repeats::WrittenOut] {
        let gigabytes = write_trace(repeats).unwrap() as f64 / 1e9;
        for flags in ["", "--emit-design d.yaml --out kernel"] {
            let run = measure(&format!("{command} {flags}"));
            let changes = run.number("/inputs/1/changes");
            assert_eq!(changes, (TAP_SETS - 1) as f64, "{}", run.report["error"]);
            println!(
                "| {} | {gigabytes:.1} | {flags} | {:.1} | {:.0} | {:.1} |",
                repeats.title(),
                run.seconds,
                run.megabytes,
                seconds_to_count_lines(),
            );
        }
    }
}
