//! The `modes:` of a design file: gathers each mode's taps, and quantises the real ones on one scale.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;

use super::design::Mode;
use super::recipe;
use super::taps::{Hints, MAX_MODES, MAX_TAPS, TapFile, TapSet, read_taps};
use crate::bits::signed_width;
use crate::coefficients::{fraction_bits, quantise};
use crate::error::{Error, Result, quoted};
use crate::source::{Node, Value};

const KEYS: &[&str] = &["name", "file", "taps", "design", "set", "sets", "width", "layout", "decimal", "decimate", "interpolate", "shift"];
const DEFAULT_WIDTH: u32 = 16;
pub(super) const MAX_WIDTH: u32 = 32;
pub(super) const MAX_RATE: u32 = 256;

/// A mode before quantisation.
struct Draft<'a> {
    node: Node<'a>,
    name: String,
    values: Vec<f64>,
    /// Designed, or written with fractions or exponents.
    written_real: bool,
    /// The file and set that it came from.
    origin: Option<(Rc<TapFile>, usize)>,
}

impl Draft<'_> {
    fn is_whole(&self) -> bool {
        self.node.get("design").is_none() && self.values.iter().all(|value| value.fract() == 0.0)
    }

    fn peak(&self) -> f64 {
        self.values.iter().fold(0.0, |peak, value| value.abs().max(peak))
    }

    fn blame(&self, tap: usize, error: Error) -> Error {
        match (&self.origin, self.node.get("taps")) {
            (Some((file, set)), _) => error.at(file.source.place(file.sets[*set].taps[tap].offset)),
            (None, Some(taps)) => taps.one_or_more().get(tap).unwrap_or(&taps).blame(error),
            (None, None) => self.node.blame(error),
        }
    }
}

/// `shift` is left for the caller; the second value is each mode's own, if it states one.
pub(super) fn read(root: &Node<'_>) -> Result<Vec<(Mode, Option<u32>)>> {
    let list = root.require("modes", "[{name: smooth, taps: [1, 2, 1]}]")?;
    let (mut drafts, mut files) = (Vec::new(), BTreeMap::new());
    for node in list.list()? {
        drafts.extend(gather(&node, drafts.len(), &mut files)?);
        if drafts.len() > MAX_MODES {
            return Err(node
                .error(format!("there are over {MAX_MODES} modes"))
                .help("use fewer; if a table was read the wrong way round, set `layout`"));
        }
    }
    if drafts.is_empty() {
        return Err(list.error("there are no modes").help("add one, like `- {name: smooth, taps: [1, 2, 1]}`"));
    }
    name_uniquely(&mut drafts)?;

    // `1.0` beside real taps of that size is real; `1.0e3` from `savetxt` is an integer.
    let real_peak = drafts.iter().filter(|draft| !draft.is_whole()).map(Draft::peak).reduce(f64::max);
    let is_real = |draft: &Draft<'_>| {
        !draft.is_whole() || (draft.written_real && real_peak.is_some_and(|peak| draft.peak() <= (2.0 * peak).max(1.0)))
    };
    let width = root.optional("coefficient_width", |width| width.whole(2..=MAX_WIDTH))?;
    let scale = fraction_bits(
        drafts.iter().filter(|draft| is_real(draft)).flat_map(|draft| draft.values.iter().copied()),
        width.unwrap_or(DEFAULT_WIDTH),
    );
    let finish = |draft: &Draft<'_>| {
        let fraction_bits = if is_real(draft) { scale } else { 0 };
        let taps = quantise(&draft.values, fraction_bits);
        check_taps(draft, &taps, width)?;
        let rate = |key: &str| {
            Ok::<_, Error>(draft.node.get(key).or(root.get(key)).map(|rate| rate.whole(1..=MAX_RATE)).transpose()?.unwrap_or(1))
        };
        let (decimate, interpolate) = (rate("decimate")?, rate("interpolate")?);
        if decimate > 1 && interpolate > 1 {
            return Err(draft
                .node
                .error(format!("mode {} both decimates and interpolates", quoted(&draft.name)))
                .help("set one of the two to 1"));
        }
        let ideal = is_real(draft).then(|| draft.values.clone());
        Ok((
            Mode { name: draft.name.clone(), taps, ideal, fraction_bits, decimate, interpolate, shift: 0 },
            draft.node.optional("shift", |shift| shift.whole(0..=80))?,
        ))
    };
    drafts.iter().map(finish).collect()
}

