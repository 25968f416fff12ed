//! The default monitor: an imaginary 17-inch CRT.

use ddc_edid::ci::VcpCode;
use ddc_edid::edid::{
    Axis, Builder, Date, DetailedTiming, Mode, Polarity, PowerStates, RangeLimits, ScreenSize,
    SyncSignal, TimingFormula,
};
use mtv003::Dac;
use mtv121::{Color, PwmChannel};

use crate::{Description, Knob, Output, ddc, describe};

/// A 17-inch CRT that scans 30 to 70 kHz and 50 to 100 Hz, with every [`Adjustment`](crate::Adjustment).
pub static CLASSIC: Description = describe!(Description::builder(RANGE, EDID, &KNOBS));

const RANGE: RangeLimits = RangeLimits {
    min_vertical_hz: 50,
    max_vertical_hz: 100,
    min_horizontal_khz: 30,
    max_horizontal_khz: 70,
    max_pixel_clock_mhz: 110,
    formula: TimingFormula::DefaultGtf,
};

/// In the order of [`Adjustment`](crate::Adjustment).
pub(crate) const KNOBS: [Knob; 11] = [
    Knob::new("☀ Brightness", VcpCode::BRIGHTNESS, Output::Dac(Dac::Da0)).with_color(Color::Yellow),
    Knob::new("◐ Contrast", VcpCode::CONTRAST, Output::Dac(Dac::Da1))
        .with_color(Color::Yellow)
        .with_default(75),
    geometry("↔ Width", VcpCode::HORIZONTAL_SIZE, Dac::Da2),
    geometry("↔ H position", VcpCode::HORIZONTAL_POSITION, Dac::Xda0),
    geometry("↕ Height", VcpCode::VERTICAL_SIZE, Dac::Xda1),
    geometry("↕ V position", VcpCode::VERTICAL_POSITION, Dac::Xda2),
    geometry("□ Pincushion", VcpCode::PINCUSHION, Dac::Xda3),
    geometry("□ Keystone", VcpCode::KEYSTONE, Dac::Xda4),
    gain("• Red", VcpCode::RED_GAIN, PwmChannel::Pwm0).with_color(Color::Red),
    gain("• Green", VcpCode::GREEN_GAIN, PwmChannel::Pwm1).with_color(Color::Green),
    // The 20-pin package has no PWM2.
    gain("• Blue", VcpCode::BLUE_GAIN, PwmChannel::Pwm6).with_color(Color::Blue),
];

const fn geometry(label: &'static str, code: VcpCode, dac: Dac) -> Knob {
    Knob::new(label, code, Output::Dac(dac)).for_each_mode()
}

const fn gain(label: &'static str, code: VcpCode, channel: PwmChannel) -> Knob {
    Knob::new(label, code, Output::Pwm(channel)).with_default(80)
}

const EDID: Builder<'static> = Builder::new("MTV", 0x0112)
    .with_name(ddc::NAME)
    .with_date(Date::Manufactured {
        year: 1999,
        week: None,
    })
    .with_screen_size(ScreenSize::Size {
        width_cm: 32,
        height_cm: 24,
    })
    .with_power_states(PowerStates {
        standby: true,
        suspend: true,
        off: true,
    })
    .with_timings(&[DetailedTiming {
        sync: SyncSignal::Separate {
            horizontal: Polarity::Positive,
            vertical: Polarity::Positive,
        },
        ..DetailedTiming::new(
            94_500,
            Axis::new(1024, 48, 96, 208),
            Axis::new(768, 1, 3, 36),
        )
    }])
    .with_modes(&[
        Mode::new(720, 400, 70),
        Mode::new(640, 480, 60),
        Mode::new(640, 480, 75),
        Mode::new(800, 600, 60),
        Mode::new(800, 600, 75),
        Mode::new(800, 600, 85),
        Mode::new(1024, 768, 60),
        Mode::new(1024, 768, 75),
        Mode::new(1024, 768, 85),
        Mode::new(1280, 1024, 60),
    ]);
