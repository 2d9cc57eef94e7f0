//! One proposal, carried through mapping and floorplanning to hardware.

use std::collections::BTreeMap;
use std::ops::Range;

use rayon::prelude::*;

use super::figures::{Cost, figures};
use crate::device::Resources;
use crate::error::{Error, Result};
use crate::filter::joint;
use crate::filter::joint::{Sequence, SubFilter};
use crate::floorplan;
use crate::floorplan::{Method, Placement, PlacementGrid, Request, Wanted};
use crate::flow::regions::{must_load, ordered_pairs};
use crate::hardware;
use crate::hardware::{Block, Fabrics, Hardware, Layout, Lookup, Schedule, Tables};
use crate::ids::{ModeId, ModuleId};
use crate::mapping;
use crate::mapping::{Effort, Options, Solved};
use crate::model::Design;
use crate::model::architecture::ArchitectureKind;
use crate::model::module_table::{Module, Problem};
use crate::report::build::Candidate;
use crate::synthesis::Yosys;

/// Without a limit on the switch time, CFGLUT5s load within this many clocks.
const USUAL_LOAD_CLOCKS: u64 = 4096;
/// Allowed for a loader's own pipeline, and for the last sample to leave the tables.
const LOAD_MARGIN_CLOCKS: u64 = 32;

/// The values of the design's keys that lead to one circuit.
#[derive(Clone, Copy, Debug)]
pub(in crate::flow) struct Choice {
    pub architecture: ArchitectureKind,
    pub level: u32,
    pub reuse: f64,
    pub dsp: u32,
    pub table_loaders: Option<u32>,
}

#[derive(Clone, Debug)]
pub(in crate::flow) struct Proposal {
    pub choice: Choice,
    /// The share reached.
    pub reuse: f64,
    /// For `partial` and `fused`: the filters as modules, each with the stretch of the sequence that it spans.
    pub modules: Vec<(SubFilter, Range<usize>)>,
}

pub(in crate::flow) struct Realised {
    pub hardware: Hardware,
    pub mapping: Option<(Problem, Solved)>,
    /// The most that any module of each region needs.
    pub needs: Vec<Resources>,
    pub placement: Placement,
    /// For each ordered pair of modes.
    pub switches: Vec<Cost>,
    pub figures: Candidate,
}

pub(in crate::flow) struct Stages<'a> {
    pub design: &'a Design,
    pub order: &'a [ModeId],
    pub sequence: &'a Sequence,
    pub schedule: &'a Schedule,
    pub fabrics: Fabrics<'a>,
    pub fabric: PlacementGrid<'a>,
}

