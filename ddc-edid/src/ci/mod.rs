//! The values that DDC/CI carries. The host's commands are methods of [`Ddc`](crate::Ddc), and the
//! monitor's side is [`CiResponder`](crate::monitor::CiResponder).

pub(crate) mod frame;
mod values;

pub use frame::ReplyFault;
pub use values::{TimingReport, VcpCode, VcpKind, VcpValue};
