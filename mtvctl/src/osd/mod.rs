//! `mtvctl osd`: the MTV121 on-screen display.

mod chart;
pub(crate) mod check;
mod console;
mod design;
mod device;
mod export;
mod live;
mod output;
mod port;
mod simulated;
pub(crate) mod terminal;

use std::path::PathBuf;

use anyhow::Result;
use mtv_files::osd::{Background, Design, style};
use mtv_files::words;
use mtv121::{Color, Config, Fit, Position, PwmChannel};

use crate::args;
use crate::session::Session;
use design::DesignOptions;
pub(crate) use design::with_warnings_printed;
use output::Output;
use port::ChipOptions;

const EXAMPLES: &str = "\
Examples:
  mtvctl osd text --row 7 --col 12 HELLO --bus 1
  mtvctl osd show menu.toml --png menu.png --watch
  ./status.sh | mtvctl osd show status.toml --live --sim
  mtvctl osd export menu.toml -o ui.rs
  dmesg -w | mtvctl osd console --bus 1
  mtvctl osd font-chart --spi 0.0
  mtvctl osd pwm 0 50% --bus 1
  mtvctl osd off --bus 1";

const TEXT_EXAMPLES: &str = "\
Examples:
  mtvctl osd text --row 7 --col 12 HELLO --bus 1
  mtvctl osd text --row 8 --col 12 WORLD --keep --bus 1
  mtvctl osd text --row 0 --col 0 'NO SIGNAL' --color yellow --background red --blink --spi 0.0
  mtvctl osd text --row 7 --col 12 HELLO --map alphanumeric --mode 1024x768 --png hello.png";

const SHOW_EXAMPLES: &str = "\
Examples:
  mtvctl osd show menu.toml --png menu.png             Preview it with no hardware
  mtvctl osd show menu.toml --bus 1 --watch            Redraw the real screen at each save
  mtvctl osd show menu.toml --spi 0.0 --map my-rom.toml
  mtvctl osd show tv.toml --page volume --png v.png    Preview another page than the first
  echo level=30 | mtvctl osd show menu.toml --live --sim
  mtvctl osd show menu.toml --bus 1 --buttons gpiochip0:22,25,26,27 --refresh 5

