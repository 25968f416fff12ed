//! `mtvctl edid` on `--bus`, with the models behind the kernel's interface.

use chip_models::Sim;
use chip_models::ddc::{
    BlockedWrite, Eeprom, EepromPart, Monitor, MonitorFault, Mtv112a, Nt68p61a, WriteGuard,
};
use chip_models::i2c::{Adapter, I2cBus, I2cController, I2cFault, Quirk};
use chip_models::mtv312m::Mtv312m;
use embedded_hal::i2c::ErrorKind;

use super::{backups, sample};
use crate::fake_kernel::Kernel;
use crate::sampling::Cases;
use crate::support::{Outcome, Sandbox};

/// A bus with the limits of a Raspberry Pi's, and no chip on it yet.
pub(crate) struct Bench {
    pub(crate) sandbox: Sandbox,
    pub(crate) bus: I2cBus,
    pub(crate) adapter: I2cController,
    pub(crate) adapter_name: &'static str,
}

impl Bench {
    pub(crate) fn new() -> Self {
        let bus = I2cBus::new(&Sim::new());
        let adapter = (bus.controller(100_000))
            .with_quirk(Quirk::ReadMustBeLast)
            .with_quirk(Quirk::NoEmptyMessages);
        Self {
            sandbox: Sandbox::new(),
            bus,
            adapter,
            adapter_name: "display",
        }
    }

    pub(crate) fn through(adapter: Adapter) -> Self {
        let bus = I2cBus::new(&Sim::new());
        Self {
            sandbox: Sandbox::new(),
            adapter: bus.controller(100_000).with_adapter(adapter),
            adapter_name: adapter.description,
            bus,
        }
    }

    pub(crate) fn kernel(&self) -> Kernel<'_> {
        let mut kernel = Kernel::new(&self.sandbox, self.bus.sim());
        kernel.add_i2c(1, self.adapter_name, self.adapter.clone());
        kernel
    }

    pub(crate) fn mtvctl(&self, line: &str) -> Outcome {
        self.kernel().mtvctl(&format!("{line} --bus dev/i2c-1"))
    }

    fn write(&self, bytes: &[u8], flags: &str) -> Outcome {
        self.sandbox.write("new.bin", bytes);
        self.mtvctl(&format!("edid write new.bin --yes {flags}"))
    }

    #[track_caller]
    fn read(&self) -> Vec<u8> {
        self.mtvctl("edid read -o out.bin").succeeds();
        self.sandbox.read("out.bin")
    }
}

fn an_edid_makes_the_round_trip_through_each_chip(cases: &Cases) {
    type Fit = fn(&I2cBus);
    let chips: [(u8, Fit); 5] = [
        (1, |bus| drop(Eeprom::new(bus, EepromPart::C01, &[]))),
        (2, |bus| drop(Eeprom::new(bus, EepromPart::C02, &[0; 256]))),
        (2, |bus| drop(Mtv112a::new(bus, EepromPart::C04, &[]))),
        (2, |bus| drop(Mtv312m::new(bus))),
        (1, |bus| drop(Nt68p61a::new(bus, &[]))),
    ];
    for (blocks, fit) in cases.of(chips) {
        let bench = Bench::new();
        fit(&bench.bus);
        bench.mtvctl("edid show").fails_with(&["holds no EDID"]);
        bench.write(&sample(blocks), "").succeeds();
        assert_eq!(bench.read(), sample(blocks));
    }
}
sampled!(an_edid_makes_the_round_trip_through_each_chip, 1 in 5);

#[test]
fn a_long_edid_is_read_over_e_ddc_or_reported_incomplete() {
    let bench = Bench::new();
    let monitor = Monitor::new(&bench.bus, &sample(5));
    monitor.inject(MonitorFault::LosesEdidWhenProbed);
    monitor.inject(MonitorFault::RubbishBlockReads { good_bytes: 32 });
    assert_eq!(bench.read(), sample(5));

    monitor.inject(MonitorFault::NoSegmentPointer);
    bench
        .mtvctl("edid read -o part.bin")
        .fails_with(&["incomplete after 256 bytes", "part.bin"]);
    assert_eq!(bench.sandbox.read("part.bin"), sample(5)[..256]);
    let shown = bench.mtvctl("edid show");
    assert!(shown.succeeds().contains("Block 1") && shown.stderr.contains("only 2 of 5"));
}

#[test]
fn a_write_that_changes_nothing_names_write_protection() {
    for answer in BlockedWrite::ALL {
        let bench = Bench::new();
        Eeprom::new(&bench.bus, EepromPart::C02, &sample(2)).protect(answer);
        bench
            .write(&sample(1), "")
            .fails_with(&["write protection"]);
    }
    let bench = Bench::new();
    let chip =
        Mtv112a::new(&bench.bus, EepromPart::C02, &sample(1)).with_write_guard(WriteGuard::M128);
    bench
        .write(&sample(2), "")
        .fails_with(&["write protection"]);
    assert_eq!(chip.contents()[..128], sample(1));
}

