//! The short timeline: one line for each thing that happened, and none for a poll that learnt nothing.

mod activity;
mod news;

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use bus_capture::{Access, Direction, Ending, Message, Transfer};
use mtv003::register::Writable;
use mtv003::{HRate, VRate};

use crate::messages::ddc_ci::CiFrame;
use crate::messages::sync_reading::{CountReader, Reading, register_written};
use crate::messages::words::{in_brief, in_hex};
use crate::messages::{ChipMessage, Devices, Line};
use activity::{Activity, Kind};
use news::{News, Subject};

/// An activity that has not ended.
struct Open {
    /// That of its first transfer, with the count of all.
    line: Line,
    activity: Activity,
    last_seconds: f64,
    bytes: DefaultHasher,
}

pub(crate) struct Brief<F> {
    print: F,
    open: Option<Open>,
    /// A short write to an unknown chip, which may turn out to choose the register for a read.
    pointer: Option<Line>,
    news: News,
    /// By bus.
    syncs: BTreeMap<usize, (CountReader, Reading)>,
    /// The last transfer that got no line, with the count of all.
    folded: Option<Line>,
    latest_seconds: f64,
}

fn may_choose_a_register(message: &Message) -> bool {
    message.direction == Direction::Write
        && message.header.is_acknowledged
        && matches!(
            (message.bytes.len(), message.ending),
            (1, _) | (2, Ending::RepeatedStart)
        )
}

impl<F: FnMut(&Line)> Brief<F> {
    pub(crate) fn new(print: F) -> Self {
        Self {
            print,
            open: None,
            pointer: None,
            news: News::default(),
            syncs: BTreeMap::new(),
            folded: None,
            latest_seconds: 0.0,
        }
    }

    pub(crate) fn push(
        &mut self,
        line: Line,
        transfer: &Transfer,
        message: Option<&ChipMessage>,
        devices: &Devices,
    ) {
        self.latest_seconds = self.latest_seconds.max(line.seconds);
        let is_read = line.direction == Some("read");
        let is_its_read =
            |it: &mut Line| is_read && (it.bus, it.address) == (line.bus, line.address);
        if let Some(pointer) = self.pointer.take_if(is_its_read) {
            let text = (line.text).replacen(':', &format!(" at {}:", in_hex(&pointer.bytes)), 1);
            let subject = Subject::Register(line.direction, pointer.bytes);
            return self.say(
                subject,
                Line {
                    seconds: pointer.seconds,
                    text,
                    count: 2,
                    ..line
                },
            );
        }
        self.end_pointer();
        let (is_ours, may_be_pointer) = match transfer {
            Transfer::I2c(it) => (devices.is_ours(it), may_choose_a_register(it)),
            _ => (false, false),
        };
        match (message, message.and_then(Kind::of)) {
            (Some(ChipMessage::Sync(access)), None) => self.add_sync(line, access),
            (Some(message), Some(kind)) => self.add_part(line, kind, message),
            (Some(ChipMessage::Ci(CiFrame::Question)), _) => self.fold(line),
            (Some(&ChipMessage::Ci(CiFrame::Control { code, .. })), _) => {
                self.say(Subject::Control(code), line)
            }
            // Each request is news, since the user may have undone the last with the monitor's buttons.
            (Some(ChipMessage::Ci(_) | ChipMessage::Isp(_)), _) if !is_read => self.put(line),
            // Choosing a segment, or asking a busy chip whether it is ready.
            (None, _)
                if is_ours
                    && (line.protocol == "E-DDC"
                        || line.bytes.is_empty() && self.open.is_some()) =>
            {
                self.fold(line)
            }
            (None, _) if may_be_pointer => self.pointer = Some(line),
            _ => self.say_plain(line),
        }
    }

    pub(crate) fn finish(mut self) {
        self.end_pointer();
        self.end_activity();
        if let Some(last) = self.folded.take() {
            (self.print)(&Line {
                seconds: self.latest_seconds,
                protocol: "",
                text: format!(
                    "in all, {} more transfers only polled or repeated",
                    last.count
                ),
                address: None,
                direction: None,
                bytes: Vec::new(),
                repeats_last: Some(0),
                ..last
            });
        }
    }

