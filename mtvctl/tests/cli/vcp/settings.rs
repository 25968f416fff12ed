//! Steps, `get --all`, `dump` and `load`, on monitors that are odd or absent.

use std::time::Duration;

use chip_models::ddc::{Control, Monitor, MonitorFault};
use chip_models::i2c::Quirk;

use crate::edid::linux::Bench;
use crate::edid::{patched, sample};
use crate::fake_kernel::Kernel;
use crate::sampling::Cases;
use crate::support::Outcome;

/// Each control's code, value and maximum.
const SETTINGS: [(u8, u16, u16); 6] = [
    (0x10, 50, 100),
    (0x12, 75, 100),
    (0x14, 5, 11),
    (0x22, 300, 1000),
    (0x60, 1, 0x12),
    (0x8D, 0x0202, 0x0202),
];

/// An action, the power mode and a maker's own control.
const OTHERS: [(u8, u16, u16); 3] = [(0x01, 0, 1), (0xD6, 1, 5), (0xE2, 7, 9)];

fn bench_with(edid: &[u8]) -> (Bench, Monitor) {
    let bench = Bench::new();
    let add = |monitor: Monitor, (code, value, maximum)| {
        monitor.with_control(code, Control { value, maximum })
    };
    let monitor = SETTINGS
        .into_iter()
        .chain(OTHERS)
        .fold(Monitor::new(&bench.bus, edid), add);
    (bench, monitor)
}

fn values(monitor: &Monitor) -> [u16; 6] {
    SETTINGS.map(|(code, ..)| monitor.control(code).unwrap().value)
}

/// Changes controls as the monitor's own buttons would.
fn adjust(monitor: &Monitor, changes: &[(u8, u16)]) {
    let mut state = monitor.state();
    for (code, value) in changes {
        state.controls.get_mut(code).unwrap().value = *value;
    }
    monitor.restore(&state);
}

fn load(bench: &Bench, text: impl AsRef<[u8]>) -> Outcome {
    bench.sandbox.write("saved.vcp", text);
    bench.mtvctl("vcp load saved.vcp --yes")
}

#[track_caller]
fn dump(bench: &Bench) -> String {
    bench.mtvctl("vcp dump -o saved.vcp").succeeds();
    String::from_utf8(bench.sandbox.read("saved.vcp")).unwrap()
}

sampled!(everything_works_with_no_flags_on_each_odd_monitor, 1 in 8);
fn everything_works_with_no_flags_on_each_odd_monitor(cases: &Cases) {
    use MonitorFault::*;
    let ms = Duration::from_millis;
    let always = [
        NullForUnsupported,
        ZerosForUnsupported,
        ZeroOfZeroForUnsupported,
        DoubledFirstByte,
        DropsHalfReadReply,
        RestartsReply,
        BadReplyChecksum,
        NoLengthFlag,
        NeedsGapAfterReply,
        NoSegmentPointer,
        LatchesSegment,
        SetNeedsSave,
        LateSet(ms(1000)),
        SlowReply(ms(300)),
        SlowAndSilent(ms(300)),
        RubbishBlockReads { good_bytes: 1 },
        JunkHighByte {
            code: 0x10,
            junk: 0x11,
        },
        JunkHighByte {
            code: 0x60,
            junk: 0x11,
        },
        ReadsBackAs {
            code: 0x60,
            value: 0x0F,
            reads: 0x11,
        },
    ];
    let once = [
        NullReply,
        ZeroReply,
        WrongFeature,
        WrongFragment,
        IgnoresSet,
    ];
    let faults = always
        .map(|fault| (fault, usize::MAX))
        .into_iter()
        .chain(once.map(|fault| (fault, 1)));
    for (fault, times) in cases.of(faults) {
        let (bench, monitor) = bench_with(&sample(1));
        let run = |line: &str| {
            // The models do not see the wait with which the last command ended.
            bench.bus.sim().advance(ms(50));
            monitor.clear_faults();
            monitor.inject_times(fault, times);
            bench.mtvctl(line).succeeds().to_owned()
        };
        assert_eq!(
            run("vcp get --all").lines().count(),
            SETTINGS.len() + 2,
            "{fault:?}"
        );
        run("vcp dump -o saved.vcp");
        run("vcp set 10 +5");
        assert_eq!(monitor.control(0x10).unwrap().value, 55, "{fault:?}");
        adjust(
            &monitor,
            &[(0x14, 8), (0x22, 999), (0x60, 0x0F), (0x8D, 0x0101)],
        );
        assert!(
            run("vcp load saved.vcp --yes").contains("checked 5 settings"),
            "{fault:?}"
        );
        assert_eq!(
            values(&monitor),
            SETTINGS.map(|(_, value, _)| value),
            "{fault:?}"
        );
        assert_eq!(monitor.saves() > 0, fault == SetNeedsSave);
        bench.bus.sim().assert_no_violations();
    }
}

