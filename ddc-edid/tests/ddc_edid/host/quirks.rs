//! Monitors that depart from the standard, and noise on top of that.

use std::time::Duration;

use chip_models::Delay;
use chip_models::ddc::{Control, Monitor, MonitorFault as Fault};
use chip_models::i2c::{
    Adapter as Preset, Direction, I2cBus, I2cController, I2cError, I2cFault, Overlong, Quirk,
};
use ddc_edid::ci::{Doubt, Saving, SetOutcome, VcpCode};
use ddc_edid::{Edid, Error};
use embedded_hal::i2c::ErrorKind;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::{Ddc, run};
use crate::sampling::Cases;
use crate::support::{Adapter, new_bus, sample, seeded};

const CAPABILITIES: &str =
    "(prot(monitor)type(crt)model(Classic)cmds(01 02 03 07 0C F3)vcp(01 10 12 60(01 0F 11)))";
const BRIGHTNESS: VcpCode = VcpCode::BRIGHTNESS;
const INPUT: VcpCode = VcpCode::INPUT_SOURCE;
const MAKERS_OWN: VcpCode = VcpCode(0xE9);

const fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

struct Rig {
    bus: I2cBus,
    monitor: Monitor,
    i2c: I2cController,
    ddc: Ddc<I2cController, Delay>,
}

impl Rig {
    fn new(faults: &[Fault], quirks: &[Quirk]) -> Self {
        let bus = new_bus();
        let choice = Control {
            value: 0x0F,
            maximum: 0x12,
        };
        let monitor = (Monitor::new(&bus, &sample(1, 0))
            .with_capabilities(format!("{CAPABILITIES}\0")))
        .with_control(INPUT.0, choice)
        .with_control(MAKERS_OWN.0, choice);
        monitor.inject(Fault::NeedsGapAfterReply);
        faults.iter().for_each(|&fault| monitor.inject(fault));
        let i2c =
            (quirks.iter()).fold(bus.controller(100_000), |i2c, &quirk| i2c.with_quirk(quirk));
        let ddc = Ddc::new(i2c.clone(), bus.sim().delay());
        Self {
            bus,
            monitor,
            i2c,
            ddc,
        }
    }

    fn get(&mut self, code: VcpCode) -> Result<u16, Error<I2cError>> {
        run(self.ddc.get_vcp(code)).map(|value| value.current)
    }

    fn capabilities(&mut self) -> Result<String, Error<I2cError>> {
        run(self.ddc.capabilities(&mut [0; 200])).map(|text| String::from_utf8_lossy(text).into())
    }

    /// The outcome's name, and the value that it holds.
    fn change(&mut self, code: VcpCode, value: u16, saving: Saving) -> (&'static str, Option<u16>) {
        match run(self.ddc.change_vcp(code, value, saving)).unwrap() {
            SetOutcome::Confirmed(now) => ("confirmed", Some(now.current)),
            SetOutcome::Differs(now) => ("differs", Some(now.current)),
            SetOutcome::Kept(now) => ("kept", Some(now.current)),
            SetOutcome::Triggered => ("triggered", None),
            _ => ("unconfirmed", None),
        }
    }
}

#[test]
fn a_good_monitor_gets_only_the_standards_transfers_and_waits() {
    let mut rig = Rig::new(&[], &[]);
    assert_eq!(rig.get(BRIGHTNESS), Ok(50));
    assert_eq!(
        rig.change(BRIGHTNESS, 9, Saving::Skip),
        ("confirmed", Some(9))
    );
    let traffic = rig.i2c.stats();
    assert_eq!(
        (traffic.transfers, rig.bus.sim().now() - traffic.time),
        (7, ms(3 * 90 + 50))
    );
    assert_eq!(rig.ddc.doubt(), None);
}

