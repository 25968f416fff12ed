//! What a board's own code can ask of the controller.

use chip_models::Level;
use ddc_edid::ci::VcpCode;
use monitor_core::sim::Flash;
use monitor_core::{Fault, Power, Switches, ValueError};

use crate::support::*;

#[test]
fn it_sets_the_power_state_but_cannot_light_a_bad_input() {
    let mut monitor = showing(board(DACS));
    for power in [
        Power::Blanked,
        Power::Off,
        Power::Suspend,
        Power::On,
        Power::Standby,
    ] {
        monitor.firmware_mut().set_power(power);
        monitor.run_for(millis(900));
        assert_eq!(monitor.firmware().power(), power);
    }
    monitor.set_sync(signal(63_981, 60));
    monitor.run_for(millis(30));
    monitor.firmware_mut().set_power(Power::On);
    assert_stays(&mut monitor, millis(1000), |m| !m.switches().deflection);
    WITH_CHIP.assert_safe(&monitor);
}

#[test]
fn it_sets_a_knob_which_is_then_saved_and_is_told_why_not() {
    let flash = Flash::blank(2);
    let mut monitor = board(DACS).with_flash(flash.clone()).build();
    let (brightness, width) = (VcpCode::BRIGHTNESS, VcpCode::HORIZONTAL_SIZE);
    assert_eq!(
        monitor.firmware_mut().set_value(brightness, 1),
        Err(ValueError::Loading)
    );
    monitor.step();
    for (code, value, error) in [
        (VcpCode::VOLUME, 1, ValueError::NoSuchKnob),
        (brightness, 101, ValueError::TooHigh),
        (width, 1, ValueError::NoMode),
    ] {
        assert_eq!(monitor.firmware_mut().set_value(code, value), Err(error));
    }
    show(&mut monitor, WITH_CHIP.source(0));
    assert_eq!(monitor.firmware_mut().set_value(width, 100), Ok(()));
    monitor.run_for(millis(2100));
    for monitor in [monitor, showing(board(DACS).with_flash(flash))] {
        let levels = [DACS[0], DACS[2]].map(|it| monitor.tube().level(it));
        assert_eq!(levels, [Some(110), Some(60)]);
    }
}

#[test]
fn only_its_own_code_clears_a_trip_and_not_while_the_fault_lasts() {
    let mut monitor = showing(board(DACS));
    let is_off = |monitor: &monitor_core::sim::Monitor| monitor.switches() == Switches::all(false);
    monitor.firmware_mut().trip();
    assert!(is_off(&monitor) && monitor.firmware().is_tripped());
    monitor.press_power_key();
    monitor.press_power_key();
    monitor.firmware_mut().set_power(Power::On);
    assert_stays(&mut monitor, millis(500), is_off);
    assert_eq!(monitor.take_faults().last(), Some(&Fault::Tripped));

    monitor.board().set_fault_input(Level::High);
    monitor.firmware_mut().clear_trip();
    assert_stays(&mut monitor, millis(500), is_off);
    monitor.board().set_fault_input(Level::Low);
    monitor.firmware_mut().clear_trip();
    wait(&mut monitor, millis(1000), |m| m.switches().video);
    WITH_CHIP.assert_safe(&monitor);
}