A small screen file:
  version = 1
  frame = { mode = \"640x480\" }
  window = [{ row = 5, col = 4, width = 22, height = 5, color = \"blue\", shadow = 4 }]
  text = [{ row = 6, col = 6, text = \"Brightness\", color = \"yellow\" }]
  bar = [{ id = \"level\", row = 8, col = 6, width = 18, value = 70, color = \"cyan\" }]";

const EXPORT_EXAMPLES: &str = "\
Examples:
  mtvctl osd export menu.toml -o src/ui.rs
  mtvctl osd export menu.toml -o src/ui.rs --map my-rom.toml --mode 800x600";

const CONSOLE_EXAMPLES: &str = "\
Examples:
  dmesg -w | mtvctl osd console --bus 1
  ls --color=always | mtvctl osd console --sim";

const CHART_EXAMPLES: &str = "\
Examples:
  mtvctl osd font-chart --bus 1 > my-rom.toml          Show the chart and start a map file
  mtvctl osd font-chart --map my-rom.toml --png c.png  See the chart that your map describes
  mtvctl osd font-chart --bus 1 --color-font           Show the colour glyphs as well";

const PWM_EXAMPLES: &str = "\
Examples:
  mtvctl osd pwm 0 128 --bus 1
  mtvctl osd pwm 7 75% --spi 0.0";

const ON_EXAMPLES: &str = "\
Examples:
  mtvctl osd on --bus 1
  mtvctl osd on --spi 0.0 --frame volume.toml          Keep that screen's fade, edge and blanking";

const OFF_EXAMPLES: &str = "\
Examples:
  mtvctl osd off --bus 1
  mtvctl osd off --spi 0.0 --frame volume.toml         Fade out, if that screen has a fade";

/// Put text and menus on an MTV121 on-screen display, or preview them
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    chip: ChipOptions,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    /// Initialise the chip and show some text, or add it to what is showing
    #[command(after_help = TEXT_EXAMPLES)]
    Text(TextArgs),

    /// Show a screen file: pages of text, windows, bars and menus, still or fed from a script
    #[command(after_help = SHOW_EXAMPLES)]
    Show(live::show::Args),

    /// Write a screen file as Rust, for firmware to run
    #[command(after_help = EXPORT_EXAMPLES)]
    Export(export::Args),

    /// Show standard input as text that wraps and scrolls, with its ANSI colours
    #[command(after_help = CONSOLE_EXAMPLES)]
    Console {
        #[command(flatten)]
        refresh: live::Refresh,
        #[command(flatten)]
        frame: FrameFrom,
        #[command(flatten)]
        design: DesignOptions,
    },

    /// Show all 256 glyphs, and print a character-map file to fill in from them
    #[command(after_help = CHART_EXAMPLES)]
    FontChart {
        /// Show the 16 colour glyphs at codes 240 to 255
        #[arg(long, alias = "colour-font")]
        color_font: bool,
        #[command(flatten)]
        frame: FrameFrom,
        #[command(flatten)]
        design: DesignOptions,
    },

    /// Set one PWM output, and leave the screen and the other outputs alone
    #[command(after_help = PWM_EXAMPLES)]
    Pwm {
        /// The output, 0 to 7
        #[arg(value_parser = channel)]
        channel: PwmChannel,
        /// The pulse width, in 256ths (0 to 255) or as a percentage (50%)
        #[arg(value_parser = duty)]
        duty: u8,
    },

    /// Turn the display on again after `off`, with what it held
    #[command(after_help = ON_EXAMPLES)]
    On {
        #[command(flatten)]
        frame: FrameFrom,
    },

    /// Turn the display off, and leave its contents and the PWM outputs alone
    #[command(after_help = OFF_EXAMPLES)]
    Off {
        #[command(flatten)]
        frame: FrameFrom,
    },
}

#[derive(Debug, clap::Args)]
struct TextArgs {
    /// The row, 0 to 14
    #[arg(long, value_parser = clap::value_parser!(u8).range(0..=14))]
    row: u8,
    /// The column, 0 to 29
    #[arg(long, alias = "column", value_parser = clap::value_parser!(u8).range(0..=29))]
    col: u8,
    /// What to show; a line break goes on to the next row
    #[arg(allow_hyphen_values = true)]
    text: String,
    /// Black, blue, green, cyan, red, magenta, yellow or white
    #[arg(long, alias = "colour", default_value = "white", value_parser = words::parse::<Color>)]
    color: Color,
    /// The colour behind the text: any but black [default: none]
    #[arg(long, value_name = "COLOR", value_parser = words::parse::<Background>)]
    background: Option<Background>,
    /// Make the text blink
    #[arg(long)]
    blink: bool,
    /// Write only the text's cells, and leave the rest of the chip as it is
    #[arg(long, conflicts_with = "mode")]
    keep: bool,
    #[command(flatten)]
    frame: FrameFrom,
    #[command(flatten)]
    design: DesignOptions,
}

#[derive(Debug, clap::Args)]
struct FrameFrom {
    /// Take the map and the frame settings from a screen file
    #[arg(long = "frame", value_name = "SCREEN.toml")]
    screen: Option<PathBuf>,
}

impl FrameFrom {
    fn empty_design(&self, options: &DesignOptions) -> Result<Design> {
        options.blank_design(self.screen.as_deref())
    }
}

pub(crate) fn run(Args { command, chip }: Args, session: &Session) -> Result<()> {
    let open = |options: &DesignOptions| Output::open(session, &chip, options);
    match command {
        Command::Text(args) => {
            let mut design = args.frame.empty_design(&args.design)?;
            let style = style(args.color, args.background, args.blink);
            let at = Position::new(args.row, args.col)?;
            if design.set_text(at, &args.text, style)? == Fit::Clipped {
                warn!("the text runs past column 29, so its end is cut off");
            }
            if let Some(warning) = design.cut_off_warning() {
                warn!("{warning}");
            }
            match args.keep {
                true => open(&args.design)?.add_text(&design, at, &args.text, style)?,
                false => open(&args.design)?.show_once(&design)?,
            }
        }
        Command::Show(args) => live::show::run(args, &chip, session)?,
        Command::Export(args) => export::run(&args, session)?,
        Command::Console {
            refresh,
            frame,
            design: options,
        } => {
            console::run(frame.empty_design(&options)?, open(&options)?, &refresh)?;
        }
        Command::FontChart {
            color_font,
            frame,
            design: options,
        } => {
            let mut design = frame.empty_design(&options)?;
            chart::draw(&mut design, color_font)?;
            let done = open(&options)?.show(&design)?;
            say!("{}", chart::map_template());
            note!("{done}");
        }
        Command::Pwm { channel, duty } => {
            let (mut device, _) = port::open(session, &chip, Config::new())?;
            device.set_pwm(channel, duty)?;
            say!("Set PWM{} to {duty}/256.", channel as u8);
        }
        Command::On { frame } => {
            let design = frame.empty_design(&DesignOptions::default())?;
            let (mut device, model) = port::open(session, &chip, design.config())?;
            if model.is_some_and(|chip| chip.state().undefined.codes.concat().contains(&0xFF)) {
                warn!(
                    "the chip holds power-up rubbish; show something first, in the same --sim=DIR"
                );
            }
            device.turn_on(design.frame())?;
            say!("Turned the display on.");
        }
        Command::Off { frame } => {
            let design = frame.empty_design(&DesignOptions::default())?;
            let (mut device, _) = port::open(session, &chip, design.config())?;
            device.turn_off()?;
            say!("Turned the display off.");
        }
    }
    Ok(())
}

fn channel(text: &str) -> Result<PwmChannel, String> {
    PwmChannel::new(args::number(text)?).map_err(|error| error.to_string())
}

/// The chip has no pulse of 256/256, so 100% is 255.
fn duty(text: &str) -> Result<u8, String> {
    let Some(percent) = text.strip_suffix('%') else {
        return args::number(text);
    };
    match percent.parse::<f32>() {
        Ok(percent @ 0.0..=100.0) => Ok((percent * 2.56).round() as u8),
        _ => Err("a percentage is from 0% to 100%".to_owned()),
    }
}
