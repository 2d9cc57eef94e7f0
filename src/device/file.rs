//! Device files: the format of `devices/*.yaml`, which users can write too.

use std::collections::BTreeMap;
use std::ops::Range;

use super::die::Hole;
use super::family::FAMILIES;
use super::{Device, Resources, SiteKind, SiteRange};
use crate::error::{Result, quoted};
use crate::input::yaml::{Document, Node};

const KEYS: &[&str] = &[
    "format",
    "die",
    "family",
    "source",
    "parts",
    "rows",
    "slr_first_rows",
    "port",
    "clock_region_first_columns",
    "columns",
    "frames",
    "transceiver_ends_row",
    "holes",
    "totals",
    "last_sites",
];

/// A marketed part and the other names that it goes by.
pub(super) struct Part {
    pub device: Device,
    pub aliases: Vec<String>,
}

/// Part names end up in Tcl, so they are plain words.
fn word(node: &Node<'_>) -> Result<String> {
    let text = node.text()?.to_lowercase();
    match text
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-')
    {
        true => Ok(text),
        false => Err(node
            .error(format!("{} is not a plain name", quoted(&text)))
            .help("use letters, digits, `_` and `-`")),
    }
}

fn span(node: &Node<'_>, size: usize) -> Result<Range<usize>> {
    let [first, last] = &node.list()?[..] else {
        return Err(node
            .error("this is not a span")
            .help("write [first, last], ends included"));
    };
    let first = first.whole(0..=size - 1)?;
    Ok(first..last.whole(first..=size - 1)? + 1)
}

/// Ascending from 0.
fn starts(root: &Node<'_>, key: &str, size: usize) -> Result<Vec<usize>> {
    let mut list = root.each(key, |item| item.whole(0..=size - 1))?;
    list.push(0);
    list.sort_unstable();
    list.dedup();
    Ok(list)
}

fn by_position(
    root: &Node<'_>,
    key: &str,
    size: usize,
    most: usize,
) -> Result<BTreeMap<usize, usize>> {
    let entry = |(key, node): (&str, Node<'_>)| {
        let position = key.parse().ok().filter(|&position| position < size);
        let outside = || {
            node.error(format!("{} is off the die", quoted(key)))
                .help(format!("use 0 to {}", size - 1))
        };
        Ok((position.ok_or_else(outside)?, node.whole(0..=most)?))
    };
    root.optional(key, Node::entries)?
        .unwrap_or_default()
        .into_iter()
        .map(entry)
        .collect()
}

pub(super) fn read(document: &Document) -> Result<Vec<Part>> {
    let root = document.root();
    root.only_keys(KEYS)?;
    root.optional("format", |format| format.whole(1..=1))?;
    let die = read_die(&root)?;
    check_totals(&root, &die)?;
    let parts = root.each("parts", |part| read_part(part, &die))?;
    Ok(if parts.is_empty() {
        vec![Part {
            device: die,
            aliases: Vec::new(),
        }]
    } else {
        parts
    })
}

fn read_die(root: &Node<'_>) -> Result<Device> {
    let name = root.require("family", "series7")?;
    let known = || {
        format!(
            "use one of {}",
            FAMILIES.keys().cloned().collect::<Vec<_>>().join(", ")
        )
    };
    let family = FAMILIES
        .get(&name.text()?.to_lowercase())
        .ok_or_else(|| name.error("unknown family").help(known()))?;
    let columns = root.require("columns", "ITLMLMBMMDMM")?;
    let letters: Vec<char> = columns
        .text()?
        .chars()
        .filter(|letter| !letter.is_whitespace())
        .collect();
    if let Some(letter) = letters
        .iter()
        .find(|letter| !family.frames.contains_key(letter))
    {
        let allowed: String = family.frames.keys().collect();
        return Err(columns
            .error(format!("{} has no column `{letter}`", family.title))
            .help(format!("use the letters {allowed}")));
    }
    if letters.len() > 1024
        || (family.ownership != super::Ownership::Columns && letters.len() % 2 == 1)
    {
        return Err(columns
            .error(format!("{} columns", letters.len()))
            .help("list up to 1024; from 7-series on they come in pairs"));
    }
    let (width, rows) = (letters.len(), root.require("rows", "3")?.whole(1..=32)?);
    let height = rows * family.row_height;
    let odd_frames = by_position(root, "frames", width, 1000)?;
    let frames_of = |(column, letter): (usize, &char)| {
        odd_frames
            .get(&column)
            .map_or(family.frames[letter], |&frames| frames as u64)
    };
    let hole = |hole: &Node<'_>| {
        hole.only_keys(&["kind", "columns", "y"])?;
        let kind = word(&hole.require("kind", "config")?)?;
        Ok(Hole {
            kind,
            columns: span(&hole.require("columns", "[12, 17]")?, width)?,
            y: span(&hole.require("y", "[0, 99]")?, height)?,
        })
    };
    let port = |port: &Node<'_>| {
        port.only_keys(&["column", "y"])?;
        Ok((
            port.require("column", "18")?.whole(0..=width - 1)?,
            port.require("y", "50")?.whole(0..=height)?,
        ))
    };
    let die = word(&root.require("die", "xc7a50t")?)?;
    let mut device = Device {
        part: die.clone(),
        full_name: die.clone(),
        package_stated: true,
        packages: Vec::new(),
        die,
        source: root
            .optional("source", Node::text)?
            .unwrap_or_else(|| "not stated".into()),
        idcode: None,
        family,
        column_frames: letters.iter().enumerate().map(frames_of).collect(),
        letters,
        rows,
        height,
        slr_first_rows: starts(root, "slr_first_rows", rows)?,
        port: root
            .optional("port", port)?
            .unwrap_or((width / 2, height / 2)),
        clock_region_first_columns: starts(root, "clock_region_first_columns", width)?,
        holes: root.each("holes", hole)?,
        limit: None,
        transceiver_ends_row: by_position(root, "transceiver_ends_row", rows, width - 1)?,
        present: Vec::new(),
    };
    device.mark_holes();
    Ok(device)
}

