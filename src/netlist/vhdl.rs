//! A netlist module as VHDL-93, which is also valid VHDL-2008. Inside, every signal is `unsigned`.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display, Formatter};

use crate::identifier::is_reserved;
use crate::netlist::{
    Direction, Driver, Expr, Instance, Memory, Module, Net, Operator, Register, Shifter, Signal,
};

const FUNCTIONS: &str = "    function flag(condition : boolean) return unsigned is
    begin
        if condition then return \"1\"; else return \"0\"; end if;
    end function;
    function pick(condition, one, zero : unsigned) return unsigned is
    begin
        if condition(condition'left) = '1' then return one; else return zero; end if;
    end function;
    function copies(source : unsigned; count : positive) return unsigned is
        constant result : unsigned(count - 1 downto 0) := (others => source(source'left));
    begin
        return result;
    end function;
";

pub(crate) fn print(module: &Module) -> String {
    let instances: BTreeSet<&str> = module
        .instances
        .iter()
        .map(|instance| instance.name.as_str())
        .collect();
    let taken = |name: &str| {
        is_reserved(name) || ["flag", "pick", "copies"].contains(&name) || instances.contains(name)
    };
    let name = |signal: &Signal| {
        if signal.port.is_none() && taken(&signal.name) {
            format!("{}_s", signal.name)
        } else {
            signal.name.clone()
        }
    };
    Vhdl {
        module,
        names: module
            .signals
            .iter()
            .map(|signal| (signal.net, name(signal)))
            .collect(),
    }
    .to_string()
}

struct Vhdl<'a> {
    module: &'a Module,
    names: BTreeMap<Net, String>,
}

fn range(width: u32) -> String {
    format!("({} downto 0)", width - 1)
}

fn literal(value: u128, width: u32) -> String {
    format!("\"{value:0width$b}\"", width = width as usize)
}

fn initial(value: u128, width: u32) -> String {
    if value == 0 {
        "(others => '0')".into()
    } else {
        literal(value, width)
    }
}

fn pin_type(width: u32, scalar: bool) -> String {
    if scalar {
        "std_logic".into()
    } else {
        format!("std_logic_vector{}", range(width))
    }
}

fn instance_pin_type(pin: &str, width: u32) -> String {
    pin_type(width, Signal::is_scalar_named(pin, width))
}

impl Vhdl<'_> {
    fn name(&self, net: Net) -> &str {
        &self.names[&net]
    }

    /// Ports, and the outputs of instances, have the types of pins.
    fn is_pin(&self, net: Net) -> bool {
        matches!(
            self.module.signal(net).driver,
            Driver::Input | Driver::Instance
        )
    }

    fn expr(&self, expr: &Expr) -> String {
        match expr {
            Expr::Constant { value, width } => format!("unsigned'({})", literal(*value, *width)),
            Expr::Bits { net, low, width } => {
                let name = self.name(*net);
                let part = if *width == net.width {
                    name.to_owned()
                } else {
                    format!("{name}({} downto {low})", low + width - 1)
                };
                match (self.is_pin(*net), self.module.signal(*net).is_scalar()) {
                    (true, true) => format!("unsigned'(0 => {name})"),
                    (true, false) => format!("unsigned({part})"),
                    (false, _) => part,
                }
            }
            Expr::Concat(parts) => format!(
                "unsigned'({})",
                parts
                    .iter()
                    .map(|part| self.operand(part))
                    .collect::<Vec<_>>()
                    .join(" & ")
            ),
            Expr::Repeat(bit, count) => format!("copies({}, {count})", self.expr(bit)),
            Expr::Not(inner) => format!("not {}", self.operand(inner)),
            Expr::Select(parts) => format!(
                "pick({}, {}, {})",
                self.expr(&parts[0]),
                self.expr(&parts[1]),
                self.expr(&parts[2])
            ),
            Expr::Binary(operator, pair) => {
                let [a, b] = [0, 1].map(|side| self.operand(&pair[side]));
                match operator {
                    Operator::Multiply => format!("unsigned(signed({a}) * signed({b}))"),
                    Operator::And => format!("{a} and {b}"),
                    Operator::Or => format!("{a} or {b}"),
                    Operator::Xor => format!("{a} xor {b}"),
                    Operator::Add => format!("{a} + {b}"),
                    Operator::Subtract => format!("{a} - {b}"),
                    Operator::Equal => format!("flag({a} = {b})"),
                }
            }
        }
    }

    fn operand(&self, expr: &Expr) -> String {
        if matches!(expr, Expr::Binary(..) | Expr::Not(_)) {
            format!("({})", self.expr(expr))
        } else {
            self.expr(expr)
        }
    }

    fn index(&self, address: Net) -> String {
        format!("to_integer({})", self.expr(&address.expr()))
    }

    fn guarded(&self, enable: &Expr, statement: &str) -> String {
        if enable.as_flag() == Some(true) {
            statement.to_owned()
        } else {
            format!(
                "if {} = \"1\" then {statement} end if;",
                self.operand(enable)
            )
        }
    }

    fn clocked(&self, f: &mut Formatter<'_>, clock: Net, statements: &[String]) -> fmt::Result {
        let (clock, statements) = (self.name(clock), statements.join("\n            "));
        writeln!(
            f,
            "    process ({clock}) begin\n        if rising_edge({clock}) then\n            {statements}\n        end if;\n    end process;"
        )
    }

    /// The input port that `value` is. It is connected directly, since a clock must not arrive a delta cycle late.
    fn direct(&self, pin: &str, value: &Expr) -> Option<&str> {
        let Expr::Bits { net, width, .. } = value else {
            return None;
        };
        let same_type = *width == net.width
            && self.module.signal(*net).is_scalar() == Signal::is_scalar_named(pin, *width);
        (self.is_pin(*net) && same_type).then(|| self.name(*net))
    }

    fn components(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut declared = BTreeSet::new();
        for instance in self
            .module
            .instances
            .iter()
            .filter(|instance| declared.insert(&instance.module))
        {
            let texts = instance
                .parameters
                .iter()
                .map(|parameter| format!("{} : string", parameter.0));
            let generics: Vec<String> = texts
                .chain(instance.contents.map(|_| "INIT : bit_vector".into()))
                .collect();
            let inputs = instance.inputs.iter().map(|(pin, value)| {
                format!("{pin} : in {}", instance_pin_type(pin, value.width()))
            });
            let outputs = instance
                .outputs
                .iter()
                .map(|(pin, net)| format!("{pin} : out {}", instance_pin_type(pin, net.width)));
            writeln!(f, "    component {}", instance.module)?;
            if !generics.is_empty() {
                writeln!(f, "        generic ({});", generics.join("; "))?;
            }
            writeln!(
                f,
                "        port (\n            {}\n        );\n    end component;",
                inputs
                    .chain(outputs)
                    .collect::<Vec<_>>()
                    .join(";\n            ")
            )?;
        }
        Ok(())
    }

    fn declaration(&self, f: &mut Formatter<'_>, signal: &Signal) -> fmt::Result {
        let (name, width) = (self.name(signal.net), signal.net.width);
        let array = |f: &mut Formatter<'_>, length: u64, element: u32| {
            writeln!(
                f,
                "    type {name}_type is array (0 to {}) of unsigned{};",
                length - 1,
                range(element)
            )
        };
        let words = |words: &mut dyn Iterator<Item = (u64, u128)>, others: u128| {
            let entries = words
                .map(|(at, value)| format!("\n        {at} => {},", literal(value, width)))
                .collect::<String>();
            format!("({entries} others => {})", initial(others, width))
        };
        let start = match &signal.driver {
            Driver::Instance => {
                return writeln!(
                    f,
                    "    signal {name} : {};",
                    pin_type(width, signal.is_scalar())
                );
            }
            Driver::Register(register) => register.initial.into(),
            Driver::Shifter(shifter) => {
                array(f, shifter.depth.into(), width)?;
                writeln!(
                    f,
                    "    signal {name}_line : {name}_type := (others => (others => '0'));"
                )?;
                0
            }
            Driver::Memory(memory) => {
                array(f, memory.depth(), width)?;
                let mask = u128::MAX >> 128_u32.saturating_sub(width);
                let contents = words(
                    &mut (0..)
                        .zip(&memory.contents)
                        .filter(|word| *word.1 != 0)
                        .map(|(at, &word)| (at, word as u128 & mask)),
                    0,
                );
                writeln!(f, "    signal {name}_words : {name}_type := {contents};")?;
                writeln!(
                    f,
                    "    attribute ram_style of {name}_words : signal is \"{}\";",
                    if memory.block { "block" } else { "distributed" }
                )?;
                0
            }
            Driver::Table {
                address,
                entries,
                default,
            } => {
                array(f, 1 << address.width, width)?;
                writeln!(
                    f,
                    "    constant {name}_words : {name}_type := {};",
                    words(&mut entries.iter().copied(), *default)
                )?;
                0
            }
            Driver::Pending | Driver::Input | Driver::Wire(_) => 0,
        };
        writeln!(
            f,
            "    signal {name} : unsigned{} := {};",
            range(width),
            initial(start, width)
        )?;
        match &signal.driver {
            Driver::Register(Register { crossing: true, .. }) => {
                writeln!(f, "    attribute ASYNC_REG of {name} : signal is \"TRUE\";")
            }
            Driver::Register(Register {
                next: Expr::Binary(Operator::Multiply, _),
                ..
            }) => {
                writeln!(f, "    attribute use_dsp of {name} : signal is \"yes\";")
            }
            _ => Ok(()),
        }
    }

    fn shifter(&self, f: &mut Formatter<'_>, name: &str, shifter: &Shifter) -> fmt::Result {
        let shift = format!(
            "{name}_line(0) <= {}; {name}_line(1 to {}) <= {name}_line(0 to {});",
            self.expr(&shifter.input),
            shifter.depth - 1,
            shifter.depth - 2
        );
        self.clocked(f, shifter.clock, &[self.guarded(&shifter.enable, &shift)])?;
        writeln!(
            f,
            "    {name} <= {name}_line({});",
            shifter
                .address
                .map_or((shifter.depth - 1).to_string(), |address| self
                    .index(address))
        )
    }

    fn memory(&self, f: &mut Formatter<'_>, name: &str, memory: &Memory) -> fmt::Result {
        let read = format!(
            "{name} <= {name}_words({});",
            self.index(memory.read_address)
        );
        let write = format!(
            "{name}_words({}) <= {};",
            self.index(memory.write_address),
            self.expr(&memory.data)
        );
        self.clocked(
            f,
            memory.clock,
            &[self.guarded(
                &memory.write,
                &if memory.block {
                    format!("{read} {write}")
                } else {
                    write
                },
            )],
        )?;
        if memory.block {
            Ok(())
        } else {
            writeln!(f, "    {read}")
        }
    }

    fn to_pin(&self, f: &mut Formatter<'_>, pin: &str, value: &Expr, scalar: bool) -> fmt::Result {
        match scalar {
            true => writeln!(f, "    {pin} <= copies({}, 1)(0);", self.expr(value)),
            false => writeln!(f, "    {pin} <= std_logic_vector({});", self.expr(value)),
        }
    }

    fn instance(&self, f: &mut Formatter<'_>, instance: &Instance) -> fmt::Result {
        let mut pins = Vec::new();
        for (pin, value) in &instance.inputs {
            let carrier = format!("{}_to_{pin}", instance.name);
            if self.direct(pin, value).is_none() {
                self.to_pin(
                    f,
                    &carrier,
                    value,
                    Signal::is_scalar_named(pin, value.width()),
                )?;
            }
            pins.push(format!(
                "{pin} => {}",
                self.direct(pin, value).unwrap_or(&carrier)
            ));
        }
        pins.extend(
            instance
                .outputs
                .iter()
                .map(|(pin, net)| format!("{pin} => {}", self.name(*net))),
        );
        let texts = instance
            .parameters
            .iter()
            .map(|(name, value)| format!("{name} => \"{value}\""));
        let generics: Vec<String> = texts
            .chain(
                instance
                    .contents
                    .map(|bits| format!("INIT => X\"{bits:08x}\"")),
            )
            .collect();
        let generics = if generics.is_empty() {
            String::new()
        } else {
            format!(" generic map ({})", generics.join(", "))
        };
        writeln!(
            f,
            "    {} : {}{generics} port map (\n        {}\n    );",
            instance.name,
            instance.module,
            pins.join(",\n        ")
        )
    }

    fn registers(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut by_clock: BTreeMap<Net, Vec<String>> = BTreeMap::new();
        for signal in &self.module.signals {
            let Driver::Register(register) = &signal.driver else {
                continue;
            };
            let name = self.name(signal.net);
            let mut statement = self.guarded(
                &register.enable,
                &format!("{name} <= {};", self.expr(&register.next)),
            );
            if register.reset.as_flag() != Some(false) {
                let cleared = initial(register.initial.into(), signal.net.width);
                statement = format!(
                    "if {} = \"1\" then {name} <= {cleared}; else {statement} end if;",
                    self.operand(&register.reset)
                );
            }
            by_clock.entry(register.clock).or_default().push(statement);
        }
        by_clock
            .iter()
            .try_for_each(|(&clock, statements)| self.clocked(f, clock, statements))
    }

    fn entity(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let module = self.module;
        let port = |port: &Signal| {
            format!(
                "{} : {} {}",
                port.name,
                if port.port == Some(Direction::In) {
                    "in "
                } else {
                    "out"
                },
                pin_type(port.net.width, port.is_scalar())
            )
        };
        writeln!(
            f,
            "library ieee;\nuse ieee.std_logic_1164.all;\nuse ieee.numeric_std.all;\n"
        )?;
        writeln!(
            f,
            "entity {} is\n    port (\n        {}\n    );",
            module.name,
            module
                .ports()
                .map(port)
                .collect::<Vec<_>>()
                .join(";\n        ")
        )?;
        let mut declared = BTreeSet::new();
        for (port, (attribute, value)) in module.ports().flat_map(|port| {
            port.attributes
                .iter()
                .map(move |attribute| (port, attribute))
        }) {
            if declared.insert(attribute) {
                writeln!(f, "    attribute {attribute} : string;")?;
            }
            writeln!(
                f,
                "    attribute {attribute} of {} : signal is \"{value}\";",
                port.name
            )?;
        }
        writeln!(f, "end entity;\n\narchitecture rtl of {} is", module.name)
    }
}

