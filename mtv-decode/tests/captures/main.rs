//! Captures that invite a wrong conclusion, drawn here edge by edge.

mod edid;
mod entry;
mod evidence;
mod flash;
mod presets;
mod screen;
mod timeline;
mod wave;
