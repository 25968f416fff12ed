//! `mtvctl isp`.
