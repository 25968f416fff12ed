//! A scratch home for each test, and checks on what a run printed.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};

use tempfile::TempDir;

/// A working folder with its own state folder and sysfs, so that a run sees nothing of the machine.
pub(crate) struct Sandbox(TempDir);

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    #[track_caller]
    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// `program`, set to run in the sandbox with no terminal and with `mtvctl` on its path.
    pub(crate) fn program(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let ours = Path::new(env!("CARGO_BIN_EXE_mtvctl")).with_file_name("");
        let path = std::env::var_os("PATH").unwrap_or_default();
        let path = std::env::join_paths([ours].into_iter().chain(std::env::split_paths(&path)));
        let mut command = Command::new(program);
        command
            .current_dir(self.0.path())
            .env("PATH", path.unwrap())
            .env("HOME", self.0.path())
            .env("XDG_STATE_HOME", self.path("state"))
            .env("MTVCTL_SYSFS", self.path("sys"))
            .stdin(Stdio::null());
        command
    }

    /// `mtvctl` with the words of `line`. Add an argument that holds a space with `arg`.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = self.program(env!("CARGO_BIN_EXE_mtvctl"));
        command.args(line.split_whitespace());
        command
    }

    pub(crate) fn mtvctl(&self, line: &str) -> Outcome {
        run(&mut self.command(line))
    }

    /// The same, with `input` on its standard input.
    pub(crate) fn piped(&self, input: impl AsRef<[u8]>, line: &str) -> Outcome {
        self.write("stdin", input);
        run(self
            .command(line)
            .stdin(fs::File::open(self.path("stdin")).unwrap()))
    }

    /// Runs an outside tool, which must be installed.
    #[track_caller]
    pub(crate) fn tool(&self, line: &str) -> Outcome {
        let mut words = line.split_whitespace();
        run(self.program(words.next().unwrap()).args(words))
    }
}

#[track_caller]
pub(crate) fn run(command: &mut Command) -> Outcome {
    let output = match command.output() {
        Ok(output) => output,
        Err(error) => panic!("cannot run {:?}: {error}", command.get_program()),
    };
    Outcome::new(output.status, &output.stdout, &output.stderr)
}

/// The file `name` in the repository.
pub(crate) fn repository(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name)
}

/// The file `name` in the outside test data.
#[track_caller]
pub(crate) fn test_data(name: &str) -> PathBuf {
    let folder = std::env::var_os("MTV_TEST_DATA").expect("MTV_TEST_DATA names the test data");
    fs::canonicalize(PathBuf::from(folder).join(name)).expect("the test data is there")
}

#[derive(Debug)]
#[must_use = "check it with `succeeds` or `fails_with`"]
pub(crate) struct Outcome {
    pub(crate) status: ExitStatus,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Outcome {
    pub(crate) fn new(status: ExitStatus, stdout: &[u8], stderr: &[u8]) -> Self {
        Self {
            status,
            stdout: String::from_utf8_lossy(stdout).into_owned(),
            stderr: String::from_utf8_lossy(stderr).into_owned(),
        }
    }

    /// Checks for exit status 0, and returns stdout.
    #[track_caller]
    pub(crate) fn succeeds(&self) -> &str {
        assert!(self.status.success(), "{self:#?}");
        &self.stdout
    }

    /// Checks for an orderly failure whose message has each of `phrases`.
    #[track_caller]
    pub(crate) fn fails_with(&self, phrases: &[&str]) {
        assert!(matches!(self.status.code(), Some(1 | 2)), "{self:#?}");
        for phrase in phrases {
            assert!(self.stderr.contains(phrase), "no {phrase:?} in {self:#?}");
        }
    }
}