    fn add_sync(&mut self, line: Line, access: &Access) {
        match (access.direction, register_written(access)) {
            (Direction::Read, _) | (_, Some(Writable::StartHCount | Writable::StartVCount)) => {
                self.add_measurement(line, access);
            }
            (_, Some(Writable::Reset)) => {
                self.news.forget(line.bus);
                self.put(line);
            }
            _ => self.say_plain(line),
        }
    }

    fn add_measurement(&mut self, line: Line, access: &Access) {
        let (counts, known) = self.syncs.entry(line.bus).or_default();
        let news = counts.read(access).unwrap_or_default();
        let before = *known;
        known.merge(news);
        let is_first = news.status.is_some() && before.status.is_none()
            || (0..2).any(|nth| news.counts[nth].is_some() && before.counts[nth].is_none());
        if news.agrees_with(before) && !is_first {
            return self.fold(line);
        }
        let no_rate = |count| format!("a count of {count}, which is no rate");
        let text = match news.counts {
            [Some(count), _] => HRate::from_count(count).map_or_else(
                |_| no_rate(count),
                |it| format!("H is {:.2} kHz", f64::from(it.hz()) / 1e3),
            ),
            [_, Some(count)] => VRate::from_count(count).map_or_else(
                |_| no_rate(count),
                |it| format!("V is {:.2} Hz", f64::from(it.millihertz()) / 1e3),
            ),
            _ => line.text,
        };
        self.put(Line { text, ..line });
    }

    fn add_part(&mut self, line: Line, kind: Kind, message: &ChipMessage) {
        if kind == Kind::Levels
            && !self
                .news
                .is_news(&line, Subject::Register(None, Vec::new()), &line.bytes)
        {
            return self.fold(line);
        }
        let goes_on = self.open.as_ref().is_some_and(|it| {
            (it.line.bus, it.activity.kind) == (line.bus, kind)
                && line.seconds - it.last_seconds <= kind.longest_pause().as_secs_f64()
        });
        if !goes_on {
            self.end_activity();
        }
        let open = self.open.get_or_insert_with(|| Open {
            line: Line {
                count: 0,
                bytes: Vec::new(),
                ..line.clone()
            },
            activity: Activity::new(kind),
            last_seconds: line.seconds,
            bytes: DefaultHasher::new(),
        });
        (open.line.count, open.last_seconds) = (open.line.count + 1, line.seconds);
        (line.address, line.bytes).hash(&mut open.bytes);
        open.activity.add(message);
    }

    fn end_activity(&mut self) {
        let Some(Open {
            line,
            activity,
            bytes,
            ..
        }) = self.open.take()
        else {
            return;
        };
        let kind = activity.kind;
        if kind == Kind::Levels
            || self
                .news
                .is_news(&line, Subject::Activity(kind), bytes.finish())
        {
            self.put(Line {
                text: activity.words(),
                ..line
            });
        } else {
            self.fold(line);
        }
    }

    fn end_pointer(&mut self) {
        self.pointer
            .take()
            .into_iter()
            .for_each(|it| self.say_plain(it));
    }

    fn say_plain(&mut self, line: Line) {
        let register = match &line.bytes[..] {
            [register, _, ..] if line.direction != Some("read") => vec![*register],
            _ => Vec::new(),
        };
        self.say(Subject::Register(line.direction, register), line);
    }

    fn say(&mut self, subject: Subject, mut line: Line) {
        if self.news.is_news(&line, subject, &line.text) {
            line.text = (line.text).replacen(&in_hex(&line.bytes), &in_brief(&line.bytes), 1);
            self.put(line);
        } else {
            self.fold(line);
        }
    }

    fn put(&mut self, line: Line) {
        self.end_activity();
        // The count is of its transfers, and not of repeats.
        (self.print)(&Line {
            repeats_last: Some(0),
            ..line
        });
    }

    fn fold(&mut self, line: Line) {
        let count = line.count + self.folded.as_ref().map_or(0, |it| it.count);
        self.folded = Some(Line { count, ..line });
    }
}
