//! The three kinds of output: their limits, and what the tube does when one fails.

use std::convert::Infallible;

use embedded_hal::digital::PinState;
use embedded_hal::pwm::{ErrorType, SetDutyCycle};
use monitor_core::sim::{
    BenchBuilder, OsdWiring, Parts, SimBoard, SimClock, SimStorage, Simulated,
};
use monitor_core::{BandSwitches, Board, BoardError, ChipSync, Controller, Description};
use monitor_core::{DescriptionError, DutyOutput, Extras, Fault, KeySource, Output, Storage};
use monitor_core::{Switch, SyncSource};
use mtv121::PwmChannel;

use crate::support::*;

#[test]
fn every_kind_keeps_to_its_safe_levels() {
    for outputs in [DACS, DUTIES, REGISTERS] {
        let mut monitor = showing(board(outputs));
        for (value, brightness, width) in [(0, 20, 220), (255, 200, 60)] {
            set_vcp(&mut monitor, 0x10, value);
            set_vcp(&mut monitor, 0x22, value);
            assert_stays(&mut monitor, millis(10), |m| m.switches().video);
            let levels = [outputs[0], outputs[2]].map(|it| monitor.tube().level(it));
            assert_eq!(levels, [Some(brightness), Some(width)]);
        }
        WITH_CHIP.assert_safe(&monitor);
        assert_eq!(monitor.take_faults(), []);
    }
}

#[test]
fn a_failed_write_stops_the_deflection_until_every_level_is_written() {
    for (outputs, fault) in [(DUTIES, Fault::Board), (REGISTERS, Fault::Register)] {
        let mut monitor = showing(board(outputs));
        monitor.board().break_output(Some(outputs[2]));
        set_vcp(&mut monitor, 0x22, 100);
        monitor.run_for(millis(4));
        assert_stays(&mut monitor, millis(500), |m| {
            !m.switches().deflection && m.switches().heater
        });
        assert_eq!(monitor.take_faults()[0], fault);
        monitor.board().break_output(None);
        wait(&mut monitor, millis(500), |m| m.switches().video);
        assert_eq!(monitor.tube().level(outputs[2]), Some(60));
        WITH_CHIP.assert_safe(&monitor);
    }
}

#[test]
fn registers_are_written_again_after_their_supply_was_off_and_while_they_run() {
    let mut monitor = showing(board(REGISTERS));
    monitor.press_power_key();
    wait(&mut monitor, millis(500), |m| {
        m.tube().level(REGISTERS[3]).is_none()
    });
    monitor.press_power_key();
    wait(&mut monitor, millis(1500), |m| m.switches().video);
    WITH_CHIP.assert_safe(&monitor);

    // As after a brown-out, which nothing reports.
    monitor.tube().set_level(REGISTERS[3], 120);
    wait(&mut monitor, millis(220), |m| {
        m.tube().level(REGISTERS[3]) == Some(40)
    });
    assert_eq!(monitor.take_faults(), []);
    monitor.board().break_output(Some(REGISTERS[1]));
    wait(&mut monitor, millis(220), |m| !m.switches().deflection);
}

#[test]
fn a_knob_on_a_chip_that_the_board_lacks_keeps_the_deflection_off() {
    let on_osd = [Output::Pwm(PwmChannel::Pwm0), DACS[1], DACS[2], DACS[3]];
    for builder in [
        board(DACS).with_timer_sync(),
        board(on_osd).with_osd(OsdWiring::Absent),
    ] {
        let mut monitor = builder.build();
        monitor.set_sync(WITH_CHIP.source(0));
        assert_stays(&mut monitor, millis(1500), |m| !m.switches().deflection);
        assert_eq!(monitor.take_faults()[0], Fault::Board);
    }
}

#[test]
fn a_description_refuses_a_bad_address_and_a_register_that_is_named_twice() {
    for (first, error) in [
        (register(0x8C, 0), DescriptionError::Address),
        (register(0x00, 0), DescriptionError::Address),
        (REGISTERS[1], DescriptionError::Output),
    ] {
        let [_, contrast, width, b_plus] = REGISTERS;
        assert_eq!(
            tube([first, contrast, width, b_plus]).build().err(),
            Some(error)
        );
    }
}

/// A PWM with `FULL` steps.
struct Pwm<const FULL: u16>(Option<u16>);

impl<const FULL: u16> ErrorType for Pwm<FULL> {
    type Error = Infallible;
}

impl<const FULL: u16> SetDutyCycle for Pwm<FULL> {
    fn max_duty_cycle(&self) -> u16 {
        FULL
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Infallible> {
        self.0 = Some(duty);
        Ok(())
    }
}

/// A board whose brightness is on such a PWM.
struct WithPwm<const FULL: u16> {
    sync: Box<dyn SyncSource>,
    keys: (),
    storage: SimStorage,
    others: SimBoard,
    pwm: Pwm<FULL>,
}

impl<const FULL: u16> Board for WithPwm<FULL> {
    fn sync(&mut self) -> &mut dyn SyncSource {
        &mut *self.sync
    }

    fn keys(&mut self) -> &mut dyn KeySource {
        &mut self.keys
    }

    fn storage(&mut self) -> &mut dyn Storage {
        &mut self.storage
    }

    fn set_switch(&mut self, _: Switch, _: PinState) -> Result<(), BoardError> {
        Ok(())
    }

    fn extras(&mut self) -> Option<&mut dyn Extras> {
        Some(self)
    }
}

impl<const FULL: u16> Extras for WithPwm<FULL> {
    fn duty_output(&mut self, number: u8) -> Option<&mut dyn DutyOutput> {
        match number {
            0 => Some(&mut self.pwm),
            _ => self.others.duty_output(number),
        }
    }

    fn set_band(&mut self, _: BandSwitches) -> Result<(), BoardError> {
        Ok(())
    }

    fn is_power_key_down(&mut self) -> Result<bool, BoardError> {
        Ok(false)
    }

    fn is_fault_active(&mut self) -> Result<bool, BoardError> {
        Ok(false)
    }
}

struct Firmware<const FULL: u16>(Controller<WithPwm<FULL>>);

impl<const FULL: u16> Simulated for Firmware<FULL> {
    type Board = WithPwm<FULL>;

    fn assemble(description: &'static Description, parts: Parts) -> Self {
        let board = WithPwm {
            sync: Box::new(ChipSync::<_, _, SimClock>::new(parts.sync, parts.clock)),
            keys: (),
            storage: parts.storage,
            others: parts.extras,
            pwm: Pwm(None),
        };
        Self(Controller::new(description, board))
    }

    fn controller_mut(&mut self) -> &mut Controller<Self::Board> {
        &mut self.0
    }
}

/// The duties at the lowest and the highest brightness, whose safe levels are 20 to 200.
fn duties<const FULL: u16>() -> [Option<u16>; 2] {
    let mut monitor = BenchBuilder::<Firmware<FULL>>::new(leak(tube(DUTIES))).build();
    monitor.run_for(millis(450));
    [0, 100].map(|value| {
        set_vcp(&mut monitor, 0x10, value);
        monitor.run_for(millis(10));
        monitor.firmware().0.board().pwm.0
    })
}

#[test]
fn a_duty_is_rounded_into_the_safe_levels_at_any_resolution() {
    assert_eq!(duties::<65_535>(), [Some(5120), Some(51_199)]);
    assert_eq!(duties::<16>(), [Some(2), Some(12)]);
    assert_eq!(duties::<1>(), [None, None]);
}
