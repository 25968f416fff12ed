//! Settings keep to their ranges, and can be read back.

use std::time::Duration;

use ddc_edid::bitbang::{BitBang, ClockRate};
use ddc_edid::ci::TimingReport;
use ddc_edid::ddc1::{Ddc1, VsyncRate};
use ddc_edid::edid::Polarity;
use ddc_edid::monitor::{CiResponder, Control, EdidResponder, Fallback, Writable};
use ddc_edid::{Ddc, MessageLimit, RangeError};

#[test]
fn each_range_has_its_own_error() {
    assert_eq!(MessageLimit::try_from(6), Err(RangeError::MessageLimit));
    assert_eq!(MessageLimit::try_from(7), Ok(MessageLimit::MIN));
    for hz in [999, 400_001] {
        assert_eq!(ClockRate::try_from(hz), Err(RangeError::ClockRate));
    }
    for hz in [31, 25_001] {
        assert_eq!(VsyncRate::try_from(hz), Err(RangeError::VsyncRate));
    }
    assert!(
        RangeError::VsyncRate
            .to_string()
            .ends_with("32 Hz to 25 kHz")
    );
}

#[test]
fn rates_come_back_as_they_will_run() {
    for (asked, real) in [
        (1000, 1000),
        (3000, 3000),
        (300_000, 299_940),
        (400_000, 400_000),
    ] {
        assert_eq!(ClockRate::try_from(asked).map(ClockRate::hz), Ok(real));
    }
    for hz in [32, 60, 25_000] {
        assert_eq!(VsyncRate::try_from(hz).map(VsyncRate::hz), Ok(hz));
    }
}

#[test]
fn a_host_gives_its_settings_back() -> Result<(), RangeError> {
    let ddc = Ddc::new((), ()).with_message_limit(MessageLimit::MIN);
    assert_eq!(ddc.message_limit(), MessageLimit::MIN);

    let (clock, time) = (ClockRate::new(50_000)?, Duration::from_millis(1500));
    let bus = BitBang::new((), (), ())
        .with_clock(clock)
        .with_stretch_limit(time);
    assert_eq!((bus.clock(), bus.stretch_limit()), (clock, time));

    let rate = VsyncRate::new(60)?;
    let ddc1 = Ddc1::new((), (), ())
        .with_rate(rate)
        .with_poll_interval(Duration::ZERO);
    assert_eq!((ddc1.rate(), ddc1.poll_interval().as_nanos()), (rate, 100));
    Ok(())
}

#[test]
fn a_monitor_gives_its_settings_back() {
    let edid = EdidResponder::new([0; 128])
        .with_writable(Writable::BaseBlock)
        .with_fallback(Fallback::Manual);
    assert_eq!(edid.writable(), Writable::BaseBlock);
    assert_eq!(edid.fallback(), Fallback::Manual);

    let mut ci = CiResponder::<[Control; 0]>::new([], "");
    assert_eq!(ci.timing_report(), None);
    let mut report = TimingReport {
        horizontal_hz: 31_469,
        vertical_millihertz: 59_940,
        horizontal_polarity: Polarity::Negative,
        vertical_polarity: Polarity::Positive,
        out_of_range: false,
        unstable: true,
    };
    ci.set_timing_report(Some(report));
    report.horizontal_hz = 31_470;
    assert_eq!(ci.timing_report(), Some(report));
}

#[test]
fn the_longest_edid_is_32_kib() {
    assert_eq!(ddc_edid::edid::MAX_LEN, 32_768);
}
