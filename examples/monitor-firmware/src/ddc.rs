//! What the monitor tells a host over DDC.
//!
//! The responders live outside the [`Firmware`](crate::Firmware), because an interrupt feeds them:
//!
//! ```
//! use ddc_edid::monitor::{EdidResponder, Responder};
//! use monitor_firmware::ddc;
//!
//! let mut responders = (EdidResponder::new(&ddc::EDID), ddc::controls());
//! responders.start(0x50);
//! responders.write(1);
//! responders.start(0x50);
//! assert_eq!(responders.read(), 0xFF);
//! ```
//!
//! These are the default monitor's. Any [`Description`](crate::Description) has an `edid` and
//! `controls` of its own.

use ddc_edid::ci::TimingReport;
use ddc_edid::edid::Polarity;
use ddc_edid::monitor::{CiResponder, Control};

use crate::{CLASSIC, Input, Power};

/// The name in the [`EDID`], and at the top of the menu.
pub const NAME: &str = "Classic 17";

/// The EDID of the [default monitor](CLASSIC).
///
/// Its manufacturer code is a placeholder. A product needs one of its own.
pub static EDID: [u8; 128] = *CLASSIC.edid();

/// The default monitor's DDC/CI responder: every [`Adjustment`](crate::Adjustment), the factory
/// reset and the MCCS version.
pub type Controls = CiResponder<'static, [Control; 13]>;

/// A new DDC/CI responder for the default monitor, for
/// [`Firmware::exchange`](crate::Firmware::exchange).
pub const fn controls() -> Controls {
    #[allow(clippy::unwrap_used, reason = "the compiler evaluates it")]
    let table = const { *CLASSIC.control_table().as_slice().first_chunk().unwrap() };
    CiResponder::new(table, const { CLASSIC.capabilities() })
}

/// What a host asks for with a value of VCP 0xD6.
pub(crate) const fn power_for(mode: u16) -> Option<Power> {
    match mode {
        1 => Some(Power::On),
        2 => Some(Power::Standby),
        3 => Some(Power::Suspend),
        4 | 5 => Some(Power::Off),
        _ => None,
    }
}

/// The value of VCP 0xD6.
pub(crate) const fn mode_for(power: Power) -> u8 {
    match power {
        Power::On | Power::Blanked => 1,
        Power::Standby => 2,
        Power::Suspend => 3,
        Power::Off => 4,
    }
}

pub(crate) fn timing_report(input: &Input, unstable: bool) -> Option<TimingReport> {
    let polarity = |polarity| match polarity {
        mtv003::Polarity::Positive => Polarity::Positive,
        mtv003::Polarity::Negative => Polarity::Negative,
    };
    input.signal().map(|signal| TimingReport {
        horizontal_hz: signal.h.hz(),
        vertical_millihertz: signal.v.millihertz(),
        horizontal_polarity: polarity(signal.status.h_polarity()),
        vertical_polarity: polarity(signal.status.v_polarity()),
        out_of_range: matches!(input, Input::OutOfRange(_)),
        unstable,
    })
}
