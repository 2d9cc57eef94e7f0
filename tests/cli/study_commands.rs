//! `study` with other people's solvers, good and bad.

use std::fs;

use serde_json::{Value, json};

use crate::study::{results, runs_made, start_study, wait_for};
use crate::support::{Scratch, items};

const TABLE: &str = "name,modes,area,dsp\na,1,10,\nb,2,7,2\nc,1 2,5,\n";
const GOOD: &str = r#"{"regions": [{"modules": ["a", "b"]}, {"modules": ["c"]}]}"#;
const POOR: &str = r#"{"regions": [{"modules": ["a"]}, {"modules": ["b"]}, {"modules": ["c"]}]}"#;
const FALSE: &str = r#"{"regions": [{"modules": ["a", "b", "c"]}]}"#;

/// Each solver is a name and a script, whose `$1` is the result file.
pub fn study_of(scripts: &[(&str, &str)], keys: &str) -> Scratch {
    let scratch = Scratch::new();
    for (name, text) in [
        ("t.csv", TABLE),
        ("good", GOOD),
        ("poor", POOR),
        ("false", FALSE),
    ] {
        scratch.write(name, text);
    }
    let mut study = format!("{keys}\ninstances: [{{csv: t.csv}}]\nsolvers:\n");
    for (name, script) in scripts {
        scratch.write(&format!("{name}.sh"), script);
        study += &format!("  - {{name: {name}, command: [sh, {name}.sh, '{{result}}']}}\n");
    }
    scratch.write("s.yaml", &study);
    scratch
}

/// `name` is a file that holds the id of a process.
fn wait_until_dead(scratch: &Scratch, name: &str) {
    let status = format!("/proc/{}/status", scratch.read(name).trim());
    let is_dead = || fs::read_to_string(&status).map_or(true, |text| text.contains("(zombie)"));
    wait_for(|| is_dead().then_some(()));
}

#[test]
fn whatever_a_command_does_is_one_marked_row() {
    let refusal = r#"echo '{"error": {"message": "too hard"}}' > $1; exit 1"#;
    let cases = [
        ("good", "cp good $1", "ok", ""),
        ("chatty", "yes | head -c 300000; cp good $1", "ok", ""),
        ("wrong", "cp false $1", "invalid", "share a mode"),
        ("garbled", "echo '{regions' > $1", "invalid", "result:1:2"),
        ("vast", "truncate -s 1G $1; sleep 100", "invalid", "16 MiB"),
        (
            "failing",
            "cp good $1; echo oops >&2; exit 3",
            "crashed",
            "3; it said: oops",
        ),
        ("mute", "true", "silent", "no result"),
        ("piped", "mkfifo $1", "silent", "no result"),
        ("beaten", refusal, "no-mapping", "too hard"),
    ];
    let scratch = study_of(&cases.map(|(name, script, ..)| (name, script)), "");
    scratch.json("study s.yaml --out out");

    let lines = results(&scratch, "out");
    assert_eq!(lines.len(), cases.len());
    for (line, (name, _, status, message)) in lines.iter().zip(cases) {
        assert_eq!([&line["solver"], &line["status"]], [name, status]);
        assert!(line["message"].contains(message), "{line:?}");
        assert_eq!(line["area"], if status == "ok" { "15" } else { "" });
        assert_eq!(line["log"].is_empty(), status == "ok");
    }
    let log = scratch.read(&format!("out/{}", lines[2]["log"]));
    assert!(log.contains(FALSE), "{log}");
}

#[test]
fn a_late_command_is_killed_with_all_that_it_started() {
    let script = "trap '' TERM; cp good $1; sleep 100 & echo $! > child; wait";
    let scratch = study_of(&[("slow", script)], "time_limit: 0.5");
    scratch.json("study s.yaml --out out");
    let line = &results(&scratch, "out")[0];
    assert_eq!([&line["status"], &line["area"]], ["late", ""]);
    assert!(line["message"].contains("it had reached 15"), "{line:?}");
    wait_until_dead(&scratch, "child");
}

#[test]
fn a_command_that_is_only_just_late_has_its_result_and_a_remark() {
    let scratch = study_of(&[("slow", "sleep 0.02; cp good $1")], "time_limit: 0.01");
    scratch.json("study s.yaml --out out");
    let line = &results(&scratch, "out")[0];
    assert_eq!([&line["status"], &line["area"]], ["ok", "15"]);
    assert!(line["message"].ends_with("over its time limit"), "{line:?}");
}

