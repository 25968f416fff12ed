//! The video signal that the chip draws into.

use crate::mtv003::Polarity;

/// One direction of a video mode, in pixels or in lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Axis {
    /// The width of the sync pulse.
    pub sync: usize,
    /// From the end of the sync pulse to the picture.
    pub back_porch: usize,
    /// The picture.
    pub active: usize,
    /// The polarity of the sync pulse.
    pub polarity: Polarity,
}

impl Axis {
    /// From the edge that the chip triggers on to the picture. Set to the wrong polarity, it takes
    /// the end of the pulse for its start.
    pub(super) fn lead(self, accepted: Polarity) -> usize {
        self.back_porch
            + if accepted == self.polarity {
                self.sync
            } else {
                0
            }
    }
}

/// A video mode, with the pixel clock on XIN and the syncs on HFLB and VFLB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Raster {
    /// Along a line.
    pub horizontal: Axis,
    /// Down the picture.
    pub vertical: Axis,
}

impl Raster {
    /// 640x480 at 60 Hz.
    pub const VGA: Self = Self::of([96, 48, 640], [2, 33, 480], Polarity::Negative);
    /// 800x600 at 60 Hz.
    pub const SVGA: Self = Self::of([128, 88, 800], [4, 23, 600], Polarity::Positive);
    /// 1024x768 at 60 Hz.
    pub const XGA: Self = Self::of([136, 160, 1024], [6, 29, 768], Polarity::Negative);

    /// A picture that starts at the sync edges themselves, whatever HSP and VSP are.
    #[must_use]
    pub const fn from_sync_edges(width: usize, height: usize) -> Self {
        Self::of([0, 0, width], [0, 0, height], Polarity::Negative)
    }

    const fn of(horizontal: [usize; 3], vertical: [usize; 3], polarity: Polarity) -> Self {
        const fn axis([sync, back_porch, active]: [usize; 3], polarity: Polarity) -> Axis {
            Axis {
                sync,
                back_porch,
                active,
                polarity,
            }
        }
        Self {
            horizontal: axis(horizontal, polarity),
            vertical: axis(vertical, polarity),
        }
    }
}

/// Which frame to draw, counted from the last change of OSDEN. It decides blinking and fading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FrameNumber(pub u32);

impl FrameNumber {
    /// A frame in which any fade is over and blinking characters show.
    pub const SETTLED: Self = Self(64);

    /// The datasheet's "about one second", at 60 Hz.
    const FADE_FRAMES: usize = 60;

    pub(super) fn hides_blinking(self) -> bool {
        self.0 / 32 % 2 == 1
    }

    /// How many of `lines` a fade has passed.
    pub(super) fn faded(self, lines: usize) -> usize {
        lines * (self.0 as usize).min(Self::FADE_FRAMES) / Self::FADE_FRAMES
    }
}