#[test]
fn doubtful_and_slow_replies_are_understood_through_each_adapter() {
    for (faults, doubt) in [
        (&[Fault::BadReplyChecksum][..], Some(Doubt::Checksum)),
        (&[Fault::NoLengthFlag], Some(Doubt::LengthFlag)),
        (
            &[
                Fault::NoLengthFlag,
                Fault::BadReplyChecksum,
                Fault::DoubledFirstByte,
            ],
            Some(Doubt::LengthFlag),
        ),
        (
            &[
                Fault::BadReplyChecksum,
                Fault::SlowReply(ms(300)),
                Fault::RestartsReply,
            ],
            Some(Doubt::Checksum),
        ),
        (&[Fault::RestartsReply], None),
        (&[Fault::DropsHalfReadReply], None),
        (&[Fault::SlowReply(ms(1000))], None),
        (&[Fault::SlowAndSilent(ms(250))], None),
        (&[Fault::SlowAndSilent(ms(500))], None),
        (&[Fault::SlowAndSilent(ms(1000))], None),
    ] {
        for preset in Preset::ALL {
            let (mut rig, case) = (Rig::new(faults, preset.quirks), (faults, preset.name));
            assert_eq!(
                (rig.get(BRIGHTNESS), rig.ddc.doubt()),
                (Ok(50), doubt),
                "{case:?}"
            );
            assert_eq!(rig.capabilities().as_deref(), Ok(CAPABILITIES), "{case:?}");
            assert_eq!(
                rig.change(INPUT, 0x11, Saving::Skip),
                ("confirmed", Some(0x11)),
                "{case:?}"
            );
        }
    }
}

#[test]
fn a_reply_that_the_adapter_cuts_gives_only_what_arrived() {
    for fate in [
        Overlong::Cut,
        Overlong::Split,
        Overlong::Refused(ErrorKind::Bus),
    ] {
        for longest in 12..38 {
            let quirk = Quirk::LongMessages {
                direction: Direction::Read,
                longest,
                fate,
            };
            let mut rig = Rig::new(&[Fault::RestartsReply], &[quirk]);
            assert_eq!(rig.capabilities().as_deref(), Ok(CAPABILITIES), "{quirk:?}");
            assert!(rig.ddc.doubt().is_some());
        }
    }
    for fate in [Overlong::Cut, Overlong::Refused(ErrorKind::Bus)] {
        let quirk = Quirk::LongMessages {
            direction: Direction::Read,
            longest: 8,
            fate,
        };
        assert!(
            Rig::new(&[Fault::RestartsReply], &[quirk])
                .get(BRIGHTNESS)
                .is_err()
        );
    }
}

#[test]
fn a_silent_monitor_gets_over_a_second_before_it_is_given_up() {
    let mut rig = Rig::new(&[Fault::SlowReply(ms(5000))], &[]);
    assert_eq!(rig.get(BRIGHTNESS), Err(Error::Unsupported));
    assert!((ms(1500)..ms(2500)).contains(&rig.bus.sim().now()));
}

#[test]
fn junk_in_an_unused_byte_is_dropped_and_0_of_0_is_no_value() {
    let junk = |code: VcpCode| Fault::JunkHighByte {
        code: code.0,
        junk: 0x0F,
    };
    let faults = [
        junk(INPUT),
        junk(BRIGHTNESS),
        junk(MAKERS_OWN),
        Fault::ZeroOfZeroForUnsupported,
    ];
    let mut rig = Rig::new(&faults, &[]);
    let input = run(rig.ddc.get_vcp(INPUT)).unwrap();
    assert_eq!((input.current, input.raw_current), (0x0F, 3855));
    assert_eq!(
        (rig.get(BRIGHTNESS), rig.get(MAKERS_OWN)),
        (Ok(50), Ok(3855))
    );
    assert_eq!(rig.get(VcpCode::VOLUME), Err(Error::Unsupported));
    assert_eq!(rig.get(VcpCode::COLOR_PRESET), Ok(0));
}

