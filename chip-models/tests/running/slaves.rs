//! The two slaves and the DDC RAM, between a host and the firmware.

use chip_models::mtv312m::{Inputs, Part};
use embedded_hal::i2c::I2c;

use crate::assembler::*;
use crate::{boot, boot_mtv312m, ms};

#[test]
fn slave_a_serves_the_ddc_ram_and_takes_writes_only_where_they_are_enabled() {
    for (control, kept) in [(0x00, 0x22), (0x20, 0x22), (0x40, 0x99)] {
        let set_up = [
            put(0xE00, 0x11),
            put(0xE01, 0x22),
            put(DDCCTR, control),
            put(SLVAADR, 0xD0),
        ];
        let (sim, chip, mut i2c) =
            boot_mtv312m(&[&set_up.concat(), &listen(), &forever(&[&show(0xE01, 0)])]);
        let mut bytes = [0; 2];
        i2c.write_read(0x50, &[0], &mut bytes).unwrap();
        assert_eq!(bytes, [0x11, 0x22]);
        _ = i2c.write(0x50, &[1, 0x99]);
        sim.advance(ms(1));
        assert_eq!(
            (chip.ddc_ram()[1], chip.duties()[0]),
            (kept, kept),
            "{control:#04x}"
        );
    }
}

#[test]
fn a_slave_answers_only_when_it_is_enabled_and_has_the_pins() {
    for (pads, address, answers) in [(0x80, 0xAA, true), (0x00, 0xAA, false), (0x80, 0x2A, false)] {
        let (_, _, mut i2c) = boot_mtv312m(&[&put(PADMOD, pads), &put(SLVBADR, address), SPIN]);
        assert_eq!(i2c.write(0x2A, &[]).is_ok(), answers);
        assert!(i2c.write(0x2B, &[]).is_err());
    }
}

#[test]
fn slave_b_hands_over_each_byte_and_marks_the_first() {
    let one = |dac| {
        [
            await_bit(INTFLG, 6),
            show(IICSTUS, dac),
            show(RCBBUF, dac + 1),
        ]
        .concat()
    };
    let (sim, chip, mut i2c) = boot_mtv312m(&[&listen(), &one(0), &one(2), SPIN]);
    i2c.write(0x2A, &[0x12, 0x34]).unwrap();
    sim.advance(ms(1));
    let seen = chip.duties();
    assert_eq!(
        [seen[0] & 0x80, seen[1], seen[2] & 0x80, seen[3]],
        [0x80, 0x12, 0, 0x34]
    );
}

#[test]
fn slow_firmware_loses_a_byte_unless_it_holds_the_clock() {
    // 512 cycles, which is over five bytes' time.
    let slowly = forever(&[&await_bit(INTFLG, 6), &[0xDF, 0xFE], &show(RCBBUF, 0)]);
    for (option, last) in [(0x00, 1), (0x08, 3)] {
        let (sim, chip, mut i2c) = boot_mtv312m(&[&put(OPTION, option), &listen(), &slowly]);
        assert_eq!(i2c.write(0x2A, &[1, 2, 3]).is_ok(), last == 3);
        sim.advance(ms(2));
        assert_eq!(chip.duties()[0], last);
    }
}

#[test]
fn slave_b_sends_what_the_firmware_puts_in_its_buffer() {
    let count_up = forever(&[&[0x0A, 0xEA], &store(RCBBUF), &await_bit(INTFLG, 7)]);
    let (_, _, mut i2c) = boot_mtv312m(&[&listen(), &count_up]);
    let mut bytes = [0; 3];
    i2c.read(0x2A, &mut bytes).unwrap();
    assert_eq!(bytes, [1, 2, 3]);
}

#[test]
fn a_byte_interrupts_through_int1_if_that_is_enabled() {
    for (enables, seen) in [(0x40, 0x5A), (0x80, 0x80)] {
        let handler = [show(RCBBUF, 0), vec![0x32]].concat();
        let vectors = [
            &[0x80, 0x11 + handler.len() as u8][..],
            &[0; 0x11],
            &handler,
        ]
        .concat();
        let enable = [put(INTEN, enables), vec![0x75, 0xA8, 0x84]].concat();
        let (sim, chip, mut i2c) = boot_mtv312m(&[&vectors, &listen(), &enable, &forever(&[IDLE])]);
        i2c.write(0x2A, &[0x5A]).unwrap();
        sim.advance(ms(1));
        assert_eq!(chip.duties()[0], seen);
    }
}

#[test]
fn the_mtv230m_serves_slave_a_from_its_firmware() {
    let set_up = [put(0xF2B, 0x80), put(SLVAADR, 0xD0)].concat();
    let firmware = [&set_up, &await_bit(INTFLG, 3), &show(0xF06, 3), SPIN];
    let (sim, chip, mut i2c) = boot(Part::Mtv230m, Inputs::default(), &firmware);
    i2c.write(0x50, &[0x42]).unwrap();
    sim.advance(ms(1));
    assert_eq!(chip.duties(), [0x80, 0x80, 0x80, 0x42]);
}
