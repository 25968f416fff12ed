//! Random settings that the builder accepts.

use ddc_edid::Edid;
use ddc_edid::edid::{
    AnalogInput, Axis, Builder, Chromaticity, ColorPoint, Date, DetailedTiming, DigitalInput,
    Interface, Mode, Polarity, PowerStates, RangeLimits, ScreenSize, SignalLevel, Stereo,
    SyncSignal, TimingFormula, Version, VideoInput,
};
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::{SAMPLE, patched, sample};

#[derive(Clone, Debug)]
pub(crate) struct Spec {
    pub(crate) version: Version,
    pub(crate) date: Date,
    pub(crate) input: VideoInput,
    pub(crate) size: ScreenSize,
    pub(crate) power: PowerStates,
    pub(crate) colors: Chromaticity,
    pub(crate) modes: Vec<Mode>,
    pub(crate) timing: DetailedTiming,
    pub(crate) limits: RangeLimits,
}

impl Spec {
    pub(crate) fn builder(&self) -> Builder<'_> {
        SAMPLE
            .with_version(self.version)
            .with_date(self.date)
            .with_input(self.input)
            .with_screen_size(self.size)
            .with_power_states(self.power)
            .with_chromaticity(self.colors)
            .with_modes(&self.modes)
            .with_timings(std::slice::from_ref(&self.timing))
            .with_range_limits(self.limits)
    }
}

fn inputs(version: Version) -> impl Strategy<Value = VideoInput> {
    use Interface::{DisplayPort, Dvi, HdmiA, HdmiB, Mddi};
    use SignalLevel::{Video700Sync0, Video700Sync300, Video714Sync286, Video1000Sync400};
    let levels = select(&[
        Video700Sync300,
        Video714Sync286,
        Video1000Sync400,
        Video700Sync0,
    ]);
    let analog = (levels, any::<[bool; 5]>()).prop_map(|(level, flags)| {
        let [
            blank_to_black_setup,
            separate_sync,
            composite_sync,
            sync_on_green,
            serrated_vsync,
        ] = flags;
        VideoInput::Analog(AnalogInput {
            level,
            blank_to_black_setup,
            separate_sync,
            composite_sync,
            sync_on_green,
            serrated_vsync,
        })
    });
    let interfaces = prop::option::of(select(&[Dvi, HdmiA, HdmiB, Mddi, DisplayPort]));
    let digital = (prop::option::of(3..=8u8), interfaces, any::<bool>()).prop_map(
        move |(half, interface, dfp_compatible)| {
            VideoInput::Digital(match version {
                Version::V1_3 => DigitalInput {
                    dfp_compatible,
                    ..DigitalInput::default()
                },
                _ => DigitalInput {
                    bits_per_color: half.map(|half| half * 2),
                    interface,
                    dfp_compatible: false,
                },
            })
        },
    );
    prop_oneof![analog, digital]
}

fn modes() -> impl Strategy<Value = Mode> {
    let all_established = patched(sample(1, 0), 35, &[0xFF; 3]);
    let established: Vec<_> = Edid::new(&all_established)
        .unwrap()
        .established_timings()
        .collect();
    let widths = prop_oneof![
        (80..=240u16).prop_map(|eighth| eighth * 8),
        select(&[640, 800, 1024, 1280, 1600, 1920])
    ];
    let rates = prop_oneof![60..=123u8, select(&[60, 75, 85])];
    let standard = (widths, select(&[(16, 10), (4, 3), (5, 4), (16, 9)]), rates)
        .prop_map(|(width, (across, down), hz)| Mode::new(width, width * down / across, hz));
    prop_oneof![select(established), standard]
}

fn timings() -> impl Strategy<Value = DetailedTiming> {
    let axis = |longest: u16| {
        (400..2600u16, 1..=longest, 1..=longest, 9..600u16, 0..4u8).prop_map(
            |(active, front, sync, back, border)| Axis {
                border,
                ..Axis::new(active, front, sync, back)
            },
        )
    };
    let polarity = |positive| {
        if positive {
            Polarity::Positive
        } else {
            Polarity::Negative
        }
    };
    let sync = (0..3, any::<[bool; 3]>()).prop_map(move |(kind, [a, b, c])| match kind {
        0 => SyncSignal::AnalogComposite {
            bipolar: a,
            serrated: b,
            on_all_colors: c,
        },
        1 => SyncSignal::DigitalComposite {
            serrated: a,
            polarity: polarity(b),
        },
        _ => SyncSignal::Separate {
            horizontal: polarity(a),
            vertical: polarity(b),
        },
    });
    let stereo = prop::option::of(select(&[Stereo::SequentialRight, Stereo::SideBySide]));
    (
        1000..40_000u32,
        axis(1023),
        axis(63),
        any::<bool>(),
        sync,
        stereo,
    )
        .prop_map(
            |(clock, horizontal, vertical, interlaced, sync, stereo)| DetailedTiming {
                pixel_clock_khz: clock * 10,
                horizontal,
                vertical,
                interlaced,
                sync,
                stereo,
            },
        )
}

