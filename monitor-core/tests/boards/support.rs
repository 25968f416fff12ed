//! A tube of 30 to 54 kHz on each kind of board.

use std::time::Duration;

use chip_models::mtv003::{CountOverlap, OpenPoints, SyncSource};
use chip_models::{Level, Pin, Sim};
use ddc_edid::ci::VcpCode;
use ddc_edid::edid::{self, Axis, Date, DetailedTiming, RangeLimits, TimingFormula};
use embedded_hal::i2c::I2c;
use monitor_core::sim::{Bench, Builder, Monitor, OsdWiring, Simulated, SyncLine, Tube};
use monitor_core::{Band, BandSwitches, Description, DescriptionBuilder, EepromPart, Key, Knob};
use monitor_core::{Output, Preset, Switch};
use mtv003::Dac;

pub(crate) use crate::scenarios::*;

pub(crate) const B_PLUS_LEVELS: [u8; 3] = [40, 70, 110];
pub(crate) const WITH_CHIP: Case = Case::multisync(millis(25));
pub(crate) const WITH_TIMER: Case = Case::multisync(millis(2));

/// Brightness, contrast, width and B+.
pub(crate) type Outputs = [Output; 4];
pub(crate) const DACS: Outputs = [
    Output::Dac(Dac::Da0),
    Output::Dac(Dac::Da1),
    Output::Dac(Dac::Da2),
    Output::Dac(Dac::Xda0),
];
pub(crate) const DUTIES: Outputs = [
    Output::Duty(0),
    Output::Duty(1),
    Output::Duty(2),
    Output::Duty(3),
];
pub(crate) const REGISTERS: Outputs = [
    register(0x44, 0),
    register(0x44, 1),
    register(0x46, 0),
    register(0x46, 7),
];

pub(crate) const fn register(address: u8, register: u8) -> Output {
    Output::Register { address, register }
}

const RANGE: RangeLimits = RangeLimits {
    min_horizontal_khz: 30,
    max_horizontal_khz: 54,
    min_vertical_hz: 50,
    max_vertical_hz: 90,
    max_pixel_clock_mhz: 70,
    formula: TimingFormula::DefaultGtf,
};
const VGA: DetailedTiming = DetailedTiming::new(
    25_175,
    Axis::new(640, 16, 96, 48),
    Axis::new(480, 10, 2, 33),
);
const EDID: edid::Builder<'static> = edid::Builder::new("MTV", 1)
    .with_name("Multisync")
    .with_date(Date::Manufactured {
        year: 1995,
        week: None,
    })
    .with_timings(&[VGA]);
const BANDS: &[Band] = &[
    Band::new(30_500..=33_000, BandSwitches(0)),
    Band::new(35_000..=40_000, BandSwitches(1)),
    Band::new(43_000..=54_000, BandSwitches(2)),
];

pub(crate) fn tube([brightness, contrast, width, b_plus]: Outputs) -> DescriptionBuilder {
    let knobs = vec![
        Knob::new("Brightness", VcpCode::BRIGHTNESS, brightness).within(20, 200),
        Knob::new("Contrast", VcpCode::CONTRAST, contrast),
        (Knob::new("Width", VcpCode::HORIZONTAL_SIZE, width).within(60, 220))
            .reversed()
            .for_each_mode(),
        (Knob::new("B+", VcpCode(0xE0), b_plus).within(30, 120))
            .with_default(0)
            .for_each_mode()
            .for_service(),
    ];
    let rates = [(31_469, 59_940), (37_500, 75_000), (48_363, 60_004)];
    let presets = (rates.into_iter().zip(B_PLUS_LEVELS))
        .map(|((h, v), level)| Preset::new(h, v, vec![(b_plus, level)].leak()));
    Description::builder(RANGE, EDID, knobs.leak())
        .with_presets(presets.collect::<Vec<_>>().leak())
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
        .with_power_key()
        .with_fault_input()
}

pub(crate) fn leak(description: DescriptionBuilder) -> &'static Description {
    Box::leak(Box::new(description.build().unwrap()))
}

pub(crate) fn board(outputs: Outputs) -> Builder {
    Builder::new(leak(tube(outputs)))
}

/// With the EEPROM and the OSD on one I²C bus at 100 kHz.
pub(crate) fn on_i2c(builder: Builder) -> Builder {
    (builder.with_osd(OsdWiring::I2c)).with_eeprom(EepromPart::C04, &[])
}

pub(crate) fn case_for(open: OpenPoints) -> Case {
    match open.count_overlap {
        CountOverlap::Together => WITH_CHIP,
        _ => Case::multisync(millis(150)),
    }
}

/// A new monitor that shows the first good mode.
#[track_caller]
pub(crate) fn showing(builder: Builder) -> Monitor {
    let mut monitor = builder.build();
    show(&mut monitor, WITH_CHIP.source(0));
    monitor
}

/// Something on the board's I²C bus that can hold SCL low.
pub(crate) fn scl_holder(monitor: &Monitor) -> Pin {
    monitor.sim().open_drain_pin(monitor.i2c_bus().scl())
}

/// Runs for `time`, and counts the polls that blocked while the deflection was on.
pub(crate) fn blind_polls(monitor: &mut Monitor, time: Duration) -> usize {
    let (end, mut count) = (monitor.sim().now() + time, 0);
    while monitor.sim().now() < end {
        count += usize::from(monitor.step() > millis(4) && monitor.switches().deflection);
    }
    count
}

#[track_caller]
pub(crate) fn assert_stays(
    monitor: &mut Monitor,
    time: Duration,
    holds: impl Fn(&Monitor) -> bool,
) {
    assert_eq!(monitor.run_until(time, |monitor| !holds(monitor)), None);
}

impl<F: Simulated> Rig for Bench<F> {
    fn sim(&self) -> &Sim {
        self.sim()
    }

    fn tube(&self) -> &Tube {
        self.tube()
    }

    fn run(&mut self, time: Duration) {
        self.run_for(time);
    }

    fn set_sync_after(&mut self, delay: Duration, source: SyncSource) {
        // The interrupts that are due must see the source as it was.
        _ = self.safety();
        self.tube().set_sync_after(delay, source);
    }

    fn add_stray_pulse(&mut self, line: SyncLine) {
        self.add_stray_pulse(line);
    }

    fn hold(&mut self, key: Option<Key>) {
        self.hold(key.as_slice());
    }

    fn set_fault_input(&mut self, level: Level) {
        self.board().set_fault_input(level);
    }

    fn send(&mut self, bytes: &[u8]) {
        self.ddc_bus()
            .controller(100_000)
            .write(0x37, bytes)
            .unwrap();
    }

    fn restart(&mut self) {
        self.restart();
    }

    fn shows_menu(&self) -> bool {
        !self.text().is_empty()
    }
}
