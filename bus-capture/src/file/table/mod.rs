//! Tables of I²C that another program has decoded. A table is read twice: to survey it, and to draw it.

mod annotations;
mod drawing;
mod number;
mod saleae;
mod survey;

use std::collections::BTreeMap;
use std::io::BufRead;

use super::lines::{Lines, TextCopy, at_line};
use super::{Header, whole_nanos};
use crate::spool::Recorder;
use crate::{Bus, Channel, Direction, Error, Timing};
use annotations::{Annotation, Annotations};
use drawing::{Drawing, DrawnBus};
use number::Number;
use survey::{AddressForm, Survey};

const MOST_ANALYSERS: usize = 64;
/// PulseView does not sort its annotations, so this many items wait to be put in order.
const MOST_UNSORTED: usize = 1 << 14;
/// The time that a table with no times gives each item: a byte's at 100 kHz.
const UNTIMED_ITEM_NANOS: u64 = 90_000;
const BACKWARDS: &str = "the time goes backwards; sort the rows by time";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Item {
    /// It stands for the START too.
    Address(Number, Direction),
    Data(Number),
    Acknowledge,
    NoAcknowledge,
    NoNinthClock,
    Stop,
    /// A row that is no fault unless its analyser turns out to be one of I²C.
    Unknown,
}

struct Row {
    nanos: Option<f64>,
    analyser: String,
    items: Vec<Item>,
}

enum Layout {
    Saleae(saleae::Table),
    Annotations(Annotations),
}

pub(super) struct Table(Layout);

impl Table {
    /// `start` is the first part of a file, where a table may have a title above it.
    pub(super) fn detect(start: &str) -> Option<Self> {
        start
            .split(['\r', '\n'])
            .find_map(|line| {
                let line = line.trim_start_matches('\u{feff}');
                match Annotation::parse(line).map(|it| it.item) {
                    Some(Item::Address(..)) => Some(Layout::Annotations(Annotations::default())),
                    _ => saleae::Table::with_headings(line).map(Layout::Saleae),
                }
            })
            .map(Self)
    }

    pub(super) fn read(
        mut self,
        file: &mut dyn BufRead,
        recorder: &mut Recorder,
    ) -> Result<Header, Error> {
        let mut copy = TextCopy::of(file)?;
        let mut surveys = BTreeMap::<String, Survey>::new();
        copy.read(|lines| {
            self.each_row(lines, |line, row| {
                let survey = surveys.entry(row.analyser).or_default();
                row.items.into_iter().for_each(|item| survey.count(item));
                match surveys.len() {
                    ..=MOST_ANALYSERS => Ok(()),
                    _ => Err(at_line(line, "the table has over 64 analysers")),
                }
            })
        })?;
        surveys.retain(|_, survey| survey.is_i2c());
        if surveys.is_empty() {
            return Err(Error::format(
                "the table has no I2C address in it; for another bus, export the raw samples",
            ));
        }
        let mut header = self.header(&surveys);
        let mut buses = Vec::new();
        for (analyser, survey) in &surveys {
            let prefix = if surveys.len() > 1 { analyser } else { "" };
            let mut add = |wire| header.add(&format!("{prefix} {wire}")).map(Channel);
            let [scl, sda] = [add("SCL")?, add("SDA")?];
            header.buses.push(Bus::I2c { scl, sda });
            buses.push((analyser.as_str(), DrawnBus::new([scl, sda], survey)));
        }
        copy.read(|lines| self.draw(lines, &mut buses, recorder))?;
        Ok(header)
    }

    /// Gives each row after its line's number.
    fn each_row(
        &mut self,
        lines: &mut Lines<'_>,
        mut take: impl FnMut(u64, Row) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if let Layout::Saleae(table) = &mut self.0 {
            table.rewind();
            while lines.advance()? && saleae::Table::with_headings(&lines.text()).is_none() {}
        }
        while lines.advance()? {
            let row = match &mut self.0 {
                Layout::Saleae(table) => table.row(&lines.text()),
                Layout::Annotations(annotations) => Ok(annotations.row(&lines.text())),
            };
            match row {
                Ok(Some(row)) if lines.is_cut() && !row.items.iter().all(|it| it.is_whole()) => {}
                Ok(Some(row)) => take(lines.number(), row)?,
                Err(why) if !lines.is_cut() => return Err(lines.error(why)),
                _ => {}
            }
        }
        Ok(())
    }

