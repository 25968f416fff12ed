//! The bytes of direct writes, worked out from the datasheet's tables.

use embedded_hal::i2c::ErrorKind;
use embedded_hal_mock::eh1::i2c;
use mtv121::{
    Address, Cell, CharHeight, CharMap, Color, Config, ControlPlane, DrawError, Edge, Error,
    FastBlanking, Geometry, IdleOutputs, MessageLimit, Polarity, PwmChannel, PwmClock, RangeError,
    RowSize, RowSpacing, ShadowSize, SharedPin, Style, Window, WindowId,
};

use crate::support::mocks::{for_both_drivers, i2c_mock, init_transfers, spi_mock};
use crate::support::{area, at, row};

const WHITE_ON_BLUE: Style = Style::new(Color::White).on(Color::Blue);

/// Each setting, and what it makes of columns 17 to 20. The defaults are 40, 40, 00 and 00.
const SETTINGS: [(Config, [u8; 4]); 16] = [
    (
        Config::new().with_edge(Edge::None),
        [0x00, 0x40, 0x00, 0x00],
    ),
    (
        Config::new().with_edge(Edge::Border(Color::Red)),
        [0x40, 0x40, 0x04, 0x00],
    ),
    (
        Config::new().with_edge(Edge::Shadow(Color::Blue)),
        [0x60, 0x40, 0x01, 0x00],
    ),
    (
        Config::new().with_window_shadow_color(Color::Yellow),
        [0x40, 0x40, 0x60, 0x00],
    ),
    (
        Config::new().with_fast_blanking(FastBlanking::CharactersOnly),
        [0x41, 0x40, 0x00, 0x00],
    ),
    (Config::new().with_fade(true), [0x50, 0x40, 0x00, 0x00]),
    (
        Config::new().with_color_font(true),
        [0x40, 0x40, 0x00, 0x01],
    ),
    (
        Config::new().with_idle_outputs(IdleOutputs::Low),
        [0x40, 0xC0, 0x00, 0x00],
    ),
    (
        Config::new().with_fast_blanking_polarity(Polarity::Negative),
        [0x40, 0x00, 0x00, 0x00],
    ),
    (
        Config::new().with_shared_pin(SharedPin::PwmClock),
        [0x40, 0x60, 0x00, 0x00],
    ),
    (
        Config::new().with_hsync(Polarity::Positive),
        [0x40, 0x48, 0x00, 0x00],
    ),
    (
        Config::new().with_vsync(Polarity::Positive),
        [0x40, 0x44, 0x00, 0x00],
    ),
    (
        Config::new().with_pwm_clock(PwmClock::Div4),
        [0x40, 0x41, 0x00, 0x00],
    ),
    (
        Config::new().with_pwm_clock(PwmClock::Div1),
        [0x40, 0x43, 0x00, 0x00],
    ),
    // A later setting replaces an earlier one, and keeps its neighbours in the register.
    (
        Config::new()
            .with_pwm_clock(PwmClock::Div4)
            .with_pwm_clock(PwmClock::Div2),
        [0x40, 0x42, 0x00, 0x00],
    ),
    (
        Config::new()
            .with_fade(true)
            .with_window_shadow_color(Color::Red)
            .with_edge(Edge::Shadow(Color::White))
            .with_window_shadow_color(Color::Blue)
            .with_edge(Edge::Border(Color::Green)),
        [0x50, 0x40, 0x12, 0x00],
    ),
];

