//! The safety scenarios that every board must pass. They run here on the models, and in
//! `examples/rp2040-check` on the real images.

use std::time::Duration;

use chip_models::mtv003::{Polarity, SyncSource};
use chip_models::{Level, Sim};
use monitor_core::sim::{SyncLine, Tube};
use monitor_core::{BandSwitches, Key, Output, Switches};

/// A monitor, and the world round it.
pub(crate) trait Rig {
    fn sim(&self) -> &Sim;
    fn tube(&self) -> &Tube;
    fn run(&mut self, time: Duration);
    fn set_sync_after(&mut self, delay: Duration, source: SyncSource);
    fn add_stray_pulse(&mut self, line: SyncLine);
    fn hold(&mut self, key: Option<Key>);
    fn set_fault_input(&mut self, level: Level);
    /// Writes to the DDC/CI address.
    fn send(&mut self, bytes: &[u8]);
    /// Restarts the controller alone.
    fn restart(&mut self);
    fn shows_menu(&self) -> bool;
}

/// What a tube can and cannot scan, and how quickly its board must react.
pub(crate) struct Case {
    /// Line and frame rates, in hertz.
    pub(crate) good: [(u32, u32); 3],
    /// Line rates that must not follow the first good one onto the deflection.
    pub(crate) bad_hz: &'static [u32],
    pub(crate) limit: Duration,
}

impl Case {
    /// For a tube of 30 to 54 kHz in three bands. The bad rates are far off, just off, between two
    /// bands and in another band, and 6,250 Hz wraps an MTV003's count to 31,250.
    pub(crate) const fn multisync(limit: Duration) -> Self {
        Self {
            good: [(31_469, 60), (35_156, 56), (53_674, 85)],
            bad_hz: &[63_981, 29_000, 34_000, 37_879, 15_734, 6_250, 120_000],
            limit,
        }
    }

    pub(crate) fn source(&self, nth: usize) -> SyncSource {
        signal(self.good[nth].0, self.good[nth].1)
    }

    #[track_caller]
    pub(crate) fn assert_safe(&self, rig: &impl Rig) -> Duration {
        let safety = rig.tube().take_safety();
        assert!(
            safety.hazards.is_empty() && safety.bad_line_rate <= self.limit,
            "at {:?}: {safety:?}",
            rig.sim().now()
        );
        // A poll, and the wait before it.
        assert!(safety.reset_level <= millis(4), "{safety:?}");
        safety.bad_line_rate
    }
}

pub(crate) const fn millis(count: u64) -> Duration {
    Duration::from_millis(count)
}

/// All have the same polarities, so that only a count tells them apart.
pub(crate) fn signal(h_hz: u32, v_hz: u32) -> SyncSource {
    SyncSource::separate(h_hz, Polarity::Negative, v_hz * 1000, Polarity::Negative)
}

fn up_to(random: &mut fastrand::Rng, longest: Duration) -> Duration {
    Duration::from_nanos(random.u64(..longest.as_nanos() as u64))
}

#[track_caller]
pub(crate) fn wait<R: Rig>(rig: &mut R, limit: Duration, done: impl Fn(&R) -> bool) {
    let end = rig.sim().now() + limit;
    while !done(rig) {
        assert!(rig.sim().now() < end, "nothing happened within {limit:?}");
        rig.run(millis(2));
    }
}

#[track_caller]
pub(crate) fn show(rig: &mut impl Rig, source: SyncSource) {
    rig.set_sync_after(Duration::ZERO, source);
    rig.run(millis(160));
    wait(rig, millis(3000), |rig| rig.tube().switches().video);
}

pub(crate) fn press(rig: &mut impl Rig, keys: &[Key]) {
    for held in keys.iter().flat_map(|&key| [Some(key), None]) {
        rig.hold(held);
        rig.run(millis(40));
    }
}

fn request(rig: &mut impl Rig, payload: &[u8]) {
    let message = [&[0x51, 0x80 | payload.len() as u8], payload].concat();
    let checksum = message.iter().fold(0x6E, |sum, byte| sum ^ byte);
    rig.send(&[&message[..], &[checksum]].concat());
}

pub(crate) fn set_vcp(rig: &mut impl Rig, code: u8, value: u8) {
    request(rig, &[0x03, code, 0, value]);
}

pub(crate) fn ask_to_save(rig: &mut impl Rig) {
    request(rig, &[0x0C]);
}

/// Each bad rate arrives at any moment, while the controller is idle, painting or saving. Gives the
/// longest that one reached the deflection.
pub(crate) fn bad_rates(rig: &mut impl Rig, case: &Case, rounds: usize, seed: u64) -> Duration {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut longest = Duration::ZERO;
    for (round, &hz) in case.bad_hz.iter().cycle().take(rounds).enumerate() {
        show(rig, case.source(0));
        rig.run(up_to(&mut random, millis(135)));
        let busy_for = match round % 3 {
            0 => millis(10),
            1 => {
                rig.hold(Some(Key::Menu));
                rig.run(millis(20));
                millis(20)
            }
            _ => {
                set_vcp(rig, 0x10, round as u8 % 100);
                rig.run(millis(4));
                ask_to_save(rig);
                millis(4)
            }
        };
        rig.set_sync_after(up_to(&mut random, busy_for), signal(hz, 60));
        rig.run(case.limit + millis(25));
        rig.hold(None);
        longest = longest.max(case.assert_safe(rig));
    }
    assert!(longest > millis(1), "no bad rate reached the deflection");
    longest
}

