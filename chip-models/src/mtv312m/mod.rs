//! The MTV312M monitor controller: its flash behind ISP, its two DDC slaves and its 8051. It can
//! also be the sibling MTV230M.
//!
//! ```
//! use chip_models::{Sim, i2c::I2cBus, mtv312m::Mtv312m};
//! use embedded_hal::i2c::I2c;
//!
//! let bus = I2cBus::new(&Sim::new());
//! let chip = Mtv312m::new(&bus).with_isp_entry(0x2A, &[0x77]);
//! let mut i2c = bus.controller(100_000);
//!
//! i2c.write(0x2A, &[0x77])?; // ask the firmware for ISP
//! i2c.write(0x3F, &[0xA0, 0x12])?; // Program, page 0x12
//! i2c.write(0x3E, &[0x34, 0xAB])?;
//! assert_eq!(chip.flash()[0x1234], 0xAB);
//! # Ok::<(), chip_models::i2c::I2cError>(())
//! ```
//!
//! | Violation | Cause |
//! | --- | --- |
//! | `TooShort` | SCL over 140 kHz, a fast-mode limit broken, or a VSYNC pulse under 3 µs |
//! | `AccessWhileBusy` | ISP accessed within 10 ms of an erase. Polling a slow erase after that is fine |
//! | `Reserved` | A command other than the five and 0x00, or a font word programmed between two glyphs |
//! | `Misuse` | Data written with no Program, Erase or Blank in force, or read with an erase in force. The data address used while a factory protocol has it. The 8051 running while ISP has its flash |
//! | `MalformedTransfer` | A command transfer that is too long, or over 256 data bytes in a write |

mod chip;
mod flash;
mod font;
mod inputs;
mod isp;
mod mcu;
mod open_points;
mod part;
pub mod rehearsal;
mod running;
mod slave_a;
mod slave_b;
mod state;

use std::time::Duration;

pub use inputs::{AdcChannel, Inputs, OtherChips, PortPin, SyncRates};
pub use mcu::{Crash, Register, Unmodelled};
pub use open_points::{
    ClearCrc, EchoBits, FontAddress, OpenPoints, PageEnd, UnusedWords, WhileProgramming,
};
pub use part::Part;
pub use slave_a::{AddressLength, DdcControl};
pub use state::{Counters, Fault, Mode, State};

use crate::ddc::ddc1::Ddc1Chip;
use crate::ddc::{BlockedWrite, DdcMode, Fitted, padded};
use crate::i2c::I2cBus;
use crate::{Board, Wire};
use chip::Chip;

/// The size of the flash in bytes.
pub const FLASH_SIZE: usize = 0x1_0000;
/// The size of the DDC RAM in bytes.
pub const DDC_RAM_SIZE: usize = 256;
/// The size of the MTV230M's font flash in bytes, at two for each word.
pub const FONT_SIZE: usize = 2 * 9 * 1024;

/// An MTV312M on an I²C bus. Clones are the same chip.
///
/// The `with_…` methods say what the firmware would do, unless [`with_core`](Self::with_core) makes
/// the chip execute its flash.
#[derive(Clone, Debug)]
pub struct Mtv312m {
    chip: Fitted<Chip>,
}

impl Mtv312m {
    /// A chip whose firmware is running, whatever the flash holds. Both memories are all 0xFF.
    #[must_use]
    pub fn new(bus: &I2cBus) -> Self {
        Self {
            chip: Fitted::new(bus, Chip::new()),
        }
    }

    fn with(self, change: impl FnOnce(&mut Chip)) -> Self {
        self.chip.access(change);
        self
    }

    /// Runs the core up to the present, then calls `action`. The core runs only on such an access.
    fn now<T>(&self, action: impl FnOnce(&mut Chip, &mut Board) -> T) -> T {
        self.chip.on_board(|chip, board| {
            chip.catch_up(board);
            action(chip, board)
        })
    }

    /// Makes it another chip of the family.
    #[must_use]
    pub fn with_part(self, part: Part) -> Self {
        self.now(|chip, board| {
            chip.isp.part = part;
            chip.slave_a.control.ddc1_enabled &= part == Part::Mtv312m;
            chip.reboot(board);
        });
        self
    }

