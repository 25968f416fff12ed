//! A library for `LD_PRELOAD` that hands a program's I²C, SPI and GPIO `ioctl`s to the test that
//! started it, so that none of them reaches a real device.
//!
//! It knows no structure layouts. It sends the call's three words over a socket, and then reads and
//! writes the program's memory on the test's orders, as a kernel would.

#![cfg(target_os = "linux")]
#![expect(unsafe_code, reason = "it replaces a function of the C library")]

use std::ffi::{c_char, c_int, c_ulong, c_void};
use std::io::{self, Read, Write};
use std::os::unix::net::UnixStream;
use std::sync::{LazyLock, Mutex};

mod protocol;

const RTLD_NEXT: *mut c_void = -1_isize as *mut c_void;

type Ioctl = unsafe extern "C" fn(c_int, c_ulong, ...) -> c_int;

unsafe extern "C" {
    fn dlsym(handle: *mut c_void, name: *const c_char) -> Option<Ioctl>;
    safe fn dup(fd: c_int) -> c_int;
    safe fn __errno_location() -> *mut c_int;
}

static TEST: LazyLock<Mutex<UnixStream>> = LazyLock::new(|| {
    let path = std::env::var_os(protocol::SOCKET_VARIABLE).expect("a test started this program");
    Mutex::new(UnixStream::connect(path).expect("the test is listening"))
});

/// Replaces the C library's `ioctl`. Linux's calling conventions pass a variadic word like any other.
///
/// # Safety
///
/// `argument` must be what `request` requires.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ioctl(fd: c_int, request: c_ulong, argument: usize) -> c_int {
    let family = (request >> 8) as u8;
    if ![protocol::I2C, protocol::SPI, protocol::GPIO].contains(&family) {
        // SAFETY: the next `ioctl` is the real one, and gets the caller's own arguments.
        return unsafe {
            dlsym(RTLD_NEXT, c"ioctl".as_ptr()).map_or(-1, |next| next(fd, request, argument))
        };
    }
    let Ok(mut test) = TEST.lock() else {
        std::process::abort()
    };
    // SAFETY: the test touches only the memory that `request` says `argument` leads to.
    match unsafe { obey(&mut test, fd, request as u32, argument) } {
        Ok(result) if result >= 0 => result,
        Ok(errno) => {
            // SAFETY: the C library returns this thread's own `errno`.
            unsafe { *__errno_location() = -errno };
            -1
        }
        Err(_) => std::process::abort(),
    }
}

unsafe fn obey(
    test: &mut UnixStream,
    fd: c_int,
    request: u32,
    argument: usize,
) -> io::Result<c_int> {
    protocol::send(test, [fd as u64, request.into(), argument as u64])?;
    loop {
        let [order, word, length] = protocol::receive(test)?;
        let (memory, length) = (word as *mut u8, length as usize);
        match order {
            protocol::PEEK => {
                // SAFETY: the caller vouches for the memory that the test names.
                test.write_all(unsafe { std::slice::from_raw_parts(memory, length) })?
            }
            protocol::POKE => {
                // SAFETY: as above.
                test.read_exact(unsafe { std::slice::from_raw_parts_mut(memory, length) })?
            }
            protocol::NEW_FD => protocol::send(test, [dup(fd) as u64, 0, 0])?,
            protocol::FILE_NAME => {
                let path = std::fs::read_link(format!("/proc/self/fd/{fd}")).unwrap_or_default();
                let name = path.file_name().unwrap_or_default().as_encoded_bytes();
                protocol::send(test, [name.len() as u64, 0, 0])?;
                test.write_all(name)?;
            }
            protocol::RETURN => return Ok(word as c_int),
            _ => return Err(io::ErrorKind::InvalidData.into()),
        }
    }
}
