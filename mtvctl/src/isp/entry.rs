//! A guess at whether firmware can enter ISP.
//!
//! From every address, this follows the 8051's data moves for as long as it knows them, and looks
//! for 0x93 going to ISPEN. It cannot tell whether that code is ever reached, and it misses values
//! that are computed or come from a table.

use isp_client::ERASED;

use crate::image::Image;

const ISPEN: [u8; 2] = [0x0F, 0x0C];
const ENABLE: u8 = 0x93;

/// Direct addresses. R0 to R7 are 0 to 7.
const DPL: u8 = 0x82;
const DPH: u8 = 0x83;
const ACC: u8 = 0xE0;

const MOST_INSTRUCTIONS: usize = 32;

const MAY_BE_THE_LAST: &str = "this flash may be the last without a parallel programmer";

/// Warns if a chip that holds `target`, made from `image`, may never reach ISP again.
pub(super) fn warn_if_locked_out(image: &Image, target: &[u8]) {
    let Some((lowest, _)) = image.bytes().next() else {
        return;
    };
    if target[0] == ERASED {
        warn!(
            "the new firmware has nothing at address 0, where the chip starts, so it may not run"
        );
    }
    if !can_enter_isp(target) {
        warn!(
            "no ISP entry was found in the new firmware (no sign of 0x93 going to ISPEN), so \
             {MAY_BE_THE_LAST}. This is a guess from code patterns"
        );
    } else if lowest == 0 && !can_enter_isp(&image.over(&[])) {
        warn!(
            "the file replaces the reset vector, but the only sign of a way into ISP is in old \
             bytes that it leaves. If the new code never reaches them, {MAY_BE_THE_LAST}"
        );
    }
}

fn can_enter_isp(flash: &[u8]) -> bool {
    let near_enable = |&start: &usize| {
        let reach = flash[start..].iter().take(3 * MOST_INSTRUCTIONS);
        reach.into_iter().any(|&byte| byte == ENABLE)
    };
    (0..flash.len())
        .filter(near_enable)
        .any(|start| enables_isp(&flash[start..]))
}

/// The values known to be at each direct address.
struct Known([Option<u8>; 256]);

impl Known {
    fn get(&self, address: u8) -> Option<u8> {
        self.0[usize::from(address)]
    }

    fn set(&mut self, address: u8, value: Option<u8>) {
        self.0[usize::from(address)] = value;
    }

    fn increment(&mut self, address: u8) {
        self.set(address, self.get(address).map(|v| v.wrapping_add(1)));
    }

    fn holds(&self, value: u8) -> bool {
        self.0.contains(&Some(value))
    }
}

fn enables_isp(mut code: &[u8]) -> bool {
    let mut known = Known([None; 256]);
    for _ in 0..MOST_INSTRUCTIONS {
        let enabling = known.get(ACC) == Some(ENABLE);
        match *code {
            // movx @dptr, a
            [0xF0, ..] if enabling && [known.get(DPH), known.get(DPL)] == ISPEN.map(Some) => {
                return true;
            }
            // movx @r0, a and movx @r1, a, whose high address byte is set elsewhere
            [op @ (0xF2 | 0xF3), ..] if enabling && known.get(op & 1) == Some(ISPEN[1]) => {
                return true;
            }
            // lcall, ljmp, acall and ajmp: a routine that writes a register may get both values
            [op, ..] if matches!(op, 0x12 | 0x02) || op & 0x0F == 0x01 => {
                return known.holds(ENABLE) && known.holds(ISPEN[1]);
            }
            _ => {}
        }
        let Some(length) = follow(code, &mut known) else {
            break;
        };
        code = &code[length..];
    }
    false
}

/// Applies the instruction at the start of `code`, and returns its length if it is one we know.
fn follow(code: &[u8], known: &mut Known) -> Option<usize> {
    let (to, value, length) = match *code {
        [0x74, value, ..] => (ACC, Some(value), 2),
        [0x75, to, value, ..] => (to, Some(value), 3),
        [op @ 0x78..=0x7F, value, ..] => (op & 7, Some(value), 2),
        [0x85, from, to, ..] => (to, known.get(from), 3),
        [op @ 0x88..=0x8F, to, ..] => (to, known.get(op & 7), 2),
        [0xE4, ..] => (ACC, Some(0), 1),
        [0xE5, from, ..] => (ACC, known.get(from), 2),
        [op @ 0xE8..=0xEF, ..] => (ACC, known.get(op & 7), 1),
        [0xF5, to, ..] => (to, known.get(ACC), 2),
        [op @ 0xF8..=0xFF, ..] => (op & 7, known.get(ACC), 1),
        // orl and anl of a direct address with a constant
        [0x43 | 0x53, to, _, ..] => (to, None, 3),
        // mov dptr, #constant
        [0x90, high, low, ..] => {
            known.set(DPH, Some(high));
            (DPL, Some(low), 3)
        }
        // inc dptr, inc r0 and inc r1
        [op @ (0xA3 | 0x08 | 0x09), ..] => {
            known.increment(if op == 0xA3 { DPL } else { op & 1 });
            return Some(1);
        }
        // nop, and movx to anywhere else
        [0x00 | 0xF0 | 0xF2 | 0xF3, ..] => return Some(1),
        // push, and clr and setb of a bit
        [0xC0 | 0xC2 | 0xD2, _, ..] => return Some(2),
        _ => return None,
    };
    known.set(to, value);
    Some(length)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn guess(code: &str) -> bool {
        let code = hex::decode(code.replace(' ', "")).unwrap();
        can_enter_isp(&[&[0x22; 9][..], &code].concat())
    }

    #[test]
    fn the_usual_ways_of_writing_ispen_are_found() {
        for code in [
            "900f0c 7493 f0",
            "7493 c2af 900f0c f0",
            "900f0b 747c f0 a3 7493 f0",
            "75830f 75820c 7f93 ef f0",
            "780c 7493 f2",
            "790b 747c f3 09 7493 f3",
            "7d93 7f0c 121234",
            "750893 75820c 021234",
        ] {
            assert!(guess(code), "{code}");
        }
    }

    #[test]
    fn another_value_or_another_register_is_no_sign() {
        for code in [
            "",
            "900f0c 7493",
            "900f0c 7492 f0 7493",
            "900f0b 7493 f0",
            "900e0c 7493 f0",
            "900f0c 7493 e4 f0",
            "900f0c 22 7493 f0",
            "780c 7493 f3",
            "7d93 7f0b 121234",
        ] {
            assert!(!guess(code), "{code}");
        }
    }
}
