//! The fifth stage: the host's side is replayed to the models, and their answers are compared with the
//! real chips'. Each model starts with what the capture shows its chip to have held.

mod candidates;
mod i2c;
mod pins;
mod sync;

use bus_capture::{Bus, Event, Timing, Transfer};
use chip_models::mtv121::ControlPlane;
use chip_models::{Violation, ViolationKind};
use serde::{Serialize, Serializer};

use crate::error::Error;
use crate::messages::devices::Planes;
use crate::recovered::BusContents;
use crate::recovered::screen::open_points;
use crate::transfers::Transfers;
use i2c::I2cTrial;
use pins::Pins;
use sync::SyncTrial;

/// How the models' answers compare with the real chips'.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Trial {
    /// How many transfers' answers were compared.
    pub compared: u64,
    /// Where a real chip answered as no reading of its datasheet does: the first 20 for each chip.
    pub differences: Vec<Difference>,
    /// The datasheets' rules that the real host broke by more than a sample.
    #[serde(serialize_with = "in_words")]
    pub violations: Vec<Violation>,
    /// The open points for which only one reading fits.
    pub settled: Vec<Settled>,
}

fn in_words<S: Serializer>(violations: &[Violation], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(violations.iter().map(ToString::to_string))
}

/// An answer of a real chip that its model does not give.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// When it was first seen.
    pub seconds: f64,
    /// The model.
    pub chip: &'static str,
    /// What each answered.
    pub text: String,
    /// How often it was seen.
    pub count: u64,
}

/// An open point of a datasheet that the capture settles.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Settled {
    /// The model.
    pub chip: &'static str,
    /// The field of its `OpenPoints`.
    pub point: &'static str,
    /// The reading, as that field's value.
    pub reading: String,
}

impl Trial {
    fn settle(
        &mut self,
        chip: &'static str,
        point: &'static str,
        reading: Option<impl std::fmt::Debug>,
    ) {
        self.settled.extend(reading.map(|it| Settled {
            chip,
            point,
            reading: format!("{it:?}"),
        }));
    }

    /// Adds the open points that show in the traffic itself, with no model.
    fn settle_from(&mut self, contents: &BusContents<'_>) {
        self.settle("MTV003", "sample_edge", contents.sync.sample_edge());
        self.settle("MTV003", "drive_edge", contents.sync.drive_edge());
        let echo_bits = contents.flash.as_ref().and_then(|it| it.echo_bits());
        self.settle("MTV312M", "echo_bits", echo_bits);
        // The MTV121 cannot be read, so these assume that the monitor's own menu worked.
        if let Some(osd) = contents.devices.osd {
            let open = open_points(osd.usage);
            let is_one = |planes: Planes| {
                (planes.used_for_values()).is_some_and(|used| used != ControlPlane::Both)
            };
            let control = is_one(osd.usage.control).then_some(open.control_plane);
            self.settle("MTV121", "control_plane", control);
            let rows = is_one(osd.usage.row_sizes).then_some(open.row_control_plane);
            self.settle("MTV121", "row_control_plane", rows);
        }
    }
}

/// The models of one bus.
struct BusTrial<'a> {
    pins: Option<Pins>,
    i2c: I2cTrial<'a>,
    sync: Option<SyncTrial>,
}

pub(crate) fn run(transfers: &mut Transfers, contents: &[BusContents<'_>]) -> Result<Trial, Error> {
    let (tolerance, timing) = (transfers.capture.resolution(), transfers.capture.timing());
    // When a chip is busy depends on the time, so its answers cannot be checked without that.
    if !matches!(timing, Timing::OfEdges | Timing::OfBytes) {
        let mut trial = Trial::default();
        contents.iter().for_each(|it| trial.settle_from(it));
        return Ok(trial);
    }
    let mut buses = Vec::from_iter(
        transfers
            .buses
            .iter()
            .zip(contents)
            .map(|(&bus, contents)| {
                let i2c = I2cTrial::new(contents, tolerance);
                let sync = matches!(bus, Bus::ThreeWire(_)).then(|| SyncTrial::new(contents));
                let pins = match timing {
                    Timing::OfEdges => Pins::new(bus, contents, &i2c, tolerance),
                    _ => None,
                };
                BusTrial { pins, i2c, sync }
            }),
    );
    let outcome = transfers.for_each_event(|event| match event {
        Event::Change(change) => {
            let pins = buses.iter_mut().flat_map(|it| &mut it.pins);
            pins.for_each(|pins| pins.follow(change));
        }
        Event::Transfer(nth, Transfer::I2c(message)) => {
            let BusTrial { pins, i2c, .. } = &mut buses[nth];
            i2c.replay(&message);
            (pins.iter_mut()).for_each(|pins| match contents[nth].devices.is_ours(&message) {
                true => pins.keep_violations(),
                false => pins.drop_violations(),
            });
        }
        Event::Transfer(nth, Transfer::ThreeWire(access)) => {
            (buses[nth].sync.iter_mut()).for_each(|sync| sync.replay(access));
        }
        _ => {}
    });
    // A model panics if it is dropped with violations, so they are taken even after an error.
    let mut trial = Trial::default();
    for (BusTrial { pins, i2c, sync }, contents) in buses.into_iter().zip(contents) {
        (trial.violations).extend(pins.into_iter().flat_map(Pins::finish));
        i2c.finish(&mut trial);
        sync.into_iter().for_each(|sync| sync.finish(&mut trial));
        trial.settle_from(contents);
    }
    if timing == Timing::OfBytes {
        (trial.violations).retain(|it| {
            !matches!(
                it.kind,
                ViolationKind::TooShort { .. } | ViolationKind::AccessWhileBusy
            )
        });
    }
    outcome.map(|_| trial)
}
