//! Value Change Dumps. The `vcd` crate refuses a name with a space in it, which sigrok writes.

use super::{Header, Lines, hertz, unit_nanos, whole_nanos};
use crate::Error;
use crate::signal::Mask;
use crate::spool::Recorder;

/// Enough for any declaration. The rest of a long comment is dropped.
const MOST_WORDS: usize = 64;

/// What the next word belongs to.
enum Expecting {
    Anything,
    /// These words began a command that has not ended.
    End(Vec<String>),
    /// The identifier that follows a vector's value, whose last bit is this.
    Identifier(u8),
}

struct Reader {
    header: Header,
    /// Each channel's VCD identifier. Several channels may share one.
    identifiers: Vec<Vec<u8>>,
    step_nanos: Option<f64>,
    expecting: Expecting,
    now: Option<u64>,
    levels: Option<Mask>,
}

pub(super) fn read(lines: &mut Lines<'_>, recorder: &mut Recorder) -> Result<Header, Error> {
    let mut reader = Reader {
        header: Header::default(),
        identifiers: Vec::new(),
        step_nanos: None,
        expecting: Expecting::Anything,
        now: None,
        levels: None,
    };
    while lines.advance()? {
        let mut words = lines
            .bytes()
            .split(u8::is_ascii_whitespace)
            .filter(|word| !word.is_empty());
        match words.try_for_each(|word| reader.take(word, recorder)) {
            Err(Error::Format(_)) if lines.is_cut() && reader.now.is_some() => break,
            Err(Error::Format(why)) => return Err(lines.error(why)),
            outcome => outcome?,
        }
    }
    if reader.identifiers.is_empty() {
        return Err(Error::format("the VCD declares no signal of one bit"));
    }
    reader.record(recorder)?;
    Ok(reader.header)
}

impl Reader {
    fn take(&mut self, word: &[u8], recorder: &mut Recorder) -> Result<(), Error> {
        let text = || String::from_utf8_lossy(word).into_owned();
        match (&mut self.expecting, word) {
            (Expecting::End(words), _) if word.eq_ignore_ascii_case(b"$end") => {
                let words = std::mem::take(words);
                self.expecting = Expecting::Anything;
                self.declare(&words)?;
            }
            (Expecting::End(words), _) => words.extend((words.len() < MOST_WORDS).then(text)),
            (&mut Expecting::Identifier(value), _) => {
                self.expecting = Expecting::Anything;
                self.set(word, value);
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
                self.record(recorder)?;
                self.now = time;
            }
            // sigrok-cli can put a line like `META samplerate: 1000` first.
            _ if self.identifiers.is_empty() => {}
            (_, [b'b' | b'B' | b'r' | b'R', .., last]) => {
                self.expecting = Expecting::Identifier(*last)
            }
            (
                _,
                [
                    value @ (b'0' | b'1' | b'x' | b'X' | b'z' | b'Z'),
                    identifier @ ..,
                ],
            ) => self.set(identifier, *value),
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
            ["$var", _, "1", identifier, name @ ..] => {
                self.header.add(&name.join(" "))?;
                self.identifiers.push(identifier.as_bytes().to_vec());
            }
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
            ["$comment", .., "at", number, unit] => {
                self.header.sample_hz = hertz(&[*number, unit].concat())
            }
            _ => {}
        }
        Ok(())
    }

    fn set(&mut self, identifier: &[u8], value: u8) {
        // A wire with no value is taken to be pulled up.
        let levels = self.levels.get_or_insert(Mask::MAX);
        for (nth, _) in
            (self.identifiers.iter().enumerate()).filter(|(_, it)| it.iter().eq(identifier))
        {
            *levels = *levels & !(1 << nth) | Mask::from(value != b'0') << nth;
        }
    }

    fn record(&self, recorder: &mut Recorder) -> Result<(), Error> {
        if let Some(levels) = self.levels {
            let step = self
                .step_nanos
                .ok_or_else(|| Error::format("the VCD has no sound $timescale"))?;
            recorder.record(whole_nanos(self.now.unwrap_or(0) as f64 * step), levels)?;
        }
        Ok(())
    }
}
