//! The jobs, and how each program is judged on them.

use std::time::{Duration, Instant};

use chip_models::Sim;
use chip_models::ddc::{Control, Monitor, MonitorFault as Fault};
use chip_models::i2c::{Adapter, I2cBus};

use crate::fake_kernel::{Kernel, umockdev};
use crate::support::Sandbox;

const TIMED_RUNS: usize = 5;
const BRIGHTNESS: u8 = 0x10;
const INPUT: u8 = 0x60;

#[derive(Clone, Copy)]
enum Tool {
    Mtvctl,
    Ddcutil,
}

#[derive(Clone, Copy)]
enum Job {
    GetBrightness,
    GetInput,
    GetAbsentVolume,
    SetBrightness,
    SetAndSave,
    ListControls(&'static str),
}

impl Job {
    /// The words for each tool, and what its output has if it is right.
    fn words(self, tool: Tool) -> (&'static str, &'static str) {
        let [ours, theirs] = match self {
            Self::GetBrightness => [
                ("get 10", "50 of 100"),
                ("getvcp 10", "current value = 50, max value = 100"),
            ],
            Self::GetInput => [("get 60", "DisplayPort 1"), ("getvcp 60", "DisplayPort-1")],
            Self::GetAbsentVolume => [("get 62", "does not support"), ("getvcp 62", "Unsupported")],
            Self::SetBrightness => [("set 10 17", ""), ("setvcp 10 17", "")],
            // ddcutil saves with a command of its own, so it gets a second run.
            Self::SetAndSave => [("set 10 17 --save", ""), ("setvcp 10 17; scs", "")],
            Self::ListControls(_) => [
                ("capabilities", "0x0f (DisplayPort 1)"),
                ("capabilities", "0f: DisplayPort-1"),
            ],
        };
        match tool {
            Tool::Mtvctl => ours,
            Tool::Ddcutil => theirs,
        }
    }
}

struct Case {
    name: &'static str,
    job: Job,
    fault: Option<Fault>,
    /// How often the fault strikes.
    times: usize,
    adapter: Adapter,
}

impl Case {
    fn new(name: &'static str, job: Job, fault: impl Into<Option<Fault>>) -> Self {
        Self {
            name,
            job,
            fault: fault.into(),
            times: usize::MAX,
            adapter: Adapter::IDEAL,
        }
    }

