//! Real monitors' EDIDs through the view and through each model.

use std::time::Duration;

use chip_models::Level;
use chip_models::ddc::{Eeprom, EepromPart, Monitor, Mtv112a, Nt68p61a};
use chip_models::i2c::I2cBus;
use chip_models::mtv312m::Mtv312m;
use ddc_edid::ddc1::Ddc1;
use ddc_edid::edid::Warning;
use ddc_edid::monitor::EdidResponder;
use ddc_edid::{Ddc, Edid, Error, Shortfall};
use monitor_firmware::sim::Target;

use crate::support::{Adapter, new_bus, test_data};

pub(crate) fn corpus() -> Vec<(String, Vec<u8>)> {
    let text = std::fs::read_to_string(test_data("edids.txt")).unwrap();
    let entry = |line: &str| {
        let (kind, hex) = line.split_once(' ').unwrap();
        let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
        (
            kind.to_owned(),
            (0..hex.len()).step_by(2).map(byte).collect(),
        )
    };
    let entries: Vec<_> = text.lines().map(entry).collect();
    assert!(entries.len() > 1000);
    entries
}

/// A few of the long ones were dumped by a reader that lost the segment pointer.
fn repeats_its_base(bytes: &[u8]) -> bool {
    bytes.get(256..384) == Some(&bytes[..128])
}

/// The declared blocks of every EDID that is whole and undamaged, whatever its kind.
fn sound() -> impl Iterator<Item = Vec<u8>> {
    corpus().into_iter().filter_map(|(_, bytes)| {
        let edid = Edid::new(&bytes).unwrap();
        edid.check().is_ok().then(|| edid.declared_bytes().to_vec())
    })
}

/// One chip takes them all in turn, so each write starts from the EDID before.
fn round_trip(bus: &I2cBus, capacity: usize, contents: impl Fn() -> Vec<u8>) {
    let mut ddc = Ddc::new(bus.controller(100_000), bus.sim().delay());
    let mut count = 0;
    for bytes in sound().filter(|bytes| bytes.len() <= capacity) {
        ddc.write_edid(&Edid::new(&bytes).unwrap()).unwrap();
        assert_eq!(contents()[..bytes.len()], bytes);
        assert_eq!(ddc.read_edid(&mut [0; 256]).unwrap().as_bytes(), bytes);
        count += 1;
    }
    println!(
        "{count} of {} sound EDIDs fit in {capacity} bytes",
        sound().count()
    );
    assert!(count >= 500);
}

#[test]
#[ignore = "needs MTV_TEST_DATA"]
fn the_view_finds_the_damage_that_each_kind_names() {
    for (kind, bytes) in corpus() {
        let edid = Edid::new(&bytes).unwrap();
        let trails = edid
            .warnings()
            .any(|found| matches!(found, Warning::TrailingBytes { .. }));
        assert_eq!(trails, kind == "trailing");
        match (kind.as_str(), edid.check()) {
            ("bad-checksum", Err(Warning::Checksum { .. } | Warning::EmptyBlock { .. }))
            | ("short", Err(Warning::MissingBlocks { .. }))
            | ("analog" | "digital" | "old" | "trailing", Ok(())) => {}
            ("long", Ok(())) if !repeats_its_base(&bytes) => {}
            ("long", Err(Warning::RepeatedBase { block: 2 })) if repeats_its_base(&bytes) => {}
            ("count-override", _) => {
                assert_eq!(edid.declared_blocks(), usize::from(bytes[134]) + 1)
            }
            other => panic!("{other:?}"),
        }
    }
}

#[test]
#[ignore = "needs MTV_TEST_DATA"]
fn round_trip_through_a_24c02() {
    let bus = new_bus();
    let chip = Eeprom::new(&bus, EepromPart::C02, &[]).with_write_time(Duration::from_micros(100));
    round_trip(&bus, 256, || chip.contents());
}

#[test]
#[ignore = "needs MTV_TEST_DATA"]
fn round_trip_through_the_mtv112a() {
    let bus = new_bus();
    let chip = Mtv112a::new(&bus, EepromPart::C02, &[]).with_write_time(Duration::from_micros(100));
    round_trip(&bus, 256, || chip.contents());
}

#[test]
#[ignore = "needs MTV_TEST_DATA"]
fn round_trip_through_the_mtv312m() {
    let bus = new_bus();
    let chip = Mtv312m::new(&bus);
    round_trip(&bus, 256, || chip.ddc_ram());
}

#[test]
#[ignore = "needs MTV_TEST_DATA"]
fn round_trip_through_the_nt68p61a() {
    let bus = new_bus();
    let chip = Nt68p61a::new(&bus, &[]);
    round_trip(&bus, 128, || chip.contents());
}

#[test]
#[ignore = "needs MTV_TEST_DATA"]
fn round_trip_through_the_monitor() {
    let bus = new_bus();
    let monitor = Monitor::new(&bus, &[]);
    round_trip(&bus, 256, || monitor.contents());
}

#[test]
#[ignore = "needs MTV_TEST_DATA"]
fn e_ddc_reads_every_length_from_the_monitor_and_the_responder() {
    for bytes in sound() {
        let buses = [new_bus(), new_bus()];
        let _chip = Monitor::new(&buses[0], &bytes);
        Target::attach(&buses[1], EdidResponder::new(&*bytes.clone().leak()));
        for bus in buses {
            let mut ddc = Ddc::new(Adapter(bus.controller(100_000)), bus.sim().delay());
            assert_eq!(
                ddc.read_edid_enhanced(&mut [0; 1024]).unwrap().as_bytes(),
                bytes
            );
        }
    }
}

#[test]
#[ignore = "needs MTV_TEST_DATA"]
fn a_display_with_a_damaged_edid_still_hands_it_over() {
    for (kind, bytes) in corpus() {
        let is_repeat = kind == "long" && repeats_its_base(&bytes);
        if kind != "bad-checksum" && !is_repeat {
            continue;
        }
        let (bus, mut buffer) = (new_bus(), [0; 1024]);
        let _chip = Monitor::new(&bus, &bytes);
        let mut ddc = Ddc::new(Adapter(bus.controller(100_000)), bus.sim().delay());
        let length = match ddc.read_edid_enhanced(&mut buffer) {
            Err(Error::Incomplete {
                length: 256,
                reason: Shortfall::Wrapped,
            }) if is_repeat => 256,
            Err(Error::Damaged { length, .. }) if length == bytes.len() => length,
            other => panic!("{other:?}"),
        };
        assert_eq!(buffer[..length], bytes[..length]);
    }
}

#[test]
#[ignore = "needs MTV_TEST_DATA"]
fn ddc1_gives_every_base_block() {
    for (index, bytes) in sound().enumerate() {
        let bus = new_bus();
        let (sim, vsync) = (bus.sim(), bus.sim().wire("vsync"));
        let pin = sim.push_pull_pin(vsync, Level::Low);
        let _chip = Nt68p61a::new(&bus, &bytes[..128])
            .with_vsync(vsync)
            .with_ddc1_position(index * 7 % 1152);
        let mut reader = Ddc1::new(pin, sim.open_drain_pin(bus.sda()), sim.delay());
        assert_eq!(
            reader.read_driving(&mut [0; 128]).unwrap().as_bytes(),
            &bytes[..128]
        );
    }
}
