//! Each call on the model, under every reading of the datasheet and on awkward adapters.

use chip_models::ViolationKind;
use chip_models::i2c::{I2cError, Quirk};
use chip_models::mtv312m::Mode;
use embedded_hal::i2c::I2c;
use isp_client::{Block, Command, Crc, Isp, MessageLimit, Restart, Update};
use proptest::prelude::RngExt;

use crate::bench::{
    Bench, Error, FLAVOURS, Flavour, code_readings, firmware, page_ends, plan, rng,
};

#[test]
fn every_call_works_under_every_open_point() {
    let old = firmware(1);
    let patch = &firmware(2)[..700];
    let mut expected = old.clone();
    expected[0x1200..0x1600].fill(0xFF);
    expected[0x12F0..][..700].copy_from_slice(patch);

    for (open_points, flavour) in code_readings().flat_map(|p| FLAVOURS.map(|f| (p, f))) {
        let bench = Bench::new(&old, open_points);
        let mut isp = bench.driver(flavour);
        assert_eq!(call!(isp.status()).unwrap().command(), None);
        call!(isp.erase_block(Block::containing(0x1200))).unwrap();
        call!(isp.erase_block(Block::containing(0x1400))).unwrap();
        call!(isp.program(0x12F0, patch)).unwrap();
        assert_eq!(bench.first_difference(&expected), None, "{open_points:?}");
        assert_eq!(bench.chip.counters().block_erases, 2);

        let mut read = [0; 900];
        call!(isp.read(0x11FF, &mut read)).unwrap();
        assert_eq!(read, expected[0x11FF..][..900]);
        call!(isp.verify(0x11FF, &read)).unwrap();

        assert_ne!(call!(isp.status()).unwrap().crc(), Crc::START);
        call!(isp.clear_crc()).unwrap();
        let status = call!(isp.status()).unwrap();
        assert_eq!(status.crc(), Crc::START);
        assert_eq!(status.command(), Some(Command::Program));

        call!(isp.erase_chip()).unwrap();
        assert_eq!(bench.first_difference(&[0xFF; 0x1_0000]), None);
        assert_eq!(bench.chip.counters().block_erases, 2);
        assert_eq!(call!(isp.reset()), Ok(Restart::Acknowledged));
        assert_eq!(bench.chip.mode(), Mode::Running);
    }
}

#[test]
fn any_address_length_and_message_limit_works_and_no_transfer_starts_on_a_hazard() {
    let mut rng = rng(3);
    for case in 0..200 {
        let length = rng.random_range(1..600);
        let address = match case % 10 {
            0 => 0x1_0000 - length,
            _ => rng.random_range(0..0x1_0000 - length),
        };
        let mut data = Vec::new();
        while data.len() < length {
            data.extend((0..rng.random_range(0..40)).map(|_| rng.random::<u8>()));
            data.resize(data.len() + rng.random_range(0..20), 0xFF);
        }
        data.truncate(length);
        let limit = [10, 11, 32, 64, 257][rng.random_range(0..5)];

        let bench = Bench::new(&[], page_ends()[case % 2]);
        let isp = bench.driver(FLAVOURS[case / 2 % 2]);
        let mut isp = configured!(isp, with_message_limit(MessageLimit::new(limit).unwrap()));
        let mut read = vec![0; length];
        let log = bench.log(|_| {
            call!(isp.program(address as u16, &data)).unwrap();
            call!(isp.read(address as u16, &mut read)).unwrap();
        });
        let mut expected = vec![0xFF; 0x1_0000];
        expected[address..][..length].copy_from_slice(&data);
        assert_eq!(bench.first_difference(&expected), None, "case {case}");
        assert_eq!(read, data, "case {case}");
        for transfer in log {
            assert!(transfer.0.iter().all(|sent| sent.bytes.len() <= limit));
            let low = transfer.written_to(0x3E).map(|bytes| bytes[0]);
            assert!(!matches!(
                low,
                Some(0x30..=0x37 | 0x48..=0x4F | 0x68..=0x6F)
            ));
        }
    }
}

