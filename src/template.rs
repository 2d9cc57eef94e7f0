//! The built-in templates. HTML escapes its values by itself; in other files they are escaped
//! with `| tcl`, `| c` or `| python`.

use std::sync::LazyLock;

use minijinja::syntax::SyntaxConfig;
use minijinja::value::Serde;
use minijinja::{Environment, HtmlEscape, UndefinedBehavior, Value};
use serde::Serialize;

use crate::units::{Hertz, bits, counted, grouped, percent, plural, quantity};

/// Pairs each file's name with its text.
macro_rules! embedded {
    ($($folder:literal => [$($name:literal),* $(,)?],)*) => {
        &[$($(($name, include_str!(concat!($folder, $name))),)*)*]
    };
}

const TEMPLATES: &[(&str, &str)] = embedded! {
    "../constraints/" => [
        "regions.xdc", "regions.ucf", "xpartition.pxml", "build.tcl", "pack.tcl", "make_bin.tcl",
        "package_ip.tcl", "zynq.tcl", "steps/synthesis.tcl", "steps/constraints.tcl", "steps/timing.tcl",
        "steps/read_bitstream.tcl", "common.tcl", "project.tcl", "module.tcl", "steps/runs.tcl",
        "steps/shells.tcl", "steps/bitstreams.tcl", "linux/full.dtsi", "linux/partial.dtsi",
        "linux/package.tcl", "linux/handoff.tcl", "linux/nodes.tcl",
    ],
    "verify/templates/" => [
        "testbench.v", "testbench.vhd", "wrapper_bench.v", "wrapper_bench.vhd", "clock.v", "clock.cpp",
    ],
    "output/simulation/verilog/" => [
        "sim_top.v", "sim_region.v", "sim_store.v", "sim_port.v", "sim_startup.v", "sim_pcap.v",
        "sim_cfglut.v", "sim_dsp_block.v",
    ],
    "output/simulation/vhdl/" => [
        "sim_top.vhd", "sim_region.vhd", "sim_store.vhd", "sim_port.vhd", "sim_startup.vhd",
        "sim_pcap.vhd", "sim_cfglut.vhd", "sim_chip.vhd", "sim_dsp_block.vhd",
    ],
    "output/python/" => ["model.py", "bench.py", "tests.py"],
    "output/software/" => ["driver.h", "driver.c", "driver.py"],
    "report/html/templates/" => [
        "page.html", "regions.html", "filter.html", "build.html", "explore.html", "plan.html",
        "study.html", "chain.html", "share.html", "masks.html", "switches.html",
    ],
};

/// Fills in the template with this file name.
///
/// # Panics
/// If it asks for a value that `context` lacks. Both are ours, so no input can bring that about.
pub(crate) fn render(name: &str, context: &impl Serialize) -> String {
    static ENVIRONMENT: LazyLock<Environment<'static>> = LazyLock::new(environment);
    ENVIRONMENT
        .get_template(name)
        .and_then(|template| template.render(Serde(context)))
        .unwrap_or_else(|error| panic!("the template {name} does not match its data: {error:#}"))
}

fn environment() -> Environment<'static> {
    // A line that holds only a tag leaves nothing behind.
    let syntax = SyntaxConfig::builder()
        .trim_blocks(true)
        .lstrip_blocks(true)
        .keep_trailing_newline(true)
        .build()
        .expect("the default delimiters are valid");
    let mut environment = Environment::new();
    environment.set_syntax(syntax);
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    environment.add_filter("tcl", tcl_word);
    environment.add_filter("c", c_string);
    environment.add_filter("python", python_string);
    environment.add_filter("grouped", |count: f64| grouped(count as u64));
    environment.add_filter("blocks", |count: f64| count.to_string());
    environment.add_filter("counted", |count: f64, thing: &str| counted(count, thing));
    environment.add_filter("plural", |thing: &str, count: f64| plural(count, thing));
    environment.add_filter("stated_rate", stated_rate);
    environment.add_filter("percent", percent);
    environment.add_filter("quantity", quantity);
    environment.add_filter("bits", bits);
    environment.add_filter("fixed", fixed_point);
    environment.add_filter("prose", prose);
    for (name, text) in TEMPLATES {
        let added = environment.add_template(name, text);
        added.expect("a built-in template is valid");
    }
    environment
}

