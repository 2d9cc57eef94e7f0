use std::collections::BTreeSet;
use std::path::Path;

use rand::RngExt;

use super::*;
use crate::budget::{Stop, seeded};
use crate::cost::Bitstream;
use crate::device::{Column, Device, Rect, Resources, SiteRange};
use crate::input;
use crate::model::pblock::{Edit, Pblock, Snapping};
use crate::model::{ToolVersion, Toolchain};

const FLOW: Toolchain = Toolchain {
    version: ToolVersion::Current,
    reset_after_reconfig: true,
};

fn part(name: &str) -> Device {
    input::device::find(name, Path::new("")).unwrap()
}

fn pblock(
    name: &str,
    ranges: &str,
    snapping: Option<Snapping>,
    reset_after_reconfig: bool,
) -> Pblock {
    let edits = ranges
        .split(' ')
        .map(|range| Edit::Add(SiteRange::parse(range).unwrap()))
        .collect();
    Pblock {
        name: name.into(),
        edits,
        snapping,
        reset_after_reconfig,
        ..Pblock::default()
    }
}

fn random_request(device: &Device, seed: u64, count: usize, share: f64) -> Request {
    let (mut random, all) = (seeded(seed), device.resources(&device.whole()));
    let mut some = |amount: u64, chance: f64| match random.random_bool(chance) {
        true => (amount as f64 * share / count as f64 * random.random_range(0.3..1.7)) as u64,
        false => 0,
    };
    let wanted = |index| Wanted {
        name: format!("r{index}"),
        need: Resources {
            lut: some(all.lut, 1.0),
            lutram: some(all.lutram / 2, 0.5),
            dsp: some(all.dsp / 2, 0.4),
            half_brams: some(all.half_brams / 2, 0.4),
            ..Resources::default()
        },
        weight: 1 + index as u64 % 3,
        max_bytes: None,
    };
    Request {
        regions: (0..count).map(wanted).collect(),
        ..Request::default()
    }
}

fn judge(device: &Device, rects: &[Rect]) -> Vec<Verdict> {
    check(
        device,
        &rects
            .iter()
            .enumerate()
            .map(|(index, rect)| Pblock::of_rect(&format!("p{index}"), rect, device, true))
            .collect::<Vec<_>>(),
    )
}

#[test]
fn random_plans_on_every_die_are_clean_disjoint_and_hold_their_modules() {
    let mut dies = input::device::all();
    dies.dedup_by(|a, b| a.die == b.die && a.height == b.height);
    let mut placed = 0;
    for (seed, device) in dies.iter().enumerate() {
        let request = Request {
            method: Method::Glance,
            ..random_request(device, seed as u64, 6, 0.2)
        };
        let fabric = PlacementGrid::new(device, FLOW, &BTreeSet::new());
        let Ok(placement) = place(&fabric, &request) else {
            continue;
        };
        placed += 1;
        for ((verdict, wanted), rect) in judge(device, &placement.rects)
            .iter()
            .zip(&request.regions)
            .zip(&placement.rects)
        {
            assert!(
                verdict.problems.is_empty() && verdict.warnings.is_empty(),
                "{}: {verdict:?}",
                device.part
            );
            assert!(verdict.snapped.holds(wanted.need), "{}", device.part);
            assert_eq!(
                Bitstream::predict(device, &verdict.footprint, FLOW),
                fabric.bitstream(rect),
                "{}",
                device.part
            );
        }
    }
    assert!(
        placed + 2 >= dies.len(),
        "only {placed} of {} dies took a light plan",
        dies.len()
    );
}

