//! A screen file from what a chip holds.

use chip_models::mtv003::Polarity;
use chip_models::mtv121::{Axis, Raster, Registers};
use mtv121::control_column::{
    CHAR_HEIGHT, COLORS, FONT, HORIZONTAL_DELAY, PINS, ROW_SPACING, SHADOW_HEIGHTS, SHADOW_WIDTHS,
    SWITCHES, VERTICAL_DELAY,
};
use mtv121::{Color, PwmClock, RowSize};

use mtv_files::Result;
use mtv_files::osd::Panel;
use mtv_files::words::Named;

const WHITE_ON_NOTHING: u8 = 0x07;
/// HSP and VSP.
const POSITIVE_SYNCS: u8 = 0x0C;

/// What a chip holds after it is shown an empty screen file.
pub(super) fn blank() -> Result<Registers> {
    Ok(Panel::parse(b"version = 1", None)?
        .design()
        .on_model()?
        .registers())
}

pub(super) fn text(registers: &Registers) -> String {
    let mut lines =
        vec!["# Text is given as if the font were in ASCII order.\nversion = 1".to_owned()];
    lines.extend([frame(&registers.control), "\n[rows]".to_owned()]);
    let sizes = (0..)
        .zip(registers.row_control)
        .filter(|&(_, size)| size & 3 != 0);
    lines.extend(
        sizes.map(|(row, size)| format!("{row} = {:?}", RowSize::NAMES[usize::from(size & 3)].0)),
    );
    lines.extend((0..4).filter_map(|nth| window(&registers.control, nth)));
    lines.extend((0..registers.codes.len()).flat_map(|row| texts(registers, row)));
    lines.join("\n") + "\n"
}

/// The preview of that file, as a PNG.
pub(super) fn picture(registers: &Registers) -> Result<Vec<u8>> {
    let file = text(registers);
    let mut raster = Raster::VGA;
    let design = Panel::parse(file.as_bytes(), None)?.design().clone();
    let place = design.config().geometry();
    let tall_rows = registers
        .row_control
        .iter()
        .filter(|&size| size & 2 != 0)
        .count() as u16;
    let height = place.height() + tall_rows * u16::from(place.char_height.lines());
    let is_inside = |axis: Axis, start: u16, size: u16| {
        let first = axis.sync + axis.back_porch;
        first <= start.into() && usize::from(start + size) <= first + axis.active
    };
    // The capture does not say what the video mode was.
    let around = |start: u16, size: u16| Axis {
        sync: 0,
        back_porch: start.saturating_sub(32).into(),
        active: usize::from(size + 64),
        polarity: Polarity::Negative,
    };
    if !is_inside(Raster::VGA.horizontal, place.left(), place.width())
        || !is_inside(Raster::VGA.vertical, place.top(), height)
        || registers.control[PINS] & POSITIVE_SYNCS != 0
    {
        raster = Raster {
            horizontal: around(place.left(), place.width()),
            vertical: around(place.top(), height),
        };
    }
    design.png(design.on_model()?, &raster)
}

fn color(bits: u8) -> &'static str {
    Color::NAMES[usize::from(bits & 7)].0
}