#[test]
fn nothing_that_a_command_started_outlives_its_run_or_the_study() {
    let done = ("done", "sleep 100 & echo $! > left; cp good $1");
    let busy = (
        "busy",
        "sleep 100 & echo $! > id; sleep 0.2; mv id busy; wait",
    );
    let scratch = study_of(&[done, busy], "");
    let mut study = start_study(&scratch);
    wait_for(|| scratch.path("busy").exists().then_some(()));
    wait_until_dead(&scratch, "left");
    study.kill().unwrap();
    study.wait().unwrap();
    wait_until_dead(&scratch, "busy");
}

#[test]
fn a_command_is_told_the_whole_problem() {
    let scratch = study_of(&[], "");
    let words = "{objective} {dsp} {max_regions} {cyclic} {seed} {time_limit}";
    let script =
        format!("echo {words} > told; cp {{problem}} posed; cat {{table}} > given; cat ../good");
    let study = format!(
        "{{instances: [{{csv: ../t.csv}}], solvers: [{{name: mine, command: [sh, -c, '{script}']}}],
          objective: traffic, dsp: 4, max_regions: 2, cyclic: true, seeds: [7], time_limit: 9.5}}"
    );
    scratch.write("paper/s.yaml", &study);
    scratch.json("study paper/s.yaml --out out");

    assert_eq!(scratch.read("paper/told"), "traffic 4 2 true 7 9.5\n");
    assert_eq!(scratch.read("paper/given"), TABLE);
    let posed: Value = serde_json::from_str(&scratch.read("paper/posed")).unwrap();
    let expected = json!({
        "format": 1, "objective": "traffic", "dsp": 4, "max_regions": 2, "cyclic": true,
        "seed": 7, "time_limit": 9.5, "modes": 2,
        "modules": [
            {"name": "a", "modes": [1], "area": 10, "dsp": null},
            {"name": "b", "modes": [2], "area": 7, "dsp": 2},
            {"name": "c", "modes": [1, 2], "area": 5, "dsp": null},
        ],
    });
    assert_eq!(posed, expected);
    assert_eq!(results(&scratch, "out")[0]["value"], "20");
}

#[test]
fn each_mapping_on_the_way_is_a_point_of_the_trace() {
    let script = "cp poor $1; sleep 0.4; cp false $1; sleep 0.1; cp good $1";
    let scratch = study_of(&[("anytime", script)], "");
    scratch.json("study s.yaml --out out");
    let stored = results(&scratch, "out")[0]["mapping"].replace("mappings", "out/runs");
    let run: Value = serde_json::from_str(&scratch.read(&stored)).unwrap();
    let values: Vec<&Value> = items(&run["trace"])
        .iter()
        .map(|point| &point["value"])
        .collect();
    assert_eq!(values, [22, 15]);
}

#[test]
fn runs_are_made_anew_if_the_program_has_changed_or_on_request() {
    let scratch = study_of(&[("mine", "cp answer $1"), ("other", "cp good $1")], "");
    let area = |folder| results(&scratch, folder)[0]["area"].clone();
    assert_eq!(runs_made(&scratch, "--out out"), 2);
    scratch.write("answer", POOR);
    assert_eq!(runs_made(&scratch, "--out out"), 0);
    assert_eq!(runs_made(&scratch, "--out out --retry"), 1);
    assert_eq!(area("out"), "22");

    scratch.write("mine.sh", "cp good $1");
    let merged = scratch.json("study s.yaml --out merged --merge out");
    assert_eq!(merged["changed_commands"], json!(["mine"]));
    assert_eq!(area("merged"), "22");
    assert_eq!(runs_made(&scratch, "--out out"), 1);
    scratch.json("study s.yaml --out merged --merge out");
    assert_eq!(area("merged"), "15");
    let kept = &results(&scratch, "merged")[0]["mapping"];
    assert_eq!(
        scratch.json(&format!("map t.csv --score merged/{kept}"))["area"],
        15
    );
}

#[test]
fn a_mistake_in_a_command_is_refused_at_its_line() {
    let scratch = study_of(&[], "");
    for (solvers, cause) in [
        ("{name: a, command: [./absent]}", "cannot run `./absent`"),
        ("{name: a, command: [./t.csv]}", "cannot run `./t.csv`"),
        ("{name: a, command: [a, {table}]}", "braces without quotes"),
        ("{name: a, command: 'a {tabel}'}", "not a placeholder"),
        ("{name: a, command: []}", "the command is empty"),
        ("{name: ILP, command: [a]}", "one of our solvers"),
        (
            "{name: a, command: a}, {name: a, command: b}",
            "an earlier command",
        ),
    ] {
        scratch.write(
            "s.yaml",
            &format!("instances: [{{csv: t.csv}}]\nsolvers: [{solvers}]"),
        );
        let message = scratch.refusal(2, "study s.yaml --out out");
        assert!(message.starts_with("s.yaml:2: "), "{message}");
        assert!(message.contains(cause), "{message}");
    }
    assert!(!scratch.path("out").exists());
}