for_both_drivers! {
    #[test]
    fn init_on_both_buses() {
        let mut osd = Osd::new_spi(spi_mock(&init_transfers()));
        run(osd.init()).unwrap();
        osd.release().done();

        let mut osd = Osd::new_i2c(i2c_mock(0x3D, &init_transfers()));
        run(osd.init()).unwrap();
        osd.release().done();
    }

    #[test]
    fn init_uses_the_options() {
        let mut transfers = init_transfers();
        transfers.truncate(34);
        transfers.drain(..2);
        transfers.extend([
            vec![0xAF, 0x40, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 20, 60, 0],
            vec![0xAF, 0x50, 0x00],
            vec![0xAF, 0x52, 0x48, 0, 0, 0, 0, 0, 0x80, 0, 0, 0, 0, 0, 0],
            vec![0xAF, 0x51, 0x50],
        ]);
        let config = Config::new().with_fade(true).with_hsync(Polarity::Positive);
        let mut osd = Osd::new_i2c(i2c_mock(0x3E, &transfers))
            .with_address(Address::new(0x3E).unwrap())
            .with_control_plane(ControlPlane::Attribute)
            .with_config(config)
            .with_pwm(PwmChannel::Pwm1, 0x80)
            .with_visible(false);
        run(osd.init()).unwrap();
        assert_eq!(osd.config(), config);
        osd.release().done();
    }

    #[test]
    fn cells_and_row_sizes() {
        let mut osd = Osd::new_spi(spi_mock(&[
            &[0xAE, 0x5D, 0x2C][..],
            &[0x8E, 0x5D, 0xF0],
            &[0xA2, 0x44, 0x17, 0x17],
            &[0x82, 0x44, b'H', b'i'],
            &[0x80, 0x5B, 1, 2, 3],
            &[0x83, 0x5E, 0x01],
            &[0xA3, 0x5E, 0x01],
            &[0x84, 0x5E, 0x02],
            &[0xA4, 0x5E, 0x02],
            &[0x8E, 0x5E, 0x03],
            &[0xAE, 0x5E, 0x03],
        ]));
        let style = Style::new(Color::Red).on(Color::Green).blinking();
        run(osd.write_cell(at(14, 29), Cell::new(0xF0, style))).unwrap();
        run(osd.write_text(at(2, 4), "Hi", WHITE_ON_BLUE, &CharMap::ASCII)).unwrap();
        run(osd.write_glyphs(at(0, 27), &[1, 2, 3])).unwrap();
        run(osd.write_glyphs(at(0, 0), &[])).unwrap();
        run(osd.set_row_size(row(3), RowSize::DoubleWidth)).unwrap();
        run(osd.set_row_size(row(4), RowSize::DoubleHeight)).unwrap();
        run(osd.set_row_size(row(14), RowSize::Double)).unwrap();
        osd.release().done();
    }

    #[test]
    fn a_message_limit_splits_a_burst() {
        let transfers = [&[0x81, 0x40, 1, 2][..], &[0x81, 0x42, 3, 4], &[0x81, 0x44, 5]];
        let mut osd = Osd::new_spi(spi_mock(&transfers)).with_message_limit(MessageLimit::new(4).unwrap());
        run(osd.write_glyphs(at(1, 0), &[1, 2, 3, 4, 5])).unwrap();
        osd.release().done();
    }

    #[test]
    fn bad_input_sends_nothing() {
        let mut osd = Osd::new_i2c(i2c::Mock::new(&[]));
        let too_long = Err(Error::Range(RangeError::PastEndOfRow));
        assert_eq!(run(osd.write_glyphs(at(0, 28), &[0; 3])), too_long);
        assert_eq!(run(osd.write_style(at(14, 0), usize::MAX, WHITE_ON_BLUE)), too_long);
        assert_eq!(run(osd.write_text(at(0, 29), "ab", WHITE_ON_BLUE, &CharMap::ASCII)), too_long);
        assert_eq!(run(osd.write_text(at(0, 0), &"a".repeat(31), WHITE_ON_BLUE, &CharMap::ASCII)), too_long);
        assert_eq!(
            run(osd.write_text(at(0, 0), "20°", WHITE_ON_BLUE, &CharMap::ASCII)),
            Err(Error::Draw(DrawError::MissingGlyph('°')))
        );
        osd.release().done();
    }

    #[test]
    fn windows_share_the_shadow_registers() {
        let mut osd = Osd::new_spi(spi_mock(&[
            &[0x8F, 0x43, 0x2C, 0x1D, 0xD1][..],
            &[0x8F, 0x55, 0x04, 0x0C],
            &[0x8F, 0x49, 0x0E, 0x05, 0xEE],
            &[0x8F, 0x55, 0x84, 0x0C],
            &[0x8F, 0x43, 0x00, 0x00, 0x00],
            &[0x8F, 0x55, 0x80, 0x00],
        ]))
        .with_control_plane(ControlPlane::Address);
        let panel = Window::new(area((2, 3), (12, 26)), Color::Blue).with_shadow(ShadowSize::Four, ShadowSize::Eight);
        let back = Window::new(area((0, 0), (14, 29)), Color::Yellow).with_shadow(ShadowSize::Six, ShadowSize::Two);
        run(osd.set_window(WindowId::Two, Some(panel))).unwrap();
        run(osd.set_window(WindowId::Four, Some(back))).unwrap();
        run(osd.set_window(WindowId::Two, None)).unwrap();
        osd.release().done();
    }

    #[test]
    fn each_setting_has_its_bits() {
        for (config, [switches, pins, colors, font]) in SETTINGS {
            let mut osd = Osd::new_spi(spi_mock(&[
                &[0x8F, 0x51, 0xC0][..],
                &[0x8F, 0x4C, 20, 60, 0],
                &[0x8F, 0x50, 0, 0x80 + switches, pins, colors, font],
            ]))
            .with_control_plane(ControlPlane::Address);
            run(osd.set_visible(true)).unwrap();
            run(osd.set_config(config)).unwrap();
            assert_eq!(osd.config(), config);
            osd.release().done();
        }
    }

    #[test]
    fn geometry_steps_over_the_reserved_register() {
        let transfers = [&[0xAF, 0x4C, 4, 255, 0x44][..], &[0xAF, 0x50, 31], &[0xAF, 0x52, 0x54]];
        let mut osd = Osd::new_spi(spi_mock(&transfers))
            .with_control_plane(ControlPlane::Attribute)
            .with_config(Config::new().with_vsync(Polarity::Positive));
        run(osd.set_geometry(Geometry {
            horizontal_delay: 255,
            vertical_delay: 4,
            char_height: CharHeight::new(40).unwrap(),
            row_spacing: RowSpacing::new(31).unwrap(),
            double_width: true,
        }))
        .unwrap();
        osd.release().done();
    }

    #[test]
    fn switches_and_clears_go_through_both_planes() {
        let values = [0xC0, 0xC8, 0xCA, 0xC8, 0xCC, 0xC8, 0x48, 0x40];
        let transfers: Vec<_> = values.iter().flat_map(|&value| [[0x8F, 0x51, value], [0xAF, 0x51, value]]).collect();
        let mut osd = Osd::new_spi(spi_mock(&transfers));
        run(osd.set_visible(true)).unwrap();
        run(osd.set_blanking(true)).unwrap();
        assert_eq!(osd.config(), Config::new());
        run(osd.clear_ram()).unwrap();
        run(osd.clear_windows()).unwrap();
        run(osd.set_visible(false)).unwrap();
        run(osd.set_blanking(false)).unwrap();
        osd.release().done();
    }

    #[test]
    fn pwm_duties_are_columns_23_to_30() {
        for (channel, column) in PwmChannel::ALL.into_iter().zip(0x57..=0x5E) {
            let mut osd = Osd::new_i2c(i2c_mock(0x3D, &[[0x8F, column, 0xA5], [0xAF, column, 0xA5]]));
            run(osd.set_pwm(channel, 0xA5)).unwrap();
            osd.release().done();
        }
    }

    #[test]
    fn a_bus_error_ends_the_call_and_is_kept() {
        let write = i2c::Transaction::write(0x3D, vec![0x8F, 0x57, 1]).with_error(ErrorKind::Bus);
        let mut osd = Osd::new_i2c(i2c::Mock::new(&[write]));
        assert_eq!(run(osd.set_pwm(PwmChannel::Pwm0, 1)), Err(Error::Bus(ErrorKind::Bus)));
        osd.release().done();
    }
}
