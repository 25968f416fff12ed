//! The verdicts of rehearsals.

use chip_models::Level;
use chip_models::mtv312m::rehearsal::{
    Caution, Effort, Rehearsal, Report, Surroundings, Task, Verdict, Way,
};
use chip_models::mtv312m::{AdcChannel, Crash, Inputs, Part, PortPin, Register};

use crate::assembler::*;
use crate::sampling::Cases;

fn rehearsal(firmware: &[&[u8]]) -> Rehearsal {
    Rehearsal::new(Part::Mtv312m, &firmware.concat())
}

fn sent_0x77(firmware: &[&[u8]]) -> Report {
    rehearsal(firmware).with_message(0x2A, &[0x77]).run()
}

fn ways(report: &Report) -> Vec<Way> {
    Vec::from_iter(report.entries.iter().map(|entry| entry.way.clone()))
}

fn port_1(bit: u8) -> PortPin {
    PortPin::new(1, bit).unwrap()
}

fn the_right_message_enters_and_a_wrong_one_is_told_the_right_one(cases: &Cases) {
    let firmware = rehearsal(&[&listen(), &serve()]);
    for (address, byte, verdict) in cases.of([
        (0x2A, 0x77, Verdict::Enters),
        (0x2A, 0x78, Verdict::DoesNotEnter),
        (0x2B, 0x77, Verdict::DoesNotEnter),
    ]) {
        let report = firmware.clone().with_message(address, &[byte]).run();
        assert_eq!(
            (report.verdict, ways(&report)),
            (verdict, vec![Way::Message(0x2A, vec![0x77])])
        );
        assert_eq!(
            (
                report.entries[0].isp_address,
                &report.entries[0].cautions[..]
            ),
            (0x3E, &[][..])
        );
    }
}
sampled!(the_right_message_enters_and_a_wrong_one_is_told_the_right_one, 1 in 2);

#[test]
fn a_longer_message_enters_but_is_not_found() {
    let second = [receive(), if_a_is(0x34, &enter_isp())].concat();
    let firmware = rehearsal(&[&listen(), &forever(&[&receive(), &if_a_is(0x12, &second)])]);
    let report = firmware.run();
    assert_eq!(
        (report.verdict, &report.sightings[0].listens_at[..]),
        (Verdict::DoesNotEnter, &[0x2A][..])
    );
    assert_eq!(
        firmware.with_message(0x2A, &[0x12, 0x34]).run().verdict,
        Verdict::Enters
    );
}

fn a_message_that_is_one_slip_from_the_way_in_is_put_right(cases: &Cases) {
    let third = [receive(), if_a_is(0x56, &enter_isp())].concat();
    let second = [receive(), if_a_is(0x34, &third)].concat();
    let firmware = rehearsal(&[&listen(), &forever(&[&receive(), &if_a_is(0x12, &second)])]);
    let right = vec![Way::Message(0x2A, vec![0x12, 0x34, 0x56])];
    for (address, bytes, found) in cases.of([
        (0x54, &[0x12, 0x34, 0x56][..], &right),
        (0x2A, &[0x12, 0x43, 0x56], &right),
        (0x2A, &[0x12, 0x56], &right),
        (0x2A, &[0x21, 0x43, 0x56], &vec![]),
    ]) {
        let report = firmware.clone().with_message(address, bytes).run();
        assert_eq!(
            (report.verdict, &ways(&report)),
            (Verdict::DoesNotEnter, found)
        );
    }
}
sampled!(a_message_that_is_one_slip_from_the_way_in_is_put_right, 1 in 4);

#[test]
fn progress_only_goes_forwards_and_a_message_that_enters_needs_no_search() {
    for (byte, last_task) in [(0x77, Task::Sending), (0x78, Task::Searching)] {
        let mut steps = Vec::new();
        let firmware = rehearsal(&[&listen(), &serve()]).with_message(0x2A, &[byte]);
        _ = firmware.run_with_progress(|step| steps.push(step));
        assert_eq!(
            (steps[0].task, steps[steps.len() - 1].task),
            (Task::Sending, last_task)
        );
        assert!(steps.iter().all(|step| step.done < step.total));
        assert!(steps.is_sorted_by(|a, b| a.task != b.task || a.done < b.done));
    }
}

#[test]
fn the_registers_that_it_writes_say_which_chip_it_is_for() {
    let clears_ram = Vec::from_iter((0xA00..0xA50).flat_map(store));
    let mtv230m_listens = [put(0xF2B, 0x80), put(SLVBADR, 0xAA)].concat();
    for (writes, built_for) in [
        ([clears_ram, put(0xFD1, 0)].concat(), Some(Part::Mtv230m)),
        (mtv230m_listens.clone(), Some(Part::Mtv230m)),
        (listen(), Some(Part::Mtv312m)),
        // 0x0f2b is DA11 to this firmware.
        ([mtv230m_listens, listen()].concat(), Some(Part::Mtv312m)),
        (put(0xF2B, 0x80), None),
    ] {
        for part in [Part::Mtv312m, Part::Mtv230m] {
            let firmware = Rehearsal::new(part, &[&writes[..], &enter_isp()].concat());
            assert_eq!(
                firmware.run().likelier_part,
                built_for.filter(|&it| it != part)
            );
        }
    }
}

#[test]
fn dead_code_does_not_enter() {
    let report = sent_0x77(&[&listen(), &forever(&[&receive()]), &enter_isp()]);
    assert_eq!(
        (report.verdict, ways(&report)),
        (Verdict::DoesNotEnter, vec![])
    );
    let seen = &report.sightings[0];
    assert_eq!(
        seen.wait.polls,
        [Register::External(INTFLG, Some("INTFLG"))]
    );
    assert_eq!(
        (&seen.wait.addresses, seen.takes_messages),
        (&(15..=16), true)
    );
}

