//! Array literals of C, Verilog, VHDL, Python, JSON and MATLAB. Every innermost list of numbers is a set.

use super::{Hints, Tap, TapSet, grid, tap, twos_complement, without_denominators};
use crate::error::{Result, quoted};
use crate::input::text::{Decimal, Source};

/// Conversions around a single value, which is their first argument.
const WRAPPERS: [&str; 6] = [
    "to_signed",
    "conv_signed",
    "conv_std_logic_vector",
    "std_logic_vector",
    "np.float64",
    "np.int64",
];

pub(super) fn read(original: &Source, hints: Hints) -> Result<Option<Vec<TapSet>>> {
    let vhdl = original.text.contains(":=");
    let source = original.without_comments(if vhdl {
        &["--"]
    } else {
        &["//", "#", "%", "..."]
    });
    let (openers, closers): (&[char], &[char]) = if vhdl {
        (&['('], &[')'])
    } else {
        (&['{', '['], &['}', ']'])
    };
    let source = if vhdl {
        unwrapped(&source)
    } else {
        unwrapped(&without_dimensions(&source))
    };
    let text = source.text.as_str();
    let mut sets = Vec::new();
    let (mut open, mut statement, mut assigned): (Option<usize>, usize, bool) = (None, 0, !vhdl);
    let mut depth = 0_usize;
    for (at, c) in text.char_indices() {
        if vhdl && text[at..].starts_with(":=") {
            assigned = true;
        } else if openers.contains(&c) {
            (open, depth) = (Some(at), depth + 1);
        } else if closers.contains(&c) {
            depth = depth.saturating_sub(1);
            let Some(start) = open.take().filter(|_| assigned) else {
                continue;
            };
            let body = &text[start + 1..at];
            let head = text[statement..start].trim_end();
            let is_literal =
                head.is_empty() || head.ends_with(['=', '(', '[', '{', ',', ':', '\'']);
            if is_literal && starts_with_number(body) {
                let rows = read_rows(original, &source, body, hints, c == ']')?;
                let found = if rows.len() > 1 {
                    grid::orient(rows, hints.layout)
                        .map_err(|error| error.at(original.place(start)))?
                } else {
                    rows
                };
                let name = (found.len() == 1).then(|| name_in(head, vhdl)).flatten();
                sets.extend(found.into_iter().map(|taps| TapSet {
                    name: name.clone(),
                    taps,
                }));
            } else if is_literal
                && body.split(',').skip(1).any(starts_with_number)
                && !body.contains(';')
            {
                return Err(original
                    .error(
                        start + 1,
                        format!(
                            "{} is not a number",
                            quoted(body.split(',').next().unwrap_or("").trim())
                        ),
                    )
                    .help("write every tap as a plain number"));
            }
            statement = if vhdl { statement } else { at + 1 };
        } else if c == ';' && (vhdl || open.is_none()) {
            (statement, assigned) = (at + 1, !vhdl);
        }
    }
    if let Some(start) = open
        .filter(|&start| starts_with_number(&text[start + 1..]))
        .or((depth > 0 && !sets.is_empty()).then_some(text.len()))
    {
        return Err(original
            .error(start, "this list is never closed")
            .help("add the closing bracket, and check that no taps are missing"));
    }
    if sets.is_empty() {
        Ok(None)
    } else {
        without_denominators(original, sets).map(Some)
    }
}

fn starts_with_number(body: &str) -> bool {
    let word = body
        .trim_start()
        .trim_start_matches(['-', '+', '(', ' ', '\u{2013}', '.']);
    word.starts_with(|c: char| c.is_ascii_digit() || c == '"' && word[1..].starts_with(['0', '1']))
        || word.to_ascii_lowercase().starts_with("x\"")
}

/// The identifier that is assigned to.
fn name_in(head: &str, vhdl: bool) -> Option<String> {
    let target = if vhdl {
        head.split(':').next()?
    } else {
        head.rsplit_once(['=', ':'])?.0
    };
    target
        .split(|c: char| !c.is_alphanumeric() && c != '_')
        .rfind(|word| !word.is_empty())
        .map(str::to_owned)
}

/// Blanks `[5]` after a name, which is a length or an index and not a filter.
fn without_dimensions(source: &Source) -> Source {
    let text = &source.text;
    let dimension = |(at, _): (usize, &str)| {
        let before = text[..at].trim_end_matches([' ', '\t']);
        let end = at + text[at..].bytes().take(80).position(|byte| byte == b']')?;
        (before.ends_with(|c: char| c.is_alphanumeric() || c == '_' || c == ']')
            && !text[at..end].contains([',', '\n']))
        .then_some(at..end + 1)
    };
    source.blanked(
        text.match_indices('[')
            .filter_map(dimension)
            .collect::<Vec<_>>(),
    )
}

