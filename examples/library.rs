//! modeweave as a library: `cargo run --release --example library`.

use std::path::Path;

use modeweave::{Design, MapOptions, MultiplierOptions};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");

    // Any top-level key can be overridden, as by a flag.
    for architecture in ["partial", "fused", "kcm"] {
        let design = Design::read(
            &examples.join("starter/design.yaml"),
            &[("architecture", architecture)],
        )?;
        let built = modeweave::build(&design)?;
        let report: serde_json::Value = serde_json::from_str(&built.report_json())?;
        let folder = tempfile::tempdir()?;
        built.write(folder.path())?;
        assert!(modeweave::verify(folder.path(), None, 0)?.passed);
        println!(
            "{architecture}: about {} LUTs, verified",
            report["fabric_lut"]
        );
    }

    let problem =
        modeweave::read_module_table(&examples.join("mapping/modules.csv"), false)?.with_dsp(6);
    let solved = modeweave::map(&problem, &MapOptions::default())?;
    println!(
        "mapping: area {}, and none is below {}",
        solved.mapping.area(),
        solved.lower_bound
    );

    let multiplier = modeweave::multiplier("1912;1111;1331", &MultiplierOptions::default())?;
    println!(
        "multiplier: {} adders and {} multiplexers",
        multiplier.adders, multiplier.muxes
    );
    Ok(())
}
