//! How two EDIDs differ.
//!
//! The fields are those of `edid show --json`, so whatever that can name is named here. A byte
//! belongs to a field if taking it from the other EDID changes the field. Any other is given by its offset.

mod fields;

use std::fmt;

use ddc_edid::Edid;
use ddc_edid::edid::{BLOCK_LEN, Block};

use super::is_intact;
use super::report::block_as_json;
use super::words::describe_slot;

/// More bytes than this go on another line.
const BYTES_IN_A_LINE: usize = 8;

const FIRST_SLOT: usize = 54;
const SLOT_LEN: usize = 18;

/// One way in which two EDIDs differ. It displays as a line of `mtvctl edid diff`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// A key such as `range_limits.max_vertical_hz`, or offsets such as `bytes 0x84-0x85`.
    pub field: String,
    /// Its value in the first EDID, or `none`.
    pub old: String,
    /// Its value in the second.
    pub new: String,
}

impl Difference {
    fn of(field: impl Into<String>, [old, new]: [String; 2]) -> Self {
        let field = field.into();
        Self { field, old, new }
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} -> {}", self.field, self.old, self.new)
    }
}

/// The differences, block by block. There are none only if every byte is the same. A right checksum
/// is not listed, since it follows from the rest.
#[must_use]
pub fn differences(old: Edid<'_>, new: Edid<'_>) -> Vec<Difference> {
    let both = [old, new];
    let lengths = both.map(|edid| edid.as_bytes().len());
    let mut found = Vec::new();
    if lengths[0] != lengths[1] {
        found.push(Difference::of(
            "length",
            lengths.map(|length| format!("{length} bytes")),
        ));
    }
    let declared = both.map(|edid| edid.declared_bytes().as_chunks::<BLOCK_LEN>().0);
    let shared = declared[0].len().min(declared[1].len());
    for number in 0..declared[0].len().max(declared[1].len()) {
        match declared.map(|blocks| blocks.get(number)) {
            [Some(old), Some(new)] if old == new => {}
            [Some(old), Some(new)] => found.extend(in_block(number, [old, new])),
            blocks => {
                let [old, new] = blocks.map(|block| {
                    block
                        .map(|block| block_as_json(number, block))
                        .unwrap_or_default()
                });
                found.extend(fields::compare(number, &old, &new));
            }
        }
    }
    let bytes = both.map(|edid| edid.as_bytes());
    let rest =
        (shared * BLOCK_LEN..lengths[0].min(lengths[1])).filter(|&at| bytes[0][at] != bytes[1][at]);
    found.extend(by_offset(0, bytes, &Vec::from_iter(rest)));
    found
}

fn in_block(number: usize, blocks: [&Block; 2]) -> Vec<Difference> {
    let described = blocks.map(|block| block_as_json(number, block));
    let mut unplaced = fields::compare(number, &described[0], &described[1]);
    let (mut found, mut unnamed) = (Vec::new(), Vec::new());
    let differing = Vec::from_iter((0..BLOCK_LEN - 1).filter(|&at| blocks[0][at] != blocks[1][at]));
    for &at in &differing {
        let is_named = (0..2).any(|side| {
            let mut mixed = *blocks[side];
            mixed[at] = blocks[1 - side][at];
            let touched = fields::compare(number, &described[side], &block_as_json(number, &mixed));
            let is_touched = |one: &Difference| {
                touched
                    .iter()
                    .any(|other| fields::overlap(&one.field, &other.field))
            };
            // This puts the fields in the order of their bytes.
            found.extend(unplaced.extract_if(.., |one| is_touched(one)));
            found.iter().any(is_touched)
        });
        unnamed.extend((!is_named).then_some(at));
    }
    found.extend(unplaced);
    if number == 0 {
        found.extend(replaced_slots(blocks, &differing, &mut unnamed));
    }
    found.extend(by_offset(
        number * BLOCK_LEN,
        blocks.map(|block| &block[..]),
        &unnamed,
    ));
    found.extend(wrong_checksum(number, blocks));
    found
}

/// A slot that holds something else has other padding too, which is taken out of `unnamed`. If no
/// field accounts for any of its bytes, as when descriptors change places, the slots are listed.
fn replaced_slots(
    blocks: [&Block; 2],
    differing: &[usize],
    unnamed: &mut Vec<usize>,
) -> Option<Difference> {
    let [old, new] = blocks.map(|block| {
        let descriptors = Edid::new(block)
            .into_iter()
            .flat_map(|edid| edid.descriptors());
        Vec::from_iter(descriptors.map(|slot| describe_slot(&slot)))
    });
    let mut is_unexplained = false;
    for (index, _) in old
        .iter()
        .zip(&new)
        .enumerate()
        .filter(|(_, (old, new))| old != new)
    {
        let slot = FIRST_SLOT + index * SLOT_LEN..FIRST_SLOT + (index + 1) * SLOT_LEN;
        let dropped = unnamed.extract_if(.., |at| slot.contains(at)).count();
        is_unexplained |= dropped == differing.iter().filter(|at| slot.contains(at)).count();
    }
    is_unexplained.then(|| Difference::of("slots", [old.join(", "), new.join(", ")]))
}

fn wrong_checksum(number: usize, blocks: [&Block; 2]) -> Option<Difference> {
    let [old, new] = blocks.map(|block| {
        let verdict = if is_intact(block) { "right" } else { "wrong" };
        format!("{:#04x} ({verdict})", block[BLOCK_LEN - 1])
    });
    let is_news = old != new && !blocks.into_iter().all(|block| is_intact(block));
    is_news.then(|| Difference::of(format!("checksum of block {number}"), [old, new]))
}

/// `bytes` begin at offset `start`, and `places` are indices into them.
fn by_offset(start: usize, bytes: [&[u8]; 2], places: &[usize]) -> Vec<Difference> {
    let runs = places
        .chunk_by(|at, next| at + 1 == *next)
        .flat_map(|run| run.chunks(BYTES_IN_A_LINE));
    let line = |run: &[usize]| {
        let field = match (start + run[0], run.len() - 1) {
            (first, 0) => format!("byte {first:#04x}"),
            (first, more) => format!("bytes {first:#04x}-{:#04x}", first + more),
        };
        let hex = |bytes: &[u8]| {
            Vec::from_iter(run.iter().map(|&at| format!("{:02x}", bytes[at]))).join(" ")
        };
        Difference::of(field, bytes.map(hex))
    };
    runs.map(line).collect()
}
