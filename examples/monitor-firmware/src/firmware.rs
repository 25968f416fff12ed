//! The controller on the one kind of board that this crate knows.

use ddc_edid::Edid;
use ddc_edid::ci::VcpCode;
use ddc_edid::monitor::{CiResponder, Control};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use monitor_core::Controller;
use mtv003::Clock;

use crate::TwoChipBoard;
use crate::{Adjustment, Board, CLASSIC, Description, Fault, Hardware, Input, Power, Storage};

type Core<B, D, I, K, P, S, C, X> = Controller<TwoChipBoard<B, D, I, K, P, S, C, X>>;

/// A monitor's whole controller.
#[derive(Debug)]
pub struct Firmware<B, D, I, K, P, S, C, X = ()>(Core<B, D, I, K, P, S, C, X>);

impl<B, D, I, K, P, S, C> Firmware<B, D, I, K, P, S, C>
where
    B: mtv003::Interface,
    D: DelayNs,
    I: mtv121::Interface,
    K: InputPin,
    P: OutputPin,
    S: Storage,
    C: Clock,
{
    /// Takes the hardware of the [default monitor](CLASSIC), and does no I/O.
    pub fn new(hardware: Hardware<B, D, I, K, P, S, C>) -> Self {
        Self::described(&CLASSIC, hardware, ())
    }
}

impl<B, D, I, K, P, S, C, X> Firmware<B, D, I, K, P, S, C, X>
where
    B: mtv003::Interface,
    D: DelayNs,
    I: mtv121::Interface,
    K: InputPin,
    P: OutputPin,
    S: Storage,
    C: Clock,
    X: Board,
{
    /// Takes the hardware of any monitor, and does no I/O. `board` is `()` if the description names
    /// nothing that needs a [`Board`].
    pub fn described(
        description: &'static Description,
        hardware: Hardware<B, D, I, K, P, S, C>,
        board: X,
    ) -> Self {
        Self(Controller::new(
            description,
            TwoChipBoard::new(hardware, board),
        ))
    }

    /// [`Controller::poll`], which needs calling at least every 2 ms.
    ///
    /// # Errors
    /// The first [`Fault`]. Later polls make good what failed, so carry on.
    pub fn poll(&mut self) -> Result<(), Fault> {
        self.0.poll()
    }

    /// [`Controller::exchange`].
    pub fn exchange(
        &mut self,
        controls: &mut CiResponder<'_, impl AsRef<[Control]> + AsMut<[Control]>>,
    ) {
        self.0.exchange(controls);
    }

    /// [`Controller::use_edid`].
    ///
    /// # Errors
    /// [`Fault::EdidRange`] if its range limits are not the description's.
    pub fn use_edid(&mut self, edid: &Edid<'_>) -> Result<(), Fault> {
        self.0.use_edid(edid)
    }

    /// [`Controller::set_name`].
    pub fn set_name(&mut self, name: &[u8]) {
        self.0.set_name(name);
    }

    /// The last input that settled.
    pub const fn input(&self) -> &Input {
        self.0.input()
    }

    /// How much of the monitor is on.
    pub const fn power(&self) -> Power {
        self.0.power()
    }

    /// An adjustment's value, in the present mode. It is 0 on a monitor that lacks it.
    #[deprecated(note = "use `value_of(adjustment.vcp_code())`, which also reports a missing knob")]
    pub fn value(&self, adjustment: Adjustment) -> u8 {
        self.value_of(adjustment.vcp_code()).unwrap_or(0)
    }

    /// The value of the knob with this code, in the present mode.
    pub fn value_of(&self, code: VcpCode) -> Option<u8> {
        self.0.value_of(code)
    }

    /// The board.
    pub const fn board(&self) -> &X {
        &self.0.board().extras
    }

    /// The controller, with which the board's own code can set the power state or a knob.
    pub const fn controller_mut(&mut self) -> &mut Core<B, D, I, K, P, S, C, X> {
        &mut self.0
    }
}
