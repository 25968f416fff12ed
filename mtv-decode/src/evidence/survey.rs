//! Gathering one bus's evidence for each chip, at each address.

use std::collections::BTreeMap;
use std::time::Duration;

use bus_capture::{Direction, Ending, Message, Transfer};

use super::ddc::DdcEvidence;
use super::isp::IspEvidence;
use super::osd::OsdEvidence;
use super::sync::SyncEvidence;
use super::{Assumption, Chip, Hint, Verdict};
use crate::messages::Devices;
use crate::messages::devices::{IspStart, Osd};
use crate::messages::isp::is_command_address;

const USUAL_OSD: u8 = mtv121::Address::DEFAULT.get();
const USUAL_ISP: u8 = isp_client::Address::DEFAULT.data();

#[derive(Default)]
pub(super) struct Survey {
    pub(super) sync: SyncEvidence,
    pub(super) spi: OsdEvidence,
    ddc: DdcEvidence,
    /// For every address that has answered.
    osds: BTreeMap<u8, OsdEvidence>,
    /// By data address.
    isps: BTreeMap<u8, IspEvidence>,
}

impl Survey {
    pub(super) fn count(&mut self, transfer: &Transfer) {
        match transfer {
            Transfer::I2c(message) => {
                self.ddc.count(message);
                if message.header.is_acknowledged {
                    self.count_answered(message);
                }
            }
            Transfer::Ddc1(_) => self.ddc.count_ddc1(),
            Transfer::ThreeWire(access) => self.sync.count(access),
            Transfer::Spi(frame) if frame.is_cut => self.spi.count_cut(&frame.bytes),
            Transfer::Spi(frame) if frame.stray_clocks > 0 => self.spi.count_malformed(),
            Transfer::Spi(frame) => self.spi.count(&frame.bytes),
            Transfer::Fragment(fragment) if !fragment.is_cut => {
                self.sync.count_fragment(fragment.clocks);
                self.spi.count_malformed();
            }
            _ => {}
        }
    }

    fn count_answered(&mut self, message: &Message) {
        let (address, bytes) = (message.address, message.values());
        let osd = self.osds.entry(address).or_default();
        match (message.direction, message.ending) {
            // Bytes that a lost clock has moved say nothing either way.
            _ if !message.is_well_formed() && message.stray_clocks > 1 => return,
            (Direction::Read, _) if bytes.is_empty() || !message.is_well_formed() => {}
            (Direction::Read, _) => osd.count_read(),
            (Direction::Write, Ending::Cut) => osd.count_cut(&bytes),
            (Direction::Write, _) => osd.count(&bytes),
        }
        let isp = self.isps.entry(address & !1).or_default();
        match is_command_address(address) {
            true => isp.count_command(message, &bytes),
            false => isp.count_data(message, &bytes, Hint::when(address == USUAL_ISP)),
        }
        if message.direction == Direction::Write && !bytes.is_empty() {
            (self.isps.values_mut()).for_each(IspEvidence::count_write_elsewhere);
        }
    }

    /// At either address of the pair, if it is an ISP port's.
    pub(super) fn has_answered(&self, address: u8) -> bool {
        self.isps.contains_key(&(address & !1))
    }

    /// Each chip that could be at an address that answered.
    pub(super) fn verdicts(&self) -> Vec<(Assumption, Verdict)> {
        let ddc = [
            (Assumption::Edid, self.ddc.edid()),
            (Assumption::DdcCi, self.ddc.ci),
        ];
        // An EDID that DDC1 sends has no address.
        let ddc = ddc
            .into_iter()
            .filter(|it| it.1.is_shown() || self.osds.contains_key(&it.0.chip_and_address().1));
        let osds = self.osds.iter().map(|(&address, it)| {
            (
                Assumption::Mtv121(address),
                it.verdict(Hint::when(address == USUAL_OSD)),
            )
        });
        let isps = self.isps.iter().map(|(&address, it)| {
            (
                Assumption::Isp(address),
                it.verdict(Hint::when(address == USUAL_ISP)),
            )
        });
        let mut verdicts = Vec::from_iter(ddc.chain(isps));
        // What is written to a flash or an EDID may look like anything.
        let taken = Vec::from_iter(verdicts.iter().filter(|it| it.1.is_shown()).map(|it| it.0));
        let is_free = |osd: Assumption| {
            taken
                .iter()
                .all(|it| it.chip_and_address().1 != osd.chip_and_address().1)
        };
        verdicts.extend(osds.filter(|it| is_free(it.0)));
        verdicts
    }

    /// Adds one of the chips of [`verdicts`](Self::verdicts).
    pub(super) fn fit(&self, chip: Assumption, devices: &mut Devices) {
        match chip {
            Assumption::Edid => devices.has_edid = true,
            Assumption::DdcCi => devices.has_ci = true,
            Assumption::Mtv121(address) => {
                devices.osd = Some(Osd {
                    address: Some(address),
                    usage: self.osds[&address].usage,
                });
            }
            Assumption::Isp(address) => {
                let evidence = &self.isps[&address];
                let is_shown = evidence.verdict(Hint::Given) != Verdict::Absent;
                let time = evidence
                    .start
                    .filter(|_| is_shown)
                    .unwrap_or(Duration::ZERO);
                devices.isp = Some(IspStart { address, time });
            }
        }
    }

    pub(super) fn serial_devices(&self, chip: Chip) -> Devices {
        Devices {
            osd: (chip == Chip::Mtv121).then_some(Osd {
                address: None,
                usage: self.spi.usage,
            }),
            ..Devices::default()
        }
    }
}
