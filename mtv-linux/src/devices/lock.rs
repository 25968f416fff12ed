//! Locking a bus against other programs, with the `flock` that ddcutil uses.

use std::fs::File;
use std::thread;
use std::time::{Duration, Instant};

use rustix::fs::{FlockOperation, flock};
use rustix::io::Errno;

use super::error::{Cause, Device, Error};

/// As long as ddcutil waits.
const TIMEOUT: Duration = Duration::from_secs(3);

/// Short, so that the lock is won even from a program that releases it only briefly.
const POLL: Duration = Duration::from_millis(1);

/// Dropping it closes the file, which gives the lock up.
#[derive(Debug)]
pub(super) struct Lock {
    _file: File,
}

impl Lock {
    pub(super) fn take(device: &Device) -> Result<Self, Error> {
        let file = File::open(&device.path).map_err(|error| device.cannot_open(error))?;
        let deadline = Instant::now() + TIMEOUT;
        loop {
            match flock(&file, FlockOperation::NonBlockingLockExclusive) {
                Ok(()) => return Ok(Self { _file: file }),
                Err(Errno::WOULDBLOCK) if Instant::now() < deadline => thread::sleep(POLL),
                Err(Errno::WOULDBLOCK) => return Err(device.error(Cause::InUse)),
                Err(error) => return Err(device.failed(error)),
            }
        }
    }
}
