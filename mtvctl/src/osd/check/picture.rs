//! Getting a first picture, and with it the SPI mode.

use anyhow::Result;
use mtv121::{Color, MessageLimit};

use super::viewer::Sight;
use super::{Check, patterns};
use crate::check::{Finding, i2c};
use crate::osd::port::{ChipOptions, Port};
use crate::session::PortError;

const OTHER_MODES: &str = "try other SPI modes too. In a wrong one, bytes can reach other registers, \
                           such as a PWM output";

/// What came of sending one pattern. They are in the order of how much got through.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Arrival {
    Nothing,
    Spoilt,
    Whole,
}

/// The other SPI mode that samples on the same edge.
fn with_same_edge(mode: u8) -> u8 {
    3 - mode
}

impl Check<'_> {
    pub(super) fn get_picture(&mut self, options: &mut ChipOptions) -> Result<()> {
        let mut arrival = self.try_link(options)?;
        // A burst may not pass the end of a row as we assume, and an adapter may cut one short.
        if arrival == Arrival::Spoilt && self.port.limit > MessageLimit::MIN {
            self.port.limit = MessageLimit::MIN;
            arrival = self.try_link(options)?;
            let limit = MessageLimit::MIN.bytes().to_string();
            let flags = (arrival == Arrival::Whole).then_some(["--message-limit", &limit]);
            self.report.use_flags(flags.into_iter().flatten());
        }
        let failure = match arrival {
            Arrival::Whole => return Ok(()),
            Arrival::Spoilt => Finding::cannot_tell(
                "only spoilt ones showed, so bytes go wrong or the picture is not locked",
                "check the wires and the level shifter, give --mode, and check XIN, HFLB and VFLB",
            ),
            Arrival::Nothing => Finding::cannot_tell(
                match self.port.is_i2c() {
                    true => {
                        "none showed. The adapter reported an acknowledge, but some do with no chip"
                    }
                    false => "none showed, and SPI cannot tell whether a chip is there",
                },
                "check the chip's power and wires, XIN, HFLB, VFLB and FBKG, and give --mode, or a \
                 --frame with the board's polarities",
            ),
        };
        self.report
            .require("picture", "Get any pattern to show", failure)
    }

    fn try_link(&mut self, options: &mut ChipOptions) -> Result<Arrival> {
        match self.port.is_i2c() {
            true => self.try_stripes("on I2C"),
            false => self.find_spi_mode(options),
        }
    }

    /// A mode that changes the data on the chip's sampling edge can work by luck, with no hold time.
    /// Of the two modes of the wrong edge, only one has that luck, so both of the right edge must work.
    fn find_spi_mode(&mut self, options: &mut ChipOptions) -> Result<Arrival> {
        const TRIED: &str = "Find the edge on which the chip samples";
        let first = options.spi_mode.unwrap_or(0);
        let modes = [first, first ^ 1].map(|mode| [mode, with_same_edge(mode)]);
        let (mut working, mut best) = (Vec::new(), Arrival::Nothing);
        for pair in modes {
            for mode in pair {
                if mode == with_same_edge(first) && self.session.confirm(OTHER_MODES).is_err() {
                    let unknown = Finding::not_allowed("the SPI mode is unproven");
                    self.report.require("spi-mode", TRIED, unknown)?;
                }
                self.use_spi_mode(options, mode)?;
                let arrival = self.try_stripes(&format!("in SPI mode {mode}"))?;
                working.extend((arrival == Arrival::Whole).then_some(mode));
                best = best.max(arrival);
            }
            if working.ends_with(&pair) {
                working = pair.to_vec();
                break;
            }
        }
        let finding = match working[..] {
            [] => {
                self.use_spi_mode(options, first)?;
                return Ok(best);
            }
            [mode, other] if other == with_same_edge(mode) => Finding::ok(format!(
                "modes {mode} and {other} both work, and share their edge"
            )),
            [mode] => Finding::note(
                format!("only mode {mode} works, so the clock's resting level may matter"),
                "check SDA's hold time with a scope",
            ),
            _ => Finding::cannot_tell(
                format!("modes {working:?} work, which fits neither edge"),
                "check the wires, or use I2C",
            ),
        };
        self.report.require("spi-mode", TRIED, finding)?;
        self.report
            .use_flags(["--spi-mode", &working[0].to_string()]);
        self.use_spi_mode(options, working[0])?;
        Ok(Arrival::Whole)
    }

    fn use_spi_mode(&mut self, options: &mut ChipOptions, mode: u8) -> Result<()> {
        if options.spi_mode.replace(mode).unwrap_or(0) != mode {
            let limit = self.port.limit;
            self.port = Port::open(self.session, options)?;
            self.port.limit = limit;
        }
        Ok(())
    }

    /// Each call has other colours than the screen may still hold, so that an old picture cannot pass.
    fn try_stripes(&mut self, how: &str) -> Result<Arrival> {
        let colors = patterns::stripe_colors(self.patterns_sent);
        let tried = match self.port.limit {
            MessageLimit::MIN => format!("Show three stripes {how}, one register a message"),
            _ => format!("Show three stripes {how}"),
        };
        let shown = self.show(&patterns::stripes(&self.blank, colors));
        let shown = shown.map_err(|error| match error.downcast_ref() {
            Some(mtv121::Error::<PortError>::Bus(error)) => i2c::no_contact(error, "MTV121"),
            _ => Finding::of_error(&error),
        });
        let viewer = self.report.or_stop("stripes", &tried, shown)?;
        let sight = self.answered(viewer.colors("three straight, upright stripes"))?;
        let seen = format!("you saw {sight}");
        let (arrival, finding) = match &sight {
            Sight::Colors(names) if names[..] == colors => (Arrival::Whole, Finding::ok(seen)),
            // Later on, other colours may be left over from an earlier pattern.
            Sight::Colors(_) if self.patterns_sent == 0 => {
                (Arrival::Spoilt, wrong_colors(&seen, colors))
            }
            Sight::Other => (Arrival::Spoilt, Finding::note(seen, "see the next step")),
            _ => (
                Arrival::Nothing,
                Finding::note(seen + ", which is not what was sent", "see the next step"),
            ),
        };
        self.patterns_sent += 1;
        self.report.require("stripes", tried, finding)?;
        Ok(arrival)
    }
}

fn wrong_colors(seen: &str, sent: [Color; 3]) -> Finding {
    Finding::attention(
        format!(
            "{seen} for {}, so a colour output is swapped, stuck or not connected",
            Sight::Colors(sent.to_vec())
        ),
        "check the wires from ROUT, GOUT and BOUT, and the outputs' polarity",
    )
}
