//! Capabilities strings.

#[path = "../../mtvctl/src/vcp/capabilities.rs"]
mod capabilities;
#[allow(dead_code)]
#[path = "../../mtvctl/src/vcp/feature.rs"]
mod feature;

use ddc_edid::monitor::{CiResponder, Control};

use crate::loopback::host_of;

pub fn check_capabilities(data: &[u8]) {
    // `say!` checks each line.
    capabilities::print(data);
    capabilities::print_json(data).unwrap();

    if let Ok(text) = str::from_utf8(data) {
        let mut host = host_of(CiResponder::new([] as [Control; 0], text));
        let mut buffer = vec![0; text.len()];
        let expected = text.trim_end_matches('\0').as_bytes();
        assert_eq!(host.capabilities(&mut buffer), Ok(expected));
    }
}
