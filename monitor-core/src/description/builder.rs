//! Putting a description together.

use core::time::Duration;

use ddc_edid::edid::{self, RangeLimits};
use mtv003::{Polarity, SyncConfig};

use super::capabilities::Capabilities;
use super::{Band, Description, DescriptionError, Knob, Parts, Preset, check};
use crate::degauss::DegaussTimes;
use crate::timer::Timer;
use crate::{Key, Step, Switches};

/// The parts of a [`Description`]. The setters cannot fail: [`describe!`](crate::describe) checks
/// everything while compiling.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct DescriptionBuilder {
    edid: edid::Builder<'static>,
    parts: Parts,
}

impl Description {
    /// Starts with what every monitor has.
    ///
    /// `range` is what the deflection can scan. It becomes the range limits of `edid`, whose name
    /// titles the menu. `knobs` are in the order of the menu.
    pub const fn builder(
        range: RangeLimits,
        edid: edid::Builder<'static>,
        knobs: &'static [Knob],
    ) -> DescriptionBuilder {
        let parts = Parts {
            range,
            knobs,
            presets: &[],
            bands: &[],
            band_settling: Timer::STOPPED,
            sync: SyncConfig::new(),
            switch_polarity: Switches::all(Polarity::Positive),
            power_up: Step::USUAL_UP,
            power_down: Step::USUAL_DOWN,
            service_key: None,
            degauss: None,
            has_power_key: false,
            has_status_led: false,
            has_fault_input: false,
            generator_replaces_input: false,
        };
        DescriptionBuilder { edid, parts }
    }
}

impl DescriptionBuilder {
    /// Gives the factory's levels for some modes.
    pub const fn with_presets(mut self, presets: &'static [Preset]) -> Self {
        self.parts.presets = presets;
        self
    }

    /// Divides the line rates into bands, lowest first. A rate between bands is out of range.
    ///
    /// [`Extras::set_band`](crate::Extras::set_band) is called only while the video and the deflection
    /// are off, and they stay off for `settling` more.
    pub const fn with_bands(mut self, bands: &'static [Band], settling: Duration) -> Self {
        (self.parts.bands, self.parts.band_settling) = (bands, Timer::of(settling));
        self
    }

    /// Sets the polarities of HBLANK and VBLANK, the deflection's syncs, in place of positive. A
    /// board with no MTV003 needs a circuit of its own for that.
    pub const fn with_sync_polarity(mut self, h: Polarity, v: Polarity) -> Self {
        let sync = self.parts.sync;
        self.parts.sync = sync.with_hblank_polarity(h).with_vblank_polarity(v);
        self
    }

    /// Says which switches are on when their pin is low: those that are negative.
    pub const fn with_switch_polarity(mut self, polarity: Switches<Polarity>) -> Self {
        self.parts.switch_polarity = polarity;
        self
    }

    /// Sets the order in which the switches go on, and the wait after each. The video is last. The
    /// default is heater, supply, deflection, video, with no waits.
    pub const fn with_power_up(mut self, steps: [Step; 4]) -> Self {
        self.parts.power_up = steps;
        self
    }

    /// The same for going off. The video is first. If the sync is unsafe, the deflection and the
    /// video go off at once, whatever the waits.
    pub const fn with_power_down(mut self, steps: [Step; 4]) -> Self {
        self.parts.power_down = steps;
        self
    }

    /// Sets the key that opens the service menu when it is held at power-on.
    ///
    /// That has every knob, and changes a mode's preset in place of the user's values for it. Its
    /// factory reset also undoes what was done in it. It lasts until the controller restarts, unless
    /// the key stays down for 10 s and so is taken to be stuck.
    pub const fn with_service_key(mut self, key: Key) -> Self {
        self.parts.service_key = Some(key);
        self
    }

    /// Runs the degaussing coil for `pulse` when the supply comes on, from the menu, and on VCP
    /// 0x01. After a pulse it refuses for `rest`, while the coil's thermistor cools.
    pub const fn with_degauss(mut self, pulse: Duration, rest: Duration) -> Self {
        self.parts.degauss = Some(DegaussTimes {
            pulse: Timer::of(pulse),
            rest: Timer::of(rest),
        });
        self
    }

    /// Lets the board's power key, and VCP 0xD6, switch the monitor off and on.
    pub const fn with_power_key(mut self) -> Self {
        self.parts.has_power_key = true;
        self
    }

    /// Lights the board's LED while there is a picture, and blinks it while there is none. It is
    /// dark when the monitor has been switched off.
    pub const fn with_status_led(mut self) -> Self {
        self.parts.has_status_led = true;
        self
    }

    /// Reads [`Extras::is_fault_active`](crate::Extras::is_fault_active) in every poll, for X-ray or
    /// over-current protection. One active reading [trips](crate::Controller::trip) the controller.
    pub const fn with_fault_input(mut self) -> Self {
        self.parts.has_fault_input = true;
        self
    }

    /// Vouches that your MTV003's self-test generator replaces the input on HBLANK and VBLANK, which
    /// its datasheet does not say. The monitor can then show "Out of range", and keeps scanning
    /// through a change of mode within the generator's band.
    ///
    /// **If it is not so, a bad line rate stays on the deflection.** Check it first with an
    /// oscilloscope on HBLANK, a signal on the input, and the deflection disconnected.
    pub const fn with_generator_replacing_input(mut self) -> Self {
        self.parts.generator_replaces_input = true;
        self
    }

    /// Checks every part, and makes the EDID and the capabilities string.
    ///
    /// # Errors
    /// A [`DescriptionError`] that names the first rule to be broken.
    pub const fn build(self) -> Result<Description, DescriptionError> {
        let Self { edid, parts } = self;
        if let Some(error) = check::first_error(&parts, edid.range_limits()) {
            return Err(error);
        }
        match (edid.with_range_limits(parts.range).build(), edid.name()) {
            (Ok(block), name) => Ok(Description {
                edid: block,
                name: match name {
                    Some(name) => name,
                    None => "",
                },
                capabilities: Capabilities::of(&parts),
                parts,
            }),
            (Err(error), _) => Err(DescriptionError::Edid(error)),
        }
    }
}

/// Builds a [`Description`] while compiling. A [`DescriptionError`] becomes a compile error.
///
/// ```compile_fail,E0080
/// use monitor_core::{Description, describe};
/// # use ddc_edid::edid::*;
/// # const RANGE: RangeLimits = RangeLimits {
/// #     min_horizontal_khz: 30, max_horizontal_khz: 54, min_vertical_hz: 50, max_vertical_hz: 90,
/// #     max_pixel_clock_mhz: 70, formula: TimingFormula::DefaultGtf,
/// # };
/// // error: knobs: there must be 1 to 24
/// static MINE: Description = describe!(Description::builder(RANGE, Builder::new("ABC", 1), &[]));
/// ```
#[macro_export]
macro_rules! describe {
    ($builder:expr $(,)?) => {{
        // A `const` item, because a `const` block would drop a slice that is written inline.
        const DESCRIPTION: $crate::Description = match $crate::DescriptionBuilder::build($builder) {
            ::core::result::Result::Ok(description) => description,
            ::core::result::Result::Err(error) => ::core::panic!("{}", error.message()),
        };
        DESCRIPTION
    }};
}
