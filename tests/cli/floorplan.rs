//! `floorplan`.

use serde_json::{Value, json};

use crate::scripts::run_flow;
use crate::support::{Scratch, items, text};

const EXAMPLE: &str = "examples/floorplan/plan.yaml";
const FLOORPLAN: &str = "floorplan p.yaml --out out";

fn scratch_with(plan: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("p.yaml", plan);
    scratch
}

fn billionths(value: &Value) -> f64 {
    (value.as_f64().unwrap() * 1e9).round()
}

fn holds(region: &Value, module: &str) -> bool {
    items(&region["modules"]).contains(&module.into())
}

#[test]
fn moellers_virtex_6_case_comes_out_of_the_general_model() {
    let scratch = scratch_with(
        "
device: xc6vlx75t-2ff784
slack: 0
modules: [{name: fir, slices: 569}]",
    );
    let region = &scratch.json(FLOORPLAN)["regions"][0];
    let own_frames = &region["before_overhead"];
    assert_eq!(region["slices"], 640);
    assert_eq!(own_frames["bits"], 746_496);
    assert_eq!(billionths(&own_frames["seconds"]), 233_280.0);
    assert_eq!(billionths(&own_frames["joules"]), 2_799_360.0);

    let pblock = &scratch.json("check out/constraints/p.ucf --device xc6vlx75t")["pblocks"][0];
    assert_eq!(pblock["bitstream_bytes"], region["bitstream_bytes"]);
}

#[test]
fn the_example_fills_the_users_regions_and_keeps_out() {
    let scratch = Scratch::new();
    let report = scratch.json(&format!("floorplan {EXAMPLE} --out out"));
    let [front, back] = items(&report["regions"]) else {
        panic!("the example names two regions: {report}");
    };
    assert!(holds(front, "rake"));
    assert!(holds(back, "turbo"));
    assert!(holds(back, "viterbi"));

    let kept_out = "create_pblock s\nresize_pblock s -add CLOCKREGION_X0Y0\n";
    let first = scratch.read("out/constraints/receiver.xdc") + kept_out;
    scratch.write("first.xdc", &first);
    scratch.json("check first.xdc --device xc7z020");

    let avoiding = "
device: xc7z020
avoid: first.xdc
modules: [{name: a, lut: 3000}, {name: b, lut: 3000}]";
    scratch.write("second.yaml", avoiding);
    scratch.json("floorplan second.yaml --out second");
    let second = scratch.read("second/constraints/second.xdc");
    scratch.write("both.xdc", &(first + &second));
    let checked = scratch.json("check both.xdc --device xc7z020");
    assert_eq!(items(&checked["pblocks"]).len(), 4);
}

#[test]
fn modules_pair_up_by_every_resource() {
    let scratch = scratch_with(
        "
device: xc7k325t
modules:
  - {name: a, lut: 900, dsp: 120}
  - {name: b, lut: 1000, bram: 40}
  - {name: c, lut: 1000, dsp: 120}
  - {name: d, lut: 900, bram: 40}
configurations: [{name: one, modules: [a, b]}, {name: two, modules: [c, d]}]",
    );
    let report = scratch.json(FLOORPLAN);
    let has_both_with_dsp = |region: &Value| region["modules"] == json!(["a", "c"]);
    assert!(
        items(&report["regions"]).iter().any(has_both_with_dsp),
        "{report}"
    );
}

#[test]
fn the_flow_runs_on_the_users_sources_wherever_they_lie() {
    let scratch = scratch_with(
        "
device: xczu3eg
static: {top: top, sources: 'my [hdl] $dir/top.v'}
modules:
  - {name: a, lut: 500, sources: &m 'my [hdl] $dir/m.v'}
  - {name: b, lut: 900, sources: *m}
  - {name: c, lut: 10, sources: *m}
regions: [{name: first one, cell: 'gen[0]/u', modules: [a, b]}, {name: v, modules: c}]
static_pblocks: [{name: glue, cells: w, lut: 100}]",
    );
    let top = r"module top (input aclk); row \gen[0] (); slot v (); glue w (); endmodule
        module glue; endmodule
        module row; slot u (); endmodule";
    let modules = "module a; endmodule module b; endmodule module c; endmodule";
    scratch.write("my [hdl] $dir/top.v", top);
    scratch.write("my [hdl] $dir/m.v", modules);
    let report = scratch.json(FLOORPLAN);
    assert!(run_flow(&scratch, &report, str::to_owned).contains("full a c"));
    assert!(scratch.read("out/floorplan.svg").contains("first one"));
}

