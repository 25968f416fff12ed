//! Whether a capture shows an update to its end.

use std::time::Duration;

use bus_capture::{Ending, Message};
use isp_client::{BLOCK_SIZE, ERASED};

use crate::messages::isp::{FlashAccess, IspMessage};

/// No host waits this long between two steps of an update.
const OVER_AFTER: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(super) struct Update {
    /// Whether the flash has been erased or programmed since the last reset.
    is_open: bool,
    /// The first and the latest place that was programmed, and whether each has been read since.
    ends: Option<[(usize, bool); 2]>,
    last_transfer: Duration,
    is_cut: bool,
}

impl Update {
    pub(super) fn add(&mut self, transfer: &Message, message: &IspMessage) {
        if message.is_reset {
            *self = Self::default();
        }
        (self.last_transfer, self.is_cut) = (transfer.end, transfer.ending == Ending::Cut);
        match message.accesses.first().map(|it| &it.1) {
            Some(FlashAccess::Erase(_)) => {
                self.is_open = true;
                self.ends.iter_mut().flatten().for_each(|end| end.1 = false);
            }
            Some(FlashAccess::Program(bytes)) => {
                for &(place, _) in bytes.iter().filter(|it| it.1 != ERASED) {
                    let first = self.ends.map_or(place, |ends| ends[0].0);
                    (self.is_open, self.ends) = (true, Some([(first, false), (place, false)]));
                }
            }
            Some(FlashAccess::Read(bytes)) => {
                for end in self.ends.iter_mut().flatten() {
                    end.1 |= bytes.iter().any(|it| it.0 == end.0);
                }
            }
            None => {}
        }
    }

    /// `end` is the capture's.
    pub(super) fn warning(&self, end: Duration) -> Option<&'static str> {
        // A host that checks each block as it goes has not finished just because it read one back.
        let is_verified = self.ends.is_some_and(|[first, last]| {
            first.1 && last.1 && first.0 / BLOCK_SIZE != last.0 / BLOCK_SIZE
        });
        match (self.is_cut, self.is_open && !is_verified) {
            (true, true) => Some("the capture ends in mid-update, so the image is incomplete"),
            (true, false) => {
                Some("the capture ends in an ISP transfer, so the image may lack bytes")
            }
            (false, true) if end.saturating_sub(self.last_transfer) < OVER_AFTER => Some(
                "no reset, whole read-back or pause follows the last change of the flash, so the \
                 capture may stop before the update did, and the image be incomplete",
            ),
            _ => None,
        }
    }
}
