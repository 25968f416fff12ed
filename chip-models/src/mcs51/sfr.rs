//! The addresses and bits of the special function registers.

pub(super) const P0: u8 = 0x80;
pub(super) const SP: u8 = 0x81;
pub(super) const DPL: u8 = 0x82;
pub(super) const DPH: u8 = 0x83;
pub(super) const PCON: u8 = 0x87;
pub(super) const TCON: u8 = 0x88;
pub(super) const TMOD: u8 = 0x89;
pub(super) const TL0: u8 = 0x8A;
pub(super) const TL1: u8 = 0x8B;
pub(super) const TH0: u8 = 0x8C;
pub(super) const TH1: u8 = 0x8D;
pub(super) const P1: u8 = 0x90;
pub(crate) const SCON: u8 = 0x98;
pub(super) const SBUF: u8 = 0x99;
pub(super) const P2: u8 = 0xA0;
pub(crate) const IE: u8 = 0xA8;
pub(super) const P3: u8 = 0xB0;
pub(super) const IP: u8 = 0xB8;
pub(super) const PSW: u8 = 0xD0;
pub(super) const ACC: u8 = 0xE0;
pub(super) const B: u8 = 0xF0;

pub(crate) const PORTS: [u8; 4] = [P0, P1, P2, P3];

// PSW
pub(super) const CARRY: u8 = 0x80;
pub(super) const HALF_CARRY: u8 = 0x40;
pub(super) const BANK: u8 = 0x18;
pub(super) const OVERFLOW: u8 = 0x04;
pub(super) const PARITY: u8 = 0x01;

// PCON
pub(super) const DOUBLE_BAUD: u8 = 0x80;
pub(super) const POWER_DOWN: u8 = 0x02;
pub(super) const IDLE: u8 = 0x01;

// TCON, for timer or interrupt 0. Those of number 1 are two places higher.
pub(super) const TIMER_FLAG: u8 = 0x20;
pub(super) const TIMER_RUNS: u8 = 0x10;
pub(super) const EXTERNAL_FLAG: u8 = 0x02;
pub(super) const ON_EDGE: u8 = 0x01;

// TMOD, for timer 0. Those of timer 1 are four places higher.
pub(super) const GATED: u8 = 0x08;
pub(super) const COUNTS_PIN: u8 = 0x04;

// P3, for timer or interrupt 0. Those of number 1 are one place higher.
pub(super) const COUNT_PIN: u8 = 0x10;
pub(super) const INTERRUPT_PIN: u8 = 0x04;

// SCON
pub(super) const SENT: u8 = 0x02;
pub(super) const RECEIVED: u8 = 0x01;

// IE
pub(super) const ALL_ENABLED: u8 = 0x80;
pub(crate) const EXTERNAL_0_ENABLED: u8 = ALL_ENABLED | 0x01;
