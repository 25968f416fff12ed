//! Each I²C timing limit is enforced to the nanosecond.

use std::time::Duration;

use chip_models::ViolationKind;
use chip_models::i2c::I2cLimits;
use embedded_hal::i2c::I2c;

use crate::recorder::{ADDRESS, Recorder};

fn broken_limits(limits: I2cLimits, hz: u32) -> Vec<&'static str> {
    let (bus, target) = Recorder::on_a_bus();
    target.borrow_mut().limits = limits;
    let mut i2c = bus.controller(hz);
    for _ in 0..2 {
        i2c.write_read(ADDRESS, &[0x55], &mut [0]).unwrap();
    }
    let violations = bus.sim().take_violations().into_iter();
    let names = violations.map(|violation| match violation.kind {
        ViolationKind::TooShort { parameter, .. } => parameter,
        other => panic!("unexpected {other}"),
    });
    names.collect()
}

#[test]
fn the_controller_meets_the_specification_at_both_standard_speeds() {
    assert!(broken_limits(I2cLimits::STANDARD_MODE, 100_000).is_empty());
    assert!(broken_limits(I2cLimits::FAST_MODE, 400_000).is_empty());
    assert_eq!(broken_limits(I2cLimits::STANDARD_MODE, 101_000), ["1/fSCL"]);
}

#[test]
fn each_limit_is_broken_by_one_nanosecond() {
    type Field = fn(&mut I2cLimits) -> &mut Duration;
    let what_the_controller_gives: [(&str, Field, u64); 9] = [
        ("1/fSCL", |limits| &mut limits.clock_period, 10_000),
        ("tLOW", |limits| &mut limits.clock_low, 5_000),
        ("tHIGH", |limits| &mut limits.clock_high, 5_000),
        ("tSU;STA", |limits| &mut limits.start_setup, 5_000),
        ("tHD;STA", |limits| &mut limits.start_hold, 5_000),
        ("tSU;DAT", |limits| &mut limits.data_setup, 4_700),
        ("tHD;DAT", |limits| &mut limits.data_hold, 300),
        ("tSU;STO", |limits| &mut limits.stop_setup, 5_000),
        ("tBUF", |limits| &mut limits.bus_free, 5_000),
    ];
    for (name, field, nanos) in what_the_controller_gives {
        let mut limits = I2cLimits::STANDARD_MODE;
        *field(&mut limits) = Duration::from_nanos(nanos);
        assert!(broken_limits(limits, 100_000).is_empty(), "{name}");
        *field(&mut limits) += Duration::from_nanos(1);
        assert_eq!(broken_limits(limits, 100_000), [name]);
    }
}
