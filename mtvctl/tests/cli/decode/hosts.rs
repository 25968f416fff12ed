//! Other hosts than mtvctl, and chips that depart from the default models.

use std::time::Duration;

use chip_models::Sim;
use chip_models::ddc::{EepromPart, Monitor, MonitorFault, Mtv112a, VsyncSource};
use chip_models::i2c::{I2cBus, Message};
use chip_models::mtv003::{ClockEdge, CountOverlap, OpenPoints, UnspecifiedBits};
use chip_models::mtv121::Mtv121Model;
use chip_models::mtv312m::{self, Mtv312m};
use ddc_edid::Ddc;
use ddc_edid::ci::VcpCode;
use embedded_hal::i2c::I2c;
use embedded_hal::spi::SpiDevice;
use monitor_firmware::ddc::EDID;
use monitor_firmware::sim::{self, source_for};
use serde_json::json;

use super::{assert_agrees_with_the_models, decode_trace, each, settled};
use crate::sampling::Cases;

const fn millis(count: u64) -> Duration {
    Duration::from_millis(count)
}

fn a_monitors_firmware_gives_each_modes_levels_under_any_reading(cases: &Cases) {
    let mut other = OpenPoints::default();
    (
        other.count_overlap,
        other.unspecified_bits,
        other.drive_edge,
    ) = (
        CountOverlap::OneAtATime,
        UnspecifiedBits::Ones,
        ClockEdge::Rising,
    );
    for (open, readings) in cases.of([
        (
            OpenPoints::default(),
            [
                "count_overlap Together",
                "unspecified_bits Zeros",
                "drive_edge Falling",
            ],
        ),
        (
            other,
            [
                "count_overlap OneAtATime",
                "unspecified_bits Ones",
                "drive_edge Rising",
            ],
        ),
    ]) {
        let mut monitor = sim::Monitor::builder()
            .with_open_points(open, Default::default())
            .build();
        let trace = monitor.sync_chip().trace();
        let mut host = Ddc::new(monitor.ddc_bus().controller(100_000), monitor.sim().delay());
        for (id, width) in [
            (0x04, Some(20)),
            (0x10, Some(80)),
            (0x11, Some(40)),
            (0x04, None),
        ] {
            monitor.set_sync(source_for(mtv003::VideoMode::from_id(id).unwrap()));
            monitor.run_for(millis(1300));
            width
                .into_iter()
                .for_each(|width| host.set_vcp(VcpCode::HORIZONTAL_SIZE, width).unwrap());
            monitor.run_for(millis(300));
        }
        let (sandbox, found) = decode_trace(&trace);
        assert_eq!(
            each(&found["modes"], "name"),
            ["640x480@60", "1024x768@60", "1024x768@70"]
        );
        let presets = String::from_utf8(sandbox.read("out/presets.rs")).unwrap();
        for preset in [
            "31469, 59940, &[(Output::Dac(Dac::Da2), 51)]",
            "48363, 60003, &[(Output::Dac(Dac::Da2), 204)]",
            "// DA1 is 191 in every mode",
        ] {
            assert!(presets.contains(preset), "{presets}");
        }
        assert_eq!(settled(&found), readings);
        assert_agrees_with_the_models(&found);
    }
}
sampled!(a_monitors_firmware_gives_each_modes_levels_under_any_reading, 1 in 2);

#[test]
fn a_menu_that_was_closed_is_recovered_and_its_planes_are_settled() {
    let sim = Sim::new();
    let wires = Mtv121Model::spi_wires(&sim);
    let mut spi =
        chip_models::spi::SpiController::new(&sim, wires, embedded_hal::spi::MODE_0, 2_000_000);
    let trace = sim.trace(&wires.all());
    let window_3 = [0xAF, 0x46, 0x23, 0x0C, 0x29];
    for bytes in [
        &[0x82, 0x00, 0x41, 0x44, 0x48, 0x69][..],
        &[0xA2, 0x5E, 0x01],
        &window_3,
        &[0x8F, 0x11, 0],
        &[0xAF, 0x11, 0x80],
    ] {
        spi.write(bytes).unwrap();
    }
    sim.advance(millis(500));
    spi.write(&[0xAF, 0x11, 0x06]).unwrap();
    let (sandbox, found) = decode_trace(&trace);
    assert_eq!(
        settled(&found),
        ["control_plane Attribute", "row_control_plane AttributeOnly"]
    );
    let screen = mtvctl::read::screen(&sandbox.read("out/screen.toml"), None)
        .unwrap()
        .screen()
        .clone();
    assert_eq!(
        [0, 4, 5].map(|column| screen.cell(mtv121::Position::new(2, column).unwrap()).glyph),
        *b"AHi"
    );
    assert_eq!(
        screen.row_size(mtv121::Row::new(2).unwrap()),
        mtv121::RowSize::DoubleWidth
    );
    assert_eq!(
        mtv121::WindowId::ALL.map(|id| screen.window(id).is_some()),
        [false, false, true, false]
    );
    assert!(
        found["violations"].to_string().contains("tSCKH was 250ns"),
        "{found:#}"
    );
    assert!(
        found["warnings"].to_string().contains("never writes 447"),
        "{found:#}"
    );
}