#[test]
fn two_blocks_do_not_overwrite_each_other_in_a_128_byte_chip() {
    let bench = Bench::new();
    let chip = Eeprom::new(&bench.bus, EepromPart::C01, &sample(1));
    bench
        .write(&sample(2), "")
        .fails_with(&["too big", "128 can be written"]);
    assert_eq!(chip.contents(), sample(1));
    bench.write(&sample(2), "--force").succeeds();
    assert_eq!(chip.contents(), sample(2)[..128]);
}

#[test]
fn bytes_after_the_last_block_are_left_out() {
    let bench = Bench::new();
    let settings = [&sample(2)[..128], &[0x5A; 128]].concat();
    let chip = Eeprom::new(&bench.bus, EepromPart::C02, &settings);
    bench.write(&sample(1).repeat(2), "").succeeds();
    assert_eq!(chip.contents(), [sample(1), vec![0x5A; 128]].concat());
}

#[test]
fn another_kind_of_device_is_written_only_by_force() {
    let bench = Bench::new();
    let spd: Vec<u8> = (0..=255).collect();
    let chip = Eeprom::new(&bench.bus, EepromPart::C02, &spd);
    bench
        .write(&sample(1), "")
        .fails_with(&["neither an EDID nor blank", "--force"]);
    assert_eq!(chip.write_cycles(), 0);
    bench.write(&sample(1), "--force").succeeds();
    let backup = std::fs::read(&backups(&bench.sandbox)[0]).unwrap();
    bench.write(&backup, "--force").succeeds();
    assert_eq!(chip.contents(), spd);
}

#[test]
fn an_smbus_is_not_touched_unless_forced() {
    let mut bench = Bench::new();
    bench.adapter_name = "SMBus I801 adapter at f040";
    let chip = Eeprom::new(&bench.bus, EepromPart::C02, &[]);
    bench
        .write(&sample(1), "")
        .fails_with(&["is an SMBus", "--force"]);
    bench
        .mtvctl("vcp get brightness")
        .fails_with(&["is an SMBus"]);
    assert_eq!(bench.adapter.stats().transfers, 0);
    bench.write(&sample(1), "--force").succeeds();
    assert_eq!(chip.contents()[..128], sample(1));
}

#[test]
fn the_same_command_finishes_an_interrupted_write() {
    let bench = Bench::new();
    let chip = Eeprom::new(&bench.bus, EepromPart::C02, &[]);
    bench.sandbox.write("new.bin", sample(1));
    let mut kernel = Kernel::new(&bench.sandbox, bench.bus.sim());
    kernel.add_i2c(1, "display", bench.adapter.clone());
    let mut process = kernel.spawn_in_virtual_time(
        bench
            .sandbox
            .command("edid write new.bin --yes --bus dev/i2c-1"),
    );
    assert!(process.run_until(|_| chip.write_cycles() == 5));
    bench
        .adapter
        .inject(0, I2cFault::Disconnect { after_bytes: 0 });
    process.wait().fails_with(&["half written", "write again"]);
    bench.adapter.reconnect();
    bench.write(&sample(1), "").succeeds();
    assert_eq!(chip.contents()[..128], sample(1));
}

#[test]
fn an_adapter_with_short_messages_works_whether_or_not_it_is_declared() {
    for flags in ["", "--message-limit 16"] {
        let mut bench = Bench::new();
        bench.adapter = bench.adapter.with_quirk(Quirk::MessageLimit(16));
        let _monitor = Monitor::new(&bench.bus, &sample(4));
        assert_eq!(bench.read(), sample(4));
        bench.write(&sample(1), flags).succeeds();
        assert_eq!(bench.read(), sample(1));
    }
}

#[test]
fn not_even_force_goes_behind_a_kernel_driver() {
    let bench = Bench::new();
    let _chip = Eeprom::new(&bench.bus, EepromPart::C02, &[]);
    bench.sandbox.write("new.bin", sample(1));
    let mut kernel = Kernel::new(&bench.sandbox, bench.bus.sim());
    kernel.add_i2c(1, "display", bench.adapter.clone()).claimed = vec![0x50];
    kernel
        .mtvctl("edid write new.bin --yes --force --bus dev/i2c-1")
        .fails_with(&["a kernel driver owns address 0x50"]);
    assert_eq!(bench.adapter.stats().transfers, 0);
}

#[test]
fn a_missing_bus_or_display_says_what_to_do() {
    let bench = Bench::new();
    bench.sandbox.write("out.bin", "kept");
    let absent = bench.sandbox.mtvctl("edid read -o out.bin --bus dev/i2c-9");
    absent.fails_with(&["does not exist", "mtvctl list"]);
    for quirk in [
        Quirk::NoEmptyMessages,
        Quirk::NackReportedAs(ErrorKind::Other),
    ] {
        let _ = bench.adapter.clone().with_quirk(quirk);
        let outcome = bench.mtvctl("edid read -o out.bin");
        outcome.fails_with(&["no acknowledge from address 0x50", "check the bus"]);
        let outcome = bench.mtvctl("vcp get brightness");
        outcome.fails_with(&["no acknowledge from address 0x37", "DDC/CI is switched on"]);
    }
    assert_eq!(bench.sandbox.read("out.bin"), b"kept");
}
