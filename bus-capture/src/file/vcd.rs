//! Value Change Dumps. The `vcd` crate refuses a name with a space in it, which sigrok writes.

use std::collections::{HashMap, HashSet};
use std::io::BufRead;

use super::lines::{Lines, TextCopy};
use super::signals::{Signal, keep_likeliest};
use super::{Header, hertz, short_name, unit_nanos, whole_nanos};
use crate::signal::{MOST_CHANNELS, Mask};
use crate::spool::Recorder;
use crate::{Error, Level, Timing, Wires};

/// Enough for any declaration. The rest of a long comment is dropped.
const MOST_WORDS: usize = 64;
const MOST_SIGNALS: usize = 100_000;
const LONGEST_IDENTIFIER: usize = 64;

const RECONSTRUCTED: &str = "this is a host's own record, so its timing is reconstructed: it cannot \
    show timing faults, glitches, where a transfer failed, or what the adapter did to a message";

/// What the next word belongs to.
#[derive(Default)]
enum Expecting {
    #[default]
    Anything,
    /// These words began a command that has not ended.
    End(Vec<String>),
    /// The identifier that follows a vector's value, whose last bit is this.
    Identifier(u8),
}

/// What a word says, once the declarations have been taken out.
enum Word<'a> {
    Time,
    Value(&'a [u8], Level),
}

#[derive(Default)]
struct Reader {
    signals: Vec<Signal>,
    names: HashSet<String>,
    /// The latest scope that was opened.
    scope: String,
    /// Whether `signals` is final, so that declarations are passed over.
    has_chosen: bool,
    sample_hz: Option<f64>,
    timing: Timing,
    step_nanos: Option<f64>,
    expecting: Expecting,
    now: Option<u64>,
}

/// `start` is the first part of `file`, in lower case.
pub(super) fn read(
    start: &str,
    file: &mut dyn BufRead,
    wires: &Wires,
    recorder: &mut Recorder,
) -> Result<Header, Error> {
    if start.contains("$enddefinitions") && start.matches("$var").count() <= MOST_CHANNELS {
        return Reader::default().record(&mut Lines::new(file), recorder);
    }
    // Which signals move shows only at the end, so this takes a pass of its own.
    let mut copy = TextCopy::of(file)?;
    let mut signals = copy.read(|lines| Reader::default().count_edges(lines))?;
    let left_out = keep_likeliest(&mut signals, wires);
    let reader = Reader {
        signals,
        has_chosen: true,
        ..Reader::default()
    };
    let mut header = copy.read(|lines| reader.record(lines, recorder))?;
    header.caveats.extend((left_out > 0).then(|| {
        format!("only 32 signals are read, and {left_out} more move; name any that is a bus's wire")
    }));
    Ok(header)
}

impl Reader {
    fn count_edges(mut self, lines: &mut Lines<'_>) -> Result<Vec<Signal>, Error> {
        let (mut counts, mut declared) = (HashMap::new(), 0);
        self.each_word(lines, |reader, word| {
            for signal in &reader.signals[std::mem::replace(&mut declared, reader.signals.len())..]
            {
                counts.insert(signal.identifier.clone(), (None, 0));
            }
            if let Word::Value(identifier, level) = word
                && let Some((last, edges)) = counts.get_mut(identifier)
            {
                *edges += u64::from(last.replace(level).is_some_and(|last| last != level));
            }
            Ok(())
        })?;
        for signal in &mut self.signals {
            signal.edges = counts.remove(&signal.identifier).map_or(0, |count| count.1);
        }
        Ok(self.signals)
    }

