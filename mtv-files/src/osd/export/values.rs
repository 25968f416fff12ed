//! The driver's plain values, as Rust.

use std::fmt::Debug;

use mtv121::{Align, Area, CharMap, Config, Edge, Field, Frame, Geometry, GlyphRun, Menu};
use mtv121::{Position, Style, Window};

use super::layout::{Builder, enclosed, list};
use crate::osd::map::Map;

/// A number, a character or a string.
pub(super) fn literal(value: impl Debug) -> String {
    format!("{value:?}")
}

/// A variant that has no fields.
pub(super) fn variant<T: Debug>(value: T) -> String {
    let name = std::any::type_name::<T>().rsplit("::").next();
    format!("{}::{value:?}", name.unwrap_or_default())
}

pub(super) fn position(at: Position) -> String {
    format!("Position::at::<{}, {}>()", at.row().get(), at.column())
}

fn area(area: Area) -> String {
    let (first, last) = (position(area.top_left()), position(area.bottom_right()));
    format!("Area::new({first}, {last})")
}

pub(super) fn field(field: Field) -> String {
    let plain = format!("Field::new({}, {})", position(field.start()), field.width());
    match field.align() {
        Align::Left => plain,
        align => format!("{plain}.aligned({})", variant(align)),
    }
}

pub(super) fn style(style: Style) -> String {
    Builder::new(format!("Style::new({})", variant(style.color())))
        .with("on", style.background(), variant)
        .with("blinking", style.blinks().then_some(""), str::to_owned)
        .finish()
}

pub(super) fn window(window: Window) -> String {
    let (area, color) = (area(window.area()), variant(window.color()));
    let sizes = |(width, height)| format!("{}, {}", variant(width), variant(height));
    Builder::new(format!("Window::new({area}, {color})"))
        .with("with_shadow", window.shadow(), sizes)
        .finish()
}

pub(super) fn layout(menu: &Menu) -> String {
    let both = [menu, &Menu::new(menu.area())];
    let marks = |(above, below)| format!("{above:?}, {below:?}");
    Builder::new(format!("Menu::new({})", area(menu.area())))
        .changed("with_style", both, Menu::style, style)
        .changed("with_selected_style", both, Menu::selected_style, style)
        .changed("with_value_width", both, Menu::value_width, literal)
        .with("with_scroll_marks", menu.scroll_marks(), marks)
        .finish()
}

pub(super) fn frame(
    Frame {
        config,
        blank_video,
    }: Frame,
) -> String {
    let both = [&config, &Config::new()];
    let config = Builder::new("Config::new()")
        .changed("with_geometry", both, |it| it.geometry(), geometry)
        .changed("with_edge", both, |it| it.edge(), edge)
        .changed(
            "with_window_shadow_color",
            both,
            |it| it.window_shadow_color(),
            variant,
        )
        .changed("with_fade", both, |it| it.fade(), literal)
        .changed("with_color_font", both, |it| it.color_font(), literal)
        .changed("with_fast_blanking", both, |it| it.fast_blanking(), variant)
        .changed(
            "with_fast_blanking_polarity",
            both,
            |it| it.fast_blanking_polarity(),
            variant,
        )
        .changed("with_hsync", both, |it| it.hsync(), variant)
        .changed("with_vsync", both, |it| it.vsync(), variant)
        .changed("with_idle_outputs", both, |it| it.idle_outputs(), variant)
        .changed("with_shared_pin", both, |it| it.shared_pin(), variant)
        .changed("with_pwm_clock", both, |it| it.pwm_clock(), variant)
        .finish();
    let fields = [
        format!("config: {config}"),
        format!("blank_video: {blank_video}"),
    ];
    enclosed("Frame { ", &fields, " }")
}

fn geometry(geometry: Geometry) -> String {
    let fields = [
        format!("horizontal_delay: {}", geometry.horizontal_delay),
        format!("vertical_delay: {}", geometry.vertical_delay),
        format!(
            "char_height: CharHeight::of::<{}>()",
            geometry.char_height.lines()
        ),
        format!(
            "row_spacing: RowSpacing::of::<{}>()",
            geometry.row_spacing.lines()
        ),
        format!("double_width: {}", geometry.double_width),
    ];
    enclosed("Geometry { ", &fields, " }")
}

fn edge(edge: Edge) -> String {
    match edge {
        Edge::None => variant(edge),
        Edge::Border(color) => format!("Edge::Border({})", variant(color)),
        Edge::Shadow(color) => format!("Edge::Shadow({})", variant(color)),
    }
}

pub(super) fn char_map(map: &CharMap<'_>) -> String {
    if *map == Map::ascii().char_map() {
        return "CharMap::ASCII".to_owned();
    }
    let run = |run: &GlyphRun| match (run.first(), run.codes().into_inner()) {
        (character, (first, last)) if first == last => {
            format!("GlyphRun::single({character:?}, {first:#04X})")
        }
        (character, (first, last)) => {
            format!("GlyphRun::new({character:?}, {first:#04X}..={last:#04X})")
        }
    };
    let runs = list(&Vec::from_iter(map.runs().iter().map(run)));
    Builder::new(format!("CharMap::new({runs})"))
        .with_list("with_bar", map.bar(), code)
        .with(
            "with_blank",
            Some(&map.blank()).filter(|&&it| it != 0),
            code,
        )
        .with("with_replacement", map.replacement().as_ref(), code)
        .finish()
}

pub(super) fn code(code: &u8) -> String {
    format!("{code:#04X}")
}
