//! `profile` against the papers' tables, and from a trace to a built filter.

use serde_json::{Value, json};

use crate::support::{Scratch, count, items, text};

#[test]
fn davidsons_pid_table_follows_from_the_general_model() {
    let scratch = Scratch::new();
    // His frame counts are 29, 65, 105, 149 and 193; his printed formula gives these.
    for (bits, original, row) in [
        (6, 150, [78, 34_254, 36, 29]),
        (12, 516, [288, 137_016, 108, 65]),
        (18, 1098, [606, 308_286, 216, 113]),
        (24, 1896, [1107, 548_064, 360, 169]),
        (30, 2910, [1659, 856_350, 540, 225]),
    ] {
        let report = scratch.json(&format!(
            "profile examples/kernels/pid.c -DBITS={bits} --device xc5vfx70t --rate kp,ki,kd=1Hz"
        ));
        let (own, best) = (
            &report["specialisation"],
            &report["specialisation"]["candidates"][0],
        );
        assert_eq!(
            (
                &best["parameters"],
                &own["pays"],
                count(&own["original_lut"])
            ),
            (&json!(["kp", "ki", "kd"]), &json!(true), original)
        );
        assert_eq!(
            ["lut", "boolean_operations", "tluts", "frames"].map(|key| count(&best[key])),
            row
        );
        let paper = items(&best["plans"])
            .iter()
            .find(|plan| plan["processor"] == "powerpc" && plan["loader"] == "hwicap")
            .unwrap();
        let seconds = row[1] as f64 * 1.04 / 400e6 + (row[3] / 4) as f64 * 40.9e-6;
        assert!(
            (paper["gain"].as_f64().unwrap()
                - (original as f64 / row[0] as f64 / (1.0 + seconds) - 1.0))
                .abs()
                < 1e-9
        );
    }
}

#[test]
fn the_gain_changes_sign_at_the_break_even_interval() {
    let scratch = Scratch::new();
    let at = |rate: &str| {
        scratch.json(&format!("profile examples/kernels/pid.c {rate}"))["specialisation"].take()
    };
    let seconds = at("--rate kp,ki,kd=never")["candidates"][0]["break_even_seconds"]
        .as_f64()
        .unwrap();
    let pays = |factor: f64| {
        at(&format!(
            "--rate kp={}s --rate ki,kd=never",
            seconds * factor
        ))
    };
    let all_three = |found: Value| {
        items(&found["candidates"])
            .iter()
            .find(|set| set["parameters"] == json!(["kp", "ki", "kd"]))
            .unwrap()["gain"]
            .as_f64()
    };
    assert!(all_three(pays(1.01)).unwrap() > 0.0 && all_three(pays(0.99)).unwrap() < 0.0);
    assert_eq!(
        [&at("")["pays"], &at("--rate kp,ki,kd=1/10")["pays"]],
        [&Value::Null, &json!(false)]
    );
    assert!(
        scratch
            .tool(
                "modeweave",
                &["profile", "examples/kernels/pid.c", "--rate", "kp=1/10"]
            )
            .contains("Nothing pays")
    );
}

fn on_virtex4(scratch: &Scratch, source: &str, budget: u64) -> Value {
    scratch.write("k.c", &format!("#include <stdint.h>\n{source}\n"));
    scratch.json(&format!("profile k.c --device xc4vlx100 --dsp {budget}"))
}

#[test]
fn sinhas_costs_follow_from_the_column_model() {
    let scratch = Scratch::new();
    let cost = |parameters: &str, product: &str| {
        let report = on_virtex4(
            &scratch,
            &format!("int64_t k({parameters}) {{ return (int64_t)a * {product}; }}"),
            32,
        );
        ["lut", "dsp"].map(|key| count(&report["multiplications"][0][key]))
    };
    // The paper prints 392 and 2,750 for the second and the last, which its own equations do not give.
    let products = [(16, 8), (24, 8), (32, 8), (32, 32)]
        .map(|(m, n)| cost(&format!("int{m} a, int{n} b"), "b"));
    assert_eq!(products, [[254, 1], [382, 2], [510, 2], [2046, 4]]);
    assert_eq!(cost("uint4 a", "10")[0], 5);
    // And 64 and 63 for 495 and 503.
    let constants = [260, 259, 261, 383, 447, 479, 495, 503, 510, 511]
        .map(|constant| cost("uint8_t a", &constant.to_string())[0]);
    assert_eq!(constants, [9, 22, 21, 62, 62, 62, 62, 62, 62, 70]);
}