#[test]
fn a_set_is_judged_rightly_on_each_kind_of_monitor() {
    use Saving::{Save, Skip};
    let (code, confirmed, unconfirmed) =
        (INPUT.0, ("confirmed", Some(0x11)), ("unconfirmed", None));
    let write_only = Fault::WriteOnly { code };
    for (faults, saving, outcome, sets, saves) in [
        (&[Fault::LateSet(ms(1000))][..], Skip, confirmed, 1, 0),
        (&[Fault::LateSet(ms(1000))], Save, confirmed, 1, 2),
        (&[Fault::SetNeedsSave], Save, confirmed, 1, 1),
        (&[Fault::SetNeedsSave], Skip, ("kept", Some(0x0F)), 3, 0),
        (
            &[Fault::JunkHighByte { code, junk: 7 }],
            Skip,
            confirmed,
            1,
            0,
        ),
        (
            &[Fault::ReadsBackAs {
                code,
                value: 0x11,
                reads: 5,
            }],
            Skip,
            ("differs", Some(5)),
            1,
            0,
        ),
        (&[write_only], Save, unconfirmed, 1, 1),
        (
            &[write_only, Fault::NullForUnsupported],
            Skip,
            unconfirmed,
            1,
            0,
        ),
        (
            &[write_only, Fault::ZeroOfZeroForUnsupported],
            Skip,
            unconfirmed,
            1,
            0,
        ),
        (&[Fault::WrongFeature], Skip, unconfirmed, 1, 0),
    ] {
        let mut rig = Rig::new(faults, &[]);
        assert_eq!(rig.change(INPUT, 0x11, saving), outcome, "{faults:?}");
        assert_eq!(
            (rig.monitor.sets().len(), rig.monitor.saves()),
            (sets, saves),
            "{faults:?}"
        );
        let took = rig.monitor.control(code).unwrap().value == 0x11;
        assert_eq!(took, outcome.0 != "kept", "{faults:?}");
    }
}

#[test]
fn a_dropped_set_is_sent_again_but_never_an_action_or_a_toggle() {
    let mut rig = Rig::new(&[], &[]);
    rig.monitor.inject_times(Fault::IgnoresSet, 2);
    assert_eq!(
        rig.change(BRIGHTNESS, 9, Saving::Skip),
        ("confirmed", Some(9))
    );
    let refusal = run(rig.ddc.change_vcp(BRIGHTNESS, 101, Saving::Skip));
    assert_eq!(
        (refusal, rig.monitor.sets().len()),
        (Err(Error::OverMaximum(100)), 3)
    );

    for (code, value) in [
        (VcpCode::DEGAUSS, 1),
        (VcpCode::POWER_MODE, 5),
        (MAKERS_OWN, 1),
    ] {
        let mut rig = Rig::new(&[Fault::IgnoresSet], &[]);
        rig.change(code, value, Saving::Skip);
        // The whole request arrives, and the adapter then reports an error.
        rig.i2c.inject(
            0,
            I2cFault::Abort {
                after_bytes: 8,
                kind: ErrorKind::Other,
            },
        );
        assert!(run(rig.ddc.set_vcp(code, value)).is_err());
        assert_eq!(rig.monitor.sets(), [(code.0, value); 2]);
    }
}

#[test]
fn another_source_byte_reaches_a_monitor_that_needs_it() {
    let mut rig = Rig::new(
        &[Fault::NeedsSource {
            code: INPUT.0,
            source: 0x50,
        }],
        &[],
    );
    assert_eq!(rig.change(INPUT, 0x11, Saving::Skip), ("kept", Some(0x0F)));
    rig.ddc = rig.ddc.with_source_address(0x50);
    assert_eq!(
        rig.change(INPUT, 0x11, Saving::Skip),
        ("confirmed", Some(0x11))
    );
}

