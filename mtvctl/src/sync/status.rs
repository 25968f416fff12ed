//! `mtvctl sync status`.

use std::thread;
use std::time::Duration;

use anyhow::{Result, bail};
use embedded_hal::digital::PinState;
use mtv003::{Dpms, Error, HRate, Interface, Measurement, Polarity, Reading, VBlankSource, VRate};

use super::Chip;
use super::record::Record;
use crate::session::{PortError, Session};
use crate::ui;

const TIMEOUT: Duration = Duration::from_secs(1);
/// A busy host or a change of mode can spoil a few measurements in a row.
const ATTEMPTS: usize = 10;
const WATCH_PAUSE: Duration = Duration::from_millis(100);

pub(super) fn show(
    chip: &mut Chip<impl Interface<Error = PortError>>,
    record: &mut Record,
    session: &Session,
) -> Result<()> {
    let Some(found) = measure_steady(chip, record, session)? else {
        bail!(
            "no two of {ATTEMPTS} measurements agreed; the signal is unsteady, or this computer \
             is too busy to time it. Try again, or use --watch"
        );
    };
    say!("Mode   {}", mode_text(found));
    say!("H      {}", h_text(found));
    say!("V      {}", v_text(found));
    say!("Sync   {}", sync_text(found));
    say!("DPMS   {}", dpms_text(found));
    Ok(())
}

pub(super) fn watch(
    chip: &mut Chip<impl Interface<Error = PortError>>,
    record: &mut Record,
    session: &Session,
) -> Result<()> {
    let mut shown: Option<Option<Measurement>> = None;
    while !ui::stdout_is_closed() {
        record.reload()?;
        let found = measure_steady(chip, record, session)?;
        let unchanged = match (shown, found) {
            (Some(Some(old)), Some(new)) => agree(old, new),
            _ => shown == Some(found),
        };
        if !unchanged {
            if let Some(simulation) = session.simulation() {
                simulation.save()?;
            }
            let seconds = session.clock().now().as_secs_f64();
            say!(
                "{seconds:7.1} s  {}",
                found.map_or("unsteady".to_owned(), line)
            );
            shown = Some(found);
        }
        // Real time even in the simulator, which would otherwise spin.
        thread::sleep(WATCH_PAUSE);
    }
    Ok(())
}

/// Measures until two results in a row agree, which rules out a count that spanned a change.
fn measure_steady(
    chip: &mut Chip<impl Interface<Error = PortError>>,
    record: &mut Record,
    session: &Session,
) -> Result<Option<Measurement>> {
    let time = session.clock();
    let mut clock = || time.now().as_micros() as u64;
    // Composite sync makes the driver write the shared register, so it must know what that holds.
    if let Some(sync) = record.settings().sync {
        chip.set_sync_config(sync.into())?;
    }
    let mut last = None;
    for _ in 0..ATTEMPTS {
        let found = match chip.measure(&mut clock, TIMEOUT) {
            Err(Error::Implausible) => bail!(
                "no MTV003 answers as it should; check its power, the wiring of CMDB, DCK and \
                 DIO, --crystal, and with --spi the --spi-mode"
            ),
            result => result?,
        };
        if found.status.vblank_source() == VBlankSource::Composite {
            // A later run has to switch the source back.
            record.update(|settings| settings.sync = Some(settings.sync.unwrap_or_default()))?;
        }
        if found.v != Reading::Inconclusive
            && last.replace(found).is_some_and(|old| agree(old, found))
        {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// A steady signal may give either of two neighbouring counts.
fn agree(a: Measurement, b: Measurement) -> bool {
    fn near<T: PartialEq>(a: Reading<T>, b: Reading<T>, count: fn(T) -> u16) -> bool {
        match (a, b) {
            (Reading::Valid(a), Reading::Valid(b)) => count(a).abs_diff(count(b)) <= 1,
            (a, b) => a == b,
        }
    }
    // The polarity of an absent sync means nothing, and may flicker.
    let inputs = |found: Measurement| {
        let status = found.status;
        let h = status.h_level().ok_or(status.h_polarity());
        (
            h,
            status.v_level().ok_or(status.v_polarity()),
            status.is_composite(),
        )
    };
    inputs(a) == inputs(b) && near(a.h, b.h, HRate::count) && near(a.v, b.v, VRate::count)
}

fn line(found: Measurement) -> String {
    let (mode, h, v) = (mode_text(found), h_text(found), v_text(found));
    format!("{mode}; H {h}; V {v}; DPMS {}", dpms_text(found))
}

fn mode_text(found: Measurement) -> String {
    let names: Vec<_> = found.modes().map(|mode| mode.to_string()).collect();
    match (found.h, found.v) {
        _ if !names.is_empty() => names.join(" or "),
        (Reading::Valid(_), Reading::Valid(_)) => "not a standard mode".to_owned(),
        (Reading::Absent, _) | (_, Reading::Absent) => "no signal".to_owned(),
        _ => "out of range".to_owned(),
    }
}

fn h_text(found: Measurement) -> String {
    let rate = rate_text(found.h, "kHz", |rate| (rate.hz(), rate.tolerance_hz()));
    let status = found.status;
    format!(
        "{rate}, {}",
        input_text(status.h_level(), status.h_polarity())
    )
}

fn v_text(found: Measurement) -> String {
    let rate = rate_text(found.v, "Hz", |rate| {
        (rate.millihertz(), rate.tolerance_millihertz())
    });
    match found.status.vblank_source() {
        VBlankSource::Composite => format!("{rate}, composite"),
        _ => format!(
            "{rate}, {}",
            input_text(found.status.v_level(), found.status.v_polarity())
        ),
    }
}

/// `thousandths` gives a rate and its tolerance in thousandths of `unit`.
fn rate_text<T>(reading: Reading<T>, unit: &str, thousandths: fn(T) -> (u32, u32)) -> String {
    match reading {
        Reading::Valid(rate) => {
            let (rate, tolerance) = thousandths(rate);
            let (rate, tolerance) = (
                f64::from(rate) / 1e3,
                f64::from(tolerance.div_ceil(10)) / 1e2,
            );
            format!("{rate:.2} ± {tolerance:.2} {unit}")
        }
        Reading::Absent => "absent".to_owned(),
        _ => "out of range".to_owned(),
    }
}

fn input_text(level: Option<PinState>, polarity: Polarity) -> &'static str {
    match (level, polarity) {
        (Some(PinState::High), _) => "held high",
        (Some(PinState::Low), _) => "held low",
        (None, Polarity::Positive) => "positive",
        (None, Polarity::Negative) => "negative",
    }
}

fn sync_text(found: Measurement) -> &'static str {
    match (
        found.status.dpms(),
        found.status.is_composite(),
        found.status.v_present(),
    ) {
        (Dpms::On, true, true) => "composite, with separate V",
        (Dpms::On, true, false) => "composite",
        (Dpms::On, false, _) => "separate",
        (Dpms::Standby, ..) => "V only",
        (Dpms::Suspend, ..) => "H only",
        (Dpms::Off, ..) => "none",
    }
}

fn dpms_text(found: Measurement) -> &'static str {
    match found.status.dpms() {
        Dpms::On => "on",
        Dpms::Standby => "standby",
        Dpms::Suspend => "suspend",
        Dpms::Off => "off",
    }
}
