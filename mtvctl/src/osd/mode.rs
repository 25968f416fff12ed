//! The video mode that a screen is centred in and previewed over.

use std::str::FromStr;

use chip_models::mtv003::Polarity as SyncPolarity;
use chip_models::mtv121::{Axis, Raster};
use mtv121::{Geometry, Polarity, VideoTiming};

/// VESA DMT timings at 60 Hz. The larger modes need more than the chip's 96 MHz.
const NAMED: [(&str, &str); 6] = [
    (
        "640x480",
        "25.175 640 656 752 800 480 490 492 525 -hsync -vsync",
    ),
    (
        "800x600",
        "40 800 840 968 1056 600 601 605 628 +hsync +vsync",
    ),
    (
        "1024x768",
        "65 1024 1048 1184 1344 768 771 777 806 -hsync -vsync",
    ),
    (
        "1280x720",
        "74.25 1280 1390 1430 1650 720 725 730 750 +hsync +vsync",
    ),
    (
        "1280x800",
        "83.5 1280 1352 1480 1680 800 803 809 831 -hsync +vsync",
    ),
    (
        "1366x768",
        "85.5 1366 1436 1579 1792 768 771 774 798 +hsync +vsync",
    ),
];

const XIN_MHZ: std::ops::RangeInclusive<f32> = 6.0..=96.0;
/// Past the reach of the chip's delays, and it keeps a preview's size within reason.
const LONGEST_AXIS: u16 = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Mode {
    pub(super) raster: Raster,
    pub(super) centered: Geometry,
    pub(super) hsync: Polarity,
    pub(super) vsync: Polarity,
    /// Double width needs an even number of clocks in a line.
    pub(super) allows_double_width: bool,
}

impl FromStr for Mode {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let lower = text.trim().to_lowercase();
        // `mtvctl sync status` puts the rate after a mode's name.
        let size = lower.trim_end_matches("@60").replace('×', "x");
        let named = NAMED.iter().find(|(name, _)| *name == size);
        let modeline = named.map_or(lower.as_str(), |(_, modeline)| modeline);
        let (mhz, h, v, [hsync, vsync]) = split(modeline).ok_or_else(|| {
            let (names, example) = (NAMED.map(|(name, _)| name).join(", "), NAMED[0].1);
            format!("{text:?} is not a mode; give one of {names}, or a modeline like \"{example}\"")
        })?;
        if !XIN_MHZ.contains(&mhz) {
            return Err(format!(
                "the chip takes a pixel clock of 6 to 96 MHz, not {mhz}"
            ));
        }
        let mode = VideoTiming {
            h_total: h[3],
            h_start: h[3] - h[1],
            h_active: h[0],
            v_start: v[3] - v[1],
            v_active: v[0],
        };
        Ok(Self {
            raster: Raster {
                horizontal: axis(h, hsync),
                vertical: axis(v, vsync),
            },
            centered: Geometry::centered(mode).map_err(|error| error.to_string())?,
            hsync,
            vsync,
            allows_double_width: mode.h_total.is_multiple_of(2),
        })
    }
}

impl TryFrom<String> for Mode {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

/// Where the picture ends, the sync starts and ends, and the whole ends.
type Edges = [u16; 4];

/// An X11 modeline, with or without the keyword and name that `cvt` prints before it.
fn split(modeline: &str) -> Option<(f32, Edges, Edges, [Polarity; 2])> {
    let timings = modeline.rsplit('"').next()?;
    let words: Vec<_> = timings.split_whitespace().collect();
    let ([clock, numbers @ ..], flags) = words.split_first_chunk::<9>()?;
    let numbers: Vec<u16> = numbers
        .iter()
        .map(|word| word.parse().ok())
        .collect::<Option<_>>()?;
    let (h, v): (Edges, Edges) = (*numbers.first_chunk()?, *numbers.last_chunk()?);
    let mut polarities = [Polarity::Negative; 2];
    for &flag in flags {
        match flag {
            "+hsync" => polarities[0] = Polarity::Positive,
            "+vsync" => polarities[1] = Polarity::Positive,
            "-hsync" | "-vsync" => {}
            _ => return None,
        }
    }
    let sound = |edges: Edges| edges.is_sorted() && edges[3] <= LONGEST_AXIS;
    (sound(h) && sound(v)).then_some((clock.parse().ok()?, h, v, polarities))
}

fn axis(edges: Edges, polarity: Polarity) -> Axis {
    let [active, sync_start, sync_end, total] = edges.map(usize::from);
    Axis {
        sync: sync_end - sync_start,
        back_porch: total - sync_end,
        active,
        polarity: match polarity {
            Polarity::Negative => SyncPolarity::Negative,
            Polarity::Positive => SyncPolarity::Positive,
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_named_modes_are_what_they_are_called() {
        for (name, _) in NAMED {
            let raster = name.parse::<Mode>().unwrap().raster;
            assert_eq!(
                format!("{}x{}", raster.horizontal.active, raster.vertical.active),
                name
            );
        }
        let rasters =
            ["640x480@60", "800×600", "1024X768"].map(|name| name.parse::<Mode>().unwrap().raster);
        assert_eq!(rasters, [Raster::VGA, Raster::SVGA, Raster::XGA]);
    }

    #[test]
    fn a_whole_modeline_is_taken() {
        let line =
            "Modeline \"800x600_60\"  40.00  800 840 968 1056  600 601 605 628 +HSync +VSync";
        assert_eq!(line.parse::<Mode>(), "800x600".parse());
    }

    #[test]
    fn a_mode_that_cannot_work_is_refused() {
        for (text, reason) in [
            ("1920x1080", "is not a mode"),
            ("800x600@75", "is not a mode"),
            ("40 800 700 968 1056 600 601 605 628", "is not a mode"),
            (
                "40 800 840 968 1056 600 601 605 628 interlace",
                "is not a mode",
            ),
            ("108 1280 1328 1440 1688 1024 1025 1028 1066", "6 to 96 MHz"),
            ("12 320 328 376 400 240 245 246 262", "does not fit"),
        ] {
            let error = text.parse::<Mode>().unwrap_err();
            assert!(error.contains(reason), "{text}: {error}");
        }
    }
}
