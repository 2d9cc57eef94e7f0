//! Plan files: anyone's modules, the configurations that they appear in, and wishes for their regions.

use std::path::PathBuf;

use super::target;
use super::utilisation::read_utilisation;
use crate::device::{Resources, SiteRange};
use crate::error::{Error, Result, nearest, quoted};
use crate::floorplan::Method;
use crate::identifier::identifier;
use crate::ids::{ModeId, ModuleId, RegionId};
use crate::input::text::Unit;
use crate::input::yaml::{Document, Node};
use crate::model::Target;

const KEYS: &[&str] = &[
    "format",
    "name",
    "static",
    "modules",
    "configurations",
    "regions",
    "connections",
    "switches",
    "deadline",
    "placer",
];
const UNIT_KEYS: &[&str] = &[
    "slices", "lut", "lutram", "ff", "dsp", "bram", "uram", "report", "top", "sources",
];
const MAX_MODULES: usize = 1000;
const MAX_CONFIGURATIONS: usize = 256;

/// Something that is synthesised on its own.
#[derive(Clone, Debug, Default)]
pub(crate) struct Synthesised {
    pub name: String,
    pub need: Resources,
    pub top: String,
    /// HDL files, or one checkpoint.
    pub sources: Vec<PathBuf>,
}

#[derive(Clone, Debug)]
pub(crate) struct PlannedModule {
    pub unit: Synthesised,
    pub configurations: Vec<ModeId>,
    pub region: Option<RegionId>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct PlannedRegion {
    pub name: String,
    pub cell: Option<String>,
    /// Empty unless the user has placed it.
    pub ranges: Vec<SiteRange>,
    pub deadline: Option<f64>,
    pub frequency: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum End {
    Module(ModuleId),
    Region(RegionId),
}

#[derive(Clone, Debug)]
pub(crate) struct PlannedSwitch {
    pub from: ModeId,
    pub to: ModeId,
    pub frequency: Option<f64>,
    pub deadline: Option<f64>,
}

#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub name: String,
    pub target: Target,
    pub fixed: Synthesised,
    pub modules: Vec<PlannedModule>,
    pub configurations: Vec<String>,
    pub regions: Vec<PlannedRegion>,
    pub connections: Vec<([End; 2], f64)>,
    pub switches: Vec<PlannedSwitch>,
    /// For every switch.
    pub deadline: Option<f64>,
    pub placer: Method,
}

/// Where the name in `node` stands among `names`.
fn position(node: &Node<'_>, what: &str, names: &[String]) -> Result<usize> {
    let name = node.text()?;
    names
        .iter()
        .position(|known| *known == name)
        .ok_or_else(|| {
            let near = nearest(&name, names.iter().map(String::as_str), 1).concat();
            node.error(format!("there is no {what} {}", quoted(&name)))
                .help(if near.is_empty() {
                    format!("add it under `{what}s`")
                } else {
                    format!("did you mean {}?", quoted(&near))
                })
        })
}

/// The items of a list, each with its own `name` and only the `keys`.
fn named<'a>(
    root: &Node<'a>,
    list: &str,
    keys: &[&str],
    most: usize,
) -> Result<(Vec<String>, Vec<Node<'a>>)> {
    let items = root.optional(list, Node::list)?.unwrap_or_default();
    let mut names = Vec::new();
    for item in &items {
        item.only_keys(&[&["name"], keys].concat())?;
        let name = item.require("name", "fft")?;
        if names.len() == most || names.contains(&name.text()?) {
            let cause = if names.len() == most {
                format!("there are over {most} {list}")
            } else {
                format!("two {list} are named {}", quoted(&name.text()?))
            };
            return Err(name.error(cause).help("rename or remove one"));
        }
        names.push(name.text()?);
    }
    Ok((names, items))
}

fn unit(node: &Node<'_>, name: &str) -> Result<Synthesised> {
    let reported = node
        .optional("report", |report| {
            read_utilisation(&report.path()?).map_err(|error| report.blame(error))
        })?
        .unwrap_or_default();
    let count = |key: &str, reported: u64| {
        node.optional(key, |count| count.whole(0..=100_000_000))
            .map(|count| count.unwrap_or(reported))
    };
    let lutram = count("lutram", reported.lutram)?;
    let need = Resources {
        slices: count("slices", 0)?,
        lut: count("lut", reported.lut)?.max(lutram),
        lutram,
        ff: count("ff", reported.ff)?,
        dsp: count("dsp", reported.dsp)?,
        half_brams: node
            .optional("bram", |bram| bram.real(0.0..=1e6))?
            .map_or(reported.half_brams, |tiles| (2.0 * tiles).ceil() as u64),
        uram: count("uram", reported.uram)?,
    };
    let source = |file: &Node<'_>| {
        let path = file.path()?;
        path.canonicalize()
            .map_err(|error| file.blame(Error::io("find", &path, &error)))
    };
    Ok(Synthesised {
        name: name.to_owned(),
        need,
        top: node
            .optional("top", Node::text)?
            .unwrap_or_else(|| identifier(name, "module")),
        sources: node.each("sources", source)?,
    })
}

