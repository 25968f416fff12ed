//! A check's report: printed line by line as text, or at the end as JSON.

use std::collections::BTreeMap;
use std::fmt::Debug;

use anyhow::{Result, bail};
use serde::Serialize;

use super::Finding;
use crate::session::Session;
use crate::ui;

const VERSION: u64 = 1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Format {
    Text,
    Json,
}

#[derive(Serialize)]
struct Line {
    /// A name for scripts. A step that is repeated has several lines.
    step: &'static str,
    tried: String,
    #[serde(flatten)]
    finding: Finding,
}

/// Ends a check whose last line already says why.
#[derive(Debug, derive_more::Display)]
#[display("the check stopped")]
struct Stopped;

impl std::error::Error for Stopped {}

#[derive(Serialize)]
pub(crate) struct Report {
    #[serde(skip)]
    format: Format,
    version: u64,
    mtvctl: &'static str,
    check: &'static str,
    place: String,
    simulated: bool,
    passed: bool,
    disturbs: Option<String>,
    lines: Vec<Line>,
    /// Fields of the model's `OpenPoints`, and the value of each that the chip showed.
    settled: BTreeMap<&'static str, String>,
    flags: Vec<String>,
}

impl Report {
    pub(super) fn new(check: &'static str, session: &Session, format: Format) -> Self {
        Self {
            format,
            version: VERSION,
            mtvctl: env!("CARGO_PKG_VERSION"),
            check,
            place: session.place(),
            simulated: session.simulation().is_some(),
            passed: false,
            disturbs: None,
            lines: Vec::new(),
            settled: BTreeMap::new(),
            flags: Vec::new(),
        }
    }

    /// Says what the check will disturb. An error before this is one of usage, and gets no report.
    pub(crate) fn announce(&mut self, disturbs: impl Into<String>) {
        let disturbs = self.disturbs.insert(disturbs.into());
        match self.format {
            Format::Text => say!("{disturbs}\n"),
            Format::Json => note!("{disturbs}\n"),
        }
    }

    pub(crate) fn add(&mut self, step: &'static str, tried: impl Into<String>, finding: Finding) {
        let tried = tried.into();
        if self.format == Format::Text {
            let Finding {
                verdict,
                seen,
                next,
            } = &finding;
            say!("[{verdict}] {tried}\n    Seen: {seen}\n    Next: {next}");
        }
        self.lines.push(Line {
            step,
            tried,
            finding,
        });
    }

    /// The same for a step that the later ones depend on. Pass its error on, to end the check.
    pub(crate) fn require(
        &mut self,
        step: &'static str,
        tried: impl Into<String>,
        finding: Finding,
    ) -> Result<()> {
        let passes = finding.passes();
        self.add(step, tried, finding);
        if passes { Ok(()) } else { Err(Stopped.into()) }
    }

    /// The value of a step that worked. Otherwise the check ends with its line.
    pub(crate) fn or_stop<T>(
        &mut self,
        step: &'static str,
        tried: impl Into<String>,
        outcome: Result<T, Finding>,
    ) -> Result<T> {
        outcome.map_err(|finding| {
            self.add(step, tried, finding);
            Stopped.into()
        })
    }

    pub(crate) fn settle(&mut self, point: &'static str, reading: Option<impl Debug>) {
        (self.settled).extend(reading.map(|reading| (point, format!("{reading:?}"))));
    }

    /// Adds words that the chip's other commands need, such as `--spi-mode 1`.
    pub(crate) fn use_flags(&mut self, words: impl IntoIterator<Item = impl Into<String>>) {
        self.flags.extend(words.into_iter().map(Into::into));
    }

    fn first_failure(&self) -> Option<&Finding> {
        let mut findings = self.lines.iter().map(|line| &line.finding);
        findings.find(|finding| !finding.passes())
    }

    pub(super) fn finish(mut self, outcome: Result<()>) -> Result<()> {
        match outcome {
            Err(error) if self.disturbs.is_none() => return Err(error),
            Err(error) if !error.is::<Stopped>() => {
                let tried = format!("Use {}", self.place);
                self.add("device", tried, Finding::of_error(&error));
            }
            _ => {}
        }
        self.passed = self.first_failure().is_none();
        match self.format {
            Format::Text => self.say_summary(),
            Format::Json => ui::say_json(&serde_json::to_string_pretty(&self)?),
        }
        match self.first_failure() {
            Some(Finding { seen, next, .. }) => bail!("the check did not pass: {seen}; {next}"),
            None => Ok(()),
        }
    }

    fn say_summary(&self) {
        say!();
        for (point, reading) in &self.settled {
            say!("Settled: {point} is {reading}");
        }
        if !self.flags.is_empty() {
            say!("Flags to use: {}", self.flags.join(" "));
        }
        match (self.passed, self.simulated) {
            (true, true) => say!("The check passed, on the models."),
            (true, false) => say!("The check passed."),
            (false, _) => {}
        }
    }
}
