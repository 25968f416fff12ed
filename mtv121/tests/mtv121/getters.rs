//! Whatever can be set reads back.

use chip_models::Sim;
use chip_models::mtv121::Mtv121Model;
use mtv121::{
    Address, Align, Area, CharHeight, CharMap, Color, Config, ControlPlane, Edge, FastBlanking,
    Field, Geometry, GlyphRun, IdleOutputs, Item, Menu, MessageLimit, Mtv121, Polarity, PwmChannel,
    PwmClock, RowSpacing, ShadowSize, SharedPin, Style, Value, Window,
};

use crate::support::{area, at};

/// Every setting has the opposite of its default, so a getter that reads a neighbour's bits shows.
const UNUSUAL: Config = Config::new()
    .with_geometry(Geometry {
        double_width: true,
        ..Geometry::DEFAULT
    })
    .with_edge(Edge::Shadow(Color::White))
    .with_window_shadow_color(Color::White)
    .with_fade(true)
    .with_color_font(true)
    .with_fast_blanking(FastBlanking::CharactersOnly)
    .with_fast_blanking_polarity(Polarity::Negative)
    .with_hsync(Polarity::Positive)
    .with_vsync(Polarity::Positive)
    .with_idle_outputs(IdleOutputs::Low)
    .with_shared_pin(SharedPin::PwmClock)
    .with_pwm_clock(PwmClock::Div1);

#[track_caller]
fn reads_back<T: Copy + PartialEq + std::fmt::Debug>(
    set: fn(Config, T) -> Config,
    get: fn(Config) -> T,
    values: &[T],
) {
    for config in [Config::new(), UNUSUAL] {
        for &value in values {
            assert_eq!(get(set(config, value)), value);
        }
    }
}

#[test]
fn a_config_gives_back_each_setting() {
    use Config as C;
    let polarities = &[Polarity::Negative, Polarity::Positive];
    reads_back(C::with_edge, C::edge, &[Edge::None]);
    reads_back(C::with_edge, C::edge, &Color::ALL.map(Edge::Border));
    reads_back(C::with_edge, C::edge, &Color::ALL.map(Edge::Shadow));
    reads_back(
        C::with_window_shadow_color,
        C::window_shadow_color,
        &Color::ALL,
    );
    reads_back(C::with_fade, C::fade, &[false, true]);
    reads_back(C::with_color_font, C::color_font, &[false, true]);
    reads_back(
        C::with_fast_blanking,
        C::fast_blanking,
        &[
            FastBlanking::CharactersAndWindows,
            FastBlanking::CharactersOnly,
        ],
    );
    reads_back(
        C::with_fast_blanking_polarity,
        C::fast_blanking_polarity,
        polarities,
    );
    reads_back(C::with_hsync, C::hsync, polarities);
    reads_back(C::with_vsync, C::vsync, polarities);
    reads_back(
        C::with_idle_outputs,
        C::idle_outputs,
        &[IdleOutputs::HighImpedance, IdleOutputs::Low],
    );
    reads_back(
        C::with_shared_pin,
        C::shared_pin,
        &[SharedPin::HalfTone, SharedPin::PwmClock],
    );
    reads_back(
        C::with_pwm_clock,
        C::pwm_clock,
        &[
            PwmClock::Div8,
            PwmClock::Div4,
            PwmClock::Div2,
            PwmClock::Div1,
        ],
    );
}

#[test]
fn a_config_gives_back_a_geometry_of_any_height() {
    for lines in 18..=71 {
        let geometry = Geometry {
            horizontal_delay: 3 * lines,
            vertical_delay: 255 - lines,
            char_height: CharHeight::new(lines).unwrap(),
            row_spacing: RowSpacing::new(lines % 32).unwrap(),
            double_width: lines % 2 == 0,
        };
        reads_back(Config::with_geometry, Config::geometry, &[geometry]);
    }
}

#[test]
fn a_window_gives_back_its_parts() {
    let sizes = [2, 4, 6, 8].map(|size| ShadowSize::new(size).unwrap());
    let parts = |window: Window| (window.area(), window.color(), window.shadow());
    for area in [Area::FULL, area((2, 3), (5, 9)), area((14, 29), (14, 29))] {
        for color in Color::ALL {
            let window = Window::new(area, color);
            assert_eq!(parts(window), (area, color, None));
            for width in sizes {
                for height in sizes {
                    assert_eq!(
                        parts(window.with_shadow(width, height)),
                        (area, color, Some((width, height)))
                    );
                }
            }
        }
    }
}

#[test]
fn what_is_drawn_gives_back_its_parts() {
    let field = Field::new(at(3, 25), 9).aligned(Align::Right);
    assert_eq!(
        (field.start(), field.width(), field.align()),
        (at(3, 25), 5, Align::Right)
    );

    let item = Item::new("Width", Value::Number(7));
    assert_eq!((item.label(), item.value()), ("Width", Value::Number(7)));

    let styles = [Color::Red, Color::Cyan, Color::Blue].map(Style::new);
    let menu = Menu::new(Area::FULL)
        .with_style(styles[0])
        .with_selected_style(styles[1])
        .with_bar_style(styles[2])
        .with_value_width(4)
        .with_scroll_marks("^", "v");
    assert_eq!(
        [menu.style(), menu.selected_style(), menu.bar_style()],
        styles
    );
    assert_eq!(
        (menu.area(), menu.value_width(), menu.scroll_marks()),
        (Area::FULL, 4, Some(("^", "v")))
    );

    let runs = [GlyphRun::new('A', 11..=36)];
    assert_eq!((runs[0].first(), runs[0].codes()), ('A', 11..=36));
    let map = CharMap::new(&runs);
    assert_eq!((map.runs(), map.replacement()), (&runs[..], None));
    assert_eq!(map.with_replacement(9).replacement(), Some(9));
}

#[test]
fn the_driver_gives_back_its_options() {
    let (_chip, i2c) = Mtv121Model::i2c_pair(&Sim::new());
    let mut osd = Mtv121::new_i2c(i2c)
        .with_message_limit(MessageLimit::MIN)
        .with_control_plane(ControlPlane::Attribute)
        .with_pwm_left_alone()
        .with_pwm(PwmChannel::Pwm7, 40);
    assert_eq!(osd.message_limit(), MessageLimit::MIN);
    assert_eq!(osd.control_plane(), ControlPlane::Attribute);
    assert_eq!(osd.pwm(PwmChannel::Pwm6), None);
    assert_eq!(osd.pwm(PwmChannel::Pwm7), Some(40));

    assert_eq!((osd.is_visible(), osd.is_blanking()), (true, false));
    osd.set_visible(false).unwrap();
    osd.set_blanking(true).unwrap();
    assert_eq!((osd.is_visible(), osd.is_blanking()), (false, true));

    let address = Address::new(0x20).unwrap();
    assert_eq!(osd.with_address(address).address(), address);
}

#[test]
fn debug_output_leaves_out_the_copy_of_the_ram() {
    let (_, spi) = Mtv121Model::spi_pair(&Sim::new());
    let osd = Mtv121::new_spi(spi).buffered();
    assert!(format!("{osd:?}").contains("Buffered { .. }"));
}
