//! Every kind of job through every adapter, with no flag about the adapter.

use std::fs::File;

use chip_models::ddc::{Eeprom, EepromPart, Monitor};
use chip_models::i2c::{Adapter, Direction, Overlong, Quirk};
use chip_models::mtv121::{Mtv121Model, Registers};
use chip_models::mtv312m::{Mode, Mtv312m};
use embedded_hal::i2c::ErrorKind;
use nix::fcntl::{Flock, FlockArg};

use crate::edid::linux::Bench;
use crate::edid::sample;
use crate::sampling::Cases;
use crate::support::{Sandbox, test_data};

const MENU: &str = include_str!("../../../examples/screens/menu.toml");

impl Bench {
    fn with_quirk(quirk: Quirk) -> Self {
        let mut bench = Self::through(Adapter::IDEAL);
        (bench.adapter, bench.adapter_name) = (bench.adapter.with_quirk(quirk), "Acme dongle");
        bench
    }

    fn draw_menu(&self, flags: &str) -> Registers {
        let chip = Mtv121Model::on_i2c(&self.bus);
        self.sandbox.write("menu.toml", MENU);
        self.mtvctl(&format!("osd show menu.toml {flags}"))
            .succeeds();
        assert!(!chip.rubbish_was_shown(), "{}", self.adapter_name);
        chip.registers()
    }

    fn round_trip(&self, edid: &[u8]) {
        let chip = Eeprom::new(&self.bus, EepromPart::C02, &[]);
        self.sandbox.write("new.bin", edid);
        self.mtvctl("edid write new.bin --yes").succeeds();
        self.mtvctl("edid read -o read.bin").succeeds();
        assert_eq!(chip.contents(), edid, "{}", self.adapter_name);
        assert_eq!(self.sandbox.read("read.bin"), edid, "{}", self.adapter_name);
    }

    fn running_chip(&self) -> Mtv312m {
        let old: Vec<u8> = (0..3000).map(|n| (n % 251) as u8).collect();
        (Mtv312m::new(&self.bus).with_flash(&old)).with_isp_entry(0x2A, &[0x77])
    }
}

fn each_bench() -> impl Iterator<Item = Bench> {
    Adapter::ALL.iter().copied().map(Bench::through)
}

fn long_writes(longest: usize, fate: Overlong) -> Quirk {
    let direction = Direction::Write;
    Quirk::LongMessages {
        direction,
        longest,
        fate,
    }
}

#[test]
fn the_menu_is_drawn_alike_through_each() {
    let expected = Bench::through(Adapter::IDEAL).draw_menu("--message-limit 1000");
    let refusing = [ErrorKind::Bus, ErrorKind::Other]
        .map(|kind| Bench::with_quirk(long_writes(7, Overlong::Refused(kind))));
    for bench in each_bench().chain(refusing) {
        assert_eq!(bench.draw_menu(""), expected, "{}", bench.adapter_name);
    }
    let raised = Bench::through(Adapter::AMDGPU);
    assert_eq!(raised.draw_menu("--message-limit 1000"), expected);
}

#[test]
fn the_osd_gets_32_bytes_a_message_unless_the_limit_is_raised() {
    for (flags, longest) in [("", 32), ("--message-limit 100", 100)] {
        let bench = Bench::through(Adapter::IDEAL);
        bench.adapter.start_log();
        bench.draw_menu(flags);
        let lengths = bench
            .adapter
            .take_log()
            .into_iter()
            .map(|m| m[0].bytes.len());
        assert_eq!(lengths.max(), Some(longest));
    }
}

fn an_edid_is_written_and_read_through_each(cases: &Cases) {
    cases
        .of(each_bench())
        .for_each(|bench| bench.round_trip(&sample(2)));
}
sampled!(an_edid_is_written_and_read_through_each, 1 in 5);

#[test]
fn a_long_edid_is_whole_or_the_adapter_is_named() {
    for adapter in Adapter::ALL {
        let (bench, edid) = (Bench::through(*adapter), sample(3));
        let _monitor = Monitor::new(&bench.bus, &edid);
        let outcome = bench.mtvctl("edid read -o read.bin");
        let limits = |quirk: &Quirk| matches!(quirk, Quirk::OneAddress | Quirk::MostMessages(_));
        let length = if adapter.quirks.iter().any(limits) {
            outcome.fails_with(&[adapter.description, "cannot do E-DDC"]);
            256
        } else {
            outcome.succeeds();
            384
        };
        assert_eq!(bench.sandbox.read("read.bin"), edid[..length]);
    }
}

fn a_running_chip_is_never_said_to_be_in_isp(cases: &Cases) {
    cases.of(each_bench()).for_each(|bench| {
        let chip = bench.running_chip();
        bench
            .mtvctl("isp status")
            .fails_with(&["--enter ADDR:BYTES"]);
        let outcome = bench.mtvctl("isp status --enter 0x2a:77");
        assert!(outcome.succeeds().contains("in ISP") && chip.mode() == Mode::Isp);
    });
}
sampled!(a_running_chip_is_never_said_to_be_in_isp, 1 in 5);

fn an_adapter_that_cannot_program_is_named_and_erases_nothing(cases: &Cases) {
    for fate in cases.of([Overlong::Cut, Overlong::Refused(ErrorKind::Bus)]) {
        let bench = Bench::with_quirk(long_writes(4, fate));
        let chip = bench.running_chip();
        let old = chip.flash();
        bench.sandbox.write("new.bin", [2; 600]);
        let line = "isp flash new.bin --erase-all --no-backup --enter 0x2a:77 --yes";
        bench.mtvctl(line).fails_with(&["Acme dongle", "untouched"]);
        assert!(chip.flash() == old);
        bench.mtvctl("isp reset").succeeds();
    }
}
sampled!(an_adapter_that_cannot_program_is_named_and_erases_nothing, 1 in 2);

