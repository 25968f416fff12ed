//! Entering and leaving ISP through the firmware's own code, and the watchdog.

use chip_models::ViolationKind;
use chip_models::mtv312m::Mode;
use embedded_hal::i2c::I2c;

use crate::assembler::*;
use crate::{boot_mtv312m, ms};

#[test]
fn isp_answers_once_the_firmware_has_enabled_it_and_until_a_reset() {
    let (sim, chip, mut i2c) = boot_mtv312m(&[&listen(), &serve()]);
    i2c.write(0x2A, &[0x76]).unwrap();
    sim.advance(ms(1));
    assert!(i2c.write(0x3F, &[0xA0, 0x12]).is_err());
    for byte in [0xFE, 0xFC] {
        i2c.write(0x2A, &[0x77]).unwrap();
        sim.advance(ms(1));
        i2c.write(0x3F, &[0xA0, 0x12]).unwrap();
        i2c.write(0x3E, &[0x34, byte]).unwrap();
        assert_eq!((chip.mode(), chip.flash()[0x1234]), (Mode::Isp, byte));
        i2c.write(0x3F, &[0x48]).unwrap();
        sim.advance(ms(1));
        assert_eq!(chip.mode(), Mode::Running);
    }
}

#[test]
fn isp_takes_its_address_from_ispslv_and_only_its_own_key() {
    for (key, answers) in [(0x93, true), (0x39, false)] {
        let (_, _, mut i2c) =
            boot_mtv312m(&[&listen(), &put(ISPSLV, 0x94), &put(ISPEN, key), IDLE]);
        assert_eq!(i2c.write(0x4B, &[0xA0, 0]).is_ok(), answers);
        assert!(i2c.write(0x3F, &[]).is_err());
    }
}

#[test]
fn a_core_that_runs_on_or_is_woken_spoils_isp() {
    // Timer 0 runs, with its interrupt.
    let ticking = [0x75, 0xA8, 0x82, 0xD2, 0x8C];
    for (firmware, words) in [
        ([&enable_isp(), SPIN], "not idle"),
        ([&ticking[..], &enter_isp()], "woke"),
    ] {
        let (sim, chip, _) = boot_mtv312m(&firmware);
        sim.advance(ms(10));
        assert_eq!(chip.mode(), Mode::Bricked);
        let violations = sim.take_violations();
        assert!(
            matches!(&violations[..], [one] if one.kind == ViolationKind::Misuse && one.detail.contains(words))
        );
    }
}

#[test]
fn the_watchdog_expires_after_each_of_its_intervals_unless_it_is_cleared() {
    for (setting, millis) in [(1, 250), (4, 1000), (7, 1750), (0, 2000)] {
        let (sim, chip, _) = boot_mtv312m(&[&put(WDT, 0x80 | setting), SPIN]);
        sim.advance(ms(millis - 6));
        assert_eq!(chip.watchdog_resets(), 0);
        sim.advance(ms(2));
        assert_eq!(chip.watchdog_resets(), 1);
    }
    let (sim, chip, _) = boot_mtv312m(&[&forever(&[&put(WDT, 0xC1)])]);
    sim.advance(ms(600));
    assert_eq!(chip.watchdog_resets(), 0);
}

#[test]
fn a_reset_clears_the_registers_and_keeps_the_ram() {
    let count_boots = [
        load(0x800),
        vec![0x04, 0xF0],
        store(DA0),
        show(DA0 + 2, 1),
        put(DA0 + 2, 7),
    ];
    let (sim, chip, _) = boot_mtv312m(&[&count_boots.concat(), &put(WDT, 0x81), SPIN]);
    sim.advance(ms(600));
    assert_eq!(chip.duties()[..3], [3, 0x80, 7]);
}
