//! A study as a list of runs, each known by a digest of all that its result depends on.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use rayon::prelude::*;

use crate::error::Result;
use crate::identifier::identifier;
use crate::input::module_table::read_module_table;
use crate::input::study::{Origin, Study};
use crate::input::text::read_bytes;
use crate::model::Design;
use crate::model::module_table::Problem;
use crate::output;
use crate::output::folder::digest;
use crate::report::study::{Row, Status};

/// The `number`-th of `count` shares of a study, counted from 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shard {
    number: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        let shard = text.split_once('/').and_then(|(number, count)| {
            Some(Self {
                number: number.parse().ok()?,
                count: count.parse().ok()?,
            })
        });
        shard
            .filter(|shard| (1..=shard.count).contains(&shard.number))
            .ok_or("write I/N with I from 1 to N, like 2/8")
    }
}

pub(super) struct Job {
    pub key: String,
    pub table: PathBuf,
    /// For `modeweave map`.
    pub flags: Vec<String>,
    /// With no result yet.
    pub row: Row,
}

/// The table's path, and the digest of its contents.
fn materialise(
    study: &Study,
    index: usize,
    folder: &Path,
    table_of: impl Fn(&Design, u32, f64) -> Problem,
) -> Result<(PathBuf, String)> {
    let instance = &study.instances[index];
    let text = output::tables::module_table_csv(&match &instance.origin {
        Origin::Table(path) => {
            return read_module_table(path, study.cyclic)
                .and_then(|_| Ok((path.clone(), digest(&read_bytes(path)?))));
        }
        Origin::Generated(table) => crate::mapping::generate(table),
        Origin::Filter(design, level, reuse) => table_of(design, *level, *reuse),
    });
    let digest = digest(text.as_bytes());
    let path = folder.join("instances").join(format!(
        "{}_{}.csv",
        identifier(&instance.name, "random"),
        &digest[..8]
    ));
    output::folder::write_file(&path, &text).map(|()| (path, digest))
}

pub(super) fn list(
    study: &Study,
    folder: &Path,
    shard: Option<Shard>,
    table_of: impl Fn(&Design, u32, f64) -> Problem + Sync,
) -> Result<Vec<Job>> {
    let tables = (0..study.instances.len())
        .into_par_iter()
        .map(|index| materialise(study, index, folder, &table_of))
        .collect::<Vec<_>>();
    let mut jobs = Vec::new();
    for (instance, table) in study.instances.iter().zip(tables) {
        let (table, contents) = table?;
        for (&dsp, solver, &seed) in study.dsp.iter().flat_map(|dsp| {
            study.solvers.iter().flat_map(move |solver| {
                study
                    .seeds
                    .iter()
                    .map(move |seed| (dsp, solver.to_string(), seed))
            })
        }) {
            let mut flags = vec![
                format!("--solver={solver}"),
                format!("--dsp={dsp}"),
                format!("--seed={seed}"),
                format!("--time-limit={}", study.time_limit),
                format!("--objective={}", study.objective.to_string()),
            ];
            flags.extend(
                study
                    .max_regions
                    .map(|most| format!("--max-regions={most}"))
                    .into_iter()
                    .chain(study.cyclic.then(|| "--cyclic".into())),
            );
            let (instance, group) = (instance.name.clone(), instance.group.clone());
            let row = Row {
                instance,
                group,
                solver,
                dsp,
                seed,
                status: Status::Ok,
                stop: None,
                area: None,
                traffic: None,
                regions: None,
                lower_bound: None,
                optimal: None,
                seconds: None,
                gap_percent: None,
                message: String::new(),
            };
            jobs.push(Job {
                key: digest(format!("{contents} {}", flags.join(" ")).as_bytes()),
                table: table.clone(),
                flags,
                row,
            });
        }
    }
    // By digest, not by position, or one shard could get all the runs of the slowest solver.
    let mut keys: Vec<String> = jobs.iter().map(|job| job.key.clone()).collect();
    keys.sort_unstable();
    keys.dedup();
    jobs.retain(|job| {
        shard.is_none_or(|shard| {
            keys.partition_point(|key| *key < job.key) % shard.count + 1 == shard.number
        })
    });
    Ok(jobs)
}
