//! Broken I²C wiring, under every adapter.

use chip_models::Level;
use chip_models::ddc::Monitor;
use chip_models::i2c::{Adapter, I2cBus};
use chip_models::mtv121::Mtv121Model;
use chip_models::mtv312m::Mtv312m;

use super::osd::Person;
use super::report::Report;
use crate::edid::linux::Bench;
use crate::edid::sample;
use crate::sampling::Cases;

#[derive(Clone, Copy, Debug)]
enum Fault {
    Absent,
    Swapped,
    SclBroken,
    SdaBroken,
    SclLow,
    SdaLow,
}

/// The bus that the chips are on.
fn chips_side(fault: Fault, host: &I2cBus) -> I2cBus {
    let (sim, scl, sda) = (host.sim(), host.scl(), host.sda());
    let ground = |wire| sim.open_drain_pin(wire).set_at(sim.now(), Level::Low);
    match fault {
        Fault::Absent => return I2cBus::new(sim),
        Fault::Swapped => return I2cBus::on_wires(sim, sda, scl),
        Fault::SclBroken => return I2cBus::on_wires(sim, sim.wire("loose"), sda),
        Fault::SdaBroken => return I2cBus::on_wires(sim, scl, sim.wire("loose")),
        Fault::SclLow => ground(scl),
        Fault::SdaLow => ground(sda),
    }
    host.clone()
}

fn no_check_passes_on_broken_wires(cases: &Cases) {
    use Fault::{Absent, SclBroken, SclLow, SdaBroken, SdaLow, Swapped};
    for &adapter in Adapter::ALL {
        for fault in cases.of([Absent, Swapped, SclBroken, SdaBroken, SclLow, SdaLow]) {
            let bench = Bench::through(adapter);
            let bus = chips_side(fault, &bench.bus);
            let (monitor, osd) = (Monitor::new(&bus, &sample(1)), Mtv121Model::on_i2c(&bus));
            let mcu = Mtv312m::new(&bus).with_flash(&[2, 0, 3]);
            mcu.enter_isp();
            let (flash, hides_nacks) = (mcu.flash(), adapter == Adapter::CH341);
            let [ddc, isp, on_osd] = match fault {
                SdaLow => ["SDA is held low"; 3],
                SclLow => ["stuck wire"; 3],
                _ if hides_nacks => [
                    "nothing is connected",
                    "absent chip",
                    "some do with no chip",
                ],
                _ => ["swapped, broken or stuck"; 3],
            };
            Report::of(&bench.mtvctl("check ddc --json")).fails_with(ddc);
            Report::of(&bench.mtvctl("check isp --json")).fails_with(isp);
            Person::new(&osd)
                .check(&mut bench.kernel(), &bench.sandbox, "--bus dev/i2c-1")
                .fails_with(on_osd);
            assert_eq!(
                (monitor.contents()[..128].to_vec(), mcu.flash()),
                (sample(1), flash),
                "{fault:?}"
            );
            drop(bus.sim().take_violations());
        }
    }
}
sampled!(no_check_passes_on_broken_wires, 1 in 10);

#[test]
fn nothing_is_sent_on_an_smbus() {
    let mut bench = Bench::new();
    bench.adapter_name = "SMBus I801 adapter at f040";
    for part in ["ddc", "isp", "osd"] {
        Report::of(&bench.mtvctl(&format!("check {part} --json --yes"))).fails_with("an SMBus");
    }
    assert_eq!(bench.adapter.stats().transfers, 0);
}
