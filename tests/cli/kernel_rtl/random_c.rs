//! Random C expressions, which have no undefined behaviour once signed overflow wraps.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;

const TYPES: [&str; 9] = [
    "int8_t", "uint8_t", "int16_t", "uint16_t", "int32_t", "uint32_t", "int64_t", "uint64_t",
    "_Bool",
];

/// Its expressions use the variables `a`, `b`, `c`, `s` and `t`.
pub struct RandomC(pub Xoshiro256PlusPlus);

impl RandomC {
    pub fn integer_type(&mut self) -> &'static str {
        self.one_of(&TYPES)
    }

    pub fn expression(&mut self, depth: u32) -> String {
        if depth == 0 {
            return self.leaf();
        }
        let first = self.operand(depth);
        let second = self.operand(depth);
        let third = self.operand(depth);
        match self.0.random_range(0..12) {
            0 => format!("(({}){first})", self.integer_type()),
            1 => format!("({} {first})", self.one_of(&["-", "~", "!"])),
            2 => format!("({first} ? {second} : {third})"),
            3 => self.shift(&first, &second),
            4 => self.division(&first, &second),
            5 => {
                let test = self.one_of(&["<", "<=", ">", ">=", "==", "!=", "&&", "||"]);
                format!("({first} {test} {second})")
            }
            6 => format!("({first} {} {second})", self.one_of(&["&", "|", "^"])),
            _ => format!("({first} {} {second})", self.one_of(&["+", "-", "*"])),
        }
    }

    fn one_of<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices.choose(&mut self.0).unwrap()
    }

    fn leaf(&mut self) -> String {
        let number = self.0.random::<i32>() >> self.0.random_range(1..32);
        let constant = format!("({number}{})", self.one_of(&["", "u", "L"]));
        let leaves = ["a", "b", "c", "s", "t", &constant, &constant];
        self.one_of(&leaves).to_owned()
    }

    fn operand(&mut self, depth: u32) -> String {
        let shallower_by = self.0.random_range(1..=depth.min(2));
        self.expression(depth - shallower_by)
    }

    /// By less than the width of an `int`.
    fn shift(&mut self, value: &str, distance: &str) -> String {
        let operator = self.one_of(&["<<", ">>"]);
        let variable = format!("({distance} & 15)");
        format!("({value} {operator} {})", self.one_of(&[&variable, "9"]))
    }

    /// Never by 0 or -1.
    fn division(&mut self, dividend: &str, divisor: &str) -> String {
        let operator = self.one_of(&["/", "%"]);
        let variable = format!("(({divisor} & 255) + 1)");
        let divisor = self.one_of(&[&variable, "10", "-7", "16"]);
        format!("({dividend} {operator} {divisor})")
    }
}
