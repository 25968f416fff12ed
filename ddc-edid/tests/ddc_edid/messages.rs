//! Errors say what happened.

use ddc_edid::bitbang::{BitBangError, ClockRate};
use ddc_edid::ci::{ReplyFault, VcpCode};
use ddc_edid::edid::{NotEdid, Warning};
use ddc_edid::{Error, MessageLimit, Shortfall};

#[test]
fn host_errors_name_their_cause() {
    let incomplete = |reason| Error::Incomplete {
        length: 256,
        reason,
    };
    for (error, text) in [
        (Error::Bus("cause"), "cause"),
        (
            Error::Damaged {
                block: 1,
                length: 256,
            },
            "block 1 has a wrong checksum",
        ),
        (
            incomplete(Shortfall::NeedsEnhancedDdc),
            "after 256 bytes: the rest needs a bus that can do E-DDC",
        ),
        (incomplete(Shortfall::NoAnswer("cause")), "cause"),
        (Error::InvalidEdid(Warning::Header), "header"),
        (Error::TooLarge { capacity: 128 }, "takes 128 bytes"),
        (
            Error::WriteProtected { offset: 0 },
            "memory's write protection",
        ),
        (
            Error::WriteProtected { offset: 128 },
            "128 to 255 are under write protection",
        ),
        (Error::WriteUndone { offset: 0x83 }, "0x83"),
        (
            Error::WriteInterrupted(Some("cause")),
            "half written (\"cause\")",
        ),
        (Error::Reply(ReplyFault::Checksum), "checksum"),
    ] {
        assert!(error.to_string().contains(text), "{error}");
    }
}

#[test]
fn other_errors_give_the_value_or_the_range() {
    assert!(
        NotEdid::TooShort { length: 5 }
            .to_string()
            .ends_with("has 5")
    );
    assert!(
        BitBangError::<()>::InvalidAddress(0xA0)
            .to_string()
            .ends_with("0x50?")
    );
    assert!(
        ClockRate::new(0)
            .unwrap_err()
            .to_string()
            .contains("400 kHz")
    );
    assert!(
        MessageLimit::new(6)
            .unwrap_err()
            .to_string()
            .contains("at least 7")
    );
    assert_eq!(VcpCode::from(1).to_string(), "0x01");
}

#[test]
fn message_limits() {
    assert_eq!(MessageLimit::new(7), Ok(MessageLimit::MIN));
    assert_eq!(MessageLimit::new(127).unwrap().bytes(), 127);
    assert_eq!(MessageLimit::new(4096), Ok(MessageLimit::default()));
}
