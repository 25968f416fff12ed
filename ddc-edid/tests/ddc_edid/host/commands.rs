//! DDC/CI against the monitor model and against this crate's responder.

use chip_models::Delay;
use chip_models::ddc::{Monitor, MonitorFault};
use chip_models::i2c::{I2cController, I2cError, I2cFault, Quirk};
use ddc_edid::ci::{ReplyFault, VcpCode, VcpKind};
use ddc_edid::monitor::{CiResponder, Control};
use ddc_edid::{Error, MessageLimit};

use super::{Ddc, run};
use monitor_firmware::sim::Target;

use crate::support::{new_bus, sample};

type Host = Ddc<I2cController, Delay>;

const CAPABILITIES: &str =
    "(prot(monitor)type(crt)model(Classic)cmds(01 02 03 07 0C F3)vcp(01 10))";

fn rig() -> (Monitor, Host) {
    let bus = new_bus();
    let monitor = Monitor::new(&bus, &sample(1, 0)).with_capabilities(CAPABILITIES);
    (
        monitor,
        Ddc::new(bus.controller(100_000), bus.sim().delay()),
    )
}

fn brightness(ddc: &mut Host) -> Result<u16, Error<I2cError>> {
    run(ddc.get_vcp(VcpCode::BRIGHTNESS)).map(|value| value.current)
}

fn capabilities(ddc: &mut Host) -> Result<Vec<u8>, Error<I2cError>> {
    run(ddc.capabilities(&mut [0; 100])).map(<[u8]>::to_vec)
}

#[test]
fn commands_back_to_back_keep_every_wait() {
    let (monitor, mut ddc) = rig();
    run(ddc.set_vcp(VcpCode::BRIGHTNESS, 80)).unwrap();
    run(ddc.save_settings()).unwrap();
    assert_eq!(brightness(&mut ddc), Ok(80));
    assert_eq!(capabilities(&mut ddc), Ok(CAPABILITIES.into()));
    assert_eq!(run(ddc.timing_report()).unwrap().horizontal_hz, 31_470);
    assert_eq!(monitor.saves(), 1);
}

#[test]
fn each_way_of_saying_unsupported_is_an_error() {
    for (fault, error) in [
        (None, Error::Unsupported),
        (Some(MonitorFault::NullForUnsupported), Error::Unsupported),
        (
            Some(MonitorFault::ZerosForUnsupported),
            Error::Reply(ReplyFault::Zeros),
        ),
    ] {
        let (monitor, mut ddc) = rig();
        fault.into_iter().for_each(|fault| monitor.inject(fault));
        assert_eq!(run(ddc.get_vcp(VcpCode::VOLUME)), Err(error));
    }
}

#[test]
fn a_passing_fault_is_retried_and_a_lasting_one_named() {
    for (fault, error) in [
        (MonitorFault::NullReply, Error::Unsupported),
        (MonitorFault::ZeroReply, Error::Reply(ReplyFault::Zeros)),
        (
            MonitorFault::WrongFeature,
            Error::Reply(ReplyFault::Mismatched),
        ),
    ] {
        for times in 1..=3 {
            let (monitor, mut ddc) = rig();
            monitor.inject_times(fault, times);
            assert_eq!(brightness(&mut ddc), Ok(50), "{fault:?} {times} times");
            monitor.inject(fault);
            assert_eq!(brightness(&mut ddc), Err(error));
        }
    }
}

#[test]
fn harmless_oddities_are_accepted() {
    let (monitor, mut ddc) = rig();
    monitor.inject(MonitorFault::DoubledFirstByte);
    monitor.inject(MonitorFault::FlaggedTimingLength);
    assert_eq!(brightness(&mut ddc), Ok(50));
    assert_eq!(capabilities(&mut ddc), Ok(CAPABILITIES.into()));
    assert_eq!(
        run(ddc.timing_report()).unwrap().vertical_millihertz,
        59_940
    );
}

