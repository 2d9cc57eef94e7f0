//! What can be said of Vivado's `get_` commands without the netlist.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::arguments::{XdcArguments, names};
use super::shaping::ShapedPblocks;
use crate::error::quoted;
use crate::input::tcl::effort;
use crate::input::tcl::follow::{Call, TclValue};
use crate::input::tcl::wildcard_match;
use crate::model::pblock::Pblock;

const OPTIONS_WITH_VALUE: [&str; 3] = ["-filter", "-of_objects", "-range"];

fn is_hierarchical(option: &str) -> bool {
    option.starts_with("-hi") && "-hierarchical".starts_with(option)
}

/// The first option that changes what the patterns mean.
fn hard_option<'a>(arguments: &XdcArguments<'a>) -> Option<&'a str> {
    let mut options = arguments.options.iter().map(|option| option.name);
    options.find(|&option| !["-quiet", "-verbose"].contains(&option) && !is_hierarchical(option))
}

fn needs_netlist(call: &Call, option: &str) -> String {
    format!("`{} {option}` needs the netlist", call.name)
}

fn patterns_of(arguments: &XdcArguments<'_>) -> Vec<String> {
    match &arguments.positional[..] {
        [] => vec!["*".to_owned()],
        patterns => names(patterns.iter().copied()),
    }
}

/// A name stands for its cell, and a pattern for its matches. Any other query stands for itself, so
/// that it still equals the same query elsewhere. `instance` is empty, or ends in a slash.
pub(super) fn get_cells(call: &Call, instance: &str) -> TclValue {
    let arguments = XdcArguments::new(call, &OPTIONS_WITH_VALUE);
    let patterns = match hard_option(&arguments) {
        None => patterns_of(&arguments),
        Some(option) => match pattern_of_filter(&arguments) {
            Some(pattern) => return TclValue::outlined(&pattern, &needs_netlist(call, option)),
            None => {
                let words = call.outlines().into_iter().filter(|&word| word != "-quiet");
                let query = String::from_iter(words).replace([' ', '\t', '\n', '{', '}'], "");
                return TclValue::outlined(&format!("[{query}]"), &needs_netlist(call, option));
            }
        },
    };
    let at_any_level = arguments
        .options
        .iter()
        .any(|option| is_hierarchical(option.name));
    let above = if at_any_level { "*/" } else { instance };
    if effort::afford(above.len().saturating_mul(patterns.len())).is_none() {
        return call.unknown_result();
    }
    let cells = patterns
        .iter()
        .map(|pattern| format!("{above}{pattern}"))
        .join(" ");
    let shown = quoted(&cells);
    let own = match cells.contains(['*', '?']) {
        true => TclValue::outlined("", &format!("only the netlist tells what {shown} matches")),
        false => TclValue::presumed("", &format!("the netlist is taken to have {shown}")),
    };
    TclValue::made_of(&cells, call.arguments.iter().chain([&own]))
}

/// Of `-filter {NAME =~ pattern}`, if that is all there is to the query.
fn pattern_of_filter(arguments: &XdcArguments<'_>) -> Option<String> {
    let filter = arguments.value_of("-filter")?.text().ok()?;
    let (property, pattern) = filter.split_once("=~").or(filter.split_once("=="))?;
    let pattern = pattern.trim().trim_matches(['"', '{', '}']);
    let is_plain = property.trim().eq_ignore_ascii_case("NAME")
        && !pattern.contains([' ', '&', '|'])
        && patterns_of(arguments) == ["*"]
        && !arguments.has("-regexp");
    // In a filter, a leading star runs across the levels of the hierarchy.
    let crosses_levels = pattern.starts_with('*') && !pattern.starts_with("*/");
    let above = if crosses_levels { "*/" } else { "" };
    is_plain.then(|| format!("{above}{pattern}"))
}

