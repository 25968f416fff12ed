//! What each key of a spec changes.

use ddc_edid::edid::{
    AnalogInput, Chromaticity, ColorPoint, Date, DigitalInput, RangeLimits, ScreenSize, TextField,
    TimingFormula, VideoInput,
};

use super::Draft;
use super::failure::Step;
use super::values::{decimal, flag, items, list, optional, pair, point};
use crate::ErrorKind::Invalid;
use crate::edid::spec::{gamma_hundredths, power_states, with_sync};
use crate::words::{number, parse};
use crate::{Error, Result};

type Setter = fn(&mut Draft<'_>, &str) -> Step;

pub(super) const KEYS: &[(&str, Setter)] = &[
    ("edid_version", |d, v| {
        Ok(d.editor.set_version(parse(v)?)?)
    }),
    ("manufacturer", |d, v| Ok(d.editor.set_manufacturer(v)?)),
    ("product_code", |d, v| {
        Ok(number(v).map(|code| d.editor.set_product_code(code))?)
    }),
    ("serial_number", |d, v| {
        d.editor
            .set_serial_number(optional(v, number)?.unwrap_or(0));
        Ok(())
    }),
    ("name", |d, v| d.set_text(TextField::Name, "name", v)),
    ("serial_text", |d, v| {
        d.set_text(TextField::Serial, "serial_text", v)
    }),
    ("text", |d, v| d.set_text(TextField::Text, "text", v)),
    ("year", |d, v| d.set_made(number(v)?, d.year_and_week().1)),
    ("week", |d, v| {
        d.set_made(d.year_and_week().0, optional(v, number)?)
    }),
    ("model_year", |d, v| {
        Ok(d.editor.set_date(Date::ModelYear(number(v)?))?)
    }),
    ("screen_cm", |d, v| {
        let size = optional(v, |v| pair(v, number))?;
        let size = size.map(|[width_cm, height_cm]| ScreenSize::Size {
            width_cm,
            height_cm,
        });
        Ok(d.editor
            .set_screen_size(size.unwrap_or(ScreenSize::Unknown))?)
    }),
    ("gamma", |d, v| {
        Ok(d.editor
            .set_gamma_hundredths(gamma_hundredths(decimal(v)?))?)
    }),
    ("power_states", |d, v| {
        Ok(list(v).map(|states| d.editor.set_power_states(power_states(&states)))?)
    }),
    ("input.kind", |d, v| d.set_input_kind(v)),
    ("input.level", |d, v| {
        d.set_analog(parse(v)?, |input, level| input.level = level)
    }),
    ("input.sync", |d, v| {
        d.set_analog(list(v)?, |input, kinds| *input = with_sync(*input, &kinds))
    }),
    ("input.blank_to_black_setup", |d, v| {
        d.set_analog(flag(v)?, |input, on| input.blank_to_black_setup = on)
    }),
    ("input.bits_per_color", |d, v| {
        d.set_digital(optional(v, number)?, |input, bits| {
            input.bits_per_color = bits
        })
    }),
    ("input.interface", |d, v| {
        d.set_digital(optional(v, parse)?, |input, kind| input.interface = kind)
    }),
    ("input.dfp_compatible", |d, v| {
        d.set_digital(flag(v)?, |input, on| input.dfp_compatible = on)
    }),
    ("chromaticity.red", |d, v| {
        d.set_color(v, |all| &mut all.red)
    }),
    ("chromaticity.green", |d, v| {
        d.set_color(v, |all| &mut all.green)
    }),
    ("chromaticity.blue", |d, v| {
        d.set_color(v, |all| &mut all.blue)
    }),
    ("chromaticity.white", |d, v| {
        d.set_color(v, |all| &mut all.white)
    }),
    ("range_limits", |d, v| {
        Ok(removal(v).map(|()| d.editor.remove_range_limits())?)
    }),
    ("range_limits.min_vertical_hz", |d, v| {
        d.set_limit(v, |all| &mut all.min_vertical_hz)
    }),
    ("range_limits.max_vertical_hz", |d, v| {
        d.set_limit(v, |all| &mut all.max_vertical_hz)
    }),
    ("range_limits.min_horizontal_khz", |d, v| {
        d.set_limit(v, |all| &mut all.min_horizontal_khz)
    }),
    ("range_limits.max_horizontal_khz", |d, v| {
        d.set_limit(v, |all| &mut all.max_horizontal_khz)
    }),
    ("range_limits.max_pixel_clock_mhz", |d, v| {
        d.set_limit(v, |all| &mut all.max_pixel_clock_mhz)
    }),
    ("range_limits.formula", |d, v| {
        let formula = parse(v)?;
        d.limits().formula = formula;
        d.editor
            .set_continuous_frequency(formula == TimingFormula::DefaultGtf);
        Ok(())
    }),
    ("extensions", |d, v| {
        Ok(removal(v).map(|()| d.editor.remove_extensions())?)
    }),
];

/// What an EDID without range limits starts from. They are not valid until each has been set.
const NO_LIMITS: RangeLimits = RangeLimits {
    min_vertical_hz: 0,
    max_vertical_hz: 0,
    min_horizontal_khz: 0,
    max_horizontal_khz: 0,
    max_pixel_clock_mhz: 0,
    formula: TimingFormula::LimitsOnly,
};

impl Draft<'_> {
    pub(super) fn write_limits(&mut self) -> Result<()> {
        let Some(limits) = self.limits else {
            return Ok(());
        };
        let subject = match self.editor.view().range_limits() {
            Some(_) => "range_limits",
            None => "range_limits, which this EDID lacks, so give all five figures",
        };
        self.attempt(subject, |draft| {
            Ok(draft.editor.set_range_limits(limits)?)
        })
    }

    fn limits(&mut self) -> &mut RangeLimits {
        let stored = self.editor.view().range_limits();
        self.limits.get_or_insert(stored.unwrap_or(NO_LIMITS))
    }

    fn set_limit(&mut self, value: &str, field: fn(&mut RangeLimits) -> &mut u16) -> Step {
        *field(self.limits()) = number(value)?;
        Ok(())
    }

    fn set_text(&mut self, field: TextField, key: &str, text: &str) -> Step {
        match text {
            "" => self.editor.remove_text(field),
            _ => self.editor.set_text(field, text)?,
        }
        let mut texts = self
            .editor
            .view()
            .descriptors()
            .filter_map(|found| field.of(&found));
        if let Some(second) = texts.nth(1) {
            self.warnings.push(format!(
                "a second {key}, \"{second}\", stays, and some hosts show that one; put --set \
                 {key}= first to remove both"
            ));
        }
        Ok(())
    }

    fn year_and_week(&self) -> (u16, Option<u8>) {
        match self.editor.view().date() {
            Date::Manufactured { year, week } => (year, week),
            Date::ModelYear(year) => (year, None),
        }
    }

    fn set_made(&mut self, year: u16, week: Option<u8>) -> Step {
        Ok(self.editor.set_date(Date::Manufactured { year, week })?)
    }

    fn set_input_kind(&mut self, kind: &str) -> Step {
        let input = match (kind.to_lowercase().as_str(), self.editor.view().input()) {
            ("analog", VideoInput::Digital(_)) => VideoInput::Analog(AnalogInput::VGA),
            ("digital", VideoInput::Analog(_)) => VideoInput::Digital(DigitalInput::default()),
            ("analog" | "digital", same) => same,
            _ => return Err(Error::new(Invalid, "give analog or digital").into()),
        };
        Ok(self.editor.set_input(input)?)
    }

    fn set_analog<T>(&mut self, value: T, change: fn(&mut AnalogInput, T)) -> Step {
        let VideoInput::Analog(mut input) = self.editor.view().input() else {
            return Err(Error::new(Invalid, "this needs input.kind=analog").into());
        };
        change(&mut input, value);
        Ok(self.editor.set_input(VideoInput::Analog(input))?)
    }

    fn set_digital<T>(&mut self, value: T, change: fn(&mut DigitalInput, T)) -> Step {
        let VideoInput::Digital(mut input) = self.editor.view().input() else {
            return Err(Error::new(Invalid, "this needs input.kind=digital").into());
        };
        change(&mut input, value);
        Ok(self.editor.set_input(VideoInput::Digital(input))?)
    }

    fn set_color(&mut self, value: &str, field: fn(&mut Chromaticity) -> &mut ColorPoint) -> Step {
        let mut colors = self.editor.view().chromaticity();
        *field(&mut colors) = point(value)?;
        Ok(self.editor.set_chromaticity(colors)?)
    }
}

fn removal(value: &str) -> Result<()> {
    ensure!(
        items(value).next().is_none(),
        Invalid,
        "as a whole it takes only an empty value, which removes it"
    );
    Ok(())
}
