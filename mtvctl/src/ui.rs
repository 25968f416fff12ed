//! Talking to the user.

use std::fmt;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::OnceLock;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use indicatif::{ProgressBar, ProgressStyle};
use mtv_files::printable;

/// Prints a line of the result. Unlike `println!`, it does not panic at a closed pipe, which could
/// stop a flash half way. Like all that is printed here, it has its control characters escaped.
macro_rules! say {
    () => { say!("") };
    ($($arg:tt)*) => { $crate::ui::write_stdout(format_args!($($arg)*)) };
}

/// Prints a line that is not part of the result, on stderr.
macro_rules! note {
    ($($arg:tt)*) => { $crate::ui::write_stderr(format_args!($($arg)*)) };
}

/// Prints a warning on stderr.
macro_rules! warn {
    ($($arg:tt)*) => { note!("warning: {}", format_args!($($arg)*)) };
}

static STDOUT_FAILURE: OnceLock<io::Error> = OnceLock::new();

pub(crate) fn write_stdout(line: fmt::Arguments<'_>) {
    if let Err(error) = writeln!(io::stdout(), "{}", escaped(line)) {
        STDOUT_FAILURE.get_or_init(|| error);
    }
}

pub(crate) fn write_stderr(line: fmt::Arguments<'_>) {
    // There is nowhere left to report that stderr failed.
    let _ = writeln!(io::stderr(), "{}", escaped(line));
}

fn escaped(text: fmt::Arguments<'_>) -> String {
    printable::lines(&text.to_string())
}

/// Prints JSON. `serde_json` leaves the control characters from U+007F up as they are, and they need
/// JSON's own escapes.
pub(crate) fn say_json(json: &str) {
    let mut shown = String::with_capacity(json.len());
    for character in json.chars() {
        match character {
            '\u{7f}'..='\u{9f}' => shown += &format!("\\u{:04x}", u32::from(character)),
            _ => shown.push(character),
        }
    }
    say!("{shown}");
}

/// Whether output has stopped getting through, so that an endless command should end.
pub(crate) fn stdout_is_closed() -> bool {
    STDOUT_FAILURE.get().is_some()
}

/// Fails if output was lost, unless the reader simply had enough, as `head` does.
pub(crate) fn check_stdout() -> Result<()> {
    match STDOUT_FAILURE.get() {
        Some(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            bail!("cannot write to standard output: {error}")
        }
        _ => Ok(()),
    }
}

/// An error and its causes on one line, without a cause that its parent has already quoted.
pub(crate) fn describe(error: &anyhow::Error) -> String {
    let mut line = error.to_string();
    for cause in error.chain().skip(1).map(ToString::to_string) {
        if !line.contains(&cause) {
            line = format!("{line}: {cause}");
        }
    }
    printable::message(&line)
}

/// Our errors give the cause, and then the next step after a semicolon.
pub(crate) fn cause_and_next_step(message: &str) -> (&str, Option<&str>) {
    let parts = message.split_once("; ");
    parts.map_or((message, None), |(cause, next)| (cause, Some(next)))
}

/// Such as "1 page" or "2 pages".
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A path as a shell would take it, for a command that the user may copy.
pub(crate) fn quoted(path: &Path) -> String {
    let text = path.to_string_lossy().into_owned();
    if text.contains(char::is_control) {
        // The `$'…'` form of bash, zsh and POSIX 2024, which has an escape for every byte.
        return format!("$'{}'", text.as_bytes().escape_ascii());
    }
    // Only a NUL cannot be quoted, and no path has one.
    shlex::try_quote(&text).map_or_else(|_| text.clone(), Into::into)
}

/// Asks whether to go ahead with `action`, such as "overwrite the EDID on /dev/i2c-3".
pub(crate) fn ask(action: &str) -> Result<()> {
    if !io::stdin().is_terminal() {
        bail!("refusing to {action} without a terminal to ask on; pass --yes to go ahead");
    }
    let answer = answer_to(&format!(
        "About to {}. Go ahead? [y/N]",
        printable::line(action)
    ))?;
    if !matches!(
        answer.unwrap_or_default().to_lowercase().as_str(),
        "y" | "yes"
    ) {
        bail!("cancelled; nothing was written");
    }
    Ok(())
}

/// The next line of standard input without its spaces at each end, or `None` if there is no more.
pub(crate) fn answer_to(question: &str) -> Result<Option<String>> {
    write!(io::stderr(), "{question} ")?;
    let mut answer = String::new();
    let length = io::stdin()
        .read_line(&mut answer)
        .context("cannot read the answer")?;
    if length == 0 || !io::stdin().is_terminal() {
        // No Enter has ended the question's line.
        note!("{}", answer.trim());
    }
    Ok((length > 0).then(|| answer.trim().to_owned()))
}

/// A bar on stderr for work on `bytes` bytes. It draws nothing unless stderr is a terminal.
pub(crate) fn progress_bar(label: &'static str, bytes: u64) -> ProgressBar {
    bar(
        bytes,
        "{msg:12} [{bar:40}] {binary_bytes}/{binary_total_bytes}",
    )
    .with_message(label)
}

/// The same for work in steps, with a clock that runs during a long one.
pub(crate) fn step_bar() -> ProgressBar {
    let bar = bar(0, "{msg:12} [{bar:40}] {elapsed}");
    bar.enable_steady_tick(Duration::from_millis(200));
    bar
}

fn bar(length: u64, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the template is a valid constant");
    ProgressBar::new(length).with_style(style.progress_chars("=> "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_an_error_quotes_is_escaped_and_shortened() {
        let quoting = |word: &str| describe(&anyhow::anyhow!("line 1: `{word}` is unknown"));
        assert_eq!(quoting("é\x1b[2J"), r"line 1: `é\u{1b}[2J` is unknown");
        let long = quoting(&"é".repeat(100_000));
        assert_eq!(long.chars().count(), 1001);
        assert!(long.starts_with("line 1: `é") && long.ends_with("é` is unknown"));
    }

    #[test]
    fn a_cause_is_not_said_twice() {
        let error = anyhow::anyhow!("no acknowledge")
            .context("bus error: no acknowledge")
            .context("cannot read");
        assert_eq!(describe(&error), "cannot read: bus error: no acknowledge");
    }
}
