//! The monitor's side: state machines with no I/O, for an I²C-target interrupt to feed.
//!
//! [`EdidResponder`] and [`CiResponder`] both take bus events through [`Responder`]. So does a
//! pair of them, for a peripheral that answers several addresses.

mod ci;
mod control;
mod ddc1;
mod edid;
mod reply;
mod storage;

pub use ci::CiResponder;
pub use control::Control;
pub use ddc1::{Fallback, Protocol};
pub use edid::EdidResponder;
pub use storage::{EdidStorage, Writable};

/// What the bus reads when nobody drives it.
const RELEASED: u8 = 0xFF;

/// Whether to acknowledge. A peripheral that always acknowledges can ignore it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Acknowledge {
    /// Pull SDA low.
    Ack,
    /// Leave SDA high.
    Nack,
}

impl Acknowledge {
    const fn when(condition: bool) -> Self {
        if condition { Self::Ack } else { Self::Nack }
    }

    fn or(self, other: Self) -> Self {
        Self::when(self == Self::Ack || other == Self::Ack)
    }
}

/// Takes the events of an I²C target peripheral. Any order of calls is safe.
///
/// | The peripheral | Calls |
/// | --- | --- |
/// | Interrupts for each byte | [`start`](Self::start), then [`write`](Self::write) or [`read`](Self::read), then [`stop`](Self::stop) |
/// | Hands over whole buffers | [`start`](Self::start), then [`write_all`](Self::write_all) or [`fill`](Self::fill), then [`stop`](Self::stop) |
/// | Takes bytes ahead of the host | Also [`unread`](Self::unread), with the number left over |
pub trait Responder {
    /// A START or repeated START with this 7-bit address, in either direction.
    fn start(&mut self, address: u8) -> Acknowledge;

    /// The host wrote a byte.
    fn write(&mut self, byte: u8) -> Acknowledge;

    /// Gives the next byte for the host to read; 0xFF if this responder is not addressed.
    fn read(&mut self) -> u8;

    /// Takes back the last `count` bytes given, which the host never clocked out. Call it before
    /// the next [`start`](Self::start).
    fn unread(&mut self, count: usize);

    /// A STOP, or a bus error.
    fn stop(&mut self);

    /// The host wrote these bytes. Gives `Nack` if any of them was refused.
    fn write_all(&mut self, bytes: &[u8]) -> Acknowledge {
        Acknowledge::when(
            bytes
                .iter()
                .all(|&byte| self.write(byte) == Acknowledge::Ack),
        )
    }

    /// Fills `buffer` with the next bytes for the host to read.
    fn fill(&mut self, buffer: &mut [u8]) {
        buffer.fill_with(|| self.read());
    }
}

/// Two responders on the same wires.
impl<A: Responder, B: Responder> Responder for (A, B) {
    fn start(&mut self, address: u8) -> Acknowledge {
        self.0.start(address).or(self.1.start(address))
    }

    fn write(&mut self, byte: u8) -> Acknowledge {
        self.0.write(byte).or(self.1.write(byte))
    }

    fn read(&mut self) -> u8 {
        self.0.read() & self.1.read()
    }

    fn unread(&mut self, count: usize) {
        self.0.unread(count);
        self.1.unread(count);
    }

    fn stop(&mut self) {
        self.0.stop();
        self.1.stop();
    }
}

impl<T: Responder + ?Sized> Responder for &mut T {
    fn start(&mut self, address: u8) -> Acknowledge {
        T::start(self, address)
    }

    fn write(&mut self, byte: u8) -> Acknowledge {
        T::write(self, byte)
    }

    fn read(&mut self) -> u8 {
        T::read(self)
    }

    fn unread(&mut self, count: usize) {
        T::unread(self, count);
    }

    fn stop(&mut self) {
        T::stop(self);
    }
}
