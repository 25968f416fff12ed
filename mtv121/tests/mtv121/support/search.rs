//! The least cost of a set of writes, by a shortest-path search over the wire protocol.
//!
//! A node is the state of the chip's receiver together with the set of bytes written so far, so the
//! search assumes nothing about order, grouping or bridging. It is exponential in the number of
//! stale bytes.

use super::minimum::{ATTRIBUTES, Byte, Problem};

#[derive(Clone, Copy)]
enum Receiver {
    Idle,
    Selected,
    /// The fields count rows over both planes.
    AfterRow(usize),
    AfterData(usize),
    /// The next data byte goes here.
    Burst(Byte),
    /// A burst has reached the end of a plane.
    Spent,
}

impl Receiver {
    const COUNT: usize = 3 + 32 + 32 + 1024;

    fn number(self) -> usize {
        match self {
            Self::Idle => 0,
            Self::Selected => 1,
            Self::Spent => 2,
            Self::AfterRow(row) => 3 + row,
            Self::AfterData(row) => 35 + row,
            Self::Burst(byte) => 67 + byte,
        }
    }
}

/// Calls `step` with the bytes, the next state and the write of each thing that may be sent.
fn moves(
    problem: &Problem,
    rows: &[usize],
    from: Receiver,
    mut step: impl FnMut(usize, Receiver, Option<Byte>),
) {
    use Receiver::{AfterData, AfterRow, Burst, Idle, Selected, Spent};
    let bytes_of = |row: usize| (row * 32..row * 32 + 32).filter(|&byte| problem.may_write(byte));
    if let Idle = from {
        step(problem.overhead, Selected, None);
    }
    if let Selected | AfterData(_) = from {
        rows.iter().for_each(|&row| step(1, AfterRow(row), None));
    }
    if let AfterRow(row) | AfterData(row) = from {
        bytes_of(row).for_each(|byte| step(2, AfterData(row), Some(byte)));
    }
    if let AfterRow(row) = from {
        bytes_of(row).for_each(|byte| step(1, Burst(byte), None));
    }
    if let Burst(byte) = from
        && problem.may_write(byte)
    {
        let next = if (byte + 1) % ATTRIBUTES == 0 {
            Spent
        } else {
            Burst(byte + 1)
        };
        step(1, next, Some(byte));
    }
    if let AfterData(_) | Burst(_) | Spent = from {
        step(0, Idle, None);
    }
}

pub(crate) fn shortest_path(problem: &Problem) -> usize {
    let mut bit_of = [0; 1024];
    for (nth, &byte) in problem.stale.iter().enumerate() {
        bit_of[byte] = 1 << nth;
    }
    let all = (1_usize << problem.stale.len()) - 1;
    // The only pruning: naming a row with nothing stale can at best start a burst too early.
    let mut rows: Vec<_> = problem.stale.iter().map(|byte| byte / 32).collect();
    rows.dedup();

    let mut best = vec![u8::MAX; (all + 1) * Receiver::COUNT];
    let mut by_cost = vec![Vec::new(); usize::from(u8::MAX)];
    by_cost[0].push((0, Receiver::Idle));
    for cost in 0..by_cost.len() {
        while let Some((written, receiver)) = by_cost[cost].pop() {
            if written == all {
                return cost;
            }
            moves(problem, &rows, receiver, |bytes, next, write| {
                let written = written | write.map_or(0, |byte| bit_of[byte]);
                let best = &mut best[written * Receiver::COUNT + next.number()];
                if cost + bytes < usize::from(*best) {
                    *best = (cost + bytes) as u8;
                    by_cost[cost + bytes].push((written, next));
                }
            });
        }
    }
    panic!("no way to write {problem:?}");
}
