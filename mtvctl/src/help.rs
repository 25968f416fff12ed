//! Hiding from each command's `--help` the shared flags that it does not use.
//!
//! A shared flag may stand before or after the subcommand, so clap gives it to every command. It
//! is only hidden here, and is parsed as before.

use clap::Command;

const CONNECTION: [&str; 8] = [
    "bus",
    "spi",
    "gpio",
    "sim",
    "adapter",
    "trace",
    "message-limit",
    "yes",
];

/// Whether the command at `path`, which has no subcommands, uses the shared `--flag`.
fn uses(path: &[&str], flag: &str) -> bool {
    let is_for_i2c = ["bus", "sim", "adapter", "trace", "message-limit"].contains(&flag);
    match path {
        ["isp", "rehearse"] => flag != "font" && !CONNECTION.contains(&flag),
        ["osd", "export"] => false,
        ["check", _] if ["font", "control-plane"].contains(&flag) => false,
        // A family's own flags, such as `--address`.
        _ if !CONNECTION.contains(&flag) => true,
        ["backups"] => flag == "sim",
        ["edid", "build" | "edit" | "diff"] => false,
        ["edid", "write"] | ["vcp", "set" | "load"] | ["isp", "erase" | "flash"] => {
            is_for_i2c || flag == "yes"
        }
        ["edid" | "vcp" | "isp", _] | ["check", "ddc" | "isp"] => is_for_i2c,
        ["check", "osd"] => is_for_i2c || ["spi", "yes"].contains(&flag),
        ["check", "sync"] => ["spi", "gpio", "sim", "trace", "yes"].contains(&flag),
        ["osd", _] => is_for_i2c || flag == "spi",
        ["sync", _] => ["spi", "gpio", "sim", "trace"].contains(&flag),
        _ => false,
    }
}

/// `program`, with each command's unused flags hidden.
pub(crate) fn with_unused_flags_hidden(mut program: Command) -> Command {
    // This copies the shared flags into the subcommands.
    program.build();
    hide_unused(program, &[])
}

fn hide_unused(command: Command, path: &[&str]) -> Command {
    let command = command.mut_subcommands(|subcommand| {
        let name = subcommand.get_name().to_owned();
        hide_unused(subcommand, &[path, &[&name]].concat())
    });
    // A family shows the flags that any of its commands shows.
    let shown_below: Vec<_> = (command.get_subcommands().flat_map(Command::get_arguments))
        .filter(|flag| !flag.is_hide_set())
        .map(|flag| flag.get_id().clone())
        .collect();
    let is_family = command.has_subcommands();
    command.mut_args(|flag| {
        let is_used = match is_family {
            true => shown_below.contains(flag.get_id()),
            false => uses(path, flag.get_long().unwrap_or_default()),
        };
        match flag.is_global_set() && !is_used {
            true => flag.hide(true),
            false => flag,
        }
    })
}
