//! A 14-inch monitor that scans 30 to 54 kHz in three bands.
//!
//! Its levels and waits are made up. Take yours from the service manual, or from a meter on the
//! original controller's pins.

use core::time::Duration;

use ddc_edid::ci::VcpCode;
use ddc_edid::edid::{Axis, Builder, Date, DetailedTiming, Mode, RangeLimits, TimingFormula};
use monitor_core::{Band, BandSwitches, Description, Key, Knob, Output, Preset, Switch, describe};

const RANGE: RangeLimits = RangeLimits {
    min_horizontal_khz: 30,
    max_horizontal_khz: 54,
    min_vertical_hz: 50,
    max_vertical_hz: 90,
    max_pixel_clock_mhz: 70,
    formula: TimingFormula::DefaultGtf,
};

const EDID: Builder<'static> = Builder::new("MTV", 0x0014)
    .with_name("Multiscan 14")
    .with_date(Date::Manufactured {
        year: 1997,
        week: None,
    })
    .with_timings(&[DetailedTiming::new(
        25_175,
        Axis::new(640, 16, 96, 48),
        Axis::new(480, 10, 2, 33),
    )])
    .with_modes(&[
        Mode::new(640, 480, 60),
        Mode::new(800, 600, 75),
        Mode::new(1024, 768, 60),
    ]);

const WIDTH: Output = Output::Duty(2);
const PHASE: Output = Output::Duty(3);
const HEIGHT: Output = Output::Duty(4);
const B_PLUS: Output = Output::Duty(5);

#[rustfmt::skip]
const KNOBS: &[Knob] = &[
    Knob::new("☀ Brightness", VcpCode::BRIGHTNESS, Output::Duty(0)).within(20, 200),
    Knob::new("◐ Contrast", VcpCode::CONTRAST, Output::Duty(1)).within(10, 250).with_default(75),
    Knob::new("↔ Width", VcpCode::HORIZONTAL_SIZE, WIDTH).within(60, 220).for_each_mode(),
    Knob::new("↔ H position", VcpCode::HORIZONTAL_POSITION, PHASE).within(30, 225).for_each_mode(),
    Knob::new("↕ Height", VcpCode::VERTICAL_SIZE, HEIGHT).within(40, 210).for_each_mode(),
    Knob::new("B+ trim", VcpCode(0xE0), B_PLUS).within(30, 120).for_each_mode().for_service(),
];

/// Give each band at least one. A band with none starts from the knobs' defaults.
#[rustfmt::skip]
const PRESETS: &[Preset] = &[
    Preset::new(31_469, 59_940, &[(WIDTH, 170), (PHASE, 110), (HEIGHT, 120), (B_PLUS, 40)]),
    Preset::new(37_500, 75_000, &[(WIDTH, 150), (PHASE, 125), (HEIGHT, 130), (B_PLUS, 70)]),
    Preset::new(48_363, 60_004, &[(WIDTH, 120), (PHASE, 140), (HEIGHT, 145), (B_PLUS, 110)]),
];

/// Each bit takes out an S-correction capacitor.
const BANDS: &[Band] = &[
    Band::new(30_500..=33_000, BandSwitches(0b00)),
    Band::new(35_000..=40_000, BandSwitches(0b01)),
    Band::new(43_000..=54_000, BandSwitches(0b10)),
];

const fn millis(count: u64) -> Duration {
    Duration::from_millis(count)
}

pub(crate) static MONITOR: Description = describe!(
    Description::builder(RANGE, EDID, KNOBS)
        .with_presets(PRESETS)
        .with_bands(BANDS, millis(30))
        .with_power_up([
            Switch::Heater.then_wait(millis(300)),
            Switch::Supply.then_wait(millis(100)),
            Switch::Deflection.then_wait(millis(150)),
            Switch::Video.step(),
        ])
        .with_power_down([
            Switch::Video.then_wait(millis(50)),
            Switch::Deflection.then_wait(millis(20)),
            Switch::Supply.then_wait(millis(200)),
            Switch::Heater.step(),
        ])
        .with_service_key(Key::Exit)
        .with_fault_input()
);
