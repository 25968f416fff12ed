//! After any series of edits, direct writes, budgets, faults and cancelled calls, one `show` leaves
//! the chip equal to the screen.

use mtv121::{Cell, Config, Edge, Geometry, PwmChannel, WindowId};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::sampling::Cases;
use crate::support::call::{Call, Outcome};
use crate::support::edits::{Edit, Picture, SIZES, WindowSpec, edit, setup, style, window_spec};
use crate::support::rig::Rig;
use crate::support::setup::Setup;
use crate::support::{at, row, seeded};

#[derive(Clone, Copy, Debug)]
enum Interruption {
    None,
    Fault { transfer: usize, after_bytes: usize },
    Cancel { polls: usize },
}

#[derive(Clone, Debug)]
enum Step {
    Edit(Edit),
    Call(Call, Interruption),
    PowerCycle,
    LoseXin,
    Check,
}

fn direct_call() -> impl Strategy<Value = Call> {
    let position = || (0..15_u8, 0..26_u8).prop_map(|(row, column)| at(row, column));
    let window = proptest::option::of(window_spec().prop_map(WindowSpec::window));
    prop_oneof![
        (position(), any::<[u8; 2]>())
            .prop_map(|(at, [glyph, bits])| Call::WriteCell(at, Cell::new(glyph, style(bits)))),
        (position(), any::<u8>()).prop_map(|(at, bits)| Call::WriteText(at, "Mode", style(bits))),
        (0..15_u8, select(&SIZES[..])).prop_map(|(nth, size)| Call::SetRowSize(row(nth), size)),
        (select(&WindowId::ALL[..]), window).prop_map(|(id, window)| Call::SetWindow(id, window)),
        (select(&PwmChannel::ALL[..]), any::<u8>())
            .prop_map(|(channel, duty)| Call::SetPwm(channel, duty)),
        any::<u8>().prop_map(|horizontal_delay| Call::SetGeometry(Geometry {
            horizontal_delay,
            ..Geometry::DEFAULT
        })),
        any::<bool>().prop_map(Call::SetVisible),
        any::<bool>().prop_map(Call::SetBlanking),
        Just(Call::SetConfig(Config::new().with_edge(Edge::None))),
        Just(Call::ClearRam),
        Just(Call::ClearWindows),
    ]
}

fn step() -> impl Strategy<Value = Step> {
    let call = prop_oneof![
        6 => Just(Call::Show),
        8 => (4..120_usize).prop_map(Call::ShowWithin),
        12 => direct_call(),
        1 => select(&[Call::Init, Call::Repaint][..]),
    ];
    let interruption = prop_oneof![
        2 => Just(Interruption::None),
        2 => (0..4_usize, prop_oneof![0..8_usize, 0..600_usize]).prop_map(|(transfer, after_bytes)| Interruption::Fault { transfer, after_bytes }),
        1 => (1..9_usize).prop_map(|polls| Interruption::Cancel { polls }),
    ];
    prop_oneof![
        16 => edit().prop_map(Step::Edit),
        24 => (call, interruption).prop_map(|(call, interruption)| Step::Call(call, interruption)),
        1 => select(&[Step::PowerCycle, Step::LoseXin][..]),
        4 => Just(Step::Check),
    ]
}

/// Settings last even if the call that made them did not finish.
fn remember(call: Call, control: &mut [u8; 32]) {
    match call {
        Call::SetPwm(channel, duty) => control[23 + channel as usize] = duty,
        Call::SetGeometry(geometry) => control[13] = geometry.horizontal_delay,
        Call::SetVisible(on) => control[17] = control[17] & !0x80 | u8::from(on) << 7,
        Call::SetBlanking(on) => control[17] = control[17] & !0x08 | u8::from(on) << 3,
        Call::SetConfig(_) => (control[13], control[17]) = (60, control[17] & !0x40),
        _ => {}
    }
}

fn make_call(rig: &mut Rig, picture: &Picture, call: Call, interruption: Interruption) -> Outcome {
    match interruption {
        Interruption::Fault {
            transfer,
            after_bytes,
        } => rig.call_with_fault(call, &picture.screen, transfer, after_bytes),
        Interruption::Cancel { polls } => rig.call_cancelled(call, &picture.screen, polls),
        Interruption::None => {
            let (outcome, sent) = rig.call(call, &picture.screen);
            assert_ne!(outcome, Outcome::Failed);
            if let Call::ShowWithin(budget) = call {
                assert!(sent.bytes <= budget);
            }
            outcome
        }
    }
}

fn the_chip_ends_up_equal_to_the_screen(cases: &Cases) {
    proptest!(seeded(cases.count(160)), |(
        setup in setup(),
        limit in proptest::option::of(3..70_usize),
        steps in vec(step(), 1..50),
    )| {
        let mut rig = Rig::new(Setup { limit, ..setup });
        let mut picture = Picture::new();
        for step in steps.into_iter().chain([Step::Check]) {
            match step {
                Step::Edit(edit) => picture.apply(&edit),
                Step::Call(call, interruption) => {
                    remember(call, &mut picture.registers.control);
                    let outcome = make_call(&mut rig, &picture, call, interruption);
                    let shows = matches!(call, Call::Show | Call::ShowWithin(_) | Call::Repaint);
                    if shows && outcome == Outcome::Done {
                        prop_assert_eq!(&rig.chip.registers(), &picture.registers);
                    }
                }
                Step::PowerCycle => {
                    rig.chip.power_cycle();
                    rig.must(Call::Invalidate, &picture.screen);
                }
                Step::LoseXin => {
                    rig.chip.stop_xin();
                    rig.chip.start_xin();
                    rig.must(Call::Invalidate, &picture.screen);
                }
                Step::Check => {
                    rig.must(Call::Show, &picture.screen);
                    prop_assert_eq!(&rig.chip.registers(), &picture.registers);
                    prop_assert_eq!(rig.chip.unknown_registers(), []);
                    prop_assert_eq!(rig.must(Call::Show, &picture.screen).transfers, 0);
                }
            }
        }
        prop_assert!(!rig.chip.rubbish_was_shown());
    });
}
sampled!(the_chip_ends_up_equal_to_the_screen, 1 in 6);
