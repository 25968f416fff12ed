//! The real `mtvctl` binary, run as a user would run it.

#[macro_use]
#[path = "../../../chip-models/tests/support/sampling.rs"]
mod sampling;

#[cfg(target_os = "linux")]
mod fake_kernel;
mod support;
mod terminal;

#[cfg(target_os = "linux")]
mod adapters;
mod check;
#[cfg(unix)]
mod completions;
mod connection;
#[cfg(target_os = "linux")]
mod ddcutil;
mod decode;
mod demo;
mod edid;
mod file_names;
mod help;
mod isp;
#[cfg(target_os = "linux")]
mod list;
mod manual;
mod osd;
#[cfg(target_os = "linux")]
mod pi_examples;
mod released;
#[cfg(unix)]
mod signals;
mod sync;
#[cfg(target_os = "linux")]
mod trace;
mod vcp;
