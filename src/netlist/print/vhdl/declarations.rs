//! The declarative part of an architecture.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::expressions::{Helper, VhdlExpressions, assigned_literal, pin_type, range};
use crate::netlist::cell::{Driver, RomEntry};
use crate::netlist::instance::Instance;
use crate::netlist::module::Module;
use crate::netlist::print::names::carrier;
use crate::netlist::print::outline::{Chapter, named_constants};
use crate::netlist::print::text::Text;
use crate::netlist::signal::Signal;

const FLAG: &str = r#"function flag(condition : boolean) return unsigned is
begin
    if condition then return "1"; else return "0"; end if;
end function;"#;
const PICK: &str =
    "function pick(condition : boolean; if_true, if_false : unsigned) return unsigned is
begin
    if condition then return if_true; else return if_false; end if;
end function;";
const COPIES: &str = "function copies(source : unsigned; count : positive) return unsigned is
    constant result : unsigned(count - 1 downto 0) := (others => source(source'left));
begin
    return result;
end function;";

pub(super) struct Declarations<'a> {
    text: &'a mut Text,
    attributes: BTreeSet<&'static str>,
}

impl<'a> Declarations<'a> {
    pub fn new(text: &'a mut Text) -> Self {
        Self {
            text,
            attributes: BTreeSet::new(),
        }
    }

    /// Declares the attribute before its first use.
    pub fn attribute(&mut self, attribute: &'static str, signal: &str, value: &str) {
        if self.attributes.insert(attribute) {
            self.text.line(format!("attribute {attribute} : string;"));
        }
        self.text.verbatim(&format!(
            "attribute {attribute} of {signal} : signal is \"{value}\";"
        ));
    }

    pub fn print(
        &mut self,
        module: &Module,
        chapters: &[Chapter<'_>],
        expressions: &VhdlExpressions<'_>,
    ) {
        for helper in expressions.helpers() {
            self.helper(helper);
        }
        for (name, constant) in named_constants(module) {
            self.text.line(format!(
                "constant {name} : unsigned{} := {};",
                range(constant.width),
                assigned_literal(constant)
            ));
        }
        for instance in module.instances().unique_by(|instance| &instance.module) {
            self.component(instance);
        }
        for chapter in chapters {
            if !chapter.signals.is_empty() {
                chapter.print_heading(self.text);
            }
            for signal in &chapter.signals {
                self.signal(signal);
            }
            for instance in &chapter.instances {
                self.carriers(instance, expressions);
            }
        }
    }

    fn helper(&mut self, helper: Helper) {
        let source = match helper {
            Helper::Flag => FLAG,
            Helper::Pick => PICK,
            Helper::Copies => COPIES,
        };
        for line in source.lines() {
            self.text.verbatim(line);
        }
    }

    fn component(&mut self, instance: &Instance) {
        let texts = instance.text_parameters().iter();
        let contents = instance
            .lut_contents()
            .map(|_| "INIT : bit_vector".to_owned());
        let generics = texts
            .map(|(name, _)| format!("{name} : string"))
            .chain(contents)
            .join("; ");
        let mut ports = Vec::new();
        for input in &instance.inputs {
            let width = input.value.width();
            ports.push(format!(
                "{} : in {}",
                input.pin.name,
                pin_type(width, input.pin.is_scalar(width))
            ));
        }
        for output in &instance.outputs {
            ports.push(format!(
                "{} : out {}",
                output.pin.name,
                pin_type(output.width, output.pin.is_scalar(output.width))
            ));
        }

        self.text.open(format!("component {}", instance.module));
        if !generics.is_empty() {
            self.text.line(format!("generic ({generics});"));
        }
        self.text.open("port (");
        self.text.list(ports, ";");
        self.text.close(");");
        self.text.close("end component;");
    }

    fn carriers(&mut self, instance: &Instance, expressions: &VhdlExpressions<'_>) {
        for input in instance
            .inputs
            .iter()
            .filter(|input| expressions.direct(input).is_none())
        {
            let width = input.value.width();
            self.text.line(format!(
                "signal {} : {};",
                carrier(instance, input),
                pin_type(width, input.pin.is_scalar(width))
            ));
        }
    }

    fn signal(&mut self, signal: &Signal) {
        let name = &signal.name;
        self.storage(signal);
        let initial = match &signal.driver {
            Driver::Register(register) => register.initial,
            _ => 0,
        };
        let kind = match signal.driver {
            Driver::Instance => pin_type(signal.net.width, signal.is_scalar()),
            _ => format!(
                "unsigned{} := {}",
                range(signal.net.width),
                assigned_literal(signal.literal(initial))
            ),
        };
        self.text.commented(
            format!("signal {name} : {kind};"),
            signal.comment.as_deref(),
        );
        match &signal.driver {
            Driver::Register(register) if register.is_crossing => {
                self.attribute("ASYNC_REG", name, "TRUE")
            }
            Driver::Register(register) if register.next.is_product() => {
                self.attribute("use_dsp", name, "yes")
            }
            _ => {}
        }
    }

    /// The array behind a shift register, a memory or a table.
    fn storage(&mut self, signal: &Signal) {
        let name = &signal.name;
        match &signal.driver {
            Driver::Shifter(shifter) => {
                self.array_type(signal, shifter.depth.into());
                self.text.line(format!(
                    "signal {name}_line : {name}_type := (others => (others => '0'));"
                ));
            }
            Driver::Memory(memory) => {
                let words = (0..)
                    .zip(&memory.contents)
                    .map(|(address, &value)| RomEntry { address, value });
                self.array_type(signal, memory.depth());
                self.words("signal", signal, words.filter(|word| word.value != 0), 0);
                self.attribute(
                    "ram_style",
                    &format!("{name}_words"),
                    &memory.style.to_string(),
                );
            }
            Driver::Rom(table) => {
                self.array_type(signal, 1_u64 << table.address.width());
                self.words(
                    "constant",
                    signal,
                    table.entries.iter().copied(),
                    table.default,
                );
            }
            _ => {}
        }
    }

    fn array_type(&mut self, signal: &Signal, length: u64) {
        self.text.line(format!(
            "type {}_type is array (0 to {}) of unsigned{};",
            signal.name,
            length - 1,
            range(signal.net.width)
        ));
    }

    fn words(
        &mut self,
        class: &str,
        signal: &Signal,
        entries: impl Iterator<Item = RomEntry>,
        others: i128,
    ) {
        let name = &signal.name;
        self.text
            .open(format!("{class} {name}_words : {name}_type := ("));
        for RomEntry { address, value } in entries {
            self.text.line(format!(
                "{address} => {},",
                assigned_literal(signal.literal(value))
            ));
        }
        self.text.line(format!(
            "others => {}",
            assigned_literal(signal.literal(others))
        ));
        self.text.close(");");
    }
}
