//! A measurement, in words and as JSON.

use embedded_hal::digital::PinState;
use mtv003::{Dpms, Measurement, Polarity, Reading, VBlankSource};
use serde::Serialize;

/// Flat, so that `osd show --live` can take it as it is. What is not known is null.
#[derive(Default, Serialize)]
pub(super) struct Json {
    steady: bool,
    mode: Option<String>,
    modes: Vec<String>,
    h_hz: Option<u32>,
    v_hz: Option<f64>,
    h_polarity: Option<&'static str>,
    v_polarity: Option<&'static str>,
    out_of_range: bool,
    sync: Option<&'static str>,
    dpms: Option<&'static str>,
}

impl Json {
    pub(super) fn of(found: Measurement) -> Self {
        let status = found.status;
        let polarity = |is_present: bool, polarity| is_present.then(|| input_text(None, polarity));
        Self {
            steady: true,
            mode: found.mode().map(|mode| mode.to_string()),
            modes: found.modes().map(|mode| mode.to_string()).collect(),
            h_hz: found.h.valid().map(|rate| rate.hz()),
            v_hz: found
                .v
                .valid()
                .map(|rate| f64::from(rate.millihertz()) / 1e3),
            h_polarity: polarity(status.h_present(), status.h_polarity()),
            v_polarity: polarity(status.v_present(), status.v_polarity()),
            out_of_range: found.h == Reading::OutOfRange || found.v == Reading::OutOfRange,
            sync: Some(sync_text(found)),
            dpms: Some(dpms_text(found)),
        }
    }
}

pub(super) fn table(found: Measurement) -> String {
    let (mode, h, v) = (mode_text(found), h_text(found), v_text(found));
    let (sync, dpms) = (sync_text(found), dpms_text(found));
    format!("Mode   {mode}\nH      {h}\nV      {v}\nSync   {sync}\nDPMS   {dpms}")
}

pub(super) fn line(found: Measurement) -> String {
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
