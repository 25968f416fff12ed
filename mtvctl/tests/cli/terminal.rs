//! A real terminal, to type into and read back.

use std::thread::sleep;
use std::time::Duration;

use crate::support::{Outcome, Sandbox, run};

/// A tmux server of its own, which runs a command and then says how the terminal was left.
pub(crate) struct Terminal(pub(crate) Sandbox);

impl Terminal {
    pub(crate) fn start(sandbox: Sandbox, command: &str) -> Self {
        let terminal = Self(sandbox);
        let script = format!(
            "old=$(stty -g); {command}; echo status $?; \
             [ \"$old\" = \"$(stty -g)\" ] && echo restored; read line"
        );
        let window = ["new-session", "-d", "-x", "80", "-y", "24"];
        terminal
            .tmux(&[&window[..], &["sh", "-c", &script]].concat())
            .succeeds();
        terminal
    }

    fn tmux(&self, args: &[&str]) -> Outcome {
        let mut tmux = self.0.program("tmux");
        tmux.args(["-u", "-f", "/dev/null", "-S"])
            .arg(self.0.path("socket"));
        run(tmux.args(args))
    }

    /// What escape sequences have switched on and off.
    #[cfg(unix)]
    pub(crate) fn modes(&self) -> String {
        let format = "second screen #{alternate_on}, cursor #{cursor_flag}, wrap #{wrap_flag}";
        self.tmux(&["display-message", "-p", format])
            .succeeds()
            .to_owned()
    }

    /// Types the keys, and waits for a screen that has each of `phrases`.
    #[track_caller]
    pub(crate) fn answers(&self, keys: &[&str], phrases: &[&str]) {
        self.tmux(&[&["send-keys"], keys].concat()).succeeds();
        self.expect(phrases);
    }

    #[track_caller]
    pub(crate) fn expect(&self, phrases: &[&str]) {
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
