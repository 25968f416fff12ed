//! A list of items with a selection.

use crate::{Align, Area, Color, DrawError, Field, Fit, Level, Position, Screen, Style};

/// What a menu shows to the right of an item's label.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Value<'a> {
    /// Nothing: the label has the whole row.
    None,
    /// A word, such as the name of a choice.
    Text(&'a str),
    /// A number.
    Number(i32),
    /// A bar, followed by its value as a number.
    Bar(Level),
}

/// One row of a menu.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Item<'a> {
    label: &'a str,
    value: Value<'a>,
}

impl<'a> Item<'a> {
    /// An item with this label and value.
    pub const fn new(label: &'a str, value: Value<'a>) -> Self {
        Self { label, value }
    }

    /// The text on the left.
    #[must_use]
    pub const fn label(&self) -> &'a str {
        self.label
    }

    /// What is shown on the right.
    #[must_use]
    pub const fn value(&self) -> Value<'a> {
        self.value
    }
}

/// A menu's look, its selection, and how far it has scrolled.
///
/// The items are not kept here. They are handed to [`Screen::menu`] each time, so the values stay
/// in one place: your settings.
///
/// ```
/// use mtv121::{Area, Item, Level, Menu, Position, Screen, Value};
///
/// let items = [
///     Item::new("Brightness", Value::Bar(Level::new(70, 100))),
///     Item::new("Colour", Value::Text("6500K")),
///     Item::new("Exit", Value::None),
/// ];
/// let mut menu = Menu::new(Area::new(Position::new(4, 2)?, Position::new(9, 27)?));
/// menu.select_next(items.len());
///
/// let mut screen = Screen::new();
/// screen.menu(&mut menu, &items)?;
/// assert_eq!(menu.selected(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Menu {
    area: Area,
    value_width: u8,
    style: Style,
    selected_style: Style,
    bar_style: Style,
    scroll_marks: Option<(&'static str, &'static str)>,
    pub(crate) selected: usize,
    pub(crate) first_shown: usize,
}

impl Menu {
    /// A menu that fills an area, an item to a row, with the first item selected.
    pub const fn new(area: Area) -> Self {
        Self {
            area,
            value_width: area.columns() / 2,
            style: Style::new(Color::White),
            selected_style: Style::new(Color::Yellow).on(Color::Blue),
            bar_style: Style::new(Color::Green).on(Color::White),
            scroll_marks: None,
            selected: 0,
            first_shown: 0,
        }
    }

    /// Sets the style of the items that are not selected. The default is white.
    pub const fn with_style(mut self, style: Style) -> Self {
        self.style = style;
        self
    }

    /// Sets the style of the selected item. The default is yellow on blue.
    pub const fn with_selected_style(mut self, style: Style) -> Self {
        self.selected_style = style;
        self
    }

    /// Sets the colours of bars and their tracks. The default is green on white.
    pub const fn with_bar_style(mut self, style: Style) -> Self {
        self.bar_style = style;
        self
    }

    /// Sets how many columns on the right are for values. The default is half.
    pub const fn with_value_width(mut self, columns: u8) -> Self {
        self.value_width = columns;
        self
    }

    /// Keeps room for one character at the right of each row, and shows `above` in the first row
    /// and `below` in the last when there are more items that way.
    pub const fn with_scroll_marks(mut self, above: &'static str, below: &'static str) -> Self {
        self.scroll_marks = Some((above, below));
        self
    }

    /// The area that the menu fills.
    #[must_use]
    pub const fn area(&self) -> Area {
        self.area
    }

    /// The style of the items that are not selected.
    pub const fn style(&self) -> Style {
        self.style
    }

    /// The style of the selected item.
    pub const fn selected_style(&self) -> Style {
        self.selected_style
    }

    /// The colours of bars and their tracks.
    pub const fn bar_style(&self) -> Style {
        self.bar_style
    }

    /// How many columns on the right are for values.
    #[must_use]
    pub const fn value_width(&self) -> u8 {
        self.value_width
    }

    /// The marks for more items above and below, if the menu has any.
    #[must_use]
    pub const fn scroll_marks(&self) -> Option<(&'static str, &'static str)> {
        self.scroll_marks
    }

    /// The index of the selected item.
    #[must_use]
    pub const fn selected(&self) -> usize {
        self.selected
    }

    /// Selects an item. Drawing turns an index past the end into the last item's.
    pub const fn select(&mut self, index: usize) {
        self.selected = index;
    }

    /// Moves down among `count` items, from the last to the first.
    pub const fn select_next(&mut self, count: usize) {
        let next = self.selected.saturating_add(1);
        self.selected = if next < count { next } else { 0 };
    }

