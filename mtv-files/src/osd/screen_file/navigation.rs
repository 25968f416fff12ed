//! A menu in use: what the keys do to it, and how it is drawn.

use mtv121::{Color, Fit, Item, Level, Menu, Screen, Style, Value};

use super::live::{self, Id, Values};
use super::menu::{Entry, Kind};
use crate::Result;
use crate::words::Named;

/// A key that works a menu.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Key {
    /// The item above, or a step up for a slider that is being adjusted.
    Up,
    /// The item below, or a step down.
    Down,
    /// A lower value, or the menu above.
    Left,
    /// A higher value, or into a submenu.
    Right,
    /// Uses the selected item.
    Select,
    /// Leaves a slider or a submenu.
    Back,
}

impl Named for Key {
    const NAMES: &[(&str, Self)] = &[
        ("up", Self::Up),
        ("down", Self::Down),
        ("left", Self::Left),
        ("right", Self::Right),
        ("select", Self::Select),
        ("enter", Self::Select),
        ("back", Self::Back),
    ];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Activity {
    Choosing,
    /// Up and down move the selected slider, so that four buttons are enough.
    Adjusting,
}

#[derive(Clone, Debug)]
pub(super) struct Navigation {
    top: Vec<Entry>,
    widget: Menu,
    /// The widgets of the menus above this one, the top's first.
    parents: Vec<Menu>,
    activity: Activity,
}

impl Navigation {
    pub(super) fn new(widget: Menu, top: Vec<Entry>) -> Self {
        Self {
            top,
            widget,
            parents: Vec::new(),
            activity: Activity::Choosing,
        }
    }

    fn entries(&self) -> &[Entry] {
        self.parents.iter().fold(&self.top, |entries, parent| {
            match &entries[parent.selected()].kind {
                Kind::Submenu(below) => below,
                _ => entries,
            }
        })
    }

    /// Gives the `id=value` line for whatever the key changed.
    pub(super) fn press(&mut self, key: Key, values: &mut Values) -> Option<String> {
        let (entries, is_adjusting) = (self.entries(), self.activity == Activity::Adjusting);
        let (count, kind) = (entries.len(), &entries.get(self.widget.selected())?.kind);
        match (key, kind) {
            (Key::Select | Key::Back, _) if is_adjusting => self.activity = Activity::Choosing,
            (Key::Up, _) if is_adjusting => return adjust(kind, 1, values),
            (Key::Down, _) if is_adjusting => return adjust(kind, -1, values),
            (Key::Up, _) => self.widget.select_previous(count),
            (Key::Down, _) => self.widget.select_next(count),
            (Key::Select, Kind::Slider { .. }) => self.activity = Activity::Adjusting,
            (Key::Select, Kind::Action(id)) => return Some(format!("{id}=pressed")),
            (Key::Select | Key::Right, Kind::Submenu(_)) => {
                self.parents.push(self.widget.clone());
                self.widget.select(0);
            }
            (Key::Back, _) | (Key::Left, Kind::Submenu(_) | Kind::Action(_)) => {
                self.widget = self.parents.pop()?;
            }
            (Key::Select | Key::Right, _) => return adjust(kind, 1, values),
            (Key::Left, _) => return adjust(kind, -1, values),
        }
        None
    }

    pub(super) fn draw(&mut self, screen: &mut Screen<'_>, values: &Values) -> Result<Fit> {
        let usual = self.widget.selected_style();
        let mut widget = match self.activity {
            Activity::Choosing => self.widget.clone(),
            Activity::Adjusting => {
                let reversed = Style::new(usual.background().unwrap_or(Color::Black));
                self.widget
                    .clone()
                    .with_selected_style(reversed.on(usual.color()))
            }
        };
        let mut arrows = [('▶', "▶"), ('>', ">")].into_iter();
        let arrow = arrows.find(|&(arrow, _)| screen.map().glyph(arrow).is_ok());
        let items = self.entries().iter().map(|entry| {
            let value = match &entry.kind {
                &Kind::Slider { ref id, max, .. } => Value::Bar(level(id, max, values)),
                Kind::Choice { id, choices } => Value::Text(&choices[chosen(id, choices, values)]),
                Kind::Action(_) => Value::None,
                Kind::Submenu(_) => arrow.map_or(Value::None, |(_, arrow)| Value::Text(arrow)),
            };
            Item::new(&entry.label, value)
        });
        let fit = screen.menu(&mut widget, &items.collect::<Vec<_>>())?;
        // Drawing has scrolled it.
        self.widget = widget.with_selected_style(usual);
        Ok(fit)
    }
}

fn level(id: &Id, max: u16, values: &Values) -> Level {
    Level::new(values.number(id).unwrap_or(0.0).round() as u16, max)
}

fn chosen(id: &Id, choices: &[String], values: &Values) -> usize {
    (values
        .get(id)
        .and_then(|value| live::choice(choices, value)))
    .unwrap_or(0)
}

/// Moves a slider, which stops at its ends, or a choice, which wraps round.
fn adjust(kind: &Kind, steps: i32, values: &mut Values) -> Option<String> {
    let (id, value) = match kind {
        &Kind::Slider { ref id, max, step } => {
            let old = i32::from(level(id, max, values).value());
            let new = (old + steps * i32::from(step)).clamp(0, max.into());
            (id, (new != old).then(|| new.to_string())?)
        }
        Kind::Choice { id, choices } if choices.len() > 1 => {
            let next = chosen(id, choices, values) as i32 + steps;
            (
                id,
                choices[next.rem_euclid(choices.len() as i32) as usize].clone(),
            )
        }
        _ => return None,
    };
    values.set(&id.to_string(), &value).ok()?;
    Some(format!("{id}={value}"))
}
