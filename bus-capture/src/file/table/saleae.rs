//! The three tables that Saleae's I²C analyser exports.

use super::number::Number;
use super::{Item, Row};
use crate::Direction;
use crate::file::separator;
use crate::file::stamp::Times;

/// An address between two bytes doubles the time from one to the next.
const PAUSE_IN_BYTES: f64 = 1.7;

#[derive(Clone, Copy)]
enum Layout {
    /// Logic 1's `Time [s], Analyzer Name, Decoded Protocol Result`.
    Results,
    /// `Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK`, from either version.
    Packets,
    /// Logic 2's `name,type,start_time,duration,"ack","address","read","data"`.
    Frames,
}

impl Layout {
    /// How the heading of each column that is used begins. The time is first.
    const fn headings(self) -> &'static [&'static str] {
        match self {
            Self::Results => &["time", "analyzer", "decoded"],
            Self::Packets => &["time", "packet", "address", "data", "read", "ack"],
            Self::Frames => &["start", "name", "type", "address", "data", "read", "ack"],
        }
    }
}

/// What tells a packet table's messages apart.
#[derive(Default)]
struct Packets {
    /// The last row's time, packet ID and address, unless that row ended its message.
    last: Option<(f64, String, Item)>,
    first_id: Option<String>,
    has_ids: bool,
    shortest_gap: Option<f64>,
}

pub(super) struct Table {
    layout: Layout,
    separator: char,
    /// The place of each of the layout's headings.
    columns: Vec<usize>,
    times: Times,
    packets: Packets,
}

impl Table {
    pub(super) fn with_headings(line: &str) -> Option<Self> {
        let line = line.to_lowercase();
        let separator = char::from(separator(line.as_bytes()));
        let cells = cells(&line, separator);
        let column = |heading: &&str| cells.iter().position(|it| it.trim().starts_with(heading));
        let mut layouts = [Layout::Results, Layout::Packets, Layout::Frames].into_iter();
        layouts.find_map(|layout| {
            Some(Self {
                layout,
                separator,
                columns: Option::from_iter(layout.headings().iter().map(column))?,
                times: Times::new(1e9),
                packets: Packets::default(),
            })
        })
    }

    /// Whether its analyser has a setting for 8-bit addresses that is on by default.
    pub(super) const fn may_shift_addresses(&self) -> bool {
        !matches!(self.layout, Layout::Frames)
    }

    /// Logic 2 gives every row of a packet table the same ID.
    pub(super) const fn is_split_at_pauses(&self) -> bool {
        matches!(self.layout, Layout::Packets) && !self.packets.has_ids
    }

    pub(super) fn rewind(&mut self) {
        self.packets.last = None;
    }

    /// `None` for a row with nothing in it.
    pub(super) fn row(&mut self, line: &str) -> Result<Option<Row>, &'static str> {
        let cells = cells(&line.replace('\u{a0}', " "), self.separator);
        if cells.iter().all(|cell| cell.trim().is_empty()) {
            return Ok(None);
        }
        // Spreadsheets leave out empty cells at the end of a row.
        let cell = |nth: usize| cells.get(self.columns[nth]).map_or("", String::as_str);
        let nanos = self.times.nanos(cell(0).trim().as_bytes())?;
        let (analyser, items) = match self.layout {
            Layout::Results => (cell(1), result(cell(2))),
            Layout::Frames => (cell(1), frame([2, 3, 4, 5, 6].map(cell))),
            Layout::Packets => ("", self.packets.row(nanos, [1, 2, 3, 4, 5].map(cell))),
        };
        Ok(Some(Row {
            nanos: Some(nanos),
            analyser: analyser.trim().to_owned(),
            items: items.unwrap_or_else(|| vec![Item::Unknown]),
        }))
    }
}

/// `Setup Write to [0x50] + ACK`, or `0x00 + NAK`.
fn result(text: &str) -> Option<Vec<Item>> {
    let (value, answer) = text.rsplit_once(" + ")?;
    let address = value.strip_suffix(']').and_then(|it| it.split_once(" ["));
    let byte = match address {
        Some((setup, number)) => {
            let direction = direction(setup.split_whitespace().nth(1)?)?;
            Item::Address(Number::parse(number), direction)
        }
        None => Item::Data(Number::parse(value)),
    };
    Some(vec![byte, acknowledge(answer)?])
}

fn frame([kind, address, data, read, answer]: [&str; 5]) -> Option<Vec<Item>> {
    let byte = match kind.trim().to_lowercase().as_str() {
        "start" => return Some(Vec::new()),
        "stop" => return Some(vec![Item::Stop]),
        "address" => Item::Address(Number::parse(address), direction(read)?),
        "data" => Item::Data(Number::parse(data)),
        _ => return None,
    };
    Some(vec![byte, acknowledge(answer)?])
}

impl Packets {
    /// An address has a row of its own only if nothing acknowledged it.
    fn row(
        &mut self,
        nanos: f64,
        [id, address, data, read, answer]: [&str; 5],
    ) -> Option<Vec<Item>> {
        let (id, direction) = (id.trim(), direction(read)?);
        let address = Item::Address(Number::parse(address), direction);
        let (answer, last) = (acknowledge(answer)?, self.last.take());
        if data.trim().is_empty() {
            return Some(vec![address, answer]);
        }
        self.has_ids |= self.first_id.get_or_insert_with(|| id.to_owned()) != id;
        let goes_on = last.is_some_and(|(earlier, last_id, last_address)| {
            let gap = nanos - earlier;
            let shortest = *self
                .shortest_gap
                .insert(self.shortest_gap.unwrap_or(gap).min(gap));
            let is_pause = !self.has_ids && gap > PAUSE_IN_BYTES * shortest;
            last_id == id && last_address == address && !is_pause
        });
        if direction == Direction::Write || answer == Item::Acknowledge {
            self.last = Some((nanos, id.to_owned(), address));
        }
        let items = [
            address,
            Item::Acknowledge,
            Item::Data(Number::parse(data)),
            answer,
        ];
        Some(items[if goes_on { 2 } else { 0 }..].to_vec())
    }
}

fn direction(word: &str) -> Option<Direction> {
    match word.trim().to_lowercase().as_str() {
        "read" | "true" => Some(Direction::Read),
        "write" | "false" => Some(Direction::Write),
        _ => None,
    }
}

fn acknowledge(word: &str) -> Option<Item> {
    match word.trim().to_lowercase().as_str() {
        "ack" | "true" => Some(Item::Acknowledge),
        "nak" | "nack" | "false" => Some(Item::NoAcknowledge),
        "missing ack/nak" | "" => Some(Item::NoNinthClock),
        _ => None,
    }
}

/// Logic 1 writes the byte 0x22 as a lone `"`, which the `csv` crate takes for the start of a quotation.
fn cells(line: &str, separator: char) -> Vec<String> {
    let pieces = Vec::from_iter(line.split(separator));
    let (mut cells, mut rest) = (Vec::new(), &pieces[..]);
    while let [first, ..] = rest {
        // A quoted cell holds a separator only as a decimal comma or as the byte itself.
        let quoted = (1..=rest.len().min(2)).find_map(|count| {
            let joined = rest[..count].join(separator.encode_utf8(&mut [0; 4]));
            let inner = joined.trim().strip_prefix('"')?.strip_suffix('"')?;
            Some((count, inner.replace("\"\"", "\"")))
        });
        let (count, cell) = quoted.unwrap_or_else(|| (1, (*first).to_owned()));
        cells.push(cell);
        rest = &rest[count..];
    }
    cells
}
