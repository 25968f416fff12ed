//! `mtvctl sync blank`.

use std::time::Duration;

use anyhow::Result;
use mtv_files::words::Word;
use mtv003::{HBlankTime, Interface, Polarity, RangeError, VBlankSource, VBlankWidth};

use super::Chip;
use super::record::{Record, SyncSettings};
use crate::args;
use crate::session::PortError;

const EXAMPLES: &str = "\
Examples:
  mtvctl sync blank --h-delay 1us --h-width 3.5us --v-width 600us --gpio 0:17,27,22
  mtvctl sync blank --h-width bypass --h-polarity negative --sim

Times go to the chip's nearest step. A setting that is left out keeps its value. The polarities and
the source share a register, so those left out are written again as mtvctl last set them.";

/// Set the HBLANK and VBLANK outputs, and the sync polarities
#[derive(Debug, clap::Args)]
#[group(required = true, multiple = true)]
#[command(after_help = EXAMPLES, override_usage = "mtvctl sync blank <OPTIONS>")]
pub(super) struct Args {
    /// From horizontal sync to HBLANK: 750ns to 16.5us, min or bypass
    #[arg(long, value_name = "TIME", value_parser = h_time)]
    h_delay: Option<HBlankTime>,
    /// HBLANK's width: 750ns to 16.5us, min or bypass
    #[arg(long, value_name = "TIME", value_parser = h_time)]
    h_width: Option<HBlankTime>,
    /// VBLANK's width: 8us to 1016us, min or bypass
    #[arg(long, value_name = "TIME", value_parser = v_time)]
    v_width: Option<VBlankWidth>,
    /// The polarity of the HBLANK output
    #[arg(long, value_name = "POLARITY", ignore_case = true, value_parser = args::word::<Polarity>())]
    h_polarity: Option<Word<Polarity>>,
    /// The polarity of the VBLANK output
    #[arg(long, value_name = "POLARITY", ignore_case = true, value_parser = args::word::<Polarity>())]
    v_polarity: Option<Word<Polarity>>,
    /// The sync that VBLANK comes from; auto chooses now and at each `sync status`
    #[arg(long, value_name = "SOURCE", ignore_case = true, value_parser = args::word::<VBlankSource>())]
    v_source: Option<Word<VBlankSource>>,
    /// Force the polarity of the HS input
    #[arg(long, value_name = "POLARITY", ignore_case = true, value_parser = args::word::<Option<Polarity>>())]
    hs_polarity: Option<Word<Option<Polarity>>>,
    /// Force the polarity of the VS input
    #[arg(long, value_name = "POLARITY", ignore_case = true, value_parser = args::word::<Option<Polarity>>())]
    vs_polarity: Option<Word<Option<Polarity>>>,
}

impl Args {
    fn shared_given(&self) -> [bool; 5] {
        [
            self.h_polarity.is_some(),
            self.v_polarity.is_some(),
            self.v_source.is_some(),
            self.hs_polarity.is_some(),
            self.vs_polarity.is_some(),
        ]
    }

    fn laid_over(&self, old: SyncSettings) -> SyncSettings {
        SyncSettings {
            h_polarity: self.h_polarity.unwrap_or(old.h_polarity),
            v_polarity: self.v_polarity.unwrap_or(old.v_polarity),
            v_source: self.v_source.unwrap_or(old.v_source),
            hs_polarity: self.hs_polarity.unwrap_or(old.hs_polarity),
            vs_polarity: self.vs_polarity.unwrap_or(old.vs_polarity),
        }
    }
}

pub(super) fn run(
    args: &Args,
    chip: &mut Chip<impl Interface<Error = PortError>>,
    record: &mut Record,
) -> Result<()> {
    if args.shared_given().contains(&true) {
        set_shared(args, chip, record)?;
    }
    if let Some(delay) = args.h_delay {
        chip.set_hblank_delay(delay)?;
        report("HBLANK delay", delay.duration());
    }
    if let Some(width) = args.h_width {
        chip.set_hblank_width(width)?;
        report("HBLANK width", width.duration());
    }
    if let Some(width) = args.v_width {
        chip.set_vblank_width(width)?;
        report("VBLANK width", width.duration());
    }
    Ok(())
}

fn set_shared(
    args: &Args,
    chip: &mut Chip<impl Interface<Error = PortError>>,
    record: &mut Record,
) -> Result<()> {
    let old = record.settings().sync;
    if old.is_none() && args.shared_given().contains(&false) {
        note!(
            "note: mtvctl has not set this chip's polarities before and cannot read them, so \
             those left out get their power-on values"
        );
    }
    let new = args.laid_over(old.unwrap_or_default());
    // Recorded first: the chip must never hold a setting that the next run would undo.
    record.update(|settings| settings.sync = Some(new))?;
    chip.set_sync_config(new.into())?;
    say!("HBLANK polarity  {}", new.h_polarity);
    say!("VBLANK polarity  {}", new.v_polarity);
    say!("VBLANK source    {}", new.v_source);
    say!("HS polarity      {}", new.hs_polarity);
    say!("VS polarity      {}", new.vs_polarity);
    Ok(())
}

fn report(name: &str, time: Option<Duration>) {
    match time {
        Some(time) => say!("{name:17}{time:?}"),
        None => say!("{name:17}bypass"),
    }
}

fn h_time(text: &str) -> Result<HBlankTime, String> {
    time(
        text,
        HBlankTime::BYPASS,
        HBlankTime::MINIMUM,
        HBlankTime::new,
    )
}

fn v_time(text: &str) -> Result<VBlankWidth, String> {
    time(
        text,
        VBlankWidth::BYPASS,
        VBlankWidth::MINIMUM,
        VBlankWidth::new,
    )
}

fn time<T>(
    text: &str,
    bypass: T,
    minimum: T,
    new: fn(Duration) -> Result<T, RangeError>,
) -> Result<T, String> {
    // The Greek letter and the micro sign look the same.
    match text
        .to_lowercase()
        .replace(['\u{3bc}', '\u{b5}'], "u")
        .as_str()
    {
        "bypass" => Ok(bypass),
        "min" | "minimum" => Ok(minimum),
        text => {
            let time = humantime::parse_duration(text)
                .map_err(|_| "give a time with its unit, like 750ns or 8.5us, or min or bypass")?;
            new(time).map_err(|error| error.to_string())
        }
    }
}
