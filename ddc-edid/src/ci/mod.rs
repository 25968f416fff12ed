//! The values that DDC/CI carries. The host's commands are methods of [`Ddc`](crate::Ddc), and the
//! monitor's side is [`CiResponder`](crate::monitor::CiResponder).

mod capabilities;
mod class;
mod code_list;
pub(crate) mod frame;
mod names;
pub(crate) mod retry;
mod value_names;
mod values;

pub use capabilities::{Capabilities, CapabilitiesPart, Feature, MccsVersion};
pub use class::VcpClass;
/// Another name for [`ReplyWarning`], which new code should use.
///
pub use frame::ReplyWarning as Doubt;
pub use frame::{ReplyFault, ReplyWarning};
pub use values::{Saving, SetOutcome, TimingReport, VcpCode, VcpKind, VcpValue};
