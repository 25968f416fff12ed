//! The SPI controller.

use std::time::Duration;

use chip_models::Sim;
use chip_models::spi::{SpiController, SpiData, SpiWires};
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::{MODE_0, MODE_1, MODE_2, MODE_3, SpiDevice};

fn shared_wires(sim: &Sim) -> SpiWires {
    SpiWires {
        select: sim.wire("cs"),
        clock: sim.wire("sck"),
        data: SpiData::Shared(sim.wire("dio")),
    }
}

#[test]
fn a_shared_wire_echoes_mosi_until_something_overrules_the_resistor() {
    for mode in [MODE_0, MODE_1, MODE_2, MODE_3] {
        let sim = Sim::new();
        let wires = shared_wires(&sim);
        let mut spi = SpiController::new(&sim, wires, mode, 1_000_000);
        let mut bytes = [0xA1, 0x7E];
        spi.transfer_in_place(&mut bytes).unwrap();
        assert_eq!(bytes, [0xA1, 0x7E]);
        assert_eq!(spi.stats().time, Duration::from_micros(17));
        sim.open_drain_pin(wires.all()[2]).set_low().unwrap();
        spi.transfer_in_place(&mut bytes).unwrap();
        assert_eq!(bytes, [0, 0]);
    }
}

#[test]
fn an_abort_fails_one_transfer_after_its_bytes() {
    let sim = Sim::new();
    let mut spi = SpiController::new(&sim, shared_wires(&sim), MODE_0, 1_000_000);
    spi.abort(1, 1);
    spi.abort(2, 9);
    let outcomes = [(); 4].map(|()| (spi.write(&[0; 3]).is_ok(), spi.stats().bytes));
    assert_eq!(outcomes, [(true, 3), (false, 4), (false, 7), (true, 10)]);
}
