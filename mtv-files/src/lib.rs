#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![forbid(unsafe_code)]
#![warn(clippy::disallowed_methods)]

#[macro_use]
mod error;

pub mod edid;
pub mod file;
pub mod image;
pub mod osd;
pub mod printable;
mod sync_words;
pub mod text;
mod toml_text;
pub mod vcp;
mod video;
pub mod words;

pub use error::{Error, ErrorKind, Result};
