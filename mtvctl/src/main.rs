//! The command line for the companion chips of classic monitors, on Linux devices or on models.

fn main() -> std::process::ExitCode {
    mtvctl::run()
}
