//! Where a design goes: a chip, a picture, or both.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use chip_models::Sim;
use chip_models::mtv121::Mtv121Model;
use mtv121::{Config, Mtv121};

use super::design::Design;
use super::device::{self, ChipOptions, Device, Display};
use super::picture;
use crate::files;
use crate::session::Session;

pub(super) struct Output<'a> {
    session: &'a Session,
    device: Option<Box<dyn Display>>,
    png: Option<PathBuf>,
}

impl<'a> Output<'a> {
    pub(super) fn open(
        session: &'a Session,
        chip: &ChipOptions,
        png: Option<PathBuf>,
    ) -> Result<Self> {
        let device = match (session.link(), &png) {
            (Some(_), _) => Some(device::open(session, chip, Config::new())?.take_over()),
            (None, Some(_)) => None,
            (None, None) => return Err(session.wrong_link("--bus, --spi or --png FILE")),
        };
        Ok(Self {
            session,
            device,
            png,
        })
    }

    /// Makes the next `show` send the whole screen.
    pub(super) fn forget(&mut self) {
        self.device.iter_mut().for_each(|device| device.forget());
    }

    /// Returns what was done, in a sentence.
    pub(super) fn show(&mut self, design: &Design) -> Result<String> {
        let mut done = Vec::new();
        if let (Some(device), Some(link)) = (&mut self.device, self.session.link()) {
            device.show(design)?;
            done.push(format!("Sent the screen to {link}."));
        }
        if let Some(simulation) = self.session.simulation() {
            simulation.save()?;
            if self.png.is_none() {
                done.push("Add --png FILE to see it.".to_owned());
            }
        }
        if let Some(path) = &self.png {
            files::write_whole(path, &preview(design)?)?;
            done.push(format!("Wrote {}.", path.display()));
        }
        Ok(done.join(" "))
    }
}

/// Sends the design through the driver to a model of its own, so that the picture is the chip's.
fn preview(design: &Design) -> Result<Vec<u8>> {
    let sim = Sim::new();
    let (chip, spi) = Mtv121Model::spi_pair(&sim);
    let chip = chip.with_font(
        design
            .font
            .clone()
            .unwrap_or_else(|| design.map.preview_font()),
    );
    Box::new(Mtv121::new_spi(spi)).take_over().show(design)?;
    let violations = sim.take_violations();
    ensure!(
        violations.is_empty(),
        "the preview broke a rule of the chip: {}",
        violations[0]
    );
    picture::png(&chip, &design.frame.raster)
}
