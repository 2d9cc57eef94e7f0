//! Regions, constraints and scripts for the user's own modules.

mod plan_regions;

use crate::budget::{Budget, Stop};
use crate::device::Resources;
use crate::flow::regions::{
    constrain, device_notes, ordered_pairs, placement_report, region_report, switches,
};
use crate::output::folder::Files;
use crate::output::vivado::{Project, ProjectRegion, Unit};
use plan_regions::{Region, check_given, map};

use crate::error::{Error, Result, quoted};
use crate::floorplan;
use crate::floorplan::{Link, Placement, PlacementGrid, Request, Verdict, Wanted};
use crate::identifier::identifier;
use crate::ids::{ModuleId, RegionId};
use crate::input::plan::{End, Plan, Synthesised};
use crate::model::pblock::Pblock;
use crate::report;
use crate::report::regions::{PlanModule, PlanReport, RegionReport};
use crate::units::quantity;

/// The weight of the region that is rewritten most.
const FULL_WEIGHT: f64 = 100.0;

pub(crate) fn floorplan(plan: &Plan, budget: &Budget) -> Result<(PlanReport, Files)> {
    let (target, device) = (&plan.target, &plan.target.device);
    let given = check_given(plan)?;
    let mut avoid = target.avoid.clone();
    avoid.extend(
        given
            .iter()
            .flatten()
            .flat_map(|verdict| verdict.footprint.rects())
            .flat_map(|rect| {
                rect.cells()
                    .map(|(column, row)| (row, column))
                    .collect::<Vec<_>>()
            }),
    );
    let fabric = PlacementGrid::new(device, target.toolchain, &avoid);
    let (regions, mapped) = map(plan, &fabric, given)?;
    if let Some(short) = device
        .usable()
        .shortfall(plan.fixed.need + regions.iter().map(|region| region.need).sum())
    {
        return Err(
            Error::unmet(format!("the plan does not fit {}: {short}", device.part)).help(
                "shrink the modules, let more of them share a region, or choose a larger part",
            ),
        );
    }

    // A deadline over several regions is no constraint of the placer's, so its regions gain weight until it is met.
    let mut request = request(plan, &regions, budget);
    let (placement, pblocks, reported) = 'placed: {
        let mut missed = Error::internal("nothing was placed");
        for _ in 0..4 {
            let placement = floorplan::place(&fabric, &request)?;
            let (pblocks, reported) = report_regions(plan, &regions, &placement);
            let Some((error, slow)) = missed_deadline(plan, &regions, &reported) else {
                break 'placed (placement, pblocks, reported);
            };
            request
                .regions
                .iter_mut()
                .filter(|region| slow.contains(&region.name))
                .for_each(|region| region.weight *= 8);
            missed = error;
        }
        return Err(missed);
    };

    let module = |region: &Region, module: &ModuleId| {
        let unit = &plan.modules[module.index()].unit;
        PlanModule {
            name: unit.name.clone(),
            region: region.planned.name.clone(),
            need: unit.need,
        }
    };
    let report = PlanReport {
        name: plan.name.clone(),
        device: device.part.clone(),
        part: device.full_name.clone(),
        port: target.port,
        configurations: plan.configurations.clone(),
        modules: regions
            .iter()
            .flat_map(|region| {
                region
                    .members
                    .iter()
                    .map(move |member| module(region, member))
            })
            .collect(),
        switches: switches(&plan.configurations, &reported),
        regions: reported,
        mapping_optimal: mapped == Stop::Proven,
        floorplan: placement_report(&placement),
        notes: notes(plan, &regions),
    };
    let mut files = Files::new();
    constrain(target, &project(plan, &regions, &pblocks), &mut files)?;
    files.insert(
        "floorplan.svg".into(),
        report::html::die::die_picture(device, &report.regions, &target.avoid),
    );
    files.insert("report.json".into(), report::to_json(&report));
    files.insert(
        "report.html".into(),
        report::html::filter::plan_page(&report, target),
    );
    Ok((report, files))
}

