//! Everything that a capture gave.

use std::collections::BTreeMap;

use bus_capture::Bus;
use serde::{Serialize, Serializer};

use crate::evidence::{Census, Guess, NamedChip};
use crate::messages::BusDecoder;
use crate::recovered::{
    Contents, FoundMode, Learned, MeasuredMode, RecoveredFile, RecoveredFiles, UnknownChip,
};
use crate::transfers::{Transfers, Wiring};
use crate::trial::Trial;

/// What a capture gave.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Findings {
    /// The buses.
    #[serde(flatten)]
    pub wiring: Wiring,
    /// The chips that it shows, with the evidence.
    pub chips: Vec<NamedChip>,
    /// Those that it may have, on too little evidence.
    pub guesses: Vec<Guess>,
    /// The other addresses that answered, with their registers.
    pub unknown_chips: Vec<UnknownChip>,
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
        census: &Census,
        decoders: &[BusDecoder<'_>],
        contents: Contents<'_>,
        trial: Trial,
        glitches: u64,
    ) -> Self {
        let (wiring, end) = (transfers.wiring(), transfers.capture.duration());
        let mut warnings = [transfers.warnings(), census.warnings.clone()].concat();
        let (mut learned, mut files) = (Learned::default(), RecoveredFiles::default());
        let mut found = Vec::new();
        for (nth, mut contents) in contents.buses.into_iter().enumerate() {
            let (malformed, total) = (decoders[nth].malformed, decoders[nth].transfers);
            // Another chip's words may have any number of bits.
            if malformed > 0 && !matches!(transfers.buses[nth], Bus::OtherSpi(_)) {
                let wires = &wiring.buses[nth];
                warnings.push(format!(
                    "{malformed} of the {total} transfers on {wires} are malformed"
                ));
            }
            warnings.extend(learned.add(transfers.buses[nth], &contents, wiring.timing));
            warnings.extend(files.add_bus(&mut contents, end));
            found.extend(contents.modes.finish(end));
        }
        let modes = Vec::from_iter(found.iter().map(FoundMode::measured));
        warnings.extend(found.iter().filter_map(FoundMode::warning));
        files.add_presets(&modes);
        Self {
            wiring,
            chips: census.chips.clone(),
            guesses: census.guesses.clone(),
            unknown_chips: contents.unknown_chips.finish(&found),
            learned,
            modes,
            files: files.0,
            trial,
            glitches,
            warnings,
        }
    }
}
