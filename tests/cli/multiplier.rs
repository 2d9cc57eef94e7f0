//! `multiplier`: its RTL in Icarus, against the simulator's own multiplication.

use itertools::{Itertools, iproduct};
use serde_json::Value;

use crate::support::{Scratch, count, text};

/// Constants as the command takes them, and the width of the inputs.
#[derive(Clone, Copy)]
struct Case {
    constants: &'static str,
    width: u32,
}

impl Case {
    const fn new(constants: &'static str, width: u32) -> Self {
        Self { constants, width }
    }

    /// By configuration, output, then input.
    fn matrices(self) -> Vec<Vec<Vec<i64>>> {
        let row = |row: &str| row.split(':').map(|word| word.parse().unwrap()).collect();
        let matrix = |matrix: &str| matrix.split(',').map(row).collect();
        self.constants.split(';').map(matrix).collect()
    }

    fn inputs(self) -> Vec<String> {
        port_names("x", self.matrices()[0][0].len())
    }

    fn outputs(self) -> Vec<String> {
        port_names("y", self.matrices()[0].len())
    }

    /// Writes the multiplier to `out`, and returns its report.
    fn build(self, scratch: &Scratch, flags: &str) -> Value {
        let Self { constants, width } = self;
        scratch.json(&format!(
            "multiplier {constants} --width {width} {flags} --out out"
        ))
    }
}

/// A single port has no number.
fn port_names(stem: &str, count: usize) -> Vec<String> {
    match count {
        1 => vec![stem.to_owned()],
        _ => (0..count).map(|number| format!("{stem}{number}")).collect(),
    }
}

/// How a testbench changes the configuration.
struct Control {
    /// Connections beside the clock and the inputs.
    ports: String,
    /// Runs on each clock with `pick` random. It keeps `now` the configuration that multiplies and
    /// `good` whether one does, and counts `changes`.
    each_clock: String,
    /// Files with models of primitives.
    models: &'static [&'static str],
}

impl Control {
    fn by_select() -> Self {
        Self {
            ports: ".select(select)".into(),
            each_clock: "select = pick; now = pick; changes++;".into(),
            models: &[],
        }
    }
}

/// Every clock has new inputs, and one in five has them at a rail. Prints the number of wrong
/// products, and whether enough were compared.
fn testbench(case: Case, report: &Value, control: &Control) -> String {
    let Control {
        ports, each_clock, ..
    } = control;
    let latency = count(&report["latency"]);
    let clocks = 400 + 12 * report["load_clocks"].as_u64().unwrap_or(0);
    let configurations = case.matrices().len();
    let sign_bit = case.width - 1;
    let inputs = case.inputs();
    let outputs = case.outputs();

    let declare_inputs = for_each(&inputs, |x| format!("reg signed [{sign_bit}:0] {x};"));
    let connect_inputs = for_each(&inputs, |x| format!(".{x}({x}),"));
    let randomise = for_each(&inputs, |x| {
        format!("{x} = t % 5 ? $random : (1 << {sign_bit}) - t % 2;")
    });
    let declare_wanted = for_each(&outputs, |y| {
        format!("reg signed [79:0] want_{y} [0:{clocks}];")
    });
    let multiply = exact_products(case);
    let compare = for_each(&outputs, |y| {
        format!("if (want_{y}[t - {latency}] !== $signed(dut.{y})) wrong++;")
    });
    format!(
        r#"module tb;
            reg clk = 0, load = 0, good = 1;
            reg [7:0] select = 0;
            reg valid [0:{clocks}];
            wire ready;
            integer t, pick, now = 0, next = 0, wrong = 0, compared = 0, changes = 0;
            {declare_inputs}
            {declare_wanted}
            multiplier dut(.clk(clk), {connect_inputs} {ports});
            initial begin
                for (t = 0; t < {clocks}; t++) begin
                    pick = {{$random}} % {configurations};
                    {randomise}
                    {each_clock}
                    {multiply}
                    valid[t] = good;
                    #1 if (t >= {latency} && valid[t - {latency}]) begin
                        compared++;
                        {compare}
                    end
                    clk = 1;
                    #1 clk = 0;
                end
                $display("%0d %0d", wrong, compared > 100 && changes > 5);
            end
        endmodule"#
    )
}

fn for_each(ports: &[String], line: impl Fn(&String) -> String) -> String {
    ports.iter().map(line).join("\n")
}

/// Statements that note what each output must become.
fn exact_products(case: Case) -> String {
    let mut statements = String::new();
    for (configuration, matrix) in case.matrices().iter().enumerate() {
        for (row, y) in matrix.iter().zip(case.outputs()) {
            let terms = row.iter().zip(case.inputs());
            let sum: String = terms.map(|(&constant, x)| term(constant, &x)).collect();
            statements += &format!("if (now == {configuration}) want_{y}[t] = {sum};\n");
        }
    }
    statements
}

