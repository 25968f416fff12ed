//! The MTV003 sync processor and its eight DACs, behind the pins CMDB, DCK and DIO.
//!
//! ```
//! use chip_models::Sim;
//! use chip_models::mtv003::{Dac, Mtv003Model};
//! use embedded_hal::spi::{MODE_0, SpiDevice};
//!
//! let sim = Sim::new();
//! let chip = Mtv003Model::new(&sim).already_initialised();
//! // Reg10, write, then 0x01 with its lowest bit first.
//! chip.spi(MODE_0, 1_000_000).write(&[0b01010_1_00, 0b1000_0000])?;
//! assert_eq!(chip.dac(Dac::Da0), 0x01);
//! # Ok::<(), chip_models::spi::SpiError>(())
//! ```
//!
//! # Violations
//!
//! | Kind | Cause |
//! | --- | --- |
//! | `TooShort` | `tCDSU`, `tCDH`, `tDDSU`, `tDDH`, `tDCKH`, `tDCKL`, or a `CMDB high` pulse of no width |
//! | `MalformedTransfer` | An access of other than 16 clocks, or one that breaks [`with_dck_idle`](Mtv003Model::with_dck_idle). It has no effect |
//! | `AccessWhileBusy` | An access during power-on or Reg17 initialisation. It has no effect |
//! | `Reserved` | A reserved register, B6 or B7 set in a write, or an undocumented blanking code |
//! | `TestMode` | TEST set in Reg3 |
//! | `Misuse` | CLK4M set with an 8 MHz crystal, or a count started without it on a 4 MHz one |
//! | `Contention` | The host still driving DIO when the chip answers |
//!
//! In a read, B6 and B7 may be anything: they are the host's time to let go of DIO.

mod chip;
mod counter;
mod open_points;
mod outputs;
mod port;
mod source;

use std::time::Duration;

use embedded_hal::spi::Mode;

pub use crate::serial::ClockEdge;
pub use chip::{Crystal, State};
pub use open_points::{
    CompositeCount, CountOverlap, CountPace, CountWithoutSync, FinishedFlag, ForcedPolarity,
    Initialisation, OpenPoints, PresenceAfterReset, SelfTestSync, UnspecifiedBits,
};
pub use outputs::{Blanking, Dac, LineRate, Pattern, SelfTest, Timing, VerticalBlankSource};
pub use source::{Polarity, SyncInput, SyncSource};

use crate::sim::Handle;
use crate::spi::{SpiController, SpiData, SpiWires};
use crate::{Level, Pin, Sim, Trace, Wire};
use port::Port;

const NAME: &str = "MTV003";

/// The wires on the chip's command interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wires {
    /// The enable input, active low.
    pub cmdb: Wire,
    /// The clock input.
    pub dck: Wire,
    /// Data, in both directions.
    pub dio: Wire,
}

/// A host's three pins, made by [`Mtv003Model::host_pins`].
#[derive(Clone, Debug)]
pub struct HostPins {
    /// Push-pull, starting high.
    pub cmdb: Pin,
    /// Push-pull, starting low.
    pub dck: Pin,
    /// Open-drain, starting released.
    pub dio: Pin,
}

/// A simulated MTV003. Clones are the same chip.
#[derive(Clone, Debug)]
pub struct Mtv003Model {
    sim: Sim,
    wires: Wires,
    port: Handle<Port>,
}

impl Mtv003Model {
    /// A chip that has just been powered, with an 8 MHz crystal and no sync, on new wires named
    /// `cmdb`, `dck` and `dio`.
    #[must_use]
    pub fn new(sim: &Sim) -> Self {
        let [cmdb, dck, dio] = ["cmdb", "dck", "dio"].map(|name| sim.wire(name));
        let wires = Wires { cmdb, dck, dio };
        Self {
            sim: sim.clone(),
            wires,
            port: sim.attach(&[cmdb, dck, dio], |board, _| Port::new(board, wires)),
        }
    }

    /// Skips the wait after power-on, as if the chip had been on for a while.
    #[must_use]
    pub fn already_initialised(self) -> Self {
        self.with_chip(chip::Chip::finish_initialising);
        self
    }

    /// Picks a reading of each point on which the datasheet is silent.
    #[must_use]
    pub fn with_open_points(self, open: OpenPoints) -> Self {
        self.with_chip(|chip| chip.open = open);
        self
    }

    /// The readings that it follows.
    #[must_use]
    pub fn open_points(&self) -> OpenPoints {
        self.with_chip(|chip| chip.open)
    }

    /// Fits another crystal.
    #[must_use]
    pub fn with_crystal(self, crystal: Crystal) -> Self {
        self.with_chip(|chip| chip.crystal = crystal);
        self
    }

