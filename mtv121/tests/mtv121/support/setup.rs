//! The bus, driver and reading of the datasheet that a test runs under.

use chip_models::mtv121::{self as model, OpenPoints, Registers};
use mtv121::ControlPlane;

use super::minimum::{ATTRIBUTES, Problem};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bus {
    Spi,
    I2c,
}

impl Bus {
    pub(crate) const BOTH: [Self; 2] = [Self::Spi, Self::I2c];

    pub(crate) fn overhead(self) -> usize {
        usize::from(self == Self::I2c)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Setup {
    pub(crate) bus: Bus,
    pub(crate) asynchronous: bool,
    pub(crate) open: OpenPoints,
    /// The driver is told which plane holds row 15, if only one does.
    pub(crate) knows_plane: bool,
    pub(crate) limit: Option<usize>,
}

impl Setup {
    pub(crate) fn on(bus: Bus) -> Self {
        Self {
            bus,
            asynchronous: false,
            open: OpenPoints::default(),
            knows_plane: false,
            limit: None,
        }
    }

    /// Both buses and both drivers, under every reading of the datasheet that bears on the registers.
    pub(crate) fn all() -> Vec<Self> {
        let mut all = Vec::new();
        let usual = OpenPoints::default();
        let usual_picture = (usual.color_edges, usual.idle_blank);
        for open in OpenPoints::all().filter(|o| (o.color_edges, o.idle_blank) == usual_picture) {
            for bus in Bus::BOTH {
                all.extend([false, true].map(|asynchronous| Self {
                    asynchronous,
                    open,
                    ..Self::on(bus)
                }));
            }
        }
        all
    }

    pub(super) fn plane(self) -> ControlPlane {
        match self.open.control_plane {
            model::ControlPlane::Address if self.knows_plane => ControlPlane::Address,
            model::ControlPlane::Attribute if self.knows_plane => ControlPlane::Attribute,
            _ => ControlPlane::Both,
        }
    }

    /// What it takes to get the chip from `before` to `after`.
    pub(crate) fn problem(self, before: &Registers, after: &Registers) -> Problem {
        let planes: &[_] = match self.plane() {
            ControlPlane::Both => &[0, ATTRIBUTES],
            ControlPlane::Address => &[0],
            ControlPlane::Attribute => &[ATTRIBUTES],
        };
        Problem::between(before, after, planes, self.bus.overhead())
    }
}
