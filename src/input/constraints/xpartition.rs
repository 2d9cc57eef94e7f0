//! ISE's `xpartition.pxml`, which says which partitions are reconfigurable.

use super::partitions::{PartitionMark, Partitions};
use super::statement::StatementStart;
use crate::error::Result;
use crate::input::text::{Source, limit_namespaces};

/// The XML parser recurses, and a real file has a few dozen.
const MAX_TAGS: usize = 2000;

pub(super) fn read(source: &Source, partitions: &mut Partitions) -> Result<()> {
    let remedy = "give the xpartition.pxml that PlanAhead or ISE's scripts wrote";
    if let Some((offset, _)) = source.text.match_indices('<').nth(MAX_TAGS) {
        let cause = format!("this file of partitions has over {MAX_TAGS} tags");
        return Err(source.error(offset, cause).help(remedy));
    }
    limit_namespaces(source)?;
    let text = source.text.trim_start();
    let start = source.offset_of(text);
    let document = roxmltree::Document::parse(text).map_err(|error| {
        let line = text.lines().nth(error.pos().row as usize - 1);
        let offset = line.map_or(source.text.len(), |line| source.offset_of(line));
        let cause = format!("this is not XML: {error}");
        source.error(offset, cause).help(remedy)
    })?;
    let is_partition = |node: &roxmltree::Node<'_, '_>| node.has_tag_name("Partition");
    let elements = document.descendants().filter(is_partition);
    let named: Vec<_> = elements.filter(|node| node.has_attribute("Name")).collect();
    if named.is_empty() {
        return Err(source
            .error(start, "this file has no partition")
            .help(remedy));
    }
    for element in named {
        let flag = element.attribute("Reconfigurable").unwrap_or_default();
        if flag.eq_ignore_ascii_case("true") {
            let offset = start + element.range().start;
            let at = StatementStart { source, offset };
            let cell = below_top(element.attribute("Name").unwrap_or_default());
            partitions.mark(cell, PartitionMark::Partition, at)?;
        }
    }
    Ok(())
}

/// A partition is named `/top/cell`, where a UCF has `cell`.
fn below_top(name: &str) -> &str {
    let from_top = name.strip_prefix('/').and_then(|path| path.split_once('/'));
    from_top.map_or(name, |(_, cell)| cell)
}
