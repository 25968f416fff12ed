//! A monitor's settings, in the format of ddcutil's `dumpvcp` and `loadvcp`.
//!
//! ```
//! use ddc_edid::ci::VcpCode;
//! use mtv_files::vcp::Settings;
//!
//! let settings = Settings::parse(b"MODEL   Classic 17\nVCP 10    70\n")?;
//! assert_eq!(settings.values[&VcpCode::BRIGHTNESS], 70);
//! assert_eq!(settings.to_string(), "MODEL   Classic 17\nVCP 10    70\n");
//! # Ok::<(), mtv_files::Error>(())
//! ```

mod monitor;

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use ddc_edid::ci::VcpCode;

pub use monitor::{Likeness, Monitor};

use crate::ErrorKind::{Damaged, Empty, WrongFormat};
use crate::file::{self, SizeLimit};
use crate::{Error, Result, printable, text, words};

const LIMIT: SizeLimit = SizeLimit::new(1, "a monitor's settings");

/// The contents of a settings file. It displays as the file's text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// When they were saved, such as `19991231-235959`.
    pub time: Option<String>,
    /// The monitor that they came from.
    pub monitor: Monitor,
    /// Its MCCS version, such as `2.1`.
    pub mccs_version: Option<String>,
    /// Both bytes of each control's value.
    pub values: BTreeMap<VcpCode, u16>,
    /// Lines to write after a `#`. Reading passes over them.
    pub comments: Vec<String>,
}

impl Settings {
    /// Reads the file at `path`.
    ///
    /// # Errors
    /// As for [`parse`](Self::parse), or the file cannot be read.
    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(&file::read(path, LIMIT)?).map_err(|error| error.in_file(path))
    }

    /// Reads the bytes of a file.
    ///
    /// # Errors
    /// A line is not of this format, a control has two values, or none has any.
    pub fn parse(contents: &[u8]) -> Result<Self> {
        let mut settings = Self::default();
        // ddcutil copies a monitor's name byte for byte, whatever its code page.
        for (line, number) in text::decode_lossy(contents).lines().map(str::trim).zip(1..) {
            if !line.is_empty() && !line.starts_with(['#', '*']) {
                settings.take(line).map_err(|error| error.at_line(number))?;
            }
        }
        ensure!(
            !settings.values.is_empty(),
            Empty,
            "there is no line like `VCP 10 75` here, so no setting to load"
        );
        Ok(settings)
    }

    fn take(&mut self, line: &str) -> Result<()> {
        let (key, value) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let value = Some(value.trim()).filter(|value| !value.is_empty());
        let monitor = &mut self.monitor;
        match key.to_uppercase().as_str() {
            "VCP" => self.take_value(value.unwrap_or_default())?,
            "TIMESTAMP_TEXT" => self.time = value.map(Into::into),
            "VCP_VERSION" => self.mccs_version = value.map(Into::into),
            "MFG_ID" => monitor.manufacturer = value.map(Into::into),
            "MODEL" => monitor.name = value.map(Into::into),
            "SN" => monitor.serial_text = value.map(Into::into),
            "PRODUCT_CODE" => monitor.product_code = value.map(words::number).transpose()?,
            "EDID" | "EDIDSTR" => monitor.edid = value.map(monitor::base_block).transpose()?,
            "BUS" | "TIMESTAMP_MILLIS" => {}
            _ => bail!(
                WrongFormat,
                "{:?} starts no line of a settings file; give one that `mtvctl vcp dump` or \
                 `ddcutil dumpvcp` wrote",
                String::from_iter(key.chars().take(40))
            ),
        }
        Ok(())
    }

    fn take_value(&mut self, text: &str) -> Result<()> {
        let text = text.split('#').next().unwrap_or(text).to_lowercase();
        let fields = match Vec::from_iter(text.split_whitespace())[..] {
            [code, value] => u8::from_str_radix(code.trim_start_matches("0x"), 16)
                .ok()
                .zip(Some(value)),
            _ => None,
        };
        let (code, value) = fields.ok_or_else(|| {
            Error::new(
                Damaged,
                "write a control's code in hex and then its value, like `VCP 10 75`",
            )
        })?;
        let (code, value) = (VcpCode(code), words::number(value)?);
        let old = *self.values.entry(code).or_insert(value);
        ensure!(
            old == value,
            Damaged,
            "control {code} is {value} here and {old} further up; keep one"
        );
        Ok(())
    }
}

/// A line with no value is left out, since ddcutil refuses it.
impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let monitor = &self.monitor;
        for (key, value) in [
            ("TIMESTAMP_TEXT", &self.time),
            ("MFG_ID", &monitor.manufacturer),
            ("MODEL", &monitor.name),
            (
                "PRODUCT_CODE",
                &monitor.product_code.map(|code| code.to_string()),
            ),
            ("SN", &monitor.serial_text),
            ("EDID", &monitor.edid.map(hex::encode_upper)),
            ("VCP_VERSION", &self.mccs_version),
        ] {
            value
                .iter()
                .try_for_each(|value| writeln!(f, "{key:7} {}", printable::line(value)))?;
        }
        for (code, value) in &self.values {
            writeln!(f, "VCP {:02X} {value:5}", code.0)?;
        }
        self.comments
            .iter()
            .try_for_each(|comment| writeln!(f, "# {}", printable::line(comment)))
    }
}
