//! Study files: instances × solvers × DSP budgets × seeds.

use std::path::{Path, PathBuf};

use crate::error::{Result, quoted};
use crate::input::text::{Source, Unit};
use crate::input::yaml::{Document, Node};
use crate::model::Design;
use crate::model::module_table::{Objective, Solver};
use crate::model::study::RandomTable;

const KEYS: &[&str] = &[
    "format",
    "name",
    "instances",
    "solvers",
    "dsp",
    "seeds",
    "time_limit",
    "max_regions",
    "objective",
    "cyclic",
];
const MAX_RUNS: usize = 200_000;

#[derive(Clone, Debug)]
pub(crate) enum Origin {
    Generated(RandomTable),
    Table(PathBuf),
    /// With its level and reuse.
    Filter(Box<Design>, u32, f64),
}

#[derive(Clone, Debug)]
pub(crate) struct StudyInstance {
    pub name: String,
    /// Instances of one group are averaged together.
    pub group: String,
    pub origin: Origin,
}

#[derive(Clone, Debug)]
pub(crate) struct Study {
    pub name: String,
    pub instances: Vec<StudyInstance>,
    pub solvers: Vec<Solver>,
    pub dsp: Vec<u32>,
    pub seeds: Vec<u64>,
    pub time_limit: f64,
    pub max_regions: Option<usize>,
    pub objective: Objective,
    pub cyclic: bool,
}

