//! ISE's `AREA_GROUP` constraints.

use super::{Constraints, site_range};
use crate::error::Result;
use crate::input::text::Source;
use crate::model::pblock::Edit;

/// Quoted names, and runs of anything but white space, `=`, `,` and `|`.
fn tokens(statement: &str) -> Vec<&str> {
    let split = |(index, part)| -> Vec<&str> {
        if index % 2 == 1 {
            vec![part]
        } else {
            str::split(part, |c: char| c.is_whitespace() || "=,|".contains(c))
                .filter(|word| !word.is_empty())
                .collect()
        }
    };
    statement.split('"').enumerate().flat_map(split).collect()
}

pub(super) fn read(original: &Source) -> Result<Constraints> {
    let source = original.without_comments(&["#", "//"]);
    let mut found = Constraints {
        is_ucf: true,
        ..Constraints::default()
    };
    for statement in source.text.split(';') {
        let words = tokens(statement);
        let is = |index: usize, keyword: &str| {
            words
                .get(index)
                .is_some_and(|word| word.eq_ignore_ascii_case(keyword))
        };
        let mentions: Vec<usize> = (0..words.len())
            .filter(|&index| is(index, "AREA_GROUP"))
            .collect();
        let Some(&at) = mentions.last() else { continue };
        let offset = source.offset_of(words[at]);
        let Some(name) = words
            .get(at + 1)
            .filter(|_| mentions.len() == 1 && (at == 0 || is(0, "INST") || is(0, "TIMEGRP")))
        else {
            return Err(original
                .error(offset, "this AREA_GROUP is not a statement of its own")
                .help("end the statement before it with `;`, and name the group"));
        };
        let pblock = match found.pblocks.iter().position(|pblock| pblock.name == *name) {
            Some(index) => &mut found.pblocks[index],
            None => found.create(original, offset, name)?,
        };
        if at > 0 {
            pblock.cells.push(words[1].to_owned());
        } else if is(2, "RANGE") {
            for range in words[3..]
                .join(",")
                .replace(",:", ":")
                .replace(":,", ":")
                .split(',')
            {
                pblock
                    .edits
                    .push(Edit::Add(site_range(original, offset, range)?));
            }
        }
    }
    Ok(found)
}