/// Reduces `to_signed(-5, 16)` to `-5`.
fn unwrapped(source: &Source) -> Source {
    let unwrap = |source: Source, wrapper: &&str| {
        let lower = source.text.to_ascii_lowercase();
        let around = |(at, _): (usize, &str)| {
            let open = at
                + wrapper.len()
                + lower[at + wrapper.len()..]
                    .bytes()
                    .take(3)
                    .position(|byte| byte == b'(')?;
            let close = open
                + lower[open..]
                    .bytes()
                    .take(200)
                    .position(|byte| byte == b')')?;
            let inside = &lower[open..close];
            (!inside.contains("downto")).then(|| {
                [
                    at..open + 1,
                    inside.find(',').map_or(close, |comma| open + comma)..close + 1,
                ]
            })
        };
        source.blanked(
            lower
                .match_indices(*wrapper)
                .filter_map(around)
                .flatten()
                .collect::<Vec<_>>(),
        )
    };
    WRAPPERS.iter().fold(source.clone(), unwrap)
}

/// In square brackets, white space parts values too, and `;` parts rows.
fn read_rows(
    original: &Source,
    source: &Source,
    body: &str,
    hints: Hints,
    square: bool,
) -> Result<Vec<Vec<Tap>>> {
    let read_row = |row: &str| {
        let items: Vec<&str> = row.trim_end().trim_end_matches(',').split(',').collect();
        let mut taps = Vec::new();
        for item in items {
            let item = match item.split_once("=>") {
                Some((index, value)) if index.trim().parse() == Ok(taps.len()) => value,
                _ => item,
            };
            let parts: Vec<&str> = if square && !item.trim().is_empty() {
                item.split_whitespace().collect()
            } else {
                vec![item.trim()]
            };
            for part in parts {
                taps.push(literal(original, part, source.offset_of(part), hints)?);
            }
        }
        Ok(taps)
    };
    body.split(';')
        .filter(|row| !row.trim().is_empty())
        .map(read_row)
        .collect()
}

fn literal(source: &Source, text: &str, offset: usize, hints: Hints) -> Result<Tap> {
    let lower = text.to_ascii_lowercase().replace(['_', ' '], "");
    let unsigned = lower.trim_start_matches(['-', '+']);
    let signed = |tap: Tap| Tap {
        value: if lower.starts_with('-') {
            -tap.value
        } else {
            tap.value
        },
        ..tap
    };
    if let Some(digits) = unsigned.strip_prefix("0x") {
        let width = if lower.starts_with('-') {
            Some(49)
        } else {
            hints.width
        };
        return twos_complement(
            source,
            digits.trim_end_matches(['u', 'l']),
            offset,
            16,
            width,
        )
        .map(signed);
    }
    // A bit string is as wide as it is written.
    if let Some((base, digits)) = unsigned
        .strip_suffix('"')
        .and_then(|rest| rest.split_once('"'))
    {
        let radix: u32 = if base == "x" { 16 } else { 2 };
        return twos_complement(
            source,
            digits,
            offset,
            radix,
            hints
                .width
                .or(Some((digits.len() as u32 * radix.ilog2()).clamp(1, 49))),
        );
    }
    if let Some((width, rest)) = unsigned.split_once('\'').and_then(|(width, rest)| {
        Some((
            width.parse::<u32>().ok()?.clamp(1, 49),
            rest.trim_start_matches('s'),
        ))
    }) {
        return match rest.split_at_checked(1) {
            Some(("h", digits)) => twos_complement(source, digits, offset, 16, Some(width)),
            Some(("b", digits)) => twos_complement(source, digits, offset, 2, Some(width)),
            _ => tap(source, rest.trim_start_matches('d'), offset, Decimal::Point),
        }
        .map(signed);
    }
    if unsigned.len() > 1
        && unsigned.starts_with('0')
        && unsigned.bytes().all(|byte| byte.is_ascii_digit())
        && !unsigned.trim_start_matches('0').is_empty()
    {
        return Err(source
            .error(
                offset,
                format!(
                    "{} may be octal, or the end of a number with a decimal comma",
                    quoted(text)
                ),
            )
            .help("drop the leading zero, or write decimals with a point"));
    }
    let plain = text.replace('_', "");
    let plain = plain
        .strip_prefix(['-', '+'])
        .map_or(plain.clone(), |rest| {
            format!("{}{}", &plain[..1], rest.trim_start())
        });
    tap(
        source,
        if plain.contains(char::is_whitespace) {
            "?"
        } else {
            plain.trim_end_matches(['f', 'F', 'l', 'L', 'u', 'U'])
        },
        offset,
        Decimal::Point,
    )
    .map_err(|_| {
        tap(source, text, offset, Decimal::Comma)
            .err()
            .unwrap_or_else(|| {
                source
                    .error(offset, "a comma is missing here")
                    .help("put one between the values")
            })
    })
}
