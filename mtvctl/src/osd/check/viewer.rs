//! Asking the user what the screen shows. No question names the colours or the text that were sent.

use std::fmt;
use std::io::{self, IsTerminal};

use chip_models::mtv121::Font;
use mtv_files::words::{self, Word};
use mtv121::Color;

use crate::osd::simulated;
use crate::osd::terminal::{self, View};
use crate::ui;

/// A script that keeps giving a wrong answer must not be asked for ever.
const ATTEMPTS: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Sight {
    /// The shapes that were asked about, from the left.
    Colors(Vec<Color>),
    Other,
    Nothing,
}

impl Sight {
    fn parse(answer: &str) -> Option<Self> {
        let answer = answer.to_lowercase();
        let words = answer.split(|c: char| !c.is_alphabetic());
        match Vec::from_iter(words.filter(|word| !["", "and"].contains(word)))[..] {
            [] => None,
            ["none" | "nothing" | "no" | "n"] => Some(Self::Nothing),
            ["other"] => Some(Self::Other),
            ref names => {
                let colors = names.iter().map(|name| words::parse(name).ok());
                colors.collect::<Option<_>>().map(Self::Colors)
            }
        }
    }
}

impl fmt::Display for Sight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Colors(colors) => {
                let names = colors.iter().map(|&color| Word(color).to_string());
                f.write_str(&Vec::from_iter(names).join(", "))
            }
            Self::Other => f.write_str("something else"),
            Self::Nothing => f.write_str("nothing"),
        }
    }
}

/// Each question gives `None` if it got no answer that makes sense.
pub(super) struct Viewer(simulated::Chip);

impl Viewer {
    pub(super) fn of(model: simulated::Chip) -> Self {
        Self(model)
    }

    pub(super) fn colors(&self, shapes: &str) -> Option<Sight> {
        self.draw_model();
        let question = format!(
            "If you see {shapes}, type their colours from the left, like `white yellow`.\n\
             If you see something else, type `other`, and if nothing, `none`:"
        );
        ask(&question, Sight::parse)
    }

    pub(super) fn words(&self) -> Option<String> {
        self.draw_model();
        let question = "If a line reads as a word and a number, type it, with its capitals. If not, \
                        type `none`:";
        ask(question, |answer| {
            (!answer.is_empty()).then(|| answer.to_owned())
        })
    }

    fn draw_model(&self) {
        if let Some(chip) = self.0.as_ref().filter(|_| io::stderr().is_terminal()) {
            let lines = terminal::framed(chip.cells(), terminal::VIDEO, Font::stand_in_character);
            // The question that follows is on stderr too, so there is nowhere to report a failure.
            let _ = View::default().show(lines);
        }
    }
}

pub(super) fn is_rest_empty() -> Option<bool> {
    let question = "Is the blue panel plain above the text, with no marks? [y/n]";
    ask(question, |answer| match answer.to_lowercase().as_str() {
        "y" | "yes" => Some(true),
        "n" | "no" => Some(false),
        _ => None,
    })
}

fn ask<T>(question: &str, parse: impl Fn(&str) -> Option<T>) -> Option<T> {
    let mut answers = (0..ATTEMPTS).map_while(|_| ui::answer_to(question).ok()?);
    answers.find_map(|answer| parse(&answer))
}
