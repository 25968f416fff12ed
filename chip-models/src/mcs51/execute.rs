//! The instruction set.
//!
//! An opcode's high nibble is the operation. From 4 up, its low nibble is the operand: a constant or
//! the accumulator, a direct address, `@R0` or `@R1`, or `R0` to `R7`.

use super::memory::Place;
use super::sfr::{ACC, B, CARRY, HALF_CARRY, OVERFLOW, P2, PSW, SP};
use super::{Code, Core, Nanos, System, Unknown};

/// The machine cycles of each opcode, a row for each high nibble.
const CYCLES: &[u8; 256] = b"\
    1221111111111111\
    2221111111111111\
    2221111111111111\
    2221111111111111\
    2212111111111111\
    2212111111111111\
    2212111111111111\
    2222121111111111\
    2222422222222222\
    2222111111111111\
    2212412222222222\
    2211222222222222\
    2211111111111111\
    2211121122222222\
    2222111111111111\
    2222111111111111";

/// One instruction under way.
struct Step<'a, S> {
    core: &'a mut Core,
    code: &'a Code,
    system: &'a mut S,
}

impl Core {
    pub(super) fn execute(&mut self, code: &Code, system: &mut impl System) {
        let core = self;
        let mut step = Step { core, code, system };
        let opcode = step.fetch();
        let cycles = Nanos::from(CYCLES[usize::from(opcode)] - b'0');
        step.core.now += cycles * step.core.cycle;
        step.execute(opcode);
    }
}

