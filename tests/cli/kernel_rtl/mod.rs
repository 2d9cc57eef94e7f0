//! A kernel's graph and its RTL, held against the same source under the C compiler.

mod harness;
mod random_c;

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

use crate::support::{Scratch, count};
use crate::synthesis::synthesise;
use harness::KernelUnderTest;
use random_c::RandomC;

/// Unless the environment's `KERNELS` asks for another number.
const SEEDED_KERNELS: usize = 20;

/// A function of `kernels.c`.
struct Written {
    function: &'static str,
    variables: &'static str,
    call: &'static str,
    /// Those that its cheapest multiplication takes: a smaller budget goes unused.
    fewest_blocks: u64,
    /// It must take a call on every clock.
    is_fully_pipelined: bool,
}

const WRITTEN: [Written; 8] = [
    Written {
        function: "shift_accumulate",
        variables: "int y, c[7], x",
        call: "shift_accumulate(&y, c, x)",
        fewest_blocks: 3,
        is_fully_pipelined: true,
    },
    Written {
        function: "circular",
        variables: "int16_t x, h[5]; int result",
        call: "result = circular(x, h)",
        fewest_blocks: 1,
        is_fully_pipelined: false,
    },
    Written {
        function: "transposed",
        variables: "int16_t x, h[4], result",
        call: "result = transposed(x, h)",
        fewest_blocks: 1,
        is_fully_pipelined: true,
    },
    Written {
        function: "biquad",
        variables: "int16_t x, result",
        call: "result = biquad(x)",
        fewest_blocks: 1,
        is_fully_pipelined: false,
    },
    Written {
        function: "controller",
        variables: "Pid pid; int16_t wanted, measured, result; bool hold",
        call: "result = controller(&pid, wanted, measured, hold)",
        fewest_blocks: 1,
        is_fully_pipelined: false,
    },
    Written {
        function: "horner",
        variables: "uint16_t x; int c[4]; unsigned result",
        call: "result = horner(x, c)",
        fewest_blocks: 2,
        is_fully_pipelined: true,
    },
    Written {
        function: "wide",
        variables: "uint64_t a, product; int64_t b, scaled; unsigned c",
        call: "wide(a, b, c, &product, &scaled)",
        fewest_blocks: 4,
        is_fully_pipelined: true,
    },
    Written {
        function: "decisions",
        variables: "uint8_t op, b; int16_t a; int result",
        call: "result = decisions(op, a, b)",
        fewest_blocks: 1,
        is_fully_pipelined: true,
    },
];

#[test]
fn kernels_as_people_write_them_agree_with_the_compiler() {
    let scratch = Scratch::new();
    scratch.write("k.c", include_str!("../kernels.c"));
    for written in WRITTEN {
        let top = written.function;
        let kernel = KernelUnderTest {
            file: "k.c",
            variables: written.variables,
            call: written.call,
        };
        for budget in [0, 3, 64] {
            let flags = format!("--top {top} --dsp {budget} --assign ilp");
            let rtl = kernel.assert_agreement(&scratch, &flags);
            let blocks = count(&rtl["dsp"]);
            assert!(blocks <= budget, "{top}: {rtl}");
            assert_eq!(blocks > 0, budget >= written.fewest_blocks, "{top}: {rtl}");
            if written.is_fully_pipelined {
                assert_eq!(rtl["interval"], 1, "{top}");
            }
        }
        let verilog = format!("out/rtl/{top}.v");
        scratch.tool("verilator", &["--lint-only", "-Wall", &verilog]);
        scratch.tool("dot", &["-Tcanon", &format!("out/{top}.dot")]);
    }
}

#[test]
fn a_filter_that_is_half_in_blocks_and_half_in_fabric_agrees_with_the_compiler() {
    let kernel = KernelUnderTest {
        file: "examples/kernels/fir.c",
        variables: "int16_t x, h[64], result",
        call: "result = fir(x, h)",
    };
    kernel.assert_agreement(&Scratch::new(), "--device xc4vlx100 --dsp 32");
}

/// Writes `k.c`, and returns the variables that its caller needs.
fn write_random_kernel(scratch: &Scratch, seed: u64) -> String {
    let mut random = RandomC(Xoshiro256PlusPlus::seed_from_u64(seed));
    let inputs = ["a", "b", "c"].map(|name| format!("{} {name}", random.integer_type()));
    let sum_type = random.integer_type();
    let latch_type = random.integer_type();
    let output_type = random.integer_type();
    let added = random.expression(2);
    let latched = random.expression(2);
    let enable = random.expression(1);
    let output = random.expression(3);
    let result = random.expression(3);
    let parameters = inputs.join(", ");
    let source = format!(
        "#include <stdint.h>
        int64_t k({parameters}, {output_type} *y) {{
            static {sum_type} s = 1;
            static {latch_type} t;
            s += {added};
            if ({enable}) t = {latched};
            *y = {output};
            return {result};
        }}\n"
    );
    scratch.write("k.c", &source);
    format!("{}; {output_type} y; int64_t result", inputs.join("; "))
}

#[test]
fn seeded_expressions_overflow_and_convert_as_in_c() {
    let scratch = Scratch::new();
    let asked = std::env::var("KERNELS");
    let kernel_count = asked.map_or(SEEDED_KERNELS, |count| count.parse().unwrap());
    let budgets = [0, 4, 90].into_iter().cycle();
    let devices = ["xc7z020", "xc4vlx100"].into_iter().cycle();
    for (seed, budget, device) in itertools::izip!(0.., budgets, devices).take(kernel_count) {
        let kernel = KernelUnderTest {
            file: "k.c",
            variables: &write_random_kernel(&scratch, seed),
            call: "result = k(a, b, c, &y)",
        };
        kernel.assert_agreement(&scratch, &format!("--dsp {budget} --device {device}"));
    }
}

#[test]
fn yosys_finds_the_blocks_that_were_assigned() {
    let scratch = Scratch::new();
    let report = scratch.json("profile examples/kernels/mixed.c --dsp 8 --out out");
    assert_eq!(report["dsp"]["priority"]["dsp"], 8);
    assert_eq!(synthesise(&scratch, &report["rtl"]).dsp_blocks, 8);
}

#[test]
fn signals_are_named_after_the_source() {
    let scratch = Scratch::new();
    scratch.json("profile examples/kernels/pid.c --out out");
    let verilog = scratch.read("out/rtl/pid.v");
    for name in [
        "kp_given",
        "target_minus_position",
        "integral_state",
        "integral_next",
    ] {
        assert!(verilog.contains(name), "no signal is called {name}");
    }
}
