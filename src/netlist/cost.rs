//! An estimate of what a module synthesises to. Each bit of logic costs the LUTs that its inputs
//! need, and equal bits count once.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::{Driver, Expr, Module, Operator};
use crate::device::{Family, Resources};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Usage {
    /// Includes `memory_luts`.
    pub lut: u64,
    /// As shift registers, memory or CFGLUT5s.
    pub memory_luts: u64,
    pub ff: u64,
    /// LUT positions that carry chains occupy, four to a CARRY4.
    pub carry: u64,
    pub dsp: u64,
    pub half_brams: u64,
}

impl Usage {
    /// The LUT positions that it fills: the largest of its LUTs, its carry chains and what its flip-flops need.
    pub fn footprint(&self, family: &Family) -> Resources {
        let lut = self
            .lut
            .max(self.carry)
            .max((self.ff * family.slice.luts).div_ceil(family.slice.ffs));
        Resources {
            lut,
            lutram: self.memory_luts,
            ff: self.ff,
            dsp: self.dsp,
            half_brams: self.half_brams,
            ..Resources::default()
        }
    }
}

impl std::iter::Sum for Usage {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), |a, b| Self {
            lut: a.lut + b.lut,
            memory_luts: a.memory_luts + b.memory_luts,
            ff: a.ff + b.ff,
            carry: a.carry + b.carry,
            dsp: a.dsp + b.dsp,
            half_brams: a.half_brams + b.half_brams,
        })
    }
}

/// One bit of logic: a name for its function, and the stored bits that it depends on.
#[derive(Clone, Debug)]
struct Cone {
    function: u64,
    inputs: SmallVec<[u64; 4]>,
}

fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

impl Cone {
    fn constant(value: bool) -> Self {
        Self {
            function: value.into(),
            inputs: SmallVec::new(),
        }
    }

    fn stored(name: u64) -> Self {
        Self {
            function: name,
            inputs: smallvec![name],
        }
    }

    fn of(operation: u64, parts: &[&Self]) -> Self {
        let mut inputs: SmallVec<[u64; 4]> = parts
            .iter()
            .flat_map(|part| &part.inputs)
            .copied()
            .collect();
        inputs.sort_unstable();
        inputs.dedup();
        let function = parts.iter().fold(operation, |hash, part| {
            (hash ^ part.function)
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                .rotate_left(29)
        });
        Self { function, inputs }
    }
}

struct Counter<'a> {
    module: &'a Module,
    lut_inputs: u64,
    usage: Usage,
    built: FxHashSet<u64>,
    /// Each signal's bits, once known.
    known: Vec<Option<Vec<Cone>>>,
}

impl Counter<'_> {
    /// Pays for a cone, whose output is then as good as stored.
    fn realise(&mut self, cone: &Cone) -> Cone {
        let inputs = cone.inputs.len() as u64;
        if inputs < 2 {
            return cone.clone();
        }
        if self.built.insert(cone.function) {
            self.usage.lut += (inputs - 1).div_ceil(self.lut_inputs - 1);
        }
        Cone::stored(cone.function)
    }

    fn signal(&mut self, index: usize) -> Vec<Cone> {
        if let Some(bits) = &self.known[index] {
            return bits.clone();
        }
        let signal = &self.module.signals[index];
        let bits: Vec<Cone> = match &signal.driver {
            Driver::Wire(value) => self
                .bits(value)
                .iter()
                .map(|cone| self.realise(cone))
                .collect(),
            Driver::Table {
                address,
                entries,
                default,
            } => {
                let bit = |bit: u32| {
                    let odd: Vec<u64> = entries
                        .iter()
                        .filter(|entry| (entry.1 ^ default) >> bit & 1 == 1)
                        .map(|entry| entry.0)
                        .collect();
                    let function = digest((address.index, &odd, default >> bit & 1));
                    if !odd.is_empty() && address.width > 1 && self.built.insert(function) {
                        self.usage.lut += (odd[odd.len() - 1] + 1)
                            .div_ceil(1 << self.lut_inputs)
                            .min(odd.len() as u64);
                    }
                    if odd.is_empty() {
                        Cone::constant(default >> bit & 1 == 1)
                    } else {
                        Cone::stored(function)
                    }
                };
                (0..signal.net.width).map(bit).collect()
            }
            _ => (0..signal.net.width)
                .map(|bit| Cone::stored((index as u64 + 1) << 20 | u64::from(bit)))
                .collect(),
        };
        self.known[index] = Some(bits.clone());
        bits
    }

    /// Lowest first.
    fn bits(&mut self, expr: &Expr) -> Vec<Cone> {
        match expr {
            Expr::Constant { value, width } => (0..*width)
                .map(|bit| Cone::constant(bit < 128 && value >> bit & 1 == 1))
                .collect(),
            Expr::Bits { net, low, width } => match &self.known[net.index as usize] {
                Some(bits) => bits[*low as usize..][..*width as usize].to_vec(),
                None => {
                    self.signal(net.index as usize)[*low as usize..][..*width as usize].to_vec()
                }
            },
            Expr::Concat(parts) => parts
                .iter()
                .rev()
                .flat_map(|part| self.bits(part))
                .collect(),
            Expr::Repeat(bit, count) => vec![self.bits(bit).remove(0); *count as usize],
            Expr::Not(inner) => self
                .bits(inner)
                .iter()
                .map(|bit| Cone::of(2, &[bit]))
                .collect(),
            Expr::Select(parts) => {
                let [condition, then, otherwise] = [0, 1, 2].map(|part| self.bits(&parts[part]));
                let condition = self.realise(&condition[0]);
                let choose = |(a, b): (&Cone, &Cone)| {
                    if a.function == b.function {
                        a.clone()
                    } else {
                        Cone::of(3, &[&condition, a, b])
                    }
                };
                then.iter().zip(&otherwise).map(choose).collect()
            }
            Expr::Binary(operator, pair) => {
                let [a, b] = [0, 1].map(|part| self.bits(&pair[part]));
                self.binary(*operator, &a, &b)
            }
        }
    }

    fn binary(&mut self, operator: Operator, a: &[Cone], b: &[Cone]) -> Vec<Cone> {
        let code = 4 + operator as u64;
        let whole = || Cone::of(code, &a.iter().chain(b).collect::<Vec<_>>());
        let fresh = |width: usize| {
            let name = whole().function;
            (0..width).map(move |bit| Cone::stored(name.wrapping_add(bit as u64)))
        };
        match operator {
            Operator::And | Operator::Or | Operator::Xor => a
                .iter()
                .zip(b)
                .map(|(a, b)| Cone::of(code, &[a, b]))
                .collect(),
            Operator::Equal => vec![self.realise(&whole())],
            Operator::Multiply => {
                self.usage.dsp += 1;
                fresh(a.len() + b.len()).collect()
            }
            Operator::Add | Operator::Subtract => {
                self.usage.carry += a.len().next_multiple_of(4) as u64;
                for (a, b) in a.iter().zip(b) {
                    // The chain takes the first operand directly, beside the LUT that mixes both.
                    let a = self.realise(a);
                    self.realise(&Cone::of(code, &[&a, b]));
                }
                fresh(a.len()).collect()
            }
        }
    }
}

