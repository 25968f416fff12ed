//! The CSV of Saleae Logic, with a row for each change, and of PulseView, with one for each sample.

use super::stamp::Times;
use super::{Header, Lines, hertz, separator, unit_nanos, whole_nanos};
use crate::Error;
use crate::signal::{MOST_CHANNELS, Mask};
use crate::spool::Recorder;

const DECODED_HEADINGS: [&str; 4] = ["packet id", "analyzer name", "read/write", "start_time"];

/// What the comments before the table say.
#[derive(Default)]
struct Preamble {
    names: Vec<String>,
    sample_hz: Option<f64>,
    /// This version of libsigrok rounds the sample period down to its unit of time.
    truncates: bool,
}

impl Preamble {
    fn take(&mut self, comment: &str) {
        let (key, value) = comment.split_once(':').unwrap_or((comment, ""));
        let key = key.to_lowercase();
        if key.contains("channels") {
            self.names = value.split(',').map(str::to_owned).collect();
        } else if key.replace(' ', "").contains("samplerate") {
            self.sample_hz = hertz(value);
        }
        self.truncates |= key.contains("libsigrok 0.5");
    }

    /// The nanoseconds in a step of the column with this heading, if it holds times.
    fn step_nanos(&self, heading: &str, first: &[u8]) -> Option<f64> {
        let heading = heading.to_lowercase();
        let mut words = heading.split(|c: char| !c.is_alphabetic());
        let period = self.sample_hz.map(|hz| 1e9 / hz);
        let unit = match words.clone().find_map(unit_nanos) {
            _ if words
                .clone()
                .any(|word| matches!(word, "sample" | "samples")) =>
            {
                return period;
            }
            Some(unit) if heading.contains("time") || heading.contains("seconds") => unit,
            _ if !words.any(|word| matches!(word, "time" | "timestamp")) => return None,
            // libsigrok's unit is then the largest that is no longer than a sample.
            _ if first.iter().all(u8::is_ascii_digit) && period.is_some() => {
                [1e9, 1e6, 1e3, 1.0, 1e-3]
                    .into_iter()
                    .find(|&unit| Some(unit) <= period)?
            }
            _ => 1e9,
        };
        Some(match period {
            Some(period) if self.truncates && unit <= period => period / (period / unit).floor(),
            _ => unit,
        })
    }
}

#[derive(Clone, Copy)]
enum Column {
    Time,
    /// One channel, which has this bit.
    Channel(Mask),
    /// Logic 1's number in this radix, with a bit for each channel.
    AllChannels(u32),
    /// Analogue values.
    Unused,
}

struct Table {
    separator: u8,
    columns: Vec<Column>,
    /// With no column of times, its step is the time from one row to the next.
    times: Times,
    rows: u64,
    latest: u64,
    /// Every bit that a column of all channels has had set.
    seen: Mask,
}

pub(super) fn read(lines: &mut Lines<'_>, recorder: &mut Recorder) -> Result<Header, Error> {
    let mut preamble = Preamble::default();
    while lines.advance()?
        && matches!(
            lines.bytes(),
            [b';' | b'#', ..] | [b'M', b'E', b'T', b'A', b' ', ..] | [b's', b'e', b'p', b'=', ..]
        )
    {
        preamble.take(&lines.text());
    }
    let first = lines.bytes();
    let separator = separator(first);
    let mut reader = ::csv::ReaderBuilder::new()
        .delimiter(separator)
        .from_reader(first);
    let headings = reader
        .byte_headers()
        .map_err(|why| lines.error(why))?
        .iter();
    let mut headings: Vec<_> = headings
        .map(|it| String::from_utf8_lossy(it).trim().to_owned())
        .collect();
    let is_decoded = |it: &String| DECODED_HEADINGS.contains(&it.to_lowercase().as_str());
    if headings.iter().any(is_decoded) {
        return Err(Error::format(
            "it is a decoded table, but not one of I2C with all its columns; export that, or the \
             raw digital data",
        ));
    } else if headings.len() < 2 {
        return Err(Error::format(
            "it is not a capture: give sigrok's .sr, a VCD, or a CSV of two or more channels",
        ));
    } else if headings.iter().all(|it| it.parse::<u64>().is_ok())
        && headings[1..].iter().all(|it| it == "0" || it == "1")
    {
        // There are no headings, and this is the first row.
        let has_times = headings.len() == preamble.names.len() + 1;
        headings.fill("logic".to_owned());
        has_times.then(|| headings[0] = "time".to_owned());
    } else if !lines.advance()? {
        return Err(Error::format("the CSV has no samples"));
    }
    let (mut header, mut table) = Table::new(&preamble, &headings, lines.bytes(), separator)?;
    loop {
        match table.row(lines.bytes()) {
            Ok((nanos, levels)) => recorder.record(nanos, levels)?,
            Err(_) if lines.is_cut() && table.rows > 1 => {}
            Err(_) if lines.bytes().starts_with(b";") => {}
            Err(_) if cells(lines.bytes(), separator).all(<[u8]>::is_empty) => {}
            Err(why) => return Err(lines.error(why)),
        }
        if !lines.advance()? {
            let channels = MOST_CHANNELS - table.seen.leading_zeros() as usize;
            (0..channels).try_for_each(|nth| header.add(&format!("Channel {nth}")).map(drop))?;
            return Ok(header);
        }
    }
}