    fn draw(
        &mut self,
        lines: &mut Lines<'_>,
        buses: &mut [(&str, DrawnBus)],
        recorder: &mut Recorder,
    ) -> Result<(), Error> {
        let names = Vec::from_iter(buses.iter().map(|bus| bus.0));
        let (mut drawing, mut latest) = (Drawing::new(recorder)?, 0);
        let mut draw = |((nanos, _), (line, bus, item)): ((u64, u64), (u64, usize, Item))| {
            if nanos < std::mem::replace(&mut latest, nanos) {
                return Err(at_line(line, BACKWARDS));
            }
            match drawing.draw(&mut buses[bus].1, nanos, item) {
                Err(Error::Format(why)) => Err(at_line(line, why)),
                outcome => outcome,
            }
        };
        // By time, and then by place in the file.
        let (mut waiting, mut count) = (BTreeMap::new(), 0);
        self.each_row(lines, |line, row| {
            let Some(bus) = names.iter().position(|name| *name == row.analyser) else {
                return Ok(());
            };
            if row.nanos.is_some_and(|nanos| nanos < 0.0) {
                return Err(at_line(line, BACKWARDS));
            }
            for item in row.items {
                let nanos = row.nanos.map_or(count * UNTIMED_ITEM_NANOS, whole_nanos);
                waiting.insert((nanos, count), (line, bus, item));
                count += 1;
            }
            while waiting.len() > MOST_UNSORTED {
                waiting.pop_first().map(&mut draw).transpose()?;
            }
            Ok(())
        })?;
        waiting.into_iter().try_for_each(draw)?;
        Ok((buses.iter_mut()).try_for_each(|bus| drawing.finish(&mut bus.1))?)
    }

    /// With what the table cannot show, and what was assumed in its place.
    fn header(&self, surveys: &BTreeMap<String, Survey>) -> Header {
        let (timing, saleae) = match &self.0 {
            Layout::Saleae(table) => (Timing::OfBytes, Some(table)),
            Layout::Annotations(it) if it.has_times() => (Timing::Estimated, None),
            Layout::Annotations(_) => (Timing::Absent, None),
        };
        let any = |test: fn(&Survey) -> bool| surveys.values().any(test);
        let caveats = [
            (
                true,
                "this is a decoded table, so it cannot show timing faults, glitches, lost clocks or \
                 any other wire; the raw samples can",
            ),
            (
                timing == Timing::Estimated,
                "the table has no sample rate, so its times assume a clock of 100 kHz",
            ),
            (
                timing == Timing::Absent,
                "the table has no times, so those shown only give the order",
            ),
            (
                any(|it| !it.has_stops),
                "the table does not tell a STOP from a repeated START, so the usual one is assumed",
            ),
            (
                any(|it| !it.has_acknowledges),
                "the table has no acknowledges, so every byte is taken to have had one",
            ),
            (
                saleae.is_some_and(saleae::Table::is_split_at_pauses),
                "the table's packet IDs are all alike, so its messages are split at pauses",
            ),
            (
                saleae.is_some_and(saleae::Table::may_shift_addresses)
                    && any(|it| it.address_form() == AddressForm::Either),
                "the table's addresses are taken to have 7 bits; if the analyser showed 8, halve them",
            ),
        ];
        let caveats = caveats.into_iter().filter(|caveat| caveat.0);
        Header {
            timing,
            caveats: caveats.map(|caveat| caveat.1.to_owned()).collect(),
            ..Header::default()
        }
    }
}

impl Item {
    /// Whether it could not be what is left of a row that the file's end cut short.
    fn is_whole(self) -> bool {
        match self {
            Self::Address(number, _) | Self::Data(number) => number.is_a_byte(),
            Self::Unknown | Self::NoNinthClock => false,
            _ => true,
        }
    }
}
