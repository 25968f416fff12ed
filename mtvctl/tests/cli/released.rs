//! The types that release `1b55fd9` defined in mtvctl, which it now re-exports from `mtv-files` and
//! `mtv-decode`. cargo-semver-checks cannot follow those, so this names each of their fields, methods
//! and traits as a program written for that release would.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};

use mtvctl::Error;
use mtvctl::decode::{
    self, Difference, Findings, Learned, Line, MeasuredMode, RecoveredFile, Settled, Trial, Wires,
    Wiring,
};
use mtvctl::read::{self, Design, EdidReport, Image, Panel, Response};
use serde::Serialize;

use crate::support::Sandbox;

/// Compiles only if each type has these traits and the automatic ones.
macro_rules! implement {
    ($($($type:ty),+: [$($bound:tt)+];)+) => {$({
        fn has<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + $($bound)+>() {}
        $(has::<$type>();)+
    })+};
}

/// Compiles only if the fields have these types.
macro_rules! fields {
    ($type:ty { $($field:ident: $field_type:ty),+ $(,)? }) => {
        $(let _: fn($type) -> $field_type = |it| it.$field;)+
    };
}

const _: fn() = || {
    implement! {
        Error: [Clone + Eq + std::error::Error];
        Image, Design, RecoveredFile: [Clone + Eq];
        Response: [Clone + Default + Eq];
        Panel: [Sized];
        EdidReport: [Display + Serialize];
        Findings, Wiring, Difference: [Clone + PartialEq + Serialize];
        Line: [Clone + Display + PartialEq + Serialize];
        Learned: [Clone + Default + Eq + Serialize];
        Trial: [Clone + Default + PartialEq + Serialize];
        MeasuredMode, Settled: [Clone + Eq + Serialize];
    }
    fields! { Response { changes: Vec<String>, warnings: Vec<String> } }
    fields! { Findings {
        wiring: Wiring, learned: Learned, modes: Vec<MeasuredMode>,
        files: BTreeMap<String, RecoveredFile>, trial: Trial, glitches: u64, warnings: Vec<String>,
    } }
    fields! { Wiring {
        seconds: f64, sample_hz: Option<u64>, buses: Vec<String>, unused_channels: Vec<String>,
    } }
    fields! { Learned {
        control_plane: Option<&'static str>, spi_mode: Option<u8>, osd_address: Option<u8>,
        pwm: [Option<u8>; 8], mtv003_sample_edge: Option<&'static str>,
        mtv003_drive_edge: Option<&'static str>, isp_address: Option<u8>, enter: Option<String>,
        flags: BTreeMap<&'static str, Vec<String>>,
    } }
    fields! { MeasuredMode {
        name: Option<String>, h_hz: u32, v_millihertz: u32, dacs: BTreeMap<&'static str, u8>,
    } }
    fields! { Line {
        seconds: f64, bus: usize, protocol: &'static str, text: String, address: Option<u8>,
        direction: Option<&'static str>, bytes: Vec<u8>, count: u64, repeats_last: Option<usize>,
    } }
    fields! { Trial {
        compared: u64, differences: Vec<Difference>, violations: Vec<chip_models::Violation>,
        settled: Vec<Settled>,
    } }
    fields! { Difference { seconds: f64, chip: &'static str, text: String, count: u64 } }
    fields! { Settled { chip: &'static str, point: &'static str, reading: String } }

    let _: fn(&Image, &[u8]) -> Vec<u8> = Image::over;
    let _: fn(&Design) -> mtv121::Config = Design::config;
    let _: fn(&Design) -> &mtv121::Screen<'static> = Design::screen;
    let _: fn(&mut Panel, &str) -> Response = Panel::feed;
    let _: fn(&mut Panel) -> &Design = Panel::design;
    let _: fn(ddc_edid::Edid<'_>) -> EdidReport = EdidReport::new;
    let _: fn(&EdidReport) -> &[String] = EdidReport::warnings;
    let _: fn(&RecoveredFile) -> Result<Vec<u8>, Error> = RecoveredFile::bytes;
};

#[test]
fn the_released_readers_give_what_they_did() -> Result<(), Error> {
    let image = read::firmware(b":0200100002FEEE\n:00000001FF\n")?;
    let bytes: Vec<(usize, u8)> = image.bytes().collect();
    assert_eq!(bytes, [(0x10, 0x02), (0x11, 0xFE)]);

    let sandbox = Sandbox::new();
    let screen = br#"text = [{ row = 2, col = 4, text = "Hi" }]"#;
    sandbox.write("screen.toml", screen);
    let design = read::screen(screen, None)?;
    assert_eq!(
        design.screen().cell(mtv121::Position::at::<2, 4>()).glyph,
        b'H'
    );
    assert_eq!(read::screen_file(sandbox.path("screen.toml"))?, design);
    assert_eq!(read::panel(screen, None)?.design(), &design);

    (sandbox.mtvctl("edid read -o edid.hex --sim --trace t.vcd")).succeeds();
    let findings = decode::file(sandbox.path("t.vcd"), &Wires::default(), drop)?;
    let edid = read::edid(&sandbox.read("edid.hex"), None)?;
    assert_eq!(findings.files["edid.bin"].bytes()?, edid);

    let error = read::edid_spec(b"version = 2").unwrap_err();
    let message = "this spec is in version 2 of the format; it needs a newer mtvctl";
    assert_eq!([error.to_string(), format!("{error:?}")], [message; 2]);
    Ok(())
}
