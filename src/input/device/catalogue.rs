//! Finds a part by any usual spelling of its name, or by the path of a device file.

use std::cmp::Reverse;
use std::path::Path;

use include_dir::{Dir, File, include_dir};

use super::order_code::OrderCode;
use super::read::{MarketedPart, read_parts};
use crate::device::Device;
use crate::error::{Error, Result, nearest, quoted};
use crate::input::text::Source;

pub(super) static DIES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/devices");

/// Every part's name has this many characters, as `xck26` does.
const STEM_LENGTH: usize = 5;
/// No part's name has more; `xc6vlx240t` has as many.
const MAX_NAME_LENGTH: usize = 10;
const SUGGESTIONS: usize = 3;

/// Boards, whose names people often know better than their parts'.
const BOARDS: &[(&str, &str)] = &[
    ("basys3", "xc7a35tcpg236-1"),
    ("kc705", "xc7k325tffg900-2"),
    ("kcu105", "xcku040-ffva1156-2-e"),
    ("kr260", "xck26-sfvc784-2lv-c"),
    ("kv260", "xck26-sfvc784-2lv-c"),
    ("pynq-z1", "xc7z020clg400-1"),
    ("pynq-z2", "xc7z020clg400-1"),
    ("ultra96", "xczu3eg-sbva484-1-e"),
    ("zcu102", "xczu9eg-ffvb1156-2-e"),
    ("zcu104", "xczu7ev-ffvc1156-2-e"),
    ("zcu111", "xczu28dr-ffvg1517-2-e"),
    ("zedboard", "xc7z020clg484-1"),
];

/// The built-in parts, die by die.
pub(crate) fn all() -> Vec<Device> {
    let parts = DIES.files().flat_map(parts_of);
    parts.map(|part| part.device).collect()
}

/// The part or board that `name` spells, or the first part of the file at `path` if `name` looks
/// like a path.
pub(crate) fn find(name: &str, path: &Path) -> Result<Device> {
    let lower = name.trim().to_lowercase();
    if lower.ends_with(".yaml") || lower.ends_with(".yml") || lower.contains(['/', '\\']) {
        let device = read_parts(Source::read(path)?)?.swap_remove(0).device;
        return Ok(OrderCode::default().complete(&device.part.clone(), device));
    }
    let typed = as_part_name(&lower);
    let candidates = parts_that_begin(&typed);
    for NamedPart { name, device } in &candidates {
        if let Some(code) = OrderCode::parse(&typed[name.len()..], name, device) {
            return Ok(code.complete(name, device.clone()));
        }
    }
    let error = Error::bad_input(format!("unknown part {}", quoted(name)));
    Err(error.help(suggestion(&typed, &candidates)))
}

pub(super) fn text_of<'a>(die: &'a File<'_>) -> &'a str {
    die.contents_utf8().expect("a built-in device file is text")
}

fn parts_of(die: &File<'_>) -> Vec<MarketedPart> {
    read_parts(Source::new(die.path(), text_of(die))).expect("a built-in device file is valid")
}

/// With plain hyphens and its `xc`, and for a board, its part.
fn as_part_name(lower: &str) -> String {
    let typed = lower.replace(['_', ' ', '\u{2013}'], "-");
    match BOARDS.iter().find(|(board, _)| *board == typed) {
        Some((_, part)) => (*part).to_owned(),
        None if typed.starts_with('x') => typed,
        None => format!("xc{typed}"),
    }
}

/// A part under its own name, or under an alias.
struct NamedPart {
    name: String,
    device: Device,
}

/// Those whose name `typed` begins with, the longest name first.
fn parts_that_begin(typed: &str) -> Vec<NamedPart> {
    // Parsing all the dies would cost more than most commands do.
    let stem: String = typed.chars().take(STEM_LENGTH).collect();
    let likely_dies = DIES.files().filter(|die| text_of(die).contains(&stem));
    let mut found = Vec::new();
    for part in likely_dies.flat_map(parts_of) {
        for name in part.aliases.iter().chain([&part.device.part]) {
            if typed.starts_with(name) {
                found.push(NamedPart {
                    name: name.clone(),
                    device: part.device.clone(),
                });
            }
        }
    }
    found.sort_by_key(|part| Reverse(part.name.len()));
    found
}

/// A part's name with a wrong package gets that part's packages; any other, the nearest names.
fn suggestion(typed: &str, candidates: &[NamedPart]) -> String {
    let is_whole_name =
        |part: &&NamedPart| typed[part.name.len()..].starts_with(|c: char| !c.is_ascii_digit());
    if let Some(NamedPart { device, .. }) = candidates.iter().find(is_whole_name) {
        let packages = device.packages.join(", ");
        return format!("did you mean {}? Its packages are {packages}", device.part);
    }
    let before_grade = typed.chars().take_while(|&c| c != '-');
    let name: String = before_grade.take(MAX_NAME_LENGTH).collect();
    let known = all();
    let known_names = known.iter().map(|device| device.part.as_str());
    format!(
        "did you mean {}? `modeweave devices` lists the parts; a device file's path works too",
        nearest(&name, known_names, SUGGESTIONS).join(", ")
    )
}
