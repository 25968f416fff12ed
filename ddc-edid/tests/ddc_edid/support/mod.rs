//! Sample EDIDs, outside tools and data.

mod glue;
mod odd_memory;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use chip_models::Sim;
use chip_models::i2c::I2cBus;
use ddc_edid::edid::{
    Axis, Block, Builder, Date, DetailedTiming, RangeLimits, TimingFormula, with_checksum,
};
pub(crate) use glue::Adapter;
pub(crate) use odd_memory::{OddMemory, Oddity};
use proptest::test_runner::{Config, RngSeed};

pub(crate) const HEADER: [u8; 8] = [0, 255, 255, 255, 255, 255, 255, 0];

pub(crate) const XGA: DetailedTiming = DetailedTiming::new(
    65_000,
    Axis::new(1024, 24, 136, 160),
    Axis::new(768, 3, 6, 29),
);

pub(crate) const LIMITS: RangeLimits = RangeLimits {
    min_vertical_hz: 50,
    max_vertical_hz: 120,
    min_horizontal_khz: 30,
    max_horizontal_khz: 70,
    max_pixel_clock_mhz: 110,
    formula: TimingFormula::DefaultGtf,
};

pub(crate) const SAMPLE: Builder<'static> = Builder::new("MTV", 0x0112)
    .with_name("Classic 15")
    .with_date(Date::Manufactured {
        year: 2009,
        week: Some(12),
    })
    .with_timings(&[XGA])
    .with_range_limits(LIMITS);

/// A sound EDID whose blocks all differ, from each other and from those of another `variant`.
pub(crate) fn sample(blocks: usize, variant: u8) -> Vec<u8> {
    let base = SAMPLE
        .with_serial_number(variant.into())
        .with_extension_count((blocks - 1) as u8);
    let mut edid = base.build().unwrap().to_vec();
    for index in 1..blocks {
        let mut block: Block = std::array::from_fn(|at| (at * 7 + index) as u8 ^ variant);
        block[0] = 0xFF;
        edid.extend(with_checksum(block));
    }
    edid
}

/// Overwrites some bytes, and corrects their block's checksum.
pub(crate) fn patched(mut edid: Vec<u8>, offset: usize, bytes: &[u8]) -> Vec<u8> {
    edid[offset..][..bytes.len()].copy_from_slice(bytes);
    let block = &mut edid.as_chunks_mut().0[offset / 128];
    *block = with_checksum(*block);
    edid
}

/// The DDC1 bits of `bytes`, over and over.
pub(crate) fn ddc1_bits(bytes: &[u8]) -> impl Iterator<Item = bool> + Clone {
    let frame = |&byte: &u8| (0..9).map(move |bit| bit == 8 || byte & (0x80 >> bit) != 0);
    bytes.iter().flat_map(frame).cycle()
}

pub(crate) fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(0xDDC),
        failure_persistence: None,
        ..Config::default()
    }
}

pub(crate) fn new_bus() -> I2cBus {
    I2cBus::new(&Sim::new())
}

pub(crate) fn test_data(name: &str) -> PathBuf {
    let folder = std::env::var_os("MTV_TEST_DATA").expect("MTV_TEST_DATA names the test data");
    PathBuf::from(folder).join(name)
}

pub(crate) fn run_tool(program: &str, arguments: &[&str], input: &[u8]) -> Output {
    let mut child = Command::new(program)
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
    child.stdin.take().unwrap().write_all(input).unwrap();
    child.wait_with_output().unwrap()
}
