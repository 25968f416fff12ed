//! Pages, their elements and their menus, as Rust.

use std::time::Duration;

use mtv121::ui::{
    Bar, Button, Codes, Element, Entry, Page, PageMenu, Selector, Slider, Text, TextId,
};

use super::layout::{Builder, enclosed, list};
use super::names::Names;
use super::values::{self, code, field, literal, position, style, variant};
use crate::osd::screen_file::Kind;

impl Names {
    pub(super) fn page(&self, page: &Page<'_>) -> String {
        let millis = |time: Duration| format!("Duration::from_millis({})", time.as_millis());
        Builder::new("Page::EMPTY")
            .with("with_timeout", page.timeout, millis)
            .with_list("with_opening_keys", page.opening_keys, |&key| variant(key))
            .with_list("with_opening_values", page.opening_values, |&id| {
                self.text_id(id)
            })
            .changed(
                "with_frame",
                [page, &Page::EMPTY],
                |it| it.frame,
                values::frame,
            )
            .with_list("with_row_sizes", page.row_sizes, |&(row, size)| {
                format!("(Row::of::<{}>(), {})", row.get(), variant(size))
            })
            .with_list("with_windows", page.windows, |&(id, window)| {
                enclosed("(", &[variant(id), values::window(window)], ")")
            })
            .with_list("with_elements", page.elements, |it| self.element(it))
            .with("with_menu", page.menu.as_ref(), |menu| self.menu(menu))
            .finish()
    }

    fn text_id(&self, id: TextId) -> String {
        self.value(id.index(), Kind::Text)
    }

    fn element(&self, element: &Element<'_>) -> String {
        match element {
            Element::Text(text) => wrapped("Element::Text", self.text(text)),
            Element::Codes(codes) => wrapped("Element::Codes", Self::codes(codes)),
            Element::Bar(bar) => wrapped("Element::Bar", self.bar(bar)),
            _ => unreachable!("a screen file has no other element"),
        }
    }

    fn text(&self, text: &Text<'_>) -> Builder {
        let both = [text, &Text::in_field(text.field, text.text)];
        let start = match text.fills_field {
            true => format!("Text::in_field({}, {:?})", field(text.field), text.text),
            false => format!(
                "Text::at({}, {:?})",
                position(text.field.start()),
                text.text
            ),
        };
        Builder::new(start)
            .changed("with_style", both, |it| it.style, style)
            .with("with_value", text.value, |id| self.text_id(id))
            .changed("with_line", both, |it| it.line, literal)
    }

    fn codes(codes: &Codes<'_>) -> Builder {
        let both = [codes, &Codes::at(codes.start, codes.codes)];
        let glyphs = list(&Vec::from_iter(codes.codes.iter().map(code)));
        Builder::new(format!("Codes::at({}, {glyphs})", position(codes.start)))
            .changed("with_style", both, |it| it.style, style)
            .changed("with_every_column", both, |it| it.every_column, literal)
    }

    fn bar(&self, bar: &Bar) -> Builder {
        let both = [bar, &Bar::new(bar.field, bar.initial, bar.max)];
        Builder::new(format!(
            "Bar::new({}, {}, {})",
            field(bar.field),
            bar.initial,
            bar.max
        ))
        .changed("with_style", both, |it| it.style, style)
        .with("with_track", bar.track, literal)
        .with("with_value", bar.value, |id| {
            self.value(id.index(), Kind::Number)
        })
    }

    fn menu(&self, menu: &PageMenu<'_>) -> String {
        let arguments = [values::layout(&menu.layout), self.entries(menu.entries)];
        enclosed("PageMenu::new(", &arguments, ")")
    }

    fn entries(&self, entries: &[Entry<'_>]) -> String {
        let entry = |entry: &Entry<'_>| match entry {
            Entry::Slider(slider) => wrapped("Entry::Slider", self.slider(slider)),
            Entry::Selector(selector) => wrapped("Entry::Selector", self.selector(selector)),
            Entry::Button(button) => wrapped("Entry::Button", self.button(button)),
            Entry::Submenu(label, below) => {
                format!("Entry::Submenu({label:?}, {})", self.entries(below))
            }
            _ => unreachable!("a screen file has no other entry"),
        };
        list(&Vec::from_iter(entries.iter().map(entry)))
    }

    fn slider(&self, slider: &Slider<'_>) -> Builder {
        let both = [slider, &Slider::new(slider.label, slider.value)];
        let value = self.value(slider.value.index(), Kind::Number);
        Builder::new(format!("Slider::new({:?}, {value})", slider.label))
            .changed("with_initial", both, |it| it.initial, literal)
            .changed("with_min", both, |it| it.min, literal)
            .changed("with_max", both, |it| it.max, literal)
            .changed("with_step", both, |it| it.step, literal)
            .changed("with_unit", both, |it| it.unit, literal)
            .with("with_color", slider.color, variant)
            .with("with_track_color", slider.track_color, variant)
    }

    fn selector(&self, selector: &Selector<'_>) -> Builder {
        let both = [selector, &Selector::new(selector.label, selector.choices)];
        let choices = selector.choices.iter().map(|choice| {
            format!(
                "choice::{}",
                self.choices[&(choice.value.index(), choice.index)]
            )
        });
        let choices = list(&Vec::from_iter(choices));
        Builder::new(format!("Selector::new({:?}, {choices})", selector.label)).changed(
            "with_initial",
            both,
            |it| it.initial,
            literal,
        )
    }

    fn button(&self, button: &Button<'_>) -> Builder {
        Builder::new(format!("Button::new({:?})", button.label))
            .with("with_action", button.action, |id| {
                format!("action::{}", self.actions[id.index()])
            })
            .with("with_page", button.page, |id| {
                format!("page::{}", self.pages[id.index()])
            })
    }
}

fn wrapped(variant: &str, value: Builder) -> String {
    enclosed(&format!("{variant}("), &[value.finish()], ")")
}