impl Plan {
    pub fn from_document(document: &Document) -> Result<Self> {
        let root = document.root();
        root.only_keys(&[KEYS, target::KEYS].concat())?;
        root.optional("format", |format| format.whole(1..=1))?;
        let stem = document
            .source
            .path
            .file_stem()
            .map(|stem| stem.to_string_lossy().into_owned());
        let name = identifier(
            &root
                .optional("name", Node::text)?
                .or(stem)
                .unwrap_or_default(),
            "plan",
        );
        let (module_names, module_nodes) = named(
            &root,
            "modules",
            &[UNIT_KEYS, &["region", "configurations"]].concat(),
            MAX_MODULES,
        )?;
        if module_nodes.is_empty() {
            return Err(root
                .get("modules")
                .unwrap_or(root)
                .error("the plan has no modules")
                .help("add, say, `modules: [{name: fft, lut: 2000, dsp: 8}]`"));
        }
        let (configurations, configuration_nodes) =
            named(&root, "configurations", &["modules"], MAX_CONFIGURATIONS)?;
        let (region_names, region_nodes) = named(
            &root,
            "regions",
            &["cell", "modules", "ranges", "deadline", "frequency"],
            MAX_MODULES,
        )?;
        let deadline =
            |node: &Node<'_>| node.optional("deadline", |time| time.quantity(Unit::Seconds));
        let frequency = |node: &Node<'_>| {
            node.optional("frequency", |rate| {
                rate.real(0.0..=1e12)
                    .or_else(|_| rate.quantity(Unit::Hertz))
            })
        };

        let module = |(name, node): (&String, &Node<'_>)| {
            let region = node
                .optional("region", |region| position(region, "region", &region_names))?
                .map(RegionId::new);
            let listed = node.each("configurations", |item| {
                position(item, "configuration", &configurations).map(ModeId::new)
            })?;
            Ok(PlannedModule {
                unit: unit(node, name)?,
                configurations: listed,
                region,
            })
        };
        let mut modules = module_names
            .iter()
            .zip(&module_nodes)
            .map(module)
            .collect::<Result<Vec<_>>>()?;
        for (index, node) in configuration_nodes.iter().enumerate() {
            node.each("modules", |item| {
                position(item, "module", &module_names)
                    .map(|module| modules[module].configurations.push(ModeId::new(index)))
            })?;
        }
        let mut regions: Vec<PlannedRegion> = Vec::new();
        for (index, (name, node)) in region_names.iter().zip(&region_nodes).enumerate() {
            let mut pin = |item: &Node<'_>| match modules[position(item, "module", &module_names)?]
                .region
                .replace(RegionId::new(index))
            {
                Some(other) if other.index() != index => Err(item
                    .error("this module is in another region already")
                    .help("list it once for each region, under two names")),
                _ => Ok(()),
            };
            node.each("modules", &mut pin)?;
            let (cell, ranges) = (
                node.optional("cell", target::cell_path)?,
                node.optional("ranges", target::ranges)?.unwrap_or_default(),
            );
            if cell.is_some() && regions.iter().any(|other| other.cell == cell) {
                return Err(node
                    .require("cell", "")?
                    .error("two regions have this cell")
                    .help("give each its own"));
            }
            regions.push(PlannedRegion {
                name: name.clone(),
                cell,
                ranges,
                deadline: deadline(node)?,
                frequency: frequency(node)?,
            });
        }
        check_modules(&modules, &module_nodes, &configurations)?;

        let end = |node: &Node<'_>| {
            let region = position(node, "region", &region_names)
                .map(|region| End::Region(RegionId::new(region)));
            region.or_else(|_| {
                position(node, "module", &module_names)
                    .map(|module| End::Module(ModuleId::new(module)))
            })
        };
        let connection = |node: &Node<'_>| {
            node.only_keys(&["from", "to", "width"])?;
            Ok((
                [
                    end(&node.require("from", "fft")?)?,
                    end(&node.require("to", "fir")?)?,
                ],
                node.optional("width", |width| width.real(0.0..=1e6))?
                    .unwrap_or(32.0),
            ))
        };
        let switch = |node: &Node<'_>| {
            node.only_keys(&["from", "to", "frequency", "deadline"])?;
            let [from, to] = ["from", "to"].map(|key| {
                position(
                    &node.require(key, "idle")?,
                    "configuration",
                    &configurations,
                )
                .map(ModeId::new)
            });
            Ok(PlannedSwitch {
                from: from?,
                to: to?,
                frequency: frequency(node)?,
                deadline: deadline(node)?,
            })
        };
        let fixed = root.optional("static", |node| {
            node.only_keys(UNIT_KEYS).and_then(|()| unit(node, "top"))
        })?;
        Ok(Self {
            name,
            target: target::read_target(&root, false)?,
            fixed: fixed.unwrap_or_else(|| Synthesised {
                top: "top".into(),
                ..Synthesised::default()
            }),
            modules,
            regions,
            connections: root.each("connections", connection)?,
            switches: root.each("switches", switch)?,
            configurations,
            deadline: deadline(&root)?,
            placer: root.optional("placer", Node::choice)?.unwrap_or_default(),
        })
    }
}

fn check_modules(
    modules: &[PlannedModule],
    nodes: &[Node<'_>],
    configurations: &[String],
) -> Result<()> {
    for (index, (module, node)) in modules.iter().zip(nodes).enumerate() {
        let name = quoted(&module.unit.name);
        if module.configurations.is_empty() && module.region.is_none() && !configurations.is_empty()
        {
            return Err(node
                .error(format!("module {name} is in no configuration"))
                .help("add it to one, or give it a `region`"));
        }
        for rival in modules[..index]
            .iter()
            .filter(|rival| module.region.is_some() && rival.region == module.region)
        {
            if let Some(shared) = module
                .configurations
                .iter()
                .find(|configuration| rival.configurations.contains(configuration))
            {
                let cause = format!(
                    "modules {} and {name} share a region, but {} needs both",
                    quoted(&rival.unit.name),
                    quoted(&configurations[shared.index()])
                );
                return Err(node.error(cause).help("move one to another region"));
            }
        }
    }
    Ok(())
}
