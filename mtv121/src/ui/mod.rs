//! Pages, live values, menus and time-outs.
//!
//! A [`Design`] is constant data. An [`Engine`] runs it: it takes keys, values and the time, draws
//! into a [`Screen`](crate::Screen), and returns [`Event`]s. It touches no bus and reads no clock.
//!
//! `mtvctl osd export` writes a design, its names and its engine from a screen file. By hand:
//!
//! ```
//! use core::time::Duration;
//! use mtv121::ui::{Design, Engine, Entry, Event, Key, NumberId, Page, PageId, PageMenu};
//! use mtv121::ui::{Place, Slider, Slot};
//! use mtv121::{Area, CharMap, Menu, Position, Screen};
//! # let (chip, spi) = chip_models::mtv121::Mtv121Model::spi_pair(&chip_models::Sim::new());
//! # let mut osd = mtv121::Mtv121::new_spi(spi).buffered();
//!
//! const VOLUME: NumberId = NumberId::new(0);
//! const LAYOUT: Menu = Menu::new(Area::new(Position::at::<7, 2>(), Position::at::<7, 27>()));
//! const MENU: Page = Page::EMPTY
//!     .with_menu(PageMenu::new(LAYOUT, &[Entry::Slider(Slider::new("Volume", VOLUME))]))
//!     .with_opening_keys(&[Key::Select])
//!     .with_timeout(Duration::from_secs(5));
//! const DESIGN: Design = Design::new(&[Page::EMPTY, MENU], CharMap::ASCII);
//!
//! let mut engine = Engine::new(DESIGN, [Slot::EMPTY; 1], [Place::START; 1]);
//! engine.set_number(VOLUME, 40);
//! engine.press(Key::Select);
//! assert_eq!(engine.press(Key::Right).next(), Some(Event::Changed(VOLUME, 41)));
//!
//! let mut screen = Screen::new();
//! engine.draw(&mut screen)?;
//! osd.stage_frame(engine.page().frame);
//! osd.show(&screen)?;
//! # assert!(chip.text()[7].ends_with(" 41"));
//!
//! engine.tick(Duration::from_secs(5));
//! assert_eq!(engine.place().page, PageId::FIRST);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

/// Writes a `const` builder method for each field. A third part is what the field gets.
macro_rules! setters {
    ($($method:ident($field:ident: $type:ty) $(=> $wrap:ident)?;)*) => {$(
        #[doc = concat!("Sets [`", stringify!($field), "`](Self::", stringify!($field), ").")]
        pub const fn $method(mut self, $field: $type) -> Self {
            self.$field = $($wrap)?($field);
            self
        }
    )*};
}

mod design;
mod element;
mod engine;
mod event;
mod ids;
mod keys;
mod menu;
mod number;
mod paint;
mod slot;

pub use design::{Design, Page};
pub use element::{Bar, Codes, Element, Text};
pub use engine::{Engine, Place};
pub use event::{Event, Events};
pub use ids::{ActionId, ChoiceId, NumberId, PageId, TextId};
pub use keys::Key;
pub use menu::{Button, Choice, Entry, PageMenu, Selector, Slider};
pub use slot::Slot;
