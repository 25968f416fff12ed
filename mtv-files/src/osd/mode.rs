//! The video mode that a screen is centred in and previewed over.

use std::str::FromStr;

use mtv121::{Geometry, Polarity, VideoTiming};

use crate::ErrorKind::Invalid;
use crate::video::{self, ModeName, Modeline};
use crate::{Error, Result};

/// Past the reach of the chip's delays, and it keeps a preview's size within reason.
const LONGEST_AXIS: u16 = 4096;

/// A video mode, parsed from a name such as `800x600@75` or `240p`, or from an X modeline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(try_from = "String")]
pub struct Mode {
    pub(super) timing: VideoTiming,
    pub(super) sync_widths: [u16; 2],
    pub(super) centered: Geometry,
    pub(super) hsync: Polarity,
    pub(super) vsync: Polarity,
}

impl FromStr for Mode {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let suits_xin = |mode: &Modeline| (6.0..=96.0).contains(&mode.mhz);
        let mode =
            match (Modeline::is_meant(text), ModeName::parse(text)) {
                (true, _) => Some(Modeline::parse(text).map_err(|error| {
                    error.reworded(|why| format!("{text:?} is not a mode: {why}"))
                })?),
                // Reduced blanking is chosen unasked where nothing else is slow enough for the chip.
                (_, Some(name)) => {
                    (video::candidates(name).into_iter()).min_by_key(|mode| !suits_xin(mode))
                }
                _ => video::alias(text),
            };
        let Some(mode) = mode else {
            bail!(
                Invalid,
                "{text:?} is not a mode; give a VESA mode like 800x600@75, or 240p, 288p, 480i or \
                 576i, or a modeline like \"25.175 640 656 752 800 480 490 492 525 -hsync -vsync\""
            );
        };
        if !suits_xin(&mode) {
            let mhz = mode.mhz;
            bail!(
                Invalid,
                "the chip takes a pixel clock of 6 to 96 MHz, not {mhz}; choose a slower mode, such \
                 as 640x480, or give a modeline for a divided clock"
            );
        }
        ensure!(
            mode.h[3].max(mode.v[3]) <= LONGEST_AXIS,
            Invalid,
            "{text:?} is not a mode for the chip: its totals go up to {LONGEST_AXIS}"
        );
        let (h, v) = (mode.h, mode.field());
        let [hsync, vsync] = mode.polarities.map(|polarity| match polarity {
            ddc_edid::edid::Polarity::Negative => Polarity::Negative,
            ddc_edid::edid::Polarity::Positive => Polarity::Positive,
        });
        let timing = VideoTiming {
            h_total: h[3],
            h_start: h[3] - h[1],
            h_active: h[0],
            v_start: v[3] - v[1],
            v_active: v[0],
        };
        // In a picture that is too small, the display starts at the top left and is cut off. Each
        // margin is one step of the chip's delay.
        let enlarged = VideoTiming {
            h_active: h[0].max(Geometry::DEFAULT.width() + 6),
            v_active: v[0].max(Geometry::DEFAULT.height() + 4),
            ..timing
        };
        let centered = Geometry::centered(timing).or(Geometry::centered(enlarged));
        Ok(Self {
            timing,
            sync_widths: [h[2] - h[1], v[2] - v[1]],
            centered: centered?,
            hsync,
            vsync,
        })
    }
}

impl TryFrom<String> for Mode {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mode(text: &str) -> Mode {
        text.parse().unwrap_or_else(|why| panic!("{text}: {why}"))
    }

    #[test]
    fn a_name_is_its_standard_timing() {
        for (name, modeline) in [
            ("640x480", "25.175 640 656 752 800 480 490 492 525"),
            ("640x480@59.94Hz", "25.175 640 656 752 800 480 490 492 525"),
            (
                "800×600",
                "40 800 840 968 1056 600 601 605 628 +hsync +vsync",
            ),
            ("1024X768@60", "65 1024 1048 1184 1344 768 771 777 806"),
            (
                "1280x720",
                "74.25 1280 1390 1430 1650 720 725 730 750 +hsync +vsync",
            ),
            (
                "1280x800",
                "83.5 1280 1352 1480 1680 800 803 809 831 +vsync",
            ),
            (
                "1366x768",
                "85.5 1366 1436 1579 1792 768 771 774 798 +hsync +vsync",
            ),
            (
                "800x600@75",
                "49.5 800 816 896 1056 600 601 604 625 +hsync +vsync",
            ),
            (
                "800x600@120",
                "73.25 800 848 880 960 600 603 607 636 +hsync",
            ),
            (
                "1280x800@60 RB",
                "71 1280 1328 1360 1440 800 803 809 823 +hsync",
            ),
            (
                "1440x900",
                "88.75 1440 1488 1520 1600 900 903 909 926 +hsync",
            ),
            (
                "1024x768i@43",
                "44.9 1024 1032 1208 1264 384 384 388 408 +hsync +vsync",
            ),
            ("PAL", "13.5 720 732 795 864 288 290 293 312"),
            ("720x480i@60", "13.5 720 739 801 858 240 244 247 262"),
        ] {
            assert_eq!(mode(name), mode(modeline), "{name}");
        }
    }

    #[test]
    fn every_name_that_sync_status_prints_is_taken_or_is_too_fast() {
        let mut taken = 0;
        for known in mtv003::VideoMode::all() {
            match known.to_string().parse::<Mode>() {
                Ok(mode) => {
                    assert_eq!(mode.timing.h_active, known.width());
                    taken += 1;
                }
                Err(why) => assert!(why.to_string().contains("6 to 96 MHz"), "{known}: {why}"),
            }
        }
        assert!(taken >= 29, "{taken}");
    }

    #[test]
    fn a_mode_that_cannot_work_is_refused() {
        for (text, reason) in [
            ("1920x1080", "6 to 96 MHz"),
            ("1280x1024", "not 108"),
            ("800x600@65", "is not a mode"),
            ("40 800 700 968 1056 600 601 605 628", "is not a mode"),
        ] {
            let error = text.parse::<Mode>().unwrap_err().to_string();
            assert!(error.contains(reason), "{text}: {error}");
        }
    }
}
