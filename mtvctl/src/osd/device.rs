//! The driver on whichever bus the user named.

use anyhow::Result;
use mtv_files::osd::{Design, characters};
use mtv121::{
    Buffered, COLUMNS, CharMap, Direct, Error, Frame, Interface, MessageLimit, Mtv121, Position,
    PwmChannel, Style, Window, WindowId,
};

use crate::session::I2cPort;

/// The driver, with its bus's type left out. It writes single registers and assumes nothing of the
/// rest.
pub(super) trait Device {
    fn set_pwm(&mut self, channel: PwmChannel, duty: u8) -> Result<()>;
    /// The switch shares its register with the fade, the edge and the blanking, and cannot be read.
    fn turn_on(&mut self, frame: Frame) -> Result<()>;
    fn turn_off(&mut self) -> Result<()>;
    fn set_window(&mut self, id: WindowId, window: Window) -> Result<()>;
    fn add_text(&mut self, at: Position, text: &str, style: Style, map: &CharMap<'_>)
    -> Result<()>;
    fn take_over(self: Box<Self>) -> Box<dyn Display>;
}

/// The driver in charge of everything but the PWM outputs.
pub(super) trait Display {
    /// Sends what differs from the last call, or everything if there was none.
    fn show(&mut self, design: &Design) -> Result<()>;
    /// Makes the next `show` send everything, with the display off meanwhile.
    fn forget(&mut self);
    /// The same, with the display left on.
    fn refresh(&mut self);
}

struct Driver<I, M> {
    osd: Mtv121<I, M>,
    /// The I²C bus that it shares with other programs, if it is on one.
    shared: Option<I2cPort>,
}

pub(super) fn driver(osd: Mtv121<impl Bus>, shared: Option<I2cPort>) -> Box<dyn Device> {
    Box::new(Driver { osd, shared })
}

pub(super) trait Bus: Interface<Error: Send + Sync> + 'static {}

impl<I: Interface<Error: Send + Sync> + 'static> Bus for I {}

impl<I: Bus, M> Driver<I, M> {
    /// Makes `call`. An I²C adapter may refuse a long message with any error, even a missing
    /// acknowledge, so the call is repeated with ever shorter ones.
    fn send(
        &mut self,
        mut call: impl FnMut(&mut Mtv121<I, M>) -> Result<(), Error<I::Error>>,
    ) -> Result<()> {
        let Self { osd, shared } = self;
        let Some(port) = shared else {
            return Ok(call(osd)?);
        };
        let first_limit = osd.message_limit();
        let outcome = port.take_turn(|| {
            loop {
                match (call(osd), osd.message_limit()) {
                    (Err(Error::Bus(_)), limit) if limit > MessageLimit::MIN => {
                        let half = MessageLimit::new(limit.bytes() / 2);
                        osd.set_message_limit(half.unwrap_or(MessageLimit::MIN));
                    }
                    (outcome, _) => break outcome,
                }
            }
        })?;
        // If even the shortest message failed, the limit was not the cause, so it is restored.
        Ok(outcome.inspect_err(|_| osd.set_message_limit(first_limit))?)
    }
}

impl<I: Bus> Device for Driver<I, Direct> {
    fn set_pwm(&mut self, channel: PwmChannel, duty: u8) -> Result<()> {
        self.send(|osd| osd.set_pwm(channel, duty))
    }

    fn turn_on(&mut self, frame: Frame) -> Result<()> {
        if frame.blank_video {
            self.send(|osd| osd.set_blanking(true))?;
        }
        self.send(|osd| osd.set_visible(true))
    }

    fn turn_off(&mut self) -> Result<()> {
        self.send(|osd| osd.set_visible(false))
    }

    fn set_window(&mut self, id: WindowId, window: Window) -> Result<()> {
        self.send(|osd| osd.set_window(id, Some(window)))
    }

    fn add_text(
        &mut self,
        at: Position,
        text: &str,
        style: Style,
        map: &CharMap<'_>,
    ) -> Result<()> {
        for (row, line) in (at.row().get()..).zip(text.lines()) {
            let start = Position::new(row, at.column())?;
            let room = usize::from(COLUMNS - at.column());
            let line: String = characters(line).chars().take(room).collect();
            self.send(|osd| osd.write_text(start, &line, style, map))?;
        }
        Ok(())
    }

    fn take_over(self: Box<Self>) -> Box<dyn Display> {
        Box::new(Driver {
            osd: self.osd.with_pwm_left_alone().buffered(),
            shared: self.shared,
        })
    }
}

impl<I: Bus> Display for Driver<I, Buffered> {
    fn show(&mut self, design: &Design) -> Result<()> {
        self.send(|osd| design.show_on(osd))
    }

    fn forget(&mut self) {
        self.osd.invalidate();
    }

    fn refresh(&mut self) {
        self.osd.refresh();
    }
}
