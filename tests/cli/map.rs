//! `map`: its answers, files and limits.

use crate::support::{MODEWEAVE, Scratch, count, items};

const TABLE: &str = "examples/mapping/modules.csv";

#[test]
fn written_models_give_another_solver_the_same_optimum() {
    let scratch = Scratch::new();
    for (flags, key) in [
        ("", "area"),
        ("--dsp 6", "area"),
        ("--objective traffic --max-regions 4 --dsp 4", "traffic"),
        ("--objective traffic --max-regions 4 --cyclic", "traffic"),
    ] {
        for (solver, file, format) in [
            ("ilp", "m.lp", "--lp"),
            ("ilp", "m.mps", "--freemps"),
            ("ilp-assignment", "m.lp", "--lp"),
        ] {
            let result = scratch.json(&format!(
                "map {TABLE} {flags} --solver {solver} --write-model {file}"
            ));
            scratch.tool("glpsol", &[format, file, "-o", "solution"]);
            assert_eq!(
                (&result["optimal"], &result["lower_bound"]),
                (&true.into(), &result[key])
            );
            assert!(
                scratch
                    .read("solution")
                    .contains(&format!("cost = {} (MINimum)", result[key])),
                "{flags} {solver} {file}"
            );
        }
    }
}

#[test]
fn the_chart_names_every_module_as_text() {
    let scratch = Scratch::new();
    scratch.write(
        "t.csv",
        "name,modes,area,dsp\n<a>,1 3,5,\nb&c,2,4,\nd,1 2,9,1\n",
    );
    let result = scratch.json("map t.csv --dsp 1 --svg chart.svg");
    assert_eq!(
        (
            count(&result["area"]),
            count(&result["traffic"]),
            result["dsp"].to_string()
        ),
        (5, 10, "[\"d\"]".into())
    );
    assert!(
        [">&lt;a&gt;<", ">b&amp;c<", ">d<", ">DSP<"]
            .iter()
            .all(|label| scratch.read("chart.svg").contains(label))
    );
}

#[test]
fn limits_that_cannot_be_met_are_refused() {
    let scratch = Scratch::new();
    assert!(
        scratch
            .refusal(1, &format!("map {TABLE} --max-regions 2"))
            .contains("at least 3 needed")
    );
    assert!(
        scratch
            .refusal(2, &format!("map {TABLE} --objective traffic"))
            .contains("limit on regions")
    );
    scratch.write("ring.csv", "name,modes,area\na,1 2,1\nb,2 3,1\nc,3 1,1\n");
    assert!(
        scratch
            .refusal(1, "map ring.csv --max-regions 2")
            .contains("no mapping fits in 2")
    );
}

#[test]
fn the_time_limit_and_ctrl_c_give_the_best_so_far() {
    let scratch = Scratch::new();
    scratch.write(
        "s.yaml",
        "instances: [{generator: {rows: 60, modes: 30, split: 0.3}}]\nsolvers: greedy",
    );
    scratch.json("study s.yaml --out out");
    scratch.tool("sh", &["-c", "cp out/instances/*.csv hard.csv"]);
    let timed = scratch.json("map hard.csv --dsp 60 --solver ilp-assignment --time-limit 0.5");
    let interrupted = scratch.tool(
        "timeout",
        &[
            "--preserve-status",
            "-sINT",
            "2",
            MODEWEAVE,
            "map",
            "hard.csv",
            "--dsp=60",
            "--json",
        ],
    );
    for (result, stop) in [
        (timed, "time-limit"),
        (serde_json::from_str(&interrupted).unwrap(), "interrupted"),
    ] {
        assert_eq!(
            (result["stop"].as_str(), result["optimal"].as_bool()),
            (Some(stop), Some(false))
        );
        assert!(count(&result["lower_bound"]) < count(&result["area"]));
        assert_eq!(
            items(&result["regions"])
                .iter()
                .map(|region| count(&region["area"]))
                .sum::<u64>(),
            count(&result["area"])
        );
    }
}
