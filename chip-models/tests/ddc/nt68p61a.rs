use std::time::Duration;

use chip_models::ddc::Nt68p61a;
use chip_models::i2c::Quirk;
use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::I2c;

use crate::support::{Rig, pattern, us};

#[test]
fn it_has_128_bytes() {
    let rig = Rig::new();
    let chip = Nt68p61a::new(&rig.bus, &pattern(128));
    rig.write(0x50, &[0x80, 99]);
    assert_eq!(rig.read_at(0x50, 127, 3), [127, 99, 1]);

    let other = Rig::new();
    let copy = Nt68p61a::new(&other.bus, &[]).with_writes_ignored();
    copy.restore(&chip.state());
    assert_eq!(other.read(0x50, 1), [2]);
    other.write(0x50, &[0, 1]);
    assert_eq!(copy.contents(), chip.contents());
}

#[test]
fn it_holds_the_clock_after_every_byte() {
    let time_with = |stretch| {
        let rig = Rig::new();
        let _chip = Nt68p61a::new(&rig.bus, &[1, 2, 3]).with_stretch(stretch);
        assert_eq!(rig.read(0x50, 3), [1, 2, 3]);
        rig.sim.now()
    };
    // The host's own low phase hides 5 µs of each stretch.
    assert_eq!(time_with(us(105)) - time_with(us(0)), us(4 * 100));
}

#[test]
fn a_host_that_ignores_stretching_reads_wrongly() {
    let rig = Rig::new();
    let _chip = Nt68p61a::new(&rig.bus, &pattern(128));
    let mut i2c = rig.i2c.clone().with_quirk(Quirk::IgnoresClockStretching);
    let mut bytes = [0; 8];
    let result = i2c.write_read(0x50, &[0], &mut bytes);
    assert!(result.is_err() || bytes[..] != pattern(8));
    drop(rig.sim.take_violations());
}

#[test]
fn the_second_address_reaches_the_firmware() {
    let rig = Rig::new();
    let chip = Nt68p61a::new(&rig.bus, &[]).with_second_address(0x37);
    assert!(
        (0..0x80)
            .filter(|&at| rig.accepts(at, &[]))
            .eq([0x37, 0x50])
    );
    rig.write(0x37, &[1, 2]);
    rig.write(0x37, &[3]);
    assert_eq!(chip.take_messages(), [&[1, 2][..], &[3]]);
    chip.queue_reply(&[4]);
    assert_eq!(rig.read(0x37, 2), [4, 0xFF]);
}

#[test]
fn each_limit_of_the_ddc2b_table_is_checked() {
    enum Line {
        Scl,
        Sda,
    }
    use Line::{Scl, Sda};
    // Each step toggles a line after a wait in nanoseconds. Those with a name are on their limit.
    let steps = [
        (Sda, 9_000, ""),
        (Scl, 4_000, "tHD;STA"),
        (Sda, 300, "tHD;DAT"),
        (Scl, 9_000, ""),
        (Scl, 4_000, "tHIGH"),
        (Sda, 9_000, ""),
        (Scl, 300, "tSU;DAT"),
        (Scl, 9_000, ""),
        (Scl, 4_700, "tLOW"),
        (Scl, 5_000, ""),
        (Scl, 5_000, "1/fSCL"),
        (Sda, 4_000, "tSU;STO"),
        (Sda, 4_700, "tBUF"),
        (Scl, 9_000, ""),
        (Sda, 1_000, ""),
        (Scl, 9_000, ""),
        (Sda, 4_700, "tSU;STA"),
    ];
    for (hurried, (_, _, limit)) in steps
        .iter()
        .enumerate()
        .filter(|(_, step)| !step.2.is_empty())
    {
        let rig = Rig::new();
        let _chip = Nt68p61a::new(&rig.bus, &[]);
        let wires = [rig.bus.scl(), rig.bus.sda()];
        let mut pins = wires.map(|wire| rig.sim.open_drain_pin(wire));
        for (index, (line, nanos, _)) in steps.iter().enumerate() {
            let line = usize::from(matches!(line, Sda));
            (rig.sim).advance(Duration::from_nanos(nanos - u64::from(index == hurried)));
            pins[line].set_state(!rig.sim.level(wires[line])).unwrap();
        }
        assert_eq!(rig.broken_limits(), [*limit]);
    }
}