#[test]
fn a_latched_segment_misleads_no_read_or_write_and_is_left_at_0() {
    let (bus, edid, new) = (new_bus(), sample(4, 0), sample(1, 9));
    let monitor = Monitor::new(&bus, &edid);
    monitor.inject(Fault::LatchesSegment);
    let latch = || embedded_hal::i2c::I2c::write(&mut bus.controller(100_000), 0x30, &[1]).unwrap();
    let mut ddc = Ddc::new(Adapter(bus.controller(100_000)), bus.sim().delay());
    latch();
    assert_eq!(
        run(ddc.read_edid_enhanced(&mut [0; 512]))
            .unwrap()
            .as_bytes(),
        edid
    );
    assert_eq!(monitor.segment(), 0);
    latch();
    assert_eq!(run(ddc.read_memory()).unwrap().as_bytes(), &edid[..256]);
    latch();
    run(ddc.write_edid(&Edid::new(&new).unwrap())).unwrap();
    assert_eq!(monitor.contents(), [&new, &edid[128..]].concat());
}

#[test]
fn blank_foreign_and_short_memories_see_no_access_to_the_segment_pointer() {
    let memory_module: Vec<u8> = (0..=255).map(|at| at ^ 0x92).collect();
    // Their first bytes happen to be the tags of extension blocks.
    let [damaged, scribbled] = [(0x02, sample(2, 0)), (0xFF, memory_module.clone())]
        .map(|(tag, contents)| [&[tag], &contents[1..]].concat());
    for contents in [
        vec![0xFF; 256],
        vec![0; 256],
        memory_module,
        sample(2, 0),
        damaged,
        scribbled,
    ] {
        let bus = new_bus();
        let monitor = Monitor::new(&bus, &contents);
        monitor.inject(Fault::LosesEdidWhenProbed);
        let i2c = bus.controller(100_000);
        i2c.start_log();
        let mut ddc = Ddc::new(Adapter(i2c.clone()), bus.sim().delay());
        _ = run(ddc.read_edid_enhanced(&mut [0; 512]));
        run(ddc.write_memory(&sample(1, 1))).unwrap();
        assert!(
            i2c.take_log()
                .iter()
                .flatten()
                .all(|message| message.address == 0x50)
        );
    }
}

fn noise_never_becomes_a_value(cases: &Cases) {
    let runs = cases.count(3000);
    let flip = (1..12usize, 0..8u8).prop_map(|(byte, bit)| I2cFault::Flip {
        byte,
        mask: 1 << bit,
    });
    let noise = (0.2..0.999f64).prop_flat_map(move |share| {
        prop::collection::vec(prop::option::weighted(share, flip.clone()), 20)
    });
    let faults = prop::sample::select(
        &[
            None,
            Some(Fault::BadReplyChecksum),
            Some(Fault::NoLengthFlag),
        ][..],
    );
    let answered = std::cell::Cell::new(0);
    let outcome = TestRunner::new(seeded(runs)).run(&(faults, noise), |(fault, noise)| {
        let mut rig = Rig::new(fault.as_slice(), &[]);
        // Noise can put a wrong checksum right, which nothing shows if that reply is the first.
        let first_noisy = usize::from(fault == Some(Fault::BadReplyChecksum));
        for (reply, flip) in noise.into_iter().enumerate().skip(first_noisy) {
            flip.into_iter()
                .for_each(|flip| rig.i2c.inject(1 + 2 * reply, flip));
        }
        let outcome = run(rig.ddc.get_vcp(BRIGHTNESS));
        // Extra reads move some of the noise on to requests, which the model reports.
        _ = rig.bus.sim().take_violations();
        if let Ok(value) = outcome {
            prop_assert_eq!((value.current, value.maximum), (50, 100));
            answered.set(answered.get() + 1);
        }
        Ok(())
    });
    outcome.unwrap();
    println!("{} of {runs} noisy reads gave a value", answered.get());
    assert!(answered.get() > runs / 3);
}
sampled!(noise_never_becomes_a_value, 1 in 15);