#[test]
fn sinhas_cases_get_his_blocks() {
    let scratch = Scratch::new();
    let sum = |count: usize, factor: &str| {
        format!("int64_t y = 0; for (int i = 0; i < {count}; i++) y += x[i] * {factor}; return y;")
    };
    let fir = |taps: usize| {
        format!(
            "int64_t k(int16_t x[]) {{ {} }}",
            sum(taps, "((i * 7919 + 1001) % 30011 | 3)")
        )
    };
    let block = "void k(uint8_t v, int y[6]) { const int c[] = {33, 117, 221, 45, 98, 171}; for (int i = 0; i < 6; i++) y[i] = c[i] * v; }";
    for (source, pattern, products, blocks) in [
        (fir(53), "chain", 53, 32),
        (
            format!(
                "int64_t k(int16_t x[], int16_t b[]) {{ {} }}",
                sum(40, "b[i]")
            ),
            "chain",
            40,
            32,
        ),
        (fir(7), "chain", 7, 7),
        (
            "int64_t k(int16_t x) { return 49199LL * (x * x) + 27133 * x + 41237; }".into(),
            "chain",
            3,
            4,
        ),
        (block.into(), "multiple-constant", 6, 1),
    ] {
        let report = on_virtex4(&scratch, &source, 32);
        let rows = items(&report["multiplications"]);
        assert_eq!(
            (
                text(&rows[products - 1]["pattern"]),
                rows.len(),
                count(&report["dsp"]["priority"]["dsp"])
            ),
            (pattern, products, blocks)
        );
        let costs = |mapped: bool| {
            rows.iter()
                .filter(move |row| row["priority"] == mapped)
                .map(|row| count(&row["lut"]))
        };
        assert!(costs(true).min() >= costs(false).max(), "{source}");
    }
}

#[test]
fn the_ilp_equals_brute_force_and_can_beat_the_priorities() {
    let (scratch, mut beaten) = (Scratch::new(), false);
    for budget in 0..12 {
        let report = scratch.json(&format!("profile examples/kernels/mixed.c --dsp {budget}"));
        let rows = items(&report["multiplications"]);
        let total = |set: u32, key: &str| {
            rows.iter()
                .enumerate()
                .filter(|row| set >> row.0 & 1 == 1)
                .map(|row| count(&row.1[key]))
                .sum::<u64>()
        };
        let least = (0..1 << rows.len())
            .filter(|&set| total(set, "dsp") <= budget)
            .map(|set| total(!set, "lut"))
            .min();
        let [ilp, priority] = ["ilp", "priority"].map(|method| &report["dsp"][method]);
        assert!(
            ilp["lut"].as_u64() == least
                && ilp["optimal"] == true
                && count(&ilp["dsp"]).max(count(&priority["dsp"])) <= budget
        );
        assert_eq!(priority["optimal"], priority["lut"] == ilp["lut"]);
        beaten |= priority["optimal"] == false;
    }
    assert!(beaten);
}

#[test]
fn a_fir_kernel_and_its_trace_become_a_design_that_verifies() {
    let scratch = Scratch::new();
    let report = scratch.json("profile examples/kernels/fir.c -DTAPS=8 --trace examples/kernels/fir8-calls.csv --emit-design d.yaml");
    assert_eq!(
        (
            [0, 1].map(|at| count(&report["inputs"][at]["changes"])),
            &report["warnings"]
        ),
        ([23, 3], &json!([]))
    );
    let built = scratch.json("build d.yaml --out out");
    assert_eq!(
        (items(&built["modes"]).len(), &built["modes"][2]["taps"]),
        (3, &json!(vec![4096; 8]))
    );
    assert_eq!(
        json!([
            built["output_width"],
            built["modes"][0]["shift"],
            built["rounding"]
        ]),
        json!([16, 15, "half-up"])
    );
    scratch.json("verify out");
}

