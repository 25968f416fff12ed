//! Things that take many transfers and get one line: a read of an EDID, a redraw, an update.

use std::time::Duration;

use bus_capture::Direction;
use chip_models::mtv121::{self, COLUMNS, Plane, ROWS};

use crate::messages::ChipMessage;
use crate::messages::ddc_ci::CiFrame;
use crate::messages::isp::FlashAccess;
use crate::messages::sync_reading::register_written;

/// The most characters of a screen's text, or of a list of levels, that a line shows.
const LONGEST_TEXT: usize = 48;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    #[default]
    Edid,
    Capabilities,
    Isp,
    Redraw,
    Levels,
}

impl Kind {
    pub(super) fn of(message: &ChipMessage) -> Option<Self> {
        match message {
            ChipMessage::Edid(_) => Some(Self::Edid),
            ChipMessage::Ci(CiFrame::Capabilities { .. }) => Some(Self::Capabilities),
            ChipMessage::Isp(message) if !message.is_reset => Some(Self::Isp),
            ChipMessage::Osd(_) => Some(Self::Redraw),
            ChipMessage::Sync(access) => register_written(access)?.dac().map(|_| Self::Levels),
            _ => None,
        }
    }

    /// A longer pause ends it.
    pub(super) const fn longest_pause(self) -> Duration {
        match self {
            Self::Redraw | Self::Levels => Duration::from_millis(40),
            _ => Duration::from_millis(500),
        }
    }
}

/// Bytes of a memory.
#[derive(Default)]
struct Span {
    bytes: usize,
    /// The lowest and the highest place.
    ends: Option<(usize, usize)>,
}

impl Span {
    fn add(&mut self, places: impl Iterator<Item = usize>) {
        for place in places {
            let (low, high) = self.ends.unwrap_or((place, place));
            (self.bytes, self.ends) = (self.bytes + 1, Some((low.min(place), high.max(place))));
        }
    }

    fn words(&self, verb: &str) -> Option<String> {
        let (low, high) = self.ends?;
        Some(format!("{verb} {} B in {low:#06x}–{high:#06x}", self.bytes))
    }
}

#[derive(Default)]
pub(super) struct Activity {
    pub(super) kind: Kind,
    erased: Span,
    written: Span,
    read: Span,
    settings: usize,
    text: String,
    /// The row and column after the last character of `text`.
    next_cell: Option<(usize, usize)>,
}

impl Activity {
    pub(super) fn new(kind: Kind) -> Self {
        Self {
            kind,
            ..Self::default()
        }
    }

    pub(super) fn add(&mut self, message: &ChipMessage) {
        let place = |byte: &(usize, u8)| byte.0;
        match message {
            ChipMessage::Edid(access) => match access.direction {
                Direction::Read => self.read.add(access.bytes.iter().map(place)),
                Direction::Write => self.written.add(access.bytes.iter().map(place)),
            },
            ChipMessage::Ci(CiFrame::Capabilities { text, .. }) => self.read.bytes += text.len(),
            ChipMessage::Ci(_) => {}
            ChipMessage::Isp(message) => match message.accesses.first().map(|it| &it.1) {
                Some(FlashAccess::Erase(places)) => self.erased.add(places.iter().copied()),
                Some(FlashAccess::Program(bytes)) => self.written.add(bytes.iter().map(place)),
                Some(FlashAccess::Read(bytes)) => self.read.add(bytes.iter().map(place)),
                None => {}
            },
            ChipMessage::Osd(bytes) => self.add_osd(bytes),
            ChipMessage::Sync(access) => {
                let dac = register_written(access).and_then(|it| it.dac());
                (dac.iter())
                    .for_each(|it| self.say(&format!("{} = {}, ", it.pin_name(), access.value)));
            }
        }
    }

    fn add_osd(&mut self, bytes: &[u8]) {
        for write in mtv121::writes(bytes).0 {
            if write.row == ROWS || write.column >= COLUMNS {
                self.settings += usize::from(write.row == ROWS);
                continue;
            }
            self.written.bytes += 1;
            if write.plane == Plane::Address {
                let follows = self.next_cell.replace((write.row, write.column + 1))
                    == Some((write.row, write.column));
                let is_shown = write.value.is_ascii_graphic();
                if !(self.text.ends_with(' ') || follows && is_shown) {
                    self.say(" ");
                }
                if is_shown {
                    self.say(char::from(write.value).encode_utf8(&mut [0; 4]));
                }
            }
        }
    }

    fn say(&mut self, more: &str) {
        if self.text.len() < LONGEST_TEXT {
            self.text += more;
        } else if !self.text.ends_with('…') {
            self.text += "…";
        }
    }

    pub(super) fn words(&self) -> String {
        let text = self.text.trim().trim_end_matches(',');
        let some = |count: usize, what: &str| (count > 0).then(|| format!("{count} {what}"));
        let (parts, otherwise) = match self.kind {
            Kind::Levels => return text.to_owned(),
            Kind::Capabilities => return format!("read the capabilities, {} B", self.read.bytes),
            Kind::Edid => (
                [self.written.words("wrote"), self.read.words("read"), None],
                "set the offset",
            ),
            Kind::Isp => (
                [
                    self.erased.words("erased"),
                    self.written.words("programmed"),
                    self.read.words("read"),
                ],
                "commands and echoes, with no data",
            ),
            Kind::Redraw => (
                [
                    (!text.is_empty()).then(|| format!("\"{text}\"")),
                    some(self.written.bytes, "B to cells"),
                    some(self.settings, "B to settings"),
                ],
                "nothing that shows",
            ),
        };
        let parts = Vec::from_iter(parts.into_iter().flatten());
        if parts.is_empty() {
            otherwise.to_owned()
        } else {
            parts.join(", ")
        }
    }
}
