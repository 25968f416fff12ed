//! The sync processor, as far as the firmware can read it.

use crate::mcs51::Nanos;
use crate::mtv312m::SyncRates;

const PRESENT: u8 = 0x0C;
const IDLE_HIGH: u8 = 0x03;
const OVERFLOWED: u16 = 0x8000;

const PRESENCE_CHANGED: u8 = 0xC0;
const RATES_CHANGED: u8 = 0x0C;
const VSYNC: u8 = 0x01;

/// It takes its readings once a frame.
#[derive(Clone, Debug, Default)]
pub(super) struct SyncProcessor {
    measured: Option<SyncRates>,
    pub(super) flags: u8,
    pub(super) next_frame: Nanos,
}

impl SyncProcessor {
    pub(super) fn begin_frame(&mut self, input: Option<SyncRates>, now: Nanos) {
        let before = std::mem::replace(&mut self.measured, input);
        for (raised, flags) in [
            (before.is_some() != input.is_some(), PRESENCE_CHANGED),
            (before != input, RATES_CHANGED),
            (input.is_some(), VSYNC),
        ] {
            self.flags |= u8::from(raised) * flags;
        }
        let frame_hz = input.map_or(60, |rates| rates.frame_hz.clamp(1, 1_000));
        self.next_frame = now + 1_000_000_000 / Nanos::from(frame_hz);
    }

    /// HVSTUS, HCNTH, HCNTL, VCNTH or VCNTL.
    pub(super) fn read(&self, index: u8) -> u8 {
        let count = |count: Option<u32>, most: u16| match count.map(u16::try_from) {
            Some(Ok(count)) if count <= most => count.to_be_bytes(),
            _ => (OVERFLOWED | most).to_be_bytes(),
        };
        let line = |rates: SyncRates| 128_000_000_u32.checked_div(rates.line_hz)?.checked_sub(1);
        let frame = |rates: SyncRates| 62_500_u32.checked_div(rates.frame_hz);
        let [h_high, h_low] = count(self.measured.and_then(line), 0x3FFF);
        let [v_high, v_low] = count(self.measured.and_then(frame), 0x0FFF);
        let status = self.measured.map_or(IDLE_HIGH, |_| PRESENT);
        [status, h_high, h_low, v_high, v_low][usize::from(index)]
    }
}
