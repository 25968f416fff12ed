//! `mtvctl vcp` beside ddcutil on the same simulated monitor: their times, and what each makes of
//! every quirk. It fails if mtvctl is slower or wrong. It needs ddcutil and umockdev.

#[cfg(target_os = "linux")]
mod comparison;
#[cfg(target_os = "linux")]
#[allow(dead_code, unused_imports, reason = "the tests use the rest")]
#[path = "../../tests/cli/fake_kernel/mod.rs"]
mod fake_kernel;
#[cfg(target_os = "linux")]
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/cli/support.rs"]
mod support;

fn main() {
    #[cfg(target_os = "linux")]
    comparison::run();
}
