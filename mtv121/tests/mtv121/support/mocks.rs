//! Expectations for embedded-hal-mock, and one test body for both drivers.

use embedded_hal_mock::eh1::{i2c, spi};

/// Expects each transfer under a chip select of its own.
pub(crate) fn spi_mock(transfers: &[impl AsRef<[u8]>]) -> spi::Mock<u8> {
    let framed = transfers.iter().flat_map(|bytes| {
        [
            spi::Transaction::transaction_start(),
            spi::Transaction::write_vec(bytes.as_ref().to_vec()),
            spi::Transaction::transaction_end(),
        ]
    });
    spi::Mock::new(&framed.collect::<Vec<_>>())
}

/// Expects each transfer as one write.
pub(crate) fn i2c_mock(address: u8, transfers: &[impl AsRef<[u8]>]) -> i2c::Mock {
    let writes = transfers
        .iter()
        .map(|bytes| i2c::Transaction::write(address, bytes.as_ref().to_vec()));
    i2c::Mock::new(&writes.collect::<Vec<_>>())
}

/// What `init` sends with the default settings.
pub(crate) fn init_transfers() -> Vec<Vec<u8>> {
    // Column 17 with only BSEN, and column 31.
    let mut transfers = vec![
        vec![0x8F, 0x51, 0x40],
        vec![0x8F, 0x5F, 0x00],
        vec![0xAF, 0x51, 0x40],
        vec![0xAF, 0x5F, 0x00],
    ];
    for row in 0..15 {
        transfers.push([&[0x80 + row, 0x40][..], &[0x00; 31]].concat());
        transfers.push([&[0xA0 + row, 0x40][..], &[0x07; 30], &[0]].concat());
    }
    for row in [0x8F, 0xAF] {
        // Columns 0 to 14, 16, and 18 to 30.
        transfers.push([&[row, 0x40][..], &[0; 12], &[20, 60, 0]].concat());
        transfers.push(vec![row, 0x50, 0x00]);
        transfers.push([&[row, 0x52, 0x40][..], &[0; 12]].concat());
    }
    transfers.extend([vec![0x8F, 0x51, 0xC0], vec![0xAF, 0x51, 0xC0]]);
    transfers
}

/// Compiles tests twice. In them `Osd` is the driver, `Interface` its bus trait, and `run` gives a
/// call's result.
macro_rules! for_both_drivers {
    ($($test:item)*) => {
        mod blocking {
            use super::*;
            use core::convert::identity as run;
            #[allow(unused_imports, reason = "not every test names the trait")]
            use mtv121::{Interface, Mtv121 as Osd};
            $($test)*
        }
        mod asynchronous {
            use super::*;
            use chip_models::block_on as run;
            #[allow(unused_imports, reason = "not every test names the trait")]
            use mtv121::{InterfaceAsync as Interface, Mtv121Async as Osd};
            $($test)*
        }
    };
}

pub(crate) use for_both_drivers;
