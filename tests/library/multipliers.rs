//! Constant multipliers.

use clap::Parser;
use modeweave::{
    ErrorKind, MultiplierMethod, MultiplierOptions, MultiplierSearch, multiplier,
    multiplier_from_graph,
};
use serde_json::to_string;

fn by(method: MultiplierMethod) -> MultiplierOptions {
    let mut options = MultiplierOptions::default();
    options.method = method;
    options
}

#[test]
fn the_report_names_the_method_and_the_search() {
    let built = multiplier("45", &MultiplierOptions::default()).unwrap();
    let report = built.report();
    assert_eq!(report.method, Some(MultiplierMethod::Auto));
    assert_eq!(report.found_by, Some(MultiplierSearch::Rpag));
    assert_eq!(report.adders, 2);
    assert_eq!(built.method, "auto");
    assert_eq!(built.found_by.as_deref(), Some("rpag"));
}

#[test]
fn a_multiplier_and_its_report_give_the_same_json() {
    for method in [MultiplierMethod::PagFusion, MultiplierMethod::Kcm] {
        let built = multiplier("7;45", &by(method)).unwrap();
        let of_report = to_string(built.report()).unwrap();
        assert_eq!(to_string(&built).unwrap(), of_report);
    }
}

#[test]
fn a_graph_is_taken_from_a_string() {
    let options = MultiplierOptions::default();
    let built = multiplier_from_graph("{{'A',[7],1,[1],0,3,[-1],0,0}}", &options).unwrap();
    assert_eq!(built.report().method, None);
    assert_eq!(built.method, "graph");
    assert_eq!(built.adders, 1);

    let error = multiplier_from_graph("{{'A',[9],1,[1],0,3,[-1],0,0}}", &options).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::BadInput);
    assert_eq!(error.place().unwrap().column, 3);
}

#[test]
fn a_method_of_one_input_refuses_a_matrix() {
    for method in [MultiplierMethod::Remb, MultiplierMethod::Kcm] {
        let error = multiplier("3:5", &by(method)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unmet);
    }
}

#[test]
fn the_options_are_flags_of_a_callers_own_command() {
    #[derive(Parser)]
    struct CallersCommand {
        #[command(flatten)]
        options: MultiplierOptions,
    }

    let mut command = CallersCommand::parse_from(["caller", "--method", "remb", "--beam", "3"]);
    assert_eq!(command.options.method, MultiplierMethod::Remb);
    assert_eq!(command.options.device, MultiplierOptions::default().device);

    command.update_from(["caller", "--width", "9"]);
    assert_eq!(command.options.width, 9);
    assert_eq!(command.options.beam, Some(3));
}
