//! `modeweave init`.

use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};
use serde_json::json;

use super::schema::Kind;
use super::signals;
use super::terminal::{Answer, counted};
use crate::error::Result;
use crate::output::folder::{Files, write_new_files};

static EXAMPLES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/examples");

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  modeweave init radio\n  modeweave init --examples")]
pub(super) struct Arguments {
    /// Made if it is not there; no file in it is replaced
    #[arg(default_value = ".")]
    folder: PathBuf,
    /// Write the manual's examples, as `examples` within the folder
    #[arg(long)]
    examples: bool,
}

fn gather(folder: &Dir<'_>, root: &str, files: &mut Files) {
    for file in folder.files() {
        let name = file
            .path()
            .file_name()
            .unwrap_or_default()
            .to_string_lossy();
        files.extend(
            file.contents_utf8()
                .map(|text| (format!("{root}{name}"), text.to_owned())),
        );
    }
    for inner in folder.dirs() {
        gather(
            inner,
            &format!(
                "{root}{}/",
                inner
                    .path()
                    .file_name()
                    .unwrap_or_default()
                    .to_string_lossy()
            ),
            files,
        );
    }
}

pub(super) fn run(arguments: &Arguments) -> Result<Answer> {
    let mut files = Files::new();
    if arguments.examples {
        gather(&EXAMPLES, "examples/", &mut files);
    } else {
        gather(
            EXAMPLES.get_dir("starter").expect("it is compiled in"),
            "",
            &mut files,
        );
        files.entry("design.yaml".into()).and_modify(|text| {
            text.insert_str(0, "# yaml-language-server: $schema=design.schema.json\n")
        });
        files.insert(
            "design.schema.json".into(),
            Kind::Design.schema().to_owned(),
        );
    }
    signals::uninterrupted(|| write_new_files(&arguments.folder, &files))?;
    let design = arguments.folder.join(if arguments.examples {
        "examples/starter/design.yaml"
    } else {
        "design.yaml"
    });
    let design = design
        .strip_prefix(Path::new("."))
        .unwrap_or(&design)
        .display();
    let lines = [format!(
        "Wrote {}. Next:\n\n  modeweave build {design} --out out\n  modeweave verify out",
        counted(files.len(), "file")
    )];
    Ok(Answer::new(
        &json!({"design": design.to_string(), "files": files.keys().collect::<Vec<_>>()}),
        &lines,
    ))
}
