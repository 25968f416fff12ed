//! Character maps: the built-in ones, and users' files.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::Path;

use bumpalo::Bump;
use mtv121::{CharMap, GlyphRun};
use serde::Deserialize;
use toml::Spanned;
use unicode_normalization::UnicodeNormalization;

use super::sources::{Source, Sources};
use super::values::Code;
use crate::{Result, words};

/// The colour glyphs of the models' stand-in font.
pub(super) const STAND_IN_COLOR_GLYPHS: (u8, &str) = (0xF0, "🔴🟢🔵🟡🌈🎨🌞🖥⚠ℹ✅❌❤🌡🔒🚩");
pub(super) const STAND_IN_BAR: &[u8] = CharMap::STAND_IN.bar();
/// Eight for each glyph. The driver searches them one by one for each character that it draws.
const MOST_CHARACTERS: usize = 2048;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct MapFile {
    #[serde(rename = "version")]
    _version: Option<i64>,
    blank: Option<Code>,
    replacement: Option<Spanned<char>>,
    #[serde(default)]
    bar: Vec<Code>,
    #[serde(default, alias = "colour_font")]
    color_font: bool,
    glyphs: BTreeMap<Spanned<String>, Runs>,
}

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "expected characters in quotes, or a list of such strings"
)]
enum Runs {
    One(String),
    Several(Vec<String>),
}

