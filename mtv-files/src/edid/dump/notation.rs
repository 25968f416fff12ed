//! Rewriting other ways of printing bytes as pairs of hex digits. Each line keeps its number.

/// The header, as `%x` or Arduino's `print(byte, HEX)` gives it.
const UNPADDED_HEADER: [&str; 8] = ["0", "ff", "ff", "ff", "ff", "ff", "ff", "0"];

/// Gives each lone digit its zero, but only if the header shows that the dump leaves them out. In
/// any other, a lone digit is a typing mistake.
pub(super) fn with_leading_zeros(text: String) -> String {
    let is_gap = |c: char| !c.is_alphanumeric();
    let words = Vec::from_iter(text.split(is_gap).filter(|word| !word.is_empty()));
    let is_header = |start: &[&str]| {
        let is_right = |index: usize| start[index].eq_ignore_ascii_case(UNPADDED_HEADER[index]);
        // With one lone zero it may be a padded header that has lost a digit.
        is_right(0) && is_right(7) && (0..start.len()).filter(|&index| is_right(index)).count() >= 6
    };
    if !words.windows(UNPADDED_HEADER.len()).any(is_header) {
        return text;
    }
    let padded = text.split_inclusive(is_gap).flat_map(|piece| {
        match piece.trim_end_matches(is_gap).as_bytes() {
            [digit] if digit.is_ascii_hexdigit() => ["0", piece],
            _ => ["", piece],
        }
    });
    padded.collect()
}

/// Keeps only the bytes that a Bus Pirate has read. Version 3 logs them as `READ: 0x00 ACK 0xFF`,
/// and version 5 as `RX: 0x00 ACK 0xFF ACK`, eight to a line.
pub(super) fn without_bus_pirate_words(text: String) -> String {
    let is = |word: &str, names: &[&str]| names.iter().any(|name| word.eq_ignore_ascii_case(name));
    let starts_read = |word: &str| is(word, &["READ:", "RX:"]);
    let is_acknowledge = |word: &str| is(word, &["ACK", "NACK"]);
    if !text.split_whitespace().any(is_acknowledge) {
        return text;
    }
    let (mut kept, mut is_reading) = (String::new(), true);
    for line in text.lines() {
        let words = Vec::from_iter(line.split_whitespace());
        // That is another dump's row, whatever its text column spells.
        let is_hex = |word: &&str| word.chars().all(|c| c.is_ascii_hexdigit());
        if words.windows(4).any(|run| run.iter().all(is_hex)) {
            kept.extend([line, "\n"]);
            continue;
        }
        // A line with no acknowledge does not continue a write.
        is_reading |= !words.iter().copied().any(is_acknowledge);
        for word in words {
            if starts_read(word) {
                is_reading = true;
            } else if is(word, &["WRITE:", "TX:"]) || word.to_ascii_uppercase().starts_with("I2C>")
            {
                is_reading = false;
            } else if is_reading && !is_acknowledge(word) {
                kept.extend([word, " "]);
            }
        }
        kept.push('\n');
    }
    kept
}
