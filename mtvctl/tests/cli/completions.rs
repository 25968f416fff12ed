//! `mtvctl completions`.

use crate::support::{Sandbox, run};

#[test]
fn every_shell_gets_the_nested_commands() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let outcome = Sandbox::new().mtvctl(&format!("completions {shell}"));
        assert!(outcome.succeeds().contains("font-chart"), "{shell}");
    }
}

#[test]
#[ignore = "needs bash"]
fn bash_completes_a_flag() {
    let sandbox = Sandbox::new();
    sandbox.write("script", sandbox.mtvctl("completions bash").succeeds());
    let press_tab = "source ./script; COMP_WORDS=(mtvctl isp flash --era); COMP_CWORD=3; \
                     _mtvctl mtvctl --era flash; echo ${COMPREPLY[@]}";
    let outcome = run(sandbox.program("bash").args(["-c", press_tab]));
    assert_eq!(outcome.succeeds(), "--erase-all\n");
}
