//! Serves DDC from interrupts: DDC2B and DDC/CI on the two I²C blocks, and DDC1 on three pins.

use core::cell::RefCell;

use critical_section::Mutex;
use ddc_edid::monitor::{CiResponder, EdidResponder, Protocol, Responder};
use ddc_edid::{CI_ADDRESS, EDID_ADDRESS};
use embassy_executor::InterruptExecutor;
use embassy_futures::select::{Either, select};
use embassy_rp::gpio::{Input, OutputOpenDrain};
use embassy_rp::interrupt::{InterruptExt, Priority};
use embassy_rp::{interrupt, pac};
use embedded_hal::digital::{OutputPin, PinState};
use monitor_firmware::ControlTable;

use crate::MONITOR;

type Shared<R> = Mutex<RefCell<Block<R>>>;

static EDID: Shared<EdidResponder<&[u8; 128]>> =
    Block::shared(pac::I2C0, EDID_ADDRESS, EdidResponder::new(MONITOR.edid()));
static CONTROLS: Shared<CiResponder<'static, ControlTable>> =
    Block::shared(pac::I2C1, CI_ADDRESS, MONITOR.controls());
static DDC1: InterruptExecutor = InterruptExecutor::new();

/// SDA and SCL of the first block, and then of the second.
const I2C_PINS: [usize; 4] = [0, 1, 2, 3];
const I2C_FUNCTION: u8 = 3;

/// An I²C block, which has one address, and the responder behind it.
///
/// The HAL's driver is not used. It loads 16 bytes ahead, and when a host stops a read early it can
/// clear a request that it has not served, which leaves SCL held low.
struct Block<R> {
    registers: pac::i2c::I2c,
    address: u8,
    responder: R,
    is_reading: bool,
}

impl<R: Responder> Block<R> {
    const fn shared(registers: pac::i2c::I2c, address: u8, responder: R) -> Shared<R> {
        Mutex::new(RefCell::new(Self {
            registers,
            address,
            responder,
            is_reading: false,
        }))
    }

    fn enable(&mut self) {
        self.registers
            .ic_sar()
            .write(|w| w.set_ic_sar(self.address.into()));
        self.registers.ic_con().modify(|w| {
            w.set_master_mode(false);
            w.set_ic_slave_disable(false);
            // A flash erase blocks the handler, so stretch SCL when the FIFO is full.
            w.set_rx_fifo_full_hld_ctrl(true);
        });
        self.registers
            .ic_ack_general_call()
            .write(|w| w.set_ack_gen_call(false));
        self.registers.ic_intr_mask().write(|w| {
            *w = pac::i2c::regs::IcIntrMask(0);
            w.set_m_rx_full(true);
            w.set_m_rd_req(true);
            w.set_m_tx_abrt(true);
            w.set_m_rx_done(true);
        });
        self.registers.ic_enable().write(|w| w.set_enable(true));
    }

    /// STOPs are ignored: the responders need none, and the FIFO does not show where they were. It
    /// does mark the first byte of each write, so several can wait in it.
    fn serve(&mut self) {
        let events = self.registers.ic_raw_intr_stat().read();
        while self.registers.ic_status().read().rfne() {
            let received = self.registers.ic_data_cmd().read();
            if received.first_data_byte() {
                self.responder.start(self.address);
            }
            self.responder.write(received.dat());
            self.is_reading = false;
        }
        if events.rx_done() {
            self.registers.ic_clr_rx_done().read();
            self.is_reading = false;
        }
        if events.tx_abrt() {
            self.registers.ic_clr_tx_abrt().read();
        }
        // The block holds SCL low for each byte, so none is ever left over.
        if events.rd_req() {
            if !core::mem::replace(&mut self.is_reading, true) {
                self.responder.start(self.address);
            }
            self.registers.ic_clr_rd_req().read();
            let byte = self.responder.read();
            self.registers.ic_data_cmd().write(|w| w.set_dat(byte));
        }
    }
}

fn with<R, T>(shared: &Shared<R>, action: impl FnOnce(&mut Block<R>) -> T) -> T {
    critical_section::with(|token| action(&mut shared.borrow_ref_mut(token)))
}

pub fn with_controls(action: impl FnOnce(&mut CiResponder<'static, ControlTable>)) {
    with(&CONTROLS, |block| action(&mut block.responder));
}

/// DDC1 has pins of its own on the same wires.
pub struct Ddc1Pins {
    pub sda: OutputOpenDrain<'static>,
    pub scl: Input<'static>,
    pub vsync: Input<'static>,
}

/// Takes both I²C blocks, and GPIO 0 to 3.
pub fn start(pins: Ddc1Pins) {
    for pin in I2C_PINS {
        pac::IO_BANK0
            .gpio(pin)
            .ctrl()
            .write(|w| w.set_funcsel(I2C_FUNCTION));
        pac::PADS_BANK0.gpio(pin).write(|w| {
            w.set_ie(true);
            w.set_schmitt(true);
        });
    }
    with(&EDID, Block::enable);
    with(&CONTROLS, Block::enable);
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
    while with(&EDID, |block| block.responder.protocol()) != Protocol::Ddc2bLocked {
        match select(pins.vsync.wait_for_rising_edge(), pins.scl.wait_for_low()).await {
            Either::First(()) => {
                let level = with(&EDID, |block| block.responder.vsync(PinState::High));
                let Ok(()) = pins.sda.set_state(level);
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
}

#[allow(unsafe_code)]
#[interrupt]
unsafe fn SWI_IRQ_0() {
    // SAFETY: this is the interrupt that the executor was started with.
    unsafe { DDC1.on_interrupt() }
}
