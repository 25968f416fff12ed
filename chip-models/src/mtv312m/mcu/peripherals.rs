//! Everything on the chip but the core and the flash, as the firmware's instructions reach it.

use super::master::{CLOCK_PERIODS, Master};
use super::other_chips::{PinBuses, Registers, Responder};
use super::slaves::Slaves;
use super::sync::SyncProcessor;
use super::{Record, Register, Unmodelled};
use crate::ddc::BlockedWrite;
use crate::mcs51::{Nanos, PORTS, System, Unknown};
use crate::mtv312m::inputs::Pins;
use crate::mtv312m::part::{BUS_ENABLES, FIRST_DAC, Field, SYNC_ENABLES, Xfr};
use crate::mtv312m::{Inputs, OtherChips, Part, PortPin};

const DDC_RAM_PAGE: u8 = 0x0E;
const XFR_PAGE: u8 = 0x0F;

const DDC2: u8 = 0x80;
pub(super) const MASTER_BYTE_DONE: u8 = 0x01;
const MASTER_ON_HOST_PINS: u8 = 0x04;
const ISP_KEY: u8 = 0x93;
const ADC_ENABLED: u8 = 0x80;
const WATCHDOG_ENABLED: u8 = 0x80;
const WATCHDOG_CLEAR: u8 = 0x40;
const WATCHDOG_STEP: Nanos = 250_000_000;

/// The chip's own interrupts hold the core's INT1 low, which is P3.3.
const INT1: u8 = 0x08;

#[derive(Clone, Debug)]
pub(in crate::mtv312m) struct Peripherals {
    pub(super) part: Part,
    pub(in crate::mtv312m) inputs: Inputs,
    pub(in crate::mtv312m) blocked_write: BlockedWrite,
    pub(in crate::mtv312m) record: Record,
    pub(super) auxiliary_ram: Vec<u8>,
    pub(super) other_chips: Registers,
    /// What was last written to each XFR.
    written: [u8; 256],
    latches: Pins,
    /// The pins that the firmware does not drive low, and those that another chip does.
    outputs: Pins,
    pulled_by_others: Pins,
    pin_buses: PinBuses,
    pub(super) bus_flags: u8,
    pub(super) slaves: Slaves,
    pub(super) master: Master,
    pub(super) master_done_at: Option<Nanos>,
    pub(super) sync: SyncProcessor,
    watchdog_cleared_at: Nanos,
    pub(super) watchdog_expires_at: Option<Nanos>,
    pub(super) isp_enabled_at: Option<Nanos>,
    /// IICCTR's flag that DDC1 is over. The firmware may clear it.
    pub(in crate::mtv312m) ddc2: bool,
    pub(super) wants_attention: bool,
}

impl Peripherals {
    pub(super) fn new(part: Part, inputs: Inputs) -> Self {
        let mut written = [0; 256];
        written[usize::from(FIRST_DAC)..][..part.layout().dacs.into()].fill(0x80);
        Self {
            part,
            inputs,
            blocked_write: BlockedWrite::default(),
            record: Record::default(),
            auxiliary_ram: vec![0; part.layout().auxiliary_ram.len()],
            other_chips: Registers::default(),
            written,
            latches: Pins::MAX,
            outputs: Pins::MAX,
            pulled_by_others: 0,
            pin_buses: PinBuses::default(),
            bus_flags: 0,
            slaves: Slaves::default(),
            master: Master::default(),
            master_done_at: None,
            sync: SyncProcessor::default(),
            watchdog_cleared_at: 0,
            watchdog_expires_at: None,
            isp_enabled_at: None,
            ddc2: false,
            wants_attention: false,
        }
    }

    pub(in crate::mtv312m) fn setting(&self, low: u8) -> u8 {
        self.written[usize::from(low)]
    }

    pub(super) fn field(&self, Field(low, mask): Field) -> u8 {
        (self.setting(low) & mask) >> mask.trailing_zeros()
    }

    pub(in crate::mtv312m) fn high_pins(&self) -> Pins {
        self.outputs & !self.inputs.low_pins & !self.pulled_by_others
    }