/// The cells of a block design lie somewhere below the top level.
pub(super) fn get_bd_cells(call: &Call) -> TclValue {
    let arguments = XdcArguments::new(call, &OPTIONS_WITH_VALUE);
    match hard_option(&arguments) {
        Some(option) => TclValue::unknown(&needs_netlist(call, option)),
        None => block_design_cells(&patterns_of(&arguments)),
    }
}

pub(super) fn create_bd_cell(call: &Call) -> TclValue {
    let arguments = XdcArguments::new(call, &["-type", "-reference", "-vlnv", "-revision"]);
    block_design_cells(&names(arguments.positional))
}

fn block_design_cells(paths: &[String]) -> TclValue {
    let anywhere = |path: &String| format!("*/{}", path.trim_start_matches(['*', '/']));
    let outline = paths.iter().map(anywhere).join(" ");
    TclValue::outlined(&outline, "the block design is not followed")
}

pub(super) fn get_pblocks(call: &Call, pblocks: &mut ShapedPblocks<'_>) -> TclValue {
    let arguments = XdcArguments::new(call, &OPTIONS_WITH_VALUE);
    let cells = BTreeSet::from_iter(names(arguments.value_of("-of_objects")));
    let holds_cell = |own: &Pblock| {
        effort::count_bytes(1 + own.cells.len());
        own.cells.iter().any(|cell| cells.contains(cell))
    };
    let patterns = patterns_of(&arguments);
    let is_named = |own: &Pblock| patterns.iter().any(|name| wildcard_match(name, &own.name));
    let found = |is_meant: &dyn Fn(&Pblock) -> bool| {
        let all = pblocks.all.iter().take_while(|_| !effort::is_spent());
        let meant = all.filter(|own| is_meant(own));
        meant.map(|own| &own.name).join(" ")
    };
    let found = match hard_option(&arguments) {
        None => found(&is_named),
        Some("-of_objects") if !arguments.has("-filter") && !found(&holds_cell).is_empty() => {
            return TclValue::known(&found(&holds_cell));
        }
        Some(option) => return TclValue::unknown(&needs_netlist(call, option)),
    };
    if let Err(why) = call.texts() {
        return TclValue::unknown(why);
    }
    pblocks.missed = found.is_empty().then(|| patterns.join(" "));
    TclValue::made_of(&found, &call.arguments)
}

/// An object's name, and a pblock's parent.
pub(super) fn get_property(call: &Call, pblocks: &ShapedPblocks<'_>) -> TclValue {
    let [name, object] = XdcArguments::new(call, &[]).positional[..] else {
        return call.unknown_result();
    };
    let pblock = object.text().ok().and_then(|name| pblocks.named(name));
    match (name.outline().to_uppercase().as_str(), pblock) {
        ("NAME", _) => object.clone(),
        ("PARENT", Some(pblock)) => TclValue::known(pblock.parent.as_deref().unwrap_or("ROOT")),
        _ => call.unknown_result(),
    }
}

/// Sites, clock regions or dies that are named in full, as `resize_pblock` takes them; or else
/// the outline of a lone pattern.
pub(super) fn get_places(call: &Call) -> TclValue {
    let arguments = XdcArguments::new(call, &OPTIONS_WITH_VALUE);
    let places = patterns_of(&arguments);
    if let [pattern] = &places[..]
        && pattern.ends_with('*')
        && arguments
            .options
            .iter()
            .all(|option| option.name == "-quiet")
    {
        let why = format!("only the part tells what {} matches", quoted(pattern));
        return TclValue::outlined(pattern, &why);
    }
    let is_wild = places.iter().any(|place| place.contains(['*', '?', ':']));
    if is_wild || hard_option(&arguments).is_some() {
        return call.unknown_result();
    }
    let in_range = |place: &String| match place.starts_with('X') {
        true => format!("CLOCKREGION_{place}"),
        false => place.clone(),
    };
    TclValue::made_of(&places.iter().map(in_range).join(" "), &call.arguments)
}
