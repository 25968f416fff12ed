//! The values that DDC/CI carries. The host's commands are methods of [`Ddc`](crate::Ddc), and the
//! monitor's side is [`CiResponder`](crate::monitor::CiResponder).

mod capabilities;
mod class;
mod code_list;
pub(crate) mod frame;
mod names;
pub mod protocol;
pub(crate) mod retry;
mod value_names;
mod values;

pub use capabilities::{Capabilities, CapabilitiesPart, Feature, MccsVersion};
pub use class::VcpClass;
// The name in earlier releases. A type alias would break `use Doubt::*`.
#[doc(no_inline)]
pub use ReplyWarning as Doubt;
pub use frame::{ReplyFault, ReplyWarning};
pub use values::{Saving, SetOutcome, TimingReport, VcpCode, VcpKind, VcpValue};