/// Narrows each limit as far as the builder allows, which is where a wrong rate would show.
fn tightened(mut spec: Spec) -> Spec {
    type Field = fn(&mut RangeLimits) -> &mut u16;
    let fields: [(Field, i16); 5] = [
        (|l| &mut l.min_vertical_hz, 1),
        (|l| &mut l.max_vertical_hz, -1),
        (|l| &mut l.min_horizontal_khz, 1),
        (|l| &mut l.max_horizontal_khz, -1),
        (|l| &mut l.max_pixel_clock_mhz, -10),
    ];
    for (field, unit) in fields {
        for power in (0..9).rev() {
            let mut limits = spec.limits;
            let value = field(&mut limits);
            *value = value.saturating_add_signed(unit << power);
            if spec.builder().with_range_limits(limits).build().is_ok() {
                spec.limits = limits;
            }
        }
    }
    spec
}

fn dates(version: Version) -> impl Strategy<Value = Date> {
    let parts = (2006..2020u16, prop::option::of(1..=53u8), any::<bool>());
    parts.prop_map(move |(year, week, model)| match version {
        Version::V1_4 if model => Date::ModelYear(year),
        _ => Date::Manufactured { year, week },
    })
}

fn sizes(version: Version) -> impl Strategy<Value = ScreenSize> {
    let parts = (0..4, 1..=255u8, 1..=255u8);
    parts.prop_map(move |(kind, width_cm, height_cm)| match (kind, version) {
        (0, _) => ScreenSize::Unknown,
        (1, Version::V1_4) => ScreenSize::Landscape(u16::from(width_cm) + 99),
        (2, Version::V1_4) => ScreenSize::Portrait(u16::from(width_cm) + 99),
        _ => ScreenSize::Size {
            width_cm,
            height_cm,
        },
    })
}

fn colors() -> impl Strategy<Value = Chromaticity> {
    let point = (0..1024u16, 0..1024u16).prop_map(|(x, y)| ColorPoint { x, y });
    let any = prop::array::uniform4(point).prop_map(|[red, green, blue, white]| Chromaticity {
        red,
        green,
        blue,
        white,
    });
    prop_oneof![Just(Chromaticity::SRGB), any]
}

fn widest_limits(version: Version) -> impl Strategy<Value = RangeLimits> {
    let highest = if version == Version::V1_4 { 510 } else { 255 };
    let formulas = select(&[TimingFormula::DefaultGtf, TimingFormula::LimitsOnly]);
    formulas.prop_map(move |formula| RangeLimits {
        min_vertical_hz: 1,
        max_vertical_hz: highest,
        min_horizontal_khz: 1,
        max_horizontal_khz: highest,
        max_pixel_clock_mhz: 2550,
        formula,
    })
}

prop_compose! {
    fn of_version(version: Version)(
        date in dates(version),
        input in inputs(version),
        size in sizes(version),
        [standby, suspend, off] in any::<[bool; 3]>(),
        colors in colors(),
        modes in prop::collection::vec(modes(), 0..4),
        mut timing in timings(),
        limits in widest_limits(version),
    ) -> Spec {
        if let ScreenSize::Size { width_cm, height_cm } = size {
            timing.horizontal.image_mm = u16::from(width_cm) * 10 + 9;
            timing.vertical.image_mm = u16::from(height_cm) * 9;
        }
        let power = PowerStates { standby, suspend, off };
        Spec { version, date, input, size, power, colors, modes, timing, limits }
    }
}

pub(crate) fn specs() -> impl Strategy<Value = Spec> {
    let any = prop_oneof![of_version(Version::V1_3), of_version(Version::V1_4)];
    any.prop_filter_map("refused", |spec| {
        spec.builder().build().is_ok().then(|| tightened(spec))
    })
}