fn check_taps(draft: &Draft<'_>, taps: &[i64], width: Option<u32>) -> Result<()> {
    let name = quoted(&draft.name);
    if taps.len() > MAX_TAPS {
        let cause = format!("mode {name} has {} taps, over the limit of {MAX_TAPS}", taps.len());
        return Err(draft.node.error(cause).help("if the file holds several sets, give their number with `sets`"));
    }
    let needed = taps.iter().map(|&tap| signed_width(tap.into())).max().unwrap_or(1);
    if let Some(tap) = taps.iter().position(|&tap| signed_width(tap.into()) > width.unwrap_or(MAX_WIDTH)) {
        let error = match width.filter(|_| needed <= MAX_WIDTH) {
            Some(width) => Error::bad_input(format!("tap {} of mode {name} does not fit `coefficient_width: {width}`", taps[tap]))
                .help(format!("integers are never rescaled: set `coefficient_width: {needed}`")),
            None => Error::bad_input(format!("tap {} of mode {name} is wider than the limit of {MAX_WIDTH} bits", draft.values[tap]))
                .help("scale the taps down"),
        };
        return Err(draft.blame(tap, error));
    }
    if taps.iter().all(|&tap| tap == 0) && draft.peak() > 0.0 {
        return Err(draft
            .node
            .error(format!("every tap of mode {name} rounds to 0 on the scale that all modes share"))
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
                return Err(name.error(format!("two modes are named {}", quoted(&draft.name))).help("rename one"));
            }
            draft.name = format!("{}_{index}", draft.name);
        }
    }
    Ok(())
}

fn gather<'a>(node: &Node<'a>, number: usize, files: &mut BTreeMap<(PathBuf, String), Rc<TapFile>>) -> Result<Vec<Draft<'a>>> {
    node.only_keys(KEYS)?;
    let name = node.optional("name", Node::text)?;
    let draft = |values: Vec<f64>, written_real: bool| Draft {
        node: node.clone(),
        name: name.clone().unwrap_or_else(|| format!("mode{number}")),
        values,
        written_real,
        origin: None,
    };
    if let Some(stray) =
        ["set", "sets", "width", "layout", "decimal"].iter().find_map(|key| node.get(key)).filter(|_| node.get("file").is_none())
    {
        return Err(stray.error("this key describes a file, and the mode has no `file`").help("remove it"));
    }
    let file = match (node.get("file"), node.get("taps"), node.get("design")) {
        (Some(file), None, None) => file,
        (None, None, Some(design)) => return Ok(vec![draft(recipe::design(&design)?, true)]),
        (None, Some(taps), None) => {
            let items = taps.list()?;
            if items.is_empty() {
                return Err(taps.error("`taps` is empty").help("list at least one"));
            }
            return Ok(vec![draft(
                items.iter().map(Node::number).collect::<Result<_>>()?,
                items.iter().any(|item| matches!(item.value, Value::Real(_))),
            )]);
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
        layout: node.optional("layout", Node::choice)?,
        decimal: node.optional("decimal", Node::choice)?,
    };
    let key = (file.path()?, format!("{hints:?}"));
    let read = match files.get(&key) {
        Some(known) => Rc::clone(known),
        None => Rc::new(read_taps(&key.0, hints).map_err(|error| file.blame(error))?),
    };
    files.insert(key.clone(), Rc::clone(&read));
    let stem = key.0.file_stem().unwrap_or_default().to_string_lossy();
    let from_set = |index: usize| {
        let TapSet { name: own, taps } = &read.sets[index];
        let numbered = if read.sets.len() == 1 { stem.to_string() } else { format!("{stem}_{index}") };
        let draft = draft(taps.iter().map(|tap| tap.value).collect(), taps.iter().any(|tap| tap.written_real));
        Draft {
            name: name.clone().or(own.clone().filter(|_| read.sets.len() > 1)).unwrap_or(numbered),
            origin: Some((Rc::clone(&read), index)),
            ..draft
        }
    };
    Ok(chosen_sets(node, &read.sets, name.as_deref())?.into_iter().map(from_set).collect())
}

/// `set` by number or name; or the set named as the mode is; or, for a mode without a name, all.
fn chosen_sets(node: &Node<'_>, sets: &[TapSet], name: Option<&str>) -> Result<Vec<usize>> {
    let named = |wanted: &str| sets.iter().position(|set| set.name.as_ref().is_some_and(|name| name.eq_ignore_ascii_case(wanted)));
    let names: Vec<&str> = sets.iter().filter_map(|set| set.name.as_deref()).take(12).collect();
    let choices =
        format!("0 to {}{}", sets.len() - 1, if names.is_empty() { String::new() } else { format!(", or one of {}", names.join(", ")) });
    match (node.get("set"), name) {
        (Some(set), _) => {
            let found = set.whole(0..=sets.len() - 1).ok().or(named(&set.text()?));
            found
                .map(|index| vec![index])
                .ok_or_else(|| set.error("the file has no such set").help(format!("sets count from 0: write {choices}")))
        }
        (None, Some(name)) if sets.len() > 1 => named(name).map(|index| vec![index]).ok_or_else(|| {
            node.error(format!("the file holds {} sets, and this mode does not say which", sets.len()))
                .help(format!("add `set:` with {choices}; or drop `name` to make a mode of each"))
        }),
        (None, _) => Ok((0..sets.len().min(MAX_MODES + 1)).collect()),
    }
}
