//! The example scripts in `examples/pi`, on the models.

use std::time::Duration;

use super::rows;
use crate::support::{Sandbox, repository, run};

#[test]
fn the_status_panel_shows_the_time() {
    let sandbox = Sandbox::new();
    let script = repository("examples/pi/status.sh");
    let mut command = sandbox.program("timeout");
    let mut panel = command
        .arg("60")
        .arg(script)
        .arg("--sim=chips")
        .spawn()
        .unwrap();
    let is_up = || {
        std::thread::sleep(Duration::from_millis(50));
        sandbox.path("chips/mtv121.json").exists() && !rows(&sandbox).concat().contains("...")
    };
    let came_up = (0..1000).any(|_| is_up());
    run(sandbox.program("kill").arg(panel.id().to_string())).succeeds();
    panel.wait().unwrap();
    let shown = rows(&sandbox);
    assert!(came_up && shown[2].matches(':').count() == 2, "{shown:#?}");
}

#[test]
#[ignore = "needs python3"]
fn the_python_menu_sets_the_brightness() {
    let sandbox = Sandbox::new();
    sandbox
        .mtvctl("vcp set brightness 31 --sim=chips")
        .succeeds();
    sandbox.write("keys", "right\nright\nright\nleft\n");
    let mut command = sandbox.program("python3");
    command.arg(repository("examples/pi/brightness.py"));
    command.args(["--osd=--sim=chips", "--monitor=--sim=chips"]);
    run(command.stdin(std::fs::File::open(sandbox.path("keys")).unwrap())).succeeds();
    let now = sandbox.mtvctl("vcp get brightness --json --sim=chips");
    let now: serde_json::Value = serde_json::from_str(now.succeeds()).unwrap();
    assert_eq!(now["value"], 41);
    assert!(
        rows(&sandbox)
            .iter()
            .any(|row| row.contains("Brightness") && row.ends_with("41"))
    );
}
