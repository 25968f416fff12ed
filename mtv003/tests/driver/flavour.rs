//! Lets one test run on the blocking driver and on the async one.

use mtv003::{Crystal, Mtv003, Mtv003Async};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Flavour {
    Blocking,
    Async,
}

pub(crate) const FLAVOURS: [Flavour; 2] = [Flavour::Blocking, Flavour::Async];

pub(crate) enum Driver<B, D> {
    Blocking(Mtv003<B, D>),
    Async(Mtv003Async<B, D>),
}

impl<B, D> Driver<B, D> {
    pub(crate) fn new(flavour: Flavour, bus: B, delay: D) -> Self {
        match flavour {
            Flavour::Blocking => Self::Blocking(Mtv003::new(bus, delay)),
            Flavour::Async => Self::Async(Mtv003Async::new(bus, delay)),
        }
    }

    pub(crate) fn with_crystal(self, crystal: Crystal) -> Self {
        match self {
            Self::Blocking(driver) => Self::Blocking(driver.with_crystal(crystal)),
            Self::Async(driver) => Self::Async(driver.with_crystal(crystal)),
        }
    }

    pub(crate) fn release(self) -> (B, D) {
        match self {
            Self::Blocking(driver) => driver.release(),
            Self::Async(driver) => driver.release(),
        }
    }
}

/// `call!(driver, status())` runs a method of either [`Driver`] to its end.
macro_rules! call {
    ($driver:expr, $method:ident($($argument:expr),*)) => {
        match &mut $driver {
            $crate::flavour::Driver::Blocking(driver) => driver.$method($($argument),*),
            $crate::flavour::Driver::Async(driver) => {
                chip_models::block_on(driver.$method($($argument),*))
            }
        }
    };
}
pub(crate) use call;
