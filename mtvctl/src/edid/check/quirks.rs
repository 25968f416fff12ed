//! What the driver had to work round, as its transfers show it. The driver itself hides that.

use ddc_edid::edid::BLOCK_LEN;
use ddc_edid::{CI_ADDRESS, EDID_ADDRESS, MessageLimit, SEGMENT_ADDRESS};

use crate::check::i2c::intermittent_failures;
use crate::session::Transfer;
use crate::ui::counted;

/// The transfers of one reading of the EDID. A damaged one is read in every way, which shows no quirk.
pub(super) fn of_edid(transfers: &[Transfer], is_sound: bool, limit: MessageLimit) -> Vec<String> {
    let last_read = transfers
        .iter()
        .rfind(|it| it.read_from(EDID_ADDRESS).is_some());
    let Some(last) = last_read.filter(|_| is_sound) else {
        return Vec::new();
    };
    let mut quirks = Vec::new();
    let length = last.read_from(EDID_ADDRESS).map_or(0, <[u8]>::len);
    if length < BLOCK_LEN.min(limit.bytes()) {
        quirks.push(
            "a whole block of the EDID did not read right, so it had to be read in pieces"
                .to_owned(),
        );
    }
    if last.messages.len() == 1 {
        quirks.push("a STOP had to stand in for a repeated START".to_owned());
    }
    let sets_segment = |it: &Transfer| it.written_to(SEGMENT_ADDRESS).is_some();
    if transfers
        .iter()
        .find(|it| sets_segment(it))
        .is_some_and(|it| it.messages.len() == 1)
    {
        quirks.push("the display had kept its E-DDC segment from an earlier program".to_owned());
    }
    if let failures @ 1.. = intermittent_failures(transfers) {
        let transfers = counted(failures as u64, "transfer");
        quirks.push(format!(
            "{transfers} failed and then worked, as when a display leaves DDC1"
        ));
    }
    quirks
}

/// The transfers of one request for a control, which had a value or none.
pub(super) fn of_ddc_ci(transfers: &[Transfer], has_value: bool) -> Vec<String> {
    let requests = transfers
        .iter()
        .filter(|it| it.written_to(CI_ADDRESS).is_some());
    let last = transfers
        .iter()
        .rev()
        .find_map(|it| it.read_from(CI_ADDRESS));
    let quirk = match (requests.count(), last.unwrap_or_default()) {
        (_, [0x6E, 0x80, ..]) if !has_value => "it answers with null messages".to_owned(),
        (_, [0, ..]) if !has_value => "it answers with zeros".to_owned(),
        (_, [0x6E, 0x6E, ..]) => "the first byte of a reply comes twice".to_owned(),
        (requests @ 2.., _) => format!("a DDC/CI request had to be sent {requests} times"),
        _ => return Vec::new(),
    };
    vec![quirk]
}
