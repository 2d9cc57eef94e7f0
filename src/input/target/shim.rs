//! SHIM: use TargetKeys, CellPath and SiteRanges.
#![allow(dead_code)]

use std::collections::BTreeSet;

use crate::device::{Device, SiteRange, Tool};
use crate::error::{Result, quoted};
use crate::floorplan::touched_frames;
use crate::input;
use crate::input::constraints::read_constraints;
use crate::input::text::Unit;
use crate::input::yaml::Node;
use crate::model::pblock::Pblock;
use crate::model::{Port, PortKind, Target, ToolVersion, Toolchain};
use crate::units::{Bits, Hertz, Joules};

pub(crate) const KEYS: &[&str] = &[
    "device",
    "port",
    "vivado",
    "reset_after_reconfig",
    "slack",
    "keep_out",
    "avoid",
];
const DEFAULT_SLACK: f64 = 0.2;

/// With `by_processor`, the port is the PCAP where there is one.
pub(crate) fn read_target(root: &Node<'_>, by_processor: bool) -> Result<Target> {
    let part = root.require("device", "xc7z020")?;
    let device =
        input::device::find(&part.text()?, &part.path()?).map_err(|error| part.blame(error))?;
    let version = |node: &Node<'_>| {
        ToolVersion::parse(&node.text()?).ok_or_else(|| {
            node.error("this is not a version of the tools")
                .help("write one like `2023.2`, or `ise`")
        })
    };
    let flow = Toolchain {
        version: root
            .optional("vivado", version)?
            .unwrap_or(if device.family.tool == Tool::Ise {
                ToolVersion::Ise
            } else {
                ToolVersion::Current
            }),
        reset_after_reconfig: root
            .optional("reset_after_reconfig", Node::flag)?
            .unwrap_or(true),
    };
    let mut avoid = BTreeSet::new();
    let mut keep_out = |node: &Node<'_>, pblock: &Pblock| {
        let (frames, problems) = touched_frames(&device, pblock);
        avoid.extend(frames);
        problems.first().map_or(Ok(()), |problem| {
            Err(node.error(problem).help(format!(
                "`modeweave devices {}` shows the sites",
                device.part
            )))
        })
    };
    root.each("keep_out", |node| {
        keep_out(
            node,
            &Pblock {
                snapping: None,
                ..Pblock::new("", ranges(node)?, &device, false)
            },
        )
    })?;
    root.each("avoid", |node| {
        read_constraints(&node.path()?)
            .map_err(|error| node.blame(error))?
            .pblocks
            .iter()
            .try_for_each(|pblock| keep_out(node, pblock))
    })?;
    let usual = if by_processor && device.has_processor() {
        PortKind::Pcap
    } else {
        PortKind::Icap
    };
    let port = root
        .optional("port", |port| read_port(port, &device, usual))?
        .unwrap_or_else(|| Port::rated(&device, usual));
    let slack = root
        .optional("slack", |slack| slack.real(0.0..=0.9))?
        .unwrap_or(DEFAULT_SLACK);
    Ok(Target {
        device,
        port,
        toolchain: flow,
        utilisation: 1.0 - slack,
        avoid,
    })
}

/// Site ranges, in a list or parted by spaces.
pub(crate) fn ranges(node: &Node<'_>) -> Result<Vec<SiteRange>> {
    let mut ranges = Vec::new();
    for item in node.one_or_more() {
        for word in item
            .text()?
            .split([' ', ','])
            .filter(|word| !word.is_empty())
        {
            let remedy = "write one like SLICE_X0Y0:SLICE_X7Y49 or CLOCKREGION_X0Y1";
            ranges.push(SiteRange::parse(word).ok_or_else(|| {
                item.error(format!("{} is not a range of sites", quoted(word)))
                    .help(remedy)
            })?);
        }
    }
    Ok(ranges)
}

fn read_port(node: &Node<'_>, device: &Device, usual: PortKind) -> Result<Port> {
    if node.text().is_ok() {
        return Ok(Port::rated(device, node.choice()?));
    }
    node.only_keys(&["kind", "width", "clock", "efficiency", "energy"])?;
    let rated = Port::rated(
        device,
        node.optional("kind", Node::choice)?.unwrap_or(usual),
    );
    Ok(Port {
        kind: rated.kind,
        width: node
            .optional("width", |width| width.whole(1..=1024))?
            .map(Bits)
            .unwrap_or(rated.width),
        clock: node
            .optional("clock", |clock| clock.quantity(Unit::Hertz))?
            .map(Hertz)
            .unwrap_or(rated.clock),
        efficiency: node
            .optional("efficiency", |share| share.real(0.001..=1.0))?
            .unwrap_or(rated.efficiency),
        joules_per_byte: node
            .optional("energy", |energy| energy.quantity(Unit::Joules))?
            .map(Joules)
            .unwrap_or(rated.joules_per_byte),
    })
}

/// A cell's path in the user's design. It is written into constraints, some of which have no escapes.
pub(crate) fn cell_path(node: &Node<'_>) -> Result<String> {
    let path = node.text()?;
    match path
        .chars()
        .find(|&c| !c.is_ascii_alphanumeric() && !"_/.[]$".contains(c))
    {
        Some(odd) => Err(node
            .error(format!(
                "a cell's path cannot hold {}",
                quoted(&odd.to_string())
            ))
            .help("write it as Vivado's get_cells prints it, like `top_i/gen[0].filter`")),
        None => Ok(path.trim_matches('/').to_owned()),
    }
}
