//! `multiplier`: its RTL in Icarus, against the simulator's own multiplication.

use serde_json::Value;

use crate::support::{Scratch, count, text};

fn parse(constants: &str) -> Vec<Vec<Vec<i64>>> {
    constants
        .split(';')
        .map(|rows| {
            rows.split(',')
                .map(|row| row.split(':').map(|value| value.parse().unwrap()).collect())
                .collect()
        })
        .collect()
}

fn port(name: &str, index: usize, count: usize) -> String {
    if count == 1 {
        name.into()
    } else {
        format!("{name}{index}")
    }
}

/// Every clock has new inputs. `drive` is run each clock with `pick` random, and keeps `now` the configuration
/// that multiplies and `good` whether one does.
fn simulate(
    scratch: &Scratch,
    report: &Value,
    constants: &str,
    width: u32,
    ports: &str,
    drive: &str,
    models: &[&str],
) {
    let constants = parse(constants);
    let (outputs, inputs, latency) = (
        constants[0].len(),
        constants[0][0].len(),
        count(&report["latency"]),
    );
    let clocks = 400 + 12 * report["load_clocks"].as_u64().unwrap_or(0);
    let each_input = |line: &dyn Fn(String) -> String| {
        (0..inputs)
            .map(|input| line(port("x", input, inputs)))
            .collect::<String>()
    };
    let (mut expect, mut compare) = (String::new(), String::new());
    for output in 0..outputs {
        for (config, rows) in constants.iter().enumerate() {
            let term = |(input, constant): (usize, &i64)| {
                format!(
                    "{}80'sd{} * {}",
                    if *constant < 0 { "-" } else { "+" },
                    constant.abs(),
                    port("x", input, inputs)
                )
            };
            expect += &format!(
                "if (now == {config}) want[{outputs} * t + {output}] = {};\n",
                rows[output]
                    .iter()
                    .enumerate()
                    .map(term)
                    .collect::<String>()
            );
        }
        compare += &format!(
            "if (want[{outputs} * (t - {latency}) + {output}] !== $signed(dut.{})) wrong++;\n",
            port("y", output, outputs)
        );
    }
    let bench = format!(
        "module tb; reg clk = 0, load = 0, good = 1; wire ready; reg [7:0] select = 0; integer t, now = 0, next = 0, pick, wrong = 0, compared = 0, changes = 0;
        reg signed [79:0] want [0:{outputs} * {clocks}]; reg valid [0:{clocks}]; {declare}
        multiplier dut(.clk(clk), {connect} {ports});
        initial begin for (t = 0; t < {clocks}; t++) begin
            pick = {{$random}} % {configs}; {randomise} {drive} {expect} valid[t] = good;
            #1 if (t >= {latency} && valid[t - {latency}]) begin compared++; {compare} end
            clk = 1; #1 clk = 0;
        end $display(\"%0d %0d\", wrong, compared > 100 && changes > 5); end endmodule",
        declare = each_input(&|x| format!("reg signed [{}:0] {x};", width - 1)),
        connect = each_input(&|x| format!(".{x}({x}),")),
        randomise = each_input(&|x| format!("{x} = t % 5 ? $random : (1 << {}) - t % 2;", width - 1)),
        configs = constants.len(),
    );
    scratch.write("tb.v", &bench);
    scratch.tool(
        "iverilog",
        &[
            &[
                "-g2012",
                "-s",
                "tb",
                "-o",
                "tb",
                "tb.v",
                "out/rtl/multiplier.v",
            ],
            models,
        ]
        .concat(),
    );
    assert_eq!(
        scratch.tool("vvp", &["-n", "tb"]),
        "0 1\n",
        "{constants:?}: {report}"
    );
}

#[test]
fn every_graph_method_multiplies_on_every_clock() {
    let scratch = Scratch::new();
    let cases = [
        ("1912;1111;1331", 16),
        ("0;-7;-7;4096;90", 8),
        ("-1", 2),
        ("765,787,0;-713,133,0", 12),
        ("4294967295;-2147483648;2863311531", 32),
        ("3:-5,0:7;11:1,6:6", 10),
    ];
    for (constants, width) in cases {
        for method in [
            "auto",
            "rpag",
            "rpag --ternary",
            "pag-fusion",
            "pag-fusion --beam 2 --ternary",
            "dag-fusion",
            "remb --device xc4vlx25",
        ] {
            if !(method.starts_with("remb") && constants.contains(':')) {
                let report = scratch.json(&format!(
                    "multiplier {constants} --width {width} --method {method} --out out"
                ));
                simulate(
                    &scratch,
                    &report,
                    constants,
                    width,
                    ".select(select)",
                    "select = pick; now = pick; changes++;",
                    &[],
                );
            }
        }
    }
}

/// The CFGLUT5 model is Yosys's, not ours.
#[test]
fn every_kind_of_kcm_loads_and_multiplies() {
    let scratch = Scratch::new();
    scratch.tool(
        "sh",
        &[
            "-c",
            "sed -n '/^module CFGLUT5/,/^endmodule/p' \"$(dirname \"$(command -v yosys)\")/../share/yosys/xilinx/cells_sim.v\" > cfglut.v",
        ],
    );
    for (constants, width) in [
        ("1912;-1111;0;-2048", 10),
        ("5,-4294967296;-3,2863311531", 4),
    ] {
        let table = parse(constants);
        let outputs = table[0].len();
        for kind in 0..8 {
            let flags: Vec<&str> = ["--online", "--serial", "--shadow"]
                .into_iter()
                .enumerate()
                .filter(|flag| kind >> flag.0 & 1 == 1)
                .map(|flag| flag.1)
                .collect();
            let report = scratch.json(&format!(
                "multiplier {constants} --width {width} --method kcm {} --out out",
                flags.join(" ")
            ));
            let by_select = |output: usize| {
                table
                    .iter()
                    .enumerate()
                    .map(|(config, rows)| {
                        format!(
                            "select == {config} ? 40'h{:x} : ",
                            rows[output][0] & 0xff_ffff_ffff
                        )
                    })
                    .collect::<String>()
            };
            let constant = |output: usize| {
                format!(
                    ".{}({}40'h0)",
                    port("constant", output, outputs),
                    by_select(output)
                )
            };
            let source = if kind & 1 == 1 {
                (0..outputs).map(constant).collect::<Vec<_>>().join(",")
            } else {
                ".select(select)".into()
            };
            let drive = format!(
                "#1 if (ready) now = next; good = ready || {}; select = pick; load = t > 30 && {{$random}} % 20 == 0; if (load && ready) begin next = pick; changes++; end",
                kind >> 2
            );
            simulate(
                &scratch,
                &report,
                constants,
                width,
                &format!(".load(load), .ready(ready), {source}"),
                &drive,
                &["cfglut.v"],
            );
        }
    }
}

#[test]
fn our_own_graph_comes_back_as_the_same_multiplier() {
    let scratch = Scratch::new();
    let ours = scratch.json("multiplier 12305,-6;20746,0 --out ours");
    let again = scratch.json("multiplier --graph ours/graph.txt --no-shift-reassignment --out out");
    assert_eq!(
        (&again["adders"], &again["muxes"]),
        (&ours["adders"], &ours["muxes"])
    );
    simulate(
        &scratch,
        &again,
        "12305,-6;20746,0",
        16,
        ".select(select)",
        "select = pick; now = pick; changes++;",
        &[],
    );
    assert_eq!(
        scratch.read("ours/graph.dot").matches("ellipse").count(),
        text(&ours["graph"]).matches("'A'").count()
    );
}

#[test]
fn what_cannot_be_built_is_refused() {
    let scratch = Scratch::new();
    for (code, arguments, cause) in [
        (2, "1;x", "`x` is not"),
        (2, "1,2;3", "configuration 1"),
        (2, "5 --width 0", "out of range"),
        (1, "5 --method kcm --device xc4vlx25", "no CFGLUT5"),
    ] {
        assert!(
            scratch
                .refusal(code, &format!("multiplier {arguments}"))
                .contains(cause),
            "{arguments}"
        );
    }
}
