//! The longest that one poll blocks, on the models' virtual clock. That counts the buses and the
//! flash's writes and erases, and not the processor. Then the longest that a bad line rate
//! reaches the deflection.

use std::process::ExitCode;
use std::time::Duration;

use chip_models::mtv003::{CountOverlap, CountPace, OpenPoints, Polarity, SyncSource};
use ddc_edid::ci::VcpCode;
use monitor_core::sim::OsdWiring;
use monitor_firmware::sim::{Flash, Monitor, source_for};
use monitor_firmware::{CLASSIC, EepromPart, Key};
use mtv003::VideoMode;

const ORDINARY_LIMIT: Duration = Duration::from_millis(1);
const RESET_LIMIT: Duration = Duration::from_millis(3);
const SAVE_LIMIT: Duration = Duration::from_millis(3);
const EEPROM_LIMIT: Duration = Duration::from_micros(1200);
const REPAINT_LIMIT: Duration = Duration::from_micros(1500);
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

/// Changes a good signal to bad rates with the same polarities, at any moment of the counts and of a
/// poll. Meanwhile the OSD is on I²C at 100 kHz and a held key keeps it busy.
fn worst_exposure(count_overlap: CountOverlap) -> Duration {
    let sync = |hz, v_hz: u32| {
        SyncSource::separate(hz, Polarity::Negative, v_hz * 1000, Polarity::Negative)
    };
    let mut random = fastrand::Rng::with_seed(0);
    let worst = [CountPace::Shortest, CountPace::Longest].map(|count_pace| {
        let mut open = OpenPoints::default();
        (open.count_overlap, open.count_pace) = (count_overlap, count_pace);
        let builder = monitor_core::sim::Builder::new(&CLASSIC).with_osd(OsdWiring::I2c);
        let mut monitor = builder.with_open_points(open, Default::default()).build();
        let bad = [sync(93_750, 75), sync(15_734, 60), sync(6_250, 20)];
        for &bad in bad.iter().cycle().take(120) {
            monitor.set_sync(sync(68_677, 85));
            let lit = monitor.run_until(Duration::from_secs(2), |m| m.switches().video);
            assert!(lit.is_some());
            monitor.press(Key::Menu);
            monitor.hold(&[Key::Down]);
            let delay = Duration::from_micros(random.u64(..140_000));
            monitor.tube().set_sync_after(delay, bad);
            for value in 0..12 {
                let firmware = monitor.firmware_mut();
                assert_eq!(firmware.set_value(VcpCode::BRIGHTNESS, value), Ok(()));
                monitor.run_for(Duration::from_millis(25));
            }
            monitor.hold(&[]);
        }
        assert_eq!(monitor.safety().hazards, []);
        monitor.safety().bad_line_rate
    });
    worst[0].max(worst[1])
}

fn main() -> ExitCode {
    let mode = |id| source_for(VideoMode::from_id(id).unwrap());
    let monitor = &mut Monitor::builder().build();
    let mut within_limits = true;
    println!("{:34}{:>14}{:>10}", "", "longest", "limit");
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
    report("a save to flash", longest_poll(monitor, 2500), SAVE_LIMIT);
    assert_eq!(monitor.take_faults(), []);

    let dirty = &mut Monitor::builder()
        .with_flash(Flash::holding(&[0; 8192]))
        .build();
    report(
        "an erase, with the deflection off",
        longest_poll(dirty, 400),
        ERASE_LIMIT,
    );
    let eeprom = &mut Monitor::builder().with_eeprom(EepromPart::C08, &[]).build();
    send(eeprom, mode(0x04));
    for key in [Key::Menu, Key::Menu, Key::Up] {
        hold(eeprom, key, 50);
    }
    report(
        "a save to an EEPROM",
        longest_poll(eeprom, 2500),
        EEPROM_LIMIT,
    );

    let slow = monitor_core::sim::Builder::new(&CLASSIC).with_osd(OsdWiring::I2c);
    let mut slow = slow.build();
    slow.set_sync(mode(0x04));
    slow.run_for(Duration::from_millis(500));
    let repaint = (0..1000).map(|_| slow.step()).max().unwrap();
    report("a repaint on I2C at 100 kHz", repaint, REPAINT_LIMIT);

    for (name, overlap, limit) in [
        (
            "a bad line rate, counts at once",
            CountOverlap::Together,
            25,
        ),
        (
            "a bad line rate, counts in turn",
            CountOverlap::OneAtATime,
            150,
        ),
    ] {
        report(name, worst_exposure(overlap), Duration::from_millis(limit));
    }
    if !within_limits {
        eprintln!("error: a time is over its limit");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
