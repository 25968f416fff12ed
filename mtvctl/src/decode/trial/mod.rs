//! The models on trial: the host's side is replayed to them, and their answers are compared with the
//! real chips'. Each model starts with what the capture shows its chip to have held.

mod i2c;
mod jury;
mod pins;
mod sync;

use anyhow::Result;
use bus_capture::{Bus, Capture, Event, Transfer};
use chip_models::Violation;
use serde::{Serialize, Serializer};

use super::listener::Listener;
use i2c::I2cTrial;
use pins::Pins;
use sync::SyncTrial;

/// How the models fared.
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
}

pub(super) fn run(capture: &mut Capture, buses: &[Bus], listeners: &[Listener]) -> Result<Trial> {
    let tolerance = capture.resolution();
    let mut benches = Vec::from_iter(buses.iter().zip(listeners).map(|(&bus, heard)| {
        let i2c = I2cTrial::new(heard, tolerance);
        let sync = matches!(bus, Bus::ThreeWire(_)).then(|| SyncTrial::new(heard));
        (Pins::new(bus, heard, &i2c, tolerance), i2c, sync)
    }));
    let outcome = capture.decode(buses, |event| match event {
        Event::Change(change) => benches
            .iter_mut()
            .flat_map(|it| &mut it.0)
            .for_each(|pins| pins.follow(change)),
        Event::Transfer(nth, Transfer::I2c(message)) => benches[nth].1.replay(&message),
        Event::Transfer(nth, Transfer::ThreeWire(access)) => benches[nth]
            .2
            .iter_mut()
            .for_each(|sync| sync.replay(access)),
        _ => {}
    });
    let mut trial = Trial::default();
    for ((pins, i2c, sync), heard) in benches.into_iter().zip(listeners) {
        trial
            .violations
            .extend(pins.into_iter().flat_map(Pins::finish));
        i2c.finish(&mut trial);
        sync.into_iter().for_each(|sync| sync.finish(&mut trial));
        trial.settle("MTV003", "sample_edge", heard.sync.sample_edge());
        trial.settle("MTV003", "drive_edge", heard.sync.drive_edge());
        trial.settle(
            "MTV312M",
            "echo_bits",
            heard.isp.as_ref().and_then(|isp| isp.echo_bits()),
        );
        // The chip cannot be read, so these say what works, if the monitor's menu did.
        if let Some(osd) = &heard.osd {
            let open = super::osd::open_points(osd.usage);
            let is_one = |used| {
                matches!(
                    used,
                    Some(
                        chip_models::mtv121::ControlPlane::Address
                            | chip_models::mtv121::ControlPlane::Attribute
                    )
                )
            };
            trial.settle(
                "MTV121",
                "control_plane",
                is_one(osd.usage.control.used_for_values()).then_some(open.control_plane),
            );
            trial.settle(
                "MTV121",
                "row_control_plane",
                is_one(osd.usage.row_sizes.used_for_values()).then_some(open.row_control_plane),
            );
        }
    }
    outcome?;
    Ok(trial)
}
