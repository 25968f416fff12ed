//! What each key of a detailed timing changes.

use ddc_edid::edid::{Axis, DetailedTiming, Polarity, SyncSignal};

use super::values::{flag, pair};
use crate::ErrorKind::Invalid;
use crate::Result;
use crate::words::{number, parse};

type Setter = fn(&mut DetailedTiming, &str) -> Result<()>;

pub(super) const TIMING_KEYS: &[(&str, Setter)] = &[
    ("pixel_clock_khz", |t, v| {
        number(v).map(|khz| t.pixel_clock_khz = khz)
    }),
    ("h_active", |t, v| {
        number(v).map(|pixels| t.horizontal.active = pixels)
    }),
    ("h_front_porch", |t, v| {
        resize(&mut t.horizontal, Part::FrontPorch, v)
    }),
    ("h_sync_width", |t, v| {
        resize(&mut t.horizontal, Part::Sync, v)
    }),
    ("h_back_porch", |t, v| {
        resize(&mut t.horizontal, Part::BackPorch, v)
    }),
    ("h_polarity", |t, v| {
        *polarities(t)?.0 = parse(v)?;
        Ok(())
    }),
    ("v_active", |t, v| {
        number(v).map(|lines: u16| t.vertical.active = lines / (1 + u16::from(t.interlaced)))
    }),
    ("v_front_porch", |t, v| {
        resize(&mut t.vertical, Part::FrontPorch, v)
    }),
    ("v_sync_width", |t, v| {
        resize(&mut t.vertical, Part::Sync, v)
    }),
    ("v_back_porch", |t, v| {
        resize(&mut t.vertical, Part::BackPorch, v)
    }),
    ("v_polarity", |t, v| {
        *polarities(t)?.1 = parse(v)?;
        Ok(())
    }),
    ("interlaced", |t, v| flag(v).map(|on| t.interlaced = on)),
    ("image_mm", |t, v| {
        pair(v, number).map(|size| [t.horizontal.image_mm, t.vertical.image_mm] = size)
    }),
];

enum Part {
    FrontPorch,
    Sync,
    BackPorch,
}

/// The blanking grows or shrinks with the part, so that the other two stay as they are.
fn resize(axis: &mut Axis, part: Part, value: &str) -> Result<()> {
    let new: u16 = number(value)?;
    let old = match part {
        Part::FrontPorch => std::mem::replace(&mut axis.front_porch, new).into(),
        Part::Sync => std::mem::replace(&mut axis.sync_width, new).into(),
        Part::BackPorch => axis.back_porch(),
    };
    let blanking = i32::from(axis.blanking) + i32::from(new) - old;
    axis.blanking = blanking.clamp(0, u16::MAX.into()) as u16;
    Ok(())
}

fn polarities(timing: &mut DetailedTiming) -> Result<(&mut Polarity, &mut Polarity)> {
    match &mut timing.sync {
        SyncSignal::Separate {
            horizontal,
            vertical,
        } => Ok((horizontal, vertical)),
        _ => bail!(
            Invalid,
            "this timing has composite sync; replace it with a modeline"
        ),
    }
}