fn a_fast_clock_gets_a_warning_before_writing(cases: &Cases) {
    let line = "isp flash new.bin --erase-all --no-backup --enter 0x2a:77 --dry-run";
    for (adapter, hz, warns) in cases.of([
        (Adapter::MCP2221, None, true),
        (Adapter::BCM2835, Some(400_000u32), true),
        (Adapter::BCM2835, Some(100_000), false),
    ]) {
        let bench = Bench::through(adapter);
        let _chip = bench.running_chip();
        bench.sandbox.write("new.bin", [2; 9]);
        if let Some(hz) = hz {
            let clock = "sys/bus/i2c/devices/i2c-1/of_node/clock-frequency";
            bench.sandbox.write(clock, hz.to_be_bytes());
        }
        let outcome = bench.mtvctl(line);
        outcome.succeeds();
        assert_eq!(outcome.stderr.contains("runs at 400 kHz"), warns);
    }
}
sampled!(a_fast_clock_gets_a_warning_before_writing, 1 in 3);

#[test]
fn a_software_bus_with_the_overlays_own_delay_gets_a_warning() {
    for (delay_us, warns) in [(2u32, true), (5, false)] {
        for line in ["isp status --enter 0x2a:77", "edid write new.bin --yes"] {
            let bench = Bench::through(Adapter::IDEAL);
            match line.starts_with("isp") {
                true => drop(bench.running_chip()),
                false => drop(Eeprom::new(&bench.bus, EepromPart::C02, &[])),
            }
            bench.sandbox.write("new.bin", sample(1));
            let delay = "sys/bus/i2c/devices/i2c-1/of_node/i2c-gpio,delay-us";
            bench.sandbox.write(delay, delay_us.to_be_bytes());
            let outcome = bench.mtvctl(line);
            outcome.succeeds();
            for words in ["250 kHz", "i2c_gpio_delay_us=5"] {
                assert_eq!(outcome.stderr.contains(words), warns, "{outcome:#?}");
            }
        }
    }
}

#[test]
fn a_bus_that_another_program_holds_is_left_alone() {
    let bench = Bench::through(Adapter::IDEAL);
    let _monitor = Monitor::new(&bench.bus, &sample(1));
    bench.sandbox.write("dev/i2c-1", "");
    let file = File::open(bench.sandbox.path("dev/i2c-1")).unwrap();
    let lock = Flock::lock(file, FlockArg::LockExclusive).unwrap();
    (bench.mtvctl("vcp get brightness")).fails_with(&["another program is using dev/i2c-1"]);
    assert_eq!(bench.adapter.stats().transfers, 0);

    std::thread::spawn(|| {
        std::thread::sleep(std::time::Duration::from_millis(300));
        drop(lock);
    });
    let waiting = bench.sandbox.command("vcp get brightness --bus dev/i2c-1");
    bench.kernel().spawn(waiting).wait().succeeds();
}

#[test]
fn the_simulator_takes_an_adapter_by_name() {
    let sandbox = Sandbox::new();
    sandbox.write("new.bin", [2; 600]);
    let outcome =
        sandbox.mtvctl("isp flash new.bin --erase-all --no-backup -y --sim --adapter CP2112");
    assert!(outcome.succeeds().contains("Verified"));
    let line = "osd text --row 0 --col 0 A --message-limit 500 --sim --adapter";
    sandbox.mtvctl(&format!("{line} ideal")).succeeds();
    sandbox
        .mtvctl(&format!("{line} ft260"))
        .fails_with(&["violation"]);
    sandbox
        .mtvctl(&format!("{line} acme"))
        .fails_with(&["cp2112", "ch341"]);
    (sandbox.mtvctl("edid show --bus 1 --adapter ft260")).fails_with(&["use it with --sim"]);
}

#[test]
#[ignore = "needs the test data"]
fn a_real_edid_is_written_and_read_through_each() {
    let corpus = std::fs::read_to_string(test_data("edids.txt")).unwrap();
    let sound = corpus
        .lines()
        .filter_map(|line| line.strip_prefix("digital "));
    let two_blocks = sound.map(|hex| hex::decode(hex).unwrap());
    let mut edids = two_blocks.filter(|edid| edid.len() == 256 && edid[126] == 1);
    each_bench().for_each(|bench| bench.round_trip(&edids.next().unwrap()));
}

#[test]
#[ignore = "needs sdcc and srec_cat"]
fn an_sdcc_image_is_flashed_through_each() {
    let build = Sandbox::new();
    let program = "#include <stdio.h>\nint putchar(int c) { return c; }\n\
                   void main(void) { printf(\"%d\", 312); *(__xdata volatile char *)0x0F0C = 0x93; }";
    build.write("main.c", program);
    build.tool("sdcc -mmcs51 main.c").succeeds();
    (build.tool("srec_cat main.ihx -intel -fill 0xFF 0 0x10000 -o main.bin -binary")).succeeds();
    for bench in each_bench() {
        let chip = bench.running_chip();
        bench.sandbox.write("main.ihx", build.read("main.ihx"));
        (bench.mtvctl("isp flash main.ihx --erase-all --enter 0x2a:77 --yes")).succeeds();
        assert!(
            chip.flash() == build.read("main.bin"),
            "{}",
            bench.adapter_name
        );
        assert_eq!(chip.mode(), Mode::Running, "{}", bench.adapter_name);
    }
}
