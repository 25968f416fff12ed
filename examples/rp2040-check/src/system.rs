//! Checks of start-up, the menu, the processor's load, and what happens when something breaks.

use std::time::Duration;

use anyhow::{Result, ensure};
use chip_models::{Level, ViolationKind};
use embedded_hal::digital::OutputPin;
use monitor_core::{Key, Switches};

use crate::image::{Gpio, Image};
use crate::pico::{Pico, SWITCHES, gpio_of};
use crate::scenarios::{Rig, millis, press, set_vcp, show, signal, wait};

const ACCESS_LIMIT: Duration = Duration::from_micros(20);

/// Powers everything up afresh. The flash keeps its contents.
pub(crate) fn power_on(pico: &mut Pico) {
    pico.restart();
    pico.sync.power_cycle();
}

pub(crate) fn lock(pico: &mut Pico) -> Result<()> {
    let source = pico.image.case().source(0);
    show(pico, source);
    ensure!(pico.tube.switches() == Switches::all(true));
    ensure!(!pico.sync.self_test().running && !pico.is_high(Gpio::FAULT_LAMP));
    Ok(())
}

/// Fails on any recorded violation but these.
pub(crate) fn excuse(pico: &Pico, kinds: &[ViolationKind]) -> Result<()> {
    let mut violations = pico.sim.take_violations();
    violations.retain(|violation| !kinds.contains(&violation.kind));
    ensure!(violations.is_empty(), "{violations:?}");
    Ok(())
}

/// Over a steady picture, for long enough to take in a refresh of the MTV121 and a save.
pub(crate) fn load(pico: &mut Pico) -> Result<()> {
    const SPAN: Duration = millis(3600);
    set_vcp(pico, 0x10, 9);
    pico.accesses.clear();
    let before = pico.busy;
    pico.run(SPAN);
    let percent = 100.0 * (pico.busy - before).div_duration_f64(SPAN);
    let limit = match pico.image {
        Image::WithMtv003 => 10.0,
        Image::WithTimer => 20.0,
    };
    println!("  it takes {percent:.1}% of the processor (limit {limit}%)");
    if let Some(&access) = pico.accesses.iter().max() {
        println!("  an MTV003 access takes {access:.1?} at most (limit {ACCESS_LIMIT:?})");
        ensure!(access <= ACCESS_LIMIT);
    }
    ensure!(percent <= limit);
    Ok(())
}

pub(crate) fn menu(pico: &mut Pico) -> Result<()> {
    set_vcp(pico, 0x12, 75);
    press(pico, &[Key::Menu, Key::Down, Key::Menu, Key::Up]);
    let (text, contrast) = (pico.osd.text(), &pico.image.description().knobs()[1]);
    ensure!(text[1].contains("kHz  60 Hz"), "{text:#?}");
    ensure!(
        text[3].contains("Contrast") && text[3].ends_with("76"),
        "{text:#?}"
    );
    ensure!(pico.tube.level(contrast.output()) == Some(contrast.level(76)));
    press(pico, &[Key::Exit, Key::Exit]);
    ensure!(!pico.shows_menu() && !pico.osd.rubbish_was_shown());
    Ok(())
}

/// The main loop hangs with interrupts on, so that only the watchdog can end it.
pub(crate) fn watchdog(pico: &mut Pico) -> Result<()> {
    const CONTROL_REGISTER: u32 = 0x4005_8000;
    const PAUSE_WHEN_DEBUGGED: u32 = 0b111 << 24;
    let control = pico.peek(CONTROL_REGISTER)?;
    ensure!(
        control & PAUSE_WHEN_DEBUGGED == 0,
        "its CTRL register is {control:#010x}"
    );
    pico.command("hang");
    wait(pico, millis(510), |pico| {
        pico.tube.switches() == Switches::all(false)
    });
    lock(pico)?;
    pico.image.case().assert_safe(pico);
    Ok(())
}

pub(crate) fn brown_outs(pico: &mut Pico) -> Result<()> {
    let dacs = pico.sync.dacs();
    if pico.image == Image::WithMtv003 {
        pico.sync.power_cycle();
        wait(pico, millis(3), |pico| !pico.tube.switches().deflection);
        lock(pico)?;
    }
    ensure!(pico.sync.dacs() == dacs);
    pico.osd.power_cycle();
    wait(pico, millis(3600), |pico| {
        pico.osd.unknown_registers().is_empty()
    });
    excuse(pico, &[ViolationKind::AccessWhileBusy])
}

pub(crate) fn stuck_dio(pico: &mut Pico) -> Result<()> {
    let mut short = pico.sim.open_drain_pin(pico.sync.wires().dio);
    short.set_low()?;
    pico.set_sync_after(Duration::ZERO, signal(93_750, 60));
    pico.run(millis(1500));
    ensure!(!pico.tube.switches().deflection);
    short.set_high()?;
    lock(pico)?;
    pico.image.case().assert_safe(pico);
    // The wire may have stuck or come free in the middle of an access.
    drop(pico.sim.take_violations());
    Ok(())
}

pub(crate) fn crash(pico: &mut Pico, command: &str) -> Result<()> {
    pico.command(command);
    pico.run(Duration::from_micros(10));
    let steps = SWITCHES.map(|switch| pico.level(gpio_of(switch)));
    ensure!(
        steps
            .iter()
            .all(|step| matches!(step, Some((Level::Low, _))))
    );
    ensure!(steps.is_sorted_by_key(|step| step.map(|(_, time)| time)));
    power_on(pico);
    Ok(())
}
