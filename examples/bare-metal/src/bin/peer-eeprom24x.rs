//! For comparison: the eeprom24x crate reads, and writes a page.

#![no_std]
#![no_main]

use bare_metal::{Hardware, any, keep, state};
use eeprom24x::{Eeprom24x, SlaveAddr, addr_size, page_size, unique_serial};

#[cortex_m_rt::entry]
fn main() -> ! {
    let eeprom = state!(
        Eeprom24x<Hardware, page_size::B8, addr_size::OneByte, unique_serial::No> =
            Eeprom24x::new_24x02(Hardware, SlaveAddr::Default)
    );
    loop {
        keep(eeprom.read_data(any(0), any(&mut [])));
        keep(eeprom.write_page(any(0), any(&[])));
    }
}
