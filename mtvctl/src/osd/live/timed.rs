//! A panel in real time, with its events printed.

use std::time::Instant;

use mtv_files::osd::{Design, Panel};

use super::{Shared, Showing};

pub(super) struct TimedPanel {
    panel: Panel,
    /// Up to when the panel has been told of the time. With `None`, its pages never time out.
    told: Option<Instant>,
}

impl TimedPanel {
    pub(super) fn running(panel: Panel) -> Self {
        let told = Some(Instant::now());
        Self { panel, told }
    }

    pub(super) fn still(panel: Panel) -> Self {
        Self { panel, told: None }
    }

    /// Becomes a newer version of the file.
    pub(super) fn update(&mut self, newer: Panel) {
        self.catch_up();
        self.panel.update(newer);
    }

    fn catch_up(&mut self) {
        if let Some(told) = &mut self.told {
            let earlier = std::mem::replace(told, Instant::now());
            print(self.panel.tick(*told - earlier));
        }
    }
}

impl Showing for TimedPanel {
    fn design(&mut self) -> &Design {
        self.catch_up();
        self.panel.design()
    }

    fn next_change(&self) -> Option<Instant> {
        Some(self.told? + self.panel.time_left()?)
    }
}

impl Shared<TimedPanel> {
    /// Prints the events of `input`. That is done under the lock, so that they stay in order.
    pub(super) fn give(&self, input: impl FnOnce(&mut Panel) -> Vec<String>) {
        self.change(|timed| {
            timed.catch_up();
            print(input(&mut timed.panel));
        });
    }
}

fn print(events: Vec<String>) {
    events.iter().for_each(|event| say!("{event}"));
}
