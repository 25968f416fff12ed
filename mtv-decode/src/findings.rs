//! Everything that a capture gave.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};

use crate::messages::BusDecoder;
use crate::recovered::{BusContents, Learned, MeasuredMode, RecoveredFile, RecoveredFiles};
use crate::transfers::{Transfers, Wiring};
use crate::trial::Trial;

/// What a capture gave.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Findings {
    /// The buses.
    #[serde(flatten)]
    pub wiring: Wiring,
    /// The settings to use.
    #[serde(flatten)]
    pub learned: Learned,
    /// The video modes, with their DAC levels.
    pub modes: Vec<MeasuredMode>,
    /// What was recovered, by file name. A second of a kind has a number in its name.
    #[serde(serialize_with = "names")]
    pub files: BTreeMap<String, RecoveredFile>,
    /// How the models' answers compare with the real chips'.
    #[serde(flatten)]
    pub trial: Trial,
    /// How many pulses were too short to be part of a transfer, and were left out.
    pub glitches: u64,
    /// What is doubtful or missing.
    pub warnings: Vec<String>,
}

fn names<S: Serializer>(
    files: &BTreeMap<String, RecoveredFile>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(files.keys())
}

impl Findings {
    pub(crate) fn new(
        transfers: &Transfers,
        decoders: &[BusDecoder<'_>],
        contents: Vec<BusContents<'_>>,
        trial: Trial,
        glitches: u64,
    ) -> Self {
        let (wiring, mut warnings) = (transfers.wiring(), transfers.sample_rate_warnings());
        let (mut learned, mut files) = (Learned::default(), RecoveredFiles::default());
        let mut modes = Vec::new();
        for (nth, mut contents) in contents.into_iter().enumerate() {
            let (malformed, total) = (decoders[nth].malformed, decoders[nth].transfers);
            if malformed > 0 {
                let wires = &wiring.buses[nth];
                warnings.push(format!(
                    "{malformed} of the {total} transfers on {wires} are malformed"
                ));
            }
            learned.add(transfers.buses[nth], &contents);
            warnings.extend(files.add_bus(&mut contents));
            modes.extend(contents.modes.finish());
        }
        files.add_presets(&modes);
        Self {
            wiring,
            learned,
            modes,
            files: files.0,
            trial,
            glitches,
            warnings,
        }
    }
}
