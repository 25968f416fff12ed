//! The result of counting both syncs.

use crate::{HRate, Status, VRate, VideoMode, rate::count_at};

/// What came of one count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Reading<T> {
    /// The rate.
    Valid(T),
    /// The chip sees no such sync.
    Absent,
    /// There is sync, but the counter cannot hold its rate: the count wrapped, never finished, or
    /// was all zeros or all ones. Sync that drops out during the count can give this once.
    OutOfRange,
    /// The count was collected too late to prove that it did not wrap. Measure again.
    Inconclusive,
}

impl<T> Reading<T> {
    /// The rate, if there is one.
    pub fn valid(self) -> Option<T> {
        match self {
            Self::Valid(rate) => Some(rate),
            _ => None,
        }
    }
}

/// Both rates, and the status as they were collected.
///
/// A count that spans a change of mode mixes the two modes, so act on a new result only once a
/// second one agrees with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Measurement {
    /// Presence, polarities and DPMS state.
    pub status: Status,
    /// The line rate.
    pub h: Reading<HRate>,
    /// The frame rate.
    pub v: Reading<VRate>,
}

impl Measurement {
    /// One with exactly these fields.
    pub const fn new(status: Status, h: Reading<HRate>, v: Reading<VRate>) -> Self {
        Self { status, h, v }
    }

    /// What the driver reports for a steady signal, for testing your own code with no chip.
    ///
    /// Each rate is rounded to a whole count. It is [`Reading::Absent`] if `status` has no such
    /// sync, and [`Reading::OutOfRange`] if the counter cannot hold it.
    ///
    /// ```
    /// use mtv003::{Measurement, Polarity::Negative, Status};
    ///
    /// const XGA: Measurement =
    ///     Measurement::from_rates(Status::separate(Negative, Negative), 48_363, 60_004);
    /// assert_eq!(XGA.mode().unwrap().to_string(), "1024x768@60");
    /// ```
    pub const fn from_rates(status: Status, h_hz: u32, v_millihertz: u32) -> Self {
        let h = match status.h_present() {
            true => HRate::reading(count_at(h_hz, HRate::PRODUCT)),
            false => Reading::Absent,
        };
        let v = match status.has_frames() {
            true => VRate::reading(count_at(v_millihertz, VRate::PRODUCT)),
            false => Reading::Absent,
        };
        Self { status, h, v }
    }

    /// What the driver reports for a standard mode with separate sync.
    pub const fn from_mode(mode: VideoMode) -> Self {
        let status = Status::separate(mode.h_polarity(), mode.v_polarity());
        Self::from_rates(status, mode.h_hz(), mode.v_millihertz())
    }

    /// The first of [`modes`](Self::modes): the oldest standard mode that fits.
    pub fn mode(self) -> Option<VideoMode> {
        self.modes().next()
    }

    /// Every standard mode that has these rates and polarities, in the order of
    /// [`VideoMode::all`].
    ///
    /// Sync says nothing of the pixels in a line, so there may be several: 1400x1050 and
    /// 1680x1050 look alike, for example. Composite sync has no separate polarities, so there the
    /// rates alone decide.
    pub fn modes(self) -> impl Iterator<Item = VideoMode> + Clone {
        VideoMode::all()
            .iter()
            .copied()
            .filter(move |mode| self.fits(mode))
    }

    fn fits(self, mode: &VideoMode) -> bool {
        let (Reading::Valid(h), Reading::Valid(v)) = (self.h, self.v) else {
            return false;
        };
        let polarities = (self.status.h_polarity(), self.status.v_polarity());
        (self.status.is_composite() || polarities == (mode.h_polarity(), mode.v_polarity()))
            && mode.has_rates(h, v)
    }
}
