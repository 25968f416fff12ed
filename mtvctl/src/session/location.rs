//! Where a chip was reached, in a form that a later run can store and name.

use std::path::PathBuf;

use mtv_files::printable;
use serde::{Deserialize, Serialize};

use crate::ui::quoted;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, derive_more::Display)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Location {
    /// The device file of an I²C bus, with its links followed.
    #[display("{}", printable::path(_0))]
    Bus(PathBuf),
    /// The models, and the absolute path of the folder that keeps their state.
    #[display("the simulator")]
    Simulator(Option<PathBuf>),
}

impl Location {
    /// The flag that reaches `location`, after a space.
    pub(crate) fn flag_or_placeholder(location: Option<&Self>) -> String {
        match location {
            Some(Self::Bus(path)) => format!(" --bus {}", quoted(path)),
            Some(Self::Simulator(Some(folder))) => format!(" --sim={}", quoted(folder)),
            Some(Self::Simulator(None)) => " --sim".to_owned(),
            None => " --bus BUS".to_owned(),
        }
    }
}
