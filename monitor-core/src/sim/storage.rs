//! The simulated monitor's flash or EEPROM.

use chip_models::ddc::{self, Eeprom};
use chip_models::i2c::I2cBus;

use super::builder::{Choices, PAGES};
use crate::{Activity, EepromPart, EepromStorage, FlashStorage, QuickSave};
use crate::{Record, Storage, StorageError};

/// Whichever storage the [`BenchBuilder`](super::BenchBuilder) was given.
#[derive(derive_more::Debug)]
#[debug("SimStorage {{ .. }}")]
pub struct SimStorage(Box<dyn Storage>);

impl SimStorage {
    pub(super) fn new(bus: &I2cBus, choices: &Choices) -> Self {
        let flash = choices.flash.clone().timed_by(bus.sim());
        Self(match choices.eeprom {
            Some((part, _)) => Box::new(EepromStorage::new(bus.controller(100_000), part)),
            None => Box::new(FlashStorage::<_, PAGES>::new(flash)),
        })
    }
}

pub(super) fn fit_eeprom(bus: &I2cBus, choices: &Choices) -> Option<Eeprom> {
    let (part, contents) = choices.eeprom.as_ref()?;
    let fitted = match part {
        EepromPart::C02 => ddc::EepromPart::C02,
        EepromPart::C04 => ddc::EepromPart::C04,
        EepromPart::C08 => ddc::EepromPart::C08,
        EepromPart::C16 => ddc::EepromPart::C16,
    };
    Some(Eeprom::new(bus, fitted, contents))
}

impl Storage for SimStorage {
    fn load(&mut self, record: &mut Record) -> Result<(), StorageError> {
        self.0.load(record)
    }

    fn save(&mut self, record: &Record) -> Result<(), StorageError> {
        self.0.save(record)
    }

    fn save_quickly(&mut self, record: &Record) -> Result<QuickSave, StorageError> {
        self.0.save_quickly(record)
    }

    fn is_on_i2c(&self) -> bool {
        self.0.is_on_i2c()
    }

    fn capacity(&self) -> usize {
        self.0.capacity()
    }

    fn work(&mut self) -> Result<Activity, StorageError> {
        self.0.work()
    }

    fn prepare(&mut self) -> Result<Activity, StorageError> {
        self.0.prepare()
    }
}
