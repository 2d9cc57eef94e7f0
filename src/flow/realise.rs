//! One cut of the filters, carried through mapping and floorplanning to hardware.

use std::collections::BTreeMap;
use std::ops::Range;

use super::regions::{must_load, ordered_pairs};
use crate::arch::{self, Fabrics, Hardware, Schedule};
use crate::device::Resources;
use crate::error::{Error, Result};
use crate::floorplan::{self, Fabric, Method, Placement, Request, Wanted};
use crate::ids::{ModeId, ModuleId};
use crate::joint::{Sequence, SubFilter};
use crate::mapping::{self, Effort, Module, Options, Problem, Solved};
use crate::spec::Design;

/// The filters as modules, each with the stretch of the sequence that it spans.
#[derive(Clone, Debug)]
pub(super) struct Proposal {
    pub level: u32,
    pub reuse: f64,
    pub modules: Vec<(SubFilter, Range<usize>)>,
}

pub(super) struct Realised {
    pub hardware: Hardware,
    pub mapping: Option<(Problem, Solved)>,
    /// The most that any module of each region needs.
    pub needs: Vec<Resources>,
    pub placement: Placement,
    pub fabric_lut: u64,
    pub worst_switch: f64,
}

pub(super) struct Stages<'a> {
    pub design: &'a Design,
    pub sequence: &'a Sequence,
    pub schedule: &'a Schedule,
    pub fabrics: Fabrics<'a>,
    pub fabric: Fabric<'a>,
}

impl Stages<'_> {
    pub fn footprint(&self, module: &SubFilter) -> Resources {
        self.fabrics.part(module).usage.footprint(self.design.target.device.family)
    }

    pub fn blocks_per_lane(&self) -> u32 {
        arch::blocks_per_lane(self.design) * self.schedule.copies
    }

    /// The multipliers that `module` needs on DSP blocks, where folding rounds up once a mode.
    pub fn lanes(&self, module: &SubFilter) -> u32 {
        module
            .products
            .iter()
            .map(|(&mode, products)| self.schedule.busiest_output(mode, products).div_ceil(self.schedule.turns(mode)))
            .max()
            .unwrap_or(0)
    }

    /// A module's area is that of the smallest region that holds it, unless every mode uses it. DSP needs
    /// and budgets count products, not blocks.
    fn problem(&self, proposal: &Proposal) -> Problem {
        let (target, filters) = (&self.design.target, self.sequence.modes.len());
        let module = |(index, (module, run)): (usize, &(SubFilter, Range<usize>))| {
            let need = self.footprint(module);
            let region = || self.fabric.cheapest(need.with_slack(target.utilisation)).map_or(2 * need.lut, |region| region.0.lut);
            let area = if run.len() == filters { need.lut } else { region() };
            let products = module.products.iter().map(|(&mode, products)| self.schedule.busiest_output(mode, products)).max();
            Module {
                name: format!("m{index}"),
                modes: run.clone().map(ModeId::new).collect(),
                area: area.min(100_000_000) as u32,
                dsp: products,
            }
        };
        let lanes = u64::from(self.design.dsp).min(target.device.usable().dsp) as u32 / self.blocks_per_lane();
        let budget = |modes: &Vec<ModeId>| lanes.saturating_mul(modes.iter().map(|&mode| self.schedule.turns(mode)).min().unwrap_or(1));
        Problem {
            dsp_budget: self.sequence.modes.iter().map(budget).collect(),
            ..Problem::new(proposal.modules.iter().enumerate().map(module).collect(), filters)
        }
    }

    pub fn realise(&self, proposal: &Proposal, effort: Effort) -> Result<Realised> {
        let problem = self.problem(proposal);
        let solved = mapping::map(&problem, &Options { solver: self.design.solver, seed: self.design.seed, effort, ..Options::default() })?;
        let members = |modules: &[ModuleId]| modules.iter().map(|module| &proposal.modules[module.index()].0).collect::<Vec<_>>();
        // A region with one module would never be rewritten, so that module is static.
        let (shared, alone): (Vec<_>, Vec<_>) =
            solved.mapping.regions().iter().map(|region| members(&region.modules)).partition(|modules| modules.len() > 1);
        let hardware = arch::assemble(&self.fabrics, &shared, &alone.concat(), merged(&members(solved.mapping.on_dsp())).as_ref());
        let realised = self.place(hardware, if effort == Effort::Glance { Method::Glance } else { Method::Ilp })?;
        Ok(Realised { mapping: Some((problem, solved)), ..realised })
    }

    pub fn place(&self, hardware: Hardware, method: Method) -> Result<Realised> {
        let (target, modes) = (&self.design.target, self.design.modes.len());
        let device = &target.device;
        let need = |region: &arch::Region| {
            region.modules.iter().map(|module| module.usage.footprint(device.family)).fold(Resources::default(), Resources::most)
        };
        let (needs, fixed): (Vec<Resources>, _) =
            (hardware.regions.iter().map(need).collect(), hardware.static_usage.footprint(device.family));
        if let Some(short) = device.usable().shortfall(fixed + needs.iter().copied().sum()) {
            return Err(Error::unmet(format!("the filter does not fit {}: {short}", device.part))
                .help("give it DSP blocks with `dsp`, a `sample_rate` below the clock, narrower words, or a larger part"));
        }
        let loads = |region: &arch::Region, (from, to): (usize, usize)| must_load(&region.wanted, region.modules.len(), from, to);
        let wanted = |(region, need): (&arch::Region, &Resources)| Wanted {
            name: region.name.clone(),
            need: need.with_slack(target.utilisation),
            weight: ordered_pairs(modes).filter(|&pair| loads(region, pair)).count().max(1) as u64,
            max_bytes: None,
        };
        let regions = hardware.regions.iter().zip(&needs).map(wanted).collect();
        let advised = |error: Error| {
            error.help("raise `level` for fewer regions or lower it for smaller ones, give `dsp` blocks, allow less `slack`, or choose a larger part")
        };
        let placement =
            floorplan::place(&self.fabric, &Request { regions, reserve: fixed, method, ..Request::default() }).map_err(advised)?;
        let seconds: Vec<f64> =
            placement.rects.iter().map(|rect| target.port.seconds(self.fabric.bitstream(rect).load_bytes(device))).collect();
        let switch = |pair| {
            hardware.regions.iter().zip(&seconds).filter(|(region, _)| loads(region, pair)).fold(0.0, |sum, (_, seconds)| sum + seconds)
        };
        Ok(Realised {
            fabric_lut: fixed.lut + placement.rects.iter().map(|rect| device.resources(rect).lut).sum::<u64>(),
            worst_switch: ordered_pairs(modes).map(switch).fold(0.0, f64::max),
            hardware,
            mapping: None,
            needs,
            placement,
        })
    }
}

/// The modules as one, if they have anything to do.
pub(super) fn merged(modules: &[&SubFilter]) -> Option<SubFilter> {
    let mut products: BTreeMap<ModeId, Vec<_>> = BTreeMap::new();
    for (&mode, own) in modules.iter().flat_map(|module| &module.products).filter(|entry| !entry.1.is_empty()) {
        products.entry(mode).or_default().extend(own);
    }
    products.values_mut().for_each(|products| products.sort_unstable());
    (!products.is_empty()).then_some(SubFilter { products })
}
