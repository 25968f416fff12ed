//! Lets one test run on the blocking driver and on the async one.

use mtv003::{Crystal, Mtv003, Mtv003Async, PinInterface, SpiInterface};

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

/// Applies `$change` to the driver of either flavour.
macro_rules! map {
    ($driver:expr, $change:ident($argument:expr)) => {
        match $driver {
            Driver::Blocking(driver) => Driver::Blocking(driver.$change($argument)),
            Driver::Async(driver) => Driver::Async(driver.$change($argument)),
        }
    };
}

impl<B, D> Driver<B, D> {
    pub(crate) fn with_crystal(self, crystal: Crystal) -> Self {
        map!(self, with_crystal(crystal))
    }
}

impl<P, D> Driver<PinInterface<P, P, P>, D> {
    pub(crate) fn on_pins(flavour: Flavour, [cmdb, dck, dio]: [P; 3], delay: D) -> Self {
        match flavour {
            Flavour::Blocking => Self::Blocking(Mtv003::new_pins(cmdb, dck, dio, delay)),
            Flavour::Async => Self::Async(Mtv003Async::new_pins(cmdb, dck, dio, delay)),
        }
    }

    pub(crate) fn with_dio_rise_time(self, time: std::time::Duration) -> Self {
        map!(self, with_dio_rise_time(time))
    }

    pub(crate) fn release(self) -> [P; 3] {
        let (cmdb, dck, dio, _) = match self {
            Self::Blocking(driver) => driver.release(),
            Self::Async(driver) => driver.release(),
        };
        [cmdb, dck, dio]
    }
}

impl<S, D> Driver<SpiInterface<S>, D> {
    pub(crate) fn on_spi(flavour: Flavour, spi: S, delay: D) -> Self {
        match flavour {
            Flavour::Blocking => Self::Blocking(Mtv003::new_spi(spi, delay)),
            Flavour::Async => Self::Async(Mtv003Async::new_spi(spi, delay)),
        }
    }

    pub(crate) fn release(self) -> (S, D) {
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
