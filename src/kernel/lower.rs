//! A kernel rebuilt for hardware: sums become balanced trees, multiplications in the fabric become sums,
//! and each one that remains is one DSP block.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use super::builder::Builder;
use super::graph::{IntType, Kernel, Op, Port, State, Value};
use super::multiplier_cost::{Factor, Multiplication};
use super::schedule::{components, latency};
use super::sums::Sums;
use crate::bits::Piece;
use crate::device::Device;
use crate::error::{Error, Result};

const MAX_NODES: usize = 1_000_000;

/// ± `value` · 2^`shift`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Term {
    /// It depends on the sum's own last result, so it is added last, to keep that loop short.
    fed_back: bool,
    shift: u32,
    value: Value,
    negative: bool,
}

impl Term {
    fn new(value: Value, shift: u32, negative: bool) -> Self {
        Self {
            fed_back: false,
            shift,
            value,
            negative,
        }
    }
}

struct Lowering<'a> {
    kernel: &'a Kernel,
    device: &'a Device,
    on_dsp: &'a BTreeSet<Value>,
    sums: Sums,
    component: Vec<usize>,
    graph: Builder,
    /// By old node: the new one, which has the same low bits.
    moved: Vec<Value>,
    /// By new node: the clocks that lead to it.
    ready: Vec<u32>,
}

pub(crate) fn lower(kernel: &Kernel, on_dsp: &BTreeSet<Value>, device: &Device) -> Result<Kernel> {
    let mut component = vec![0; kernel.graph.node_count()];
    components(kernel)
        .iter()
        .enumerate()
        .for_each(|(at, members)| {
            members
                .iter()
                .for_each(|member| component[member.index()] = at)
        });
    let (sums, graph) = (kernel.sums(), Builder::default());
    let mut lowering = Lowering {
        kernel,
        device,
        on_dsp,
        sums,
        component,
        graph,
        moved: Vec::new(),
        ready: Vec::new(),
    };
    for value in kernel.graph.node_indices() {
        let rebuilt = if lowering.sums.absorbed[value.index()] {
            Value::default()
        } else {
            lowering.rebuild(value)
        };
        lowering.moved.push(rebuilt);
        if lowering.graph.len() > MAX_NODES {
            return Err(
                Error::unmet(format!("the RTL would have over {MAX_NODES} operations"))
                    .help("use narrower types, or fewer taps"),
            );
        }
    }
    let Lowering {
        mut graph, moved, ..
    } = lowering;
    let mut ports = |ports: &[Port]| {
        ports
            .iter()
            .map(|port| Port {
                value: graph.wrap(moved[port.value.index()], port.ty),
                ..port.clone()
            })
            .collect()
    };
    let (inputs, outputs) = (ports(&kernel.inputs), ports(&kernel.outputs));
    let state = |state: &State| State {
        value: moved[state.value.index()],
        next: moved[state.next.index()],
        ..state.clone()
    };
    Ok(graph.finish(
        &kernel.name,
        inputs,
        outputs,
        kernel.states.iter().map(state).collect(),
    ))
}

