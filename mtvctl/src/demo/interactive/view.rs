//! The desk as lines for a terminal of 80 by 24.

use chip_models::mtv121::{COLUMNS, Color, ROWS};
use crossterm::style::{self, Stylize};
use monitor_firmware::Input;
use monitor_firmware::sim::{Monitor, TextCell};

use super::desk::Desk;
use crate::demo::tour::describe;

const HELP: [&str; 3] = [
    "Monitor    Enter: MENU    arrows: UP and DOWN    Esc: EXIT",
    "Computer   v, V: video mode    d: DPMS state    +, -: brightness",
    "           s: save osd.png    q: quit",
];
/// What stands for the video, from the 256-colour palette.
const VIDEO: style::Color = style::Color::AnsiValue(60);

pub(super) fn lines(desk: &Desk<'_>) -> Vec<String> {
    let edge = "─".repeat(COLUMNS + 2);
    let mut lines = vec![format!("╭{edge}╮")];
    let mut panel = panel(desk).into_iter();
    for row in screen(desk.monitor) {
        lines.push(format!("│{row}│  {}", panel.next().unwrap_or_default()));
    }
    lines.push(format!("╰{edge}╯"));
    lines.extend(HELP.map(String::from));
    lines.extend([String::new(), desk.message.clone()]);
    lines
}

fn screen(monitor: &Monitor) -> Vec<String> {
    let Some(rows) = monitor.cells() else {
        return vec![" ".repeat(COLUMNS + 2); ROWS];
    };
    let video = if monitor.sync_chip().self_test().running {
        color(Color::Black)
    } else {
        VIDEO
    };
    let paint = |cell: TextCell| {
        let background = cell.window.map_or(video, color);
        cell.character
            .with(color(cell.color))
            .on(background)
            .to_string()
    };
    let margin = ' '.on(video);
    Vec::from(rows.map(|row| format!("{margin}{}{margin}", row.map(paint).concat())))
}

/// A corner of the palette's colour cube, which no theme changes.
fn color(color: Color) -> style::Color {
    let [red, green, blue] = color.rgb().map(|channel| channel / 51);
    style::Color::AnsiValue(16 + 36 * red + 6 * green + blue)
}

fn panel(desk: &Desk<'_>) -> Vec<String> {
    let monitor = &*desk.monitor;
    let input = monitor.firmware().input();
    let verdict = match input {
        Input::Picture(_) => "a picture",
        Input::OutOfRange(_) => "out of range",
        Input::Standby => "vertical sync only",
        Input::Suspend => "horizontal sync only",
        Input::NoSignal => "no sync",
        _ => "not known yet",
    };
    let generator = if monitor.sync_chip().self_test().running {
        ", with the self-test generator"
    } else {
        ""
    };
    let dacs = monitor.sync_chip().dacs();
    let [red, green, .., blue, _] = monitor.osd_chip().pwm();
    let pwms = if monitor.switches().video {
        widths(&[red, green, blue])
    } else {
        String::new()
    };
    vec![
        "Computer".bold().to_string(),
        format!("  Mode   {}", desk.mode()),
        format!("  DPMS   {:?}", desk.dpms),
        String::new(),
        "Firmware".bold().to_string(),
        format!("  Input  {verdict}"),
        format!("  {}", input.signal().map(describe).unwrap_or_default()),
        format!("  Power  {:?}{generator}", monitor.firmware().power()),
        String::new(),
        "Pulse widths, in 256ths".bold().to_string(),
        format!("  DA0 to DA2    {}", widths(&dacs[..3])),
        format!("  XDA0 to XDA4  {}", widths(&dacs[3..])),
        format!("  PWM0, 1 and 6 {pwms}"),
    ]
}

fn widths(values: &[u8]) -> String {
    values.iter().map(|value| format!("{value:4}")).collect()
}
