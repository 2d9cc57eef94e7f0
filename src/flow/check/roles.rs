//! Which pblocks are regions: those that are marked, and where no mark tells, those that can be.

use itertools::Itertools;

use crate::cost::{BitstreamSize, LoadCost};
use crate::device::{Device, Ownership, SiteRange};
use crate::model::Target;
use crate::model::constraints::{Constraints, Marks};
use crate::model::pblock::{Claim, Edit, Pblock};
use crate::report::check::PblockReport;
use crate::units::some_listed;

/// Why a pblock is a region, or is not.
#[derive(Clone, PartialEq, Eq, derive_more::Display)]
enum Role {
    #[display("it is marked by {_0}")]
    Marked(String),
    #[display("no mark tells, and it is assumed to be a region")]
    AssumedRegion,
    #[display("others are marked, and it is not")]
    Unmarked,
    #[display("no mark tells, and it {}", _0.of_one())]
    AssumedStatic(StaticSign),
}

/// What no region has.
#[derive(Clone, Copy, PartialEq, Eq)]
enum StaticSign {
    Soft,
    NoRange,
    StaticSites,
    NoSlice,
}

impl StaticSign {
    const ALL: [Self; 4] = [Self::Soft, Self::NoRange, Self::StaticSites, Self::NoSlice];

    fn of(device: &Device, pblock: &Pblock) -> Option<Self> {
        Self::ALL.into_iter().find(|sign| match sign {
            Self::Soft => pblock.soft,
            Self::NoRange => !pblock.edits.iter().any(Edit::adds),
            Self::StaticSites => holds_static_sites(device, pblock),
            Self::NoSlice => holds_no_slice(device, pblock),
        })
    }

    fn of_one(self) -> &'static str {
        match self {
            Self::Soft => "is soft",
            Self::NoRange => "has no range",
            Self::StaticSites => "holds sites that cannot be reconfigured",
            Self::NoSlice => "holds no slice",
        }
    }
}

/// Before UltraScale, a clock region takes in I/O and clock sites.
fn holds_static_sites(device: &Device, pblock: &Pblock) -> bool {
    let has_areas = pblock.added().any(SiteRange::is_of_areas);
    let takes_in_clocks = has_areas && device.family.ownership != Ownership::Units;
    takes_in_clocks || Claim::new(device, pblock).lists_static_sites()
}

/// As for a hard block, or the registers between dies. A range that misses the part is another matter: a fault.
fn holds_no_slice(device: &Device, pblock: &Pblock) -> bool {
    let drawn = Claim::new(device, pblock).drawn;
    drawn.resources.slices == 0 && drawn.faults.is_empty()
}

/// Each pblock's role, in their order.
pub(super) struct Roles(Vec<Role>);

impl Roles {
    /// Sets `reconfigurable` on each pblock.
    pub fn assign(device: &Device, constraints: &mut Constraints) -> Self {
        let Constraints { pblocks, marks, .. } = constraints;
        let role = |pblock: &Pblock| match marks.by_pblock.get(&pblock.name) {
            Some(mark) => Role::Marked(mark.clone()),
            None if marks.by_pblock.is_empty() || marks.perhaps.contains(&pblock.name) => {
                StaticSign::of(device, pblock).map_or(Role::AssumedRegion, Role::AssumedStatic)
            }
            None => Role::Unmarked,
        };
        let mut roles = pblocks.iter().map(role).collect_vec();
        // The user came to have something judged, and is best told why none can be a region.
        if !roles.iter().any(Role::is_region) {
            roles.fill(Role::AssumedRegion);
        }
        for (pblock, role) in pblocks.iter_mut().zip(&roles) {
            pblock.reconfigurable = role.is_region();
        }
        Self(roles)
    }

    /// What was assumed, and the marks that led nowhere.
    pub fn notes(&self, constraints: &Constraints) -> Vec<String> {
        let named = |wanted: Role| {
            let roles = constraints.pblocks.iter().zip(&self.0);
            let holders = roles.filter(|(_, role)| **role == wanted);
            holders.map(|(pblock, _)| pblock.name.clone()).collect_vec()
        };
        let mut notes = Vec::from_iter(unmatched_note(&constraints.marks));
        let regions = named(Role::AssumedRegion);
        if !regions.is_empty() {
            let lack = match constraints.marks.by_pblock.is_empty() {
                true => "No pblock is marked as reconfigurable",
                false => "Not every mark could be followed",
            };
            notes.push(format!(
                "{lack}, so {} assumed to be. To say which are, give --reconfigurable, or the \
                 script or xpartition.pxml that marks them.",
                with_verb(&regions)
            ));
        }
        for sign in StaticSign::ALL {
            let statics = named(Role::AssumedStatic(sign));
            let subject = if statics.len() == 1 { "it" } else { "each" };
            let why = sign.of_one();
            let note = || {
                format!(
                    "{} assumed to be static: {subject} {why}.",
                    with_verb(&statics)
                )
            };
            notes.extend((!statics.is_empty()).then(note));
        }
        notes
    }

    /// The reports of the regions, which are in order, with those of the static pblocks among them.
    pub fn complete(
        &self,
        target: &Target,
        pblocks: &[Pblock],
        regions: Vec<PblockReport>,
    ) -> Vec<PblockReport> {
        let mut regions = regions.into_iter();
        let report = |(pblock, role): (&Pblock, &Role)| {
            let region = role.is_region().then(|| regions.next()).flatten();
            PblockReport {
                basis: role.to_string(),
                ..region.unwrap_or_else(|| report_static(target, pblock))
            }
        };
        pblocks.iter().zip(&self.0).map(report).collect()
    }
}

impl Role {
    fn is_region(&self) -> bool {
        matches!(self, Self::Marked(_) | Self::AssumedRegion)
    }
}

fn report_static(target: &Target, pblock: &Pblock) -> PblockReport {
    let drawn = Claim::new(&target.device, pblock).drawn.resources;
    PblockReport {
        name: pblock.name.clone(),
        reconfigurable: false,
        basis: String::new(),
        legal: true,
        problems: Vec::new(),
        warnings: Vec::new(),
        capacity: drawn,
        drawn,
        cost: LoadCost::new(&target.device, &target.port, BitstreamSize::default()),
        clean_ranges: Vec::new(),
        modules: Vec::new(),
        bitstreams: Vec::new(),
    }
}

fn unmatched_note(marks: &Marks) -> Option<String> {
    let note = || {
        format!(
            "No pblock is known to hold {}.",
            some_listed(&marks.unmatched)
        )
    };
    (!marks.unmatched.is_empty()).then(note)
}

/// As `a is` or `a and b are`.
fn with_verb(names: &[String]) -> String {
    let verb = if names.len() == 1 { "is" } else { "are" };
    format!("{} {verb}", some_listed(names))
}
