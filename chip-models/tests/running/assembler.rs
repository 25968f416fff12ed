//! Pieces of 8051 code, with the registers' addresses from the datasheets.

pub(crate) const IICCTR: u16 = 0xF00;
pub(crate) const IICSTUS: u16 = 0xF01;
pub(crate) const INTFLG: u16 = 0xF03;
pub(crate) const INTEN: u16 = 0xF04;
pub(crate) const MBUF: u16 = 0xF05;
pub(crate) const DDCCTR: u16 = 0xF06;
pub(crate) const SLVAADR: u16 = 0xF07;
pub(crate) const RCBBUF: u16 = 0xF08;
pub(crate) const SLVBADR: u16 = 0xF09;
pub(crate) const ISPSLV: u16 = 0xF0B;
pub(crate) const ISPEN: u16 = 0xF0C;
pub(crate) const ADC: u16 = 0xF10;
pub(crate) const WDT: u16 = 0xF18;
pub(crate) const DA0: u16 = 0xF20;
pub(crate) const PADMOD: u16 = 0xF52;
pub(crate) const OPTION: u16 = 0xF56;

/// `sjmp $`
pub(crate) const SPIN: &[u8] = &[0x80, 0xFE];
/// `orl PCON, #1`
pub(crate) const IDLE: &[u8] = &[0x43, 0x87, 0x01];

fn point_at(address: u16) -> Vec<u8> {
    [&[0x90], &address.to_be_bytes()[..]].concat()
}

/// Reads into A.
pub(crate) fn load(address: u16) -> Vec<u8> {
    [point_at(address), vec![0xE0]].concat()
}

/// Writes A.
pub(crate) fn store(address: u16) -> Vec<u8> {
    [point_at(address), vec![0xF0]].concat()
}

pub(crate) fn put(address: u16, byte: u8) -> Vec<u8> {
    [vec![0x74, byte], store(address)].concat()
}

/// Copies a register to a DAC, where a test can see it.
pub(crate) fn show(address: u16, dac: u16) -> Vec<u8> {
    [load(address), store(DA0 + dac)].concat()
}

/// `jnb` back to the `movx`.
pub(crate) fn await_bit(address: u16, bit: u8) -> Vec<u8> {
    [load(address), vec![0x30, 0xE0 + bit, 0xFC]].concat()
}

pub(crate) fn forever(body: &[&[u8]]) -> Vec<u8> {
    let body = body.concat();
    [&body[..], &[0x80, (body.len() as u8 + 2).wrapping_neg()]].concat()
}

pub(crate) fn if_a_is(byte: u8, then: &[u8]) -> Vec<u8> {
    [&[0xB4, byte, then.len() as u8], then].concat()
}

/// `jb` over `then`.
pub(crate) fn if_port_1_is_low(bit: u8, then: &[u8]) -> Vec<u8> {
    [&[0x20, 0x90 + bit, then.len() as u8], then].concat()
}

/// About 130 ms for each of `count`.
pub(crate) fn delay(count: u8) -> Vec<u8> {
    vec![0x7D, count, 0xDF, 0xFE, 0xDE, 0xFC, 0xDD, 0xFA]
}

/// Gives the host's bus to the slaves, and puts slave B at 0x2A.
pub(crate) fn listen() -> Vec<u8> {
    [put(PADMOD, 0x80), put(SLVBADR, 0xAA)].concat()
}

/// Takes slave B's next byte into A.
pub(crate) fn receive() -> Vec<u8> {
    [await_bit(INTFLG, 6), load(RCBBUF)].concat()
}

pub(crate) fn enable_isp() -> Vec<u8> {
    [put(ISPSLV, 0x7C), put(ISPEN, 0x93)].concat()
}

pub(crate) fn enter_isp() -> Vec<u8> {
    [&enable_isp(), IDLE].concat()
}

/// Enters ISP when slave B gets 0x77.
pub(crate) fn serve() -> Vec<u8> {
    forever(&[&receive(), &if_a_is(0x77, &enter_isp())])
}

/// Has the master block send a START and `byte`, and waits for that.
pub(crate) fn master_starts(byte: u8) -> Vec<u8> {
    [
        put(IICCTR, 0),
        put(MBUF, byte),
        put(INTFLG, 0),
        put(IICCTR, 1),
        await_bit(INTFLG, 0),
    ]
    .concat()
}