#[test]
fn firmware_that_starts_slowly_or_listens_briefly_is_caught() {
    let slow = sent_0x77(&[&delay(60), &listen(), &serve()]);
    assert_eq!(
        (slow.verdict, &slow.entries[0].cautions[..]),
        (Verdict::Enters, &[][..])
    );
    let brief = sent_0x77(&[
        &listen(),
        &delay(1),
        &load(RCBBUF),
        &if_a_is(0x77, &enter_isp()),
        SPIN,
    ]);
    assert_eq!(brief.entries[0].cautions, [Caution::OnlyEarlyOrRepeated]);
}

#[test]
fn a_watchdog_that_expires_before_the_firmware_listens_is_reported() {
    let report = sent_0x77(&[&put(WDT, 0x81), &delay(3), &listen(), &serve()]);
    assert_eq!(report.verdict, Verdict::DoesNotEnter);
    assert!(report.sightings[0].watchdog_resets >= 79);
}

#[test]
fn an_entry_that_is_done_wrongly_does_not_count() {
    let on_0x77 = |then: &[&[u8]]| {
        sent_0x77(&[
            &listen(),
            &forever(&[&receive(), &if_a_is(0x77, &then.concat())]),
        ])
    };
    let (awake, nowhere) = (
        on_0x77(&[&enable_isp()]),
        on_0x77(&[&put(ISPEN, 0x93), IDLE]),
    );
    assert_eq!([awake.verdict, nowhere.verdict], [Verdict::DoesNotEnter; 2]);
    assert_eq!(awake.sightings[0].crash, Some(Crash::NotIdle));
    assert_eq!(nowhere.sightings[0].unusable_isp_address, Some(0));
}

#[test]
fn firmware_that_waits_for_another_chip_is_tried_with_and_without_it() {
    // The acknowledge is bit 0 of IICSTUS.
    let probe = [put(PADMOD, 0x40), master_starts(0xA0), load(IICSTUS)].concat();
    for (hangs_on, entered, hung) in [
        (1, Surroundings::ChipsReadOnes, Surroundings::NoChips),
        (0, Surroundings::NoChips, Surroundings::ChipsReadOnes),
    ] {
        let report = sent_0x77(&[&probe, &if_a_is(hangs_on, SPIN), &listen(), &serve()]);
        assert_eq!(
            (report.verdict, report.entries[0].surroundings),
            (Verdict::Enters, entered)
        );
        assert_eq!(report.sightings[0].surroundings, hung);
    }
}

fn a_wait_for_what_only_a_board_can_give_leaves_it_open(cases: &Cases) {
    let key = [0x20, 0x93, 0xFD];
    for wait in cases.of([&key[..], &await_bit(0xFA0, 0)]) {
        assert_eq!(
            sent_0x77(&[wait, &listen(), &serve()]).verdict,
            Verdict::CouldNotTell
        );
    }
    let held = Inputs::default().with_pin(port_1(3), Level::Low);
    let report = rehearsal(&[&key, &listen(), &serve()])
        .with_inputs(held)
        .run();
    assert_eq!(ways(&report), [Way::Message(0x2A, vec![0x77])]);
}
sampled!(a_wait_for_what_only_a_board_can_give_leaves_it_open, 1 in 2);

fn the_search_finds_messages_pins_pairs_and_readings(cases: &Cases) {
    let enter = enter_isp();
    let adc = [
        &put(ADC, 0x82),
        &load(ADC),
        &[0x54, 0x38][..],
        &if_a_is(0x10, &enter),
    ]
    .concat();
    let pair = if_port_1_is_low(5, &if_port_1_is_low(1, &enter));
    for (start, way) in cases.of([
        (if_port_1_is_low(3, &enter), Way::Pins(vec![port_1(3)])),
        (pair, Way::Pins(vec![port_1(5), port_1(1)])),
        (adc, Way::Adc(AdcChannel::Ad1, 16..=23)),
    ]) {
        let firmware = rehearsal(&[&listen(), &start, &serve()]);
        assert_eq!(ways(&firmware.run()), [Way::Message(0x2A, vec![0x77]), way]);
        assert_eq!(firmware.with_effort(Effort::Quick).run().entries.len(), 1);
    }
}
sampled!(the_search_finds_messages_pins_pairs_and_readings, 1 in 3);

#[test]
fn the_mtv230m_is_searched_at_both_slaves() {
    let wait = forever(&[
        &await_bit(INTFLG, 3),
        &load(0xF06),
        &if_a_is(0x5C, &enter_isp()),
    ]);
    let firmware = [put(0xF2B, 0x80), put(SLVAADR, 0xCA), wait].concat();
    let found =
        [Part::Mtv230m, Part::Mtv312m].map(|part| ways(&Rehearsal::new(part, &firmware).run()));
    assert_eq!(found, [vec![Way::Message(0x4A, vec![0x5C])], vec![]]);
}

fn random_bytes_are_rehearsed_to_the_end_and_never_enter(cases: &Cases) {
    for seed in cases.of(0..4) {
        let mut image = vec![0; 0x1_0000];
        fastrand::Rng::with_seed(seed).fill(&mut image);
        let report = rehearsal(&[&image]).with_effort(Effort::Quick).run();
        assert_ne!(report.verdict, Verdict::Enters, "seed {seed}");
    }
}
sampled!(random_bytes_are_rehearsed_to_the_end_and_never_enter, 1 in 4);
