//! Testing the three wires themselves, with no help from a chip.

use std::time::Duration;

use anyhow::Result;
use embedded_hal::digital::PinState::{self, High, Low};
use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal::spi::SpiDevice;
use mtv003::SpiInterface;

use crate::check::{Finding, Report};
use crate::session::{Clock, Link, PinMode, PinPort, Session, SpiPort, open_pin};
use crate::sync::Chip;
use crate::sync::connect::{self, ChipOnPins, DIO_RISE};

/// Each wire, and its level between accesses.
const WIRES: [(&str, PinState); 3] = [("CMDB", High), ("DCK", Low), ("DIO", High)];
const DIO: usize = 2;
/// Enough for even a wire that is far too slow.
const SETTLING: Duration = Duration::from_millis(1);

/// Each names wires by their place in [`WIRES`].
#[derive(Clone, Copy)]
enum Fault {
    Stuck(usize, PinState),
    Slow(usize),
    MovesWith(usize, usize),
}

pub(super) fn check_pins(
    chip: ChipOnPins,
    session: &Session,
    report: &mut Report,
) -> Result<ChipOnPins> {
    const TRIED: &str = "Move each wire alone, and read all three back";
    let (cmdb, dck, dio, clock) = chip.release();
    let mut pins = [cmdb, dck, dio];
    let Some(fault) = find_fault(&mut pins, &clock)? else {
        let free = Finding::ok("CMDB, DCK and DIO each follow the host, and no other wire");
        report.add("wires", TRIED, free);
        return Ok(connect::on_pins(pins, clock));
    };
    drop(pins);
    report.or_stop("wires", TRIED, Err(explain(fault, session)?))
}

/// No wire moves while another is away from rest, so the chip sees no access.
fn find_fault(pins: &mut [PinPort; 3], clock: &Clock) -> Result<Option<Fault>> {
    let at_rest = read_all(pins, clock)?;
    let wrong = (0..3).find(|&wire| at_rest[wire] != WIRES[wire].1);
    let mut fault = wrong.map(|wire| Fault::Stuck(wire, at_rest[wire]));
    for (moved, (_, rest)) in WIRES.into_iter().enumerate() {
        pins[moved].set_state(!rest)?;
        let away = read_all(pins, clock);
        pins[moved].set_state(rest)?;
        clock.wait(DIO_RISE);
        let (away, back) = (away?, PinState::from(pins[moved].is_high()?));
        if let Some(wire) = (0..3).find(|&wire| wire != moved && away[wire] != at_rest[wire]) {
            return Ok(Some(Fault::MovesWith(wire, moved)));
        }
        fault = fault.or((away[moved] == rest).then_some(Fault::Stuck(moved, rest)));
        fault = fault.or((back != rest).then_some(Fault::Slow(moved)));
        clock.wait(SETTLING);
    }
    Ok(fault)
}

fn read_all(pins: &mut [PinPort; 3], clock: &Clock) -> Result<[PinState; 3]> {
    clock.wait(SETTLING);
    let mut levels = [Low; 3];
    for (pin, level) in pins.iter_mut().zip(&mut levels) {
        *level = pin.is_high()?.into();
    }
    Ok(levels)
}

fn explain(fault: Fault, session: &Session) -> Result<Finding> {
    let name = |wire: usize| WIRES[wire].0;
    Ok(match fault {
        Fault::MovesWith(wire, other) => Finding::attention(
            format!(
                "{} moves with {}, so they touch or one floats",
                name(wire),
                name(other)
            ),
            "look for a short between the two, and for a loose wire",
        ),
        Fault::Slow(wire) => Finding::attention(
            format!("{} takes over {DIO_RISE:?} to return to rest", name(wire)),
            "shorten the wire, or give it a stronger pull-up, and check that it reaches the chip",
        ),
        Fault::Stuck(DIO, Low) if rises_with_pull_up(session)? => Finding::attention(
            "DIO is not stuck, but only the host's own pull-up raises it, and an MTV003 has one too. \
             So the chip is absent or unpowered, or DIO does not reach it",
            "check the chip's power and the DIO wire",
        ),
        Fault::Stuck(wire, Low) => Finding::attention(
            format!("{} is stuck low", name(wire)),
            "look for a short to ground, and for a chip or level shifter with no power",
        ),
        Fault::Stuck(wire, High) => Finding::attention(
            format!("{} is stuck high", name(wire)),
            "look for a short to the supply, and for another controller on that wire",
        ),
    })
}

/// Many hosts' pins have a weak pull-down, so a wire that leads nowhere is low too.
fn rises_with_pull_up(session: &Session) -> Result<bool> {
    let Some(Link::Gpio(lines)) = session.link() else {
        return Ok(false);
    };
    let mut dio = open_pin(&lines.chip, lines.offsets[DIO], PinMode::PulledUp)?;
    session.clock().wait(SETTLING);
    Ok(dio.is_high()?)
}

/// MOSI reaches MISO through DIO, so the first bits of any access come back as they were sent.
pub(super) fn check_spi(
    chip: Chip<SpiInterface<SpiPort>>,
    report: &mut Report,
) -> Result<Chip<SpiInterface<SpiPort>>> {
    /// A read of Reg2, which has both ones and zeros in its address.
    const ACCESS: [u8; 2] = [0b0001_0000, 0xFF];
    /// The chip may start to drive DIO in the bits after these.
    const ADDRESS_BITS: u8 = 0b1111_1000;
    let (mut spi, clock) = chip.release();
    let mut echo = ACCESS;
    spi.transfer_in_place(&mut echo)?;
    let finding = match echo[0] & ADDRESS_BITS {
        bits if bits == ACCESS[0] => Finding::ok("DIO follows MOSI"),
        0 => Finding::attention(
            "DIO is stuck low, or MISO is not on it",
            "look for a short to ground, a loose MISO, and a chip or level shifter with no power",
        ),
        ADDRESS_BITS => Finding::attention(
            "DIO is stuck high, or MOSI or MISO is not on it",
            "look for a short to the supply, and check MISO, and MOSI's resistor",
        ),
        _ => Finding::attention(
            "DIO does not follow MOSI: it floats, is too slow, or something else drives it",
            "check the order of the wires, and MOSI's resistor",
        ),
    };
    report.require(
        "wires",
        "Send an address, and read it back on MISO",
        finding,
    )?;
    Ok(Chip::new_spi(spi, clock))
}