#[test]
fn ddc1_and_e_ddc_give_their_edids() {
    let sim = Sim::new();
    let (bus, vsync) = (I2cBus::new(&sim), sim.wire("vsync"));
    let _chip = Mtv112a::new(&bus, EepromPart::C02, &EDID)
        .with_vsync(vsync)
        .with_ddc1_position(500);
    let trace = sim.trace(&[vsync, bus.sda()]);
    VsyncSource::new(&sim, vsync, 20_000).start();
    sim.advance(millis(62));
    assert_eq!(decode_trace(&trace).0.read("out/edid.bin"), EDID);

    let mut long = EDID.repeat(3);
    (long[126], long[127]) = (2, EDID[127].wrapping_sub(2));
    let bus = I2cBus::new(&Sim::new());
    let (_monitor, trace) = (Monitor::new(&bus, &long), bus.trace());
    let mut port = bus.controller(100_000);
    port.write_read(0x50, &[0], &mut [0; 256]).unwrap();
    let mut third = [0; 128];
    port.transfer(&mut [
        Message::Write(0x30, &[1]),
        Message::Write(0x50, &[0]),
        Message::Read(0x50, &mut third),
    ])
    .unwrap();
    let (sandbox, found) = decode_trace(&trace);
    assert_eq!(sandbox.read("out/edid.bin"), long);
    assert_eq!(
        each(&found["timeline"], "protocol"),
        ["DDC2B", "DDC2B", "E-DDC", "E-DDC", "E-DDC"]
    );
    assert_agrees_with_the_models(&found);
}

#[test]
fn an_odd_display_and_a_hasty_host_are_both_reported() {
    let bus = I2cBus::new(&Sim::new());
    let (monitor, trace, mut i2c) = (
        Monitor::new(&bus, &EDID),
        bus.trace(),
        bus.controller(100_000),
    );
    i2c.write_read(0x50, &[0], &mut [0; 128]).unwrap();
    monitor.inject(MonitorFault::CorruptEdidByte { offset: 20 });
    i2c.write_read(0x50, &[0], &mut [0; 128]).unwrap();
    i2c.write(0x37, &[0x51, 0x82, 0x01, 0x10, 0xAC]).unwrap();
    i2c.read(0x37, &mut [0; 11]).unwrap();
    _ = i2c.write(0x21, &[1]);
    drop(bus.sim().take_violations());
    let (sandbox, found) = decode_trace(&trace);
    assert_eq!(sandbox.read("out/edid.bin"), EDID);
    let [difference] = &each(&found["differences"], "text")[..] else {
        panic!("{found:#}")
    };
    assert!(
        difference.starts_with("byte 21 of a read at 0x50 was"),
        "{difference}"
    );
    assert!(
        found["violations"]
            .to_string()
            .contains("the wait for a VCP reply"),
        "{found:#}"
    );
    assert_eq!(
        each(&found["timeline"], "text")[4..],
        [
            "get brightness (0x10)",
            "null reply",
            "write 0x21 (no acknowledge)"
        ]
    );
}

