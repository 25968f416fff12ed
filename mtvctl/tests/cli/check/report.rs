//! A report from `check --json`.

use serde_json::Value;

use crate::support::Outcome;

#[derive(Debug)]
pub(super) struct Report(pub(super) Value);

impl Report {
    /// It also checks that the exit status and `passed` follow from the lines.
    #[track_caller]
    pub(super) fn of(outcome: &Outcome) -> Self {
        let report = serde_json::from_str(&outcome.stdout);
        let report = Self(report.unwrap_or_else(|_| panic!("{outcome:#?}")));
        let passed = report.failures().next().is_none();
        assert_eq!(report.0["passed"], passed);
        assert_eq!(
            outcome.status.code(),
            Some((!passed).into()),
            "{outcome:#?}"
        );
        report
    }

    fn lines(&self) -> impl Iterator<Item = &Value> {
        self.0["lines"].as_array().unwrap().iter()
    }

    fn failures(&self) -> impl Iterator<Item = &Value> {
        (self.lines()).filter(|line| line["verdict"] != "ok" && line["verdict"] != "note")
    }

    pub(super) fn has_passed(&self) -> bool {
        self.failures().next().is_none()
    }

    #[track_caller]
    pub(super) fn passes(&self) -> &Self {
        assert!(self.has_passed(), "{:#}", self.0);
        self
    }

    /// Checks that the first line that failed has `phrase`.
    #[track_caller]
    pub(super) fn fails_with(&self, phrase: &str) -> &Self {
        let first = self.failures().next().map(Value::to_string);
        assert!(
            first.is_some_and(|it| it.contains(phrase)),
            "no {phrase:?} in {:#}",
            self.0
        );
        self
    }

    /// Checks that a line of `step` has seen `phrase`.
    #[track_caller]
    pub(super) fn saw(&self, step: &str, phrase: &str) -> &Self {
        let has = |line: &Value| line["step"] == step && line["seen"].to_string().contains(phrase);
        assert!(self.lines().any(has), "no {phrase:?} in {:#}", self.0);
        self
    }

    pub(super) fn flags(&self) -> String {
        let words = self.0["flags"].as_array().unwrap().iter();
        Vec::from_iter(words.map(|word| word.as_str().unwrap())).join(" ")
    }
}
