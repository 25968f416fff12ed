//! Sources, and steps that most scenarios share.

use std::time::Duration;

use chip_models::Delay;
use chip_models::i2c::I2cController;
use chip_models::mtv003::{Polarity, SyncSource};
use ddc_edid::Ddc;
use ddc_edid::edid::{Axis, Builder, Date, DetailedTiming};
use monitor_firmware::sim::{Flash, Monitor, source_for};
use monitor_firmware::{Adjustment, CLASSIC, Description, Input, Key, describe};
use mtv003::VideoMode;

pub(crate) use crate::arcade_example::ARCADE;

pub(crate) const VGA: &str = "640x480@60";
pub(crate) const SVGA: &str = "800x600@75";
/// Its polarities are those of [`VGA`].
pub(crate) const XGA: &str = "1024x768@60";
pub(crate) const TOO_FAST: &str = "1600x1200@75";

pub(crate) const fn millis(count: u64) -> Duration {
    Duration::from_millis(count)
}

pub(crate) fn source(name: &str) -> SyncSource {
    let mut modes = VideoMode::all().iter();
    source_for(*modes.find(|mode| mode.to_string() == name).unwrap())
}

pub(crate) fn custom(h_hz: u32, v_hz: u32) -> SyncSource {
    SyncSource::separate(h_hz, Polarity::Positive, v_hz * 1000, Polarity::Negative)
}

pub(crate) fn composite(h_hz: u32, v_hz: u32) -> SyncSource {
    SyncSource::composite(h_hz, v_hz * 1000, Polarity::Negative)
}

/// A new monitor that shows `source`.
pub(crate) fn showing(source: SyncSource) -> Monitor {
    start_with(&Flash::blank(2), source)
}

#[track_caller]
pub(crate) fn start_with(flash: &Flash, source: SyncSource) -> Monitor {
    let mut monitor = Monitor::builder().with_flash(flash.clone()).build();
    change_to(&mut monitor, source);
    monitor
}

/// Changes the source, and runs until the screen has been dark and is lit again.
#[track_caller]
pub(crate) fn change_to(monitor: &mut Monitor, source: SyncSource) {
    monitor.set_sync(source);
    wait(monitor, 1500, |monitor| !monitor.switches().video);
    wait(monitor, 2000, |monitor| monitor.switches().video);
}

/// Changes to a source that is out of range, and runs until the firmware has said so.
#[track_caller]
pub(crate) fn change_to_bad(monitor: &mut Monitor, source: SyncSource) {
    monitor.set_sync(source);
    wait(monitor, 1500, |monitor| {
        matches!(monitor.firmware().input(), Input::OutOfRange(_))
    });
    monitor.run_for(millis(100));
    assert!(!monitor.switches().deflection);
}

/// A monitor whose owner has checked that the generator replaces the input.
pub(crate) fn vouching() -> Monitor {
    const VGA: DetailedTiming = DetailedTiming::new(
        25_175,
        Axis::new(640, 16, 96, 48),
        Axis::new(480, 10, 2, 33),
    );
    const EDID: Builder<'static> = Builder::new("MTV", 1)
        .with_name("Vouched for")
        .with_date(Date::Manufactured {
            year: 1995,
            week: None,
        })
        .with_timings(&[VGA]);
    static VOUCHED: Description = describe!(
        Description::builder(CLASSIC.range(), EDID, CLASSIC.knobs())
            .with_generator_replacing_input()
    );
    Monitor::builder().with_description(&VOUCHED).build()
}

#[track_caller]
pub(crate) fn wait(
    monitor: &mut Monitor,
    limit_millis: u64,
    done: impl Fn(&Monitor) -> bool,
) -> Duration {
    let took = monitor.run_until(millis(limit_millis), done);
    let input = monitor.firmware().input();
    took.unwrap_or_else(|| panic!("not within {limit_millis} ms; the input is {input:?}"))
}

pub(crate) fn press(monitor: &mut Monitor, keys: &[Key]) {
    keys.iter().for_each(|&key| monitor.press(key));
}

pub(crate) fn mode_name(monitor: &Monitor) -> Option<String> {
    Some(monitor.firmware().input().signal()?.mode?.to_string())
}

/// A computer on the other end of the video cable.
pub(crate) fn host(monitor: &Monitor) -> Ddc<I2cController, Delay> {
    Ddc::new(monitor.ddc_bus().controller(100_000), monitor.sim().delay())
}

pub(crate) fn set(monitor: &mut Monitor, adjustment: Adjustment, value: u16) {
    host(monitor).set_vcp(adjustment.vcp_code(), value).unwrap();
    monitor.run_for(millis(10));
}

pub(crate) fn save(monitor: &mut Monitor) {
    host(monitor).save_settings().unwrap();
    monitor.run_for(millis(10));
}

/// The pulse widths on the chips' pins, in the order of the menu.
pub(crate) fn outputs(monitor: &Monitor) -> Vec<u8> {
    let [red, green, _, _, _, _, blue, _] = monitor.osd_chip().pwm();
    [&monitor.sync_chip().dacs()[..], &[red, green, blue]].concat()
}

pub(crate) const FACTORY_OUTPUTS: [u8; 11] =
    [128, 191, 128, 128, 128, 128, 128, 128, 204, 204, 204];
