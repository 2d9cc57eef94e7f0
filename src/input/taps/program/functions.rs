//! The operators, casts and functions that a constant may go through.

use itertools::Itertools;

use super::language::Language;
use super::value::{Form, List, ListKind, Number, Value};
use crate::input::taps::numeral::WIDEST_WORD;
use crate::input::taps::set::Fault;
use crate::input::text::MAX_WORDS;
use crate::units::Bits;

/// These design a filter, so that their arguments are not one.
const DESIGNERS: &str = "fir1 fir2 firpm firpmord cfirpm firls firgr fircls fircls1 firceqrip \
    firhalfband firnyquist firrcos rcosdesign rcosine rcosfir gaussdesign intfilt sgolay \
    kaiserord designfilt designmultiratefir designlowpassfir remez remezord firwin firwin2 \
    savgol_coeffs low_pass high_pass band_pass root_raised_cosine rrcosfilter sinc";
const IIR_DESIGNERS: &str = "butter cheby1 cheby2 ellip besself iirfilter iirdesign iirnotch iirpeak \
    yulewalk";
/// These change the type of their first argument, and keep its value.
const CONVERSIONS: &str = "signed $signed unsigned $unsigned std_logic_vector std_ulogic_vector \
    to_stdlogicvector to_slv resize to_integer conv_integer to_sfixed to_ufixed fi sfi list tuple \
    to_unsigned conv_unsigned vecinit";
const ARRAY_MAKERS: &str = "array asarray tensor float32array float64array";
/// These take a value and a width.
const WORD_MAKERS: &str = "to_signed conv_signed conv_std_logic_vector";
const REAL_TYPES: &str = "float double single real float32 float64 float32_t float64_t f32 f64";
const INTEGER_TYPES: &str = "int long integer";
const SIZED_TYPES: [(&str, u32); 3] = [
    ("int8_t int8 q7_t i8 s8", 8),
    ("short int16_t uint16_t int16 q15_t i16 s16 fract16", 16),
    ("int32_t int32 q31_t i32 s32 fract32", 32),
];

fn is_among(name: &str, list: &str) -> bool {
    list.split(' ')
        .any(|known| known.eq_ignore_ascii_case(name))
}

pub(super) fn is_iir_designer(name: &str) -> bool {
    is_among(name, IIR_DESIGNERS)
}

pub(super) fn is_designer(name: &str) -> bool {
    is_among(name, DESIGNERS)
}

fn width_of_type(name: &str) -> Option<Bits> {
    let found = SIZED_TYPES.iter().find(|(names, _)| is_among(name, names));
    found.map(|&(_, width)| Bits(width))
}

/// To the type that these words spell. One that we do not know changes nothing.
pub(super) fn cast(value: Value, type_words: &[&str], language: Language) -> Value {
    let has = |list| type_words.iter().any(|word| is_among(word, list));
    let width = type_words.iter().find_map(|word| width_of_type(word));
    if has(REAL_TYPES) {
        // A script's numbers are all real, and still mostly meant as integers.
        let as_real = |number: Number| Value::Number(number.with(number.signed(), Form::Real));
        return if language.is_script() {
            value
        } else {
            value.map(&as_real)
        };
    }
    if width.is_none() && !has(INTEGER_TYPES) {
        return value;
    }
    let to_whole = match language {
        Language::C | Language::Python | Language::Plain => f64::trunc,
        Language::Verilog | Language::Vhdl | Language::Matlab => f64::round,
    };
    value.map(&|number| {
        Value::Number(match (number.form, width) {
            (Form::Real, _) => number.changed(to_whole, Form::Whole),
            (_, Some(width)) => as_word(number, width),
            _ => number,
        })
    })
}

/// Gives digits that have no width that of their type.
pub(super) fn as_word(number: Number, width: Bits) -> Number {
    let fits =
        (Bits::ONE..=WIDEST_WORD).contains(&width) && number.value < 2_f64.powi(width.0 as i32);
    match number.form {
        Form::Word(None) if fits => number.with(number.value, Form::Word(Some(width))),
        _ => number,
    }
}

