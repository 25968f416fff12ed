//! The flags of `mtvctl isp`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use chip_models::Level;
use chip_models::mtv312m::{AdcChannel, PortPin};
use isp_client::{Address, Memory, Verify};

use crate::args;
use crate::image_options::ImageOptions;

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Chip")]
pub(super) struct ChipOptions {
    /// Unless the chip is in ISP, first send these hex bytes to this address, as its firmware
    /// expects (0x2a:77)
    #[arg(long, global = true, value_name = "ADDR:BYTES", value_parser = entry_message)]
    pub(super) enter: Option<EntryMessage>,

    /// The ISP data address that the firmware chose; commands go to the next one
    #[arg(long, global = true, value_name = "ADDR", default_value = "0x3e", value_parser = address)]
    pub(super) address: Address,

    /// Which chip it is
    #[arg(long, global = true, default_value = "mtv312m", ignore_case = true)]
    pub(super) chip: ChipName,

    /// Work on the MTV230M's OSD font instead of its code
    #[arg(long, global = true)]
    pub(super) font: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum ChipName {
    Mtv312m,
    Mtv230m,
}

impl ChipOptions {
    pub(super) fn check(&self) -> Result<()> {
        ensure!(
            !self.font || self.chip == ChipName::Mtv230m,
            "only the MTV230M has a font flash; add --chip mtv230m"
        );
        Ok(())
    }

    /// The flags that reach the chip, each after a space, with `enter` in place of `--enter` if given.
    pub(super) fn flags(&self, enter: Option<&EntryMessage>) -> String {
        let mut flags = String::new();
        flags.extend(
            enter
                .or(self.enter.as_ref())
                .map(|message| format!(" --enter {message}")),
        );
        if self.address != Address::DEFAULT {
            flags += &format!(" --address {:#04x}", self.address.data());
        }
        flags
    }

    pub(super) fn memory(&self) -> Memory {
        match (self.chip, self.font) {
            (ChipName::Mtv312m, _) => Memory::Mtv312m,
            (ChipName::Mtv230m, false) => Memory::Mtv230mCode,
            (ChipName::Mtv230m, true) => Memory::Mtv230mFont,
        }
    }
}

/// What a key or a jumper does to the chip while an image is rehearsed.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Rehearsal")]
pub(super) struct BoardOptions {
    /// Hold a pin at this level from power-on, as a key or a jumper would (P1.3=0). Other pins read 1
    #[arg(long, value_name = "PIN=LEVEL", value_parser = pin_level)]
    pub(super) pin: Vec<(PortPin, Level)>,

    /// Hold an ADC input at this reading, from 0 to 63 (AD0=12). Other inputs read 63
    #[arg(long, value_name = "INPUT=READING", value_parser = adc_reading)]
    pub(super) adc: Vec<(AdcChannel, u8)>,
}

#[derive(Debug, clap::Args)]
pub(super) struct FlashOptions {
    /// Intel HEX, S-records or raw binary
    pub(super) file: PathBuf,

    #[command(flatten)]
    pub(super) read: ImageOptions,

    /// Erase the bytes that the file does not name, instead of keeping them
    #[arg(long)]
    pub(super) erase_all: bool,

    #[command(flatten)]
    pub(super) overwrite: OverwriteOptions,

    /// The message that makes the new firmware enter ISP, if that is not --enter. It is only rehearsed
    #[arg(long, value_name = "ADDR:BYTES", value_parser = entry_message, conflicts_with = "font")]
    pub(super) new_enter: Option<EntryMessage>,

    /// Write nothing unless a rehearsal shows that the new firmware can enter ISP, on --new-enter
    /// if that is given
    #[arg(long, conflicts_with = "font")]
    pub(super) require_entry: bool,

    #[command(flatten)]
    pub(super) board: BoardOptions,
}

#[derive(Clone, Copy, Debug, clap::Args)]
pub(super) struct OverwriteOptions {
    /// Do not save the old firmware
    #[arg(long)]
    pub(super) no_backup: bool,

