//! The time in a row of a CSV: a number, or a date.

use std::time::SystemTime;

#[derive(Clone, Copy)]
enum Stamp {
    Steps(f64),
    Date(SystemTime),
}

/// Reads a column's times as nanoseconds since its first.
pub(super) struct Times {
    /// The unit of a time that is a number.
    pub(super) step_nanos: f64,
    origin: Option<Stamp>,
}

impl Times {
    pub(super) const fn new(step_nanos: f64) -> Self {
        Self {
            step_nanos,
            origin: None,
        }
    }

    /// Negative for a time before the first.
    pub(super) fn nanos(&mut self, cell: &[u8]) -> Result<f64, &'static str> {
        let stamp = stamp(cell).ok_or("a time is neither a number nor a date")?;
        match (*self.origin.get_or_insert(stamp), stamp) {
            (Stamp::Steps(origin), Stamp::Steps(now)) => Ok((now - origin) * self.step_nanos),
            (Stamp::Date(origin), Stamp::Date(now)) => Ok(match now.duration_since(origin) {
                Ok(later) => later.as_nanos() as f64,
                Err(earlier) => -(earlier.duration().as_nanos() as f64),
            }),
            _ => Err("some times are numbers and others dates"),
        }
    }
}

fn stamp(cell: &[u8]) -> Option<Stamp> {
    let text = str::from_utf8(cell).ok()?;
    // A spreadsheet may have saved it with a decimal comma.
    match text
        .parse()
        .or_else(|_| text.replace(',', ".").parse::<f64>())
    {
        Ok(steps) => steps.is_finite().then_some(Stamp::Steps(steps)),
        // Only differences between times are used, so drop the time zone.
        Err(_) => {
            let zone = text
                .get(19..)?
                .find(['+', '-', 'Z'])
                .map_or(text.len(), |at| 19 + at);
            humantime::parse_rfc3339_weak(&text[..zone])
                .ok()
                .map(Stamp::Date)
        }
    }
}
