//! What the searches find, written in PAGSuite's syntax and read again.

use rand::RngExt;

use crate::adders::{AdderArity, MultiplierDesigner, StagedGraph, count_structures};
use crate::budget::{Random, seeded};
use crate::input::multiplier::parse_graph;
use crate::input::text::Source;
use crate::model::adder_graph::AdderGraph;
use crate::model::multiplier::MultiplierConstants;
use crate::output::graphs::pagsuite;
use crate::units::Bits;

/// Often zero, a power of two, or a multiple of another constant.
fn random_constant(random: &mut Random) -> i64 {
    let small = random.random_range(-3000..3000);
    let large = random.random_range(1..30_000);
    let choices = [0, 1, -64, 45, 90, small, large];
    choices[random.random_range(0..choices.len())]
}

fn random_constants(inputs: usize, random: &mut Random) -> MultiplierConstants {
    let configurations = random.random_range(1..5);
    let outputs = random.random_range(1..4);
    let mut matrices = vec![vec![vec![0; inputs]; outputs]; configurations];
    for constant in matrices.iter_mut().flatten().flatten() {
        *constant = random_constant(random);
    }
    // PAGSuite's syntax has no way to say that an output is always zero.
    for row in &mut matrices[0] {
        row[0] |= 2;
    }
    MultiplierConstants::new(matrices).unwrap()
}

fn assert_survives_pagsuite(graph: &AdderGraph, constants: &MultiplierConstants) {
    graph.check(constants).unwrap();
    let text = pagsuite(&StagedGraph::new(graph));
    parse_graph(&Source::new("graph", &text))
        .and_then(|read| read.check(constants))
        .unwrap_or_else(|error| panic!("{error}: {text}"));
}

#[test]
fn every_method_gives_the_constants_and_survives_pagsuites_syntax() {
    let mut random = seeded(5);
    for round in 0..60 {
        let inputs = if round % 4 == 0 { 2 } else { 1 };
        let constants = random_constants(inputs, &mut random);
        let arity = match round % 5 {
            0 => AdderArity::Three,
            _ => AdderArity::Two,
        };
        let designer = MultiplierDesigner {
            constants: &constants,
            input_width: Bits(16),
            lut_inputs: 6,
            arity,
            reassigns_shifts: true,
            beam: Some(4),
            effort: 1,
            seed: 0,
            luts: &|graph| 20 * count_structures(graph, 6) as u64,
        };
        let mut graphs = vec![
            designer.rpag().unwrap(),
            designer.pag_fusion().unwrap().graph,
            designer.dag_fusion().unwrap(),
            designer.auto().unwrap().graph,
        ];
        if inputs == 1 && round % 3 == 0 {
            graphs.push(designer.remb().unwrap());
        }
        for graph in &graphs {
            assert_survives_pagsuite(graph, &constants);
        }
    }
}
