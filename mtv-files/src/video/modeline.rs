//! A video mode's timings, as X11 writes them.

use ddc_edid::edid::Polarity;

use crate::ErrorKind::Invalid;
use crate::{Error, Result};

/// The clock, and four edges for each direction.
const FIGURES: usize = 9;

/// Where the picture ends, the sync starts and ends, and the whole ends.
pub(crate) type Edges = [u16; 4];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scan {
    Progressive,
    Interlaced,
    Doubled,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Modeline {
    pub(crate) mhz: f32,
    pub(crate) h: Edges,
    pub(crate) v: Edges,
    pub(crate) polarities: [Polarity; 2],
    pub(crate) scan: Scan,
}

impl Modeline {
    /// Whether `text` is meant as a modeline, even a faulty one, and not as a mode's name.
    pub(crate) fn is_meant(text: &str) -> bool {
        text.split_whitespace()
            .filter(|word| figure(word).is_some())
            .count()
            > 3
    }

    /// Takes it with or without what `cvt`, `xrandr --newmode`, xorg.conf or Xorg's log has around it.
    pub(crate) fn parse(text: &str) -> Result<Self> {
        // Web pages and word processors turn the hyphens of the flags into dashes.
        let text = text.to_lowercase().replace(['–', '—', '−', '‑'], "-");
        let lines = text.lines().filter_map(|line| line.split('#').next());
        let text = Vec::from_iter(lines).join(" ");
        let is_quote = |c| matches!(c, '"' | '\'' | '`' | '“' | '”' | '‘' | '’');
        // A name in quotes may hold anything, so take the part with the most figures.
        let parts = text
            .split(is_quote)
            .map(|part| Vec::from_iter(part.split_whitespace()));
        let count = |words: &Vec<&str>| words.iter().filter_map(|word| figure(word)).count();
        let words = parts.max_by_key(count).unwrap_or_default();
        let words = Vec::from_iter(words.into_iter().skip_while(|word| figure(word).is_none()));
        let figures = Vec::from_iter(words.iter().map_while(|word| figure(word)));
        let rest = &words[figures.len()..];
        let Ok([mhz, edges @ ..]) = <[f32; FIGURES]>::try_from(&figures[..]) else {
            let end = rest
                .first()
                .map(|word| format!(" before {word:?}"))
                .unwrap_or_default();
            bail!(
                Invalid,
                "a modeline has {FIGURES} numbers, the clock in MHz and then four for each \
                 direction, and this has {}{end}",
                figures.len()
            );
        };
        let mut mode = Self {
            mhz,
            h: checked_edges(&edges[..4], "horizontal")?,
            v: checked_edges(&edges[4..], "vertical")?,
            polarities: [Polarity::Negative; 2],
            scan: Scan::Progressive,
        };
        for &flag in rest.iter().take_while(|word| !word.starts_with('(')) {
            match flag {
                "+hsync" => mode.polarities[0] = Polarity::Positive,
                "+vsync" => mode.polarities[1] = Polarity::Positive,
                "-hsync" | "-vsync" => {}
                "interlace" | "interlaced" => mode.scan = Scan::Interlaced,
                "doublescan" => mode.scan = Scan::Doubled,
                _ => bail!(
                    Invalid,
                    "{flag:?} is not one of a modeline's flags that are taken: +hsync, -hsync, \
                     +vsync, -vsync, interlace and doublescan"
                ),
            }
        }
        Ok(mode)
    }

    /// The vertical edges in lines from one V sync to the next.
    pub(crate) fn field(&self) -> Edges {
        self.v.map(|edge| match self.scan {
            Scan::Progressive => edge,
            Scan::Interlaced => edge / 2,
            Scan::Doubled => edge.saturating_mul(2),
        })
    }

    pub(crate) fn field_hz(&self) -> f32 {
        self.mhz * 1e6 / f32::from(self.h[3]) / f32::from(self.field()[3])
    }
}

/// A number, which `cvt` prints with a decimal comma in some locales.
fn figure(word: &str) -> Option<f32> {
    let is_plain = word
        .bytes()
        .all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b','));
    word.replace(',', ".").parse().ok().filter(|_| is_plain)
}

fn checked_edges(figures: &[f32], direction: &str) -> Result<Edges> {
    let edges: Edges = std::array::from_fn(|index| figures[index] as u16);
    let is_sound = edges.map(f32::from) == figures && edges.is_sorted() && edges[0] >= 2;
    is_sound.then_some(edges).ok_or_else(|| {
        let given = Vec::from_iter(figures.iter().map(f32::to_string)).join(" ");
        let message = format!(
            "a modeline's four {direction} numbers are whole and rise from the picture's size to \
             the total, unlike {given}"
        );
        Error::new(Invalid, message)
    })
}