impl Display for Vhdl<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let module = self.module;
        module
            .summary
            .iter()
            .try_for_each(|line| writeln!(f, "-- {line}"))?;
        writeln!(
            f,
            "-- Written by modeweave {}; a new build overwrites it.",
            env!("CARGO_PKG_VERSION")
        )?;
        self.entity(f)?;
        if module.black_box {
            return writeln!(
                f,
                "    attribute black_box : string;\n    attribute black_box of rtl : architecture is \"yes\";\nbegin\nend architecture;"
            );
        }
        writeln!(
            f,
            "    attribute ASYNC_REG : string;\n    attribute ram_style : string;\n    attribute use_dsp : string;\n{FUNCTIONS}"
        )?;
        self.components(f)?;
        module
            .signals
            .iter()
            .filter(|signal| signal.port.is_none())
            .try_for_each(|signal| self.declaration(f, signal))?;
        for instance in &module.instances {
            for (pin, value) in instance
                .inputs
                .iter()
                .filter(|(pin, value)| self.direct(pin, value).is_none())
            {
                writeln!(
                    f,
                    "    signal {}_to_{pin} : {};",
                    instance.name,
                    instance_pin_type(pin, value.width())
                )?;
            }
        }
        writeln!(f, "begin")?;
        for signal in &module.signals {
            let name = self.name(signal.net);
            match &signal.driver {
                Driver::Wire(value) if signal.port.is_some() => {
                    self.to_pin(f, name, value, signal.is_scalar())?
                }
                Driver::Wire(value) => writeln!(f, "    {name} <= {};", self.expr(value))?,
                Driver::Table { address, .. } => {
                    writeln!(f, "    {name} <= {name}_words({});", self.index(*address))?
                }
                Driver::Shifter(shifter) => self.shifter(f, name, shifter)?,
                Driver::Memory(memory) => self.memory(f, name, memory)?,
                Driver::Pending | Driver::Input | Driver::Instance | Driver::Register(_) => {}
            }
        }
        module
            .instances
            .iter()
            .try_for_each(|instance| self.instance(f, instance))?;
        self.registers(f)?;
        writeln!(f, "end architecture;")
    }
}
