//! `mtvctl check osd`. The chip cannot be read, so the only evidence is what the user sees.

mod patterns;
mod picture;
mod viewer;

use anyhow::Result;
use mtv_files::osd::Design;
use mtv_files::words::Word;
use mtv121::{ControlPlane, WindowId};

use super::FrameFrom;
use super::design::{DesignOptions, OverrideOptions};
use super::port::{ChipOptions, Port};
use crate::check::{Finding, Report, i2c};
use crate::session::Session;
use patterns::{AFTER_ADDRESS_PLANE, AFTER_ATTRIBUTE_PLANE, BOX, Sample};
use viewer::{Sight, Viewer};

const DISTURBS: &str = "\
This check replaces the chip's screen and frame settings with test patterns, which cannot be undone, \
and leaves the display off. It sets the PWM clock, and writes no PWM output's level. XIN, HFLB and VFLB must be running.";

const RATED_HZ: u32 = 1_000_000;

/// Check an MTV121: show patterns, ask what they look like, and print the flags to use
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  mtvctl check osd --bus 1
  mtvctl check osd --spi 0.0 --mode 800x600
  mtvctl check osd --sim                       The patterns show in the terminal

It reads one answer a line from standard input. --yes answers none of them.")]
pub(crate) struct Args {
    #[command(flatten)]
    frame: FrameFrom,
    #[command(flatten)]
    design: OverrideOptions,
    #[command(flatten)]
    chip: ChipOptions,
}

struct Check<'a> {
    session: &'a Session,
    report: &'a mut Report,
    port: Port,
    blank: Design,
    patterns_sent: usize,
}

pub(crate) fn run(args: &Args, session: &Session, report: &mut Report) -> Result<()> {
    let blank = args
        .frame
        .empty_design(&DesignOptions::with(&args.design))?;
    let options = args.chip.clone();
    // Options that do not go with the link are a mistake of usage, so they are refused first.
    options.is_on_spi(session)?;
    report.announce(DISTURBS);
    let port = Port::open(session, &options)?;
    if port.is_i2c() {
        i2c::adapter(session, report, RATED_HZ)?;
    }
    if session.confirm("replace what the MTV121 shows").is_err() {
        let unknown = Finding::not_allowed("nothing was sent");
        return report.require("picture", "Show a pattern", unknown);
    }
    let mut check = Check {
        session,
        report,
        port,
        blank,
        patterns_sent: 0,
    };
    let outcome = check.run(options, &args.design, args.frame.screen.is_some());
    let turned_off = check
        .port
        .device(ControlPlane::Both, check.blank.config())
        .turn_off();
    outcome.and(turned_off)
}

impl Check<'_> {
    fn run(
        &mut self,
        mut options: ChipOptions,
        design: &OverrideOptions,
        has_frame: bool,
    ) -> Result<()> {
        if let Some(address) = options.address {
            (self.report).use_flags(["--address".to_owned(), format!("{address:#04x}")]);
        }
        self.get_picture(&mut options)?;
        self.find_control_plane()?;
        self.find_font(has_frame || design.overrides().map.is_some())
    }

    /// Through both planes, which suits every chip.
    fn show(&self, design: &Design) -> Result<Viewer> {
        let device = self.port.device(ControlPlane::Both, design.config());
        device.take_over().show(design)?;
        Ok(Viewer::of(self.port.model.clone()))
    }

    fn answered<T>(&mut self, answer: Option<T>) -> Result<T> {
        let answer = answer.ok_or_else(|| {
            Finding::cannot_tell(
                "there was no answer, and the chip cannot be read",
                "run this in a terminal, where you can see the screen",
            )
        });
        self.report
            .or_stop("answer", "Ask what the screen shows", answer)
    }

    fn find_control_plane(&mut self) -> Result<()> {
        let viewer = self.show(&patterns::boxes(&self.blank))?;
        for (plane, id, color) in [
            (ControlPlane::Address, WindowId::One, AFTER_ADDRESS_PLANE),
            (
                ControlPlane::Attribute,
                WindowId::Two,
                AFTER_ATTRIBUTE_PLANE,
            ),
        ] {
            let mut device = self.port.device(plane, self.blank.config());
            device.set_window(id, patterns::window(id, color))?;
        }
        let sight = self.answered(viewer.colors("two boxes"))?;
        let plane = match &sight {
            Sight::Colors(colors) => match colors[..] {
                [AFTER_ADDRESS_PLANE, BOX] => Some(ControlPlane::Address),
                [BOX, AFTER_ATTRIBUTE_PLANE] => Some(ControlPlane::Attribute),
                [AFTER_ADDRESS_PLANE, AFTER_ATTRIBUTE_PLANE] => Some(ControlPlane::Both),
                _ => None,
            },
            _ => None,
        };
        let finding = match plane {
            Some(ControlPlane::Both) => {
                Finding::ok("both changed, so either plane reaches the settings")
            }
            Some(plane) => Finding::ok(format!(
                "only the {} plane reaches the settings",
                Word(plane)
            )),
            None => Finding::cannot_tell(
                format!("you saw {sight}, which fits no plane"),
                "check again, and look for a loose wire. With no --control-plane, both are written",
            ),
        };
        self.report.settle("control_plane", plane);
        let tried = "Show two boxes, and recolour each through one plane only";
        self.report.require("plane", tried, finding)?;
        let needed = plane
            .filter(|&plane| plane != ControlPlane::Both)
            .unwrap_or(ControlPlane::Address);
        (self.report).use_flags(["--control-plane".to_owned(), Word(needed).to_string()]);
        Ok(())
    }

    fn find_font(&mut self, has_map: bool) -> Result<()> {
        const MAKE_A_MAP: &str =
            "make a map from `mtvctl osd font-chart`, and check again with --map";
        let samples = Sample::all(&self.blank, has_map);
        let viewer = self.show(&patterns::text(&self.blank, &samples))?;
        let typed = self.answered(viewer.words())?;
        let has = |sample: &&Sample| sample.is_in(&typed);
        let finding = match samples.iter().find(has) {
            Some(sample) if self.answered(viewer::is_rest_empty())? => {
                self.report
                    .use_flags(sample.map.iter().flat_map(|&map| ["--map", map]));
                let order = sample.map.unwrap_or("the map's");
                Finding::ok(format!(
                    "its letters, digits and blank are in {order} order"
                ))
            }
            Some(_) => {
                Finding::attention("the letters are right, but the blank is not", MAKE_A_MAP)
            }
            None if samples.iter().any(|it| it.is_in_any_case(&typed)) => Finding::cannot_tell(
                "you typed a line with other capitals, and some fonts have no small letters",
                format!("check again and type it exactly. If you did, {MAKE_A_MAP}"),
            ),
            None => Finding::attention("the font is in no order that was tried", MAKE_A_MAP),
        };
        self.report
            .require("font", "Show a line of text in each known order", finding)
    }
}
