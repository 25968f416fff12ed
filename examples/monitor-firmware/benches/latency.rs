//! The longest that one poll blocks, on the models' virtual clock. That counts the buses and the
//! flash's writes and erases, and not the processor.

use std::process::ExitCode;
use std::time::Duration;

use chip_models::mtv003::SyncSource;
use monitor_firmware::Key;
use monitor_firmware::sim::{Monitor, source_for};
use mtv003::VideoMode;

const ORDINARY_LIMIT: Duration = Duration::from_millis(1);
const RESET_LIMIT: Duration = Duration::from_millis(3);
const SAVE_LIMIT: Duration = Duration::from_millis(3);
const ERASE_LIMIT: Duration = Duration::from_millis(50);

fn longest_poll(monitor: &mut Monitor, millis: u64) -> Duration {
    let end = monitor.sim().now() + Duration::from_millis(millis);
    let mut longest = Duration::ZERO;
    while monitor.sim().now() < end {
        longest = longest.max(monitor.step());
    }
    longest
}

fn send(monitor: &mut Monitor, source: SyncSource) -> Duration {
    monitor.set_sync(source);
    longest_poll(monitor, 1500)
}

fn hold(monitor: &mut Monitor, key: Key, millis: u64) -> Duration {
    monitor.hold(&[key]);
    let while_down = longest_poll(monitor, millis);
    monitor.hold(&[]);
    while_down.max(longest_poll(monitor, 100))
}

fn main() -> ExitCode {
    let mode = |id| source_for(VideoMode::from_id(id).unwrap());
    let monitor = &mut Monitor::builder().build();
    let mut within_limits = true;
    println!("{:34}{:>14}{:>10}", "", "longest poll", "limit");
    let mut report = |name: &str, time: Duration, limit: Duration| {
        println!("{name:34}{time:>14.2?}{limit:>10?}");
        within_limits &= time <= limit;
    };

    let start = send(monitor, mode(0x04));
    report("power-on, with the MTV003's reset", start, RESET_LIMIT);
    report("steady picture", longest_poll(monitor, 500), ORDINARY_LIMIT);
    report("no signal", send(monitor, SyncSource::NONE), ORDINARY_LIMIT);
    report("change of mode", send(monitor, mode(0x13)), ORDINARY_LIMIT);
    let open = hold(monitor, Key::Menu, 50).max(hold(monitor, Key::Menu, 50));
    report("opening the menu", open, ORDINARY_LIMIT);
    report("a held key", hold(monitor, Key::Up, 1000), ORDINARY_LIMIT);
    let first_save = longest_poll(monitor, 2500);
    hold(monitor, Key::Down, 50);
    report("a save", longest_poll(monitor, 2500), SAVE_LIMIT);
    report("a save that erases a page", first_save, ERASE_LIMIT);

    assert_eq!(monitor.take_faults(), []);
    if !within_limits {
        eprintln!("error: a poll is over its limit");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
