//! Runs one kernel on the same random calls in three ways: compiled by GCC, as modeweave's graph,
//! and as its RTL in Icarus Verilog. Each way prints a line of results for each call.

use itertools::Itertools;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::Value;

use crate::support::{Scratch, count, items, text};

const CALLS: usize = 200;

/// A kernel, and how a C program uses it.
pub struct KernelUnderTest<'a> {
    pub file: &'a str,
    /// Declarations of a variable for each port, parted by `;`.
    pub variables: &'a str,
    /// A statement that runs the kernel on them.
    pub call: &'a str,
}

impl KernelUnderTest<'_> {
    /// Returns the report's `rtl`, whose files are left in `out`.
    pub fn assert_agreement(&self, scratch: &Scratch, flags: &str) -> Value {
        let command = format!("profile {} {flags}", self.file);
        let rtl = scratch.json(&format!("{command} --out out"))["rtl"].take();
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let trial = Trial::new(scratch, &rtl, &mut random);
        let expected = trial.compiled(self);
        let by_graph = trial.interpreted(&command);
        let by_rtl = trial.simulated(&mut random);
        for (way, found) in [("graph", by_graph), ("RTL", by_rtl)] {
            if let Some(difference) = trial.first_difference(&found, &expected) {
                let source = scratch.read(self.file);
                panic!("the {way} of `{command}` differs: {difference}\n{source}");
            }
        }
        rtl
    }
}

struct ReportedPort<'a> {
    c_name: &'a str,
    verilog_name: &'a str,
    bits: u64,
    signed: bool,
}

impl<'a> ReportedPort<'a> {
    fn new(port: &'a Value) -> Self {
        Self {
            c_name: text(&port["name"]),
            verilog_name: text(&port["port"]),
            bits: count(&port["bits"]),
            signed: port["signed"] == true,
        }
    }

    /// Often an extreme, or close to 0.
    fn random_value(&self, random: &mut Xoshiro256PlusPlus) -> i128 {
        let span = 1_i128 << self.bits;
        let low = if self.signed { -span / 2 } else { 0 };
        let high = low + span - 1;
        match random.random_range(0..8) {
            0 => low,
            1 => high,
            2 => random.random_range(-3..4).clamp(low, high),
            _ => random.random_range(low..=high),
        }
    }

    fn c_printout(&self) -> String {
        let name = self.c_name;
        if self.signed {
            format!("printf(\"%lld\", (long long){name});")
        } else {
            format!("printf(\"%llu\", (unsigned long long){name});")
        }
    }

    fn verilog_declaration(&self, kind: &str) -> String {
        let sign = if self.signed { "signed" } else { "" };
        format!("{kind} {sign} [{}:0] {};", self.bits - 1, self.verilog_name)
    }
}

struct Trial<'a> {
    scratch: &'a Scratch,
    rtl: &'a Value,
    inputs: Vec<ReportedPort<'a>>,
    outputs: Vec<ReportedPort<'a>>,
    /// Each has a value for every input.
    calls: Vec<Vec<i128>>,
}

impl<'a> Trial<'a> {
    fn new(scratch: &'a Scratch, rtl: &'a Value, random: &mut Xoshiro256PlusPlus) -> Self {
        let ports = |side: &str| items(&rtl[side]).iter().map(ReportedPort::new);
        let inputs = ports("inputs").collect_vec();
        let random_call = || {
            inputs
                .iter()
                .map(|port| port.random_value(random))
                .collect()
        };
        let calls = std::iter::repeat_with(random_call).take(CALLS).collect();
        Self {
            scratch,
            rtl,
            inputs,
            outputs: ports("outputs").collect(),
            calls,
        }
    }

    fn first_difference(&self, found: &str, expected: &str) -> Option<String> {
        let pairs = found.lines().zip_longest(expected.lines());
        let mut pairs = pairs.map(|pair| pair.left_and_right());
        let (call, (found, expected)) =
            pairs.find_position(|(found, expected)| found != expected)?;
        let inputs = self.calls.get(call);
        Some(format!(
            "call {call} with {inputs:?} gives {found:?}, not {expected:?}"
        ))
    }

