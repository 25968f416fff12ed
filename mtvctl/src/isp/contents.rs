//! A whole flash: what its bytes alone show, and its form in a JSON file.

use isp_client::{ERASED, FLASH_SIZE, Memory};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// All 64 KiB. It is stored as a string of hex digits, without the erased bytes at its end.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Contents(pub(super) Vec<u8>);

pub(super) fn is_erased(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == ERASED)
}

/// Whether `flash` is code with nothing at address 0, where the chip starts.
pub(super) fn lacks_firmware(memory: Memory, flash: &[u8]) -> bool {
    memory != Memory::Mtv230mFont && flash[0] == ERASED
}

/// The byte that the whole flash reads as, if that suggests code protection.
pub(super) fn protected_as(flash: &[u8]) -> Option<u8> {
    let first = flash[0];
    (first != ERASED && flash.iter().all(|&byte| byte == first)).then_some(first)
}

impl Serialize for Contents {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let last = self.0.iter().rposition(|&byte| byte != ERASED);
        hex::serialize(&self.0[..last.map_or(0, |last| last + 1)], serializer)
    }
}

impl<'de> Deserialize<'de> for Contents {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut bytes: Vec<u8> = hex::deserialize(deserializer)?;
        if bytes.len() > FLASH_SIZE {
            return Err(D::Error::custom("an image is over 64 KiB"));
        }
        bytes.resize(FLASH_SIZE, ERASED);
        Ok(Self(bytes))
    }
}
