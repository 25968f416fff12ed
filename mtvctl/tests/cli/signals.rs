//! A signal that ends a command must leave the terminal as it was found.

use crate::support::{Sandbox, repository};
use crate::terminal::Terminal;

#[test]
#[ignore = "needs tmux"]
fn each_command_that_takes_the_terminal_gives_it_back() {
    let menu = std::fs::read(repository("examples/pi/menu.toml")).unwrap();
    for (command, ready) in [
        ("osd show menu.toml --live --sim", "q quits"),
        ("demo --interactive", "q: quit"),
    ] {
        for signal in [
            libc::SIGTERM,
            libc::SIGHUP,
            libc::SIGINT,
            libc::SIGQUIT,
            libc::SIGUSR1,
        ] {
            let sandbox = Sandbox::new();
            sandbox.write("menu.toml", &menu);
            // The outer shell must outlive a child that dies of SIGINT.
            let script =
                format!("trap : INT; ulimit -c 0; sh -c 'echo $$ >pid; exec mtvctl {command}'");
            let terminal = Terminal::start(sandbox, &script);
            terminal.expect(&[ready]);
            let pid = String::from_utf8(terminal.0.read("pid")).unwrap();
            terminal.0.tool(&format!("kill -{signal} {pid}")).succeeds();
            terminal.expect(&[&format!("status {}", 128 + signal), "restored"]);
            assert_eq!(terminal.modes(), "second screen 0, cursor 1, wrap 1\n");
        }
    }
}
