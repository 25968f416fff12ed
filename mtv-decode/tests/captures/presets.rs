//! Each mode's levels, of the DACs and of other chips' registers.

use crate::wave::{Wave, assert_warns};

/// The counts of H and V.
const VGA: [u16; 2] = [508, 260];
const VGA_70: [u16; 2] = [508, 223];
const XGA: [u16; 2] = [330, 260];

fn levels(wave: &mut Wave, level: u8) -> &mut Wave {
    wave.sync_write(10, level).sync_write(11, level + 1)
}

/// What happens once VGA has been given level 10, each mode's level, and whether there is a warning.
type Case = (fn(&mut Wave) -> &mut Wave, &'static [Option<u8>], bool);

#[rustfmt::skip]
const CASES: [Case; 13] = [
    (|it| levels(it, 20), &[Some(20)], false),
    (|it| levels(it, 20).measure(VGA).measure(XGA), &[Some(20), None], false),
    (|it| levels(it.measure(XGA), 30).measure(VGA).measure(VGA), &[Some(10), Some(30)], false),
    (|it| levels(it.measure(XGA), 30).measure(VGA).sync_write(10, 10), &[Some(10), Some(30)], false),
    (|it| levels(it.measure(VGA_70), 30), &[Some(10), Some(30)], false),
    // The firmware parks the DACs, once it has seen the sync go in any way.
    (|it| levels(it.sync_read(0, 0), 0).measure(VGA), &[Some(10)], false),
    (|it| levels(it.sync_read(0, 0x20), 0), &[Some(10)], false),
    (|it| levels(it.sync_write(0, 0).wait(100).sync_read(1, 0), 0), &[Some(10)], false),
    (|it| levels(it.sync_write(0, 0).wait(5).sync_read(1, 0), 0), &[Some(10)], true),
    (|it| levels(it.count_h(0), 0), &[Some(10)], false),
    (|it| levels(levels(it.count_h(330), 0).count_v(223), 30), &[Some(10), Some(30)], false),
    // It parks them before it measures, since something else told it.
    (|it| levels(levels(it, 0).measure(XGA), 30), &[Some(10), Some(30)], true),
    (|it| levels(levels(it, 0).measure(VGA_70), 30), &[Some(10), Some(30)], true),
];

#[test]
fn a_preset_has_the_levels_of_its_own_mode() {
    for (nth, (after, expected, warns)) in CASES.into_iter().enumerate() {
        let mut wave = Wave::new();
        let found = after(levels(wave.measure(VGA), 10).measure(VGA)).decode();
        let level = |name| Vec::from_iter(found.modes.iter().map(|it| it.dacs.get(name).copied()));
        assert_eq!(level("DA0"), expected, "{nth}");
        assert_eq!(
            level("DA1"),
            Vec::from_iter(expected.iter().map(|it| it.map(|it| it + 1))),
            "{nth}"
        );
        assert_warns(&found, &["leaves out DA0 0, DA1 1"][..usize::from(warns)]);
    }
}

#[test]
fn firmware_that_measures_only_once_still_gives_every_level() {
    let mut wave = Wave::new();
    levels(&mut wave, 1)
        .measure(VGA)
        .sync_write(10, 5)
        .wait(3000)
        .sync_write(10, 6);
    let found = wave.measure(XGA).sync_write(10, 7).wait(100).decode();
    let dacs = Vec::from_iter(found.modes.iter().map(|it| Vec::from_iter(it.dacs.clone())));
    assert_eq!(dacs, [[("DA0", 6), ("DA1", 2)], [("DA0", 7), ("DA1", 2)]]);
}

#[test]
fn an_unknown_chips_registers_are_summed_up_by_mode() {
    let mut wave = Wave::new();
    wave.write(0x46, &[0, 0x11, 0x22])
        .write(0x44, &[3])
        .read(0x44, &[9])
        .unanswered(0x45);
    let untimed = wave.decode();
    assert_eq!(
        untimed.unknown_chips[1].registers[0].changes_with_mode,
        None
    );
    for (mode, width) in [(VGA, 0x40), (XGA, 0x60), (VGA, 0x40)] {
        wave.measure(mode)
            .write(0x46, &[1, width])
            .write(0x46, &[0, 0x11])
            .measure(mode);
    }
    let found = wave.sync_read(0, 0).write(0x46, &[1, 0]).decode();
    let chips = Vec::from_iter(
        found
            .unknown_chips
            .iter()
            .map(|it| (it.address, it.writes, it.reads)),
    );
    assert_eq!(chips, [(0x44, 1, 1), (0x46, 8, 0)]);
    let registers = found.unknown_chips[1].registers.iter();
    let rows = registers.map(|it| {
        (
            it.register,
            it.first,
            it.last,
            it.writes,
            &it.by_mode[..],
            it.changes_with_mode,
        )
    });
    assert_eq!(
        Vec::from_iter(rows),
        [
            (0, 0x11, 0x11, 4, &[Some(0x11); 2][..], Some(false)),
            (1, 0x22, 0, 5, &[Some(0x40), Some(0x60)], Some(true))
        ]
    );
    assert!(found.files.is_empty());
}
