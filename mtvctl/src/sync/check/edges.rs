//! Finding the DCK edges on which the chip samples and drives DIO. Every access here is a read,
//! whichever edge samples it.

use anyhow::Result;
use chip_models::mtv003::{ClockEdge, OpenPoints};
use embedded_hal::digital::{InputPin, OutputPin};
use mtv_files::words::Word;
use mtv003::register::Readable::{self, HCountLow, Status, VCountLow};

use crate::check::{Finding, Report};
use crate::session::{Clock, PinPort};
use crate::sync::connect::{ChipOnPins, DIO_RISE};

const PAIRS: [[Readable; 2]; 3] = [
    [Status, HCountLow],
    [Status, VCountLow],
    [HCountLow, VCountLow],
];
/// The status's other bits may follow the sync pulses.
const STEADY_BITS: u8 = 0b1111_1000;

struct Wires {
    cmdb: PinPort,
    dck: PinPort,
    dio: PinPort,
    clock: Clock,
}

/// The steady bits of a read, sampled at two times in each clock.
#[derive(Clone, Copy)]
struct Samples {
    before_rise: u8,
    before_fall: u8,
}

pub(super) fn settle(chip: ChipOnPins, report: &mut Report) -> Result<()> {
    let (cmdb, dck, dio, clock) = chip.release();
    let mut wires = Wires {
        cmdb,
        dck,
        dio,
        clock,
    };
    let (sample, drive) = (wires.sample_edge()?, wires.drive_edge()?);
    report.settle("sample_edge", sample);
    report.settle("drive_edge", drive);
    let finding = match sample.zip(drive) {
        Some(edges) => describe(edges),
        None => Finding::note(
            "the registers are too alike to show both edges",
            "keep to pins, which suit all edges, or check again with sync",
        ),
    };
    let tried = "Read while DIO changes between DCK's edges, and sample it before each";
    report.add("edges", tried, finding);
    Ok(())
}

fn describe((sample, drive): (ClockEdge, ClockEdge)) -> Finding {
    let mut open = OpenPoints::default();
    (open.sample_edge, open.drive_edge) = (sample, drive);
    let [samples, drives] = [sample, drive].map(|edge| match edge {
        ClockEdge::Rising => "rises",
        ClockEdge::Falling => "falls",
    });
    let on_spi = match open.spi_mode() {
        Some(mode) => format!("on SPI it needs --spi-mode {}", Word(mode)),
        None => "no SPI mode can read it".to_owned(),
    };
    Finding::ok(format!(
        "it samples DIO as DCK {samples} and drives it as DCK {drives}, so {on_spi}"
    ))
}

impl Wires {
    /// Names one register as DCK rises and another as it falls, both ways round, and sees which answers.
    fn sample_edge(&mut self) -> Result<Option<ClockEdge>> {
        for [a, b] in PAIRS {
            let mut value = |rising, falling| self.read(rising, falling).map(|it| it.before_fall);
            let (plain, mixed) = ([value(a, a)?, value(b, b)?], [value(a, b)?, value(b, a)?]);
            if plain[0] != plain[1] {
                let is_falling = mixed == [plain[1], plain[0]];
                let edge = (mixed == plain).then_some(ClockEdge::Rising);
                return Ok(edge.or(is_falling.then_some(ClockEdge::Falling)));
            }
        }
        Ok(None)
    }

    /// Before DCK rises, a chip that drives on that edge still shows its last bit.
    fn drive_edge(&mut self) -> Result<Option<ClockEdge>> {
        for register in [Status, HCountLow, VCountLow] {
            let read = self.read(register, register)?;
            let one_bit_late = (0x80 | read.before_fall >> 1) & STEADY_BITS;
            if one_bit_late != read.before_fall {
                let edge = (read.before_rise == one_bit_late).then_some(ClockEdge::Rising);
                let is_falling = read.before_rise == read.before_fall;
                return Ok(edge.or(is_falling.then_some(ClockEdge::Falling)));
            }
        }
        Ok(None)
    }

    fn read(&mut self, at_rise: Readable, at_fall: Readable) -> Result<Samples> {
        // The address, a 0 for a read, and then DIO is let go.
        let [at_rise, at_fall] = [at_rise, at_fall].map(|it| (it as u16) << 11 | 0x3FF);
        let (mut before_rise, mut before_fall) = (0, 0);
        self.clock.wait(DIO_RISE);
        self.cmdb.set_low()?;
        for bit in (0..16).rev() {
            before_rise = before_rise << 1 | self.put_and_sample(at_rise >> bit)?;
            self.dck.set_high()?;
            before_fall = before_fall << 1 | self.put_and_sample(at_fall >> bit)?;
            self.dck.set_low()?;
        }
        self.clock.wait(DIO_RISE);
        self.cmdb.set_high()?;
        Ok(Samples {
            before_rise: before_rise & STEADY_BITS,
            before_fall: before_fall & STEADY_BITS,
        })
    }

    /// Waits out the hold time of the last edge, puts the lowest of `bits` on DIO, and reads DIO.
    fn put_and_sample(&mut self, bits: u16) -> Result<u8> {
        self.clock.wait(DIO_RISE);
        self.dio.set_state((bits & 1 == 1).into())?;
        self.clock.wait(2 * DIO_RISE);
        Ok(self.dio.is_high()?.into())
    }
}
