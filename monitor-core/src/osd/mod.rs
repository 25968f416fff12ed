//! The on-screen display: the chip, and the menu that is drawn on it.

mod display;
mod heading;
mod menu;
pub(crate) mod pages;

use mtv121::{Budget, Buffered, Frame, Geometry, Interface, Mtv121, Progress, PwmChannel, Screen};

pub(crate) use display::{Display, Lines};
pub(crate) use heading::{Name, padded};
pub(crate) use menu::{Controls, Labels, Menu};

use crate::BoardError;

/// The MTV121's buffered driver on either bus, in a form that any board can lend. Each method is
/// the driver's own of that name. I²C must run at 100 kHz or more.
#[allow(missing_docs, clippy::missing_errors_doc)]
pub trait Osd {
    fn show_within(&mut self, screen: &Screen<'_>, budget: Budget) -> Result<Progress, BoardError>;
    fn stage_pwm(&mut self, channel: PwmChannel, duty: u8);
    fn invalidate(&mut self);
    fn refresh(&mut self);
    fn ping(&mut self) -> Result<(), BoardError>;
    fn is_on_i2c(&self) -> bool;
    /// Stages a frame that differs from the present one only in its geometry.
    fn stage_geometry(&mut self, geometry: Geometry);
}

impl<I: Interface> Osd for Mtv121<I, Buffered> {
    fn show_within(&mut self, screen: &Screen<'_>, budget: Budget) -> Result<Progress, BoardError> {
        Self::show_within(self, screen, budget).map_err(|_| BoardError)
    }

    fn stage_pwm(&mut self, channel: PwmChannel, duty: u8) {
        Self::stage_pwm(self, channel, duty);
    }

    fn invalidate(&mut self) {
        Self::invalidate(self);
    }

    fn refresh(&mut self) {
        Self::refresh(self);
    }

    fn ping(&mut self) -> Result<(), BoardError> {
        Self::ping(self).map_err(|_| BoardError)
    }

    fn is_on_i2c(&self) -> bool {
        Self::is_on_i2c(self)
    }

    fn stage_geometry(&mut self, geometry: Geometry) {
        self.stage_frame(Frame {
            config: self.config().with_geometry(geometry),
            blank_video: self.is_blanking(),
        });
    }
}
