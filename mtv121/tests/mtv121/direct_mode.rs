//! The driver with no copy of the chip's RAM, on the model.

use chip_models::Sim;
use chip_models::mtv121::{Mtv121Model, OpenPoints};
use mtv121::{
    CharMap, Color, Config, Edge, Error, MessageLimit, PwmChannel, RangeError, RowSize, Style,
    WindowId,
};

use crate::sampling::Cases;
use crate::support::edits::{Picture, WindowSpec};
use crate::support::mocks::for_both_drivers;
use crate::support::{at, row};

const WINDOW: WindowSpec = WindowSpec {
    rows: (0, 14),
    columns: (0, 29),
    color: 7,
    shadow: Some((3, 2)),
};

/// What the chip must hold after `session`.
fn expected() -> Picture {
    let mut picture = Picture::new();
    picture.set_window(2, Some(WINDOW));
    let registers = &mut picture.registers;
    registers.codes[14][27..].copy_from_slice(b"End");
    registers.attributes[14][27..].fill(0x04);
    registers.row_control[14] = 3;
    for (column, value) in [(17, 0x88), (20, 0x01), (30, 0xA5)] {
        registers.control[column] = value;
    }
    picture
}

for_both_drivers! {
    fn session(mut osd: Osd<impl Interface>) {
        run(osd.init()).unwrap();
        run(osd.clear_ram()).unwrap();
        run(osd.clear_windows()).unwrap();
        run(osd.set_visible(false)).unwrap();
        run(osd.write_text(at(14, 27), "End", Color::Red.into(), &CharMap::ASCII)).unwrap();
        run(osd.set_row_size(row(14), RowSize::Double)).unwrap();
        run(osd.set_window(WindowId::Three, Some(WINDOW.window()))).unwrap();
        run(osd.set_config(Config::new().with_edge(Edge::None).with_color_font(true))).unwrap();
        run(osd.set_blanking(true)).unwrap();
        // In column 31, the next one, this value would enter test mode.
        run(osd.set_pwm(PwmChannel::Pwm7, 0xA5)).unwrap();
        run(osd.set_visible(true)).unwrap();
    }

    fn every_reading_of_the_datasheet_gives_the_same_registers(cases: &Cases) {
        for open in cases.of(OpenPoints::all()) {
            let (on_spi, spi) = Mtv121Model::spi_pair(&Sim::new());
            let (on_i2c, i2c) = Mtv121Model::i2c_pair(&Sim::new());
            let chips = [on_spi, on_i2c].map(|chip| chip.with_open_points(open));
            session(Osd::new_spi(spi).with_message_limit(MessageLimit::new(5).unwrap()));
            session(Osd::new_i2c(i2c));
            for chip in chips {
                assert_eq!(chip.registers(), expected().registers, "{open:?}");
                assert_eq!(chip.unknown_registers(), [], "{open:?}");
                assert!(!chip.rubbish_was_shown(), "{open:?}");
            }
        }
    }
    sampled!(every_reading_of_the_datasheet_gives_the_same_registers, 1 in 8);

    #[test]
    fn no_start_or_length_reaches_past_the_last_cell() {
        let (chip, spi) = Mtv121Model::spi_pair(&Sim::new());
        let mut osd = Osd::new_spi(spi);
        run(osd.init()).unwrap();
        let mut expected = chip.registers();
        for column in 0..30 {
            // From row 14, 64 bytes would reach every register of row 15.
            for count in 0..=64 {
                let (start, value) = (at(14, column as u8), count % 8);
                let results = [
                    run(osd.write_glyphs(start, &vec![value as u8; count])),
                    run(osd.write_style(start, count, Style::new(Color::ALL[value]))),
                ];
                if column + count <= 30 {
                    assert_eq!(results, [Ok(()); 2]);
                    expected.codes[14][column..][..count].fill(value as u8);
                    expected.attributes[14][column..][..count].fill(value as u8);
                } else {
                    assert_eq!(results, [Err(Error::Range(RangeError::PastEndOfRow)); 2]);
                }
                assert_eq!(chip.registers(), expected, "{count} from column {column}");
            }
        }
    }
}

#[test]
fn each_output_is_a_pwm_channel_in_256ths() {
    use embedded_hal::pwm::SetDutyCycle;

    let sim = chip_models::Sim::new();
    let (model, spi) = chip_models::mtv121::Mtv121Model::spi_pair(&sim);
    let mut osd = mtv121::Mtv121::new_spi(spi);
    for channel in mtv121::PwmChannel::ALL {
        let (mut output, nth) = (osd.pwm_output(channel), usize::from(channel.get()));
        let mut expected = model.pwm();
        for (duty, pulse) in [(1, 1), (256, 255), (0, 0), (255, 255)] {
            output.set_duty_cycle(duty).unwrap();
            expected[nth] = pulse;
            assert_eq!(model.pwm(), expected);
        }
        output.set_duty_cycle_fraction(3, 4).unwrap();
        let error = output.set_duty_cycle(257).unwrap_err();
        assert_eq!(error.to_string(), "a PWM duty is 0 to 256");
        assert_eq!(model.pwm()[nth], 192);
    }
}

#[test]
fn several_outputs_can_be_held_at_once_and_a_borrowed_driver_is_an_error() {
    use embedded_hal::pwm::SetDutyCycle;

    let sim = chip_models::Sim::new();
    let (model, spi) = chip_models::mtv121::Mtv121Model::spi_pair(&sim);
    let osd = std::cell::RefCell::new(mtv121::Mtv121::new_spi(spi));
    let mut outputs = mtv121::PwmChannel::ALL.map(|it| mtv121::SharedPwmOutput::new(&osd, it));
    for (eighths, output) in (1..).zip(&mut outputs) {
        output.set_duty_cycle_fraction(eighths, 8).unwrap();
    }
    let borrow = osd.borrow();
    assert_eq!(outputs[0].set_duty_cycle(0), Err(mtv121::Error::Borrowed));
    drop(borrow);
    assert_eq!(model.pwm(), [32, 64, 96, 128, 160, 192, 224, 255]);
}
