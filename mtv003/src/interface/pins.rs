//! The 3-wire interface, bit-banged.

use core::time::Duration;

use embedded_hal::{
    delay::DelayNs,
    digital::{InputPin, OutputPin},
};
#[cfg(feature = "async")]
use embedded_hal_async::delay::DelayNs as DelayNsAsync;

use super::Interface;
#[cfg(feature = "async")]
use super::InterfaceAsync;
use crate::{clock::saturating_nanos, frame::Frame};

/// DCK's least high and low time, and the set-up time of CMDB and DIO.
const PHASE_NS: u32 = 200;
/// How long CMDB and DIO must stay as they are after a DCK edge.
const HOLD_NS: u32 = 100;
const DEFAULT_RISE_NS: u32 = 40;

/// The chip on three GPIO pins. [`new_pins`](crate::Mtv003::new_pins) makes one.
#[derive(Debug)]
pub struct PinInterface<CMDB, DCK, DIO> {
    pub(crate) cmdb: CMDB,
    pub(crate) dck: DCK,
    pub(crate) dio: DIO,
    /// A phase in which DIO may also have to rise.
    long_phase_ns: u32,
}

impl<CMDB, DCK, DIO> PinInterface<CMDB, DCK, DIO> {
    pub(crate) const fn new(cmdb: CMDB, dck: DCK, dio: DIO) -> Self {
        Self {
            cmdb,
            dck,
            dio,
            long_phase_ns: PHASE_NS + DEFAULT_RISE_NS,
        }
    }

    pub(crate) const fn set_dio_rise_time(&mut self, time: Duration) {
        self.long_phase_ns = PHASE_NS + saturating_nanos(time);
    }
}

#[maybe_async_cfg::maybe(
    sync(keep_self),
    async(feature = "async", keep_self, idents(DelayNs, Interface))
)]
impl<CMDB, DCK, DIO> Interface for PinInterface<CMDB, DCK, DIO>
where
    CMDB: OutputPin,
    DCK: OutputPin<Error = CMDB::Error>,
    DIO: OutputPin<Error = CMDB::Error> + InputPin,
{
    type Error = CMDB::Error;

    fn deselect(&mut self) -> Result<(), Self::Error> {
        self.cmdb.set_high()
    }

    async fn exchange(
        &mut self,
        frame: Frame,
        delay: &mut impl DelayNs,
    ) -> Result<u8, Self::Error> {
        // A failed or cancelled access may have stopped anywhere. Raising CMDB first makes the
        // chip drop it, where moving DCK first could complete it.
        self.cmdb.set_high()?;
        self.dck.set_low()?;
        delay.delay_ns(PHASE_NS).await;
        self.cmdb.set_low()?;

        let mut data = 0;
        let mut bit = 0x8000;
        while bit != 0 {
            // DIO stays put across both edges, and is read just before DCK falls. Whichever edge
            // the chip samples or drives on, it is then valid.
            let chip_drives = frame.is_read() && bit & Frame::DATA != 0;
            let (low_ns, high_ns) = if chip_drives {
                (PHASE_NS, self.long_phase_ns)
            } else {
                (self.long_phase_ns, PHASE_NS)
            };
            self.dio
                .set_state((frame.open_drain_bits() & bit != 0).into())?;
            delay.delay_ns(low_ns).await;
            self.dck.set_high()?;
            delay.delay_ns(high_ns).await;
            if chip_drives && self.dio.is_high()? {
                data += bit as u8;
            }
            self.dck.set_low()?;
            delay.delay_ns(HOLD_NS).await;
            bit >>= 1;
        }

        self.cmdb.set_high()?;
        self.dio.set_high()?;
        Ok(data)
    }
}