/// `None` for a function that we do not know.
pub(super) fn call(name: &str, arguments: &[Value], language: Language) -> Option<Value> {
    let name = name.to_lowercase();
    let first = arguments.first()?.clone();
    let each = |function: fn(f64) -> f64| {
        let change = |number: Number| Value::Number(number.changed(function, Form::Whole));
        (arguments.len() == 1).then(|| first.clone().map(&change))
    };
    match (name.as_str(), arguments) {
        ("round" | "around" | "rint", _) if language == Language::Python => {
            each(f64::round_ties_even)
        }
        ("round" | "roundf" | "lround" | "lroundf", _) => each(f64::round),
        ("floor" | "floorf" | "$floor", _) => each(f64::floor),
        ("ceil" | "ceilf" | "$ceil", _) => each(f64::ceil),
        ("fix" | "trunc" | "$rtoi", _) => each(f64::trunc),
        ("sum", [Value::List(list)]) => {
            let add = |sum, item| apply("+", sum, item, language);
            list.items.iter().cloned().reduce(add)
        }
        ("fraction", [over, under]) => Some(apply("/", over.clone(), under.clone(), language)),
        ("pow", [base, power]) => Some(apply("**", base.clone(), power.clone(), language)),
        // Python's `array('f', values)` has its type first.
        ("array", [Value::Unknown(_), values @ Value::List(_)]) => Some(values.clone()),
        (_, [Value::List(list), ..]) if is_among(&name, ARRAY_MAKERS) => Some(as_array(list)),
        (_, [_, width]) if is_among(&name, WORD_MAKERS) => Some(match width.index() {
            Some(width) => first.map(&|number| Value::Number(as_word(number, Bits(width as u32)))),
            None => first,
        }),
        (_, [Value::Number(number), _, _, ..])
            if language == Language::Plain && is_container(&name) =>
        {
            Some(Value::List(List {
                items: arguments.to_vec(),
                kind: ListKind::Array,
                origin: number.offset,
            }))
        }
        _ if is_among(&name, CONVERSIONS) => Some(first),
        (_, [_]) if is_type(&name) => Some(cast(first, &[&name], language)),
        _ => None,
    }
}

/// Scala's and Kotlin's, whose arguments are the items.
fn is_container(name: &str) -> bool {
    is_among(name, "seq list vector array") || name.ends_with("arrayof")
}

fn is_type(name: &str) -> bool {
    is_among(name, REAL_TYPES)
        || is_among(name, INTEGER_TYPES)
        || width_of_type(name).is_some()
        || name.ends_with("_t")
}

fn as_array(list: &List) -> Value {
    Value::List(List {
        kind: ListKind::Array,
        ..list.clone()
    })
}

/// How tightly an operator binds; `None` for a token that is none.
pub(super) fn precedence(operator: &str, language: Language) -> Option<u8> {
    match operator {
        "==" | "<" | ">" | "<=" | ">=" => Some(1),
        "<<" | ">>" | "<<<" | ">>>" => Some(2),
        "+" | "-" => Some(3),
        "&" if language == Language::Vhdl => Some(3),
        "*" | "/" | "//" | ".*" | "./" => Some(PRODUCT),
        "^" if language.needs_no_commas() => Some(PRODUCT + 1),
        "**" | ".^" => Some(PRODUCT + 1),
        _ => None,
    }
}

pub(super) const PRODUCT: u8 = 4;

