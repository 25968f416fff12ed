//! Real PCs' transfers, replayed against the responder.

use ddc_edid::Edid;
use ddc_edid::monitor::{Acknowledge, EdidResponder, Responder};

use crate::sigrok::decode;
use crate::support::test_data;

fn value(event: &str, prefix: &str) -> Option<u8> {
    let (_, hex) = event.strip_prefix(prefix)?.split_once(": ")?;
    Some(u8::from_str_radix(hex, 16).unwrap())
}

#[test]
#[ignore = "needs sigrok-cli and MTV_TEST_DATA"]
fn the_responder_answers_as_the_real_displays_did() {
    for display in ["le46b620r3p", "syncmaster203b", "syncmaster245b"] {
        let capture = test_data(&format!("ddc-captures/samsung_{display}.sr"));
        let events = decode(&capture, "", "i2c=addr-data");
        let read: Vec<u8> = events
            .iter()
            .filter_map(|event| value(event, "Data read"))
            .collect();
        let edid = &read[read.len() - 128..];
        assert_eq!(Edid::new(edid).unwrap().check(), Ok(()));

        // Until an offset is written, what a display sends depends on its past.
        let mut offset_written = false;
        let mut compared = 0;
        let mut responder = EdidResponder::new(edid);
        for (index, event) in events.iter().enumerate() {
            let answer = || match events[index + 1].as_str() {
                "ACK" => Acknowledge::Ack,
                _ => Acknowledge::Nack,
            };
            if let Some(address) = value(event, "Address") {
                assert_eq!(
                    responder.start(address),
                    answer(),
                    "{display}, event {index}"
                );
            } else if let Some(byte) = value(event, "Data write") {
                assert_eq!(responder.write(byte), answer(), "{display}, event {index}");
                offset_written = true;
            } else if let Some(byte) = value(event, "Data read") {
                let ours = responder.read();
                assert!(!offset_written || ours == byte, "{display}, event {index}");
                compared += usize::from(offset_written);
            } else if event == "Stop" {
                responder.stop();
            }
        }
        assert_eq!(compared, 128);
    }
}
