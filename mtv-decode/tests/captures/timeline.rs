//! The short timeline.

use crate::wave::{Wave, edid};

#[test]
fn each_thing_has_one_line_and_polling_has_none() {
    let mut wave = Wave::new();
    (0..)
        .zip(edid(3, 0))
        .for_each(|(offset, byte)| _ = wave.write(0x50, &[offset]).read(0x50, &[byte]));
    for round in 0..20 {
        wave.measure([if round < 10 { 508 } else { 330 }, 260])
            .sync_write(10, 5)
            .sync_write(11, 6);
        wave.write(0x48, &[0])
            .read(0x48, &[25])
            .write(0x46, &[1, round / 15])
            .unanswered(0x45);
    }
    wave.write(0x3D, b"\x82\x44MAIN")
        .write(0x3D, b"\x83\x44MENU")
        .write(0x3D, &[0x8F, 0x11, 0x80]);
    let lines = wave.brief();
    assert_eq!(
        Vec::from_iter(lines.iter().map(|it| it.text.as_str())),
        [
            "read 128 B in 0x0000–0x007f",
            "H is 31.50 kHz",
            "V is 60.10 Hz",
            "DA0 = 5, DA1 = 6",
            "read 0x48 at 00: 19",
            "write 0x46: 01 00",
            "write 0x45 (no acknowledge)",
            "H is 48.48 kHz",
            "write 0x46: 01 01",
            "\"MAIN MENU\", 8 B to cells, 1 B to settings",
            "in all, 230 more transfers only polled or repeated",
        ]
    );
    assert_eq!(
        lines.iter().map(|it| it.count).sum::<u64>(),
        256 + 20 * 12 + 3
    );
    assert!(lines.is_sorted_by(|a, b| a.seconds <= b.seconds));
}

#[test]
fn a_poll_whose_answer_keeps_changing_has_a_line_a_second() {
    let mut wave = Wave::new();
    (0..250).for_each(|nth| _ = wave.write(0x48, &[0]).read(0x48, &[nth; 40]).wait(10));
    let lines = wave.brief();
    assert_eq!(lines.len(), 3 + 3 + 1);
    assert!(lines.iter().all(|it| it.to_string().len() < 110));
}
