//! `modeweave completions`.

use clap_complete::Shell;
use serde_json::json;

use super::terminal::Answer;

const EXAMPLES: &str = "\
Examples:
  modeweave completions bash > ~/.local/share/bash-completion/completions/modeweave
  modeweave completions fish > ~/.config/fish/completions/modeweave.fish";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The shell that will read the script
    shell: Shell,
}

/// `program` is the whole command line that is to be completed.
pub(super) fn run(arguments: &Arguments, mut program: clap::Command) -> Answer {
    let name = program.get_name().to_owned();
    let mut bytes = Vec::new();
    clap_complete::generate(arguments.shell, &mut program, name, &mut bytes);
    let script = String::from_utf8_lossy(&bytes).into_owned();
    Answer::new(&json!({"script": script}), &[script])
}
