//! `--emit-design`: from a kernel and its trace to a built filter.

use serde_json::json;

use crate::support::{Scratch, items};

/// Serves every kernel that takes one sample at a time.
const SAMPLES: &str = "\
x,h0,h1,h2,h3,h4,c0,c1,c2,c3,c4,c5
1,9,-8,7,6,5,1,2,3,4,5,6
2
3
4,1,1,1,0,0,0,0,0,0,0,1
5
";

/// The newest sample is the last.
const WINDOWS: &str = "\
x0,x1,x2,x3,h0,h1,h2,h3
1,2,3,4,9,-8,7,6
2,3,4,5
3,4,5,6
";

/// The command that makes `d.yaml` from one of the functions in `kernels.c`.
fn emit_design(scratch: &Scratch, function: &str, trace: &str) -> String {
    scratch.write("k.c", include_str!("../kernels.c"));
    scratch.write("t.csv", trace);
    format!("profile k.c --top {function} --trace t.csv --emit-design d.yaml")
}

#[test]
fn a_fir_kernel_and_its_trace_become_a_design_that_verifies() {
    let scratch = Scratch::new();
    let report = scratch.json(
        "profile examples/kernels/fir.c -DTAPS=8 --trace examples/kernels/fir8-calls.csv \
         --emit-design d.yaml",
    );
    assert_eq!(report["inputs"][0]["changes"], 23);
    assert_eq!(report["inputs"][1]["changes"], 3);
    assert_eq!(report["warnings"], json!([]));

    let built = scratch.json("build d.yaml --out out");
    assert_eq!(items(&built["modes"]).len(), 3);
    assert_eq!(built["modes"][2]["taps"], json!(vec![4096; 8]));
    assert_eq!(built["modes"][0]["shift"], 15);
    assert_eq!(built["output_width"], 16);
    assert_eq!(built["rounding"], "half-up");
    scratch.json("verify out");
}

#[test]
fn filters_are_recognised_in_any_form() {
    let scratch = Scratch::new();
    let check = |function: &str, trace: &str, expected: &str| {
        scratch.json(&emit_design(&scratch, function, trace));
        let design = scratch.read("d.yaml");
        assert!(design.contains(expected), "{function}: {design}");
    };
    check("shift_accumulate", SAMPLES, "taps: [0, 0, 0, 0, 0, 1]");
    check(
        "circular",
        SAMPLES,
        "shift: 3\nrounding: truncate\nmodes:\n  - {name: set0, taps: [9, -8, 7, 6, 5]}",
    );
    check(
        "transposed",
        SAMPLES,
        "shift: 14\nrounding: convergent\nmodes:\n  - {name: set0, taps: [9, -8, 7, 6]}",
    );
    check(
        "window",
        WINDOWS,
        "MHz\nmodes:\n  - {name: set0, taps: [9, -8, 7, 6]}",
    );
}

#[test]
fn feedback_and_powers_are_not_taken_for_filters() {
    let scratch = Scratch::new();
    for function in ["biquad", "horner"] {
        let message = scratch.refusal(1, &emit_design(&scratch, function, SAMPLES));
        assert!(message.contains("not a FIR"), "{function}: {message}");
    }
}
