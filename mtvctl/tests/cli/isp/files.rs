//! Firmware files as users hand them over. The readers' own tests have the details.

use std::fs::File;

use super::{assert_same, padded, simulated_flash};
use crate::support::Sandbox;

#[test]
fn a_hex_file_saved_by_windows_is_flashed_whatever_its_name() {
    let sandbox = Sandbox::new();
    let text = "\u{feff}:01000200ab52\r\n\r\n:020000000200fc\r\n:00000001ff\r\n\x1a";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    sandbox.write("new.bin", utf16);
    let outcome = sandbox.mtvctl("isp flash new.bin --erase-all --no-backup --sim=chip --yes");
    assert!(outcome.succeeds().contains("3 bytes of Intel HEX"));
    assert_same(&simulated_flash(&sandbox), &padded(&[2, 0, 0xAB]));
}

#[test]
fn a_bad_file_is_refused_with_its_name_and_cause() {
    let sandbox = Sandbox::new();
    sandbox.write("sum.bin", ":020000000200FC\n:01000200AB53\n:00000001FF\n");
    sandbox.write("long.bin", [0x80; 0x1_0001]);
    sandbox.write("notepad.bin", "\u{feff}");
    let huge = File::create(sandbox.path("huge.bin")).unwrap();
    huge.set_len((16 << 20) + 1).unwrap();
    for (file, cause) in [
        ("sum.bin", "line 2: the checksum"),
        ("long.bin", "past the end"),
        ("notepad.bin", "this is text"),
        ("huge.bin", "over 16 MiB"),
        ("missing.bin", "cannot read"),
    ] {
        let outcome = sandbox.mtvctl(&format!("isp flash {file} --sim=chip --yes"));
        outcome.fails_with(&[file, cause]);
    }
    assert!(!sandbox.path("chip").exists());
}
