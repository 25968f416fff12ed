// Exported from "pages.toml". To change it, edit that file and export it again.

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

        /// `home`
        pub const HOME: PageId = PageId::new(0);
        /// `menu`
        pub const MENU: PageId = PageId::new(1);
        /// `colour`
        pub const COLOUR: PageId = PageId::new(2);
        /// `sound`
        pub const SOUND: PageId = PageId::new(3);
        /// `alarm`
        pub const ALARM: PageId = PageId::new(4);
    }

    /// The names for `set_number` and `set_text`, and the event `Changed`.
    pub mod value {
        use mtv121::ui::{ChoiceId, NumberId, TextId};

        /// `input`
        pub const INPUT: ChoiceId = ChoiceId::new(0);
        /// `clock`
        pub const CLOCK: TextId = TextId::new(1);
        /// `heat`
        pub const HEAT: NumberId = NumberId::new(2);
        /// `brightness`
        pub const BRIGHTNESS: NumberId = NumberId::new(3);
        /// `contrast`
        pub const CONTRAST: NumberId = NumberId::new(4);
        /// `sharpness`
        pub const SHARPNESS: NumberId = NumberId::new(5);
        /// `width`
        pub const WIDTH: NumberId = NumberId::new(6);
        /// `height`
        pub const HEIGHT: NumberId = NumberId::new(7);
        /// `warmth`
        pub const WARMTH: NumberId = NumberId::new(8);
        /// `red`
        pub const RED: NumberId = NumberId::new(9);
        /// `green`
        pub const GREEN: NumberId = NumberId::new(10);
        /// `blue`
        pub const BLUE: NumberId = NumberId::new(11);
        /// `volume`
        pub const VOLUME: NumberId = NumberId::new(12);
    }

    /// The names for `choose`, and the event `Chosen`.
    pub mod choice {
        use mtv121::ui::Choice;

        /// `input=VGA`
        pub const INPUT_VGA: Choice<'static> = Choice::new(super::value::INPUT, 0, "VGA");
        /// `input=SCART`
        pub const INPUT_SCART: Choice<'static> = Choice::new(super::value::INPUT, 1, "SCART");
        /// `input=BNC`
        pub const INPUT_BNC: Choice<'static> = Choice::new(super::value::INPUT, 2, "BNC");
    }

    /// The names for the event `Pressed`.
    pub mod action {
        use mtv121::ui::ActionId;

        /// `degauss`
        pub const DEGAUSS: ActionId = ActionId::new(0);
    }

    /// The engine, with the memory that this design needs.
    pub type Engine = mtv121::ui::Engine<'static, [Slot; 13], [Place; 5]>;

    /// The design, running from its start.
    #[must_use]
    pub const fn engine() -> Engine {
        Engine::new(DESIGN, [Slot::EMPTY; 13], [Place::START; 5])
    }

    /// The pages and the character map.
    pub const DESIGN: Design<'static> = Design::new(PAGES, MAP);

    const PAGES: &[Page<'static>] = &[HOME_PAGE, MENU_PAGE, COLOUR_PAGE, SOUND_PAGE, ALARM_PAGE];

    const HOME_PAGE: Page<'static> = Page::EMPTY
        .with_frame(Frame {
            config: Config::new()
                .with_geometry(Geometry {
                    horizontal_delay: 67,
                    vertical_delay: 34,
                    char_height: CharHeight::of::<36>(),
                    row_spacing: RowSpacing::of::<2>(),
                    double_width: true,
                })
                .with_color_font(true),
            blank_video: false,
        })
        .with_row_sizes(&[(Row::of::<0>(), RowSize::Double)])
        .with_elements(&[
            Element::Text(
                Text::at(Position::at::<0, 0>(), "VGA")
                    .with_style(Style::new(Color::Green))
                    .with_value(value::INPUT.as_text()),
            ),
            Element::Text(
                Text::in_field(Field::new(Position::at::<0, 20>(), 10).aligned(Align::Right), "20:15")
                    .with_value(value::CLOCK),
            ),
            Element::Text(
                Text::at(Position::at::<1, 0>(), "1024x768 60 Hz")
                    .with_style(Style::new(Color::Green)),
            ),
            Element::Text(
                Text::at(Position::at::<1, 23>(), "🔴 REC")
                    .with_style(Style::new(Color::Red).blinking()),
            ),
        ]);

    const MENU_PAGE: Page<'static> = Page::EMPTY
        .with_timeout(Duration::from_millis(15000))
        .with_opening_keys(&[Key::Select])
        .with_frame(Frame {
            config: Config::new()
                .with_geometry(Geometry {
                    horizontal_delay: 67,
                    vertical_delay: 34,
                    char_height: CharHeight::of::<36>(),
                    row_spacing: RowSpacing::of::<2>(),
                    double_width: true,
                })
                .with_edge(Edge::Shadow(Color::Black))
                .with_color_font(true),
            blank_video: false,
        })
        .with_row_sizes(&[(Row::of::<1>(), RowSize::Double)])
        .with_windows(&[
            (
                WindowId::One,
                Window::new(Area::new(Position::at::<1, 1>(), Position::at::<1, 28>()), Color::Blue),
            ),
            (
                WindowId::Two,
                Window::new(Area::new(Position::at::<1, 1>(), Position::at::<11, 28>()), Color::Black)
                    .with_shadow(ShadowSize::Eight, ShadowSize::Eight),
            ),
        ])
        .with_elements(&[
            Element::Text(Text::at(Position::at::<1, 2>(), "🖥 Picture")),
            Element::Text(
                Text::at(Position::at::<10, 2>(), "──────────────────────────")
                    .with_style(Style::new(Color::Blue)),
            ),
            Element::Text(
                Text::in_field(Field::new(Position::at::<11, 2>(), 26).aligned(Align::Center), "▲▼ Select   ◀▶ Adjust")
                    .with_style(Style::new(Color::Cyan)),
            ),
        ])
        .with_menu(PageMenu::new(
            Menu::new(Area::new(Position::at::<3, 2>(), Position::at::<9, 27>())),
            &[
                Entry::Slider(
                    Slider::new("☀ Brightness", value::BRIGHTNESS).with_initial(70).with_step(2),
                ),
                Entry::Slider(
                    Slider::new("◐ Contrast", value::CONTRAST).with_initial(85).with_step(2),
                ),
                Entry::Slider(
                    Slider::new("▣ Sharpness", value::SHARPNESS)
                        .with_initial(-10)
                        .with_min(-50)
                        .with_max(50)
                        .with_step(5),
                ),
                Entry::Selector(
                    Selector::new("▶ Input", &[choice::INPUT_VGA, choice::INPUT_SCART, choice::INPUT_BNC]),
                ),
                Entry::Button(Button::new("🎨 Colour").with_page(page::COLOUR)),
                Entry::Submenu("□ More", &[
                    Entry::Slider(Slider::new("↔ Width", value::WIDTH).with_initial(50)),
                    Entry::Slider(Slider::new("↕ Height", value::HEIGHT).with_initial(50)),
                    Entry::Button(Button::new("± Degauss").with_action(action::DEGAUSS)),
                ]),
                Entry::Button(Button::new("⏻ Exit").with_page(page::HOME)),
            ],
        ));

    const COLOUR_PAGE: Page<'static> = Page::EMPTY
        .with_timeout(Duration::from_millis(15000))
        .with_frame(Frame {
            config: Config::new()
                .with_geometry(Geometry {
                    horizontal_delay: 67,
                    vertical_delay: 34,
                    char_height: CharHeight::of::<36>(),
                    row_spacing: RowSpacing::of::<2>(),
                    double_width: true,
                })
                .with_edge(Edge::Shadow(Color::Black))
                .with_color_font(true),
            blank_video: false,
        })
        .with_row_sizes(&[(Row::of::<3>(), RowSize::DoubleHeight)])
        .with_windows(&[
            (
                WindowId::One,
                Window::new(Area::new(Position::at::<3, 1>(), Position::at::<3, 28>()), Color::Magenta),
            ),
            (
                WindowId::Two,
                Window::new(Area::new(Position::at::<3, 1>(), Position::at::<10, 28>()), Color::Black)
                    .with_shadow(ShadowSize::Eight, ShadowSize::Eight),
            ),
        ])
        .with_elements(&[
            Element::Text(
                Text::in_field(Field::new(Position::at::<3, 1>(), 28).aligned(Align::Center), "🌈 Colour 🌈"),
            ),
        ])
        .with_menu(PageMenu::new(
            Menu::new(Area::new(Position::at::<5, 2>(), Position::at::<9, 27>()))
                .with_selected_style(Style::new(Color::White).on(Color::Blue))
                .with_value_width(17),
            &[
                Entry::Slider(
                    Slider::new("Warmth", value::WARMTH)
                        .with_initial(6500)
                        .with_min(5000)
                        .with_max(9300)
                        .with_step(100)
                        .with_unit("K"),
                ),
                Entry::Slider(
                    Slider::new("🔴 Red", value::RED)
                        .with_initial(90)
                        .with_unit(" %")
                        .with_color(Color::Red),
                ),
                Entry::Slider(
                    Slider::new("🟢 Green", value::GREEN)
                        .with_initial(80)
                        .with_unit(" %")
                        .with_color(Color::Green),
                ),
                Entry::Slider(
                    Slider::new("🔵 Blue", value::BLUE)
                        .with_initial(60)
                        .with_unit(" %")
                        .with_color(Color::Blue),
                ),
                Entry::Button(Button::new("◀ Back").with_page(page::MENU)),
            ],
        ));

    const SOUND_PAGE: Page<'static> = Page::EMPTY
        .with_timeout(Duration::from_millis(2000))
        .with_opening_keys(&[Key::Left, Key::Right])
        .with_opening_values(&[value::VOLUME.as_text()])
        .with_frame(Frame {
            config: Config::new()
                .with_geometry(Geometry {
                    horizontal_delay: 67,
                    vertical_delay: 34,
                    char_height: CharHeight::of::<36>(),
                    row_spacing: RowSpacing::of::<2>(),
                    double_width: true,
                })
                .with_edge(Edge::Shadow(Color::Black))
                .with_color_font(true),
            blank_video: false,
        })
        .with_row_sizes(&[(Row::of::<12>(), RowSize::DoubleHeight)])
        .with_windows(&[
            (
                WindowId::One,
                Window::new(Area::new(Position::at::<12, 1>(), Position::at::<12, 28>()), Color::Blue)
                    .with_shadow(ShadowSize::Six, ShadowSize::Six),
            ),
        ])
        .with_menu(PageMenu::new(
            Menu::new(Area::new(Position::at::<12, 2>(), Position::at::<12, 27>()))
                .with_value_width(17),
            &[
                Entry::Slider(
                    Slider::new("♪ Volume", value::VOLUME)
                        .with_initial(40)
                        .with_step(5)
                        .with_color(Color::Cyan),
                ),
            ],
        ));

    const ALARM_PAGE: Page<'static> = Page::EMPTY
        .with_timeout(Duration::from_millis(5000))
        .with_opening_values(&[value::HEAT.as_text()])
        .with_frame(Frame {
            config: Config::new()
                .with_geometry(Geometry {
                    horizontal_delay: 67,
                    vertical_delay: 34,
                    char_height: CharHeight::of::<36>(),
                    row_spacing: RowSpacing::of::<2>(),
                    double_width: true,
                })
                .with_edge(Edge::Shadow(Color::Black))
                .with_color_font(true),
            blank_video: false,
        })
        .with_row_sizes(&[(Row::of::<4>(), RowSize::Double)])
        .with_windows(&[
            (
                WindowId::One,
                Window::new(Area::new(Position::at::<4, 2>(), Position::at::<4, 27>()), Color::Red),
            ),
            (
                WindowId::Two,
                Window::new(Area::new(Position::at::<4, 2>(), Position::at::<9, 27>()), Color::Blue)
                    .with_shadow(ShadowSize::Eight, ShadowSize::Eight),
            ),
        ])
        .with_elements(&[
            Element::Text(
                Text::in_field(Field::new(Position::at::<4, 2>(), 26).aligned(Align::Center), "⚠ Too hot ⚠")
                    .with_style(Style::new(Color::White).blinking()),
            ),
            Element::Text(Text::at(Position::at::<6, 4>(), "🌡")),
            Element::Text(
                Text::in_field(Field::new(Position::at::<6, 21>(), 3).aligned(Align::Right), "78")
                    .with_style(Style::new(Color::Yellow))
                    .with_value(value::HEAT.as_text()),
            ),
            Element::Text(
                Text::at(Position::at::<6, 24>(), "°C").with_style(Style::new(Color::Yellow)),
            ),
            Element::Text(
                Text::in_field(Field::new(Position::at::<8, 2>(), 26).aligned(Align::Center), "Keep the vents clear"),
            ),
            Element::Bar(
                Bar::new(Field::new(Position::at::<6, 6>(), 15), 78, 100)
                    .with_style(Style::new(Color::Yellow))
                    .with_track('─')
                    .with_value(value::HEAT),
            ),
        ]);

    const MAP: CharMap<'static> = CharMap::new(&[
        GlyphRun::new(' ', 0x20..=0x7E),
        GlyphRun::single('\u{a0}', 0x20),
        GlyphRun::new('¡', 0xA1..=0xAC),
        GlyphRun::single('\u{ad}', 0x2D),
        GlyphRun::new('®', 0xAE..=0xAF),
        GlyphRun::single('°', 0x8D),
        GlyphRun::single('±', 0x8F),
        GlyphRun::new('²', 0xB2..=0xEF),
        GlyphRun::new('ð', 0x10..=0x1F),
        GlyphRun::single('•', 0x8E),
        GlyphRun::single('ℹ', 0xF9),
        GlyphRun::new('↔', 0x92..=0x93),
        GlyphRun::single('⏻', 0x96),
        GlyphRun::single('─', 0x86),
        GlyphRun::single('□', 0x94),
        GlyphRun::single('▣', 0x95),
        GlyphRun::single('▲', 0x89),
        GlyphRun::single('▶', 0x87),
        GlyphRun::single('▼', 0x8A),
        GlyphRun::single('◀', 0x88),
        GlyphRun::single('◐', 0x91),
        GlyphRun::single('☀', 0x90),
        GlyphRun::single('♪', 0x97),
        GlyphRun::single('⚠', 0xF8),
        GlyphRun::single('✅', 0xFA),
        GlyphRun::single('✓', 0x8B),
        GlyphRun::single('✗', 0x8C),
        GlyphRun::single('❌', 0xFB),
        GlyphRun::single('❤', 0xFC),
        GlyphRun::single('🌈', 0xF4),
        GlyphRun::single('🌞', 0xF6),
        GlyphRun::single('🌡', 0xFD),
        GlyphRun::single('🎨', 0xF5),
        GlyphRun::single('🔒', 0xFE),
        GlyphRun::single('🔴', 0xF0),
        GlyphRun::single('🔵', 0xF2),
        GlyphRun::single('🖥', 0xF7),
        GlyphRun::single('🚩', 0xFF),
        GlyphRun::single('🟡', 0xF3),
        GlyphRun::single('🟢', 0xF1),
    ])
        .with_bar(&[0x80, 0x81, 0x82, 0x83, 0x84, 0x85]);
}
