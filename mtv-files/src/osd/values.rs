//! The words and numbers of screen files and flags, checked as they are read so that an error has
//! its line.

use std::fmt;

use mtv121::ui::Key;
use mtv121::{
    Align, Color, ControlPlane, IdleOutputs, Polarity, PwmClock, RowSize, SharedPin, Style,
};
use serde::{Deserialize, Deserializer, de};

use crate::words::{Named, named};

/// A whole number from `MIN` to `MAX` in a file.
#[derive(Clone, Copy, Debug)]
pub(super) struct Within<const MIN: u8, const MAX: u8>(pub(super) u8);

pub(super) type Code = Within<0, 255>;

impl<'de, const MIN: u8, const MAX: u8> Deserialize<'de> for Within<MIN, MAX> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // Only an error from a visitor gets the line of its own element of a list.
        deserializer.deserialize_u8(Limits(MIN, MAX)).map(Self)
    }
}

struct Limits(u8, u8);

impl de::Visitor<'_> for Limits {
    type Value = u8;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a whole number from {} to {}", self.0, self.1)
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<u8, E> {
        let Self(min, max) = self;
        (u8::try_from(number).ok())
            .filter(|number| (min..=max).contains(number))
            .ok_or_else(|| E::custom(format!("{number} is not from {min} to {max}")))
    }
}

/// What fills a cell behind its glyph. Its [names](Named) are `none` and each colour but black.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Background(Option<Color>);

/// The style that the keys `color`, `background` and `blink` describe.
pub fn style(color: Color, background: Option<Background>, blink: bool) -> Style {
    let plain = Style::new(color);
    let filled =
        (background.and_then(|Background(fill)| fill)).map_or(plain, |fill| plain.on(fill));
    if blink { filled.blinking() } else { filled }
}

impl Named for Background {
    const NAMES: &[(&str, Self)] = &[
        ("none", Self(None)),
        ("blue", Self(Some(Color::Blue))),
        ("green", Self(Some(Color::Green))),
        ("cyan", Self(Some(Color::Cyan))),
        ("red", Self(Some(Color::Red))),
        ("magenta", Self(Some(Color::Magenta))),
        ("yellow", Self(Some(Color::Yellow))),
        ("white", Self(Some(Color::White))),
    ];

    fn objection(word: &str) -> Option<&'static str> {
        (word == "black").then_some("the chip has no black background; use a black window instead")
    }
}

named! {
    Color {
        "black" => Self::Black, "blue" => Self::Blue, "green" => Self::Green, "cyan" => Self::Cyan,
        "red" => Self::Red, "magenta" => Self::Magenta, "yellow" => Self::Yellow,
        "white" => Self::White,
    }
    Align { "left" => Self::Left, "center" => Self::Center, "right" => Self::Right }
    RowSize {
        "normal" => Self::Normal, "double-width" => Self::DoubleWidth,
        "double-height" => Self::DoubleHeight, "double" => Self::Double,
    }
    Polarity { "negative" => Self::Negative, "positive" => Self::Positive }
    IdleOutputs { "floating" => Self::HighImpedance, "low" => Self::Low }
    SharedPin { "half-tone" => Self::HalfTone, "pwm-clock" => Self::PwmClock }
    PwmClock { "xin/8" => Self::Div8, "xin/4" => Self::Div4, "xin/2" => Self::Div2, "xin" => Self::Div1 }
    Key {
        "up" => Self::Up, "down" => Self::Down, "left" => Self::Left, "right" => Self::Right,
        "select" => Self::Select, "enter" => Self::Select, "back" => Self::Back,
    }
    ControlPlane { "both" => Self::Both, "address" => Self::Address, "attribute" => Self::Attribute }
}
