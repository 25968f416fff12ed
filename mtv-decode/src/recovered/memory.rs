//! The bytes of a flash, before and after the host changed them, and how sure each is.

use std::collections::BTreeMap;

use isp_client::ERASED;

use crate::messages::isp::Doubt;

/// Reading this many bytes and no bit set shows a protected chip, not a run of zeros.
const PROTECTED_AFTER: usize = 64;

/// The values that one byte was seen to have, each with its weight. The earliest is first.
#[derive(Clone, Copy, Default)]
struct Votes([(u8, u8); 3]);

impl Votes {
    const SURE: u8 = 2;

    fn add(&mut self, value: u8, doubt: Option<Doubt>) {
        let same = self.0.iter().position(|it| it.0 == value && it.1 > 0);
        let weakest = (0..self.0.len())
            .min_by_key(|&nth| self.0[nth].1)
            .unwrap_or(0);
        let earlier = same.map_or(0, |nth| self.0[nth].1);
        let weight = if doubt.is_some() { 1 } else { Self::SURE };
        self.0[same.unwrap_or(weakest)] = (value, earlier.saturating_add(weight));
    }

    /// The value with the most weight. `preferred` wins a tie.
    fn winner(self, preferred: Option<u8>) -> Option<(u8, Option<Doubt>)> {
        let mut ranked = self.0;
        ranked.sort_by_key(|it| (u8::MAX - it.1, Some(it.0) != preferred));
        let [(value, most), (_, next), _] = ranked;
        let doubt = match (most, next) {
            (0, _) => return None,
            _ if most == next => Some(Doubt::Disagreement),
            (..Self::SURE, _) => Some(Doubt::LostClocks),
            (_, Self::SURE..) => Some(Doubt::Outvoted),
            _ => None,
        };
        Some((value, doubt))
    }

    fn value(self) -> Option<u8> {
        self.winner(None).map(|it| it.0)
    }
}

#[derive(Clone, Copy, Default)]
struct Cell {
    /// The reads before anything changed it, and those since the last change.
    before: Votes,
    after: Votes,
    is_erased: bool,
    programmed: Option<(u8, Option<Doubt>)>,
}

impl Cell {
    const fn is_changed(self) -> bool {
        self.is_erased || self.programmed.is_some()
    }

    fn latest(mut self) -> (Option<u8>, Option<Doubt>) {
        let programmed = self.programmed.map(|it| it.0);
        match (self.programmed, self.after.value()) {
            (Some((value, doubt)), None) => return (Some(value), doubt),
            (_, Some(0)) if programmed != Some(0) => return (programmed, Some(Doubt::ReadsAsZero)),
            (Some((value, doubt)), _) => self.after.add(value, doubt),
            (None, _) => {}
        }
        let (value, doubt) = self.after.winner(programmed).unzip();
        (value, doubt.flatten())
    }
}

/// The bytes of a file, where they are known, and the places of those that may be wrong.
#[derive(Default)]
pub(crate) struct Image {
    pub(crate) bytes: Vec<Option<u8>>,
    pub(crate) doubts: BTreeMap<Doubt, Vec<usize>>,
}

impl FromIterator<(Option<u8>, Option<Doubt>)> for Image {
    fn from_iter<T: IntoIterator<Item = (Option<u8>, Option<Doubt>)>>(cells: T) -> Self {
        let mut image = Self::default();
        for (place, (byte, doubt)) in cells.into_iter().enumerate() {
            image.bytes.push(byte);
            doubt
                .into_iter()
                .for_each(|it| image.doubts.entry(it).or_default().push(place));
        }
        image
    }
}

/// A flash, as far as the capture shows it.
pub(crate) struct Memory(Vec<Cell>);

impl Memory {
    pub(super) fn new(size: usize) -> Self {
        Self(vec![Cell::default(); size])
    }

    pub(super) fn was_read(&mut self, bytes: &[(usize, u8)], doubt: Option<Doubt>) {
        for &(place, byte) in bytes {
            let cell = &mut self.0[place];
            match cell.is_changed() {
                true => cell.after.add(byte, doubt),
                false => cell.before.add(byte, doubt),
            }
        }
    }

    pub(super) fn was_erased(&mut self, places: &[usize]) {
        for &place in places {
            let cell = &mut self.0[place];
            (cell.is_erased, cell.programmed, cell.after) = (true, None, Votes::default());
        }
    }

    /// Programming only clears bits, so 0xFF says nothing of a byte that was not erased.
    pub(super) fn was_programmed(&mut self, bytes: &[(usize, u8)], doubt: Option<Doubt>) {
        let is_twice = bytes.iter().any(|&(place, byte)| {
            let earlier = self.0[place].programmed.map_or(ERASED, |it| it.0);
            ![byte, earlier].contains(&ERASED) && earlier != byte
        });
        for &(place, byte) in bytes {
            let cell = &mut self.0[place];
            let has_room =
                cell.is_erased || cell.before.value().is_some_and(|old| old & byte == byte);
            cell.programmed = match cell.programmed {
                // It is likelier that a page's command was lost than that the host meant this.
                Some((first, _)) if is_twice => Some((first, Some(Doubt::ProgrammedTwice))),
                None if is_twice => Some((byte, Some(Doubt::ProgrammedTwice))),
                _ if byte == ERASED && (cell.programmed.is_some() || !cell.is_erased) => continue,
                _ => Some((byte, doubt.or((!has_room).then_some(Doubt::NotErased)))),
            };
            cell.after = Votes::default();
        }
    }

    /// What was read before anything changed it.
    pub(crate) fn original(&self) -> Image {
        Image::from_iter(self.original_cells())
    }

    pub(crate) fn latest(&self) -> Image {
        let pairs = self.0.iter().zip(self.original_cells());
        Image::from_iter(pairs.map(|(cell, old)| {
            if cell.is_changed() {
                cell.latest()
            } else {
                old
            }
        }))
    }

    fn original_cells(&self) -> impl Iterator<Item = (Option<u8>, Option<Doubt>)> {
        let mut values = self.0.iter().filter_map(|cell| cell.before.value());
        let is_protected =
            values.clone().nth(PROTECTED_AFTER - 1).is_some() && values.all(|it| it == 0);
        (self.0.iter()).map(move |cell| match cell.before.winner(None) {
            None => (None, None),
            Some(_) if is_protected => (None, Some(Doubt::ReadsAsZero)),
            Some((value, doubt)) => (Some(value), doubt),
        })
    }

    /// For a model to start with: up to the last byte that is known, with 0xFF for the gaps.
    pub(crate) fn starting_contents(&self) -> Vec<u8> {
        let is_known = |cell: &Cell| cell.is_changed() || cell.before.value().is_some();
        let length = self.0.iter().rposition(is_known).map_or(0, |last| last + 1);
        Vec::from_iter((self.0[..length].iter()).map(|cell| cell.before.value().unwrap_or(ERASED)))
    }
}