    /// Whether `tool` was right, and how long it took.
    fn run(&self, tool: Tool) -> (bool, Duration) {
        let (sandbox, bus) = (Sandbox::new(), I2cBus::new(&Sim::new()));
        let mut monitor = Monitor::new(&bus, &monitor_firmware::ddc::EDID)
            .with_control(
                INPUT,
                Control {
                    value: 0x0F,
                    maximum: 0x12,
                },
            )
            .with_control(
                0xDF,
                Control {
                    value: 0x0201,
                    maximum: 0xFFFF,
                },
            );
        if let Job::ListControls(text) = self.job {
            monitor = monitor.with_capabilities(text);
        }
        self.fault
            .into_iter()
            .for_each(|fault| monitor.inject_times(fault, self.times));
        let mut kernel = Kernel::new(&sandbox, bus.sim());
        kernel.add_i2c(
            5,
            "Simulated VGA",
            bus.controller(100_000).with_adapter(self.adapter),
        );

        let (lines, expected) = self.job.words(tool);
        let (began, mut printed, mut succeeded) = (Instant::now(), String::new(), true);
        for line in lines.split(';') {
            let (program, start) = match tool {
                Tool::Mtvctl => (env!("CARGO_BIN_EXE_mtvctl"), "--bus 5 vcp"),
                Tool::Ddcutil => ("ddcutil", "--bus 5"),
            };
            let mut command = umockdev::command(&sandbox, program);
            command.args(format!("{start} {line}").split_whitespace());
            let outcome = kernel.spawn(command).wait();
            succeeded &= outcome.status.success();
            printed += &(outcome.stdout + &outcome.stderr);
        }
        let time = began.elapsed();
        let violations = bus.sim().take_violations();
        assert!(
            matches!(tool, Tool::Ddcutil) || violations.is_empty(),
            "{violations:?}"
        );
        bus.sim().advance(Duration::from_secs(2));
        let is_right = match self.job {
            Job::SetBrightness | Job::SetAndSave => {
                succeeded && monitor.control(BRIGHTNESS).unwrap().value == 17
            }
            _ => printed
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ")
                .contains(expected),
        };
        (is_right, time)
    }
}

fn quirks() -> Vec<Case> {
    use Job::{GetAbsentVolume, GetBrightness, GetInput, ListControls, SetAndSave, SetBrightness};
    let (code, ms) = (BRIGHTNESS, Duration::from_millis);
    let sound = ListControls(
        "(prot(monitor)type(crt)model(ZX-170)cmds(01 03)vcp(10 12 60(01 03 0F))mccs_ver(2.1))",
    );
    let bare_name = ListControls(
        "(prot(monitor)type(crt)ZX-170cmds(01 03)vcp(10 12 60(01 03 0F))mccs_ver(2.1))",
    );
    let one_digit = ListControls(
        "(prot(monitor)type(crt)model(ZX-170)cmds(01 03)vcp(10 12 60(1 3 F))mccs_ver(2.1))",
    );
    vec![
        Case::new("No quirk: capabilities", sound, None),
        Case::new(
            "Every checksum is wrong",
            GetBrightness,
            Fault::BadReplyChecksum,
        ),
        Case::new(
            "No flag in the length byte",
            GetBrightness,
            Fault::NoLengthFlag,
        ),
        Case::new(
            "Null replies for 300 ms",
            GetBrightness,
            Fault::SlowReply(ms(300)),
        ),
        Case::new(
            "No acknowledge for 300 ms",
            GetBrightness,
            Fault::SlowAndSilent(ms(300)),
        ),
        Case::new(
            "Needs 50 ms after a reply",
            SetBrightness,
            Fault::NeedsGapAfterReply,
        ),
        Case::new("A set needs a save", SetAndSave, Fault::SetNeedsSave),
        Case {
            times: 1,
            ..Case::new("The first set is dropped", SetBrightness, Fault::IgnoresSet)
        },
        Case::new("A set takes 1 s", SetBrightness, Fault::LateSet(ms(1000))),
        Case::new(
            "A write-only control",
            SetBrightness,
            Fault::WriteOnly { code },
        ),
        Case::new(
            "Reads back as another value",
            SetBrightness,
            Fault::ReadsBackAs {
                code,
                value: 17,
                reads: 5,
            },
        ),
        Case::new(
            "Junk in the high byte",
            GetInput,
            Fault::JunkHighByte {
                code: INPUT,
                junk: 0x0F,
            },
        ),
        Case::new(
            "0 of 0 for unsupported",
            GetAbsentVolume,
            Fault::ZeroOfZeroForUnsupported,
        ),
        Case::new("A bare model name", bare_name, None),
        Case::new("One-digit values", one_digit, None),
        Case {
            adapter: Adapter::REFUSES_AT_32,
            ..Case::new("A 32-byte adapter", sound, Fault::RestartsReply)
        },
    ]
}

pub(crate) fn run() {
    let version = Sandbox::new().tool("ddcutil --version").stdout;
    println!(
        "{:30} {:>9} {:>9}",
        version.lines().next().unwrap_or_default(),
        "mtvctl",
        "ddcutil"
    );
    for case in [
        Case::new("get, median", Job::GetBrightness, None),
        Case::new("set, median", Job::SetBrightness, None),
    ] {
        let [ours, theirs] = [Tool::Mtvctl, Tool::Ddcutil].map(|tool| {
            let mut runs = [(); TIMED_RUNS].map(|()| case.run(tool));
            runs.sort();
            assert!(runs[0].0, "a program failed on a good monitor");
            runs[TIMED_RUNS / 2].1
        });
        println!("{:30} {ours:9.0?} {theirs:9.0?}", case.name);
        assert!(ours <= theirs, "mtvctl is slower");
    }
    for case in quirks() {
        let [ours, theirs] = [Tool::Mtvctl, Tool::Ddcutil].map(|tool| case.run(tool).0);
        let word = |is_right| if is_right { "right" } else { "wrong" };
        println!("{:30} {:>9} {:>9}", case.name, word(ours), word(theirs));
        assert!(ours, "mtvctl is wrong");
    }
}
