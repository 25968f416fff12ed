//! Which of our chips are on a bus.

use std::time::Duration;

use bus_capture::Message;
use chip_models::mtv121::{self, COLUMNS, Plane, ROWS, Write};
use ddc_edid::{CI_ADDRESS, EDID_ADDRESS, SEGMENT_ADDRESS};

/// The moment that ISP began.
#[derive(Clone, Copy, Debug)]
pub(crate) struct IspStart {
    /// The data address.
    pub(crate) address: u8,
    pub(crate) time: Duration,
}

/// The planes through which some of the MTV121's registers were written.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Planes {
    /// By plane: 1 if only zeros were written, and 2 if more.
    weights: [u8; 2],
}

impl Planes {
    /// Zeros count only if there is nothing else, since a loop that clears the RAM may run past it.
    pub(crate) fn used(self) -> Option<mtv121::ControlPlane> {
        use std::cmp::Ordering::{Equal, Greater, Less};
        match self.weights[Plane::Address as usize].cmp(&self.weights[Plane::Attribute as usize]) {
            Greater => Some(mtv121::ControlPlane::Address),
            Less => Some(mtv121::ControlPlane::Attribute),
            Equal => (self.weights[0] > 0).then_some(mtv121::ControlPlane::Both),
        }
    }

    /// The same, but zeros never count.
    pub(crate) fn used_for_values(self) -> Option<mtv121::ControlPlane> {
        self.used().filter(|_| self.weights.contains(&2))
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct OsdUse {
    pub(crate) control: Planes,
    pub(crate) row_sizes: Planes,
}

impl OsdUse {
    pub(crate) fn add(&mut self, write: &Write) {
        let planes = match (write.row, write.column) {
            (ROWS, _) => &mut self.control,
            (_, COLUMNS) => &mut self.row_sizes,
            _ => return,
        };
        let weight = &mut planes.weights[write.plane as usize];
        *weight = (1 + u8::from(write.value != 0)).max(*weight);
    }
}

/// An MTV121.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Osd {
    /// `None` on SPI.
    pub(crate) address: Option<u8>,
    pub(crate) usage: OsdUse,
}

/// What is on one bus. An MTV003 has a bus of its own kind.
#[derive(Clone, Debug, Default)]
pub(crate) struct Devices {
    pub(crate) osd: Option<Osd>,
    pub(crate) isp: Option<IspStart>,
    pub(crate) has_edid: bool,
    pub(crate) has_ci: bool,
}

impl Devices {
    /// Whether `message` is for the ISP port, once ISP has begun.
    pub(crate) fn is_isp(&self, message: &Message) -> bool {
        (self.isp).is_some_and(|it| message.address & !1 == it.address && message.start >= it.time)
    }

    pub(crate) fn is_osd(&self, message: &Message) -> bool {
        self.osd
            .is_some_and(|it| it.address == Some(message.address))
    }

    pub(crate) fn is_edid(&self, message: &Message) -> bool {
        self.has_edid && [EDID_ADDRESS, SEGMENT_ADDRESS].contains(&message.address)
    }

    pub(crate) fn is_ci(&self, message: &Message) -> bool {
        self.has_ci && message.address == CI_ADDRESS
    }

    pub(crate) fn is_ours(&self, message: &Message) -> bool {
        self.is_isp(message) || self.is_osd(message) || self.is_edid(message) || self.is_ci(message)
    }
}
