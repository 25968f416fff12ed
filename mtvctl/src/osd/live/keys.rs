//! The menu's keys, from the terminal and from buttons.

use std::io::{self, IsTerminal};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result};
use crossterm::event::{self, Event, KeyCode, KeyModifiers};
use monitor_firmware::{Keypad, Keys};
use mtv_files::osd::Key;

use super::Shared;
use super::timed::TimedPanel;
use crate::raw_terminal::{RawTerminal, Takeover};
use crate::session::{self, GpioLines, PinMode};

const BUTTON_POLL: Duration = Duration::from_millis(5);

/// `None` if there is no terminal, or this is a job in its background.
pub(super) fn take_terminal() -> Option<RawTerminal> {
    if !io::stderr().is_terminal() {
        return None;
    }
    #[cfg(unix)]
    if rustix::termios::tcgetpgrp(io::stderr()).ok()? != rustix::process::getpgrp() {
        return None;
    }
    let raw = RawTerminal::enter(Takeover::KeysOnly).ok()?;
    note!("Arrows, Enter and Esc work the menu; q quits.");
    Some(raw)
}

fn press(panel: &Shared<TimedPanel>, key: Key) {
    panel.give(|panel| panel.press(key));
}

pub(super) fn from_terminal(panel: &Shared<TimedPanel>) -> Result<()> {
    loop {
        let event = event::read().context("cannot read the terminal")?;
        let Some(key) = Event::as_key_event(&event).filter(|key| !key.is_release()) else {
            continue;
        };
        let has_control = key.modifiers.contains(KeyModifiers::CONTROL);
        let key = match key.code {
            KeyCode::Char('c' | 'd') if has_control => return Ok(()),
            KeyCode::Char('q' | 'Q') => return Ok(()),
            KeyCode::Up => Key::Up,
            KeyCode::Down => Key::Down,
            KeyCode::Left | KeyCode::Char('-') => Key::Left,
            KeyCode::Right | KeyCode::Char('+') => Key::Right,
            KeyCode::Enter | KeyCode::Char(' ') => Key::Select,
            KeyCode::Esc | KeyCode::Backspace => Key::Back,
            _ => continue,
        };
        press(panel, key);
    }
}

pub(super) fn button_lines(text: &str) -> Result<GpioLines, String> {
    let lines = session::gpio_lines(text)?;
    match lines.offsets.len() {
        4 => Ok(lines),
        _ => {
            Err("give four lines, for up, down, select and back: gpiochip0:22,25,26,27".to_owned())
        }
    }
}

pub(super) fn from_buttons(lines: &GpioLines, panel: &Shared<TimedPanel>) -> Result<()> {
    let open = |nth: usize| session::open_pin(&lines.chip, lines.offsets[nth], PinMode::PulledUp);
    let mut keypad = Keypad::new(Keys {
        up: open(0)?,
        down: open(1)?,
        menu: open(2)?,
        exit: open(3)?,
    });
    loop {
        thread::sleep(BUTTON_POLL);
        if let Some(button) = keypad.poll(BUTTON_POLL)? {
            press(panel, button.into());
        }
    }
}
