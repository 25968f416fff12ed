//! The real `mtvctl` binary, run as a user would run it.

#[cfg(target_os = "linux")]
mod fake_kernel;
mod support;

mod connection;
mod demo;
mod edid;
mod isp;
#[cfg(target_os = "linux")]
mod list;
mod osd;
mod sync;
mod vcp;
