//! The MTV003's accesses, in words.

use bus_capture::{Access, Direction};
use mtv003::register::{Readable, Writable};

use super::sync_reading::{H_FINISHED, V_FINISHED};
use super::words::verb;
use super::{ChipMessage, Meaning};

/// The bit of the self-test register that turns the generator on.
const SELF_TEST_ON: u8 = 0x10;

/// The names of the bits that are set, from the highest.
fn flags(value: u8, names: [&str; 8]) -> String {
    let set = (0..8)
        .rev()
        .zip(names)
        .filter(|&(bit, name)| value >> bit & 1 == 1 && !name.is_empty());
    let names = Vec::from_iter(set.map(|(_, name)| name));
    if names.is_empty() {
        "no flag set".to_owned()
    } else {
        names.join(" ")
    }
}

pub(super) fn decode(access: &Access) -> Meaning {
    let (register, value) = (access.register, access.value);
    let meaning = match access.direction {
        Direction::Read => Readable::from_number(register).map(|it| read(it, value)),
        Direction::Write => Writable::from_number(register).and_then(|it| written(it, value)),
    };
    let (verb, meaning) = (
        verb(access.direction),
        meaning.as_deref().unwrap_or("reserved"),
    );
    let text = format!("{verb} Reg{register} {value:#04x}: {meaning}");
    Meaning::new("MTV003", text).with(ChipMessage::Sync(*access))
}

fn read(register: Readable, value: u8) -> String {
    const STATUS_BITS: [&str; 8] = ["Hpol", "Vpol", "HSpre", "VSpre", "HVpre", "Hsl", "Vsl", ""];
    let words = match register {
        Readable::Status => &flags(value, STATUS_BITS),
        Readable::HCountHigh if value & H_FINISHED == 0 => "the H count is running",
        Readable::HCountHigh => "HCFF, and the H count's high bits",
        Readable::HCountLow => "the H count's low bits",
        Readable::VCountHigh if value & V_FINISHED == 0 => "the V count is running",
        Readable::VCountHigh => "VCFF, and the V count's high bit",
        Readable::VCountLow => "the V count's low bits",
    };
    words.to_owned()
}

fn written(register: Writable, value: u8) -> Option<String> {
    let words = match register {
        Writable::StartHCount => "start the H count",
        Writable::SyncConfig => "polarities, and VBLANK's source",
        Writable::StartVCount => "start the V count",
        Writable::Clock => &flags(value, ["", "", "", "", "", "", "TEST", "CLK4M"]),
        Writable::HBlankDelay => "HBLANK delay",
        Writable::HBlankWidth => "HBLANK width",
        Writable::VBlankWidth => "VBLANK width",
        Writable::SelfTest if value & SELF_TEST_ON == 0 => "self-test off",
        Writable::SelfTest => "self-test on",
        Writable::Reset => "reset",
        _ => &format!("{} = {value}", register.dac()?.pin_name()),
    };
    Some(words.to_owned())
}
