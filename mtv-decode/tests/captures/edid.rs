//! An EDID file is one display's.

use mtv_decode::Findings;

use crate::wave::{Wave, assert_warns, edid};

fn read<'a>(wave: &'a mut Wave, offset: u8, bytes: &[u8]) -> &'a mut Wave {
    wave.write(0x50, &[offset]).read(0x50, bytes)
}

fn files(findings: &Findings) -> Vec<Vec<u8>> {
    let file = |name: &str| Some(findings.files.get(name)?.bytes().unwrap());
    ["edid.bin", "edid-2.bin", "edid-3.bin"]
        .into_iter()
        .filter_map(file)
        .collect()
}

#[test]
fn no_file_has_blocks_of_two_displays_whatever_is_read_of_each() {
    let (first, second) = (edid(3, 1), edid(5, 1));
    let parts = [0..256, 0..128, 0..64, 0..192, 64..128, 128..256];
    for (ours, theirs) in parts
        .iter()
        .flat_map(|a| parts.iter().map(move |b| (a.clone(), b.clone())))
    {
        let mut wave = Wave::new();
        read(&mut wave, 0, &first[..8]);
        read(&mut wave, ours.start as u8, &first[ours.clone()]).wait(10_000);
        let found = read(&mut wave, theirs.start as u8, &second[theirs.clone()]).decode();
        let (files, whole) = (
            files(&found),
            [&ours, &theirs].map(|it| it.start == 0 && it.end >= 128),
        );
        assert!(
            files
                .iter()
                .all(|it| first.starts_with(it) || second.starts_with(it)),
            "{ours:?} {theirs:?}"
        );
        assert_eq!(
            files.len(),
            whole.iter().filter(|&&it| it).count(),
            "{ours:?} {theirs:?}"
        );
        assert!(found.trial.differences.is_empty() || files.len() < 2);
    }
}

#[test]
fn a_switch_between_displays_needs_no_pause_to_show() {
    let (first, second, mut wave) = (edid(3, 1), edid(5, 1), Wave::new());
    read(&mut wave, 0, &first);
    (0..128).for_each(|nth| _ = read(&mut wave, nth, &[second[usize::from(nth)]]));
    let found = wave.decode();
    assert_eq!(files(&found), [&second[..128], &first]);
    assert_warns(
        &found,
        &["2 different EDIDs", "edid.bin is not sound: incomplete"],
    );

    let mut wave = Wave::new();
    let found = read(read(&mut wave, 0, &first), 128, &second[128..]).decode();
    assert_eq!(files(&found), [first]);
    assert_warns(&found, &["extension is left out"]);
}

#[test]
fn a_bad_checksum_is_stated_and_never_replaces_a_right_one() {
    for place in [40, 200] {
        let (sound, mut bad) = (edid(3, 1), edid(3, 1));
        bad[place] ^= 1;
        let alone = read(&mut Wave::new(), 0, &bad).decode();
        assert_eq!(files(&alone), [&bad[..]]);
        assert_warns(&alone, &["checksum"]);
        for order in [[&sound, &bad], [&bad, &sound]] {
            let found = read(read(&mut Wave::new(), 0, order[0]), 0, order[1]).decode();
            assert_eq!(files(&found), [&sound[..]]);
        }
    }
    let mut short = edid(3, 1)[..128].to_vec();
    short[40] ^= 1;
    assert_warns(&read(&mut Wave::new(), 0, &short).decode(), &["checksum"]);
}

#[test]
fn a_write_that_stops_half_way_is_stated() {
    let mut wave = Wave::new();
    let found = read(&mut wave, 0, &edid(3, 0))
        .wait(9000)
        .write(0x50, &[8, 1, 2])
        .decode();
    assert_eq!(files(&found)[0][8..10], [1, 2]);
    assert_warns(&found, &["checksum"]);
}
