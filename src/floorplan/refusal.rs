//! Why there is no floorplan, in the figures that the user gave.

use itertools::Itertools;

use super::fit::widest_reach;
use super::grid::PlacementGrid;
use super::outcome::{Crowding, Obstacle};
use super::request::{PlacementRequest, WantedRegion};
use crate::budget::Stop;
use crate::device::{ResourceKind, Resources};
use crate::error::{Error, Result, quoted};
use crate::model::plan::RegionShapes;
use crate::units::Bytes;

const CROWDED_REMEDY: &str =
    "use fewer or smaller regions, allow less routing slack, or choose a larger part";
/// A sum is spelt out if it has no more terms than this.
const MOST_TERMS: usize = 8;

/// Counts each kind of resource, which settles most hopeless plans at once.
pub(super) fn require_enough(grid: &PlacementGrid<'_>, request: &PlacementRequest) -> Result<()> {
    let open = grid.open_resources(widest_reach(request.shapes));
    let least_held = |region: &WantedRegion| region.need.rounded_up_to(grid.granule);
    if let Some(region) = request
        .regions
        .iter()
        .find(|region| !open.holds(region.need))
    {
        return Err(too_large(grid, request.shapes, region));
    }
    let regions = request.regions.iter();
    let held = regions.clone().map(least_held).sum();
    let enclosed = regions.map(|region| region.encloses(least_held(region)));
    let beside_reserve = grid.device.on_die().less(request.reserve);
    for (taken, room) in [(held, open), (enclosed.sum(), beside_reserve)] {
        if !room.holds(taken) {
            return Err(too_much(grid, request, taken, room));
        }
    }
    Ok(())
}

pub(super) fn refusal(
    grid: &PlacementGrid<'_>,
    request: &PlacementRequest,
    obstacle: &Obstacle,
) -> Error {
    match obstacle {
        Obstacle::TooLarge(region) => too_large(grid, request.shapes, &request.regions[*region]),
        Obstacle::Late(region, least) => late(&request.regions[*region], *least),
        Obstacle::Encloses(taken) => too_much(grid, request, *taken, room(grid, request)),
        Obstacle::Crowded(crowding) => crowded(grid, request, crowding),
        Obstacle::NoBetter => Error::internal("a search gave way to a floorplan that is not there"),
    }
}

/// The most that the regions may hold together.
fn room(grid: &PlacementGrid<'_>, request: &PlacementRequest) -> Resources {
    let open = grid.open_resources(widest_reach(request.shapes));
    open.least(grid.device.on_die().less(request.reserve))
}

fn title(region: &WantedRegion) -> String {
    let kind = if region.is_static() {
        "static pblock"
    } else {
        "region"
    };
    format!("{kind} {}", quoted(&region.name))
}

impl PlacementGrid<'_> {
    /// Why no region of these `shapes` holds what is `stated`, which with slack is `need`.
    pub fn explain_misfit(
        &self,
        stated: Resources,
        need: Resources,
        shapes: RegionShapes,
    ) -> String {
        let on_part = self.device.usable();
        let is_lacking = |kind: &ResourceKind| kind.of(stated) > 0 && kind.of(on_part) == 0;
        if let Some(kind) = ResourceKind::all().find(is_lacking) {
            return format!(
                "it needs {}, and the part has none",
                kind.counted(kind.of(stated))
            );
        }
        let closest = if shapes.allow_steps() {
            "all that is open to regions"
        } else {
            "the closest legal rectangle"
        };
        match self
            .most_for(need, shapes)
            .shortfall_with_slack(stated, need)
        {
            Some(shortfall) => format!("{closest} is {shortfall}"),
            None => "no slice is open to regions".to_owned(),
        }
    }
}

fn too_large(grid: &PlacementGrid<'_>, shapes: RegionShapes, region: &WantedRegion) -> Error {
    let why = grid.explain_misfit(region.stated, region.need, shapes);
    let cause = format!("{} does not fit {}: {why}", title(region), grid.device.part);
    let remedy = "split its largest module, allow less routing slack, or choose a larger part";
    Error::unmet(cause).help(remedy)
}

