//! Saying why a rehearsal did not enter ISP, and what came close.

use chip_models::mtv312m::Part;
use chip_models::mtv312m::rehearsal::{Report, TIME_LIMIT, Verdict, Way};

use super::options::EntryMessage;

/// The message that the user gave, and the flag that gave it.
#[derive(Clone, Copy, derive_more::Display)]
#[display("{flag} {message}")]
pub(super) struct Asked<'a> {
    pub(super) flag: &'static str,
    pub(super) message: &'a EntryMessage,
}

pub(super) fn failure(report: &Report, asked: Option<Asked<'_>>) -> String {
    let seconds = TIME_LIMIT.as_secs();
    let verdict = match (report.verdict, asked) {
        (Verdict::CouldNotTell, _) if report.ran_out_of_time => {
            "could not tell in a quick look whether it enters ISP; `mtvctl isp rehearse` looks for longer".to_owned()
        }
        (Verdict::CouldNotTell, _) => {
            "could not tell whether the firmware enters ISP, because it depends on something that a \
             real board may supply; --pin and --adc set what it reads"
                .to_owned()
        }
        (_, Some(asked)) => format!("the firmware does not enter ISP within {seconds} s of {asked}"),
        _ => "the firmware does not enter ISP by itself, on a one-byte message or on a pin; --enter \
              tries a longer message"
            .to_owned(),
    };
    match other_chip(report).or_else(|| what_came_close(report, asked?)) {
        Some(close) => format!("{verdict}. {close}"),
        None => verdict,
    }
}

/// The hint for an image that seems to be for the other chip of the family.
pub(super) fn other_chip(report: &Report) -> Option<String> {
    let part = report.likelier_part?;
    let name = if part == Part::Mtv230m {
        "mtv230m"
    } else {
        "mtv312m"
    };
    Some(format!(
        "The firmware writes the registers of an {part}, so try --chip {name}"
    ))
}

fn what_came_close(report: &Report, asked: Asked<'_>) -> Option<String> {
    let given = asked.message;
    let messages = report.entries.iter().filter_map(|entry| match &entry.way {
        Way::Message(address, bytes) => Some(EntryMessage::new(*address, bytes)),
        _ => None,
    });
    let same_bytes = |found: &EntryMessage| {
        found
            .bytes
            .iter()
            .zip(&given.bytes)
            .filter(|(a, b)| a == b)
            .count()
    };
    let closest = messages.max_by_key(|found| (same_bytes(found), found.address == given.address));
    if let Some(message) = &closest {
        let how = match (
            message.address == given.address,
            message.bytes == given.bytes,
        ) {
            (true, _) => ", which is other bytes at the same address",
            (_, true) if message.address == given.address >> 1 => {
                ", which is the same with its address in 7 bits"
            }
            (_, true) => ", which is the same bytes at another address",
            _ => "",
        };
        let flag = asked.flag;
        return Some(format!(
            "It has another way in, and the closest is {flag} {message}{how}"
        ));
    }
    let other_way = if report.entries.is_empty() {
        ""
    } else {
        ". It has another way in, with no message"
    };
    let heard = || report.sightings.iter().filter(|seen| !seen.host_pins_off);
    let address = given.address;
    let how_far = match heard().find(|seen| seen.listens_at.contains(&address)) {
        Some(seen) if seen.takes_messages => {
            format!("It listens at {address:#04x} and takes the bytes, but they do not start ISP")
        }
        Some(_) => format!("It listens at {address:#04x}, but does not fetch what is sent there"),
        None => match heard()
            .flat_map(|seen| &seen.listens_at)
            .min_by_key(|&&it| it.abs_diff(address))
        {
            Some(nearest) => format!(
                "It does not listen at {address:#04x}, and the closest that it does is {nearest:#04x}"
            ),
            None => "Nothing that a host sends can reach it".to_owned(),
        },
    };
    // A run that was stopped early might have entered ISP later.
    (!report.ran_out_of_time || !report.entries.is_empty()).then(|| how_far + other_way)
}