#[test]
fn a_run_of_erased_bytes_is_skipped_when_that_is_cheaper() {
    for (gap, lengths) in [(8, vec![1 + 10]), (9, vec![1 + 1, 1 + 1])] {
        let data = [&[0xFF, 1][..], &vec![0xFF; gap], &[2, 0xFF]].concat();
        let bench = Bench::holding(&[]);
        let mut isp = bench.driver(Flavour::Blocking);
        call!(isp.program(0, &[0])).unwrap();
        let log = bench.log(|_| call!(isp.program(0x80, &data)).unwrap());
        let writes = log.iter().filter_map(|transfer| transfer.written_to(0x3E));
        assert_eq!(writes.map(<[u8]>::len).collect::<Vec<_>>(), lengths);
    }
}

#[test]
fn verify_names_the_first_wrong_byte() {
    let flash = firmware(1);
    let mut expected = flash[0x1000..0x1300].to_vec();
    expected[0x145] ^= 0x10;
    expected[0x146] ^= 0x01;
    let mismatch = Error::Mismatch {
        address: 0x1145,
        expected: expected[0x145],
        found: flash[0x1145],
    };
    for flavour in FLAVOURS {
        let mut isp = Bench::holding(&flash).driver(flavour);
        assert_eq!(call!(isp.verify(0x1000, &expected)), Err(mismatch));
    }
}

#[test]
fn an_erase_left_armed_by_another_host_does_no_harm() {
    let flash = firmware(1);
    for stale in [0x30, 0x68] {
        let mut bench = Bench::holding(&flash);
        let mut isp = bench.driver(Flavour::Blocking);
        call!(isp.verify(0x100, &flash[0x100..0x110])).unwrap();
        bench.i2c.write(0x3F, &[stale, 0x01]).unwrap();
        call!(isp.program(0x100, &flash[0x100..0x110])).unwrap();
        bench.i2c.write(0x3F, &[stale, 0x01]).unwrap();
        call!(isp.verify(0x100, &flash[0x100..0x110])).unwrap();
        assert_eq!(bench.first_difference(&flash), None);
    }
}

fn one_block_changed() -> (Vec<u8>, Vec<u8>) {
    let old = firmware(1);
    let mut new = old.clone();
    new[0x200..0x400].copy_from_slice(&firmware(2)[..512]);
    (old, new)
}

#[test]
fn a_400_khz_bus_that_outruns_the_flash_works() {
    let (old, new) = one_block_changed();
    for (case, open_points) in code_readings().enumerate() {
        let mut bench = Bench::new(&old, open_points);
        bench.i2c = bench.bus.controller(400_000);
        let report = bench.update(FLAVOURS[case / 2 % 2], &new, Update::new(plan(&old, &new)));
        assert_eq!(report.unwrap().repairs, 0);
        assert_eq!(bench.first_difference(&new), None);
        // After two refused trials, the driver sends only as much as the flash takes.
        assert_eq!(bench.chip.counters().refused_bytes, 2);
        for violation in bench.sim.take_violations() {
            assert!(violation.to_string().contains("1/fSCL"), "{violation}");
            assert!(matches!(violation.kind, ViolationKind::TooShort { .. }));
        }
    }
}

#[test]
fn an_adapters_message_limit_is_found_without_being_told() {
    let (old, new) = one_block_changed();
    for (limit, flavour) in [64, 32, 10].into_iter().zip(FLAVOURS.into_iter().cycle()) {
        let mut bench = Bench::holding(&old);
        bench.i2c = bench.i2c.with_quirk(Quirk::MessageLimit(limit));
        let mut reader = bench.driver(flavour);
        call!(reader.verify(0, &old[..256])).unwrap();
        let report = bench.update(flavour, &new, Update::new(plan(&old, &new)));
        assert_eq!(report.unwrap().repairs, 0);
        assert_eq!(bench.first_difference(&new), None);
    }
}

#[test]
fn an_adapter_that_cannot_carry_the_shortest_message_gives_its_own_error() {
    let bench = Bench::holding(&[]);
    let adapter = bench.i2c.clone().with_quirk(Quirk::MessageLimit(9));
    let mut isp = Isp::new(adapter, bench.sim.delay());
    let refusal = Err(Error::Bus(I2cError::Unsupported));
    assert_eq!(isp.program(0, &[0; 64]), refusal);
    assert_eq!(isp.read(0, &mut [0; 64]), refusal);
    let (mut adapter, _delay) = isp.release();
    adapter.write(0x3F, &[0xA0]).unwrap();
}
