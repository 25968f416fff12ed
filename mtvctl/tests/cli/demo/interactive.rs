//! `mtvctl demo --interactive` in a real terminal.

use std::thread::sleep;
use std::time::Duration;

use crate::support::{Outcome, Sandbox, run};

/// A tmux server of its own, which runs the demo and then says how the terminal was left.
struct Terminal(Sandbox);

impl Terminal {
    fn start() -> Self {
        let terminal = Self(Sandbox::new());
        let script = "old=$(stty -g); \"$0\" demo --interactive; echo status $?; \
                      [ \"$old\" = \"$(stty -g)\" ] && echo restored; read line";
        let window = ["new-session", "-d", "-x", "80", "-y", "24"];
        let command = ["sh", "-c", script, env!("CARGO_BIN_EXE_mtvctl")];
        terminal.tmux(&[&window[..], &command].concat()).succeeds();
        terminal.expect(&["C l a s s i c", "1024x768  48.5 kHz  60 Hz", "q: quit"]);
        terminal
    }

    fn tmux(&self, args: &[&str]) -> Outcome {
        let mut tmux = self.0.program("tmux");
        tmux.args(["-u", "-f", "/dev/null", "-S"])
            .arg(self.0.path("socket"));
        run(tmux.args(args))
    }

    /// Types the keys, and waits for a screen that has each of `phrases`.
    #[track_caller]
    fn answers(&self, keys: &[&str], phrases: &[&str]) {
        self.tmux(&[&["send-keys"], keys].concat()).succeeds();
        self.expect(phrases);
    }

    #[track_caller]
    fn expect(&self, phrases: &[&str]) {
        let mut screen = String::new();
        for _ in 0..600 {
            screen = self.tmux(&["capture-pane", "-p"]).succeeds().to_owned();
            if phrases.iter().all(|phrase| screen.contains(phrase)) {
                return;
            }
            sleep(Duration::from_millis(100));
        }
        panic!("no {phrases:?} in\n{screen}");
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.tmux(&["kill-server"]);
    }
}

#[test]
#[ignore = "needs tmux"]
fn a_user_presses_the_keys_and_changes_the_video_mode() {
    let terminal = Terminal::start();
    let adjust_width = ["Down", "Down", "Enter", "Up", "Right"];
    terminal.answers(&adjust_width, &["MENU Done", " 52 ", "128 191 133"]);
    terminal.answers(&["Escape"], &["MENU Adjust"]);
    terminal.answers(&["+"], &["brightness to 60", "153 191 133"]);

    let faster = ["1024x768@85 from", "Power  On", "153 191 128"];
    terminal.answers(&["v"], &faster);
    terminal.answers(&["v", "v"], &["O u t   o f   r a n g e", "generator"]);
    terminal.answers(&["V", "V", "V"], &["1024x768@60 from", "153 191 133"]);

    terminal.answers(&["d"], &["Power  Standby"]);
    terminal.answers(&["s"], &["Failed: the screen is dark"]);
    terminal.answers(&["d"], &["Power  Suspend"]);
    terminal.answers(&["d"], &["N o   s i g n a l"]);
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
    Terminal::start().answers(&["C-c"], &["status 0", "restored"]);
}
