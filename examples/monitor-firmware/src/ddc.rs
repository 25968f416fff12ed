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

use ddc_edid::ci::{TimingReport, VcpCode};
use ddc_edid::const_edid;
use ddc_edid::edid::{
    Axis, Builder, Date, DetailedTiming, Mode, Polarity, PowerStates, RangeLimits, ScreenSize,
    SyncSignal, TimingFormula,
};
use ddc_edid::monitor::{CiResponder, Control};

use crate::{Adjustment, Input, adjustment};

/// The name in the [`EDID`], and at the top of the menu.
pub const NAME: &str = "Classic 17";

/// What the deflection can scan.
pub(crate) const RANGE: RangeLimits = RangeLimits {
    min_vertical_hz: 50,
    max_vertical_hz: 100,
    min_horizontal_khz: 30,
    max_horizontal_khz: 70,
    max_pixel_clock_mhz: 110,
    formula: TimingFormula::DefaultGtf,
};

/// The EDID of a 17-inch CRT that scans 30 to 70 kHz and 50 to 100 Hz.
///
/// Its manufacturer code is a placeholder. A product needs one of its own.
pub static EDID: [u8; 128] = const_edid!(
    Builder::new("MTV", 0x0112)
        .with_name(NAME)
        .with_date(Date::Manufactured {
            year: 1999,
            week: None,
        })
        .with_screen_size(ScreenSize::Size {
            width_cm: 32,
            height_cm: 24,
        })
        .with_power_states(PowerStates {
            standby: true,
            suspend: true,
            off: true,
        })
        .with_timings(&[DetailedTiming {
            sync: SyncSignal::Separate {
                horizontal: Polarity::Positive,
                vertical: Polarity::Positive,
            },
            ..DetailedTiming::new(
                94_500,
                Axis::new(1024, 48, 96, 208),
                Axis::new(768, 1, 3, 36),
            )
        }])
        .with_modes(&[
            Mode::new(720, 400, 70),
            Mode::new(640, 480, 60),
            Mode::new(640, 480, 75),
            Mode::new(800, 600, 60),
            Mode::new(800, 600, 75),
            Mode::new(800, 600, 85),
            Mode::new(1024, 768, 60),
            Mode::new(1024, 768, 75),
            Mode::new(1024, 768, 85),
            Mode::new(1280, 1024, 60),
        ])
        .with_range_limits(RANGE)
);

const CAPABILITIES: &str = "(prot(monitor)type(crt)cmds(01 02 03 07 0C F3)\
    vcp(04 10 12 16 18 1A 20 22 24 30 32 42 DF)mccs_ver(2.1))";
const MCCS_VERSION: u16 = 0x0201;

/// The DDC/CI responder: every [`Adjustment`], the factory reset and the MCCS version.
pub type Controls = CiResponder<'static, [Control; adjustment::COUNT + 2]>;

/// A new DDC/CI responder, for [`Firmware::exchange`](crate::Firmware::exchange).
pub const fn controls() -> Controls {
    #[allow(clippy::indexing_slicing, reason = "the compiler evaluates it")]
    let table = const {
        let mut table = [Control::read_only(VcpCode::VERSION, MCCS_VERSION); adjustment::COUNT + 2];
        // First, so that a host's reset is taken before the changes that followed it.
        table[0] = Control::momentary(VcpCode::RESTORE_FACTORY_DEFAULTS);
        let mut index = 0;
        while index < adjustment::COUNT {
            let adjustment = Adjustment::ALL[index];
            index += 1;
            table[index] = Control::continuous(
                adjustment.vcp_code(),
                adjustment.factory_value() as u16,
                Adjustment::MAX as u16,
            );
        }
        table
    };
    CiResponder::new(table, CAPABILITIES)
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
