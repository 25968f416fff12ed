//! The async drivers on embassy: shows the video mode that the MTV003 measures on the MTV121.
//!
//! It is built in CI, and has not been run.

#![no_std]
#![no_main]

use core::time::Duration;

use embassy_executor::Spawner;
use embassy_rp::gpio::{Level, Output, OutputOpenDrain};
use embassy_rp::peripherals::DMA_CH0;
use embassy_rp::spi::{Config, Spi};
use embassy_rp::{bind_interrupts, dma};
use embassy_time::{Delay, Instant};
use embedded_hal_bus::spi::ExclusiveDevice;
use mtv003::Mtv003Async;
use mtv121::{Color, Field, Mtv121Async, Position, Screen, Style};
use panic_halt as _;

bind_interrupts!(struct Interrupts {
    DMA_IRQ_0 => dma::InterruptHandler<DMA_CH0>;
});

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let board = embassy_rp::init(Default::default());
    let mut sync = Mtv003Async::new_pins(
        Output::new(board.PIN_10, Level::High),
        Output::new(board.PIN_11, Level::Low),
        OutputOpenDrain::new(board.PIN_12, Level::High),
        Delay,
    );
    // The default clock is 1 MHz, which is the MTV121's limit.
    let spi = Spi::new_txonly(
        board.SPI0,
        board.PIN_18,
        board.PIN_19,
        board.DMA_CH0,
        Interrupts,
        Config::default(),
    );
    let Ok(device) = ExclusiveDevice::new(spi, Output::new(board.PIN_17, Level::High), Delay);
    let mut osd = Mtv121Async::new_spi(device).buffered();

    sync.init().await.unwrap();
    let mut screen = Screen::new();
    loop {
        let mut clock = || Instant::now().as_micros();
        let found = sync.measure(&mut clock, Duration::from_millis(250)).await;
        let mut line = screen.writer(
            Field::new(Position::at::<1, 1>(), 20),
            Style::new(Color::White),
        );
        match found.ok().and_then(|signal| signal.mode()) {
            Some(mode) => write!(line, "{mode}").unwrap(),
            None => write!(line, "No standard mode").unwrap(),
        }
        osd.show(&screen).await.unwrap();
    }
}
