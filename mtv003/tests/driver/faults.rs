//! Calls that fail or are cancelled at every possible point.

use chip_models::{
    ViolationKind, block_on, cancel_after,
    mtv003::{self as model, OpenPoints, SyncSource},
};
use embedded_hal::spi::MODE_0;
use mtv003::{Crystal, Dac, Error, VRate, nb};

use crate::{
    bench::{Bench, TIMEOUT, pins, signal},
    flavour::{Driver, FLAVOURS, call},
};

/// A 4 MHz board whose reset is as slow as it may be.
fn slow_board() -> Bench {
    let mut open = OpenPoints::default();
    open.initialisation = model::Initialisation::CountsClocks;
    let mut bench = Bench::warm(open);
    bench.model = bench.model.with_crystal(model::Crystal::Mhz4);
    bench
}

/// Cutting an access short is itself against the rules. Nothing that follows may be.
#[track_caller]
fn assert_only_cut_short(bench: &Bench) {
    for violation in bench.sim.take_violations() {
        let cut_short = matches!(
            violation.kind,
            ViolationKind::MalformedTransfer
                | ViolationKind::TooShort {
                    parameter: "tCDH",
                    ..
                }
        );
        assert!(cut_short && violation.count == 1, "{violation}");
    }
}

#[test]
fn after_any_pin_fault_in_a_write_the_next_one_arrives_and_nothing_else_changes() {
    for flavour in FLAVOURS {
        for (pin, accesses) in [(0, 3), (1, 33), (2, 17)] {
            for before_fault in 0..accesses {
                let bench = Bench::warm(OpenPoints::default());
                let host = bench.model.host_pins();
                [&host.cmdb, &host.dck, &host.dio][pin].fail_after(before_fault);
                let mut chip = Driver::on_pins(flavour, pins(&host), bench.sim.delay());
                assert!(matches!(
                    call!(chip, set_dac(Dac::Da1, 0x35)),
                    Err(Error::Bus(_))
                ));
                call!(chip, set_dac(Dac::Da2, 0xCA)).unwrap();

                let [da0, da1, da2, rest @ ..] = bench.model.dacs();
                assert_eq!((da0, da2, rest), (0x80, 0xCA, [0x80; 5]));
                assert!([0x80, 0x35].contains(&da1));
                assert_only_cut_short(&bench);
            }
        }
    }
}

#[test]
fn a_reset_that_fails_anywhere_still_gets_its_wait_and_its_crystal() {
    for flavour in FLAVOURS {
        for (pin, accesses) in [(0, 10), (1, 99), (2, 51)] {
            for before_fault in 0..accesses {
                let bench = slow_board();
                let host = bench.model.host_pins();
                [&host.cmdb, &host.dck, &host.dio][pin].fail_after(before_fault);
                let chip = Driver::on_pins(flavour, pins(&host), bench.sim.delay());
                let mut chip = chip.with_crystal(Crystal::Mhz4);
                assert!(call!(chip, reset()).is_err());
                call!(chip, set_dac(Dac::Da0, 7)).unwrap();
                assert_eq!(
                    (bench.model.dacs()[0], bench.model.clock_hz()),
                    (7, 4_000_000)
                );
                assert_only_cut_short(&bench);
            }
        }
    }
}

#[test]
fn an_init_that_is_cancelled_anywhere_still_gets_its_waits_and_its_crystal() {
    for polls in 1.. {
        let bench = slow_board();
        bench.model.power_cycle();
        let mut chip = bench.on_async_pins().with_crystal(Crystal::Mhz4);
        let finished = cancel_after(polls, chip.init()).is_some();
        block_on(chip.set_dac(Dac::Da0, 7)).unwrap();
        assert_eq!(
            (bench.model.dacs()[0], bench.model.clock_hz()),
            (7, 4_000_000)
        );
        assert_only_cut_short(&bench);
        if finished {
            assert!(polls > 100);
            break;
        }
    }
}

#[test]
fn a_start_that_is_cancelled_leaves_nothing_to_poll() {
    for polls in 1.. {
        let bench = Bench::warm(OpenPoints::default());
        bench.model.set_sync(signal(31_469, 59_940));
        let mut chip = bench.on_async_pins();
        let mut clock = bench.clock();
        block_on(chip.start_measurement(&mut clock)).unwrap();
        if cancel_after(polls, chip.start_measurement(&mut clock)).is_some() {
            assert!(polls > 100);
            break;
        }
        assert_eq!(
            block_on(chip.poll_measurement(&mut clock)),
            Err(Error::NotStarted.into())
        );
        assert!(
            block_on(chip.measure(&mut clock, TIMEOUT))
                .unwrap()
                .mode()
                .is_some()
        );
        assert_only_cut_short(&bench);
    }
}

#[test]
fn a_poll_can_be_repeated_after_a_bus_error() {
    for flavour in FLAVOURS {
        for before_fault in 0..5 {
            let bench = Bench::warm(OpenPoints::default());
            bench.model.set_sync(signal(31_469, 59_940));
            let spi = bench.model.spi(MODE_0, 1_000_000);
            let mut chip = Driver::on_spi(flavour, spi.clone(), bench.sim.delay());
            let mut clock = bench.clock();
            call!(chip, start_measurement(&mut clock)).unwrap();
            bench.sim.advance(std::time::Duration::from_millis(140));
            spi.abort(before_fault, 1);
            let failed = call!(chip, poll_measurement(&mut clock));
            assert!(matches!(failed, Err(nb::Error::Other(Error::Bus(_)))));
            let found = call!(chip, poll_measurement(&mut clock)).unwrap();
            assert_eq!(found.v.valid().map(VRate::count), Some(260));
            assert_only_cut_short(&bench);
        }
    }
}

#[test]
fn a_switch_to_composite_that_arrived_but_failed_is_undone_for_separate_sync() {
    for flavour in FLAVOURS {
        let bench = Bench::warm(OpenPoints::default());
        bench.model.set_sync(SyncSource::composite(
            31_469,
            59_940,
            model::Polarity::Negative,
        ));
        let spi = bench.model.spi(MODE_0, 1_000_000);
        let mut chip = Driver::on_spi(flavour, spi.clone(), bench.sim.delay());
        spi.abort(1, 2);
        assert!(call!(chip, start_measurement(&mut bench.clock())).is_err());
        assert_eq!(
            bench.model.blanking().v_source,
            model::VerticalBlankSource::Hs
        );

        bench.model.set_sync(signal(31_469, 59_940));
        call!(chip, start_measurement(&mut bench.clock())).unwrap();
        assert_eq!(
            bench.model.blanking().v_source,
            model::VerticalBlankSource::Vs
        );
    }
}
