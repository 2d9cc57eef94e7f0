//! What a new user meets first: `init`, help, completions and schemas.

use itertools::Itertools;
use serde_json::Value;

use crate::support::{MODEWEAVE, Scratch, text};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Must succeed, line by line.
fn bash(scratch: &Scratch, script: &str) -> String {
    scratch.tool("bash", &["-ec", script])
}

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
    );
    assert!(scratch.read("radio/design.yaml").contains("mine"));

    scratch.json("init all --examples");
    scratch.tool("diff", &["-r", "examples", "all/examples"]);
}

#[test]
fn every_command_has_examples_that_parse_and_is_completed() {
    let scratch = Scratch::new();
    let offered = commands_that_bash_offers(&scratch);
    for command in commands_in(&scratch.tool(MODEWEAVE, &["--help"])) {
        assert!(offered.contains(command), "{command}");
        let help = scratch.tool(MODEWEAVE, &[command, "--help"]);
        let examples = examples_in(&help);
        assert!(!examples.is_empty(), "{command}");
        for example in examples {
            bash(&scratch, &format!("{example} --help"));
        }
    }
}

fn commands_that_bash_offers(scratch: &Scratch) -> String {
    scratch.write(
        "complete.sh",
        &scratch.tool(MODEWEAVE, &["completions", "bash"]),
    );
    let press_tab = "
        . complete.sh
        COMP_WORDS=(modeweave '')
        COMP_CWORD=1
        _modeweave modeweave '' modeweave
        echo ${COMPREPLY[@]}";
    scratch.tool("bash", &["-c", press_tab])
}

fn commands_in(help: &str) -> impl Iterator<Item = &str> {
    let (_, list) = help.split_once("Commands:\n").unwrap();
    let commands = list
        .lines()
        .map_while(|line| line.split_whitespace().next());
    commands.filter(|&command| command != "help")
}

/// Without their redirections and comments.
fn examples_in(help: &str) -> Vec<&str> {
    let examples = help.lines().filter(|line| line.starts_with("  modeweave "));
    examples
        .filter_map(|line| line.split(['>', '|', '#']).next())
        .collect()
}

/// A kind of YAML file.
struct YamlKind {
    name: &'static str,
    /// Those that we ship, as a pattern for the shell.
    files: &'static str,
    /// Reads `bad.yaml`.
    command: &'static str,
}

const YAML_KINDS: [YamlKind; 4] = [
    YamlKind {
        name: "design",
        files: "examples/*/design.yaml",
        command: "build bad.yaml --out out",
    },
    YamlKind {
        name: "plan",
        files: "examples/floorplan/plan.yaml",
        command: "floorplan bad.yaml --out out",
    },
    YamlKind {
        name: "study",
        files: "examples/studies/*.yaml",
        command: "study bad.yaml --out out",
    },
    YamlKind {
        name: "device",
        files: concat!("'", env!("CARGO_MANIFEST_DIR"), "'/devices/*.yaml"),
        command: "devices bad.yaml",
    },
];

#[test]
fn the_stored_schemas_are_the_derived_ones() {
    let scratch = Scratch::new();
    for YamlKind { name, .. } in YAML_KINDS {
        let stored = std::fs::read_to_string(format!("{ROOT}/schemas/{name}.json")).unwrap();
        assert!(
            stored == scratch.tool(MODEWEAVE, &["schema", name]),
            "run `modeweave schema {name} > schemas/{name}.json`"
        );
    }
}

#[test]
fn the_schemas_take_the_shipped_files_and_know_the_keys_that_the_readers_do() {
    let scratch = Scratch::new();
    for YamlKind {
        name,
        files,
        command,
    } in YAML_KINDS
    {
        let schema = scratch.tool(MODEWEAVE, &["schema", name]);
        scratch.write("schema.json", &schema);
        bash(
            &scratch,
            &format!("check-jsonschema --schemafile schema.json {files}"),
        );

        bash(
            &scratch,
            &format!("(cat $(ls {files} | head -1); echo 'typo: 1') > bad.yaml"),
        );
        let checked = scratch.execute(
            "check-jsonschema",
            &["--schemafile", "schema.json", "bad.yaml"],
        );
        assert_eq!(checked.code, Some(1), "{name}");

        let schema: Value = serde_json::from_str(&schema).unwrap();
        let keys = schema["properties"].as_object().unwrap().keys().join(", ");
        let refusal = scratch.exits(2, command);
        let remedy = text(&refusal["error"]["help"]);
        assert!(remedy.ends_with(&format!("are {keys}")), "{name}: {remedy}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn output_that_cannot_be_written_is_an_error() {
    let scratch = Scratch::new();
    for words in ["schema design", "schema design --json", "--help"] {
        let ran = scratch.execute("sh", &["-c", &format!("modeweave {words} > /dev/full")]);
        assert_eq!(ran.code, Some(2), "{words}");
        assert!(ran.stderr.contains("standard output"), "{}", ran.stderr);
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let scratch = Scratch::new();
    let mut command = scratch.command(MODEWEAVE);
    command.args(["schema", "design"]).stdout(writer);
    assert!(command.status().unwrap().success());
}
