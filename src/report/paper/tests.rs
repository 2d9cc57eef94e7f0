use itertools::{Itertools, iproduct};

use super::*;
use crate::model::module_table::Solver::{self, Greedy, Hill, Search};
use crate::model::study::StudyObjective;
use crate::report::figure::{Chart, DataPoint, Plot};
use crate::report::html::figure::figure_svg;
use crate::report::study::{RunStatus, Trace, TracePoint};
use crate::units::Seconds;

/// The best on every instance.
const BEST: u64 = 100;

/// It took a second. Without a value, it failed.
fn run(instance: u64, solver: Solver, value: Option<u64>) -> StudyRow {
    let status = value.map_or(RunStatus::Crashed, |_| RunStatus::Ok);
    let seconds = value.map(|_| Seconds(1.0));
    let end = seconds.zip(value);
    StudyRow {
        instance: instance.to_string(),
        digest: instance.to_string(),
        solver,
        value,
        seconds,
        gap_percent: value.map(|value| (value - BEST) as f64),
        trace: Trace(Vec::from_iter(
            end.map(|(seconds, value)| TracePoint { seconds, value }),
        )),
        ..StudyRow::blank(status, "")
    }
}

/// `search` finds the best on each instance, and `hill` is one percent further off on each next.
fn search_beats_hill(instances: u64) -> Vec<StudyRow> {
    let both = |at: u64| [run(at, Search, Some(BEST)), run(at, Hill, Some(BEST + at))];
    (1..=instances).flat_map(both).collect()
}

fn paper_of(rows: Vec<StudyRow>) -> Paper {
    Paper::of(&StudyReport::new("s", rows.len(), 0, rows))
}

fn lines(paper: &Paper, name: &str) -> Vec<String> {
    let table = paper.tables().find(|table| table.name == name).unwrap();
    let lines = table.blocks.iter().flat_map(Block::printed_lines);
    lines.map(|cells| cells.join(" ")).collect()
}

fn figure<'a>(paper: &'a Paper, name: &str) -> &'a Figure {
    paper.figures().find(|figure| figure.name == name).unwrap()
}

fn steps<'a>(paper: &'a Paper, name: &str) -> &'a Chart<DataPoint> {
    match &figure(paper, name).plot {
        Plot::Steps(chart) => chart,
        other => panic!("{other:?}"),
    }
}

#[test]
fn more_seeds_or_more_names_for_an_instance_make_no_more_pairs() {
    let copy = |(row, seed, name): (StudyRow, u64, &str)| StudyRow {
        instance: format!("{name}{}", row.instance),
        seed,
        ..row
    };
    let rows = iproduct!(search_beats_hill(5), 0..10, ["a", "b"]).map(copy);
    // Five wins of five happen twice in 32 tosses.
    assert_eq!(
        lines(&paper_of(rows.collect()), "tests-of-gap"),
        ["search hill 5 5 0 0 −3.00 0.0 0.0625 0.0625 –"]
    );
}

#[test]
fn a_failure_loses_by_the_most_two_draw_and_a_missing_run_is_no_pair() {
    let mut rows = search_beats_hill(3);
    rows.extend([run(4, Search, None), run(4, Hill, Some(BEST))]);
    rows.extend([run(5, Search, None), run(5, Hill, None)]);
    rows.push(run(6, Hill, Some(BEST)));
    let paper = paper_of(rows);
    // The loss has rank 4. Seven of the 16 subsets of the ranks sum to 4 or less.
    assert_eq!(
        lines(&paper, "tests-of-gap"),
        ["search hill 5 3 1 1 −1.00 4.0 0.8750 0.8750 –"]
    );
    assert_eq!(
        lines(&paper, "spread-of-gap")[0],
        "search 5 2 0.00 0.00 0.00 0.00 0.00 ∞ ∞"
    );
    assert_eq!(
        lines(&paper, "failures"),
        ["search crashed 2 ", "hill crashed 1 "]
    );
    let of_search = &steps(&paper, "performance-profile").series[0];
    assert_eq!(of_search.name, "search (2 of 5 failed)");
    assert_eq!(of_search.data.last().unwrap().y, 60.0);
}