    /// How to check the result
    #[arg(long, value_name = "HOW", default_value = "read-back")]
    pub(super) verify: Check,

    /// Print the plan and its time, and write nothing
    #[arg(long)]
    pub(super) dry_run: bool,

    /// Take the chip and the file to be whole, although one looks like an unfinished job's
    #[arg(long)]
    pub(super) new_job: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Check {
    /// Read back what was written
    ReadBack,
    /// Trust the chip's CRC of the bytes that reached it: faster, but blind to a worn cell
    Crc,
}

impl Check {
    pub(super) fn method(self) -> Verify {
        match self {
            Self::ReadBack => Verify::ReadBack,
            Self::Crc => Verify::Crc,
        }
    }

    pub(super) fn words(self) -> &'static str {
        match self {
            Self::ReadBack => "by reading back",
            Self::Crc => "by CRC only",
        }
    }
}

/// What a firmware takes as a request to enter ISP.
#[derive(Clone, Debug, PartialEq, Eq, derive_more::Display)]
#[display("{address:#04x}:{}", hex::encode(bytes))]
pub(super) struct EntryMessage {
    pub(super) address: u8,
    pub(super) bytes: Vec<u8>,
}

impl EntryMessage {
    pub(super) fn new(address: u8, bytes: &[u8]) -> Self {
        let bytes = bytes.to_vec();
        Self { address, bytes }
    }
}

fn entry_message(text: &str) -> Result<EntryMessage, String> {
    const EXAMPLE: &str = "give an address and pairs of hex digits, like 0x2a:77 or 0x37:51,82";
    let (address, bytes) = text.split_once(':').ok_or(EXAMPLE)?;
    let address = args::address(address)?;
    let bytes = bytes.to_lowercase();
    let groups =
        (bytes.split([',', ' ', ':'])).map(|group| hex::decode(group.trim_start_matches("0x")));
    match groups
        .collect::<Result<Vec<_>, _>>()
        .map(|groups| groups.concat())
    {
        Ok(bytes) if !bytes.is_empty() => Ok(EntryMessage { address, bytes }),
        _ => Err(EXAMPLE.to_owned()),
    }
}

fn pin_level(text: &str) -> Result<(PortPin, Level), String> {
    match text.to_lowercase().split_once('=') {
        Some((pin, "0" | "low")) => Ok((pin.parse()?, Level::Low)),
        Some((pin, "1" | "high")) => Ok((pin.parse()?, Level::High)),
        _ => Err("give a pin and 0 or 1, like P1.3=0".to_owned()),
    }
}

fn adc_reading(text: &str) -> Result<(AdcChannel, u8), String> {
    let parsed = text
        .to_lowercase()
        .split_once('=')
        .and_then(|(input, reading)| {
            let index: usize = input.trim_start_matches(['a', 'd', 'c']).parse().ok()?;
            Some((*AdcChannel::ALL.get(index)?, args::number(reading).ok()?))
        });
    (parsed.filter(|&(_, reading)| reading <= AdcChannel::FULL_SCALE))
        .ok_or_else(|| "give AD0 to AD3 and a reading from 0 to 63, like AD0=12".to_owned())
}

fn address(text: &str) -> Result<Address, String> {
    Address::new(args::number(text)?).map_err(|error| error.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entry_bytes_are_hex_with_or_without_separators() {
        for text in ["0x2a:770A", "42:77,0a", "0x2A:0x77 0X0a", "0x2a:77:0a"] {
            let EntryMessage { address, bytes } = entry_message(text).unwrap();
            assert_eq!((address, bytes), (0x2A, vec![0x77, 0x0A]));
        }
        for text in ["0x2a", "0x2a:", "0x2a:7", "0x2a:7,7", "0x2a:zz"] {
            assert!(entry_message(text).unwrap_err().contains("like 0x2a:77"));
        }
    }
}
