//! A library for `LD_PRELOAD` that hands a program's I²C, SPI and GPIO `ioctl`s to the test that
//! started it, so that none of them reaches a real device.
//!
//! It sends the call over a socket with a copy of the memory that its argument leads to, and then
//! writes the program's memory on the test's orders, as a kernel would. It can also give the
//! program a virtual clock.

#![cfg(target_os = "linux")]
#![expect(unsafe_code, reason = "it replaces functions of the C library")]

use std::ffi::{CStr, c_char, c_int, c_ulong, c_void};
use std::io::{self, BufReader, Read, Write};
use std::os::unix::net::UnixStream;
use std::slice;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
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
unsafe fn call_next(name: &CStr, given: &[usize]) -> isize {
    let word = |nth| given.get(nth).copied().unwrap_or(0);
    // SAFETY: the caller passes what that function takes.
    unsafe {
        dlsym(RTLD_NEXT, name.as_ptr()).map_or(-1, |next| next(word(0), word(1), word(2), word(3)))
    }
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
        call_next(c"realpath", &[path as usize, resolved as usize]) as *mut c_char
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
        call_next(c"open64", &[path as usize, flags as usize, mode as usize]) as c_int
    }
}

/// Seconds and nanoseconds, as on a 64-bit system.
type Timespec = [i64; 2];

const CLOCK_MONOTONIC: c_int = 1;
const SECOND: i64 = 1_000_000_000;

/// What reading the virtual clock takes, so that a loop that spins on it ends.
const READING_NS: u64 = 1_000;
/// What an `ioctl` takes on the virtual clock, apart from its time on the bus.
const CALL_NS: u64 = 10_000;

/// Where the virtual clock starts. The real kernel judges a wait with a deadline, such as a progress
/// bar's, and this puts every deadline far ahead so that such a thread does not spin.
const START_SECONDS: i64 = 1_000_000_000;

/// The virtual clock, in nanoseconds.
static CLOCK: AtomicU64 = AtomicU64::new(0);

/// A 32-bit program may use other names and another layout for time, so it keeps the real clock.
static IS_VIRTUAL: LazyLock<bool> = LazyLock::new(|| {
    usize::BITS == 64 && std::env::var_os(protocol::VIRTUAL_TIME_VARIABLE).is_some()
});

/// Moves the virtual clock forward, and returns its new time.
fn advance(nanoseconds: u64) -> u64 {
    CLOCK.fetch_add(nanoseconds, Relaxed) + nanoseconds
}

/// Passes a sleep on the virtual clock if that is in use, and says whether it did.
unsafe fn skip(time: *const Timespec) -> bool {
    if *IS_VIRTUAL {
        // SAFETY: the caller passes the time that it was given.
        let [seconds, nanoseconds] = unsafe { *time };
        advance((seconds * SECOND + nanoseconds) as u64);
    }
    *IS_VIRTUAL
}

/// Sleeps, unless time is virtual.
///
/// # Safety
///
/// As for the C library's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn nanosleep(time: *const Timespec, left: usize) -> c_int {
    // SAFETY: this is the caller's own call.
    unsafe {
        if skip(time) {
            return 0;
        }
        call_next(c"nanosleep", &[time as usize, left]) as c_int
    }
}

/// Sleeps, unless time is virtual and `time` is relative.
///
/// # Safety
///
/// As for the C library's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn clock_nanosleep(
    clock: c_int,
    flags: c_int,
    time: *const Timespec,
    left: usize,
) -> c_int {
    let words = [clock as usize, flags as usize, time as usize, left];
    // SAFETY: this is the caller's own call.
    unsafe {
        if flags == 0 && skip(time) {
            return 0;
        }
        call_next(c"clock_nanosleep", &words) as c_int
    }
}

/// Gives the virtual clock, if that is in use, in place of the monotonic one.
///
/// # Safety
///
/// As for the C library's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn clock_gettime(clock: c_int, time: *mut Timespec) -> c_int {
    // SAFETY: this is the caller's own call, and `time` is where it wants the answer.
    unsafe {
        if clock == CLOCK_MONOTONIC && *IS_VIRTUAL {
            let now = advance(READING_NS) as i64;
            *time = [START_SECONDS + now / SECOND, now % SECOND];
            return 0;
        }
        call_next(c"clock_gettime", &[clock as usize, time as usize]) as c_int
    }
}

