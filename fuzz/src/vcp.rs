//! Capabilities strings.

use ddc_edid::monitor::{CiResponder, Control};
use mtvctl::read::Capabilities;

use crate::assert_printable;
use crate::loopback::host_of;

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
