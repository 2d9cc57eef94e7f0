//! A 1,000-tap kernel with a million calls, whose taps change nine times.

use std::io::{BufWriter, Write};

use crate::{heading, measure};

fn write_trace(every_cell: bool) -> std::io::Result<u64> {
    let mut file = BufWriter::new(std::fs::File::create("trace.csv")?);
    writeln!(
        file,
        "time,{}x",
        (0..1000)
            .map(|tap| format!("h[{tap}],"))
            .collect::<String>()
    )?;
    for set in 0..10 {
        let (taps, blanks): (String, String) = (
            (0..1000)
                .map(|tap| format!("{},", (tap * 37 + set * 11) % 199 - 99))
                .collect(),
            ",".repeat(1000),
        );
        for call in 0..100_000_i64 {
            writeln!(
                file,
                "{call},{}{}",
                if every_cell || call == 0 {
                    &taps
                } else {
                    &blanks
                },
                call * 7919 % 60_001 - 30_000
            )?;
        }
    }
    file.flush()?;
    Ok(file.get_ref().metadata()?.len())
}

pub fn run() {
    heading(&["Trace", "GB", "Flags", "Seconds", "MB", "`wc -l`, seconds"]);
    for (name, every_cell) in [("Repeated cells blank", false), ("Every cell", true)] {
        let gigabytes = write_trace(every_cell).unwrap() as f64 / 1e9;
        for flags in ["", "--emit-design d.yaml --out kernel"] {
            let run = measure(&format!(
                "profile examples/kernels/fir.c -DTAPS=1000 --trace trace.csv {flags}"
            ));
            assert_eq!(
                run.number("/inputs/1/changes"),
                9.0,
                "{}",
                run.report["error"]
            );
            let started = std::time::Instant::now();
            std::process::Command::new("wc")
                .args(["-l", "trace.csv"])
                .output()
                .unwrap();
            println!(
                "| {name} | {gigabytes:.1} | {flags} | {:.1} | {:.0} | {:.1} |",
                run.seconds,
                run.megabytes,
                started.elapsed().as_secs_f64()
            );
        }
    }
}
