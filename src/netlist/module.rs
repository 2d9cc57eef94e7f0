//! A module: named signals, each with one driver. All state has a power-up value, and no asynchronous reset.

use std::collections::BTreeMap;

use super::{Expr, Net, Operator};

#[derive(Clone, Debug)]
pub(crate) struct Register {
    pub clock: Net,
    pub next: Expr,
    pub enable: Expr,
    /// Synchronous, to `initial`, and stronger than `enable`.
    pub reset: Expr,
    pub initial: u64,
    /// It samples another clock's signal.
    pub crossing: bool,
}

impl Register {
    pub fn new(clock: Net, next: Expr) -> Self {
        Self {
            clock,
            next,
            enable: Expr::flag(true),
            reset: Expr::flag(false),
            initial: 0,
            crossing: false,
        }
    }

    pub fn when(self, enable: Expr) -> Self {
        Self { enable, ..self }
    }

    pub fn reset_by(self, reset: Expr) -> Self {
        Self { reset, ..self }
    }
}

/// A shift register of zeros at power-up, for LUTs. Stage 0 holds the newest value.
#[derive(Clone, Debug)]
pub(crate) struct Shifter {
    pub clock: Net,
    pub input: Expr,
    pub enable: Expr,
    /// At least 2.
    pub depth: u32,
    /// The stage that is read, which must be below `depth`; `None` for the last.
    pub address: Option<Net>,
}

/// A word for every address, with one port that writes and one that reads.
#[derive(Clone, Debug)]
pub(crate) struct Memory {
    pub clock: Net,
    pub write: Expr,
    pub write_address: Net,
    pub data: Expr,
    pub read_address: Net,
    /// At power-up, from address 0; zeros follow.
    pub contents: Vec<i128>,
    /// In block RAM, the output is a register that takes the old word on each write. In LUTs it is combinational.
    pub block: bool,
}