#[test]
fn a_glyph_is_placed_by_the_form_of_address_that_the_capture_shows() {
    use mtv312m::FontAddress::{Shifted, Unshifted};

    let font = Vec::from_iter((0..=u8::MAX).map(|byte| byte | [0xF0, 0][usize::from(byte % 2)]));
    // Glyph 5 is word 32 of page 1. Under the other form, that byte is the address of another word.
    for (form, low, asks_for_echo) in [
        (Shifted, 0x40, true),
        (Unshifted, 0x20, true),
        (Shifted, 0x40, false),
    ] {
        let (bus, mut open) = (I2cBus::new(&Sim::new()), mtv312m::OpenPoints::default());
        open.font_address = form;
        let chip = Mtv312m::new(&bus).with_part(mtv312m::Part::Mtv230m);
        chip.with_open_points(open).with_font(&font).enter_isp();
        let (trace, mut i2c) = (bus.trace(), bus.controller(100_000));
        i2c.write(0x3F, &[0xA1, 1]).unwrap();
        i2c.write_read(0x3E, &[low], &mut [0; 4]).unwrap();
        if asks_for_echo {
            i2c.read(0x3F, &mut [0; 3]).unwrap();
        }
        let (sandbox, found) = decode_trace(&trace);
        assert_agrees_with_the_models(&found);
        let recovered = mtvctl::read::firmware(&sandbox.read("out/font.hex")).unwrap();
        let glyph_5 = [(180, 0x04), (181, 181), (182, 0x06), (183, 183)];
        assert_eq!(Vec::from_iter(recovered.bytes()), glyph_5);
        let is_settled = settled(&found).contains(&format!("font_address {form:?}"));
        let warns = found["warnings"].to_string().contains("font.hex assumes");
        assert_eq!((is_settled, warns), (asks_for_echo, !asks_for_echo));
    }
}

#[test]
fn isp_is_found_at_any_address_and_not_in_a_factory_protocol() {
    let mut open = mtv312m::OpenPoints::default();
    (open.page_end, open.clear_crc, open.echo_bits) = (
        mtv312m::PageEnd::Carries,
        mtv312m::ClearCrc::KeepsCommand,
        mtv312m::EchoBits::Changing,
    );
    for enters in [false, true] {
        let bus = I2cBus::new(&Sim::new());
        let chip = Mtv312m::new(&bus)
            .with_open_points(open)
            .with_ispslv(0x94)
            .with_flash(b"old");
        let _chip = chip.with_factory_protocol(0x5A).with_isp_entry(0x37, b"go");
        let (trace, mut i2c) = (bus.trace(), bus.controller(140_000));
        let mut echo = |command: &[u8]| {
            i2c.write(0x4B, command)
                .and_then(|()| i2c.read(0x4B, &mut [0; 5]))
                .unwrap()
        };
        echo(&[0xA0, 0]);
        if enters {
            let mut i2c = bus.controller(140_000);
            i2c.write(0x37, b"go").unwrap();
            bus.sim().advance(millis(1));
            echo(&[0xA0, 1]);
            i2c.write(0x4A, &[0xFF, 0x12]).unwrap();
            echo(&[0xD0]);
            echo(&[0x00, 0]);
            i2c.write_read(0x4A, &[0], &mut [0; 3]).unwrap();
        }
        let (sandbox, found) = decode_trace(&trace);
        assert_agrees_with_the_models(&found);
        let expected = if enters {
            json!([0x4A, "0x37:676f"])
        } else {
            json!([null, null])
        };
        assert_eq!(json!([found["isp_address"], found["enter"]]), expected);
        if enters {
            assert_eq!(
                settled(&found),
                [
                    "page_end Carries",
                    "clear_crc KeepsCommand",
                    "echo_bits Changing"
                ]
            );
            let image = mtvctl::read::firmware(&sandbox.read("out/flash.hex")).unwrap();
            assert_eq!(
                Vec::from_iter(image.bytes()),
                [(0, b'o'), (1, b'l'), (2, b'd'), (0x1FF, 0x12)]
            );
        }
    }
}

#[test]
fn a_host_on_spi_shows_the_mtv003s_edges() {
    for (sample_edge, name, mode) in [
        (ClockEdge::Rising, "rising", 0),
        (ClockEdge::Falling, "falling", 1),
    ] {
        let (sim, mut open) = (Sim::new(), OpenPoints::default());
        open.sample_edge = sample_edge;
        let chip = chip_models::mtv003::Mtv003Model::new(&sim)
            .with_open_points(open)
            .already_initialised();
        chip.set_sync(source_for(mtv003::VideoMode::from_id(0x0B).unwrap()));
        let mut driver =
            mtv003::Mtv003::new_spi(chip.spi(open.spi_mode().unwrap(), 1_000_000), sim.delay());
        let trace = chip.trace();
        driver
            .measure(&mut || sim.now().as_micros() as u64, millis(500))
            .unwrap();
        driver.set_dac(mtv003::Dac::Xda1, 9).unwrap();
        let (_, found) = decode_trace(&trace);
        assert_eq!(
            json!([found["mtv003_sample_edge"], found["flags"]["sync"]]),
            json!([name, [format!("--spi-mode {mode}")]])
        );
        assert_eq!(
            json!([found["modes"][0]["name"], found["modes"][0]["dacs"]]),
            json!(["800x600@75", { "XDA1": 9 }])
        );
        assert_agrees_with_the_models(&found);
    }
}
