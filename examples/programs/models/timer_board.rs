//! The tube of the Pico that stands in for an MTV112A, on the models: timer sync, and knobs on PWM.

#[path = "../../rp2040/src/bin/mtv112a/tube.rs"]
mod tube;

use std::time::Duration;

use chip_models::mtv003::{Polarity::Negative, SyncSource};
use monitor_core::Key;
use monitor_core::sim::Builder;

fn main() {
    let mut monitor = Builder::new(&tube::MONITOR).with_timer_sync().build();
    for (h_hz, v_hz) in [(31_469, 60), (48_363, 60), (63_981, 60)] {
        monitor.set_sync(SyncSource::separate(h_hz, Negative, v_hz * 1000, Negative));
        monitor.run_for(Duration::from_secs(2));
        monitor.press(Key::Menu);
        if !monitor.switches().deflection {
            println!("{h_hz} Hz is refused, and the deflection is off");
            continue;
        }
        let knobs = tube::MONITOR.knobs().iter();
        let levels = Vec::from_iter(knobs.filter_map(|knob| monitor.tube().level(knob.output())));
        let band = monitor.board().band().unwrap_or_default().0;
        let menu = monitor.text().join("\n  ");
        println!("{h_hz} Hz, band {band:02b}, levels {levels:?}:\n  {menu}");
    }
    println!("{:?}", monitor.safety());
    assert_eq!(
        (monitor.safety().hazards, monitor.take_faults()),
        (vec![], vec![])
    );
}
