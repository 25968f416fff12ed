//! Reads an EDID, with retries, and checks its header and checksums.

#![no_std]
#![no_main]

use bare_metal::{Hardware, any, keep, state};
use ddc_edid::Ddc;

#[cortex_m_rt::entry]
fn main() -> ! {
    let ddc = state!(Ddc<Hardware, Hardware> = Ddc::new(Hardware, Hardware));
    loop {
        keep(ddc.read_edid(any(&mut [])));
    }
}
