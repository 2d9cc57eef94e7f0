//! The built-in templates. Values are escaped by the kind of file: HTML by itself, the rest with `| tcl`, `| c` or `| python`.

use std::sync::LazyLock;

use minijinja::syntax::SyntaxConfig;
use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior};

use crate::units::{grouped, quantity};

macro_rules! templates {
    ($($folder:literal: $($name:literal)*;)*) => { [$($(($name, include_str!(concat!($folder, $name))),)*)*] };
}

static ENVIRONMENT: LazyLock<Environment<'static>> = LazyLock::new(|| {
    let mut environment = Environment::new();
    environment.set_syntax(
        SyntaxConfig::builder()
            .trim_blocks(true)
            .lstrip_blocks(true)
            .keep_trailing_newline(true)
            .build()
            .expect("the default delimiters"),
    );
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    environment.add_filter("tcl", tcl_word);
    environment.add_filter("c", c_string);
    environment.add_filter("python", |text: &str| {
        serde_json::Value::from(text).to_string()
    });
    environment.add_filter("grouped", |count: f64| grouped(count as u64));
    environment.add_filter("quantity", quantity);
    environment.add_filter("fixed", |value: Option<f64>, decimals: usize| {
        value.map_or("-".to_owned(), |value| {
            format!(
                "{:.decimals$}",
                if value.abs() < 0.5 * 0.1_f64.powi(decimals as i32) {
                    0.0
                } else {
                    value
                }
            )
        })
    });
    for (name, text) in templates![
        "../constraints/": "regions.xdc" "regions.ucf" "xpartition.pxml" "build.tcl" "pack.tcl" "make_bin.tcl";
        "verify/templates/": "testbench.v" "testbench.vhd";
        "output/simulation/verilog/": "sim_top.v" "sim_region.v" "sim_store.v" "sim_port.v" "sim_startup.v" "sim_pcap.v" "sim_cfglut.v";
        "output/simulation/vhdl/": "sim_top.vhd" "sim_region.vhd" "sim_store.vhd" "sim_port.vhd" "sim_startup.vhd" "sim_pcap.vhd" "sim_cfglut.vhd";
        "output/simulation/vhdl/": "sim_chip.vhd";
        "output/software/": "driver.h" "driver.c" "driver.py";
        "report/html/templates/": "page.html" "regions.html" "filter.html" "build.html" "explore.html" "plan.html" "study.html";
    ] {
        environment
            .add_template(name, text)
            .expect("a built-in template is valid");
    }
    environment
});

pub(crate) fn render(name: &str, context: &serde_json::Value) -> String {
    let rendered = ENVIRONMENT
        .get_template(name)
        .and_then(|template| template.render(Serde(context)));
    rendered
        .unwrap_or_else(|error| panic!("the template {name} does not match its data: {error:#}"))
}

/// Any text as one Tcl word that stands for itself.
fn tcl_word(text: &str) -> String {
    let plain = |c: char| c.is_ascii_alphanumeric() || "_-./:".contains(c);
    if !text.is_empty() && text.chars().all(plain) {
        text.to_owned()
    } else if text
        .chars()
        .all(|c| c.is_ascii() && !c.is_control() && !"{}\\".contains(c))
    {
        format!("{{{text}}}")
    } else {
        text.encode_utf16()
            .map(|unit| {
                char::from_u32(unit.into())
                    .filter(|&c| plain(c))
                    .map_or(format!("\\u{unit:04x}"), String::from)
            })
            .collect()
    }
}

fn c_string(text: &str) -> String {
    let byte = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b" _-.".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("\\{byte:03o}")
        }
    };
    format!("\"{}\"", text.bytes().map(byte).collect::<String>())
}

#[cfg(test)]
mod tests {
    use std::io::Write;
    use std::process::{Command, Stdio};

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
            let mut tclsh = Command::new("tclsh")
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .spawn()
                .expect("tclsh is installed");
            writeln!(
                tclsh.stdin.take().unwrap(),
                "fconfigure stdout -encoding utf-8; if 1 {{puts -nonewline {}}}",
                super::tcl_word(text)
            )
            .unwrap();
            assert_eq!(
                String::from_utf8(tclsh.wait_with_output().unwrap().stdout).unwrap(),
                text
            );
        }
    }
}
