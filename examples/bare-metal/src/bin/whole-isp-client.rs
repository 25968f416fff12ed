//! Links every function of the isp-client crate, for the check that none can panic.

#![no_std]
#![no_main]

use bare_metal::{Fault, Hardware, display, iterate, link, unknown};
use isp_client::*;

#[cortex_m_rt::entry]
fn main() -> ! {
    link! {
        Isp<Hardware, Hardware> => {
            new(_, _), with_address(_, _), with_message_limit(_, _), with_busy_timeout(_, _),
            with_memory(_, _), memory(_), back_up_expecting(_, _, _, _),
            address(_), message_limit(_), busy_timeout(_),
            release(_), status(_), clear_crc(_), reset(_), erase_block(_, _), erase_chip(_),
            program(_, _, _), read(_, _, _), verify(_, _, _), back_up(_, _, _),
            plan(_, &mut SliceImage, &mut Hardware), update(_, &mut SliceImage, _, &mut Hardware),
        }
        Address => { new(_), try_from(u8), data(_), command(_) }
        MessageLimit => { new(_), try_from(usize), bytes(_) }
        Memory => { size(_), blocks(_), stored(_, _, _), takes_blank(_), erase_size(_) }
        Backup => { new(), disturbed(_) }
        Update => {
            new(_), after_blank(), with_verify(_, _), with_finish(_, _),
            plan(_), starts_with_blank(_), verify(_), finish(_),
        }
        SliceImage => { new(_), try_from(&[u8]) }
        NorFlashImage<Hardware> => { new(_, _), read_page(_, _, _) }
        Block => { containing(_), index(_), start(_), range(_) }
        Plan => {
            insert(_, _), contains(_, _), len(_), is_empty(_),
            between(&mut Hardware, &mut Hardware),
        }
        Command => { from_byte(_) }
        Crc => { update(_, _), value(_) }
        Status => { new(_, _, _), command(_), address(_), crc(_) }
        Step => { new(_, _, _, _) }
        Report => { new(_, _) }
    }
    iterate(Block::all());
    iterate(Plan::blocks(unknown()));
    display::<RangeError>();
    display::<UpdateError<Fault, Fault>>();
    unknown()
}
