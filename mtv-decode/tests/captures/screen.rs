//! A screen that the capture's end cuts short.

use crate::wave::{Wave, assert_warns, message_bits};

#[test]
fn a_cut_redraw_gives_the_last_whole_screen_or_a_warning() {
    let (mut on_spi, mut on_i2c) = (Wave::new(), Wave::new());
    for bytes in [
        &b"\x82\x40FIRST"[..],
        b"\xa2\x40\x07\x07\x07\x07\x07",
        b"\x8f\x11\x80",
    ] {
        on_spi.spi(bytes);
        on_i2c.write(0x3D, bytes);
    }
    let other = b"\x82\x40OTHER";
    let mut waves = [
        on_spi.wait(500).clone(),
        on_i2c.wait(500).clone(),
        on_spi.clone(),
        on_spi,
    ];
    waves[0].begin_spi(&other[..5]);
    waves[1].begin(&message_bits(0x7A, other)[..50]);
    waves[2].spi(other);
    waves[3].spi(other).wait(100);
    let mut waves = waves.to_vec();
    waves.push(waves[2].clone().spi(b"\x8f\x11\x80").clone());
    for (wave, (text, warnings)) in waves.iter().zip([
        ("FIRST", &["the last whole one", "never writes"][..]),
        ("FIRST", &["the last whole one", "never writes"]),
        ("OTHER", &["may be cut in mid-redraw", "never writes"]),
        ("OTHER", &["never writes"]),
        ("OTHER", &["never writes"]),
    ]) {
        let found = wave.decode();
        let screen = String::from_utf8(found.files["screen.toml"].bytes().unwrap()).unwrap();
        assert!(screen.contains(text), "{screen}");
        assert_warns(&found, warnings);
    }
}
