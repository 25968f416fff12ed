//! `mtvctl vcp`.
