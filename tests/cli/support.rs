//! A scratch folder to run commands in.

use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

pub const MODEWEAVE: &str = env!("CARGO_BIN_EXE_modeweave");

/// Holds a copy of `examples`.
pub struct Scratch(tempfile::TempDir);

pub struct Ran {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Scratch {
    pub fn new() -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        scratch.tool(
            "cp",
            &["-r", concat!(env!("CARGO_MANIFEST_DIR"), "/examples"), "."],
        );
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// Replaces the first `old`, which must be there.
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        let text = self.read(name);
        assert!(text.contains(old), "{name} has no {old}");
        self.write(name, &text.replacen(old, new, 1));
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        let folder = std::path::Path::new(MODEWEAVE).parent().unwrap().display();
        command.current_dir(self.0.path()).env(
            "PATH",
            format!(
                "{folder}:{folder}/../python/bin:{}",
                std::env::var("PATH").unwrap()
            ),
        );
        command
    }

    pub fn execute(&self, program: &str, arguments: &[&str]) -> Ran {
        let output = self
            .command(program)
            .args(arguments)
            .output()
            .unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
        let [stdout, stderr] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Ran {
            code: output.status.code(),
            stdout,
            stderr,
        }
    }

    /// Another program, which must succeed.
    pub fn tool(&self, program: &str, arguments: &[&str]) -> String {
        let ran = self.execute(program, arguments);
        assert_eq!(
            ran.code,
            Some(0),
            "{program} {arguments:?}\n{}{}",
            ran.stdout,
            ran.stderr
        );
        ran.stdout
    }

    /// modeweave with `--json`, which must exit with `code`.
    pub fn exits(&self, code: i32, line: &str) -> Value {
        let ran = self.execute(
            MODEWEAVE,
            &line
                .split_whitespace()
                .chain(["--json"])
                .collect::<Vec<_>>(),
        );
        assert_eq!(ran.code, Some(code), "{line}\n{}{}", ran.stdout, ran.stderr);
        let json: Value = serde_json::from_str(&ran.stdout)
            .unwrap_or_else(|_| panic!("{line} printed more than JSON:\n{}", ran.stdout));
        assert_eq!(json["format"], 1);
        json
    }

    pub fn json(&self, line: &str) -> Value {
        self.exits(0, line)
    }

    /// The message of a refusal, which must come with a remedy.
    pub fn refusal(&self, code: i32, line: &str) -> String {
        let error = &self.exits(code, line)["error"];
        assert!(error["help"].is_string(), "{line}: {error}");
        error["line"]
            .as_u64()
            .map(|line| format!("{}:{line}: ", text(&error["file"])))
            .unwrap_or_default()
            + text(&error["message"])
    }
}

pub fn items(value: &Value) -> &[Value] {
    value
        .as_array()
        .unwrap_or_else(|| panic!("{value} is not a list"))
}

pub fn text(value: &Value) -> &str {
    value
        .as_str()
        .unwrap_or_else(|| panic!("{value} is not text"))
}

pub fn count(value: &Value) -> u64 {
    value
        .as_u64()
        .unwrap_or_else(|| panic!("{value} is not a count"))
}
