//! A recovered flash is right, or is flagged.

use isp_client::Crc;
use mtv_decode::Findings;

use crate::wave::{Wave, assert_warns, message_bits};

const DATA: u8 = 0x3E;
const COMMAND: u8 = 0x3F;
const RESET: [u8; 1] = [0x48];

fn page(number: u8) -> Vec<u8> {
    (0..=255_u8)
        .map(|nth| nth.wrapping_mul(37) ^ number.wrapping_mul(91))
        .collect()
}

fn image() -> Vec<u8> {
    (0..4).flat_map(page).collect()
}

/// The messages that erase two blocks and program their pages.
fn update() -> Vec<(u8, Vec<u8>)> {
    let mut messages = Vec::new();
    for number in 0..4 {
        if number % 2 == 0 {
            messages.extend([(COMMAND, vec![0x30, number]), (DATA, vec![0, 0])]);
        }
        messages.extend([
            (COMMAND, vec![0xA0, number]),
            (DATA, [vec![0], page(number)].concat()),
        ]);
    }
    messages
}

fn sent(messages: &[(u8, Vec<u8>)]) -> Wave {
    let mut wave = Wave::new();
    messages
        .iter()
        .for_each(|(address, bytes)| _ = wave.write(*address, bytes).wait(11));
    wave
}

fn read_page<'a>(wave: &'a mut Wave, number: u8, bytes: &[u8]) -> &'a mut Wave {
    wave.write(COMMAND, &[0xA0, number])
        .write(DATA, &[0])
        .read(DATA, bytes)
}

fn flash(findings: &Findings) -> Vec<u8> {
    let hex = findings
        .files
        .get("flash.hex")
        .map(|it| it.bytes().unwrap());
    let image = hex.map(|hex| mtv_files::image::parse(&hex).unwrap().over(&[0xFF; 1024]));
    image.unwrap_or_default().into_iter().take(1024).collect()
}

#[test]
fn a_whole_update_has_no_warning_however_it_ends() {
    let mut waves = vec![sent(&update()); 3];
    waves[0].write(COMMAND, &RESET);
    waves[1].wait(1000);
    (0..4).for_each(|number| _ = read_page(&mut waves[2], number, &page(number)));
    for found in waves.iter().map(Wave::decode) {
        assert_eq!(flash(&found), image());
        assert_warns(&found, &[]);
    }
}

#[test]
#[ignore = "slow"]
fn an_update_that_is_cut_anywhere_is_flagged() {
    let all = update();
    for count in 2..all.len() {
        let mut wave = sent(&all[..count]);
        assert_warns(&wave.decode(), &["may stop before the update did"]);
        let next = message_bits(all[count].0 << 1, &all[count].1);
        assert_warns(
            &wave.begin(&next[..next.len() - 4]).decode(),
            &["ends in mid-update"],
        );
    }
}

#[test]
fn an_update_that_loses_any_message_is_right_or_flagged() {
    for lost in 0..update().len() {
        let mut messages = update();
        messages.remove(lost);
        let found = sent(&messages).write(COMMAND, &RESET).decode();
        assert!(!found.warnings.is_empty(), "{lost}");
    }
    let mut messages = update();
    messages.remove(4);
    let found = sent(&messages).write(COMMAND, &RESET).decode();
    assert_eq!(flash(&found)[..256], page(0));
    assert_warns(
        &found,
        &["0x0000–0x00ff (256 in all) were programmed twice with no erase"],
    );
}

#[test]
#[ignore = "slow"]
fn an_update_that_loses_or_gains_clocks_is_flagged() {
    let (all, mut random) = (update(), fastrand::Rng::with_seed(2));
    for round in 0..300 {
        let (spoilt, count) = (round % all.len(), random.usize(1..4));
        let mut wave = sent(&all[..spoilt]);
        let mut levels = message_bits(all[spoilt].0 << 1, &all[spoilt].1);
        let at = random.usize(..levels.len() - count);
        match random.bool() {
            true => drop(levels.drain(at..at + count)),
            false => drop(levels.splice(at..at, vec![levels[at]; count])),
        }
        wave.clocks(&levels).wait(11);
        all[spoilt + 1..]
            .iter()
            .for_each(|(address, bytes)| _ = wave.write(*address, bytes).wait(11));
        let found = wave.write(COMMAND, &RESET).decode();
        let is_flagged = found
            .warnings
            .iter()
            .any(|it| it.contains("flash.hex") || it.contains("image"));
        assert!(
            is_flagged || flash(&found) == image(),
            "round {round}: {:?}",
            found.warnings
        );
    }
}

#[test]
fn a_capture_that_begins_in_mid_update_is_flagged() {
    let found = sent(&update()[5..]).write(COMMAND, &RESET).decode();
    assert_warns(&found, &["data was moved before any sound command"]);
    let found = sent(&update()[4..]).write(COMMAND, &RESET).decode();
    assert_warns(
        &found,
        &["0x0100–0x01ff (255 in all) were programmed with no erase"],
    );
}

#[test]
fn the_chips_crc_shows_a_byte_that_the_capture_has_wrong() {
    let [high, low] = Crc::START.update(&image()).value().to_be_bytes();
    for (flip, warnings) in [
        (0, &[][..]),
        (1, &["the chip's CRC is not that of the bytes"]),
    ] {
        let mut messages = [vec![(COMMAND, vec![0xD0])], update()].concat();
        messages[4].1[9] ^= flip;
        let mut wave = sent(&messages);
        wave.read(COMMAND, &[0xA0, 3, 0, high, low])
            .write(COMMAND, &RESET);
        assert_warns(&wave.decode(), warnings);
    }
}

#[test]
fn a_protected_chips_zeros_are_not_its_contents() {
    let mut wave = Wave::new();
    (0..4).for_each(|number| _ = read_page(&mut wave, number, &[0; 256]));
    let dump = wave.decode();
    assert!(dump.files.is_empty());
    assert_warns(
        &dump,
        &["there is no flash.hex: the bytes at 0x0000–0x03ff (1024 in all) read back as 0"],
    );

    update()
        .iter()
        .for_each(|(address, bytes)| _ = wave.write(*address, bytes).wait(11));
    (0..8).for_each(|number| _ = read_page(&mut wave, number % 4, &[0; 256]));
    let found = wave.decode();
    assert_eq!(
        (flash(&found), Vec::from_iter(found.files.keys())),
        (image(), vec![&"flash.hex".to_owned()])
    );
    assert_warns(&found, &["read back as 0"]);
}

#[test]
fn reads_that_agree_are_followed_wherever_the_bad_one_comes() {
    let mut bad = page(0);
    bad[7] ^= 0x10;
    for place in 0..3 {
        let mut wave = Wave::new();
        (0..3).for_each(|nth| {
            _ = read_page(
                &mut wave,
                0,
                &if nth == place { bad.clone() } else { page(0) },
            )
        });
        let found = wave.decode();
        assert_eq!(
            (&flash(&found)[..256], found.files.len()),
            (&page(0)[..], 1)
        );
        assert_warns(
            &found,
            &["0x0007 (1 in all) disagree between transfers; those that agree"],
        );
    }
    let found = read_page(&mut sent(&update()), 0, &bad)
        .write(COMMAND, &RESET)
        .decode();
    assert_eq!(flash(&found), image());
    assert_warns(&found, &["with no majority"]);
}