static TEST: LazyLock<Mutex<BufReader<UnixStream>>> = LazyLock::new(|| {
    let path = std::env::var_os(protocol::SOCKET_VARIABLE).expect("a test started this program");
    let socket = UnixStream::connect(path).expect("the test is listening");
    Mutex::new(BufReader::new(socket))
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
        return unsafe { call_next(c"ioctl", &[fd as usize, request as usize, argument]) } as c_int;
    }
    let Ok(mut test) = TEST.lock() else {
        std::process::abort()
    };
    // SAFETY: the test touches only the memory that `request` says `argument` leads to.
    match unsafe { forward(&mut test, fd, request as u32, argument) } {
        Ok(result) if result >= 0 => result,
        Ok(errno) => {
            // SAFETY: the C library returns this thread's own `errno`.
            unsafe { *__errno_location() = -errno };
            -1
        }
        Err(_) => std::process::abort(),
    }
}

const I2C_RDWR: u32 = 0x0707;

/// `struct i2c_rdwr_ioctl_data`.
#[repr(C)]
struct I2cTransfer {
    messages: *const I2cMessage,
    count: u32,
}

/// `struct i2c_msg`.
#[repr(C)]
struct I2cMessage {
    address_and_flags: [u16; 2],
    length: u16,
    buffer: *const u8,
}

/// `struct spi_ioc_transfer`.
#[repr(C)]
struct SpiTransfer {
    outgoing: u64,
    incoming: u64,
    length: u32,
    settings: [u32; 3],
}

/// The address and length of each piece of memory that a kernel would copy in for a call.
unsafe fn inputs(request: u32, argument: usize) -> Vec<(usize, usize)> {
    let size = (request >> 16) as usize & 0x3FFF;
    let mut pieces = Vec::new();
    if request == I2C_RDWR {
        // SAFETY: the caller vouches that `argument` is what `request` requires.
        let transfer = unsafe { &*(argument as *const I2cTransfer) };
        let count = transfer.count as usize;
        pieces.push((argument, size_of::<I2cTransfer>()));
        pieces.push((transfer.messages as usize, count * size_of::<I2cMessage>()));
        for nth in 0..count {
            // SAFETY: as above.
            let message = unsafe { &*transfer.messages.add(nth) };
            pieces.push((message.buffer as usize, message.length.into()));
        }
    } else {
        pieces.push((argument, size));
    }
    // `SPI_IOC_MESSAGE` is number 0 of its family.
    if request as u16 == u16::from(protocol::SPI) << 8 {
        for nth in 0..size / size_of::<SpiTransfer>() {
            // SAFETY: as above.
            let transfer = unsafe { &*(argument as *const SpiTransfer).add(nth) };
            pieces.push((transfer.outgoing as usize, transfer.length as usize));
        }
    }
    pieces.retain(|&(address, length)| address != 0 && length != 0);
    pieces
}

/// Sends the call to the test, and carries out its orders.
unsafe fn forward(
    test: &mut BufReader<UnixStream>,
    fd: c_int,
    request: u32,
    argument: usize,
) -> io::Result<c_int> {
    let path = std::fs::read_link(format!("/proc/self/fd/{fd}")).unwrap_or_default();
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    // SAFETY: the caller vouches for `argument`.
    let pieces = unsafe { inputs(request, argument) };
    let mut call = Vec::with_capacity(1024);
    protocol::send(&mut call, [fd as u64, request.into(), argument as u64])?;
    let now = if *IS_VIRTUAL { advance(CALL_NS) } else { 0 };
    protocol::send(&mut call, [now, name.len() as u64, pieces.len() as u64])?;
    call.extend_from_slice(name);
    for (address, length) in pieces {
        protocol::send(&mut call, [address as u64, length as u64, 0])?;
        // SAFETY: `argument` leads to this memory.
        call.extend_from_slice(unsafe { slice::from_raw_parts(address as *const u8, length) });
    }
    test.get_mut().write_all(&call)?;
    loop {
        let [order, word, length] = protocol::receive(test)?;
        match order {
            protocol::POKE => {
                // SAFETY: the caller vouches for the memory that the test names.
                let memory = unsafe { slice::from_raw_parts_mut(word as *mut u8, length as usize) };
                test.read_exact(memory)?;
            }
            protocol::NEW_FD => protocol::send(test.get_mut(), [dup(fd) as u64, 0, 0])?,
            protocol::RETURN => {
                advance(length);
                return Ok(word as c_int);
            }
            _ => return Err(io::ErrorKind::InvalidData.into()),
        }
    }
}