/// A message as HTML, with what it has between backticks as code.
fn prose(message: &str) -> Value {
    let mut html = String::new();
    for (place, piece) in message.split('`').enumerate() {
        let piece = HtmlEscape(piece);
        let is_code = place % 2 == 1;
        html += &if is_code {
            format!("<code>{piece}</code>")
        } else {
            piece.to_string()
        };
    }
    Value::from_safe_string(html)
}

/// With all the digits that the user gave, as `245.76 MHz`.
fn stated_rate(hertz: f64) -> String {
    match Hertz(hertz).megahertz() {
        megahertz if hertz >= 1e6 => format!("{megahertz} MHz"),
        _ => quantity(hertz, "Hz"),
    }
}

/// A dash stands for no value, and what rounds to zero has no sign.
fn fixed_point(value: Option<f64>, decimals: usize) -> String {
    let Some(value) = value else {
        return "-".to_owned();
    };
    let last_digit = 0.1_f64.powi(decimals as i32);
    let rounds_to_zero = value.abs() < 0.5 * last_digit;
    let shown = if rounds_to_zero { 0.0 } else { value };
    format!("{shown:.decimals$}")
}

/// Any text as one Tcl word that stands for itself: bare, in braces, or else escaped.
fn tcl_word(text: &str) -> String {
    let is_safe_in_braces = |c: char| c.is_ascii() && !c.is_control() && !"{}\\".contains(c);
    if !text.is_empty() && text.chars().all(is_plain_in_tcl) {
        text.to_owned()
    } else if text.chars().all(is_safe_in_braces) {
        format!("{{{text}}}")
    } else {
        text.encode_utf16().map(tcl_character).collect()
    }
}

fn is_plain_in_tcl(c: char) -> bool {
    c.is_ascii_alphanumeric() || "_-./:".contains(c)
}

/// Tcl's strings are made of UTF-16 code units.
fn tcl_character(unit: u16) -> String {
    match char::from_u32(unit.into()) {
        Some(plain) if is_plain_in_tcl(plain) => plain.to_string(),
        _ => format!("\\u{unit:04x}"),
    }
}

/// Octal escapes end after three digits, and leave no trigraph or end of a comment.
fn c_string(text: &str) -> String {
    let mut literal = String::from('"');
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric() || b" _-.".contains(&byte) {
            literal.push(char::from(byte));
        } else {
            literal += &format!("\\{byte:03o}");
        }
    }
    literal + "\""
}

/// Python reads a JSON string as the same text.
fn python_string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

#[cfg(test)]
mod tests {
    use std::io::Write;
    use std::process::{Command, Stdio};

    use super::*;

    #[test]
    fn a_message_is_escaped_within_its_code_and_around_it() {
        let html = prose("set `a<b` & <go>");
        assert_eq!(html.to_string(), "set <code>a&lt;b</code> &amp; &lt;go&gt;");
    }

    fn printed_by_tclsh(script: &str) -> String {
        let mut tclsh = Command::new("tclsh")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("tclsh is installed");
        let mut input = tclsh.stdin.take().unwrap();
        writeln!(input, "fconfigure stdout -encoding utf-8; {script}").unwrap();
        drop(input);
        String::from_utf8(tclsh.wait_with_output().unwrap().stdout).unwrap()
    }

    #[test]
    fn tcl_reads_any_word_back_as_it_was() {
        for text in [
            "plain/a.v",
            "",
            "a b",
            "gen[0].$x",
            "}; exit 3; {",
            "back\\slash\nline",
            "\"é\"",
        ] {
            // Within a body, where a stray brace would also show.
            let script = format!("if 1 {{puts -nonewline {}}}", tcl_word(text));
            assert_eq!(printed_by_tclsh(&script), text);
        }
    }

    #[test]
    fn a_figure_that_rounds_to_zero_has_no_sign() {
        assert_eq!(fixed_point(Some(-0.04), 1), "0.0");
        assert_eq!(fixed_point(Some(-0.06), 1), "-0.1");
        assert_eq!(fixed_point(None, 1), "-");
    }
}
