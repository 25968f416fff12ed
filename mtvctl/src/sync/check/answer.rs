//! Proving that a chip answers, from its status alone.

use anyhow::Result;
use chip_models::mtv003::ForcedPolarity;
use mtv003::Polarity::{Negative, Positive};
use mtv003::register::Readable;
use mtv003::{Interface, Status, SyncConfig};

use super::Check;
use crate::check::Finding;
use crate::session::PortError;

/// A floating line may give any one reading.
const READS: usize = 8;

const EVEN_REGISTERS: [Readable; 3] = [Readable::Status, Readable::HCountLow, Readable::VCountLow];

impl<B: Interface<Error = PortError>> Check<'_, B> {
    pub(super) fn read_steady_status(&mut self) -> Result<Status> {
        let status = self.chip.status()?;
        let (mut is_steady, mut is_all_ones) = (true, true);
        for _ in 1..READS {
            is_steady &= self.chip.status()? == status;
        }
        for register in EVEN_REGISTERS {
            is_all_ones &= self.chip.read_register(register)? == u8::MAX;
        }
        let advice = self.wiring_advice();
        let finding = if !is_steady {
            Finding::attention(
                "it reads differently each time, so DIO floats or is noisy, or the sync is changing",
                format!("hold the video mode steady, and {advice}"),
            )
        } else if is_all_ones {
            Finding::attention(
                "no MTV003 answers, though DIO is not stuck. From here an absent chip, one with no \
                 power or crystal, and a swapped or broken wire all look alike",
                format!("check the power, the crystal and the order CMDB, DCK, DIO. Then {advice}"),
            )
        } else if status.is_all_zeros() {
            Finding::note(
                "it is all zeros, as from a chip with both inputs low, but also from a fault",
                "the next step looks for proof",
            )
        } else {
            Finding::ok("something answers steadily, with both ones and zeros")
        };
        let tried = format!("Read the status {READS} times");
        self.report.require("status", tried, finding)?;
        Ok(status)
    }

    /// With no sync to count, only a forced polarity can show that writes arrive.
    pub(super) fn force_polarities(&mut self, before: Status) -> Result<()> {
        const TRIED: &str = "Force each sync polarity, read it back, and undo that";
        const ACTION: &str =
            "force the sync polarities for a moment, which could move a running tube";
        let recorded = self.settings.sync;
        let action = match recorded {
            Some(_) => ACTION.to_owned(),
            None => format!(
                "{ACTION}. The blanking polarities share that register and cannot be read, so they \
                 will be left at their power-on values"
            ),
        };
        if self.session.confirm(&action).is_err() {
            let unknown = Finding::not_allowed("nothing proves that an MTV003 is there");
            return self.report.require("writes", TRIED, unknown);
        }
        let config = SyncConfig::from(recorded.unwrap_or_default());
        let shown = self.shows_forced_polarities(config);
        self.chip.set_sync_config(config)?;
        let shown = shown?;
        let reading = shown.then_some(ForcedPolarity::AlwaysShows);
        self.report.settle("forced_polarity", reading);
        let finding = match (shown, recorded) {
            (true, Some(_)) => Finding::ok("an MTV003 showed each one, so reads and writes work"),
            (true, None) => Finding::note(
                "an MTV003 showed each one, so reads and writes work. Its blanking polarities now \
                 have their power-on values",
                "if the board needs others, set them with `mtvctl sync blank`",
            ),
            (false, _) => Finding::cannot_tell(
                format!(
                    "the status does not show them. Either this chip shows them only with sync, or {}",
                    match before.is_all_zeros() {
                        true => "no MTV003 answers",
                        false => "writes do not arrive",
                    }
                ),
                "put sync on HS and VS, and check again",
            ),
        };
        self.report.require("writes", TRIED, finding)
    }

    fn shows_forced_polarities(&mut self, config: SyncConfig) -> Result<bool> {
        for (h, v) in [(Positive, Negative), (Negative, Positive)] {
            let forced = config.with_forced_h_polarity(Some(h));
            (self.chip).set_sync_config(forced.with_forced_v_polarity(Some(v)))?;
            let status = self.chip.status()?;
            if (status.h_polarity(), status.v_polarity()) != (h, v) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
