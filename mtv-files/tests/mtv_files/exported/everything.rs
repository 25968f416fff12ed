// Exported from "everything.toml". To change it, edit that file and export it again.

#[allow(unreachable_pub, unused_imports)]
pub use self::exported::*;

#[allow(dead_code, unreachable_pub, unused_imports)]
#[rustfmt::skip]
mod exported {
    use core::time::Duration;
    use mtv121::ui::{Bar, Button, Codes, Design, Element, Entry, Key, Page, PageMenu, Place};
    use mtv121::ui::{Selector, Slider, Slot, Text};
    use mtv121::{Align, Area, CharHeight, CharMap, Color, Config, Edge, FastBlanking, Field, Frame};
    use mtv121::{Geometry, GlyphRun, IdleOutputs, Menu, Polarity, Position, PwmClock, Row, RowSize};
    use mtv121::{RowSpacing, ShadowSize, SharedPin, Style, Window, WindowId};

    /// The names for `open`, and the events `Opened`, `Closed` and `TimedOut`.
    pub mod page {
        use mtv121::ui::PageId;

        /// `self`
        pub const SELF: PageId = PageId::new(0);
        /// `_`
        pub const __: PageId = PageId::new(1);
        /// `2`
        pub const _2: PageId = PageId::new(2);
    }

    /// The names for `set_number` and `set_text`, and the event `Changed`.
    pub mod value {
        use mtv121::ui::{ChoiceId, NumberId, TextId};

        /// `größe`
        pub const GROSSE: TextId = TextId::new(0).with_lines(2);
        /// `a-b`
        pub const A_B: NumberId = NumberId::new(2);
        /// `a_b`
        pub const A_B_2: TextId = TextId::new(3);
        /// `3d`
        pub const _3D: ChoiceId = ChoiceId::new(4);
        /// `色`
        pub const U8272: TextId = TextId::new(5);
        /// `type`
        pub const TYPE: NumberId = NumberId::new(6);
    }

    /// The names for `choose`, and the event `Chosen`.
    pub mod choice {
        use mtv121::ui::Choice;

        /// `3d=4:3`
        pub const _3D_4_3: Choice<'static> = Choice::new(super::value::_3D, 0, "4:3");
        /// `3d=4/3`
        pub const _3D_4_3_2: Choice<'static> = Choice::new(super::value::_3D, 1, "4/3");
        /// `3d=+`
        pub const _3D__: Choice<'static> = Choice::new(super::value::_3D, 2, "+");
        /// `3d=`
        pub const _3D_: Choice<'static> = Choice::new(super::value::_3D, 3, "");
        /// `3d=\"\'`
        pub const _3D___: Choice<'static> = Choice::new(super::value::_3D, 4, "\"'");
    }

    /// The names for the event `Pressed`.
    pub mod action {
        use mtv121::ui::ActionId;

        /// `Some`
        pub const SOME: ActionId = ActionId::new(0);
    }

    /// The engine, with the memory that this design needs.
    pub type Engine = mtv121::ui::Engine<'static, [Slot; 7], [Place; 5]>;

    /// The design, running from its start.
    #[must_use]
    pub const fn engine() -> Engine {
        Engine::new(DESIGN, [Slot::EMPTY; 7], [Place::START; 5])
    }

    /// The pages and the character map.
    pub const DESIGN: Design<'static> = Design::new(PAGES, MAP);

