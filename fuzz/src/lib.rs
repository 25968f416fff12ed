//! What each fuzz target checks.
//!
//! mtvctl is a program with no library, so its readers are compiled here from their own files, under
//! the module names that they have there. Parts of those files go unused, hence the `allow`s.

// mtvctl's macros for output, which here check each line in place of printing it.
macro_rules! say {
    ($($arg:tt)*) => { $crate::assert_printable(&format!($($arg)*)) };
}
macro_rules! warn {
    ($($arg:tt)*) => { say!($($arg)*) };
}

#[allow(dead_code)]
#[path = "../../mtvctl/src/args.rs"]
mod args;
#[allow(dead_code, unused_imports)]
#[path = "../../mtvctl/src/files/mod.rs"]
mod files;
#[allow(dead_code, unused_imports)]
#[path = "../../mtvctl/src/image/mod.rs"]
mod image;
#[allow(dead_code, unused_macros)]
#[path = "../../mtvctl/src/ui.rs"]
mod ui;

pub mod edid;
pub mod firmware;
pub mod host;
mod loopback;
pub mod osd;
pub mod responders;
pub mod vcp;

/// Half a terminal.
const LONGEST_ERROR: usize = 1024;

#[track_caller]
fn assert_printable(text: &str) {
    let acts_on_terminal = |character: char| character.is_control() && character != '\n';
    assert!(!text.contains(acts_on_terminal), "not escaped: {text:?}");
}

/// Puts an error as the user would see it, and checks that it is fit to print.
fn shown<T>(outcome: anyhow::Result<T>) -> Result<T, String> {
    outcome.map_err(|error| {
        let message = ui::describe(&error);
        assert_printable(&message);
        assert!(message.chars().count() <= LONGEST_ERROR, "{message}");
        message
    })
}

/// `data`, if it is text that [`saved_on_windows`] can carry unchanged.
fn plain_text(data: &[u8]) -> Option<&str> {
    let is_plain = |byte: &u8| matches!(byte, b' '..=b'~' | b'\n' | b'\t');
    let text = str::from_utf8(data).ok()?;
    (!data.is_empty() && data.iter().all(is_plain)).then_some(text)
}

/// UTF-16 with a byte-order mark and CRLF.
fn saved_on_windows(text: &str) -> Vec<u8> {
    let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, &byte| sum.wrapping_add(byte))
}
