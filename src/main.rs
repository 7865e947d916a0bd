//! The `rsstilt` command.

fn main() -> std::process::ExitCode {
    rsstilt::cli::main()
}
