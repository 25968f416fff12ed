//! Fonts drawn in text.

use std::collections::HashSet;

use super::{BLANK, Color, FIRST_COLOR_CODE, Font, GLYPH_HEIGHT, GLYPH_WIDTH, Glyph};

const SIGNATURE: &str = "mtv121-font";
const VERSION: u32 = 1;

/// Why a font file was refused.
#[derive(Clone, Debug, PartialEq, Eq, derive_more::Display)]
#[non_exhaustive]
#[display("line {line}: {reason}")]
pub struct FontError {
    /// The line at fault, counted from 1.
    pub line: usize,
    /// What is wrong with it.
    pub reason: String,
}

impl std::error::Error for FontError {}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Bank {
    Standard,
    Color,
}

impl Font {
    /// Reads a font drawn in text.
    ///
    /// ```text
    /// mtv121-font 1
    /// ; A semicolon starts a comment.
    /// glyph 0x01 0x02
    /// ............ ............
    /// ....####.... .....##.....
    /// (18 lines in all)
    /// color-glyph 0xF0
    /// ..RRRRRRRR..
    /// (18 lines in all)
    /// ```
    ///
    /// A heading names one or more codes, in hexadecimal with `0x` or in decimal. Each of the 18
    /// lines under it has a group of 12 dots for each code. `.` is unlit. A lit dot is `#` in a
    /// `glyph`, and one of `RGBCMYW` in a `color-glyph`, whose codes are 0xF0 to 0xFF. Codes that
    /// are left out are blank. Blank lines, letter case and line ends do not matter.
    ///
    /// # Errors
    ///
    /// Names the first line that breaks these rules or draws a code a second time.
    pub fn parse(text: &str) -> Result<Self, FontError> {
        let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n");
        let mut lines = (1..)
            .zip(text.split(['\n', '\r']))
            .map(|(number, line)| (number, line.split(';').next().unwrap_or_default().trim()))
            .filter(|(_, line)| !line.is_empty());
        let (number, first) = lines.next().unwrap_or((1, ""));
        check_signature(first).map_err(at(number))?;

        let mut font = Self::blank();
        let mut drawn = HashSet::new();
        while let Some((number, line)) = lines.next() {
            let (bank, codes) = heading(line).map_err(at(number))?;
            if let Some(code) = codes.iter().find(|&&code| !drawn.insert((bank, code))) {
                return Err(at(number)(format!("code {code:#04X} is drawn twice")));
            }
            let mut glyphs = vec![BLANK; codes.len()];
            for y in 0..GLYPH_HEIGHT {
                let missing = || format!("the file ends after {y} of this glyph's 18 lines");
                let (number, line) = lines.next().ok_or_else(|| at(number)(missing()))?;
                read_dots(line, bank, y, &mut glyphs).map_err(at(number))?;
            }
            for (code, glyph) in codes.into_iter().zip(glyphs) {
                match bank {
                    Bank::Standard => font.standard[usize::from(code)] = glyph,
                    Bank::Color => font.color[usize::from(code - FIRST_COLOR_CODE)] = glyph,
                }
            }
        }
        Ok(font)
    }
}

fn at(line: usize) -> impl Fn(String) -> FontError {
    move |reason| FontError { line, reason }
}

fn check_signature(line: &str) -> Result<(), String> {
    let line = line.to_ascii_lowercase();
    match (line.strip_prefix(SIGNATURE)).and_then(|version| version.trim().parse().ok()) {
        Some(VERSION) => Ok(()),
        Some(newer @ VERSION..) => Err(format!(
            "this font is version {newer}, and this release reads version {VERSION}; upgrade to open it"
        )),
        _ => Err(format!("a font file starts with `{SIGNATURE} {VERSION}`")),
    }
}

fn heading(line: &str) -> Result<(Bank, Vec<u8>), String> {
    let line = line.to_ascii_lowercase();
    let mut words = line.split_whitespace();
    let (bank, lowest) = match words.next() {
        Some("glyph") => (Bank::Standard, 0),
        Some("color-glyph") => (Bank::Color, FIRST_COLOR_CODE),
        _ => {
            return Err("expected `glyph CODE` or `color-glyph CODE`; a glyph has 18 lines".into());
        }
    };
    let code = |word: &str| {
        let number = match word.strip_prefix("0x") {
            Some(digits) => u8::from_str_radix(digits, 16),
            None => word.parse(),
        };
        (number.ok().filter(|&code| code >= lowest))
            .ok_or_else(|| format!("{word:?} is not a code from {lowest:#04X} to 0xFF"))
    };
    let codes = words.map(code).collect::<Result<Vec<_>, _>>()?;
    if codes.is_empty() {
        return Err("the heading names no code".into());
    }
    Ok((bank, codes))
}

fn read_dots(line: &str, bank: Bank, y: usize, glyphs: &mut [Glyph]) -> Result<(), String> {
    let groups: Vec<&str> = line.split_whitespace().collect();
    let is_whole = |group: &&str| group.chars().count() == GLYPH_WIDTH;
    if groups.len() != glyphs.len() || !groups.iter().all(is_whole) {
        return Err(format!(
            "expected line {} of 18, with 12 dots for each code in the heading",
            y + 1
        ));
    }
    for (glyph, group) in glyphs.iter_mut().zip(groups) {
        for (dot, mark) in glyph[y].iter_mut().zip(group.chars()) {
            *dot = match (bank, mark) {
                (_, '.') => Color::Black,
                (Bank::Standard, '#') => Color::White,
                (Bank::Standard, _) => return Err(format!("{mark:?} is not a dot; use . or #")),
                (Bank::Color, _) => Color::from_letter(mark)
                    .filter(|&color| color != Color::Black)
                    .ok_or_else(|| format!("{mark:?} is not a dot; use . or one of RGBCMYW"))?,
            };
        }
    }
    Ok(())
}
