//! A library for `LD_PRELOAD` that hands a program's I²C, SPI and GPIO `ioctl`s to the test that
//! started it, so that none of them reaches a real device.
//!
//! It knows no structure layouts. It sends the call's three words over a socket, and then reads and
//! writes the program's memory on the test's orders, as a kernel would.

#![cfg(target_os = "linux")]
#![expect(unsafe_code, reason = "it replaces functions of the C library")]

use std::ffi::{CStr, c_char, c_int, c_ulong, c_void};
use std::io::{self, Read, Write};
use std::os::unix::net::UnixStream;
use std::sync::{LazyLock, Mutex};

mod protocol;

const RTLD_NEXT: *mut c_void = -1_isize as *mut c_void;

/// gpiocdev takes a file for a GPIO chip only if its real path is like this one.
const GPIO_CHIP: &CStr = c"/dev/gpiochip0";
const SANDBOX_GPIO_CHIP: &CStr = c"dev/gpiochip0";

type Function = unsafe extern "C" fn(usize, ...) -> isize;

unsafe extern "C" {
    fn dlsym(handle: *mut c_void, name: *const c_char) -> Option<Function>;
    fn strdup(text: *const c_char) -> *mut c_char;
    safe fn dup(fd: c_int) -> c_int;
    safe fn __errno_location() -> *mut c_int;
}

/// Calls the C library's own `name`. Linux's calling conventions pass a variadic word like any other.
unsafe fn call_next(name: &CStr, [a, b, c]: [usize; 3]) -> isize {
    // SAFETY: the caller passes what that function takes.
    unsafe { dlsym(RTLD_NEXT, name.as_ptr()).map_or(-1, |next| next(a, b, c)) }
}

/// Gives the sandbox's GPIO chip the path of a real one.
///
/// # Safety
///
/// As for the C library's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn realpath(path: *const c_char, resolved: *mut c_char) -> *mut c_char {
    // SAFETY: `path` is a C string, and the rest is the caller's own call.
    unsafe {
        if resolved.is_null() && CStr::from_ptr(path) == SANDBOX_GPIO_CHIP {
            return strdup(GPIO_CHIP.as_ptr());
        }
        call_next(c"realpath", [path as usize, resolved as usize, 0]) as *mut c_char
    }
}

/// Opens the sandbox's GPIO chip in place of the real one.
///
/// # Safety
///
/// As for the C library's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn open64(mut path: *const c_char, flags: c_int, mode: c_int) -> c_int {
    // SAFETY: `path` is a C string, and the rest is the caller's own call.
    unsafe {
        if CStr::from_ptr(path) == GPIO_CHIP {
            path = SANDBOX_GPIO_CHIP.as_ptr();
        }
        call_next(c"open64", [path as usize, flags as usize, mode as usize]) as c_int
    }
}

static TEST: LazyLock<Mutex<UnixStream>> = LazyLock::new(|| {
    let path = std::env::var_os(protocol::SOCKET_VARIABLE).expect("a test started this program");
    Mutex::new(UnixStream::connect(path).expect("the test is listening"))
});

/// Replaces the C library's `ioctl`.
///
/// # Safety
///
/// `argument` must be what `request` requires.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ioctl(fd: c_int, request: c_ulong, argument: usize) -> c_int {
    let family = (request >> 8) as u8;
    if ![protocol::I2C, protocol::SPI, protocol::GPIO].contains(&family) {
        // SAFETY: the next `ioctl` is the real one, and gets the caller's own arguments.
        return unsafe { call_next(c"ioctl", [fd as usize, request as usize, argument]) } as c_int;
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