impl<S: System> Step<'_, S> {
    #[expect(clippy::too_many_lines, reason = "it is the table of opcodes")]
    fn execute(&mut self, opcode: u8) {
        let a = self.core.sfr(ACC);
        let carry = self.core.sfr(PSW) & CARRY != 0;
        match opcode {
            0x00 => {}
            0xA5 => self.system.note_unknown(Unknown::Opcode),

            // Jumps and calls
            0x02 => self.core.pc = self.fetch_word(),
            0x12 => {
                let target = self.fetch_word();
                self.core.call(target);
            }
            0x01 | 0x21 | 0x41 | 0x61 | 0x81 | 0xA1 | 0xC1 | 0xE1 => {
                self.core.pc = self.fetch_near(opcode);
            }
            0x11 | 0x31 | 0x51 | 0x71 | 0x91 | 0xB1 | 0xD1 | 0xF1 => {
                let target = self.fetch_near(opcode);
                self.core.call(target);
            }
            0x22 => self.return_from_call(),
            0x32 => {
                self.return_from_call();
                self.core.end_interrupt();
            }
            0x73 => self.core.pc = self.core.dptr().wrapping_add(a.into()),
            0x80 => self.branch(true),
            0x40 => self.branch(carry),
            0x50 => self.branch(!carry),
            0x60 => self.branch(a == 0),
            0x70 => self.branch(a != 0),
            0x10 => {
                let was_set = self.change_bit(|_| false);
                self.branch(was_set);
            }
            0x20 | 0x30 => {
                let bit = self.bit();
                self.branch(bit == (opcode == 0x20));
            }
            0xB4 | 0xB5 => {
                let other = self.source(opcode);
                self.compare(a, other);
            }
            0xB6..=0xBF => {
                let (byte, other) = (self.source(opcode), self.fetch());
                self.compare(byte, other);
            }
            0xD5 | 0xD8..=0xDF => {
                let place = self.place(opcode);
                let before = self.change(place, |byte| byte.wrapping_sub(1));
                self.branch(before != 1);
            }

            // Arithmetic
            0x04..=0x0F => self.change_operand(opcode, |byte| byte.wrapping_add(1)),
            0x14..=0x1F => self.change_operand(opcode, |byte| byte.wrapping_sub(1)),
            0xA3 => self.core.set_dptr(self.core.dptr().wrapping_add(1)),
            0x24..=0x2F => self.add(opcode, false),
            0x34..=0x3F => self.add(opcode, carry),
            0x94..=0x9F => self.subtract(opcode, carry),
            0xA4 => {
                let [high, low] = (u16::from(a) * u16::from(self.core.sfr(B))).to_be_bytes();
                self.set_pair(low, high, high != 0);
            }
            0x84 => match self.core.sfr(B) {
                0 => self.set_pair(a, 0, true),
                b => self.set_pair(a / b, a % b, false),
            },
            0xD4 => self.adjust_decimal(a, carry),

            // Logic
            0x44..=0x4F => self.combine(opcode, |byte| a | byte),
            0x54..=0x5F => self.combine(opcode, |byte| a & byte),
            0x64..=0x6F => self.combine(opcode, |byte| a ^ byte),
            0x42 | 0x43 => self.combine_direct(opcode, |byte, with| byte | with),
            0x52 | 0x53 => self.combine_direct(opcode, |byte, with| byte & with),
            0x62 | 0x63 => self.combine_direct(opcode, |byte, with| byte ^ with),
            0xE4 => self.set_a(0),
            0xF4 => self.set_a(!a),
            0xC4 => self.set_a(a.rotate_left(4)),
            0x03 => self.set_a(a.rotate_right(1)),
            0x23 => self.set_a(a.rotate_left(1)),
            0x13 => {
                self.set_a(a >> 1 | u8::from(carry) << 7);
                self.set_carry(a & 1 != 0);
            }
            0x33 => {
                self.set_a(a << 1 | u8::from(carry));
                self.set_carry(a & 0x80 != 0);
            }

            // Bits
            0xC3 => self.set_carry(false),
            0xD3 => self.set_carry(true),
            0xB3 => self.set_carry(!carry),
            0xA2 => self.carry_from_bit(|bit| bit),
            0x72 => self.carry_from_bit(|bit| carry | bit),
            0xA0 => self.carry_from_bit(|bit| carry | !bit),
            0x82 => self.carry_from_bit(|bit| carry & bit),
            0xB0 => self.carry_from_bit(|bit| carry & !bit),
            0xC2 => _ = self.change_bit(|_| false),
            0xD2 => _ = self.change_bit(|_| true),
            0xB2 => _ = self.change_bit(|bit| !bit),
            0x92 => _ = self.change_bit(|_| carry),

            // Moves
            0x74..=0x7F => {
                let (to, byte) = (self.place(opcode), self.fetch());
                self.store(to, byte);
            }
            0x85..=0x8F => {
                let (byte, to) = (self.source(opcode), self.fetch_direct());
                self.store(to, byte);
            }
            0xA6..=0xAF => {
                let (to, from) = (self.place(opcode), self.fetch_direct());
                let byte = self.load(from);
                self.store(to, byte);
            }
            0xE5..=0xEF => self.combine(opcode, |byte| byte),
            0xF5..=0xFF => {
                let to = self.place(opcode);
                self.store(to, a);
            }
            0x90 => {
                let dptr = self.fetch_word();
                self.core.set_dptr(dptr);
            }
            0xC5..=0xCF => self.exchange(opcode, 0xFF),
            0xD6 | 0xD7 => self.exchange(opcode, 0x0F),
            0xC0 => {
                let from = self.fetch_direct();
                // SP goes up first, which shows when it is SP that is pushed.
                let byte = self
                    .load(from)
                    .wrapping_add(u8::from(matches!(from, Place::Sfr(SP))));
                self.core.push(byte);
            }
            0xD0 => {
                let (to, byte) = (self.fetch_direct(), self.core.pop());
                self.store(to, byte);
            }
            0x83 => self.set_a(self.code_at(self.core.pc.wrapping_add(a.into()))),
            0x93 => self.set_a(self.code_at(self.core.dptr().wrapping_add(a.into()))),
            0xE0 | 0xE2 | 0xE3 => {
                let byte = self.system.read(self.external(opcode), self.core.now);
                self.set_a(byte);
                self.check_system();
            }
            0xF0 | 0xF2 | 0xF3 => {
                self.system.write(self.external(opcode), a, self.core.now);
                self.check_system();
            }
        }
    }

    fn code_at(&self, address: u16) -> u8 {
        self.code[usize::from(address)]
    }

    fn fetch(&mut self) -> u8 {
        let byte = self.code_at(self.core.pc);
        self.core.pc = self.core.pc.wrapping_add(1);
        byte
    }

    fn fetch_word(&mut self) -> u16 {
        u16::from_be_bytes([self.fetch(), self.fetch()])
    }

    fn fetch_direct(&mut self) -> Place {
        Place::direct(self.fetch())
    }

    /// An address in the same 2 KiB as the next instruction.
    fn fetch_near(&mut self, opcode: u8) -> u16 {
        let offset = u16::from_be_bytes([opcode >> 5, self.fetch()]);
        self.core.pc & 0xF800 | offset
    }

    fn pointer(&self, opcode: u8) -> u8 {
        self.core.ram[usize::from(self.core.register(opcode & 1))]
    }

    fn place(&mut self, opcode: u8) -> Place {
        match opcode & 0x0F {
            ..=4 => Place::Sfr(ACC),
            5 => self.fetch_direct(),
            6 | 7 => Place::Ram(self.pointer(opcode)),
            _ => Place::Ram(self.core.register(opcode & 7)),
        }
    }

    fn source(&mut self, opcode: u8) -> u8 {
        if opcode & 0x0F == 4 {
            return self.fetch();
        }
        let place = self.place(opcode);
        self.load(place)
    }

    /// The address of a `MOVX`. Through `@R0` and `@R1`, port 2 gives its high byte.
    fn external(&self, opcode: u8) -> u16 {
        match opcode & 0x0F {
            0 => self.core.dptr(),
            _ => u16::from_be_bytes([self.core.sfr(P2), self.pointer(opcode)]),
        }
    }

    fn check_system(&mut self) {
        if self.system.wants_attention() {
            self.core.end_batch();
        }
    }

    fn load(&mut self, place: Place) -> u8 {
        self.core.load(place, self.system)
    }

    fn store(&mut self, place: Place, byte: u8) {
        self.core.store(place, byte, self.system);
    }

    /// Returns what was there before.
    fn change(&mut self, place: Place, to: impl FnOnce(u8) -> u8) -> u8 {
        let before = self.core.load_latch(place, self.system);
        self.store(place, to(before));
        before
    }

    fn change_operand(&mut self, opcode: u8, to: impl FnOnce(u8) -> u8) {
        let place = self.place(opcode);
        self.change(place, to);
    }

    fn bit(&mut self) -> bool {
        let (place, mask) = Place::of_bit(self.fetch());
        self.core.load_bits(place, mask, self.system) != 0
    }

    /// Returns what the bit was before.
    fn change_bit(&mut self, to: impl FnOnce(bool) -> bool) -> bool {
        let (place, mask) = Place::of_bit(self.fetch());
        let changed = |byte: u8| byte & !mask | (u8::from(to(byte & mask != 0)) * mask);
        self.change(place, changed) & mask != 0
    }

    fn set_a(&mut self, byte: u8) {
        self.core.set_sfr(ACC, byte);
    }

    fn set_carry(&mut self, carry: bool) {
        self.core.set_flag(PSW, CARRY, carry);
    }

    fn carry_from_bit(&mut self, with: impl FnOnce(bool) -> bool) {
        let bit = self.bit();
        self.set_carry(with(bit));
    }

    fn branch(&mut self, taken: bool) {
        let offset = self.fetch().cast_signed();
        if taken {
            self.core.pc = self.core.pc.wrapping_add_signed(offset.into());
        }
    }

    fn return_from_call(&mut self) {
        self.core.pc = u16::from_be_bytes([self.core.pop(), self.core.pop()]);
    }

    fn compare(&mut self, byte: u8, other: u8) {
        self.set_carry(byte < other);
        self.branch(byte != other);
    }

    fn combine(&mut self, opcode: u8, with: impl FnOnce(u8) -> u8) {
        let byte = self.source(opcode);
        self.set_a(with(byte));
    }

    /// `ORL`, `ANL` and `XRL` of a direct address, with the accumulator or a constant.
    fn combine_direct(&mut self, opcode: u8, how: impl FnOnce(u8, u8) -> u8) {
        let place = self.fetch_direct();
        let with = match opcode & 1 {
            0 => self.core.sfr(ACC),
            _ => self.fetch(),
        };
        self.change(place, |byte| how(byte, with));
    }

    fn exchange(&mut self, opcode: u8, bits: u8) {
        let place = self.place(opcode);
        let (a, byte) = (self.core.sfr(ACC), self.load(place));
        self.store(place, byte & !bits | a & bits);
        self.set_a(a & !bits | byte & bits);
    }

    fn add(&mut self, opcode: u8, carry: bool) {
        let (byte, a) = (
            u16::from(self.source(opcode)),
            u16::from(self.core.sfr(ACC)),
        );
        self.set_sum(a + byte + u16::from(carry), a ^ byte);
    }

    fn subtract(&mut self, opcode: u8, borrow: bool) {
        let (byte, a) = (
            u16::from(self.source(opcode)),
            u16::from(self.core.sfr(ACC)),
        );
        self.set_sum(a.wrapping_sub(byte + u16::from(borrow)), a ^ byte);
    }

    /// Sets A and the flags. The result differs from the XOR of the operands at each bit with a carry in.
    fn set_sum(&mut self, sum: u16, without_carries: u16) {
        let carried_into = |bit: u8| (sum ^ without_carries) >> bit & 1 != 0;
        self.set_a(sum as u8);
        self.set_carry(carried_into(8));
        self.core.set_flag(PSW, HALF_CARRY, carried_into(4));
        self.core
            .set_flag(PSW, OVERFLOW, carried_into(7) != carried_into(8));
    }

    /// The result of `MUL` or `DIV`.
    fn set_pair(&mut self, a: u8, b: u8, overflow: bool) {
        self.set_a(a);
        self.core.set_sfr(B, b);
        self.set_carry(false);
        self.core.set_flag(PSW, OVERFLOW, overflow);
    }

    fn adjust_decimal(&mut self, a: u8, carry: bool) {
        let mut sum = u16::from(a);
        if sum & 0x0F > 9 || self.core.sfr(PSW) & HALF_CARRY != 0 {
            sum += 0x06;
        }
        if sum > 0x9F || carry {
            sum += 0x60;
        }
        self.set_a(sum as u8);
        self.set_carry(carry || sum > 0xFF);
    }
}
