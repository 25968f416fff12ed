//! Adding, removing and preferring a mode.

use ddc_edid::edid::{DetailedTiming, EditError, ExtensionKind, Mode, ScanRates};

use super::failure::Failure;
use super::listed::{Listed, listed};
use super::{Draft, VideoMode};
use crate::ErrorKind::Invalid;
use crate::edid::Report;
use crate::edid::mode::{clock_khz, name_of_timing};
use crate::video::ModeName;
use crate::{Error, Result};

impl VideoMode {
    /// The mode as an established or standard timing, if a host would take that for the same mode.
    fn coded(&self) -> Option<Mode> {
        let name = self.name?;
        let Some(standard) = self.modeline else {
            return name.coded();
        };
        let hz = standard.field_hz();
        [hz.round(), hz.floor()].into_iter().find_map(|hz| {
            let mode = ModeName {
                hz: Some(hz),
                is_reduced: false,
                ..name
            }
            .coded()?;
            let khz = ScanRates::of_mode(&mode)?.pixel_clock_khz;
            (khz.abs_diff(clock_khz(&standard)) < 10).then_some(mode)
        })
    }
}

impl Draft<'_> {
    pub(super) fn add(&mut self, mode: &VideoMode) -> Result<()> {
        self.attempt(mode, |draft| {
            let refusal = match mode
                .coded()
                .map(|coded| (coded, draft.editor.add_mode(coded)))
            {
                Some((coded, Ok(()))) => {
                    draft.asked_for.push(Listed::Coded(coded));
                    return Ok(());
                }
                Some((_, Err(full @ EditError::NoFreeStandardTiming))) => Some(full),
                _ => None,
            };
            // Freeing a standard timing costs less than freeing a slot, so that is the advice.
            let added = draft.add_timing(mode).map(drop);
            added.map_err(|failure| refusal.map_or(failure, Failure::Edit))
        })
    }

    pub(super) fn remove(&mut self, mode: &VideoMode) -> Result<()> {
        self.attempt(mode, |draft| {
            let mut was_listed = false;
            for found in draft.matching(mode) {
                was_listed |= match found {
                    Listed::Coded(coded) => draft.editor.remove_mode(coded).is_ok(),
                    Listed::Timing(timing) => draft.editor.remove_timing(timing).is_ok(),
                };
            }
            let report = Report::new(draft.editor.view());
            let left = mode.name.and_then(|name| report.place_beyond_editing(name));
            let left =
                left.map(|place| format!("{place} lists it in a form that cannot be edited"));
            if !was_listed {
                let absent = "the EDID does not list it; `mtvctl edid show` has those that it does";
                return Err(Error::new(Invalid, left.as_deref().unwrap_or(absent)).into());
            }
            // These have ways to list a mode that are not decoded here.
            let mut blocks = draft.editor.view().extensions().map(|block| block.kind());
            let unread = blocks.find(|kind| {
                matches!(kind, ExtensionKind::DisplayId | ExtensionKind::VideoTimings)
            });
            draft.warnings.extend(match left {
                Some(left) => Some(format!("{mode} is not gone: {left}")),
                None => unread.map(|kind| {
                    format!("{mode} may not be gone: the {kind} extension is not edited")
                }),
            });
            Ok(())
        })
    }

    pub(super) fn prefer(&mut self, mode: &VideoMode) -> Result<()> {
        self.attempt(mode, |draft| {
            let mut timings =
                Vec::from_iter(draft.matching(mode).into_iter().filter_map(Listed::timing));
            let hz = |timing: &DetailedTiming| timing.refresh_millihertz() as f32 / 1e3;
            match mode.name.map(|name| name.hz) {
                Some(Some(wanted)) => timings
                    .sort_by(|a, b| (hz(a) - wanted).abs().total_cmp(&(hz(b) - wanted).abs())),
                Some(None)
                    if timings
                        .iter()
                        .any(|timing| !timing.is_same_signal(&timings[0])) =>
                {
                    let names = Vec::from_iter(
                        timings
                            .iter()
                            .map(|timing| name_of_timing(timing).to_string()),
                    );
                    return Err(
                        Error::new(Invalid, format!("say which: {}", names.join(" or "))).into(),
                    );
                }
                _ => {}
            }
            let timing = match timings.first() {
                Some(&timing) => timing,
                None => draft.add_timing(mode)?,
            };
            draft.asked_for.push(Listed::Timing(timing));
            Ok(draft.editor.prefer_timing(timing)?)
        })
    }

    fn add_timing(&mut self, mode: &VideoMode) -> Result<DetailedTiming, Failure> {
        let timing = mode.timing(&mut self.warnings)?;
        self.editor.add_timing(timing)?;
        self.asked_for.push(Listed::Timing(timing));
        Ok(timing)
    }

    fn matching(&self, mode: &VideoMode) -> Vec<Listed> {
        let standard = mode.timing(&mut Vec::new()).ok().map(Listed::Timing);
        let own_forms = [mode.coded().map(Listed::Coded), standard];
        let is_meant = |found: &Listed| {
            mode.name.is_some_and(|name| found.answers_to(name))
                || own_forms.iter().flatten().any(|form| form.is_same(found))
        };
        listed(self.editor.view()).filter(is_meant).collect()
    }
}