    const PAGES: &[Page<'static>] = &[SELF_PAGE, ___PAGE, _2_PAGE];

    const SELF_PAGE: Page<'static> = Page::EMPTY
        .with_opening_keys(&[Key::Back])
        .with_frame(Frame {
            config: Config::new()
                .with_geometry(Geometry {
                    horizontal_delay: 65,
                    vertical_delay: 40,
                    char_height: CharHeight::of::<22>(),
                    row_spacing: RowSpacing::of::<0>(),
                    double_width: false,
                })
                .with_edge(Edge::Shadow(Color::Red))
                .with_vsync(Polarity::Positive),
            blank_video: false,
        })
        .with_row_sizes(&[(Row::of::<1>(), RowSize::DoubleWidth), (Row::of::<9>(), RowSize::DoubleHeight)])
        .with_windows(&[
            (
                WindowId::Three,
                Window::new(Area::new(Position::at::<0, 0>(), Position::at::<3, 8>()), Color::Cyan)
                    .with_shadow(ShadowSize::Eight, ShadowSize::Two),
            ),
        ])
        .with_elements(&[
            Element::Text(
                Text::at(Position::at::<1, 3>(), "\"a\"\\")
                    .with_style(Style::new(Color::Red).on(Color::Blue).blinking())
                    .with_value(value::GROSSE),
            ),
            Element::Text(
                Text::at(Position::at::<2, 3>(), "b")
                    .with_style(Style::new(Color::Red).on(Color::Blue).blinking())
                    .with_value(value::GROSSE)
                    .with_line(1),
            ),
            Element::Codes(
                Codes::at(Position::at::<3, 3>(), &[0xF0, 0x07]).with_every_column(true),
            ),
            Element::Text(
                Text::in_field(Field::new(Position::at::<4, 0>(), 9).aligned(Align::Center), "5")
                    .with_value(value::A_B.as_text()),
            ),
            Element::Text(
                Text::in_field(Field::new(Position::at::<5, 0>(), 9).aligned(Align::Right), "{}")
                    .with_value(value::A_B_2),
            ),
            Element::Text(
                Text::at(Position::at::<6, 0>(), "+").with_value(value::_3D.as_text()),
            ),
            Element::Text(Text::at(Position::at::<7, 0>(), "").with_value(value::U8272)),
            Element::Bar(
                Bar::new(Field::new(Position::at::<8, 0>(), 20), 5, 7)
                    .with_style(Style::new(Color::Green))
                    .with_track('-')
                    .with_value(value::A_B),
            ),
        ]);

    const ___PAGE: Page<'static> = Page::EMPTY
        .with_timeout(Duration::from_millis(250))
        .with_opening_keys(&[Key::Select, Key::Up])
        .with_opening_values(&[value::GROSSE, value::_3D.as_text()])
        .with_frame(Frame {
            config: Config::new()
                .with_geometry(Geometry {
                    horizontal_delay: 8,
                    vertical_delay: 3,
                    char_height: CharHeight::of::<19>(),
                    row_spacing: RowSpacing::of::<1>(),
                    double_width: true,
                })
                .with_edge(Edge::None)
                .with_window_shadow_color(Color::Blue)
                .with_fade(true)
                .with_color_font(true)
                .with_fast_blanking(FastBlanking::CharactersOnly)
                .with_fast_blanking_polarity(Polarity::Negative)
                .with_idle_outputs(IdleOutputs::Low)
                .with_shared_pin(SharedPin::PwmClock)
                .with_pwm_clock(PwmClock::Div2),
            blank_video: true,
        })
        .with_elements(&[Element::Text(Text::at(Position::at::<14, 0>(), "").with_value(value::GROSSE))])
        .with_menu(PageMenu::new(
            Menu::new(Area::new(Position::at::<1, 1>(), Position::at::<3, 28>()))
                .with_style(Style::new(Color::Cyan).on(Color::Blue))
                .with_selected_style(Style::new(Color::Red).on(Color::White))
                .with_value_width(18)
                .with_scroll_marks("^", "v"),
            &[
                Entry::Selector(
                    Selector::new("Shape", &[choice::_3D_4_3, choice::_3D_4_3_2, choice::_3D__, choice::_3D_, choice::_3D___])
                        .with_initial(2),
                ),
                Entry::Slider(
                    Slider::new("Tilt", value::TYPE)
                        .with_initial(3)
                        .with_min(-9)
                        .with_max(9)
                        .with_step(2)
                        .with_unit("°")
                        .with_color(Color::Red)
                        .with_track_color(Color::Green),
                ),
                Entry::Slider(Slider::new("Same", value::A_B).with_initial(5).with_max(7)),
                Entry::Submenu("Deep", &[
                    Entry::Submenu("Deeper", &[Entry::Button(Button::new("On").with_action(action::SOME).with_page(page::_2))]),
                ]),
                Entry::Button(Button::new("Close").with_page(page::SELF)),
            ],
        ));

    const _2_PAGE: Page<'static> = Page::EMPTY
        .with_frame(Frame {
            config: Config::new()
                .with_geometry(Geometry {
                    horizontal_delay: 65,
                    vertical_delay: 40,
                    char_height: CharHeight::of::<22>(),
                    row_spacing: RowSpacing::of::<0>(),
                    double_width: false,
                })
                .with_edge(Edge::Shadow(Color::Red))
                .with_vsync(Polarity::Positive),
            blank_video: false,
        })
        .with_menu(PageMenu::new(
            Menu::new(Area::new(Position::at::<0, 0>(), Position::at::<0, 11>())),
            &[Entry::Submenu("Sub", &[Entry::Button(Button::new("Up").with_page(page::__))])],
        ));

    const MAP: CharMap<'static> = CharMap::new(&[
        GlyphRun::single('"', 0x4E),
        GlyphRun::single('\'', 0x4F),
        GlyphRun::single('+', 0x4B),
        GlyphRun::single('-', 0x4A),
        GlyphRun::single('/', 0x4D),
        GlyphRun::new('0', 0x40..=0x49),
        GlyphRun::single(':', 0x4C),
        GlyphRun::single('?', 0x54),
        GlyphRun::new('A', 0x10..=0x29),
        GlyphRun::single('\\', 0x50),
        GlyphRun::single('^', 0x55),
        GlyphRun::new('a', 0x10..=0x29),
        GlyphRun::single('{', 0x51),
        GlyphRun::single('}', 0x52),
        GlyphRun::single('°', 0x53),
    ])
        .with_bar(&[0x01, 0x02, 0x03])
        .with_blank(0xFF)
        .with_replacement(0x54);
}
