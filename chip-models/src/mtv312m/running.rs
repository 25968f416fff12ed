//! The public methods for a chip that executes its flash.

use super::mcu::Mcu;
use super::part::FIRST_DAC;
use super::{Inputs, Mtv312m, PortPin, Unmodelled};
use crate::Level;

impl Mtv312m {
    /// Has the 8051 run the flash from now on, in virtual time. The firmware then sets up the slaves
    /// and enters ISP itself, and the methods that stand in for it have no effect.
    ///
    /// ```
    /// use std::time::Duration;
    /// use chip_models::{Sim, i2c::I2cBus, mtv312m::Mtv312m};
    ///
    /// let sim = Sim::new();
    /// // mov dptr, #DA3; mov a, #0x55; movx @dptr, a; sjmp $
    /// let firmware = [0x90, 0x0F, 0x23, 0x74, 0x55, 0xF0, 0x80, 0xFE];
    /// let chip = Mtv312m::new(&I2cBus::new(&sim)).with_flash(&firmware).with_core();
    /// sim.advance(Duration::from_millis(1));
    /// assert_eq!(chip.duties()[2..5], [0x80, 0x55, 0x80]);
    /// ```
    #[must_use]
    pub fn with_core(self) -> Self {
        self.now(|chip, board| chip.mcu = Some(Mcu::new(chip.isp.part, chip.inputs, board.now())));
        self
    }

    /// Changes what the running firmware senses, from now on.
    pub fn set_inputs(&self, inputs: Inputs) {
        self.now(|chip, _| chip.inputs = inputs);
    }

    /// The pulse width of each PWM DAC, from DA0. There are none without a core.
    #[must_use]
    pub fn duties(&self) -> Vec<u8> {
        self.now(|chip, _| {
            let dacs = FIRST_DAC..FIRST_DAC + chip.isp.part.layout().dacs;
            Vec::from_iter(dacs.filter_map(|dac| Some(chip.mcu.as_ref()?.peripherals.setting(dac))))
        })
    }

    /// The level on `pin`, which is high unless the firmware or an input pulls it low.
    #[must_use]
    pub fn pin(&self, pin: PortPin) -> Level {
        let is_high = |mcu: &Mcu| mcu.peripherals.high_pins() & pin.mask() != 0;
        self.now(|chip, _| Level::from(chip.mcu.as_ref().is_none_or(is_high)))
    }

    /// How many times the watchdog has reset the core since the power came on.
    #[must_use]
    pub fn watchdog_resets(&self) -> u64 {
        self.now(|chip, _| {
            (chip.mcu.as_ref()).map_or(0, |mcu| mcu.peripherals.record.watchdog_resets)
        })
    }

    /// What the firmware has done since then that the model does not know, up to 64 things.
    #[must_use]
    pub fn unmodelled(&self) -> Vec<Unmodelled> {
        let acts = |mcu: &Mcu| Vec::from_iter(mcu.peripherals.record.unmodelled.iter().copied());
        self.now(|chip, _| chip.mcu.as_ref().map(acts).unwrap_or_default())
    }
}
