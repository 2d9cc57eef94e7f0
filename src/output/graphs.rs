//! Adder graphs in PAGSuite's syntax, and for Graphviz.

use crate::adders::{Kind, Staged, StagedNode};

fn factor(node: &StagedNode, negative: &[bool]) -> String {
    let inputs = node.factors.iter().flatten().next().map_or(1, Vec::len);
    let row = |(config, factor): (usize, &Option<Vec<i128>>)| match factor {
        Some(parts) => parts
            .iter()
            .map(|part| {
                (if negative.get(config) == Some(&true) {
                    -part
                } else {
                    *part
                })
                .to_string()
            })
            .collect::<Vec<_>>()
            .join(","),
        None => vec!["NaN"; inputs].join(","),
    };
    format!(
        "[{}]",
        node.factors
            .iter()
            .enumerate()
            .map(row)
            .collect::<Vec<_>>()
            .join(";")
    )
}

fn shifts(kind: Kind, shifts: &[Option<i32>]) -> String {
    match kind {
        Kind::Multiplexer => {
            format!(
                "[{}]",
                shifts
                    .iter()
                    .map(|shift| shift.map_or("NaN".into(), |shift| shift.to_string()))
                    .collect::<Vec<_>>()
                    .join(";")
            )
        }
        _ => shifts.iter().flatten().next().unwrap_or(&0).to_string(),
    }
}

/// The letter and the shape of a node.
fn look(kind: Kind) -> (char, &'static str) {
    match kind {
        Kind::Input => ('x', "plaintext"),
        Kind::Adder => ('A', "ellipse"),
        Kind::Register => ('R', "box"),
        Kind::Multiplexer => ('M', "invtrapezium"),
        Kind::Output => ('O', "plaintext"),
    }
}

pub(crate) fn pagsuite(graph: &Staged) -> String {
    let node = |node: &StagedNode| {
        let mut fields = vec![
            format!("'{}'", look(node.kind).0),
            factor(node, &[]),
            node.stage.to_string(),
        ];
        for edge in &node.edges {
            let source = &graph.nodes[edge.source];
            fields.extend([factor(source, &edge.negative), source.stage.to_string()]);
            fields.extend((node.kind != Kind::Register).then(|| shifts(node.kind, &edge.shifts)));
        }
        format!("{{{}}}", fields.join(","))
    };
    let mut nodes: Vec<&StagedNode> = graph
        .nodes
        .iter()
        .filter(|node| node.kind != Kind::Input)
        .collect();
    nodes.sort_by_key(|node| (node.kind == Kind::Output, node.stage));
    format!(
        "{{{}}}",
        nodes.into_iter().map(node).collect::<Vec<_>>().join(",")
    )
}

pub(crate) fn graphviz(graph: &Staged) -> String {
    let mut lines = vec!["digraph multiplier {".to_owned()];
    for (index, node) in graph.nodes.iter().enumerate() {
        lines.push(format!(
            "  n{index} [shape={}, label=\"{}\"];",
            look(node.kind).1,
            factor(node, &[])
        ));
        for edge in &node.edges {
            let signs: String = edge
                .negative
                .iter()
                .filter(|_| edge.negative.contains(&true))
                .map(|&negative| if negative { '-' } else { '+' })
                .collect();
            let shift = Some(shifts(node.kind, &edge.shifts))
                .filter(|shift| shift != "0")
                .map(|shift| format!(" <<{shift}"))
                .unwrap_or_default();
            lines.push(format!(
                "  n{} -> n{index} [label=\"{signs}{shift}\"];",
                edge.source
            ));
        }
    }
    lines.join("\n") + "\n}\n"
}
