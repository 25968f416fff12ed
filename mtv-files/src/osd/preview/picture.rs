//! A picture of what a simulated MTV121 shows.

use chip_models::mtv003::Polarity;
use chip_models::mtv121::{Axis, FrameNumber, Mtv121Model, Picture, Raster};

use crate::osd::Mode;
use crate::{Error, ErrorKind, Result};

type Rgb = [f32; 3];

const SKY: [Rgb; 3] = [
    [24.0, 32.0, 78.0],
    [116.0, 72.0, 128.0],
    [250.0, 168.0, 104.0],
];
const SUN: Rgb = [255.0, 232.0, 176.0];
const HORIZON: f32 = 0.74;
/// From the nearest: the height at which each ridge lies, how much it undulates, and its colour.
const RIDGES: [(f32, f32, Rgb); 3] = [
    (0.90, 2.3, [20.0, 22.0, 44.0]),
    (0.81, 4.1, [48.0, 40.0, 76.0]),
    (0.72, 6.7, [96.0, 64.0, 104.0]),
];

/// What a preview is drawn over: VGA, if there is no mode.
pub(super) fn raster(mode: Option<Mode>) -> Raster {
    let axis = |sync: u16, start: u16, active: u16, polarity| Axis {
        sync: sync.into(),
        back_porch: (start - sync).into(),
        active: active.into(),
        polarity: match polarity {
            mtv121::Polarity::Negative => Polarity::Negative,
            mtv121::Polarity::Positive => Polarity::Positive,
        },
    };
    mode.map_or(Raster::VGA, |mode| {
        let (timing, [h_sync, v_sync]) = (mode.timing, mode.sync_widths);
        Raster {
            horizontal: axis(h_sync, timing.h_start, timing.h_active, mode.hsync),
            vertical: axis(v_sync, timing.v_start, timing.v_active, mode.vsync),
        }
    })
}

/// The chip's settled picture over [`backdrop`], as a PNG file.
pub(super) fn png(chip: &Mtv121Model, raster: &Raster) -> Result<Vec<u8>> {
    let frame = chip.render(raster, FrameNumber::SETTLED);
    let (width, height) = (frame.width() as f32, frame.height() as f32);
    encode_png(&frame.over(|x, y| backdrop(x as f32 / height, y as f32 / height, width / height)))
}

/// `picture` as a PNG file.
///
/// # Errors
/// It is empty, or its size does not match its pixels.
pub fn encode_png(picture: &Picture) -> Result<Vec<u8>> {
    write_png(picture).map_err(|why| Error::new(ErrorKind::Invalid, why))
}

fn write_png(picture: &Picture) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    let mut file = Vec::new();
    let (width, height) = (picture.width.try_into()?, picture.height.try_into()?);
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&picture.rgb)?;
    writer.finish()?;
    Ok(file)
}

/// Hills at dusk, in units of the picture's height. It has light and dark parts, so that a preview
/// shows whether text is readable on both.
fn backdrop(x: f32, y: f32, width: f32) -> [u8; 3] {
    let ridge = RIDGES.iter().find(|(level, pace, _)| {
        y > level + 0.035 * (x * pace + pace).sin() + 0.012 * (x * pace * 2.7).sin()
    });
    let color = ridge.map_or_else(|| sky(x - 0.8 * width, y), |&(.., color)| color);
    color.map(|channel| channel as u8)
}

fn sky(from_sun: f32, y: f32) -> Rgb {
    let height = 2.0 * y / HORIZON;
    let air = blend(blend(SKY[0], SKY[1], height), SKY[2], height - 1.0);
    let inside_sun = 0.07 - from_sun.hypot(y - 0.66);
    blend(air, SUN, inside_sun * 400.0)
}

fn blend(from: Rgb, to: Rgb, part: f32) -> Rgb {
    let part = part.clamp(0.0, 1.0);
    [0, 1, 2].map(|channel| from[channel] + (to[channel] - from[channel]) * part)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_modeline_is_drawn_with_its_own_timing() {
        let line =
            "Modeline \"800x600_60\"  40.00  800 840 968 1056  600 601 605 628 +HSync +VSync";
        assert_eq!(raster(line.parse().ok()), Raster::SVGA);
    }
}
