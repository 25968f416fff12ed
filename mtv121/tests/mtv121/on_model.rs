//! Every call on the model: both buses, both drivers, and every reading of the datasheet.

use chip_models::Sim;
use chip_models::mtv121::{Mtv121Model, OpenPoints, Register};
use embedded_hal::i2c::{Error as _, ErrorKind};
use mtv121::{
    Address, Cell, Color, Config, Edge, Error, Mtv121, PwmChannel, RowSize, Screen, Style, WindowId,
};

use crate::sampling::Cases;
use crate::support::call::Call;
use crate::support::edits::{Picture, WindowSpec};
use crate::support::rig::Rig;
use crate::support::setup::Setup;
use crate::support::{at, row};

const WINDOW: WindowSpec = WindowSpec {
    rows: (2, 9),
    columns: (1, 28),
    color: 1,
    shadow: Some((1, 3)),
};

pub(crate) fn full_picture() -> Picture {
    let mut picture = Picture::new();
    (0..1024).for_each(|byte| picture.change_byte(byte, (byte * 7 / 3) as u8));
    (0..4).for_each(|nth| picture.set_window(nth, Some(WINDOW)));
    picture
}

fn init_leaves_every_register_known_and_shows_no_rubbish(cases: &Cases) {
    let empty = Picture::new();
    for setup in cases.of(Setup::all()) {
        let mut rig = Rig::new(setup);
        // At power-up, and then after losing XIN, which can leave any switch set.
        for _ in 0..2 {
            rig.must(Call::Init, &empty.screen);
            assert_eq!(rig.chip.unknown_registers(), [], "{setup:?}");
            assert_eq!(rig.chip.registers(), empty.registers, "{setup:?}");
            assert!(!rig.chip.rubbish_was_shown(), "{setup:?}");
            assert_eq!(rig.must(Call::Show, &empty.screen).transfers, 0);
            rig.chip.stop_xin();
            rig.chip.start_xin();
        }
    }
}
sampled!(init_leaves_every_register_known_and_shows_no_rubbish, 1 in 8);

fn direct_writes_land_and_show_undoes_only_those_to_the_picture(cases: &Cases) {
    for setup in cases.of(Setup::all()) {
        let mut picture = Picture::new();
        let mut rig = Rig::showing(setup, &picture.screen);
        let style = Style::new(Color::Yellow).on(Color::Blue).blinking();
        for call in [
            Call::WriteText(at(14, 28), "Hi", style),
            Call::WriteCell(at(0, 0), Cell::new(0xF3, Color::Red.into())),
            Call::SetRowSize(row(14), RowSize::DoubleHeight),
            Call::SetWindow(WindowId::Four, Some(WINDOW.window())),
            Call::SetConfig(Config::new().with_edge(Edge::Shadow(Color::Green))),
            Call::SetBlanking(true),
            Call::SetPwm(PwmChannel::Pwm7, 200),
        ] {
            rig.must(call, &picture.screen);
        }
        for (column, value) in [(17, 0xE8), (19, 0x02), (30, 200)] {
            picture.registers.control[column] = value;
        }
        let mut written = picture.clone();
        written.set_window(3, Some(WINDOW));
        let expected = &mut written.registers;
        expected.codes[14][28..].copy_from_slice(b"Hi");
        expected.attributes[14][28..].fill(0x1E);
        (
            expected.codes[0][0],
            expected.attributes[0][0],
            expected.row_control[14],
        ) = (0xF3, 0x04, 2);
        assert_eq!(rig.chip.registers(), written.registers, "{setup:?}");

        rig.must(Call::Show, &picture.screen);
        assert_eq!(rig.chip.registers(), picture.registers, "{setup:?}");
    }
}
sampled!(direct_writes_land_and_show_undoes_only_those_to_the_picture, 1 in 8);

fn clears_take_effect_and_do_not_stick(cases: &Cases) {
    let picture = full_picture();
    for setup in cases.of(Setup::all()) {
        let mut rig = Rig::showing(setup, &picture.screen);
        rig.must(Call::ClearWindows, &picture.screen);
        rig.must(Call::ClearRam, &picture.screen);
        let cleared = rig.chip.registers();
        assert_eq!(cleared.codes, [[0; 30]; 15], "{setup:?}");
        assert_eq!(
            [1, 4, 7, 10].map(|column| cleared.control[column] & 0x04),
            [0; 4]
        );
        assert_eq!(cleared.control[17], 0xC0);
        // All but BGG, which the datasheet's list leaves out.
        let attributes = cleared.attributes.as_flattened();
        assert!(attributes.iter().all(|bits| bits & 0x58 == 0), "{setup:?}");

        rig.must(Call::Show, &picture.screen);
        assert_eq!(rig.chip.registers(), picture.registers, "{setup:?}");
    }
}
sampled!(clears_take_effect_and_do_not_stick, 1 in 8);

