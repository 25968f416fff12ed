//! Direct writes to row 15: windows, frame settings and PWM.

use super::{Mode, Mtv121};
use crate::control::columns;
use crate::flags::Switches;
use crate::{Config, Error, Geometry, Interface, PwmChannel, Window, WindowId};
#[cfg(feature = "async")]
use crate::{InterfaceAsync, Mtv121Async};

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(Interface)))]
impl<I: Interface, M: Mode> Mtv121<I, M> {
    /// Turns the display on or off, with the fade if one is configured. Cells, windows and PWM
    /// outputs stay as they are, and no `init` is needed.
    ///
    /// The edge, fade and blanking switches share this register, so they are written too, as the
    /// driver has them. In [`Buffered`](crate::Buffered) mode the display does not come on before
    /// the whole chip has been written.
    ///
    /// # Errors
    /// [`Error::Bus`]. A failed or cancelled call leaves the old state or the new.
    pub async fn set_visible(&mut self, visible: bool) -> Result<(), Error<I::Error>> {
        self.control.set_switch(Switches::OSDEN, visible);
        if self.mode.buffered().is_none() {
            self.control.held_dark = false;
        }
        self.write_control(columns::SWITCHES).await
    }

    /// Forces FBKG high (BLANK), which with the default polarity hides the whole picture behind
    /// the display. While the display is off, that is sure to work only with
    /// [low idle outputs](crate::IdleOutputs::Low).
    ///
    /// # Errors
    /// [`Error::Bus`]. A failed or cancelled call leaves the old state or the new.
    pub async fn set_blanking(&mut self, blank: bool) -> Result<(), Error<I::Error>> {
        self.control.set_switch(Switches::BLANK, blank);
        self.write_control(columns::SWITCHES).await
    }

    /// Writes all the frame settings. To change one, start from [`config`](Self::config).
    ///
    /// # Errors
    /// [`Error::Bus`]. A failed or cancelled call may have written some of them.
    pub async fn set_config(&mut self, config: Config) -> Result<(), Error<I::Error>> {
        self.control.set_config(config);
        self.write_control(columns::CONFIG).await
    }

    /// Moves and resizes the display.
    ///
    /// # Errors
    /// [`Error::Bus`]. A failed or cancelled call may have written part of the geometry.
    pub async fn set_geometry(&mut self, geometry: Geometry) -> Result<(), Error<I::Error>> {
        self.control
            .set_config(self.control.config().with_geometry(geometry));
        self.write_control(columns::GEOMETRY).await
    }

    /// Shows a window, or with `None` removes it. The next `show` replaces it with the screen's.
    ///
    /// # Errors
    /// [`Error::Bus`]. A failed or cancelled call may have written part of the window.
    pub async fn set_window(
        &mut self,
        id: WindowId,
        window: Option<Window>,
    ) -> Result<(), Error<I::Error>> {
        let columns = self.control.set_window(id, window.unwrap_or(Window::OFF));
        self.write_control(columns).await
    }

    /// Has the chip turn all four windows off (WENCLR).
    ///
    /// # Errors
    /// [`Error::Bus`]. A failed or cancelled call may leave the chip keeping windows off, until it
    /// is repeated or `show` is called.
    pub async fn clear_windows(&mut self) -> Result<(), Error<I::Error>> {
        // The copy of the windows can stay: each is set again before it is next sent.
        self.strobe(Switches::WENCLR).await
    }

    /// Sets a PWM output's pulse to `duty` 256ths of its period. No other register is written, and
    /// no `init` is needed.
    ///
    /// # Errors
    /// [`Error::Bus`]. A failed or cancelled call leaves the old duty or the new.
    pub async fn set_pwm(&mut self, channel: PwmChannel, duty: u8) -> Result<(), Error<I::Error>> {
        let column = self.control.set_pwm(channel, duty);
        self.write_control(column).await
    }
}
