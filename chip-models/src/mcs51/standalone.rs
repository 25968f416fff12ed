//! The core with nothing around it but RAM.

use super::memory::Place;
use super::{CYCLE, Code, Core, Nanos, System};
use crate::ddc::padded;

/// An 8051 with 64 KiB of external RAM and no other peripheral, as other simulators have it.
///
/// ```
/// use chip_models::mcs51::Standalone;
///
/// let mut cpu = Standalone::new(&[0x75, 0x30, 0x41, 0x05, 0x30]); // mov 0x30, #0x41; inc 0x30
/// cpu.run(3);
/// assert_eq!((cpu.internal_ram()[0x30], cpu.pc()), (0x42, 5));
/// ```
#[derive(Clone, Debug)]
pub struct Standalone {
    core: Core,
    code: Box<Code>,
    external: Ram,
}

#[derive(Clone, Debug)]
struct Ram(Vec<u8>);

impl System for Ram {
    fn read(&mut self, address: u16, _: Nanos) -> u8 {
        self.0[usize::from(address)]
    }

    fn write(&mut self, address: u16, byte: u8, _: Nanos) {
        self.0[usize::from(address)] = byte;
    }
}

/// `program`, then erased flash.
fn code_of(program: &[u8]) -> Box<Code> {
    let code = padded(program, size_of::<Code>()).into_boxed_slice();
    code.try_into().expect("it was padded to this size")
}

impl Standalone {
    /// A core just out of reset, with `program` at address 0 and every RAM cleared.
    ///
    /// # Panics
    ///
    /// Panics if `program` is over 64 KiB.
    #[must_use]
    pub fn new(program: &[u8]) -> Self {
        Self {
            core: Core::new(0),
            code: code_of(program),
            external: Ram(vec![0; 0x1_0000]),
        }
    }

    /// Runs for `cycles` machine cycles, and to the end of the instruction that is then under way.
    pub fn run(&mut self, cycles: u64) {
        let until = self.core.now + cycles * CYCLE;
        while self.core.now < until {
            self.core.advance(&self.code, &mut self.external, until);
        }
    }

    /// The machine cycles so far. Each is 12 clocks.
    #[must_use]
    pub fn cycles(&self) -> u64 {
        self.core.now / CYCLE
    }

    /// The address of the next instruction.
    #[must_use]
    pub fn pc(&self) -> u16 {
        self.core.pc
    }

    /// Jumps to `address`.
    pub fn set_pc(&mut self, address: u16) {
        self.core.pc = address;
    }

    /// What the program would read at a direct address. From 0x80 up, that is a register.
    pub fn direct(&mut self, address: u8) -> u8 {
        self.core.load(Place::direct(address), &mut self.external)
    }

    /// Writes to a direct address, as the program would.
    pub fn set_direct(&mut self, address: u8, byte: u8) {
        (self.core).store(Place::direct(address), byte, &mut self.external);
    }

    /// The 256 bytes inside the core.
    pub fn internal_ram(&mut self) -> &mut [u8; 256] {
        &mut self.core.ram
    }

    /// The 64 KiB that `MOVX` reaches.
    pub fn external_ram(&mut self) -> &mut [u8] {
        &mut self.external.0
    }
}
