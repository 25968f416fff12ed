//! From the registers to the output pins, dot for dot.

mod frame;
mod layout;
mod raster;
mod scene;

pub use frame::{Dot, Frame, Picture};
pub use raster::{Axis, FrameNumber, Raster};

use super::registers::{
    BLANK, DISPLAY, FBKGC, FBKGP, HORD, HSP, OSDEN, PINS, PWMCK, TRIC, VERTD, VSP,
};
use super::{Color, Font, IdleBlank, OpenPoints, State};
use crate::Level;
use crate::mtv003::Polarity;
use scene::{Layer, Scene};

pub(super) fn render(
    state: &State,
    open: OpenPoints,
    font: &Font,
    raster: &Raster,
    number: FrameNumber,
) -> Frame {
    let control = &state.values.control;
    let pins = OutputStage {
        display: control[DISPLAY],
        pins: control[PINS],
    };
    let scene = Scene::new(&state.values, font, open.color_edges, number);
    let lines_shown = match (pins.display & OSDEN != 0, state.fades) {
        (true, false) => scene.height(),
        (true, true) => number.faded(scene.height()),
        (false, true) => scene.height() - number.faded(scene.height()),
        (false, false) => 0,
    };
    let disabled = pins.display & OSDEN == 0 && lines_shown == 0;

    let h_lead = raster.horizontal.lead(pins.accepted_polarity(HSP));
    let v_lead = raster.vertical.lead(pins.accepted_polarity(VSP));
    let h_delay = usize::from(control[HORD]) * 6 + 49;
    let v_delay = usize::from(control[VERTD]) * 4 + 1;
    let layer_at = |x: usize, y: usize| {
        let x = (x + h_lead).checked_sub(h_delay)?;
        let y = (y + v_lead).checked_sub(v_delay)?;
        scene.at(x, y).filter(|_| y < lines_shown)
    };
    let (width, height) = (raster.horizontal.active, raster.vertical.active);
    let dots = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
    Frame {
        width,
        height,
        blanking_level: pins.blanking_level(),
        dots: if disabled {
            vec![pins.disabled(open.idle_blank); width * height]
        } else {
            dots.map(|(x, y)| pins.showing(layer_at(x, y))).collect()
        },
    }
}

/// Columns 17 and 18 of row 15.
struct OutputStage {
    display: u8,
    pins: u8,
}

impl OutputStage {
    fn accepted_polarity(&self, bit: u8) -> Polarity {
        match self.pins & bit {
            0 => Polarity::Negative,
            _ => Polarity::Positive,
        }
    }

    fn blanking_level(&self) -> Level {
        Level::from(self.pins & FBKGP != 0)
    }

    fn forced_fbkg(&self) -> Option<Level> {
        (self.display & BLANK != 0).then_some(Level::High)
    }

    fn half_tone(&self, level: Level) -> Option<Level> {
        (self.pins & PWMCK == 0).then_some(level)
    }

    fn disabled(&self, blank: IdleBlank) -> Dot {
        let driven = self.pins & TRIC != 0;
        let forced = (self.forced_fbkg()).filter(|_| driven || blank == IdleBlank::Drives);
        Dot {
            color: driven.then_some(Color::Black),
            fbkg: forced.or(driven.then_some(Level::Low)),
            half_tone: self.half_tone(Level::Low),
        }
    }

    fn showing(&self, layer: Option<Layer>) -> Dot {
        let blanks = self.blanking_level();
        let (color, fbkg, half_tone) = match layer {
            None => (Color::Black, !blanks, Level::Low),
            Some(Layer::Character(color)) => (color, blanks, Level::Low),
            Some(Layer::Window(color)) if self.display & FBKGC != 0 => {
                (color, !blanks, Level::High)
            }
            Some(Layer::Window(color)) => (color, blanks, Level::High),
        };
        Dot {
            color: Some(color),
            fbkg: self.forced_fbkg().or(Some(fbkg)),
            half_tone: self.half_tone(half_tone),
        }
    }
}
