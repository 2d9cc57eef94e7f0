//! The Tcl and XDC, run against stand-ins for Vivado's commands.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::{Scratch, items, text};

/// Runs `out/vivado/build.tcl`, checks that it writes every module's bitstream once, and returns the log.
pub fn run_flow(scratch: &Scratch, report: &Value, top_of: impl Fn(&str) -> String) -> String {
    let regions = items(&report["regions"]);
    let mut arguments = vec![
        concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/vivado.tcl"),
        "out/vivado/build.tcl",
    ];
    arguments.extend(regions.iter().map(|region| text(&region["cell"])));
    let log = scratch.tool("tclsh", &arguments);
    let mut expected = Vec::new();
    for region in regions {
        expected.extend(
            items(&region["modules"]).iter().map(|module| {
                format!("partial {} {}", text(&region["cell"]), top_of(text(module)))
            }),
        );
        expected.extend(
            items(&region["ranges"])
                .iter()
                .map(|range| format!("resize_pblock {} {}", text(&region["pblock"]), text(range))),
        );
    }
    let mut logged: Vec<&str> = log
        .lines()
        .filter(|line| line.starts_with("partial") || line.starts_with("resize"))
        .collect();
    logged.sort_unstable();
    expected.sort_unstable();
    assert_eq!(logged, expected);
    assert_eq!(
        log.lines().filter(|line| line.starts_with("full")).count(),
        1
    );
    log
}

#[test]
fn the_flow_builds_every_module_boots_in_mode_0_and_packs_in_the_controllers_order() {
    let scratch = Scratch::new();
    for (device, suffixes) in [("xc7a100t", &[""][..]), ("xcku040", &["", "_clear"])] {
        let report = scratch.json(&format!("build examples/spectrum-sensor/design.yaml --device {device} --level 3 --reuse 0.3 --out out"));
        let log = run_flow(&scratch, &report, str::to_owned);
        let booted: BTreeSet<&str> = log
            .lines()
            .find(|line| line.starts_with("full"))
            .unwrap()
            .split(' ')
            .collect();
        let in_mode_0 = items(&report["modules"])
            .iter()
            .filter(|module| items(&module["modes"]).contains(&report["modes"][0]["name"]));
        assert!(
            log.contains("pr_verify")
                && in_mode_0
                    .map(|module| text(&module["top"]))
                    .all(|top| booted.contains(top))
        );

        scratch.tool("tclsh", &["out/vivado/pack.tcl"]);
        let image = std::fs::read(scratch.path("out/work/bitstreams/sensor_image.bin")).unwrap();
        let word = |at: usize| u32::from_le_bytes(image[at..at + 4].try_into().unwrap()) as usize;
        let modules: Vec<&str> = items(&report["regions"])
            .iter()
            .flat_map(|region| items(&region["modules"]))
            .map(text)
            .collect();
        for (entry, name) in suffixes
            .iter()
            .flat_map(|suffix| {
                modules
                    .iter()
                    .map(move |module| format!("{module}{suffix}\0"))
            })
            .enumerate()
        {
            let (offset, bursts) = (word(16 * entry + 4), word(16 * entry + 8));
            assert_eq!(
                (&image[16 * entry..][..4], offset % 64, bursts),
                (&b"MWV1"[..], 0, 2)
            );
            assert!(
                image[offset + 8..].starts_with(name.as_bytes())
                    && image[offset + 124..].starts_with(&[0x20, 0, 0, 0]),
                "{name}"
            );
        }
    }
}

#[test]
fn a_filter_without_regions_gets_a_plain_flow() {
    let scratch = Scratch::new();
    let report = scratch.json("build examples/starter/design.yaml --reuse 1 --out out");
    assert!(!run_flow(&scratch, &report, str::to_owned).contains("pr_verify"));
}

#[test]
fn inside_a_larger_design_the_clock_crossings_name_real_signals() {
    let scratch = Scratch::new();
    for (loader, signal) in [
        ("icap", "signal acknowledged"),
        ("processor", "signal load_done_meta"),
    ] {
        let report = scratch.json(&format!("build examples/starter/design.yaml --loader {loader} --instance top_i/gen[0].fir --out out"));
        assert!(run_flow(&scratch, &report, str::to_owned).contains(signal));
    }
}
