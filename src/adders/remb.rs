//! Demirsoy's search for a block of basic structures 1-2: adders with one common input, and one that a
//! single select line switches between two. From the output backwards, a beam keeps the structures that
//! leave the simplest set of constants for the layer before.

use std::collections::BTreeMap;

use super::{Choice, Graph, NodeId, Term, weight};

const MAX_LAYERS: usize = 12;

/// ± (the layer before, or else the input) · 2^shift; `None` is zero.
type Input = Option<(bool, i32, bool)>;
/// What each configuration needs of a layer; `None` where it does not use it.
type Wanted = Vec<Option<i64>>;

#[derive(Clone)]
struct Layer {
    common: Input,
    /// By configuration.
    switched: Vec<Option<Input>>,
    /// The power of two that all the constants before it had in common.
    scale: i32,
}

/// What the layer before must give for these inputs to sum to `value`; `None` if nothing would do.
fn needed(value: i64, inputs: [Input; 2]) -> Option<Option<i64>> {
    let of = |deep: bool| {
        inputs
            .iter()
            .flatten()
            .filter(|input| input.0 == deep)
            .map(|&(_, shift, negative)| if negative { -1_i64 } else { 1 } << shift)
            .sum::<i64>()
    };
    match (of(true), value - of(false)) {
        (0, rest) => (rest == 0 && !inputs.iter().flatten().any(|input| input.0)).then_some(None),
        (factor, rest) => (rest % factor == 0).then(|| Some(rest / factor)),
    }
}

/// Few signed digits and few different constants are easy to make.
fn difficulty(values: &[Option<i64>]) -> u32 {
    let fresh = values
        .iter()
        .enumerate()
        .filter(|&(at, value)| !values[..at].contains(value))
        .filter_map(|(_, value)| *value);
    fresh
        .map(|value| {
            8 + 6 * weight(value).pow(2) + u32::from(value < 0) + value.trailing_zeros().min(1)
        })
        .sum()
}

/// Adds the best ways to make `wanted` to `next`, which holds at most `width`.
fn expand(
    wanted: &Wanted,
    layers: &[Layer],
    bits: i32,
    width: usize,
    next: &mut BTreeMap<(u32, Wanted), Vec<Layer>>,
) {
    let inputs = || {
        (0..=bits).flat_map(|shift| {
            [(false, false), (false, true), (true, false), (true, true)]
                .map(|(deep, negative)| Some((deep, shift, negative)))
        })
    };
    let heaviest = wanted
        .iter()
        .flatten()
        .map(|&value| weight(value))
        .max()
        .unwrap_or(0);
    let mut before: Wanted = wanted.clone();
    for common in inputs().filter(|input| input.is_some_and(|input| !input.2)) {
        let leaves = |input: Input| {
            wanted
                .iter()
                .map(|value| {
                    value
                        .map_or(Some(None), |value| needed(value, [common, input]))
                        .filter(|left| left.is_none_or(|left| weight(left) <= heaviest))
                })
                .collect()
        };
        let mut options: Vec<(Input, Vec<Option<Option<i64>>>)> = inputs()
            .chain([None])
            .map(|input| (input, leaves(input)))
            .collect();
        options.retain(|option| {
            option
                .1
                .iter()
                .zip(wanted)
                .any(|(left, value)| left.is_some() && value.is_some())
        });
        for (a, b) in options
            .iter()
            .enumerate()
            .flat_map(|(at, a)| options[at..].iter().map(move |b| (a, b)))
        {
            let ease = |left: Option<Option<i64>>| {
                left.map_or(u32::MAX, |left| left.map_or(0, |left| 1 + weight(left)))
            };
            let takes = |config: usize| {
                if ease(a.1[config]) <= ease(b.1[config]) {
                    a
                } else {
                    b
                }
            };
            if !(0..wanted.len()).all(|config| {
                takes(config).1[config]
                    .map(|left| before[config] = left)
                    .is_some()
            }) {
                continue;
            }
            let scale = before
                .iter()
                .flatten()
                .fold(0, |all, value| all | value)
                .trailing_zeros() as i32
                % 64;
            before
                .iter_mut()
                .flatten()
                .for_each(|value| *value >>= scale);
            let score = difficulty(&before);
            if before != *wanted
                && (next.len() < width
                    || next.last_key_value().is_some_and(|worst| score < worst.0.0))
            {
                let switched = (0..wanted.len())
                    .map(|config| wanted[config].map(|_| takes(config).0))
                    .collect();
                next.entry((score, before.clone())).or_insert_with(|| {
                    layers
                        .iter()
                        .cloned()
                        .chain([Layer {
                            common,
                            switched,
                            scale,
                        }])
                        .collect()
                });
                if next.len() > width {
                    next.pop_last();
                }
            }
        }
    }
}

/// One constant for each configuration. `None` if the beam finds no block.
pub(super) fn basic_structures(constants: &[i64], width: usize) -> Option<Graph> {
    let bits = 64
        - constants
            .iter()
            .fold(0, |all, constant| all | constant.unsigned_abs())
            .leading_zeros() as i32;
    let mut beam = BTreeMap::from([(
        (0, constants.iter().copied().map(Some).collect::<Wanted>()),
        Vec::new(),
    )]);
    for _ in 0..MAX_LAYERS {
        if let Some((_, layers)) = beam
            .iter()
            .find(|((_, wanted), _)| wanted.iter().flatten().all(|&value| value == 1))
        {
            return Some(to_graph(layers, constants.len()));
        }
        let mut next = BTreeMap::new();
        beam.iter()
            .for_each(|((_, wanted), layers)| expand(wanted, layers, bits, width, &mut next));
        beam = next;
    }
    None
}

fn to_graph(layers: &[Layer], configurations: usize) -> Graph {
    let (mut graph, mut before) = (Graph::new(1, configurations), NodeId::new(0));
    for layer in layers.iter().rev() {
        let term = |(deep, shift, negative)| {
            if deep {
                Term {
                    source: before,
                    shift: shift + layer.scale,
                    negative,
                }
            } else {
                Term {
                    source: NodeId::new(0),
                    shift,
                    negative,
                }
            }
        };
        let choice = |input: Option<Input>| {
            input.map_or(Choice::Any, |input| {
                input.map(term).map_or(Choice::Zero, Choice::Take)
            })
        };
        let common = layer
            .switched
            .iter()
            .map(|used| choice(used.map(|_| layer.common)))
            .collect();
        let switched: Vec<Choice> = layer.switched.iter().map(|&input| choice(input)).collect();
        before = graph.push(
            [common]
                .into_iter()
                .chain(
                    switched
                        .iter()
                        .any(|choice| choice.term().is_some())
                        .then_some(switched),
                )
                .collect(),
        );
    }
    graph.outputs.push(vec![
        Choice::Take(Term {
            source: before,
            shift: 0,
            negative: false
        });
        configurations
    ]);
    graph
}
