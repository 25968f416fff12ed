//! A design and its pages.

use core::time::Duration;

use super::{Element, Key, PageMenu, TextId};
use crate::{CharMap, Config, Frame, Row, RowSize, Window, WindowId};

/// Everything that an [`Engine`](super::Engine) can show.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct Design<'a> {
    /// A [`PageId`](super::PageId) is an index into these.
    pub pages: &'a [Page<'a>],
    /// The layout of the chip's font.
    pub map: CharMap<'a>,
}

impl<'a> Design<'a> {
    /// A design that starts with the first of `pages`.
    pub const fn new(pages: &'a [Page<'a>], map: CharMap<'a>) -> Self {
        Self { pages, map }
    }
}

/// What shows at one time, and what brings it up and takes it away.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct Page<'a> {
    /// For [`stage_frame`](crate::Mtv121::stage_frame).
    pub frame: Frame,
    /// The rows that are not of normal size.
    pub row_sizes: &'a [(Row, RowSize)],
    /// The windows behind the text.
    pub windows: &'a [(WindowId, Window)],
    /// Later ones cover earlier ones.
    pub elements: &'a [Element<'a>],
    /// It is drawn last.
    pub menu: Option<PageMenu<'a>>,
    /// How long after it was opened, or after the last key, the first page comes back. The first
    /// page itself never times out.
    pub timeout: Option<Duration>,
    /// These keys open the page, if the page that is showing has no use for them.
    pub opening_keys: &'a [Key],
    /// The page opens when one of these is first set, or is set to something new.
    pub opening_values: &'a [TextId],
}

impl<'a> Page<'a> {
    /// A page that shows nothing, with the frame settings of [`Config::new`].
    pub const EMPTY: Self = Self {
        frame: Frame {
            config: Config::new(),
            blank_video: false,
        },
        row_sizes: &[],
        windows: &[],
        elements: &[],
        menu: None,
        timeout: None,
        opening_keys: &[],
        opening_values: &[],
    };

    setters! {
        with_frame(frame: Frame);
        with_row_sizes(row_sizes: &'a [(Row, RowSize)]);
        with_windows(windows: &'a [(WindowId, Window)]);
        with_elements(elements: &'a [Element<'a>]);
        with_menu(menu: PageMenu<'a>) => Some;
        with_timeout(timeout: Duration) => Some;
        with_opening_keys(opening_keys: &'a [Key]);
        with_opening_values(opening_values: &'a [TextId]);
    }
}
