//! The `carhaul` command.

fn main() -> std::process::ExitCode {
    carhaul::command_line()
}
