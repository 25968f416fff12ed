//! A program running on the fake kernel.

use std::fs::{self, File};
use std::io::{self, BufReader, ErrorKind};
use std::os::unix::net::UnixListener;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::sync::LazyLock;
use std::thread;
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::call::{Call, Socket};
use super::{Kernel, protocol};
use crate::support::{Outcome, run};

/// Only so that a hung program fails its test.
const TIMEOUT: Duration = Duration::from_secs(120);
const POLL: Duration = Duration::from_millis(1);

/// Built here because Cargo cannot make a test depend on a `cdylib`.
static PRELOAD: LazyLock<PathBuf> = LazyLock::new(|| {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/fake_kernel/preload.rs");
    let scratch = TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let built = scratch.path().join("preload.so");
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.args(["--edition=2024", "--crate-type=cdylib", "-o"]);
    run(rustc.arg(&built).arg(source)).succeeds();
    // Renamed into place, since another test process may be loading the last build.
    let library = Path::new(env!("CARGO_TARGET_TMPDIR")).join("preload.so");
    fs::rename(built, &library).unwrap();
    library
});

pub(crate) struct Process<'k, 's> {
    kernel: &'k mut Kernel<'s>,
    child: Child,
    scratch: TempDir,
    listener: UnixListener,
    caller: Option<Socket>,
    last_answer: Instant,
    /// The same moment on the program's virtual clock.
    virtual_last_answer: Duration,
}

impl<'k, 's> Process<'k, 's> {
    pub(super) fn start(kernel: &'k mut Kernel<'s>, mut command: Command) -> Self {
        let scratch = TempDir::new().unwrap();
        let file = |name| scratch.path().join(name);
        let listener = UnixListener::bind(file("socket")).unwrap();
        listener.set_nonblocking(true).unwrap();
        // LD_PRELOAD cannot hold a path with a space, which a checkout's may have.
        std::os::unix::fs::symlink(&*PRELOAD, file("preload.so")).unwrap();
        let child = command
            .env("LD_PRELOAD", file("preload.so"))
            .env(protocol::SOCKET_VARIABLE, file("socket"))
            .stdout(File::create(file("stdout")).unwrap())
            .stderr(File::create(file("stderr")).unwrap())
            .spawn()
            .unwrap_or_else(|error| panic!("cannot run {:?}: {error}", command.get_program()));
        Self {
            kernel,
            child,
            scratch,
            listener,
            caller: None,
            last_answer: Instant::now(),
            virtual_last_answer: Duration::ZERO,
        }
    }

    /// Answers calls until `done`, which is asked between any two, or until the program ends.
    /// Returns whether it is still running.
    pub(crate) fn run_until(&mut self, mut done: impl FnMut(&Self) -> bool) -> bool {
        let deadline = Instant::now() + TIMEOUT;
        while !done(self) {
            assert!(Instant::now() < deadline, "hung: {}", self.printed());
            if !self.answer_one() && self.child.try_wait().unwrap().is_some() {
                return false;
            }
        }
        true
    }

    /// Everything on stdout and then on stderr so far.
    pub(crate) fn printed(&self) -> String {
        String::from_utf8_lossy(&[self.output("stdout"), self.output("stderr")].concat())
            .into_owned()
    }

    pub(crate) fn ioctls(&self) -> usize {
        self.kernel.ioctls
    }

    /// Sends a signal by name, such as `"INT"` or `"KILL"`.
    pub(crate) fn signal(&self, name: &str) {
        let script = format!("kill -{name} {}", self.child.id());
        run(Command::new("sh").args(["-c", &script])).succeeds();
    }

    pub(crate) fn wait(mut self) -> Outcome {
        self.run_until(|_| false);
        let status = self.child.wait().unwrap();
        Outcome::new(status, &self.output("stdout"), &self.output("stderr"))
    }

    fn output(&self, name: &str) -> Vec<u8> {
        fs::read(self.scratch.path().join(name)).unwrap()
    }

    /// Waits a moment for a call, and says whether there was one.
    fn answer_one(&mut self) -> bool {
        let Some(mut caller) = self.caller.take().or_else(|| self.accept()) else {
            thread::sleep(POLL);
            return false;
        };
        let answered = self.answer(&mut caller);
        let quiet = |error: &io::Error| {
            matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
        };
        // Any other error means that the program has ended or was killed.
        if answered.as_ref().err().is_none_or(quiet) {
            self.caller = Some(caller);
        }
        answered.is_ok()
    }

    fn accept(&self) -> Option<Socket> {
        let (socket, _) = self.listener.accept().ok()?;
        socket.set_read_timeout(Some(POLL)).unwrap();
        Some(BufReader::new(socket))
    }

    fn answer(&mut self, caller: &mut Socket) -> io::Result<()> {
        let mut call = Call::receive(caller)?;
        let called = Instant::now();
        self.kernel.sim.advance(match call.clock {
            Some(now) => now.saturating_sub(self.virtual_last_answer),
            None => called - self.last_answer,
        });
        let bus_start = self.kernel.sim.now();
        let result = self.kernel.answer(&mut call)?;
        let bus_time = self.kernel.sim.now() - bus_start;
        self.virtual_last_answer = call.clock.unwrap_or_default() + bus_time;
        // Real time spent answering counts too, beyond the call's own bus time. Otherwise the chips
        // would fall behind a program that times them with a real clock.
        self.last_answer = Instant::now().min(called + bus_time);
        call.finish(result, bus_time)
    }
}

impl Drop for Process<'_, '_> {
    fn drop(&mut self) {
        // Both fail harmlessly if it has already been waited for.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
