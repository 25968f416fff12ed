//! `show` costs exactly what independent searches find. The stale bytes come from the model's
//! registers and the cost from the bus's counter.

use mtv121::Screen;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::sampling::Cases;
use crate::support::call::Call;
use crate::support::edits::{Edit, Picture, WindowSpec, cluster, edit, setup, window_edit};
use crate::support::minimum::{ATTRIBUTES, Problem};
use crate::support::rig::Rig;
use crate::support::search::shortest_path;
use crate::support::seeded;
use crate::support::setup::{Bus, Setup};

/// The most stale bytes that the exhaustive search is given.
const SEARCHABLE: usize = 9;

/// Shows the picture, and returns what had to be written and what that cost.
fn show(rig: &mut Rig, setup: Setup, picture: &Picture) -> (Problem, usize) {
    let problem = setup.problem(&rig.chip.registers(), &picture.registers);
    let sent = rig.must(Call::Show, &picture.screen).bytes;
    assert_eq!(rig.chip.registers(), picture.registers);
    (problem, sent)
}

fn few_changes() -> impl Strategy<Value = Vec<Edit>> {
    prop_oneof![
        vec(cluster(SEARCHABLE), 1),
        vec(cluster(4), 2),
        vec(prop_oneof![3 => cluster(3), 1 => window_edit()], 1..4)
    ]
}

fn a_few_changes_cost_what_the_exhaustive_search_finds(cases: &Cases) {
    proptest!(seeded(cases.count(60)), |(setup in setup(), rounds in vec(few_changes(), 6))| {
        let mut picture = Picture::new();
        let mut rig = Rig::showing(setup, &picture.screen);
        for edits in rounds {
            edits.iter().for_each(|edit| picture.apply(edit));
            let (problem, sent) = show(&mut rig, setup, &picture);
            prop_assert_eq!(sent, problem.minimum(), "{:?}", problem);
            if problem.stale.len() <= SEARCHABLE {
                prop_assert_eq!(sent, shortest_path(&problem), "{:?}", problem);
            }
        }
    });
}
sampled!(a_few_changes_cost_what_the_exhaustive_search_finds, 1 in 4);

fn any_changes_cost_the_minimum(cases: &Cases) {
    proptest!(seeded(cases.count(60)), |(setup in setup(), rounds in vec(vec(edit(), 0..12), 4))| {
        let mut picture = Picture::new();
        let mut rig = Rig::showing(setup, &picture.screen);
        for edits in rounds {
            edits.iter().for_each(|edit| picture.apply(edit));
            let (problem, sent) = show(&mut rig, setup, &picture);
            prop_assert_eq!(sent, problem.minimum(), "{:?}", problem);
        }
    });
}
sampled!(any_changes_cost_the_minimum, 1 in 4);

#[test]
fn every_pattern_around_the_end_of_a_row_costs_the_minimum() {
    // Columns 20 and 25 to 30 of row 0, and 0, 1 and 9 of row 1.
    const BYTES: [usize; 9] = [20, 25, 27, 28, 29, 30, 32, 33, 41];
    for bus in Bus::BOTH {
        let mut picture = Picture::new();
        let mut rig = Rig::showing(Setup::on(bus), &picture.screen);
        for pattern in 0..1 << BYTES.len() {
            for (nth, byte) in BYTES.into_iter().enumerate() {
                picture.change_byte(byte, u8::from(pattern >> nth & 1 == 1));
            }
            let (problem, sent) = show(&mut rig, Setup::on(bus), &picture);
            assert_eq!(sent, problem.minimum(), "{problem:?}");
        }
    }
}

fn every_pattern_around_the_start_of_row_15_costs_what_the_exhaustive_search_finds(cases: &Cases) {
    // The end of row 14 in both planes, and a window, whose registers follow each.
    const BYTES: [usize; 5] = [474, 476, 478, 988, 989];
    let window = WindowSpec {
        rows: (0, 0),
        columns: (1, 2),
        color: 3,
        shadow: None,
    };
    for bus in Bus::BOTH {
        let mut picture = Picture::new();
        let mut rig = Rig::showing(Setup::on(bus), &picture.screen);
        for pattern in cases.of(0..1 << BYTES.len()) {
            for (nth, byte) in BYTES.into_iter().enumerate() {
                picture.change_byte(byte, u8::from(pattern >> nth & 1 == 1));
            }
            picture.set_window(0, (pattern % 2 == 0).then_some(window));
            let (problem, sent) = show(&mut rig, Setup::on(bus), &picture);
            assert_eq!(sent, shortest_path(&problem), "{problem:?}");
        }
    }
}
sampled!(every_pattern_around_the_start_of_row_15_costs_what_the_exhaustive_search_finds, 1 in 4);

#[test]
fn the_searches_agree_with_costs_worked_out_from_the_formats() {
    let cases: [(&[usize], [usize; 2]); 8] = [
        (&[], [0, 0]),
        (&[5], [3, 4]),
        (&[5, 6], [4, 5]),
        (&[5, 20], [5, 6]),
        // One row byte serves the single writes on both sides of the burst.
        (&[0, 10, 11, 12, 13, 25], [11, 12]),
        // A burst through columns 30 and 31.
        (&[28, 29, 32, 33], [8, 9]),
        // Not through row 15 column 15, and not from one plane into the next.
        (&[492, 493, 494, 496, 497, 498], [10, 12]),
        (&[509, 510, 511, 512, 513, 514], [10, 12]),
    ];
    for (stale, costs) in cases {
        for (overhead, cost) in costs.into_iter().enumerate() {
            let problem = Problem {
                stale: stale.to_vec(),
                control_planes: &[0, ATTRIBUTES],
                overhead,
            };
            assert_eq!(
                (shortest_path(&problem), problem.minimum()),
                (cost, cost),
                "{problem:?}"
            );
        }
    }
}

#[test]
fn all_900_cell_bytes_take_two_bursts() {
    for (bus, bytes) in [(Bus::Spi, 960), (Bus::I2c, 962)] {
        let mut picture = Picture::new();
        let mut rig = Rig::showing(Setup::on(bus), &picture.screen);
        (0..1024)
            .filter(|byte| byte % 32 < 30)
            .for_each(|byte| picture.change_byte(byte, 1));
        let (problem, sent) = show(&mut rig, Setup::on(bus), &picture);
        assert_eq!((problem.stale.len(), sent), (900, bytes));
    }
}

#[test]
fn the_longest_run_of_single_writes_is_still_one_transfer() {
    let mut picture = Picture::new();
    let mut rig = Rig::showing(Setup::on(Bus::I2c), &picture.screen);
    (0..1024)
        .filter(|byte| byte % 32 < 30 && byte % 32 % 3 == 0)
        .for_each(|byte| picture.change_byte(byte, 1));
    let traffic = rig.must(Call::Show, &picture.screen);
    assert_eq!(
        (traffic.transfers, traffic.bytes),
        (1, 1 + 30 * (1 + 2 * 10))
    );
}

#[test]
fn a_repaint_costs_the_minimum_but_for_keeping_the_display_dark() {
    for bus in Bus::BOTH {
        // Columns 17 and 31 through both planes come first, and column 17 again last.
        let switching = (10 + bus.overhead()) + (6 + bus.overhead());
        // In each plane, one burst up to the reserved register and one after it.
        let bursts = 2 * ((2 + 495) + (2 + 15) + 2 * bus.overhead());
        let sent = Rig::new(Setup::on(bus))
            .must(Call::Show, &Screen::new())
            .bytes;
        assert_eq!(sent, switching + bursts);
    }
}
