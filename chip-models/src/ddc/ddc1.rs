//! DDC1: 128 bytes clocked out by VSYNC for as long as SCL stays high.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use crate::i2c::I2cBus;
use crate::sim::{Component, Drive, Edge, Output, Side};
use crate::{Board, Level, ViolationKind, Wire};

const BITS_A_BYTE: usize = 9;
const LOOP_BITS: usize = 128 * BITS_A_BYTE;
const QUIET_CLOCKS: u8 = 128;
/// The NT68P61A's longest `tdd` and `tmode`. The Myson datasheets give no figure.
const OUTPUT_DELAY: Duration = Duration::from_nanos(500);

/// Which protocol a display is speaking.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum DdcMode {
    /// VSYNC clocks the EDID out on SDA.
    #[default]
    Ddc1,
    /// SCL has fallen. 128 VSYNC clocks with SCL high bring DDC1 back.
    Ddc2b,
    /// I²C until the firmware or a reset says otherwise.
    Ddc2bLocked,
}

/// How one chip's DDC1 differs from another's.
#[derive(Debug)]
pub(crate) struct Rules {
    pub(crate) chip: &'static str,
    /// The mode that a fall of SCL leads to.
    pub(crate) after_scl_falls: DdcMode,
    /// How many meaningless bits come before the first byte.
    pub(crate) junk_bits: u8,
    pub(crate) shortest_high: (&'static str, Duration),
    pub(crate) shortest_low: (&'static str, Duration),
    pub(crate) shortest_period: (&'static str, Duration),
    pub(crate) longest_high: Duration,
    pub(crate) longest_period: Duration,
}

impl Rules {
    /// VSYNC may have either polarity, so the pulse width applies to both levels.
    pub(crate) const fn myson(chip: &'static str) -> Self {
        let pulse = ("tVIPW", Duration::from_micros(3));
        Self {
            chip,
            after_scl_falls: DdcMode::Ddc2b,
            junk_bits: 0,
            shortest_high: pulse,
            shortest_low: pulse,
            shortest_period: ("", Duration::ZERO),
            longest_high: Duration::MAX,
            longest_period: Duration::MAX,
        }
    }
}

/// A chip with a [`Transmitter`] in it.
pub(crate) trait Ddc1Chip {
    fn transmitter(&mut self) -> &mut Transmitter;

    /// Runs the chip's program up to the present, if it has one.
    fn catch_up(&mut self, _board: &mut Board) {}

    /// Byte `index` of the 128, or `None` while DDC1 is turned off.
    fn ddc1_byte(&self, index: usize) -> Option<u8>;
}

#[derive(Debug)]
pub(crate) struct Transmitter {
    rules: Rules,
    mode: DdcMode,
    /// The next bit of the loop.
    position: usize,
    junk_bits: u8,
    quiet_clocks: u8,
    /// Absent until VSYNC is wired up.
    sda: Option<Output>,
    rose: Option<Duration>,
    fell: Option<Duration>,
    last_period_was_long: bool,
}

impl Transmitter {
    pub(crate) fn new(rules: Rules) -> Self {
        Self {
            junk_bits: rules.junk_bits,
            rules,
            mode: DdcMode::Ddc1,
            position: 0,
            quiet_clocks: 0,
            sda: None,
            rose: None,
            fell: None,
            last_period_was_long: false,
        }
    }

    pub(crate) fn mode(&self) -> DdcMode {
        self.mode
    }

    pub(crate) fn set_mode(&mut self, board: &mut Board, mode: DdcMode) {
        if self.mode == DdcMode::Ddc1 {
            self.put(board, Level::High);
        }
        self.mode = mode;
        self.quiet_clocks = 0;
    }

    /// Starts DDC1 afresh, as after a reset.
    pub(crate) fn restart(&mut self, board: &mut Board) {
        self.set_mode(board, DdcMode::Ddc1);
        self.position = 0;
        self.junk_bits = self.rules.junk_bits;
    }

    pub(crate) fn seek(&mut self, bit: usize) {
        self.position = bit % LOOP_BITS;
        self.junk_bits = 0;
    }

    /// With no VSYNC wired up nothing watches SCL, which keeps long transfers fast, so each address
    /// byte stands in for the falls that carried it.
    pub(crate) fn hear_address(&mut self, board: &mut Board, address: u8) {
        self.scl_falls(board);
        if super::in_eeprom_range(address) {
            self.mode = DdcMode::Ddc2bLocked;
        }
    }

    fn scl_falls(&mut self, board: &mut Board) {
        if self.mode != DdcMode::Ddc2bLocked {
            self.set_mode(board, self.rules.after_scl_falls);
        }
    }

    fn put(&self, board: &mut Board, level: Level) {
        if let Some(sda) = self.sda {
            board.drive_after(OUTPUT_DELAY, sda, Drive::open_drain(level));
        }
    }

    fn count_quiet_clock(&mut self, board: &mut Board) {
        self.quiet_clocks += 1;
        if self.quiet_clocks == QUIET_CLOCKS {
            self.set_mode(board, DdcMode::Ddc1);
        }
    }

    fn shift_out(&mut self, board: &mut Board, byte: u8) {
        let bit = if self.junk_bits > 0 {
            self.junk_bits -= 1;
            self.junk_bits.is_multiple_of(2)
        } else {
            let packet = u16::from(byte) << 1 | 1;
            let bit = packet << (self.position % BITS_A_BYTE) & 0x100 != 0;
            self.position = (self.position + 1) % LOOP_BITS;
            bit
        };
        self.put(board, Level::from(bit));
    }

    fn check_vsync(&mut self, board: &mut Board, level: Level) {
        let (rules, now) = (&self.rules, board.now());
        let mut require =
            |(name, minimum), since| board.require_since(rules.chip, name, minimum, since);
        let since_rise = self.rose.map_or(Duration::ZERO, |rose| now - rose);
        let complaint = if level == Level::High {
            require(rules.shortest_low, self.fell);
            require(rules.shortest_period, self.rose);
            self.rose = Some(now);
            // One long period is a pause between two readings. Two in a row are a slow clock.
            let long = since_rise > rules.longest_period;
            let slow = std::mem::replace(&mut self.last_period_was_long, long) && long;
            slow.then_some(("VSYNC's period", rules.longest_period))
        } else {
            require(rules.shortest_high, self.rose);
            // A fall with no rise before it is the host's pin taking over from the pull-up.
            self.fell = self.rose.and(Some(now));
            (since_rise > rules.longest_high).then_some(("VSYNC's high time", rules.longest_high))
        };
        if let Some((what, maximum)) = complaint.filter(|_| self.mode == DdcMode::Ddc1) {
            let detail = format!("{what} was over its maximum of {maximum:?}");
            board.report(rules.chip, ViolationKind::Misuse, detail);
        }
    }
}

/// Wires `chip`'s transmitter to `vsync` and to the bus.
pub(crate) fn connect<C: Ddc1Chip + 'static>(bus: &I2cBus, vsync: Wire, chip: Rc<RefCell<C>>) {
    bus.sim().attach(&[bus.scl(), vsync], |board, _| {
        chip.borrow_mut().transmitter().sda = Some(board.add_output(bus.sda(), Side::Chip));
        Pins {
            chip,
            scl: bus.scl(),
        }
    });
}

struct Pins<C> {
    chip: Rc<RefCell<C>>,
    scl: Wire,
}

impl<C: Ddc1Chip> Component for Pins<C> {
    fn edge(&mut self, board: &mut Board, edge: Edge) {
        let mut chip = self.chip.borrow_mut();
        chip.catch_up(board);
        if edge.wire == self.scl {
            if edge.level == Level::Low {
                chip.transmitter().scl_falls(board);
            }
            return;
        }
        let index = chip.transmitter().position / BITS_A_BYTE;
        let byte = chip.ddc1_byte(index);
        let transmitter = chip.transmitter();
        transmitter.check_vsync(board, edge.level);
        if edge.level == Level::High && board.level(self.scl) == Level::High {
            match (transmitter.mode, byte) {
                (DdcMode::Ddc1, Some(byte)) => transmitter.shift_out(board, byte),
                (DdcMode::Ddc1, None) => transmitter.put(board, Level::High),
                (DdcMode::Ddc2b, _) => transmitter.count_quiet_clock(board),
                (DdcMode::Ddc2bLocked, _) => {}
            }
        }
    }
}
