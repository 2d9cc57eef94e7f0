//! The two files that `profile` reads: C, and a trace.

use crate::support::{Scratch, items};

const AFFINE: &str = "int k(short x, const short h[2]) { return x * h[0] + h[1]; }";

#[test]
fn a_trace_reads_the_same_however_it_is_written() {
    let scratch = Scratch::new();
    scratch.write("k.c", AFFINE);
    let plain = "x,h[0],h[1]\n1,-2,3\n10,-2,3\n10,-20,3";
    let spreadsheet = "\u{feff}Calls of k, with x\r\n\r\n\"time\";\"H_1\";\"h(0)\";X\r\n\
                       0,5;3,0;\u{2212}2;1\r\n1,5;;;0xA\r\n;;;\r\n2,5;3;0xffec\r\n";
    let numpy = "# x h0 h1\n 1.0e+00  -2.0e+00 3.0e+00\n10 -2 3\n# a comment\n10 -20 3\n";
    let note = "z".repeat(3 << 20);
    let streamed = format!("x,h[0],h[1],note\n1,-2,3,{note}\n10,-2,3,{note}\n10,-20,3,{note}\n");
    for trace in [plain, spreadsheet, numpy, &streamed] {
        scratch.write("t.csv", trace);
        let report = scratch.json("profile k.c --trace t.csv --outputs y.csv");
        assert_eq!(scratch.read("y.csv"), "result\n1\n-17\n-197\n");
        assert_eq!(report["inputs"][0]["changes"], 1);
        assert_eq!(report["inputs"][1]["changes"], 1);
    }
}

#[test]
fn a_trace_that_does_not_fit_its_kernel_is_refused() {
    let scratch = Scratch::new();
    scratch.write("k.c", AFFINE);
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
        let message = scratch.refusal(2, "profile k.c --trace t.csv");
        assert!(message.contains(cause), "{trace}: {message}");
    }
}

#[test]
fn what_is_not_a_kernel_is_refused_at_its_line() {
    let scratch = Scratch::new();
    let deeply_nested = format!("x = {}x{};", "(".repeat(5000), ")".repeat(5000));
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
        (&deeply_nested, "brackets"),
    ] {
        scratch.write("k.c", &format!("int k(int x) {{\n{body}\nreturn x;\n}}\n"));
        let message = scratch.refusal(2, "profile k.c");
        assert!(message.starts_with("k.c:2: "), "{message}");
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn an_initialised_global_is_an_input_if_other_code_changes_it() {
    let scratch = Scratch::new();
    let inputs_beside = |statement: &str| {
        let other = format!("void other(void) {{ {statement}; }}");
        let kernel = "int k(int x) { return x * g; }";
        scratch.write("k.c", &format!("int g = 3;\n{other}\n{kernel}\n"));
        items(&scratch.json("profile k.c --top k")["inputs"]).len()
    };
    for change in [
        "g = 1", "g += 1", "g *= 2", "g >>= 1", "g |= 4", "g++", "--g",
    ] {
        assert_eq!(inputs_beside(change), 2, "{change}");
    }
    assert_eq!(inputs_beside("int copy = -g + 1"), 1);
}
