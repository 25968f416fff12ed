//! The ranges of the value types, their errors, and the size of the state.

use chip_models::Sim;
use chip_models::mtv121::Mtv121Model;
use mtv121::{
    Address, Area, Budget, Buffered, CharHeight, Color, DrawError, Error, I2cInterface,
    MessageLimit, Mtv121, Mtv121Async, Position, PwmChannel, RangeError, Row, RowSpacing, Screen,
    ShadowSize, Style,
};

use crate::support::{area, at, row};

/// The inputs that `new` takes. It must give each back unchanged, and refuse the rest with `error`.
fn accepted(error: RangeError, round_trip: impl Fn(u8) -> Result<u8, RangeError>) -> Vec<u8> {
    let takes = |&input: &u8| match round_trip(input) {
        Ok(output) => {
            assert_eq!(output, input);
            true
        }
        Err(refusal) => {
            assert_eq!(refusal, error);
            false
        }
    };
    (0..=255).filter(takes).collect()
}

#[test]
fn each_type_takes_exactly_its_range() {
    use RangeError as E;
    for (inputs, range) in [
        (accepted(E::Row, |n| Row::new(n).map(Row::get)), 0..=14),
        (
            accepted(E::Row, |n| Position::new(n, 29).map(|at| at.row().get())),
            0..=14,
        ),
        (
            accepted(E::Column, |n| Position::new(14, n).map(Position::column)),
            0..=29,
        ),
        (
            accepted(E::CharHeight, |n| CharHeight::new(n).map(CharHeight::lines)),
            18..=71,
        ),
        (
            accepted(E::RowSpacing, |n| RowSpacing::new(n).map(RowSpacing::lines)),
            0..=31,
        ),
        (
            accepted(E::PwmChannel, |n| PwmChannel::new(n).map(PwmChannel::get)),
            0..=7,
        ),
        (
            accepted(E::Address, |n| Address::new(n).map(Address::get)),
            0x08..=0x77,
        ),
        (
            accepted(E::MessageLimit, |n| {
                MessageLimit::new(n.into()).map(|limit| limit.bytes() as u8)
            }),
            3..=255,
        ),
        (
            accepted(E::Budget, |n| {
                Budget::new(n.into()).map(|budget| budget.bytes() as u8)
            }),
            4..=255,
        ),
    ] {
        assert_eq!(inputs, range.collect::<Vec<u8>>());
    }
    assert_eq!(
        accepted(E::ShadowSize, |n| ShadowSize::new(n).map(ShadowSize::get)),
        [2, 4, 6, 8]
    );
    assert_eq!(MessageLimit::new(0x1_0002), Ok(MessageLimit::default()));
    assert_eq!(MessageLimit::new(3), Ok(MessageLimit::MIN));
    assert_eq!(Budget::of::<60>().bytes(), 60);
    assert_eq!(Address::default().get() << 1, 0x7A);
}

#[test]
fn conversions_check_as_the_constructors_do() {
    fn converts<T, Plain>(good: Plain, bad: Plain, error: RangeError)
    where
        T: TryFrom<Plain, Error = RangeError>,
        Plain: From<T> + Copy + PartialEq + std::fmt::Debug,
    {
        assert_eq!(T::try_from(good).map(Plain::from), Ok(good));
        assert_eq!(T::try_from(bad).err(), Some(error));
    }
    converts::<Address, u8>(0x3D, 0x7A, RangeError::Address);
    converts::<Budget, usize>(4, 3, RangeError::Budget);
    converts::<CharHeight, u8>(71, 72, RangeError::CharHeight);
    converts::<MessageLimit, usize>(3, 2, RangeError::MessageLimit);
    converts::<PwmChannel, u8>(7, 8, RangeError::PwmChannel);
    converts::<Row, u8>(14, 15, RangeError::Row);
    converts::<RowSpacing, u8>(31, 32, RangeError::RowSpacing);
    converts::<ShadowSize, u8>(6, 5, RangeError::ShadowSize);
}

#[test]
fn an_area_takes_its_corners_in_any_order() {
    for area in [
        area((2, 3), (5, 9)),
        area((5, 9), (2, 3)),
        area((5, 3), (2, 9)),
    ] {
        assert_eq!((area.top_left(), area.bottom_right()), (at(2, 3), at(5, 9)));
        assert_eq!((area.rows(), area.columns()), (4, 7));
    }
    assert_eq!(
        (
            Area::FULL.top_left().row(),
            Area::FULL.rows(),
            Area::FULL.columns()
        ),
        (row(0), 15, 30)
    );
}

#[test]
fn a_style_gives_back_its_parts() {
    for color in Color::ALL {
        let style = Style::new(color).on(Color::White).on(color);
        assert_eq!((style.color(), style.blinks()), (color, false));
        assert_eq!(
            style.background(),
            Some(color).filter(|_| color != Color::Black)
        );
    }
    assert_eq!(
        format!(
            "{:?}",
            Style::new(Color::Red).blinking().blinking().on(Color::Blue)
        ),
        "Style { color: Red, background: Some(Blue), blinks: true }"
    );
}

#[test]
fn errors_name_the_cause() {
    let message = |error: Error<&str>| error.to_string();
    assert_eq!(
        message(Error::Bus("no ack")),
        "the write to the MTV121 failed: \"no ack\""
    );
    assert_eq!(
        message(RangeError::Column.into()),
        "the column must be 0 to 29"
    );
    assert!(message(Address::new(0x7A).unwrap_err().into()).contains("0x7A is 0x3D"));
    assert!(message(DrawError::MissingGlyph('°').into()).contains("no glyph for '°' (U+00B0)"));
    assert_eq!(
        message(DrawError::MissingGlyph('\x1B').into()),
        "the character map has no glyph for a control character (U+001B); \
         add it to the map or choose a replacement"
    );
}

#[test]
fn the_future_of_show_is_about_one_and_a_half_kib() {
    let (_chip, spi) = Mtv121Model::spi_pair(&Sim::new());
    let mut osd = Mtv121Async::new_spi(spi).buffered();
    let bytes = size_of_val(&osd.show(&Screen::new()));
    assert!(bytes <= 1792, "{bytes}");
}

#[test]
fn the_state_is_small() {
    assert!(size_of::<Mtv121<I2cInterface<()>>>() <= 64);
    assert!(size_of::<Mtv121<I2cInterface<()>, Buffered>>() + size_of::<Screen>() <= 2304);
}
