//! `mtvctl sync status`.

use std::thread;
use std::time::Duration;

use anyhow::{Result, bail};
use mtv003::{Error, HRate, Interface, Measurement, Reading, VBlankSource, VRate};

use super::Chip;
use super::link::{self, Evidence};
use super::reading::{self, Json};
use super::record::Record;
use crate::session::{PortError, Session};
use crate::ui;

const TIMEOUT: Duration = Duration::from_secs(1);
/// A busy host or a change of mode can spoil a few measurements in a row.
const ATTEMPTS: usize = 10;
const WATCH_PAUSE: Duration = Duration::from_millis(100);

#[derive(Clone, Copy)]
pub(super) enum Format {
    Text,
    Json,
}

pub(super) fn show(
    chip: &mut Chip<impl Interface<Error = PortError>>,
    record: &mut Record,
    session: &Session,
    format: Format,
    evidence: Evidence,
) -> Result<()> {
    let Some(found) = measure_steady(chip, record, session, evidence)? else {
        bail!(
            "no two of {ATTEMPTS} measurements agreed; the signal is unsteady, or this computer \
             is too busy to time it. Try again, or use --watch"
        );
    };
    match format {
        Format::Text => say!("{}", reading::table(found)),
        Format::Json => say!("{}", serde_json::to_string(&Json::of(found))?),
    }
    Ok(())
}

pub(super) fn watch(
    chip: &mut Chip<impl Interface<Error = PortError>>,
    record: &mut Record,
    session: &Session,
    format: Format,
    evidence: Evidence,
) -> Result<()> {
    let mut shown: Option<Option<Measurement>> = None;
    while !ui::stdout_is_closed() {
        record.reload()?;
        let found = measure_steady(chip, record, session, evidence)?;
        let unchanged = match (shown, found) {
            (Some(Some(old)), Some(new)) => agree(old, new),
            _ => shown == Some(found),
        };
        if !unchanged {
            session.save()?;
            let seconds = session.clock().now().as_secs_f64();
            match format {
                Format::Text => say!(
                    "{seconds:7.1} s  {}",
                    found.map_or("unsteady".to_owned(), reading::line)
                ),
                Format::Json => say!(
                    "{}",
                    serde_json::to_string(&found.map(Json::of).unwrap_or_default())?
                ),
            }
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
    evidence: Evidence,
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
        // A wire that comes off during `--watch` must not pass for a source that has gone.
        if found.status.is_all_zeros() {
            link::check(chip, record, evidence)?;
        }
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
