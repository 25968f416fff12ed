//! Headings, and rows with a label.

use std::fmt::Display;

const LABEL_WIDTH: usize = 20;
const PAGE_WIDTH: usize = 100;

pub(super) struct Page(Vec<String>);

impl Page {
    pub(super) fn new(title: String) -> Self {
        Self(vec![title])
    }

    pub(super) fn lines(&self) -> &[String] {
        &self.0
    }

    pub(super) fn heading(&mut self, title: impl Display) {
        self.0.push(format!("\n{title}"));
    }

    pub(super) fn row(&mut self, label: &str, value: impl Display) {
        self.0.push(format!("  {label:LABEL_WIDTH$}{value}"));
    }

    /// No row at all if there is nothing to list, and more than one if it would not fit.
    pub(super) fn list(&mut self, label: &str, items: impl IntoIterator<Item = impl Display>) {
        let mut items = items.into_iter().map(|item| item.to_string());
        let Some(first) = items.next() else { return };
        self.row(label, first);
        for item in items {
            let Some(line) = self.0.last_mut() else {
                return;
            };
            line.push(',');
            if line.len() + item.len() + 2 > PAGE_WIDTH {
                self.row("", item);
            } else {
                line.extend([" ", &item]);
            }
        }
    }
}
