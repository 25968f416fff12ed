//! Runs an exported screen file on an MTV121, from six buttons. The README has the pins.

#![no_std]
#![no_main]

mod board;

/// `build.rs` writes this from the screen file, as `mtvctl osd export` would.
mod ui {
    include!(concat!(env!("OUT_DIR"), "/ui.rs"));
}

use core::time::Duration;

use mtv121::ui::Event;
use mtv121::{Mtv121, PwmChannel, Screen};
use panic_halt as _;

use board::Board;

/// Longer than a button bounces, so that each press is read once.
const POLL_TIME: Duration = Duration::from_millis(20);
/// A held button repeats at every third poll, after 20 polls.
const REPEAT_POLLS: core::ops::Range<u8> = 20..23;
/// The chip forgets everything while it has no clock, so it is written afresh every five seconds.
const REFRESH_POLLS: u8 = 250;

const BACKLIGHT: PwmChannel = PwmChannel::Pwm0;
/// A real monitor would load this from its settings.
const FIRST_BRIGHTNESS: i32 = 70;

fn duty(percent: i32) -> u8 {
    (percent.unsigned_abs() * 255 / 100) as u8
}

#[rp2040_hal::entry]
fn main() -> ! {
    let (mut board, spi) = Board::take(POLL_TIME);
    let osd = Mtv121::new_spi(spi).with_pwm(BACKLIGHT, duty(FIRST_BRIGHTNESS));
    let mut osd = osd.buffered();
    let (mut engine, mut screen) = (ui::engine(), Screen::new());
    engine.set_number(ui::value::BRIGHTNESS, FIRST_BRIGHTNESS);

    let (mut held, mut polls_held, mut polls) = (None, 0, 0);
    loop {
        board.wait_for_poll();
        engine.tick(POLL_TIME);

        let key = board.key();
        polls_held = match polls_held + 1 {
            _ if key != held => 0,
            next if next == REPEAT_POLLS.end => REPEAT_POLLS.start,
            next => next,
        };
        held = key;
        let is_press = polls_held == 0 || (polls_held == REPEAT_POLLS.start && board::repeats(key));
        if let Some(key) = key.filter(|_| is_press) {
            for event in engine.press(key) {
                match event {
                    Event::Changed(ui::value::BRIGHTNESS, percent) => {
                        osd = osd.with_pwm(BACKLIGHT, duty(percent));
                    }
                    Event::Pressed(ui::action::QUIT) => board.toggle_led(),
                    _ => {}
                }
            }
        }

        polls = (polls + 1) % REFRESH_POLLS;
        if polls == 0 {
            osd.refresh();
        }
        // An exported design has every glyph, and this SPI port cannot fail.
        _ = engine.draw(&mut screen);
        osd.stage_frame(engine.page().frame);
        _ = osd.show(&screen);
    }
}
