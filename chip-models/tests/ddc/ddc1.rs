use std::time::Duration;

use chip_models::ViolationKind::Misuse;
use chip_models::ddc::{DdcMode, EepromPart, Mtv112a, Nt68p61a, VsyncSource};
use chip_models::mtv312m::{DdcControl, Mtv312m};
use chip_models::{Level, Pin, Wire};
use embedded_hal::digital::OutputPin;

use crate::support::{Rig, ms, pattern, us};

/// A host that drives VSYNC.
struct Host {
    rig: Rig,
    vsync: Wire,
    pin: Pin,
}

impl Host {
    fn new() -> Self {
        let rig = Rig::new();
        let vsync = rig.sim.wire("vsync");
        let pin = rig.sim.push_pull_pin(vsync, Level::Low);
        Self { rig, vsync, pin }
    }

    fn pulse(&self, high: Duration, low: Duration) -> char {
        let (sim, mut pin) = (&self.rig.sim, self.pin.clone());
        pin.set_high().unwrap();
        sim.advance(high);
        pin.set_low().unwrap();
        sim.advance(low);
        ['0', '1'][usize::from(sim.level(self.rig.bus.sda()) == Level::High)]
    }

    fn bits(&self, count: usize) -> String {
        (0..count).map(|_| self.pulse(us(20), us(20))).collect()
    }

    fn dip_scl(&self) {
        let mut scl = self.rig.sim.open_drain_pin(self.rig.bus.scl());
        scl.set_low().unwrap();
        self.rig.sim.advance(us(10));
        scl.set_high().unwrap();
        self.rig.sim.advance(us(10));
    }

    /// Either Myson chip, holding `edid`, as a way to ask for its mode.
    fn myson(&self, which: usize, edid: &[u8], bit: usize) -> Box<dyn Fn() -> DdcMode> {
        if which == 0 {
            let chip = Mtv112a::new(&self.rig.bus, EepromPart::C02, edid);
            let chip = chip.with_vsync(self.vsync).with_ddc1_position(bit);
            Box::new(move || chip.ddc_mode())
        } else {
            let chip = Mtv312m::new(&self.rig.bus).with_edid(edid);
            let chip = chip.with_vsync(self.vsync).with_ddc1_position(bit);
            Box::new(move || chip.ddc_mode())
        }
    }
}

#[test]
fn nine_bits_a_byte_loop_over_the_first_128() {
    for which in 0..2 {
        let host = Host::new();
        let _mode = host.myson(which, &pattern(256), 126 * 9 + 4);
        assert_eq!(
            host.bits(32),
            ["11101", "011111111", "000000001", "000000011"].concat()
        );
    }
}

#[test]
fn a_fall_of_scl_ends_ddc1_until_128_quiet_clocks_pass() {
    for which in 0..2 {
        let host = Host::new();
        let mode = host.myson(which, &[0; 128], 0);
        assert_eq!(host.bits(1), "0");
        host.dip_scl();
        assert_eq!(host.bits(100), "1".repeat(100));
        host.dip_scl();
        host.bits(127);
        assert_eq!(mode(), DdcMode::Ddc2b);
        assert_eq!(host.bits(2), "10");
        assert_eq!(mode(), DdcMode::Ddc1);
    }
}

#[test]
fn only_an_eeprom_address_locks_ddc2b() {
    for which in 0..2 {
        for (address, expected) in [(0x37, DdcMode::Ddc1), (0x50, DdcMode::Ddc2bLocked)] {
            let host = Host::new();
            let mode = host.myson(which, &[0; 128], 0);
            host.rig.accepts(address, &[0]);
            host.bits(200);
            assert_eq!(mode(), expected);
        }
    }
}

#[test]
fn a_zero_bit_hides_the_first_start() {
    let host = Host::new();
    let _mode = host.myson(0, &[0; 128], 0);
    host.bits(1);
    assert!(!host.rig.accepts(0x50, &[0]));
    assert!(host.rig.accepts(0x50, &[0]));
}

#[test]
fn firmware_can_unlock_or_disable_ddc1() {
    let host = Host::new();
    let chip = Mtv112a::new(&host.rig.bus, EepromPart::C01, &[0]).with_vsync(host.vsync);
    host.rig.write(0x50, &[0]);
    chip.clear_ddc2();
    assert_eq!(host.bits(2), "00");

    let host = Host::new();
    let chip = Mtv312m::new(&host.rig.bus)
        .with_edid(&[0])
        .with_vsync(host.vsync);
    host.rig.write(0x50, &[0]);
    chip.clear_ddc2();
    assert_eq!(host.bits(2), "00");
    let _chip = chip.with_ddc_control(DdcControl {
        ddc1_enabled: false,
        ..DdcControl::default()
    });
    assert_eq!(host.bits(2), "11");
}

#[test]
fn the_nt68p61a_starts_with_junk_and_returns_only_when_told() {
    let host = Host::new();
    let chip = Nt68p61a::new(&host.rig.bus, &[0x35]).with_vsync(host.vsync);
    assert_eq!(host.bits(18)[9..], *"001101011");
    host.dip_scl();
    assert_eq!(host.bits(300), "1".repeat(300));
    chip.return_to_ddc1();
    assert_eq!(host.bits(18)[9..], *"001101011");
}

#[test]
fn a_myson_vsync_pulse_needs_3_us() {
    let short = Duration::from_nanos(2_999);
    for which in 0..2 {
        for (high, low, broken) in [(us(3), us(3), 0), (short, us(9), 1), (us(9), short, 1)] {
            let host = Host::new();
            let _mode = host.myson(which, &[], 0);
            host.pulse(high, low);
            host.pulse(high, low);
            assert_eq!(host.rig.broken_limits(), ["tVIPW"][..broken]);
        }
    }
}

#[test]
fn the_nt68p61a_limits_vsync_both_ways() {
    let run = |high, low| {
        let host = Host::new();
        let _chip = Nt68p61a::new(&host.rig.bus, &[]).with_vsync(host.vsync);
        for _ in 0..3 {
            host.pulse(high, low);
        }
        host.rig
    };
    assert_eq!(run(us(20), us(19)).broken_limits(), ["1/Fvsync"]);
    assert_eq!(
        run(Duration::from_nanos(499), us(40)).broken_limits(),
        ["tvpw"]
    );
    run(us(301), us(40)).expect_violation(Misuse, "high time");
    run(us(300), ms(31)).expect_violation(Misuse, "period");
    run(us(300), us(30_950)).sim.assert_no_violations();
}

#[test]
fn a_free_running_vsync_clocks_a_chip_until_stopped() {
    let rig = Rig::new();
    let wire = rig.sim.wire("vsync");
    let source = VsyncSource::new(&rig.sim, wire, 100).with_high_time(us(200));
    let _chip = (Nt68p61a::new(&rig.bus, &[0x40]).with_vsync(wire)).with_ddc1_position(0);
    let levels = [9_799, 2, 198, 2, 10_000].map(|micros| {
        rig.sim.advance(us(micros));
        [wire, rig.bus.sda()].map(|wire| u8::from(bool::from(rig.sim.level(wire))))
    });
    assert_eq!(levels, [[0, 1], [1, 0], [1, 0], [0, 0], [0, 1]]);
    source.stop();
    rig.sim.advance(ms(100));
    assert_eq!(source.pulses(), 2);
    source.start();
    rig.sim.advance(ms(100));
    assert_eq!(source.pulses(), 12);
}
