//! Serves DDC from interrupts: DDC2B and DDC/CI on the two I²C blocks, and DDC1 on three pins.

mod block;

use core::cell::RefCell;

use critical_section::{CriticalSection, Mutex};
use ddc_edid::monitor::{CiResponder, EdidResponder, Protocol, Responder};
use ddc_edid::{CI_ADDRESS, EDID_ADDRESS};
use embassy_executor::InterruptExecutor;
use embassy_futures::select::{Either, select};
use embassy_rp::gpio::{Input, Level, OutputOpenDrain, Pin, Pull};
use embassy_rp::interrupt::{InterruptExt, Priority};
use embassy_rp::peripherals::{PIN_4, PIN_5};
use embassy_rp::{Peri, interrupt, pac};
use embedded_hal::digital::{OutputPin, PinState};
use monitor_core::{ControlTable, Description};

use block::Block;

type Shared<R> = Mutex<RefCell<Option<Block<R>>>>;

static EDID: Shared<EdidResponder<&[u8; 128]>> = Mutex::new(RefCell::new(None));
static CONTROLS: Shared<CiResponder<'static, ControlTable>> = Mutex::new(RefCell::new(None));
static DDC1: InterruptExecutor = InterruptExecutor::new();

/// SDA and SCL of the first block, and then of the second.
const I2C_PINS: [usize; 4] = [0, 1, 2, 3];
const I2C_FUNCTION: u8 = 3;

/// `None` before [`start`].
fn with<R, T>(shared: &Shared<R>, action: impl FnOnce(&mut Block<R>) -> T) -> Option<T> {
    critical_section::with(|token| shared.borrow_ref_mut(token).as_mut().map(action))
}

/// For the main loop. It holds off only that block's interrupt, since `action` can take longer than
/// DDC1 or the sync timer can wait.
#[allow(unsafe_code)]
pub(crate) fn with_controls(action: impl FnOnce(&mut CiResponder<'static, ControlTable>)) {
    interrupt::I2C1_IRQ.disable();
    // Without these barriers the interrupt could still be taken.
    cortex_m::asm::dsb();
    cortex_m::asm::isb();
    // SAFETY: the token is used only for `CONTROLS`, which only the main loop and that interrupt use.
    let token = unsafe { CriticalSection::new() };
    if let Some(block) = &mut *CONTROLS.borrow_ref_mut(token) {
        action(&mut block.responder);
    }
    // SAFETY: the borrow has ended, and the handler shares only what has a mutex.
    unsafe { interrupt::I2C1_IRQ.enable() };
}

pub(crate) fn end_abandoned_reads() {
    with(&EDID, Block::end_abandoned_read);
    with(&CONTROLS, Block::end_abandoned_read);
}

/// DDC1 has pins of its own on the same wires.
struct Ddc1Pins {
    sda: OutputOpenDrain<'static>,
    scl: Input<'static>,
    vsync: Input<'static>,
}

/// Takes both I²C blocks and GPIO 0 to 3, and these pins for DDC1.
pub fn start(
    monitor: &'static Description,
    sda: Peri<'static, PIN_4>,
    scl: Peri<'static, PIN_5>,
    vsync: Peri<'static, impl Pin>,
) {
    let pins = Ddc1Pins {
        sda: OutputOpenDrain::new(sda, Level::High),
        scl: Input::new(scl, Pull::None),
        vsync: Input::new(vsync, Pull::None),
    };
    for pin in I2C_PINS {
        pac::IO_BANK0
            .gpio(pin)
            .ctrl()
            .write(|w| w.set_funcsel(I2C_FUNCTION));
        // The rest stays as it resets: an input with a Schmitt trigger, and 4 mA of drive.
        pac::PADS_BANK0.gpio(pin).modify(|w| w.set_pde(false));
    }
    let edid = Block::start(pac::I2C0, EDID_ADDRESS, EdidResponder::new(monitor.edid()));
    let controls = Block::start(pac::I2C1, CI_ADDRESS, monitor.controls());
    critical_section::with(|token| {
        EDID.replace(token, Some(edid));
        CONTROLS.replace(token, Some(controls));
    });
    #[allow(unsafe_code)]
    // SAFETY: this is not inside a critical section, and the handlers share only what has a mutex.
    unsafe {
        interrupt::I2C0_IRQ.enable();
        interrupt::I2C1_IRQ.enable();
    }
    interrupt::SWI_IRQ_0.set_priority(Priority::P3);
    if let Ok(task) = ddc1(pins) {
        DDC1.start(interrupt::SWI_IRQ_0).spawn(task);
    }
}

/// Clocks the EDID out on VSYNC, until a host has shown that it speaks DDC2B.
#[embassy_executor::task]
async fn ddc1(mut pins: Ddc1Pins) {
    while with(&EDID, |block| block.responder.protocol()) != Some(Protocol::Ddc2bLocked) {
        match select(pins.vsync.wait_for_rising_edge(), pins.scl.wait_for_low()).await {
            Either::First(()) => {
                let level = with(&EDID, |block| block.responder.vsync(PinState::High));
                let Ok(()) = pins.sda.set_state(level.unwrap_or(PinState::High));
            }
            Either::Second(()) => {
                pins.sda.set_high();
                with(&EDID, |block| block.responder.scl_fell());
                pins.scl.wait_for_high().await;
            }
        }
    }
    pins.sda.set_high();
}

#[interrupt]
fn I2C0_IRQ() {
    with(&EDID, Block::serve);
}

#[interrupt]
fn I2C1_IRQ() {
    with(&CONTROLS, Block::serve);
    // Only this block hears a host that speaks DDC/CI, and that ends DDC1 too. Once it has ended, the
    // responder must not be told again, since it may be in the middle of a read.
    with(&EDID, |block| {
        if block.responder.protocol() != Protocol::Ddc2bLocked {
            block.responder.start(CI_ADDRESS);
        }
    });
}

#[allow(unsafe_code)]
#[interrupt]
unsafe fn SWI_IRQ_0() {
    // SAFETY: this is the interrupt that the executor was started with.
    unsafe { DDC1.on_interrupt() }
}
