//! What a host asks for, and is told, over DDC/CI.

use ddc_edid::ci::{TimingReport, VcpCode};
use ddc_edid::edid::Polarity;
use ddc_edid::monitor::{CiResponder, Control};

use super::Controller;
use crate::description::Access;
use crate::{Board, Input, Knob, Power};

impl<B: Board> Controller<B> {
    /// Takes what a host has asked for over DDC/CI, and gives `controls` the present values.
    ///
    /// Call it after each [`poll`](Self::poll), with the I²C interrupt held off. It does no I/O.
    pub fn exchange(
        &mut self,
        controls: &mut CiResponder<'_, impl AsRef<[Control]> + AsMut<[Control]>>,
    ) {
        if self.keeper.is_loading() {
            return;
        }
        while let Some((code, value)) = controls.take_change() {
            match code {
                VcpCode::RESTORE_FACTORY_DEFAULTS => self.factory_reset(Access::User),
                VcpCode::DEGAUSS => self.degauss(),
                VcpCode::POWER_MODE => self.set_power(power_for(value).unwrap_or(self.max_power)),
                // DDC/CI has no way to refuse a value. The host reads back the one in force.
                _ => _ = self.set_value(code, value.min(Knob::MAX.into()) as u8),
            }
        }
        if controls.take_save_request() {
            self.keeper.hurry();
        }
        let values = self.settings.all().map(|(knob, value)| (knob.code, value));
        for (code, value) in values.chain([(VcpCode::POWER_MODE, mode_for(self.power()))]) {
            if let Some(control) = controls.control_mut(code) {
                control.set_value(value.into());
            }
        }
        let report = timing_report(self.tracker.input(), self.tracker.is_changing());
        controls.set_timing_report(report);
    }
}

/// What a host asks for with a value of VCP 0xD6.
const fn power_for(mode: u16) -> Option<Power> {
    match mode {
        1 => Some(Power::On),
        2 => Some(Power::Standby),
        3 => Some(Power::Suspend),
        4 | 5 => Some(Power::Off),
        _ => None,
    }
}

/// The value of VCP 0xD6.
const fn mode_for(power: Power) -> u8 {
    match power {
        Power::On | Power::Blanked => 1,
        Power::Standby => 2,
        Power::Suspend => 3,
        Power::Off => 4,
    }
}

fn timing_report(input: &Input, unstable: bool) -> Option<TimingReport> {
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
