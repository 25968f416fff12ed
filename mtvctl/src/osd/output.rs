//! Where a design goes: a chip, a picture, the terminal, or several of them.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::{Result, ensure};
use chip_models::mtv121::Mtv121Model;
use mtv_files::osd::Design;
use mtv_files::{file, printable};
use mtv121::{Config, Position, Style};

use super::design::DesignOptions;
use super::device::{Device, Display};
use super::port::{self, ChipOptions};
use super::terminal::{self, View};
use crate::session::Session;

pub(super) struct Output<'a> {
    session: &'a Session,
    /// It becomes `display` at the first `show`.
    device: Option<Box<dyn Device>>,
    display: Option<Box<dyn Display>>,
    /// The chip of a `--sim` run.
    model: Option<Mtv121Model>,
    png: Option<PathBuf>,
    view: Option<View>,
}

impl<'a> Output<'a> {
    pub(super) fn open(
        session: &'a Session,
        chip: &ChipOptions,
        options: &DesignOptions,
    ) -> Result<Self> {
        let (device, model) = match session.link() {
            Some(_) => Some(port::open(session, chip, Config::new())?).unzip(),
            None if options.png.is_some() || options.terminal => (None, None),
            None => return Err(session.wrong_link("--bus, --spi or --png FILE")),
        };
        let model = model.flatten();
        let has_view = options.terminal || (model.is_some() && io::stderr().is_terminal());
        Ok(Self {
            session,
            device,
            display: None,
            model,
            png: options.png.clone(),
            view: has_view.then(View::default),
        })
    }

    /// For a command that shows one design after another.
    pub(super) fn kept_running(mut self) -> Self {
        self.view.iter_mut().for_each(View::pin);
        self
    }

    /// Makes the next `show` send the whole screen, with the display off meanwhile.
    pub(super) fn forget(&mut self) {
        self.display.iter_mut().for_each(|chip| chip.forget());
    }

    /// The same, with the display left on.
    pub(super) fn refresh(&mut self) {
        self.display.iter_mut().for_each(|chip| chip.refresh());
    }

    /// Returns what was done, in a sentence.
    pub(super) fn show(&mut self, design: &Design) -> Result<String> {
        if let Some(device) = self.device.take() {
            self.display = Some(device.take_over());
        }
        (self.display.iter_mut()).try_for_each(|chip| chip.show(design))?;
        self.report("screen", design)
    }

    pub(super) fn show_once(mut self, design: &Design) -> Result<()> {
        let done = self.show(design)?;
        if !done.is_empty() {
            say!("{done}");
        }
        Ok(())
    }

    /// Writes only the cells of `text`, which `design` has been checked to hold.
    pub(super) fn add_text(
        mut self,
        design: &Design,
        at: Position,
        text: &str,
        style: Style,
    ) -> Result<()> {
        ensure!(
            self.model.is_some() || !self.has_preview(),
            "a chip cannot be read, so --keep can be previewed only with --sim=DIR"
        );
        let map = design.char_map();
        (self.device.iter_mut()).try_for_each(|device| device.add_text(at, text, style, &map))?;
        if self
            .model
            .as_ref()
            .is_some_and(|chip| chip.cells().is_none())
        {
            warn!("the display is off; show something without --keep first, in the same --sim=DIR");
        }
        say!("{}", self.report("text", design)?);
        Ok(())
    }

    fn has_preview(&self) -> bool {
        self.png.is_some() || self.view.is_some()
    }

    fn report(&mut self, what: &str, design: &Design) -> Result<String> {
        let mut done = Vec::from_iter(
            self.session
                .link()
                .map(|link| format!("Sent the {what} to {link}.")),
        );
        self.session.save()?;
        if self.model.is_some() && !self.has_preview() {
            done.push("Add --png FILE to see it.".to_owned());
        }
        if !self.has_preview() {
            return Ok(done.join(" "));
        }
        let chip = self.model.clone().map_or_else(|| design.on_model(), Ok)?;
        if let Some(view) = &mut self.view {
            let character = |code| design.character(code);
            view.show(terminal::framed(chip.cells(), terminal::VIDEO, character))?;
        }
        if let Some(path) = &self.png {
            file::write_whole(path, &design.png(chip, &design.raster())?)?;
            done.push(format!("Wrote {}.", printable::path(path)));
        }
        Ok(done.join(" "))
    }
}
