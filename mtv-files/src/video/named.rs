//! Video modes by name.

use ddc_edid::edid::Polarity;
use display_types::SyncDefinition;
use display_types::cea861::dmt_to_mode;

use super::{ModeName, Modeline, Scan};

const LAST_DMT_ID: u8 = 0x58;

/// The modes that VESA's table lacks: VGA's own, then television's as CTA-861 has them, the same with
/// square pixels, and a common arcade board's. Each has its other names first.
const OTHERS: &str = "\
    : 28.322 720 738 846 900 400 412 414 449 +vsync
    : 25.175 640 656 752 800 400 412 414 449 +vsync
    : 25.175 640 656 752 800 350 387 389 449 +hsync
    480i ntsc : 13.5 720 739 801 858 480 488 494 525 interlace
    576i pal : 13.5 720 732 795 864 576 580 586 625 interlace
    240p 15khz : 13.5 720 739 801 858 240 244 247 262
    288p : 13.5 720 732 795 864 288 290 293 312
    480p : 27 720 736 798 858 480 489 495 525
    576p : 27 720 732 796 864 576 581 586 625
    720p : 74.25 1280 1390 1430 1650 720 725 730 750 +hsync +vsync
    : 74.25 1280 1720 1760 1980 720 725 730 750 +hsync +vsync
    1080i : 74.25 1920 2008 2052 2200 1080 1084 1094 1125 +hsync +vsync interlace
    : 74.25 1920 2448 2492 2640 1080 1084 1094 1125 +hsync +vsync interlace
    1080p : 148.5 1920 2008 2052 2200 1080 1084 1089 1125 +hsync +vsync
    : 148.5 1920 2448 2492 2640 1080 1084 1089 1125 +hsync +vsync
    : 12.273 640 662 720 780 480 488 494 525 interlace
    : 14.75 768 790 859 944 576 580 586 625 interlace
    : 12.273 640 662 720 780 240 244 247 262
    : 6.136 320 331 360 390 240 244 247 262
    : 7.375 384 395 430 472 288 290 293 312
    : 8 384 416 452 512 224 236 239 262";

fn others() -> impl Iterator<Item = (&'static str, Modeline)> {
    OTHERS.lines().filter_map(|line| {
        let (names, modeline) = line.split_once(':')?;
        Some((names, Modeline::parse(modeline).ok()?))
    })
}

/// The mode that a word such as `pal` or `240p` stands for.
pub(crate) fn alias(text: &str) -> Option<Modeline> {
    let word = text.trim().to_lowercase().replace([' ', '_'], "");
    let found = others().find(|(names, _)| names.split_whitespace().any(|name| name == word));
    found.map(|(_, mode)| mode)
}

/// The standard modes that `name` may stand for, the likeliest first. With no rate, that is the one
/// nearest to 60 Hz, and with full blanking if there is a choice.
pub(crate) fn candidates(name: ModeName) -> Vec<Modeline> {
    let miss = |mode: &Modeline| {
        let (fields, wanted) = (mode.field_hz(), name.hz.unwrap_or(60.0));
        let frames = fields / if name.is_interlaced { 2.0 } else { 1.0 };
        (fields - wanted).abs().min((frames - wanted).abs())
    };
    let all = (1..=LAST_DMT_ID).filter_map(vesa);
    let mut modes: Vec<_> = (all.chain(others().map(|(_, mode)| mode)))
        .filter(|mode| (mode.h[0], mode.v[0]) == (name.width, name.height))
        .filter(|mode| (mode.scan == Scan::Interlaced) == name.is_interlaced)
        .filter(|mode| name.hz.is_none() || miss(mode) < 1.0)
        .filter(|mode| !name.is_reduced || has_reduced_blanking(mode))
        .collect();
    modes.sort_by_key(|mode| (miss(mode).round() as u32, has_reduced_blanking(mode)));
    modes
}

fn has_reduced_blanking(mode: &Modeline) -> bool {
    mode.h[0] >= 800 && mode.h[3] - mode.h[0] < 224
}

fn vesa(id: u8) -> Option<Modeline> {
    let mode = dmt_to_mode(id.into())?;
    let (khz, h_total) = (mode.pixel_clock_khz?, mode.width + mode.h_blank?);
    // The MTV003's table has the number of lines, but only for the modes that it can count.
    let lines = match mtv003::VideoMode::from_id(id) {
        Some(known) => known.total_lines(),
        None => {
            (f64::from(khz) * 1e3 / f64::from(h_total) / mode.refresh_rate?.as_f64()).round() as u16
        }
    };
    let Some(SyncDefinition::DigitalSeparate {
        h_sync_positive,
        v_sync_positive,
    }) = mode.sync
    else {
        return None;
    };
    let (scan, fields) = match mode.interlaced {
        true => (Scan::Interlaced, 2),
        false => (Scan::Progressive, 1),
    };
    let edges = |active, front, sync, total| [active, active + front, active + front + sync, total];
    Some(Modeline {
        mhz: khz as f32 / 1e3,
        h: edges(mode.width, mode.h_front_porch, mode.h_sync_width, h_total),
        v: edges(
            mode.height,
            mode.v_front_porch * fields,
            mode.v_sync_width * fields,
            lines,
        ),
        polarities: [h_sync_positive, v_sync_positive].map(|is_positive| match is_positive {
            true => Polarity::Positive,
            false => Polarity::Negative,
        }),
        scan,
    })
}
