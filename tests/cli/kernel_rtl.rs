//! A kernel's graph and its RTL, held against the same source under the C compiler.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use serde_json::Value;

use crate::support::{Scratch, count, items, text};

const CALLS: usize = 200;

fn random_value(port: &Value, random: &mut Xoshiro256PlusPlus) -> i128 {
    let bits = count(&port["bits"]);
    let (low, high) = if port["signed"] == true {
        (-1_i128 << (bits - 1), (1 << (bits - 1)) - 1)
    } else {
        (0, (1 << bits) - 1)
    };
    match random.random_range(0..8) {
        0 => low,
        1 => high,
        2 => random.random_range(-3..4).clamp(low, high),
        _ => random.random_range(low..=high),
    }
}

/// `declared` gives a C variable for each port, and `call` runs the kernel on them.
fn compiled(
    scratch: &Scratch,
    file: &str,
    rtl: &Value,
    declared: &str,
    call: &str,
    rows: &[Vec<i128>],
) -> String {
    let mut lines = vec![format!(
        "#include <stdio.h>\n#include \"{file}\"\nint main(void) {{\nstatic {};",
        declared.replace(';', "; static")
    )];
    let shown = |port: &Value| {
        if port["signed"] == true {
            ("%lld", "long long")
        } else {
            ("%llu", "unsigned long long")
        }
    };
    let formats: Vec<&str> = items(&rtl["outputs"])
        .iter()
        .map(|port| shown(port).0)
        .collect();
    let values: String = items(&rtl["outputs"])
        .iter()
        .map(|port| format!(", ({}){}", shown(port).1, text(&port["name"])))
        .collect();
    for row in rows {
        lines.extend(
            items(&rtl["inputs"])
                .iter()
                .zip(row)
                .map(|(port, &value)| format!("{} = {}ULL;", text(&port["name"]), value as u64)),
        );
        lines.push(format!(
            "{call}; printf(\"{}\\n\"{values});",
            formats.join(",")
        ));
    }
    scratch.write("main.c", &(lines.join("\n") + "}"));
    scratch.tool(
        "gcc",
        &["-w", "-fwrapv", "-fsigned-char", "-omain", "main.c"],
    );
    scratch.tool("./main", &[])
}

/// With gaps, and after a call that a reset must undo. A result at the wrong clock prints `late`.
fn simulated(
    scratch: &Scratch,
    rtl: &Value,
    rows: &[Vec<i128>],
    random: &mut Xoshiro256PlusPlus,
) -> String {
    let (inputs, outputs, latency) = (
        items(&rtl["inputs"]),
        items(&rtl["outputs"]),
        count(&rtl["latency"]),
    );
    let declare = |kind: &str, port: &Value| {
        format!(
            "{kind} {} [{}:0] {};\n",
            if port["signed"] == true { "signed" } else { "" },
            count(&port["bits"]) - 1,
            text(&port["port"])
        )
    };
    let ports: String = inputs
        .iter()
        .map(|port| declare("reg", port))
        .chain(outputs.iter().map(|port| declare("wire", port)))
        .collect();
    let shown: String = outputs
        .iter()
        .map(|port| format!(", {}", text(&port["port"])))
        .collect();
    let call = |row: &Vec<i128>, gap: u32| {
        let values: String = inputs
            .iter()
            .zip(row)
            .map(|(port, &value)| format!("{} <= 64'd{}; ", text(&port["port"]), value as u64))
            .collect();
        format!(
            "{values}s_valid <= 1; do @(posedge aclk); while (!s_ready); s_valid <= 0; repeat ({gap}) @(posedge aclk);\n"
        )
    };
    let calls: String = rows
        .iter()
        .map(|row| call(row, random.random_range(0..8_u32).saturating_sub(4)))
        .collect();
    scratch.write(
        "bench.v",
        &format!(
            "module bench; reg aclk = 0, aresetn = 1, s_valid = 0, checking = 0; wire s_ready, m_valid; reg [{latency}:1] due = 0;\n{ports}\
             {} unit(.*); always #1 aclk = !aclk;\n\
             always @(posedge aclk) begin due <= {{due, s_valid && s_ready}}; if (checking && m_valid !== due[{latency}]) $display(\"late\");\n\
             if (checking && m_valid) $display(\"{}\"{shown}); end\n\
             initial begin {} aresetn <= 0; repeat ({latency} + 1) @(posedge aclk); aresetn <= 1; checking <= 1;\n\
             {calls} repeat ({latency} + 2) @(posedge aclk); $finish(0); end endmodule",
            text(&rtl["top"]),
            vec!["%0d"; outputs.len()].join(","),
            call(&rows[1], latency as u32)
        ),
    );
    scratch.tool(
        "iverilog",
        &[
            "-g2012",
            "-obench",
            "bench.v",
            &format!("out/{}", text(&rtl["files"][0])),
        ],
    );
    scratch.tool("vvp", &["-n", "bench"])
}