fn request(plan: &Plan, regions: &[Region], budget: &Budget) -> Request {
    let (port, pairs) = (&plan.target.port, || {
        ordered_pairs(plan.configurations.len())
    });
    let stated = plan
        .switches
        .iter()
        .any(|switch| switch.frequency.is_some());
    let frequency = |(from, to): (usize, usize)| {
        let own = plan
            .switches
            .iter()
            .filter(|switch| (switch.from.index(), switch.to.index()) == (from, to));
        if stated {
            own.filter_map(|switch| switch.frequency).sum()
        } else {
            1.0
        }
    };
    let rewrites = |region: &Region| {
        region.planned.frequency.unwrap_or_else(|| {
            if plan.configurations.len() < 2 {
                1.0
            } else {
                pairs()
                    .filter(|&pair| region.loads(pair))
                    .map(frequency)
                    .sum()
            }
        })
    };
    let free: Vec<&Region> = regions
        .iter()
        .filter(|region| region.given.is_none())
        .collect();
    let rates: Vec<f64> = free.iter().map(|region| rewrites(region)).collect();
    let most = rates.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let scale = if most <= FULL_WEIGHT && rates.iter().all(|rate| rate.fract() == 0.0) {
        1.0
    } else {
        FULL_WEIGHT / most
    };
    let wanted = |(region, rate): (&&Region, &f64)| {
        let deadline = [
            region.planned.deadline,
            plan.deadline
                .filter(|_| region.members.len() > 1 || plan.configurations.is_empty()),
        ]
        .into_iter()
        .flatten()
        .reduce(f64::min);
        let max_bytes = deadline.map(|seconds| {
            (seconds * port.clock.0 * port.efficiency * f64::from(port.width.0) / 8.0 + 1e-6) as u64
        });
        Wanted {
            name: region.planned.name.clone(),
            need: region.need.with_slack(plan.target.utilisation),
            weight: (rate * scale).round().max(1.0) as u64,
            max_bytes,
        }
    };
    let region_of = |end: End| match end {
        End::Region(region) => regions.get(region.index()),
        End::Module(module) => regions
            .iter()
            .find(|region| region.members.contains(&module)),
    };
    let link = |&(ends, width): &([End; 2], f64)| {
        let [a, b] = [region_of(ends[0])?, region_of(ends[1])?];
        let number = |region: &Region| {
            free.iter()
                .position(|other| std::ptr::eq(*other, region))
                .map(RegionId::new)
        };
        let rect = |region: &Region| region.given.as_ref()?.footprint.rects().next();
        match (number(a), number(b)) {
            (Some(a), Some(b)) => (a != b).then_some(Link::Between(a, b, width / 8.0)),
            (Some(a), None) => Some(Link::Towards(a, rect(b)?, width / 8.0)),
            (None, b) => Some(Link::Towards(b?, rect(a)?, width / 8.0)),
        }
    };
    let enclosed: Resources = regions
        .iter()
        .filter_map(|region| Some(region.given.as_ref()?.snapped))
        .sum();
    Request {
        regions: free.iter().zip(&rates).map(wanted).collect(),
        links: plan.connections.iter().filter_map(link).collect(),
        reserve: plan.fixed.need + enclosed,
        method: plan.placer,
        budget: budget.clone(),
    }
}

/// Identifiers that differ even where letter case does not count.
fn unique_identifiers<'a>(names: impl Iterator<Item = &'a String>, fallback: &str) -> Vec<String> {
    let mut taken: Vec<String> = Vec::new();
    for name in names {
        let mut safe = identifier(name, fallback);
        while taken.iter().any(|other| other.eq_ignore_ascii_case(&safe)) {
            safe = format!("{safe}_{}", taken.len());
        }
        taken.push(safe);
    }
    taken
}

fn report_regions(
    plan: &Plan,
    regions: &[Region],
    placement: &Placement,
) -> (Vec<Pblock>, Vec<RegionReport>) {
    let (target, mut rects) = (&plan.target, placement.rects.iter());
    let pblock = |(region, safe): (&Region, String)| {
        let (name, reset) = (
            format!("pblock_{safe}"),
            target.toolchain.reset_after_reconfig,
        );
        let pblock = match region.given.is_none().then(|| rects.next()).flatten() {
            Some(rect) => Pblock::of_rect(&name, rect, &target.device, reset),
            None => Pblock::new(&name, region.planned.ranges.clone(), &target.device, reset),
        };
        Pblock {
            cells: vec![region.planned.cell.clone().unwrap_or(safe)],
            ..pblock
        }
    };
    let pblocks: Vec<Pblock> = regions
        .iter()
        .zip(unique_identifiers(
            regions.iter().map(|region| &region.planned.name),
            "region",
        ))
        .map(pblock)
        .collect();
    let report = |((region, pblock), verdict): ((&Region, &Pblock), Verdict)| {
        let names = region
            .members
            .iter()
            .map(|module| plan.modules[module.index()].unit.name.clone())
            .collect();
        region_report(
            target,
            &region.planned.name,
            pblock,
            &verdict,
            region.need,
            names,
            region.schedule.clone(),
        )
    };
    let reported = regions
        .iter()
        .zip(&pblocks)
        .zip(floorplan::check(&target.device, &pblocks))
        .map(report)
        .collect();
    (pblocks, reported)
}

