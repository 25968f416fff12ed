//! Edits, and the differences that they make.

use ddc_edid::Edid;
use ddc_edid::edid::BLOCK_LEN;
use mtv_files::edid::edit::Edits;
use mtv_files::edid::{VideoMode, differences};

use crate::{assert_printable, shown, sum};

/// `data` is an edit on each line, with a letter for its flag, and then a NUL that starts an EDID.
pub fn check(data: &[u8]) {
    let (lines, bytes) = data.split_at(data.iter().position(|&byte| byte == 0).unwrap_or(0));
    let Ok(old) = Edid::new(bytes) else {
        return;
    };
    let mode = |text: &str| shown(text.parse::<VideoMode>()).ok();
    let mut edits = Edits::default();
    for line in String::from_utf8_lossy(lines).lines() {
        match line.split_at_checked(1) {
            Some(("s", text)) => edits.set.extend(shown(text.parse())),
            Some(("a", text)) => edits.add_modes.extend(mode(text)),
            Some(("r", text)) => edits.remove_modes.extend(mode(text)),
            Some(("p", text)) => edits.prefer = mode(text),
            Some(("t", _)) => edits.timings_first = true,
            _ => edits.fix_checksum = true,
        }
    }
    let Ok(edited) = shown(edits.apply(bytes)) else {
        return;
    };
    let new = Edid::new(&edited.bytes).unwrap();
    assert_eq!(sum(&edited.bytes[..BLOCK_LEN]), 0);
    assert!(old.check().is_ok() || edits.fix_checksum);
    assert!(new.check().is_ok() || old.check().is_err());
    assert!(!lines.is_empty() || edited.bytes == bytes);
    let found = differences(old, new);
    assert_eq!(found.is_empty(), edited.bytes == bytes);
    found
        .iter()
        .for_each(|one| assert_printable(&one.to_string()));
    assert_printable(&edited.warnings.concat());
}