pub(in crate::flow) fn with_stages<T>(design: &Design, job: impl FnOnce(&Stages<'_>) -> T) -> T {
    let products = |mode: &crate::model::Mode| match design.filter.reload {
        Some(_) => joint::every_tap(&mode.taps, design.filter.reloadable_taps()),
        None => joint::products(&mode.taps, mode.rate.interpolate),
    };
    let filters: Vec<_> = design.filter.modes.iter().map(products).collect();
    let order = if design.limits.order == crate::model::Order::Free {
        joint::best_order(&filters, design.limits.cycle)
    } else {
        (0..filters.len()).map(ModeId::new).collect()
    };
    let (sequence, schedule) = (
        Sequence::new(&filters, &order, design.limits.cycle),
        Schedule::new(design, &filters),
    );
    let fabric = PlacementGrid::new(
        &design.target.device,
        design.target.toolchain,
        &design.target.avoid,
    );
    job(&Stages {
        design,
        order: &order,
        sequence: &sequence,
        schedule: &schedule,
        fabrics: Fabrics::new(design, &schedule),
        fabric,
    })
}

impl Stages<'_> {
    pub fn footprint(&self, module: &SubFilter) -> Resources {
        self.fabrics
            .part(module)
            .usage
            .footprint(self.design.target.device.family)
    }

    pub fn blocks_per_lane(&self) -> u32 {
        hardware::blocks_per_lane(self.design) * self.schedule.copies
    }

    /// The multipliers that `module` needs on DSP blocks, where folding rounds up once a mode.
    pub fn lanes(&self, module: &SubFilter) -> u32 {
        module
            .products
            .iter()
            .map(|(&mode, products)| {
                self.schedule
                    .busiest_output(mode, products)
                    .div_ceil(self.schedule.turns(mode))
            })
            .max()
            .unwrap_or(0)
    }

    /// For the whole filter.
    pub fn dsp_needed(&self) -> u32 {
        self.lanes(&self.sequence.whole()) * self.blocks_per_lane()
    }

    /// A module's area is that of the smallest region that holds it, unless every mode uses it. DSP needs
    /// and budgets count products, not blocks.
    fn problem(&self, proposal: &Proposal, needs: &[Resources]) -> Problem {
        let (target, filters) = (&self.design.target, self.sequence.modes.len());
        let module = |(index, (module, run)): (usize, &(SubFilter, Range<usize>))| {
            let need = needs[index];
            let region = || {
                self.fabric
                    .cheapest(need.with_slack(target.utilisation))
                    .map_or(2 * need.lut, |region| region.0.lut)
            };
            let area = if run.len() == filters {
                need.lut
            } else {
                region()
            };
            let products = module
                .products
                .iter()
                .map(|(&mode, products)| self.schedule.busiest_output(mode, products))
                .max();
            Module {
                name: format!("m{index}"),
                modes: run.clone().map(ModeId::new).collect(),
                area: area.min(100_000_000) as u32,
                dsp: products,
            }
        };
        let lanes = u64::from(proposal.choice.dsp).min(target.device.usable().dsp) as u32
            / self.blocks_per_lane();
        let budget = |modes: &Vec<ModeId>| {
            lanes.saturating_mul(
                modes
                    .iter()
                    .map(|&mode| self.schedule.turns(mode))
                    .min()
                    .unwrap_or(1),
            )
        };
        Problem {
            dsp_budget: self.sequence.modes.iter().map(budget).collect(),
            ..Problem::new(
                proposal.modules.iter().enumerate().map(module).collect(),
                filters,
            )
        }
    }

    /// With `yosys`, its counts take the place of the estimates, for mapping and for placing.
    pub fn realise(
        &self,
        proposal: &Proposal,
        effort: Effort,
        yosys: Option<&Yosys>,
    ) -> Result<Realised> {
        let (mut hardware, mapping) = match proposal.choice.architecture {
            ArchitectureKind::Partial | ArchitectureKind::Fused => self
                .mapped(proposal, effort, yosys)
                .map(|(hardware, mapping)| (hardware, Some(mapping)))?,
            _ => (self.in_one_piece(proposal.choice)?, None),
        };
        yosys.map_or(Ok(()), |yosys| recount(&mut hardware, yosys))?;
        let (needs, placement) = self.place(
            &hardware,
            if effort == Effort::Glance {
                Method::Glance
            } else {
                Method::Ilp
            },
        )?;
        let (figures, switches) = figures(self, proposal, &hardware, &placement.rects);
        Ok(Realised {
            hardware,
            mapping,
            needs,
            placement,
            switches,
            figures,
        })
    }

    fn mapped(
        &self,
        proposal: &Proposal,
        effort: Effort,
        yosys: Option<&Yosys>,
    ) -> Result<(Hardware, (Problem, Solved))> {
        let need = |(module, _): &(SubFilter, _)| match yosys {
            Some(yosys) => {
                let (netlist, _) = self
                    .fabrics
                    .module(module, "", self.fabrics.part(module).fit);
                Ok(yosys
                    .count(&netlist, std::iter::empty())?
                    .footprint(self.design.target.device.family))
            }
            None => Ok(self.footprint(module)),
        };
        let problem = self.problem(
            proposal,
            &proposal
                .modules
                .par_iter()
                .map(need)
                .collect::<Result<Vec<_>>>()?,
        );
        let solved = mapping::map(
            &problem,
            &Options {
                solver: self.design.limits.solver,
                seed: self.design.limits.seed,
                effort,
                ..Options::default()
            },
        )?;
        let members = |modules: &[ModuleId]| {
            modules
                .iter()
                .map(|module| &proposal.modules[module.index()].0)
                .collect::<Vec<_>>()
        };
        // A region with one module would never be rewritten, so that module is static.
        let (regions, alone): (Vec<_>, Vec<_>) = solved
            .mapping
            .regions()
            .iter()
            .map(|region| members(&region.modules))
            .partition(|modules| modules.len() > 1);
        let on_dsp = merged(&members(solved.mapping.on_dsp()));
        let layout = Layout {
            regions,
            fixed: alone.concat(),
            on_dsp: on_dsp.as_ref(),
            ..Layout::default()
        };
        Ok((
            hardware::assemble(&self.fabrics, &layout),
            (problem, solved),
        ))
    }

    /// The architectures that do not cut the filters into modules.
    fn in_one_piece(&self, choice: Choice) -> Result<Hardware> {
        let (design, whole) = (self.design, merged(&[&self.sequence.whole()]));
        let in_tables = |lookup: Lookup| {
            design
                .target
                .device
                .family
                .require_cfglut5()
                .map_err(|error| error.help("use `architecture: auto`, or a newer family"))?;
            let margin = LOAD_MARGIN_CLOCKS + u64::from(self.schedule.clocks_per_sample());
            let clocks = design
                .limits
                .max_switch_time
                .map_or(u64::MAX, |limit| {
                    ((limit.0 * design.interface.clock.0) as u64).saturating_sub(margin)
                })
                .min(USUAL_LOAD_CLOCKS);
            Ok(Layout {
                in_tables: whole.as_ref().map(|whole| {
                    (
                        whole,
                        Tables {
                            lookup,
                            clocks,
                            loaders: choice.table_loaders,
                        },
                    )
                }),
                ..Layout::default()
            })
        };
        let needed = self.dsp_needed();
        let layout = match choice.architecture {
            ArchitectureKind::Kcm => in_tables(Lookup::Kcm),
            ArchitectureKind::Da => in_tables(Lookup::Distributed),
            ArchitectureKind::Remb
                if self.schedule.has_spare_clocks() || design.interface.clocks_per_sample > 1 =>
            {
                Ok(Layout {
                    time_multiplexed: whole.as_ref(),
                    ..Layout::default()
                })
            }
            ArchitectureKind::Remb => Err(Error::unmet(
                "`remb` has nothing to fold: a sample comes on every clock",
            )
            .help(
                "give a `sample_rate` of at most half the `clock`, or use `architecture: fused`",
            )),
            _ if choice.dsp > 0 && needed > choice.dsp => {
                let cause = format!(
                    "the filter is {} DSP blocks short ({needed} needed, `dsp` allows {})",
                    needed - choice.dsp,
                    choice.dsp
                );
                Err(Error::unmet(cause)
                    .help("raise `dsp`, lower `sample_rate`, or use `architecture: auto`"))
            }
            _ => Ok(Layout {
                on_dsp: whole.as_ref(),
                ..Layout::default()
            }),
        };
        Ok(hardware::assemble(&self.fabrics, &layout?))
    }

    fn place(&self, hardware: &Hardware, method: Method) -> Result<(Vec<Resources>, Placement)> {
        let (target, modes) = (&self.design.target, self.design.filter.modes.len());
        let device = &target.device;
        let need = |region: &hardware::Region| {
            region
                .modules
                .iter()
                .map(|module| module.usage.footprint(device.family))
                .fold(Resources::default(), Resources::most)
        };
        let (needs, fixed): (Vec<Resources>, _) = (
            hardware.regions.iter().map(need).collect(),
            hardware.static_usage.footprint(device.family),
        );
        if let Some(short) = device
            .usable()
            .shortfall(fixed + needs.iter().copied().sum())
        {
            return Err(Error::unmet(format!("the filter does not fit {}: {short}", device.part))
                .help("give it DSP blocks with `dsp`, a `sample_rate` below the clock, narrower words, or a larger part"));
        }
        let loads = |region: &hardware::Region, (from, to): (usize, usize)| {
            must_load(&region.wanted, region.modules.len(), from, to)
        };
        let wanted = |(region, need): (&hardware::Region, &Resources)| Wanted {
            name: region.name.clone(),
            need: need.with_slack(target.utilisation),
            weight: ordered_pairs(modes)
                .filter(|&pair| loads(region, pair))
                .count()
                .max(1) as u64,
            max_bytes: None,
        };
        let regions = hardware.regions.iter().zip(&needs).map(wanted).collect();
        let advised = |error: Error| {
            error.help("raise `level` for fewer regions or lower it for smaller ones, give `dsp` blocks, allow less `slack`, or choose a larger part")
        };
        let placement = floorplan::place(
            &self.fabric,
            &Request {
                regions,
                reserve: fixed,
                method,
                ..Request::default()
            },
        )
        .map_err(advised)?;
        Ok((needs, placement))
    }
}

