//! `mtvctl edid`.