impl Lowering<'_> {
    fn rebuild(&mut self, value: Value) -> Value {
        let node = self.kernel.graph[value];
        let [a, b, c] = node
            .operands
            .map(|operand| self.moved.get(operand.index()).copied().unwrap_or_default());
        self.graph.line = node.line;
        let rebuilt = match node.op {
            Op::Constant => return self.graph.constant(node.range.0),
            Op::Input(_) | Op::State(_) => {
                return self.graph.fresh(node.op, Default::default(), node.range);
            }
            Op::Table(index) => self.graph.table(a, self.kernel.tables[index].clone()),
            Op::Add | Op::Subtract => self.flat_sum(value),
            Op::Multiply if self.on_dsp.contains(&value) => {
                let tiles = self.tiles(value, false);
                let terms = self.cascades(tiles, node.width);
                self.sum(terms, node.width)
            }
            Op::Multiply => self.long_multiplication(value),
            Op::ShiftLeft(by) => self.graph.shift_left(a, by),
            Op::ShiftRight(by) => self.graph.shift_right(a, by),
            Op::Select => self.graph.select(a, b, c),
            Op::Wrap(to) => self.graph.wrap(a, to),
            op => self.graph.binary(op, a, b),
        };
        self.graph.wrap(rebuilt, node.held())
    }

    fn flat_sum(&mut self, root: Value) -> Value {
        let (width, mut terms, mut tiles, mut constant) = (
            self.kernel.graph[root].width,
            Vec::new(),
            Vec::new(),
            0_i128,
        );
        for (value, negative) in self.sums.terms[&root].clone() {
            let fed_back = self.component[value.index()] == self.component[root.index()];
            if let Some(known) = self.kernel.graph[value].constant() {
                constant = constant.wrapping_add(if negative { -known } else { known });
            } else if self.on_dsp.contains(&value)
                && !fed_back
                && self.sums.uses[value.index()] == 1
                && self.kernel.is_sound_to(value, width)
            {
                tiles.extend(self.tiles(value, negative));
            } else {
                terms.push(Term {
                    fed_back,
                    ..Term::new(self.moved[value.index()], 0, negative)
                });
            }
        }
        terms.extend(self.cascades(tiles, width));
        terms.push(Term::new(
            self.graph.constant(
                IntType {
                    bits: width,
                    signed: true,
                }
                .wrap(constant),
            ),
            0,
            false,
        ));
        self.sum(terms, width)
    }

    fn factors(&mut self, product: Value, multiplication: Multiplication) -> [Value; 2] {
        [0, 1].map(|side| match multiplication.factors[side] {
            Factor::Constant(value) => self.graph.constant(value),
            Factor::Variable(ty) => self.graph.wrap(
                self.moved[self.kernel.graph[product].operands[side].index()],
                ty,
            ),
        })
    }

    fn tiles(&mut self, product: Value, negative: bool) -> Vec<Term> {
        let multiplication = Multiplication::at(self.kernel, product);
        let factors = self.factors(product, multiplication);
        let tile = |pieces: [Piece; 2]| {
            let [a, b] = [0, 1].map(|side| {
                let shifted = self.graph.shift_right(factors[side], pieces[side].low);
                pieces[side].bits.map_or(shifted, |bits| {
                    self.graph.wrap(
                        shifted,
                        IntType {
                            bits,
                            signed: false,
                        },
                    )
                })
            });
            Term::new(
                self.graph.binary(Op::Multiply, a, b),
                pieces[0].low + pieces[1].low,
                negative,
            )
        };
        multiplication
            .tiles(self.device.family.dsp)
            .into_iter()
            .map(tile)
            .collect()
    }

    /// Adds tiles of equal weight in the blocks' own adders, as far as one column reaches.
    fn cascades(&mut self, tiles: Vec<Term>, width: u32) -> Vec<Term> {
        let mut by_shift: BTreeMap<u32, Vec<Term>> = BTreeMap::new();
        tiles
            .into_iter()
            .filter(|tile| tile.shift < width)
            .for_each(|tile| by_shift.entry(tile.shift).or_default().push(tile));
        let mut cascades = Vec::new();
        for tiles in by_shift.values_mut() {
            tiles.sort_by_cached_key(|tile| self.ready(tile.value));
            for column in tiles.chunks(self.device.dsp_column_height()) {
                cascades.extend(column.iter().copied().reduce(|total, tile| {
                    let op = if total.negative == tile.negative {
                        Op::Add
                    } else {
                        Op::Subtract
                    };
                    Term {
                        value: self.graph.binary(op, total.value, tile.value),
                        ..total
                    }
                }));
            }
        }
        cascades
    }

    /// A row for each signed digit of a constant, or for each bit of the narrower variable.
    fn long_multiplication(&mut self, product: Value) -> Value {
        let multiplication = Multiplication::at(self.kernel, product);
        let [a, b] = self.factors(product, multiplication);
        let mut rows = Vec::new();
        if let Some(mut rest) = self.graph.known(b) {
            while rest != 0 {
                let shift = rest.trailing_zeros();
                let negative = rest >> shift & 3 == 3;
                rows.push(Term::new(a, shift, negative));
                rest += if negative { 1 << shift } else { -1 << shift };
            }
        } else {
            let [a_type, b_type] = [a, b].map(|side| IntType::holding(self.graph.range(side)));
            let (wide, narrow, ty) = if a_type.bits >= b_type.bits {
                (a, b, b_type)
            } else {
                (b, a, a_type)
            };
            for row in 0..ty.bits {
                let (bit, zero) = (self.graph.bit(narrow, row), self.graph.constant(0));
                rows.push(Term::new(
                    self.graph.select(bit, wide, zero),
                    row,
                    ty.signed && row + 1 == ty.bits,
                ));
            }
        }
        self.sum(rows, self.kernel.graph[product].width)
    }

    fn ready(&mut self, value: Value) -> u32 {
        while self.ready.len() <= value.index() {
            let node = self.graph.node(Value::new(self.ready.len()));
            self.ready.push(
                node.operands()
                    .iter()
                    .map(|operand| self.ready[operand.index()])
                    .max()
                    .unwrap_or(0)
                    + latency(node.op),
            );
        }
        self.ready[value.index()]
    }

    /// In units of 2^`unit`, and no wider than what lies below bit `width`.
    fn aligned(&mut self, term: Term, unit: u32, width: u32) -> Value {
        let bits = width - term.shift;
        let too_wide = IntType::holding(self.graph.range(term.value)).bits > bits;
        let cut = if too_wide {
            self.graph.wrap(term.value, IntType { bits, signed: true })
        } else {
            term.value
        };
        self.graph.shift_left(cut, term.shift - unit)
    }

    /// Modulo 2^`width`, adding first what is ready first.
    fn sum(&mut self, mut terms: Vec<Term>, width: u32) -> Value {
        terms.retain(|term| term.shift < width && self.graph.known(term.value) != Some(0));
        let mut queue: BinaryHeap<_> = terms
            .into_iter()
            .map(|term| Reverse((term.fed_back, self.ready(term.value), term)))
            .collect();
        while let Some(Reverse((_, _, a))) = queue.pop() {
            let Some(Reverse((_, _, b))) = queue.pop() else {
                let total = self.aligned(a, 0, width);
                return if a.negative {
                    self.graph.negate(total)
                } else {
                    total
                };
            };
            let ((a, b), shift) = (
                if a.negative { (b, a) } else { (a, b) },
                a.shift.min(b.shift),
            );
            let [first, second] = [a, b].map(|term| self.aligned(term, shift, width));
            let value = self.graph.binary(
                if a.negative == b.negative {
                    Op::Add
                } else {
                    Op::Subtract
                },
                first,
                second,
            );
            let total = Term {
                fed_back: a.fed_back || b.fed_back,
                shift,
                value,
                negative: a.negative,
            };
            queue.push(Reverse((total.fed_back, self.ready(value), total)));
        }
        self.graph.constant(0)
    }
}
