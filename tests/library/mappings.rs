//! Mappings and studies.

use std::fs;
use std::path::{Path, PathBuf};

use modeweave::{
    ErrorKind, MapOptions, MappedModule, ModeSequence, ModuleRow, Objective, Problem, RunStatus,
    Shard, Solved, Solver, Stop, Study, StudyOptions, StudyRow,
};

const TABLE: &str = "name,modes,area,dsp\nlate,2,4,\nblocks,1 2,9,1\nearly,1 3,5,\nsmall,2,1,\n";

const STUDY: &str = "instances: [{generator: {rows: 4, modes: 4, seeds: 2}}]
solvers: [greedy, ilp]
dsp: [0, 3]
max_regions: 3";

/// The same as `TABLE`.
fn rows() -> Vec<ModuleRow> {
    vec![
        ModuleRow::new("late", [2], 4),
        ModuleRow::new("blocks", 1..=2, 9).with_dsp(1),
        ModuleRow::new("early", [3, 1], 5),
        ModuleRow::new("small", [2], 1),
    ]
}

fn solve(problem: Problem) -> Solved {
    modeweave::map(&problem.with_dsp(1), &MapOptions::default()).unwrap()
}

/// Each module's name and position, as `early@2`.
fn described(modules: &[MappedModule]) -> Vec<String> {
    let describe = |module: &MappedModule| format!("{}@{}", module.name(), module.position());
    modules.iter().map(describe).collect()
}

#[test]
fn a_mapping_shows_its_regions_and_its_dsp_modules() {
    let mapping = solve(Problem::from_rows(&rows(), ModeSequence::Linear).unwrap()).mapping;
    let [large, small] = mapping.regions() else {
        panic!("{mapping:?} does not have two regions");
    };
    assert_eq!(large.area(), 5);
    assert_eq!(described(large.modules()), ["early@2", "late@0"]);
    assert_eq!(small.area(), 1);
    assert_eq!(described(small.modules()), ["small@3"]);
    assert_eq!(described(mapping.dsp_modules()), ["blocks@1"]);
}

#[test]
fn a_file_its_text_and_its_values_give_the_same_report() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("table.csv");
    fs::write(&path, TABLE).unwrap();
    let report = solve(modeweave::read_module_table(&path, true).unwrap()).report();
    assert_eq!(report.objective, Objective::Area);
    assert_eq!(report.stop, Stop::Proven);
    assert_eq!(report.area, 6);
    assert_eq!(report.traffic, 10, "round a cycle, `small` is never loaded");
    assert_eq!(report.regions[0].modules, ["early", "late"]);
    assert_eq!(report.dsp, ["blocks"]);

    let from_text = Problem::from_csv(TABLE, ModeSequence::Cyclic).unwrap();
    assert_eq!(solve(from_text).report().to_json(), report.to_json());
    let from_values = Problem::from_rows(&rows(), ModeSequence::Cyclic).unwrap();
    assert_eq!(solve(from_values).report().to_json(), report.to_json());
}

#[test]
fn values_are_refused_as_a_file_would_be() {
    for (line, row) in [
        ("late,1,4,", ModuleRow::new("late", [1], 4)),
        (",1,4,", ModuleRow::new("", [1], 4)),
        ("e,,4,", ModuleRow::new("e", [], 4)),
        ("e,0,4,", ModuleRow::new("e", [0], 4)),
        ("e,2001,4,", ModuleRow::new("e", [2001], 4)),
        ("e,1,100000001,", ModuleRow::new("e", [1], 100_000_001)),
        (
            "e,1,4,1000001",
            ModuleRow::new("e", [1], 4).with_dsp(1_000_001),
        ),
    ] {
        let in_file =
            Problem::from_csv(&format!("{TABLE}{line}"), ModeSequence::Linear).unwrap_err();
        assert_eq!(in_file.place().unwrap().line, 6, "{line}");

        let in_values =
            Problem::from_rows(&[rows(), vec![row]].concat(), ModeSequence::Linear).unwrap_err();
        assert_eq!(in_values.kind(), ErrorKind::BadInput);
        assert_eq!(in_values.cause(), format!("row 5: {}", in_file.cause()));
        assert_eq!(in_values.remedy(), in_file.remedy());
    }
    let empty = Problem::from_rows(&[], ModeSequence::Linear).unwrap_err();
    assert_eq!(empty.cause(), "the table is empty");
}

fn small_study() -> Study {
    Study::from_yaml(STUDY, Path::new("")).unwrap()
}

fn run_by(program: impl Into<PathBuf>) -> StudyOptions {
    let mut options = StudyOptions::default();
    options.program = Some(program.into());
    options
}

fn without_times(mut rows: Vec<StudyRow>) -> Vec<StudyRow> {
    for row in &mut rows {
        row.seconds = None;
    }
    rows
}

