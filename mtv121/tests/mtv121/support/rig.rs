//! Any of the four buffered drivers on a chip model, behind one interface.

use chip_models::i2c::{I2cController, I2cFault, Quirk};
use chip_models::mtv121::{self as model, Mtv121Model, OpenPoints, Registers};
use chip_models::spi::SpiController;
use chip_models::{BusStats, Sim, ViolationKind, cancel_after};
use embedded_hal::i2c::ErrorKind;
use mtv121::{
    Budget, Buffered, Cell, CharMap, Config, ControlPlane, Error, Geometry, Interface,
    InterfaceAsync, MessageLimit, Mtv121, Mtv121Async, Position, Progress, PwmChannel, Row,
    RowSize, Screen, Style, Window, WindowId,
};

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

    /// Both buses and both drivers, under every reading of the datasheet.
    pub(crate) fn all() -> Vec<Self> {
        let mut all = Vec::new();
        for open in OpenPoints::all() {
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

    fn plane(self) -> ControlPlane {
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

#[derive(Clone, Copy, Debug)]
pub(crate) enum Call {
    Init,
    Show,
    ShowWithin(usize),
    Repaint,
    Invalidate,
    WriteCell(Position, Cell),
    WriteText(Position, &'static str, Style),
    SetRowSize(Row, RowSize),
    SetWindow(WindowId, Option<Window>),
    SetConfig(Config),
    SetGeometry(Geometry),
    SetVisible(bool),
    SetBlanking(bool),
    SetPwm(PwmChannel, u8),
    ClearRam,
    ClearWindows,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Done,
    Pending,
    Failed,
    Cancelled,
}

trait Driver {
    /// An async call is dropped after `polls` polls.
    fn call(&mut self, call: Call, screen: &Screen<'_>, polls: usize) -> Outcome;
}

macro_rules! dispatch {
    ($osd:ident, $call:ident, $screen:ident $(, $await:tt)?) => {
        match $call {
            Call::ShowWithin(bytes) => $osd.show_within($screen, Budget::new(bytes).unwrap())$(.$await)?,
            Call::Invalidate => {
                $osd.invalidate();
                Ok(Progress::Done)
            }
            Call::Init => done($osd.init()$(.$await)?),
            Call::Show => done($osd.show($screen)$(.$await)?),
            Call::Repaint => done($osd.repaint($screen)$(.$await)?),
            Call::WriteCell(at, cell) => done($osd.write_cell(at, cell)$(.$await)?),
            Call::WriteText(at, text, style) => done($osd.write_text(at, text, style, &CharMap::ASCII)$(.$await)?),
            Call::SetRowSize(row, size) => done($osd.set_row_size(row, size)$(.$await)?),
            Call::SetWindow(id, window) => done($osd.set_window(id, window)$(.$await)?),
            Call::SetConfig(config) => done($osd.set_config(config)$(.$await)?),
            Call::SetGeometry(geometry) => done($osd.set_geometry(geometry)$(.$await)?),
            Call::SetVisible(visible) => done($osd.set_visible(visible)$(.$await)?),
            Call::SetBlanking(blank) => done($osd.set_blanking(blank)$(.$await)?),
            Call::SetPwm(channel, duty) => done($osd.set_pwm(channel, duty)$(.$await)?),
            Call::ClearRam => done($osd.clear_ram()$(.$await)?),
            Call::ClearWindows => done($osd.clear_windows()$(.$await)?),
        }
    };
}

fn done<E>(result: Result<(), E>) -> Result<Progress, E> {
    result.map(|()| Progress::Done)
}

fn outcome<E: std::fmt::Debug>(result: Result<Progress, Error<E>>) -> Outcome {
    match result {
        Ok(Progress::Done) => Outcome::Done,
        Ok(Progress::Pending) => Outcome::Pending,
        Err(Error::Bus(_)) => Outcome::Failed,
        Err(other) => panic!("{other}"),
    }
}

impl<I: Interface> Driver for Mtv121<I, Buffered> {
    fn call(&mut self, call: Call, screen: &Screen<'_>, _polls: usize) -> Outcome {
        outcome(dispatch!(self, call, screen))
    }
}

impl<I: InterfaceAsync> Driver for Mtv121Async<I, Buffered> {
    fn call(&mut self, call: Call, screen: &Screen<'_>, polls: usize) -> Outcome {
        cancel_after(polls, async { dispatch!(self, call, screen, await) })
            .map_or(Outcome::Cancelled, outcome)
    }
}

enum Host {
    Spi(SpiController),
    I2c(I2cController),
}

/// Dropping it fails the test if the model has recorded a violation.
pub(crate) struct Rig {
    pub(crate) chip: Mtv121Model,
    sim: Sim,
    host: Host,
    driver: Box<dyn Driver>,
}

impl Rig {
    /// A chip that has just been powered, and a driver that has sent nothing.
    pub(crate) fn new(setup: Setup) -> Self {
        let sim = Sim::new();
        let limit = setup.limit.map_or(MessageLimit::NONE, |bytes| {
            MessageLimit::new(bytes).unwrap()
        });
        macro_rules! driver {
            ($new:ident, $bus:ident) => {
                if setup.asynchronous {
                    Box::new(
                        Mtv121Async::$new($bus.clone())
                            .with_message_limit(limit)
                            .with_control_plane(setup.plane())
                            .buffered(),
                    )
                } else {
                    Box::new(
                        Mtv121::$new($bus.clone())
                            .with_message_limit(limit)
                            .with_control_plane(setup.plane())
                            .buffered(),
                    )
                }
            };
        }
        let (chip, driver, host): (_, Box<dyn Driver>, _) = match setup.bus {
            Bus::Spi => {
                let (chip, spi) = Mtv121Model::spi_pair(&sim);
                (chip, driver!(new_spi, spi), Host::Spi(spi))
            }
            Bus::I2c => {
                let (chip, i2c) = Mtv121Model::i2c_pair(&sim);
                let i2c = i2c
                    .with_quirk(Quirk::NoEmptyMessages)
                    .with_quirk(Quirk::MessageLimit(limit.get()));
                (chip, driver!(new_i2c, i2c), Host::I2c(i2c))
            }
        };
        Self {
            chip: chip.with_open_points(setup.open),
            sim,
            host,
            driver,
        }
    }

    /// A rig whose chip holds `screen`.
    pub(crate) fn showing(setup: Setup, screen: &Screen<'_>) -> Self {
        let mut rig = Self::new(setup);
        rig.must(Call::Show, screen);
        rig
    }

    /// Makes a call, and returns its traffic too.
    pub(crate) fn call(&mut self, call: Call, screen: &Screen<'_>) -> (Outcome, BusStats) {
        let before = self.stats();
        let outcome = self.driver.call(call, screen, usize::MAX);
        (outcome, self.stats() - before)
    }

    /// Makes a call that must finish.
    #[track_caller]
    pub(crate) fn must(&mut self, call: Call, screen: &Screen<'_>) -> BusStats {
        let (outcome, traffic) = self.call(call, screen);
        assert_eq!(outcome, Outcome::Done, "{call:?}");
        traffic
    }

    /// Makes a call and, if it is async, drops it after so many polls.
    pub(crate) fn call_cancelled(
        &mut self,
        call: Call,
        screen: &Screen<'_>,
        polls: usize,
    ) -> Outcome {
        self.driver.call(call, screen, polls)
    }

    /// Makes a call in which, if it gets that far, a transfer fails after some bytes.
    pub(crate) fn call_with_fault(
        &mut self,
        call: Call,
        screen: &Screen<'_>,
        transfer: usize,
        after_bytes: usize,
    ) -> Outcome {
        self.sim.assert_no_violations();
        match &self.host {
            Host::Spi(spi) => spi.abort(transfer, after_bytes),
            Host::I2c(i2c) => i2c.inject(
                transfer,
                I2cFault::Abort {
                    after_bytes,
                    kind: ErrorKind::Other,
                },
            ),
        }
        let (outcome, _) = self.call(call, screen);
        match &self.host {
            Host::Spi(spi) => spi.clear_faults(),
            Host::I2c(i2c) => i2c.reconnect(),
        }
        // The fault itself may end a transfer in mid-packet.
        for violation in self.sim.take_violations() {
            assert_eq!(
                (outcome, violation.kind),
                (Outcome::Failed, ViolationKind::MalformedTransfer),
                "{violation:?}"
            );
        }
        outcome
    }

    fn stats(&self) -> BusStats {
        match &self.host {
            Host::Spi(spi) => spi.stats(),
            Host::I2c(i2c) => i2c.stats(),
        }
    }
}