/// The `[frame]` table, from row 15.
fn frame(control: &[u8; 32]) -> String {
    let (down, across) = (control[VERTICAL_DELAY], control[HORIZONTAL_DELAY]);
    let (height, spacing) = (control[CHAR_HEIGHT], control[ROW_SPACING]);
    let (display, pins) = (control[SWITCHES], control[PINS]);
    let (shadows, font) = (control[COLORS], control[FONT]);
    let height = 18 * (height >> 5 & 3).max(1) + (height & 0x1F).min(17);
    let edge = ["none", "none", "border", "shadow"][usize::from(display >> 5 & 3)];
    let either = |bit: u8, names: [&'static str; 2]| names[usize::from(pins & bit != 0)];
    let [fbkg, hsync, vsync] = [0x40, 0x08, 0x04].map(|bit| either(bit, ["negative", "positive"]));
    let (idle, shared) = (
        either(0x80, ["floating", "low"]),
        either(0x20, ["half-tone", "pwm-clock"]),
    );
    let [see_through, blank_video, fade] = [0x01, 0x08, 0x10].map(|bit| display & bit != 0);
    let (is_wide, color_font, spacing) = (pins & 0x10 != 0, font & 1 != 0, spacing & 0x1F);
    let (edge_color, shadow_color) = (color(shadows), color(shadows >> 4));
    let clock = PwmClock::NAMES[usize::from(pins & 3)].0;
    format!(
        "\n[frame]\nhorizontal_delay = {across}\nvertical_delay = {down}\nchar_height = {height}\n\
         row_spacing = {spacing}\ndouble_width = {is_wide}\nedge = {edge:?}\nedge_color = {edge_color:?}\n\
         window_shadow_color = {shadow_color:?}\nsee_through = {see_through}\nblank_video = {blank_video}\n\
         fade = {fade}\ncolor_font = {color_font}\nhsync = {hsync:?}\nvsync = {vsync:?}\nfbkg = {fbkg:?}\n\
         idle_outputs = {idle:?}\nshared_pin = {shared:?}\npwm_clock = {clock:?}"
    )
}

fn window(control: &[u8; 32], nth: usize) -> Option<String> {
    let [rows, start, end] = std::array::from_fn(|offset| control[3 * nth + offset]);
    let (row, col) = (rows >> 4, start >> 3);
    let height = (rows & 0x0F).min(14).checked_sub(row)? + 1;
    let width = (end >> 3).min(29).checked_sub(col)? + 1;
    let sizes =
        [SHADOW_WIDTHS, SHADOW_HEIGHTS].map(|column| 2 + 2 * (control[column] >> (2 * nth) & 3));
    let shadow = if start & 1 != 0 {
        format!("\nshadow = {sizes:?}")
    } else {
        String::new()
    };
    let (number, color) = (nth + 1, color(end));
    (start & 4 != 0).then(|| {
        format!("\n[[window]]\nnumber = {number}\nrow = {row}\ncol = {col}\nwidth = {width}\nheight = {height}\ncolor = {color:?}{shadow}")
    })
}

/// One for each run of cells that look alike.
fn texts(registers: &Registers, row: usize) -> Vec<String> {
    let attributes = registers.attributes[row].map(|bits| bits & 0x7F);
    let cells = Vec::from_iter(registers.codes[row].into_iter().zip(attributes).enumerate());
    let is_wide = registers.row_control[row] & 1 != 0;
    let kind = |(code, attribute): (u8, u8)| {
        (
            attribute,
            is_wide || (b' '..=b'~').contains(&code),
            (code, attribute) == (0, WHITE_ON_NOTHING),
        )
    };
    let runs = cells
        .chunk_by(|a, b| kind(a.1) == kind(b.1))
        .filter_map(|run| {
            let (col, (attribute, is_ascii, is_empty)) = (run[0].0, kind(run[0].1));
            let codes = Vec::from_iter(run.iter().map(|(_, (code, _))| *code));
            let content = match (is_wide, is_ascii) {
                (true, _) => format!("codes = {codes:?}\nevery_column = true"),
                (false, true) => format!(
                    "text = {}",
                    toml::Value::from(String::from_utf8_lossy(&codes).as_ref())
                ),
                (false, false) => format!("codes = {codes:?}"),
            };
            let mut item = format!(
                "\n[[text]]\nrow = {row}\ncol = {col}\n{content}\ncolor = {:?}",
                color(attribute)
            );
            if attribute >> 4 != 0 {
                item += &format!("\nbackground = {:?}", color(attribute >> 4));
            }
            if attribute & 0x08 != 0 {
                item += "\nblink = true";
            }
            (!is_empty).then_some(item)
        });
    runs.collect()
}
