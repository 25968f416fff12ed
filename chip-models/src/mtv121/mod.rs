//! The MTV121 on-screen display, on SPI or I²C.
//!
//! ```
//! use chip_models::Sim;
//! use chip_models::mtv121::Mtv121Model;
//! use embedded_hal::spi::SpiDevice;
//!
//! let sim = Sim::new();
//! let (chip, mut spi) = Mtv121Model::spi_pair(&sim);
//! // Row 2, then a burst from column 4.
//! spi.write(&[0x82, 0x44, b'H', b'i'])?;
//! assert_eq!(&chip.registers().codes[2][4..6], b"Hi");
//! # Ok::<(), chip_models::spi::SpiError>(())
//! ```
//!
//! Whatever the datasheet gives no initial value starts as seeded rubbish, and the model tracks
//! which bits are still undefined.
//!
//! # The picture
//!
//! [`Mtv121Model::render`] gives the output pins at each pixel, and [`Frame::over`] lays them over
//! a video picture. The datasheet's figures are missing, so these details are the model's own:
//!
//! - From the top: a glyph, its border or shadow, its cell's background, window 1, that window's
//!   shadow, window 2, and so on. The first three count as the character for FBKGC.
//! - A border includes the diagonals. Borders and shadows grow with the glyph and stay in its cell.
//! - Row spacing shows windows but not cell backgrounds, and double height does not double it.
//! - A window's shadow is the window moved right and down. A window ends at row 14 and column 29.
//! - HTONE is high over windows and their shadows, except where a character covers them.
//! - Blinking hides the glyph and its edging, and leaves the background.
//! - A fade uncovers the menu from the top, or covers it from the bottom, in 60 frames.
//! - BLANK and TRIC set FBKG's level, whatever its polarity. So with a negative FBKG, low idle
//!   outputs blank the whole picture while the display is off.
//!
//! # Violations
//!
//! | Kind | Cause |
//! | --- | --- |
//! | `TooShort` | On SPI, `tBCSU`, `tBCH`, `tDCSU`, `tDCH`, `tSCKH`, `tSCKL`, or an `SSB high` pulse of no width. On I²C, the datasheet's limits under the names in [`I2cLimits`](crate::i2c::I2cLimits) |
//! | `MalformedTransfer` | Bytes that fit none of formats (a), (b) and (c), a change from (b) to (c), a burst past the last register, or an end in mid-packet or mid-byte. The rest of the transfer is ignored |
//! | `Reserved` | An unused bit set, or column 31 of a display row addressed rather than passed in a burst |
//! | `TestMode` | Any write to row 15 column 15, or other than 0x00 to row 15 column 31, in either plane |
//! | `NoClock` | A write while XIN is stopped |
//! | `Misuse` | An I²C read |

mod chip;
mod color;
mod font;
mod open_points;
mod ports;
mod protocol;
mod registers;
mod render;
mod state;
mod text;

use embedded_hal::spi::MODE_0;

pub use crate::serial::ClockEdge;
pub use color::Color;
pub use font::{Font, FontError, GLYPH_HEIGHT, GLYPH_WIDTH};
pub use open_points::{
    ClearBits, ColorEdges, ControlPlane, IdleBlank, OpenPoints, RamClear, RowControlPlane,
};
pub use protocol::{Plane, Write, writes};
pub use registers::{COLUMNS, ROWS, Register, Registers};
pub use render::{Axis, Dot, Frame, FrameNumber, Picture, Raster};
pub use state::State;
pub use text::TextCell;

use crate::Sim;
use crate::i2c::{I2cBus, I2cController};
use crate::sim::Handle;
use crate::spi::{SpiController, SpiData, SpiWires};
use chip::Chip;
use ports::Ports;

const NAME: &str = "MTV121";

/// A simulated MTV121, just powered and with XIN running. Clones are the same chip.
#[derive(Clone, Debug)]
pub struct Mtv121Model {
    ports: Handle<Ports>,
}

impl Mtv121Model {
    /// New wires named `ssb`, `sck` and `sda`, for [`on_spi`](Self::on_spi), a host and a trace.
    #[must_use]
    pub fn spi_wires(sim: &Sim) -> SpiWires {
        SpiWires {
            select: sim.wire("ssb"),
            clock: sim.wire("sck"),
            data: SpiData::WriteOnly(sim.wire("sda")),
        }
    }

    /// A chip on SPI wires. It samples on the rising edge, as in modes 0 and 3.
    #[must_use]
    pub fn on_spi(sim: &Sim, wires: SpiWires) -> Self {
        let (SpiData::WriteOnly(data) | SpiData::Shared(data)) = wires.data;
        let watched = [wires.select, wires.clock, data];
        Self {
            ports: sim.attach(&watched, |_, _| Ports::spi(wires.select, wires.clock, data)),
        }
    }

    /// A chip on an I²C bus, at the 7-bit address 0x3D.
    #[must_use]
    pub fn on_i2c(bus: &I2cBus) -> Self {
        let ports = bus.sim().attach(&[], |_, _| Ports::i2c());
        bus.attach(ports.shared());
        Self { ports }
    }

