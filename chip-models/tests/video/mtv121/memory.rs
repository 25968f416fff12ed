use std::collections::HashSet;

use chip_models::ViolationKind::NoClock;
use chip_models::mtv121::{ClearBits, OpenPoints, RamClear, Register, Registers, State};

use super::Bench;
use crate::support::kinds;

#[test]
fn every_combination_of_readings_is_listed_once() {
    assert_eq!(OpenPoints::all().count(), 3 * 3 * 2 * 3 * 2 * 2);
    assert_eq!(OpenPoints::all().collect::<HashSet<_>>().len(), 216);
}

#[test]
fn power_up_gives_the_documented_values_and_seeded_rubbish() {
    let with_seed = |seed| Bench::powered_up().chip.with_seed(seed);
    for seed in 0..8 {
        let control = with_seed(seed).registers().control;
        assert_eq!(
            [12, 13, 16, 19, 20].map(|column| control[column]),
            [4, 15, 0, 0, 0]
        );
        assert_eq!([control[17] & 0x86, control[18] & 0xF3], [0x00, 0x40]);
    }
    assert_eq!(with_seed(1).state(), with_seed(1).state());
    assert_ne!(
        with_seed(1).registers().codes,
        with_seed(2).registers().codes
    );
    assert_eq!(with_seed(1).unknown_registers().len(), 900 + 15 + 30 - 5);
}

#[test]
fn writing_every_register_leaves_none_unknown() {
    let mut bench = Bench::powered_up();
    bench.send(&[&[0x80, 0x40][..], &[0; 15 * 32]].concat());
    bench.send(&[&[0xA0, 0x40][..], &[0; 15 * 32 + 15]].concat());
    bench.control(16, &[0; 14]);
    assert_eq!(
        bench.chip.unknown_registers(),
        [Register::Control { column: 30 }]
    );
    bench.control(30, &[0]);
    assert_eq!(bench.chip.state(), State::default());
}

#[test]
fn losing_xin_or_power_loses_the_contents() {
    let mut bench = Bench::zeroed(|_| ());
    bench.chip.stop_xin();
    bench.send(&[0x80, 0, 1]);
    assert_eq!(kinds(&bench.sim), [NoClock]);
    assert_eq!(bench.chip.unknown_registers().len(), 945);
    bench.chip.start_xin();
    bench.send(&[0x80, 0, 1]);
    assert_eq!(bench.chip.unknown_registers().len(), 944);
    bench.chip.power_cycle();
    assert_eq!(bench.chip.unknown_registers().len(), 940);
}

#[test]
fn each_reading_of_what_ramclr_clears() {
    for (reading, attribute, size) in [
        (RamClear::Cells, 0x07, 3),
        (RamClear::CellsAndRowControl, 0x07, 0),
        (RamClear::CellsExceptBackgroundGreen, 0x27, 3),
    ] {
        let mut bench = Bench::zeroed(|open| open.ram_clear = reading);
        bench.cell(14, 29, 0xFF, 0x7F);
        bench.send(&[0x8E, 30, 3]);
        bench.control(17, &[0x02]);
        let after = bench.chip.registers();
        assert_eq!(after.codes[14][29], 0);
        assert_eq!(
            (after.attributes[14][29], after.row_control[14]),
            (attribute, size)
        );
    }
}

#[test]
fn each_reading_of_whether_the_clears_stay_set() {
    for (reading, code, flags) in [
        (ClearBits::SelfClearing, 5, 0xFD),
        (ClearBits::Held, 0, 0xF9),
    ] {
        let mut bench = Bench::zeroed(|open| open.clear_bits = reading);
        let write = |bench: &mut Bench| {
            bench.send(&[0x80, 0, 5, 0xAF, 10, 0xFD]);
            let now = bench.chip.registers();
            (now.codes[0][0], now.control[10])
        };
        write(&mut bench);
        bench.control(17, &[0x06]);
        assert_eq!(bench.chip.registers().control[10], 0xF9);
        assert_eq!(write(&mut bench), (code, flags));
        bench.control(17, &[0x00]);
        assert_eq!(write(&mut bench), (5, 0xFD));
    }
}

#[test]
fn a_clear_bit_held_by_chance_spoils_writes() {
    let mut bench = Bench::zeroed(|open| open.clear_bits = ClearBits::Held);
    let mut state = State::default();
    state.values.control[17] = 0x02;
    state.undefined.control[17] = 0x02;
    bench.chip.restore(&state);
    bench.send(&[0x80, 0, 5, 0xAF, 17, 0]);
    assert_eq!(
        bench.chip.unknown_registers(),
        [Register::Code { row: 0, column: 0 }]
    );
}

#[test]
fn rubbish_counts_only_where_it_can_be_seen() {
    type Spoil = fn(&mut State);
    let cases: [(Spoil, bool); 11] = [
        (|_| (), false),
        (|s| s.undefined.codes[14][29] = 1, true),
        (|s| s.undefined.attributes[0][0] = 0x10, true),
        (|s| s.undefined.attributes[0][0] = 0x0F, false),
        (
            |s| (s.undefined.attributes[0][0], s.values.codes[0][0]) = (1, 1),
            true,
        ),
        (
            |s| (s.undefined.codes[0][1], s.values.row_control[0]) = (1, 1),
            false,
        ),
        (|s| s.undefined.row_control[3] = 1, true),
        (|s| s.undefined.control[14] = 1, true),
        (|s| s.undefined.control[4] = 0x04, true),
        (|s| s.undefined.control[21..31].fill(0xFF), false),
        (
            |s| (s.undefined.control[22], s.values.control[4]) = (0x04, 0x05),
            true,
        ),
    ];
    for (nth, (spoil, visible)) in cases.into_iter().enumerate() {
        let mut bench = Bench::powered_up();
        let mut state = State::default();
        spoil(&mut state);
        bench.chip.restore(&state);
        bench.control(17, &[0x00]);
        assert!(!bench.chip.rubbish_was_shown());
        bench.control(17, &[0x80]);
        bench.control(17, &[0x00]);
        assert_eq!(bench.chip.rubbish_was_shown(), visible, "case {nth}");
    }
}

#[test]
fn state_survives_as_bytes() {
    let state = Bench::powered_up().chip.state();
    let bytes = state.values.to_bytes();
    assert_eq!(bytes.len(), 947);
    assert_eq!(bytes[450 + 31], state.values.attributes[1][1]);
    assert_eq!(bytes[915 + 13], 15);
    assert_eq!(Registers::from_bytes(&bytes), Some(state.values));
    assert_eq!(Registers::from_bytes(&bytes[1..]), None);
}
