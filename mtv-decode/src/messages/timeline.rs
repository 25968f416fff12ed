//! The timeline's lines, and folding their repeats.

use std::collections::VecDeque;
use std::fmt;

use serde::Serialize;

/// The most lines that a loop can have and still be folded.
const LONGEST_LOOP: usize = 32;

/// One transfer, in words.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Line {
    /// Since the capture began.
    pub seconds: f64,
    /// The bus, as a place in [`Wiring::buses`](crate::Wiring::buses).
    pub bus: usize,
    /// Such as `MTV121`, `DDC2B` or `I2C`.
    pub protocol: &'static str,
    /// What it means.
    pub text: String,
    /// The 7-bit address on I²C, or the MTV003's register.
    pub address: Option<u8>,
    /// `read` or `write`.
    pub direction: Option<&'static str>,
    /// Every byte after the address.
    #[serde(with = "hex")]
    pub bytes: Vec<u8>,
    /// How many transfers it stands for.
    pub count: u64,
    /// If it stands for repeats of the lines before it: how many lines. It is 0 in the short timeline,
    /// where a line stands for the transfers of one thing that happened.
    pub repeats_last: Option<usize>,
}

impl Line {
    fn is_like(&self, other: &Self) -> bool {
        (self.bus, self.address, &self.bytes, &self.text)
            == (other.bus, other.address, &other.bytes, &other.text)
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:11.6}  {:7} {}",
            self.seconds, self.protocol, self.text
        )?;
        match self.repeats_last {
            None if self.count > 1 => write!(f, " ({} times)", self.count),
            _ => Ok(()),
        }
    }
}

/// Folds a line that repeats into a count, and then a loop of such lines into one more.
pub(crate) struct RepeatFolder<F> {
    print: F,
    current: Option<Line>,
    /// The lines printed since the last fold.
    printed: VecDeque<Line>,
    /// The lengths of the loops that every line since then has fitted.
    lengths: Vec<usize>,
    /// Those lines: the latest, and the number, first time and transfers of all.
    held: VecDeque<Line>,
    all_held: (usize, f64, u64),
}

impl<F: FnMut(&Line)> RepeatFolder<F> {
    pub(crate) fn new(print: F) -> Self {
        Self {
            print,
            current: None,
            printed: VecDeque::new(),
            lengths: Vec::new(),
            held: VecDeque::new(),
            all_held: (0, 0.0, 0),
        }
    }

    pub(crate) fn push(&mut self, line: Line) {
        match &mut self.current {
            Some(current) if current.is_like(&line) => current.count += 1,
            _ => self
                .current
                .replace(line)
                .into_iter()
                .for_each(|done| self.fold(done)),
        }
    }

    pub(crate) fn finish(mut self) {
        self.current
            .take()
            .into_iter()
            .for_each(|last| self.fold(last));
        self.end_loop();
    }

    fn fold(&mut self, line: Line) {
        let mut fitting = self.fitting(&self.lengths, &line);
        if fitting.is_empty() {
            self.end_loop();
            fitting = self.fitting(&Vec::from_iter(1..=self.printed.len()), &line);
            self.all_held = (0, line.seconds, 0);
        }
        if fitting.is_empty() {
            return self.put(line);
        }
        self.lengths = fitting;
        (self.all_held.0, self.all_held.2) = (self.all_held.0 + 1, self.all_held.2 + line.count);
        keep(&mut self.held, line);
    }

    fn fitting(&self, lengths: &[usize], line: &Line) -> Vec<usize> {
        let due =
            |length: usize| &self.printed[self.printed.len() - length + self.all_held.0 % length];
        lengths
            .iter()
            .copied()
            .filter(|&length| due(length).is_like(line))
            .collect()
    }

    fn end_loop(&mut self) {
        let Some(&length) = std::mem::take(&mut self.lengths).first() else {
            return;
        };
        let ((lines, seconds, transfers), mut held) = (
            std::mem::take(&mut self.all_held),
            std::mem::take(&mut self.held),
        );
        let rest = held.split_off(held.len() - lines % length);
        if let Some(last) = held.pop_back() {
            let (times, count) = (
                lines / length,
                transfers - rest.iter().map(|it| it.count).sum::<u64>(),
            );
            let text = format!("the last {length} lines again, {times}× ({count} transfers)");
            let (protocol, bytes, repeats_last) = ("", Vec::new(), Some(length));
            (self.print)(&Line {
                seconds,
                protocol,
                text,
                address: None,
                direction: None,
                bytes,
                count,
                repeats_last,
                ..last
            });
            self.printed.clear();
        }
        rest.into_iter().for_each(|line| self.put(line));
    }

    fn put(&mut self, line: Line) {
        (self.print)(&line);
        keep(&mut self.printed, line);
    }
}

fn keep(lines: &mut VecDeque<Line>, line: Line) {
    if lines.len() == LONGEST_LOOP {
        lines.pop_front();
    }
    lines.push_back(line);
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn folded(letters: &str) -> Vec<Line> {
        let mut lines = Vec::new();
        let mut folder = RepeatFolder::new(|line: &Line| lines.push(line.clone()));
        for text in letters.chars().map(String::from) {
            folder.push(Line {
                seconds: 0.0,
                bus: 0,
                protocol: "",
                text,
                address: None,
                direction: None,
                bytes: Vec::new(),
                count: 1,
                repeats_last: None,
            });
        }
        folder.finish();
        lines
    }

    #[test]
    fn a_polling_loop_is_one_line_more() {
        let lines = folded("xabbbcabbcabcay");
        let texts = Vec::from_iter(lines.iter().map(|line| (line.text.as_str(), line.count)));
        let again = ("the last 3 lines again, 2× (7 transfers)", 7);
        assert_eq!(
            texts,
            [
                ("x", 1),
                ("a", 1),
                ("b", 3),
                ("c", 1),
                again,
                ("a", 1),
                ("y", 1)
            ]
        );
    }

    proptest! {
        #[test]
        fn nothing_is_lost_but_the_counts_inside_a_loop(letters in "[abc]{0,200}") {
            let (lines, mut unfolded) = (folded(&letters), String::new());
            for line in &lines {
                let Some(length) = line.repeats_last else {
                    unfolded += &line.text;
                    continue;
                };
                let times = line.text.split([' ', '×']).nth(5).unwrap().parse().unwrap();
                unfolded += &unfolded[unfolded.len() - length..].repeat(times);
            }
            let mut expected = letters.clone().into_bytes();
            expected.dedup();
            prop_assert_eq!(unfolded.into_bytes(), expected);
            prop_assert_eq!(lines.iter().map(|line| line.count).sum::<u64>(), letters.len() as u64);
        }
    }
}
