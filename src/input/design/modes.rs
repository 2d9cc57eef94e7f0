//! The `modes:` of a design file: gathers each mode's taps, and quantises the real ones on one scale.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use super::recipe;
use crate::bits::signed_width;
use crate::error::{Error, Result, quoted};
use crate::filter::taps::{fraction_bits, quantise};
use crate::input::taps::{Hints, Layout, MAX_TAPS, TapFile, TapSet, read_taps};
use crate::input::yaml::{Node, Value};
use crate::model::{Image, MAX_MODES, Mode};

const KEYS: &[&str] = &[
    "name",
    "file",
    "taps",
    "design",
    "set",
    "sets",
    "width",
    "layout",
    "decimal",
    "decimate",
    "interpolate",
    "shift",
];
pub(super) const DEFAULT_WIDTH: u32 = 16;
pub(super) const MAX_WIDTH: u32 = 32;
pub(super) const MAX_RATE: u32 = 256;
const MAX_IMAGE_WIDTH: u32 = 8192;
/// Samples from a mask's first tap to its last.
const MAX_REACH: usize = 1 << 18;

/// A mode before quantisation.
struct Draft<'a> {
    node: Node<'a>,
    name: String,
    values: Vec<f64>,
    /// Designed, or written with fractions or exponents.
    written_real: bool,
    /// The file and the sets that it came from.
    origin: Option<(Rc<TapFile>, Range<usize>)>,
    /// Of a mask, whose rows follow each other in `values`.
    columns: Option<usize>,
}

impl Draft<'_> {
    fn is_whole(&self) -> bool {
        self.node.get("design").is_none() && self.values.iter().all(|value| value.fract() == 0.0)
    }

    fn columns(&self) -> usize {
        self.columns.unwrap_or(self.values.len())
    }

    fn peak(&self) -> f64 {
        self.values
            .iter()
            .fold(0.0, |peak, value| value.abs().max(peak))
    }

    fn blame(&self, tap: usize, error: Error) -> Error {
        match (&self.origin, self.node.get("taps")) {
            (Some((file, sets)), _) => {
                let found = file.sets[sets.clone()]
                    .iter()
                    .flat_map(|set| &set.taps)
                    .nth(tap);
                error.at(file.source.place(found.map_or(0, |tap| tap.offset)))
            }
            (None, Some(taps)) => taps
                .one_or_more()
                .iter()
                .flat_map(Node::one_or_more)
                .nth(tap)
                .unwrap_or(taps)
                .blame(error),
            (None, None) => self.node.blame(error),
        }
    }
}

/// A mode whose `shift` is left for the caller, and its own, if it states one.
type Unshifted = (Mode, Option<u32>);

