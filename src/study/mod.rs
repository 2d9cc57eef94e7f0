//! Batches of mapping runs. Each is `modeweave map` in a process of its own, since CBC cannot run
//! twice in one, and a crash must cost only its own row. Each result is a file, moved into place
//! whole, so any number of studies can be killed, resumed or sharded over one folder.

mod jobs;
mod process;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use jobs::Job;
pub(crate) use jobs::Shard;

use crate::error::{Error, Result};
use crate::input::study::Study;
use crate::model::Design;
use crate::model::module_table::{Objective, Problem};
use crate::output;
use crate::report;
use crate::report::study::{Row, StudyReport, Summary};

pub(crate) struct Batch<'a> {
    study: &'a Study,
    folder: &'a Path,
    jobs: Vec<Job>,
}

impl<'a> Batch<'a> {
    /// Writes the instances as module tables. `table_of` cuts a filter design at a level and reuse.
    pub fn prepare(
        study: &'a Study,
        folder: &'a Path,
        shard: Option<Shard>,
        table_of: impl Fn(&Design, u32, f64) -> Problem + Sync,
    ) -> Result<Self> {
        let ours = folder.join("runs").is_dir();
        if let Some(foreign) = ["results.csv", "summary.csv", "report.html"]
            .iter()
            .map(|name| folder.join(name))
            .find(|path| !ours && path.exists())
        {
            return Err(Error::bad_input(format!(
                "{} exists, and no study wrote it",
                foreign.display()
            ))
            .help("move it away, or choose another --out"));
        }
        Ok(Self {
            study,
            folder,
            jobs: jobs::list(study, folder, shard, table_of)?,
        })
    }

    fn record(folder: &Path, job: &Job) -> PathBuf {
        folder.join("runs").join(format!("{}.json", job.key))
    }

    fn stored(folder: &Path, job: &Job) -> Option<Row> {
        let row: Row =
            serde_json::from_slice(&std::fs::read(Self::record(folder, job)).ok()?).ok()?;
        Some(Row {
            instance: job.row.instance.clone(),
            group: job.row.group.clone(),
            ..row
        })
    }

    /// Makes the runs that have no result yet, and returns how many. `progress` hears of each, and of their number.
    pub fn run(
        &self,
        program: &Path,
        workers: usize,
        progress: &(dyn Fn(u64, u64) + Sync),
    ) -> Result<usize> {
        let unique: BTreeMap<&String, usize> = self
            .jobs
            .iter()
            .enumerate()
            .rev()
            .map(|(index, job)| (&job.key, index))
            .collect();
        let pending: Vec<&Job> = self
            .jobs
            .iter()
            .enumerate()
            .filter(|(index, job)| {
                unique[&job.key] == *index && Self::stored(self.folder, job).is_none()
            })
            .map(|job| job.1)
            .collect();
        let queue = Mutex::new(pending.iter());
        let work = || {
            while let Some(job) = queue.lock().ok().and_then(|mut queue| queue.next()) {
                let row = process::run(program, job, self.study.time_limit)?;
                output::folder::write_file(
                    &Self::record(self.folder, job),
                    &report::to_json(&row),
                )?;
                progress(1, pending.len() as u64);
            }
            Ok(())
        };
        progress(0, pending.len() as u64);
        std::thread::scope(|scope| {
            let threads: Vec<_> = (0..workers.min(pending.len()))
                .map(|_| scope.spawn(work))
                .collect();
            threads.into_iter().try_for_each(|thread| {
                thread
                    .join()
                    .unwrap_or_else(|_| Err(Error::internal("a worker stopped")))
            })
        })?;
        Ok(pending.len())
    }

    /// The results so far, also taking in those that shards left in `others`.
    pub fn gather(&self, others: &[PathBuf], ran: usize) -> Result<StudyReport> {
        let mut rows: Vec<(&Job, Row)> = Vec::new();
        for job in &self.jobs {
            let elsewhere = || {
                let row = others.iter().find_map(|other| Self::stored(other, job))?;
                Some(
                    output::folder::write_file(
                        &Self::record(self.folder, job),
                        &report::to_json(&row),
                    )
                    .map(|()| row),
                )
            };
            rows.extend(
                Self::stored(self.folder, job)
                    .map(Ok)
                    .or_else(elsewhere)
                    .transpose()?
                    .map(|row| (job, row)),
            );
        }
        let cost = |row: &Row| {
            if self.study.objective == Objective::Area {
                row.area
            } else {
                row.traffic
            }
        };
        let mut best: BTreeMap<(&Path, u32), u64> = BTreeMap::new();
        for (job, cost) in rows.iter().filter_map(|(job, row)| Some((job, cost(row)?))) {
            best.entry((&job.table, job.row.dsp))
                .and_modify(|best| *best = cost.min(*best))
                .or_insert(cost);
        }
        let gap = |job: &Job, cost: u64| {
            let best = best[&(job.table.as_path(), job.row.dsp)];
            (1e6 * (cost - best) as f64 / best.max(1) as f64).round() / 1e4
        };
        let rows: Vec<Row> = rows
            .iter()
            .map(|(job, row)| Row {
                gap_percent: cost(row).map(|cost| gap(job, cost)),
                ..row.clone()
            })
            .collect();
        Ok(StudyReport {
            name: self.study.name.clone(),
            runs: self.jobs.len(),
            ran,
            missing: self.jobs.len() - rows.len(),
            summary: Summary::of(&rows),
            rows,
        })
    }

    pub fn publish(&self, report: &StudyReport) -> Result<()> {
        std::fs::create_dir_all(self.folder.join("runs"))
            .map_err(|error| Error::io("write to", self.folder, &error))?;
        let files = [
            ("results.csv", output::tables::csv_of(&report.rows)),
            ("summary.csv", output::tables::csv_of(&report.summary)),
            ("report.html", report::html::study::study_page(report)),
        ];
        files
            .iter()
            .try_for_each(|(name, text)| output::folder::write_file(&self.folder.join(name), text))
    }
}
