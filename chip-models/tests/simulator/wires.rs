//! Wires, pins, violations and traces.

use std::time::Duration;

use chip_models::{Level, PinError, Sim, ViolationKind, block_on};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal_async::digital::Wait;

fn make_outputs_fight(sim: &Sim) {
    let wire = sim.wire("data");
    let _high = sim.push_pull_pin(wire, Level::High);
    let mut other = sim.open_drain_pin(wire);
    for level in [Level::Low, Level::High, Level::Low] {
        other.set_state(level).unwrap();
    }
}

#[test]
fn fighting_outputs_are_a_violation_whose_repeats_are_counted() {
    let sim = Sim::new();
    make_outputs_fight(&sim);
    let violations = sim.take_violations();
    assert_eq!(violations.len(), 1);
    assert_eq!(violations[0].kind, ViolationKind::Contention);
    assert_eq!(
        violations[0].to_string(),
        "board at 0ns: contention: data is driven high and low at once (2 times)"
    );
}

#[test]
#[should_panic(expected = "driven high and low")]
fn a_violation_that_nobody_looked_at_fails_the_test() {
    make_outputs_fight(&Sim::new());
}

#[test]
fn a_released_wire_takes_its_rise_time() {
    let sim = Sim::new();
    let wire = sim.wire("data");
    sim.set_rise_time(wire, Duration::from_nanos(1000));
    let (mut pin, mut delay) = (sim.open_drain_pin(wire), sim.delay());
    for _ in 0..2 {
        pin.set_low().unwrap();
        pin.set_high().unwrap();
        delay.delay_ns(999);
        assert!(pin.is_low().unwrap());
    }
    block_on(pin.wait_for_high()).unwrap();
    assert_eq!(sim.now(), Duration::from_nanos(1999));
    assert_eq!(block_on(pin.wait_for_low()), Err(PinError::NeverChanged));
}

#[test]
fn slow_pins_and_delays_cost_time() {
    let (sim, micros) = (Sim::new(), Duration::from_micros);
    let mut pin = sim
        .open_drain_pin(sim.wire("data"))
        .with_access_time(micros(1));
    pin.set_low().unwrap();
    sim.delay().with_overshoot(micros(60)).delay_us(2);
    assert_eq!(sim.now(), micros(63));
}

#[test]
fn a_pin_fault_happens_once_and_changes_nothing() {
    let sim = Sim::new();
    let mut pin = sim.open_drain_pin(sim.wire("data"));
    pin.clone().fail_after(1);
    assert_eq!(pin.set_low(), Ok(()));
    assert_eq!(pin.set_high(), Err(PinError::Injected));
    assert_eq!(pin.is_low(), Ok(true));
}

#[test]
fn a_trace_holds_what_happened_between_its_start_and_stop() {
    let sim = Sim::new();
    let wire = sim.wire("data");
    let (mut pin, mut delay) = (sim.open_drain_pin(wire), sim.delay());
    delay.delay_ns(7);
    let trace = sim.trace(&[wire]);
    pin.set_low().unwrap();
    delay.delay_ns(300);
    // No width, so not recorded.
    pin.set_high().unwrap();
    pin.set_low().unwrap();
    delay.delay_ns(200);
    pin.set_high().unwrap();
    trace.stop();
    delay.delay_ns(1);
    pin.set_low().unwrap();

    let mut vcd = Vec::new();
    trace.write_vcd(&mut vcd).unwrap();
    assert_eq!(
        String::from_utf8(vcd).unwrap().replace('\n', " "),
        "$timescale 100 ns $end $scope module bus $end $var wire 1 ! data $end $upscope $end \
         $enddefinitions $end #0 $dumpvars 1! $end #1 0! #6 1! #7 "
    );
}