#[test]
fn a_region_that_the_user_placed_stays_where_it_is() {
    let scratch = scratch_with(
        "
device: xc7z020
modules: [{name: a, lut: 600}, {name: b, lut: 600}]
regions: [{name: r, ranges: 'SLICE_X36Y50:SLICE_X39Y99', modules: a}]",
    );
    let regions = &scratch.json(FLOORPLAN)["regions"];
    assert_eq!(items(regions).len(), 2);
    assert_eq!(regions[0]["ranges"][0], "SLICE_X36Y50:SLICE_X39Y99");

    scratch.edit("p.yaml", "X39", "X41");
    assert!(scratch.refusal(1, FLOORPLAN).contains("splits a pair"));
}

#[test]
fn a_region_is_sized_in_slices_and_one_that_stays_too_full_gets_a_warning() {
    let scratch = scratch_with("device: xc7z020\nmodules: [{name: a, report: a.rpt}]\n");
    let rows = "| Slice LUTs | 500 | 0 |\n| Slice Registers | 950 | 0 |\n| CARRY4 | 150 | 0 |\n";
    scratch.write("a.rpt", rows);
    let report = scratch.json(FLOORPLAN);
    assert_eq!(report["regions"][0]["filled_slices"], 194);
    assert_eq!(report["regions"][0]["slices"], 300);
    assert!(items(&report["warnings"]).is_empty());

    let without_slack = scratch.json(&format!("{FLOORPLAN} --slack 0"));
    assert!(text(&without_slack["warnings"][0]).contains("raising `slack`"));

    let drawn = "regions: [{name: r, ranges: 'SLICE_X36Y50:SLICE_X39Y99', modules: a}]";
    scratch.write("p.yaml", &(scratch.read("p.yaml") + drawn));
    let report = scratch.json(FLOORPLAN);
    assert!(text(&report["warnings"][0]).contains("194 of its 200 slices"));
    assert!(scratch.read("out/report.html").contains("too full"));
}

#[test]
fn an_impossible_plan_names_the_resource_or_region() {
    let scratch = Scratch::new();
    let too_many_blocks = "[{name: a, dsp: 60}, {name: b, dsp: 30}]";
    let too_many_columns = "[{name: a, dsp: 21}, {name: b, dsp: 21}, {name: c, dsp: 21}]";
    let too_slow = "[{name: a, lut: 600}]\ndeadline: 100 us";
    for (modules, cause) in [
        (too_many_blocks, "DSP blocks short"),
        (too_many_columns, "DSP blocks short"),
        ("[{name: big, lut: 16000}]", "module `big` does not fit"),
        ("[{name: a, uram: 1}]", "1 UltraRAM, and the part has none"),
        (too_slow, "region `region0` misses its deadline"),
    ] {
        scratch.write("p.yaml", &format!("device: xc7z010\nmodules: {modules}"));
        let message = scratch.refusal(1, FLOORPLAN);
        assert!(message.contains(cause), "{message}");
    }
    let message = scratch.refusal(
        1,
        &format!("floorplan {EXAMPLE} --deadline 2.8ms --out out"),
    );
    assert!(message.contains("loading front, back"), "{message}");

    // Only a stepped region meets this one.
    let report = scratch.json(&format!("floorplan {EXAMPLE} --deadline 3ms --out out"));
    assert_eq!(report["floorplan"]["shapes"], "stepped");
    assert!(report["notes"].to_string().contains("To meet a deadline"));
}

#[test]
fn a_wrong_plan_is_refused_at_its_line_or_flag() {
    let scratch = Scratch::new();
    let command = format!("floorplan {EXAMPLE} --out out");
    let message = scratch.refusal(2, &format!("{command} --placer glance"));
    assert_eq!(message, "--placer: `placer` cannot be `glance`");

    scratch.edit(EXAMPLE, "[rake, turbo]", "[rake, trubo]");
    let message = scratch.refusal(2, &command);
    assert!(
        message.ends_with("plan.yaml:13: there is no module `trubo`"),
        "{message}"
    );
}

#[test]
fn a_refusal_quotes_the_plans_own_figures() {
    let scratch = Scratch::new();
    let with_static = "[{name: a, bram: 11}, {name: b, bram: 12.5}]\nstatic: {bram: 31}";
    for (modules, figures) in [
        (
            "[{name: a, lut: 15001}]",
            &["15,001 needed, 18,752 with slack"][..],
        ),
        (
            "[{name: a, dsp: 21}, {name: b, dsp: 22}, {name: c, dsp: 23}]",
            &["66 DSP blocks (21 + 22 + 23)", "at least 120", "has 80"],
        ),
        (with_static, &["23.5 block RAMs (11 + 12.5)", "31 are for"]),
        (
            "[{name: a, lut: 7001}, {name: b, lut: 7502}]",
            &["14,503 LUTs (7,502 + 7,001), or 18,130 with slack"],
        ),
    ] {
        scratch.write("p.yaml", &format!("device: xc7z010\nmodules: {modules}"));
        let message = scratch.refusal(1, FLOORPLAN);
        assert!(figures.iter().all(|it| message.contains(it)), "{message}");
    }
}

