//! The rules that a description must keep.

use ddc_edid::ci::VcpCode;
use ddc_edid::edid::{BuildError, RangeLimits};

use super::{Access, Band, Knob, MAX_KNOBS, Output, Parts, Preset, Range, Scope};
use crate::{Step, Switch};

const MAX_LABEL: usize = 13;

/// A rule that a [`Description`](crate::Description) breaks. Its message says which.
#[derive(Clone, Copy, Debug, PartialEq, Eq, derive_more::Display)]
#[non_exhaustive]
#[allow(missing_docs, reason = "`message` explains each")]
#[display("{}", self.message())]
pub enum DescriptionError {
    Range,
    EdidRange,
    Edid(BuildError),
    KnobCount,
    Label,
    Levels,
    Default,
    Code,
    Output,
    NoServiceKey,
    PresetRates,
    PresetOutput,
    PresetLevel,
    Bands,
    PowerUp,
    PowerDown,
    Address,
}

impl DescriptionError {
    /// The part, and the rule.
    pub const fn message(self) -> &'static str {
        match self {
            Self::Range => "range: the controller counts 15 to 100 kHz and 31 to 100 Hz",
            Self::EdidRange => "edid: its range limits differ from the range; leave them out",
            Self::Edid(error) => error.message(),
            Self::KnobCount => "knobs: there must be 1 to 24",
            Self::Label => "knobs: a label has at most 13 characters",
            Self::Levels => "knobs: the lowest safe level must be under the highest",
            Self::Default => "knobs: a default is 0 to 100",
            Self::Code => {
                "knobs: each needs a VCP code of its own, and not 0x01, 0x04, 0xD6 or 0xDF"
            }
            Self::Output => "knobs: two drive the same output",
            Self::NoServiceKey => "knobs: one is for service, and there is no service key",
            Self::PresetRates => "presets: one is outside the range, or between bands",
            Self::PresetOutput => "presets: each output must be that of a knob for each mode",
            Self::PresetLevel => "presets: a level is outside its knob's safe levels",
            Self::Bands => "bands: they must be within the range, lowest first, and not overlap",
            Self::PowerUp => "power-up: name each switch once, and the video last",
            Self::PowerDown => "power-down: name each switch once, and the video first",
            Self::Address => {
                "knobs: an I2C address is 0x08 to 0x77; halve one that is in 8-bit form"
            }
        }
    }
}

impl core::error::Error for DescriptionError {}

/// Returns the error unless the rule holds.
macro_rules! require {
    ($rule:expr, $error:ident) => {
        if !$rule {
            return Some(DescriptionError::$error);
        }
    };
}

/// A `for` loop, which a `const fn` cannot have. `rest` is what follows the item.
macro_rules! each {
    ($item:pat, $rest:ident in $items:expr, $body:block) => {
        let mut $rest = $items;
        while let [$item, tail @ ..] = $rest {
            $rest = tail;
            $body
        }
    };
}
pub(super) use each;

pub(super) const fn first_error(
    parts: &Parts,
    edid_limits: Option<RangeLimits>,
) -> Option<DescriptionError> {
    let range = &parts.range;
    require!(
        range.min_horizontal_khz >= 15 && range.max_horizontal_khz <= 100,
        Range
    );
    require!(
        range.min_vertical_hz >= 31 && range.max_vertical_hz <= 100,
        Range
    );
    if let Some(edid_limits) = edid_limits {
        require!(has_same_limits(range, &edid_limits), EdidRange);
    }
    require!(matches!(parts.knobs.len(), 1..=MAX_KNOBS), KnobCount);
    each!(knob, later in parts.knobs, {
        require!(characters(knob.label) <= MAX_LABEL, Label);
        require!(knob.lowest < knob.highest, Levels);
        require!(knob.default <= Knob::MAX, Default);
        require!(!is_reserved(knob.code), Code);
        require!(find(later, knob.output).is_none(), Output);
        if let Output::Register { address, .. } = knob.output {
            require!(matches!(address, 0x08..=0x77), Address);
        }
        require!(matches!(knob.access, Access::User) || parts.service_key.is_some(), NoServiceKey);
        each!(other, _others in later, {
            require!(other.code.0 != knob.code.0, Code);
        });
    });
    let (range, mut floor_hz) = (Range::of(range), 0);
    each!(band, _later in parts.bands, {
        require!(floor_hz < band.lowest_hz && band.lowest_hz <= band.highest_hz, Bands);
        require!(range.has_line_rate(band.lowest_hz), Bands);
        require!(range.has_line_rate(band.highest_hz), Bands);
        floor_hz = band.highest_hz;
    });
    each!(Preset { rates, levels }, _later in parts.presets, {
        require!(range.contains(*rates), PresetRates);
        require!(Band::find(parts.bands, rates.h_hz).is_some(), PresetRates);
        each!((output, level), _others in *levels, {
            let Some(knob @ Knob { scope: Scope::EachMode, .. }) = find(parts.knobs, *output) else {
                return Some(DescriptionError::PresetOutput);
            };
            require!(knob.is_safe(*level), PresetLevel);
        });
    });
    // Video must go on last and off first: a beam with no deflection burns the screen.
    let ([.., last_up], [first_down, ..]) = (parts.power_up, parts.power_down);
    require!(
        names_all(&parts.power_up) && matches!(last_up.switch, Switch::Video),
        PowerUp
    );
    require!(
        names_all(&parts.power_down) && matches!(first_down.switch, Switch::Video),
        PowerDown
    );
    None
}

const fn has_same_limits(ours: &RangeLimits, theirs: &RangeLimits) -> bool {
    ours.min_horizontal_khz == theirs.min_horizontal_khz
        && ours.max_horizontal_khz == theirs.max_horizontal_khz
        && ours.min_vertical_hz == theirs.min_vertical_hz
        && ours.max_vertical_hz == theirs.max_vertical_hz
        && ours.max_pixel_clock_mhz == theirs.max_pixel_clock_mhz
}

const fn is_reserved(code: VcpCode) -> bool {
    matches!(
        code,
        VcpCode::DEGAUSS
            | VcpCode::RESTORE_FACTORY_DEFAULTS
            | VcpCode::POWER_MODE
            | VcpCode::VERSION
    )
}

const fn characters(text: &str) -> usize {
    let mut count = 0;
    each!(byte, _rest in text.as_bytes(), {
        count += !matches!(*byte, 0x80..0xC0) as usize;
    });
    count
}

const fn find(knobs: &[Knob], output: Output) -> Option<&Knob> {
    each!(knob, _later in knobs, {
        if knob.output.is(output) {
            return Some(knob);
        }
    });
    None
}

const fn names_all(steps: &[Step]) -> bool {
    let mut named = 0;
    each!(step, _later in steps, {
        named |= 1 << step.switch as u8;
    });
    named == 0b1111
}