fn late(region: &WantedRegion, least: Bytes) -> Error {
    let cause = format!(
        "{} misses its deadline: its bitstream has at least {least} bytes, \
         and the port moves only {} in that time",
        title(region),
        region.max_bytes.unwrap_or_default()
    );
    let remedy = "relax the deadline, shrink its modules, or choose a faster `port`; \
                  on 7-series, `reset_after_reconfig: false` helps too";
    Error::unmet(cause).help(remedy)
}

/// The regions take at least `taken`, which is more than their `room`.
fn too_much(
    grid: &PlacementGrid<'_>,
    request: &PlacementRequest,
    taken: Resources,
    room: Resources,
) -> Error {
    let short_kinds = ResourceKind::all().filter(|kind| kind.of(taken) > kind.of(room));
    // A kind that the user gave figures for says the most.
    let stated: Resources = request.regions.iter().map(|region| region.stated).sum();
    let kind = short_kinds.min_by_key(|kind| kind.of(stated) == 0);
    let kind = kind.expect("something is short");

    let mut cause = format!(
        "the regions do not fit {}: {} short. They need {}",
        grid.device.part,
        kind.counted(kind.of(taken) - kind.of(room)),
        total_need(request, kind)
    );
    let with_slack: u64 = request.regions.iter().map(|one| kind.of(one.need)).sum();
    if kind.of(taken) > with_slack {
        let least = kind.figure(kind.of(taken));
        cause +=
            &format!(", and take at least {least}, since a region owns whole columns of a row");
    }
    cause += &format!(". {}", supply(grid, request, kind, room));
    Error::unmet(cause).help(CROWDED_REMEDY)
}

/// As `63 DSP blocks (21 + 21 + 21)` or `8000 LUTs, or 10000 with slack`.
fn total_need(request: &PlacementRequest, kind: ResourceKind) -> String {
    let regions = request.regions.iter();
    let terms = regions.clone().map(|region| kind.of(region.stated));
    let terms = terms.filter(|&term| term > 0).collect_vec();
    let stated: u64 = terms.iter().sum();
    let with_slack: u64 = regions.map(|region| kind.of(region.need)).sum();

    let mut text = kind.counted(stated);
    if (2..=MOST_TERMS).contains(&terms.len()) {
        let sum = terms.iter().map(|&term| kind.figure(term)).join(" + ");
        text += &format!(" ({sum})");
    }
    if with_slack > stated {
        text += &format!(", or {} with slack", kind.figure(with_slack));
    }
    text
}

/// What the part has of `kind`, and how much of it is the regions' `room`.
fn supply(
    grid: &PlacementGrid<'_>,
    request: &PlacementRequest,
    kind: ResourceKind,
    room: Resources,
) -> String {
    let on_die = kind.of(grid.device.on_die());
    let reserved = kind.of(request.reserve);
    let all = format!("The part has {}", kind.figure(on_die));
    if kind.of(room) == on_die {
        all
    } else if kind.of(room) + reserved == on_die {
        let reserved = kind.figure(reserved);
        format!("{all}, of which {reserved} are for the static part and regions with `ranges`")
    } else {
        let open = kind.figure(kind.of(room));
        format!("{all}, of which {open} are open to regions")
    }
}

fn crowded(grid: &PlacementGrid<'_>, request: &PlacementRequest, crowding: &Crowding) -> Error {
    let verdict = match crowding.stop {
        Stop::Proven => "cannot all be placed",
        Stop::Effort => "were not all placed, though a floorplan may exist",
        _ => "were not all placed in the time allowed",
    };
    let homeless = &request.regions[crowding.homeless];
    let room = room(grid, request);
    let wanted: Resources = request.regions.iter().map(|region| region.need).sum();
    let fullness = |kind: &ResourceKind| 1000 * kind.of(wanted) / kind.of(room).max(1);
    let scarcest = ResourceKind::all().max_by_key(fullness);
    let scarcest = scarcest.expect("there are kinds");
    let in_time = match homeless.max_bytes {
        Some(_) => " within its deadline",
        None => "",
    };
    let cause = format!(
        "the regions {verdict}: no room is left for {}{in_time}, which needs {}. \
         Together they need {}. {}",
        title(homeless),
        homeless.stated.described(),
        total_need(request, scarcest),
        supply(grid, request, scarcest, room)
    );
    Error::unmet(cause).help(CROWDED_REMEDY)
}