fn brute_force(
    options: &[Vec<(Rect, u64)>],
    chosen: &mut Vec<Rect>,
    cost: u64,
    best: &mut Option<u64>,
) {
    let Some(own) = options.get(chosen.len()) else {
        return *best = Some(cost);
    };
    let apart = |a: &std::ops::Range<usize>, b: &std::ops::Range<usize>| {
        a.end <= b.start || b.end <= a.start
    };
    for (rect, bytes) in own {
        if best.is_none_or(|best| cost + bytes < best)
            && chosen
                .iter()
                .all(|other| apart(&rect.columns, &other.columns) || apart(&rect.rows, &other.rows))
        {
            chosen.push(rect.clone());
            brute_force(options, chosen, cost + bytes, best);
            chosen.pop();
        }
    }
}

/// Every rectangle that the checker passes is an option, minimal or not.
#[test]
fn small_plans_equal_brute_force() {
    for (name, window) in [
        ("xc7z010", 19..56),
        ("xc5vlx50t", 0..12),
        ("xc4vlx25", 0..12),
        ("xc6vlx75t", 0..14),
        ("xczu3eg", 20..38),
        ("xcku040", 0..14),
    ] {
        let device = part(name);
        let open = Rect {
            columns: window,
            rows: 0..2,
        };
        let avoid = device
            .whole()
            .cells()
            .filter(|cell| !open.cells().any(|inside| inside == *cell))
            .map(|(column, row)| (row, column))
            .collect();
        let fabric = PlacementGrid::new(&device, FLOW, &avoid);
        let mut legal = Vec::new();
        for (left, right) in open
            .columns
            .clone()
            .flat_map(|left| (left + 1..=open.columns.end).map(move |right| (left, right)))
        {
            for rect in [0..1, 1..2, 0..2].map(|rows| Rect {
                columns: left..right,
                rows,
            }) {
                let clear = rect.columns.clone().all(|column| {
                    device.column(column) != Column::Fixed
                        && device.is_present(column, device.y_of(&rect.rows))
                });
                let verdict = clear.then(|| {
                    super::snap::Snapped::new(
                        &device,
                        &Pblock::of_rect("p", &rect, &device, true),
                        &super::drawn::Drawn::new(
                            &device,
                            &Pblock::of_rect("p", &rect, &device, true),
                        ),
                    )
                });
                if verdict.is_some_and(|snapped| {
                    snapped.warnings.is_empty() && snapped.frames.len() == rect.cells().count()
                }) {
                    legal.push(rect);
                }
            }
        }
        let share =
            device.resources(&open).lut as f64 / device.resources(&device.whole()).lut as f64;
        for seed in 0..8 {
            let request = random_request(&device, seed, 3, share * 0.6);
            let options = |wanted: &Wanted| {
                let holding = legal.iter().filter(|rect| {
                    device.resources(rect).holds(Resources {
                        lut: wanted.need.lut.max(1),
                        ..wanted.need
                    })
                });
                holding
                    .map(|rect| {
                        (
                            rect.clone(),
                            wanted.weight * fabric.bitstream(rect).load_bytes(&device),
                        )
                    })
                    .collect()
            };
            let mut best = None;
            brute_force(
                &request.regions.iter().map(options).collect::<Vec<_>>(),
                &mut Vec::new(),
                0,
                &mut best,
            );
            let placed = place(&fabric, &request)
                .ok()
                .map(|placement| (placement.weighted_bytes, placement.stop));
            assert_eq!(
                placed,
                best.map(|bytes| (bytes, Stop::Proven)),
                "{name}, seed {seed}"
            );
        }
    }
}

