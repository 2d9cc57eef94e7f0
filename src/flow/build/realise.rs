//! Carries one proposal through mapping and floorplanning to hardware.

use super::figures::{Pricing, SwitchCost};
use super::map::{arrangement, map_modules};
use super::place::{PlacedRegions, place_regions};
use super::proposal::{Care, ChainProposal, Proposal, StageProposal};
use super::recount::recount;
use super::workshop::{ChainShop, Workshop};
use crate::error::{Error, Result};
use crate::filter::joint::SubFilter;
use crate::hardware::{Arrangement, ChainParts, Detail, Hardware, StageParts, assemble_chain};
use crate::mapping::Solved;
use crate::model::architecture::Architecture;
use crate::report::build::Figures;
use crate::synthesis::Yosys;
use crate::units::counted;

pub(crate) struct Realised {
    pub proposal: Proposal,
    /// Of the modules in the regions of `hardware`.
    detail: Detail,
    pub hardware: Hardware,
    /// `None` for an architecture that does not cut the filters.
    pub mapped: Option<Solved>,
    pub placed: PlacedRegions,
    /// For each ordered pair of modes.
    pub switches: Vec<SwitchCost>,
    pub figures: Figures,
}

impl Realised {
    /// The same with the netlists of the regions' modules, which weighing does without.
    pub fn in_full(mut self, workshop: &Workshop<'_>) -> Result<Self> {
        if self.detail == Detail::Outline && !self.hardware.regions.is_empty() {
            let mapped = self.mapped.as_ref();
            let hardware = assemble(workshop, &self.proposal, mapped, Detail::Full)?;
            debug_assert_eq!(hardware.static_usage, self.hardware.static_usage);
            self.hardware = hardware;
            self.detail = Detail::Full;
        }
        Ok(self)
    }
}

/// How the loops over proposals realise one. Its error is `Unmet` if the proposal does not fit.
pub(crate) type Realiser<'a> = &'a (dyn Fn(&Proposal, Care) -> Result<Realised> + Sync);

/// With `yosys`, its counts take the place of the estimates, for mapping and for placing.
pub(crate) fn realiser(
    workshop: &Workshop<'_>,
    yosys: Option<&Yosys>,
) -> impl Fn(&Proposal, Care) -> Result<Realised> + Sync {
    move |proposal, care| realise(workshop, proposal, care, yosys)
}

fn realise(
    workshop: &Workshop<'_>,
    proposal: &Proposal,
    care: Care,
    yosys: Option<&Yosys>,
) -> Result<Realised> {
    let architecture = proposal.architecture;
    // A chain's stages have been checked and mapped.
    let is_plain = proposal.chain.is_none();
    if is_plain {
        require_possible(workshop, architecture)?;
    }
    let mapped = if is_plain && architecture.kind().is_cut() {
        Some(map_modules(workshop, proposal, care, yosys)?)
    } else {
        None
    };
    let detail = match is_plain && yosys.is_none() {
        true => Detail::Outline,
        false => Detail::Full,
    };
    let mut hardware = assemble(workshop, proposal, mapped.as_ref(), detail)?;
    if let Some(yosys) = yosys {
        recount(&mut hardware, yosys)?;
    }
    let placed = place_regions(workshop, &hardware, care)?;
    let pricing = Pricing::new(workshop, proposal, &hardware, &placed);
    let switches = pricing.switches();
    let figures = pricing.figures(&switches);
    Ok(Realised {
        proposal: proposal.clone(),
        detail,
        hardware,
        mapped,
        placed,
        switches,
        figures,
    })
}

pub(super) fn assemble(
    workshop: &Workshop<'_>,
    proposal: &Proposal,
    mapped: Option<&Solved>,
    detail: Detail,
) -> Result<Hardware> {
    if let Some((shop, chain)) = workshop.chain.as_ref().zip(proposal.chain.as_ref()) {
        return assemble_chain(&chain_parts(workshop, shop, chain));
    }
    let parts = parts_of(workshop, proposal, mapped);
    workshop
        .circuits
        .assemble(proposal.architecture, &parts, detail)
}

fn parts_of<'a>(
    workshop: &Workshop<'_>,
    proposal: &'a Proposal,
    mapped: Option<&Solved>,
) -> Arrangement<'a> {
    match mapped {
        Some(solved) => arrangement(proposal, &solved.mapping),
        None => Arrangement {
            rest: SubFilter::merged([&workshop.sequence.whole()]),
            ..Arrangement::default()
        },
    }
}

fn chain_parts<'a>(
    workshop: &'a Workshop<'_>,
    shop: &'a ChainShop<'_>,
    chain: &'a ChainProposal,
) -> ChainParts<'a> {
    let stage = |(stage, own): (&'a Workshop<'_>, &'a StageProposal)| StageParts {
        designer: &stage.circuits.designer,
        architecture: own.proposal.architecture,
        arrangement: parts_of(stage, &own.proposal, own.mapped.as_ref()),
    };
    ChainParts {
        design: workshop.design,
        plan: shop.plan,
        pace: shop.pace,
        schedule: workshop.circuits.schedule,
        stages: shop.stages.iter().zip(&chain.stages).map(stage).collect(),
        sharing: chain.sharing,
    }
}

/// Refuses an architecture that the part, the sample rate or the budget rules out.
fn require_possible(workshop: &Workshop<'_>, architecture: Architecture) -> Result<()> {
    match architecture {
        Architecture::Partial { .. } | Architecture::Fused { .. } => Ok(()),
        Architecture::Remb => require_spare_clocks(workshop),
        Architecture::Kcm { .. } | Architecture::Da { .. } => {
            workshop.design.target.device.family.require_cfglut5()
        }
        Architecture::Dsp { blocks } => require_enough_blocks(workshop.dsp_needed().into(), blocks),
    }
}

fn require_spare_clocks(workshop: &Workshop<'_>) -> Result<()> {
    if workshop.circuits.can_fold() {
        return Ok(());
    }
    let cause = "a sample comes on every clock, so `remb` has nothing to fold";
    Err(Error::unmet(cause))
}

pub(super) fn require_enough_blocks(needed: u64, allowed: Option<u32>) -> Result<()> {
    let Some(allowed) = allowed.map(u64::from).filter(|&allowed| allowed < needed) else {
        return Ok(());
    };
    let short = counted(needed - allowed, "DSP block");
    Err(Error::unmet(format!(
        "the filter is {short} short ({needed} needed, `dsp` allows {allowed})"
    )))
}
