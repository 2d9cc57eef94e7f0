//! `study`: resuming, sharding, and runs that die.

use std::process::{Child, Stdio};
use std::time::Duration;

use crate::support::{MODEWEAVE, Scratch, count, items};

const STUDY: &str = "instances:
  - {generator: {rows: 10, modes: 8, split: [0.2, 0.6], seeds: 3}, group: =random}
  - csv: examples/mapping/*.csv
  - {design: examples/starter/design.yaml, level: [0, 1], reuse: [0, 0.5]}
solvers: [greedy, hill, search, ilp]
dsp: [0, 4]";

/// Without the times, which differ from run to run.
fn results(scratch: &Scratch, folder: &str) -> Vec<Vec<String>> {
    let mut reader =
        csv::Reader::from_path(scratch.path(&format!("{folder}/results.csv"))).unwrap();
    let seconds = reader
        .headers()
        .unwrap()
        .iter()
        .position(|name| name == "seconds")
        .unwrap();
    reader
        .records()
        .map(|row| {
            row.unwrap()
                .iter()
                .enumerate()
                .filter(|cell| cell.0 != seconds)
                .map(|cell| cell.1.to_owned())
                .collect()
        })
        .collect()
}

fn start(scratch: &Scratch) -> Child {
    scratch
        .command(MODEWEAVE)
        .args(["study", "s.yaml", "--out", "out", "--jobs", "1"])
        .stdout(Stdio::null())
        .spawn()
        .unwrap()
}

fn wait_for<T>(mut probe: impl FnMut() -> Option<T>) -> T {
    let found = (0..30_000).find_map(|_| {
        std::thread::sleep(Duration::from_millis(2));
        probe()
    });
    found.expect("it happens within a minute")
}

#[test]
fn killed_sharded_and_plain_studies_give_the_same_rows() {
    let scratch = Scratch::new();
    scratch.write("s.yaml", STUDY);
    let plain = scratch.json("study s.yaml --out plain");
    let rows = results(&scratch, "plain");
    assert_eq!(
        (count(&plain["runs"]), rows.len(), rows[0][1].as_str()),
        (88, 88, "'=random")
    );
    assert!(
        items(&plain["summary"])
            .iter()
            .filter(|row| row["solver"] == "ilp")
            .all(|row| row["proven"] == row["runs"] && row["gap_percent"] == 0.0)
    );
    assert_eq!(scratch.read("plain/report.html").matches("<svg").count(), 4);

    let is_result =
        |entry: &std::fs::DirEntry| !entry.file_name().to_string_lossy().starts_with('.');
    let finished = || {
        std::fs::read_dir(scratch.path("out/runs")).map_or(0, |entries| {
            entries.flatten().filter(is_result).count() as u64
        })
    };
    let mut study = start(&scratch);
    wait_for(|| (finished() >= 10).then_some(()));
    study.kill().and_then(|()| study.wait()).unwrap();
    let before = finished();
    scratch.exits(
        i32::from(before < count(&plain["ran"])),
        "study s.yaml --out out --merge",
    );
    assert_eq!(
        before + count(&scratch.json("study s.yaml --out out")["ran"]),
        count(&plain["ran"])
    );
    assert_eq!(results(&scratch, "out"), rows);

    scratch.tool(
        "examples/studies/parallel.sh",
        &["s.yaml", "shared folder", "3"],
    );
    assert_eq!(results(&scratch, "shared folder"), rows);
    let shares = [1, 2].map(|shard| {
        count(&scratch.json(&format!("study s.yaml --out part{shard} --shard {shard}/2"))["ran"])
    });
    scratch.json("study s.yaml --out merged --merge part1 part2");
    assert_eq!(
        (results(&scratch, "merged"), shares[0] + shares[1]),
        (rows, count(&plain["ran"]))
    );
}

#[test]
fn a_crashed_or_hung_solver_costs_one_marked_row() {
    for (signal, status) in [("-KILL", "crashed"), ("-STOP", "hung")] {
        let scratch = Scratch::new();
        scratch.write("s.yaml", "instances: [{generator: {split: 0.3}}]\nsolvers: [ilp-assignment, greedy]\ndsp: 30\ntime_limit: 1");
        let mut study = start(&scratch);
        let is_solver = |pid: &String| {
            std::fs::read_to_string(format!("/proc/{pid}/cmdline"))
                .is_ok_and(|line| line.contains("ilp-assignment"))
        };
        let solver = wait_for(|| {
            let tasks = std::fs::read_dir(format!("/proc/{}/task", study.id()))
                .ok()?
                .flatten();
            tasks
                .filter_map(|task| std::fs::read_to_string(task.path().join("children")).ok())
                .map(|pid| pid.trim().to_owned())
                .find(is_solver)
        });
        scratch.tool("sh", &["-c", &format!("kill {signal} {solver}")]);
        assert!(study.wait().unwrap().success());
        assert_eq!(
            results(&scratch, "out")
                .iter()
                .map(|row| row[5].as_str())
                .collect::<Vec<_>>(),
            [status, "ok"]
        );
    }
}

#[test]
fn the_shipped_studies_run() {
    let scratch = Scratch::new();
    for (study, runs) in [("sensor", 4), ("synthetic", 50), ("dsp-sweep", 16)] {
        let file = format!("examples/studies/{study}.yaml");
        scratch.edit(&file, "solvers: ", "solvers: [hill] # ");
        let report = scratch.json(&format!("study {file} --out {study}"));
        assert!(
            report["runs"] == runs
                && items(&report["summary"])
                    .iter()
                    .all(|row| row["failed"] == 0),
            "{study}"
        );
    }
}