    /// Moves up among `count` items, from the first to the last.
    pub const fn select_previous(&mut self, count: usize) {
        let wraps = self.selected == 0 || self.selected > count;
        self.selected = if wraps { count } else { self.selected }.saturating_sub(1);
    }

    /// Scrolls as little as shows the selection and leaves no row empty that could be used.
    pub(crate) fn scroll(&mut self, count: usize) {
        let rows = usize::from(self.area.rows());
        self.selected = self.selected.min(count.saturating_sub(1));
        self.first_shown = (self.first_shown.min(self.selected))
            .max((self.selected + 1).saturating_sub(rows))
            .min(count.saturating_sub(rows));
    }

    /// The scroll mark of a row of the area, among `count` items, if the menu has marks.
    fn scroll_mark(&self, offset: u8, count: usize) -> Option<&'static str> {
        let (above, below) = self.scroll_marks?;
        let index = self.first_shown + usize::from(offset);
        Some(if offset + 1 == self.area.rows() && index + 1 < count {
            below
        } else if offset == 0 && index > 0 {
            above
        } else {
            ""
        })
    }
}

impl Screen<'_> {
    /// Replaces a menu's area with its items, scrolled so that the selected one shows.
    ///
    /// Labels and values that are too long lose their ends, and the result is then
    /// [`Fit::Clipped`]. Check it in a test: a clipped 100 reads as 10.
    ///
    /// # Errors
    /// [`DrawError::MissingGlyph`]. The rows above the item stay drawn.
    pub fn menu(&mut self, menu: &mut Menu, items: &[Item<'_>]) -> Result<Fit, DrawError> {
        let bar_style = menu.bar_style;
        self.menu_rows(menu, items, |screen, item, row| {
            if item.value == Value::None {
                return screen.text_in(row.field, item.label, row.style);
            }
            let (fit, value) = row.draw_label(screen, item.label)?;
            Ok(fit.and(match item.value {
                Value::None => Fit::Whole,
                Value::Text(text) => screen.text_in(value, text, row.style)?,
                Value::Number(number) => screen.number(value, number, row.style)?,
                Value::Bar(level) => {
                    // Room for the longest number and a space, so that the bar keeps its length.
                    let digits = level.max().checked_ilog10().unwrap_or(0) as u8 + 1;
                    let (bar, number) = screen.split_characters(value, digits + 1);
                    screen.bar(bar, level, bar_style);
                    screen.number(number, i32::from(level.value()), row.style)?
                }
            }))
        })
    }

    /// Scrolls a menu, draws its marks and its empty rows, and has `draw` fill each item's row.
    pub(crate) fn menu_rows<T>(
        &mut self,
        menu: &mut Menu,
        items: &[T],
        mut draw: impl FnMut(&mut Self, &T, MenuRow) -> Result<Fit, DrawError>,
    ) -> Result<Fit, DrawError> {
        menu.scroll(items.len());
        let corner = menu.area.top_left();
        let mut fit = Fit::Whole;
        for offset in 0..menu.area.rows() {
            let index = menu.first_shown + usize::from(offset);
            let item = items.get(index);
            let is_selected = item.is_some() && index == menu.selected;
            let style = match is_selected {
                true => menu.selected_style,
                false => menu.style,
            };
            let start = Position {
                row: corner.row + offset,
                column: corner.column,
            };
            let mut field = Field::new(start, menu.area.columns());
            if let Some(mark) = menu.scroll_mark(offset, items.len()) {
                let (rest, mark_field) = self.split_characters(field, 1);
                fit = fit.and(self.text_in(mark_field, mark, style)?);
                field = rest;
            }
            let row = MenuRow {
                field,
                style,
                is_selected,
                value_width: menu.value_width,
            };
            fit = fit.and(match item {
                Some(item) => draw(self, item, row)?,
                None => self.text_in(field, "", style)?,
            });
        }
        Ok(fit)
    }

    /// Cuts room for `count` characters off the right, and returns what is left and the piece.
    pub(crate) fn split_characters(&self, field: Field, count: u8) -> (Field, Field) {
        let character_width = self.row_size(field.start().row()).columns_per_character();
        field.split_right(count * character_width)
    }
}

/// The place and look of one item of a menu.
#[derive(Clone, Copy)]
pub(crate) struct MenuRow {
    pub(crate) field: Field,
    pub(crate) style: Style,
    pub(crate) is_selected: bool,
    value_width: u8,
}

impl MenuRow {
    /// Draws the label of an item that has a value, and gives the field that is left for the value.
    pub(crate) fn draw_label(
        self,
        screen: &mut Screen<'_>,
        label: &str,
    ) -> Result<(Fit, Field), DrawError> {
        let (left, right) = self.field.split_right(self.value_width);
        let fit = screen.text_in(left, label, self.style)?;
        Ok((fit, right.aligned(Align::Right)))
    }
}
