//! A video mode's timings, as X11 writes them.

use mtv121::Polarity;

/// Past the reach of the chip's delays, and it keeps a preview's size within reason.
const LONGEST_AXIS: u16 = 4096;

/// Where the picture ends, the sync starts and ends, and the whole ends.
pub(super) type Edges = [u16; 4];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scan {
    Progressive,
    Interlaced,
    Doubled,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Modeline {
    pub(super) mhz: f32,
    pub(super) h: Edges,
    pub(super) v: Edges,
    pub(super) polarities: [Polarity; 2],
    pub(super) scan: Scan,
}

impl Modeline {
    /// In lower case, with or without the keyword and name that `cvt` prints before it.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let words: Vec<_> = text.rsplit('"').next()?.split_whitespace().collect();
        let ([clock, numbers @ ..], flags) = words.split_first_chunk::<9>()?;
        let numbers = numbers.iter().map(|word| word.parse::<u16>().ok());
        let numbers: Vec<u16> = numbers.collect::<Option<_>>()?;
        let mut mode = Self {
            mhz: clock.parse().ok()?,
            h: *numbers.first_chunk()?,
            v: *numbers.last_chunk()?,
            polarities: [Polarity::Negative; 2],
            scan: Scan::Progressive,
        };
        for &flag in flags {
            match flag {
                "+hsync" => mode.polarities[0] = Polarity::Positive,
                "+vsync" => mode.polarities[1] = Polarity::Positive,
                "-hsync" | "-vsync" => {}
                "interlace" => mode.scan = Scan::Interlaced,
                "doublescan" => mode.scan = Scan::Doubled,
                _ => return None,
            }
        }
        let is_sound = |edges: Edges| {
            edges.is_sorted() && (2..=LONGEST_AXIS).contains(&edges[0]) && edges[3] <= LONGEST_AXIS
        };
        (is_sound(mode.h) && is_sound(mode.v)).then_some(mode)
    }

    pub(super) fn suits_xin(&self) -> bool {
        (6.0..=96.0).contains(&self.mhz)
    }

    /// The vertical edges as the chip counts them: in lines from one V sync to the next.
    pub(super) fn field(&self) -> Edges {
        self.v.map(|edge| match self.scan {
            Scan::Progressive => edge,
            Scan::Interlaced => edge / 2,
            Scan::Doubled => edge * 2,
        })
    }

    pub(super) fn field_hz(&self) -> f32 {
        self.mhz * 1e6 / f32::from(self.h[3]) / f32::from(self.field()[3])
    }
}
