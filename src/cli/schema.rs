//! `modeweave schema`.

use serde_json::{Value, json};

use super::terminal::Answer;

#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum Kind {
    Design,
    Plan,
    Study,
    Device,
}

impl Kind {
    pub fn schema(self) -> &'static str {
        match self {
            Self::Design => include_str!("../../schemas/design.json"),
            Self::Plan => include_str!("../../schemas/plan.json"),
            Self::Study => include_str!("../../schemas/study.json"),
            Self::Device => include_str!("../../schemas/device.json"),
        }
    }
}

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  modeweave schema plan > plan.schema.json\n\n\
    Editors find it by a first line in the file:\n  # yaml-language-server: $schema=plan.schema.json"
)]
pub(super) struct Arguments {
    /// The kind of YAML file
    kind: Kind,
}

pub(super) fn run(arguments: &Arguments) -> Answer {
    let text = arguments.kind.schema();
    let schema: Value = serde_json::from_str(text).expect("a built-in file is valid");
    Answer::new(&json!({"schema": schema}), &[text.trim_end().to_owned()])
}
