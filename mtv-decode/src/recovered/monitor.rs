//! What a monitor said of itself over DDC/CI.

use std::collections::BTreeMap;

use chip_models::ddc::{Control, Timing};

use crate::messages::ddc_ci::CiFrame;

/// The first reply of each kind.
#[derive(Clone, Default)]
pub(crate) struct MonitorReplies {
    pub(crate) controls: BTreeMap<u8, Control>,
    pub(crate) capabilities: Vec<u8>,
    pub(crate) timing: Option<Timing>,
}

impl MonitorReplies {
    pub(super) fn add(&mut self, frame: &CiFrame) {
        match frame {
            &CiFrame::Control { code, control } => _ = self.controls.entry(code).or_insert(control),
            CiFrame::Capabilities { offset, text } => {
                if usize::from(*offset) == self.capabilities.len() {
                    self.capabilities.extend(text);
                }
            }
            &CiFrame::Timing(timing) => _ = self.timing.get_or_insert(timing),
            CiFrame::Question | CiFrame::Other => {}
        }
    }
}