fn read_part(part: &Node<'_>, die: &Device) -> Result<Part> {
    part.only_keys(&["name", "idcode", "aliases", "packages", "limit", "height"])?;
    let limit = |limit: &Node<'_>| {
        limit.only_keys(&["lut", "dsp", "bram", "source"])?;
        let cap = |key: &str| {
            Ok(limit
                .optional(key, |cap| cap.whole(0..=1_u64 << 32))?
                .unwrap_or(1 << 32))
        };
        let (lut, slice) = (cap("lut")?, &die.family.slice);
        let (slices, ff) = (lut / slice.luts, lut / slice.luts * slice.ffs);
        Ok(Resources {
            slices,
            lut,
            lutram: lut,
            ff,
            dsp: cap("dsp")?,
            half_brams: 2 * cap("bram")?,
            uram: u64::MAX,
        })
    };
    let name = word(&part.require("name", "xc7a35t")?)?;
    let mut device = Device {
        full_name: name.clone(),
        part: name,
        idcode: part.optional("idcode", |code| code.whole(0..=u32::MAX))?,
        packages: part.each("packages", word)?,
        limit: part.optional("limit", limit)?,
        height: part
            .optional("height", |height| height.whole(1..=die.height))?
            .unwrap_or(die.height),
        ..die.clone()
    };
    if device.height != die.height {
        device.mark_holes();
    }
    Ok(Part {
        device,
        aliases: part.each("aliases", word)?,
    })
}

/// A slip in `columns` or `holes` shifts every site name after it, so published figures guard them.
fn check_totals(root: &Node<'_>, die: &Device) -> Result<()> {
    const REMEDY: &str = "check `columns`, `rows` and `holes` against the data sheet";
    if let Some(totals) = root.get("totals") {
        let sum = die.resources(&die.whole());
        let slicem = sum.lutram / die.family.slice.luts;
        let counted = [
            ("slices", sum.slices),
            ("slicem", slicem),
            ("dsp", sum.dsp),
            ("bram", sum.half_brams / 2),
            ("uram", sum.uram),
            ("frames", die.total_frames()),
        ];
        totals.only_keys(&counted.map(|count| count.0))?;
        for (key, count) in counted {
            if let Some(stated) = totals.get(key)
                && stated.whole(0..=u64::from(u32::MAX))? != count
            {
                return Err(stated
                    .error(format!("the layout has {count} for `{key}`"))
                    .help(REMEDY));
            }
        }
    }
    let check_site = |node: &Node<'_>| {
        let site = SiteRange::parse(&node.text()?);
        let kind: Option<SiteKind> = site.as_ref().and_then(|site| die.site_kind(&site.prefix));
        let all = kind.and_then(|kind| {
            die.numbering(kind)?
                .range(&(0..die.width()), &(0..die.height))
        });
        match site.zip(all) {
            Some((site, all)) if (site.x.end(), site.y.end()) == (all.x.end(), all.y.end()) => {
                Ok(())
            }
            Some((_, all)) => Err(node.error(format!("the layout has {all}")).help(REMEDY)),
            None => Err(node.error("the layout has no such sites").help(REMEDY)),
        }
    };
    root.each("last_sites", check_site).map(drop)
}
