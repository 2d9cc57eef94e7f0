//! The AXI wrapper under cocotbext-axi, and its drivers.

use crate::support::{Scratch, items, text};

const HERE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli");

const RUNNER: &str = "from cocotb_tools.runner import get_results, get_runner
runner = get_runner('icarus')
runner.build(sources=open('sim/axi_files.f').read().split(), hdl_toplevel='radio_axi_sim', always=True)
print('counted', get_results(runner.test(test_module='axi_bench', hdl_toplevel='radio_axi_sim', test_dir='.')))";

#[test]
fn the_wrapper_passes_under_cocotbext_axi() {
    let scratch = Scratch::new();
    let modes = "[{taps: [9, -70, 5]}, {taps: [3, 50, 101, 50, 3]}, {taps: [1, 2, 3, 4, 5, 6, 7], decimate: 3}";
    for (keys, more) in [
        (
            "reuse: 0\nchannels: 2\noutput_width: 11\nshift: 5",
            ", {taps: [-4, 8, 15, 16, 23, 42], interpolate: 3}",
        ),
        ("architecture: kcm", ""),
        (
            "architecture: dsp\nchannels: 2\nsample_rate: 25 MHz",
            ", {taps: [5, 6, 7, 8], interpolate: 2}",
        ),
    ] {
        scratch.write(
            "radio.yaml",
            &format!("device: xc7z020\ninput_width: 12\n{keys}\nmodes: {modes}{more}]"),
        );
        scratch.json("build radio.yaml --out out");
        scratch.write("out/run.py", RUNNER);
        let log = scratch.tool(
            "sh",
            &[
                "-c",
                &format!("cp '{HERE}/axi_bench.py' out && cd out && python3 run.py 2>&1"),
            ],
        );
        assert!(log.contains("counted (2, 0)"), "{keys}\n{log}");
    }
}

#[test]
fn the_c_driver_switches_the_simulated_filter_and_recovers_from_a_failed_load() {
    let scratch = Scratch::new();
    scratch
        .json("build examples/starter/design.yaml --device xc7z020 --loader processor --out out");
    let script = format!(
        "cd out && gcc -std=c99 -Wall -Wextra -pedantic -Werror -c software/starter.c && cp '{HERE}/driver_bench.cpp' . && \
         verilator --cc --exe --build -j 0 -Wno-fatal -Wno-lint --top-module starter_axi_sim -CFLAGS -I../software -f sim/axi_files.f \
         driver_bench.cpp \"$PWD/starter.o\" >&2 && obj_dir/Vstarter_axi_sim"
    );
    let expected = "starter_r0_m1_partial.bit.bin\nmode 1: result 0, output 0, flags 0\nmode 2: result 1, output 0, flags 0\n\
                    starter_r0_m0_partial.bit.bin\nmode 0: result 2, output 0, flags 1\n\
                    starter_r0_m0_partial.bit.bin\nmode 0: result 0, output 721, flags 0\n";
    assert_eq!(scratch.tool("sh", &["-c", &script]), expected);
    assert_eq!(
        ["flags", "firmware"].map(|file| scratch.read(&format!("out/{file}"))),
        ["1", "starter_r0_m1_partial.bit.bin"]
    );
}

#[test]
fn the_pynq_script_is_clean_and_serves_a_request() {
    let scratch = Scratch::new();
    scratch.json("build examples/starter/design.yaml --device xc7z020 --out icap");
    scratch
        .json("build examples/starter/design.yaml --device xc7z020 --loader processor --out out");
    for script in [
        "icap/software/starter_pynq.py",
        "out/software/starter_pynq.py",
    ] {
        scratch.tool("ruff", &["check", script]);
        scratch.tool("mypy", &["--strict", script]);
    }
    let program =
        "import sys, pathlib; sys.path.append('out/software'); import starter_pynq as driver
class Registers:
    reads = [(4, 1), (4, 5), (16, 1), (4, 1), (4, 0)]
    def read(self, offset): wanted, word = self.reads.pop(0); assert offset == wanted; return word
    def write(self, offset, value): print(offset, value)
driver.MANAGER = pathlib.Path('.'); driver.set_mode(Registers(), 'edges')";
    assert_eq!(scratch.tool("python3", &["-c", program]), "0 1\n16 0\n");
    assert_eq!(scratch.read("firmware"), "starter_r0_m1_partial.bit.bin");
}

#[test]
fn verilator_finds_every_examples_sources_clean() {
    let scratch = Scratch::new();
    let primitives = "/* verilator lint_off DECLFILENAME */ /* verilator lint_off UNUSED */ /* verilator lint_off UNDRIVEN */
        module ICAPE2 #(parameter ICAP_WIDTH = \"X32\") (input CLK, CSIB, RDWRB, input [31:0] I, output [31:0] O); endmodule
        module STARTUPE2 (input CLK, GSR, GTS, KEYCLEARB, PACK, USRCCLKO, USRCCLKTS, USRDONEO, USRDONETS, output CFGCLK, CFGMCLK, EOS, PREQ); endmodule
        module CFGLUT5 #(parameter [31:0] INIT = 0) (input CLK, CE, CDI, I0, I1, I2, I3, I4, output O5, O6, CDO); endmodule\n";
    scratch.write("primitives.v", primitives);
    let examples = [
        "starter",
        "spectrum-sensor",
        "cellular",
        "channel-filter",
        "preamble-detector",
    ]
    .map(|name| format!("examples/{name}/design.yaml"));
    let others = [
        "kcm",
        "da --reload",
        "dsp --reload",
        "remb --sample-rate 25MHz",
    ]
    .map(|kind| format!("{} --architecture {kind}", examples[0]));
    let matcher =
        "examples/template-matcher/design.yaml --reuse 0 --level 9 --image-width 640".to_owned();
    for design in examples.iter().chain(&others).chain([&matcher]) {
        let report = scratch.json(&format!("build {design} --out out"));
        for unit in items(&report["modules"])
            .iter()
            .take(2)
            .chain([&report["axi"]])
        {
            let files: Vec<String> = items(&unit["files"])
                .iter()
                .map(|file| format!("out/{}", text(file)))
                .collect();
            let options = [
                "--lint-only",
                "-Wall",
                "--top-module",
                text(&unit["top"]),
                "primitives.v",
            ];
            scratch.tool(
                "verilator",
                &options
                    .into_iter()
                    .chain(files.iter().map(String::as_str))
                    .collect::<Vec<_>>(),
            );
        }
    }
}

#[test]
fn ghdl_takes_the_wrapper_and_the_black_boxes_in_both_standards() {
    let scratch = Scratch::new();
    for (flags, standard) in [
        ("", "93c"),
        ("--loader processor", "08"),
        ("--architecture kcm --reload", "08"),
    ] {
        scratch.json(&format!(
            "build examples/starter/design.yaml --language vhdl {flags} --out out"
        ));
        let run = format!(
            "ghdl -a --std={standard} $(cat sim/axi_files.f) && ghdl --elab-run --std={standard} starter_axi_sim --ieee-asserts=disable"
        );
        scratch.tool(
            "sh",
            &[
                "-c",
                &format!(
                    "cd out && rm -f *.cf && ghdl -a --std={standard} rtl/* && rm *.cf && {run}"
                ),
            ],
        );
    }
}
