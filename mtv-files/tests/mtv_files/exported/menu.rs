// Exported from "menu.toml". To change it, edit that file and export it again.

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

        /// `main`
        pub const MAIN: PageId = PageId::new(0);
    }

    /// The names for `set_number` and `set_text`, and the event `Changed`.
    pub mod value {
        use mtv121::ui::{ChoiceId, NumberId, TextId};

        /// `brightness`
        pub const BRIGHTNESS: NumberId = NumberId::new(0);
        /// `contrast`
        pub const CONTRAST: NumberId = NumberId::new(1);
    }

    /// The names for the event `Pressed`.
    pub mod action {
        use mtv121::ui::ActionId;

        /// `quit`
        pub const QUIT: ActionId = ActionId::new(0);
    }

    /// The engine, with the memory that this design needs.
    pub type Engine = mtv121::ui::Engine<'static, [Slot; 2], [Place; 0]>;

    /// The design, running from its start.
    #[must_use]
    pub const fn engine() -> Engine {
        Engine::new(DESIGN, [Slot::EMPTY; 2], [Place::START; 0])
    }

    /// The pages and the character map.
    pub const DESIGN: Design<'static> = Design::new(PAGES, MAP);

    const PAGES: &[Page<'static>] = &[MAIN_PAGE];

    const MAIN_PAGE: Page<'static> = Page::EMPTY
        .with_frame(Frame {
            config: Config::new()
                .with_geometry(Geometry {
                    horizontal_delay: 39,
                    vertical_delay: 35,
                    char_height: CharHeight::of::<18>(),
                    row_spacing: RowSpacing::of::<0>(),
                    double_width: false,
                }),
            blank_video: false,
        })
        .with_windows(&[
            (
                WindowId::One,
                Window::new(Area::new(Position::at::<4, 1>(), Position::at::<10, 28>()), Color::Black)
                    .with_shadow(ShadowSize::Four, ShadowSize::Four),
            ),
        ])
        .with_elements(&[
            Element::Text(
                Text::in_field(Field::new(Position::at::<5, 2>(), 26).aligned(Align::Center), "Monitor")
                    .with_style(Style::new(Color::Cyan)),
            ),
        ])
        .with_menu(PageMenu::new(
            Menu::new(Area::new(Position::at::<7, 2>(), Position::at::<9, 27>())),
            &[
                Entry::Slider(Slider::new("Brightness", value::BRIGHTNESS).with_step(5)),
                Entry::Slider(Slider::new("Contrast", value::CONTRAST).with_step(5)),
                Entry::Button(Button::new("Quit").with_action(action::QUIT)),
            ],
        ));

    const MAP: CharMap<'static> = CharMap::ASCII;
}
