//! The MTV230M's font flash.

use chip_models::ViolationKind;
use chip_models::mtv312m::{FONT_SIZE, FontAddress, Mtv312m, OpenPoints, Part, UnusedWords};

use crate::isp::{COMMAND, DATA, in_isp};
use crate::support::{Rig, ms, pattern};

fn mtv230m(rig: &Rig, font_address: FontAddress) -> Mtv312m {
    let mut open_points = OpenPoints::default();
    open_points.font_address = font_address;
    (in_isp(rig).with_part(Part::Mtv230m)).with_open_points(open_points)
}

#[test]
fn a_glyph_starts_at_32_times_its_number_and_the_echo_shows_the_form() {
    assert_eq!(OpenPoints::default().font_address, FontAddress::Shifted);
    // The last row of glyph 511 is word 0x3ff1.
    for (form, low, next) in [
        (FontAddress::Shifted, 0xE2, 0xE4),
        (FontAddress::Unshifted, 0x71, 0x72),
    ] {
        let rig = Rig::new();
        let chip = mtv230m(&rig, form);
        rig.write(COMMAND, &[0xA1, 0x7F]);
        rig.write(DATA, &[low, 0x0A, 0xBC]);
        assert_eq!(chip.font()[FONT_SIZE - 3..], [0xFF, 0xFA, 0xBC]);
        // A working tool reads under no command.
        rig.write(COMMAND, &[0x01]);
        assert_eq!(rig.read_at(DATA, low, 2), [0x0A, 0xBC]);
        assert_eq!(rig.read(COMMAND, 3), [0x01, 0x7F, next]);
    }
}

#[test]
fn an_erase_clears_eight_glyphs() {
    let rig = Rig::new();
    let chip = mtv230m(&rig, FontAddress::Shifted).with_font(&pattern(FONT_SIZE));
    let mut expected = chip.font();
    rig.write(COMMAND, &[0x31, 3]);
    rig.write(DATA, &[0, 0]);
    rig.sim.advance(ms(10));
    expected[8 * 36..16 * 36].fill(0xFF);
    assert!(chip.font() == expected);
}

#[test]
fn programming_between_glyphs_is_a_violation_whatever_is_there() {
    for (unused_words, reads_as, is_stored) in [
        (UnusedWords::ReadAsOnes, [0x0F, 0xFF], false),
        (UnusedWords::ReadAsZeros, [0x00, 0x00], false),
        (UnusedWords::RepeatRows, [0x00, 33], true),
    ] {
        let rig = Rig::new();
        let chip = mtv230m(&rig, FontAddress::Unshifted).with_font(&pattern(72));
        let chip = chip.with_unused_words(unused_words);
        let old = chip.font();
        rig.write(COMMAND, &[0xA1, 0]);
        assert_eq!(rig.read_at(DATA, 18, 2), reads_as);
        rig.write(DATA, &[18, 0, 0]);
        rig.expect_violation(ViolationKind::Reserved, "0x0012");
        assert_eq!(chip.font() != old, is_stored);
    }
}
