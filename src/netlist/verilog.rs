//! A netlist module as Verilog-2001.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use crate::netlist::{
    Direction, Driver, Expr, Instance, Memory, Module, Net, Operator, Register, Shifter, Signal,
};

pub(crate) fn print(module: &Module) -> String {
    Verilog(module).to_string()
}

/// Every variable that holds state, as a path below the module.
pub(crate) fn state(module: &Module) -> Vec<String> {
    let of_signal = |signal: &Signal| match &signal.driver {
        Driver::Register(_) => vec![signal.name.clone()],
        Driver::Shifter(Shifter { address: None, .. }) => vec![format!("{}_line", signal.name)],
        Driver::Shifter(_) => (0..signal.net.width)
            .map(|bit| format!("{}_bits[{bit}].line", signal.name))
            .collect(),
        _ => Vec::new(),
    };
    module.signals.iter().flat_map(of_signal).collect()
}

struct Verilog<'a>(&'a Module);

fn range(width: u32) -> String {
    format!("[{}:0] ", width - 1)
}

fn literal(value: u128, width: u32) -> String {
    if value >> 16 == 0 {
        format!("{width}'d{value}")
    } else {
        format!("{width}'h{value:x}")
    }
}

impl Verilog<'_> {
    fn name(&self, net: Net) -> &str {
        &self.0.signal(net).name
    }

    fn shape(&self, net: Net) -> String {
        if self.0.signal(net).is_scalar() {
            String::new()
        } else {
            range(net.width)
        }
    }

    fn expr(&self, expr: &Expr) -> String {
        match expr {
            Expr::Constant { value, width } => literal(*value, *width),
            Expr::Bits { net, width, .. } if *width == net.width => self.name(*net).to_owned(),
            Expr::Bits { net, low, width: 1 } => format!("{}[{low}]", self.name(*net)),
            Expr::Bits { net, low, width } => {
                format!("{}[{}:{low}]", self.name(*net), low + width - 1)
            }
            Expr::Concat(parts) => format!(
                "{{{}}}",
                parts
                    .iter()
                    .map(|part| self.expr(part))
                    .collect::<Vec<_>>()
                    .join(", ")
            ),
            Expr::Repeat(bit, count) => format!("{{{count}{{{}}}}}", self.expr(bit)),
            Expr::Not(inner) => format!("~{}", self.operand(inner)),
            Expr::Select(parts) => format!(
                "{} ? {} : {}",
                self.operand(&parts[0]),
                self.operand(&parts[1]),
                self.operand(&parts[2])
            ),
            Expr::Binary(operator, pair) => {
                let symbol = match operator {
                    Operator::Multiply => {
                        return format!(
                            "$signed({}) * $signed({})",
                            self.expr(&pair[0]),
                            self.expr(&pair[1])
                        );
                    }
                    Operator::And => "&",
                    Operator::Or => "|",
                    Operator::Xor => "^",
                    Operator::Add => "+",
                    Operator::Subtract => "-",
                    Operator::Equal => "==",
                };
                format!(
                    "{} {symbol} {}",
                    self.operand(&pair[0]),
                    self.operand(&pair[1])
                )
            }
        }
    }

    fn operand(&self, expr: &Expr) -> String {
        if matches!(expr, Expr::Binary(..) | Expr::Select(_)) {
            format!("({})", self.expr(expr))
        } else {
            self.expr(expr)
        }
    }

    fn guard(&self, enable: &Expr) -> String {
        if enable.as_flag() == Some(true) {
            String::new()
        } else {
            format!("if ({}) ", self.expr(enable))
        }
    }

    fn declarations(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for signal in self.0.signals.iter().filter(|signal| signal.port.is_none()) {
            let (name, shape) = (&signal.name, self.shape(signal.net));
            match &signal.driver {
                Driver::Register(register) => {
                    let attribute = match register.next {
                        _ if register.crossing => "(* ASYNC_REG = \"TRUE\" *) ",
                        Expr::Binary(Operator::Multiply, _) => "(* use_dsp = \"yes\" *) ",
                        _ => "",
                    };
                    writeln!(
                        f,
                        "    {attribute}reg {shape}{name} = {};",
                        literal(register.initial.into(), signal.net.width)
                    )?;
                }
                Driver::Memory(memory) if memory.block => {
                    writeln!(f, "    reg {shape}{name} = 0;")?
                }
                _ => writeln!(f, "    wire {shape}{name};")?,
            }
        }
        Ok(())
    }

    /// A function, since an `always @*` block would not run until its address first changed.
    fn table(
        &self,
        f: &mut Formatter<'_>,
        net: Net,
        address: Net,
        entries: &[(u64, u128)],
        default: u128,
    ) -> fmt::Result {
        let name = self.name(net);
        writeln!(
            f,
            "    function {}{name}_at(input {}index);\n        case (index)",
            range(net.width),
            range(address.width)
        )?;
        let mut by_value: BTreeMap<u128, Vec<String>> = BTreeMap::new();
        entries.iter().for_each(|&(at, value)| {
            by_value
                .entry(value)
                .or_default()
                .push(literal(at.into(), address.width))
        });
        for (value, addresses) in by_value {
            for line in addresses.chunks(12) {
                writeln!(
                    f,
                    "            {}: {name}_at = {};",
                    line.join(", "),
                    literal(value, net.width)
                )?;
            }
        }
        writeln!(
            f,
            "            default: {name}_at = {};\n        endcase\n    endfunction",
            literal(default, net.width)
        )?;
        writeln!(f, "    assign {name} = {name}_at({});", self.name(address))
    }

    fn shifter(&self, f: &mut Formatter<'_>, net: Net, shifter: &Shifter) -> fmt::Result {
        let (name, width, clock, guard) = (
            self.name(net),
            net.width,
            self.name(shifter.clock),
            self.guard(&shifter.enable),
        );
        let Some(address) = shifter.address else {
            let older = (shifter.depth - 1) * width;
            writeln!(f, "    reg {}{name}_line = 0;", range(older + width))?;
            writeln!(
                f,
                "    always @(posedge {clock}) {guard}{name}_line <= {{{name}_line[{}:0], {}}};",
                older - 1,
                self.expr(&shifter.input)
            )?;
            return writeln!(
                f,
                "    assign {name} = {name}_line[{}:{older}];",
                older + width - 1
            );
        };
        // One line for each bit is the form that synthesis tools map to addressable shift registers.
        writeln!(
            f,
            "    wire {}{name}_in = {};\n    genvar {name}_bit;",
            range(width),
            self.expr(&shifter.input)
        )?;
        writeln!(
            f,
            "    generate for ({name}_bit = 0; {name}_bit < {width}; {name}_bit = {name}_bit + 1) begin : {name}_bits"
        )?;
        writeln!(f, "        reg {}line = 0;", range(shifter.depth))?;
        writeln!(
            f,
            "        always @(posedge {clock}) {guard}line <= {{line[{}:0], {name}_in[{name}_bit]}};",
            shifter.depth - 2
        )?;
        let target = if self.shape(net).is_empty() {
            name.to_owned()
        } else {
            format!("{name}[{name}_bit]")
        };
        writeln!(
            f,
            "        assign {target} = line[{}];\n    end endgenerate",
            self.name(address)
        )
    }

    fn memory(&self, f: &mut Formatter<'_>, net: Net, memory: &Memory) -> fmt::Result {
        let (name, depth, style) = (
            self.name(net),
            memory.depth(),
            if memory.block { "block" } else { "distributed" },
        );
        writeln!(
            f,
            "    (* ram_style = \"{style}\" *) reg {}{name}_words [0:{}];\n    integer {name}_at;",
            range(net.width),
            depth - 1
        )?;
        writeln!(
            f,
            "    initial begin\n        for ({name}_at = 0; {name}_at < {depth}; {name}_at = {name}_at + 1) {name}_words[{name}_at] = 0;"
        )?;
        for (at, &word) in memory
            .contents
            .iter()
            .enumerate()
            .filter(|word| *word.1 != 0)
        {
            writeln!(
                f,
                "        {name}_words[{at}] = {};",
                self.expr(&Expr::constant(word, net.width))
            )?;
        }
        let (clocked, read) = (
            format!(
                "always @(posedge {}) {}",
                self.name(memory.clock),
                self.guard(&memory.write)
            ),
            self.name(memory.read_address),
        );
        writeln!(
            f,
            "    end\n    {clocked}{name}_words[{}] <= {};",
            self.name(memory.write_address),
            self.expr(&memory.data)
        )?;
        if memory.block {
            writeln!(f, "    {clocked}{name} <= {name}_words[{read}];")
        } else {
            writeln!(f, "    assign {name} = {name}_words[{read}];")
        }
    }

    fn registers(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut by_clock: BTreeMap<Net, Vec<(Net, &Register)>> = BTreeMap::new();
        for signal in &self.0.signals {
            if let Driver::Register(register) = &signal.driver {
                by_clock
                    .entry(register.clock)
                    .or_default()
                    .push((signal.net, register));
            }
        }
        for (clock, registers) in by_clock {
            writeln!(f, "\n    always @(posedge {}) begin", self.name(clock))?;
            for (net, register) in registers {
                let name = self.name(net);
                let reset = match register.reset.as_flag() {
                    Some(false) => String::new(),
                    _ => format!(
                        "if ({}) {name} <= {}; else ",
                        self.expr(&register.reset),
                        literal(register.initial.into(), net.width)
                    ),
                };
                writeln!(
                    f,
                    "        {reset}{}{name} <= {};",
                    self.guard(&register.enable),
                    self.expr(&register.next)
                )?;
            }
            writeln!(f, "    end")?;
        }
        Ok(())
    }

    fn instance(&self, f: &mut Formatter<'_>, instance: &Instance) -> fmt::Result {
        let parameters: Vec<String> = instance
            .parameters
            .iter()
            .map(|(name, value)| format!(".{name}(\"{value}\")"))
            .chain(
                instance
                    .contents
                    .map(|bits| format!(".INIT(32'h{bits:08x})")),
            )
            .collect();
        let parameters = if parameters.is_empty() {
            String::new()
        } else {
            format!("#({}) ", parameters.join(", "))
        };
        let inputs = instance
            .inputs
            .iter()
            .map(|(port, value)| format!(".{port}({})", self.expr(value)));
        let ports: Vec<String> = inputs
            .chain(
                instance
                    .outputs
                    .iter()
                    .map(|(port, net)| format!(".{port}({})", self.name(*net))),
            )
            .collect();
        writeln!(
            f,
            "    {} {parameters}{} (\n        {}\n    );",
            instance.module,
            instance.name,
            ports.join(",\n        ")
        )
    }

    /// Tells Verilator's lint that the bits which nothing reads are meant to be so. Event-driven simulators must not
    /// see it: they would work the whole expression out again for each bit that changes.
    fn unused(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut read: BTreeMap<Net, Vec<bool>> = self
            .0
            .signals
            .iter()
            .map(|signal| {
                (
                    signal.net,
                    vec![signal.port == Some(Direction::Out); signal.net.width as usize],
                )
            })
            .collect();
        let mut mark = |expr: &Expr| {
            if let Expr::Bits { net, low, width } = expr {
                read.entry(*net)
                    .and_modify(|bits| bits[*low as usize..][..*width as usize].fill(true));
            }
        };
        self.0.reads().iter().for_each(|expr| expr.visit(&mut mark));
        let mut parts = Vec::new();
        for (net, bits) in read {
            let mut low = 0;
            for run in bits.chunk_by(PartialEq::eq) {
                parts.extend((!run[0]).then(|| self.expr(&net.bits(low..low + run.len() as u32))));
                low += run.len() as u32;
            }
        }
        let lines: Vec<String> = parts.chunks(6).map(|line| line.join(", ")).collect();
        if lines.is_empty() {
            Ok(())
        } else {
            writeln!(
                f,
                "\n`ifdef VERILATOR\n    wire unused = &{{1'b0, {}}};\n`endif",
                lines.join(",\n        ")
            )
        }
    }
}

