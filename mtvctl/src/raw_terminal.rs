//! Putting the terminal in raw mode, and restoring it on every way out.

use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crossterm::{cursor, execute, terminal};

/// What is changed besides the raw mode.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Takeover {
    /// Nothing. Other programs of a pipeline may still print here.
    KeysOnly,
    /// The second screen shows, with no cursor and no wrapping.
    FullScreen,
}

/// What there is to undo.
static TAKEN: Mutex<Option<Takeover>> = Mutex::new(None);

fn taken() -> MutexGuard<'static, Option<Takeover>> {
    TAKEN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The terminal, giving each key at once and with no echo, until this is dropped or a signal ends
/// the program.
pub(crate) struct RawTerminal(());

impl RawTerminal {
    pub(crate) fn enter(takeover: Takeover) -> io::Result<Self> {
        #[cfg(unix)]
        restore_on_signals()?;
        // Made first, so that it is dropped after the lock is, and undoes a half-done change.
        let raw = Self(());
        let mut taken = taken();
        *taken = Some(takeover);
        terminal::enable_raw_mode()?;
        match takeover {
            Takeover::KeysOnly => keep_line_ends()?,
            Takeover::FullScreen => execute!(
                io::stdout(),
                terminal::EnterAlternateScreen,
                terminal::DisableLineWrap,
                cursor::Hide
            )?,
        }
        Ok(raw)
    }
}

impl Drop for RawTerminal {
    fn drop(&mut self) {
        restore(&mut taken());
    }
}

/// Errors are ignored, since a terminal that has gone needs no restoring.
fn restore(taken: &mut Option<Takeover>) {
    _ = terminal::disable_raw_mode();
    if taken.take() == Some(Takeover::FullScreen) {
        _ = execute!(
            io::stdout(),
            cursor::Show,
            terminal::EnableLineWrap,
            terminal::LeaveAlternateScreen
        );
    }
}

fn keep_line_ends() -> io::Result<()> {
    #[cfg(unix)]
    {
        use rustix::termios::{OptionalActions, OutputModes, tcgetattr, tcsetattr};
        let mut modes = tcgetattr(io::stderr())?;
        modes.output_modes |= OutputModes::OPOST;
        tcsetattr(io::stderr(), OptionalActions::Now, &modes)?;
    }
    Ok(())
}

/// The program still dies of the signal, so its parent sees the same status as without this.
#[cfg(unix)]
fn restore_on_signals() -> io::Result<()> {
    use signal_hook::consts::{
        SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU,
    };

    let deadly = [
        SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU,
    ];
    let mut signals = signal_hook::iterator::Signals::new(deadly)?;
    std::thread::spawn(move || {
        for signal in &mut signals {
            // Both locks are held to the end, so that nothing is changed or drawn after the restore.
            let mut taken = taken();
            let _stdout = (*taken == Some(Takeover::FullScreen)).then(|| io::stdout().lock());
            restore(&mut taken);
            _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    Ok(())
}