fn agree(scratch: &Scratch, file: &str, flags: &str, declared: &str, call: &str) -> Value {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let rtl = scratch.json(&format!("profile {file} {flags} --out out"))["rtl"].take();
    let rows: Vec<Vec<i128>> = (0..CALLS)
        .map(|_| {
            items(&rtl["inputs"])
                .iter()
                .map(|port| random_value(port, &mut random))
                .collect()
        })
        .collect();
    let header = items(&rtl["inputs"])
        .iter()
        .map(|port| text(&port["name"]).to_owned())
        .collect();
    let table = [header].into_iter().chain(
        rows.iter()
            .map(|row| row.iter().map(i128::to_string).collect::<Vec<_>>()),
    );
    scratch.write(
        "calls.csv",
        &table.map(|row| row.join(",") + "\n").collect::<String>(),
    );
    scratch.json(&format!(
        "profile {file} {flags} --trace calls.csv --outputs results.csv"
    ));
    let expected = compiled(scratch, file, &rtl, declared, call, &rows);
    for (what, found) in [
        (
            "graph",
            scratch.read("results.csv").split_once('\n').unwrap().1,
        ),
        ("RTL", &simulated(scratch, &rtl, &rows, &mut random)),
    ] {
        let wrong = found
            .lines()
            .zip(expected.lines())
            .position(|(found, expected)| found != expected);
        let detail = wrong.map(|at| {
            (
                at,
                &rows[at],
                found.lines().nth(at),
                expected.lines().nth(at),
            )
        });
        assert!(
            found == expected,
            "the {what} of {file} {flags} differs: {detail:?}\n{}",
            scratch.read(file)
        );
    }
    rtl
}

#[test]
fn kernels_as_people_write_them_agree_with_the_compiler() {
    let scratch = Scratch::new();
    scratch.write("k.c", include_str!("kernels.c"));
    for (top, declared, call, interval) in [
        (
            "shift_accumulate",
            "int y, c[7], x",
            "shift_accumulate(&y, c, x)",
            Some(1),
        ),
        (
            "circular",
            "int16_t x, h[5]; int result",
            "result = circular(x, h)",
            None,
        ),
        (
            "transposed",
            "int16_t x, h[4], result",
            "result = transposed(x, h)",
            Some(1),
        ),
        ("biquad", "int16_t x, result", "result = biquad(x)", None),
        (
            "controller",
            "Pid pid; int16_t wanted, measured, result; bool hold",
            "result = controller(&pid, wanted, measured, hold)",
            None,
        ),
        (
            "horner",
            "uint16_t x; int c[4]; unsigned result",
            "result = horner(x, c)",
            Some(1),
        ),
        (
            "wide",
            "uint64_t a, product; int64_t b, scaled; unsigned c",
            "wide(a, b, c, &product, &scaled)",
            Some(1),
        ),
        (
            "decisions",
            "uint8_t op, b; int16_t a; int result",
            "result = decisions(op, a, b)",
            Some(1),
        ),
    ] {
        for budget in [0, 3, 64] {
            let rtl = agree(
                &scratch,
                "k.c",
                &format!("--top {top} --dsp {budget} --assign ilp"),
                declared,
                call,
            );
            assert!(
                count(&rtl["dsp"]) <= budget
                    && interval.is_none_or(|clocks| rtl["interval"] == clocks),
                "{top}: {rtl}"
            );
        }
        scratch.tool(
            "verilator",
            &["--lint-only", "-Wall", &format!("out/rtl/{top}.v")],
        );
        scratch.tool("dot", &["-Tcanon", &format!("out/{top}.dot")]);
    }
    agree(
        &scratch,
        "examples/kernels/fir.c",
        "--device xc4vlx100 --dsp 32",
        "int16_t x, h[64], result",
        "result = fir(x, h)",
    );
}

