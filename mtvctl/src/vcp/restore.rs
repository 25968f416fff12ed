//! Putting one saved setting back, and what became of it.

use ddc_edid::Error;
use ddc_edid::ci::{Saving, SetOutcome, VcpClass, VcpCode, VcpKind, VcpValue};

use super::errors::explain;
use super::feature::{Feature, both_settings};
use super::set::change_saving_if_needed;
use super::survey;
use crate::edid::display::Display;
use crate::session::PortError;
use crate::ui;

pub(super) struct Setting {
    pub(super) feature: Feature,
    /// As the file has it.
    pub(super) saved: u16,
    pub(super) state: State,
}

pub(super) enum State {
    /// The monitor has had the value all along.
    Same,
    /// It has this other one.
    Differs(VcpValue),
    /// The monitor lists the control, but cannot read it.
    Unreadable,
    Restored,
    /// It was sent, and this is why that cannot be confirmed.
    Unconfirmed(String),
    Failed(String),
}

impl Setting {
    pub(super) fn is_to_send(&self) -> bool {
        matches!(self.state, State::Differs(_) | State::Unreadable)
    }

    /// The saved value without junk in its high byte, which ddcutil saves as the monitor sends it.
    pub(super) fn wanted(&self, now: VcpValue) -> u16 {
        let (code, [high, low]) = (self.feature.code(), self.saved.to_be_bytes());
        let has_same_junk =
            now.raw_current != both_settings(now) && high == now.raw_current.to_be_bytes()[0];
        let is_one_byte = code.class() == VcpClass::OneByte && !code.has_second_setting();
        now.keeping_other_setting(
            code,
            if has_same_junk || is_one_byte {
                low.into()
            } else {
                self.saved
            },
        )
    }

    pub(super) fn compare(&self, now: VcpValue) -> State {
        let wanted = self.wanted(now);
        match self.feature.code().class() {
            _ if wanted == both_settings(now) => State::Same,
            _ if now.kind == VcpKind::Momentary => {
                State::Failed("it is an action on this monitor, so it was not sent".to_owned())
            }
            VcpClass::Continuous | VcpClass::Other if wanted > now.maximum => {
                State::Failed(format!("it goes up to {}, so it was not sent", now.maximum))
            }
            _ => State::Differs(now),
        }
    }

    /// Reads the control again, since a setting that was sent before it may have changed it.
    pub(super) fn refresh(&mut self, display: &mut Display) {
        if matches!(
            self.state,
            State::Same | State::Differs(_) | State::Restored
        ) {
            self.state = match survey::read(display, self.feature.code()) {
                Ok(Some(now)) => match (self.compare(now), &self.state) {
                    (State::Same, State::Differs(_) | State::Restored) => State::Restored,
                    (state, _) => state,
                },
                Ok(None) => State::Failed("it can no longer be read".to_owned()),
                Err(error) => failed(error),
            };
        }
    }

    pub(super) fn send(&mut self, display: &mut Display, saving: &mut Saving) {
        let value = match self.state {
            State::Differs(now) => self.wanted(now),
            State::Unreadable => self.saved,
            _ => return,
        };
        self.state = match change_saving_if_needed(display, self.feature.code(), value, saving) {
            Ok(SetOutcome::Confirmed(_)) => State::Restored,
            Ok(SetOutcome::Kept(now)) if self.feature.code() == VcpCode::INPUT_SOURCE => {
                State::Failed(format!(
                    "it is still {}; some LG monitors need --source-address 0x50",
                    now.current
                ))
            }
            Ok(SetOutcome::Kept(now)) => {
                State::Failed(format!("it is still {}", both_settings(now)))
            }
            Ok(SetOutcome::Differs(now)) => {
                State::Unconfirmed(format!("it changed, but reads as {}", both_settings(now)))
            }
            Ok(_) => State::Unconfirmed("it cannot be read back".to_owned()),
            Err(error) => failed(error),
        };
    }
}

pub(super) fn failed(error: Error<PortError>) -> State {
    State::Failed(ui::describe(&explain(error)))
}
