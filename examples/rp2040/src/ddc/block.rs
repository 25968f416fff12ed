//! One of the RP2040's I²C blocks, as a target.

use ddc_edid::monitor::Responder;
use embassy_rp::pac;
use embassy_time::{Duration, Instant};

/// I²C asks that SDA be held for 300 ns after SCL falls, which is 38 cycles at 125 MHz. The block
/// resets to 1, and as a target it ignores anything under 8.
const SDA_HOLD_CYCLES: u16 = 40;
/// A host that has not asked for the next byte by then has gone, as in SMBus.
const READ_TIMEOUT: Duration = Duration::from_millis(25);

/// An I²C block, which has one address, and the responder behind it.
///
/// The HAL's driver is not used. It loads 16 bytes ahead, and when a host stops a read early it can
/// clear a request that it has not served, which leaves SCL held low.
pub(super) struct Block<R> {
    registers: pac::i2c::I2c,
    address: u8,
    pub(super) responder: R,
    /// When it last gave a byte, if a read is under way.
    reading: Option<Instant>,
}

impl<R: Responder> Block<R> {
    pub(super) fn start(registers: pac::i2c::I2c, address: u8, responder: R) -> Self {
        let mut block = Self {
            registers,
            address,
            responder,
            reading: None,
        };
        block.restart();
        block
    }

    /// A host gives up on a clock that a flash erase holds, some after only 2.2 ms. The byte that
    /// comes too late then stays on SDA, and with a first bit of 0 it holds the bus for good.
    pub(super) fn end_abandoned_read(&mut self) {
        if self
            .reading
            .is_some_and(|last| last.elapsed() > READ_TIMEOUT)
        {
            self.restart();
        }
    }

    /// A reset lets go of both wires at once, where disabling the block waits for the host.
    fn restart(&mut self) {
        let mut block = pac::resets::regs::Peripherals(0);
        block.set_i2c0(self.registers == pac::I2C0);
        block.set_i2c1(self.registers == pac::I2C1);
        pac::RESETS.reset().modify(|w| w.0 |= block.0);
        pac::RESETS.reset().modify(|w| w.0 &= !block.0);
        while pac::RESETS.reset_done().read().0 & block.0 == 0 {}
        self.reading = None;
        self.enable();
    }

    fn enable(&mut self) {
        self.registers
            .ic_sda_hold()
            .modify(|w| w.set_ic_sda_tx_hold(SDA_HOLD_CYCLES));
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
    pub(super) fn serve(&mut self) {
        let events = self.registers.ic_raw_intr_stat().read();
        while self.registers.ic_status().read().rfne() {
            let received = self.registers.ic_data_cmd().read();
            if received.first_data_byte() {
                self.responder.start(self.address);
            }
            self.responder.write(received.dat());
            self.reading = None;
        }
        if events.rx_done() {
            self.registers.ic_clr_rx_done().read();
            self.reading = None;
        }
        if events.tx_abrt() {
            self.registers.ic_clr_tx_abrt().read();
        }
        // The block holds SCL low for each byte, so none is ever left over.
        if events.rd_req() {
            if self.reading.replace(Instant::now()).is_none() {
                self.responder.start(self.address);
            }
            self.registers.ic_clr_rd_req().read();
            let byte = self.responder.read();
            self.registers.ic_data_cmd().write(|w| w.set_dat(byte));
        }
    }
}
