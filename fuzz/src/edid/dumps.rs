//! Bytes as the usual tools print them.

pub(super) const FORMS: [fn(&[u8]) -> String; 6] =
    [xrandr, c_array, hexdump, od, od_decimal, od_octal_longs];

fn xrandr(bytes: &[u8]) -> String {
    let rows: Vec<_> = bytes.chunks(16).map(hex::encode).collect();
    let rows = rows.join("\n\t\t");
    format!("VGA-1 connected\n\tEDID:\n\t\t{rows}\n\tBrightness: 50\n")
}

fn c_array(bytes: &[u8]) -> String {
    let list: String = bytes.iter().map(|byte| format!("{byte:#x}, ")).collect();
    format!("const uint8_t edid[{}] = {{ {list} }};", bytes.len())
}

fn hexdump(bytes: &[u8]) -> String {
    let row = |row: &[u8]| {
        let shown = |&byte| match byte {
            b' '..=b'~' => char::from(byte),
            _ => '.',
        };
        let text: String = row.iter().map(shown).collect();
        words(row, |[byte]| format!(" {byte:02x}")) + &format!("  |{text}|")
    };
    table(bytes, |at| format!("{at:08x}"), row)
}

fn od(bytes: &[u8]) -> String {
    let word = |word| format!(" {:06o}", u16::from_le_bytes(word));
    table(bytes, |at| format!("{at:07o}"), |row| words(row, word))
}

fn od_decimal(bytes: &[u8]) -> String {
    let word = |word| format!(" {:5}", u16::from_le_bytes(word));
    table(bytes, |at| format!("{at:07o}"), |row| words(row, word))
}

fn od_octal_longs(bytes: &[u8]) -> String {
    let word = |word| format!(" {:011o}", u32::from_le_bytes(word));
    table(bytes, |at| format!("{at:07}"), |row| words(row, word))
}

fn words<const N: usize>(row: &[u8], word: impl Fn([u8; N]) -> String) -> String {
    row.as_chunks().0.iter().copied().map(word).collect()
}

/// Rows of 16 bytes, with one `*` for each run of repeats.
fn table(bytes: &[u8], offset: fn(usize) -> String, words: impl Fn(&[u8]) -> String) -> String {
    let (mut text, mut previous) = (String::new(), None);
    for (index, row) in bytes.chunks(16).enumerate() {
        if previous.replace(row) != Some(row) {
            text += &format!("{}{}\n", offset(index * 16), words(row));
        } else if !text.ends_with("*\n") {
            text += "*\n";
        }
    }
    text + &offset(bytes.len())
}
