//! Settings that apply to the whole display, and the chip's pins.

use crate::flags::{Pins, Switches};
use crate::{
    CharHeight, Color, Edge, FastBlanking, Geometry, IdleOutputs, Polarity, PwmClock, RowSpacing,
    SharedPin,
};

/// The frame settings: everything but the characters, the windows and the PWM duties.
///
/// ```
/// use mtv121::{Color, Config, Edge, Polarity};
///
/// const CONFIG: Config = Config::new()
///     .with_edge(Edge::Shadow(Color::Black))
///     .with_hsync(Polarity::Positive)
///     .with_fade(true);
/// assert_eq!(CONFIG.hsync(), Polarity::Positive);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Config {
    // The values of row 15's columns 12 to 14 and 16 to 20.
    pub(crate) vertical_delay: u8,
    pub(crate) horizontal_delay: u8,
    pub(crate) char_height: u8,
    pub(crate) row_spacing: u8,
    pub(crate) effects: Switches,
    pub(crate) pins: Pins,
    pub(crate) colors: u8,
    pub(crate) font: u8,
}

// Column 19.
const WINDOW_SHADOW_COLOR: u8 = 0x70;
const EDGE_COLOR: u8 = 0x07;

impl Config {
    /// [`Geometry::DEFAULT`], a black border, negative syncs, and the chip's power-up value for
    /// everything else.
    pub const fn new() -> Self {
        Self {
            vertical_delay: 0,
            horizontal_delay: 0,
            char_height: 0,
            row_spacing: 0,
            effects: Switches::BSEN,
            pins: Pins::FBKGP,
            colors: 0,
            font: 0,
        }
        .with_geometry(Geometry::DEFAULT)
    }

    /// Sets the display's place and size.
    pub const fn with_geometry(mut self, geometry: Geometry) -> Self {
        self.vertical_delay = geometry.vertical_delay;
        self.horizontal_delay = geometry.horizontal_delay;
        self.char_height = geometry.char_height.register();
        self.row_spacing = geometry.row_spacing.lines();
        self.with_pin_flag(Pins::DWE, geometry.double_width)
    }

    /// Sets the outline of every glyph. The default is a black border.
    pub const fn with_edge(mut self, edge: Edge) -> Self {
        let color = match edge {
            Edge::None => Color::Black,
            Edge::Border(color) | Edge::Shadow(color) => color,
        };
        self.effects = (self.effects)
            .with(Switches::BSEN, !matches!(edge, Edge::None))
            .with(Switches::SHADOW, matches!(edge, Edge::Shadow(_)));
        self.colors = self.colors & !EDGE_COLOR | color as u8;
        self
    }

    /// Sets the colour of the windows' shadows. The default is black.
    pub const fn with_window_shadow_color(mut self, color: Color) -> Self {
        self.colors = self.colors & !WINDOW_SHADOW_COLOR | (color as u8) << 4;
        self
    }

    /// Makes the display take about a second to appear and disappear. Off by default.
    pub const fn with_fade(mut self, fade: bool) -> Self {
        self.effects = self.effects.with(Switches::FAN, fade);
        self
    }

    /// Makes glyphs 240 to 255 come from the multi-colour ROM. Off by default.
    pub const fn with_color_font(mut self, color_font: bool) -> Self {
        self.font = color_font as u8;
        self
    }

    /// Sets where FBKG is active. The default is under characters and windows.
    pub const fn with_fast_blanking(mut self, blanking: FastBlanking) -> Self {
        let characters_only = matches!(blanking, FastBlanking::CharactersOnly);
        self.effects = self.effects.with(Switches::FBKGC, characters_only);
        self
    }

    /// Sets the polarity of the FBKG output. The default is positive.
    pub const fn with_fast_blanking_polarity(self, polarity: Polarity) -> Self {
        self.with_pin_flag(Pins::FBKGP, matches!(polarity, Polarity::Positive))
    }

    /// Sets the polarity expected at HFLB. The default is negative.
    pub const fn with_hsync(self, polarity: Polarity) -> Self {
        self.with_pin_flag(Pins::HSP, matches!(polarity, Polarity::Positive))
    }

    /// Sets the polarity expected at VFLB. The default is negative.
    pub const fn with_vsync(self, polarity: Polarity) -> Self {
        self.with_pin_flag(Pins::VSP, matches!(polarity, Polarity::Positive))
    }