    /// Fills the MTV230M's font flash with `font`, then 0xFF. See [`State::font`].
    ///
    /// # Panics
    ///
    /// Panics if `font` is over [`FONT_SIZE`].
    #[must_use]
    pub fn with_font(self, font: &[u8]) -> Self {
        self.with(|chip| chip.state.font = twelve_bit_words(font))
    }

    /// Picks a reading of each point that the datasheet leaves open.
    #[must_use]
    pub fn with_open_points(self, open_points: OpenPoints) -> Self {
        self.with(|chip| chip.isp.open_points = open_points)
    }

    /// Says what is at the addresses between the glyphs of the MTV230M's font.
    #[must_use]
    pub fn with_unused_words(self, unused_words: UnusedWords) -> Self {
        self.with(|chip| chip.isp.unused_words = unused_words)
    }

    /// Fills the flash with `image`, then 0xFF.
    ///
    /// # Panics
    ///
    /// Panics if `image` is over 64 KiB.
    #[must_use]
    pub fn with_flash(self, image: &[u8]) -> Self {
        self.with(|chip| {
            chip.state.flash = padded(image, FLASH_SIZE);
            chip.state.apply_dead_cells();
        })
    }

    /// Says which flash contents can start and enter ISP. Restarting with any other leaves the chip
    /// [bricked](Mode::Bricked). By default the first byte must not be 0xFF.
    #[must_use]
    pub fn with_working_firmware(self, works: impl Fn(&[u8]) -> bool + 'static) -> Self {
        self.with(|chip| chip.works = Box::new(works))
    }

    /// Sets what the firmware writes to ISPSLV. The default, 0x7C, puts data at the 7-bit address
    /// 0x3E and commands at 0x3F.
    #[must_use]
    pub fn with_ispslv(self, register: u8) -> Self {
        self.with(|chip| chip.isp_data_address = register >> 2 << 1)
    }

    /// Puts slave B at `address`, and has the firmware enter ISP when it gets `message` there.
    ///
    /// In ISP nothing empties slave B's buffer, so it takes one more byte and refuses the rest.
    #[must_use]
    pub fn with_isp_entry(self, address: u8, message: &[u8]) -> Self {
        self.with(|chip| {
            chip.slave_b.address = Some(address);
            chip.slave_b.isp_request = Some(message.to_vec());
        })
    }

    /// Has the running firmware acknowledge both ISP addresses for a protocol of its own, and send
    /// `answer` to every read. In some monitors a message there clears the user's data, so any
    /// access to the data address is a violation.
    #[must_use]
    pub fn with_factory_protocol(self, answer: u8) -> Self {
        self.with(|chip| chip.factory_answer = Some(answer))
    }

    /// Puts slave B at `address`, with firmware that takes `service_time` over each byte. A byte
    /// written sooner is refused, and a byte read sooner repeats the one before.
    #[must_use]
    pub fn with_slave_b(self, address: u8, service_time: Duration) -> Self {
        self.with(|chip| {
            chip.slave_b.address = Some(address);
            chip.slave_b.service_time = service_time;
        })
    }

    /// Sets what the firmware puts in the DDC RAM, now and at each restart.
    ///
    /// # Panics
    ///
    /// Panics if `edid` is over 256 bytes.
    #[must_use]
    pub fn with_edid(self, edid: &[u8]) -> Self {
        self.with(|chip| {
            chip.edid = padded(edid, DDC_RAM_SIZE);
            chip.state.ddc_ram.clone_from(&chip.edid);
        })
    }

    /// Sets up DDC1 and slave A.
    #[must_use]
    pub fn with_ddc_control(self, control: DdcControl) -> Self {
        self.with(|chip| chip.slave_a.control = control)
    }

    /// Says how slave A answers a write to a half that is not writable.
    #[must_use]
    pub fn with_blocked_write(self, answer: BlockedWrite) -> Self {
        self.with(|chip| chip.slave_a.blocked_write = answer)
    }

    /// Wires up VSYNC, each rise of which clocks out a DDC1 bit.
    #[must_use]
    pub fn with_vsync(self, vsync: Wire) -> Self {
        self.chip.connect_vsync(vsync);
        self
    }

