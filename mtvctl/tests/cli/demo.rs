//! `mtvctl demo`.
