//! Putting an edit that cannot be made into words.

use std::fmt::Display;

use ddc_edid::Edid;
use ddc_edid::edid::{Descriptor, EditError, ExtensionKind};

use super::Draft;
use crate::ErrorKind::Invalid;
use crate::edid::mode::name_of_timing;
use crate::edid::spec::rule_of;
use crate::edid::words::describe_slot;
use crate::{Error, Result};

#[derive(derive_more::From)]
pub(super) enum Failure {
    /// What the user wrote is at fault.
    Value(Error),
    Edit(EditError),
}

pub(super) type Step = Result<(), Failure>;

impl Draft<'_> {
    /// Runs `step`, and starts its error with `subject`.
    pub(super) fn attempt(
        &mut self,
        subject: impl Display,
        step: impl FnOnce(&mut Self) -> Step,
    ) -> Result<()> {
        let why = match step(self) {
            Ok(()) => return Ok(()),
            Err(Failure::Value(error)) => error.to_string(),
            Err(Failure::Edit(EditError::Invalid(error))) => rule_of(error).to_owned(),
            Err(Failure::Edit(EditError::NoFreeSlot)) => full_slots(self.editor.view()),
            Err(Failure::Edit(EditError::NoFreeStandardTiming)) => full_codes(self.editor.view()),
            Err(Failure::Edit(other)) => other.to_string(),
        };
        bail!(Invalid, "{subject}: {why}")
    }
}

fn full_slots(edid: Edid<'_>) -> String {
    let mut text = "no slot is free. Timings, texts and range limits share these four:".to_owned();
    for descriptor in edid.descriptors() {
        let remedy = match &descriptor {
            Descriptor::Timing(timing) => {
                format!("free it with --remove-mode {}", name_of_timing(timing))
            }
            Descriptor::Name(_) => "free it with --set name=".to_owned(),
            Descriptor::Serial(_) => "free it with --set serial_text=".to_owned(),
            Descriptor::Text(_) => "free it with --set text=".to_owned(),
            Descriptor::RangeLimits(_) => "free it with --set range_limits=".to_owned(),
            free if free.is_free() => "it is kept for the preferred timing".to_owned(),
            _ => "it cannot be freed".to_owned(),
        };
        text += &format!("\n  {:34}{remedy}", describe_slot(&descriptor) + "  ");
    }
    let blocks = edid
        .extensions()
        .zip(1..)
        .filter(|(block, _)| block.kind() == ExtensionKind::Cta);
    for (block, number) in blocks {
        let names = Vec::from_iter(
            block
                .detailed_timings()
                .map(|timing| name_of_timing(&timing).to_string()),
        );
        if !names.is_empty() {
            let names = names.join(", ");
            text += &format!(
                "\nBlock {number} takes only timings, and --remove-mode frees these: {names}"
            );
        }
    }
    text
}

fn full_codes(edid: Edid<'_>) -> String {
    let names = Vec::from_iter(edid.standard_timings().map(|mode| mode.to_string()));
    format!(
        "no slot for a standard timing is free. They hold {}; free one with --remove-mode, or give \
         this mode as a modeline",
        names.join(", ")
    )
}
