//! The demo's steps on the monitor: reading its EDID, sending it sync, and using its controls and menu.

use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use chip_models::mtv003::Dac;
use ddc_edid::{Ddc, Edid, Error, Shortfall};
use monitor_firmware::sim::{Monitor, source_for};
use monitor_firmware::{Adjustment, Input, Key, Power, Signal};
use mtv_files::printable;
use mtv003::VideoMode;

use super::picture;
use super::report::{Bus, Report, step};
use crate::edid::display::Display;
use crate::session::{Clock, I2cPort};

/// 1024x768 at 60 Hz, which nearly every monitor lists.
pub(super) const MODE_ID: u8 = 0x10;
/// Then 640x480 at 60 Hz, and 1024x768 at 75 and 85 Hz.
const MODE_IDS: [u8; 4] = [MODE_ID, 0x04, 0x12, 0x13];
pub(super) const DDC_HZ: u32 = 100_000;
const BRIGHTNESS: u16 = 65;
/// Opens the menu, raises the contrast by two, and leaves it selected.
const KEYS: [Key; 6] = [Key::Menu, Key::Down, Key::Menu, Key::Up, Key::Up, Key::Menu];

pub(super) fn run(monitor: &mut Monitor, edid: &[u8], report: &mut Report<'_>) -> Result<()> {
    let ddc = monitor.ddc_bus().controller(DDC_HZ);
    let mut host = Ddc::new(
        I2cPort::new(ddc.clone()),
        Clock::Virtual(monitor.sim().clone()),
    );
    let ddc_trace = monitor.ddc_bus().trace();
    read_edid(&mut host, edid)?;
    ddc_trace.stop();

    let (sync_trace, osd_trace) = (monitor.sync_chip().trace(), monitor.trace_osd());
    measure_sync(monitor)?;
    if matches!(monitor.firmware().input(), Input::Picture(_)) {
        adjust(monitor, &mut host)?;
    }
    if let [fault, ..] = monitor.take_faults()[..] {
        bail!("the firmware reported a fault: {fault}");
    }
    let path = report.path(picture::FILE);
    picture::save(monitor, &path)?;
    let heading = monitor.text().into_iter().take(2).collect::<Vec<_>>();
    let shown = match monitor.switches().video {
        true => format!("\"{}\"", heading.join(", ")),
        false => "a dark screen".to_owned(),
    };
    step("Menu", format!("{shown} in {}", printable::path(&path)));

    report.add(Bus {
        name: "DDC (I2C, 100 kHz)",
        stats: ddc.stats(),
        trace: ddc_trace,
        file: "ddc.vcd",
        part: Some("the EDID"),
    });
    report.add(Bus {
        name: "MTV003 (3 pins)",
        stats: monitor.sync_stats(),
        trace: sync_trace,
        file: "sync.vcd",
        part: None,
    });
    report.add(Bus {
        name: "MTV121 (SPI, 1 MHz)",
        stats: monitor.osd_bus().stats(),
        trace: osd_trace,
        file: "osd.vcd",
        part: None,
    });
    Ok(())
}

fn read_edid(host: &mut Display, served: &[u8]) -> Result<()> {
    let mut bytes = vec![0; served.len()];
    match host.read_edid_enhanced(&mut bytes) {
        // The file declares more blocks than it has, and the user has been told.
        Ok(_)
        | Err(Error::Incomplete {
            reason: Shortfall::BufferFull,
            ..
        }) => {}
        Err(error) => return Err(error).context("cannot read the simulated monitor's EDID"),
    }
    ensure!(bytes == served, "the EDID changed on its way to the host");
    let edid = Edid::new(&bytes)?;
    let name = edid
        .name()
        .map_or("no name".to_owned(), |name| name.to_string());
    let (maker, product, length) = (edid.manufacturer(), edid.product_code(), bytes.len());
    step(
        "EDID",
        format!("{name} ({maker} {product:04X}), {length} bytes read and checked"),
    );
    Ok(())
}

fn measure_sync(monitor: &mut Monitor) -> Result<()> {
    // Some EDIDs rule the first out. If they rule them all out, the screen stays dark.
    for mode in MODE_IDS.into_iter().filter_map(VideoMode::from_id) {
        monitor.set_sync(source_for(mode));
        monitor.run_until(Duration::from_secs(3), |monitor| {
            let (input, power) = (monitor.firmware().input(), monitor.firmware().power());
            let has_ended = power == Power::On || matches!(input, Input::OutOfRange(_));
            has_ended && input.signal().is_some_and(|found| found.mode == Some(mode))
        });
        if matches!(monitor.firmware().input(), Input::Picture(_)) {
            break;
        }
    }
    let signal = monitor.firmware().input().signal();
    step(
        "Sync",
        describe(signal.context("the firmware found no picture")?),
    );
    Ok(())
}

/// Such as `1024x768@60 from 48.48 kHz and 60.10 Hz`.
pub(super) fn describe(signal: &Signal) -> String {
    let mode = signal
        .mode
        .map_or("no standard mode".to_owned(), |mode| mode.to_string());
    let khz = f64::from(signal.h.hz()) / 1000.0;
    let hz = f64::from(signal.v.millihertz()) / 1000.0;
    format!("{mode} from {khz:.2} kHz and {hz:.2} Hz")
}

fn adjust(monitor: &mut Monitor, host: &mut Display) -> Result<()> {
    host.set_vcp(Adjustment::Brightness.vcp_code(), BRIGHTNESS)?;
    for key in KEYS {
        monitor.press(key);
    }
    let value = |it: Adjustment| monitor.firmware().value_of(it.vcp_code()).unwrap_or(0);
    let (brightness, contrast) = (value(Adjustment::Brightness), value(Adjustment::Contrast));
    let [da0, da1] = [Dac::Da0, Dac::Da1].map(|dac| monitor.sync_chip().dac(dac));
    step(
        "DACs",
        format!(
            "brightness {brightness} by DDC/CI (DA0 {da0}), contrast {contrast} by the keys (DA1 {da1})"
        ),
    );
    Ok(())
}
