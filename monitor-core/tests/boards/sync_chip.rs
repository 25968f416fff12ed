//! An MTV003 that cannot be believed, and its generator under both readings of the datasheet.

use std::cell::Cell;
use std::time::Duration;

use chip_models::mtv003::{ForcedPolarity, OpenPoints, SelfTestSync, SyncSource};
use chip_models::{Delay, Level, Pin, PinError};
use embedded_hal::digital::{ErrorType, InputPin, OutputPin, PinState};
use monitor_core::sim::{Bench, BenchBuilder, Builder, MeteredPin, Parts, SimBoard, SimClock};
use monitor_core::sim::{SimStorage, Simulated};
use monitor_core::{Board, BoardError, ChipSync, Controller, Description, Extras, Fault, Input};
use monitor_core::{KeySource, Storage, Switch, Switches, SyncSource as Source};
use mtv003::{Mtv003, PinInterface};

use crate::support::*;

fn both_low() -> SyncSource {
    (SyncSource::NONE.with_static_h(Level::Low)).with_static_v(Level::Low)
}

fn reading(change: impl FnOnce(&mut OpenPoints)) -> OpenPoints {
    let mut open = OpenPoints::default();
    change(&mut open);
    open
}

thread_local!(static READS_LOW: Cell<bool> = const { Cell::new(false) });

/// DIO behind a level shifter that can fail in one direction, so that writes still arrive.
struct OneWay(Pin);

impl ErrorType for OneWay {
    type Error = PinError;
}

impl OutputPin for OneWay {
    fn set_low(&mut self) -> Result<(), PinError> {
        self.0.set_low()
    }

    fn set_high(&mut self) -> Result<(), PinError> {
        self.0.set_high()
    }
}

impl InputPin for OneWay {
    fn is_high(&mut self) -> Result<bool, PinError> {
        Ok(self.0.is_high()? && !READS_LOW.get())
    }

    fn is_low(&mut self) -> Result<bool, PinError> {
        self.is_high().map(|is_high| !is_high)
    }
}

/// A board of a user's own, with no keys and no OSD.
struct Bare {
    sync: ChipSync<PinInterface<MeteredPin, Pin, OneWay>, Delay, SimClock>,
    keys: (),
    switches: Switches<MeteredPin>,
    storage: SimStorage,
    extras: SimBoard,
}

impl Board for Bare {
    fn sync(&mut self) -> &mut dyn Source {
        &mut self.sync
    }

    fn keys(&mut self) -> &mut dyn KeySource {
        &mut self.keys
    }

    fn storage(&mut self) -> &mut dyn Storage {
        &mut self.storage
    }

    fn set_switch(&mut self, switch: Switch, state: PinState) -> Result<(), BoardError> {
        (self.switches.get(switch).set_state(state)).map_err(|_| BoardError)
    }

    fn extras(&mut self) -> Option<&mut dyn Extras> {
        Some(&mut self.extras)
    }
}

struct BareFirmware(Controller<Bare>);

impl Simulated for BareFirmware {
    type Board = Bare;

    fn assemble(description: &'static Description, parts: Parts) -> Self {
        let (cmdb, dck, dio, delay) = parts.sync.release();
        let board = Bare {
            sync: ChipSync::new(Mtv003::new_pins(cmdb, dck, OneWay(dio), delay), parts.clock),
            keys: (),
            switches: parts.switches,
            storage: parts.storage,
            extras: parts.extras,
        };
        Self(Controller::new(description, board))
    }

    fn controller_mut(&mut self) -> &mut Controller<Bare> {
        &mut self.0
    }
}

#[derive(Clone, Copy, Debug)]
enum Break {
    StuckLow,
    ReadsLow,
}

impl Break {
    fn set(self, short: &mut Pin, is_broken: bool) {
        match self {
            Self::StuckLow => short.set_state((!is_broken).into()).unwrap(),
            Self::ReadsLow => READS_LOW.set(is_broken),
        }
    }
}

#[test]
fn a_dio_that_reads_low_keeps_the_tube_off_whatever_was_showing() {
    let before = [
        None,
        Some(WITH_CHIP.source(0)),
        Some(SyncSource::NONE),
        Some(both_low()),
    ];
    for (kind, before) in before
        .into_iter()
        .flat_map(|it| [(Break::StuckLow, it), (Break::ReadsLow, it)])
    {
        let mut monitor: Bench<BareFirmware> = BenchBuilder::new(leak(tube(DACS))).build();
        let mut short = monitor
            .sim()
            .open_drain_pin(monitor.sync_chip().wires().dio);
        if let Some(source) = before {
            show(&mut monitor, source);
        }
        assert_eq!(monitor.take_faults(), []);
        kind.set(&mut short, true);
        monitor.set_sync(signal(63_981, 60));
        monitor.run_for(millis(4));
        let came_on = monitor.run_until(millis(1500), |m| m.switches().deflection);
        assert_eq!(came_on, None, "{kind:?} after {before:?}");
        assert!(monitor.take_faults().contains(&Fault::SyncProcessor));

        kind.set(&mut short, false);
        show(&mut monitor, WITH_CHIP.source(0));
        WITH_CHIP.assert_safe(&monitor);
        drop(monitor.sim().take_violations());
    }
}

#[test]
fn a_chip_that_cannot_be_proven_is_switched_off_until_there_is_sync() {
    let open = reading(|open| open.forced_polarity = ForcedPolarity::NeedsSync);
    let mut monitor = board(DACS)
        .with_open_points(open, Default::default())
        .build();
    monitor.set_sync(both_low());
    assert_stays(&mut monitor, millis(10_500), |m| !m.switches().deflection);
    assert_eq!(monitor.switches(), Switches::all(false));
    assert_eq!(*monitor.firmware().input(), Input::Unknown);
    show(&mut monitor, WITH_CHIP.source(0));
}

#[test]
fn the_generator_is_safe_whether_or_not_it_replaces_the_input() {
    for self_test_sync in [SelfTestSync::ReplacesInput, SelfTestSync::InputPasses] {
        let open = reading(|open| open.self_test_sync = self_test_sync);
        let mut monitor = board(DACS)
            .with_open_points(open, Default::default())
            .build();
        for before in [WITH_CHIP.source(0), SyncSource::NONE, both_low()] {
            show(&mut monitor, before);
            assert_eq!(monitor.text().is_empty(), before == WITH_CHIP.source(0));
            monitor.set_sync_after(Duration::from_micros(20), signal(63_981, 60));
            monitor.run_for(millis(25));
            monitor.press(monitor_core::Key::Menu);
            assert_stays(&mut monitor, millis(600), |m| !m.switches().deflection);
            assert!(matches!(monitor.firmware().input(), Input::OutOfRange(_)));
            assert!(monitor.switches().heater);
        }
        WITH_CHIP.assert_safe(&monitor);
    }
}

#[test]
fn vouching_for_the_generator_shows_out_of_range_and_is_only_safe_if_true() {
    let description = leak(tube(DACS).with_generator_replacing_input());
    for self_test_sync in [SelfTestSync::ReplacesInput, SelfTestSync::InputPasses] {
        let open = reading(|open| open.self_test_sync = self_test_sync);
        let mut monitor =
            showing(Builder::new(description).with_open_points(open, Default::default()));
        show(&mut monitor, signal(63_981, 60));
        assert_eq!(monitor.text()[0], "Out of range");
        let is_safe = monitor.safety().bad_line_rate <= WITH_CHIP.limit;
        assert_eq!(is_safe, self_test_sync == SelfTestSync::ReplacesInput);
    }
}