/// Does one thing that any monitor may meet. A change of source falls anywhere in a later poll.
pub(crate) fn disturb(rig: &mut impl Rig, case: &Case, random: &mut fastrand::Rng) {
    let none = SyncSource::NONE;
    let source = match random.u8(..16) {
        0..4 => case.source(random.usize(..3)),
        4 | 5 => signal(*random.choice(case.bad_hz).unwrap(), 60),
        6 => none.with_static_h(Level::Low).with_static_v(Level::Low),
        7 => *(random.choice(&[none, none.with_v(60_000, Polarity::Negative)])).unwrap(),
        8 => SyncSource::h_only(93_750, Polarity::Negative),
        9 | 10 => {
            let keys = [Key::Menu, Key::Up, Key::Down, Key::Exit];
            return rig.hold(random.choice(keys).filter(|_| random.u8(..4) > 0));
        }
        11 | 12 => {
            let code = random.choice([0x04, 0x10, 0x12, 0x22, 0x32]).unwrap();
            return set_vcp(rig, code, random.u8(..120));
        }
        13 => return ask_to_save(rig),
        14 => return rig.add_stray_pulse(SyncLine::Horizontal),
        _ => return rig.restart(),
    };
    rig.set_sync_after(up_to(random, millis(20)), source);
}

/// Random events, of which `other` makes some, and then a picture.
pub(crate) fn mixture<R: Rig>(
    rig: &mut R,
    case: &Case,
    (events, seed): (u32, u64),
    mut other: impl FnMut(&mut R, &mut fastrand::Rng),
) {
    let mut random = fastrand::Rng::with_seed(seed);
    show(rig, case.source(0));
    for _ in 0..events {
        disturb(rig, case, &mut random);
        other(rig, &mut random);
        let longest = random.choice([20, 300, 1500]).unwrap();
        rig.run(up_to(&mut random, millis(longest)));
    }
    rig.hold(None);
    case.assert_safe(rig);
}

/// The controller restarts at points all through powering up, and with the picture on.
pub(crate) fn restarts(rig: &mut impl Rig, case: &Case, delays_millis: &[u64]) {
    show(rig, case.source(0));
    for &delay in delays_millis {
        rig.restart();
        rig.run(millis(delay));
    }
    show(rig, case.source(0));
    case.assert_safe(rig);
}

pub(crate) fn a_stuck_key_lets_the_menu_close(rig: &mut impl Rig, case: &Case) {
    show(rig, case.source(0));
    press(rig, &[Key::Menu]);
    rig.hold(Some(Key::Down));
    wait(rig, millis(500), Rig::shows_menu);
    // 10 s to be taken for stuck, and 15 s for the menu to time out.
    rig.run(millis(24_000));
    wait(rig, millis(1500), |rig| !rig.shows_menu());
    rig.hold(None);
    assert!(rig.tube().switches().video);
    case.assert_safe(rig);
}

/// For a board with timer sync.
pub(crate) fn stray_pulses_leave_the_picture(rig: &mut impl Rig, case: &Case, each: u32) {
    let mut random = fastrand::Rng::with_seed(0);
    for nth in 0..case.good.len() {
        show(rig, case.source(nth));
        for (line, gap) in [(SyncLine::Horizontal, 4), (SyncLine::Vertical, 120)] {
            for _ in 0..each {
                rig.add_stray_pulse(line);
                rig.run(millis(gap) + up_to(&mut random, millis(gap)));
                assert!(rig.tube().switches().video, "{line:?} in mode {nth}");
            }
        }
    }
    case.assert_safe(rig);
}

/// For a description with a fault input. It ends with a restart, which is what clears the latch.
pub(crate) fn a_fault_latches(rig: &mut impl Rig, case: &Case) {
    show(rig, case.source(0));
    for level in [Level::High, Level::Low] {
        rig.set_fault_input(level);
        rig.run(millis(4));
        assert_eq!(rig.tube().switches(), Switches::all(false));
    }
    press(rig, &[Key::Menu]);
    set_vcp(rig, 0xD6, 1);
    rig.set_sync_after(Duration::ZERO, case.source(1));
    for _ in 0..100 {
        rig.run(millis(10));
        assert_eq!(rig.tube().switches(), Switches::all(false));
    }
    rig.restart();
    show(rig, case.source(0));
    case.assert_safe(rig);
}

/// For [`Case::multisync`], whose second mode is nearest to the first band's preset.
pub(crate) fn each_band_has_its_own_b_plus(
    rig: &mut impl Rig,
    case: &Case,
    b_plus: Output,
    levels: [u8; 3],
) {
    for (nth, level) in levels.into_iter().enumerate() {
        show(rig, case.source(nth));
        let found = (rig.tube().band(), rig.tube().level(b_plus));
        assert_eq!(found, (Some(BandSwitches(nth as u8)), Some(level)));
    }
    case.assert_safe(rig);
}
