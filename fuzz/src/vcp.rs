//! Capabilities strings and settings files.

use ddc_edid::monitor::{CiResponder, Control};
use mtv_files::vcp::Settings;
use mtvctl::read::Capabilities;

use crate::loopback::host_of;
use crate::{assert_printable, plain_text, saved_on_windows, shown};

pub fn check_capabilities(data: &[u8]) {
    let report = Capabilities::new(data);
    assert_printable(&(report.to_string() + &report.warnings().concat()));

    if let Ok(text) = str::from_utf8(data) {
        let mut host = host_of(CiResponder::new([] as [Control; 0], text));
        let mut buffer = vec![0; text.len()];
        let expected = text.trim_end_matches('\0').as_bytes();
        assert_eq!(host.capabilities(&mut buffer), Ok(expected));
    }
}

pub fn check_settings(data: &[u8]) {
    let read = |bytes: &[u8]| shown(Settings::parse(bytes));
    let outcome = read(data);
    if let Some(text) = plain_text(data) {
        assert_eq!(read(&saved_on_windows(text)), outcome);
    }
    if let Ok(settings) = outcome {
        assert_printable(&format!("{}{settings}", settings.monitor));
        assert_eq!(
            read(settings.to_string().as_bytes()).unwrap().values,
            settings.values
        );
    }
}
