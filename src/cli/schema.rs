//! `modeweave schema`.

use serde_json::{Value as Json, json};

use super::terminal::Answer;
use crate::input::design::DesignFile;
use crate::input::yaml::schema_of;

#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum YamlKind {
    Design,
    Plan,
    Study,
    Device,
}

// SHIM: use YamlKind
pub(super) type Kind = YamlKind;

impl YamlKind {
    fn derived_schema(self) -> Json {
        let stored = |text| serde_json::from_str(text).expect("a built-in file is valid");
        match self {
            Self::Design => schema_of::<DesignFile>("modeweave design file"),
            Self::Plan => stored(include_str!("../../schemas/plan.json")),
            Self::Study => stored(include_str!("../../schemas/study.json")),
            Self::Device => stored(include_str!("../../schemas/device.json")),
        }
    }

    /// The text of its file in `schemas/`.
    pub fn schema(self) -> String {
        format!("{:#}\n", self.derived_schema())
    }
}

#[derive(clap::Args)]
#[command(after_help = "Examples:
  modeweave schema plan > plan.schema.json

Editors find it by a first line in the file:
  # yaml-language-server: $schema=plan.schema.json")]
pub(super) struct Arguments {
    /// The kind of YAML file
    kind: YamlKind,
}

pub(super) fn run(arguments: &Arguments) -> Answer {
    let schema = arguments.kind.derived_schema();
    Answer::new(&json!({"schema": schema}), &[format!("{schema:#}")])
}
