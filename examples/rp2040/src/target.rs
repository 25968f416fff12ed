//! Feeds a DDC responder from one of the RP2040's I²C blocks, each of which has one address.

use core::cell::RefCell;

use ddc_edid::monitor::Responder;
use embassy_rp::i2c::Instance;
use embassy_rp::i2c_slave::{Command, Config, I2cSlave, ReadStatus};
use embassy_time::{Duration, with_timeout};

/// The HAL reports a write that fills the buffer as an error, so this exceeds the longest.
const WRITE_BUFFER: usize = 64;
const TRANSMIT_FIFO: usize = 16;
/// A host that is unplugged in mid-read never ends it, and the block could hold SDA low for ever.
const READ_PATIENCE: Duration = Duration::from_millis(100);

pub fn config(address: u8) -> Config {
    let mut config = Config::default();
    config.addr = address.into();
    config.general_call = false;
    config
}

/// Answers the host for ever. While the main loop has the processor, the block stretches SCL.
pub async fn serve(
    mut block: I2cSlave<'_, impl Instance>,
    address: u8,
    responder: &RefCell<impl Responder>,
) -> ! {
    let mut buffer = [0; WRITE_BUFFER];
    loop {
        let (written, then_reads) = match block.listen(&mut buffer).await {
            Ok(Command::Write(length)) => (length, false),
            Ok(Command::WriteRead(length)) => (length, true),
            Ok(Command::Read) => (0, true),
            Ok(Command::GeneralCall(_)) | Err(_) => continue,
        };
        // The block has already acknowledged, so the responder's answers come too late to matter.
        if written > 0 {
            responder.borrow_mut().start(address);
            responder.borrow_mut().write_all(&buffer[..written]);
        }
        if then_reads {
            responder.borrow_mut().start(address);
            if send(&mut block, responder).await.is_err() {
                block.reset();
            }
        }
        responder.borrow_mut().stop();
    }
}

struct BrokenRead;

async fn send(
    block: &mut I2cSlave<'_, impl Instance>,
    responder: &RefCell<impl Responder>,
) -> Result<(), BrokenRead> {
    let mut bytes = [0; TRANSMIT_FIFO];
    loop {
        responder.borrow_mut().fill(&mut bytes);
        match with_timeout(READ_PATIENCE, block.respond_to_read(&bytes)).await {
            Ok(Ok(ReadStatus::NeedMoreBytes)) => {}
            Ok(Ok(ReadStatus::Done)) => return Ok(()),
            Ok(Ok(ReadStatus::LeftoverBytes(count))) => {
                responder.borrow_mut().unread(count.into());
                return Ok(());
            }
            Ok(Err(_)) | Err(_) => return Err(BrokenRead),
        }
    }
}