#[test]
fn a_region_that_no_rectangle_holds_goes_round_the_processor() {
    let scratch = scratch_with("device: xc7z020\nslack: 0\nmodules: [{name: a, lut: 47000}]");
    let report = scratch.json(FLOORPLAN);
    assert_eq!(report["floorplan"]["shapes"], "stepped");
    assert!(report["notes"].to_string().contains("L-shaped or stepped"));

    let pblock = &scratch.json("check out/constraints/p.xdc --device xc7z020")["pblocks"][0];
    assert!(items(&pblock["warnings"]).is_empty());
    assert!(pblock["lut"].as_u64().unwrap() >= 47_000);
    let message = scratch.refusal(1, &format!("{FLOORPLAN} --shapes spanning"));
    assert!(message.contains("the closest legal rectangle"), "{message}");
}

const WITH_STATIC_PBLOCKS: &str = "
device: xc7z020
objective: wire-length
modules: [{name: a, lut: 600}]
regions: [{name: r, cell: top/r, modules: a}]
static_pblocks:
  - {name: pins, cells: top/pins, ranges: 'SLICE_X110Y100:SLICE_X113Y149'}
  - {name: dma, cells: [top/reader, top/writer], lut: 500, bram: 3}
connections: [{from: pins, to: dma}, {from: dma, to: a}]";

#[test]
fn static_pblocks_are_placed_and_draw_what_they_connect_to() {
    let scratch = scratch_with(WITH_STATIC_PBLOCKS);
    let report = scratch.json(FLOORPLAN);
    let [pins, dma] = items(&report["static_pblocks"]) else {
        panic!("the plan has two: {report}");
    };
    assert_eq!(pins["ranges"], json!(["SLICE_X110Y100:SLICE_X113Y149"]));
    assert!(dma["bram"].as_u64().unwrap() >= 3);
    for placed in [dma, &report["regions"][0]] {
        let slices = text(&placed["ranges"][0]);
        let left: u32 = slices.split(['X', 'Y']).nth(1).unwrap().parse().unwrap();
        assert!(left > 90 && slices.ends_with("Y149"), "{report}");
    }
    assert!(scratch.read("out/floorplan.svg").contains("dma"));

    let constraints = scratch.read("out/constraints/p.xdc");
    assert!(constraints.contains("[get_pblocks pblock_dma] [get_cells top/writer]"));
    assert_eq!(constraints.matches("HD.RECONFIGURABLE").count(), 1);
    scratch.json("check out/constraints/p.xdc --device xc7z020");
}

#[test]
fn a_wrong_static_pblock_is_refused() {
    for (keys, status, cause) in [
        (
            "name: top, lut: 9",
            2,
            "`top` has logic in common with `top/r`",
        ),
        (
            "name: s, lut: 9, cells: top/r/core",
            2,
            "in common with `top/r`",
        ),
        ("name: s", 2, "has no size"),
        ("name: r, lut: 9, cells: s", 2, "a region is named `r` too"),
        (
            "name: s, lut: 401, ranges: 'SLICE_X0Y0:SLICE_X1Y49'",
            1,
            "1 LUT short",
        ),
        (
            "name: s, ranges: 'SLICE_X0Y0:SLICE_X1Y150'",
            2,
            "leaves the die",
        ),
        (
            "name: s, ranges: SLICE_X36Y99",
            1,
            "shares frames with region `r`",
        ),
    ] {
        let scratch = scratch_with(&format!(
            "
device: xc7z020
modules: [{{name: a, lut: 600}}]
regions: [{{name: r, cell: top/r, modules: a, ranges: 'SLICE_X36Y50:SLICE_X39Y99'}}]
static_pblocks: [{{{keys}}}]"
        ));
        let message = scratch.refusal(status, FLOORPLAN);
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_cap_makes_unlike_modules_share_a_region() {
    let scratch = scratch_with(
        "
device: xc7z020
objective: waste
modules: [{name: a, dsp: 40}, {name: b, bram: 30}]
configurations: [{name: one, modules: a}, {name: two, modules: b}]",
    );
    assert_eq!(items(&scratch.json(FLOORPLAN)["regions"]).len(), 2);
    let capped = scratch.json(&format!("{FLOORPLAN} --max-regions 1"));
    assert_eq!(items(&capped["regions"]).len(), 1);
}

#[test]
fn a_cap_that_is_too_low_is_refused() {
    let scratch = scratch_with(
        "
device: xc7z020
modules: [{name: a}, {name: b}, {name: c}]
configurations:
  - {name: one, modules: [a, b]}
  - {name: two, modules: [b, c]}
  - {name: three, modules: [c, a]}",
    );
    for (cap, cause) in [
        (1, "`one` needs 2 modules at once"),
        (2, "cannot be mapped to so few"),
    ] {
        let message = scratch.refusal(1, &format!("{FLOORPLAN} --max-regions {cap}"));
        assert!(message.contains(cause), "{message}");
    }
}
