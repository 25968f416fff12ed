//! `mtvctl vcp`.

#[cfg(target_os = "linux")]
mod settings;

use serde_json::{Value, json};

use crate::support::Sandbox;

#[test]
fn a_set_lasts_between_runs() {
    let sandbox = Sandbox::new();
    let outcome = sandbox.mtvctl("vcp set 0x10 70 --sim=rig");
    assert_eq!(outcome.succeeds(), "brightness (0x10): 70 of 100\n");
    let outcome = sandbox.mtvctl("vcp get Brightness --json --sim=rig");
    assert_eq!(
        serde_json::from_str::<Value>(outcome.succeeds()).unwrap(),
        json!({"code": 16, "name": "brightness", "value": 70, "value_name": null, "maximum": 100,
            "raw_value": 70, "raw_maximum": 100})
    );
}

#[test]
fn a_bad_request_says_why_and_changes_nothing() {
    let sandbox = Sandbox::new();
    for (request, words) in [
        ("set brightness 101", "from 0 to 100"),
        ("set brightness 65536", "too large"),
        ("set input-source hdmi-9", "hdmi-1, hdmi-2"),
        ("set brightness +-5", "a step such as"),
        ("set brightness +five", "not a number"),
        ("set input-source +1", "takes no step"),
        ("set settings +2", "takes no step"),
        ("set volume +1", "nothing was sent"),
        ("get", "<CODE>"),
        ("get 10 --all", "cannot be used with"),
        ("set b0 2", "--yes"),
        ("set settings restore", "--yes"),
        ("set 0x0a 1", "--yes"),
        ("set restore-factory 1", "--yes"),
        ("get 0x99", "does not support feature 0x99"),
        ("get shininess", "a name such as brightness"),
        ("get 10 --message-limit 4", "at least 7"),
    ] {
        sandbox
            .mtvctl(&format!("vcp {request} --sim=rig"))
            .fails_with(&[words]);
    }
    sandbox.mtvctl("vcp get 10").fails_with(&["--bus"]);
    assert!(
        sandbox
            .mtvctl("vcp get 10 --sim=rig")
            .succeeds()
            .contains("50 of 100")
    );
}

#[test]
fn a_sign_is_a_step_that_stops_at_the_limits() {
    let sandbox = Sandbox::new();
    for (step, value) in [
        ("+5", 55),
        ("-0x10", 39),
        ("-80", 0),
        ("+0", 0),
        ("+65535", 100),
        ("-1 --no-verify", 99),
    ] {
        sandbox
            .mtvctl(&format!("vcp set 10 {step} --sim=rig"))
            .succeeds();
        let outcome = sandbox.mtvctl("vcp get 10 --sim=rig");
        assert_eq!(
            outcome.succeeds(),
            format!("brightness (0x10): {value} of 100\n")
        );
    }
}

#[test]
fn several_controls_are_read_even_past_one_that_is_missing() {
    let sandbox = Sandbox::new();
    let outcome = sandbox.mtvctl("vcp get contrast 99 10 --sim");
    outcome.fails_with(&["does not support feature 0x99"]);
    assert_eq!(
        outcome.stdout,
        "contrast (0x12): 75 of 100\nbrightness (0x10): 50 of 100\n"
    );
    for (codes, count) in [("12 10", 2), ("--all", 13)] {
        let outcome = sandbox.mtvctl(&format!("vcp get {codes} --json --sim"));
        let readings: Vec<Value> = serde_json::from_str(outcome.succeeds()).unwrap();
        assert_eq!(readings.len(), count);
    }
}

#[test]
fn each_of_two_settings_in_one_control_is_shown_and_outlasts_a_set_of_the_other() {
    let sandbox = Sandbox::new();
    for (request, raw, name) in [
        ("mute muted", 0x0201, "Screen shown"),
        ("mute screen-blanked", 0x0101, "Screen blanked"),
        ("mute 2 --no-verify", 0x0102, "Screen blanked"),
        ("mute 0x0201", 0x0201, "Screen shown"),
        ("osd 1", 0x0201, "Power button enabled"),
    ] {
        sandbox
            .mtvctl(&format!("vcp set {request} --sim=rig"))
            .succeeds();
        let get = format!("vcp get {} --sim=rig", request.split(' ').next().unwrap());
        assert!(sandbox.mtvctl(&get).succeeds().contains(name));
        let reading: Value =
            serde_json::from_str(sandbox.mtvctl(&format!("{get} --json")).succeeds()).unwrap();
        let shown = ["raw_value", "value", "second_value"].map(|key| reading[key].clone());
        assert_eq!(shown, [json!(raw), json!(raw & 0xFF), json!(raw >> 8)]);
    }
}

#[test]
fn the_simulated_monitor_lists_its_controls() {
    for flags in ["", "--message-limit 32"] {
        let outcome = Sandbox::new().mtvctl(&format!("vcp capabilities --sim {flags}"));
        assert!(
            outcome
                .succeeds()
                .contains("\n  0x10  brightness\n  0x12  contrast\n")
        );
    }
}

#[cfg(target_os = "linux")]
mod linux {
    use chip_models::ddc::{Control, Monitor, MonitorFault};

