//! `mtvctl isp rehearse`, and the same check before `flash`.

use std::path::Path;

use anyhow::{Result, bail, ensure};
use chip_models::mtv312m::Inputs;
use chip_models::mtv312m::rehearsal::{
    Effort, Entry, Rehearsal, Report, Sighting, Surroundings, Task, Verdict, Way,
};
use isp_client::ERASED;
use mtv_files::printable;

use super::no_entry::{Asked, failure, other_chip};
use super::options::{BoardOptions, ChipOptions, EntryMessage, FlashOptions};
use super::{memory, simulated};
use crate::image_options::ImageOptions;
use crate::ui;

pub(super) fn run(
    chip: &ChipOptions,
    file: &Path,
    read: ImageOptions,
    board: &BoardOptions,
) -> Result<()> {
    ensure!(
        !chip.font,
        "a font is not run, so there is nothing to rehearse; leave out --font"
    );
    let (image, format) = memory::read_image(chip.memory(), file, read)?;
    say!(
        "Image:    {} bytes of {format} in {}",
        image.len(),
        printable::path(file)
    );
    let asked = chip.enter.as_ref().map(|message| Asked {
        flag: "--enter",
        message,
    });
    let inputs = inputs(chip, board)?;
    let report = rehearse(&image.over(&[]), chip, asked, inputs, Effort::Thorough);
    match report.verdict {
        Verdict::Enters => Ok(()),
        _ => bail!("{}", failure(&report, asked)),
    }
}

/// Reports whether a chip that holds `target` can be flashed again, and returns whether it found a
/// way in.
pub(super) fn before_flash(
    target: &[u8],
    chip: &ChipOptions,
    inputs: Inputs,
    options: &FlashOptions,
) -> Result<bool> {
    let given = [
        ("--new-enter", &options.new_enter),
        ("--enter", &chip.enter),
    ];
    let asked = (given.into_iter()).find_map(|(flag, message)| {
        Some(Asked {
            flag,
            message: message.as_ref()?,
        })
    });
    let report = rehearse(target, chip, asked, inputs, Effort::Quick);
    let (failure, has_a_way) = (failure(&report, asked), !report.entries.is_empty());
    match report.verdict {
        Verdict::Enters => {}
        _ if options.require_entry && (!has_a_way || options.new_enter.is_some()) => {
            bail!("{failure}. --require-entry was given, so nothing was written")
        }
        _ if has_a_way => warn!("{failure}"),
        _ => warn!(
            "no ISP entry was found in the new firmware, so this flash may be the last without a \
             parallel programmer: {failure}"
        ),
    }
    let tried_the_old_message = chip.enter.is_some() && options.new_enter.is_none();
    if tried_the_old_message && report.verdict != Verdict::Enters && report.likelier_part.is_none()
    {
        note!("If the new firmware takes another message than the old, give that as --new-enter.");
    }
    Ok(has_a_way)
}

pub(super) fn inputs(chip: &ChipOptions, board: &BoardOptions) -> Result<Inputs> {
    let (part, mut inputs) = (simulated::part(chip.memory()), Inputs::default());
    for &(pin, level) in &board.pin {
        ensure!(
            part.input_pins().any(|input| input == pin),
            "the {part} has no input {pin}"
        );
        inputs = inputs.with_pin(pin, level);
    }
    Ok(
        (board.adc.iter()).fold(inputs, |inputs, &(channel, reading)| {
            inputs.with_adc(channel, reading)
        }),
    )
}

/// Prints what it finds.
fn rehearse(
    flash: &[u8],
    chip: &ChipOptions,
    asked: Option<Asked<'_>>,
    inputs: Inputs,
    effort: Effort,
) -> Report {
    if flash[0] == ERASED {
        warn!("the firmware has nothing at address 0, where the chip starts, so it may not run");
    }
    let mut rehearsal = Rehearsal::new(simulated::part(chip.memory()), flash).with_inputs(inputs);
    if let Some(Asked { message, .. }) = asked {
        rehearsal = rehearsal.with_message(message.address, &message.bytes);
    }
    let report = run_with_bar(&rehearsal.with_effort(effort), effort);
    // Any other verdict has this in its message.
    if let (Verdict::Enters, Some(hint)) = (report.verdict, other_chip(&report)) {
        say!("Caution:  {hint}");
    }
    for entry in &report.entries {
        say!("Entry:    {}", describe_entry(entry, chip, inputs));
        entry
            .cautions
            .iter()
            .for_each(|caution| say!("Caution:  {caution}"));
    }
    let descriptions = Vec::from_iter(report.sightings.iter().map(describe_sighting));
    let are_all_alike = report.verdict != Verdict::Enters
        && descriptions.iter().all(|lines| *lines == descriptions[0]);
    for (sighting, lines) in report.sightings.iter().zip(&descriptions) {
        if are_all_alike {
            say!("Seen:     {}", lines.join("\n          "));
            break;
        }
        let around = sighting.surroundings;
        say!(
            "Seen:     {around}, it does not enter:\n          {}",
            lines.join("\n          ")
        );
    }
    report
}

