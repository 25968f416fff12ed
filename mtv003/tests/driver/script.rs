//! A mock SPI device that expects literal bytes.

use embedded_hal_mock::eh1::{
    delay::{CheckedDelay, Transaction as Wait},
    spi::{Mock, Transaction},
};
use mtv003::SpiInterface;

use crate::flavour::{Driver, FLAVOURS};

#[derive(Clone, Copy)]
pub(crate) enum Step {
    Write([u8; 2]),
    /// The first byte on the wire, and the chip's answer.
    Read(u8, u8),
    WaitNs(u32),
}

pub(crate) type Scripted = Driver<SpiInterface<Mock<u8>>, CheckedDelay>;

/// A look at the status, which shows separate sync, and then Reg0 and Reg2 to start the counts.
pub(crate) const START: [Step; 3] = [
    Step::Read(0b00000_000, 0b0011_0000),
    Step::Write([0b00000_100, 0]),
    Step::Write([0b00010_100, 0]),
];

/// Runs `test` on both flavours. It must make exactly these accesses and waits, and hand the
/// driver back.
pub(crate) fn expect(steps: &[Step], mut test: impl FnMut(Scripted) -> Scripted) {
    let (mut transfers, mut waits) = (Vec::new(), Vec::new());
    for &step in steps {
        let transfer = match step {
            Step::Write(bytes) => Transaction::write_vec(bytes.to_vec()),
            Step::Read(command, answer) => {
                Transaction::transfer_in_place(vec![command, 0xFF], vec![command, answer])
            }
            Step::WaitNs(ns) => {
                waits.push(Wait::delay_ns(ns));
                continue;
            }
        };
        transfers.extend([
            Transaction::transaction_start(),
            transfer,
            Transaction::transaction_end(),
        ]);
    }
    for flavour in FLAVOURS {
        let driver = Driver::on_spi(flavour, Mock::new(&transfers), CheckedDelay::new(&waits));
        let (mut spi, mut delay) = test(driver).release();
        spi.done();
        delay.done();
    }
}