    use super::*;
    use crate::edid::linux::Bench;
    use crate::edid::sample;

    fn bench() -> (Bench, Monitor) {
        let bench = Bench::new();
        let monitor = Monitor::new(&bench.bus, &sample(1));
        (bench, monitor)
    }

    #[test]
    fn a_set_and_save_get_through_the_field_faults() {
        for fault in [
            MonitorFault::NullReply,
            MonitorFault::ZeroReply,
            MonitorFault::DoubledFirstByte,
            MonitorFault::BadReplyChecksum,
            MonitorFault::WrongFeature,
        ] {
            let (bench, monitor) = bench();
            monitor.inject_times(fault, 1);
            let outcome = bench.mtvctl("vcp set contrast 0x20 --save");
            assert_eq!(outcome.succeeds(), "contrast (0x12): 32 of 100\n");
            assert_eq!(
                (monitor.control(0x12).unwrap().value, monitor.saves()),
                (32, 1)
            );
        }
    }

    #[test]
    fn a_kept_value_fails_and_suggests_the_save_that_then_works() {
        let (bench, monitor) = bench();
        monitor.inject(MonitorFault::SetNeedsSave);
        (bench.mtvctl("vcp set brightness 9"))
            .fails_with(&["is 50 after being set to 9", "--save"]);
        assert_eq!(monitor.saves(), 0);
        assert!(
            bench
                .mtvctl("vcp set brightness 9 --save")
                .succeeds()
                .contains("9 of 100")
        );
    }

    #[test]
    fn a_control_that_cannot_be_read_is_sent_and_called_unconfirmed() {
        let (bench, monitor) = bench();
        monitor.inject(MonitorFault::WriteOnly { code: 0x10 });
        assert!(
            bench
                .mtvctl("vcp set brightness 9")
                .succeeds()
                .contains("unconfirmed")
        );
        assert_eq!(monitor.control(0x10).unwrap().value, 9);
    }

    #[test]
    fn an_input_is_set_and_shown_by_name_despite_junk_and_a_wrong_checksum() {
        let (bench, monitor) = bench();
        let (code, source) = (0x60, 0x50);
        let monitor = monitor.with_control(
            code,
            Control {
                value: 1,
                maximum: 0x12,
            },
        );
        monitor.inject(MonitorFault::NeedsSource { code, source });
        monitor.inject(MonitorFault::JunkHighByte { code, junk: 0x11 });
        (bench.mtvctl("vcp set input-source HDMI1 --source-address 0x50")).succeeds();
        monitor.inject(MonitorFault::BadReplyChecksum);
        let outcome = bench.mtvctl("vcp get input-source --json");
        let reading: Value = serde_json::from_str(outcome.succeeds()).unwrap();
        let shown = ["value", "raw_value", "value_name"].map(|key| reading[key].clone());
        assert_eq!(shown, [json!(0x11), json!(0x1111), json!("HDMI 1")]);
        assert!(
            outcome
                .stderr
                .contains("warning: the monitor's replies have a wrong checksum")
        );
    }

    #[test]
    fn an_action_or_an_unverified_set_is_one_message() {
        for request in ["degauss 1", "brightness 9 --no-verify"] {
            let (bench, _monitor) = bench();
            assert!(
                bench
                    .mtvctl(&format!("vcp set {request}"))
                    .succeeds()
                    .contains("sent")
            );
            assert_eq!(bench.adapter.stats().transfers, 1);
        }
    }

    #[test]
    fn capabilities_are_parsed_or_else_shown_escaped() {
        let (bench, monitor) = bench();
        let text = "(prot(monitor)model(X1)cmds(01 03)vcp(10 60(01 0F) E2)mccs_ver(2.2))";
        let input = Control {
            value: 15,
            maximum: 15,
        };
        let monitor = monitor.with_capabilities(text).with_control(0x60, input);
        assert_eq!(
            serde_json::from_str::<Value>(bench.mtvctl("vcp capabilities --json").succeeds())
                .unwrap(),
            json!({
                "model": "X1",
                "mccs_version": "2.2",
                "commands": [1, 3],
                "features": [
                    {"code": 0x10, "name": "brightness", "values": []},
                    {"code": 0x60, "name": "input-source", "values": [1, 15]},
                    {"code": 0xE2, "name": null, "values": []},
                ],
                "raw": text,
                "warnings": [],
            })
        );
        let outcome = bench.mtvctl("vcp get input-source");
        assert_eq!(
            outcome.succeeds(),
            "input-source (0x60): 15 (0x0f) DisplayPort 1, maximum 15\n"
        );

        let _monitor = monitor.with_capabilities("(vcp(\x1b[2J");
        let outcome = bench.mtvctl("vcp capabilities");
        assert_eq!(outcome.succeeds(), "As sent: (vcp(\\x1b[2J\n");
        assert!(outcome.stderr.contains("malformed"));
    }
}

#[test]
fn the_help_lists_the_names() {
    let outcome = Sandbox::new().mtvctl("vcp --help");
    assert!(outcome.succeeds().contains("restore-factory"));
}