fn run_with_bar(rehearsal: &Rehearsal, effort: Effort) -> Report {
    let bar = ui::step_bar();
    let report = rehearsal.run_with_progress(|progress| {
        let is_searching = progress.task == Task::Searching;
        // A log has no bar, and should still show why nothing more comes for a while.
        if is_searching && progress.done == 0 && effort == Effort::Thorough {
            bar.suspend(|| note!("Searching for a way into ISP, which can take some seconds."));
        }
        bar.set_message(if is_searching {
            "Searching"
        } else {
            "Rehearsing"
        });
        bar.set_length(progress.total as u64);
        bar.set_position(progress.done as u64);
    });
    bar.finish_and_clear();
    report
}

fn describe_entry(entry: &Entry, chip: &ChipOptions, inputs: Inputs) -> String {
    let how = match &entry.way {
        Way::Message(address, bytes) => {
            format!("on --enter {}", EntryMessage::new(*address, bytes))
        }
        Way::Pins(pins) => format!(
            "with{}",
            String::from_iter(pins.iter().map(|pin| format!(" --pin {pin}=0")))
        ),
        Way::Adc(channel, readings) => {
            let (low, high) = (readings.start(), readings.end());
            format!(
                "with --adc AD{}={} (any reading from {low} to {high})",
                *channel as u8,
                low.midpoint(*high)
            )
        }
        _ if inputs != Inputs::default() => "with those inputs and no message".to_owned(),
        _ => "by itself".to_owned(),
    };
    let mut line = format!("the firmware enters ISP {how}");
    if entry.surroundings != Surroundings::ChipsReadOnes {
        line += &format!(", {}", entry.surroundings);
    }
    if entry.isp_address != chip.address.data() {
        line += &format!(", and then needs --address {:#04x}", entry.isp_address);
    }
    line
}

fn listed<T>(items: &[T], name: impl Fn(&T) -> String) -> String {
    const MOST: usize = 6;
    let mut names = Vec::from_iter(items.iter().take(MOST).map(name));
    names.extend((items.len() > MOST).then(|| "more".to_owned()));
    match names.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} and {last}", rest.join(", ")),
        _ => names.concat(),
    }
}

fn describe_sighting(seen: &Sighting) -> Vec<String> {
    let addresses = listed(&seen.listens_at, |address| format!("{address:#04x}"));
    let mut lines = vec![match (
        addresses.is_empty(),
        seen.host_pins_off,
        seen.takes_messages,
    ) {
        (true, ..) => "it listens at no address".to_owned(),
        (_, true, _) => format!("it would listen at {addresses}, but HIICE in PADMOD is clear"),
        (_, _, true) => format!("it listens at {addresses}, and takes what is sent"),
        _ => format!("it listens at {addresses}"),
    }];
    if seen.watchdog_resets > 0 {
        lines.push(format!("watchdog resets: {}", seen.watchdog_resets));
    }
    let wait = &seen.wait;
    let (first, last) = (wait.addresses.start(), wait.addresses.end());
    let mut place = match (wait.is_asleep, first == last) {
        (true, true) => format!("it sleeps at {first:#06x}"),
        (false, true) => format!("it waits in a loop at {first:#06x}"),
        _ => format!("it waits in a loop from {first:#06x} to {last:#06x}"),
    };
    if !wait.polls.is_empty() {
        place += &format!(", and polls {}", listed(&wait.polls, ToString::to_string));
    }
    lines.push(match (seen.crash, seen.unusable_isp_address) {
        (Some(crash), _) => format!("it enables ISP, but {crash}"),
        (_, Some(address)) => {
            format!("it enables ISP, but ISPSLV puts that at the reserved address {address:#04x}")
        }
        _ => place,
    });
    if !seen.unmodelled.is_empty() {
        lines.push(format!(
            "not modelled: {}",
            listed(&seen.unmodelled, ToString::to_string)
        ));
    }
    lines
}
