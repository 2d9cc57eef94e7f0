//! Places regions: least bitstream bytes weighted by how often each is rewritten; among equals,
//! compact, near what it connects to, and near the configuration port.

use super::exact;
use super::fabric::{Block, PlacementGrid};
use super::packing::{self, Picks};
use super::prices::Prices;
use crate::budget::{Budget, Stop};
use crate::device::{Rect, Resources};
use crate::error::{Error, Result, quoted};
use crate::ids::RegionId;
use crate::ilp::Limits;

#[derive(Clone, Debug)]
pub(crate) struct Wanted {
    pub name: String,
    /// With routing slack.
    pub need: Resources,
    /// How often it is rewritten, relative to the others. At least 1.
    pub weight: u64,
    /// The most that one load may take, from a deadline.
    pub max_bytes: Option<u64>,
}

/// A pull on a region, towards another or towards a rectangle that is already placed.
#[derive(Clone, Debug)]
pub(crate) enum Link {
    Between(RegionId, RegionId, f64),
    Towards(RegionId, Rect, f64),
}

#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    strum::Display,
    strum::EnumMessage,
    strum::VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Method {
    /// The heuristic, then a bounded ILP
    #[default]
    Ilp,
    /// The heuristic alone
    Heuristic,
    /// For comparing many candidates.
    Glance,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Request {
    pub regions: Vec<Wanted>,
    pub links: Vec<Link>,
    /// What must stay outside the regions.
    pub reserve: Resources,
    pub method: Method,
    pub budget: Budget,
}

#[derive(Clone, Debug)]
pub(crate) struct Placement {
    pub rects: Vec<Rect>,
    /// Bytes of one load of each region, times its weight.
    pub weighted_bytes: u64,
    /// No floorplan of rectangles that `PlacementGrid` allows has fewer.
    pub lower_bound: u64,
    pub stop: Stop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Choice {
    pub block: Block,
    pub resources: Resources,
    /// Weighted bytes over the region's cheapest option, in units of `Choices::unit`.
    pub cost: u64,
}

/// The problem as the searches see it.
pub(super) struct Choices {
    pub lanes: usize,
    pub rows: usize,
    pub options: Vec<Vec<Choice>>,
    pub open: Resources,
    pub may_enclose: Resources,
    /// Weighted bytes with every region on its cheapest option.
    floor: u64,
    unit: u64,
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl Choices {
    fn new(fabric: &PlacementGrid<'_>, request: &Request) -> Result<Self> {
        let (mut options, mut floor, mut unit) = (Vec::new(), 0, 0);
        for region in &request.regions {
            let mut own: Vec<Choice> = fabric
                .options(region.need)
                .iter()
                .map(|&(block, cost)| Choice {
                    block,
                    resources: fabric.resources(block),
                    cost,
                })
                .collect();
            let name = quoted(&region.name);
            let Some(least) = own.iter().map(|option| option.cost).min() else {
                let cause = format!(
                    "region {name} does not fit {}: {}",
                    fabric.device.part,
                    fabric.explain_misfit(region.need)
                );
                return Err(Error::unmet(cause).help(
                    "split its largest module, allow less routing slack, or choose a larger part",
                ));
            };
            if let Some(most) = region.max_bytes.filter(|&most| least > most) {
                let cause = format!(
                    "region {name} misses its deadline: its smallest bitstream has {least} bytes, and the port moves {most} in time"
                );
                return Err(Error::unmet(cause).help(
                    "relax the deadline, shrink its modules, or set `reset_after_reconfig: false`",
                ));
            }
            own.retain(|option| region.max_bytes.is_none_or(|most| option.cost <= most));
            for option in &mut own {
                option.cost = (option.cost - least) * region.weight;
                unit = gcd(unit, option.cost);
            }
            floor += least * region.weight;
            options.push(own);
        }
        let unit = unit.max(1);
        options
            .iter_mut()
            .flatten()
            .for_each(|option| option.cost /= unit);
        let may_enclose = fabric
            .device
            .resources(&fabric.device.whole())
            .less(request.reserve);
        Ok(Self {
            lanes: fabric.lanes.len(),
            rows: fabric.rows,
            options,
            open: fabric.open_resources(),
            may_enclose,
            floor,
            unit,
        })
    }

    pub fn cost(&self, picks: &Picks) -> u64 {
        picks
            .iter()
            .zip(&self.options)
            .map(|(&pick, options)| options[pick].cost)
            .sum()
    }

    /// Even the smallest rectangles may enclose more than there is.
    fn check_totals(&self, part: &str) -> Result<()> {
        let least = |options: &Vec<Choice>| {
            options
                .iter()
                .map(|option| option.resources)
                .reduce(|a, b| a.zip(b, u64::min))
                .unwrap_or_default()
        };
        match self
            .open
            .zip(self.may_enclose, u64::min)
            .shortfall(self.options.iter().map(least).sum())
        {
            Some(short) => Err(Error::unmet(format!(
                "the {} regions do not fit {part} beside the static part: {short}",
                self.options.len()
            ))
            .help(CROWDED)),
            None => Ok(()),
        }
    }
}

const CROWDED: &str =
    "use fewer or smaller regions, allow less routing slack, or choose a larger part";

pub(crate) fn place(fabric: &PlacementGrid<'_>, request: &Request) -> Result<Placement> {
    let choices = Choices::new(fabric, request)?;
    choices.check_totals(&fabric.device.part)?;
    let plain: Vec<Vec<f64>> = choices
        .options
        .iter()
        .map(|options| options.iter().map(|option| option.cost as f64).collect())
        .collect();
    let mut best = packing::pack(&choices, &plain, 300, 0);
    let cost = |best: &Result<Picks, usize>| best.as_ref().ok().map(|picks| choices.cost(picks));
    let (mut bound, mut stop) = (0, Stop::Effort);
    if request.method != Method::Glance && cost(&best) != Some(0) {
        let ceiling: u64 = choices
            .options
            .iter()
            .filter_map(|options| options.iter().map(|option| option.cost).max())
            .sum();
        let size: usize = choices.options.iter().map(Vec::len).sum();
        let prices = Prices::find(
            &choices,
            cost(&best).unwrap_or(ceiling + 2) as f64,
            (200_000_000 / size).clamp(50, 2000),
        );
        bound = (prices.bound - 1e-6 * prices.bound.abs() - 1e-6)
            .ceil()
            .max(0.0) as u64;
        if bound <= ceiling {
            let packed = packing::pack(
                &choices,
                &prices.penalties,
                (1_500_000_000 / size).clamp(2000, 120_000),
                bound,
            );
            if cost(&packed).is_some_and(|new| cost(&best).is_none_or(|old| new < old)) {
                best = packed;
            }
        }
        if request.method == Method::Ilp && bound < cost(&best).unwrap_or(ceiling + 1) {
            let nodes = Some(if best.is_ok() { 60 } else { 1000 });
            let solved = exact::solve(
                &choices,
                &prices,
                Limits {
                    budget: request.budget.clone(),
                    nodes,
                    to_beat: cost(&best),
                    plain: true,
                },
            );
            (best, bound, stop) = (
                solved.picks.map_or(best, Ok),
                bound.max(solved.bound),
                solved.stop,
            );
        }
        bound = if bound > ceiling { u64::MAX } else { bound };
    }
    let mut picks = best.map_err(|region| {
        let verdict = if bound == u64::MAX { "cannot all be placed" } else { "were not all placed, though a floorplan may exist" };
        let wanted: u64 = request.regions.iter().map(|region| region.need.lut).sum();
        let (name, open) = (quoted(&request.regions[region].name), choices.open.lut);
        Error::unmet(format!(
            "the regions {verdict}: no room is left for {name} (with slack they need {wanted} of the {open} LUTs open to regions)"
        ))
        .help(CROWDED)
    })?;
    packing::tidy(&choices, &mut picks, |region, choice, picks| {
        untidiness(fabric, request, &choices, region, choice, picks)
    });
    let total = choices.cost(&picks);
    Ok(Placement {
        rects: picks
            .iter()
            .zip(&choices.options)
            .map(|(&pick, options)| fabric.rect(options[pick].block))
            .collect(),
        weighted_bytes: choices.floor + choices.unit * total,
        lower_bound: choices.floor + choices.unit * bound,
        stop: if bound == total { Stop::Proven } else { stop },
    })
}

/// In CLB heights, of which a column is about two wide.
fn untidiness(
    fabric: &PlacementGrid<'_>,
    request: &Request,
    choices: &Choices,
    region: usize,
    choice: &Choice,
    picks: &Picks,
) -> f64 {
    let device = fabric.device;
    let centre = |rect: &Rect| {
        (
            (rect.columns.start + rect.columns.end) as f64,
            ((rect.rows.start + rect.rows.end) * device.family.row_height) as f64 / 2.0,
        )
    };
    let rect = fabric.rect(choice.block);
    let here = centre(&rect);
    let distance = |(x, y): (f64, f64)| (x - here.0).abs() + (y - here.1).abs();
    let placed = |other: RegionId| {
        centre(&fabric.rect(choices.options[other.index()][picks[other.index()]].block))
    };
    let pull = |link: &Link| match link {
        Link::Between(a, b, weight) if a.index() == region => weight * distance(placed(*b)),
        Link::Between(a, b, weight) if b.index() == region => weight * distance(placed(*a)),
        Link::Towards(a, rect, weight) if a.index() == region => weight * distance(centre(rect)),
        _ => 0.0,
    };
    let half_perimeter =
        (2 * rect.columns.len() + rect.rows.len() * device.family.row_height) as f64;
    half_perimeter
        + request.links.iter().map(pull).sum::<f64>()
        + 0.25 * distance((2.0 * device.port.0 as f64, device.port.1 as f64))
}