    fn move_pins(&mut self) {
        let as_inputs = (self.part.layout().directions.iter())
            .map(|&(port, enables)| Pins::from(!self.setting(enables)) << (8 * port));
        let outputs = self.latches | as_inputs.sum::<Pins>();
        let before = std::mem::replace(&mut self.outputs, outputs);
        if outputs != before {
            let mut answers = Responder {
                registers: &mut self.other_chips,
                chips: self.inputs.other_chips,
                record: &mut self.record,
            };
            self.pulled_by_others = self.pin_buses.follow(before, outputs, &mut answers);
        }
    }

    /// Lets the master act, and times the byte that it starts.
    fn with_master(&mut self, now: Nanos, act: impl FnOnce(&mut Master, Responder<'_>) -> bool) {
        let layout = self.part.layout();
        let option = self.setting(layout.option);
        let pins = match option & MASTER_ON_HOST_PINS {
            0 => layout.master_pins,
            _ => layout.host_pins,
        };
        let answers = Responder {
            chips: match self.field(pins) {
                0 => OtherChips::Absent,
                _ => self.inputs.other_chips,
            },
            registers: &mut self.other_chips,
            record: &mut self.record,
        };
        if act(&mut self.master, answers) {
            self.master_done_at = Some(now + 9 * CLOCK_PERIODS[usize::from(option & 3)]);
        }
    }

    fn read_xfr(&mut self, low: u8, now: Nanos) -> u8 {
        let found = self.part.xfr(low);
        let register = Register::External(
            u16::from_be_bytes([XFR_PAGE, low]),
            found.map(|(_, name)| name),
        );
        self.record.last_poll = Some(register);
        match found.map(|(xfr, _)| xfr) {
            Some(Xfr::MasterControl) => self.master.control & !DDC2 | (u8::from(self.ddc2) * DDC2),
            Some(Xfr::BusStatus) => self.bus_status(low),
            Some(Xfr::BusFlags) => self.bus_flags,
            Some(Xfr::MasterBuffer) => {
                let (mut byte, mut resumes) = (0, false);
                self.with_master(now, |master, answers| {
                    (byte, resumes) = master.read_buffer(answers);
                    resumes
                });
                self.wants_attention = true;
                byte
            }
            Some(Xfr::SlaveBuffer(slave)) => {
                self.wants_attention = true;
                self.take_received(slave)
            }
            Some(Xfr::Adc) => self.convert(self.setting(low)),
            Some(Xfr::Dac) => self.setting(low),
            Some(Xfr::Pin(pin)) => {
                self.record.pins_read |= pin.mask();
                self.record.last_poll = Some(Register::Pin(pin));
                u8::from(self.high_pins() & pin.mask() != 0)
            }
            Some(xfr @ (Xfr::Sync(_) | Xfr::SyncFlags)) => {
                self.record.sensed_board = true;
                match xfr {
                    Xfr::Sync(index) => self.sync.read(index),
                    _ => self.sync.flags,
                }
            }
            Some(Xfr::IspEnable | Xfr::Watchdog | Xfr::Setting) | None => {
                self.record.note(Unmodelled::Read(register));
                self.setting(low)
            }
        }
    }

    fn convert(&mut self, control: u8) -> u8 {
        let channel = control.trailing_zeros() as usize;
        match self.inputs.adc.get(channel) {
            Some(&reading) if control & ADC_ENABLED != 0 => {
                self.record.adc_read[channel] = true;
                reading
            }
            _ => 0,
        }
    }

    fn write_xfr(&mut self, low: u8, byte: u8, now: Nanos) {
        let before = std::mem::replace(&mut self.written[usize::from(low)], byte);
        self.record.xfr_bits_set.note(low, byte);
        let Some((xfr, _)) = self.part.xfr(low) else {
            let register = Register::External(u16::from_be_bytes([XFR_PAGE, low]), None);
            return self.record.note(Unmodelled::Write(register));
        };
        match xfr {
            Xfr::Adc | Xfr::Dac | Xfr::Sync(_) | Xfr::BusStatus => return,
            Xfr::Pin(pin) => {
                self.latches = self.latches & !pin.mask() | (Pins::from(byte & 1) * pin.mask());
                return self.move_pins();
            }
            Xfr::Watchdog => {
                if byte & WATCHDOG_CLEAR != 0 || before & WATCHDOG_ENABLED == 0 {
                    self.watchdog_cleared_at = now;
                }
                let steps = Nanos::from(byte.wrapping_sub(1) & 7) + 1;
                self.watchdog_expires_at = (byte & WATCHDOG_ENABLED != 0)
                    .then_some(self.watchdog_cleared_at + steps * WATCHDOG_STEP);
                // Clearing it again only delays the reset, so the core's batch need not end.
                if byte == before {
                    return;
                }
            }
            Xfr::MasterControl => {
                self.ddc2 &= byte & DDC2 != 0;
                self.with_master(now, |master, answers| master.write_control(byte, answers));
            }
            Xfr::MasterBuffer => {
                self.with_master(now, |master, answers| master.write_buffer(byte, answers));
            }
            Xfr::BusFlags => self.clear_bus_flags(byte),
            Xfr::SyncFlags => self.sync.flags &= byte,
            Xfr::SlaveBuffer(slave) => self.put_to_send(slave, byte),
            Xfr::IspEnable if byte == ISP_KEY => _ = self.isp_enabled_at.get_or_insert(now),
            Xfr::IspEnable => {}
            Xfr::Setting => self.move_pins(),
        }
        self.wants_attention = true;
    }
}

/// The peripherals with the DDC RAM, which the rest of the model holds.
pub(super) struct CoreBus<'a> {
    pub(super) chip: &'a mut Peripherals,
    pub(super) ddc_ram: &'a mut [u8],
}

