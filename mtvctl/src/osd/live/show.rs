//! `osd show`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::thread;

use anyhow::{Result, ensure};
use mtv_files::osd::{Panel, Sources};
use mtv_files::printable;

use super::timed::TimedPanel;
use super::{Event, OutputFor, RedrawLoop, Refresh, input, keys};
use crate::osd::design::DesignOptions;
use crate::osd::output::Output;
use crate::osd::port::ChipOptions;
use crate::session::{GpioLines, Session};
use crate::ui;

#[derive(Debug, clap::Args)]
pub(in crate::osd) struct Args {
    /// The screen file
    #[arg(value_name = "SCREEN.toml")]
    screen: PathBuf,
    /// Keep running, and redraw whenever the screen, map or font file is saved
    #[arg(long)]
    watch: bool,
    /// Start on the page with this id, in place of the first
    #[arg(long, value_name = "ID")]
    page: Option<String>,
    /// Take id=value lines, page=ID, JSON objects and menu keys from standard input until it ends, and
    /// print each change in a menu and each change of page as id=value
    #[arg(long)]
    live: bool,
    /// Work the menu with four buttons to ground, and keep running after the input has ended. A Pi 5's
    /// header is the chip that `gpiodetect` labels pinctrl-rp1
    #[arg(long, value_name = "CHIP:UP,DOWN,SELECT,BACK", value_parser = keys::button_lines)]
    buttons: Option<GpioLines>,
    #[command(flatten)]
    refresh: Refresh,
    #[command(flatten)]
    design: DesignOptions,
}

pub(in crate::osd) fn run(args: Args, chip: &ChipOptions, session: &Session) -> Result<()> {
    let open = || Output::open(session, chip, &args.design);
    let (path, options) = (args.screen.clone(), args.design.clone());
    let mut files = Files {
        path,
        options,
        sources: Sources::default(),
    };
    let is_scripted = args.live || args.buttons.is_some();
    let (mut panel, output) = if args.watch {
        let output = open()?;
        note!(
            "Watching {}; press Ctrl-C to stop.",
            printable::path(&args.screen)
        );
        (files.load_until_valid(), output)
    } else {
        (files.load()?, open()?)
    };
    if let Some(id) = &args.page {
        panel.turn_to(id)?;
    }
    if !is_scripted && !args.watch && args.refresh.period.is_none() {
        return output.show_once(panel.design());
    }
    ensure!(
        panel.has_menu() || args.buttons.is_none(),
        "--buttons works a [[menu]], and {} has none",
        printable::path(&args.screen)
    );
    let wants_keys = is_scripted && panel.has_menu();
    let terminal = wants_keys.then(keys::take_terminal).flatten();
    let (panel, output_for) = match is_scripted {
        true => (TimedPanel::running(panel), OutputFor::Script),
        false => (TimedPanel::still(panel), OutputFor::Person),
    };
    let redraw_loop = RedrawLoop::new(panel);
    if terminal.is_some() {
        redraw_loop.shared.spawn(keys::from_terminal);
    }
    let has_buttons = args.buttons.is_some();
    if let Some(lines) = args.buttons {
        redraw_loop
            .shared
            .spawn(move |panel| keys::from_buttons(&lines, panel));
    }
    if args.live && !(terminal.is_some() && io::stdin().is_terminal()) {
        redraw_loop.shared.spawn(move |panel| {
            input::feed(io::stdin().lock(), panel)?;
            if has_buttons {
                loop {
                    thread::park();
                }
            }
            Ok(())
        });
    }
    if args.watch {
        redraw_loop.shared.spawn(move |panel| {
            loop {
                files.sources.wait_for_save();
                let newer = files.load_until_valid();
                panel.lock().update(newer);
                _ = panel.events.send(Event::Saved);
            }
        });
    }
    redraw_loop.run(&mut output.kept_running(), &args.refresh, output_for)
}

struct Files {
    path: PathBuf,
    options: DesignOptions,
    /// As they were when last read.
    sources: Sources,
}

impl Files {
    fn load(&mut self) -> Result<Panel> {
        self.sources = Sources::default();
        self.options.panel(&self.path, &mut self.sources)
    }

    /// Reads them again at each save until they have no mistake.
    fn load_until_valid(&mut self) -> Panel {
        loop {
            match self.load() {
                Ok(panel) => return panel,
                Err(error) => note!("error: {}; the screen is unchanged", ui::describe(&error)),
            }
            self.sources.wait_for_save();
        }
    }
}