    fn record(mut self, lines: &mut Lines<'_>, recorder: &mut Recorder) -> Result<Header, Error> {
        let mut levels = None;
        let mut take = |reader: &Self, word: Word<'_>| {
            if let Word::Value(identifier, level) = word {
                // A wire with no value is taken to be pulled up.
                let levels = levels.get_or_insert(Mask::MAX);
                let signals = (0..MOST_CHANNELS).zip(&reader.signals);
                for (nth, _) in signals.filter(|(_, it)| it.identifier.iter().eq(identifier)) {
                    *levels = *levels & !(1 << nth) | Mask::from(level == Level::High) << nth;
                }
            } else if let Some(levels) = levels {
                let step = (reader.step_nanos)
                    .ok_or_else(|| Error::format("the VCD has no sound $timescale"))?;
                recorder.record(whole_nanos(reader.now.unwrap_or(0) as f64 * step), levels)?;
            }
            Ok(())
        };
        self.each_word(lines, &mut take)?;
        if self.signals.is_empty() {
            return Err(Error::format("the VCD declares no signal of one bit"));
        }
        take(&self, Word::Time)?;
        let mut header = Header {
            sample_hz: self.sample_hz,
            timing: self.timing,
            ..Header::default()
        };
        if self.timing == Timing::Reconstructed {
            header.caveats.push(RECONSTRUCTED.to_owned());
        }
        (self.signals.iter()).try_for_each(|signal| header.add(&signal.name).map(drop))?;
        Ok(header)
    }

    /// A [`Word::Time`] is given while `now` is still the time before it.
    fn each_word(
        &mut self,
        lines: &mut Lines<'_>,
        mut take: impl FnMut(&Self, Word<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        while lines.advance()? {
            let words = lines.bytes().split(u8::is_ascii_whitespace);
            let mut words = words.filter(|word| !word.is_empty());
            match words.try_for_each(|word| self.parse(word, &mut take)) {
                Err(Error::Format(_)) if lines.is_cut() && self.now.is_some() => break,
                Err(Error::Format(why)) => return Err(lines.error(why)),
                outcome => outcome?,
            }
        }
        Ok(())
    }

    fn parse(
        &mut self,
        word: &[u8],
        take: &mut impl FnMut(&Self, Word<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let text = || String::from_utf8_lossy(word).into_owned();
        let level = |value: u8| {
            if value == b'0' {
                Level::Low
            } else {
                Level::High
            }
        };
        match (&mut self.expecting, word) {
            (Expecting::End(words), _) if word.eq_ignore_ascii_case(b"$end") => {
                let words = std::mem::take(words);
                self.expecting = Expecting::Anything;
                self.declare(&words)?;
            }
            (Expecting::End(words), _) => words.extend((words.len() < MOST_WORDS).then(text)),
            (&mut Expecting::Identifier(value), _) => {
                self.expecting = Expecting::Anything;
                take(self, Word::Value(word, level(value)))?;
            }
            (_, [b'$', ..]) => match text().to_lowercase() {
                // These only wrap ordinary changes.
                command if command.starts_with("$dump") || command == "$end" => {}
                command => self.expecting = Expecting::End(vec![command]),
            },
            (_, [b'#', digits @ ..]) => {
                let time = str::from_utf8(digits)
                    .ok()
                    .and_then(|digits| digits.parse().ok());
                if time.is_none() || time < self.now {
                    return Err(Error::format("a time is not a number, or goes backwards"));
                }
                take(self, Word::Time)?;
                self.now = time;
            }
            // sigrok-cli can put a line like `META samplerate: 1000` first.
            _ if self.names.is_empty() => {}
            (_, [b'b' | b'B' | b'r' | b'R' | b's' | b'S', .., last]) => {
                self.expecting = Expecting::Identifier(*last)
            }
            // The letters other than x and z are VHDL's, whose L is a weak 0.
            (_, [b'l' | b'L', identifier @ ..]) => take(self, Word::Value(identifier, Level::Low))?,
            (_, [value, identifier @ ..]) if b"01xXzZhHuUwW-".contains(value) => {
                take(self, Word::Value(identifier, level(*value)))?;
            }
            _ => {
                return Err(Error::format(
                    "this is neither a time nor a change of value",
                ));
            }
        }
        Ok(())
    }

    fn declare(&mut self, words: &[String]) -> Result<(), Error> {
        match &words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            ["$var", _, "1", identifier, name @ ..] => self.add(identifier, &name.join(" "))?,
            ["$scope", _, name] => self.scope = short_name(name),
            ["$timescale", scale @ ..] => {
                let scale = scale.concat().to_lowercase();
                let (number, unit) = scale.split_at(scale.find(char::is_alphabetic).unwrap_or(0));
                let number = number
                    .parse()
                    .ok()
                    .filter(|number: &f64| (1.0..1e9).contains(number));
                self.step_nanos = number
                    .zip(unit_nanos(unit))
                    .map(|(number, unit)| number * unit);
            }
            ["$comment", mark @ ..]
                if mark.join(" ").eq_ignore_ascii_case("timing reconstructed") =>
            {
                self.timing = Timing::Reconstructed;
            }
            ["$comment", .., "at", number, unit] => {
                self.sample_hz = hertz(&[*number, unit].concat())
            }
            _ => {}
        }
        Ok(())
    }

    /// A name that is already taken gets its scope's before it, as in `dut.scl`.
    fn add(&mut self, identifier: &str, name: &str) -> Result<(), Error> {
        if self.signals.len() == MOST_SIGNALS || identifier.len() > LONGEST_IDENTIFIER {
            return Err(Error::format(
                "it has over 100,000 signals, or an identifier of over 64 bytes; save only the buses",
            ));
        }
        let name = match self.names.insert(short_name(name)) {
            true => short_name(name),
            false => short_name(&format!("{}.{name}", self.scope)),
        };
        self.signals.extend((!self.has_chosen).then(|| Signal {
            name,
            identifier: identifier.into(),
            edges: 0,
        }));
        Ok(())
    }
}