#[test]
fn a_load_asks_and_then_sends_only_what_differs_with_the_preset_first_and_the_input_last() {
    let (bench, monitor) = bench_with(&sample(1));
    let text = dump(&bench);
    assert!(
        !text.contains("VCP D6") && !text.contains("VCP E2") && text.contains("0xe2: 7"),
        "{text}"
    );
    assert!(
        bench
            .mtvctl("vcp load saved.vcp")
            .succeeds()
            .contains("6 needed no change")
    );
    adjust(&monitor, &[(0x10, 1), (0x14, 8), (0x60, 3), (0x8D, 0x0201)]);
    let refusal = bench.mtvctl("vcp load saved.vcp");
    refusal.fails_with(&["4 settings", "--yes"]);
    assert!(refusal.stdout.contains("brightness (0x10): 1 -> 50"));
    assert_eq!(monitor.sets(), []);
    assert_eq!(load(&bench, text).stderr, "");
    assert_eq!(
        monitor.sets(),
        [(0x14, 5), (0x10, 50), (0x8D, 0x0202), (0x60, 1)]
    );
}

#[test]
fn no_file_makes_a_load_send_an_action_a_reset_or_a_power_state() {
    let (bench, monitor) = bench_with(&sample(1));
    let never = [
        0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x08, 0x0A, 0x1E, 0x1F, 0x8B, 0xB0, 0xD6, 0xD7, 0xE2,
        0xFF,
    ];
    let monitor = (never.into_iter()).fold(monitor, |monitor, code| {
        monitor.with_control(
            code,
            Control {
                value: 1,
                maximum: 9,
            },
        )
    });
    let lines = never.map(|code| format!("VCP {code:02X} 2\n")).concat();
    load(&bench, &lines).fails_with(&["no setting that is safe"]);
    let outcome = load(&bench, lines + "VCP 10 9");
    outcome.succeeds();
    assert_eq!(outcome.stderr.matches("leaving out").count(), never.len());
    assert_eq!(monitor.sets(), [(0x10, 9)]);
}

#[test]
fn a_load_goes_on_past_what_does_not_take_and_ends_with_the_list() {
    let (bench, monitor) = bench_with(&sample(1));
    monitor.inject(MonitorFault::NeedsSource {
        code: 0x60,
        source: 0x50,
    });
    monitor.inject(MonitorFault::WriteOnly { code: 0x22 });
    let outcome = load(&bench, "VCP 10 101\nVCP 12 9\nVCP 22 7\nVCP 60 3\nVCP 62 1");
    outcome
        .fails_with(&["3 settings did not take: brightness (0x10), volume (0x62), input-source"]);
    let (_, end) = outcome.stdout.split_once("Restored").unwrap();
    assert_eq!(
        end,
        " and checked 1 setting; 0 needed no change
Sent, but unconfirmed:
  horizontal-size (0x22) = 7: it cannot be read back
Did not take:
  brightness (0x10) = 101: it goes up to 100, so it was not sent
  volume (0x62) = 1: the monitor does not have it, so it was not sent
  input-source (0x60) = 3: it is still 1; some LG monitors need --source-address 0x50
"
    );
    assert_eq!(values(&monitor), [50, 9, 5, 7, 1, 0x0202]);
}

#[test]
fn a_file_from_another_monitor_gets_a_warning_and_an_edited_mode_does_not() {
    let text = dump(&bench_with(&sample(1)).0);
    let without =
        |key| Vec::from_iter(text.lines().filter(|line| !line.starts_with(key))).join("\n");
    for (edid, text, warning) in [
        (patched(sample(1), 35, &[0xFF]), text.clone(), ""),
        (sample(2), without("EDID"), ""),
        (
            patched(sample(1), 12, &[8]),
            text.clone(),
            "different serial number",
        ),
        (
            patched(sample(1), 95, b"W"),
            without("EDID"),
            "different name",
        ),
        (
            patched(sample(1), 95, b"W"),
            without("MODEL"),
            "different name",
        ),
        (
            sample(1),
            format!("SN 17\n{text}"),
            "different serial number",
        ),
        (
            sample(1),
            "VCP 10 50".to_owned(),
            "does not name its monitor",
        ),
        (vec![0xFF; 128], text.clone(), "the EDID cannot be read"),
    ] {
        let outcome = load(&bench_with(&edid).0, text);
        outcome.succeeds();
        assert!(
            outcome.stderr.contains(warning) && outcome.stderr.is_empty() == warning.is_empty(),
            "{outcome:?}"
        );
    }
}