    fn interpreted(&self, command: &str) -> String {
        let header = self.inputs.iter().map(|port| port.c_name).join(",");
        let rows = self
            .calls
            .iter()
            .map(|call| call.iter().join(","))
            .join("\n");
        self.scratch
            .write("calls.csv", &format!("{header}\n{rows}\n"));
        self.scratch.json(&format!(
            "{command} --trace calls.csv --outputs results.csv"
        ));
        let results = self.scratch.read("results.csv");
        results.lines().skip(1).join("\n")
    }

    fn compiled(&self, kernel: &KernelUnderTest<'_>) -> String {
        let KernelUnderTest { file, call, .. } = kernel;
        // Static variables start at zero, as state behind a pointer does.
        let variables = kernel.variables.replace(';', "; static");
        let mut printouts = self.outputs.iter().map(ReportedPort::c_printout);
        let printout = printouts.join(" putchar(','); ");
        let mut body = String::new();
        for values in &self.calls {
            for (port, &value) in self.inputs.iter().zip(values) {
                body += &format!("{} = {}ULL;\n", port.c_name, value as u64);
            }
            body += &format!("{call}; {printout} putchar('\\n');\n");
        }
        let program = format!(
            "#include <stdio.h>
            #include \"{file}\"
            int main(void) {{
                static {variables};
                {body}
            }}"
        );
        self.scratch.write("main.c", &program);
        let arguments = ["-w", "-fwrapv", "-fsigned-char", "-omain", "main.c"];
        self.scratch.tool("gcc", &arguments);
        self.scratch.tool("./main", &[])
    }

    fn simulated(&self, random: &mut Xoshiro256PlusPlus) -> String {
        self.scratch.write("bench.v", &self.testbench(random));
        let unit = format!("out/{}", text(&self.rtl["files"][0]));
        self.scratch
            .tool("iverilog", &["-g2012", "-obench", "bench.v", &unit]);
        self.scratch.tool("vvp", &["-n", "bench"])
    }

    /// Makes the calls with gaps, and after one that a reset must undo. A result at the wrong clock
    /// prints `late`.
    fn testbench(&self, random: &mut Xoshiro256PlusPlus) -> String {
        let top = text(&self.rtl["top"]);
        let latency = count(&self.rtl["latency"]);
        let inputs = self
            .inputs
            .iter()
            .map(|port| port.verilog_declaration("reg"));
        let outputs = self
            .outputs
            .iter()
            .map(|port| port.verilog_declaration("wire"));
        let ports = inputs.chain(outputs).join("\n");
        let formats = vec!["%0d"; self.outputs.len()].join(",");
        let results = self.outputs.iter().map(|port| port.verilog_name).join(", ");
        let undone_call = self.verilog_call(&self.calls[1], latency);
        let mut calls = String::new();
        for values in &self.calls {
            // Most calls follow at once.
            let gap = random.random_range(0..8_u32).saturating_sub(4);
            calls += &self.verilog_call(values, gap.into());
        }
        format!(
            "module bench;
                reg aclk = 0, aresetn = 1, s_valid = 0, checking = 0;
                wire s_ready, m_valid;
                reg [{latency}:1] due = 0;
                {ports}
                {top} unit(.*);
                always #1 aclk = !aclk;
                always @(posedge aclk) begin
                    due <= {{due, s_valid && s_ready}};
                    if (checking && m_valid !== due[{latency}]) $display(\"late\");
                    if (checking && m_valid) $display(\"{formats}\", {results});
                end
                initial begin
                    {undone_call}
                    aresetn <= 0;
                    repeat ({latency} + 1) @(posedge aclk);
                    aresetn <= 1;
                    checking <= 1;
                    {calls}
                    repeat ({latency} + 2) @(posedge aclk);
                    $finish(0);
                end
            endmodule"
        )
    }

    /// Offers a call until it is taken, and then waits for `gap` clocks.
    fn verilog_call(&self, values: &[i128], gap: u64) -> String {
        let mut assignments = String::new();
        for (port, &value) in self.inputs.iter().zip(values) {
            assignments += &format!("{} <= 64'd{}; ", port.verilog_name, value as u64);
        }
        format!(
            "{assignments}s_valid <= 1; do @(posedge aclk); while (!s_ready); \
             s_valid <= 0; repeat ({gap}) @(posedge aclk);\n"
        )
    }
}
