//! Particular ways in which a call can be cut short, each tried at every point.

use std::convert::Infallible;
use std::future::poll_fn;
use std::task::Poll;

use chip_models::mtv121::{ClearBits, Mtv121Model, OpenPoints, RowControlPlane};
use chip_models::spi::{SpiData, SpiWires};
use chip_models::{Delay, Level, Pin, Sim, block_on, cancel_after};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::{ErrorType, Operation};
use embedded_hal_async::spi::SpiDevice;
use mtv121::{Cell, Mtv121Async, WindowId};

use crate::sampling::Cases;
use crate::support::at;
use crate::support::call::{Call, Outcome};
use crate::support::edits::{Picture, WindowSpec};
use crate::support::rig::Rig;
use crate::support::setup::{Bus, Setup};

const WINDOW: WindowSpec = WindowSpec {
    rows: (1, 2),
    columns: (3, 4),
    color: 5,
    shadow: None,
};

/// Needs single writes, bursts in both planes, and row 15.
fn busy_picture() -> Picture {
    let mut picture = Picture::new();
    for byte in [3, 20, 70, 71, 72, 73, 94, 540, 541, 544, 545] {
        picture.change_byte(byte, 1);
    }
    picture.set_window(0, Some(WINDOW));
    picture
}

#[test]
fn a_show_that_fails_at_any_byte_is_made_good_even_if_the_screen_changes_back() {
    let (empty, busy) = (Picture::new(), busy_picture());
    for bus in Bus::BOTH {
        let mut rig = Rig::showing(Setup::on(bus), &empty.screen);
        let transfers = rig.must(Call::Show, &busy.screen).transfers;
        for (transfer, bytes) in
            (0..transfers).flat_map(|nth| (0..16).map(move |bytes| (nth, bytes)))
        {
            for next in [&empty, &busy] {
                rig.must(Call::Show, &empty.screen);
                assert_eq!(
                    rig.call_with_fault(Call::Show, &busy.screen, transfer, bytes),
                    Outcome::Failed
                );
                rig.must(Call::Show, &next.screen);
                assert_eq!(rig.chip.registers(), next.registers);
            }
        }
    }
}

#[test]
fn a_show_that_is_dropped_at_any_point_is_made_good() {
    let (empty, busy) = (Picture::new(), busy_picture());
    for bus in Bus::BOTH {
        let mut rig = Rig::showing(
            Setup {
                asynchronous: true,
                ..Setup::on(bus)
            },
            &empty.screen,
        );
        let mut polls = 0;
        while rig.call_cancelled(Call::Show, &busy.screen, polls) == Outcome::Cancelled {
            rig.must(Call::Show, &empty.screen);
            assert_eq!(rig.chip.registers(), empty.registers);
            polls += 1;
        }
        assert!(polls > 6, "there are several transfers to drop it between");
    }
}

#[test]
fn a_row_size_that_reached_the_chip_only_through_the_mirror_is_put_back() {
    let mut open = OpenPoints::default();
    open.row_control_plane = RowControlPlane::Mirrored;
    let mut picture = Picture::new();
    let mut rig = Rig::showing(
        Setup {
            open,
            ..Setup::on(Bus::Spi)
        },
        &picture.screen,
    );
    // A budget leaves a burst of attributes, through column 30 of row 0, for later.
    for byte in [100, 540, 541, 544, 545, 546] {
        picture.change_byte(byte, 1);
    }
    assert_eq!(
        rig.call(Call::ShowWithin(4), &picture.screen).0,
        Outcome::Pending
    );
    picture.change_byte(30, 1);
    assert_eq!(
        rig.call(Call::ShowWithin(9), &picture.screen).0,
        Outcome::Pending
    );
    assert_eq!(rig.chip.registers().row_control[0], 1);

    picture.change_byte(30, 255);
    rig.must(Call::Show, &picture.screen);
    assert_eq!(rig.chip.registers(), picture.registers);
}

