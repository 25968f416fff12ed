//! The DDC and ISP models, driven with raw bytes and pins.

mod clock_limits;
mod ddc1;
mod ddc_ci;
mod e_ddc;
mod eeprom;
mod isp;
mod isp_font;
mod isp_violations;
mod mtv312m_ddc;
mod nt68p61a;
mod support;