const TYPES: [&str; 9] = [
    "int8_t", "uint8_t", "int16_t", "uint16_t", "int32_t", "uint32_t", "int64_t", "uint64_t",
    "_Bool",
];

/// Without undefined behaviour, once signed overflow wraps.
fn expression(depth: u32, random: &mut Xoshiro256PlusPlus) -> String {
    if depth == 0 {
        let constant = format!(
            "({}{})",
            random.random::<i32>() >> random.random_range(1..32),
            ["", "u", "L"].choose(random).unwrap()
        );
        return (*["a", "b", "c", "s", "t", &constant, &constant]
            .choose(random)
            .unwrap())
        .to_owned();
    }
    let [x, y, z] =
        [(); 3].map(|()| expression(depth - random.random_range(1..=depth.min(2)), random));
    match random.random_range(0..12) {
        0 => format!("(({}){x})", TYPES.choose(random).unwrap()),
        1 => format!("({} {x})", ["-", "~", "!"].choose(random).unwrap()),
        2 => format!("({x} ? {y} : {z})"),
        3 => format!(
            "({x} {} {})",
            ["<<", ">>"].choose(random).unwrap(),
            [format!("({y} & 15)"), "9".into()].choose(random).unwrap()
        ),
        4 => format!(
            "({x} {} {})",
            ["/", "%"].choose(random).unwrap(),
            [&format!("(({y} & 255) + 1)"), "10", "-7", "16"]
                .choose(random)
                .unwrap()
        ),
        5 => format!(
            "({x} {} {y})",
            ["<", "<=", ">", ">=", "==", "!=", "&&", "||"]
                .choose(random)
                .unwrap()
        ),
        6 => format!("({x} {} {y})", ["&", "|", "^"].choose(random).unwrap()),
        _ => format!("({x} {} {y})", ["+", "-", "*"].choose(random).unwrap()),
    }
}

#[test]
fn seeded_expressions_overflow_and_convert_as_in_c() {
    let scratch = Scratch::new();
    for seed in 0..std::env::var("KERNELS").map_or(20, |count| count.parse().unwrap()) {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let [a, b, c, s, t, y] = [(); 6].map(|()| TYPES.choose(random).unwrap());
        let [e0, e1, e2, e3, e4] = [2, 2, 1, 3, 3].map(|depth| expression(depth, random));
        let body = format!(
            "static {s} s = 1; static {t} t; s += {e0}; if ({e2}) t = {e1}; *y = {e3}; return {e4};"
        );
        scratch.write(
            "k.c",
            &format!("#include <stdint.h>\nint64_t k({a} a, {b} b, {c} c, {y} *y) {{ {body} }}\n"),
        );
        let flags = format!(
            "--dsp {} --device {}",
            [0, 4, 90][seed as usize % 3],
            ["xc7z020", "xc4vlx100"][seed as usize % 2]
        );
        agree(
            &scratch,
            "k.c",
            &flags,
            &format!("{a} a; {b} b; {c} c; {y} y; int64_t result"),
            "result = k(a, b, c, &y)",
        );
    }
}

#[test]
fn yosys_finds_the_blocks_that_were_assigned() {
    let scratch = Scratch::new();
    let report = scratch.json("profile examples/kernels/mixed.c --dsp 8 --out out");
    assert_eq!(
        (
            crate::synthesis::synthesise(&scratch, &report["rtl"]).1,
            count(&report["dsp"]["priority"]["dsp"])
        ),
        (8, 8)
    );
}
