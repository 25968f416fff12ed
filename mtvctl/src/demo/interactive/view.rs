//! The monitor and its controls, as lines for a terminal of 80 by 24.

use chip_models::mtv121::{Color, Font};
use crossterm::style::Stylize;
use monitor_firmware::Input;

use super::controls::Controls;
use crate::demo::tour::describe;
use crate::osd::terminal;

const HELP: [&str; 3] = [
    "Monitor    Enter: MENU    arrows: UP and DOWN    Esc: EXIT",
    "Computer   v, V: video mode    d: DPMS state    +, -: brightness",
    "           s: save osd.png    q: quit",
];

pub(super) fn lines(controls: &Controls<'_>) -> Vec<String> {
    let monitor = &*controls.monitor;
    let is_lit = monitor.switches().video && !monitor.sync_chip().self_test().running;
    let video = if is_lit {
        terminal::VIDEO
    } else {
        terminal::color(Color::Black)
    };
    let cells = monitor
        .osd_chip()
        .cells()
        .filter(|_| monitor.switches().video);
    let mut lines = terminal::framed(cells, video, Font::stand_in_character);
    for (line, beside) in lines[1..].iter_mut().zip(panel(controls)) {
        *line += &format!("  {beside}");
    }
    lines.extend(HELP.map(String::from));
    lines.extend([String::new(), controls.message.clone()]);
    lines
}

fn panel(controls: &Controls<'_>) -> Vec<String> {
    let monitor = &*controls.monitor;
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
        format!("  Mode   {}", controls.mode()),
        format!("  DPMS   {:?}", controls.dpms),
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
