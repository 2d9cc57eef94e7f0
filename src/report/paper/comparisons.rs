//! Paired tests between every two solvers, within each setting.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::measure::{Measure, capitalised};
use super::runs::Runs;
use super::table::{Block, Cell, Column, Table};
use crate::model::module_table::Solver;
use crate::report::statistics::{MOST_EXACT_PAIRS, SignedRankTest, holm_corrected, median};
use crate::report::study::StudyRow;
use crate::units::counted;

/// A solver is called better if the corrected p is at most this.
const SIGNIFICANCE: f64 = 0.05;

/// A solver's figure on each instance, by the digest of its contents.
type Scores<'a> = BTreeMap<&'a str, f64>;

struct Comparison {
    solvers: [Solver; 2],
    /// One for each instance that both have run on; below zero where the first is better.
    differences: Vec<f64>,
    test: SignedRankTest,
}

/// `None` if there are no two solvers to compare.
pub(super) fn table(runs: &Runs<'_>, measure: Measure) -> Option<Table> {
    let settings = runs.by_setting();
    let compare = |rows: &Vec<&StudyRow>| compare_all(runs, rows, measure);
    let comparisons = settings.iter().map(compare).collect_vec();
    let all = comparisons.iter().flatten();
    let p_values = all.map(|one| one.test.p).collect_vec();
    if p_values.is_empty() {
        return None;
    }

    let mut corrected = holm_corrected(&p_values).into_iter();
    let mut blocks = Vec::new();
    for (rows, comparisons) in settings.iter().zip(&comparisons) {
        let setting = rows[0].setting();
        let tests = comparisons.iter().zip(&mut corrected);
        blocks.push(Block {
            labels: runs.swept.iter().map(|&key| setting.text(key)).collect(),
            lines: tests.map(|(one, p)| one.cells(measure, p)).collect(),
        });
    }
    blocks.retain(|block| !block.lines.is_empty());

    let what = method(measure, p_values.len());
    let labels = runs.swept.iter().map(|key| capitalised(&key.to_string()));
    Some(Table {
        name: format!("tests-of-{measure}"),
        title: format!("Paired tests of the {measure}"),
        caption: runs.caption(&what),
        labels: labels.collect(),
        columns: columns(measure),
        blocks,
    })
}

fn compare_all(runs: &Runs<'_>, rows: &[&StudyRow], measure: Measure) -> Vec<Comparison> {
    let scores_of = |&solver: &Solver| (solver, scores(rows, solver, measure));
    let all_scores = runs.solvers.iter().map(scores_of).collect_vec();
    let mut comparisons = Vec::new();
    for ((first, of_first), (second, of_second)) in all_scores.iter().tuple_combinations() {
        let difference =
            |(digest, &score)| Some(measure.difference(score, *of_second.get(digest)?));
        let differences = of_first.iter().filter_map(difference).collect_vec();
        if !differences.is_empty() {
            comparisons.push(Comparison {
                solvers: [*first, *second],
                test: SignedRankTest::of(&differences),
                differences,
            });
        }
    }
    comparisons
}

/// Seeds on one instance are not independent, and nor are two names for one table. To count them
/// as pairs of their own would make any difference look significant.
fn scores<'a>(rows: &[&'a StudyRow], solver: Solver, measure: Measure) -> Scores<'a> {
    let own = rows.iter().filter(|row| row.solver == solver);
    let figures = own.map(|row| (row.digest.as_str(), measure.of(row)));
    let by_instance = figures.into_group_map().into_iter();
    let medians = by_instance.map(|(digest, over_seeds)| (digest, median(over_seeds)));
    medians.collect()
}

fn columns(measure: Measure) -> Vec<Column> {
    let effect = match measure {
        Measure::Gap => "Median A − B",
        Measure::Value | Measure::Time => "Median A / B",
    };
    let figures = [
        "Pairs", "A wins", "Draws", "B wins", effect, "W", "p", "Holm p",
    ];
    let mut columns = vec![Column::text("A"), Column::text("B")];
    columns.extend(figures.map(Column::figures));
    columns.push(Column::text("Better"));
    columns
}

impl Comparison {
    fn cells(&self, measure: Measure, corrected_p: f64) -> Vec<Cell> {
        let count = |is: fn(f64) -> bool| self.differences.iter().filter(|&&one| is(one)).count();
        let typical = median(self.differences.iter().copied());
        let effect = match measure {
            Measure::Gap => typical,
            Measure::Value | Measure::Time => typical.exp(),
        };
        let SignedRankTest {
            negative_ranks,
            positive_ranks,
            p,
        } = self.test;
        let better = match negative_ranks > positive_ranks {
            _ if corrected_p > SIGNIFICANCE => Cell::Absent,
            true => Cell::Text(self.solvers[0].to_string()),
            false => Cell::Text(self.solvers[1].to_string()),
        };
        vec![
            Cell::Text(self.solvers[0].to_string()),
            Cell::Text(self.solvers[1].to_string()),
            Cell::Count(self.differences.len()),
            Cell::Count(count(|difference| difference < 0.0)),
            Cell::Count(count(|difference| difference == 0.0)),
            Cell::Count(count(|difference| difference > 0.0)),
            Cell::figure(Some(effect), measure.decimals()),
            Cell::figure(Some(negative_ranks.min(positive_ranks)), 1),
            Cell::Probability(p),
            Cell::Probability(corrected_p),
            better,
        ]
    }
}

fn method(measure: Measure, tests: usize) -> String {
    let meaning = measure.meaning();
    let ranked = match measure {
        Measure::Gap => "",
        Measure::Value | Measure::Time => "the logarithm of ",
    };
    let tests = counted(tests, "test");
    format!(
        "Wilcoxon's two-sided signed-rank test of {ranked}{meaning}. A pair is one distinct \
         instance, with each solver's median over its seeds. A failed run loses to any result, and \
         two failures draw. Draws are dropped, and ties share their rank. The p is exact for up to \
         {MOST_EXACT_PAIRS} pairs that are not draws, and from the normal distribution beyond. \
         Holm's correction is for the {tests} of this table, and a solver is called better if that \
         leaves p ≤ {SIGNIFICANCE}."
    )
}
