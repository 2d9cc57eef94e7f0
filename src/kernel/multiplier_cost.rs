//! What one multiplication costs: in LUTs by Sinha and Srikanthan's model, or in DSP blocks.

use super::graph::{IntType, Kernel, Value};
use crate::bits::{Piece, range_width, signed_width};
use crate::device::DspPorts;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Factor {
    Variable(IntType),
    Constant(i128),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Multiplication {
    /// A constant comes second.
    pub factors: [Factor; 2],
    /// How many low bits are wanted, if not all.
    pub kept: Option<u32>,
}

impl Factor {
    /// A constant's sign is free, since a sum can subtract.
    pub fn bits(self) -> u32 {
        match self {
            Self::Variable(ty) => ty.bits,
            Self::Constant(value) => IntType::holding((0, value.abs())).bits,
        }
    }

    fn pieces(self, port: u32) -> Vec<Piece> {
        let width = match self {
            Self::Variable(ty) => range_width(ty.range()),
            Self::Constant(value) => signed_width(value),
        };
        Piece::cut(width, port)
    }

    /// A constant piece of 0 or a power of two needs no multiplier.
    fn needs_block(self, piece: Piece) -> bool {
        let Self::Constant(value) = self else {
            return true;
        };
        piece.of(value).unsigned_abs().count_ones() > 1
    }
}

impl Multiplication {
    pub(super) fn at(kernel: &Kernel, value: Value) -> Self {
        let node = &kernel.graph[value];
        let kept = (!node.is_whole()).then_some(node.width);
        let factor = |side: usize| {
            let operand = &kernel.graph[node.operands[side]];
            let cut = kept
                .filter(|&bits| bits <= operand.width)
                .map(|bits| IntType { bits, signed: true });
            match operand.constant() {
                Some(constant) => Factor::Constant(cut.map_or(constant, |ty| ty.wrap(constant))),
                None => Factor::Variable(cut.unwrap_or(operand.held())),
            }
        };
        Self {
            factors: [factor(0), factor(1)],
            kept,
        }
    }

    /// The bits to add in each column of the long multiplication.
    fn columns(self) -> Vec<u64> {
        let [across, rows] = self.factors.map(Factor::bits);
        let has_row = |row: &u32| !matches!(self.factors[1], Factor::Constant(value) if value.abs() >> row & 1 == 0);
        let column = |at: u32| {
            (at.saturating_sub(across - 1)..rows.min(at + 1))
                .filter(has_row)
                .count() as u64
        };
        (0..(across + rows - 1).min(self.kept.unwrap_or(u32::MAX)))
            .map(column)
            .collect()
    }

    pub(super) fn partial_products(self) -> u64 {
        self.columns().iter().sum()
    }

    /// One LUT for each AND and each full adder. Adding starts where two bits first meet, and the top column is free.
    pub fn luts(self) -> u64 {
        let below_top = (self.factors[0].bits() + self.factors[1].bits() - 2) as usize;
        let adders: u64 = self
            .columns()
            .into_iter()
            .take(below_top)
            .skip_while(|&bits| bits < 2)
            .sum();
        adders
            + if matches!(self.factors[1], Factor::Constant(_)) {
                0
            } else {
                self.partial_products()
            }
    }

    /// The pairs of pieces whose products, shifted and added, give the bits that are wanted.
    pub(super) fn tiles(self, ports: DspPorts) -> Vec<[Piece; 2]> {
        let tiling = |(first, second): (u32, u32)| {
            let (firsts, seconds) = (
                self.factors[0].pieces(first),
                self.factors[1].pieces(second),
            );
            let pairs = firsts
                .iter()
                .flat_map(|&a| seconds.iter().map(move |&b| [a, b]));
            pairs
                .filter(|[a, b]| self.kept.is_none_or(|bits| a.low + b.low < bits))
                .collect::<Vec<_>>()
        };
        let [straight, crossed] =
            [(ports.wide, ports.narrow), (ports.narrow, ports.wide)].map(tiling);
        if self.blocks_in(&straight) <= self.blocks_in(&crossed) {
            straight
        } else {
            crossed
        }
    }

    fn blocks_in(self, tiles: &[[Piece; 2]]) -> u64 {
        tiles
            .iter()
            .filter(|tile| self.factors[1].needs_block(tile[1]))
            .count() as u64
    }

    pub fn blocks(self, ports: DspPorts) -> u64 {
        self.blocks_in(&self.tiles(ports))
    }
}