fn one_repaint_restores_everything_after_xin_was_lost(cases: &Cases) {
    let mut picture = full_picture();
    picture.registers.control[17] |= 0x10;
    picture.registers.control[25] = 77;
    for setup in cases.of(Setup::all()) {
        let mut rig = Rig::new(Setup {
            knows_plane: setup.asynchronous,
            ..setup
        });
        rig.must(
            Call::SetConfig(Config::new().with_fade(true)),
            &picture.screen,
        );
        rig.must(Call::SetPwm(PwmChannel::Pwm2, 77), &picture.screen);
        rig.must(Call::Show, &picture.screen);
        rig.chip.stop_xin();
        rig.chip.start_xin();

        rig.must(Call::Repaint, &picture.screen);
        assert_eq!(rig.chip.registers(), picture.registers, "{setup:?}");
        assert_eq!(rig.chip.unknown_registers(), []);
        assert!(!rig.chip.rubbish_was_shown(), "{setup:?}");
    }
}
sampled!(one_repaint_restores_everything_after_xin_was_lost, 1 in 8);

fn a_fresh_driver_sets_a_duty_and_switches_the_display_without_touching_the_rest(cases: &Cases) {
    for open in cases.of(OpenPoints::all()) {
        let mut picture = full_picture();
        let (chip, mut spi) = Mtv121Model::spi_pair(&Sim::new());
        let chip = chip.with_open_points(open);
        Mtv121::new_spi(&mut spi)
            .buffered()
            .show(&picture.screen)
            .unwrap();

        Mtv121::new_spi(&mut spi)
            .set_pwm(PwmChannel::Pwm1, 9)
            .unwrap();
        picture.registers.control[24] = 9;
        assert_eq!(chip.registers(), picture.registers);
        for (visible, switches) in [(false, 0x40), (true, 0xC0)] {
            Mtv121::new_spi(&mut spi).set_visible(visible).unwrap();
            picture.registers.control[17] = switches;
            assert_eq!(chip.registers(), picture.registers);
        }
    }
}
sampled!(a_fresh_driver_sets_a_duty_and_switches_the_display_without_touching_the_rest, 1 in 8);

#[test]
fn duties_can_be_left_alone() {
    let (chip, mut spi) = Mtv121Model::spi_pair(&Sim::new());
    let mut expected = chip.pwm();
    Mtv121::new_spi(&mut spi)
        .with_pwm_left_alone()
        .init()
        .unwrap();
    assert_eq!(chip.pwm(), expected);
    let duties: Vec<_> = (23..=30)
        .map(|column| Register::Control { column })
        .collect();
    assert_eq!(chip.unknown_registers(), duties);

    let osd = Mtv121::new_spi(&mut spi).with_pwm_left_alone();
    let osd = osd
        .with_pwm(PwmChannel::Pwm1, 11)
        .with_pwm(PwmChannel::Pwm3, 33);
    osd.buffered().show(&Screen::new()).unwrap();
    (expected[1], expected[3]) = (11, 33);
    assert_eq!(chip.pwm(), expected);
}

#[test]
fn settings_made_before_init_do_not_turn_the_display_on() {
    let (chip, spi) = Mtv121Model::spi_pair(&Sim::new());
    let mut osd = Mtv121::new_spi(spi);
    osd.set_config(Config::new().with_fade(true)).unwrap();
    osd.set_blanking(true).unwrap();
    osd.init().unwrap();
    assert!(!chip.rubbish_was_shown());
    assert_eq!(chip.registers().control[17], 0xD8);
}

#[test]
fn the_address_must_be_the_chips() {
    let (chip, mut i2c) = Mtv121Model::i2c_pair(&Sim::new());
    let chip = chip.with_address(0x3C);
    let Err(Error::Bus(error)) = Mtv121::new_i2c(&mut i2c).init() else {
        panic!("0x3D must not answer")
    };
    assert!(matches!(error.kind(), ErrorKind::NoAcknowledge(_)));

    Mtv121::new_i2c(&mut i2c)
        .with_address(Address::new(0x3C).unwrap())
        .init()
        .unwrap();
    assert_eq!(chip.unknown_registers(), []);
}

#[test]
fn a_ping_needs_no_clock_and_finds_a_missing_chip_on_i2c() {
    let sim = Sim::new();
    let ((on_i2c, i2c), (on_spi, spi)) = (Mtv121Model::i2c_pair(&sim), Mtv121Model::spi_pair(&sim));
    on_i2c.stop_xin();
    on_spi.stop_xin();
    let (mut by_i2c, mut by_spi) = (Mtv121::new_i2c(i2c), Mtv121::new_spi(spi));
    assert_eq!((by_i2c.ping(), by_spi.ping()), (Ok(()), Ok(())));
    assert_eq!((by_i2c.is_on_i2c(), by_spi.is_on_i2c()), (true, false));
    let elsewhere = Address::new(0x3C).unwrap();
    assert!(by_i2c.with_address(elsewhere).ping().is_err());
}

#[test]
fn a_staged_duty_goes_with_the_next_show() {
    let sim = Sim::new();
    let (chip, spi) = Mtv121Model::spi_pair(&sim);
    let (mut osd, screen) = (Mtv121::new_spi(spi).buffered(), Screen::new());
    osd.show(&screen).unwrap();
    osd.stage_pwm(PwmChannel::Pwm6, 200);
    assert_eq!(chip.pwm()[6], 0);
    osd.show(&screen).unwrap();
    assert_eq!(chip.pwm()[6], 200);
}