impl Display for Verilog<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let module = self.0;
        module
            .summary
            .iter()
            .try_for_each(|line| writeln!(f, "// {line}"))?;
        writeln!(
            f,
            "// Written by modeweave {}; a new build overwrites it.",
            env!("CARGO_PKG_VERSION")
        )?;
        let port = |port: &Signal| {
            let attributes: String = port
                .attributes
                .iter()
                .map(|(name, value)| format!("    (* {name} = \"{value}\" *)\n"))
                .collect();
            let direction = if port.port == Some(Direction::In) {
                "input "
            } else {
                "output"
            };
            format!(
                "{attributes}    {direction} wire {}{}",
                self.shape(port.net),
                port.name
            )
        };
        let ports: Vec<String> = module.ports().map(port).collect();
        let header = format!("module {} (\n{}\n);", module.name, ports.join(",\n"));
        if module.black_box {
            let (off, on) = (
                "/* verilator lint_off UNUSED */ /* verilator lint_off UNDRIVEN */",
                "/* verilator lint_on UNUSED */ /* verilator lint_on UNDRIVEN */",
            );
            return writeln!(
                f,
                "{off}\n(* black_box *) (* blackbox *)\n{header}\nendmodule\n{on}"
            );
        }
        writeln!(f, "{header}")?;
        self.declarations(f)?;
        writeln!(f)?;
        for signal in &module.signals {
            match &signal.driver {
                Driver::Wire(value) => {
                    writeln!(f, "    assign {} = {};", signal.name, self.expr(value))?
                }
                Driver::Table {
                    address,
                    entries,
                    default,
                } => self.table(f, signal.net, *address, entries, *default)?,
                Driver::Shifter(shifter) => self.shifter(f, signal.net, shifter)?,
                Driver::Memory(memory) => self.memory(f, signal.net, memory)?,
                Driver::Pending | Driver::Input | Driver::Instance | Driver::Register(_) => {}
            }
        }
        module
            .instances
            .iter()
            .try_for_each(|instance| self.instance(f, instance))?;
        self.registers(f)?;
        self.unused(f)?;
        writeln!(f, "endmodule")
    }
}