pub(super) fn read(root: &Node<'_>) -> Result<(Vec<Unshifted>, Option<Image>)> {
    let image_width = root.optional("image_width", |width| width.whole(1..=MAX_IMAGE_WIDTH))?;
    let list = root.require("modes", "[{name: smooth, taps: [1, 2, 1]}]")?;
    let (mut drafts, mut files) = (Vec::new(), BTreeMap::new());
    for node in list.list()? {
        drafts.extend(gather(
            &node,
            drafts.len(),
            image_width.is_some(),
            &mut files,
        )?);
        if drafts.len() > MAX_MODES {
            return Err(node
                .error(format!("there are over {MAX_MODES} modes"))
                .help("use fewer; if a table was read the wrong way round, set `layout`"));
        }
    }
    if drafts.is_empty() {
        return Err(list
            .error("there are no modes")
            .help("add one, like `- {name: smooth, taps: [1, 2, 1]}`"));
    }
    name_uniquely(&mut drafts)?;

    // `1.0` beside real taps of that size is real; `1.0e3` from `savetxt` is an integer.
    let real_peak = drafts
        .iter()
        .filter(|draft| !draft.is_whole())
        .map(Draft::peak)
        .reduce(f64::max);
    let is_real = |draft: &Draft<'_>| {
        !draft.is_whole()
            || (draft.written_real
                && real_peak.is_some_and(|peak| draft.peak() <= (2.0 * peak).max(1.0)))
    };
    let width = root.optional("coefficient_width", |width| width.whole(2..=MAX_WIDTH))?;
    let scale = fraction_bits(
        drafts
            .iter()
            .filter(|draft| is_real(draft))
            .flat_map(|draft| draft.values.iter().copied()),
        width.unwrap_or(DEFAULT_WIDTH),
    );
    let finish = |draft: &Draft<'_>| {
        let fraction_bits = if is_real(draft) { scale } else { 0 };
        let taps = quantise(&draft.values, fraction_bits);
        check_taps(draft, &taps, width)?;
        let rate = |key: &str| {
            Ok::<_, Error>(
                draft
                    .node
                    .get(key)
                    .or(root.get(key))
                    .map(|rate| rate.whole(1..=MAX_RATE))
                    .transpose()?
                    .unwrap_or(1),
            )
        };
        let (decimate, interpolate) = (rate("decimate")?, rate("interpolate")?);
        if decimate > 1 && interpolate > 1 {
            return Err(draft
                .node
                .error(format!(
                    "mode {} both decimates and interpolates",
                    quoted(&draft.name)
                ))
                .help("set one of the two to 1"));
        }
        let (taps, ideal) = match image_width {
            Some(width) => (unrolled(draft, &taps, width as usize, interpolate)?, None),
            None => (taps, is_real(draft).then(|| draft.values.clone())),
        };
        Ok((
            Mode {
                name: draft.name.clone(),
                taps,
                ideal,
                fraction_bits,
                rate: crate::model::Rate {
                    decimate,
                    interpolate,
                },
                shift: crate::units::Bits::ZERO,
            },
            draft.node.optional("shift", |shift| shift.whole(0..=80))?,
        ))
    };
    let largest =
        |size: &dyn Fn(&Draft<'_>) -> usize| drafts.iter().map(size).max().unwrap_or(1) as u32;
    let image = image_width.map(|width| Image {
        width,
        rows: largest(&|draft| draft.values.len() / draft.columns()),
        columns: largest(&|draft| draft.columns()),
    });
    Ok((drafts.iter().map(finish).collect::<Result<_>>()?, image))
}

/// A mask as the plain filter that it is over lines of `width` samples.
fn unrolled(draft: &Draft<'_>, taps: &[i64], width: usize, interpolate: u32) -> Result<Vec<i64>> {
    let (name, columns) = (quoted(&draft.name), draft.columns());
    let reach = (taps.len() / columns - 1) * width + columns;
    let (cause, remedy) = if columns > width {
        (
            format!("mask {name} has {columns} columns, and `image_width` is {width}"),
            "write `taps` as a list of rows, or raise `image_width`",
        )
    } else if interpolate > 1 {
        (
            format!("mask {name} cannot interpolate"),
            "remove `interpolate`",
        )
    } else if reach > MAX_REACH {
        (
            format!("mask {name} spans {reach} samples, over the limit of {MAX_REACH}"),
            "use fewer rows, or cut the image into strips",
        )
    } else {
        let tap = |at: usize| {
            if at % width < columns {
                taps[at / width * columns + at % width]
            } else {
                0
            }
        };
        return Ok((0..reach).map(tap).collect());
    };
    Err(draft.node.error(cause).help(remedy))
}

/// The length that all the rows have.
fn row_length(node: &Node<'_>, lengths: impl Iterator<Item = usize>) -> Result<usize> {
    let lengths: Vec<usize> = lengths.collect();
    match lengths.iter().position(|&length| length != lengths[0]) {
        Some(row) => Err(node
            .error(format!(
                "row {} of the mask has {} taps, and row 1 has {}",
                row + 1,
                lengths[row],
                lengths[0]
            ))
            .help("fill the rows with zeros")),
        None => Ok(lengths[0]),
    }
}

