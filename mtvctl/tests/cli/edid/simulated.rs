//! `mtvctl edid` with `--sim`.

use super::{backups, json, sample};
use crate::support::Sandbox;

#[test]
fn a_write_lasts_and_its_backup_undoes_it() {
    let sandbox = Sandbox::new();
    sandbox.write("new.txt", hex::encode(sample(2)));
    sandbox
        .mtvctl("edid read --raw -o old.bin --sim=rig")
        .succeeds();

    let outcome = sandbox.mtvctl("edid write new.txt --sim=rig --yes");
    let [backup] = &backups(&sandbox)[..] else {
        panic!("{outcome:?}")
    };
    assert!(outcome.succeeds().contains(backup.to_str().unwrap()));
    assert_eq!(std::fs::read(backup).unwrap(), sandbox.read("old.bin"));
    sandbox.mtvctl("edid read -o now.bin --sim=rig").succeeds();
    assert_eq!(sandbox.read("now.bin"), sample(2));
    assert_eq!(json(&sandbox, "--sim")["name"], "Simulated CRT");

    let again = sandbox.mtvctl("edid write new.txt --sim=rig --yes");
    assert!(again.succeeds().contains("already holds"));
    assert_eq!(backups(&sandbox).len(), 1);

    sandbox
        .mtvctl("edid write old.bin --raw --sim=rig --yes")
        .succeeds();
    sandbox
        .mtvctl("edid read --raw -o now.bin --sim=rig")
        .succeeds();
    assert_eq!(sandbox.read("now.bin"), sandbox.read("old.bin"));
}

#[test]
fn a_write_needs_consent_and_a_valid_file_that_fits() {
    let sandbox = Sandbox::new();
    let mut damaged = sample(1);
    damaged[127] ^= 1;
    for (bytes, flags, words) in [
        (sample(1), "", "--yes"),
        (damaged.clone(), "--yes", "fails its checksum"),
        (sample(2)[..128].to_vec(), "--yes", "only 1 of 2"),
        (vec![0xFF; 128], "--yes", "not a valid EDID"),
        (sample(3), "--yes", "too big"),
    ] {
        sandbox.write("new.bin", bytes);
        let outcome = sandbox.mtvctl(&format!("edid write new.bin --sim=rig {flags}"));
        outcome.fails_with(&[words]);
    }
    assert_eq!(json(&sandbox, "--sim=rig")["name"], "Simulated CRT");
    assert!(backups(&sandbox).is_empty());

    sandbox.write("new.bin", &damaged);
    sandbox
        .mtvctl("edid write new.bin --sim=rig --yes --force")
        .succeeds();
    let outcome = sandbox.mtvctl("edid read -o now.bin --sim=rig");
    outcome.succeeds();
    assert!(outcome.stderr.contains("checksum"));
    assert_eq!(sandbox.read("now.bin"), damaged);
}

#[test]
fn a_write_lists_the_differences_before_it_asks() {
    let sandbox = Sandbox::new();
    sandbox.mtvctl("edid read -o old.bin --sim").succeeds();
    sandbox
        .mtvctl("edid edit old.bin -o new.bin --set name=Mine --add-mode 576i")
        .succeeds();
    let outcome = sandbox.mtvctl("edid write new.bin --sim");
    outcome.fails_with(&["--yes"]);
    assert!(
        outcome
            .stdout
            .contains("name: \"Simulated CRT\" -> \"Mine\"\n")
    );
    assert_eq!(
        outcome.stdout,
        sandbox.mtvctl("edid diff old.bin new.bin").stdout
    );
}

#[test]
fn nothing_is_written_if_the_backup_cannot_be_saved() {
    let sandbox = Sandbox::new();
    sandbox.write("state", "a file in the folder's way");
    sandbox.write("new.bin", sample(1));
    sandbox
        .mtvctl("edid write new.bin --sim=rig --yes")
        .fails_with(&["state folder"]);
    assert_eq!(json(&sandbox, "--sim=rig")["name"], "Simulated CRT");
}

#[test]
fn version_1_state_still_opens() {
    let sandbox = Sandbox::new();
    let state = r#"{"version":1,"state":{"controls":{"16":7},"edid":"EDID"}}"#;
    sandbox.write(
        "rig/monitor.json",
        state.replace("EDID", &hex::encode(sample(5))),
    );
    sandbox
        .mtvctl("edid read -o now.bin --sim=rig --message-limit 32")
        .succeeds();
    assert_eq!(sandbox.read("now.bin"), sample(5));
    let outcome = sandbox.mtvctl("vcp get brightness --sim=rig");
    assert_eq!(outcome.succeeds(), "brightness (0x10): 7 of 100\n");
}
