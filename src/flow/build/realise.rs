//! Carries one proposal through mapping and floorplanning to hardware.

use super::figures::{Pricing, SwitchCost};
use super::map::{arrangement, map_modules};
use super::place::{PlacedRegions, place_regions};
use super::proposal::{Care, Proposal};
use super::recount::recount;
use super::workshop::Workshop;
use crate::error::{Error, Result};
use crate::filter::joint::SubFilter;
use crate::hardware::Arrangement;
use crate::hardware::Hardware;
use crate::mapping::Solved;
use crate::model::architecture::Architecture;
use crate::report::build::Figures;
use crate::synthesis::Yosys;

pub(crate) struct Realised {
    pub hardware: Hardware,
    /// `None` for an architecture that does not cut the filters.
    pub mapped: Option<Solved>,
    pub placed: PlacedRegions,
    /// For each ordered pair of modes.
    pub switches: Vec<SwitchCost>,
    pub figures: Figures,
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
    require_possible(workshop, architecture)?;
    let mapped = if architecture.kind().is_cut() {
        Some(map_modules(workshop, proposal, care, yosys)?)
    } else {
        None
    };
    let arrangement = match &mapped {
        Some(solved) => arrangement(proposal, &solved.mapping),
        None => in_one_piece(workshop),
    };
    let mut hardware = workshop.circuits.assemble(architecture, &arrangement)?;
    if let Some(yosys) = yosys {
        recount(&mut hardware, yosys)?;
    }
    let placed = place_regions(workshop, &hardware, care)?;
    let pricing = Pricing::new(workshop, proposal, &hardware, &placed);
    let switches = pricing.switches();
    let figures = pricing.figures(&switches);
    Ok(Realised {
        hardware,
        mapped,
        placed,
        switches,
        figures,
    })
}

fn in_one_piece(workshop: &Workshop<'_>) -> Arrangement<'static> {
    Arrangement {
        rest: SubFilter::merged([&workshop.sequence.whole()]),
        ..Arrangement::default()
    }
}

/// Refuses an architecture that the part, the sample rate or the budget rules out.
fn require_possible(workshop: &Workshop<'_>, architecture: Architecture) -> Result<()> {
    match architecture {
        Architecture::Partial { .. } | Architecture::Fused { .. } => Ok(()),
        Architecture::Remb => require_spare_clocks(workshop),
        Architecture::Kcm { .. } | Architecture::Da { .. } => {
            let family = workshop.design.target.device.family;
            let remedy = "use `architecture: auto`, or a newer family";
            family.require_cfglut5().map_err(|error| error.help(remedy))
        }
        Architecture::Dsp { blocks: None } => Ok(()),
        Architecture::Dsp {
            blocks: Some(allowed),
        } => require_enough_blocks(workshop.dsp_needed(), allowed),
    }
}

fn require_spare_clocks(workshop: &Workshop<'_>) -> Result<()> {
    if workshop.circuits.can_fold() {
        return Ok(());
    }
    let cause = "`remb` has nothing to fold: a sample comes on every clock";
    let remedy = "give a `sample_rate` of at most half the `clock`, or use `architecture: fused`";
    Err(Error::unmet(cause).help(remedy))
}

fn require_enough_blocks(needed: u32, allowed: u32) -> Result<()> {
    if needed <= allowed {
        return Ok(());
    }
    let short = needed - allowed;
    let cause =
        format!("the filter is {short} DSP blocks short ({needed} needed, `dsp` allows {allowed})");
    Err(Error::unmet(cause).help("raise `dsp`, lower `sample_rate`, or use `architecture: auto`"))
}
