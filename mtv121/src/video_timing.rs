//! Fitting the display to a video mode.

use crate::{CharHeight, Geometry, RangeError, RowSpacing};

/// A picture's place in the video signal, as the chip sees it.
///
/// Horizontal figures count XIN clocks, which are pixels when XIN is the pixel clock. XIN must be
/// 6 to 96 MHz; for a faster mode, divide the clock and these figures alike.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct VideoTiming {
    /// Clocks in a whole line.
    pub h_total: u16,
    /// Clocks from the leading edge of HFLB to the picture: sync width plus back porch.
    pub h_start: u16,
    /// The picture's width.
    pub h_active: u16,
    /// Lines from the leading edge of VFLB to the picture: sync width plus back porch.
    pub v_start: u16,
    /// The picture's height.
    pub v_active: u16,
}

impl VideoTiming {
    /// 640×480 at 60 Hz.
    pub const VGA: Self = Self {
        h_total: 800,
        h_start: 144,
        h_active: 640,
        v_start: 35,
        v_active: 480,
    };
}

/// From this width on, a double-width display covers at most three quarters of the picture.
const DOUBLE_WIDTH_FROM: u16 = 960;

impl Geometry {
    /// Centres the display in a mode's picture, and scales it to cover about as much as it does
    /// at 640×480.
    ///
    /// ```
    /// use mtv121::{Geometry, VideoTiming};
    ///
    /// let xga = VideoTiming { h_total: 1344, h_start: 296, h_active: 1024, v_start: 35, v_active: 768 };
    /// let geometry = Geometry::centered(xga)?;
    /// assert_eq!((geometry.width(), geometry.height()), (720, 420));
    /// assert_eq!((geometry.left(), geometry.top()), (451, 209));
    /// # Ok::<(), mtv121::RangeError>(())
    /// ```
    ///
    /// # Errors
    /// [`RangeError::VideoTiming`] if the picture is too small, or beyond the reach of the chip's
    /// delays. If only the centre is out of reach, the display goes as near to it as it can.
    pub fn centered(timing: VideoTiming) -> Result<Self, RangeError> {
        // 18 lines a character at 480 lines a picture.
        let lines = (u32::from(timing.v_active) * 3 / 80).clamp(18, 71);
        let mut geometry = Self {
            horizontal_delay: 0,
            vertical_delay: 0,
            char_height: CharHeight::new(lines as u8)?,
            row_spacing: RowSpacing::NONE,
            double_width: timing.h_active >= DOUBLE_WIDTH_FROM && timing.h_total.is_multiple_of(2),
        };
        geometry.horizontal_delay = centering_steps(
            timing.h_start,
            timing.h_active,
            geometry.width(),
            geometry.left(),
            6,
        )?;
        geometry.vertical_delay = centering_steps(
            timing.v_start,
            timing.v_active,
            geometry.height(),
            geometry.top(),
            4,
        )?;
        Ok(geometry)
    }
}

/// The delay, in steps after `earliest`, that best centres `size` in `active` from `start`.
fn centering_steps(
    start: u16,
    active: u16,
    size: u16,
    earliest: u16,
    step: u32,
) -> Result<u8, RangeError> {
    let slack = u32::from(active.checked_sub(size).ok_or(RangeError::VideoTiming)?);
    let (start, earliest) = (u32::from(start), u32::from(earliest));
    // Twice the ideal delay, so that an odd slack loses nothing to rounding.
    let doubled = (2 * start + slack).saturating_sub(2 * earliest);
    let steps = (doubled + step).checked_div(2 * step).unwrap_or(0);
    let steps = u8::try_from(steps).unwrap_or(u8::MAX);
    let placed = earliest + u32::from(steps) * step;
    if (start..=start + slack).contains(&placed) {
        Ok(steps)
    } else {
        Err(RangeError::VideoTiming)
    }
}