    /// Connects a sync source.
    #[must_use]
    pub fn with_sync(self, source: SyncSource) -> Self {
        self.set_sync(source);
        self
    }

    /// Sets the time from DCK to the chip moving DIO. The default is the datasheet's minimum of
    /// 100 ns; it gives no maximum.
    #[must_use]
    pub fn with_output_delay(self, delay: Duration) -> Self {
        self.port.with(|port, _| port.output_delay = delay);
        self
    }

    /// Has the chip refuse an access that begins with DCK at the other level. The datasheet's text
    /// does not say where DCK idles; by default either level will do.
    #[must_use]
    pub fn with_dck_idle(self, level: Level) -> Self {
        self.port.with(|port, _| port.dck_idle = Some(level));
        self
    }

    /// The chip's wires, for pins of your own making.
    #[must_use]
    pub fn wires(&self) -> Wires {
        self.wires
    }

    /// Adds a bit-banging host's pins, and lets them rest at their idle levels for a microsecond.
    #[must_use]
    pub fn host_pins(&self) -> HostPins {
        let pins = HostPins {
            cmdb: self.sim.push_pull_pin(self.wires.cmdb, Level::High),
            dck: self.sim.push_pull_pin(self.wires.dck, Level::Low),
            dio: self.sim.open_drain_pin(self.wires.dio),
        };
        self.sim.advance(Duration::from_micros(1));
        pins
    }

    /// Adds an SPI host, with MOSI joined to DIO by a resistor and MISO joined directly.
    ///
    /// SPI hardware moves MOSI on a clock edge, so no mode suits every reading of the datasheet:
    /// see [`OpenPoints::spi_mode`].
    ///
    /// # Panics
    ///
    /// Panics if `hz` is zero.
    #[must_use]
    pub fn spi(&self, mode: Mode, hz: u32) -> SpiController {
        let wires = SpiWires {
            select: self.wires.cmdb,
            clock: self.wires.dck,
            data: SpiData::Shared(self.wires.dio),
        };
        SpiController::new(&self.sim, wires, mode, hz)
    }

    /// Starts recording the three wires.
    #[must_use]
    pub fn trace(&self) -> Trace {
        let Wires { cmdb, dck, dio } = self.wires;
        self.sim.trace(&[cmdb, dck, dio])
    }

    /// Changes the signals on HS and VS. A count under way carries on with the new ones.
    pub fn set_sync(&self, source: SyncSource) {
        self.with_chip(|chip| chip.source = source);
    }

    /// Changes them after `delay`, which may end in the middle of a call to a driver. It cancels
    /// an earlier change that is not yet due.
    pub fn set_sync_after(&self, delay: Duration, source: SyncSource) {
        let time = self.sim.now() + delay;
        self.with_chip(|chip| chip.next_source = Some((time, source)));
    }

    /// The signals on HS and VS.
    #[must_use]
    pub fn sync(&self) -> SyncSource {
        self.with_chip(|chip| chip.source)
    }

    /// Removes the power and restores it: the registers are reset and the wait starts again.
    pub fn power_cycle(&self) {
        self.with_chip(chip::Chip::power_on);
    }

    /// A DAC's pulse width, in 256ths.
    #[must_use]
    pub fn dac(&self, dac: Dac) -> u8 {
        self.state().written[dac.register()]
    }

    /// All the pulse widths, in the order of [`Dac::ALL`].
    #[must_use]
    pub fn dacs(&self) -> [u8; 8] {
        Dac::ALL.map(|dac| self.dac(dac))
    }

    /// What HBLANK and VBLANK are doing.
    #[must_use]
    pub fn blanking(&self) -> Blanking {
        self.with_chip(|chip| Blanking::decode(&chip.written, chip.clock_hz()))
    }

    /// What the self-test generator is doing.
    #[must_use]
    pub fn self_test(&self) -> SelfTest {
        SelfTest::decode(&self.state().written)
    }

    /// The internal clock: 4 MHz when CLK4M matches the crystal.
    #[must_use]
    pub fn clock_hz(&self) -> u32 {
        self.with_chip(|chip| chip.clock_hz())
    }

    /// Everything that the chip remembers.
    #[must_use]
    pub fn state(&self) -> State {
        self.with_chip(|chip| chip.state())
    }

    /// Puts back what [`state`](Self::state) took out, and leaves the chip ready for an access.
    pub fn restore(&self, state: &State) {
        self.with_chip(|chip| chip.restore(state));
    }

    fn with_chip<T>(&self, action: impl FnOnce(&mut chip::Chip) -> T) -> T {
        self.port.with(|port, board| {
            port.chip.catch_up(board.now());
            action(&mut port.chip)
        })
    }
}
