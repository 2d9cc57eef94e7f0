//! `check` and `devices`.

use crate::support::{Scratch, count, items, text};

fn pblock(name: &str, range: &str, reconfigurable: bool) -> String {
    let mark = if reconfigurable {
        format!("set_property HD.RECONFIGURABLE true [get_cells u_{name}]\n")
    } else {
        String::new()
    };
    format!(
        "create_pblock {name}\nadd_cells_to_pblock {name} [get_cells u_{name}]\nresize_pblock {name} -add {{{range}}}\n{mark}"
    )
}

#[test]
fn the_users_choices_change_the_size_time_and_energy() {
    let scratch = Scratch::new();
    scratch.write(
        "a.xdc",
        &(pblock("a", "SLICE_X36Y50:SLICE_X39Y99", false)
            + "set_property RESET_AFTER_RECONFIG true [get_pblocks a]"),
    );
    for (flags, bytes, microseconds, microjoules) in [
        ("", 151_484, 379.0, 4545.0),
        ("--reset-after-reconfig false", 59_272, 148.0, 1778.0),
        ("--vivado 2015.4", 121_960, 305.0, 3659.0),
        ("--port jtag", 151_484, 18_362.0, 4545.0),
        (
            "--port selectmap --port-width 8 --port-clock 50MHz --port-efficiency 0.5 --port-energy 1nJ",
            151_484,
            6059.0,
            151.0,
        ),
    ] {
        let pblock = &scratch.json(&format!("check a.xdc --device xc7z020 {flags}"))["pblocks"][0];
        let micro = |key: &str| (pblock[key].as_f64().unwrap() * 1e6).round();
        assert_eq!(
            (
                count(&pblock["bitstream_bytes"]),
                micro("seconds"),
                micro("joules")
            ),
            (bytes, microseconds, microjoules),
            "{flags}"
        );
        assert_eq!(
            pblock["bitstream"]
                .as_object()
                .unwrap()
                .values()
                .map(count)
                .sum::<u64>(),
            bytes
        );
    }
    assert_eq!(
        scratch.json("check a.xdc --device xc7z020 --cfgluts 100 --cfglut-chains 4")["cfglut"]["seconds"],
        8e-6
    );
}

#[test]
fn static_pblocks_are_neighbours_and_parents() {
    let scratch = Scratch::new();
    let both = pblock("outer", "SLICE_X36Y50:SLICE_X43Y149", false)
        + &pblock("inner", "SLICE_X36Y50:SLICE_X39Y99", true);
    let nested = both.clone() + "set_property PARENT outer [get_pblocks inner]\n";
    for (xdc, problem) in [
        (nested.clone(), ""),
        (both, "HDPR-66"),
        (
            nested + "resize_pblock outer -remove SLICE_X36Y50:SLICE_X37Y59",
            "HDPR-23",
        ),
    ] {
        scratch.write("a.xdc", &xdc);
        let result = scratch.exits(
            i32::from(!problem.is_empty()),
            "check a.xdc --device xc7z020",
        );
        assert!(
            items(&result["pblocks"]).len() == 1
                && result["pblocks"][0]["problems"]
                    .to_string()
                    .contains(problem),
            "{result}"
        );
    }
}

#[test]
fn ultrascale_takes_clock_regions_and_marks_its_sizes_as_estimates() {
    let scratch = Scratch::new();
    scratch.write(
        "a.xdc",
        &pblock("a", "CLOCKREGION_X0Y0:CLOCKREGION_X3Y4", true),
    );
    let pblock = &scratch.json("check a.xdc --device kcu105")["pblocks"][0];
    assert_eq!(
        (
            count(&pblock["lut"]),
            count(&pblock["dsp"]),
            count(&pblock["bram"])
        ),
        (242_400, 1920, 600)
    );
    assert!(pblock["estimate"] == true && count(&pblock["clearing_bytes"]) > 0);
}

#[test]
fn a_module_that_does_not_fit_fails_the_check() {
    let scratch = Scratch::new();
    scratch.write("a.xdc", &pblock("a", "SLICE_X36Y50:SLICE_X39Y99", true));
    scratch.write("m.rpt", "| Slice LUTs | 801 | 0 |\n| DSPs | 1 | 0 |\n");
    let result = scratch.exits(1, "check a.xdc --device xc7z020 --report a=m.rpt");
    assert_eq!(
        text(&result["pblocks"][0]["modules"][0]["shortfall"]),
        "1 LUTs short (801 needed, 800 there); 1 DSP blocks short (1 needed, 0 there)"
    );
}

#[test]
fn the_file_is_never_executed() {
    let scratch = Scratch::new();
    scratch.write(
        "a.xdc",
        &format!(
            "exec touch ran\nset x [exec touch ran]\n{}",
            pblock("a", "SLICE_X36Y50:SLICE_X39Y99", true)
        ),
    );
    scratch.json("check a.xdc --device xc7z020");
    assert!(!scratch.path("ran").exists());
}

#[test]
fn a_users_device_file_works_as_a_part() {
    let scratch = Scratch::new();
    scratch.write(
        "mine.yaml",
        "die: mine\nfamily: series7\nrows: 2\ncolumns: ITLMLMBMMDMMTI\nholes: [{kind: pcie, columns: [2, 3], y: [50, 99]}]",
    );
    let device = scratch.json("devices mine.yaml");
    assert_eq!(
        (
            count(&device["lut"]),
            count(&device["dsp"]),
            text(&device["grid"][1])
        ),
        (5600, 40, "IT..LMBMMDMMTI")
    );
    assert_eq!(
        scratch.json("build examples/starter/design.yaml --device mine.yaml --out out")["device"],
        "mine"
    );
    assert!(
        items(&scratch.json("devices")["devices"])
            .iter()
            .any(|part| part["name"] == "xck26")
    );
}
