//! Finds the blocks that differ from a streamed image, rewrites and verifies them, and resets.

#![no_std]
#![no_main]

use bare_metal::{Hardware, any, keep, state};
use isp_client::{Isp, Update, Verify};

#[cortex_m_rt::entry]
fn main() -> ! {
    let isp = state!(Isp<Hardware, Hardware> = Isp::new(Hardware, Hardware));
    loop {
        if let Ok(plan) = isp.plan(&mut Hardware, &mut Hardware) {
            let update = Update::new(plan).with_verify(any(Verify::ReadBack));
            keep(isp.update(&mut Hardware, update, &mut Hardware));
        }
    }
}
