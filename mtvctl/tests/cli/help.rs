//! Each command's `--help` shows the shared flags that it uses, and no others.

use crate::support::Sandbox;

const I2C: &str = "bus sim adapter trace message-limit";
const I2C_WRITE: &str = "bus sim adapter trace message-limit yes";
const OSD: &str = "bus spi sim adapter trace message-limit";
const SYNC: &str = "spi gpio sim trace";

/// Each command, arguments that take it as far as its device, and the flags under "Connection".
const COMMANDS: [(&str, &str, &str); 40] = [
    ("demo", "", ""),
    ("list", "", ""),
    ("backups", "", "sim"),
    ("check sync", "", "spi gpio sim trace yes"),
    (
        "check osd",
        "",
        "bus spi sim adapter trace message-limit yes",
    ),
    ("check ddc", "", I2C),
    ("check isp", "", I2C),
    ("osd text", "--row 0 --col 0 A", OSD),
    ("osd show", "screen.toml", OSD),
    ("osd export", "screen.toml -o ui.rs", ""),
    ("osd console", "", OSD),
    ("osd font-chart", "", OSD),
    ("osd pwm", "0 0", OSD),
    ("osd on", "", OSD),
    ("osd off", "", OSD),
    ("edid read", "-o out.bin", I2C),
    ("edid write", "code.bin --force", I2C_WRITE),
    ("edid show", "", I2C),
    ("edid build", "spec.toml -o out.bin", ""),
    ("edid edit", "code.bin -o out.bin", ""),
    ("edid diff", "code.bin code.bin", ""),
    ("vcp get", "10", I2C),
    ("vcp set", "10 1", I2C_WRITE),
    ("vcp capabilities", "", I2C),
    ("vcp dump", "-o out.vcp", I2C),
    ("vcp load", "saved.vcp", I2C_WRITE),
    ("isp status", "", I2C),
    ("isp read", "-o out.bin", I2C),
    ("isp verify", "code.bin", I2C),
    ("isp rehearse", "absent.bin", ""),
    ("isp erase", "--yes", I2C_WRITE),
    ("isp reset", "", I2C),
    ("isp flash", "code.bin --yes", I2C_WRITE),
    ("sync status", "", SYNC),
    ("sync dac", "da0 0", SYNC),
    ("sync blank", "--h-polarity positive", SYNC),
    ("sync pattern", "off", SYNC),
    ("sync reset", "", SYNC),
    ("decode", "capture.vcd", ""),
    ("completions", "bash", ""),
];

/// The lines under `heading`.
fn section<'a>(help: &'a str, heading: &str) -> impl Iterator<Item = &'a str> {
    let lines = help.lines().skip_while(move |line| *line != heading);
    Vec::from_iter(lines.skip(1).take_while(|line| !line.is_empty())).into_iter()
}

fn connection_flags(help: &str) -> String {
    let flags = section(help, "Connection:").filter_map(|line| {
        let (before, flag) = line
            .split_once("--")
            .filter(|(before, _)| before.len() == 6)?;
        flag.split([' ', '['])
            .next()
            .filter(|_| before.starts_with("  "))
    });
    Vec::from_iter(flags).join(" ")
}

/// The commands under `family` that have no subcommands.
fn commands(sandbox: &Sandbox, family: &str) -> Vec<String> {
    let help = sandbox.mtvctl(&format!("{family} -h"));
    let lines = section(help.succeeds(), "Commands:").filter(|line| !line.starts_with("   "));
    let names = lines.filter_map(|line| line.split_whitespace().next());
    let below = (names.filter(|&name| name != "help"))
        .flat_map(|name| commands(sandbox, format!("{family} {name}").trim()));
    match Vec::from_iter(below) {
        below if below.is_empty() => vec![family.to_owned()],
        below => below,
    }
}

#[test]
fn each_command_shows_its_own_flags() {
    let sandbox = Sandbox::new();
    assert_eq!(commands(&sandbox, ""), COMMANDS.map(|(name, ..)| name));
    let everything = "bus spi gpio sim adapter trace message-limit yes";
    let families = [
        ("", "", everything),
        ("edid", "", I2C_WRITE),
        ("sync", "", SYNC),
    ];
    for (command, _, flags) in COMMANDS.into_iter().chain(families) {
        let help = sandbox.mtvctl(&format!("{command} -h"));
        assert_eq!(connection_flags(help.succeeds()), flags, "{command}");
    }
    for line in ["isp rehearse --help", "help isp rehearse"] {
        let help = sandbox.mtvctl(line);
        assert!(help.succeeds().contains("--enter"));
        assert!(!help.stdout.contains("--font") && !help.stdout.contains("--bus"));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_device_flag_is_shown_exactly_if_the_command_opens_that_device() {
    let sandbox = Sandbox::new();
    sandbox.write("screen.toml", "version = 1");
    sandbox.write("saved.vcp", "VCP 10 1");
    sandbox.write("code.bin", [2; 16]);
    for (command, arguments, flags) in COMMANDS {
        for (flag, lines) in [("bus", ""), ("spi", ""), ("gpio", ":1,2,3")] {
            let line = format!("{command} {arguments} --{flag} ./no-such-device{lines}");
            let outcome = sandbox.mtvctl(&line);
            let was_opened = outcome.stderr.contains("./no-such-device");
            assert_eq!(was_opened, flags.contains(flag), "{line}: {outcome:#?}");
        }
    }
}

#[test]
fn a_hidden_flag_is_still_taken_on_either_side_of_the_command() {
    let sandbox = Sandbox::new();
    for line in [
        "--yes sync status --sim",
        "sync status --sim -y --message-limit 9",
    ] {
        assert!(sandbox.mtvctl(line).succeeds().contains("1024x768"));
    }
}