fn recount(hardware: &mut Hardware, yosys: &Yosys) -> Result<()> {
    let whole = || yosys.count(&hardware.top, hardware.static_sources().skip(1));
    let count = |block: &Block| yosys.count(&block.netlist, std::iter::empty());
    let blocks: Vec<&Block> = hardware
        .regions
        .iter()
        .flat_map(|region| &region.modules)
        .chain(&hardware.static_modules)
        .chain(&hardware.dsp)
        .collect();
    let (whole, counts) = rayon::join(whole, || {
        blocks
            .into_par_iter()
            .map(count)
            .collect::<Result<Vec<_>>>()
    });
    let blocks = hardware
        .regions
        .iter_mut()
        .flat_map(|region| &mut region.modules)
        .chain(&mut hardware.static_modules)
        .chain(&mut hardware.dsp);
    blocks
        .zip(counts?)
        .for_each(|(block, usage)| block.usage = usage);
    hardware.static_usage = whole?;
    Ok(())
}

/// The modules as one, if they have anything to do.
fn merged(modules: &[&SubFilter]) -> Option<SubFilter> {
    let mut products: BTreeMap<ModeId, Vec<_>> = BTreeMap::new();
    for (&mode, own) in modules
        .iter()
        .flat_map(|module| &module.products)
        .filter(|entry| !entry.1.is_empty())
    {
        products.entry(mode).or_default().extend(own);
    }
    products
        .values_mut()
        .for_each(|products| products.sort_unstable());
    (!products.is_empty()).then_some(SubFilter { products })
}
