use chip_models::ViolationKind::{AccessWhileBusy, MalformedTransfer, Misuse, Reserved};
use chip_models::mtv312m::Mtv312m;

use crate::isp::{COMMAND, DATA, in_isp};
use crate::support::{Rig, us};

#[test]
fn a_clock_just_over_140_khz() {
    let rig = Rig::at(140_100);
    let _chip = in_isp(&rig);
    rig.write(COMMAND, &[0xA0]);
    assert_eq!(rig.broken_limits(), ["1/fSCL"]);
}

#[test]
fn an_access_within_10_ms_of_an_erase() {
    for command in [0x30, 0x68] {
        let rig = Rig::new();
        let _chip = in_isp(&rig);
        rig.write(COMMAND, &[command, 0]);
        assert!(!rig.accepts(DATA, &[0, 0, 0]));
        rig.expect_violation(AccessWhileBusy, "10 ms");
        rig.sim.advance(us(9_700));
        assert!(!rig.accepts(COMMAND, &[]));
        rig.expect_violation(AccessWhileBusy, "10 ms");
        assert!(rig.accepts(COMMAND, &[]));
    }
}

#[test]
fn an_unknown_command() {
    let rig = Rig::new();
    let _chip = in_isp(&rig);
    rig.write(COMMAND, &[0x20]);
    rig.expect_violation(Reserved, "0x20");
}

#[test]
fn data_with_no_command_is_counted_but_not_programmed() {
    let rig = Rig::new();
    let chip = in_isp(&rig);
    rig.write(DATA, &[0, 0xF6]);
    rig.expect_violation(Misuse, "no Program");
    assert_eq!(rig.read(COMMAND, 5)[3..], [0xFF, 0x36]);
    assert_eq!(chip.flash()[0], 0xFF);
}

#[test]
fn a_read_under_an_erase_command() {
    let rig = Rig::new();
    let _chip = in_isp(&rig);
    rig.write(COMMAND, &[0x30, 0]);
    rig.read_at(DATA, 0, 1);
    rig.expect_violation(Misuse, "erase command");
}

#[test]
fn transfers_that_are_too_long() {
    let rig = Rig::new();
    let _chip = in_isp(&rig);
    rig.write(COMMAND, &[0xA0, 0, 0]);
    rig.expect_violation(MalformedTransfer, "Command Write");
    rig.read(COMMAND, 6);
    rig.expect_violation(MalformedTransfer, "Command Read");
    rig.write(DATA, &[0; 257]);
    rig.sim.assert_no_violations();
    rig.write(DATA, &[0; 258]);
    rig.expect_violation(MalformedTransfer, "256");
}

#[test]
fn a_factory_protocol_answers_at_both_addresses_only_while_the_firmware_runs() {
    let rig = Rig::new();
    let chip = Mtv312m::new(&rig.bus).with_factory_protocol(0xA0);
    assert_eq!(rig.read(COMMAND, 2), [0xA0, 0xA0]);
    rig.write(DATA, &[0x1F, 0x5A]);
    rig.expect_violation(Misuse, "factory protocol");
    chip.enter_isp();
    assert_eq!(rig.read(COMMAND, 2), [0x00, 0x00]);
}