fn cells(row: &[u8], separator: u8) -> impl Iterator<Item = &[u8]> {
    row.split(move |&byte| byte == separator)
        .map(|cell| match cell.trim_ascii() {
            [b'"', quoted @ .., b'"'] => quoted,
            plain => plain,
        })
}

/// Saleae writes X for a channel that was off.
fn level(cell: &[u8]) -> Option<Mask> {
    match cell {
        b"0" => Some(0),
        b"1" | b"X" | b"x" => Some(Mask::MAX),
        _ => None,
    }
}

/// The radix in a heading like `Data[Hex]`.
fn radix(heading: &str) -> Option<u32> {
    let heading = heading.to_lowercase();
    match heading.strip_prefix("data")?.trim().get(..4)? {
        "[hex" => Some(16),
        "[dec" => Some(10),
        "[bin" => Some(2),
        _ => None,
    }
}

fn all_levels(cell: &[u8], radix: u32) -> Option<Mask> {
    let text = str::from_utf8(cell).ok()?.replace(' ', "").to_lowercase();
    let prefix = if radix == 2 { "0b" } else { "0x" };
    Mask::from_str_radix(text.strip_prefix(prefix).unwrap_or(&text), radix).ok()
}

impl Table {
    fn new(
        preamble: &Preamble,
        headings: &[String],
        first_row: &[u8],
        separator: u8,
    ) -> Result<(Header, Self), Error> {
        let first: Vec<_> = cells(first_row, separator).collect();
        let is_time = |heading: &String| heading.to_lowercase().starts_with("time");
        let column = (headings.iter().take(first.len()))
            .position(is_time)
            .unwrap_or(0);
        let time_step = preamble.step_nanos(&headings[column], first[column]);
        let time_column = time_step.map(|_| column);
        let mut header = Header {
            sample_hz: preamble.sample_hz,
            ..Header::default()
        };
        let mut others = Vec::from_iter(headings.iter().zip(first));
        _ = time_column.map(|column| others.remove(column));
        let is_one_column = others.iter().filter(|it| radix(it.0).is_some()).count() == 1;
        let mut columns = Vec::new();
        for (nth, (heading, cell)) in others.iter().enumerate() {
            let name = match preamble.names.get(nth) {
                _ if !heading.eq_ignore_ascii_case("logic") => (*heading).clone(),
                Some(name) => name.clone(),
                None => format!("D{nth}"),
            };
            columns.push(match (radix(heading), level(cell)) {
                (Some(radix), _) if is_one_column => Column::AllChannels(radix),
                _ if is_one_column => Column::Unused,
                (_, Some(_)) => Column::Channel(1 << header.add(&name)?),
                (_, None) => Column::Unused,
            });
        }
        let has_levels = columns.iter().any(|it| !matches!(it, Column::Unused));
        columns.splice(column..column, time_column.map(|_| Column::Time));
        if !has_levels {
            return Err(Error::format(
                "no column holds logic levels (0 or 1) in the row after the headings; export the raw \
                 digital data, with one row of headings and no title",
            ));
        }
        let step_nanos = time_step.or(preamble.sample_hz.map(|hz| 1e9 / hz));
        let why = "the CSV has neither a column of times nor a sample rate; export it with one";
        let table = Self {
            separator,
            columns,
            times: Times::new(step_nanos.ok_or_else(|| Error::format(why))?),
            rows: 0,
            latest: 0,
            seen: 0,
        };
        Ok((header, table))
    }

    fn row(&mut self, row: &[u8]) -> Result<(u64, Mask), &'static str> {
        let (mut cells, mut levels) = (cells(row, self.separator), 0);
        let mut nanos = self.rows as f64 * self.times.step_nanos;
        for &column in &self.columns {
            let cell = cells.next().ok_or("a row has too few columns")?;
            match column {
                Column::Time => nanos = self.times.nanos(cell)?,
                Column::Channel(bit) => {
                    levels |= bit & level(cell).ok_or("a logic level is neither 0 nor 1")?;
                }
                Column::AllChannels(radix) => {
                    levels = all_levels(cell, radix).ok_or("the data is no number of 32 bits")?;
                    self.seen |= levels;
                }
                Column::Unused => {}
            }
        }
        if nanos < 0.0 || whole_nanos(nanos) < self.latest {
            return Err("the time goes backwards");
        }
        (self.rows, self.latest) = (self.rows + 1, whole_nanos(nanos));
        Ok((self.latest, levels))
    }
}
