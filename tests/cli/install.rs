//! What a new user meets first: `init`, help, completions, schemas, and the manual's commands.

use std::path::Path;

use serde_json::Value;

use crate::support::{MODEWEAVE, Scratch};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[test]
fn init_gives_a_design_that_verifies_and_never_replaces_a_file() {
    let scratch = Scratch::new();
    scratch.json("init radio");
    scratch.json("build radio/design.yaml --out out");
    scratch.json("verify out");
    scratch.edit("radio/design.yaml", "starter", "mine");
    assert!(
        scratch
            .refusal(2, "init radio")
            .contains("design.yaml exists")
            && scratch.read("radio/design.yaml").contains("mine")
    );
    scratch.json("init all --examples");
    scratch.tool("diff", &["-r", "examples", "all/examples"]);
}

#[test]
fn every_command_has_examples_that_parse_and_is_completed() {
    let scratch = Scratch::new();
    let help = scratch.tool(MODEWEAVE, &["--help"]);
    let listed = help
        .split("Commands:\n")
        .nth(1)
        .unwrap()
        .lines()
        .map_while(|line| line.split_whitespace().next());
    scratch.write(
        "complete.sh",
        &scratch.tool(MODEWEAVE, &["completions", "bash"]),
    );
    let offered = scratch.tool(
        "bash",
        &["-c", ". complete.sh; COMP_WORDS=(modeweave ''); COMP_CWORD=1; _modeweave modeweave '' modeweave; echo ${COMPREPLY[@]}"],
    );
    for command in listed.filter(|&command| command != "help") {
        let own = scratch.tool(MODEWEAVE, &[command, "--help"]);
        let examples: Vec<&str> = own
            .lines()
            .filter_map(|line| line.strip_prefix("  modeweave ")?.split(['>', '|']).next())
            .collect();
        assert!(
            !examples.is_empty() && offered.contains(command),
            "{command}"
        );
        for example in examples {
            scratch.tool(
                "bash",
                &[
                    "-c",
                    &format!("modeweave {} --help", example.split('#').next().unwrap()),
                ],
            );
        }
    }
}

#[test]
fn the_schemas_take_the_shipped_files_and_know_the_keys_that_the_readers_do() {
    let scratch = Scratch::new();
    for (kind, files, command) in [
        (
            "design",
            "examples/*/design.yaml",
            "build bad.yaml --out out",
        ),
        (
            "plan",
            "examples/floorplan/plan.yaml",
            "floorplan bad.yaml --out out",
        ),
        (
            "study",
            "examples/studies/*.yaml",
            "study bad.yaml --out out",
        ),
        (
            "device",
            &format!("'{ROOT}'/devices/*.yaml"),
            "devices bad.yaml",
        ),
    ] {
        scratch.write("schema.json", &scratch.tool(MODEWEAVE, &["schema", kind]));
        scratch.tool(
            "bash",
            &[
                "-c",
                &format!("check-jsonschema --schemafile schema.json {files}"),
            ],
        );
        scratch.tool(
            "bash",
            &[
                "-c",
                &format!("(cat $(ls {files} | head -1); echo 'typo: 1') > bad.yaml"),
            ],
        );
        assert_eq!(
            scratch
                .execute(
                    "check-jsonschema",
                    &["--schemafile", "schema.json", "bad.yaml"]
                )
                .code,
            Some(1)
        );
        let schema: Value = serde_json::from_str(&scratch.read("schema.json")).unwrap();
        let keys: Vec<&str> = schema["properties"]
            .as_object()
            .unwrap()
            .keys()
            .map(String::as_str)
            .collect();
        assert!(
            scratch.exits(2, command)["error"]["help"]
                .as_str()
                .unwrap()
                .ends_with(&format!("are {}", keys.join(", "))),
            "{kind}"
        );
    }
}

/// Each page's `sh` blocks run in order, in a folder of their own. Vivado is the stand-in; Cargo's lines are left out.
#[test]
fn the_commands_in_the_manual_run_and_its_links_lead_somewhere() {
    let mut pages: Vec<_> = std::fs::read_dir(format!("{ROOT}/docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    for page in pages.iter().chain([&Path::new(ROOT).join("README.md")]) {
        let text = std::fs::read_to_string(page).unwrap();
        for link in text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next())
            .filter(|link| !link.starts_with("http"))
        {
            assert!(
                page.with_file_name(link).exists(),
                "{}: {link}",
                page.display()
            );
        }
        let blocks = text
            .split("```sh\n")
            .skip(1)
            .flat_map(|rest| rest.split("```").next().unwrap().lines());
        let lines: Vec<&str> = blocks
            .filter(|line| !line.starts_with("cargo ") && !line.starts_with(".ci/"))
            .collect();
        let vivado = format!(
            "vivado() {{ tclsh '{ROOT}/tests/cli/vivado.tcl' \"$4\" $(sed -n 's/.*HD.RECONFIGURABLE.*get_cells {{*\\([^]}}]*\\).*/\\1/p' out/constraints/*.xdc); }}"
        );
        Scratch::new().tool("bash", &["-ec", &format!("{vivado}\n{}", lines.join("\n"))]);
    }
}
