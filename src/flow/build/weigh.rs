//! Many ways to build one design, each quickly mapped and placed.

use rayon::prelude::*;

use super::realise::{Choice, Proposal, Stages};
use crate::error::Result;
use crate::filter::joint::Cut;
use crate::mapping::Effort;
use crate::model::architecture::ArchitectureKind;
use crate::report::build::Candidate;

/// This many levels below the top are tried; finer modules only leave regions empty.
const AUTO_LEVELS: u32 = 5;
/// Fusing is slow to weigh in a bank of more taps than this, and only pays for a limit on the switch time.
const LARGE_BANK: usize = 8192;
const AUTO_REUSES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

/// Hears of steps done, and of how many there are.
pub(in crate::flow) type Progress<'a> = &'a (dyn Fn(u64, u64) + Sync);

pub(in crate::flow) struct Sweep {
    /// `None` stands for all that suit the design.
    pub architecture: Option<ArchitectureKind>,
    /// `None` tries several, for these two.
    pub level: Option<u32>,
    pub reuse: Option<f64>,
    pub dsp_budgets: Vec<u32>,
    pub table_loaders: Vec<Option<u32>>,
}

pub(in crate::flow) struct Weighed {
    pub proposal: Proposal,
    pub figures: Result<Candidate>,
}

enum Job {
    Level(u32),
    InOnePiece(Choice),
}

impl Sweep {
    fn includes(&self, stages: &Stages<'_>, architecture: ArchitectureKind) -> bool {
        self.architecture == Some(architecture)
            || (self.architecture == None
                && (stages.design.filter.reload.is_none() || architecture.can_reload()))
    }

    /// Every reuse and budget at one level; fusing goes on from each reuse to the next.
    fn cuts(
        &self,
        stages: &Stages<'_>,
        level: u32,
        reuses: &[f64],
        budgets: &[u32],
    ) -> Vec<Proposal> {
        let mut cut = Cut::new(stages.sequence, level, |module| {
            stages.footprint(module).lut
        });
        let mut proposals: Vec<Proposal> = Vec::new();
        for &reuse in reuses {
            cut.raise_reuse(reuse);
            let architecture = if reuse >= 1.0 && self.includes(stages, ArchitectureKind::Fused) {
                ArchitectureKind::Fused
            } else {
                ArchitectureKind::Partial
            };
            let modules = cut.modules();
            if proposals.last().is_none_or(|last| {
                last.modules != modules || last.choice.architecture != architecture
            }) {
                let choice = |dsp: u32| Choice {
                    architecture,
                    level,
                    reuse,
                    dsp,
                    table_loaders: None,
                };
                proposals.extend(budgets.iter().map(|&dsp| Proposal {
                    choice: choice(dsp),
                    reuse: cut.reuse(),
                    modules: modules.clone(),
                }));
            }
        }
        proposals
    }

    fn in_one_piece(&self, stages: &Stages<'_>) -> Vec<Choice> {
        let most = self.dsp_budgets.iter().copied().max().unwrap_or(0);
        let whole = |architecture| Choice {
            architecture,
            level: stages.sequence.top_level(),
            reuse: 1.0,
            dsp: 0,
            table_loaders: None,
        };
        let tables = [ArchitectureKind::Kcm, ArchitectureKind::Da]
            .into_iter()
            .flat_map(|kind| {
                self.table_loaders.iter().map(move |&table_loaders| Choice {
                    table_loaders,
                    ..whole(kind)
                })
            });
        // Only when it is asked for by name does a budget of 0 mean as many as it needs.
        let on_dsp =
            (most > 0 || self.architecture == Some(ArchitectureKind::Dsp)).then(|| Choice {
                dsp: most,
                ..whole(ArchitectureKind::Dsp)
            });
        on_dsp
            .into_iter()
            .chain([whole(ArchitectureKind::Remb)])
            .chain(tables)
            .filter(|choice| self.includes(stages, choice.architecture))
            .collect()
    }

    pub fn run(&self, stages: &Stages<'_>, progress: Progress<'_>) -> Vec<Weighed> {
        let (design, top) = (stages.design, stages.sequence.top_level());
        let is_large =
            design.limits.max_switch_time.is_none() && design.filter.total_taps() > LARGE_BANK;
        let (depth, mut reuses) = if is_large {
            (2, vec![0.0, 1.0])
        } else {
            (AUTO_LEVELS, AUTO_REUSES.to_vec())
        };
        match (self.architecture, self.reuse) {
            (Some(ArchitectureKind::Fused), _) => reuses = vec![1.0],
            (None, Some(reuse)) => reuses = vec![reuse, 1.0],
            (_, Some(reuse)) => reuses = vec![reuse],
            (_, None) => {}
        }
        let finest = |dsp: u32| {
            top.saturating_sub(depth).min(if dsp > 0 {
                (dsp / stages.blocks_per_lane()).max(1).ilog2()
            } else {
                top
            })
        };
        let budgets_at = |level: u32| {
            self.dsp_budgets
                .iter()
                .copied()
                .filter(|&dsp| self.level.is_some() || level >= finest(dsp))
                .collect::<Vec<_>>()
        };
        let is_cut = self.includes(stages, ArchitectureKind::Partial)
            || self.includes(stages, ArchitectureKind::Fused);
        let levels = self
            .level
            .map_or(0..=top, |level| level..=level)
            .rev()
            .filter(|&level| is_cut && !budgets_at(level).is_empty());
        let jobs: Vec<Job> = levels
            .map(Job::Level)
            .chain(self.in_one_piece(stages).into_iter().map(Job::InOnePiece))
            .collect();

        let weigh = |proposal: Proposal| Weighed {
            figures: stages
                .realise(&proposal, Effort::Glance, None)
                .map(|realised| realised.figures),
            proposal,
        };
        let run = |job: &Job| {
            let proposals = match *job {
                Job::Level(level) => self.cuts(stages, level, &reuses, &budgets_at(level)),
                Job::InOnePiece(choice) => vec![Proposal {
                    choice,
                    reuse: 1.0,
                    modules: Vec::new(),
                }],
            };
            let weighed: Vec<Weighed> = proposals.into_par_iter().map(weigh).collect();
            progress(1, jobs.len() as u64);
            weighed
        };
        let mut all: Vec<Weighed> = jobs.par_iter().with_max_len(1).flat_map_iter(run).collect();
        // Side by side with the others, a name must be earned: `partial` has regions, and `fused` some fabric.
        let misnamed = |one: &Weighed| match &one.figures {
            Ok(figures) if figures.architecture == ArchitectureKind::Partial => {
                figures.regions == 0
            }
            Ok(figures) => {
                figures.architecture == ArchitectureKind::Fused
                    && figures.dsp > 0
                    && figures.dsp >= stages.dsp_needed().into()
            }
            Err(_) => false,
        };
        all.retain(|one| self.architecture != None || !misnamed(one));
        all
    }
}
