//! The monitor, the computer that feeds it, and what the user can do to them.

use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use chip_models::Level;
use chip_models::mtv003::SyncSource;
use ddc_edid::Ddc;
use ddc_edid::ci::VcpCode;
use monitor_firmware::Key;
use monitor_firmware::sim::{Monitor, source_for};
use mtv_files::printable;
use mtv003::{Dpms, VideoMode};

use crate::demo::tour::{DDC_HZ, MODE_ID};
use crate::demo::{make_folder, picture};
use crate::ui;

/// The modes that the computer offers, by ID. The fourth is beyond the monitor's range.
const MODE_IDS: [u8; 7] = [MODE_ID, 0x13, 0x23, 0x36, 0xF0, 0x04, 0x0B];

#[derive(Clone, Copy, Debug)]
pub(super) enum Action {
    Press(Key),
    NextMode,
    PreviousMode,
    NextDpms,
    HostBrightness(i16),
    SavePicture,
}

pub(super) struct Controls<'a> {
    pub(super) monitor: &'a mut Monitor,
    pub(super) dpms: Dpms,
    /// The outcome of the last action, or the firmware's last fault.
    pub(super) message: String,
    /// The one being sent comes first.
    modes: Vec<VideoMode>,
    out: &'a Path,
}

impl<'a> Controls<'a> {
    /// Starts with the picture up and the menu open.
    pub(super) fn new(monitor: &'a mut Monitor, out: &'a Path) -> Self {
        let mut controls = Self {
            monitor,
            dpms: Dpms::On,
            message: String::new(),
            modes: MODE_IDS
                .into_iter()
                .filter_map(VideoMode::from_id)
                .collect(),
            out,
        };
        controls.monitor.set_sync(controls.source());
        controls.run_for(Duration::from_secs(1));
        controls.act(Action::Press(Key::Menu));
        controls
    }

    pub(super) fn mode(&self) -> VideoMode {
        self.modes[0]
    }

    pub(super) fn run_for(&mut self, time: Duration) {
        self.monitor.run_for(time);
        if let Some(fault) = self.monitor.take_faults().pop() {
            self.message = fault.to_string();
        }
    }

    pub(super) fn act(&mut self, action: Action) {
        let mut outcome = Ok(String::new());
        match action {
            Action::Press(key) => self.monitor.press(key),
            Action::NextMode => self.modes.rotate_left(1),
            Action::PreviousMode => self.modes.rotate_right(1),
            Action::NextDpms => {
                self.dpms = match self.dpms {
                    Dpms::On => Dpms::Standby,
                    Dpms::Standby => Dpms::Suspend,
                    Dpms::Suspend => Dpms::Off,
                    Dpms::Off => Dpms::On,
                }
            }
            Action::HostBrightness(step) => outcome = self.step_brightness(step),
            Action::SavePicture => outcome = self.save_picture(),
        }
        self.message = outcome.unwrap_or_else(|error| format!("Failed: {}", ui::describe(&error)));
        self.monitor.set_sync(self.source());
    }

    fn source(&self) -> SyncSource {
        let both = source_for(self.mode());
        match self.dpms {
            Dpms::On => both,
            Dpms::Standby => both.with_static_h(Level::High),
            Dpms::Suspend => both.with_static_v(Level::High),
            Dpms::Off => SyncSource::NONE,
        }
    }

    fn step_brightness(&self, step: i16) -> Result<String> {
        let bus = self.monitor.ddc_bus().controller(DDC_HZ);
        let mut host = Ddc::new(bus, self.monitor.sim().delay());
        let old = host.get_vcp(VcpCode::BRIGHTNESS)?;
        let new = old.current.saturating_add_signed(step).min(old.maximum);
        host.set_vcp(VcpCode::BRIGHTNESS, new)?;
        Ok(format!(
            "The computer set the brightness to {new} over DDC/CI"
        ))
    }

    fn save_picture(&self) -> Result<String> {
        let path = self.out.join(picture::FILE);
        make_folder(self.out)?;
        picture::save(self.monitor, &path)?;
        Ok(format!("Saved {}", printable::path(&path)))
    }
}
