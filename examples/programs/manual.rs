//! Makes tests of the examples in the manual.

#[cfg(doctest)]
#[doc = include_str!("../../docs/testing-firmware.md")]
struct TestingFirmware;
