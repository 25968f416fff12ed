//! The values that DDC/CI carries. The host's commands are methods of [`Ddc`](crate::Ddc), and the
//! monitor's side is [`CiResponder`](crate::monitor::CiResponder).

mod capabilities;
mod class;
mod code_list;
pub(crate) mod frame;
pub(crate) mod hearing;
mod names;
mod value_names;
mod values;

pub use capabilities::{Capabilities, CapabilitiesPart, Feature, MccsVersion};
pub use class::VcpClass;
pub use frame::{Doubt, ReplyFault};
pub use values::{Saving, SetOutcome, TimingReport, VcpCode, VcpKind, VcpValue};