    /// Makes `bit` of the 1,152 in the loop the next that DDC1 sends.
    #[must_use]
    pub fn with_ddc1_position(self, bit: usize) -> Self {
        self.with(|chip| chip.transmitter.seek(bit))
    }

    /// Has the firmware enter ISP, as a key or a jumper would. A bricked chip stays bricked.
    pub fn enter_isp(&self) {
        self.now(|chip, board| chip.enter_isp(board.now()));
    }

    /// Cuts the power and restores it, so that the chip starts from whatever the flash holds.
    pub fn power_cycle(&self) {
        self.now(|chip, board| {
            chip.restart(board);
            chip.reboot(board);
        });
    }

    /// Has the firmware clear the DDC2 flag, which brings DDC1 back.
    pub fn clear_ddc2(&self) {
        self.chip
            .on_board(|chip, board| chip.transmitter.set_mode(board, DdcMode::Ddc1));
    }

    /// Adds a fault.
    pub fn inject(&self, fault: Fault) {
        self.chip.access(|chip| {
            chip.state.faults.push(fault);
            chip.state.apply_dead_cells();
        });
    }

    /// Removes every fault. A dead cell keeps its value until it is next erased or programmed.
    pub fn clear_faults(&self) {
        self.chip.access(|chip| chip.state.faults.clear());
    }

    /// Gives the firmware bytes to send from slave B. After them it sends 0xFF.
    pub fn queue_slave_b_reply(&self, bytes: &[u8]) {
        self.chip.access(|chip| chip.slave_b.to_send.extend(bytes));
    }

    /// Removes and returns the messages that the firmware has had from slave B.
    #[must_use]
    pub fn take_slave_b_messages(&self) -> Vec<Vec<u8>> {
        self.chip
            .access(|chip| std::mem::take(&mut chip.slave_b.received))
    }

    /// What the 8051 is doing.
    #[must_use]
    pub fn mode(&self) -> Mode {
        self.now(|chip, _| chip.state.mode)
    }

    /// DDC1 or DDC2B.
    #[must_use]
    pub fn ddc_mode(&self) -> DdcMode {
        self.now(|chip, _| chip.transmitter.mode())
    }

    /// What the flash really holds, protected or not.
    #[must_use]
    pub fn flash(&self) -> Vec<u8> {
        self.chip.access(|chip| chip.state.flash.clone())
    }

    /// What the MTV230M's font flash holds. See [`State::font`].
    #[must_use]
    pub fn font(&self) -> Vec<u8> {
        self.chip.access(|chip| chip.state.font.clone())
    }

    /// What the DDC RAM holds.
    #[must_use]
    pub fn ddc_ram(&self) -> Vec<u8> {
        self.now(|chip, _| chip.state.ddc_ram.clone())
    }

    /// What has been done to the chip.
    #[must_use]
    pub fn counters(&self) -> Counters {
        self.chip.access(|chip| chip.state.counters)
    }

    /// The chip's lasting state.
    #[must_use]
    pub fn state(&self) -> State {
        self.now(|chip, _| State {
            ddc_mode: chip.transmitter.mode(),
            ..chip.state.clone()
        })
    }

    /// Puts back what [`state`](Self::state) took out. A short memory is filled up with 0xFF. A
    /// core that was running starts again.
    ///
    /// # Panics
    ///
    /// Panics if a memory in `state` is larger than the chip's.
    pub fn restore(&self, state: &State) {
        self.chip.on_board(|chip, board| {
            chip.state = State {
                flash: padded(&state.flash, FLASH_SIZE),
                ddc_ram: padded(&state.ddc_ram, DDC_RAM_SIZE),
                font: twelve_bit_words(&state.font),
                ..state.clone()
            };
            chip.reboot(board);
            chip.state.apply_dead_cells();
            chip.transmitter.set_mode(board, state.ddc_mode);
            chip.isp.start_at(board.now());
        });
    }
}

fn twelve_bit_words(font: &[u8]) -> Vec<u8> {
    let mut font = padded(font, FONT_SIZE);
    font.iter_mut().step_by(2).for_each(|upper| *upper |= 0xF0);
    font
}
