//! Adapter quirks, and how they change or refuse the messages of a transfer.

use embedded_hal::i2c::ErrorKind;

use super::{Direction, I2cError, Message};

/// A permanent limitation or bug of a real adapter, set with
/// [`I2cController::with_quirk`](super::I2cController::with_quirk). They apply in the order given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quirk {
    /// Refuses a message with more bytes than this after its address.
    MessageLimit(usize),
    /// Refuses a message with no bytes.
    NoEmptyMessages,
    /// Refuses a transfer with a read anywhere but last, as a Raspberry Pi does.
    ReadMustBeLast,
    /// Reports a missing acknowledge as this kind. A Raspberry Pi's comes out as `Other`.
    NackReportedAs(ErrorKind),
    /// Puts a repeated START between adjacent operations of one direction, as linux-embedded-hal
    /// does against the trait's contract.
    RestartsEveryOperation,
    /// Carries on while a target holds SCL low.
    IgnoresClockStretching,
    /// Fails with `Bus`, and moves neither wire, if SDA is low when it wants to start.
    NeedsIdleBus,
    /// Cannot carry a long read or a long write whole.
    LongMessages {
        /// Which of the two.
        direction: Direction,
        /// The most bytes after the address that it carries whole.
        longest: usize,
        /// What becomes of a longer message.
        fate: Overlong,
    },
    /// Takes a write's length modulo this, and succeeds. 256 models a length stored in a `u8`.
    WriteLengthWraps(usize),
    /// Carries on after a missing acknowledge, and succeeds. An absent target reads as 0xFF.
    HidesNacks,
    /// Refuses a transfer to more than one address, such as E-DDC's.
    OneAddress,
    /// Refuses a transfer of more messages than this. With 1 there is no repeated START.
    MostMessages(usize),
    /// Refuses to send bytes that are among the program's constants, like DMA that cannot read
    /// flash.
    BuffersFromRam,
}

/// What becomes of a message that is too long for the adapter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Overlong {
    /// Nothing is sent, and the host gets this kind of error.
    Refused(ErrorKind),
    /// The bytes that fit are carried, and the host is told of success. The rest of a read's buffer
    /// stays as it was.
    Cut,
    /// It goes in pieces, with a STOP, a START and the address between them, and the host is told
    /// of success.
    Split,
}

/// The transfers that `messages` become on the wires.
pub(super) fn reshape<'a>(
    quirks: &[Quirk],
    messages: &'a mut [Message<'_>],
) -> Result<Vec<Vec<Message<'a>>>, I2cError> {
    let mut transfers = vec![messages.iter_mut().map(Message::reborrow).collect()];
    for quirk in quirks {
        for transfer in std::mem::take(&mut transfers) {
            quirk.apply(transfer, &mut transfers)?;
        }
    }
    Ok(transfers)
}

impl Quirk {
    fn apply<'a>(
        self,
        messages: Vec<Message<'a>>,
        transfers: &mut Vec<Vec<Message<'a>>>,
    ) -> Result<(), I2cError> {
        if self.forbids(&messages) {
            return Err(I2cError::Unsupported);
        }
        let mut transfer = Vec::new();
        for mut message in messages {
            let (_, its_direction, bytes) = message.parts();
            let length = bytes.len();
            match self {
                Self::WriteLengthWraps(modulus) if its_direction == Direction::Write => {
                    message = message.split_at(length % modulus.max(1)).0;
                }
                Self::LongMessages {
                    direction,
                    longest,
                    fate,
                } if direction == its_direction && length > longest => match fate {
                    Overlong::Refused(kind) => return Err(I2cError::TooLong(kind)),
                    Overlong::Cut => message = message.split_at(longest).0,
                    Overlong::Split => {
                        let size = longest.max(1);
                        for _ in 1..length.div_ceil(size) {
                            let (piece, rest) = message.split_at(size);
                            transfer.push(piece);
                            transfers.push(std::mem::take(&mut transfer));
                            message = rest;
                        }
                    }
                },
                _ => {}
            }
            transfer.push(message);
        }
        transfers.push(transfer);
        Ok(())
    }

    fn forbids(self, messages: &[Message<'_>]) -> bool {
        let mut parts = messages.iter().map(Message::parts);
        match self {
            Self::MessageLimit(limit) => parts.any(|(.., bytes)| bytes.len() > limit),
            Self::NoEmptyMessages => parts.any(|(.., bytes)| bytes.is_empty()),
            Self::ReadMustBeLast => {
                (parts.rev().skip(1)).any(|(_, direction, _)| direction == Direction::Read)
            }
            Self::OneAddress => parts.any(|(address, ..)| address != messages[0].parts().0),
            Self::MostMessages(most) => messages.len() > most,
            Self::BuffersFromRam => parts.any(|(.., bytes)| crate::memory::is_constant(bytes)),
            _ => false,
        }
    }
}