pub(super) fn apply(operator: &str, left: Value, right: Value, language: Language) -> Value {
    let each = |left, right| arithmetic(operator, left, right, language);
    let goes_item_by_item = !matches!(operator, "&" | "==" | "<" | ">" | "<=" | ">=");
    let is_array = |list: &List| list.kind != ListKind::Sequence && goes_item_by_item;
    match (left, right) {
        (unknown @ Value::Unknown(_), _) | (_, unknown @ Value::Unknown(_)) => unknown,
        (Value::Number(high), Value::Number(low)) if operator == "&" => joined(high, low),
        (Value::Number(left), Value::Number(right)) => each(left, right),
        (Value::List(list), Value::Number(right)) if is_array(&list) => {
            Value::List(list).map(&|left| each(left, right))
        }
        (Value::Number(left), Value::List(list)) if is_array(&list) => {
            let in_place = |right: Number| {
                each(
                    Number {
                        offset: right.offset,
                        ..left
                    },
                    right,
                )
            };
            Value::List(list).map(&in_place)
        }
        (Value::List(list), Value::Number(times)) | (Value::Number(times), Value::List(list))
            if operator == "*" && times.form == Form::Whole =>
        {
            repeated(list, times.value as usize)
        }
        (Value::List(mut left), Value::List(right))
            if operator == "+" && !is_array(&left) && !is_array(&right) =>
        {
            left.items.extend(right.items);
            Value::List(left)
        }
        (Value::List(list), _) | (_, Value::List(list)) => {
            Value::computed(list.origin, "what becomes of this list")
        }
    }
}

/// VHDL's `"11" & x"fd"`.
fn joined(high: Number, low: Number) -> Value {
    match (high.width(), low.width()) {
        (Some(upper), Some(lower)) if upper + lower <= WIDEST_WORD => {
            let value = high.value * libm::exp2(lower.0.into()) + low.value;
            Value::Number(high.with(value, Form::Word(Some(upper + lower))))
        }
        _ => Value::computed(high.offset, "this word"),
    }
}

fn repeated(list: List, times: usize) -> Value {
    let length = list.items.len().saturating_mul(times);
    if length > MAX_WORDS || list.items.iter().any(|item| item.list().is_some()) {
        return Value::computed(list.origin, "this repeated list");
    }
    let items = list
        .items
        .iter()
        .cycle()
        .take(length)
        .cloned()
        .collect_vec();
    Value::List(List { items, ..list })
}

fn complex_arithmetic(operator: &str, left: Number, right: Number, are_whole: bool) -> Value {
    let (a, b) = (left.signed(), left.imaginary);
    let (c, d) = (right.signed(), right.imaginary);
    let parts = match operator.trim_start_matches('.') {
        "+" => Some((a + c, b + d)),
        "-" => Some((a - c, b - d)),
        "*" => Some((a * c - b * d, a * d + b * c)),
        "/" if d == 0.0 => Some((a / c, b / c)),
        _ => None,
    };
    let Some((value, imaginary)) = parts.filter(|(x, y)| x.is_finite() && y.is_finite()) else {
        return Value::computed(left.offset, "this complex number");
    };
    let is_whole = are_whole && value.fract() == 0.0 && imaginary.fract() == 0.0;
    let form = if is_whole { Form::Whole } else { Form::Real };
    Value::Number(Number {
        value,
        imaginary,
        form,
        ..left
    })
}

fn arithmetic(operator: &str, left: Number, right: Number, language: Language) -> Value {
    let are_whole = left.form != Form::Real && right.form != Form::Real;
    if left.imaginary != 0.0 || right.imaginary != 0.0 {
        return complex_arithmetic(operator, left, right, are_whole);
    }
    let (x, y) = (left.signed(), right.signed());
    let value = match operator.trim_start_matches('.') {
        "+" => x + y,
        "-" => x - y,
        "*" => x * y,
        "/" if are_whole && !language.is_script() => (x / y).trunc(),
        "/" => x / y,
        "//" => (x / y).floor(),
        "<<" | "<<<" => x * libm::exp2(y),
        ">>" | ">>>" => (x / libm::exp2(y)).floor(),
        "**" | "^" => libm::pow(x, y),
        "==" => (x == y).into(),
        "<" => (x < y).into(),
        ">" => (x > y).into(),
        "<=" => (x <= y).into(),
        _ => (x >= y).into(),
    };
    if !value.is_finite() {
        let cause = "this does not come to a finite number";
        return Fault::new(left.offset, cause, "check what it is divided by").into();
    }
    let is_whole = are_whole && value.fract() == 0.0;
    Value::Number(left.with(value, if is_whole { Form::Whole } else { Form::Real }))
}
