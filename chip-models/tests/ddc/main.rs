//! The DDC and ISP models, driven with raw bytes and pins.

mod isp;
mod isp_violations;
mod support;
