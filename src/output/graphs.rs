//! Adder graphs in PAGSuite's syntax, and for Graphviz.

use std::iter::repeat_n;

use itertools::Itertools;

use crate::adders::{StagedEdge, StagedGraph, StagedKind, StagedNode};
use crate::model::adder_graph::Factors;

/// PAGSuite's mark for what a configuration does not use.
const UNUSED: &str = "NaN";

/// The nodes stage by stage, and the outputs last. Inputs are implied.
pub(crate) fn pagsuite(graph: &StagedGraph) -> String {
    let nodes = graph
        .nodes
        .iter()
        .sorted_by_key(|node| (node.kind == StagedKind::Output, node.stage))
        .filter_map(|node| pagsuite_node(graph, node));
    format!("{{{}}}", nodes.format(","))
}

fn pagsuite_node(graph: &StagedGraph, node: &StagedNode) -> Option<String> {
    let kind = match node.kind {
        StagedKind::Input => return None,
        StagedKind::Adder => "'A'",
        StagedKind::Register => "'R'",
        StagedKind::Multiplexer => "'M'",
        StagedKind::Output => "'O'",
    };
    let mut fields = vec![kind.into(), matrix(&node.factors), node.stage.to_string()];
    for edge in &node.edges {
        let source = &graph.nodes[edge.source];
        fields.push(matrix(&with_signs(&source.factors, edge)));
        fields.push(source.stage.to_string());
        if node.kind != StagedKind::Register {
            fields.push(shifts(node, edge));
        }
    }
    Some(format!("{{{}}}", fields.join(",")))
}

pub(crate) fn graphviz(graph: &StagedGraph) -> String {
    let mut dot = String::from("digraph multiplier {\n");
    for (id, node) in graph.nodes.iter_enumerated() {
        let id = id.index();
        let shape = shape(node.kind);
        let label = matrix(&node.factors);
        dot += &format!("  n{id} [shape={shape}, label=\"{label}\"];\n");
        for edge in &node.edges {
            let source = edge.source.index();
            let label = edge_label(node, edge);
            dot += &format!("  n{source} -> n{id} [label=\"{label}\"];\n");
        }
    }
    dot + "}\n"
}

fn shape(kind: StagedKind) -> &'static str {
    match kind {
        StagedKind::Input | StagedKind::Output => "plaintext",
        StagedKind::Adder => "ellipse",
        StagedKind::Register => "box",
        StagedKind::Multiplexer => "invtrapezium",
    }
}

/// Like `+-+ <<3`: the signs if any is negative, and the shift unless it is 0.
fn edge_label(node: &StagedNode, edge: &StagedEdge) -> String {
    let mut label = String::new();
    if edge.negative.iter().contains(&true) {
        let sign = |&negative: &bool| if negative { '-' } else { '+' };
        label.extend(edge.negative.iter().map(sign));
    }
    let shifts = shifts(node, edge);
    if shifts != "0" {
        label += &format!(" <<{shifts}");
    }
    label
}

/// The source's factors as the edge delivers them.
fn with_signs(of_source: &Factors, edge: &StagedEdge) -> Factors {
    let mut factors = of_source.clone();
    for (factor, &negative) in factors.iter_mut().zip(&edge.negative) {
        if negative {
            for multiple in factor.iter_mut().flatten() {
                *multiple = -*multiple;
            }
        }
    }
    factors
}

/// Like `[1,2;NaN,NaN]`: a row for each configuration, and a column for each input.
fn matrix(factors: &Factors) -> String {
    let inputs = factors.iter().flatten().next().map_or(1, Vec::len);
    let rows = factors.iter().map(|factor| match factor {
        Some(multiples) => multiples.iter().join(","),
        None => repeat_n(UNUSED, inputs).join(","),
    });
    format!("[{}]", rows.format(";"))
}

/// A multiplexer's edge has a shift for each configuration, and any other just one.
fn shifts(node: &StagedNode, edge: &StagedEdge) -> String {
    if node.kind != StagedKind::Multiplexer {
        let shift = edge.shifts.iter().flatten().next();
        return shift.unwrap_or(&0).to_string();
    }
    let shifts = edge.shifts.iter().map(|shift| match shift {
        Some(shift) => shift.to_string(),
        None => UNUSED.to_owned(),
    });
    format!("[{}]", shifts.format(";"))
}
