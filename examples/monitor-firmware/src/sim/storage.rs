//! The simulated monitor's flash or EEPROM.

use chip_models::Sim;
use chip_models::ddc::{self, Eeprom};
use chip_models::i2c::I2cBus;

use super::Builder;
use super::builder::PAGES;
use crate::{Activity, EepromPart, EepromStorage, FlashStorage, Record, Storage, StorageError};

/// Whichever storage the [`Builder`] was given.
#[derive(derive_more::Debug)]
#[debug("SimStorage {{ .. }}")]
pub struct SimStorage(Box<dyn Storage>);

impl SimStorage {
    pub(super) fn new(sim: &Sim, parts: &Builder) -> (Self, Option<Eeprom>) {
        let Some((part, contents)) = &parts.eeprom else {
            let flash = FlashStorage::<_, PAGES>::new(parts.flash.clone().timed_by(sim));
            return (Self(Box::new(flash)), None);
        };
        let fitted = match part {
            EepromPart::C02 => ddc::EepromPart::C02,
            EepromPart::C04 => ddc::EepromPart::C04,
            EepromPart::C08 => ddc::EepromPart::C08,
            EepromPart::C16 => ddc::EepromPart::C16,
        };
        let bus = I2cBus::new(sim);
        let chip = Eeprom::new(&bus, fitted, contents);
        let storage = EepromStorage::new(bus.controller(100_000), *part);
        (Self(Box::new(storage)), Some(chip))
    }
}

impl Storage for SimStorage {
    fn load(&mut self, record: &mut Record) -> Result<(), StorageError> {
        self.0.load(record)
    }

    fn save(&mut self, record: &Record) -> Result<(), StorageError> {
        self.0.save(record)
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
