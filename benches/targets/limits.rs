//! How quickly files past the limits are refused.

use crate::{heading, measure};

const MILLION: usize = 1_000_000;

/// A command, and the name that its file gets.
struct FileReader {
    command: &'static str,
    file: &'static str,
}

const TAPS: FileReader = FileReader::of_text("taps");
const CHECK: FileReader = FileReader::of_text("check --device xc7z020");
const MAP: FileReader = FileReader::of_text("map");
const PROFILE: FileReader = FileReader::of_text("profile");
const BUILD: FileReader = FileReader {
    command: "build --out out",
    file: "hostile.yaml",
};

impl FileReader {
    const fn of_text(command: &'static str) -> Self {
        Self {
            command,
            file: "hostile.txt",
        }
    }

    /// Gives it the text, and prints a row of the table.
    fn feed(&self, title: &str, text: &str) {
        std::fs::write(self.file, text).unwrap();
        let run = measure(&format!("{} {}", self.command, self.file));
        let refusal = run.report["error"]["message"].as_str().unwrap_or("none");
        let seconds = run.seconds;
        let megabytes = run.megabytes;
        println!("| {title} | {seconds:.2} | {megabytes:.0} | {refusal} |");
    }
}

pub fn run() {
    heading(&["File", "Seconds", "MB", "Refusal"]);
    tap_files();
    design_files();
    constraints_and_tables();
    kernels();
}

fn tap_files() {
    let taps = "1,".repeat(4 * MILLION);
    TAPS.feed("100 MB of taps", &"1,".repeat(50 * MILLION));
    TAPS.feed("4 million taps", &"1\n".repeat(4 * MILLION));
    let array = format!("int h[] = {{{taps}}};");
    TAPS.feed("4 million taps in a C array", &array);
    let coe = format!("radix=10; coefdata={taps}1;");
    TAPS.feed("4 million taps in a `.coe`", &coe);
}

fn design_files() {
    let design = |modes: &str| format!("device: xc7z020\ninput_width: 16\nmodes: {modes}\n");
    let long_mode = format!("[{{taps: [{}]}}]", "1,".repeat(4 * MILLION));
    BUILD.feed("4 million taps in YAML", &design(&long_mode));
    let many_modes = format!("[{}]", "{taps: [1]},".repeat(100_000));
    BUILD.feed("100,000 modes", &design(&many_modes));
    let many_stages = format!("[{{stages: [{}]}}]", "{},".repeat(200_000));
    BUILD.feed("200,000 stages", &design(&many_stages));
    BUILD.feed("YAML aliases, 4^40", &alias_bomb());
    BUILD.feed("YAML nested a million deep", &design(&"[".repeat(MILLION)));
    BUILD.feed("YAML lists 4 million deep", &"- ".repeat(4 * MILLION));
}

/// Each list holds the one before it four times.
fn alias_bomb() -> String {
    let mut text = "a0: &a0 [1]\n".to_owned();
    for level in 1..40 {
        let before = format!("*a{}", level - 1);
        text += &format!("a{level}: &a{level} [{before}, {before}, {before}, {before}]\n");
    }
    text
}

fn constraints_and_tables() {
    CHECK.feed("4 million words of Tcl", &"x ".repeat(4 * MILLION));
    let modules: String = (0..400_000).map(|row| format!("m{row},1,2,30\n")).collect();
    let table = format!("name,first,last,area\n{modules}");
    MAP.feed("400,000 modules", &table);
    let nested = format!("create_pblock {}", "[x ".repeat(MILLION));
    CHECK.feed("Tcl nested a million deep", &nested);
}

fn kernels() {
    let kernel = |body: &str| format!("int k(int x) {{ {body}; return x; }}\n");
    PROFILE.feed("C macros, 2^60", &(macro_bomb() + &kernel("x = M59")));
    PROFILE.feed("C nested a million deep", &kernel(&"{".repeat(MILLION)));
    PROFILE.feed("An endless C loop", &kernel("for (;;)"));
    let long_loop = "for (int i = 0; i < 1000000000; i++) x = x * x + i";
    PROFILE.feed("A billion rounds of a C loop", &kernel(long_loop));
}

/// Each macro holds the one before it twice.
fn macro_bomb() -> String {
    let define = |level: u32| format!("#define M{level} M{0} + M{0}\n", level - 1);
    (1..60).map(define).collect()
}