fn check_taps(draft: &Draft<'_>, taps: &[i64], width: Option<u32>) -> Result<()> {
    let name = quoted(&draft.name);
    if taps.len() > MAX_TAPS {
        let cause = format!(
            "mode {name} has {} taps, over the limit of {MAX_TAPS}",
            taps.len()
        );
        return Err(draft
            .node
            .error(cause)
            .help("if the file holds several sets, give their number with `sets`"));
    }
    let needed = taps
        .iter()
        .map(|&tap| signed_width(tap.into()))
        .max()
        .unwrap_or(1);
    if let Some(tap) = taps
        .iter()
        .position(|&tap| signed_width(tap.into()) > width.unwrap_or(MAX_WIDTH))
    {
        let error = match width.filter(|_| needed <= MAX_WIDTH) {
            Some(width) => Error::bad_input(format!(
                "tap {} of mode {name} does not fit `coefficient_width: {width}`",
                taps[tap]
            ))
            .help(format!(
                "integers are never rescaled: set `coefficient_width: {needed}`"
            )),
            None => Error::bad_input(format!(
                "tap {} of mode {name} is wider than the limit of {MAX_WIDTH} bits",
                draft.values[tap]
            ))
            .help("scale the taps down"),
        };
        return Err(draft.blame(tap, error));
    }
    if taps.iter().all(|&tap| tap == 0) && draft.peak() > 0.0 {
        return Err(draft
            .node
            .error(format!(
                "every tap of mode {name} rounds to 0 on the scale that all modes share"
            ))
            .help("raise `coefficient_width`, or this mode's gain"));
    }
    Ok(())
}

