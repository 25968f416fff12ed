//! The driver's calls as values, so that one test can make them blocking or async.

use chip_models::cancel_after;
use mtv121::{
    Budget, Buffered, Cell, CharMap, Config, Error, Geometry, Interface, InterfaceAsync, Mtv121,
    Mtv121Async, Position, Progress, PwmChannel, Row, RowSize, Screen, Style, Window, WindowId,
};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Call {
    Init,
    Show,
    ShowWithin(usize),
    Repaint,
    Invalidate,
    Refresh,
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

pub(super) trait Driver {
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
            Call::Refresh => {
                $osd.refresh();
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
