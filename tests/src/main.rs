//! The `jerky` command.

fn main() -> std::process::ExitCode {
    cli::main()
}
