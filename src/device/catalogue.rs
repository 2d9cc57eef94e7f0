//! The built-in parts, and their names as people type them.

use std::path::Path;

use super::file::{self, Part};
use super::{Device, Ownership};
use crate::error::{Error, Result, nearest, quoted};
use crate::input::text::Source;
use crate::input::yaml::Document;

macro_rules! dies {
    ($($die:literal),*) => { &[$(($die, include_str!(concat!("../../devices/", $die, ".yaml")))),*] };
}

pub(super) const DIES: &[(&str, &str)] = dies![
    "xc4vlx100",
    "xc4vlx25",
    "xc4vsx35",
    "xc5vfx70t",
    "xc5vlx110t",
    "xc5vlx50t",
    "xc6vlx240t",
    "xc6vlx75t",
    "xc7a100t",
    "xc7a200t",
    "xc7a25t",
    "xc7a50t",
    "xc7k160t",
    "xc7k325t",
    "xc7k355t",
    "xc7k410t",
    "xc7k480t",
    "xc7k70t",
    "xc7s100",
    "xc7s15",
    "xc7v2000t",
    "xc7v585t",
    "xc7vx1140t",
    "xc7vx330t",
    "xc7vx415t",
    "xc7vx485t",
    "xc7vx690t",
    "xc7vx980t",
    "xc7z010",
    "xc7z015",
    "xc7z020",
    "xc7z030",
    "xc7z045",
    "xc7z100",
    "xcku040",
    "xcvu9p",
    "xczu28dr",
    "xczu3eg",
    "xczu5ev",
    "xczu7ev",
    "xczu9eg"
];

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

fn parts_of((die, text): &(&str, &str)) -> Vec<Part> {
    Document::parse(Source::new(*die, text))
        .and_then(|document| file::read(&document))
        .expect("a built-in device file is valid")
}

pub(crate) fn all() -> Vec<Device> {
    DIES.iter()
        .flat_map(parts_of)
        .map(|part| part.device)
        .collect()
}

/// A part or board name in any usual spelling, or else `path` as a device file.
pub(crate) fn find(name: &str, path: &Path) -> Result<Device> {
    let lower = name
        .trim()
        .to_lowercase()
        .replace(['_', ' ', '\u{2013}'], "-");
    if lower.ends_with(".yaml") || lower.ends_with(".yml") || lower.contains(['/', '\\']) {
        let mut parts = file::read(&Document::parse(Source::read(path)?)?)?;
        return Ok(with_package(parts.swap_remove(0).device, None, None, ""));
    }
    let typed = BOARDS
        .iter()
        .find(|board| board.0 == lower)
        .map_or(lower.as_str(), |board| board.1);
    let typed = if typed.starts_with('x') {
        typed.to_owned()
    } else {
        format!("xc{typed}")
    };
    // Parsing all the dies would cost more than most commands do.
    let stem = &typed[..typed
        .char_indices()
        .nth(5)
        .map_or(typed.len(), |(at, _)| at)];
    let mut matches: Vec<(String, Device)> = Vec::new();
    for part in DIES
        .iter()
        .filter(|die| die.1.contains(stem))
        .flat_map(parts_of)
    {
        let names = part
            .aliases
            .iter()
            .chain([&part.device.part])
            .filter(|name| typed.starts_with(*name));
        matches.extend(names.map(|name| (name.clone(), part.device.clone())));
    }
    matches.sort_by_key(|(name, _)| std::cmp::Reverse(name.len()));
    let mut wrong_package = None;
    for (name, device) in matches {
        match split_suffix(&typed[name.len()..], &device.packages, name == device.part) {
            Some((package, grade)) => return Ok(with_package(device, Some(name), package, &grade)),
            None if typed[name.len()..].starts_with(|c: char| !c.is_ascii_digit()) => {
                wrong_package = wrong_package.or(Some(device))
            }
            None => {}
        }
    }
    let error = Error::bad_input(format!("unknown part {}", quoted(name)));
    Err(error.help(match wrong_package {
        Some(device) => format!("did you mean {}? Its packages are {}", device.part, device.packages.join(", ")),
        None => {
            let known = all();
            let base: String = typed.split('-').next().unwrap_or("").chars().take(10).collect();
            let near = nearest(&base, known.iter().map(|device| device.part.as_str()), 3);
            format!("did you mean {}? `modeweave devices` lists the parts; a device file's path works too", near.join(", "))
        }
    }))
}

/// `clg400-1`, `-1clg400c` and `-ffvc1156-2-e` as package and speed grade.
fn split_suffix(
    suffix: &str,
    packages: &[String],
    strict: bool,
) -> Option<(Option<String>, String)> {
    let is_grade = |text: &str| {
        let tail = text
            .trim_start_matches(['l', '-'])
            .strip_prefix(['1', '2', '3']);
        text.is_empty()
            || tail.is_some_and(|tail| {
                tail.len() <= 6 && tail.chars().all(|c| "012lvheicqms-".contains(c))
            })
    };
    // Older packages are sold with and without a `g`, and other grades of a part come in packages of their own.
    let mut spellings: Vec<String> = packages
        .iter()
        .flat_map(|package| [package.clone(), package.replacen("ff", "ffg", 1)])
        .collect();
    if !strict {
        spellings.extend(
            suffix
                .split('-')
                .find(|word| word.len() > 4 && word.chars().all(|c| c.is_ascii_alphanumeric()))
                .map(str::to_owned),
        );
    }
    let Some((package, (before, after))) = spellings
        .iter()
        .find_map(|package| Some((package, suffix.split_once(package.as_str())?)))
    else {
        let grade = suffix.trim_matches('-');
        return (is_grade(grade) && (suffix.is_empty() || suffix.starts_with('-')))
            .then(|| (None, grade.to_owned()));
    };
    let [before, after] = [before, after].map(|text| text.trim_matches('-'));
    let package = packages
        .iter()
        .find(|known| known.replacen("ff", "ffg", 1) == *package)
        .unwrap_or(package);
    let grade = if before.is_empty() {
        after.to_owned()
    } else {
        format!("{before}-{after}")
    };
    is_grade(&grade).then(|| {
        (
            Some(package.clone()),
            grade.trim_end_matches('-').to_owned(),
        )
    })
}

fn with_package(
    mut device: Device,
    name: Option<String>,
    package: Option<String>,
    grade: &str,
) -> Device {
    let name = name.unwrap_or_else(|| device.part.clone());
    device.package_stated = package.is_some() || device.packages.is_empty();
    let Some(package) = package.or_else(|| device.packages.first().cloned()) else {
        return device;
    };
    let digits = grade.trim_start_matches('l');
    let (speed, temperature) = digits
        .split_once('-')
        .unwrap_or_else(|| digits.split_at(digits.trim_end_matches(['c', 'e', 'i']).len()));
    let speed = if speed.is_empty() {
        "1".to_owned()
    } else {
        speed.to_uppercase() + if grade.starts_with('l') { "L" } else { "" }
    };
    device.full_name = if device.family.ownership == Ownership::Units {
        format!(
            "{name}-{package}-{speed}-{}",
            if temperature.is_empty() {
                "i"
            } else {
                temperature
            }
        )
    } else if name.ends_with("tl") || (name.ends_with('i') && name != device.part) {
        format!("{name}{package}-{}L", speed.trim_end_matches('L'))
    } else {
        format!("{name}{package}-{speed}")
    };
    device
}
