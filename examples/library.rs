//! modeweave as a library: `cargo run --release --example library`.

use std::error::Error;
use std::path::Path;

use modeweave::{
    Bits, Budget, CheckOptions, DesignBuilder, MapOptions, ModeBuilder, ModeSequence, ModuleRow,
    MultiplierOptions, Plan, Problem, TargetDraft,
};

type Outcome = Result<(), Box<dyn Error>>;

const PART: &str = "xc7z020";

fn main() -> Outcome {
    build_the_recommended_filter()?;
    build_and_check_a_reconfigurable_filter()?;
    floorplan_your_own_modules()?;
    map_modules_to_regions()?;
    design_a_multiplier()
}

/// A design from values. `Design::read` and `Design::from_yaml` take a design file.
fn radio() -> DesignBuilder {
    DesignBuilder::new("radio", PART, Bits(12))
        .mode(ModeBuilder::integer(
            "edges",
            &[-3, 29, -118, 184, -118, 29, -3],
        ))
        .mode(ModeBuilder::real("smooth", &[0.1, 0.25, 0.3, 0.25, 0.1]))
        .key("coefficient_width", "10")
        .key("clock", "200 MHz")
}

fn build_the_recommended_filter() -> Outcome {
    let mut hurried = radio().key("max_switch_time", "1 us");
    let explored = modeweave::explore(&hurried.build()?)?;
    let best = explored.report().recommended();
    let best = best.ok_or("nothing is within the limits")?;
    for (key, value) in best.architecture.design_keys() {
        hurried = hurried.key(key, &value);
    }

    let built = modeweave::build(&hurried.build()?)?;
    let report = built.report();
    println!("{}: about {} LUTs", report.architecture, report.fabric_lut);

    let folder = tempfile::tempdir()?;
    built.write(folder.path())?;
    let any_simulator = None;
    let seed = 0;
    assert!(modeweave::verify(folder.path(), any_simulator, seed)?.passed);
    Ok(())
}

fn build_and_check_a_reconfigurable_filter() -> Outcome {
    let built = modeweave::build(&radio().key("reuse", "0").build()?)?;
    for switch in &built.report().switches {
        println!("{} to {}: {}", switch.from, switch.to, switch.seconds);
    }

    let constraints = built.file("constraints/radio.xdc");
    let constraints = constraints.ok_or("a build has constraints")?;
    let target = TargetDraft::new(PART);
    let checked = modeweave::check_text(constraints, &target, &CheckOptions::default())?;
    assert!(checked.passes());
    Ok(())
}

fn floorplan_your_own_modules() -> Outcome {
    let text = format!("{{device: {PART}, modules: [{{name: fft, lut: 600, dsp: 4}}]}}");
    let plan = Plan::from_yaml(&text, Path::new("."))?;
    let planned = modeweave::floorplan(&plan, &Budget::default())?;
    for region in &planned.report().regions {
        println!("{} loads in {}", region.ranges[0], region.cost.seconds);
    }
    Ok(())
}

fn map_modules_to_regions() -> Outcome {
    // Each has the modes that use it, counted from 1, and its area.
    let modules = [
        ModuleRow::new("correlator", [1], 80),
        ModuleRow::new("equaliser", [2, 3], 70),
        ModuleRow::new("decoder", [3], 30),
    ];
    let problem = Problem::from_rows(&modules, ModeSequence::Linear)?;
    let solved = modeweave::map(&problem, &MapOptions::default())?;
    for region in solved.mapping.regions() {
        let names: Vec<&str> = region
            .modules()
            .iter()
            .map(|module| module.name())
            .collect();
        println!("a region of {} holds {}", region.area(), names.join(", "));
    }
    println!("no mapping is smaller than {}", solved.lower_bound);
    Ok(())
}

fn design_a_multiplier() -> Outcome {
    let multiplier = modeweave::multiplier("1912;1111;1331", &MultiplierOptions::default())?;
    let adders = multiplier.adders;
    let multiplexers = multiplier.muxes;
    println!("a multiplier of {adders} adders and {multiplexers} multiplexers");
    Ok(())
}