impl CoreBus<'_> {
    fn ram(&mut self, address: u16) -> Option<&mut u8> {
        match address.to_be_bytes() {
            [DDC_RAM_PAGE, low] if self.chip.part == Part::Mtv312m => {
                self.ddc_ram.get_mut(usize::from(low))
            }
            _ => {
                let offset = address.checked_sub(self.chip.part.layout().auxiliary_ram.start)?;
                self.chip.auxiliary_ram.get_mut(usize::from(offset))
            }
        }
    }
}

impl System for CoreBus<'_> {
    fn read(&mut self, address: u16, now: Nanos) -> u8 {
        if let [XFR_PAGE, low] = address.to_be_bytes() {
            return self.chip.read_xfr(low, now);
        }
        self.ram(address).copied().unwrap_or_else(|| {
            self.chip
                .record
                .note(Unmodelled::Read(Register::External(address, None)));
            0xFF
        })
    }

    fn write(&mut self, address: u16, byte: u8, now: Nanos) {
        match (address.to_be_bytes(), self.ram(address)) {
            ([XFR_PAGE, low], _) => self.chip.write_xfr(low, byte, now),
            (_, Some(cell)) => *cell = byte,
            _ => self
                .chip
                .record
                .note(Unmodelled::Write(Register::External(address, None))),
        }
    }

    fn released(&self, port: u8) -> u8 {
        let chip = &*self.chip;
        let interrupts = chip.bus_flags & chip.setting(BUS_ENABLES)
            | chip.sync.flags & chip.setting(SYNC_ENABLES);
        (chip.high_pins() >> (8 * port)) as u8 & !(u8::from(port == 3 && interrupts != 0) * INT1)
    }

    fn drive(&mut self, port: u8, latch: u8) {
        let mut latches = self.chip.latches.to_le_bytes();
        latches[usize::from(port)] = latch;
        self.chip.latches = Pins::from_le_bytes(latches);
        self.chip.move_pins();
    }

    fn note_poll(&mut self, sfr: u8, bits: u8) {
        let record = &mut self.chip.record;
        record.last_poll = Some(Register::Sfr(sfr));
        if let Some(port) = PORTS.iter().position(|&port| port == sfr) {
            record.pins_read |= Pins::from(bits) << (8 * port);
            if bits.is_power_of_two() {
                record.last_poll = PortPin::new(port as u8, bits.ilog2() as u8).map(Register::Pin);
            }
        }
    }

    fn note_unknown(&mut self, what: Unknown) {
        self.chip.record.note(match what {
            Unknown::SfrRead(address) => Unmodelled::Read(Register::Sfr(address)),
            Unknown::SfrWrite(address) => Unmodelled::Write(Register::Sfr(address)),
            Unknown::Opcode => Unmodelled::Opcode,
        });
    }

    fn wants_attention(&self) -> bool {
        self.chip.wants_attention
    }
}
