//! `map`: its answers, files and limits.

use serde_json::{Value, json};

use crate::support::{MODEWEAVE, Scratch, count, items};

const TABLE: &str = "examples/mapping/modules.csv";

#[test]
fn written_models_give_another_solver_the_same_optimum() {
    let scratch = Scratch::new();
    for (flags, objective) in [
        ("", "area"),
        ("--dsp 6", "area"),
        ("--objective traffic --max-regions 4 --dsp 4", "traffic"),
        ("--objective traffic --max-regions 4 --cyclic", "traffic"),
    ] {
        for (solver, file, glpk_format) in [
            ("ilp", "m.lp", "--lp"),
            ("ilp", "m.mps", "--freemps"),
            ("ilp-assignment", "m.lp", "--lp"),
        ] {
            let line = format!("map {TABLE} {flags} --solver {solver} --write-model {file}");
            let ours = scratch.json(&line);
            assert_eq!(ours["optimal"], true, "{line}");
            assert_eq!(ours["lower_bound"], ours[objective], "{line}");

            scratch.tool("glpsol", &[glpk_format, file, "-o", "solution"]);
            let same_optimum = format!("cost = {} (MINimum)", ours[objective]);
            assert!(scratch.read("solution").contains(&same_optimum), "{line}");
        }
    }
}

#[test]
fn the_chart_names_every_module_as_text() {
    let scratch = Scratch::new();
    let table = "name,modes,area,dsp\n<a>,1 3,5,\nb&c,2,4,\nd,1 2,9,1\n";
    scratch.write("t.csv", table);
    let report = scratch.json("map t.csv --dsp 1 --svg chart.svg");
    assert_eq!(report["area"], 5);
    assert_eq!(report["traffic"], 10);
    assert_eq!(report["dsp"], json!(["d"]));

    let chart = scratch.read("chart.svg");
    for label in [">&lt;a&gt;<", ">b&amp;c<", ">d<", ">DSP<"] {
        assert!(chart.contains(label), "{label}");
    }
}

#[test]
fn limits_that_cannot_be_met_are_refused() {
    let scratch = Scratch::new();
    let too_few = scratch.refusal(1, &format!("map {TABLE} --max-regions 2"));
    assert!(too_few.contains("at least 3 needed"), "{too_few}");

    let unlimited = scratch.refusal(2, &format!("map {TABLE} --objective traffic"));
    assert!(unlimited.contains("limit on regions"), "{unlimited}");

    // No mode uses more than two of these, yet each meets both of the others.
    scratch.write("ring.csv", "name,modes,area\na,1 2,1\nb,2 3,1\nc,3 1,1\n");
    let odd_ring = scratch.refusal(1, "map ring.csv --max-regions 2");
    assert!(odd_ring.contains("no mapping fits in 2"), "{odd_ring}");
}

/// Leaves a table that no solver proves within seconds in `hard.csv`.
fn generate_hard_table(scratch: &Scratch) {
    let study = "instances: [{generator: {rows: 60, modes: 30, split: 0.3}}]\nsolvers: greedy";
    scratch.write("s.yaml", study);
    scratch.json("study s.yaml --out out");
    scratch.tool("sh", &["-c", "cp out/instances/*.csv hard.csv"]);
}

fn assert_is_best_so_far(report: &Value, stop: &str) {
    assert_eq!(report["stop"], stop);
    assert_eq!(report["optimal"], false);
    assert!(count(&report["lower_bound"]) < count(&report["area"]));
    let regions = items(&report["regions"]).iter();
    let area_of_regions: u64 = regions.map(|region| count(&region["area"])).sum();
    assert_eq!(report["area"], area_of_regions);
}

#[test]
fn the_time_limit_and_ctrl_c_give_the_best_so_far() {
    let scratch = Scratch::new();
    generate_hard_table(&scratch);
    let timed = scratch.json("map hard.csv --dsp 60 --solver ilp-assignment --time-limit 0.5");
    assert_is_best_so_far(&timed, "time-limit");

    let ctrl_c_after_two_seconds = ["--preserve-status", "-sINT", "2"];
    let command = [MODEWEAVE, "map", "hard.csv", "--dsp=60", "--json"];
    let printed = scratch.tool(
        "timeout",
        &[&ctrl_c_after_two_seconds[..], &command].concat(),
    );
    assert_is_best_so_far(&serde_json::from_str(&printed).unwrap(), "interrupted");
}
