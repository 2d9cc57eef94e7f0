//! A list's values as taps. Whether the top bit of a word is a sign is settled for the whole list.

use itertools::Itertools;

use super::value::{Form, Number, Value};
use crate::input::taps::numeral::{no_width, open_sign, too_wide};
use crate::input::taps::set::{Fault, Tap};
use crate::input::taps::shape::{Unsigned, with_sign};
use crate::units::Bits;

pub(super) struct Words {
    /// The user's, which overrules that of the literals.
    pub stated_width: Option<Bits>,
    pub are_declared_signed: bool,
}

impl Words {
    /// The values that are known, and the first fault.
    pub fn taps(&self, values: &[Value]) -> (Vec<Tap>, Option<Fault>) {
        let numbers = values.iter().filter_map(Value::number).collect_vec();
        let unknown = values.iter().find_map(|value| match value {
            Value::Unknown(fault) => Some(Fault::clone(fault)),
            _ => None,
        });
        let unsigned = numbers.iter().map(|number| number.value).collect_vec();
        let widest = numbers.iter().filter_map(|number| number.width()).max();
        let all = widest.map(|width| Unsigned {
            values: &unsigned,
            width,
        });
        let decimals_wrap = all.as_ref().is_some_and(Unsigned::looks_signed);

        let mut fault = unknown.or_else(|| self.doubtful_sign(&numbers, &all?));
        let mut taps = Vec::new();
        for &number in &numbers {
            let value = self
                .value_of(number, decimals_wrap)
                .unwrap_or_else(|found| {
                    fault.get_or_insert(found);
                    number.value
                });
            let written_real = number.form == Form::Real;
            taps.push(Tap {
                value,
                imaginary: number.imaginary,
                offset: number.offset,
                written_real,
            });
        }
        (taps, fault)
    }

    fn doubtful_sign(&self, numbers: &[Number], all: &Unsigned<'_>) -> Option<Fault> {
        let is_open = self.stated_width.is_none() && !self.are_declared_signed;
        let negative = numbers
            .iter()
            .find(|number| number.signed() < number.value)?;
        (is_open && all.looks_unsigned()).then(|| Fault {
            offset: negative.offset,
            error: open_sign(negative.value, all.width),
        })
    }

    fn value_of(&self, number: Number, decimals_wrap: bool) -> Result<f64, Fault> {
        let fault = |error| Fault {
            offset: number.offset,
            error,
        };
        let shown = || format!("{:#x}", number.value as u64);
        match (number.form, self.stated_width) {
            (Form::Word(_) | Form::Sized(_), Some(width)) => {
                let half = 2_f64.powi(width.0 as i32 - 1);
                if number.value < 2.0 * half {
                    Ok(with_sign(number.value, width))
                } else if (-half..0.0).contains(&number.signed()) {
                    // Its sign is extended beyond the width.
                    Ok(number.signed())
                } else {
                    Err(fault(too_wide(&shown(), width)))
                }
            }
            (Form::Word(None), None) if number.value != 0.0 => Err(fault(no_width())),
            (Form::Sized(width), _) if decimals_wrap => Ok(with_sign(number.value, width)),
            // The hardware has a negative tap, but its author may have meant what is written.
            (Form::Sized(width), _)
                if self.are_declared_signed && with_sign(number.value, width) < 0.0 =>
            {
                Err(fault(open_sign(number.value, width)))
            }
            _ => Ok(number.signed()),
        }
    }
}