#[test]
fn a_study_in_process_has_typed_rows_and_resumes() {
    let folder = tempfile::tempdir().unwrap();
    let run = || modeweave::study(&small_study(), folder.path(), &StudyOptions::default()).unwrap();
    let report = run();
    assert_eq!(report.name, "study");
    assert_eq!(report.ran, 8);
    assert_eq!(report.summary.len(), 4);
    assert!(folder.path().join("results.csv").is_file());

    let too_few_regions = &report.rows[0];
    assert_eq!(too_few_regions.status, RunStatus::NoMapping);
    assert!(too_few_regions.message.contains("too few regions"));
    let solved = |row: &&StudyRow| row.solver == Solver::Ilp && row.status == RunStatus::Ok;
    let exact = report.rows.iter().find(solved).unwrap();
    assert_eq!(exact.stop, Some(Stop::Proven));
    assert_eq!(exact.gap_percent, Some(0.0));

    let resumed = run();
    assert_eq!(resumed.ran, 0);
    assert_eq!(resumed.rows, report.rows);
}

#[test]
fn merged_shards_in_process_equal_the_runs_of_the_program() {
    let scratch = tempfile::tempdir().unwrap();
    let study = small_study();
    let mut shards = Vec::new();
    for number in 1..=2 {
        let folder = scratch.path().join(format!("shard{number}"));
        let mut options = StudyOptions::default();
        options.shard = Shard::new(number, 2);
        assert_eq!(modeweave::study(&study, &folder, &options).unwrap().ran, 4);
        shards.push(folder);
    }
    let merged = modeweave::merge_study(&study, &scratch.path().join("merged"), &shards).unwrap();

    let options = run_by(env!("CARGO_BIN_EXE_modeweave"));
    let whole = modeweave::study(&study, &scratch.path().join("whole"), &options).unwrap();
    assert_eq!(without_times(merged.rows), without_times(whole.rows));
}

#[cfg(unix)]
#[test]
fn an_internal_error_in_a_run_comes_out_and_leaves_no_result() {
    let folder = tempfile::tempdir().unwrap();
    let faulty = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/faulty-map.sh");
    let error = modeweave::study(&small_study(), folder.path(), &run_by(faulty)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Internal);
    assert!(error.cause().contains("--solver="), "{error}");
    assert!(
        error
            .cause()
            .ends_with("--max-regions=3: an internal check failed: a false mapping"),
        "{error}"
    );
    assert!(!folder.path().join("runs").exists());
}

#[test]
fn a_mistake_in_a_study_has_its_place_cause_and_remedy() {
    for (text, message, remedy) in [
        ("dsp: 1", "1:1: `instances` is missing", "generator"),
        ("instances: []", "1:12: there are no instances", "generator"),
        (
            "instances: [{}]",
            "1:13: an instance takes exactly one",
            "csv",
        ),
        (
            "instances: [{csv: no.csv}]",
            "1:19: no file matches",
            "relative",
        ),
        (
            "instances: [{csv: a, level: 1}]",
            "1:22: unknown key `level`",
            "csv, group",
        ),
        (
            "instances: [{generator: {rows: 2000, modes: 101}}]",
            "1:45: `modes` cannot",
            "1 to 100",
        ),
        (
            "instances: []\nobjective: traffic",
            "1:1: least traffic needs a limit",
            "32",
        ),
        (
            "instances: []\nsolvers: [best]",
            "2:11: `solvers` cannot be `best`",
            "hill",
        ),
    ] {
        let error = Study::from_yaml(text, Path::new("")).unwrap_err();
        assert!(
            error
                .to_string()
                .starts_with(&format!("<string>:{message}")),
            "{error}"
        );
        assert!(error.remedy().unwrap().contains(remedy), "{error:?}");
    }
}

#[test]
fn plans_in_process_equal_the_runs_of_the_program() {
    let text = "instances: [{plan_generator: {device: xc7z010, regions: 2, fill: [0.1, 1]}}]
shapes: plain";
    let study = Study::from_yaml(text, Path::new("")).unwrap();
    let rows = |options: StudyOptions| {
        let folder = tempfile::tempdir().unwrap();
        without_times(
            modeweave::study(&study, folder.path(), &options)
                .unwrap()
                .rows,
        )
    };
    let in_process = rows(StudyOptions::default());
    assert_eq!(in_process, rows(run_by(env!("CARGO_BIN_EXE_modeweave"))));
    assert_eq!(in_process[0].solver.to_string(), "heuristic");
    assert_eq!(in_process[1].solver, Solver::Ilp);
    assert_eq!(in_process[1].status, RunStatus::Ok);
    assert_eq!(in_process[3].status, RunStatus::NoMapping);
}

#[test]
fn the_lines_of_the_results_read_back_as_rows() {
    let folder = tempfile::tempdir().unwrap();
    let text = "instances: [{generator: {rows: 2, modes: 2}}]
solvers: [hill, {name: mine, command: ['true']}]";
    let study = Study::from_yaml(text, folder.path()).unwrap();
    let report = modeweave::study(&study, folder.path(), &StudyOptions::default()).unwrap();
    let mut results = csv::Reader::from_path(folder.path().join("results.csv")).unwrap();
    let rows: Vec<StudyRow> = results.deserialize().map(Result::unwrap).collect();
    assert_eq!(rows, report.rows);
    assert_eq!(rows[0].solver, Solver::Hill);
    assert_eq!(rows[1].solver.to_string(), "mine");
    assert_eq!(rows[1].status, RunStatus::Silent);
}