#[test]
fn a_file_loads_however_it_was_saved_and_a_bad_one_is_refused_before_the_bus_is_touched() {
    let (bench, monitor) = bench_with(&sample(1));
    for (text, words) in [
        ("VCP 10 9\nVCP 12\n", "line 2: write a control's code"),
        ("VCP 10 9\n\nVCP 12 7O\n", "line 3: '7o' is not a number"),
        (
            "VCP 10 9\nVCP 10 8\n",
            "line 2: control 0x10 is 8 here and 9",
        ),
        ("VCP 10 70000\n", "too large"),
        ("EDID 00FFFF\nVCP 10 9\n", "line 1: the EDID is not 256"),
        ("name = 'x'\n", "line 1: \"name\" starts no line"),
        ("# nothing\n", "no setting to load"),
    ] {
        load(&bench, text).fails_with(&["saved.vcp: ", words]);
    }
    assert_eq!(bench.adapter.stats().transfers, 0);
    let windows = "\u{feff}* mine\r\n\r\nmodel\tBench \r\nSN\r\n  vcp 0x10\t9 # dim\r\n";
    let outcome = load(
        &bench,
        Vec::from_iter(windows.encode_utf16().flat_map(u16::to_le_bytes)),
    );
    outcome.succeeds();
    assert_eq!(
        (outcome.stderr.as_str(), monitor.sets()),
        ("", vec![(0x10, 9)])
    );
}

#[test]
fn junk_in_a_high_byte_is_neither_saved_nor_sent_back() {
    let (bench, monitor) = bench_with(&sample(1));
    let monitor = monitor.with_control(
        0x8D,
        Control {
            value: 2,
            maximum: 2,
        },
    );
    for code in [0x10, 0x14, 0x8D] {
        monitor.inject(MonitorFault::JunkHighByte { code, junk: 0x11 });
    }
    assert!(dump(&bench).contains("VCP 10    50\nVCP 12    75\nVCP 14     5\n"));
    // ddcutil saves both bytes.
    load(&bench, "VCP 10 4361\nVCP 14 4360\nVCP 8D 4353").succeeds();
    assert_eq!(monitor.sets(), [(0x14, 8), (0x10, 9), (0x8D, 1)]);
}

#[test]
fn a_dump_finds_the_settings_of_a_monitor_whose_list_is_of_no_use() {
    for capabilities in ["", "(type(crt)vcp(10 1\x1b 22"] {
        let (bench, monitor) = bench_with(&sample(1));
        let _monitor = monitor.with_capabilities(capabilities);
        assert_eq!(
            dump(&bench).matches("\nVCP ").count(),
            SETTINGS.len(),
            "{capabilities}"
        );
    }
}

#[test]
fn a_dump_says_what_it_cannot_read_and_never_makes_up_a_value() {
    let (bench, monitor) = bench_with(&[0xFF; 128]);
    monitor.inject(MonitorFault::ZeroOfZeroForUnsupported);
    monitor.inject(MonitorFault::WriteOnly { code: 0x60 });
    let outcome = bench.mtvctl("vcp dump -o /dev/stdout");
    assert!(!outcome.succeeds().contains("VCP 60") && !outcome.stdout.contains("MFG_ID"));
    assert!(
        outcome.stderr.contains("cannot read input-source")
            && outcome.stderr.contains("EDID cannot be read")
    );
}

#[test]
fn with_no_ddc_ci_nothing_is_saved_or_called_restored() {
    let check = |bench: &Bench| {
        bench.sandbox.write("saved.vcp", "VCP 10 9");
        for line in [
            "dump -o saved.vcp",
            "get --all",
            "set 10 +1",
            "load saved.vcp --yes",
        ] {
            let outcome = bench.mtvctl(&format!("vcp {line}"));
            outcome.fails_with(&["brightness"]);
            assert!(!outcome.stdout.contains("checked 1"));
        }
        assert_eq!(bench.sandbox.read("saved.vcp"), b"VCP 10 9");
    };
    let (bench, monitor) = bench_with(&sample(1));
    monitor.inject(MonitorFault::NoDdcCi);
    check(&bench);
    let mut empty = Bench::new();
    empty.adapter = empty.adapter.with_quirk(Quirk::HidesNacks);
    check(&empty);
}

#[test]
fn a_setting_that_changes_again_during_a_load_is_not_called_restored() {
    let (bench, monitor) = bench_with(&sample(1));
    bench.sandbox.write("saved.vcp", "VCP 14 8\nVCP 10 9");
    let mut kernel = Kernel::new(&bench.sandbox, bench.bus.sim());
    kernel.add_i2c(1, "display", bench.adapter.clone());
    let command = bench
        .sandbox
        .command("vcp load saved.vcp --yes --bus dev/i2c-1");
    let mut process = kernel.spawn_in_virtual_time(command);
    assert!(process.run_until(|_| monitor.sets().len() == 2));
    // Many monitors leave a preset as soon as one of its controls is set.
    adjust(&monitor, &[(0x10, 9), (0x14, 11)]);
    let outcome = process.wait();
    outcome.fails_with(&["1 setting did not take: color-preset"]);
    assert!(outcome.stdout.contains("a later setting changed it to 11"));
}