impl MapFile {
    fn codes(&self, source: &Source) -> Result<BTreeMap<char, u8>> {
        let mut codes = BTreeMap::new();
        let mut owners = BTreeMap::new();
        for (key, runs) in &self.glyphs {
            let first: u8 = words::number(key.get_ref()).map_err(|why| source.locate(key, why))?;
            let runs = match runs {
                Runs::One(run) => std::slice::from_ref(run),
                Runs::Several(runs) => runs,
            };
            let runs: Vec<_> = runs.iter().map(|run| characters(run)).collect();
            let numbered = (runs.iter()).flat_map(|run| run.chars().zip(usize::from(first)..));
            for (character, code) in numbered.filter(|&(character, _)| character != ' ') {
                let Ok(code) = u8::try_from(code) else {
                    return Err(source.error(key, format!("{character:?} would be past code 255")));
                };
                // A line that is too long was miscounted, and would put wrong glyphs on screen.
                let (owner_first, owner) = *owners.entry(code).or_insert((first, key));
                if owner != key {
                    let why = format!(
                        "this line runs into another at code {code}; check it for extra spaces, or \
                         give characters that share glyphs as a list like [\"ABC\", \"abc\"]"
                    );
                    return Err(source.error(if owner_first < first { owner } else { key }, why));
                }
                // A ROM may hold a character twice.
                let known = codes.entry(character).or_insert(code);
                *known = code.min(*known);
            }
            if codes.len() > MOST_CHARACTERS {
                let why = format!("a map can have at most {MOST_CHARACTERS} characters");
                return Err(source.error(key, why));
            }
        }
        Ok(codes)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Map {
    pub(super) codes: BTreeMap<char, u8>,
    /// `codes`, as the driver takes them.
    runs: Vec<GlyphRun>,
    pub(super) bar: Vec<u8>,
    pub(super) blank: u8,
    replacement: Option<u8>,
    /// Codes 240 to 255 mean the colour glyphs.
    pub(super) color_font: bool,
}

impl Map {
    /// The built-in map called `name`, or else the file at that path from `folder`.
    pub(super) fn find(name: &Path, folder: &Path, sources: &mut Sources) -> Result<Self> {
        Ok(match name.to_string_lossy().to_lowercase().as_str() {
            "ascii" => Self::ascii(),
            "alphanumeric" => Self::of(codes_of(CharMap::ALPHANUMERIC).collect()),
            "stand-in" => Self::stand_in(),
            _ => match sources.read(&folder.join(name)) {
                Ok(source) => Self::parse(&source)?,
                Err(error) if !folder.join(name).exists() => {
                    let hint = "a map is a file, or ascii, alphanumeric or stand-in";
                    return Err(error.reworded(|why| format!("{why}; {hint}")));
                }
                Err(error) => return Err(error),
            },
        })
    }

    pub(super) fn ascii() -> Self {
        Self::of(codes_of(CharMap::ASCII).collect())
    }

    pub(super) fn stand_in() -> Self {
        let (first, characters) = STAND_IN_COLOR_GLYPHS;
        let in_color = characters.chars().zip(first..=u8::MAX);
        Self {
            bar: STAND_IN_BAR.to_vec(),
            color_font: true,
            ..Self::of(codes_of(CharMap::STAND_IN).chain(in_color).collect())
        }
    }

    fn of(codes: BTreeMap<char, u8>) -> Self {
        // The driver searches run by run, so characters in a row share one.
        let pairs: Vec<(char, u8)> = codes.clone().into_iter().collect();
        let in_a_row = |a: &(char, u8), b: &(char, u8)| {
            u32::from(a.0) + 1 == u32::from(b.0) && a.1.checked_add(1) == Some(b.1)
        };
        let runs = (pairs.chunk_by(in_a_row))
            .map(|run| GlyphRun::new(run[0].0, run[0].1..=run[run.len() - 1].1));
        Self {
            runs: runs.collect(),
            codes,
            ..Self::default()
        }
    }

    pub(super) fn parse(source: &Source) -> Result<Self> {
        let file: MapFile = source.parse()?;
        let codes = file.codes(source)?;
        let replacement = file.replacement.map(|character| {
            let code = codes.get(character.get_ref()).copied();
            code.ok_or_else(|| source.error(&character, "the replacement is not under [glyphs]"))
        });
        Ok(Self {
            bar: file.bar.iter().map(|code| code.0).collect(),
            blank: file.blank.map_or(0, |code| code.0),
            replacement: replacement.transpose()?,
            color_font: file.color_font,
            ..Self::of(codes)
        })
    }

    pub(super) fn char_map(&self) -> CharMap<'_> {
        self.char_map_of(&self.runs, &self.bar)
    }

    /// The same, with its tables copied into `arena`.
    pub(super) fn char_map_in<'a>(&self, arena: &'a Bump) -> CharMap<'a> {
        let runs = arena.alloc_slice_copy(&self.runs);
        self.char_map_of(runs, arena.alloc_slice_copy(&self.bar))
    }

    fn char_map_of<'a>(&self, runs: &'a [GlyphRun], bar: &'a [u8]) -> CharMap<'a> {
        let map = CharMap::new(runs).with_bar(bar).with_blank(self.blank);
        self.replacement
            .map_or(map, |code| map.with_replacement(code))
    }
}

/// The characters of `text` that take a cell. An accent may be saved apart from its letter.
#[must_use]
pub fn characters(text: &str) -> Cow<'_, str> {
    match text.is_ascii() {
        true => text.into(),
        false => text.nfc().filter(|&c| !is_selector(c)).collect(),
    }
}

/// Keyboards add a variation selector to some symbols.
fn is_selector(character: char) -> bool {
    matches!(character, '\u{FE0E}' | '\u{FE0F}')
}

/// `character`, or `?` or a space if `map` has neither its glyph nor a replacement.
#[must_use]
pub fn drawable(map: &CharMap<'_>, character: char) -> char {
    let mut choices = [character, '?'].into_iter();
    choices.find(|&c| map.glyph(c).is_ok()).unwrap_or(' ')
}

fn codes_of(map: CharMap<'static>) -> impl Iterator<Item = (char, u8)> {
    let runs = map.runs().iter();
    let space = (' ', map.glyph(' ').unwrap_or(map.blank()));
    runs.flat_map(|run| (run.first()..).zip(run.codes()))
        .chain([space])
}
