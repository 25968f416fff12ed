//! A capture's search for its buses, and the reasons that it gives when it finds none.

use super::choice::{NamedWires, choose};
use super::{Candidate, candidates};
use crate::glitch::Filter;
use crate::signal::MOST_CHANNELS;
use crate::{Bus, Capture, Channel, Error, Role, Wires};

/// Search this many changes first, and the rest only if an active channel is still in no bus.
const FIRST_PASS: u64 = 100_000;

/// Every set of wires that was tried, kept so that another choice needs no new search.
#[derive(Debug, Default)]
pub(crate) struct Candidates {
    all: Vec<Candidate>,
    changes_searched: Option<u64>,
}

impl Capture {
    /// Detects the buses from the signals. Channels that `wires` names keep those roles.
    ///
    /// # Errors
    /// [`Error::Wires`], [`Error::Ambiguous`], [`Error::SampledTooSlowly`] or [`Error::NoBus`].
    pub fn find_buses(&mut self, wires: &Wires) -> Result<Vec<Bus>, Error> {
        self.find_buses_where(wires, |_| true)
    }

    /// The same, among the buses that `is_allowed` accepts. Once a bus's bytes have shown that it is not
    /// the chip that it looked like, this finds what else its wires may be.
    ///
    /// # Errors
    /// As for [`find_buses`](Self::find_buses).
    pub fn find_buses_where(
        &mut self,
        wires: &Wires,
        is_allowed: impl Fn(Bus) -> bool,
    ) -> Result<Vec<Bus>, Error> {
        let known = wires
            .0
            .iter()
            .map(|(role, name)| Ok((*role, self.channel(name)?)));
        let known = NamedWires(known.collect::<Result<_, Error>>()?);
        let buses = match &self.header.buses[..] {
            [] => self.search(&known, &is_allowed)?,
            of_table => of_table.to_vec(),
        };
        let is_placed = |wire: &&_| buses.iter().any(|bus| bus.wires().contains(wire));
        match known.0.iter().find(|wire| !is_placed(wire)) {
            Some(&(role, channel)) => Err(Error::Wires(format!(
                "no bus has {} as its {role}; that channel moves {} times",
                self.name(channel),
                self.edges(channel)
            ))),
            None if buses.is_empty() => Err(Error::NoBus(
                self.moving().map(|it| self.name(it).to_owned()).collect(),
            )),
            None => Ok(buses),
        }
    }

    /// Whether `wires` gives `role` to `channel`.
    #[must_use]
    pub fn is_named(&self, wires: &Wires, (role, channel): (Role, Channel)) -> bool {
        (wires.0.iter()).any(|wire| wire.0 == role && self.channel(&wire.1).ok() == Some(channel))
    }

    /// Whether the file's own name for `channel` holds that of `role`, as `SPI_MOSI` does.
    #[must_use]
    pub fn has_its_roles_name(&self, (role, channel): (Role, Channel)) -> bool {
        self.name(channel)
            .to_lowercase()
            .contains(&role.to_string())
    }

    fn moving(&self) -> impl Iterator<Item = Channel> {
        self.channels().filter(|&it| self.edges(it) > 0)
    }

    fn search(
        &mut self,
        known: &NamedWires,
        is_allowed: &dyn Fn(Bus) -> bool,
    ) -> Result<Vec<Bus>, Error> {
        let mut chosen = self.choose(known, is_allowed, FIRST_PASS);
        let is_used = |channel: Channel| {
            let mut buses = chosen.iter().flatten();
            buses.any(|it| it.bus.mask() & channel.bit() != 0)
        };
        if !self.moving().all(is_used) && !matches!(chosen, Err(Error::Io(_))) {
            chosen = self.choose(known, is_allowed, u64::MAX);
        }
        // Such a bus's bytes are wrong, but it must not keep the user from the others.
        let (spoilt, kept): (Vec<_>, Vec<_>) = chosen?.into_iter().partition(|it| {
            10 * it.faulty > it.valid
                && it.faulty > 1
                && self.needs_faster_sampling(it.bus.clock())
                && known.count_in(it.bus) == 0
        });
        let is_suspect =
            |&it: &Channel| spoilt.is_empty() || spoilt.iter().any(|bad| bad.bus.clock() == it);
        let suspects = self.moving().filter(is_suspect);
        let slow = suspects.filter(|&it| self.needs_faster_sampling(it));
        match slow.max_by_key(|&it| self.edges(it)) {
            Some(channel) if kept.is_empty() => Err(Error::SampledTooSlowly {
                channel: self.name(channel).to_owned(),
                hz: self.known_or_estimated_hz(),
            }),
            _ => Ok(kept.iter().map(|it| it.bus).collect()),
        }
    }

    fn choose(
        &mut self,
        known: &NamedWires,
        is_allowed: &dyn Fn(Bus) -> bool,
        most_changes: u64,
    ) -> Result<Vec<Candidate>, Error> {
        let most_changes = most_changes.min(self.spool.count);
        if self.candidates.changes_searched < Some(most_changes) {
            self.candidates = self.try_every_clock(most_changes)?;
        }
        let allowed = self.candidates.all.iter().filter(|it| is_allowed(it.bus));
        choose(allowed.copied().collect(), known, &self.statistics).map_err(|[first, second]| {
            Error::Ambiguous(self.describe(first), self.describe(second))
        })
    }

    fn try_every_clock(&mut self, most_changes: u64) -> Result<Candidates, Error> {
        let wanted = self.moving().fold(0, |mask, it| mask | it.bit());
        let mut all = Vec::new();
        for clock in Channel::all_in(wanted).filter(|&it| self.statistics.of(it).phase.is_some()) {
            let filter = Filter {
                wanted,
                widths: [self.glitch(clock); MOST_CHANNELS],
                most_changes,
            };
            all.extend(candidates(&mut self.spool, clock, filter)?);
        }
        for candidate in all.iter_mut().filter(|it| it.valid > 0) {
            let fits = |&wire: &_| self.has_its_roles_name(wire);
            candidate.fitting_names = candidate.bus.wires().into_iter().filter(fits).count();
        }
        Ok(Candidates {
            all,
            changes_searched: Some(most_changes),
        })
    }

    fn channel(&self, name: &str) -> Result<Channel, Error> {
        let named = self
            .channels()
            .find(|&it| self.name(it).eq_ignore_ascii_case(name));
        let number: Option<usize> = name.trim_start_matches(['D', 'd']).parse().ok();
        let has_number = |&it: &Channel| {
            self.name(it)
                .trim_start_matches(|c: char| !c.is_ascii_digit())
                .parse()
                .ok()
                == number
        };
        let has_numbers = self
            .header
            .names
            .iter()
            .all(|it| it.ends_with(|c: char| c.is_ascii_digit()));
        let numbered = match has_numbers {
            true => self.channels().find(has_number),
            false => number.and_then(|nth| self.channels().nth(nth)),
        };
        let found = named.or(number.and(numbered)).ok_or_else(|| {
            Error::Wires(format!(
                "there is no channel {name}; it has {}",
                self.header.names.join(", ")
            ))
        })?;
        match self.edges(found) {
            0 => Err(Error::Wires(format!("{name} never moves"))),
            _ => Ok(found),
        }
    }
}