    /// Sets what the video outputs do while the display is off. By default they float.
    pub const fn with_idle_outputs(self, outputs: IdleOutputs) -> Self {
        self.with_pin_flag(Pins::TRIC, matches!(outputs, IdleOutputs::Low))
    }

    /// Sets what the HTONE/PWMCK pin carries. The default is half-tone.
    pub const fn with_shared_pin(self, pin: SharedPin) -> Self {
        self.with_pin_flag(Pins::PWMCK, matches!(pin, SharedPin::PwmClock))
    }

    /// Sets the clock of all eight PWM outputs. The default is XIN / 8.
    pub const fn with_pwm_clock(mut self, clock: PwmClock) -> Self {
        self.pins = (self.pins.difference(Pins::PWM_DIVIDER)).union(Pins(clock as u8));
        self
    }

    /// The display's place and size.
    #[must_use]
    pub const fn geometry(self) -> Geometry {
        Geometry {
            horizontal_delay: self.horizontal_delay,
            vertical_delay: self.vertical_delay,
            char_height: CharHeight::from_register(self.char_height),
            row_spacing: RowSpacing(self.row_spacing),
            double_width: self.pins.contains(Pins::DWE),
        }
    }

    /// The outline of every glyph.
    #[must_use]
    pub const fn edge(self) -> Edge {
        let color = Color::from_low_bits(self.colors);
        match self.effects {
            effects if effects.contains(Switches::SHADOW) => Edge::Shadow(color),
            effects if effects.contains(Switches::BSEN) => Edge::Border(color),
            _ => Edge::None,
        }
    }

    /// The colour of the windows' shadows.
    #[must_use]
    pub const fn window_shadow_color(self) -> Color {
        Color::from_low_bits(self.colors >> 4)
    }

    /// Whether the display fades in and out.
    #[must_use]
    pub const fn fade(self) -> bool {
        self.effects.contains(Switches::FAN)
    }

    /// Whether glyphs 240 to 255 come from the multi-colour ROM.
    #[must_use]
    pub const fn color_font(self) -> bool {
        self.font != 0
    }

    /// Where FBKG is active.
    #[must_use]
    pub const fn fast_blanking(self) -> FastBlanking {
        match self.effects.contains(Switches::FBKGC) {
            false => FastBlanking::CharactersAndWindows,
            true => FastBlanking::CharactersOnly,
        }
    }

    /// The polarity of the FBKG output.
    #[must_use]
    pub const fn fast_blanking_polarity(self) -> Polarity {
        self.polarity(Pins::FBKGP)
    }

    /// The polarity expected at HFLB.
    #[must_use]
    pub const fn hsync(self) -> Polarity {
        self.polarity(Pins::HSP)
    }

    /// The polarity expected at VFLB.
    #[must_use]
    pub const fn vsync(self) -> Polarity {
        self.polarity(Pins::VSP)
    }

    /// What the video outputs do while the display is off.
    #[must_use]
    pub const fn idle_outputs(self) -> IdleOutputs {
        match self.pins.contains(Pins::TRIC) {
            false => IdleOutputs::HighImpedance,
            true => IdleOutputs::Low,
        }
    }

    /// What the HTONE/PWMCK pin carries.
    #[must_use]
    pub const fn shared_pin(self) -> SharedPin {
        match self.pins.contains(Pins::PWMCK) {
            false => SharedPin::HalfTone,
            true => SharedPin::PwmClock,
        }
    }

    /// The clock of the PWM outputs.
    #[must_use]
    pub const fn pwm_clock(self) -> PwmClock {
        match self.pins.intersection(Pins::PWM_DIVIDER).bits() {
            0 => PwmClock::Div8,
            1 => PwmClock::Div4,
            2 => PwmClock::Div2,
            _ => PwmClock::Div1,
        }
    }

    const fn polarity(self, flag: Pins) -> Polarity {
        match self.pins.contains(flag) {
            false => Polarity::Negative,
            true => Polarity::Positive,
        }
    }

    const fn with_pin_flag(mut self, flag: Pins, set: bool) -> Self {
        self.pins = self.pins.with(flag, set);
        self
    }
}

impl Default for Config {
    fn default() -> Self {
        Self::new()
    }
}

/// The frame settings that go with a screen, for [`stage_frame`](crate::Mtv121::stage_frame).
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Frame {
    /// The display's place, size and outlines.
    pub config: Config,
    /// Whether the video behind it is [blanked](crate::Mtv121::set_blanking).
    pub blank_video: bool,
}
