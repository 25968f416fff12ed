//! What budgets and message limits guarantee.

use proptest::collection::vec;
use proptest::prelude::*;

use crate::sampling::Cases;
use crate::support::call::{Call, Outcome};
use crate::support::edits::{Edit, Picture, edit, setup};
use crate::support::rig::Rig;
use crate::support::seeded;
use crate::support::setup::{Bus, Setup};

/// A rig that shows an empty screen, and a picture that it has yet to show.
fn edited(setup: Setup, edits: &[Edit]) -> (Rig, Picture) {
    let mut picture = Picture::new();
    let rig = Rig::showing(setup, &picture.screen);
    edits.iter().for_each(|edit| picture.apply(edit));
    (rig, picture)
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn a_message_limit_costs_at_most_a_header_a_split(setup in setup(), limit in 3..70_usize, edits in vec(edit(), 1..8)) {
        let (mut unlimited, picture) = edited(setup, &edits);
        let least = unlimited.must(Call::Show, &picture.screen);
        // On I²C, the simulated adapter refuses anything over the limit.
        let (mut rig, _) = edited(Setup { limit: Some(limit), ..setup }, &edits);
        let sent = rig.must(Call::Show, &picture.screen);
        prop_assert_eq!(rig.chip.registers(), picture.registers);
        let splits = sent.transfers - least.transfers;
        prop_assert!(sent.bytes <= least.bytes + splits * (2 + setup.bus.overhead()));
    }

    #[test]
    fn a_budget_is_kept_and_nearly_used_up(setup in setup(), budget in 4..90_usize, edits in vec(edit(), 1..6)) {
        let (mut rig, picture) = edited(setup, &edits);
        let least = setup.problem(&rig.chip.registers(), &picture.registers).minimum();
        let overhead = setup.bus.overhead();
        let (mut total, mut unfinished) = (0, 0);
        loop {
            let (outcome, sent) = rig.call(Call::ShowWithin(budget), &picture.screen);
            prop_assert!(sent.bytes <= budget);
            total += sent.bytes;
            if outcome == Outcome::Done {
                break;
            }
            prop_assert!(budget - sent.bytes < 3 + overhead, "another write would have fitted");
            unfinished += 1;
        }
        prop_assert_eq!(rig.chip.registers(), picture.registers);
        prop_assert!(total <= least + unfinished * (4 + 3 * overhead));
    }

    #[test]
    fn a_budget_of_exactly_the_minimum_is_enough(setup in setup(), edits in vec(edit(), 1..6)) {
        let (mut rig, picture) = edited(setup, &edits);
        let least = setup.problem(&rig.chip.registers(), &picture.registers).minimum();
        prop_assert_eq!(rig.must(Call::ShowWithin(least.max(4)), &picture.screen).bytes, least);
    }
}

#[test]
fn cells_that_change_in_every_frame_do_not_starve_the_rest() {
    for bus in Bus::BOTH {
        let (mut rig, mut picture) = edited(Setup::on(bus), &[]);
        (448..478).for_each(|byte| picture.change_byte(byte, 1));
        for _frame in 0..12 {
            // These alone would use up the budget.
            [0, 40, 80, 120]
                .into_iter()
                .for_each(|byte| picture.change_byte(byte, 1));
            assert_eq!(
                rig.call(Call::ShowWithin(9), &picture.screen).0,
                Outcome::Pending
            );
        }
        assert_eq!(rig.chip.registers().codes[14], [1; 30]);
    }
}

#[test]
fn a_change_that_is_undone_before_its_turn_is_never_sent() {
    let (mut rig, mut picture) = edited(Setup::on(Bus::Spi), &[]);
    picture.change_byte(0, 1);
    picture.change_byte(100, 1);
    assert_eq!(
        rig.call(Call::ShowWithin(4), &picture.screen).0,
        Outcome::Pending
    );
    picture.change_byte(100, 255);
    assert_eq!(rig.must(Call::ShowWithin(4), &picture.screen).bytes, 0);
}

#[test]
fn show_plans_what_a_budget_left_over_together_with_new_changes() {
    let (mut rig, mut picture) = edited(Setup::on(Bus::Spi), &[]);
    picture.change_byte(0, 1);
    picture.change_byte(100, 1);
    assert_eq!(
        rig.call(Call::ShowWithin(4), &picture.screen).0,
        Outcome::Pending
    );
    picture.change_byte(101, 1);
    assert_eq!(rig.must(Call::Show, &picture.screen).bytes, 4);
}

#[test]
fn a_repaint_spread_over_frames_shows_no_rubbish_and_comes_on_while_cells_keep_changing() {
    for bus in Bus::BOTH {
        let mut picture = Picture::new();
        let mut rig = Rig::new(Setup::on(bus));
        for _frame in 0..30 {
            picture.change_byte(0, 1);
            rig.call(Call::ShowWithin(48), &picture.screen);
            rig.must(Call::SetVisible(true), &picture.screen);
        }
        assert_eq!(rig.chip.registers(), picture.registers);
        assert!(!rig.chip.rubbish_was_shown());
    }
}

fn a_refresh_never_darkens_a_good_chip_and_mends_a_bad_one_without_showing_rubbish(cases: &Cases) {
    for setup in cases.of(Setup::all()) {
        let (mut rig, mut picture) = edited(setup, &[]);
        picture.change_byte(30, 1);
        rig.must(Call::Show, &picture.screen);
        rig.must(Call::Refresh, &picture.screen);
        while rig.call(Call::ShowWithin(400), &picture.screen).0 == Outcome::Pending {
            assert_eq!(rig.chip.registers(), picture.registers);
        }

        rig.chip.power_cycle();
        rig.must(Call::Refresh, &picture.screen);
        rig.must(Call::Show, &picture.screen);
        assert_eq!(rig.chip.registers(), picture.registers);
        assert!(!rig.chip.rubbish_was_shown());
        assert_eq!(rig.must(Call::Show, &picture.screen).bytes, 0);

        rig.chip.stop_xin();
        rig.chip.start_xin();
        for call in [Call::Refresh, Call::Show].repeat(2) {
            rig.must(call, &picture.screen);
        }
        assert_eq!(rig.chip.registers(), picture.registers);
    }
}
sampled!(a_refresh_never_darkens_a_good_chip_and_mends_a_bad_one_without_showing_rubbish, 1 in 12);
