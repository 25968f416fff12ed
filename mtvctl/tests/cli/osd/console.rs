//! `osd console`.

use super::{rows, saved};
use crate::support::Sandbox;

fn console(input: impl AsRef<[u8]>, flags: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let outcome = sandbox.piped(input, &format!("osd console --sim=chips {flags}"));
    assert_eq!((outcome.succeeds(), &*outcome.stderr), ("", ""));
    sandbox
}

#[test]
fn text_wraps_and_scrolls_within_the_picture() {
    let lines: String = (0..20_000).map(|nth| format!("line {nth}\r\n")).collect();
    let input = lines + &"=".repeat(31);
    let shown = rows(&console(&input, ""));
    assert_eq!(
        [&*shown[0], &shown[12], &shown[13], &shown[14]],
        ["line 19987", "line 19999", &"=".repeat(30), "="]
    );
    assert_eq!(
        rows(&console(&input, "--mode 320x240"))[11..14],
        [&"=".repeat(26), "=====", ""]
    );
}

#[test]
fn four_controls_act_and_other_escapes_are_dropped() {
    let input =
        b"gone\x0c50%\r99\n\ta\x07\x1b[2K\x1b]0;title\x07\x1b[?25lb\x1b(Bc\n\xff\xc3\xa9e\xcc\x81!";
    assert_eq!(
        rows(&console(input, ""))[..4],
        ["99%", "        abc", "???!", ""]
    );
}

#[test]
fn the_eight_colours_are_followed() {
    let colours: String = (30..38).map(|code| format!("\x1b[{code}mx")).collect();
    let rest = "\x1b[1;91;44mx\x1b[49mx\x1b[38;5;32mx\x1b[38;2;33;34;35;42mx\x1b[39mx\x1b[mx";
    let attributes = saved(&console(colours + rest, ""), "registers").attributes[0];
    assert_eq!(
        attributes[..14],
        [0, 4, 2, 6, 1, 5, 3, 7, 0x14, 4, 4, 0x24, 0x27, 7]
    );
}
