//! Several DACs held as PWM channels at once.

use std::cell::RefCell;

use chip_models::{Delay, mtv003::OpenPoints};
use embedded_hal::{delay::DelayNs, pwm::SetDutyCycle};
use mtv003::{Dac, Error, Mtv003, SharedDacOutput};

use crate::bench::{Bench, ModelPins, signal};

fn shared(bench: &Bench) -> RefCell<Mtv003<ModelPins, Delay>> {
    let [cmdb, dck, dio] = bench.pins();
    RefCell::new(Mtv003::new_pins(cmdb, dck, dio, bench.sim.delay()))
}

#[test]
fn all_eight_are_written_while_a_measurement_runs() {
    let bench = Bench::warm(OpenPoints::default());
    bench.model.set_sync(signal(48_363, 60_004));
    let (chip, clock) = (shared(&bench), &mut bench.clock());
    let mut outputs = Dac::ALL.map(|dac| SharedDacOutput::new(&chip, dac));

    chip.borrow_mut().start_measurement(clock).unwrap();
    let found = (0..25_u8).find_map(|round| {
        let levels = [0, 1, 2, 3, 4, 5, 6, 7].map(|nth| round * 8 + nth);
        for (output, level) in outputs.iter_mut().zip(levels) {
            output.set_duty_cycle(level.into()).unwrap();
        }
        assert_eq!(bench.model.dacs(), levels);
        bench.sim.delay().delay_ms(10);
        chip.borrow_mut().poll_measurement(clock).ok()
    });
    assert_eq!(found.unwrap().mode().unwrap().to_string(), "1024x768@60");
}

#[test]
fn a_borrowed_driver_or_too_high_a_duty_is_an_error_and_sends_nothing() {
    let bench = Bench::warm(OpenPoints::default());
    let chip = shared(&bench);
    let mut output = SharedDacOutput::new(&chip, Dac::Da0);

    let borrow = chip.borrow();
    assert_eq!(output.set_duty_cycle(1), Err(Error::Borrowed));
    assert!(Error::<()>::Borrowed.to_string().contains("borrowed"));
    drop(borrow);
    assert_eq!(output.set_duty_cycle(257), Err(Error::Duty));
    assert_eq!(bench.model.dacs()[0], 128);

    assert_eq!(output.max_duty_cycle(), 256);
    output.set_duty_cycle_fully_on().unwrap();
    assert_eq!(bench.model.dacs()[0], 255);
}
