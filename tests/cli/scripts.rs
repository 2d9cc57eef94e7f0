//! The Tcl and XDC, run against stand-ins for Vivado's commands.

use serde_json::Value;

use crate::support::{Scratch, items, text};

const STAND_INS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/vivado.tcl");
const SENSOR: &str = "examples/spectrum-sensor/design.yaml";
const STARTER: &str = "examples/starter/design.yaml";

/// Runs `out/vivado/build.tcl` and returns its log. It must draw every pblock, and write one full
/// bitstream and every module's partial one once. `top_of` gives a module's name in the RTL.
pub fn run_flow(scratch: &Scratch, report: &Value, top_of: impl Fn(&str) -> String) -> String {
    let regions = items(&report["regions"]);
    let mut arguments = vec![STAND_INS, "out/vivado/build.tcl"];
    arguments.extend(regions.iter().map(|region| text(&region["cell"])));
    let log = scratch.tool("tclsh", &arguments);

    let mut partials = Vec::new();
    let mut ranges = Vec::new();
    for region in regions {
        let cell = text(&region["cell"]);
        for module in items(&region["modules"]) {
            partials.push(format!("partial {cell} {}", top_of(text(module))));
        }
        let pblock = text(&region["pblock"]);
        for range in items(&region["ranges"]) {
            ranges.push(format!("resize_pblock {pblock} {}", text(range)));
        }
    }
    partials.sort_unstable();
    ranges.sort_unstable();
    assert_eq!(logged(&log, "partial"), partials);
    assert_eq!(logged(&log, "resize"), ranges);
    assert_eq!(logged(&log, "full").len(), 1);
    log
}

/// The lines that start so, sorted.
fn logged<'a>(log: &'a str, start: &str) -> Vec<&'a str> {
    let mut lines: Vec<&str> = log.lines().filter(|line| line.starts_with(start)).collect();
    lines.sort_unstable();
    lines
}

#[test]
fn the_flow_builds_every_module_boots_in_mode_0_and_packs_in_the_controllers_order() {
    let scratch = Scratch::new();
    // UltraScale has a clearing bitstream beside each partial one.
    for (device, suffixes) in [("xc7a100t", &[""][..]), ("xcku040", &["", "_clear"])] {
        let flags = format!("--device {device} --level 3 --reuse 0.3");
        let report = scratch.json(&format!("build {SENSOR} {flags} --out out"));
        let log = run_flow(&scratch, &report, str::to_owned);
        assert!(log.contains("pr_verify"));
        assert_boots_in_mode_0(&report, &log);

        scratch.tool("tclsh", &["out/vivado/pack.tcl"]);
        let image = std::fs::read(scratch.path("out/work/bitstreams/sensor_image.bin")).unwrap();
        for (entry, name) in bitstream_names(&report, suffixes).iter().enumerate() {
            assert_entry_leads_to(&image, entry, name);
        }
    }
}

fn assert_boots_in_mode_0(report: &Value, log: &str) {
    let booted: Vec<&str> = logged(log, "full")[0].split(' ').collect();
    let mode_0 = &report["modes"][0]["name"];
    let needed: Vec<&Value> = items(&report["modules"])
        .iter()
        .filter(|module| items(&module["modes"]).contains(mode_0))
        .collect();
    assert!(!needed.is_empty());
    for module in needed {
        assert!(booted.contains(&text(&module["top"])), "{module}");
    }
}

/// In the order that the controller counts them.
fn bitstream_names(report: &Value, suffixes: &[&str]) -> Vec<String> {
    let mut names = Vec::new();
    for suffix in suffixes {
        for region in items(&report["regions"]) {
            let modules = items(&region["modules"]).iter();
            names.extend(modules.map(|module| format!("{}{suffix}", text(module))));
        }
    }
    names
}

/// An image starts with a table, whose entries are four words: a mark, the offset of a bitstream,
/// its length in bursts, and one to spare. A stand-in's bitstream has its name after two words.
fn assert_entry_leads_to(image: &[u8], entry: usize, name: &str) {
    const BURST_BYTES: usize = 64;
    const BURSTS: usize = 2;
    const NAME_OFFSET: usize = 8;
    const NO_OPERATION: [u8; 4] = [0x20, 0, 0, 0];

    let (words, _) = image.as_chunks::<4>();
    let (entries, _) = words.as_chunks::<4>();
    let [mark, offset, bursts, _] = entries[entry];
    let offset = u32::from_le_bytes(offset) as usize;
    assert_eq!(&mark, b"MWV1");
    assert_eq!(offset % BURST_BYTES, 0);
    assert_eq!(u32::from_le_bytes(bursts) as usize, BURSTS);

    let bitstream = &image[offset..][..BURSTS * BURST_BYTES];
    let ended_name = format!("{name}\0");
    assert!(
        bitstream[NAME_OFFSET..].starts_with(ended_name.as_bytes()),
        "{name}"
    );
    assert!(bitstream.ends_with(&NO_OPERATION), "{name} is not padded");
}

#[test]
fn a_filter_without_regions_gets_a_plain_flow() {
    let scratch = Scratch::new();
    let report = scratch.json(&format!("build {STARTER} --reuse 1 --out out"));
    let log = run_flow(&scratch, &report, str::to_owned);
    assert!(!log.contains("pr_verify"));
}

#[test]
fn inside_a_larger_design_the_clock_crossings_name_real_signals() {
    let scratch = Scratch::new();
    for (loader, signal) in [("icap", "acknowledged"), ("processor", "load_done_meta")] {
        let flags = format!("--loader {loader} --instance top_i/gen[0].fir");
        let report = scratch.json(&format!("build {STARTER} {flags} --out out"));
        let log = run_flow(&scratch, &report, str::to_owned);
        assert!(log.contains(&format!("signal {signal}")), "{log}");
    }
}
