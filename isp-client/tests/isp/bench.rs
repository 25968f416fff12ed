//! A chip in ISP on a simulated bus, and either flavour of driver for it.

use std::sync::OnceLock;

use chip_models::i2c::{Direction, I2cBus, I2cController, I2cError, LoggedMessage, Quirk};
use chip_models::mtv312m::{FontAddress, Mtv312m, OpenPoints, PageEnd};
use chip_models::{Delay, Sim};
use isp_client::{
    FLASH_SIZE, Isp, IspAsync, Plan, Progress, Report, SliceImage, Step, Update, UpdateError,
};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

pub(crate) type Error = isp_client::Error<I2cError>;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Flavour {
    Blocking,
    Async,
}

pub(crate) const FLAVOURS: [Flavour; 2] = [Flavour::Blocking, Flavour::Async];

pub(crate) enum Driver<B = I2cController, D = Delay> {
    Blocking(Isp<B, D>),
    Async(IspAsync<B, D>),
}

impl Flavour {
    pub(crate) fn driver<B, D>(self, bus: B, delay: D) -> Driver<B, D> {
        match self {
            Self::Blocking => Driver::Blocking(Isp::new(bus, delay)),
            Self::Async => Driver::Async(IspAsync::new(bus, delay)),
        }
    }
}

/// Calls a method of either flavour, to its end.
macro_rules! call {
    ($driver:ident.$method:ident($($argument:expr),*)) => {
        match &mut $driver {
            $crate::bench::Driver::Blocking(isp) => isp.$method($($argument),*),
            $crate::bench::Driver::Async(isp) => chip_models::block_on(isp.$method($($argument),*)),
        }
    };
}

/// Applies a `with_…` method to either flavour.
macro_rules! configured {
    ($driver:expr, $method:ident($argument:expr)) => {
        match $driver {
            $crate::bench::Driver::Blocking(isp) => {
                $crate::bench::Driver::Blocking(isp.$method($argument))
            }
            $crate::bench::Driver::Async(isp) => {
                $crate::bench::Driver::Async(isp.$method($argument))
            }
        }
    };
}

pub(crate) struct Bench {
    pub(crate) sim: Sim,
    pub(crate) bus: I2cBus,
    pub(crate) chip: Mtv312m,
    pub(crate) i2c: I2cController,
}

impl Bench {
    pub(crate) fn new(flash: &[u8], open_points: OpenPoints) -> Self {
        let sim = Sim::new();
        let bus = I2cBus::new(&sim);
        let chip = (Mtv312m::new(&bus).with_open_points(open_points))
            .with_flash(flash)
            .with_working_firmware(|_| true);
        chip.enter_isp();
        // The driver must suit the least helpful adapter that Linux has.
        let i2c = (bus.controller(140_000).with_quirk(Quirk::NoEmptyMessages))
            .with_quirk(Quirk::ReadMustBeLast)
            .with_quirk(Quirk::RestartsEveryOperation);
        Self {
            sim,
            bus,
            chip,
            i2c,
        }
    }

    pub(crate) fn holding(flash: &[u8]) -> Self {
        Self::new(flash, OpenPoints::default())
    }

    /// The same chip behind another adapter.
    pub(crate) fn through(self, quirks: &[Quirk]) -> Self {
        let plain = self.bus.controller(140_000);
        let i2c = quirks
            .iter()
            .copied()
            .fold(plain, I2cController::with_quirk);
        Self { i2c, ..self }
    }

    pub(crate) fn driver(&self, flavour: Flavour) -> Driver {
        flavour.driver(self.i2c.clone(), self.sim.delay())
    }

    pub(crate) fn update(
        &self,
        flavour: Flavour,
        image: &[u8],
        update: Update,
    ) -> Result<Report, Error> {
        let mut isp = self.driver(flavour);
        let mut image = SliceImage::new(image).unwrap();
        call!(isp.update(&mut image, update, &mut ())).map_err(|error| match error {
            UpdateError::Chip(error) => error,
            other => panic!("{other}"),
        })
    }

    /// The transfers that `job` makes.
    pub(crate) fn log(&self, job: impl FnOnce(&Self)) -> Vec<Transfer> {
        self.i2c.start_log();
        job(self);
        self.i2c.take_log().into_iter().map(Transfer).collect()
    }

    /// The first address that does not hold `image`, which reads better than 64 KiB of diff.
    pub(crate) fn first_difference(&self, image: &[u8]) -> Option<usize> {
        let flash = self.chip.flash();
        (flash != image).then(|| flash.iter().zip(image).take_while(|(a, b)| a == b).count())
    }

    /// Noise makes the chip see transfers that the driver never sent.
    pub(crate) fn discard_violations(&self) {
        drop(self.sim.take_violations());
    }
}

#[derive(Debug)]
pub(crate) struct Transfer(pub(crate) Vec<LoggedMessage>);

impl Transfer {
    /// Bytes on the wire, addresses included.
    pub(crate) fn len(&self) -> usize {
        self.0.iter().map(|message| 1 + message.bytes.len()).sum()
    }

    /// The bytes that it starts by writing to `address`, if it does.
    pub(crate) fn written_to(&self, address: u8) -> Option<&[u8]> {
        let first = &self.0[0];
        (first.address == address && first.direction == Direction::Write).then_some(&first.bytes)
    }
}

/// The number of the first transfer that starts by writing `bytes` to `address`.
pub(crate) fn find(log: &[Transfer], address: u8, bytes: &[u8]) -> usize {
    let matches = |sent: &[u8]| sent.starts_with(bytes);
    log.iter()
        .position(|transfer| transfer.written_to(address).is_some_and(matches))
        .expect("the job makes that transfer")
}

#[derive(Default)]
pub(crate) struct Recorder {
    pub(crate) steps: Vec<Step>,
    pub(crate) suspects: Vec<usize>,
}

impl Progress for Recorder {
    fn step(&mut self, step: Step) {
        self.steps.push(step);
    }

    fn suspect(&mut self, block: isp_client::Block) {
        self.suspects.push(block.index());
    }
}

pub(crate) fn rng(seed: u8) -> TestRng {
    TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32])
}

/// 64 KiB of noise. It is kept, because making it takes longer than most updates.
pub(crate) fn firmware(seed: u8) -> Vec<u8> {
    static MADE: [OnceLock<Vec<u8>>; 256] = [const { OnceLock::new() }; 256];
    let make = || {
        let mut bytes = vec![0; FLASH_SIZE];
        rng(seed).fill_bytes(&mut bytes);
        bytes
    };
    MADE[usize::from(seed)].get_or_init(make).clone()
}

pub(crate) fn plan(old: &[u8], new: &[u8]) -> Plan {
    let [mut old, mut new] = [old, new].map(|bytes| SliceImage::new(bytes).unwrap());
    Plan::between(&mut old, &mut new).unwrap()
}

/// Every combination of the open points that bear on code.
pub(crate) fn code_readings() -> impl Iterator<Item = OpenPoints> {
    OpenPoints::all().filter(|points| points.font_address == FontAddress::default())
}

/// The one open point that changes where stray bytes land.
pub(crate) fn page_ends() -> [OpenPoints; 2] {
    [PageEnd::Wraps, PageEnd::Carries].map(|page_end| {
        let mut open_points = OpenPoints::default();
        open_points.page_end = page_end;
        open_points
    })
}
