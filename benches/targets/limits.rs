//! How quickly files past the limits are refused.

use crate::{heading, measure};

pub fn run() {
    let design = |modes: String| format!("device: xc7z020\ninput_width: 16\nmodes: {modes}\n");
    let bomb: String = (1..40)
        .map(|level| {
            format!(
                "a{level}: &a{level} [*a{0}, *a{0}, *a{0}, *a{0}]\n",
                level - 1
            )
        })
        .collect();
    let macros: String = (1..60)
        .map(|level| format!("#define M{level} M{0} + M{0}\n", level - 1))
        .collect();
    let kernel = |body: &str| format!("int k(int x) {{ {body}; return x; }}\n");
    let modules: String = (0..400_000).map(|at| format!("m{at},1,2,30\n")).collect();
    heading(&["File", "Seconds", "MB", "Refusal"]);
    for (name, command, text) in [
        ("100 MB of taps", "taps", "1,".repeat(50_000_000)),
        ("4 million taps", "taps", "1\n".repeat(4_000_000)),
        (
            "4 million taps in a C array",
            "taps",
            format!("int h[] = {{{}}};", "1,".repeat(4_000_000)),
        ),
        (
            "4 million taps in a `.coe`",
            "taps",
            format!("radix=10; coefdata={}1;", "1,".repeat(4_000_000)),
        ),
        (
            "4 million taps in YAML",
            "build --out out",
            design(format!("[{{taps: [{}]}}]", "1,".repeat(4_000_000))),
        ),
        (
            "100,000 modes",
            "build --out out",
            design(format!("[{}]", "{taps: [1]},".repeat(100_000))),
        ),
        (
            "YAML aliases, 4^40",
            "build --out out",
            format!("a0: &a0 [1]\n{bomb}"),
        ),
        (
            "YAML nested a million deep",
            "build --out out",
            design("[".repeat(1_000_000)),
        ),
        (
            "YAML lists 4 million deep",
            "build --out out",
            "- ".repeat(4_000_000),
        ),
        (
            "4 million words of Tcl",
            "check --device xc7z020",
            "x ".repeat(4_000_000),
        ),
        (
            "400,000 modules",
            "map",
            format!("name,first,last,area\n{modules}"),
        ),
        (
            "Tcl nested a million deep",
            "check --device xc7z020",
            format!("create_pblock {}", "[x ".repeat(1_000_000)),
        ),
        ("C macros, 2^60", "profile", macros + &kernel("x = M59")),
        (
            "C nested a million deep",
            "profile",
            kernel(&"{".repeat(1_000_000)),
        ),
        ("An endless C loop", "profile", kernel("for (;;)")),
        (
            "A billion rounds of a C loop",
            "profile",
            kernel("for (int i = 0; i < 1000000000; i++) x = x * x + i"),
        ),
    ] {
        let file = if command.starts_with("build") {
            "hostile.yaml"
        } else {
            "hostile.txt"
        };
        std::fs::write(file, text).unwrap();
        let run = measure(&format!("{command} {file}"));
        println!(
            "| {name} | {:.2} | {:.0} | {} |",
            run.seconds,
            run.megabytes,
            run.report["error"]["message"].as_str().unwrap_or("none")
        );
    }
}
