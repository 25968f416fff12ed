//! The monitor's screen as a PNG file.

use std::path::Path;

use anyhow::Result;
use chip_models::mtv121::{FrameNumber, Picture, Raster};
use monitor_firmware::sim::Monitor;
use mtv_files::file;
use mtv_files::osd::preview::encode_png;

pub(super) const FILE: &str = "osd.png";

/// The test card's squares.
const COLUMNS: usize = 16;
const ROWS: usize = 12;
const BARS: [[u8; 3]; 7] = [
    [200, 200, 200],
    [200, 190, 60],
    [60, 185, 195],
    [70, 175, 80],
    [180, 75, 175],
    [195, 65, 60],
    [60, 80, 195],
];

pub(super) fn save(monitor: &Monitor, path: &Path) -> Result<()> {
    let Some(frame) = monitor.render() else {
        // An EDID can rule out even the generator's rates, and then the tube stays dark.
        let frame = monitor
            .osd_chip()
            .render(&Raster::XGA, FrameNumber::SETTLED);
        let mut dark = frame.over(|_, _| [0; 3]);
        dark.rgb.fill(0);
        return Ok(file::write_whole(path, &encode_png(&dark)?)?);
    };
    let (width, height) = (frame.width(), frame.height());
    let picture = if monitor.sync_chip().self_test().running {
        frame.over(|x, y| cross_hatch(x, y, width, height))
    } else {
        frame.over(|x, y| test_card(x, y, width, height))
    };
    Ok(file::write_whole(
        path,
        &encode_png(&fit_to_tube(picture))?,
    )?)
}

/// The generator's pattern, which has eight squares each way.
fn cross_hatch(x: usize, y: usize, width: usize, height: usize) -> [u8; 3] {
    let is_line = |at: usize, size: usize| at * 8 % size < 8 || at + 1 == size;
    [if is_line(x, width) || is_line(y, height) {
        255
    } else {
        0
    }; 3]
}

/// What the video source sends: a grid, with colour bars above and a grey scale below.
fn test_card(x: usize, y: usize, width: usize, height: usize) -> [u8; 3] {
    let (column, row) = (x * COLUMNS / width, y * ROWS / height);
    let is_inside = (1..COLUMNS - 1).contains(&column);
    if is_inside && row == 0 {
        return BARS[(column - 1) / 2];
    }
    if is_inside && row == ROWS - 1 {
        return [column as u8 * 16; 3];
    }
    let is_line = x * COLUMNS % width < COLUMNS || y * ROWS % height < ROWS;
    let light = (40 * y / height) as u8 + if is_line { 45 } else { 0 };
    [38 + light, 58 + light, 88 + light]
}

/// A line has the same number of dots in every mode, and the tube is 4:3. Each pixel takes the
/// mean of the dots that it covers, so that strokes keep an even weight.
fn fit_to_tube(mut picture: Picture) -> Picture {
    let (from, to) = (picture.width, picture.height * 4 / 3);
    if to <= from {
        return picture;
    }
    let mut rgb = Vec::with_capacity(to * picture.height * 3);
    for line in picture.rgb.chunks(from * 3) {
        for x in 0..to {
            let (left, right) = (x * from / to, ((x + 1) * from - 1) / to);
            let share = ((left + 1) * to - x * from).min(from);
            let mean = |channel: usize| {
                let (first, second) = (line[left * 3 + channel], line[right * 3 + channel]);
                ((first as usize * share + second as usize * (from - share)) / from) as u8
            };
            rgb.extend_from_slice(&[mean(0), mean(1), mean(2)]);
        }
    }
    (picture.width, picture.rgb) = (to, rgb);
    picture
}
