//! Xilinx `.coe` (UG896, PG149): `keyword = value;`, where all that follows a `;` on its line is a comment.

use super::{Hints, TapSet, tap, twos_complement, words};
use crate::error::{Result, quoted};
use crate::input::text::{Decimal, Source};

const DATA: [&str; 2] = ["coefdata", "memory_initialization_vector"];
const RADIX: [&str; 2] = ["radix", "memory_initialization_radix"];

/// Each keyword in lower case, and its value.
fn statements(source: &Source) -> Vec<(String, &str)> {
    let parts: Vec<&str> = source.text.split('=').collect();
    let keyword_start = |part: &str| {
        part.trim_end()
            .trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_')
            .len()
    };
    let statement = |index: usize| {
        let (before, after) = (parts[index - 1], parts[index]);
        let end = if index + 1 < parts.len() {
            keyword_start(after)
        } else {
            after.len()
        };
        (
            before[keyword_start(before)..].trim().to_lowercase(),
            after[..end].trim(),
        )
    };
    (1..parts.len()).map(statement).collect()
}

pub(super) fn read(original: &Source, hints: Hints) -> Result<Option<Vec<TapSet>>> {
    let lower = original.text.to_ascii_lowercase();
    if !DATA.iter().any(|keyword| lower.contains(keyword))
        || lower.contains(['{', '[']) && !lower.contains("radix")
    {
        return Ok(None);
    }
    // People also write a second statement after the `;`, where the vendor's tool would not see it.
    let comment = |(offset, line): (usize, &str)| {
        let mut from = 0;
        loop {
            let semicolon = from + line[from..].find([';', '#'])?;
            let next = line[semicolon + 1..]
                .split('=')
                .next()
                .unwrap_or("")
                .trim()
                .to_lowercase();
            let keyword = DATA.iter().chain(&RADIX).any(|known| *known == next)
                || next == "coefficient_width";
            if !(keyword && lower.match_indices(&next).nth(1).is_none())
                || line[..semicolon].trim().is_empty()
            {
                return Some(offset + semicolon..offset + line.len());
            }
            from = semicolon + 1;
        }
    };
    let comments: Vec<_> = original.lines().filter_map(comment).collect();
    let source = original.blanked(comments.iter().cloned());
    let statements = statements(&source);
    let value_of = |names: &[&str]| {
        let mut found = statements
            .iter()
            .filter(|statement| names.contains(&statement.0.as_str()))
            .map(|statement| statement.1.trim_end_matches([';', ' ']));
        match (found.next(), found.next()) {
            (_, Some(again)) => Err(original
                .error(
                    source.offset_of(again),
                    format!("`{}` is given twice", names[0]),
                )
                .help("remove one; further sets simply follow the first")),
            (first, None) => Ok(first),
        }
    };
    let Some(data) = value_of(&DATA)? else {
        return Ok(None);
    };
    let radix = match value_of(&RADIX)? {
        Some(radix @ ("2" | "10" | "16")) => radix.parse().unwrap_or(10),
        Some(other) => {
            return Err(original
                .error(
                    source.offset_of(other),
                    format!("the radix cannot be {}", quoted(other)),
                )
                .help("write `radix = 2;`, 10 or 16; a width goes in `coefficient_width`"));
        }
        None => {
            return Err(original
                .error(0, "no radix is stated")
                .help("start the file with `radix = 10;`"));
        }
    };
    let stated_width = |text: &str| {
        text.parse()
            .ok()
            .filter(|width| (1..=49).contains(width))
            .ok_or_else(|| {
                original
                    .error(
                        source.offset_of(text),
                        format!("the width cannot be {}", quoted(text)),
                    )
                    .help("write 1 to 49")
            })
    };
    let width = value_of(&["coefficient_width", "coef_width"])?
        .map(stated_width)
        .transpose()?
        .or(hints.width);

    let (start, end) = (source.offset_of(data), source.offset_of(data) + data.len());
    let closes = |comment: &&std::ops::Range<usize>| {
        (start..end).contains(&comment.start)
            && original.text[comment.start..].starts_with(';')
            && !source.text[..comment.start]
                .rsplit('\n')
                .next()
                .unwrap_or("")
                .trim()
                .is_empty()
    };
    let hides_values = |comment: &&std::ops::Range<usize>| {
        let text = &original.text[comment.start + 1..comment.end];
        comment.start == end
            && text.trim_end().ends_with(';')
            && text
                .split(';')
                .all(|word| word.trim().is_empty() || word.trim().parse::<f64>().is_ok())
    };
    if let Some(early) = comments
        .iter()
        .find(|comment| closes(comment) || hides_values(comment))
    {
        return Err(original
            .error(
                early.start,
                "this `;` ends the data, but more values follow",
            )
            .help("part the values with commas, and end only the last with `;`"));
    }
    if let Some(gap) = data
        .split(',')
        .skip(1)
        .find(|part| part.trim().is_empty() && source.offset_of(part) + part.len() < end)
    {
        return Err(original
            .error(source.offset_of(gap), "a value is missing here")
            .help("write 0 for a zero tap"));
    }
    let value = |(offset, word): (usize, &str)| match radix {
        10 => tap(original, word, offset, Decimal::Point),
        _ => twos_complement(
            original,
            word.strip_prefix("0x")
                .filter(|_| radix == 16)
                .unwrap_or(word),
            offset,
            radix,
            width,
        ),
    };
    Ok(Some(vec![TapSet {
        name: None,
        taps: words(&source, data).map(value).collect::<Result<_>>()?,
    }]))
}
