//! A select, a clock and a data wire: SPI, and the MTV003's three wires.

use std::time::Duration;

use super::{Direction, Fragment, MOST_BYTES, Transfer};
use crate::signal::Nanos;
use crate::{Change, Edge, Level, Serial};

/// The minimum hold time: data that changes sooner after a clock edge was not valid at that edge.
const HOLD_NANOS: Nanos = 100;

/// The bytes sent while an SPI select was low.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// When the select fell.
    pub start: Duration,
    /// When its clock last moved.
    pub end: Duration,
    /// The bytes.
    pub bytes: Vec<u8>,
    /// Clocks after the last byte. A well-formed frame has none.
    pub stray_clocks: u8,
    /// Whether the capture ended before the select rose.
    pub is_cut: bool,
}

/// One read or write of an MTV003's register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Access {
    /// When CMDB fell.
    pub start: Duration,
    /// The register's number.
    pub register: u8,
    /// Which way the value went.
    pub direction: Direction,
    /// B6 and B7, which the datasheet reserves.
    pub reserved_bits: u8,
    /// The value, with DA0 as bit 0.
    pub value: u8,
    /// The edge of DCK at which the host's bits were valid, unless they were at both.
    pub only_valid_at: Option<Edge>,
    /// In a read whose bits are not all alike, the edge after which the chip changed DIO.
    pub driven_after: Option<Edge>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Word {
    Byte = 8,
    Access = 16,
}

#[derive(Default)]
struct Selection {
    start: Nanos,
    /// The select was already low when the capture began.
    is_cut: bool,
    /// When the select rose, if that may yet turn out to be a glitch.
    deselected: Option<Nanos>,
    bits: Vec<bool>,
    /// The data as the clock fell after each rise. A chip's bit is valid then whichever edge drives it.
    late_bits: u16,
    rises: u8,
    last_edge: Option<(Nanos, Edge)>,
    /// Whether the host's bits changed well after the clock, in the clock's idle phase.
    is_held: bool,
    driven_after: Option<Edge>,
}

pub(crate) struct Decoder {
    wires: Serial,
    word: Word,
    glitch: Nanos,
    selection: Option<Selection>,
}

impl Decoder {
    pub(crate) const fn new(wires: Serial, word: Word, glitch: Nanos) -> Self {
        Self {
            wires,
            word,
            glitch,
            selection: None,
        }
    }

    pub(crate) fn step(&mut self, change: Change, take: &mut impl FnMut(Transfer)) {
        let Serial {
            select,
            clock,
            idle,
            ..
        } = self.wires;
        let deselected = self.selection.as_ref().and_then(|it| it.deselected);
        if deselected.is_some_and(|since| change.nanos - since > self.glitch) {
            self.close().into_iter().for_each(&mut *take);
        }
        if self.selection.is_none() && change.level(select) == Level::Low {
            let is_cut = change.edge(select).is_none();
            self.selection = Some(Selection {
                start: change.nanos,
                is_cut,
                ..Selection::default()
            });
        }
        let Some(selection) = &mut self.selection else {
            return;
        };
        selection.note(change, self.wires);
        if let Some(edge) = change.edge(select) {
            selection.deselected = (edge == Edge::Rising).then_some(change.nanos);
            let is_whole =
                selection.bits.len() % self.word as usize == 0 && change.level(clock) == idle;
            if edge == Edge::Rising && is_whole {
                self.close().into_iter().for_each(take);
            }
        }
    }

    pub(crate) fn close(&mut self) -> Option<Transfer> {
        let selection = self.selection.take().filter(|it| !it.bits.is_empty())?;
        let (start, bits) = (Duration::from_nanos(selection.start), &selection.bits);
        let number = |bits: &[bool]| bits.iter().fold(0_u8, |sum, &bit| sum << 1 | u8::from(bit));
        let has_ended = selection.deselected.is_some();
        Some(match (self.word, bits.len()) {
            (Word::Byte, 8..) if !selection.is_cut => Transfer::Spi(Frame {
                start,
                end: Duration::from_nanos(selection.last_edge.map_or(selection.start, |it| it.0)),
                bytes: bits.chunks_exact(8).map(number).collect(),
                stray_clocks: if has_ended { (bits.len() % 8) as u8 } else { 0 },
                is_cut: !has_ended,
            }),
            (Word::Access, 16) if has_ended => {
                let is_held = selection.is_held && self.wires.is_valid_at_leading_edge();
                let (direction, value, driven_after) = match bits[5] {
                    true => (Direction::Write, number(&bits[8..]).reverse_bits(), None),
                    false => (
                        Direction::Read,
                        selection.late_bits as u8,
                        selection.driven_after,
                    ),
                };
                Transfer::ThreeWire(Access {
                    start,
                    register: number(&bits[..5]),
                    direction,
                    reserved_bits: number(&bits[6..8]),
                    value,
                    only_valid_at: (!is_held && bits[..6].windows(2).any(|it| it[0] != it[1]))
                        .then_some(self.wires.valid_from),
                    driven_after,
                })
            }
            (_, clocks) => Transfer::Fragment(Fragment {
                start,
                clocks,
                is_cut: selection.is_cut || !has_ended,
            }),
        })
    }
}

impl Selection {
    fn note(&mut self, change: Change, wires: Serial) {
        let edge = change.edge(wires.clock);
        let was_high = change.level_before(wires.data) == Level::High;
        let is_deselected = change.edge(wires.select) == Some(Edge::Rising);
        if (edge == Some(Edge::Falling) || is_deselected)
            && change.level_before(wires.clock) == Level::High
            && (1..=16).contains(&self.rises)
        {
            let place = 16 - self.rises;
            self.late_bits = self.late_bits & !(1 << place) | u16::from(was_high) << place;
        }
        if let Some(edge) = edge {
            self.last_edge = Some((change.nanos, edge));
            self.rises = self.rises.saturating_add((edge == Edge::Rising).into());
            if edge == wires.valid_from && self.bits.len() < 8 * MOST_BYTES {
                // Data that changes in the same sample is before a leading edge, or after a trailing one.
                self.bits.push(match wires.is_valid_at_leading_edge() {
                    true => change.level(wires.data) == Level::High,
                    false => was_high,
                });
            }
        }
        if let (Some(_), Some((since, edge))) = (change.edge(wires.data), self.last_edge) {
            match (self.rises, edge) {
                (1..=5, _) => {
                    self.is_held |=
                        edge == Edge::to(wires.idle) && change.nanos - since >= HOLD_NANOS
                }
                (9..=15, Edge::Falling) | (10..=16, Edge::Rising) if !is_deselected => {
                    self.driven_after = Some(edge)
                }
                _ => {}
            }
        }
    }
}
