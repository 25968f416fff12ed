//! What one step of a check saw, and what follows from it.

use serde::Serialize;

use crate::ui;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, derive_more::Display)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Verdict {
    #[display("ok")]
    Ok,
    /// Worth knowing, and no sign of a fault.
    #[display("note")]
    Note,
    /// What was seen fits both a sound set-up and a broken one.
    #[display("CANNOT TELL")]
    CannotTell,
    #[display("ATTENTION")]
    Attention,
}

#[derive(Clone, Debug, Serialize)]
#[must_use]
pub(crate) struct Finding {
    pub(super) verdict: Verdict,
    pub(super) seen: String,
    pub(super) next: String,
}

impl Finding {
    fn new(verdict: Verdict, seen: impl Into<String>, next: impl Into<String>) -> Self {
        let (seen, next) = (seen.into(), next.into());
        Self {
            verdict,
            seen,
            next,
        }
    }

    pub(crate) fn ok(seen: impl Into<String>) -> Self {
        Self::new(Verdict::Ok, seen, "nothing")
    }

    pub(crate) fn note(seen: impl Into<String>, next: impl Into<String>) -> Self {
        Self::new(Verdict::Note, seen, next)
    }

    pub(crate) fn cannot_tell(seen: impl Into<String>, next: impl Into<String>) -> Self {
        Self::new(Verdict::CannotTell, seen, next)
    }

    pub(crate) fn attention(seen: impl Into<String>, next: impl Into<String>) -> Self {
        Self::new(Verdict::Attention, seen, next)
    }

    /// For a step that the user did not allow.
    pub(crate) fn not_allowed(unknown: &str) -> Self {
        Self::cannot_tell(
            format!("this was not allowed, so {unknown}"),
            "make it safe, then answer yes in a terminal or give --yes",
        )
    }

    pub(crate) fn of_error(error: &anyhow::Error) -> Self {
        let text = ui::describe(error);
        let (cause, next) = ui::cause_and_next_step(&text);
        Self::attention(cause, next.unwrap_or("put that right, and check again"))
    }

    pub(crate) fn passes(&self) -> bool {
        matches!(self.verdict, Verdict::Ok | Verdict::Note)
    }
}
