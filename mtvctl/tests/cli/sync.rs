//! `mtvctl sync`.
