//! The MTV003 and MTV121 models, driven from raw pins and bytes with no driver.

mod mtv003;
mod mtv121;
mod support;
