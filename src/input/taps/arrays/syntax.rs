//! How a language writes its lists, and what to blank so that only lists of values remain.

use std::ops::Range;

use crate::input::text::Source;

/// Conversions around a single value, which is their first argument.
const CONVERSIONS: [&str; 6] = [
    "to_signed",
    "conv_signed",
    "conv_std_logic_vector",
    "std_logic_vector",
    "np.float64",
    "np.int64",
];

// How far a bracket is sought, in bytes. The bounds keep the search linear in the file's length.
const DIMENSION_REACH: usize = 80;
const ARGUMENTS_REACH: usize = 200;
const NAME_TO_ARGUMENTS: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Syntax {
    /// Lists stand in `( )`, after a `:=`.
    Vhdl,
    /// Every other language: lists stand in `{ }` or `[ ]`.
    Brackets,
}

impl Syntax {
    pub fn of(source: &Source) -> Self {
        if source.text.contains(":=") {
            Self::Vhdl
        } else {
            Self::Brackets
        }
    }

    pub fn opens_list(self, character: char) -> bool {
        match self {
            Self::Vhdl => character == '(',
            Self::Brackets => matches!(character, '{' | '['),
        }
    }

    pub fn closes_list(self, character: char) -> bool {
        match self {
            Self::Vhdl => character == ')',
            Self::Brackets => matches!(character, '}' | ']'),
        }
    }

    /// The source without its comments, dimensions and conversions. Offsets stay true.
    pub fn code_of(self, source: &Source) -> Source {
        let mut code = match self {
            Self::Vhdl => source.without_comments(&["--"]),
            Self::Brackets => {
                without_dimensions(&source.without_comments(&["//", "#", "%", "..."]))
            }
        };
        for conversion in CONVERSIONS {
            code = without_conversion(&code, conversion);
        }
        code
    }

    /// The identifier that is assigned to, in the text that leads up to a list.
    pub fn name_in(self, head: &str) -> Option<String> {
        let target = match self {
            Self::Vhdl => head.split(':').next()?,
            Self::Brackets => &head[..head.rfind(['=', ':'])?],
        };
        let mut words = target.split(|c: char| !is_of_identifier(c));
        words.rfind(|word| !word.is_empty()).map(str::to_owned)
    }
}

fn is_of_identifier(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The offset of `wanted`, if it stands within `reach` bytes of `from`.
fn find_near(text: &str, from: usize, wanted: u8, reach: usize) -> Option<usize> {
    let mut near = text[from..].bytes().take(reach);
    Some(from + near.position(|byte| byte == wanted)?)
}

/// Blanks `[5]` after a name, which is a length or an index and not a filter.
fn without_dimensions(code: &Source) -> Source {
    let brackets = code.text.match_indices('[');
    code.blanked(brackets.filter_map(|(open, _)| dimension_at(&code.text, open)))
}

fn dimension_at(text: &str, open: usize) -> Option<Range<usize>> {
    let close = find_near(text, open, b']', DIMENSION_REACH)?;
    let before = text[..open].trim_end_matches([' ', '\t']);
    let follows_name = before.ends_with(|c| is_of_identifier(c) || c == ']');
    let is_single = !text[open..close].contains([',', '\n']);
    (follows_name && is_single).then_some(open..close + 1)
}

/// Reduces `to_signed(-5, 16)` to `-5`.
fn without_conversion(code: &Source, name: &str) -> Source {
    let lowered = code.text.to_ascii_lowercase();
    let names = lowered
        .match_indices(name)
        .map(|(start, _)| start..start + name.len());
    code.blanked(
        names
            .filter_map(|name| around_value(&lowered, name))
            .flatten(),
    )
}

/// The two parts of a call that stand before and after its first argument.
fn around_value(text: &str, name: Range<usize>) -> Option<[Range<usize>; 2]> {
    let open = find_near(text, name.end, b'(', NAME_TO_ARGUMENTS)?;
    let close = find_near(text, open, b')', ARGUMENTS_REACH)?;
    let arguments = &text[open..close];
    // `std_logic_vector(15 downto 0)` is a type.
    if arguments.contains("downto") {
        return None;
    }
    let value_end = arguments.find(',').map_or(close, |comma| open + comma);
    Some([name.start..open + 1, value_end..close + 1])
}
