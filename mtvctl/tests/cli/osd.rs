//! `mtvctl osd`.