fn writes_made_while_a_clear_bit_was_stuck_are_sent_again(cases: &Cases) {
    let mut picture = Picture::new();
    picture.change_byte(0, 1);
    picture.set_window(0, Some(WINDOW));
    for open in cases.of(OpenPoints::all().filter(|open| open.clear_bits == ClearBits::Held)) {
        let mut rig = Rig::showing(
            Setup {
                open,
                ..Setup::on(Bus::I2c)
            },
            &picture.screen,
        );
        for clear in [Call::ClearRam, Call::ClearWindows] {
            for transfer in 0..4 {
                assert_eq!(
                    rig.call_with_fault(clear, &picture.screen, transfer, 1),
                    Outcome::Failed
                );
                rig.must(
                    Call::WriteCell(
                        at(0, 0),
                        Cell {
                            glyph: 1,
                            ..Cell::BLANK
                        },
                    ),
                    &picture.screen,
                );
                rig.must(
                    Call::SetWindow(WindowId::One, Some(WINDOW.window())),
                    &picture.screen,
                );
                rig.must(Call::Show, &picture.screen);
                assert_eq!(rig.chip.registers(), picture.registers);
            }
        }
    }
}
sampled!(writes_made_while_a_clear_bit_was_stuck_are_sent_again, 1 in 8);

/// Like embedded-hal-bus's async devices, it leaves chip select low if it is dropped in mid-transfer.
struct DroppableSpi {
    select: Pin,
    clock: Pin,
    data: Pin,
    delay: Delay,
}

impl DroppableSpi {
    fn new(sim: &Sim, wires: SpiWires) -> Self {
        let SpiData::WriteOnly(data) = wires.data else {
            panic!("the chip cannot be read")
        };
        Self {
            select: sim.push_pull_pin(wires.select, Level::High),
            clock: sim.push_pull_pin(wires.clock, Level::Low),
            data: sim.push_pull_pin(data, Level::Low),
            delay: sim.delay(),
        }
    }

    fn shift_out(&mut self, byte: u8) {
        for bit in (0..8).rev() {
            self.data.set_state((byte >> bit & 1 == 1).into()).unwrap();
            self.delay.delay_ns(500);
            self.clock.set_high().unwrap();
            self.delay.delay_ns(500);
            self.clock.set_low().unwrap();
        }
    }
}

impl ErrorType for DroppableSpi {
    type Error = Infallible;
}

impl SpiDevice for DroppableSpi {
    async fn transaction(
        &mut self,
        operations: &mut [Operation<'_, u8>],
    ) -> Result<(), Infallible> {
        self.delay.delay_ns(500);
        self.select.set_low().unwrap();
        for operation in operations {
            let Operation::Write(bytes) = operation else {
                panic!("the driver only writes")
            };
            for &byte in *bytes {
                self.shift_out(byte);
                let mut yielded = false;
                poll_fn(|_| {
                    if std::mem::replace(&mut yielded, true) {
                        Poll::Ready(())
                    } else {
                        Poll::Pending
                    }
                })
                .await;
            }
        }
        self.delay.delay_ns(500);
        self.select.set_high().unwrap();
        Ok(())
    }
}

#[test]
fn a_burst_that_was_dropped_with_ssb_low_does_not_swallow_the_next_transfer() {
    let sim = Sim::new();
    let wires = Mtv121Model::spi_wires(&sim);
    let spi = DroppableSpi::new(&sim, wires);
    let chip = Mtv121Model::on_spi(&sim, wires);
    let mut osd = Mtv121Async::new_spi(spi).buffered();
    let mut picture = Picture::new();
    block_on(osd.show(&picture.screen)).unwrap();

    (0..6).for_each(|byte| picture.change_byte(byte, 1));
    assert!(cancel_after(5, osd.show(&picture.screen)).is_none());
    assert_eq!(sim.level(wires.select), Level::Low);
    block_on(osd.show(&picture.screen)).unwrap();
    assert_eq!(chip.registers(), picture.registers);
}
