//! Telling a chip from a wire with nothing on it.

use std::time::Duration;

use chip_models::Level;
use chip_models::mtv003::{self as model, ForcedPolarity, OpenPoints, SyncSource, UnspecifiedBits};
use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use mtv003::register::Readable;
use mtv003::{Link, Mtv003, Polarity, SyncConfig};

use crate::bench::{Bench, signal};
use crate::flavour::{Driver, FLAVOURS, call};

fn both_low() -> SyncSource {
    (SyncSource::NONE.with_static_h(Level::Low)).with_static_v(Level::Low)
}

#[test]
fn a_chip_is_found_whatever_its_inputs_and_keeps_its_settings() {
    use ForcedPolarity::{AlwaysShows, NeedsSync};
    use UnspecifiedBits::{Ones, Zeros};
    for (forced, filler, source, expected) in [
        (AlwaysShows, Zeros, both_low(), Link::Proven),
        (NeedsSync, Zeros, both_low(), Link::ReadsLow),
        (NeedsSync, Ones, both_low(), Link::Answers),
        (NeedsSync, Zeros, SyncSource::NONE, Link::Answers),
        (AlwaysShows, Ones, signal(31_469, 59_940), Link::Answers),
    ] {
        for flavour in FLAVOURS {
            let mut open = OpenPoints::default();
            (open.forced_polarity, open.unspecified_bits) = (forced, filler);
            let bench = Bench::warm(open);
            bench.model.set_sync(source);
            let mut chip = bench.on_pins(flavour);
            let config = SyncConfig::new().with_hblank_polarity(Polarity::Negative);
            call!(chip, set_sync_config(config)).unwrap();
            let before = bench.model.state();
            assert_eq!(call!(chip, check_link()), Ok(expected), "{open:?}");
            assert_eq!(bench.model.state(), before);
            assert_eq!(bench.model.blanking().h_polarity, model::Polarity::Negative);
        }
    }
}

#[test]
fn a_chip_with_sync_is_only_read() {
    let bench = Bench::warm(OpenPoints::default());
    bench.model.set_sync(signal(31_469, 59_940));
    let mut state = bench.model.state();
    state.written[1] = 0x30;
    bench.model.restore(&state);
    let link = call!(bench.on_pins(FLAVOURS[0]), check_link()).unwrap();
    assert!(link.has_chip());
    assert_eq!(bench.model.state(), state);
}

/// A pin with nothing on it, which reads as the function says of the number of each read.
struct Loose(Pattern, u32);
type Pattern = fn(u32) -> bool;

impl ErrorType for Loose {
    type Error = std::convert::Infallible;
}

impl OutputPin for Loose {
    fn set_low(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
}

impl InputPin for Loose {
    fn is_high(&mut self) -> Result<bool, Self::Error> {
        self.1 += 1;
        Ok(self.0(self.1))
    }

    fn is_low(&mut self) -> Result<bool, Self::Error> {
        self.is_high().map(|is_high| !is_high)
    }
}

#[test]
fn a_loose_wire_is_no_chip() {
    let noise = |read: u32| read.wrapping_mul(read).wrapping_mul(0x9E37_79B9) >> 31 == 1;
    let readings: [(Pattern, Link); 3] = [
        (|_| false, Link::ReadsLow),
        (|_| true, Link::ReadsHigh),
        (noise, Link::Unsteady),
    ];
    for (reading, expected) in readings {
        let (pin, delay) = (|| Loose(reading, 0), chip_models::Sim::new().delay());
        let link = Mtv003::new_pins(pin(), pin(), pin(), delay).check_link();
        assert_eq!((link, expected.has_chip()), (Ok(expected), false));
    }
}

#[test]
fn single_accesses_show_the_raw_counts_and_change_no_setting() {
    for flavour in FLAVOURS {
        let bench = Bench::warm(OpenPoints::default());
        bench.model.set_sync(signal(31_250, 62_500));
        let (mut chip, before) = (bench.on_pins(flavour), bench.model.state().written);
        let read_all = |chip: &mut Driver<_, _>| {
            [1, 2, 3, 4].map(|number| {
                bench.sim.advance(Duration::from_millis(120));
                call!(*chip, read_register(Readable::from_number(number).unwrap())).unwrap()
            })
        };
        call!(chip, start_h_count()).unwrap();
        assert_eq!(read_all(&mut chip), [0x0A, 0x00, 0x00, 0x00]);
        call!(chip, start_v_count()).unwrap();
        assert_eq!(read_all(&mut chip), [0x0A, 0x00, 0x02, 250]);
        assert_eq!(bench.model.state().written, before);
    }
}
