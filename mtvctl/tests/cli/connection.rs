//! The options that say what to talk to.

use crate::support::Sandbox;

#[test]
fn two_connections_are_refused_wherever_they_stand() {
    let sandbox = Sandbox::new();
    for line in ["list --sim --bus 1", "--bus 1 list --sim"] {
        sandbox
            .mtvctl(line)
            .fails_with(&["--bus and --sim cannot be used together"]);
    }
}

#[test]
fn only_a_simulated_run_can_be_traced() {
    let outcome = Sandbox::new().mtvctl("list --trace bus.vcd");
    outcome.fails_with(&["use it with --sim"]);
}