/// The items of `key`, each once, or `default`.
fn sweep<T: PartialEq>(
    node: &Node<'_>,
    key: &str,
    default: Vec<T>,
    read: impl FnMut(&Node<'_>) -> Result<T>,
) -> Result<Vec<T>> {
    let mut values = Vec::new();
    for value in node.each(key, read)? {
        values.extend((!values.contains(&value)).then_some(value));
    }
    Ok(if values.is_empty() { default } else { values })
}

/// A list of seeds, or a count of them from 1.
fn seeds(node: &Node<'_>, default: u64) -> Result<Vec<u64>> {
    match node.get("seeds").filter(|seeds| seeds.list().is_err()) {
        Some(count) => Ok((1..=count.whole(1..=10_000)?).collect()),
        None => sweep(node, "seeds", vec![default], |seed| {
            seed.whole(0..=u64::from(u32::MAX))
        }),
    }
}

fn generated(node: &Node<'_>) -> Result<Vec<StudyInstance>> {
    node.only_keys(&["rows", "modes", "split", "max_area", "seeds"])?;
    let rows = node
        .optional("rows", |rows| rows.whole(1..=2000))?
        .unwrap_or(30);
    let modes = node
        .optional("modes", |modes| modes.whole(1..=(200_000 / rows).min(2000)))?
        .unwrap_or(20);
    let max_area = node
        .optional("max_area", |area| area.whole(1..=1_000_000))?
        .unwrap_or(100);
    let (splits, seeds) = (
        sweep(node, "split", vec![0.5], |split| split.real(0.0..=1.0))?,
        seeds(node, 1)?,
    );
    let instance = |split: f64, seed: u64| {
        let group = format!("{rows}x{modes} p={split}");
        StudyInstance {
            name: format!("{group} seed={seed}"),
            group,
            origin: Origin::Generated(RandomTable {
                rows,
                modes,
                split,
                max_area,
                seed,
            }),
        }
    };
    Ok(splits
        .iter()
        .flat_map(|&split| seeds.iter().map(move |&seed| instance(split, seed)))
        .take(MAX_RUNS + 1)
        .collect())
}

fn tables(node: &Node<'_>, source: &Source) -> Result<Vec<StudyInstance>> {
    let (pattern, folder) = (
        node.text()?.replace('\\', "/"),
        source.path.parent().unwrap_or(Path::new("")),
    );
    let full = Path::new(&glob::Pattern::escape(&folder.to_string_lossy())).join(&pattern);
    let paths: Vec<PathBuf> = glob::glob(&full.to_string_lossy())
        .into_iter()
        .flatten()
        .flatten()
        .take(MAX_RUNS + 1)
        .collect();
    if paths.is_empty() {
        return Err(node
            .error(format!("no file matches {}", quoted(&pattern)))
            .help("paths are relative to the study file, and may use `*`"));
    }
    let instance = |path: PathBuf| StudyInstance {
        name: path
            .strip_prefix(folder)
            .unwrap_or(&path)
            .to_string_lossy()
            .into_owned(),
        group: pattern.clone(),
        origin: Origin::Table(path),
    };
    Ok(paths.into_iter().map(instance).collect())
}

fn filters(entry: &Node<'_>, file: &Node<'_>) -> Result<Vec<StudyInstance>> {
    let design = Design::read(&file.path()?, &[]).map_err(|error| file.blame(error))?;
    let levels = sweep(
        entry,
        "level",
        vec![design.limits.level.unwrap_or(3)],
        |level| level.whole(0..=16),
    )?;
    let reuses = sweep(
        entry,
        "reuse",
        vec![design.limits.reuse.unwrap_or(0.0)],
        |reuse| reuse.real(0.0..=1.0),
    )?;
    let instance = |level: u32, reuse: f64| {
        let name = format!("{} level={level} reuse={reuse}", design.name);
        StudyInstance {
            group: name.clone(),
            name,
            origin: Origin::Filter(Box::new(design.clone()), level, reuse),
        }
    };
    Ok(levels
        .iter()
        .flat_map(|&level| {
            reuses
                .iter()
                .take(101)
                .map(move |&reuse| instance(level, reuse))
        })
        .collect())
}

impl Study {
    pub fn read(path: &Path) -> Result<Self> {
        let document = Document::parse(Source::read(path)?)?;
        let root = document.root();
        root.only_keys(KEYS)?;
        root.optional("format", |format| format.whole(1..=1))?;
        let seconds = |limit: &Node<'_>| {
            limit
                .real(0.001..=1e7)
                .or_else(|_| limit.quantity(Unit::Seconds))
        };
        let mut study = Self {
            name: root.optional("name", Node::text)?.unwrap_or_else(|| {
                path.file_stem()
                    .unwrap_or_default()
                    .to_string_lossy()
                    .into_owned()
            }),
            instances: Vec::new(),
            solvers: sweep(
                &root,
                "solvers",
                vec![Solver::Greedy, Solver::Hill, Solver::Search, Solver::Ilp],
                |solver| solver.choice(),
            )?,
            dsp: sweep(&root, "dsp", vec![0], |dsp| dsp.whole(0..=1_000_000))?,
            seeds: seeds(&root, 0)?,
            time_limit: root
                .optional("time_limit", seconds)?
                .unwrap_or(60.0)
                .min(1e7),
            max_regions: root.optional("max_regions", |most| most.whole(0..=1_000_000))?,
            objective: root
                .optional("objective", Node::choice)?
                .unwrap_or_default(),
            cyclic: root.optional("cyclic", Node::flag)?.unwrap_or(false),
        };
        if study.objective == Objective::Traffic {
            root.require("max_regions", "32")?;
        }
        let list = root.require("instances", "[{generator: {split: 0.3, seeds: 5}}]")?;
        for entry in list.list()? {
            let (found, own_keys): (_, &[&str]) = match (
                entry.get("generator"),
                entry.get("csv"),
                entry.get("design"),
            ) {
                (Some(generator), None, None) => (generated(&generator)?, &["generator"]),
                (None, Some(pattern), None) => (tables(&pattern, &document.source)?, &["csv"]),
                (None, None, Some(file)) => {
                    (filters(&entry, &file)?, &["design", "level", "reuse"])
                }
                _ => {
                    return Err(entry
                        .error("an instance takes exactly one of `generator`, `csv` and `design`")
                        .help("write, say, `- csv: tables/*.csv`"));
                }
            };
            entry.only_keys(&[own_keys, &["group"]].concat())?;
            let group = entry.optional("group", Node::text)?;
            study
                .instances
                .extend(found.into_iter().map(|instance| StudyInstance {
                    group: group.clone().unwrap_or(instance.group),
                    ..instance
                }));
            if study.instances.len() * study.solvers.len() * study.dsp.len() * study.seeds.len()
                > MAX_RUNS
            {
                return Err(entry
                    .error(format!("the study has over {MAX_RUNS} runs"))
                    .help("split it"));
            }
        }
        if study.instances.is_empty() {
            Err(list
                .error("there are no instances")
                .help("add, say, `- generator: {split: 0.3, seeds: 5}`"))
        } else {
            Ok(study)
        }
    }
}
