//! `mtvctl demo --interactive`: the terminal, and keeping the monitor in step with real time.

mod controls;
mod view;

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyModifiers};
use crossterm::terminal;
use monitor_firmware::Key;
use monitor_firmware::sim::Monitor;

use crate::osd::terminal::draw_from_top;
use crate::raw_terminal::{RawTerminal, Takeover};
use controls::{Action, Controls};

const FRAME_TIME: Duration = Duration::from_millis(30);
/// After a longer pause, as when the process was stopped, the monitor does not catch up.
const LONGEST_STEP: Duration = Duration::from_millis(200);

fn draw(lines: &[String]) -> io::Result<()> {
    // A serial line reports no size.
    let rows = terminal::size()
        .ok()
        .map(|(_, rows)| rows)
        .filter(|&rows| rows > 0);
    let mut out = Vec::new();
    draw_from_top(
        &mut out,
        lines.iter().take(rows.map_or(usize::MAX, usize::from)),
    )?;
    io::stdout().write_all(&out)?;
    io::stdout().flush()
}

pub(super) fn run(monitor: &mut Monitor, out: &Path) -> Result<()> {
    ensure!(
        io::stdin().is_terminal() && io::stdout().is_terminal(),
        "--interactive needs a terminal; run it in one, or leave the flag out"
    );
    let mut controls = Controls::new(monitor, out);
    let _terminal =
        RawTerminal::enter(Takeover::FullScreen).context("cannot take over the terminal")?;
    let (mut shown, mut last_step) = (Vec::new(), Instant::now());
    loop {
        let lines = view::lines(&controls);
        if lines != shown {
            draw(&lines)?;
            shown = lines;
        }
        if event::poll(FRAME_TIME)? {
            match event::read()? {
                Event::Key(key) if key.is_release() => {}
                Event::Key(key) if is_quit(key) => return Ok(()),
                Event::Key(key) => action(key.code).into_iter().for_each(|a| controls.act(a)),
                _ => shown.clear(),
            }
        }
        let elapsed = std::mem::replace(&mut last_step, Instant::now()).elapsed();
        controls.run_for(elapsed.min(LONGEST_STEP));
    }
}

fn is_quit(key: KeyEvent) -> bool {
    match key.code {
        KeyCode::Char('c' | 'd') => key.modifiers.contains(KeyModifiers::CONTROL),
        code => matches!(code, KeyCode::Char('q' | 'Q')),
    }
}

fn action(code: KeyCode) -> Option<Action> {
    Some(match code {
        KeyCode::Enter | KeyCode::Char('m' | ' ') => Action::Press(Key::Menu),
        KeyCode::Up | KeyCode::Right => Action::Press(Key::Up),
        KeyCode::Down | KeyCode::Left => Action::Press(Key::Down),
        KeyCode::Esc | KeyCode::Backspace | KeyCode::Char('x') => Action::Press(Key::Exit),
        KeyCode::Char('v') => Action::NextMode,
        KeyCode::Char('V') => Action::PreviousMode,
        KeyCode::Char('d') => Action::NextDpms,
        KeyCode::Char('+' | '=') => Action::HostBrightness(10),
        KeyCode::Char('-') => Action::HostBrightness(-10),
        KeyCode::Char('s') => Action::SavePicture,
        _ => return None,
    })
}
