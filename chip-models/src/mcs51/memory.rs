//! The core's own RAM and registers, as instructions reach them.

use super::sfr::{
    ACC, B, BANK, DPH, DPL, IE, IP, P0, P1, P2, P3, PARITY, PCON, PSW, SBUF, SCON, SP, TCON, TH1,
};
use super::{Core, System, Unknown};

/// Where an operand is. The upper half of the RAM shares its addresses with the registers.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Ram(u8),
    Sfr(u8),
}

impl Place {
    pub(super) fn direct(address: u8) -> Self {
        match address {
            ..0x80 => Self::Ram(address),
            _ => Self::Sfr(address),
        }
    }

    /// The byte that holds a bit, and the bit's mask.
    pub(super) fn of_bit(bit: u8) -> (Self, u8) {
        let place = match bit {
            ..0x80 => Self::Ram(0x20 + bit / 8),
            _ => Self::Sfr(bit & !7),
        };
        (place, 1 << (bit & 7))
    }
}

fn port_at(address: u8) -> Option<u8> {
    matches!(address, P0 | P1 | P2 | P3).then_some(address >> 4 & 3)
}

impl Core {
    /// What a register holds, with no side effect.
    pub(crate) fn sfr(&self, address: u8) -> u8 {
        self.sfr[usize::from(address)]
    }

    pub(super) fn set_sfr(&mut self, address: u8, byte: u8) {
        self.sfr[usize::from(address)] = byte;
    }

    pub(super) fn set_flag(&mut self, address: u8, mask: u8, set: bool) {
        self.set_sfr(address, self.sfr(address) & !mask | (u8::from(set) * mask));
    }

    /// The address of the working register `Rn`.
    pub(super) fn register(&self, n: u8) -> u8 {
        self.sfr(PSW) & BANK | n
    }

    pub(super) fn dptr(&self) -> u16 {
        u16::from_be_bytes([self.sfr(DPH), self.sfr(DPL)])
    }

    pub(super) fn set_dptr(&mut self, dptr: u16) {
        let [high, low] = dptr.to_be_bytes();
        self.set_sfr(DPH, high);
        self.set_sfr(DPL, low);
    }

    pub(super) fn push(&mut self, byte: u8) {
        let top = self.sfr(SP).wrapping_add(1);
        self.set_sfr(SP, top);
        self.ram[usize::from(top)] = byte;
    }

    pub(super) fn pop(&mut self) -> u8 {
        let top = self.sfr(SP);
        self.set_sfr(SP, top.wrapping_sub(1));
        self.ram[usize::from(top)]
    }

    pub(super) fn call(&mut self, target: u16) {
        let [high, low] = self.pc.to_be_bytes();
        self.push(low);
        self.push(high);
        self.pc = target;
    }

    /// Reads `bits` of a byte. A port gives the levels on its pins.
    pub(super) fn load_bits(&mut self, place: Place, bits: u8, system: &mut impl System) -> u8 {
        let byte = self.load_latch(place, system);
        let Place::Sfr(address @ (P0 | P1 | P2 | P3 | TCON | SCON)) = place else {
            return byte & bits;
        };
        system.note_poll(address, bits);
        byte & bits & port_at(address).map_or(0xFF, |port| system.released(port))
    }

    pub(super) fn load(&mut self, place: Place, system: &mut impl System) -> u8 {
        self.load_bits(place, 0xFF, system)
    }

    /// Reads a byte in order to change it. A port gives what was last written to it.
    pub(super) fn load_latch(&mut self, place: Place, system: &mut impl System) -> u8 {
        match place {
            Place::Ram(address) => self.ram[usize::from(address)],
            Place::Sfr(address) => self.load_sfr(address, system),
        }
    }

    pub(super) fn load_sfr(&mut self, address: u8, system: &mut impl System) -> u8 {
        match address {
            ACC | B | SP | DPL | DPH | PCON | IE | IP | SBUF | P0 | P1 | P2 | P3 => {}
            PSW => self.set_flag(PSW, PARITY, self.sfr(ACC).count_ones() % 2 == 1),
            TCON..=TH1 | SCON => self.update_timers(),
            _ => system.note_unknown(Unknown::SfrRead(address)),
        }
        self.sfr(address)
    }

    pub(super) fn store(&mut self, place: Place, byte: u8, system: &mut impl System) {
        match place {
            Place::Ram(address) => self.ram[usize::from(address)] = byte,
            Place::Sfr(address @ (ACC | B | SP | DPL | DPH | PSW)) => self.set_sfr(address, byte),
            Place::Sfr(address) => self.store_control(address, byte, system),
        }
    }

    /// Writes a register that may change when the next interrupt comes.
    fn store_control(&mut self, address: u8, byte: u8, system: &mut impl System) {
        self.update_timers();
        self.end_batch();
        match address {
            // Reading SBUF gives what was received, which is another register.
            SBUF => return self.start_sending(),
            IE | IP => self.interrupts.held_off = true,
            TCON..=TH1 | SCON | PCON => {}
            _ => match port_at(address) {
                Some(port) => system.drive(port, byte),
                None => system.note_unknown(Unknown::SfrWrite(address)),
            },
        }
        self.set_sfr(address, byte);
    }
}