#[test]
fn filters_are_recognised_in_any_form_and_nothing_else_is() {
    let scratch = Scratch::new();
    scratch.write("k.c", include_str!("kernels.c"));
    scratch.write("t.csv", "x,h0,h1,h2,h3,h4,c0,c1,c2,c3,c4,c5\n1,9,-8,7,6,5,1,2,3,4,5,6\n2\n3\n4,1,1,1,0,0,0,0,0,0,0,1\n5\n");
    scratch.write(
        "w.csv",
        "x0,x1,x2,x3,h0,h1,h2,h3\n1,2,3,4,9,-8,7,6\n2,3,4,5\n3,4,5,6\n",
    );
    for (top, trace, expected) in [
        ("shift_accumulate", "t", "taps: [0, 0, 0, 0, 0, 1]"),
        (
            "circular",
            "t",
            "shift: 3\nrounding: truncate\nmodes:\n  - {name: set0, taps: [9, -8, 7, 6, 5]}",
        ),
        (
            "transposed",
            "t",
            "shift: 14\nrounding: convergent\nmodes:\n  - {name: set0, taps: [9, -8, 7, 6]}",
        ),
        (
            "window",
            "w",
            "MHz\nmodes:\n  - {name: set0, taps: [9, -8, 7, 6]}",
        ),
    ] {
        scratch.json(&format!(
            "profile k.c --top {top} --trace {trace}.csv --emit-design d.yaml"
        ));
        assert!(
            scratch.read("d.yaml").contains(expected),
            "{top}: {}",
            scratch.read("d.yaml")
        );
    }
    for top in ["biquad", "horner"] {
        assert!(
            scratch
                .refusal(
                    1,
                    &format!("profile k.c --top {top} --trace t.csv --emit-design d.yaml")
                )
                .contains("not a FIR"),
            "{top}"
        );
    }
}

#[test]
fn a_trace_reads_the_same_however_it_is_written() {
    let scratch = Scratch::new();
    scratch.write(
        "k.c",
        "int k(short x, const short h[2]) { return x * h[0] + h[1]; }",
    );
    let long = format!(
        "x,h[0],h[1],note\n1,-2,3,{0}\n10,-2,3,{0}\n10,-20,3,{0}\n",
        "z".repeat(3 << 20)
    );
    for trace in [
        "x,h[0],h[1]\n1,-2,3\n10,-2,3\n10,-20,3",
        "\u{feff}Calls of k, with x\r\n\r\n\"time\";\"H_1\";\"h(0)\";X\r\n0,5;3,0;\u{2212}2;1\r\n1,5;;;0xA\r\n;;;\r\n2,5;3;0xffec\r\n",
        "# x h0 h1\n 1.0e+00  -2.0e+00 3.0e+00\n10 -2 3\n# a comment\n10 -20 3\n",
        &long,
    ] {
        scratch.write("t.csv", trace);
        let report = scratch.json("profile k.c --trace t.csv --outputs y.csv");
        assert_eq!(
            (
                scratch.read("y.csv").as_str(),
                [0, 1].map(|at| count(&report["inputs"][at]["changes"]))
            ),
            ("result\n1\n-17\n-197\n", [1, 1])
        );
    }
    for (trace, cause) in [
        (
            "x,h0,h1\n1,2,3\n40000,2,3",
            "t.csv:3: `40000` is not a value of `x`",
        ),
        ("x,h0,h1\n1.5,2,3", "t.csv:2: `1.5` is not a value"),
        ("x,h1,h2\n1,2,3", "no column gives `h[0]`"),
        ("x,h0,h1\n1,,3", "the first row lacks"),
        ("x,h0,h1\n1,2,3,4", "more cells"),
        ("1,2,3", "no row names an input"),
    ] {
        scratch.write("t.csv", trace);
        assert!(
            scratch
                .refusal(2, "profile k.c --trace t.csv")
                .contains(cause),
            "{trace}"
        );
    }
}

#[test]
fn what_is_not_a_kernel_is_refused_at_its_line() {
    let scratch = Scratch::new();
    for (body, cause) in [
        ("while (x != 1) x = x & 1 ? 3 * x + 1 : x / 2;", "loop"),
        ("for (;;) {}", "steps"),
        (
            "for (int i = 0; i < 1000000000; i++) x = x * x + i;",
            "operations",
        ),
        ("x = x ? k(x - 1) : 0;", "recursive"),
        ("x = x * 0.5f;", "floating"),
        ("x = sqrt(x);", "sqrt"),
        ("int a[4] = {0}; x = a[4];", "outside"),
        ("goto end; end: ;", "goto"),
        ("x = x + ;", "unexpected"),
        ("static int big[1 << 30]; big[x] = 1;", "length"),
        (
            &format!("x = {}x{};", "(".repeat(5000), ")".repeat(5000)),
            "brackets",
        ),
    ] {
        scratch.write("k.c", &format!("int k(int x) {{\n{body}\nreturn x;\n}}\n"));
        let message = scratch.refusal(2, "profile k.c");
        assert!(
            message.starts_with("k.c:2: ") && message.contains(cause),
            "{message}"
        );
    }
}
