//! The code flash, and the MTV230M's font.

use std::collections::BTreeMap;
use std::time::Duration;

use bus_capture::{Ending, Message, Transfer};
use chip_models::mtv312m::EchoBits;
use isp_client::{COMMAND_BITS, FLASH_SIZE, FONT_SIZE};

use super::memory::{Image, Memory};
use super::update::Update;
use crate::messages::devices::IspStart;
use crate::messages::isp::{Doubt, FONT_FORMS, FlashAccess, IspMessage, best_font_form};
use crate::messages::isp_faults::IspFault;

/// A factory protocol at the data address has shorter messages.
const SHORTEST_DATA: usize = 16;
const MOST_CLOCKS_OF_POLL: usize = 12;
const RANGES_SHOWN: usize = 4;
/// Doubtful bytes that are closer than this are given as one range.
const LONGEST_GAP: usize = 64;

pub(crate) struct FlashContents {
    pub(crate) code: Memory,
    /// The font under each of [`FONT_FORMS`].
    fonts: [Memory; 2],
    font_misfits: [u64; 2],
    /// A bit for each value that the echo's undefined bits had.
    echo_bits: u8,
    /// When each kind was first seen.
    faults: BTreeMap<IspFault, Duration>,
    update: Update,
}

impl FlashContents {
    pub(super) fn new() -> Self {
        Self {
            code: Memory::new(FLASH_SIZE),
            fonts: FONT_FORMS.map(|_| Memory::new(FONT_SIZE)),
            font_misfits: [0; 2],
            echo_bits: 0,
            faults: BTreeMap::new(),
            update: Update::default(),
        }
    }

    pub(super) fn add(&mut self, transfer: &Message, message: &IspMessage) {
        self.update.add(transfer, message);
        // A garbled read has its doubt byte by byte, where a second read can clear it.
        let is_read = matches!(message.accesses.first(), Some((_, FlashAccess::Read(_))));
        let garbled = (!transfer.is_well_formed() && !is_read).then_some(IspFault::GarbledTransfer);
        self.note(
            message.faults.iter().copied().chain(garbled),
            transfer.start,
        );
        self.font_misfits = message.font_misfits;
        if let Some(echo) = message.echo {
            self.echo_bits |= 1 << (echo & !COMMAND_BITS);
        }
        for (addressing, access) in &message.accesses {
            let memory = match FONT_FORMS.iter().position(|form| form == addressing) {
                Some(form) => &mut self.fonts[form],
                None => &mut self.code,
            };
            match access {
                FlashAccess::Read(bytes) => memory.was_read(bytes, message.doubt),
                FlashAccess::Program(bytes) => memory.was_programmed(bytes, message.doubt),
                FlashAccess::Erase(places) => memory.was_erased(places),
            }
        }
    }

    /// For a transfer on the same bus that was not decoded as ISP, and perhaps should have been.
    pub(super) fn add_other(&mut self, transfer: &Transfer, start: IspStart) {
        let is_early = transfer.start() < start.time;
        let fault = match transfer {
            Transfer::I2c(it) if is_early => {
                let is_data = it.address == start.address && it.delivered().len() >= SHORTEST_DATA;
                is_data.then_some(IspFault::EarlyData)
            }
            Transfer::I2c(it) => {
                let has_lost_clocks = it.stray_clocks > 0 || it.lacks_ninth_clock;
                // A poll of a busy chip has no bytes, and may end in any way.
                (has_lost_clocks && !it.bytes.is_empty() && it.ending != Ending::Cut)
                    .then_some(IspFault::GarbledTransfer)
            }
            Transfer::Fragment(it) => {
                (!is_early && it.clocks > MOST_CLOCKS_OF_POLL).then_some(IspFault::GarbledTransfer)
            }
            _ => None,
        };
        self.note(fault, transfer.start());
    }

    fn note(&mut self, faults: impl IntoIterator<Item = IspFault>, time: Duration) {
        for fault in faults {
            self.faults.entry(fault).or_insert(time);
        }
    }

    /// The font, under the form of address that fits the capture best.
    pub(crate) fn font(&self) -> &Memory {
        &self.fonts[best_font_form(self.font_misfits)]
    }

    /// Whether the capture fits both forms of the font's address, and they place its bytes differently.
    pub(crate) fn is_font_ambiguous(&self) -> bool {
        let [first, second] = &self.fonts;
        self.font_misfits[0] == self.font_misfits[1]
            && first.latest().bytes != second.latest().bytes
    }

    /// What is doubtful in the capture as a whole. `end` is when that ends.
    pub(super) fn warnings(&self, end: Duration) -> Vec<String> {
        let faults = self.faults.iter().map(|(fault, time)| {
            format!(
                "the image may be wrong: at {:.6} s, {}",
                time.as_secs_f64(),
                fault.words()
            )
        });
        let font = "no echo shows the form of the font's low address, so font.hex assumes that it \
                    goes up by 2 for each word";
        let others = [
            self.update.warning(end),
            self.is_font_ambiguous().then_some(font),
        ];
        faults
            .chain(others.into_iter().flatten().map(str::to_owned))
            .collect()
    }

    pub(crate) fn echo_bits(&self) -> Option<EchoBits> {
        match self.echo_bits {
            0 => None,
            0x01 => Some(EchoBits::Zeros),
            0x80 => Some(EchoBits::Ones),
            _ => Some(EchoBits::Changing),
        }
    }
}

/// A warning for each kind of doubt about the file `name`.
pub(super) fn doubts(name: &str, image: &Image) -> impl Iterator<Item = String> {
    image.doubts.iter().map(move |(doubt, places)| {
        let mut runs = places.chunk_by(|a, b| b - a <= LONGEST_GAP).map(|run| match run {
            [only] => format!("{only:#06x}"),
            _ => format!("{:#06x}–{:#06x}", run[0], run[run.len() - 1]),
        });
        let mut ranges = Vec::from_iter(runs.by_ref().take(RANGES_SHOWN));
        ranges.extend(runs.next().map(|_| "…".to_owned()));
        let why = match doubt {
            Doubt::LostClocks => "come from a transfer that lost clocks, and may be wrong",
            Doubt::PastPageEnd => "ran past a page's end, and are taken to go on into the next page",
            Doubt::ProgrammedTwice => {
                "were programmed twice with no erase, so a command was lost; the first are kept"
            }
            Doubt::NotErased => {
                "were programmed with no erase that the capture shows, so it may have begun late or \
                 lost a command"
            }
            Doubt::ReadsAsZero => {
                "read back as 0, as a protected chip's do; only what was programmed is kept"
            }
            Doubt::Disagreement => {
                "disagree between transfers, with no majority; what was programmed or first read is kept"
            }
            Doubt::Outvoted => "disagree between transfers; those that agree are followed",
        };
        format!("{name}: the bytes at {} ({} in all) {why}", ranges.join(", "), places.len())
    })
}
