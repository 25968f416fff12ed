//! `mtvctl demo --interactive` in a real terminal.

use crate::support::Sandbox;
use crate::terminal::Terminal;

fn start() -> Terminal {
    let terminal = Terminal::start(Sandbox::new(), "mtvctl demo --interactive");
    terminal.expect(&["C l a s s i c", "1024x768  48.5 kHz  60 Hz", "q: quit"]);
    terminal
}

#[test]
#[ignore = "needs tmux"]
fn a_user_presses_the_keys_and_changes_the_video_mode() {
    let terminal = start();
    let adjust_width = ["Down", "Down", "Enter", "Up", "Right"];
    terminal.answers(&adjust_width, &["MENU Done", " 52 ", "128 191 133"]);
    terminal.answers(&["Escape"], &["MENU Adjust"]);
    terminal.answers(&["+"], &["brightness to 60", "153 191 133"]);

    let faster = ["1024x768@85 from", "Power  On", "153 191 128"];
    terminal.answers(&["v"], &faster);
    terminal.answers(&["v", "v"], &["Input  out of range", "Power  Standby"]);
    terminal.answers(&["V", "V", "V"], &["1024x768@60 from", "153 191 133"]);

    terminal.answers(&["d"], &["Power  Standby"]);
    terminal.answers(&["d"], &["Power  Suspend"]);
    terminal.answers(&["d"], &["N o   s i g n a l", "generator"]);
    terminal.answers(&["s"], &["Saved demo-out/osd.png"]);
    assert_eq!(
        super::pixels(&terminal.0.read("demo-out/osd.png")).len(),
        480
    );
    terminal.answers(&["q"], &["rules: 0", "status 0", "restored"]);
}

#[test]
#[ignore = "needs tmux"]
fn ctrl_c_gives_the_terminal_back() {
    start().answers(&["C-c"], &["status 0", "restored"]);
}
