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

use ddc_edid::monitor::{CiResponder, Control};

use crate::CLASSIC;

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
