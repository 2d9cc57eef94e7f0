//! A kernel's dataflow graph for Graphviz, and its filter bank as a design file.

use std::collections::BTreeSet;

use crate::kernel::{Bank, Kernel, Op, Value};

/// C's names hold no quote or backslash. Products on DSP blocks are filled, and dashed edges lead to the next call.
pub(crate) fn dataflow(kernel: &Kernel, on_dsp: &BTreeSet<Value>) -> String {
    let mut lines = vec!["digraph kernel {".to_owned()];
    for (value, node) in kernel.nodes() {
        let (shape, label) = match node.op {
            Op::Constant => ("plaintext", node.range.0.to_string()),
            Op::Input(index) => ("invhouse", kernel.inputs[index].name.clone()),
            Op::State(index) => ("box", kernel.states[index].name.clone()),
            Op::Table(index) => (
                "cylinder",
                format!("{} entries", kernel.tables[index].len()),
            ),
            Op::Wrap(to) => (
                "plaintext",
                format!("{}int{}", if to.signed { "" } else { "u" }, to.bits),
            ),
            Op::ShiftLeft(by) => ("plaintext", format!("<< {by}")),
            Op::ShiftRight(by) => ("plaintext", format!(">> {by}")),
            Op::Select => ("invtrapezium", "?:".into()),
            Op::Add => ("circle", "+".into()),
            Op::Subtract => ("circle", "-".into()),
            Op::Multiply => ("circle", "*".into()),
            Op::And => ("circle", "&".into()),
            Op::Or => ("circle", "|".into()),
            Op::Xor => ("circle", "^".into()),
            Op::Less => ("circle", "<".into()),
            Op::Equal => ("circle", "==".into()),
        };
        let (at, fill) = (
            value.index(),
            if on_dsp.contains(&value) {
                ", style=filled, fillcolor=gold, xlabel=DSP"
            } else {
                ""
            },
        );
        lines.push(format!(
            "  n{at} [shape={shape}, label=\"{label}\", tooltip=\"line {}, {} bits\"{fill}];",
            node.line, node.width
        ));
        let roles = match node.op {
            Op::Select => ["if", "then", "else"],
            Op::Subtract => ["+", "-", ""],
            Op::Less => ["less", "more", ""],
            _ => [""; 3],
        };
        lines.extend(
            node.operands().iter().zip(roles).map(|(operand, role)| {
                format!("  n{} -> n{at} [label=\"{role}\"];", operand.index())
            }),
        );
    }
    lines.extend(kernel.states.iter().map(|state| {
        format!(
            "  n{} -> n{} [style=dashed];",
            state.next.index(),
            state.value.index()
        )
    }));
    for (at, output) in kernel.outputs.iter().enumerate() {
        lines.push(format!(
            "  out{at} [shape=house, label=\"{}\"];\n  n{} -> out{at};",
            output.name,
            output.value.index()
        ));
    }
    lines.join("\n") + "\n}\n"
}

pub(crate) fn design_file(
    name: &str,
    device: &str,
    hertz: f64,
    sample_rate: Option<f64>,
    bank: &Bank,
) -> String {
    let mut lines = vec![
        "# One mode for each set of coefficients in the trace, in the order in which they first appear.".to_owned(),
        format!("name: {}\ndevice: {}", serde_json::json!(name), serde_json::json!(device)),
        format!("input_width: {}\nclock: {} MHz", bank.input_width, hertz / 1e6),
    ];
    lines.extend(sample_rate.map(|rate| format!("sample_rate: {} MHz", rate / 1e6)));
    lines.extend(bank.format.map(|format| {
        format!(
            "output_width: {}\nshift: {}\nrounding: {}",
            format.width,
            format.shift,
            format.rounding.to_string()
        )
    }));
    lines.push("modes:".into());
    lines.extend(
        bank.taps
            .iter()
            .enumerate()
            .map(|(at, taps)| format!("  - {{name: set{at}, taps: {taps:?}}}")),
    );
    lines.join("\n") + "\n"
}
