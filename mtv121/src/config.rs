//! Settings that apply to the whole display, and the chip's pins.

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
    pub(crate) effects: u8,
    pub(crate) pins: u8,
    pub(crate) colors: u8,
    pub(crate) font: u8,
}

// Column 17.
const BSEN: u8 = 0x40;
const SHADOW: u8 = 0x20;
const FAN: u8 = 0x10;
const FBKGC: u8 = 0x01;
// Column 18.
const TRIC: u8 = 0x80;
const FBKGP: u8 = 0x40;
const PWMCK: u8 = 0x20;
const DWE: u8 = 0x10;
const HSP: u8 = 0x08;
const VSP: u8 = 0x04;
const PWM_DIVIDER: u8 = 0x03;
// Column 19.
const WINDOW_SHADOW_COLOR: u8 = 0x70;
const EDGE_COLOR: u8 = 0x07;

/// `register` with the bits of `mask` set or cleared.
pub(crate) const fn with_flag(register: u8, mask: u8, set: bool) -> u8 {
    if set {
        register | mask
    } else {
        register & !mask
    }
}

impl Config {
    pub(crate) const FADE: u8 = FAN;

    /// [`Geometry::DEFAULT`], a black border, negative syncs, and the chip's power-up value for
    /// everything else.
    pub const fn new() -> Self {
        Self {
            vertical_delay: 0,
            horizontal_delay: 0,
            char_height: 0,
            row_spacing: 0,
            effects: BSEN,
            pins: FBKGP,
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
        self.with_pin_flag(DWE, geometry.double_width)
    }

    /// Sets the outline of every glyph. The default is a black border.
    pub const fn with_edge(mut self, edge: Edge) -> Self {
        let (bits, color) = match edge {
            Edge::None => (0, Color::Black),
            Edge::Border(color) => (BSEN, color),
            Edge::Shadow(color) => (BSEN | SHADOW, color),
        };
        self.effects = self.effects & !(BSEN | SHADOW) | bits;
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
        self.effects = with_flag(self.effects, FAN, fade);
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
        self.effects = with_flag(self.effects, FBKGC, characters_only);
        self
    }

    /// Sets the polarity of the FBKG output. The default is positive.
    pub const fn with_fast_blanking_polarity(self, polarity: Polarity) -> Self {
        self.with_pin_flag(FBKGP, matches!(polarity, Polarity::Positive))
    }

    /// Sets the polarity expected at HFLB. The default is negative.
    pub const fn with_hsync(self, polarity: Polarity) -> Self {
        self.with_pin_flag(HSP, matches!(polarity, Polarity::Positive))
    }

    /// Sets the polarity expected at VFLB. The default is negative.
    pub const fn with_vsync(self, polarity: Polarity) -> Self {
        self.with_pin_flag(VSP, matches!(polarity, Polarity::Positive))
    }

    /// Sets what the video outputs do while the display is off. By default they float.
    pub const fn with_idle_outputs(self, outputs: IdleOutputs) -> Self {
        self.with_pin_flag(TRIC, matches!(outputs, IdleOutputs::Low))
    }

    /// Sets what the HTONE/PWMCK pin carries. The default is half-tone.
    pub const fn with_shared_pin(self, pin: SharedPin) -> Self {
        self.with_pin_flag(PWMCK, matches!(pin, SharedPin::PwmClock))
    }

    /// Sets the clock of all eight PWM outputs. The default is XIN / 8.
    pub const fn with_pwm_clock(mut self, clock: PwmClock) -> Self {
        self.pins = self.pins & !PWM_DIVIDER | clock as u8;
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
            double_width: self.pins & DWE != 0,
        }
    }

    /// The outline of every glyph.
    #[must_use]
    pub const fn edge(self) -> Edge {
        let color = Color::from_low_bits(self.colors);
        match (self.effects & BSEN, self.effects & SHADOW) {
            (0, _) => Edge::None,
            (_, 0) => Edge::Border(color),
            _ => Edge::Shadow(color),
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
        self.effects & FAN != 0
    }

    /// Whether glyphs 240 to 255 come from the multi-colour ROM.
    #[must_use]
    pub const fn color_font(self) -> bool {
        self.font != 0
    }

    /// Where FBKG is active.
    #[must_use]
    pub const fn fast_blanking(self) -> FastBlanking {
        match self.effects & FBKGC {
            0 => FastBlanking::CharactersAndWindows,
            _ => FastBlanking::CharactersOnly,
        }
    }

    /// The polarity of the FBKG output.
    #[must_use]
    pub const fn fast_blanking_polarity(self) -> Polarity {
        self.polarity(FBKGP)
    }

    /// The polarity expected at HFLB.
    #[must_use]
    pub const fn hsync(self) -> Polarity {
        self.polarity(HSP)
    }

    /// The polarity expected at VFLB.
    #[must_use]
    pub const fn vsync(self) -> Polarity {
        self.polarity(VSP)
    }

    /// What the video outputs do while the display is off.
    #[must_use]
    pub const fn idle_outputs(self) -> IdleOutputs {
        match self.pins & TRIC {
            0 => IdleOutputs::HighImpedance,
            _ => IdleOutputs::Low,
        }
    }

    /// What the HTONE/PWMCK pin carries.
    #[must_use]
    pub const fn shared_pin(self) -> SharedPin {
        match self.pins & PWMCK {
            0 => SharedPin::HalfTone,
            _ => SharedPin::PwmClock,
        }
    }

    /// The clock of the PWM outputs.
    #[must_use]
    pub const fn pwm_clock(self) -> PwmClock {
        match self.pins & PWM_DIVIDER {
            0 => PwmClock::Div8,
            1 => PwmClock::Div4,
            2 => PwmClock::Div2,
            _ => PwmClock::Div1,
        }
    }

    const fn polarity(self, mask: u8) -> Polarity {
        match self.pins & mask {
            0 => Polarity::Negative,
            _ => Polarity::Positive,
        }
    }

    const fn with_pin_flag(mut self, mask: u8, set: bool) -> Self {
        self.pins = with_flag(self.pins, mask, set);
        self
    }
}

impl Default for Config {
    fn default() -> Self {
        Self::new()
    }
}