/// The sizes are those of bitstreams in public projects, less the text header; `docs/cost.md` names them.
#[test]
fn predicted_sizes_equal_real_bitstreams() {
    use Snapping::{On, Routing};
    use ToolVersion::{Current, Ise, VivadoBeforeBlanking as Old};
    for (name, ranges, snapping, reset, version, bytes) in [
        (
            "xc7z020",
            "SLICE_X36Y50:SLICE_X39Y99",
            Some(Routing),
            true,
            Current,
            151_484,
        ),
        (
            "xc7z020",
            "SLICE_X28Y25:SLICE_X35Y124",
            Some(Routing),
            true,
            Current,
            737_604,
        ),
        (
            "xc7a35t",
            "SLICE_X0Y0:SLICE_X3Y5",
            Some(On),
            true,
            Current,
            112_700,
        ),
        (
            "xc7a35t",
            "SLICE_X0Y0:SLICE_X3Y49",
            Some(On),
            false,
            Current,
            59_272,
        ),
        (
            "xc7z020",
            "SLICE_X50Y0:SLICE_X113Y49 DSP48_X3Y0:DSP48_X4Y19 RAMB36_X3Y0:RAMB36_X5Y9",
            Some(On),
            true,
            Current,
            1_473_436,
        ),
        (
            "xc7z020",
            "SLICE_X36Y75:SLICE_X47Y99",
            None,
            false,
            Old,
            87_924,
        ),
        (
            "xc7z020",
            "SLICE_X36Y75:SLICE_X47Y99",
            None,
            false,
            Ise,
            88_284,
        ),
        (
            "xc5vfx70t",
            "SLICE_X8Y140:SLICE_X19Y149 RAMB36_X1Y28:RAMB36_X1Y29",
            None,
            false,
            Ise,
            62_252,
        ),
    ] {
        let device = part(name);
        let verdict = check(&device, &[pblock("p", ranges, snapping, reset)]).remove(0);
        assert_eq!(verdict.problems, [""; 0], "{ranges}");
        assert_eq!(
            Bitstream::predict(
                &device,
                &verdict.footprint,
                Toolchain {
                    version,
                    reset_after_reconfig: reset
                }
            )
            .bytes(),
            bytes,
            "{ranges}"
        );
    }
}

#[test]
fn each_fault_is_named_and_its_nearest_clean_range_is_clean() {
    let device = part("xc7z020");
    let on = Some(Snapping::On);
    for (pblocks, problem, warning) in [
        (
            vec![
                pblock("a", "SLICE_X36Y50:SLICE_X39Y59", on, true),
                pblock("b", "SLICE_X36Y80:SLICE_X39Y99", on, true),
            ],
            "shares frames with b",
            "grows",
        ),
        (
            vec![pblock("a", "SLICE_X38Y50:SLICE_X41Y99", on, false)],
            "no usable site",
            "splits a pair",
        ),
        (
            vec![pblock("a", "SLICE_X38Y50:SLICE_X43Y99", None, false)],
            "",
            "18-993",
        ),
        (
            vec![pblock("a", "SLICE_X106Y100:SLICE_X113Y150", on, false)],
            "leaves the die",
            "",
        ),
        (
            vec![pblock(
                "a",
                "SLICE_X36Y50:SLICE_X39Y99 IOB_X1Y50:IOB_X1Y99",
                on,
                true,
            )],
            "cannot be reconfigured",
            "",
        ),
        (
            vec![pblock(
                "a",
                "SLICE_X36Y50:SLICE_X39Y99 DSP48E2_X2Y20",
                on,
                true,
            )],
            "has no DSP48E2",
            "",
        ),
        (
            vec![pblock("a", "SLICE_X36Y50:SLICE_X39Y74", None, true)],
            "RESET_AFTER_RECONFIG",
            "",
        ),
    ] {
        let verdict = check(&device, &pblocks).remove(0);
        for (found, wanted) in [(&verdict.problems, problem), (&verdict.warnings, warning)] {
            assert!(
                found.is_empty() == wanted.is_empty() && found.concat().contains(wanted),
                "{verdict:?}"
            );
        }
        let mut repaired = pblocks.clone();
        repaired[0].edits = verdict.clean_ranges.into_iter().map(Edit::Add).collect();
        let verdict = check(&device, &repaired).remove(0);
        assert!(
            verdict.problems.is_empty() && verdict.warnings.is_empty(),
            "{verdict:?}"
        );
    }
    let under_processor = check(&device, &[pblock("a", "SLICE_X0Y50:SLICE_X7Y99", on, true)]);
    assert!(under_processor[0].problems[0].contains("no usable site"));
}