impl Memory {
    pub fn depth(&self) -> u64 {
        1 << self.read_address.width
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Driver {
    /// Declared, to be driven later.
    Pending,
    Input,
    /// An output of one of the module's instances.
    Instance,
    Wire(Expr),
    Register(Register),
    Shifter(Shifter),
    Memory(Memory),
    /// Combinational; `default` stands for every address without an entry.
    Table {
        address: Net,
        entries: Vec<(u64, u128)>,
        default: u128,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    In,
    Out,
}

#[derive(Clone, Debug)]
pub(crate) struct Signal {
    pub name: String,
    pub net: Net,
    pub driver: Driver,
    pub port: Option<Direction>,
    /// For the vendor's tools, by name.
    pub attributes: Vec<(&'static str, String)>,
}

impl Signal {
    pub fn is_scalar(&self) -> bool {
        Self::is_scalar_named(&self.name, self.net.width)
    }

    /// One bit is a scalar, but where the interface makes it a vector.
    pub fn is_scalar_named(name: &str, width: u32) -> bool {
        width == 1 && !["tuser", "tdata"].iter().any(|end| name.ends_with(end))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Instance {
    pub module: String,
    pub name: String,
    /// Text parameters of a vendor primitive.
    pub parameters: Vec<(String, String)>,
    /// Its `INIT` parameter.
    pub contents: Option<u32>,
    pub inputs: Vec<(String, Expr)>,
    pub outputs: Vec<(String, Net)>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Module {
    pub name: String,
    /// For the head of its file. Never a user's raw text.
    pub summary: Vec<String>,
    pub signals: Vec<Signal>,
    pub instances: Vec<Instance>,
    /// Only the ports count: the body arrives by partial reconfiguration.
    pub black_box: bool,
    uses: BTreeMap<String, u32>,
}

impl Module {
    pub fn new(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            ..Self::default()
        }
    }

    /// A name that is taken gets a number.
    pub fn add(&mut self, name: &str, width: u32, driver: Driver) -> Net {
        let net = Net {
            index: self.signals.len() as u32,
            width,
        };
        let count = self.uses.entry(name.to_owned()).or_default();
        *count += 1;
        let name = if *count == 1 {
            name.to_owned()
        } else {
            format!("{name}_{count}")
        };
        self.signals.push(Signal {
            name,
            net,
            driver,
            port: None,
            attributes: Vec::new(),
        });
        net
    }

    pub fn signal(&self, net: Net) -> &Signal {
        &self.signals[net.index as usize]
    }

    pub fn input(&mut self, name: &str, width: u32) -> Net {
        let net = self.add(name, width, Driver::Input);
        self.signals[net.index as usize].port = Some(Direction::In);
        net
    }

    pub fn output(&mut self, name: &str, value: Expr) {
        let net = self.wire(name, value);
        self.signals[net.index as usize].port = Some(Direction::Out);
    }

    pub fn annotate(&mut self, net: Net, attribute: &'static str, value: String) {
        self.signals[net.index as usize]
            .attributes
            .push((attribute, value));
    }

    pub fn wire(&mut self, name: &str, value: Expr) -> Net {
        self.add(name, value.width(), Driver::Wire(value))
    }

    /// The signal that `value` is, or else a new wire.
    pub fn named(&mut self, name: &str, value: Expr) -> Net {
        match value {
            Expr::Bits { net, width, .. } if width == net.width => net,
            other => self.wire(name, other),
        }
    }

    pub fn register(&mut self, name: &str, register: Register) -> Net {
        self.add(name, register.next.width(), Driver::Register(register))
    }

    /// For feedback: use it first, and `drive` it afterwards.
    pub fn declare(&mut self, name: &str, width: u32) -> Net {
        self.add(name, width, Driver::Pending)
    }

    pub fn drive(&mut self, net: Net, register: Register) {
        self.signals[net.index as usize].driver = Driver::Register(register);
    }

    pub fn drive_wire(&mut self, net: Net, value: Expr) {
        self.signals[net.index as usize].driver = Driver::Wire(value);
    }

    /// `values` by address, with `None` where any will do. No logic if they all agree.
    pub fn table(&mut self, name: &str, address: Net, width: u32, values: &[Option<i128>]) -> Expr {
        let mut counts: BTreeMap<i128, usize> = BTreeMap::new();
        values
            .iter()
            .flatten()
            .for_each(|&value| *counts.entry(value).or_default() += 1);
        let default = counts
            .iter()
            .rev()
            .max_by_key(|entry| entry.1)
            .map_or(0, |entry| *entry.0);
        if counts.len() < 2 {
            return Expr::constant(default, width);
        }
        if width == address.width
            && values
                .iter()
                .enumerate()
                .all(|(at, value)| value.is_none_or(|value| value == at as i128))
        {
            return address.expr();
        }
        let cut = |value: i128| value as u128 & (u128::MAX >> (128 - width));
        let entries = values
            .iter()
            .enumerate()
            .filter_map(|(at, value)| {
                Some((at as u64, cut(value.filter(|&value| value != default)?)))
            })
            .collect();
        self.add(
            name,
            width,
            Driver::Table {
                address,
                entries,
                default: cut(default),
            },
        )
        .expr()
    }

    /// `input`, `depth` enabled clocks later.
    pub fn delayed(
        &mut self,
        name: &str,
        clock: Net,
        input: Net,
        enable: &Expr,
        depth: u32,
    ) -> Net {
        match depth {
            0..=2 => (0..depth).fold(input, |net, _| {
                self.register(name, Register::new(clock, net.expr()).when(enable.clone()))
            }),
            _ => self.add(
                name,
                input.width,
                Driver::Shifter(Shifter {
                    clock,
                    input: input.expr(),
                    enable: enable.clone(),
                    depth,
                    address: None,
                }),
            ),
        }
    }

    /// Connects `inputs` by name, and returns a signal for each output of `child`.
    pub fn instantiate(
        &mut self,
        child: &Self,
        name: &str,
        inputs: Vec<(&str, Expr)>,
    ) -> BTreeMap<String, Net> {
        let outputs = child
            .ports()
            .filter(|port| port.port == Some(Direction::Out))
            .map(|port| (port.name.as_str(), port.net.width));
        self.place(
            Instance {
                module: child.name.clone(),
                name: name.to_owned(),
                ..Instance::default()
            },
            inputs,
            outputs,
        )
    }

    /// The same for an instance that has no netlist, such as a primitive. `outputs` are pins with their widths.
    pub fn place<'a>(
        &mut self,
        instance: Instance,
        inputs: Vec<(&str, Expr)>,
        outputs: impl IntoIterator<Item = (&'a str, u32)>,
    ) -> BTreeMap<String, Net> {
        let output = |(pin, width): (&str, u32)| {
            (
                pin.to_owned(),
                self.add(
                    &format!("{}_{}", instance.name, pin.to_lowercase()),
                    width,
                    Driver::Instance,
                ),
            )
        };
        let outputs: Vec<(String, Net)> = outputs.into_iter().map(output).collect();
        let inputs = inputs
            .into_iter()
            .map(|(pin, value)| (pin.to_owned(), value))
            .collect();
        self.instances.push(Instance {
            inputs,
            outputs: outputs.clone(),
            ..instance
        });
        outputs.into_iter().collect()
    }

    pub fn ports(&self) -> impl Iterator<Item = &Signal> {
        self.signals.iter().filter(|signal| signal.port.is_some())
    }

    /// Everything that the module reads.
    pub fn reads(&self) -> Vec<Expr> {
        let of_driver = |signal: &Signal| match &signal.driver {
            Driver::Pending | Driver::Input | Driver::Instance => Vec::new(),
            Driver::Wire(value) => vec![value.clone()],
            Driver::Register(register) => {
                vec![
                    register.clock.expr(),
                    register.next.clone(),
                    register.enable.clone(),
                    register.reset.clone(),
                ]
            }
            Driver::Shifter(shifter) => [
                shifter.clock.expr(),
                shifter.input.clone(),
                shifter.enable.clone(),
            ]
            .into_iter()
            .chain(shifter.address.map(Net::expr))
            .collect(),
            Driver::Memory(memory) => {
                vec![
                    memory.clock.expr(),
                    memory.write.clone(),
                    memory.write_address.expr(),
                    memory.data.clone(),
                    memory.read_address.expr(),
                ]
            }
            Driver::Table { address, .. } => vec![address.expr()],
        };
        let connected = self
            .instances
            .iter()
            .flat_map(|instance| &instance.inputs)
            .map(|input| input.1.clone());
        self.signals
            .iter()
            .flat_map(of_driver)
            .chain(connected)
            .collect()
    }

    /// Holds the module to the rules that the types cannot: every signal driven, and every width agreed.
    pub fn validate(&self) -> Result<(), String> {
        for signal in &self.signals {
            let sound = match &signal.driver {
                Driver::Pending => false,
                Driver::Wire(value) => value.width() == signal.net.width,
                Driver::Register(register) => {
                    (
                        register.next.width(),
                        register.enable.width(),
                        register.reset.width(),
                    ) == (signal.net.width, 1, 1)
                }
                Driver::Shifter(shifter) => {
                    shifter.input.width() == signal.net.width && shifter.depth >= 2
                }
                Driver::Memory(memory) => {
                    (
                        memory.data.width(),
                        memory.write.width(),
                        memory.write_address.width,
                    ) == (signal.net.width, 1, memory.read_address.width)
                }
                Driver::Input | Driver::Instance | Driver::Table { .. } => true,
            };
            if !sound || signal.net.width == 0 {
                return Err(format!(
                    "{}.{} is not driven at its width",
                    self.name, signal.name
                ));
            }
        }
        let mut fault = None;
        let mut check = |expr: &Expr| {
            let sound = match expr {
                Expr::Bits { net, low, width } => *width > 0 && low + width <= net.width,
                Expr::Repeat(bit, _) => bit.width() == 1,
                Expr::Binary(operator, pair) => {
                    *operator == Operator::Multiply || pair[0].width() == pair[1].width()
                }
                Expr::Select(parts) => {
                    parts[0].width() == 1 && parts[1].width() == parts[2].width()
                }
                Expr::Constant { .. } | Expr::Concat(_) | Expr::Not(_) => true,
            };
            if !sound {
                fault = Some(format!("{} has mismatched widths in {expr:?}", self.name));
            }
        };
        self.reads().iter().for_each(|expr| expr.visit(&mut check));
        fault.map_or(Ok(()), Err)
    }
}
