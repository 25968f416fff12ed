//! A frame of output, and what a monitor makes of it.

use std::ops::Range;

use crate::Level;
use crate::mtv121::Color;

/// The output pins during one pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dot {
    /// ROUT, GOUT and BOUT, or `None` when they float.
    pub color: Option<Color>,
    /// FBKG, or `None` when it floats.
    pub fbkg: Option<Level>,
    /// HTONE, or `None` when its pin carries the PWM clock.
    pub half_tone: Option<Level>,
}

/// What a monitor's video amplifier does with a [`Dot`].
enum Mix {
    Replace(Color),
    HalfTone(Color),
    Add(Color),
}

/// The output pins during each visible pixel of a frame.
#[derive(Clone, PartialEq, Eq, derive_more::Debug)]
#[debug("Frame({width}x{height})")]
pub struct Frame {
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) blanking_level: Level,
    pub(super) dots: Vec<Dot>,
}

impl Frame {
    /// Pixels in a line.
    #[must_use]
    pub fn width(&self) -> usize {
        self.width
    }

    /// Lines.
    #[must_use]
    pub fn height(&self) -> usize {
        self.height
    }

    /// The pins at one pixel.
    ///
    /// # Panics
    ///
    /// Panics outside the frame.
    #[must_use]
    pub fn dot(&self, x: usize, y: usize) -> Dot {
        assert!(
            x < self.width && y < self.height,
            "({x}, {y}) is outside {self:?}"
        );
        self.dots[y * self.width + x]
    }

    /// What a monitor shows when its video at each pixel is `background(x, y)`.
    ///
    /// The monitor is taken to expect the FBKG polarity that the chip is set to. FBKG cuts the video
    /// off. Otherwise half tone mixes the video and the chip's colour equally, and without that the
    /// two are added.
    #[must_use]
    pub fn over(&self, mut background: impl FnMut(usize, usize) -> [u8; 3]) -> Picture {
        let mut rgb = Vec::with_capacity(self.dots.len() * 3);
        for (index, &dot) in self.dots.iter().enumerate() {
            let video = background(index % self.width, index / self.width);
            let (color, blend): (_, fn(u8, u8) -> u8) = match self.mix(dot) {
                Mix::Replace(color) => (color, |osd, _| osd),
                Mix::HalfTone(color) => (color, u8::midpoint),
                Mix::Add(color) => (color, u8::saturating_add),
            };
            rgb.extend((color.rgb().into_iter().zip(video)).map(|(osd, video)| blend(osd, video)));
        }
        Picture {
            width: self.width,
            height: self.height,
            rgb,
        }
    }

    /// Part of the frame as lines of text, for a test to compare.
    ///
    /// A dot is its colour's [letter](Color::letter): a capital where FBKG cuts the video off, and a
    /// small one where the video shows through. Untouched video is `.`.
    ///
    /// # Panics
    ///
    /// Panics if the part is outside the frame.
    #[must_use]
    pub fn to_text(&self, x: Range<usize>, y: Range<usize>) -> Vec<String> {
        let mark = |dot| match self.mix(dot) {
            Mix::Replace(color) => color.letter(),
            Mix::Add(Color::Black) => '.',
            Mix::HalfTone(color) | Mix::Add(color) => color.letter().to_ascii_lowercase(),
        };
        y.map(|y| x.clone().map(|x| mark(self.dot(x, y))).collect())
            .collect()
    }

    fn mix(&self, dot: Dot) -> Mix {
        let color = dot.color.unwrap_or_default();
        if dot.fbkg == Some(self.blanking_level) {
            Mix::Replace(color)
        } else if dot.half_tone == Some(Level::High) {
            Mix::HalfTone(color)
        } else {
            Mix::Add(color)
        }
    }
}

/// An image with 8 bits a channel.
#[derive(Clone, PartialEq, Eq, derive_more::Debug)]
#[non_exhaustive]
#[debug("Picture({width}x{height})")]
pub struct Picture {
    /// Pixels in a line.
    pub width: usize,
    /// Lines.
    pub height: usize,
    /// Red, green and blue for each pixel, from the top left.
    pub rgb: Vec<u8>,
}
