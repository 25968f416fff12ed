//! `mtvctl vcp load`.

use std::path::PathBuf;

use anyhow::{Result, bail};
use ddc_edid::ci::{Saving, VcpCode};
use ddc_edid::{Edid, Error};
use mtv_files::printable;
use mtv_files::vcp::{Likeness, Monitor, Settings};

use super::errors::{cannot_read, print_reply_warning};
use super::feature::{Feature, both_settings};
use super::restore::{Setting, State, failed};
use super::survey::{self, Listing};
use crate::edid::display::{self, Display};
use crate::session::Session;
use crate::ui::counted;

/// Each of these changes other controls, so they are sent first, in this order: the display mode,
/// the image mode, the colour preset and the colour temperature.
const PRESETS: [u8; 4] = [0xDC, 0xDB, 0x14, 0x0C];

const EXAMPLES: &str = "\
Examples:
  mtvctl vcp load monitor.vcp --bus 3
  mtvctl vcp load monitor.vcp --save --yes --bus 3";

/// Put back the settings that `vcp dump` or `ddcutil dumpvcp` saved
///
/// It sends only the values that differ, and never an action, a reset or a power state. The exit status is 1 if one did not take.
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The settings
    file: PathBuf,
    /// Tell the monitor to store each, so that it keeps them without power
    #[arg(long)]
    save: bool,
}

pub(super) fn run(
    args: &Args,
    session: &Session,
    open: impl FnOnce() -> Result<Display>,
) -> Result<()> {
    let (file, path) = (Settings::read(&args.file)?, printable::path(&args.file));
    let (mut saved, others): (Vec<_>, Vec<_>) = file
        .values
        .into_iter()
        .partition(|(code, _)| code.is_setting());
    for (code, _) in others {
        warn!(
            "leaving out {}, which may be an action, a reset or a power state",
            Feature(code.0)
        );
    }
    if saved.is_empty() {
        bail!("{path} has no setting that is safe to send");
    }
    // The monitor may stop answering on this cable once it changes its input, so that comes last.
    saved.sort_by_key(|&(code, _)| {
        let place = PRESETS.iter().position(|&preset| preset == code.0);
        (
            code == VcpCode::INPUT_SOURCE,
            place.unwrap_or(PRESETS.len()),
        )
    });
    let display = &mut open()?;
    let base = display::read_base_block(display);
    let mut settings = compare_all(display, &saved)?;
    warn_of_another_monitor(
        &file.monitor,
        base.as_ref().and_then(|base| Edid::new(base).ok()),
        &path,
    );
    let changes = Vec::from_iter(settings.iter().filter(|setting| setting.is_to_send()));
    for setting in &changes {
        match setting.state {
            State::Differs(now) => say!(
                "{}: {} -> {}",
                setting.feature,
                both_settings(now),
                setting.wanted(now)
            ),
            _ => say!("{}: unknown -> {}", setting.feature, setting.saved),
        }
    }
    if !changes.is_empty() {
        let place = session.place();
        let count = counted(changes.len() as u64, "setting");
        session.confirm(&format!("overwrite {count} of the monitor on {place}"))?;
        send_all(
            display,
            &mut settings,
            if args.save {
                Saving::Save
            } else {
                Saving::Skip
            },
        );
    }
    print_reply_warning(display);
    report(&settings)
}

fn warn_of_another_monitor(saved: &Monitor, connected: Option<Edid<'_>>, path: &str) {
    let Some(edid) = connected else {
        return warn!("the EDID cannot be read, so {path} may be from another monitor");
    };
    match saved.likeness(edid) {
        Likeness::Same => {}
        Likeness::Other(what) => warn!(
            "{path} is from another monitor, with a different {what}: it names {saved}, and this is {}",
            Monitor::of(edid)
        ),
        _ => warn!("{path} does not name its monitor, so it may be from another monitor"),
    }
}

fn compare_all(display: &mut Display, saved: &[(VcpCode, u16)]) -> Result<Vec<Setting>> {
    let mut listing = None;
    let compare = |&(code, saved): &(VcpCode, u16)| {
        let mut setting = Setting {
            feature: Feature(code.0),
            saved,
            state: State::Unreadable,
        };
        setting.state = match survey::read(display, code) {
            Ok(Some(now)) => setting.compare(now),
            Ok(None)
                if listing
                    .get_or_insert_with(|| Listing::read(display))
                    .codes
                    .contains(&code) =>
            {
                State::Unreadable
            }
            Ok(None) => {
                State::Failed("the monitor does not have it, so it was not sent".to_owned())
            }
            Err(error @ Error::Bus(_)) => return Err(cannot_read(setting.feature, error)),
            Err(error) => failed(error),
        };
        Ok(setting)
    };
    saved.iter().map(compare).collect()
}

fn send_all(display: &mut Display, settings: &mut [Setting], mut saving: Saving) {
    let input = settings.partition_point(|setting| setting.feature.code() != VcpCode::INPUT_SOURCE);
    let (picture, input) = settings.split_at_mut(input);
    for setting in picture.iter_mut() {
        setting.refresh(display);
        setting.send(display, &mut saving);
    }
    for setting in picture {
        setting.refresh(display);
        if let State::Differs(now) = setting.state {
            setting.state = State::Failed(format!(
                "a later setting changed it to {}",
                both_settings(now)
            ));
        }
    }
    input
        .iter_mut()
        .for_each(|setting| setting.send(display, &mut saving));
}

fn report(settings: &[Setting]) -> Result<()> {
    let (mut restored, mut same, mut unconfirmed, mut failures) = (0, 0, Vec::new(), Vec::new());
    for Setting {
        feature,
        saved,
        state,
    } in settings
    {
        let line = |why| format!("\n  {feature} = {saved}: {why}");
        match state {
            State::Restored => restored += 1,
            State::Unconfirmed(why) => unconfirmed.push(line(why)),
            State::Failed(why) => failures.push((feature.to_string(), line(why))),
            _ => same += 1,
        }
    }
    say!(
        "Restored and checked {}; {same} needed no change",
        counted(restored, "setting")
    );
    if !unconfirmed.is_empty() {
        say!("Sent, but unconfirmed:{}", unconfirmed.concat());
    }
    if !failures.is_empty() {
        let (names, lines): (Vec<_>, String) = failures.into_iter().unzip();
        say!("Did not take:{lines}");
        bail!(
            "{} did not take: {}",
            counted(names.len() as u64, "setting"),
            names.join(", ")
        );
    }
    Ok(())
}