fn term(constant: i64, input: &str) -> String {
    let sign = if constant < 0 { '-' } else { '+' };
    format!("{sign}80'sd{} * {input}", constant.abs())
}

/// Simulates the multiplier in `out`.
fn assert_multiplies(scratch: &Scratch, case: Case, report: &Value, control: &Control) {
    scratch.write("tb.v", &testbench(case, report, control));
    let mut arguments = vec!["-g2012", "-s", "tb", "-o", "tb"];
    arguments.extend(["tb.v", "out/rtl/multiplier.v"]);
    arguments.extend(control.models);
    scratch.tool("iverilog", &arguments);
    let printed = scratch.tool("vvp", &["-n", "tb"]);
    assert_eq!(printed, "0 1\n", "{}: {report}", case.constants);
}

#[test]
fn every_graph_method_multiplies_on_every_clock() {
    let scratch = Scratch::new();
    let cases = [
        Case::new("1912;1111;1331", 16),
        Case::new("0;-7;-7;4096;90", 8),
        Case::new("-1", 2),
        Case::new("765,787,0;-713,133,0", 12),
        Case::new("4294967295;-2147483648;2863311531", 32),
        Case::new("3:-5,0:7;11:1,6:6", 10),
    ];
    let methods = [
        "auto",
        "rpag",
        "rpag --ternary",
        "pag-fusion",
        "pag-fusion --beam 2 --ternary",
        "dag-fusion",
        "remb --device xc4vlx25",
    ];
    for (case, method) in iproduct!(cases, methods) {
        if method.starts_with("remb") && case.inputs().len() > 1 {
            continue;
        }
        let report = case.build(&scratch, &format!("--method {method}"));
        assert_multiplies(&scratch, case, &report, &Control::by_select());
    }
}

/// The model is Yosys's, not ours.
fn write_cfglut_model(scratch: &Scratch) {
    let script = r#"cells="$(dirname "$(command -v yosys)")/../share/yosys/xilinx/cells_sim.v"
        sed -n '/^module CFGLUT5/,/^endmodule/p' "$cells" > cfglut.v"#;
    scratch.tool("sh", &["-c", script]);
}

/// Asks for a load on one clock in twenty.
fn kcm_control(case: Case, flags: &[&str]) -> Control {
    let source = if flags.contains(&"--online") {
        constant_ports(case)
    } else {
        ".select(select)".into()
    };
    let multiplies_while_loading = u8::from(flags.contains(&"--shadow"));
    let each_clock = format!(
        "#1 if (ready) now = next;
        good = ready || {multiplies_while_loading};
        select = pick;
        load = t > 30 && {{$random}} % 20 == 0;
        if (load && ready) begin next = pick; changes++; end"
    );
    Control {
        ports: format!(".load(load), .ready(ready), {source}"),
        each_clock,
        models: &["cfglut.v"],
    }
}

/// Gives each `constant` port the constant that `select` names.
fn constant_ports(case: Case) -> String {
    const FORTY_BITS: i64 = (1 << 40) - 1;
    let mut connections = Vec::new();
    for (output, port) in port_names("constant", case.outputs().len())
        .iter()
        .enumerate()
    {
        let mut choices = String::new();
        for (configuration, matrix) in case.matrices().iter().enumerate() {
            let constant = matrix[output][0] & FORTY_BITS;
            choices += &format!("select == {configuration} ? 40'h{constant:x} : ");
        }
        connections.push(format!(".{port}({choices}40'h0)"));
    }
    connections.join(",")
}

#[test]
fn every_kind_of_kcm_loads_and_multiplies() {
    let scratch = Scratch::new();
    write_cfglut_model(&scratch);
    for case in [
        Case::new("1912;-1111;0;-2048", 10),
        Case::new("5,-4294967296;-3,2863311531", 4),
    ] {
        for flags in ["--online", "--serial", "--shadow"].into_iter().powerset() {
            let report = case.build(&scratch, &format!("--method kcm {}", flags.join(" ")));
            assert_multiplies(&scratch, case, &report, &kcm_control(case, &flags));
        }
    }
}

#[test]
fn our_own_graph_comes_back_as_the_same_multiplier() {
    let scratch = Scratch::new();
    let case = Case::new("12305,-6;20746,0", 16);
    let ours = scratch.json(&format!("multiplier {} --out ours", case.constants));
    let again = scratch.json("multiplier --graph ours/graph.txt --no-shift-reassignment --out out");
    assert_eq!(again["adders"], ours["adders"]);
    assert_eq!(again["muxes"], ours["muxes"]);
    assert_multiplies(&scratch, case, &again, &Control::by_select());

    let adders_drawn = scratch.read("ours/graph.dot").matches("ellipse").count();
    assert_eq!(adders_drawn, text(&ours["graph"]).matches("'A'").count());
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
        let refusal = scratch.refusal(code, &format!("multiplier {arguments}"));
        assert!(refusal.contains(cause), "{arguments}: {refusal}");
    }
}
