//! Extension blocks and their number.

use super::*;

#[test]
fn extensions() {
    let extension = |start: &[u8]| {
        let mut block = [start, &sample(1, 0)[54..72]].concat();
        block.resize(128, 0);
        view(3, 128, &block).extensions().next().unwrap()
    };
    let cta = extension(&[2, 3, 10, 0, 0x42, 16, 4, 0x81, 1, 0x25]);
    assert!(cta.is_intact() && cta.detailed_timings().eq([XGA]));
    assert!(
        cta.data_blocks()
            .map(|block| (block.tag, block.payload))
            .eq([(2, &[16, 4][..]), (4, &[1])])
    );
    assert_eq!(extension(&[2, 2, 6, 0, 0x81, 1]).data_blocks().count(), 0);
    assert!(extension(&[0x10, 1, 1, 0, 0]).detailed_timings().eq([XGA]));
    for start in [
        &[2, 3, 0, 0][..],
        &[2, 3, 200, 0],
        &[0x70, 3, 4, 0],
        &[0x10, 1, 0, 0, 0],
    ] {
        assert_eq!(extension(start).detailed_timings().count(), 0);
    }
    let kinds = [2, 0x10, 0x40, 0x50, 0x60, 0x70, 0xF0, 0xFF, 3]
        .map(|tag| extension(&[tag]).kind().to_string());
    assert_eq!(
        kinds.join(", "),
        "CTA-861, video timing block, display information, localized strings, \
         digital packet video link, DisplayID, block map, manufacturer-specific, unknown (tag 0x03)"
    );
    assert_eq!((cta.kind(), cta.as_bytes()[2]), (ExtensionKind::Cta, 10));
}

#[test]
fn only_a_real_override_block_changes_the_count() {
    let real = [2, 3, 7, 0, 0xE2, 0x78, 5];
    assert_eq!(view(3, 128, &real).declared_blocks(), 6);
    for (index, byte) in [(0, 0x70), (1, 2), (2, 6), (4, 0xE1), (5, 0x79), (6, 0)] {
        let mut start = real;
        start[index] = byte;
        assert_eq!(view(3, 128, &start).declared_blocks(), 2);
    }
    let undeclared = patched(patched(sample(2, 0), 128, &real), 126, &[0]);
    let edid = Edid::new(&undeclared).unwrap();
    assert_eq!((edid.declared_blocks(), edid.extensions().count()), (1, 0));
}

#[test]
fn an_extension_with_a_wrong_checksum_or_only_zeros_is_not_intact() {
    let mut bytes = sample(4, 0);
    bytes[256 + 9] ^= 1;
    bytes[384..].fill(0);
    let edid = Edid::new(&bytes).unwrap();
    let intact: Vec<_> = edid.extensions().map(|block| block.is_intact()).collect();
    assert_eq!(intact, [true, false, false]);
}