impl Module {
    /// Without its instances, but for LUT primitives.
    pub fn usage(&self, family: &Family) -> Usage {
        let known = vec![None; self.signals.len()];
        let mut counter = Counter {
            module: self,
            lut_inputs: family.slice.lut_inputs.into(),
            usage: Usage::default(),
            built: FxHashSet::default(),
            known,
        };
        let mut in_dsp = FxHashSet::default();
        let mut stored = FxHashSet::default();
        for (index, signal) in self.signals.iter().enumerate() {
            let width = u64::from(signal.net.width);
            match &signal.driver {
                Driver::Register(register) => {
                    // A product's register, and the sum that follows it, are inside the DSP block.
                    let mut reads_product = false;
                    register.next.visit(&mut |part| {
                        reads_product |=
                            matches!(part, Expr::Bits { net, .. } if in_dsp.contains(net))
                    });
                    if matches!(register.next, Expr::Binary(Operator::Multiply, _)) {
                        counter.bits(&register.next);
                        in_dsp.insert(signal.net);
                    } else if !reads_product {
                        let control = [&register.enable, &register.reset]
                            .map(|bit| counter.bits(bit).remove(0))
                            .map(|cone| counter.realise(&cone).function);
                        let bits: Vec<Cone> = counter
                            .bits(&register.next)
                            .iter()
                            .map(|cone| counter.realise(cone))
                            .collect();
                        let constant = |bit: &Cone| {
                            bit.inputs.is_empty() && bit.function == 0 && register.initial == 0
                        };
                        let held = |bit: &Cone| {
                            if constant(bit) {
                                bit.clone()
                            } else {
                                Cone::stored(digest((bit.function, control)))
                            }
                        };
                        let outputs: Vec<Cone> = bits.iter().map(held).collect();
                        stored.extend(
                            outputs
                                .iter()
                                .filter(|bit| !bit.inputs.is_empty())
                                .map(|bit| bit.function),
                        );
                        counter.known[index].get_or_insert(outputs);
                    }
                }
                Driver::Shifter(shifter) => {
                    let luts = u64::from(shifter.depth.div_ceil(family.slice.shift_depth));
                    counter.usage.memory_luts += width * luts;
                    counter.usage.lut += width
                        * (luts
                            + if shifter.address.is_some() && luts > 4 {
                                luts.div_ceil(4)
                            } else {
                                0
                            });
                }
                Driver::Memory(memory) if memory.block => {
                    // Half a block is 36 bits by 512 words, or narrower and deeper.
                    counter.usage.half_brams +=
                        (width.next_multiple_of(9) * memory.depth().max(512)).div_ceil(36 * 512);
                }
                Driver::Memory(memory) => {
                    // A slice's four LUTs hold 6 bits of 32 words, or 3 bits of 64, and one of them only takes the write address.
                    let pages = memory.depth().div_ceil(64);
                    let luts = 4 * pages * width.div_ceil(if memory.depth() <= 32 { 6 } else { 3 });
                    [&memory.write, &memory.data].into_iter().for_each(|input| {
                        counter
                            .bits(input)
                            .iter()
                            .for_each(|bit| drop(counter.realise(bit)))
                    });
                    counter.usage.memory_luts += luts;
                    counter.usage.lut += luts + (pages - 1).div_ceil(3) * width;
                }
                Driver::Wire(_) | Driver::Table { .. } => drop(counter.signal(index)),
                Driver::Pending | Driver::Input | Driver::Instance => {}
            }
        }
        let tables = self
            .instances
            .iter()
            .filter(|instance| instance.contents.is_some())
            .count() as u64;
        (counter.usage.lut, counter.usage.memory_luts) = (
            counter.usage.lut + tables,
            counter.usage.memory_luts + tables,
        );
        Usage {
            ff: stored.len() as u64,
            ..counter.usage
        }
    }
}
