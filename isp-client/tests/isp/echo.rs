//! Only the echo shows that a chip is in ISP.

use std::cell::RefCell;
use std::rc::Rc;

use chip_models::i2c::{Ack, Adapter, Direction, I2cBus, I2cTarget};
use chip_models::mtv312m::{ClearCrc, EchoBits, Mode, Mtv312m, OpenPoints};
use chip_models::{Board, Sim};
use isp_client::{Backup, Block, Isp, Plan, Restart, SliceImage, Update};

use crate::bench::{Bench, Error, FLAVOURS, Flavour, code_readings, firmware};

/// Makes each call that can reach the data address, and checks that it finds no chip in ISP.
fn assert_not_in_isp(bench: &Bench, flavour: Flavour) {
    let mut isp = bench.driver(flavour);
    let log = bench.log(|bench| {
        let errors = [
            call!(isp.status()).err(),
            call!(isp.read(0x1F, &mut [0])).err(),
            call!(isp.program(0x1F, &[0x5A])).err(),
            call!(isp.erase_block(Block::containing(0))).err(),
            call!(isp.erase_chip()).err(),
            call!(isp.back_up(&mut Backup::new(), &mut [0; 256])).err(),
            call!(isp.reset()).err(),
            bench.update(flavour, &[0], Update::new(Plan::ALL)).err(),
        ];
        assert_eq!(errors, [Some(Error::NotInIsp); 8]);
    });
    assert!(log.iter().all(|transfer| transfer.0[0].address == 0x3F));
}

fn running() -> Bench {
    let bench = Bench::holding(&[]);
    bench.chip.power_cycle();
    bench
}

#[test]
fn an_adapter_that_hides_every_nack_finds_no_chip_in_a_running_monitor() {
    for flavour in FLAVOURS {
        assert_not_in_isp(&running().through(Adapter::CH341.quirks), flavour);
    }
}

#[test]
fn a_factory_protocol_gets_nothing_at_the_data_address_whatever_it_answers() {
    for answer in [0x00, 0x30, 0xA0, 0xD0, 0xFF] {
        let bench = running();
        let _ = bench.chip.clone().with_factory_protocol(answer);
        assert_not_in_isp(&bench, Flavour::Blocking);
    }
}

/// A PCF8574A, as on many LCD boards: a read gives the last byte written.
struct PortExpander(u8);

impl I2cTarget for PortExpander {
    fn name(&self) -> &'static str {
        "port expander"
    }

    fn limits(&self) -> chip_models::i2c::I2cLimits {
        chip_models::i2c::I2cLimits::FAST_MODE
    }

    fn address(&mut self, _: &mut Board, address: u8, _: Direction) -> Ack {
        Ack::when(address == 0x3F)
    }

    fn write(&mut self, _: &mut Board, byte: u8) -> Ack {
        self.0 = byte;
        Ack::Acknowledge
    }

    fn read(&mut self, _: &mut Board) -> u8 {
        self.0
    }
}

#[test]
fn a_device_that_repeats_what_it_is_sent_is_no_chip_in_isp() {
    let bench = running();
    bench.bus.attach(Rc::new(RefCell::new(PortExpander(0xFF))));
    assert_not_in_isp(&bench, Flavour::Blocking);
}

#[test]
fn a_chip_that_restarts_between_two_calls_must_echo_again() {
    let bench = Bench::holding(&[]);
    let _ = bench.chip.clone().with_factory_protocol(0x00);
    let mut isp = bench.driver(Flavour::Blocking);
    call!(isp.read(0, &mut [0])).unwrap();
    bench.chip.power_cycle();
    assert_eq!(call!(isp.read(0, &mut [0])), Err(Error::NotInIsp));
    bench.chip.enter_isp();
    assert_eq!(call!(isp.read(0, &mut [0])), Ok(()));
}

#[test]
fn a_reset_is_seen_although_the_firmware_then_answers_at_the_same_address() {
    for answer in [0x00, 0xA0] {
        let bus = I2cBus::new(&Sim::new());
        let chip = Mtv312m::new(&bus).with_factory_protocol(answer);
        chip.enter_isp();
        let mut isp = Isp::new(bus.controller(100_000), bus.sim().delay());
        let mut image = SliceImage::new(&[0x02]).unwrap();
        let update = Update::new(Plan::from_iter([Block::containing(0)]));
        let report = isp.update(&mut image, update, &mut ()).unwrap();
        assert_eq!(report.restart, Some(Restart::Acknowledged));
        assert_eq!((chip.mode(), chip.counters().resets), (Mode::Running, 1));
        assert_eq!(isp.read(0, &mut [0]), Err(Error::NotInIsp));
    }
}

#[test]
fn a_chip_whose_registers_start_as_all_ones_is_not_taken_for_an_empty_bus() {
    let mut open_points = OpenPoints::default();
    open_points.echo_bits = EchoBits::Ones;
    let bench = Bench::new(&[], open_points);
    let mut state = bench.chip.state();
    (state.command, state.address) = (0xF8, 0xFFFF);
    bench.chip.restore(&state);
    let mut isp = bench.driver(Flavour::Async);
    assert_eq!(call!(isp.status()).unwrap().address(), 0xFFFF);
}

#[test]
fn erase_serves_as_the_second_echo_only_where_clear_crc_cannot() {
    for open_points in code_readings() {
        let flash = firmware(1);
        let bench = Bench::new(&flash, open_points);
        let mut isp = bench.driver(Flavour::Blocking);
        let log = bench.log(|_| assert!(call!(isp.status()).is_ok()));
        let sent = log.iter().filter_map(|transfer| transfer.written_to(0x3F));
        let expected: &[u8] = match open_points.clear_crc {
            ClearCrc::ReplacesCommand => &[0xA0, 0xD0, 0xA0],
            ClearCrc::KeepsCommand => &[0xA0, 0xD0, 0x30, 0xA0],
        };
        assert_eq!(sent.collect::<Vec<_>>().concat(), expected);
        assert_eq!(bench.first_difference(&flash), None);
    }
}

#[test]
fn silence_after_a_reset_takes_one_read_even_if_the_adapter_hides_it() {
    let bench = Bench::holding(&[]).through(Adapter::CH341.quirks);
    let mut isp = bench.driver(Flavour::Blocking);
    let log = bench.log(|_| assert_eq!(call!(isp.reset()), Ok(Restart::Acknowledged)));
    assert_eq!(crate::bench::find(&log, 0x3F, &[0x48]), log.len() - 2);
}