#[test]
fn capabilities_are_whole_or_an_error() {
    let (monitor, mut ddc) = rig();
    let mut short = vec![0; CAPABILITIES.len() - 1];
    assert_eq!(
        run(ddc.capabilities(&mut short)),
        Err(Error::BufferTooSmall)
    );
    monitor.inject_times(MonitorFault::WrongFragment, 2);
    assert_eq!(capabilities(&mut ddc), Ok(CAPABILITIES.into()));
    monitor.inject(MonitorFault::NullReply);
    assert_eq!(capabilities(&mut ddc), Err(Error::Unsupported));
}

#[test]
fn a_monitor_without_ddc_ci_is_a_bus_error() {
    let (monitor, mut ddc) = rig();
    monitor.inject(MonitorFault::NoDdcCi);
    assert!(matches!(brightness(&mut ddc), Err(Error::Bus(_))));
    assert!(matches!(run(ddc.save_settings()), Err(Error::Bus(_))));
}

#[test]
fn no_flipped_bit_in_a_reply_gives_a_wrong_value() {
    for (byte, bit) in (1..12).flat_map(|byte| (0..8).map(move |bit| (byte, bit))) {
        let (controller, delay) = rig().1.release();
        controller.inject(
            1,
            I2cFault::Flip {
                byte,
                mask: 1 << bit,
            },
        );
        assert_eq!(brightness(&mut Ddc::new(controller, delay)), Ok(50));
    }
}

#[test]
fn replies_are_read_in_pieces_where_long_reads_fail() {
    for told in [7, usize::MAX] {
        let bus = new_bus();
        let controls = [
            Control::continuous(VcpCode::BRIGHTNESS, 5, 9),
            Control::momentary(VcpCode::DEGAUSS),
        ];
        Target::attach(&bus, CiResponder::new(controls, CAPABILITIES));
        let controller = bus.controller(100_000).with_quirk(Quirk::MessageLimit(7));
        let mut ddc = Ddc::new(controller, bus.sim().delay())
            .with_message_limit(MessageLimit::new(told).unwrap());
        run(ddc.set_vcp(VcpCode::BRIGHTNESS, 7)).unwrap();
        assert_eq!(brightness(&mut ddc), Ok(7));
        assert_eq!(
            run(ddc.get_vcp(VcpCode::DEGAUSS)).unwrap().kind,
            VcpKind::Momentary
        );
        assert_eq!(capabilities(&mut ddc), Ok(CAPABILITIES.into()));
        assert_eq!(run(ddc.timing_report()), Err(Error::Unsupported));
    }
}

#[test]
fn a_change_keeps_a_second_setting_but_not_junk() {
    use chip_models::ddc::Control;
    use ddc_edid::ci::{Saving, SetOutcome};

    // The code, its value and maximum, any junk, the value to set, and each that is then sent.
    type Case = (u8, [u16; 2], u8, u16, &'static [u16]);
    let cases: [Case; 8] = [
        (0x8D, [0x0202, 0x0202], 0, 1, &[0x0201]),
        (0x8D, [0x0202, 0x0202], 0, 0x0100, &[0x0102]),
        (0x8D, [0x0202, 0x0202], 0, 0x0101, &[0x0101]),
        (0xCA, [0x0302, 0x0303], 0, 1, &[0x0301]),
        (0xCA, [0x0702, 0xFFFF], 0, 1, &[0x0701]),
        (0x8D, [2, 2], 0x11, 1, &[1]),
        (0x8D, [2, 2], 0x01, 1, &[0x0101, 0x0101, 0x0101, 1]),
        (0x60, [2, 0xFFFF], 0x01, 1, &[1]),
    ];
    for (code, [value, maximum], junk, new, sent) in cases {
        let (monitor, mut ddc) = rig();
        let monitor = monitor.with_control(code, Control { value, maximum });
        if junk != 0 {
            monitor.inject(MonitorFault::JunkHighByte { code, junk });
        }
        let outcome = run(ddc.change_vcp(VcpCode(code), new, Saving::Skip));
        assert!(
            matches!(outcome, Ok(SetOutcome::Confirmed(_))),
            "{outcome:?}"
        );
        assert_eq!(Vec::from_iter(monitor.sets().iter().map(|set| set.1)), sent);
    }
}
