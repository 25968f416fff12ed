//! `mtvctl edid`.

mod build;
mod corpus;
mod diff;
mod dumps;
mod edit;
mod edit_corpus;
#[cfg(target_os = "linux")]
pub(crate) mod linux;
mod show;
mod simulated;

use serde_json::Value;

use crate::support::Sandbox;

/// An analog EDID 1.3 with one timing (1024x768 at 60 Hz), range limits and a name.
const BASE: &str = "\
    00ffffffffffff00 3696 3412 07000000 0c09 0103 08201878ea ee91a3544c99260f5054 200800 \
    4559 0101010101010101010101010101 \
    64190040410026301888360040f010000018 000000fd0032a01e460b000a202020202020 \
    000000fc0042656e63680a20202020202020 000000100000000000000000000000000000";

/// CTA-861 with 720p60, stereo LPCM and an HDMI address.
const CTA: &str = "0203 1040 4104 23090707 65030c001000";

fn block(hex: &str) -> Vec<u8> {
    let mut block = hex::decode(hex.replace(' ', "")).unwrap();
    block.resize(128, 0);
    block
}

fn with_checksums(mut bytes: Vec<u8>) -> Vec<u8> {
    for block in bytes.chunks_mut(128) {
        block[127] = block[..127]
            .iter()
            .fold(0, |sum, byte| sum.wrapping_sub(*byte));
    }
    bytes
}

/// A sound EDID of `blocks` different blocks.
pub(crate) fn sample(blocks: u8) -> Vec<u8> {
    let mut bytes = block(BASE);
    bytes[126] = blocks - 1;
    for number in 1..blocks {
        bytes.extend(block(CTA));
        bytes[usize::from(number) * 128 + 14] = number << 4;
    }
    with_checksums(bytes)
}

/// `edid` with other bytes from `at` on, and right checksums.
pub(crate) fn patched(mut edid: Vec<u8>, at: usize, bytes: &[u8]) -> Vec<u8> {
    edid[at..][..bytes.len()].copy_from_slice(bytes);
    with_checksums(edid)
}

#[track_caller]
fn json(sandbox: &Sandbox, source: &str) -> Value {
    let outcome = sandbox.mtvctl(&format!("edid show --json {source}"));
    serde_json::from_str(outcome.succeeds()).unwrap()
}

fn backups(sandbox: &Sandbox) -> Vec<std::path::PathBuf> {
    let entries = sandbox.path("state/mtvctl/backups").read_dir();
    let entries = entries.into_iter().flatten();
    entries.map(|entry| entry.unwrap().path()).collect()
}
