//! `[frame]`.

use mtv121::{
    Area, COLUMNS, CharHeight, Color, Config, Edge, FastBlanking, Geometry, IdleOutputs, Polarity,
    Position, PwmClock, ROWS, RowSpacing, SharedPin,
};
use serde::Deserialize;
use toml::Spanned;

use crate::Result;
use crate::osd::map::Map;
use crate::osd::mode::Mode;
use crate::osd::values::Within;
use crate::words::{Named, Word, named};

/// Dots in a step of HORD, and lines in a step of VERTD.
const HORIZONTAL_STEP: i32 = 6;
const VERTICAL_STEP: i32 = 4;

#[derive(Clone, Copy, PartialEq)]
enum EdgeKind {
    None,
    Border,
    Shadow,
}

named! { EdgeKind { "none" => Self::None, "border" => Self::Border, "shadow" => Self::Shadow } }

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct FrameTable {
    pub(super) mode: Option<Mode>,
    horizontal_delay: Option<Within<0, 255>>,
    vertical_delay: Option<Within<0, 255>>,
    char_height: Option<Within<18, 71>>,
    row_spacing: Option<Within<0, 31>>,
    pub(super) double_width: Option<Spanned<bool>>,
    edge: Option<Word<EdgeKind>>,
    #[serde(alias = "edge_colour")]
    edge_color: Option<Word<Color>>,
    #[serde(alias = "window_shadow_colour")]
    window_shadow_color: Option<Word<Color>>,
    see_through: Option<bool>,
    blank_video: Option<bool>,
    fade: Option<bool>,
    #[serde(alias = "colour_font")]
    color_font: Option<bool>,
    hsync: Option<Word<Polarity>>,
    vsync: Option<Word<Polarity>>,
    fbkg: Option<Word<Polarity>>,
    idle_outputs: Option<Word<IdleOutputs>>,
    shared_pin: Option<Word<SharedPin>>,
    pwm_clock: Option<Word<PwmClock>>,
}

/// The settings that apply to the whole display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::osd) struct Frame {
    pub(in crate::osd) config: Config,
    pub(in crate::osd) blank_video: bool,
    pub(in crate::osd) mode: Option<Mode>,
}

impl Frame {
    /// The settings of a screen file that gives none.
    pub(in crate::osd) fn for_mode(mode: Option<Mode>, map: &Map) -> Result<Self> {
        FrameTable::default().resolve(mode, map)
    }

    pub(in crate::osd) fn for_driver(&self) -> mtv121::Frame {
        mtv121::Frame {
            config: self.config,
            blank_video: self.blank_video,
        }
    }

    /// The cells that end inside the picture, if no row is tall.
    pub(in crate::osd) fn visible(&self) -> Area {
        let Some(Mode { timing, .. }) = self.mode else {
            return Area::FULL;
        };
        let last = |end: u16, start: u16, size: u16, count: u8| {
            let room = usize::from(end.saturating_sub(start));
            (room * usize::from(count) / usize::from(size)).clamp(1, count.into()) as u8 - 1
        };
        let (right, bottom) = (
            timing.h_start + timing.h_active,
            timing.v_start + timing.v_active,
        );
        let place = self.config.geometry();
        let corner = Position::new(
            last(bottom, place.top(), place.height(), ROWS),
            last(right, place.left(), place.width(), COLUMNS),
        );
        corner.map_or(Area::FULL, |corner| {
            Area::new(Area::FULL.top_left(), corner)
        })
    }
}

fn given<T: Named>(word: Option<Word<T>>, otherwise: T) -> T {
    word.map_or(otherwise, |word| word.0)
}

impl FrameTable {
    /// A page's keys, and the file's for those that the page leaves out.
    pub(super) fn or(&self, file: &Self) -> Self {
        macro_rules! merged {
            ($($key:ident)*) => { Self { $($key: self.$key.as_ref().or(file.$key.as_ref()).cloned()),* } };
        }
        merged!(
            mode horizontal_delay vertical_delay char_height row_spacing double_width edge edge_color
            window_shadow_color see_through blank_video fade color_font hsync vsync fbkg idle_outputs
            shared_pin pwm_clock
        )
    }

    pub(super) fn resolve(&self, mode: Option<Mode>, map: &Map) -> Result<Frame> {
        let edge_color = given(self.edge_color, Color::Black);
        let edge = match given(self.edge, EdgeKind::Border) {
            EdgeKind::None => Edge::None,
            EdgeKind::Border => Edge::Border(edge_color),
            EdgeKind::Shadow => Edge::Shadow(edge_color),
        };
        let fast_blanking = if self.see_through == Some(true) {
            FastBlanking::CharactersOnly
        } else {
            FastBlanking::CharactersAndWindows
        };
        let [hsync, vsync] = mode.map_or([Polarity::Negative; 2], |mode| [mode.hsync, mode.vsync]);
        let config = Config::new()
            .with_geometry(self.geometry(mode)?)
            .with_edge(edge)
            .with_window_shadow_color(given(self.window_shadow_color, Color::Black))
            .with_fast_blanking(fast_blanking)
            .with_fade(self.fade == Some(true))
            .with_color_font(self.color_font.unwrap_or(map.color_font))
            .with_hsync(given(self.hsync, hsync))
            .with_vsync(given(self.vsync, vsync))
            .with_fast_blanking_polarity(given(self.fbkg, Polarity::Positive))
            .with_idle_outputs(given(self.idle_outputs, IdleOutputs::HighImpedance))
            .with_shared_pin(given(self.shared_pin, SharedPin::HalfTone))
            .with_pwm_clock(given(self.pwm_clock, PwmClock::Div8));
        Ok(Frame {
            config,
            blank_video: self.blank_video == Some(true),
            mode,
        })
    }

    fn geometry(&self, mode: Option<Mode>) -> Result<Geometry> {
        let base = mode.map_or(Geometry::DEFAULT, |mode| mode.centered);
        let mut geometry = base;
        if let Some(Within(lines)) = self.char_height {
            geometry.char_height = CharHeight::new(lines)?;
        }
        if let Some(Within(lines)) = self.row_spacing {
            geometry.row_spacing = RowSpacing::new(lines)?;
        }
        if let Some(wide) = &self.double_width {
            geometry.double_width = *wide.get_ref();
        }
        if mode.is_some() {
            let (across, down) = (base.horizontal_delay, base.vertical_delay);
            geometry.horizontal_delay =
                recentered(across, base.width(), geometry.width(), HORIZONTAL_STEP);
            geometry.vertical_delay =
                recentered(down, base.height(), geometry.height(), VERTICAL_STEP);
        }
        if let Some(Within(steps)) = self.horizontal_delay {
            geometry.horizontal_delay = steps;
        }
        if let Some(Within(steps)) = self.vertical_delay {
            geometry.vertical_delay = steps;
        }
        Ok(geometry)
    }
}

/// The delay that keeps the display's centre where it was, or as near as the chip can.
fn recentered(delay: u8, old_size: u16, new_size: u16, step: i32) -> u8 {
    let shift = (i32::from(old_size) - i32::from(new_size)) / (2 * step);
    (i32::from(delay) + shift).clamp(0, 255) as u8
}