/// Names that the user typed must differ; those taken from files are numbered.
fn name_uniquely(drafts: &mut [Draft<'_>]) -> Result<()> {
    for index in 0..drafts.len() {
        let (earlier, rest) = drafts.split_at_mut(index);
        let draft = &mut rest[0];
        while earlier.iter().any(|other| other.name == draft.name) {
            if let Some(name) = draft.node.get("name") {
                return Err(name
                    .error(format!("two modes are named {}", quoted(&draft.name)))
                    .help("rename one"));
            }
            draft.name = format!("{}_{index}", draft.name);
        }
    }
    Ok(())
}

fn gather<'a>(
    node: &Node<'a>,
    number: usize,
    is_image: bool,
    files: &mut BTreeMap<(PathBuf, String), Rc<TapFile>>,
) -> Result<Vec<Draft<'a>>> {
    node.only_keys(KEYS)?;
    let name = node.optional("name", Node::text)?;
    let draft = |values: Vec<f64>, written_real: bool| Draft {
        node: node.clone(),
        name: name.clone().unwrap_or_else(|| format!("mode{number}")),
        values,
        written_real,
        origin: None,
        columns: None,
    };
    if let Some(stray) = ["set", "sets", "width", "layout", "decimal"]
        .iter()
        .find_map(|key| node.get(key))
        .filter(|_| node.get("file").is_none())
    {
        return Err(stray
            .error("this key describes a file, and the mode has no `file`")
            .help("remove it"));
    }
    let file = match (node.get("file"), node.get("taps"), node.get("design")) {
        (Some(file), None, None) => file,
        (None, None, Some(design)) => return Ok(vec![draft(recipe::design(&design)?, true)]),
        (None, Some(taps), None) => {
            let rows = taps.list()?;
            let is_mask = rows.iter().any(|row| matches!(row.value, Value::List(_)));
            if is_mask && !is_image {
                return Err(taps
                    .error("`taps` has rows, and the design has no `image_width`")
                    .help("add it for a 2-D mask, or write one flat list"));
            }
            let rows: Vec<Vec<Node<'_>>> = if is_mask {
                rows.iter().map(Node::list).collect::<Result<_>>()?
            } else {
                vec![rows]
            };
            let (columns, items) = (row_length(&taps, rows.iter().map(Vec::len))?, rows.concat());
            if items.is_empty() {
                return Err(taps.error("`taps` is empty").help("list at least one"));
            }
            let written_real = items
                .iter()
                .any(|item| matches!(item.value, Value::Real(_)));
            return Ok(vec![Draft {
                columns: Some(columns),
                ..draft(
                    items.iter().map(Node::number).collect::<Result<_>>()?,
                    written_real,
                )
            }]);
        }
        _ => {
            return Err(node
                .error("a mode takes exactly one of `file`, `taps` and `design`")
                .help("write, say, `file: lowpass.coe` or `taps: [1, 2, 1]`"));
        }
    };
    let hints = Hints {
        sets: node.optional("sets", |sets| sets.whole(1..=MAX_MODES))?,
        width: node.optional("width", |width| width.whole(1..=MAX_WIDTH))?,
        layout: node
            .optional("layout", Node::choice)?
            .or(is_image.then_some(Layout::Rows)),
        decimal: node.optional("decimal", Node::choice)?,
    };
    let key = (file.path()?, format!("{hints:?}"));
    let read = match files.get(&key) {
        Some(known) => Rc::clone(known),
        None => Rc::new(read_taps(&key.0, hints).map_err(|error| file.blame(error))?),
    };
    files.insert(key.clone(), Rc::clone(&read));
    let stem = key.0.file_stem().unwrap_or_default().to_string_lossy();
    let from_sets = |sets: Range<usize>, own_name: String| {
        let taps = || read.sets[sets.clone()].iter().flat_map(|set| &set.taps);
        let draft = draft(
            taps().map(|tap| tap.value).collect(),
            taps().any(|tap| tap.written_real),
        );
        Draft {
            name: name.clone().unwrap_or(own_name),
            origin: Some((Rc::clone(&read), sets)),
            ..draft
        }
    };
    if is_image && node.get("set").is_none() {
        let columns = row_length(&file, read.sets.iter().map(|set| set.taps.len()))?;
        return Ok(vec![Draft {
            columns: Some(columns),
            ..from_sets(0..read.sets.len(), stem.to_string())
        }]);
    }
    let own_name = |index: usize| match &read.sets[..] {
        [_] => stem.to_string(),
        sets => sets[index]
            .name
            .clone()
            .unwrap_or(format!("{stem}_{index}")),
    };
    Ok(chosen_sets(node, &read.sets, name.as_deref())?
        .into_iter()
        .map(|index| from_sets(index..index + 1, own_name(index)))
        .collect())
}

/// `set` by number or name; or the set named as the mode is; or, for a mode without a name, all.
fn chosen_sets(node: &Node<'_>, sets: &[TapSet], name: Option<&str>) -> Result<Vec<usize>> {
    let named = |wanted: &str| {
        sets.iter().position(|set| {
            set.name
                .as_ref()
                .is_some_and(|name| name.eq_ignore_ascii_case(wanted))
        })
    };
    let names: Vec<&str> = sets
        .iter()
        .filter_map(|set| set.name.as_deref())
        .take(12)
        .collect();
    let choices = format!(
        "0 to {}{}",
        sets.len() - 1,
        if names.is_empty() {
            String::new()
        } else {
            format!(", or one of {}", names.join(", "))
        }
    );
    match (node.get("set"), name) {
        (Some(set), _) => {
            let found = set.whole(0..=sets.len() - 1).ok().or(named(&set.text()?));
            found.map(|index| vec![index]).ok_or_else(|| {
                set.error("the file has no such set")
                    .help(format!("sets count from 0: write {choices}"))
            })
        }
        (None, Some(name)) if sets.len() > 1 => {
            named(name).map(|index| vec![index]).ok_or_else(|| {
                node.error(format!(
                    "the file holds {} sets, and this mode does not say which",
                    sets.len()
                ))
                .help(format!(
                    "add `set:` with {choices}; or drop `name` to make a mode of each"
                ))
            })
        }
        (None, _) => Ok((0..sets.len().min(MAX_MODES + 1)).collect()),
    }
}
