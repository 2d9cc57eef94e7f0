//! `modeweave completions`.

use clap::CommandFactory;
use serde_json::json;

use super::terminal::Answer;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  modeweave completions bash > ~/.local/share/bash-completion/completions/modeweave\n  \
    modeweave completions fish > ~/.config/fish/completions/modeweave.fish"
)]
pub(super) struct Arguments {
    /// The shell that will read the script
    shell: clap_complete::Shell,
}

pub(super) fn run(arguments: &Arguments) -> Answer {
    let mut bytes = Vec::new();
    clap_complete::generate(
        arguments.shell,
        &mut super::Arguments::command(),
        "modeweave",
        &mut bytes,
    );
    let script = String::from_utf8_lossy(&bytes).into_owned();
    Answer::new(&json!({"script": script}), &[script])
}