    /// A chip and a host on wires of their own, in SPI mode 0 at the chip's limit of 1 MHz.
    #[must_use]
    pub fn spi_pair(sim: &Sim) -> (Self, SpiController) {
        let wires = Self::spi_wires(sim);
        let chip = Self::on_spi(sim, wires);
        (chip, SpiController::new(sim, wires, MODE_0, 1_000_000))
    }

    /// A chip and a host on an I²C bus of their own, at 400 kHz.
    #[must_use]
    pub fn i2c_pair(sim: &Sim) -> (Self, I2cController) {
        let bus = I2cBus::new(sim);
        (Self::on_i2c(&bus), bus.controller(400_000))
    }

    /// Picks a reading of each point on which the datasheet is silent.
    #[must_use]
    pub fn with_open_points(self, open: OpenPoints) -> Self {
        self.with_chip(|chip| chip.open = open);
        self
    }

    /// Sets the 7-bit I²C address, which is a mask option.
    #[must_use]
    pub fn with_address(self, address: u8) -> Self {
        self.ports.with(|ports, _| ports.address = address);
        self
    }

    /// Sets the SCK edge that samples on SPI. The datasheet does not say, but no SPI mode suits both
    /// edges, so this is not among the [`OpenPoints`].
    #[must_use]
    pub fn with_sample_edge(self, edge: ClockEdge) -> Self {
        self.ports.with(|ports, _| ports.sample_edge = edge);
        self
    }

    /// Powers the chip up afresh, with other rubbish.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        self.with_chip(|chip| chip.reseed(seed));
        self
    }

    /// Fits another character ROM in place of the [stand-in](Font::stand_in).
    #[must_use]
    pub fn with_font(self, font: Font) -> Self {
        self.with_chip(|chip| chip.font = Some(font));
        self
    }

    /// Removes the power and restores it.
    pub fn power_cycle(&self) {
        self.with_chip(Chip::power_on);
    }

    /// Stops the pixel clock. Every register becomes undefined, even those with an initial value.
    pub fn stop_xin(&self) {
        self.with_chip(Chip::stop_xin);
    }

    /// Starts the pixel clock again.
    pub fn start_xin(&self) {
        self.with_chip(|chip| chip.xin_running = true);
    }

    /// What the registers hold, rubbish included.
    #[must_use]
    pub fn registers(&self) -> Registers {
        self.with_chip(|chip| chip.state.values.clone())
    }

    /// The pulse widths of PWM0 to PWM7, in 256ths.
    #[must_use]
    pub fn pwm(&self) -> [u8; 8] {
        let control = self.registers().control;
        std::array::from_fn(|channel| control[registers::FIRST_PWM + channel])
    }

    /// What XIN is divided by to give the PWM clock.
    #[must_use]
    pub fn pwm_clock_divider(&self) -> u8 {
        8 >> (self.registers().control[registers::PINS] & registers::PWM_RATE)
    }

    /// The chip's outputs during one frame of `raster`.
    #[must_use]
    pub fn render(&self, raster: &Raster, number: FrameNumber) -> Frame {
        self.with_chip(|chip| {
            let font = chip.font.get_or_insert_with(Font::stand_in);
            render::render(&chip.state, chip.open, font, raster, number)
        })
    }

    /// The display as characters, by row and column, or `None` while it is off.
    #[must_use]
    pub fn cells(&self) -> Option<[[TextCell; COLUMNS]; ROWS]> {
        text::cells(&self.registers())
    }

    /// The 15 rows as text in the stand-in font, less trailing blanks and the columns that a
    /// double-width row hides. All are empty while the display is off.
    #[must_use]
    pub fn text(&self) -> Vec<String> {
        let rows = self.cells();
        let row = |row: usize| rows.as_ref().map(|rows| text::line(&rows[row]));
        (0..ROWS).map(|nth| row(nth).unwrap_or_default()).collect()
    }

    /// The registers that still hold an undefined bit. It is empty after a full initialisation.
    #[must_use]
    pub fn unknown_registers(&self) -> Vec<Register> {
        let undefined = self.state().undefined;
        Register::all().filter(|&at| undefined[at] != 0).collect()
    }

    /// Whether the host has ever had the display on while the picture depended on an undefined bit.
    ///
    /// Losing XIN may switch the display on by itself. That is not the host's doing, and does not
    /// count.
    #[must_use]
    pub fn rubbish_was_shown(&self) -> bool {
        self.with_chip(|chip| chip.rubbish_was_shown)
    }

    /// Everything that the chip remembers.
    #[must_use]
    pub fn state(&self) -> State {
        self.with_chip(|chip| chip.state.clone())
    }

    /// Puts back what [`state`](Self::state) took out.
    pub fn restore(&self, state: &State) {
        self.with_chip(|chip| chip.state.clone_from(state));
    }

    fn with_chip<T>(&self, action: impl FnOnce(&mut Chip) -> T) -> T {
        self.ports.with(|ports, _| action(&mut ports.chip))
    }
}
