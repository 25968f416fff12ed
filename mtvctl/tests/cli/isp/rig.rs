//! An MTV312M on a Linux I²C adapter.

use std::cell::Cell;
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::time::Duration;

use chip_models::Sim;
use chip_models::i2c::{I2cBus, I2cController, I2cFault, Quirk};
use chip_models::mtv312m::{Mode, Mtv312m};
use embedded_hal::i2c::ErrorKind;

use super::{ENTRY, assert_same, files_in, patched};
use crate::fake_kernel::Kernel;
use crate::support::{Outcome, Sandbox};

/// Writes [`PATCH`] across two blocks, both of which hold other bytes to keep.
pub(super) const FLASH: &str = "flash patch.bin --offset 0x3fe --yes";
pub(super) const PATCH: &[u8] = b"v1.1";

/// A whole flash that can enter ISP, with no erased byte.
pub(super) fn firmware(seed: usize) -> Vec<u8> {
    let noise: Vec<u8> = (0..0x1_0000).map(|n| ((n + seed) % 251) as u8).collect();
    patched(&noise, 0, &ENTRY)
}

/// What [`FLASH`] makes of `flash`.
pub(super) fn with_patch(flash: &[u8]) -> Vec<u8> {
    patched(flash, 0x3FE, PATCH)
}

/// A chip whose block at 0x200 is erased and half programmed.
pub(super) fn half_written<'a>(sandbox: &'a Sandbox, old: &[u8]) -> Rig<'a> {
    let rig = Rig::new(sandbox, old);
    rig.kill_after(FLASH, 256);
    rig.assert_in_isp_with(&patched(old, 0x300, &[0xFF; 256]));
    rig
}

/// Tests that a shell started in the background ignore Ctrl-C, and their children would too.
#[expect(unsafe_code, reason = "std has no safe way to reset a child's signals")]
fn interruptible(mut command: Command) -> Command {
    // SAFETY: `signal` is async-signal-safe, so it may run between `fork` and `exec`.
    unsafe {
        command.pre_exec(|| {
            libc::signal(libc::SIGINT, libc::SIG_DFL);
            Ok(())
        });
    }
    command
}

pub(super) struct Rig<'a> {
    pub(super) sandbox: &'a Sandbox,
    pub(super) sim: Sim,
    pub(super) chip: Mtv312m,
    pub(super) i2c: I2cController,
    pub(super) bus_number: u32,
}

impl<'a> Rig<'a> {
    /// A chip in ISP, behind a Raspberry Pi's adapter.
    pub(super) fn new(sandbox: &'a Sandbox, flash: &[u8]) -> Self {
        let rig = Self::running(sandbox, flash, 140_000);
        rig.chip.enter_isp();
        rig
    }

    pub(super) fn running(sandbox: &'a Sandbox, flash: &[u8], hz: u32) -> Self {
        sandbox.write("patch.bin", PATCH);
        let sim = Sim::new();
        let bus = I2cBus::new(&sim);
        let chip = (Mtv312m::new(&bus).with_flash(flash)).with_isp_entry(0x2A, &[0x77]);
        let i2c = (bus.controller(hz).with_quirk(Quirk::ReadMustBeLast))
            .with_quirk(Quirk::NackReportedAs(ErrorKind::Other));
        Self {
            sandbox,
            sim,
            chip,
            i2c,
            bus_number: 1,
        }
    }

    /// Changes the chip, which stays on its bus.
    pub(super) fn with_chip(self, change: impl FnOnce(Mtv312m) -> Mtv312m) -> Self {
        Self {
            chip: change(self.chip),
            ..self
        }
    }

    /// Runs `mtvctl isp` with the words of `line` to its end.
    pub(super) fn isp(&self, line: &str) -> Outcome {
        self.kernel().mtvctl(&self.whole(line))
    }

    /// Starts `mtvctl isp`, and calls `act` between two transfers once `when` holds. If `act`
    /// returns the name of a signal, the program gets it.
    pub(super) fn disturb(
        &self,
        line: &str,
        when: impl Fn(&Self) -> bool,
        act: impl FnOnce(&Self) -> Option<&str>,
    ) -> Outcome {
        let outcome = self.disturb_unless_it_ends(line, when, act);
        outcome.unwrap_or_else(|outcome| panic!("it ended too soon: {outcome:#?}"))
    }

    /// The same, with `Err` for a run that ended before `when` held.
    pub(super) fn disturb_unless_it_ends(
        &self,
        line: &str,
        when: impl Fn(&Self) -> bool,
        act: impl FnOnce(&Self) -> Option<&str>,
    ) -> Result<Outcome, Outcome> {
        let mut kernel = self.kernel();
        let command = interruptible(self.sandbox.command(&self.whole(line)));
        let mut process = kernel.spawn_in_virtual_time(command);
        if !process.run_until(|_| when(self)) {
            return Err(process.wait());
        }
        if let Some(signal) = act(self) {
            // The call that the program is waiting on must not reach the chip after it is killed.
            self.pull_cable(0);
            process.signal(signal);
        }
        let outcome = process.wait();
        self.i2c.reconnect();
        self.sim.advance(Duration::from_secs(1));
        Ok(outcome)
    }

    /// Holds once `bytes` bytes have been programmed since the next erase, which leaves out trials.
    pub(super) fn has_programmed(&self, bytes: u64) -> impl Fn(&Self) -> bool + use<'a> {
        let erases = |rig: &Self| rig.chip.counters().block_erases + rig.chip.counters().blanks;
        let (earlier, start) = (erases(self), Cell::new(None));
        move |rig| {
            let programmed = rig.chip.counters().programmed_bytes;
            start.set(
                start
                    .get()
                    .or((erases(rig) > earlier).then_some(programmed)),
            );
            start.get().is_some_and(|start| programmed >= start + bytes)
        }
    }

    /// Kills `mtvctl isp` once it has programmed `bytes` bytes.
    pub(super) fn kill_after(&self, line: &str, bytes: u64) {
        let outcome = self.disturb(line, self.has_programmed(bytes), |_| Some("KILL"));
        assert_eq!(outcome.status.code(), None, "{outcome:#?}");
    }

    /// Cuts the next transfer short, and all after it.
    pub(super) fn pull_cable(&self, after_bytes: usize) {
        self.i2c.inject(0, I2cFault::Disconnect { after_bytes });
    }

    pub(super) fn records(&self) -> usize {
        files_in(self.sandbox, "state/mtvctl/isp-jobs", ".json").len()
    }

    #[track_caller]
    pub(super) fn assert_restarted_with(&self, flash: &[u8]) {
        assert_same(&self.chip.flash(), flash);
        assert_eq!(
            (self.chip.mode(), self.chip.counters().resets),
            (Mode::Running, 1)
        );
    }

    #[track_caller]
    pub(super) fn assert_in_isp_with(&self, flash: &[u8]) {
        assert_same(&self.chip.flash(), flash);
        assert_eq!(
            (self.chip.mode(), self.chip.counters().resets),
            (Mode::Isp, 0)
        );
    }

    pub(super) fn kernel(&self) -> Kernel<'a> {
        let mut kernel = Kernel::new(self.sandbox, &self.sim);
        kernel.add_i2c(self.bus_number, "bcm2835", self.i2c.clone());
        kernel
    }

    fn whole(&self, line: &str) -> String {
        format!("isp {line} --bus dev/i2c-{}", self.bus_number)
    }
}
