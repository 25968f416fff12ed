//! `mtvctl isp`, on `--sim` and on the fake kernel.

mod files;
#[cfg(target_os = "linux")]
mod flash;
#[cfg(target_os = "linux")]
mod font;
#[cfg(target_os = "linux")]
mod listing;
mod rehearse;
#[cfg(target_os = "linux")]
mod restart;
#[cfg(target_os = "linux")]
mod resume;
#[cfg(target_os = "linux")]
mod rig;
mod simulated;
#[cfg(target_os = "linux")]
mod sweep;
mod toolchains;

use std::fs;

use crate::support::Sandbox;

/// Writes 0x7C to ISPSLV and 0x93 to ISPEN, and idles.
const ENTRY: [u8; 13] = *b"\x90\x0f\x0b\x74\x7c\xf0\xa3\x74\x93\xf0\x43\x87\x01";

/// What a new simulated chip holds.
fn simulated_firmware() -> Vec<u8> {
    padded(&[&ENTRY[..], &[0x80, 0xFE]].concat())
}

/// A whole flash that starts with `bytes`.
fn padded(bytes: &[u8]) -> Vec<u8> {
    patched(&[0xFF; 0x1_0000], 0, bytes)
}

fn patched(flash: &[u8], address: usize, bytes: &[u8]) -> Vec<u8> {
    let mut flash = flash.to_vec();
    flash[address..][..bytes.len()].copy_from_slice(bytes);
    flash
}

/// Names the first wrong address, which reads better than 64 KiB of diff.
#[track_caller]
fn assert_same(found: &[u8], expected: &[u8]) {
    let first_difference = found.iter().zip(expected).position(|(a, b)| a != b);
    assert_eq!((first_difference, found.len()), (None, expected.len()));
}

/// The contents of each file in `folder` whose name ends with `ending`.
fn files_in(sandbox: &Sandbox, folder: &str, ending: &str) -> Vec<Vec<u8>> {
    let entries = fs::read_dir(sandbox.path(folder)).into_iter().flatten();
    let paths = entries.map(|entry| entry.unwrap().path());
    let wanted = paths.filter(|path| path.to_string_lossy().ends_with(ending));
    wanted.map(|path| fs::read(path).unwrap()).collect()
}

fn backups(sandbox: &Sandbox) -> Vec<Vec<u8>> {
    files_in(sandbox, "state/mtvctl/backups", ".bin")
}

/// The flash of the chip in `--sim=chip`, taken from its state file and not through the driver.
fn simulated_flash(sandbox: &Sandbox) -> Vec<u8> {
    let state = sandbox.read("chip/mtv312m-flash.json");
    let state: serde_json::Value = serde_json::from_slice(&state).unwrap();
    padded(&hex::decode(state["state"]["flash"].as_str().unwrap()).unwrap())
}
