//! The `dxf2nc` command.

fn main() -> std::process::ExitCode {
    dxf2nc::run_command_line()
}
