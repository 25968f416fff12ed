//! What each fuzz target checks.

pub mod capture;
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
fn shown<T>(outcome: Result<T, mtvctl::Error>) -> Result<T, String> {
    outcome.map_err(|error| {
        let message = error.to_string();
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
