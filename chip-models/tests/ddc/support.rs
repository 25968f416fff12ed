use std::time::Duration;

use chip_models::i2c::{I2cBus, I2cController};
use chip_models::{Sim, ViolationKind};
use embedded_hal::i2c::I2c;

pub(crate) const fn us(micros: u64) -> Duration {
    Duration::from_micros(micros)
}

pub(crate) const fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

/// A bus with a host on it.
pub(crate) struct Rig {
    pub(crate) sim: Sim,
    pub(crate) bus: I2cBus,
    pub(crate) i2c: I2cController,
}

impl Rig {
    pub(crate) fn new() -> Self {
        Self::at(100_000)
    }

    pub(crate) fn at(hz: u32) -> Self {
        let sim = Sim::new();
        let bus = I2cBus::new(&sim);
        let i2c = bus.controller(hz);
        Self { sim, bus, i2c }
    }

    /// Says whether every byte was acknowledged.
    pub(crate) fn accepts(&self, address: u8, bytes: &[u8]) -> bool {
        self.i2c.clone().write(address, bytes).is_ok()
    }

    #[track_caller]
    pub(crate) fn write(&self, address: u8, bytes: &[u8]) {
        self.i2c.clone().write(address, bytes).unwrap();
    }

    #[track_caller]
    pub(crate) fn read(&self, address: u8, length: usize) -> Vec<u8> {
        let mut bytes = vec![0; length];
        self.i2c.clone().read(address, &mut bytes).unwrap();
        bytes
    }

    #[track_caller]
    pub(crate) fn read_at(&self, address: u8, offset: u8, length: usize) -> Vec<u8> {
        let mut bytes = vec![0; length];
        (self.i2c.clone().write_read(address, &[offset], &mut bytes)).unwrap();
        bytes
    }

    /// Takes the violations, which must be one of `kind` that mentions `words`.
    #[track_caller]
    pub(crate) fn expect_violation(&self, kind: ViolationKind, words: &str) {
        let violations = self.sim.take_violations();
        let found =
            matches!(&violations[..], [one] if one.kind == kind && one.detail.contains(words));
        assert!(found, "{violations:?}");
    }

    /// Takes the violations, which must all be of timing, and returns the limits' names.
    #[track_caller]
    pub(crate) fn broken_limits(&self) -> Vec<&'static str> {
        let violations = self.sim.take_violations();
        let names = violations.iter().map(|violation| match violation.kind {
            ViolationKind::TooShort { parameter, .. } => parameter,
            _ => panic!("{violation}"),
        });
        names.collect()
    }
}

/// Bytes that differ from their neighbours, and from those 128 and 256 places away.
pub(crate) fn pattern(length: usize) -> Vec<u8> {
    (0..length).map(|index| (index % 251) as u8).collect()
}