/// The first deadline missed, with the regions that it waits for.
fn missed_deadline(
    plan: &Plan,
    regions: &[Region],
    reported: &[RegionReport],
) -> Option<(Error, Vec<String>)> {
    let late = |what: String, seconds: f64, limit: f64, names: Vec<String>| {
        let cause = format!(
            "{what} takes {}, over its deadline of {}, loading {}",
            quantity(seconds, "s"),
            quantity(limit, "s"),
            names.join(", ")
        );
        (seconds > limit * (1.0 + 1e-9))
            .then(|| (Error::unmet(cause).help("relax the deadline, shrink those regions, or set `reset_after_reconfig: false`"), names))
    };
    let of_region = |(region, report): (&Region, &RegionReport)| {
        late(
            format!("region {}", quoted(&report.name)),
            report.load.seconds,
            region.planned.deadline?,
            vec![report.name.clone()],
        )
    };
    let of_switch = |((from, to), switch): ((usize, usize), report::regions::Switch)| {
        let own = plan
            .switches
            .iter()
            .filter(|own| (own.from.index(), own.to.index()) == (from, to))
            .filter_map(|own| own.deadline);
        late(
            format!(
                "the switch from {} to {}",
                quoted(&switch.from),
                quoted(&switch.to)
            ),
            switch.seconds,
            own.chain(plan.deadline).reduce(f64::min)?,
            switch.regions,
        )
    };
    regions
        .iter()
        .zip(reported)
        .find_map(of_region)
        .or_else(|| {
            ordered_pairs(plan.configurations.len())
                .zip(switches(&plan.configurations, reported))
                .find_map(of_switch)
        })
}

fn notes(plan: &Plan, regions: &[Region]) -> Vec<String> {
    let mut notes = device_notes(&plan.target, true);
    let unnamed: Vec<&str> = regions
        .iter()
        .filter(|region| region.planned.cell.is_none())
        .map(|region| region.planned.name.as_str())
        .collect();
    notes.extend((!unnamed.is_empty()).then(|| {
        format!(
            "No `cell` was given for {}, so the constraints use the region's name.",
            unnamed.join(", ")
        )
    }));
    if plan.fixed.sources.is_empty()
        || plan
            .modules
            .iter()
            .any(|module| module.unit.sources.is_empty())
    {
        notes.push(
            "Where `sources` are missing, the script expects your own checkpoint in work/synth/."
                .into(),
        );
    }
    notes
}

fn project<'a>(plan: &'a Plan, regions: &[Region], pblocks: &'a [Pblock]) -> Project<'a> {
    let safe = unique_identifiers(
        plan.modules.iter().map(|module| &module.unit.name),
        "module",
    );
    let unit = |unit: &Synthesised, name: &str| Unit {
        name: name.to_owned(),
        top: unit.top.clone(),
        files: unit
            .sources
            .iter()
            .map(|path| path.display().to_string())
            .collect(),
        size: unit.need.lut,
    };
    let region = |(region, pblock): (&Region, &'a Pblock)| ProjectRegion {
        pblock,
        need: region.need,
        modules: region
            .members
            .iter()
            .map(|module| unit(&plan.modules[module.index()].unit, &safe[module.index()]))
            .collect(),
        at_power_up: region
            .schedule
            .first()
            .copied()
            .unwrap_or((!region.members.is_empty()).then_some(0)),
    };
    Project {
        name: &plan.name,
        device: &plan.target.device,
        fixed: unit(&plan.fixed, "static"),
        regions: regions.iter().zip(pblocks).map(region).collect(),
        filter: None,
    }
}
