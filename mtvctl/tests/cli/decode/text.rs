//! What a person reads.

use super::{decode, each};
use crate::support::Sandbox;

/// A deflection chip, a sensor that is polled, and four letters for what may be an OSD.
fn sandbox() -> Sandbox {
    let mut table = "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n".to_owned();
    let poll = [("0x90", "Write", &[0][..]), ("0x91", "Read", &[25])];
    let messages = [
        ("0x8C", "Write", &[1, 0x40, 0x41][..]),
        ("0x78", "Write", b"\x82\x44MENU"),
    ];
    let last = ("0x8C", "Write", &[1, 0x60][..]);
    for (id, (address, direction, bytes)) in [&messages[..], &poll.repeat(50), &[last]]
        .concat()
        .into_iter()
        .enumerate()
    {
        for byte in bytes {
            table += &format!("{id},{id},{address},{byte:#04x},{direction},ACK\n");
        }
    }
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", table);
    sandbox
}

#[test]
fn the_summary_comes_first_and_polling_is_folded() {
    let outcome = sandbox().mtvctl("decode t.csv");
    let expected = "\
102.000 s
Found I2C on scl=SCL,sda=SDA
  It may have an MTV121 at 0x3c, but too little shows it; --assume mtv121=0x3c reads it so

Warnings
  this is a decoded table, so it cannot show timing faults, glitches, lost clocks or any other wire; the raw samples can
  the table does not tell a STOP from a repeated START, so the usual one is assumed

Other chips (a write's first byte is taken for the register)
  0x3c on scl=SCL,sda=SDA: 1 write, 0 reads
    register  first  last  writes  (two measured modes would show which change with the mode)
    0x82      0x44   0x44       1
    0x83      0x4d   0x4d       1
    0x84      0x45   0x45       1
    0x85      0x4e   0x4e       1
    0x86      0x55   0x55       1
  0x46 on scl=SCL,sda=SDA: 2 writes, 0 reads
    register  first  last  writes  (two measured modes would show which change with the mode)
    0x01      0x40   0x60       2
    0x02      0x41   0x41       1
  0x48 on scl=SCL,sda=SDA: 50 writes, 50 reads

Timeline (--verbose shows each transfer)
   0.000000  I2C     write 0x46: 01 40 41
   1.000000  I2C     write 0x3c: 82 44 4d 45 4e 55
   2.000000  I2C     read 0x48 at 00: 19
 102.000000  I2C     write 0x46: 01 60
 102.000000          in all, 98 more transfers only polled or repeated
";
    assert_eq!(outcome.succeeds(), expected);
    assert!(
        outcome
            .stderr
            .starts_with("warning: this is a decoded table")
    );
}

#[test]
fn verbose_has_each_transfer_and_json_is_the_same_with_it() {
    let sandbox = sandbox();
    let [verbose, unfolded, json, verbose_json] =
        ["--verbose", "--no-fold", "--json", "--json --verbose"].map(|flags| {
            sandbox
                .mtvctl(&format!("decode t.csv {flags}"))
                .succeeds()
                .to_owned()
        });
    assert!(
        verbose.contains("I2C     write 0x48: 00\n")
            && verbose.contains("the last 2 lines again, 49×")
    );
    assert_eq!(unfolded.matches("read 0x48: 19").count(), 50);
    assert_eq!(json, verbose_json);
}

#[test]
fn a_chip_can_be_assumed() {
    let sandbox = sandbox();
    let found = decode(&sandbox, "t.csv --assume MTV121=0x3c,edid");
    assert_eq!(each(&found["chips"], "chip"), ["MTV121"]);
    assert!(
        String::from_utf8(sandbox.read("out/screen.toml"))
            .unwrap()
            .contains("MENU")
    );
    assert!(
        found["warnings"]
            .to_string()
            .contains("an EDID was assumed at 0x50")
    );
    for (chip, why) in [
        ("mtv003", "name its select with --wires"),
        ("mtv121=0x7a", "try 0x3d"),
    ] {
        sandbox
            .mtvctl(&format!("decode t.csv --assume {chip}"))
            .fails_with(&[why]);
    }
}
