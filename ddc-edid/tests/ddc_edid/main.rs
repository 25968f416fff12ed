//! The crate against mocks, the chip models, real data and outside tools.
#![allow(
    clippy::duplicate_mod,
    reason = "the host's tests run once for each flavour"
)]

#[macro_use]
#[path = "../../../chip-models/tests/support/sampling.rs"]
mod sampling;

mod builder;
mod capabilities;
mod captures;
mod ci_responder;
mod constructors;
mod corpus;
mod ddc1_decoder;
mod edid_responder;
mod editor;
mod messages;
mod old_names;
#[allow(deprecated, reason = "it calls `doubt`")]
mod reply_checks;
mod responder_events;
mod settings;
mod sigrok;
mod support;
mod view;
mod warnings;

#[path = "host"]
mod blocking {
    use std::convert::identity as run;

    use ddc_edid::bitbang::BitBang;
    use ddc_edid::ddc1::Ddc1;
    use ddc_edid::{Ddc, EnhancedDdc};
    use embedded_hal::i2c::I2c;

    mod adapters;
    mod bitbang;
    mod commands;
    mod ddc1;
    mod hostile;
    mod memory;
    mod open_points;
    #[allow(deprecated, reason = "it calls `doubt`")]
    mod quirks;
    mod read;
    mod wire;
    mod write;
}

#[path = "host"]
mod asynchronous {
    use chip_models::block_on as run;
    use ddc_edid::bitbang::BitBangAsync as BitBang;
    use ddc_edid::ddc1::Ddc1Async as Ddc1;
    use ddc_edid::{DdcAsync as Ddc, EnhancedDdcAsync as EnhancedDdc};
    use embedded_hal_async::i2c::I2c;

    mod adapters;
    mod bitbang;
    mod cancel;
    mod commands;
    mod ddc1;
    mod hostile;
    mod memory;
    mod open_points;
    #[allow(deprecated, reason = "it calls `doubt`")]
    mod quirks;
    mod read;
    mod wire;
    mod write;
}