#[test]
fn objectives_are_tested_apart_and_corrected_together() {
    let for_traffic = |row: StudyRow| StudyRow {
        objective: StudyObjective::Traffic,
        solver: if row.solver == Hill { Search } else { Hill },
        ..row
    };
    let mut rows = search_beats_hill(6);
    rows.extend(search_beats_hill(8).into_iter().map(for_traffic));
    let paper = paper_of(rows);
    assert_eq!(
        lines(&paper, "tests-of-gap"),
        [
            "area search hill 6 6 0 0 −3.50 0.0 0.0312 0.0312 search",
            "traffic search hill 8 0 0 8 4.50 0.0 0.0078 0.0156 hill",
        ]
    );
    for figure in paper.figures() {
        let (_, objective) = figure.name.split_once("_objective-").unwrap();
        assert_eq!(figure.heading, format!("objective = {objective}"));
        assert!(figure.scope.contains(&figure.heading));
    }
}

#[test]
fn a_scaling_plot_holds_other_limits_fixed_and_says_what_it_pools() {
    let generated = |(rows, split, dsp): (u64, f64, u32)| StudyRow {
        rows: Some(rows as usize),
        split: Some(split),
        dsp,
        ..run(rows, Greedy, Some(BEST * rows + u64::from(dsp)))
    };
    let rows = iproduct!([40, 10, 20], [0.1, 0.5], [0, 7]).map(generated);
    let paper = paper_of(rows.collect());
    let by_rows = figure(&paper, "value-by-rows_dsp-7");
    assert!(by_rows.scope.contains("split = 0.1 and 0.5 are pooled"));
    let Plot::Trends(chart) = &by_rows.plot else {
        panic!("{by_rows:?}");
    };
    let medians = chart.series[0]
        .data
        .iter()
        .map(|at| (at.x, at.spread.median));
    assert_eq!(
        medians.collect_vec(),
        [(10.0, 1007.0), (20.0, 2007.0), (40.0, 4007.0)]
    );
    assert_eq!(figure(&paper, "time-by-dsp").heading, "");
    assert!(paper.figures().map(|figure| &figure.name).all_unique());
}

#[test]
fn the_best_against_time_is_the_median_of_what_the_runs_had_by_then() {
    let traced = |instance: u64, first_at: f64, first: u64| {
        let mut row = run(instance, Search, Some(BEST));
        let seconds = Seconds(first_at);
        row.trace.0.insert(
            0,
            TracePoint {
                seconds,
                value: first,
            },
        );
        row
    };
    let rows = vec![
        traced(1, 0.001, 110),
        traced(2, 0.01, 150),
        traced(3, 0.1, 120),
    ];
    let paper = paper_of(rows);
    let points = &steps(&paper, "best-against-time").series[0].data;
    let changes = points.iter().dedup_by(|one, next| one.y == next.y);
    for (found, (seconds, gap)) in changes.zip_eq([(0.01, 50.0), (0.1, 20.0), (1.0, 0.0)]) {
        assert_eq!(found.y, gap);
        assert!((seconds..1.03 * seconds).contains(&found.x), "{found:?}");
    }
}

#[test]
fn captions_own_up_to_missing_runs_and_mixed_machines() {
    let mut rows = search_beats_hill(2);
    rows[0].machine = Some("another".into());
    let paper = Paper::of(&StudyReport::new("s", 9, 0, rows));
    let of_figures = paper.figures().map(|figure| &figure.scope);
    for caption in paper.tables().map(|table| &table.caption).chain(of_figures) {
        assert!(caption.contains("4 of 9 runs") && caption.contains("different machines"));
    }
}

#[test]
fn any_mix_of_results_and_failures_is_drawn_within_its_figure() {
    let outcomes = [None, Some(BEST), Some(BEST + 1), Some(1 << 50)];
    for values in std::iter::repeat_n(outcomes, 3).multi_cartesian_product() {
        let runs = values.iter().zip([(0, Hill), (0, Search), (5, Hill)]);
        let rows = runs.map(|(&value, (dsp, solver))| StudyRow {
            dsp,
            ..run(1, solver, value)
        });
        for figure in paper_of(rows.collect()).figures() {
            assert_stays_within(&figure_svg(figure));
        }
    }
    assert_eq!(paper_of(Vec::new()).figures().count(), 0);
}

fn assert_stays_within(svg: &str) {
    let document = roxmltree::Document::parse(svg).unwrap();
    let numbers = |list: &str| -> Vec<f64> {
        let each = list.split_terminator([' ', ',']);
        each.map(|number| number.parse().unwrap()).collect()
    };
    let view = numbers(document.root_element().attribute("viewBox").unwrap());
    for node in document.descendants() {
        let corners = numbers(node.attribute("points").unwrap_or_default());
        for (x, y) in corners.into_iter().tuples() {
            assert!(
                (0.0..view[2]).contains(&x) && (0.0..view[3]).contains(&y),
                "{svg}"
            );
        }
    }
    assert!(!svg.contains("NaN"), "{svg}");
}
