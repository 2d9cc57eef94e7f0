//! The `modeweave` command.

fn main() -> std::process::ExitCode {
    modeweave::cli_main()
}
