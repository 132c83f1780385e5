//! The `dxf2nc` command.

mod cli;

fn main() -> std::process::ExitCode {
    cli::run()
}
