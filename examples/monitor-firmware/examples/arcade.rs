//! An arcade chassis that scans 15, 25 and 31 kHz from composite sync, run on the chip models.
//!
//! Its levels and waits are made up. Take yours from the service manual, or from `mtvctl decode`.

use std::time::Duration;

use chip_models::mtv003::{Polarity as SyncPolarity, SyncSource};
use ddc_edid::ci::VcpCode;
use ddc_edid::edid::{Axis, Builder, Date, DetailedTiming, RangeLimits, TimingFormula, Version};
use monitor_firmware::sim::Monitor;
use monitor_firmware::{Band, BandSwitches, Description, Key, Knob, Output, Preset};
use monitor_firmware::{Switch, Switches, describe};
use mtv003::{Dac, Polarity};

const RANGE: RangeLimits = RangeLimits {
    min_horizontal_khz: 15,
    max_horizontal_khz: 32,
    min_vertical_hz: 50,
    max_vertical_hz: 65,
    max_pixel_clock_mhz: 30,
    formula: TimingFormula::LimitsOnly,
};

const VGA: DetailedTiming = DetailedTiming::new(
    25_175,
    Axis::new(640, 16, 96, 48),
    Axis::new(480, 10, 2, 33),
);
const EDID: Builder<'static> = Builder::new("MTV", 0x0015)
    .with_version(Version::V1_4)
    .with_name("Arcade 29")
    .with_date(Date::ModelYear(2026))
    .with_timings(&[VGA]);

const WIDTH: Output = Output::Dac(Dac::Da0);
const PHASE: Output = Output::Dac(Dac::Da1);
const HEIGHT: Output = Output::Dac(Dac::Da2);
const B_PLUS: Output = Output::Dac(Dac::Xda0);

#[rustfmt::skip]
const KNOBS: &[Knob] = &[
    Knob::new("☀ Brightness", VcpCode::BRIGHTNESS, Output::Dac(Dac::Xda1)).within(20, 200),
    Knob::new("◐ Contrast", VcpCode::CONTRAST, Output::Dac(Dac::Xda2)).with_default(70),
    Knob::new("↔ Width", VcpCode::HORIZONTAL_SIZE, WIDTH).within(60, 220).reversed().for_each_mode(),
    Knob::new("↔ H position", VcpCode::HORIZONTAL_POSITION, PHASE).for_each_mode(),
    Knob::new("↕ Height", VcpCode::VERTICAL_SIZE, HEIGHT).within(40, 210).for_each_mode(),
    Knob::new("♪ Volume", VcpCode::VOLUME, Output::Board(0)).with_default(30),
    Knob::new("B+ trim", VcpCode(0xE0), B_PLUS).within(30, 110).for_each_mode().for_service(),
    Knob::new("Screen", VcpCode(0xE1), Output::Dac(Dac::Xda3)).within(140, 190).for_service(),
];

/// Standard resolution (262 lines), medium resolution (416 lines) and VGA (525 lines).
#[rustfmt::skip]
const PRESETS: &[Preset] = &[
    Preset::new(15_720, 60_000, &[(WIDTH, 190), (PHASE, 101), (HEIGHT, 120), (B_PLUS, 45)]),
    Preset::new(24_960, 60_000, &[(WIDTH, 150), (PHASE, 122), (HEIGHT, 135), (B_PLUS, 72)]),
    Preset::new(31_469, 59_940, &[(WIDTH, 110), (PHASE, 140), (HEIGHT, 150), (B_PLUS, 98)]),
];

/// Bits 0 and 1 add S-correction capacitors, and bit 2 raises B+.
const BANDS: &[Band] = &[
    Band::new(15_000..=16_500, BandSwitches(0b011)),
    Band::new(24_000..=26_000, BandSwitches(0b001)),
    Band::new(31_000..=32_000, BandSwitches(0b100)),
];

const fn millis(count: u64) -> Duration {
    Duration::from_millis(count)
}

/// On a board, give this to `Firmware::described`.
pub(crate) static ARCADE: Description = describe!(
    Description::builder(RANGE, EDID, KNOBS)
        .with_presets(PRESETS)
        .with_bands(BANDS, millis(30))
        .with_sync_polarity(Polarity::Negative, Polarity::Negative)
        .with_switch_polarity(Switches {
            video: Polarity::Negative,
            ..Switches::all(Polarity::Positive)
        })
        .with_power_up([
            Switch::Supply.then_wait(millis(100)),
            Switch::Heater.then_wait(millis(1000)),
            Switch::Deflection.then_wait(millis(200)),
            Switch::Video.step(),
        ])
        .with_power_down([
            Switch::Video.then_wait(millis(50)),
            Switch::Deflection.then_wait(millis(20)),
            Switch::Heater.step(),
            Switch::Supply.step(),
        ])
        .with_service_key(Key::Menu)
        .with_degauss(millis(800), millis(60_000))
        .with_power_key()
        .with_status_led()
);

fn main() {
    let mut monitor = Monitor::builder().with_description(&ARCADE).build();
    for hz in [15_720, 24_960, 31_469, 20_000] {
        monitor.set_sync(SyncSource::composite(hz, 60_000, SyncPolarity::Negative));
        monitor.run_for(millis(2000));
        monitor.press(Key::Menu);
        let band = monitor.board().band().unwrap_or_default();
        match monitor.switches().deflection {
            true => println!(
                "{hz} Hz, band {:03b}:\n  {}",
                band.0,
                monitor.text().join("\n  ")
            ),
            false => println!("{hz} Hz is refused, and the deflection is off"),
        }
    }
    println!("{:?}", monitor.safety());
}
