//! `floorplan`.

use crate::scripts::run_flow;
use crate::support::{Scratch, count, items, text};

const PLAN: &str = "examples/floorplan/plan.yaml";

#[test]
fn moellers_virtex_6_case_comes_out_of_the_general_model() {
    let scratch = Scratch::new();
    scratch.write(
        "p.yaml",
        "device: xc6vlx75t-2ff784\nslack: 0\nmodules: [{name: fir, slices: 569}]",
    );
    let region = &scratch.json("floorplan p.yaml --out out")["regions"][0];
    let own = &region["before_overhead"];
    let nano = |key: &str| (own[key].as_f64().unwrap() * 1e9).round();
    assert_eq!(
        (
            count(&region["slices"]),
            count(&own["bits"]),
            nano("seconds"),
            nano("joules")
        ),
        (640, 746_496, 233_280.0, 2_799_360.0)
    );
    assert_eq!(
        scratch.json("check out/constraints/p.ucf --device xc6vlx75t")["pblocks"][0]["bitstream_bytes"],
        region["bitstream_bytes"]
    );
}

#[test]
fn the_example_fills_the_users_regions_and_keeps_out() {
    let scratch = Scratch::new();
    let report = scratch.json(&format!("floorplan {PLAN} --out out"));
    let holds = |region: usize, module: &str| {
        items(&report["regions"][region]["modules"]).contains(&module.into())
    };
    assert!(
        items(&report["regions"]).len() == 2
            && holds(0, "rake")
            && holds(1, "turbo")
            && holds(1, "viterbi")
    );
    scratch.write(
        "all.xdc",
        &(scratch.read("out/constraints/receiver.xdc")
            + "create_pblock s\nresize_pblock s -add CLOCKREGION_X0Y0"),
    );
    scratch.json("check all.xdc --device xc7z020");

    scratch.write(
        "second.yaml",
        "device: xc7z020\navoid: all.xdc\nmodules: [{name: a, lut: 3000}, {name: b, lut: 3000}]",
    );
    scratch.json("floorplan second.yaml --out second");
    scratch.write(
        "all.xdc",
        &(scratch.read("all.xdc") + "\n" + &scratch.read("second/constraints/second.xdc")),
    );
    assert_eq!(
        items(&scratch.json("check all.xdc --device xc7z020")["pblocks"]).len(),
        4
    );
}

#[test]
fn modules_pair_up_by_every_resource() {
    let scratch = Scratch::new();
    scratch.write(
        "p.yaml",
        "device: xc7k325t
modules: [{name: a, lut: 900, dsp: 120}, {name: b, lut: 1000, bram: 40}, {name: c, lut: 1000, dsp: 120}, {name: d, lut: 900, bram: 40}]
configurations: [{name: one, modules: [a, b]}, {name: two, modules: [c, d]}]",
    );
    let report = scratch.json("floorplan p.yaml --out out");
    assert!(
        items(&report["regions"])
            .iter()
            .any(|region| region["modules"] == serde_json::json!(["a", "c"])),
        "{report}"
    );
}

#[test]
fn the_flow_runs_on_the_users_sources_wherever_they_lie() {
    let scratch = Scratch::new();
    scratch.write(
        "my [hdl] $dir/top.v",
        "module top; slot u (); slot v (); endmodule",
    );
    scratch.write(
        "my [hdl] $dir/m.v",
        "module a; endmodule module b; endmodule module c; endmodule",
    );
    scratch.write(
        "p.yaml",
        "device: xczu3eg
static: {top: top, sources: 'my [hdl] $dir/top.v'}
modules: [{name: a, lut: 500, sources: &m 'my [hdl] $dir/m.v'}, {name: b, lut: 900, sources: *m}, {name: c, lut: 10, sources: *m}]
regions: [{name: first one, cell: 'gen[0]/u', modules: [a, b]}, {name: v, modules: c}]",
    );
    let report = scratch.json("floorplan p.yaml --out out");
    assert!(
        run_flow(&scratch, &report, str::to_owned).contains("full a c")
            && scratch.read("out/floorplan.svg").contains("first one")
    );
}

#[test]
fn a_region_that_the_user_placed_stays_where_it_is() {
    let scratch = Scratch::new();
    scratch.write("p.yaml", "device: xc7z020\nmodules: [{name: a, lut: 600}, {name: b, lut: 600}]\nregions: [{name: r, ranges: 'SLICE_X36Y50:SLICE_X39Y99', modules: a}]");
    let report = scratch.json("floorplan p.yaml --out out");
    assert_eq!(
        (
            text(&report["regions"][0]["ranges"][0]),
            items(&report["regions"]).len()
        ),
        ("SLICE_X36Y50:SLICE_X39Y99", 2)
    );
    scratch.edit("p.yaml", "X39", "X41");
    assert!(
        scratch
            .refusal(1, "floorplan p.yaml --out out")
            .contains("splits a pair")
    );
}

#[test]
fn an_impossible_plan_names_the_resource_or_region() {
    let scratch = Scratch::new();
    for (modules, cause) in [
        (
            "[{name: a, dsp: 60}, {name: b, dsp: 30}]",
            "DSP blocks short",
        ),
        ("[{name: big, lut: 12000}]", "module `big` does not fit"),
        ("[{name: a, uram: 1}]", "1 UltraRAMs short"),
        (
            "[{name: a, dsp: 21}, {name: b, dsp: 21}, {name: c, dsp: 21}]",
            "DSP blocks short",
        ),
        (
            "[{name: a, lut: 600}]\ndeadline: 100 us",
            "region `region0` misses its deadline",
        ),
    ] {
        scratch.write("p.yaml", &format!("device: xc7z010\nmodules: {modules}"));
        let message = scratch.refusal(1, "floorplan p.yaml --out out");
        assert!(message.contains(cause), "{message}");
    }
    assert!(
        scratch
            .refusal(1, &format!("floorplan {PLAN} --deadline 3ms --out out"))
            .contains("loading front, back")
    );
    scratch.edit(PLAN, "[rake, turbo]", "[rake, trubo]");
    assert!(
        scratch
            .refusal(2, &format!("floorplan {PLAN} --out out"))
            .ends_with("plan.yaml:13: there is no module `trubo`")
    );
}
