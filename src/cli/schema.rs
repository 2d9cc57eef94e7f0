//! `modeweave schema`.

use serde_json::{Value as Json, json};

use super::terminal::Answer;
use crate::input::design::DesignFile;
use crate::input::device::DeviceFile;
use crate::input::plan::PlanFile;
use crate::input::study::StudyFile;
use crate::input::yaml::schema_of;

#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum YamlKind {
    Design,
    Plan,
    Study,
    Device,
}

impl YamlKind {
    fn derived_schema(self) -> Json {
        match self {
            Self::Design => schema_of::<DesignFile>("modeweave design file"),
            Self::Plan => schema_of::<PlanFile>("modeweave plan file"),
            Self::Study => schema_of::<StudyFile>("modeweave study file"),
            Self::Device => schema_of::<DeviceFile>("modeweave device file"),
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
