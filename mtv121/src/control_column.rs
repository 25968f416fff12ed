//! The columns of row 15, which holds the control registers, for a program that decodes the chip's
//! traffic. Columns 0 to 11 hold the four windows.

/// VERTD.
pub const VERTICAL_DELAY: usize = 12;
/// HORD.
pub const HORIZONTAL_DELAY: usize = 13;
/// CH6 to CH0.
pub const CHAR_HEIGHT: usize = 14;
/// The driver never writes it.
pub const RESERVED: usize = 15;
/// RSPACE.
pub const ROW_SPACING: usize = 16;
/// The flags from OSDEN to FBKGC.
pub const SWITCHES: usize = 17;
/// The flags from TRIC to VSP, and the divider of the PWM clock.
pub const PINS: usize = 18;
/// The colours of the windows' shadows and of the glyphs' edges.
pub const COLORS: usize = 19;
/// CFONT.
pub const FONT: usize = 20;
/// Two bits for the width of each window's shadow.
pub const SHADOW_WIDTHS: usize = 21;
/// Two bits for each one's height.
pub const SHADOW_HEIGHTS: usize = 22;
/// The duty of PWM0. The other seven follow it.
pub const FIRST_PWM: usize = 23;
/// TEST, which must be zero.
pub const TEST: usize = 31;
