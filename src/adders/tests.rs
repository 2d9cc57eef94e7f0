use rand::RngExt;

use super::fusion::{Fusion, fuse};
use super::*;
use crate::budget::{Stop, seeded};
use crate::input::text::Source;

fn designer<'a>(constants: &'a [Vec<Vec<i64>>], lut_inputs: u32, arity: u32) -> Designer<'a> {
    Designer {
        constants,
        input_width: 16,
        lut_inputs,
        arity,
        reassigns_shifts: true,
        beam: Some(4),
        effort: 1,
        seed: 0,
        luts: &|graph| 20 * structures(graph, 6) as u64,
    }
}

fn single_output(constants: &[i64]) -> Vec<Vec<Vec<i64>>> {
    constants
        .iter()
        .map(|&constant| vec![vec![constant]])
        .collect()
}

fn read(text: &str) -> crate::error::Result<Graph> {
    crate::input::multiplier::parse_graph(&Source::new("graph", text))
}

#[test]
fn every_method_gives_the_constants_and_survives_pagsuites_syntax() {
    let mut random = seeded(5);
    for round in 0..60 {
        let (configs, outputs, inputs) = (
            random.random_range(1..5),
            random.random_range(1..4),
            if round % 4 == 0 { 2 } else { 1 },
        );
        let mut constant = || {
            [
                0,
                1,
                -64,
                45,
                90,
                random.random_range(-3000..3000),
                random.random_range(1..30_000),
            ][random.random_range(0..7)]
        };
        let mut constants: Vec<Vec<Vec<i64>>> = (0..configs)
            .map(|_| {
                (0..outputs)
                    .map(|_| (0..inputs).map(|_| constant()).collect())
                    .collect()
            })
            .collect();
        // PAGSuite's syntax has no way to say that an output is always zero.
        constants[0].iter_mut().for_each(|row| row[0] |= 2);
        let designer = designer(&constants, 6, if round % 5 == 0 { 3 } else { 2 });
        let graphs = [
            designer.rpag(),
            designer.pag_fusion().0,
            designer.dag_fusion(),
            designer.auto().0,
        ]
        .into_iter()
        .chain((inputs == 1 && round % 3 == 0).then(|| designer.remb()));
        for (method, graph) in graphs.enumerate() {
            let text = crate::output::graphs::pagsuite(&Staged::new(&graph));
            assert!(graph.computes(&constants), "method {method}: {constants:?}");
            assert!(
                read(&text)
                    .unwrap_or_else(|error| panic!("{error}: {text}"))
                    .computes(&constants),
                "{text}"
            );
        }
    }
}

#[test]
fn a_search_that_runs_out_of_effort_still_gives_the_constants() {
    let mut random = seeded(8);
    let rows: Vec<Vec<i64>> = (0..400)
        .map(|_| vec![random.random_range(1..1 << 32)])
        .collect();
    assert!(
        rpag(
            &rows,
            Rpag {
                input_width: 16,
                register_cost: 1.0,
                arity: 2,
                rounds: 1000,
                seed: 0
            }
        )
        .computes(&[rows])
    );
}

/// Appendix D of Möller's thesis: 1912, 1111 and 1331, with a cleared register and don't-cares.
#[test]
fn a_published_graph_is_read_and_a_wrong_one_refused() {
    let text = "{{'R',[1;1;1],1,[1;1;1],0},{'A',[17;17;17],1,[1;1;1],0,0,[1;1;1],0,4},{'M',[128;1;128],2,[1;1;1],1,[7;0;7]},{'R',[17;17;17],2,[17;17;17],1},
        {'A',[239;19;239],3,[128;1;128],2,1,[-17;17;-17],2,0},{'R',[NaN;1;1],2,[1;1;1],1},{'A',[NaN;273;273],3,[NaN;1;1],2,0,[17;17;17],2,4},
        {'R',[NaN;273;273],4,[NaN;273;273],3},{'M',[1912;19;239],4,[239;19;239],3,[3;0;0]},{'A',[1912;1111;1331],5,[0;273;273],4,2,[1912;19;239],4,0}}";
    let graph = read(text).unwrap();
    assert!(
        graph.computes(&single_output(&[1912, 1111, 1331]))
            && (graph.adders(), graph.muxes()) == (4, 2)
    );
    assert_eq!(
        read(&text.replace("[3;0;0]", "[2;0;0]"))
            .unwrap_err()
            .to_string(),
        "graph:3:48: this node's sources do not give its factor"
    );
    assert!(
        read("{{'A',[67],2,[5],1,-1,[129],1,-1},{'A',[5],1,[1],0,0,[1],0,2},{'A',[129],1,[1],0,7,[1],0,0}}")
            .unwrap()
            .computes(&single_output(&[67]))
    );
}

#[test]
fn no_beam_beats_the_exact_fusion() {
    let mut random = seeded(6);
    for _ in 0..30 {
        let rows: Vec<Vec<i64>> = (0..3)
            .map(|_| vec![random.random_range(1..1 << 15)])
            .collect();
        let union = rpag(
            &rows,
            Rpag {
                input_width: 16,
                register_cost: 1.0,
                arity: 2,
                rounds: 0,
                seed: 0,
            },
        );
        let (exact, stop) = fuse(&union, 3, Fusion::Exact, 1 << 30);
        let [greedy, everything] =
            [1, 5000].map(|width| fuse(&union, 3, Fusion::Beam(width), 1 << 40).0.muxes());
        assert!(
            stop == Stop::Proven && exact.muxes() <= greedy && exact.muxes() == everything,
            "{rows:?}"
        );
    }
}

/// 3x and 6x, 5x and 10x: the outputs' shifts can move to one multiplexer in front of both adders.
#[test]
fn shift_reassignment_works_across_outputs() {
    let graph = read("{{'R',[1;1],1,[1;1],0},{'A',[3;3],2,[1;1],1,0,[1;1],1,1},{'A',[5;5],2,[1;1],1,0,[1;1],1,2},{'M',[3;6],3,[3;3],2,[0;1]},{'M',[5;10],3,[5;5],2,[0;1]}}").unwrap();
    let moved = shifts::reassign_shifts(&graph, 100);
    assert!(moved.computes(&[vec![vec![3], vec![5]], vec![vec![6], vec![10]]]));
    assert_eq!((graph.muxes(), moved.muxes()), (2, 1));
}

/// Demirsoy, Kale and Dempster's examples, on 4-input LUTs.
#[test]
fn remb_needs_no_more_structures_than_the_paper() {
    for (constants, published) in [
        (&[39, 45, 41, 47][..], 3),
        (&[137, 119, 113, 143], 2),
        (&[2048, 1892, 1448, 784], 4),
        (&[256, 162, 50, 26, 15, 8, 4, 2, 1], 7),
    ] {
        let wanted = single_output(constants);
        let graph = designer(&wanted, 4, 2).remb();
        assert!(
            graph.computes(&wanted) && structures(&graph, 4) <= published,
            "{constants:?}: {}",
            structures(&graph, 4)
        );
    }
}
